"""The forecasts to beat: the last value, the last season, the last value plus the average step."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from tsedu._support.arrays import MAX_ENTRIES, linear_combination
from tsedu._support.dates import dated, index_of
from tsedu._support.display import Shown, Summary, number
from tsedu._support.inputs import Array, Values, as_count, as_placed, as_vector
from tsedu._support.places import places_of
from tsedu.basics.forecast import Forecast


@dataclass(frozen=True, repr=False, eq=False)
class RandomWalk(Shown):
    """X_t = drift + X_{t−period} + Z_t. `fitted` and `residuals` start after the first period."""

    x: Values
    period: int
    drift: float
    drift_std_error: float
    sigma2: float
    fitted: Values
    residuals: Values

    def forecast(self, horizon: int) -> Forecast:
        """The last period repeated; k periods ahead, k noises and k drift errors add up."""
        places, s = places_of(self.x, seasonal=self.period > 1), self.period
        x, ahead = (
            places.spread(self.x),
            places.ahead(as_count(horizon, "horizon", at_most=MAX_ENTRIES)),
        )
        t = len(x) + np.arange(ahead.length)
        last = _last_of_its_season(x, s)[-s:][(t - len(x)) % s]
        k = (t - last) // s
        mean = x[last] + k * self.drift
        std_error = np.sqrt(k * self.sigma2 + (k * self.drift_std_error) ** 2)
        return Forecast(ahead.dated(mean), ahead.dated(std_error))

    def _summary(self) -> Summary:
        terms = [(self.drift, ""), (1.0, f"X_(t−{self.period})"), (1.0, "Z_t")]
        return [f"Random walk: X_t = {linear_combination(terms)}, σ² = {number(self.sigma2)}"]


def fit_naive(x: ArrayLike) -> RandomWalk:
    """Forecast the last value, with standard error σ √h.

    >>> fit_naive([3, 5, 3]).forecast(4).std_error.round(2)
    array([2.  , 2.83, 3.46, 4.  ])
    """
    return _fit_walk(x, 1, with_drift=False)


def fit_seasonal_naive(x: ArrayLike, period: int) -> RandomWalk:
    """Forecast the last value of the same season, with standard error σ √⌈h / period⌉.

    >>> fit_seasonal_naive([1, 9, 2, 8], 2).forecast(3).mean
    array([2., 8., 2.])
    """
    return _fit_walk(x, as_count(period, "period"), with_drift=False)


def fit_drift(x: ArrayLike) -> RandomWalk:
    """Extend the line from the first value to the last, with standard error σ √(h + h²/(n − 1)).

    >>> fit_drift([1, 4, 5]).forecast(2).mean
    array([7., 9.])
    """
    return _fit_walk(x, 1, with_drift=True)


def _fit_walk(x: ArrayLike, period: int, *, with_drift: bool) -> RandomWalk:
    least = period + 1 + with_drift
    values, places = as_placed(
        x, at_least=least, purpose="a forecast with its error", period=period
    )
    # Each value steps from the last one of its season, k periods before it: 1, but for gaps.
    last = _last_of_its_season(values, period)[:-period]
    k = (np.arange(period, len(values)) - last) // period
    steps = values[period:] - values[last]
    seen = ~np.isnan(steps)
    drift = float(steps[seen].sum() / k[seen].sum()) if with_drift else 0.0
    residuals = (steps - k * drift) / np.sqrt(k)
    sigma2 = float(residuals[seen] @ residuals[seen] / max(seen.sum() - with_drift, 1))
    return RandomWalk(
        x=dated(as_vector(x, "x"), index_of(x)),
        period=period,
        drift=drift,
        drift_std_error=(sigma2 / k[seen].sum()) ** 0.5 if with_drift else 0.0,
        sigma2=sigma2,
        fitted=places.dated(values[last] + k * drift),
        residuals=places.dated(residuals),
    )


def _last_of_its_season(x: Array, period: int) -> NDArray[np.int_]:
    """For each place, itself if it has a value, and else the last of its season that has one."""
    t = np.arange(len(x))
    if not np.isnan(x).any():
        return t
    return pd.Series(np.where(np.isnan(x), t % period, t)).groupby(t % period).cummax().to_numpy()
