"""From a column of labels to times, and from times to a series on its calendar."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import pairwise

import numpy as np
import pandas as pd

from tsedu._support.dates import date_labels, step_of
from tsedu._support.inputs import counted
from tsedu._support.spellings import iso_weeks, readings, spell_out
from tsedu._support.timeline import evenness as evenness
from tsedu._support.timeline import timeline
from tsedu.reading.grid import Doubt, Job, brief
from tsedu.reading.spellings import numbered_periods, season_start, year_of

DATE_ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_HAS_A_DAY = re.compile(r":|\d[-/.]\d\d?[-/.]\d")  # spares most labels a second reading


def parse_times(labels: Sequence[str], place: Callable[[int], str], job: Job) -> pd.Index:
    """Dates; or whole numbers, if the labels only count the steps."""
    if periods := numbered_periods(labels):
        job.warn(f"Times like {labels[0]!r} were read as {periods[0]!r}, to judge by the others.")
        labels = periods
    labels = as_weeks(labels, job)
    if _all_numbers(labels) and (times := _numbered(labels, job)) is not None:
        return times
    if len(set(labels)) > 1 and all(map(season_start, labels)):
        labels = [label[:4] for label in labels]
    spellings = []
    for i, label in enumerate(labels):
        if (spelling := spell_out(str(year_of(label) or label))) is None:
            raise not_a_date(label, place(i))
        spellings.append(spelling)
    brief_ones = [s.fields for s in spellings if s.short_year and set(s.fields) == {"y", "m"}]
    alike = sum(a["m"] == b["m"] and a["y"] != b["y"] for a, b in pairwise(brief_ones))
    if alike > len(brief_ones) / 2 and all(fields["y"] <= 31 for fields in brief_ones):
        raise Doubt(f"{brief(labels[0])} may hold a day or a year; write the years in full")

    short = all(re.match(r"\d\d-\d\d-\d\d\b", label) for label in labels)
    given = job.given["date_order"]
    dates = readings(spellings, [given] if given else ["dmy", "mdy", *["ymd"] * short])
    valid = {o: pd.DatetimeIndex(d) for o, d in dates.items() if not np.isnat(d).any()}
    if not valid:
        first = int(min(map(np.isnat, dates.values()), key=np.sum).argmax())
        raise not_a_date(labels[first], place(first))
    times = _likeliest(valid, labels, job)
    if any(spelling.short_year for spelling in spellings):
        job.warn(f"Years have two digits, and were read as {times.min():%Y} to {times.max():%Y}.")
    zones = [spelling.zone for spelling in spellings]
    if len(set(zones)) == 1 or len({spelling.seconds for spelling in spellings}) == 1:
        return times
    job.warn(
        "The offset from UTC changes within the file, so times were converted to UTC. For a season "
        "that follows the local clock, name your zone: x.tz_localize('UTC').tz_convert('CET')."
    )
    return times - np.array(zones, "timedelta64[s]")


def as_weeks(labels: Sequence[str], job: Job, *, named: bool = False) -> list[str]:
    """The labels as ISO weeks if they number weeks, and otherwise as they are."""
    if weeks := iso_weeks(labels, named=named):
        for label, week in zip(labels, weeks, strict=True):
            if int(re.sub(r"\D", "", label[4:])) != int(week[6:]):
                job.warn(f"The weeks were counted on from the first, so {label!r} is ISO {week}.")
                break
        if not (named or "w" in labels[0].lower()):
            job.notes.append(f"Times like {labels[0]!r} were read as weeks.")
    return weeks or list(labels)


def on_its_grid(series: pd.Series, job: Job) -> pd.Series:
    """The sorted series with a row for every step but holidays, NaN where the file has none."""
    if len(times := series.index) < 2:
        return series
    is_coarse = times.dtype.kind == "M" and np.diff(times).min() >= pd.Timedelta(days=21)
    if (line := timeline(times, least_filled=0.25 if is_coarse else 0.5)) is None:
        job.warn("The dates are not evenly spaced; tsedu.regular(x, 'usual') makes them so.")
        return series
    if times.dtype.kind != "M":
        return series.reindex(pd.RangeIndex(times[0], times[-1] + 1, line.step))
    moved, holes = times[line.at(line.positions) != times], line.holes
    if len(moved) and line.clock.cycles == (12,):
        job.warn("The day of the month varies, so each value was dated by its month.")
        return on_its_grid(series.set_axis(times.to_numpy("M8[M]").astype("M8[us]")), job)
    if len(moved) and line.clock.holidays:
        remedy = f"x.drop({date_labels(moved)})"
        job.warn(f"The dates were kept as they are, with unusual ones that {remedy} removes.")
        return series
    if line.clock.holidays and 0 < len(holes) <= 1 + (len(times) + len(holes)) / 12:
        absent = f"{counted(len(holes), 'date')}, the first {date_labels(holes)[0]}"
        job.warn(f"No row for {absent}: taken as holidays. tsedu.regular(x) makes them NaN.")
    elif len(holes):
        series, holes = series.reindex(times.union(holes)), holes[:0]
    steps = [step_of(line.at(np.arange(30)))]
    if line.clock.cycles == (12,):
        steps.append(pd.DateOffset(months=line.step))
    elif line.clock.cycles[0] < 7:
        days = " ".join(line.at(np.arange(7)).day_name().str[:3].unique())
        steps.append(pd.offsets.CustomBusinessDay(weekmask=days, holidays=list(holes.date)))
    for step in filter(None, steps):
        with suppress(ValueError):  # pandas has no name for some calendars
            return series.set_axis(pd.DatetimeIndex(series.index, freq=step))
    return series


def months_spanned(labels: Sequence[str]) -> list[int]:
    """For each label, 12 for a year, 6 for a half-year, 3 for a quarter, else 1."""

    def span(label: str) -> int:
        spelling = spell_out(str(year_of(label) or label)) if not _HAS_A_DAY.search(label) else None
        fields = "".join(sorted(spelling.fields)) if spelling else ""
        # "M13" is how some offices label the annual average.
        return 12 if label.endswith(" M13") else {"y": 12, "sy": 6, "qy": 3}.get(fields, 1)

    return [1] * len(labels) if _all_numbers(labels) else list(map(span, labels))


def not_a_date(label: str, place: str) -> Doubt:
    fault = f": {brief(label)} is not a date like the rest" if label else " has a value but no date"
    return Doubt(f"{place}{fault}; correct it, or delete the row")


def _all_numbers(labels: Sequence[str]) -> bool:
    return all(re.fullmatch(r"\d+([.,]\d+)?", label) for label in labels)


def _numbered(labels: Sequence[str], job: Job) -> pd.Index | None:
    """Steps, spreadsheet days, Unix times or decimal years; None for 1959, 195901 or 19590131."""
    numbers = np.array([float(label.replace(",", ".")) for label in labels])
    low, high, whole = numbers.min(), numbers.max(), not (numbers % 1).any()
    if low >= 1000 and high < 2300 and not whole:
        hundredths = np.round(numbers % 1 * 100, 6)
        # 1871.01 to 1871.12 are months; otherwise the decimals are a fraction of the year.
        coded = np.isin(hundredths, range(1, 13)).all()
        months = numbers // 1 * 12 + (hundredths - 1 if coded else numbers % 1 * 12 + 0.1) // 1
        job.notes.append("The times are years with decimals, and were read as months.")
        return pd.DatetimeIndex((months - 1970 * 12).astype(int).astype("M8[M]").astype("M8[us]"))
    if whole and (high < 1000 or (low <= 1 and np.median(numbers) < 1000 + len(numbers))):
        return pd.Index(numbers.astype("int64"))
    if low >= 10_000 and high < 80_000:
        seconds, how = (numbers - 25569) * 86400, "a spreadsheet's day numbers"
    elif low >= 1e8 and high < 1.9e9:
        seconds, how = numbers, "seconds since 1970, in UTC"
    elif low >= 3e11 and high < 1e13:
        seconds, how = numbers / 1000, "milliseconds since 1970, in UTC"
    else:
        return None
    times = pd.DatetimeIndex(seconds.round().astype("int64").astype("datetime64[s]")).as_unit("us")
    job.warn(f"The times were read as {how}: {labels[0]} is {times[0]}.")
    return times


def _likeliest(readings: dict[str, pd.Index], labels: Sequence[str], job: Job) -> pd.Index:
    """The only possible reading, or the only evenly spaced one."""
    best, *others = readings
    if all(readings[best].equals(readings[other]) for other in others):
        return readings[best]
    scores = {order: evenness(times) for order, times in readings.items()}
    best, second = sorted(scores, key=lambda order: -scores[order])[:2]
    if scores[best] >= 0.8 and scores[second] < 0.5 and readings[best].nunique() > 3:
        job.notes.append(f"Dates were read {DATE_ORDERS[best]}: only then are they evenly spaced.")
        return readings[best]
    i = int(np.argmax(readings[best] != readings[second]))
    ways = " or ".join(f"{times[i].date()} ({DATE_ORDERS[o]})" for o, times in readings.items())
    raise Doubt(f"{brief(labels[i])} may be {ways}", *({"date_order": o} for o in readings))
