"""What an automatic method must notice: gross outliers, breaks, and forecasts that run away.

With the season taken out, each value is compared with the median of the five before it, and of the
five after it. An outlier is far from both, on the same side. At a break, the values jump and stay
where they went. Far means several times the distance that nine values in ten stay within.

Students' own files are scored without what `screen` finds, so from `SHORT` values on, a change in
its verdicts would move stored marks.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tsedu._support.display import number
from tsedu._support.inputs import Array

Mask = NDArray[np.bool_]

NEIGHBOURS = 5  # on each side, so that a run of three outliers still shows
GROSS, BREAK = 5, 4  # in multiples of the usual distance
SLIP = 4  # a value that is off by a greater factor is more likely a slip than a real change
SHORT = 30  # with fewer values, one typo can set the usual distance, and so hide itself


class Scale(NamedTuple):
    """Sales are off by a factor, and temperatures by an amount. The offset keeps 0 on the logs."""

    by_factor: bool
    offset: float

    @classmethod
    def of(cls, x: Array) -> "Scale":
        seen = x[~np.isnan(x)]
        return cls(seen.min() >= 0, max(np.median(seen) / 1000, 2.0 * (seen % 1 == 0).all()))

    def applied(self, x: Any) -> Any:
        return np.log(x + self.offset) if self.by_factor else x

    def size(self, deviation: Any) -> Any:
        return np.expm1(np.minimum(np.abs(deviation), 50)) if self.by_factor else np.abs(deviation)


def screen(x: Array, periods: tuple[float, ...]) -> tuple[Mask, int | None]:
    """Which values are gross outliers, and where a break near the end starts, if there is one.

    >>> x = 50 + np.sin(np.arange(30.0))
    >>> x[7], x[-2:] = 500, 30
    >>> outliers, start = screen(x, ())
    >>> np.flatnonzero(outliers), start
    (array([7]), 28)
    """
    n, seen = len(x), np.flatnonzero(~np.isnan(x))
    typo = np.zeros(n, bool)
    if len(seen) < 6 or np.mean(x[seen] == 0) > 0.25:
        return typo, None
    if n < SHORT:
        typo[seen] = _lone_typo(x[seen])
        x, seen = np.where(typo, np.nan, x), seen[~typo[seen]]
    if len(seen) < 2 * NEIGHBOURS:
        return typo, None
    outliers, start = _against_neighbours(x, periods, seen[-1])
    return outliers | typo, start


def _lone_typo(x: Array) -> Mask:
    """The value furthest from the trend, if the steps to it and from it dwarf all the others."""
    z = (scale := Scale.of(x)).applied(x)
    level = z - np.median(np.diff(z)) * np.arange(len(z))
    suspect = np.arange(len(x)) == (i := np.argmax(np.abs(level - np.median(level))))
    beside = np.abs(np.arange(len(x)) - i) == 1
    step, others = scale.size(z[beside] - z[i]).min(), scale.size(np.diff(z[~suspect])).max()
    if not scale.by_factor:
        return suspect & (step > 2 * GROSS * others > 0)
    # Close to 0, a large factor may be a small amount.
    amount, usual = np.abs(x[beside] - x[i]).min(), np.median(np.abs(np.diff(x[~suspect])))
    return suspect & (step > max(GROSS * others, SLIP - 1)) & (amount > 3 * usual)


def _against_neighbours(x: Array, periods: tuple[float, ...], last: int) -> tuple[Mask, int | None]:
    n, scale = len(x), Scale.of(x)
    z, size = scale.applied(x), scale.size
    s = max((int(s) for s in periods if s == int(s) and 3 * s <= n), default=1)
    season = _median_season(z, s)
    before, after = sides = _deviations(z - season)
    nearer = np.where(np.abs(after) < np.abs(before), after, before)
    nearer = np.where(np.isnan(before), after, np.where(before * after < 0, 0, nearer))
    usual = max(
        _nine_in_ten(size(sides[:, : last + 1 - NEIGHBOURS])),  # a break must not set it
        size(np.nanstd(season)) / GROSS,  # what is within the season is not gross
        1e-9 * np.nanmax(np.abs(z)),
    )

    unexplained = ~_repeats(nearer, [round(long) for long in periods if s < long < n])
    outliers = size(nearer) > GROSS * usual
    if scale.by_factor:  # close to 0, a large factor may be a small amount, or just the trend
        amounts = np.abs((x + scale.offset) * np.expm1(-np.array([nearer, *sides])))
        outliers &= amounts[0] > _nine_in_ten(amounts[1:])
        unexplained &= _leaves_the_trend(x)
    outliers &= unexplained
    is_slip = scale.by_factor and size(nearer[last]) > SLIP - 1 and size(before[last - 1]) < 1
    outliers[last] &= is_slip  # else the last value may start a break
    if np.sum(np.diff(outliers, prepend=False) & outliers) > 2 + n / 50:  # so many are its nature
        return np.zeros(n, bool), None

    comes_back = (before * after > 0) & (size(after) > size(before) / 2)
    jumps = np.flatnonzero((size(before) > BREAK * usual) & unexplained & ~outliers & ~comes_back)
    recent = jumps[jumps > last - max(NEIGHBOURS, s // 2)]
    return outliers, int(recent[0]) if len(recent) else None


def _nine_in_ten(distances: Array) -> float:
    return float(np.nanquantile(distances, 0.9, method="lower"))


def _repeats(deviation: Array, lags: list[int]) -> Mask:
    """Whether a third as much happens one cycle away: a season too long to be taken out."""
    n, found = len(deviation), np.zeros(len(deviation), bool)
    for lag in lags:
        around = np.pad(deviation, lag)
        found |= np.fmax(around[:n] * deviation, around[-n:] * deviation) > deviation**2 / 3
    return found


def _leaves_the_trend(x: Array) -> Mask:
    """By a larger amount than most values do. The first has one side only, so it takes more."""
    amounts, rounding = np.abs(_deviations(x)), 1e-9 * np.nanmax(x)
    leaves, first = np.fmax(*amounts) > np.nanmedian(amounts) + rounding, np.isnan(x).argmin()
    leaves[first] = amounts[1, first] > 2 * np.nanquantile(amounts, 0.9) + rounding
    return leaves


def _median_season(z: Array, s: int) -> Array:
    season = np.zeros(n := len(z))
    for _ in range(2 * (s > 1)):  # the median of a cycle is a good trend only without the season
        trend = pd.Series(z - season).rolling(s + 1 - s % 2, center=True, min_periods=1).median()
        cycles = np.append(z - trend.to_numpy(), np.full(-n % s, np.nan)).reshape(-1, s)
        season = np.resize(_medians(cycles.T), n)
    return season


def _deviations(z: Array) -> Array:
    """How far each value is above the median of those before it, and of those after it."""
    level = z - np.nan_to_num(_medians(np.diff(z)[None])) * np.arange(n := len(z))
    padded = np.pad(level, NEIGHBOURS, constant_values=np.nan)
    medians = _medians(np.lib.stride_tricks.sliding_window_view(padded, NEIGHBOURS))
    return level - np.array([medians[:n], medians[-n:]])


def _medians(rows: Array) -> Array:
    """As `np.nanmedian` of each row, but quicker, and silent about an empty one."""
    ordered, count, each = np.sort(rows), np.sum(~np.isnan(rows), axis=1), np.arange(len(rows))
    return (ordered[each, (count - 1) // 2] + ordered[each, count // 2]) / 2


def steady_rate(x: Array, s: int) -> float:
    """The growth of log x in a step, if x grows or decays by a rate rather than an amount; else 0.

    >>> t = np.arange(1.0, 31)
    >>> round(steady_rate(np.exp(0.1 * t), 1), 6), steady_rate(5 * t, 1)
    (0.1, 0.0)
    """
    if x.min() <= 0 or len(x) < s + 8:
        return 0.0
    thirds = np.array_split(np.convolve(x, np.ones(s) / s, "valid"), 3)
    rates = np.array([np.polyfit(np.arange(len(part)), np.log(part), 1)[0] for part in thirds])
    if not ((rates > 0).all() or (rates < 0).all()):
        return 0.0
    # Along a straight line, the rate would change by the same factor as the level.
    change = np.ptp(np.log(np.abs(rates)))
    growth = abs(np.log(thirds[-1].mean() / thirds[0].mean()))
    return float(rates.mean()) if change < min(growth / 2, np.log(2)) else 0.0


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
