"""Rolling-origin evaluation: hide the future, forecast it, move on, and keep the score."""

from __future__ import annotations

import itertools
import math
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tsedu._support.display import Shown, Summary
from tsedu._support.inputs import Array, as_count, as_number, as_vector, counted
from tsedu._support.places import places_of
from tsedu._support.progress import progress
from tsedu.basics.accuracy import interval_score, mae, mape, naive_error, rmse
from tsedu.contest.history import History, Method, future_for

_MEASURES = ["MAE", "RMSE", "MAPE", "MASE", "coverage", "interval score"]
_COLUMNS = ["method", "origin", "horizon", "actual", "forecast", "lower", "upper", "scaled_error"]


def rolling_errors(x: Array, method: Method, horizon: int, start: int, step: int = 1) -> Array:
    """e_{t,h} = X_{t+h} − X̂_{t+h|t}, with a row for each origin t and a column for each h.

    This is the textbook form of `backtest`. Inputs are not checked.

    >>> from tsedu import fit_naive
    >>> rolling_errors(np.array([1.0, 2, 4, 7, 11]), fit_naive, horizon=2, start=2)
    array([[2., 5.],
           [3., 7.]])
    """
    errors = []
    for t in range(start, len(x) - horizon + 1, step):
        past, future = x[:t], x[t : t + horizon]
        errors.append(future - method(past).forecast(horizon).mean)
    return np.array(errors)


@dataclass(frozen=True, repr=False, eq=False)
class Backtest(Shown):
    """The scores `by_method` and `by_horizon`; MAPE and coverage are percentages.

    An origin is the number of values that the method saw. `forecasts` has a row per forecast made
    for a date of x; `failures` and `warnings` have one per method, origin and message. `notes`
    explains every origin left out of the scores and every score left blank.
    """

    by_method: pd.DataFrame
    by_horizon: pd.DataFrame
    forecasts: pd.DataFrame
    failures: pd.DataFrame
    warnings: pd.DataFrame
    notes: tuple[str, ...]
    origins: range
    level: float
    period: int

    def _summary(self) -> Summary:
        heading = (
            f"{counted(len(self.origins), 'origin')}, with {self.origins[0]} to {self.origins[-1]} "
            f"values seen. MASE with period {self.period}; MAPE and coverage of the "
            f"{100 * self.level:g} % intervals in per cent."
        )
        return [heading, self.by_method.round({"MAPE": 2, "MASE": 3, "coverage": 1}), *self.notes]


def backtest(
    x: ArrayLike,
    methods: Mapping[str, Method] | Iterable[Method] | Method,
    horizon: int,
    *,
    start: int | None = None,
    step: int | None = None,
    period: int = 1,
    level: float = 0.95,
    regressors: Any = None,
) -> Backtest:
    """Fit each method to x_1, …, x_t and score its next `horizon` forecasts, for many origins t.

    `methods` maps names to functions from a series to a model, whose `.forecast(horizon)` gives a
    `Forecast` or plain numbers. t runs from `start` to n − horizon by `step`: by default, at most
    20 origins in the last third. `period` is that of the naive forecast that scales the MASE.
    Where a method fails, that origin is left out of the scores of all, and the result says so.
    A gap in x is passed on to the methods, and is not scored. Nor is a holiday, which counts as a
    step of the horizon. `level` is that of the intervals.

    `regressors` has a row for each value of x. A method that has a second required argument, or
    one named `regressors`, gets their past, and its `.forecast(horizon, regressors=…)` gets their
    true future: that flatters a regressor which would itself have had to be forecast.

    >>> from tsedu import fit_kernel
    >>> copy_nearest = lambda past: fit_kernel(past, block=1, c=0.01)
    >>> backtest(np.arange(1.0, 31), {"nearest": copy_nearest}, 2).by_horizon["MAE"].tolist()
    [1.0, 2.0]
    """
    horizon, period = as_count(horizon, "horizon"), as_count(period, "period")
    level = as_number(level, "level", 0, 1, strict=True)
    named, purpose = _named(methods), f"a backtest at horizon {horizon}"
    history = History.of(x, regressors, named.values(), at_least=horizon + 2, purpose=purpose)
    origins = _origins(len(history.x), horizon, start, step, period)
    places = places_of(history.x, seasonal=period > 1)
    values, ends = places.spread(history.x), np.asarray(places.dated(1 + np.arange(places.length)))

    rows: list[tuple[Any, ...]] = []
    failed, warned, dates, holidays = [], [], list[Any](), list[bool]()
    for t, name in progress(list(itertools.product(origins, named)), "Backtest"):
        actual, when, table, absent = history.after(t, horizon)
        with warnings.catch_warnings(record=True, action="always") as caught:
            try:
                model, future = history.fit(named[name], t), future_for(named[name], table)
                mean, lower, upper = _forecast(model, len(actual), level, future)
            except Exception as error:  # a student's method can raise anything
                failed.append((name, t, f"{type(error).__name__}: {error}"))
                continue
        warned += [(name, t, text) for text in dict.fromkeys(str(w.message) for w in caught)]
        scaled = (actual - mean) / naive_error(values[: ends[t - 1]], period)
        columns = zip(actual, mean, lower, upper, scaled, strict=True)
        rows += [(name, t, h, *row) for h, row in enumerate(columns, 1)]
        dates.append(when)
        holidays += absent.tolist()

    forecasts = pd.DataFrame(rows, columns=_COLUMNS).astype({"origin": int, "horizon": int})
    if places.index is not None:
        forecasts.insert(3, "date", dates[0].append(dates[1:]) if dates else places.index[:0])
    failures = pd.DataFrame(failed, columns=["method", "origin", "message"])
    cautions = pd.DataFrame(warned, columns=["method", "origin", "message"])
    scored, notes = _like_for_like(forecasts, len(origins))
    forecasts = forecasts[~np.array(holidays, bool)].reset_index(drop=True)
    by_method = _scores(scored, pd.Index(list(named), name="method"), level)
    by_method["origins"] = [scored["origin"][scored["method"] == name].nunique() for name in named]
    by_method["failures"] = [(failures["method"] == name).sum() for name in named]
    pairs = pd.MultiIndex.from_product([named, range(1, horizon + 1)], names=["method", "horizon"])
    notes = [*_told(failures, "failed"), *notes, *_blanks(by_method), *_told(cautions, "warned")]
    by_horizon = _scores(scored, pairs, level)
    return Backtest(
        by_method, by_horizon, forecasts, failures, cautions, tuple(notes), origins, level, period
    )


