"""What an automatic method must notice: gross outliers, breaks, and forecasts that run away.

An outlier is far from the values before it and those after it, on the same side. After a break, the
values stay where they went.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tsedu._support.display import number
from tsedu._support.inputs import Array

NEIGHBOURS = 5  # on each side, so that a run of three outliers still shows
# In multiples of the distance that nine values in ten stay within.
GROSS, BREAK = 5, 4
SLIP = 4  # a last value that is off by a greater factor is more likely a slip than a break


def screen(x: Array, periods: tuple[float, ...]) -> tuple[NDArray[np.bool_], int | None]:
    """Which values are gross outliers, and where a break near the end starts, if there is one.

    >>> x = 50 + np.sin(np.arange(30.0))
    >>> x[7], x[-2:] = 500, 30
    >>> outliers, start = screen(x, ())
    >>> np.flatnonzero(outliers), start
    (array([7]), 28)
    """
    n, seen = len(x), x[~np.isnan(x)]
    if len(seen) < 2 * NEIGHBOURS or np.mean(seen == 0) > 0.25:
        return np.zeros(n, bool), None
    first, last = np.flatnonzero(~np.isnan(x))[[0, -1]]
    # Sales are off by a factor, and temperatures by an amount. The offset keeps 0 on the log scale.
    by_factor = seen.min() >= 0
    offset = max(np.median(seen) / 1000, 2.0 * (seen % 1 == 0).all())
    z = np.log(x + offset) if by_factor else x
    s = max((int(s) for s in periods if s == int(s) and 3 * s <= n), default=1)
    season = _median_season(z, s)
    before, after = sides = _deviations(z - season)
    nearer = np.where(np.abs(after) < np.abs(before), after, before)
    nearer = np.where(np.isnan(before), after, np.where(before * after < 0, 0, nearer))

    def size(deviation: Any) -> Any:
        return np.expm1(np.minimum(np.abs(deviation), 50)) if by_factor else np.abs(deviation)

    usual = max(
        np.nanquantile(size(sides[:, : last + 1 - NEIGHBOURS]), 0.9, method="lower"),
        1e-9 * np.nanmax(np.abs(z)),
    )
    usual = max(usual, size(np.nanstd(season)) / GROSS)  # what is within the season is not gross
    outliers = size(nearer) > GROSS * usual
    moved = np.ones(n, bool)  # by more than the trend or a season explains
    if by_factor:  # close to 0, a large factor may be a small amount, or just the trend
        amounts, raw = np.abs((x + offset) * np.expm1(-nearer)), np.abs(_deviations(x))
        moved = np.fmax(*raw) > np.nanmedian(raw) + 1e-9 * seen.max()
        moved[first] = raw[1, first] > 2 * np.nanquantile(raw, 0.9) + 1e-9 * seen.max()
        common = np.nanquantile(np.abs((x + offset) * np.expm1(-sides)), 0.9, method="lower")
        outliers &= amounts > common
    for lag in (round(long) for long in periods if s < long < n):  # what recurs is a season
        around = np.pad(nearer, lag)
        moved &= ~(np.fmax(around[:n] * nearer, around[-n:] * nearer) > nearer**2 / 3)
    outliers &= moved
    outliers[last] &= by_factor and size(nearer[last]) > SLIP - 1 and size(before[last - 1]) < 1
    if np.sum(np.diff(outliers, prepend=False) & outliers) > 2 + n / 50:  # so many are its nature
        return np.zeros(n, bool), None

    comes_back = (before * after > 0) & (size(after) > size(before) / 2)
    jumps = np.flatnonzero((size(before) > BREAK * usual) & moved & ~outliers & ~comes_back)
    recent = jumps[jumps > last - max(NEIGHBOURS, s // 2)]
    return outliers, int(recent[0]) if len(recent) else None


def _median_season(z: Array, s: int) -> Array:
    if s == 1:
        return np.zeros(len(z))
    season = np.zeros(len(z))
    for _ in range(2):  # the median of a cycle is a good trend only once the season is out
        trend = pd.Series(z - season).rolling(s + 1 - s % 2, center=True, min_periods=1).median()
        season = (z - trend).groupby(np.arange(len(z)) % s).transform("median").to_numpy()
    return season


def _deviations(z: Array) -> Array:
    """How far each value is above the median of those before it, and of those after it."""
    slope = pd.Series(z).diff().median()
    level = pd.Series(z - np.nan_to_num(slope) * np.arange(len(z)))
    medians = (
        side.shift().rolling(NEIGHBOURS, min_periods=1).median().sort_index()
        for side in (level, level[::-1])
    )
    return np.array([level - median for median in medians])


def runaway(past: Array, forecast: Callable[[int], Array], s: int, tolerance: float) -> str:
    """The evidence, if `forecast(h)` moves `tolerance` times further than the series has lately.

    >>> runaway(np.array([1.0, 9, 10, 11, 10, 11]), lambda h: 11 + 2 * np.arange(1, h + 1), 1, 3)
    'it would move by 8 in 4 steps, where the last 4 stayed within 2'
    """
    h = min(max(len(past) // 4, s, 4), 1000)
    lately = np.ptp(past[-max(h, s) - 1 :])
    try:
        ahead = np.abs(forecast(h) - past[-1]).max()
    except ValueError:
        return "its forecasts overflow"
    if ahead <= tolerance * lately + 1e-6 * np.ptp(past):
        return ""
    moves, stayed = number(ahead, 3), number(lately, 3)
    return f"it would move by {moves} in {h} steps, where the last {h} stayed within {stayed}"
