"""How far forecasts fall from what happened. Values are compared in order, first with first."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tsedu._support.dates import date_labels, index_of, position_of, warn
from tsedu._support.inputs import Array, as_count, as_number, as_placed, as_vector
from tsedu._support.timeline import as_times


def mae(actual: ArrayLike, forecast: ArrayLike) -> float:
    """Mean absolute error: the mean of |e_t|, where e_t = actual − forecast.

    >>> mae([10, 20], [13, 16])
    3.5
    """
    return float(np.mean(np.abs(_errors(actual, forecast))))


def rmse(actual: ArrayLike, forecast: ArrayLike) -> float:
    """Root mean squared error: the square root of the mean of e_t².

    >>> rmse([10, 20], [11, 13])
    5.0
    """
    return float(np.sqrt(np.mean(_errors(actual, forecast) ** 2)))


def mape(actual: ArrayLike, forecast: ArrayLike) -> float:
    """Mean absolute percentage error: 100 times the mean of |e_t / x_t|.

    >>> mape([10, 20], [13, 16])
    25.0
    """
    errors, x = _errors(actual, forecast), as_vector(actual, "actual")
    if not x.all():
        raise ValueError(
            f"actual is 0 at {position_of(actual, int(np.argmin(np.abs(x))))}, and the MAPE "
            "divides by it; use mae, rmse or mase"
        )
    return float(100 * np.mean(np.abs(errors / x)))


def mase(actual: ArrayLike, forecast: ArrayLike, past: ArrayLike, *, period: int = 1) -> float:
    """Mean absolute scaled error: the MAE over the mean of |x_t − x_{t−period}| in the `past`.

    Below 1, the forecasts beat what the (seasonal) naive forecast did one step ahead in the past.

    >>> mase([10, 20], [13, 16], past=[0, 7, 14])
    0.5
    """
    s = as_count(period, "period")
    x, _ = as_placed(past, "past", at_least=s + 1, purpose=f"the MASE with period {s}", period=s)
    if np.isnan(scale := naive_error(x, s)):
        raise ValueError(
            f"past repeats itself exactly with period {s}, so the naive error that the MASE "
            "divides by is 0; use mae or rmse"
        )
    return float(mae(actual, forecast) / scale)


def naive_error(past: Array, period: int) -> float:
    """The scale of the MASE, from the pairs that no gap breaks; NaN if it is 0 or undefined."""
    steps = np.abs(past[period:] - past[: max(len(past) - period, 0)])
    steps = steps[~np.isnan(steps)]
    if not len(steps) or steps.mean() <= 4 * np.finfo(float).eps * np.nanmax(np.abs(past)):
        return np.nan
    return float(steps.mean())


def interval_score(
    actual: ArrayLike, lower: ArrayLike, upper: ArrayLike, level: float = 0.95
) -> float:
    """The mean width of the intervals, plus 2 / (1 − level) times the mean distance of a miss.

    Low is good. Its expectation is least for the true quantiles, so neither narrow nor wide pays.

    >>> interval_score([10, 20], lower=[8, 15], upper=[12, 19], level=0.5)  # 4 + 4 × (0 + 1) / 2
    6.0
    """
    alpha = 1 - as_number(level, "level", 0, 1, strict=True)
    above_lower, above_upper = _errors(actual, lower, "lower"), _errors(actual, upper, "upper")
    if (width := above_lower - above_upper).min() < 0:
        raise ValueError("lower is above upper; pass them as *forecast.interval(level) gives them")
    miss = np.maximum(-above_lower, 0) + np.maximum(above_upper, 0)
    return float(np.mean(width + 2 / alpha * miss))


def _errors(actual: ArrayLike, forecast: ArrayLike, name: str = "forecast") -> Array:
    if hasattr(forecast, "interval"):
        part = "forecast.mean" if name == "forecast" else "*forecast.interval(level)"
        raise TypeError(f"{name} is a whole Forecast, with its intervals; pass {part}")
    x, x_hat = as_vector(actual, "actual"), as_vector(forecast, name)
    if len(x) != len(x_hat):
        raise ValueError(
            f"actual and {name} differ in length ({len(x)} and {len(x_hat)}); "
            "pass one forecast for each actual value"
        )
    _compare_dates(as_times(index_of(actual)), as_times(index_of(forecast)), name)
    return x - x_hat


def _compare_dates(a: pd.Index | None, b: pd.Index | None, name: str) -> None:
    """Other dates may be meant, as when last year's values serve as the forecasts."""
    if a is None or b is None:
        return
    if isinstance(a, pd.PeriodIndex) and isinstance(b, pd.DatetimeIndex):
        b = b.tz_localize(None).to_period(a.freq)
    if isinstance(b, pd.PeriodIndex) and isinstance(a, pd.DatetimeIndex):
        a = a.tz_localize(None).to_period(b.freq)
    if not len(differing := np.flatnonzero(a.astype(object) != b.astype(object))):
        return
    if set(a) == set(b):
        raise ValueError(
            f"actual and {name} have their dates in different orders; put both oldest first"
        )
    i = differing[0]
    warn(
        f"actual and {name} are on different dates ({date_labels(a)[i]} against "
        f"{date_labels(b)[i]}), and are compared in order; pass {name}.to_numpy() if that is "
        "meant"
    )
