"""What an automatic method does before it fits: read the dates, and look for gaps and outliers."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tsedu._support.dates import dated, index_of, position_of, require_order, warn
from tsedu._support.display import number
from tsedu._support.inputs import Array, Values, as_count, as_number, as_vector, counted
from tsedu._support.places import Places, places_of, some_dates, warn_of_faults
from tsedu._support.timeline import as_times, timeline
from tsedu.automatic.recurrence import find_peaks
from tsedu.automatic.screening import Mask, screen
from tsedu.basics.calendar import periods_of, regular, trimmed
from tsedu.boxjenkins.identification import (
    STRONG_SEASON,
    roughly_filled,
    seasonal_strength,
    shortest_for,
)
from tsedu.boxjenkins.specification import as_flag

LONGEST_ARIMA_PERIOD = 24  # beyond it, seasonal AR and MA terms are slow to fit


@dataclass(frozen=True, eq=False)
class Prepared:
    """`x` lacks only holidays, and is NaN at gaps and outliers. `notes` says what was done."""

    x: Values
    periods: tuple[float, ...]
    non_negative: bool
    broken: int  # how many values come after a break near the end; 0 without one
    notes: tuple[str, ...]
    outliers: tuple[tuple[str, float], ...] = ()  # the place and the value of each, even if kept

    @cached_property
    def places(self) -> Places:
        return places_of(self.x, seasonal=max(self.periods, default=1) > 1)

    @property
    def filled(self) -> Array:
        """From the first value to the last, with the gaps filled along the trend and the season."""
        values = trimmed(self.places.spread(self.x))
        if not np.isnan(values).any():
            return values
        # A year of days would put each gap on the wrong weekday.
        nested = (s for s in self.periods if s % self.periods[0] == 0)
        s = max((round(s) for s in nested if 3 * s <= len(values)), default=0)
        s = s or round(min(self.periods, default=1))
        if np.nanmin(values) > 0:
            guesses = np.exp(roughly_filled(np.log(values), s))
        else:
            guesses = np.maximum(roughly_filled(values, s), 0 if self.non_negative else -np.inf)
        return np.where(np.isnan(values), guesses, values)

    @property
    def unseen(self) -> int:
        """How many values are missing at the end."""
        return int(np.argmax(~np.isnan(self.places.spread(self.x)[::-1])))


def prepare(x: ArrayLike, period: Any, *, keep_outliers: bool | list[str] = False) -> Prepared:
    """`period` is a number, several, or None for those of the dates. Warns of what is doubtful.

    >>> import warnings, pandas as pd
    >>> x = pd.Series([1.0, 2, 4, 5], index=[2001, 2002, 2004, 2005])
    >>> with warnings.catch_warnings(action="ignore"):
    ...     prepare(x, None).notes
    ('No row for 2003: taken as missing.', '1 missing value, at 2003.')
    """
    series, index = dated(as_vector(x, "x", gaps=True), index_of(x)), index_of(x)
    require_order(index, "x")
    periods = _of_dates(series) if period is None else as_periods(period)
    doubts: list[str] = []
    places, times = places_of(series), as_times(index)
    if (line := places.line) is None or times is None:
        periods = () if period is None and times is not None else periods
    else:
        if (shared := np.diff(line.positions, prepend=-1) == 0).any():
            doubts.append(f"Several values for {some_dates(times[shared])}: averaged.")
        if len(line.holes) and not line.clock.holidays:
            doubts.append(f"No row for {some_dates(line.holes)}: taken as missing.")
        if doubts:
            series = regular(series)
        elif len(line.holes) and period is None:  # holidays are gaps only to a season
            periods *= any(_is_seasonal(places.spread(series), s) for s in periods)

    places = places_of(series, seasonal=bool(periods))
    warn_of_faults(places, "x", min(periods, default=1))
    given = np.asarray(series)
    notes = []
    if period is None and periods:
        notes.append(f"From the dates, the period is {' and '.join(map(number, periods))}.")
    if len(gaps := np.flatnonzero(np.isnan(given))):
        first = f"{'the first ' * (len(gaps) > 1)}at {position_of(series, gaps[0])}"
        notes.append(f"{counted(len(gaps), 'missing value')}, {first}.")
    if places.local and places.rows is not None:
        notes.append("The day follows the local clock when that changes.")
    recurs, advice = _recurring(series, () if period is None else periods)
    ordinary = dated(np.where(recurs, np.nan, given), index_of(series))
    if recurs.any() and (isinstance(keep_outliers, list) or not keep_outliers):
        doubts.append(advice)
        series = ordinary
    values = places.spread(ordinary)
    outliers, start = screen(values, periods)
    found = {i: places.label(int(i)) for i in np.flatnonzero(outliers)}
    suspects = tuple((place, float(values[i])) for i, place in found.items())
    outliers[_kept(found, keep_outliers)] = False
    if outliers.any():
        aside = np.flatnonzero(outliers)
        listed = ", ".join(f"{number(values[i])} at {found[i]}" for i in aside[:5])
        doubts.append(
            f"Set aside as {'gross outliers' if len(aside) > 1 else 'a gross outlier'}: {listed}"
            f"{', …' * (len(aside) > 5)}. If that is wrong, pass keep_outliers=True."
        )
        series = dated(np.where(places.dated(outliers), np.nan, series), index_of(series))
    if start is not None:
        doubts.append(
            f"The series breaks at {places.label(start)}. The forecasts go on from its new "
            "level; its past cannot tell whether that will last, so trust them little."
        )
    for doubt in doubts:
        warn(doubt)
    broken = 0 if start is None else len(values) - start
    non_negative = not (np.where(recurs, given, series) < 0).any()
    return Prepared(series, periods, non_negative, broken, (*doubts, *notes), suspects)


def _recurring(x: Values, periods: tuple[float, ...]) -> tuple[Mask, str]:
    """The rows of the peaks that recur and that none of the `periods` models, and what to do."""
    recurs, found = np.zeros(len(x), bool), []
    for peak in find_peaks(x):
        on = peak.at(index_of(x)) != 0
        if not any(np.array_equal(on[round(s) :], on[: -round(s)]) for s in periods if s < len(x)):
            recurs |= on
            found.append(peak)
    if not found:
        return recurs, ""
    names = ", ".join(peak.name for peak in found[:5]) + ", …" * (len(found) > 5)
    horizon = max(31, *(peak.rule.cycle for peak in found)) * len(found[0].shape)
    log, peaks = found[0].by_factor and np.nanmin(x) > 0, "tsedu.automatic.recurrence.peaks"
    return recurs, (
        f"A peak or a dip recurs on {names}. These forecasts are for ordinary days, and leave it "
        f"out. To forecast it, give it as a regressor: tsedu.auto_arima(x, log={log}, "
        f"regressors={peaks}(x)).forecast({horizon}, regressors={peaks}(x, {horizon}))"
    )


def _kept(found: dict[Any, str], wanted: bool | list[str]) -> list[int]:
    """Which outliers to keep: all, none, or those at the places that the warning names."""
    if not isinstance(wanted, list):
        return list(found) if as_flag(wanted, "keep_outliers") else []
    if unknown := [place for place in wanted if place not in found.values()]:
        remedy = f"pass keep_outliers={list(found.values())}, or a part of that list"
        raise ValueError(f"no gross outlier is at {unknown[0]!r}; {remedy}")
    return [i for i, place in found.items() if place in wanted]


def as_periods(period: Any) -> tuple[float, ...]:
    """One period or several, shortest first and without 1. A long one need not be whole."""
    if isinstance(period, Iterable) and not isinstance(period, str):
        listed = sorted({as_number(s, "period", 1) for s in period})
        return tuple(int(s) if s == int(s) else s for s in listed if s >= 2)
    if isinstance(period, float) and period > LONGEST_ARIMA_PERIOD:
        return as_periods([period])
    return (s,) if (s := as_count(period, "period")) > 1 else ()


def _of_dates(x: Values) -> tuple[float, ...]:
    """A short period counts even if x does not hold two of it."""
    line = timeline(index_of(x))
    return periods_of(x) or tuple(s for s in (line.periods[:1] if line else ()) if s <= 24)


def _is_seasonal(x: Array, period: float) -> bool:
    values = roughly_filled(x, s := round(period))
    return len(values) >= shortest_for(s) and seasonal_strength(values, s) > STRONG_SEASON