def _origins(n: int, horizon: int, start: int | None, step: int | None, period: int) -> range:
    last = n - horizon
    first = min(2 * n // 3, last) if start is None else as_count(start, "start", at_most=last)
    if step is None:
        # A step that shares a factor with the period would only ever start from a few seasons.
        shortest = math.ceil((last - first + 1) / 20)
        step = next(k for k in itertools.count(shortest) if math.gcd(k, period) == 1)
    return range(first, last + 1, as_count(step, "step"))


def _named(methods: Any) -> dict[str, Method]:
    if isinstance(methods, Mapping):
        named = dict(methods)
    else:
        listed = list(methods) if isinstance(methods, Iterable) else [methods]
        names = [getattr(method, "__name__", "<lambda>") for method in listed]
        named = {
            f"method {i}" if name == "<lambda>" or names.count(name) > 1 else name: method
            for i, (name, method) in enumerate(zip(names, listed, strict=True), 1)
        }
    if not named or not all(map(callable, named.values())):
        raise TypeError(
            "methods must hold one or more functions, which the backtest calls at each origin; "
            "pass e.g. {'kernel': lambda past: fit_kernel(past, 2, 1.0)}, not a fitted model"
        )
    return named


def _forecast(
    model: Any, horizon: int, level: float, future: dict[str, Any]
) -> tuple[Array, Array, Array]:
    """The forecasts and their bounds, which are NaN if the model gives none."""
    if not hasattr(model, "forecast"):
        raise TypeError(
            f"it returned {type(model).__name__}; return a model with .forecast(horizon)"
        )
    result = model.forecast(horizon, **future)
    mean = getattr(result, "mean", result)
    mean = as_vector(result if callable(mean) else mean, "forecast")  # arrays have a .mean too
    if len(mean) != horizon:
        raise ValueError(f"it gave {counted(len(mean), 'forecast')}; return {horizon}")
    try:
        if hasattr(result, "interval"):
            lower, upper = (as_vector(b, "bound").reshape(horizon) for b in result.interval(level))
            return mean, lower, upper
    except Exception as error:  # the forecasts themselves still count
        warnings.warn(f"no interval: {error}", stacklevel=2)
    return mean, np.full(horizon, np.nan), np.full(horizon, np.nan)


def _like_for_like(forecasts: pd.DataFrame, origins: int) -> tuple[pd.DataFrame, list[str]]:
    """Keep the origins served by all the methods that ever worked."""
    served = forecasts.groupby("origin")["method"].nunique()
    shared = served.index[served == forecasts["method"].nunique()]
    if len(shared) == origins or forecasts.empty:
        return forecasts, []
    if shared.empty:
        return forecasts, [
            "No origin is common to the methods: each is scored on its own, and the scores cannot "
            "be compared. Leave out a method that fails, or choose a later start."
        ]
    note = f"The scores use only the {len(shared)} of {origins} origins that the methods share."
    return forecasts[forecasts["origin"].isin(shared)], [note]


def _scores(forecasts: pd.DataFrame, index: pd.Index, level: float) -> pd.DataFrame:
    forecasts = forecasts.dropna(subset="actual")
    scores, numbers = {}, forecasts[_COLUMNS[3:]].to_numpy()
    groups = forecasts.groupby(list(index.names) if index.nlevels > 1 else index.name)
    for key, rows in groups.indices.items():
        actual, mean, lower, upper, scaled = numbers[rows].T
        coverage = 100 * np.mean(
            np.where(np.isnan(lower), np.nan, (lower <= actual) & (actual <= upper))
        )
        errors = [mae(actual, mean), rmse(actual, mean), _or_nan(mape, actual, mean)]
        sharpness = _or_nan(interval_score, actual, lower, upper, level)
        scores[key] = [*errors, np.abs(scaled).mean(), coverage, sharpness]
    return pd.DataFrame([scores.get(key, [np.nan] * 6) for key in index], index, _MEASURES)


def _or_nan(measure: Callable[..., float], *arguments: Any) -> float:
    try:
        return measure(*arguments)
    except ValueError:
        return np.nan


def _told(events: pd.DataFrame, verb: str) -> list[str]:
    return [
        f"{name} {verb} at {counted(group['origin'].nunique(), 'origin')}, first with "
        f"{group['origin'].iloc[0]} values seen: {group['message'].iloc[0]}"
        for name, group in events.groupby("method", sort=False)
    ]


def _blanks(by_method: pd.DataFrame) -> list[str]:
    reasons = {
        "MAPE": "it divides by the values of x, and one is 0",
        "MASE": "it divides by the naive error before an origin, which is 0 or undefined",
        "coverage": "it needs an interval at every origin",
    }
    blank = by_method[by_method["origins"] > 0].isna()
    return [
        f"No {measure} for {', '.join(map(str, blank.index[blank[measure]]))}: {reason}."
        for measure, reason in reasons.items()
        if blank[measure].any()
    ]
