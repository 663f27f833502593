"""Peaks and dips that recur on the calendar, such as a pay day. No period fits them.

Mark the days that stand out from those around them. A rule of the calendar holds if most of its
days are marked, and chance would hardly have marked so many.
"""

from collections.abc import Callable
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import gammaln

from tsedu._support.dates import index_of
from tsedu._support.inputs import Array, as_count, as_vector
from tsedu._support.places import places_of
from tsedu._support.timeline import as_times
from tsedu.automatic.screening import Scale

STANDS_OUT = 3.5  # times the distance that three days in four stay within: 4 standard deviations
MOST = 0.7  # the share of a rule's days that must stand out
CHANCE = 0.002  # of finding a day that obeys one row of the table, where there is none


class Rule(NamedTuple):
    """Days with the same `key` belong together, and `words` names them. NaN is no key."""

    words: str
    key: Callable[[Any], Any]
    cycle: int  # the most days from one to the next
    moved: str = ""  # from a weekend, to the working day "before" or "after"

    def name(self, key: int, d: pd.Timestamp) -> str:
        nth = ["first", "second", "third", "fourth", "fifth"][(d.day - 1) // 7]
        parts = {"day": d.day, "weekday": d.day_name(), "month": d.month_name()}
        moved = f" (or the working day {self.moved})" * bool(self.moved)
        return self.words.format(key=key, nth=nth, **parts) + moved


def _left(d: Any) -> Any:
    return d.days_in_month - d.day


def _number(d: Any) -> Any:
    return d.to_numpy().astype("M8[D]").astype(int)


def _working_day(d: Any) -> Any:
    """Its number in the month, and NaN at weekends."""
    days = d.to_numpy().astype("M8[D]")
    return np.where(np.is_busday(days), np.busday_count(days.astype("M8[M]"), days + 1), np.nan)


def _from_easter(d: Any) -> Any:
    years, which = np.unique(d.year, return_inverse=True)
    easters = pd.DatetimeIndex([pd.Timestamp(year, 1, 1) + pd.offsets.Easter() for year in years])
    return _number(d) - _number(easters)[which]


def _nth(d: Any) -> Any:
    return (d.day - 1) // 7 * 7 + d.day_of_week


def _last(d: Any, days: int) -> Any:
    """0 in the last `days` of a month, and NaN before."""
    return np.where(_left(d) < days, 0, np.nan)


BY_DATE = [
    Rule("day {day} of each month", lambda d: d.day, 31),
    Rule("the last day of each month", lambda d: _last(d, 1), 31),
    Rule("day {key} from the end of each month", lambda d: _left(d) + 1, 31),
    Rule("day {day} of every third month", lambda d: 3 * d.day + d.month % 3, 92),
    Rule("the last day of every third month", lambda d: _last(d, 1) + d.month % 3, 92),
    Rule("{day} {month} of each year", lambda d: 12 * d.day + d.month, 366),
]
# Of two rules that fit equally well, the earlier is taken.
RULES = [
    *BY_DATE,
    *(rule._replace(moved=side) for rule, side in product(BY_DATE, ["before", "after"])),
    Rule("working day {key} of each month", _working_day, 35),
    Rule("the {nth} {weekday} of each month", _nth, 35),
    Rule("the last {weekday} of each month", lambda d: _last(d, 7) + d.day_of_week, 35),
    Rule("the {nth} {weekday} of each {month}", lambda d: 12 * _nth(d) + d.month, 371),
    Rule(
        "the last {weekday} of {month}", lambda d: _last(d, 7) + 12 * d.day_of_week + d.month, 371
    ),
    Rule("every second {weekday}", lambda d: _number(d) % 14, 14),
    Rule("every fourth {weekday}", lambda d: _number(d) % 28, 28),
    Rule("day {key} from Easter of each year", _from_easter, 385),
]


class Peak(NamedTuple):
    """The days of one `key` of a rule. `shape` is by time of day, and 1 where it is largest."""

    name: str
    rule: Rule
    key: int
    shape: pd.Series
    by_factor: bool  # whether its height follows the level of the series

    def at(self, index: Any) -> Array:
        """Its regressor, on these dates."""
        days, hours = _days_and_hours(index)
        calendar = _calendar(days)
        on = _falls_on(self.rule, calendar)[np.asarray(self.rule.key(calendar)) == self.key]
        return np.isin(_number(days), on) * self.shape.reindex(hours, fill_value=0.0).to_numpy()


def peaks(x: Any, horizon: int | None = None) -> pd.DataFrame:
    """A regressor for each peak or dip that recurs in x: on its dates, or on the `horizon` next.

    >>> days = pd.date_range("2023-01-01", "2023-05-23")
    >>> peaks(pd.Series(np.where(days.day == 25, 90, 10), days), horizon=3)
                day 25 of each month
    2023-05-24                   0.0
    2023-05-25                   1.0
    2023-05-26                   0.0
    """
    if not (found := find_peaks(x)):
        raise ValueError("nothing in x is seen to recur on the calendar; leave the regressors out")
    index = index_of(x)
    if horizon is not None:
        index = places_of(x).ahead(as_count(horizon, "horizon")).index
    return pd.DataFrame({peak.name: peak.at(index) for peak in found}, index)


def find_peaks(x: Any) -> list[Peak]:
    """The best rule, then the best for the days that it leaves unexplained, and so on."""
    if (table := _by_day(x)) is None:
        return []
    scores = _scores(Scale.of(table.to_numpy()).applied(table))
    extreme = scores.max(axis=1).where(scores.max(axis=1) > -scores.min(axis=1), scores.min(axis=1))
    marks = np.array(np.sign(extreme) * (extreme.abs() > STANDS_OUT))
    calendar, found = table.index, []
    while best := _best_rule(marks, calendar):
        rule, key, d, rows = best
        marks[rows] = np.nan
        typical = scores.iloc[rows].median().abs()
        clear = typical > max(STANDS_OUT / 2, typical.max() / 8)
        amounts = _excess(table).iloc[rows]
        shape = amounts.median().where(clear, 0.0)
        if shape.any():  # else they stand out at different hours
            top = shape.abs().idxmax()
            by_factor = _spread(scores[top].iloc[rows]) < _spread(amounts[top]) / 2
            found.append(Peak(rule.name(key, d), rule, key, shape / shape[top], by_factor))
    return found


def _best_rule(marks: Array, calendar: Any) -> tuple[Rule, int, pd.Timestamp, Any] | None:
    """The rule and key that chance explains least, one of its days, and the rows of them all."""
    best, least, days = None, 0.0, np.sum(~np.isnan(marks))
    signs = [sign for sign in (1, -1) if np.sum(marks == sign) > 1]
    for rule in RULES if signs else ():
        rows = np.clip(_falls_on(rule, calendar) - _number(calendar[0]), 0, len(marks) - 1)
        keys = np.asarray(rule.key(calendar), float)
        counts = np.flatnonzero(~np.isnan(keys + marks[rows]))
        _, first, group, size = np.unique(keys[counts], True, True, True)
        for sign in signs if len(counts) else ():
            hits = np.bincount(group, marks[rows[counts]] == sign)
            # The chance that so many of these days are marked is at most C(size, hits) times
            # the chance that a given set of them is.
            marked = max(np.sum(marks == sign), hits.max())
            log_p = _log_choose(size, hits) + _log_choose(marked, hits) - _log_choose(days, hits)
            log_p[(hits < 2) | (hits < MOST * size)] = 0
            if log_p[k := log_p.argmin()] < min(least - 1e-9, np.log(CHANCE / len(size))):
                at, least = counts[first[k]], log_p[k]
                best = rule, int(keys[at]), calendar[at], rows[counts[group == k]]
    return best


def _spread(heights: pd.Series) -> float:
    return float(heights.std() / heights.abs().mean())


def _log_choose(n: Any, k: Any) -> Array:
    return gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1)


