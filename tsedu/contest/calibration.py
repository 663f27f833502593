"""Intervals as wide as a method's own rolling-origin errors say they should be."""

from __future__ import annotations

import warnings
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import stdtrit

from tsedu._support.dates import dated, future_index, index_of
from tsedu._support.display import Shown, Summary
from tsedu._support.inputs import Array, Values, as_count, as_vector, counted
from tsedu._support.progress import progress
from tsedu.basics.forecast import Forecast
from tsedu.contest.history import History, Method

_NEEDS_REGRESSORS = (
    "the earlier origins need their regressors too; with your own model, call calibrate(x, "
    "lambda past, X: fit_arima(past, (1, 0, 0), regressors=X), regressors=regressors)"
)


def stretch(errors: Array, std_errors: Array) -> float:
    """The root mean square of error / standard error, which is about 1 if the method is honest.

    >>> stretch(np.array([2.0, -14.0]), np.array([2.0, 2.0]))
    5.0
    """
    return float(np.sqrt(np.nanmean((errors / std_errors) ** 2)))


def recent_origins(n: int, count: int) -> NDArray[np.int_]:
    """Up to `count` origins, spread over the second half of n values."""
    return np.unique(np.linspace(n // 2, n - 1, count).round().astype(int))


@dataclass(frozen=True, repr=False, eq=False)
class CalibratedForecast(Forecast):
    """`std_error` has been multiplied by `stretch`. As that is only an estimate, the bounds take
    Student's quantiles, on `degrees` degrees of freedom."""

    stretch: float
    degrees: float
    lowest: float = -np.inf  # where the bounds stop

    def _quantile(self, probability: float) -> Values:
        margin = self._skewed(stdtrit(self.degrees, probability) * self.std_error)
        return np.maximum(self.mean + margin, self.lowest)

    def _skewed(self, margin: Values) -> Values:
        return margin

    def _summary(self) -> Summary:
        how = f"standard errors × {self.stretch:.2f}, {self.degrees:.1f} degrees of freedom"
        return [*super()._summary(), f"Calibrated on rolling origins: {how}."]


@dataclass(frozen=True, repr=False, eq=False)
class Calibrated(Shown):
    """The `model` of all of x, and the `earlier` ones, by the number of values that they saw."""

    x: Values
    model: Any
    earlier: dict[int, Any]
    _history: History | None = None

    def forecast(self, horizon: int, *, regressors: Any = None) -> Forecast:
        """The model's forecasts, with intervals from the errors at horizons 1 to `horizon`.

        A model with `regressors` needs their next values, a row for each step.
        """
        x, horizon = np.asarray(self.x), as_count(horizon, "horizon")
        history = self._history or History.of(self.x, None, [])
        if history.regressors is None and (regressors is not None or _has_regressors(self.model)):
            raise ValueError(_NEEDS_REGRESSORS)
        mean, own = _mean_and_error(self.model, horizon, regressors)
        errors, claimed = np.full((2, len(self.earlier), horizon), np.nan)
        for row, (t, model) in enumerate(progress(self.earlier.items(), "Calibrating")):
            actual, _, table, _ = history.after(t, horizon)
            with warnings.catch_warnings(action="ignore"), suppress(ValueError):
                made, claimed[row, : len(actual)] = _mean_and_error(model, len(actual), table)
                errors[row, : len(actual)] = actual - made
        if np.isnan(errors[:, -1]).all():
            reach = np.flatnonzero(np.isfinite(errors).any(axis=0)).max(initial=0) + 1
            raise ValueError(
                f"x is too short to measure errors {horizon} steps ahead; choose horizon ≤ {reach}"
            )
        with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # gaps, and 0 / 0
            typical = np.nanmean(claimed**2, axis=0)
            if (typical > 0).all():
                # A standard error may be far too small by chance, so it meets its average halfway.
                claimed, own = np.sqrt((claimed**2 + typical) / 2), np.sqrt((own**2 + typical) / 2)
            else:
                claimed = own = np.sqrt(np.nanmean(errors**2, axis=0))
            factor = float(np.nan_to_num(stretch(errors, claimed), nan=1.0))
        # Forecasts overlap: they are worth as many trials as horizons fit end to end.
        degrees = min(len(self.earlier), 1 + (len(x) - min(self.earlier)) / horizon)
        dates = future_index(index_of(self.x), horizon)
        lowest = 0.0 if min(np.nanmin(x), mean.min()) >= 0 else -np.inf
        mean, std_error = dated(mean, dates), dated(factor * own, dates)
        return CalibratedForecast(mean, std_error, factor, degrees, lowest)

    def _summary(self) -> Summary:
        first, last = min(self.earlier), max(self.earlier)
        origins = f"{counted(len(self.earlier), 'origin')}, with {first} to {last} values seen"
        return [f"Intervals calibrated on {origins}."]


def calibrate(
    x: ArrayLike, method: Method, *, origins: int = 24, regressors: Any = None
) -> Calibrated:
    """Any `method` of a backtest, fitted to x, with intervals calibrated on its own past errors.

    The method is fitted again at `origins` times in the second half of x. Its standard errors are
    multiplied by the `stretch` of the errors that it made there; if it gives none, the root mean
    squared error at each horizon takes their place. The forecasts themselves do not change.
    If neither they nor x are ever negative, the bounds stop at 0.

    `regressors` reach the method as in `backtest`, and `.forecast` then takes their next values.

    >>> from tsedu import fit_naive
    >>> round(calibrate(np.arange(40.0), fit_naive).forecast(4).stretch, 2)
    1.56
    """
    if not callable(method):
        raise TypeError(
            "method must be a function, which is called at each origin; pass e.g. "
            "lambda past: fit_kernel(past, 2, 1.0), not a fitted model"
        )
    history = History.of(x, regressors, [method], at_least=6, purpose="calibrating")
    model, earlier, failure = history.fit(method, n := len(history.x)), {}, None
    tried = recent_origins(n, as_count(origins, "origins", at_least=3)).tolist()
    for t in progress(tried, "Fitting at earlier origins"):
        try:
            with warnings.catch_warnings(action="ignore"):
                earlier[t] = history.fit(method, t)
        except ValueError as error:
            failure = error
    if len(earlier) < 3:
        if regressors is None and _has_regressors(model):
            raise ValueError(_NEEDS_REGRESSORS)
        raise ValueError(
            f"the method works at only {counted(len(earlier), 'earlier origin')}, and calibrating "
            f"needs 3 ({failure}); pass a longer series, or a simpler method"
        )
    return Calibrated(history.x, model, earlier, history)


def _has_regressors(model: Any) -> bool:
    return getattr(model, "regressors", None) is not None


def _mean_and_error(model: Any, horizon: int, regressors: Any) -> tuple[Array, Array]:
    """The standard errors are NaN if the model gives plain numbers."""
    result = model.forecast(horizon, **({} if regressors is None else {"regressors": regressors}))
    mean = getattr(result, "mean", result)
    mean = as_vector(result if callable(mean) else mean, "forecast")  # arrays have a .mean too
    return mean, np.asarray(getattr(result, "std_error", np.full(horizon, np.nan)))
