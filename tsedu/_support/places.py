"""The place in time of each value. Every function that counts steps or seasons counts these.

A method works on one value for each place: `spread` takes the rows of a series to their places,
and `dated` takes results back to the rows.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from tsedu._support.dates import date_labels, dated, future_index, index_of, position_of, warn
from tsedu._support.timeline import (
    DAY,
    HOUR,
    WEEK,
    YEAR,
    Ticks,
    Timeline,
    as_times,
    known_holidays,
    timeline,
)


@dataclass(frozen=True, eq=False)
class Places:
    """`length` places, and that of each date of `index`; `rows` is None if the two are alike."""

    length: int
    index: pd.Index | None = None
    rows: Ticks | None = None
    timed: bool = False  # False where rows are all that can be counted
    local: bool = False  # whether the places move when the clocks change

    @cached_property
    def line(self) -> Timeline | None:
        return timeline(self.index) if self.timed else None

    def __getstate__(self) -> dict[str, Any]:
        """For pickle, which cannot store a clock's functions."""
        return {name: value for name, value in vars(self).items() if name != "line"}

    @property
    def first(self) -> int:
        """The number of the first place, which is the same in any stretch of the same dates."""
        if self.line is None:
            return 0
        ticks = self.line.clock.ticks + (_offsets(self.index) if self.local else 0)
        return int(ticks.min() // self.line.step)

    def spread(self, values: Any) -> np.ndarray:
        """The values of the last rows, by place: NaN where there is none, the mean of several."""
        if self.rows is None:
            return np.asarray(values)
        rows = self.rows[len(self.rows) - len(values) :]
        means = pd.DataFrame(np.asarray(values)).groupby(rows).mean()
        return np.array(means.reindex(range(rows.min(), self.length))).reshape(
            -1, *values.shape[1:]
        )

    def dated(self, values: np.ndarray, lost: int = 0) -> Any:
        """The values of the last places, but for the very last `lost`, on their dates."""
        if self.rows is None or self.index is None:
            return dated(values, None if self.index is None else self.index[: self.length - lost])
        at = self.rows - (self.length - lost - len(values))
        inside = (at >= 0) & (at < len(values))
        return pd.Series(values[at[inside]], self.index[inside])

    def label(self, place: int) -> str:
        """The date of a place, in the words of a message."""
        if self.rows is None or self.line is None:
            return position_of(self.dated(np.empty(self.length)), place)
        return date_labels(self.line.at(np.r_[place, self.line.positions]))[0]

    def ahead(self, horizon: int) -> "Places":
        """The next dates. They skip a place at a holiday that the index's `freq` knows of, and
        skip or repeat one when the clocks change."""
        dates = future_index(self.index, horizon)
        if not (self.local or known_holidays(dates)) or self.line is None or self.index is None:
            return Places(horizon, dates)
        line = timeline(both := self.index.append(dates), least_filled=0) or self.line
        rows = _on_the_clock(line, both, self.local)[-horizon:] - self.length
        return Places(max(int(rows.max()), 0) + 1, dates, np.maximum(rows, 0))


def places_of(x: Any, *, seasonal: bool = True) -> Places:
    """Skipped dates have places. So do holidays, if x is `seasonal`; and its hours are then those
    of the local clock, unless its past shows a day that pays that clock no heed."""
    index, n = index_of(x), len(x)
    if has_freq(index) and not (getattr(index, "tz", None) or known_holidays(index)):
        return Places(n, index, timed=True)  # the usual case, which needs no clock yet
    line = None if as_times(index) is None else timeline(index)
    if line is None or np.sum(np.diff(line.positions) == 0) > n / 10:  # several series, perhaps
        return Places(n, index)
    if line.clock.holidays and not seasonal:
        return Places(n, index)
    rows, local = line.positions, False
    if (
        seasonal
        and getattr(index, "tz", None)
        and line.clock.cycles[0] == DAY
        and not HOUR % line.step
    ):
        on_the_wall = _on_the_clock(line, index, local=True)
        local = not _fits_better(rows, on_the_wall, np.ravel(x).astype(float), DAY // line.step)
        rows = on_the_wall if local else rows
    is_plain = np.array_equal(rows, np.arange(n))
    return Places(int(rows.max()) + 1, index, None if is_plain else rows, True, local)


def warn_of_faults(places: Places, name: str, period: float | None, skipped: str = "") -> None:
    """Name the dates that are given twice, those that are `skipped` and what becomes of them, and
    what would shift a season of that `period`."""
    warn_of_closed_times(places, name, period or 1)
    if has_freq(index := places.index):
        return
    line, regular = places.line, f"tsedu.regular({name})"
    times, shift = as_times(index), "its values count as consecutive, which shifts lags and seasons"
    if line and times is not None:
        if (shared := np.diff(line.positions, prepend=-1) == 0).any():
            twice, fate = some_dates(times[shared]), "they are averaged" if skipped else shift
            warn(f"{name} has more than one value for {twice}: {fate}; {regular} keeps their mean")
        months = len(set(line.clock.ticks % 12)) if line.clock.cycles == (12,) else 0
        if period == months and 1 < months < 12 // line.step:
            remedy = f"for a period of {period}, pass {name}.to_numpy()"
            warn(f"the months that {name} always skips count as steps; {remedy}")
        elif len(holes := line.holes) and not line.clock.holidays:
            warn(f"{name} skips {some_dates(holes)}: {skipped or shift}; {regular} shows the gaps")
        if period != 1 and _has_lost_its_zone(index, times):
            remedy = f"{name}.set_axis(pd.to_datetime({name}.index, utc=True).tz_convert('CET'))"
            warn(f"the times of {name} were taken in UTC; name their zone, as in {remedy}")
    elif times is not None and times.has_duplicates:
        twice = some_dates(times[times.duplicated()])
        warn(f"{name} has more than one value for {twice}, and {shift}; {regular} averages them")
    elif (period or 1) > 1:
        if (numbered := timeline(index)) and len(holes := numbered.holes):
            warn(f"{name} skips row {some_dates(holes)}, and {shift}; {regular} shows the gaps")
        elif times is not None:
            warn(f"{name} has uneven dates, and {shift}; use tsedu.regular({name}, 'usual')")


def warn_of_closed_times(places: Places, name: str, period: float) -> None:
    """Catch a period like 7, 24 or 365 that counts the days or hours at which x is closed."""
    freq = getattr(places.index, "freq", None)
    is_always_open = has_freq(places.index) and not hasattr(freq, "weekmask")
    if period < 7 or is_always_open or not (line := places.line) or period in line.periods:
        return
    spans = {"year": YEAR, "week": WEEK, "day": DAY}.items()
    for (word, span), ticks in zip(spans, line.clock.cycles[::-1], strict=False):
        if abs(period * line.clock.pace / span - 1) < 0.004:
            true = f"{round(ticks / line.step, 2):g}"
            warn(f"a {word} of {name} has {true} values, not {period:g}; pass period={true}")


def some_dates(times: pd.Index) -> str:
    return date_labels(times)[0] + f" and {len(times) - 1} more" * (len(times) > 1)


def has_freq(index: pd.Index | None) -> bool:
    """Whether pandas vouches that the dates follow one another, as forecasts will."""
    return isinstance(index, pd.DatetimeIndex) and index.freq is not None


def _has_lost_its_zone(labels: Any, times: Any) -> bool:
    """Labels with several offsets from UTC do not say when the clocks will change again."""
    is_converted = getattr(times, "tz", None) and times is not labels
    return bool(is_converted) and len({str(label)[-5:] for label in labels}) > 1


def _offsets(times: Any) -> Ticks:
    """How many microseconds the local clock is ahead of UTC."""
    return (times.tz_localize(None) - times.tz_convert(None)).as_unit("us").asi8


def _on_the_clock(line: Timeline, times: pd.Index | None, local: bool) -> Ticks:
    rows = line.positions + (_offsets(times) // line.step if local else 0)
    return rows - rows.min()


def _fits_better(rows: Ticks, others: Ticks, values: np.ndarray, day: int) -> bool:
    """Whether the daily shape is clearly sharper on `rows` than on the `others`."""
    if len(values) < 2 * day:  # no shape shows yet
        return False
    x = pd.Series(values)
    x -= x.rolling(day, center=True, min_periods=1).mean()
    left, other = ((x - x.groupby(r % day).transform("mean")).var() for r in (rows, others))
    # By chance, the sums of squares would differ by about 2√day variances at most.
    return bool(len(x) * (other - left) > 4 * day**0.5 * left)
