"""Removing trend and season: moving averages, seasonal means and differences.

Where a formula runs off the end of the series, that date is left out rather than filled with NaN.
Where x has no row for a date, an average takes a value between its neighbours of the same season.
"""

from __future__ import annotations

import warnings
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tsedu._support.display import Shown, Summary
from tsedu._support.inputs import Array, Values, as_count, as_option, as_placed, require_positive
from tsedu.basics.calendar import with_few_gaps, without_gaps


def centred_average(x: Array, window: int) -> Array:
    """The mean of `window` values around each date. An even window gives its two ends half each."""
    weights = np.ones(window) if window % 2 else np.r_[0.5, np.ones(window - 1), 0.5]
    return np.convolve(x, weights, mode="valid") / window


def moving_average(x: ArrayLike, window: int) -> Values:
    """The centred moving average, which loses `window // 2` values at each end.

    It keeps a linear trend, and removes a season whose period is `window`.

    >>> moving_average([1, 5, 3, 7, 5], 2)
    array([3.5, 4.5, 5.5])
    """
    half = as_count(window, "window") // 2
    purpose = f"a centred window of {window}"
    values, places = without_gaps(x, at_least=2 * half + 1, purpose=purpose)
    return places.dated(centred_average(values, window), half)


def seasonal_means(x: ArrayLike, period: int) -> Array:
    """The mean of each of the `period` seasons; entry 0 is the season of the first value.

    >>> seasonal_means([1, 10, 3, 20, 5], 2)
    array([ 3., 15.])
    """
    period = as_count(period, "period")
    values, _ = as_placed(x, at_least=period, purpose=f"a period of {period}", period=period)
    with warnings.catch_warnings(action="ignore"):  # a season that x always skips has no mean
        return np.array([np.nanmean(values[k::period]) for k in range(period)])


def difference(x: ArrayLike, lag: int = 1) -> Values:
    """X_t − X_{t−lag}. Lag 1 makes a linear trend constant; lag s removes a season of period s.

    A few values may be missing: a difference that needs one is NaN. So is one that needs a skipped
    date or, beyond `lag` 1, a holiday.

    >>> difference([1, 4, 9, 16])
    array([3., 5., 7.])
    """
    lag = as_count(lag, "lag")
    how, purpose = "a difference that needs one is missing too", f"a difference at lag {lag}"
    values, places = with_few_gaps(x, how, at_least=lag + 1, purpose=purpose, period=lag)
    return places.dated(values[lag:] - values[:-lag])


@dataclass(frozen=True, repr=False, eq=False)
class Decomposition(Shown):
    """A series as trend + season + remainder, or as their product if `seasonal` says so.

    `observed`, `season` and `adjusted` (the series without its season) cover every date; `trend`
    and `remainder` lack half a period at each end. `effects` is the first cycle of `season`.
    """

    observed: Values
    trend: Values
    season: Values
    remainder: Values
    adjusted: Values
    effects: Array
    seasonal: str

    def to_frame(self) -> pd.DataFrame:
        """The parts side by side, on the dates that have a trend."""
        table = pd.DataFrame({"observed": self.observed, "season": self.season})
        first = len(self.effects) // 2
        if isinstance(self.trend, pd.Series) and table.index.is_unique:
            first = table.index.get_loc(self.trend.index[0])
        table = table.iloc[first : first + len(self.trend)]
        table.insert(1, "trend", np.asarray(self.trend))
        return table.assign(remainder=np.asarray(self.remainder))

    def _summary(self) -> Summary:
        sign = "+" if self.seasonal == "additive" else "×"
        title = f"observed = trend {sign} season {sign} remainder, period {len(self.effects)}"
        return [title, self.to_frame()]


def decompose(x: ArrayLike, period: int, *, seasonal: str = "additive") -> Decomposition:
    """The classical decomposition: a moving average, then the seasonal means of what it leaves.

    The effects average 0, or 1 if `seasonal` is "multiplicative".

    >>> decompose([1, 5, 3, 7, 5], 2).effects
    array([-1.5,  1.5])
    """
    period = as_count(period, "period", at_least=2)
    half = period // 2
    purpose = f"a trend and {period} seasons"
    values, places = without_gaps(x, period, at_least=period + 2 * half, purpose=purpose)
    additive = as_option(seasonal, "seasonal", ["additive", "multiplicative"]) == "additive"
    if not additive:
        require_positive(x, "a multiplicative season", "use seasonal='additive'")
    remove = np.subtract if additive else np.divide

    trend = centred_average(values, period)
    detrended = remove(values[half:-half], trend)
    means = np.roll(seasonal_means(detrended, period), half)
    effects = remove(means, means.mean())
    season = np.resize(effects, len(values))
    remainder = remove(detrended, season[half:-half])

    values, season, adjusted = map(places.dated, (values, season, remove(values, season)))
    trend, remainder = places.dated(trend, half), places.dated(remainder, half)
    return Decomposition(values, trend, season, remainder, adjusted, effects, seasonal)
