"""What an automatic method does before it fits: read the dates, and look for gaps and outliers."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tsedu._support.dates import (
    date_labels,
    dated,
    index_of,
    position_of,
    require_order,
    warn,
    warn_of_holes,
)
from tsedu._support.display import number
from tsedu._support.inputs import Array, Values, as_count, as_number, as_vector, counted
from tsedu._support.timeline import as_times, timeline
from tsedu.automatic.screening import screen
from tsedu.basics.calendar import periods_of, regular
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
    """`x` has a value for each step, NaN at gaps and outliers. `notes` says what was done."""

    x: Values
    periods: tuple[float, ...]
    non_negative: bool
    broken: int  # how many values come after a break near the end; 0 without one
    notes: tuple[str, ...]
    outliers: tuple[tuple[str, float], ...] = ()  # the place and the value of each, even if kept

    @property
    def filled(self) -> Array:
        """From the first value to the last, with the gaps filled along the trend and the season."""
        values = np.asarray(self.x)
        seen = np.flatnonzero(~np.isnan(values))
        values = values[seen[0] : seen[-1] + 1]
        if len(values) == len(seen):
            return values
        s = max((round(s) for s in self.periods if 3 * s <= len(values)), default=0)
        s = s or round(min(self.periods, default=1))
        if np.nanmin(values) > 0:
            guesses = np.exp(roughly_filled(np.log(values), s))
        else:
            guesses = np.maximum(roughly_filled(values, s), 0 if self.non_negative else -np.inf)
        return np.where(np.isnan(values), guesses, values)

    @property
    def unseen(self) -> int:
        """How many values are missing at the end."""
        return int(np.argmax(~np.isnan(np.asarray(self.x)[::-1])))


def prepare(x: ArrayLike, period: Any, *, keep_outliers: bool | list[str] = False) -> Prepared:
    """`period` is a number, several, or None for those of the dates. Warns of what is doubtful.

    >>> x = pd.Series([1.0, 2, 4, 5], index=[2001, 2002, 2004, 2005])
    >>> import warnings
    >>> with warnings.catch_warnings(action="ignore"):
    ...     prepare(x, None).notes
    ('No row for 2003: taken as missing.', '1 missing value, at 2003.')
    """
    series, index = dated(as_vector(x, "x", gaps=True), index_of(x)), index_of(x)
    require_order(index, "x")
    periods = _of_dates(series) if period is None else as_periods(period)
    doubts: list[str] = []
    line, times = timeline(index), as_times(index)
    if line is None or times is None or len(set(line.positions)) < 0.9 * len(times):
        warn_of_holes(index, "x", max(periods, default=1))
        periods = () if period is None and line and times is not None else periods
    elif not np.array_equal(line.positions, np.arange(len(times))):
        on_grid = regular(series)
        if times.has_duplicates:
            doubts.append(f"Several values for {_named(times[times.duplicated()])}: averaged.")
        if len(line.holes) and not line.clock.holidays:
            doubts.append(f"No row for {_named(line.holes)}: taken as missing.")
        # Holidays are gaps only to a season.
        if doubts or (periods and (period is not None or _is_seasonal(on_grid, periods[0]))):
            series = on_grid
        else:
            periods = ()

    values = np.asarray(series)
    notes = []
    if period is None and periods:
        notes.append(f"From the dates, the period is {' and '.join(map(number, periods))}.")
    if len(gaps := np.flatnonzero(np.isnan(values))):
        first = f"{'the first ' * (len(gaps) > 1)}at {position_of(series, gaps[0])}"
        notes.append(f"{counted(len(gaps), 'missing value')}, {first}.")
    outliers, start = screen(values, periods)
    found = {i: position_of(series, int(i)) for i in np.flatnonzero(outliers)}
    suspects = tuple((place, float(values[i])) for i, place in found.items())
    outliers[_kept(found, keep_outliers)] = False
    if outliers.any():
        places = np.flatnonzero(outliers)
        listed = ", ".join(f"{number(values[i])} at {found[i]}" for i in places[:5])
        doubts.append(
            f"Set aside as {'gross outliers' if len(places) > 1 else 'a gross outlier'}: {listed}"
            f"{', …' * (len(places) > 5)}. If that is wrong, pass keep_outliers=True."
        )
        series = dated(values := np.where(outliers, np.nan, values), index_of(series))
    if start is not None:
        doubts.append(
            f"The series breaks at {position_of(series, start)}. The forecasts go on from its new "
            "level; its past cannot tell whether that will last, so trust them little."
        )
    for doubt in doubts:
        warn(doubt)
    broken = 0 if start is None else len(values) - start
    return Prepared(series, periods, not (values < 0).any(), broken, (*doubts, *notes), suspects)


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


def _is_seasonal(x: pd.Series, period: float) -> bool:
    values = roughly_filled(x.to_numpy(), s := round(period))
    return len(values) >= shortest_for(s) and seasonal_strength(values, s) > STRONG_SEASON


def _named(times: pd.Index) -> str:
    return date_labels(times)[0] + f" and {len(times) - 1} more" * (len(times) > 1)
