"""Rolling-origin evaluation: hide the future, forecast it, move on, and keep the score."""

import inspect
import itertools
import math
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tsedu._support.dates import dated, index_of
from tsedu._support.display import Shown, Summary
from tsedu._support.inputs import Array, as_count, as_number, as_series, counted
from tsedu._support.progress import progress
from tsedu.basics.accuracy import interval_score, mae, mape, rmse
from tsedu.regression.regressors import as_regressors

Method: TypeAlias = Callable[..., Any]  # from a series to something with .forecast(horizon)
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

    An origin is the number of values that the method saw. `forecasts` has a row per forecast made;
    `failures` and `warnings` have one per method, origin and message. `notes` explains every
    origin left out of the scores and every score left blank.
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
    A gap in x is passed on to the methods, and is not scored.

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
    values = as_series(
        x, at_least=horizon + 2, purpose=f"a backtest at horizon {horizon}", gaps=True
    )
    series, table = dated(values, index_of(x)), as_regressors(regressors, x)
    if isinstance(x, pd.Series):
        series = x.astype(float)  # with its name
    named, origins = _named(methods), _origins(len(values), horizon, start, step, period)
    informed = {} if table is None else _informed(named)

    rows: list[tuple[Any, ...]] = []
    failed, warned = [], []
    for t, name in progress(list(itertools.product(origins, named)), "Backtest"):
        past = (series.iloc[:t] if isinstance(series, pd.Series) else series[:t]).copy()
        with warnings.catch_warnings(record=True, action="always") as caught:
            try:
                if table is not None and name in informed:
                    model = informed[name](past, table.iloc[:t].copy())
                    future = {"regressors": table.iloc[t : t + horizon].copy()}
                else:
                    model, future = named[name](past), {}
                mean, lower, upper = _forecast(model, horizon, level, future)
            except Exception as error:  # a student's method can raise anything
                failed.append((name, t, f"{type(error).__name__}: {error}"))
                continue
        warned += [(name, t, text) for text in dict.fromkeys(str(w.message) for w in caught)]
        actual = values[t : t + horizon]
        scaled = (actual - mean) / _naive_error(values[:t], period)
        columns = zip(range(1, horizon + 1), actual, mean, lower, upper, scaled, strict=True)
        rows += [(name, t, *row) for row in columns]

    forecasts = pd.DataFrame(rows, columns=_COLUMNS).astype({"origin": int, "horizon": int})
    if (index := index_of(x)) is not None:
        forecasts.insert(3, "date", index[forecasts["origin"] + forecasts["horizon"] - 1])
    failures = pd.DataFrame(failed, columns=["method", "origin", "message"])
    cautions = pd.DataFrame(warned, columns=["method", "origin", "message"])
    scored, notes = _like_for_like(forecasts, len(origins))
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


def _informed(named: dict[str, Method]) -> dict[str, Method]:
    """The methods that take regressors, each as a function of the past and of its regressors."""
    informed: dict[str, Method] = {}
    for name, method in named.items():
        arguments = inspect.signature(method).parameters
        required = [
            each
            for each in arguments.values()
            if each.default is each.empty and each.kind <= each.POSITIONAL_OR_KEYWORD
        ]
        if "regressors" in arguments:
            informed[name] = lambda past, X, method=method: method(past, regressors=X)
        elif len(required) == 2:
            informed[name] = method
    if not informed:
        raise TypeError(
            "no method takes the regressors; give one a second argument, e.g. "
            "lambda past, X: fit_arima(past, (1, 0, 0), regressors=X)"
        )
    return informed


def _naive_error(past: Array, period: int) -> float:
    """The scale of the MASE, from the pairs that no gap breaks; NaN if it is 0 or undefined."""
    steps = np.abs(past[period:] - past[: max(len(past) - period, 0)])
    steps = steps[~np.isnan(steps)]
    if not len(steps) or steps.mean() <= 4 * np.finfo(float).eps * np.nanmax(np.abs(past)):
        return np.nan
    return float(steps.mean())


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
    mean = as_series(result if callable(mean) else mean, "forecast")  # arrays have a .mean too
    if len(mean) != horizon:
        raise ValueError(f"it gave {counted(len(mean), 'forecast')}; return {horizon}")
    try:
        if hasattr(result, "interval"):
            lower, upper = (as_series(b, "bound").reshape(horizon) for b in result.interval(level))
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
