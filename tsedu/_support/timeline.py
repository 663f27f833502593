"""What an index says about time: its order, its step, its holes and duplicates, and its periods.

A *clock* counts times in whole ticks (months, days, working days, …) and turns ticks back into
times. Its tick 0 does not depend on the index. An index has a step if, on some clock, its
smallest gap is the commonest, and divides the others.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import takewhile
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tsedu._support.spellings import iso_weeks, readings, spell_out

Ticks: TypeAlias = NDArray[np.int64]

HOUR = 3_600_000_000  # microseconds
DAY, WEEK, YEAR = 24 * HOUR, 168 * HOUR, 8766 * HOUR
LONGEST_HOLIDAY = 11 * DAY


class Clock(NamedTuple):
    ticks: Ticks
    times: Callable[[Ticks], pd.Index]
    cycles: tuple[float, ...] = ()  # a day, a week, a year, in ticks
    holidays: bool = False  # whether absent ticks are to be expected
    pace: int = 0  # if some times of the week are closed, the microseconds between two open ones


@dataclass(frozen=True, eq=False)
class Timeline:
    """Times that lie on a grid, `step` ticks of a `clock` apart."""

    clock: Clock
    step: int

    @property
    def positions(self) -> Ticks:
        """How many steps after the first each time comes."""
        return (self.clock.ticks - self.clock.ticks[0]) // self.step

    @property
    def holes(self) -> pd.Index:
        """The times of the grid that the index skips."""
        return self.at(np.flatnonzero(np.bincount(self.positions) == 0))

    @property
    def periods(self) -> tuple[float, ...]:
        """The day, week and year that the step implies: (24, 168, 8766) for hours."""
        periods = (round(cycle / self.step, 2) for cycle in self.clock.cycles)
        return tuple(int(s) if s == int(s) else s for s in periods if s >= 12 or s == int(s) > 1)

    def at(self, positions: Ticks) -> pd.Index:
        """The times at these positions of the grid, which may lie beyond its end."""
        return self.clock.times(self.clock.ticks[0] + self.step * positions.astype(np.int64))


def timeline(index: pd.Index | None, least_filled: float = 0.5) -> Timeline | None:
    """The grid of an index that runs oldest first; None if it has no step, or fills too little.

    >>> line = timeline(pd.Index(["2020-01", "2020-02", "2020-04", "2020-05"]))
    >>> line.positions, line.holes[0], line.periods
    (array([0, 1, 3, 4]), Timestamp('2020-03-01 00:00:00'), (12,))
    """
    if index is None or not len(index):
        return None
    times = as_times(index)
    times = index if times is None else times
    if not times.is_monotonic_increasing:
        return None
    # A few dates do not show their step, nor whether a day is always closed or only a holiday.
    n, enough = len(times), 60 if known_holidays(times) else 20
    if isinstance(times, pd.DatetimeIndex) and times.freq and n < enough:
        times = pd.date_range(times[0].as_unit("us"), periods=enough, freq=times.freq)
    for clock in _clocks(times, getattr(index, "unit", "us")):
        gaps, counts = np.unique(np.diff(clock.ticks), return_counts=True)
        gaps, counts = gaps[gaps > 0], counts[gaps > 0]
        if not len(gaps) and not clock.cycles:
            return Timeline(clock, 1)
        if len(gaps) and counts.argmax() == 0 and not (gaps % gaps[0]).any():
            length = (clock.ticks[-1] - clock.ticks[0]) // gaps[0] + 1
            if counts.sum() + 1 >= least_filled * length:
                return Timeline(clock._replace(ticks=clock.ticks[:n]), int(gaps[0]))
    return None


def known_holidays(index: pd.Index | None) -> bool:
    return bool(getattr(getattr(index, "freq", None), "holidays", ()))


def evenness(times: pd.DatetimeIndex) -> float:
    """The share of the steps of their grid that the times fill; 0 if they lie on none."""
    line = timeline(distinct := times.unique().sort_values())
    return len(distinct) / (line.positions[-1] + 1) if line else float(len(distinct) == 1)


def as_times(index: pd.Index | None) -> pd.Index | None:
    """The index as dates, periods, durations or years; None if its labels are not times."""
    return next(iter(possible_times(index)), None)


def possible_times(index: pd.Index | None) -> list[pd.Index]:
    """What the labels may stand for, the likeliest first. Only text can be read in two ways.

    Other numbers may be row numbers, whose order says nothing once a table has been sorted.
    """
    if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex | pd.TimedeltaIndex):
        return [index]
    if index is None or not len(index) or isinstance(index, pd.MultiIndex) or index.hasnans:
        return []
    name = str(index.name).lower()
    if pd.api.types.is_any_real_numeric_dtype(index):
        low, high = index.min(), index.max()
        if low > 1e5 and len(str(low)) in (6, 8) and str(low)[:2] in ("19", "20"):
            return _of_text(tuple(index.astype(str)), "week" in name)
        return [index] * bool((low >= 1500 and high <= 2200) or "year" in name)
    labels = pd.Index(list(index), name=index.name)
    if isinstance(labels, pd.PeriodIndex | pd.DatetimeIndex):
        return [labels]
    if labels.inferred_type not in ("string", "date", "datetime"):
        return []
    if (labels := labels.astype(str).str.strip()).str.fullmatch(r"\d{1,8}").all():
        return possible_times(labels.astype(int))
    return _of_text(tuple(labels), "week" in name)


@lru_cache(maxsize=2)  # a fit asks several times
def _of_text(labels: tuple[str, ...], weekly: bool) -> list[pd.Index]:
    """Of day first and month first, the more even. If both are, firsts of months, then days."""
    spelt = map(spell_out, iso_weeks(labels, named=weekly) or labels)
    spellings = list(filter(None, takewhile(bool, spelt)))
    if len(spellings) < len(labels):
        return []
    zones = np.array([spelling.zone for spelling in spellings], "m8[s]")
    zones *= len({spelling.seconds for spelling in spellings}) > 1  # days are the same in any zone
    found = [d for d in readings(spellings, ["dmy", "mdy"]).values() if not np.isnat(d).any()]
    times = [pd.DatetimeIndex(d - zones, tz="UTC" if zones.any() else None) for d in found]
    if len(times) == 2 and not times[0].equals(times[1]):
        merits = [(evenness(t) >= 0.8, t.is_monotonic_increasing) for t in times]
        best = [t for t, merit in zip(times, merits, strict=True) if merit == max(merits)]
        return sorted(best, key=lambda t: ((t.day != 1).any(), t.day.nunique() == 1))
    return [t.to_period("Q") if "q" in spellings[0].fields else t for t in times[:1]]


def _clocks(times: pd.Index, unit: str) -> Iterator[Clock]:
    """The clocks that may have made these times, the likeliest first."""
    if isinstance(times, pd.DatetimeIndex):
        yield from _calendar_clocks(times, unit)
    elif isinstance(times, pd.PeriodIndex):
        starts = pd.DatetimeIndex(times.asfreq("us", "start").asi8.view("M8[us]"))
        yield from (_in_periods(clock, times.freq) for clock in _calendar_clocks(starts, "us"))
        yield Clock(times.asi8, lambda t: pd.PeriodIndex.from_ordinals(t, freq=times.freq))
    elif isinstance(times, pd.TimedeltaIndex):
        yield Clock(times.asi8, lambda t: pd.Index(t.astype(times.dtype)))
    elif times.dtype.kind in "iu":
        yield Clock(times.to_numpy(np.int64), pd.Index, holidays=as_times(times) is None)
    elif times.dtype.kind == "f" and as_times(times) is not None:  # decimal years
        months = np.round(12 * times.to_numpy())
        if np.abs(12 * times.to_numpy() - months).max() < 0.1:
            yield Clock(months.astype(np.int64), lambda t: pd.Index(t / 12), (12,))


def _in_periods(clock: Clock, freq: object) -> Clock:
    return clock._replace(times=lambda ticks: clock.times(ticks).to_period(freq))


def _calendar_clocks(times: pd.DatetimeIndex, unit: str) -> Iterator[Clock]:
    wall = times.tz_localize(None).as_unit("us")  # what a clock on the wall shows
    stamps, instants, cycles = wall.asi8, times.as_unit("us").asi8, (DAY, WEEK, YEAR)
    hour = int(stamps[-1] % DAY)
    daily = bool((stamps % DAY == hour).all())

    def on_the_wall(stamps: Ticks) -> pd.DatetimeIndex:
        dates = pd.DatetimeIndex(stamps.astype("M8[us]")).as_unit(unit)
        summer = np.ones(len(dates), bool)
        return dates.tz_localize(times.tz, ambiguous=summer, nonexistent="shift_forward")

    def elapsed(instants: Ticks) -> pd.DatetimeIndex:
        return (
            pd.DatetimeIndex(instants.astype("M8[us]"), tz="UTC").tz_convert(times.tz).as_unit(unit)
        )

    def in_months(day: int) -> Clock:
        def dates(months: Ticks) -> pd.Index:
            start, end = (
                (months + k).astype("M8[M]").astype("M8[us]").view(np.int64) for k in (0, 1)
            )
            return on_the_wall(np.minimum(start + (day - 1) * DAY, end - DAY) + hour)

        return Clock(wall.to_numpy().astype("M8[M]").view(np.int64), dates, (12,))

    if not len(gaps := np.diff(instants)[np.diff(instants) > 0]):
        return
    monthly = gaps.min() >= 21 * DAY
    if monthly and daily:
        day = 31 if (wall.day == wall.days_in_month).all() else int(wall.day.max())
        if (wall.day == np.minimum(day, wall.days_in_month)).all():
            yield in_months(day)
    if np.ptp(gaps) and (open_hours := _opening_times(stamps, on_the_wall)):
        yield open_hours
    if daily:
        yield Clock(stamps // DAY, lambda t: on_the_wall(t * DAY + hour), (7, 365.25))
    if times.tz and not times.freq and gaps.min() > HOUR and not (stamps % gaps.min()).any():
        yield Clock(stamps, on_the_wall, cycles)  # 0:00, 3:00, 6:00, … in summer as in winter
    yield Clock(instants, elapsed, cycles)
    if times.tz is not None and wall.is_monotonic_increasing:
        yield Clock(stamps, on_the_wall, cycles)
    # The rest give a date that is off its grid a place of its own: a first working day its month,
    # and a Monday that a holiday has moved its week.
    by_month = in_months(31 if wall.day.min() > 21 else int(wall.day.min()))
    if monthly and len(set(by_month.ticks)) > len(gaps):
        yield by_month
    usual = _commonest(gaps)
    phase = _commonest(stamps % usual)
    nearest = stamps + usual // 2 - (stamps + usual // 2 - phase) % usual
    if np.mean(nearest == stamps) >= 0.75 and len(set(nearest)) > len(gaps):
        yield Clock(nearest, on_the_wall, cycles)


def _commonest(ticks: Ticks) -> int:
    values, counts = np.unique(ticks, return_counts=True)
    return int(values[counts.argmax()])


def _opening_times(stamps: Ticks, on_the_wall: Callable[[Ticks], pd.Index]) -> Clock | None:
    """A clock that runs only at certain times of the week: trading days, or a shop's hours.

    A rare time outside them, such as one Saturday, shares the tick before it.
    """
    weeks, moments = np.divmod(stamps + 3 * DAY, WEEK)  # 1 January 1970 was a Thursday
    distinct = moments[np.r_[True, np.diff(stamps) != 0]]
    slots, counts = np.unique(distinct, return_counts=True)
    span = np.ptp(stamps) / WEEK
    if counts.min() > 1 or (span >= 2 and np.median(counts) > 1):
        slots = slots[4 * counts > counts.max()]
    else:  # too short to show its week: the same hours every day, or from Monday to Friday
        hours, seen = np.unique(distinct % DAY, return_counts=True)
        days = 5 if weeks[-1] > weeks[0] and slots[-1] < 5 * DAY and len(slots) > 2 else 7
        slots = np.add.outer(DAY * np.arange(days, dtype=np.int64), hours[seen > 1]).ravel()
    per_week, per_day, strays = len(slots), len(set(slots % DAY)), ~np.isin(moments, slots)
    ticks = weeks * per_week + np.searchsorted(slots, moments, "right") - 1
    if per_week < 2 or strays.mean() > 0.1 or 1 not in np.diff(ticks):
        return None
    # Values that are lost at random can leave a slot empty too, but they leave more holes besides.
    closed = (WEEK / np.diff(slots).min() - per_week) * span
    holes = np.ptp(ticks) - np.count_nonzero(np.diff(ticks))
    if closed <= 0 or (holes > closed and (counts.max() < 8 or strays.any())):
        return None
    has_day = 1 < per_day < per_week == per_day * len(set(slots // DAY))
    return Clock(
        ticks,
        lambda t: on_the_wall(t // per_week * WEEK + slots[t % per_week] - 3 * DAY),
        (*[per_day] * has_day, per_week, per_week * YEAR / WEEK),
        holidays=np.diff(stamps).max() <= LONGEST_HOLIDAY,
        pace=min(np.diff(slots).min(), DAY),
    )