def _falls_on(rule: Rule, calendar: Any) -> Any:
    """The number of the day to which the rule moves each day."""
    if not rule.moved:
        return _number(calendar)
    roll: Any = {"before": "backward", "after": "forward"}[rule.moved]
    return np.busday_offset(_number(calendar).astype("M8[D]"), 0, roll).astype(int)


def _days_and_hours(index: Any) -> tuple[Any, Any]:
    times: Any = as_times(index)
    times = times.to_timestamp() if isinstance(times, pd.PeriodIndex) else times.tz_localize(None)
    return times.normalize(), times - times.normalize()


def _calendar(days: Any) -> pd.DatetimeIndex:
    """Every day, with a margin for those that a weekend moves."""
    return pd.date_range(days.min() - pd.Timedelta(days=3), days.max() + pd.Timedelta(days=3))


def _by_day(x: Any) -> pd.DataFrame | None:
    """A row for each day and a column for each time of day, if x has eight weeks of most days."""
    if not isinstance(as_times(index := index_of(x)), pd.DatetimeIndex | pd.PeriodIndex):
        return None
    values, (days, hours) = as_vector(x, "x", gaps=True), _days_and_hours(index)
    span, seen = np.ptp(_number(days)) + 1, np.sum(~np.isnan(values))
    if span < 56 or span * hours.nunique() > 3 * seen:
        return None
    return pd.Series(values).groupby([days, hours]).mean().unstack().reindex(_calendar(days))


def _excess(table: pd.DataFrame) -> pd.DataFrame:
    """What is left without the effect of the weekday and the median of the fortnight around."""
    week, day = 0 * table, np.arange(len(table))
    for _ in range(2):
        left = table - (table - week).rolling(15, center=True, min_periods=1).median()
        # The smaller effect of odd and even weeks, so that a peak in every second one is left.
        effects = left.groupby(day % 14).median().to_numpy()
        odd, even = effects[:7], effects[7:]
        week = np.where(np.isnan(odd) | (np.abs(even) < np.abs(odd)), even, odd)[day % 7]
    return left - week


def _scores(table: pd.DataFrame) -> pd.DataFrame:
    """The excess, in usual distances. A smooth curve has next to none, so its steps count too."""
    excess = _excess(table)
    steps = table.diff(7).abs().quantile(0.75) / 7
    usual = np.fmax(excess.abs().quantile(0.75), steps) + 1e-9 * table.abs().max(axis=None)
    return excess / usual
