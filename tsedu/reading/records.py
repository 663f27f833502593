"""From a table to one value and one time label per observation."""

import re
from collections.abc import Sequence
from itertools import pairwise
from statistics import multimode
from typing import NamedTuple

import numpy as np
import pandas as pd

from tsedu._support.timeline import as_times, timeline
from tsedu.reading.cells import Kind, has_number, kind_of, role_of
from tsedu.reading.grid import Doubt, Job, Row, Use, brief, column_name
from tsedu.reading.labels import check_own_dates, labels_across, only_labels_rows, row_labels
from tsedu.reading.layout import Table, is_timed, is_total
from tsedu.reading.spellings import ROMAN, is_a_period, year_of
from tsedu.reading.times import not_a_date

STANDARD_HEADING = "OBS_VALUE"  # of the values, at statistical offices


class Records(NamedTuple):
    table: Table
    rows: list[Row]
    cells: list[str]
    labels: list[str] | None
    name: str | None
    padded: bool = False  # empty cells at either end only fill out a rectangle
    columns: Sequence[int] = ()  # of each cell

    def place(self, i: int) -> str:
        return self.table.grid.place(self.rows[i])


def records_of(table: Table, job: Job) -> Records:
    grid, column, turned = table.grid, job.given["column"], bool(table.grid.turned_from)
    where = {} if turned else job.given["where"]  # it chose among the rows before they were turned
    table = _data_rows(table, job)
    if grid.separator is not None and not turned:
        _check_widths(table)
    keys = {table.find(str(name), "where") for name in where}
    labels, used = row_labels(table, keys, job) if table.time is not None else (None, set())
    used |= keys
    job.claim(Use.LABEL, grid, filter(None, [table.header]), *range(table.width))
    job.claim(Use.LABEL, grid, table.body, *used)
    if job.given["where"] and job.grid:
        kept = table.matching(where)
        table = table._replace(body=[table.body[i] for i in kept])
        labels = labels and [labels[i] for i in kept]
        lines = {*grid.turned_from} or {row.number for row in table.body}
        others = (row for row in job.grid.rows if row.number not in lines)
        job.claim(Use.UNWANTED, job.grid, others, *range(job.grid.width))

    if column is None and labels and year_of(labels[0]):
        table = _with_quarters(table, job)
    if column is None and labels and (across := labels_across(table, used, labels, job)):
        rows, columns, labels = map(list, zip(*across, strict=True))
        _check_neighbours(table, set(columns))
        return Records(table, rows, [*map(Row.at, rows, columns)], labels, None, True, columns)

    k = _value_column(table, used, job) if column is None else table.find(column, "column")
    if k in used:
        choices = table.choices([j for j in table.numeric if j not in used])
        raise Doubt(f"column = {column!r} holds times or keys; choose among {choices}")
    if column is not None or table.name(k) == STANDARD_HEADING:
        job.claim(Use.UNWANTED, grid, grid.rows, *set(range(table.width)) - {k})
    if table.time is not None and job.given["time"] is None:
        check_own_dates(table, k, table.time)
    _check_neighbours(table, {k})
    if labels is None:
        table = with_blank_lines(table, job)
        if table.header and re.search(r"\d[.,]\d", table.name(k)):
            job.warn(f"Taken as a heading, not as a value: {grid.quote([table.header])}.")
        cells = enumerate(table.body[0].cells)
        words = [c for j, c in cells if not has_number([c]) or role_of(table.name(j)) == "year"]
        if unread := [word for word in words if re.search(r"\d", word)]:
            job.warn(
                f"No dates were recognised ({brief(unread[0])} is not one); see start and step."
            )
    name = None if table.heading(k) in ("", "0") else table.heading(k)  # "0" is pandas's default
    return Records(table, table.body, table.cells(k), labels, name, turned, [k] * len(table.body))


def _data_rows(table: Table, job: Job) -> Table:
    """Leave out comments, totals and repeated headings among the data; refuse any other stray."""
    grid, second, kept, left = table.grid, table.body[0].at(1), [], []
    for row in table.body:
        if len(row.cells) < table.width and kind_of(row.at(0)) is kind_of(second) is Kind.PART:
            row.cells.insert(0, "")  # no cell stands for the year, which is written once
        plain = table.time is None and row.at(0).replace(".", "").isdecimal()  # the usual, quickly
        if plain or (table.time is not None and is_timed(row, table.time)):
            kept.append(row)
            continue
        label = row.at(table.time or 0)
        heading = table.header is not None and row.text == table.header.text
        subtitle = row.text == label and not label[:1].isdecimal() and kind_of(label) is Kind.TEXT
        comment = re.match("#(?![A-Z])", row.at(0))
        remark = table.time is not None and not (label or has_number(row.cells))
        if heading or (subtitle and table.width > 1) or comment or remark or is_total(row):
            left.append(row)
        elif table.time is None:
            kept.append(row)
        else:
            raise not_a_date(label, grid.place(row))
    if not kept:
        raise Doubt(f"only a total was found, at {grid.quote(left)}; add the observations")
    if headings := [row for row in left if not has_number(row.cells)]:
        job.warn(f"The values run on past {grid.quote(headings)}; check that they are one series.")
    return table._replace(body=kept)


def _with_quarters(table: Table, job: Job) -> Table:
    """Beside years, four columns headed 1 to 4, or I to IV, are the quarters."""
    names = [ROMAN.get(table.heading(k), table.heading(k)) for k in range(table.width)]
    if [name for name in names if name.isdecimal()] != ["1", "2", "3", "4"]:
        return table
    job.warn("The four numbered columns were read as quarters; for one of them, give column.")
    header = Row(0, [f"Q{name}" if name.isdecimal() else "" for name in names])
    return table._replace(above=[*table.above, header])


def _check_widths(table: Table) -> None:
    """A cell too many or too few would put another column's number in the value's place."""
    grid, expected = table.grid, max(multimode(len(row.cells) for row in table.body))
    if table.header and len(table.header.cells) > 1:
        expected = len(table.header.cells)
    for row in (row for row in table.body if len(row.cells) != expected):
        short = grid.separator == " " and 1 < len(row.cells) < expected - (
            table.time == expected - 1
        )
        if (short and row is not table.body[-1]) or has_number(row.cells[expected:]):
            fault = f"{grid.quote([row])} has {len(row.cells)} cells where {expected} are expected"
            raise Doubt(f"{fault}; quote a value that holds a separator, and write NA in a gap")


def _value_column(table: Table, used: set[int], job: Job) -> int:
    free = [k for k in table.numeric if k not in used]
    columns = (
        [k for k in free if table.name(k) == STANDARD_HEADING]
        or [k for k in free if not only_labels_rows(table, k)]
        or [k for k in free if not role_of(table.name(k))]
    )
    if not columns:
        raise Doubt("the file holds times but no column of values")
    varying = [k for k in columns if columns[1:] and len(set(table.cells(k))) > 1] or columns
    if len(varying) > 1 or (len(columns) > 1 and len(table.body) < 3):
        names = table.choices(columns)
        if not (periods := _periods(table, columns)):
            raise Doubt(f"there are several series: {names}", *_ways(table, varying))
        text = f"the columns {names} look like the periods of one series"
        raise Doubt(f"{text}; for one of them alone give column", *_as_block(table, periods))
    job.claim(Use.UNWANTED, table.grid, table.body, *set(free) - set(columns))
    return varying[0]


def _ways(table: Table, columns: list[int]) -> list[dict]:
    """Ways to choose a series. A day is not one. Trying each takes a reading."""
    days = sum(bool(re.fullmatch(r"\D*\d\d?", table.name(k))) for k in columns) > 12
    if table.grid.turned_from and table.choice(columns[0]) != table.heading(columns[0]):
        keys = {row.at(0): [row.at(k) for k in columns] for row in table.above if row.at(0)}
        if where := _singling_out(keys):
            return [{"where": where}]
    few = 0 if days else 4 if len(table.body) < 10_000 else 1
    return [{"column": table.choice(k)} for k in columns[:few]]


def _periods(table: Table, columns: list[int]) -> list[int]:
    """The columns that cut up each row's time. M1, M2, M3 beside months do not, nor 1, 2, 5, 10."""
    periods = [k for k in columns if is_a_period(table.name(k))]
    numbers = [int(n) for k in periods for n in re.findall(r"\d+", table.name(k))]
    least = max(len(columns) / 2, 1 if year_of(table.body[0].at(table.time or 0)) else 3)
    return periods if len(periods) > least and (np.diff(numbers) == 1).all() else []


def _as_block(table: Table, columns: list[int]) -> list[dict]:
    """These columns as a block, oldest row first; none if a time is skipped or a total intrudes."""
    times, (left, *_, right) = as_times(pd.Index(table.cells(table.time or 0))), columns
    if times is None or right - left >= len(columns):  # numbered rows may be the days of a month
        return []
    for way in (1, -1):
        line, rows = timeline(times[::way], least_filled=1), table.body[::way]
        if line and np.ptp([row.number for row in rows]) + 1 == times.nunique():
            corners = (rows[0].number, left), (rows[-1].number, right)
            if lines := table.grid.turned_from:
                cells = [f"{column_name(k - 1)}{lines[i]}" for k, i in corners]
                return [{"block": ":".join(cells), "direction": "down"}]
            return [{"block": ":".join(f"{column_name(k)}{i}" for i, k in corners)}]
    return []


def repeated_time(records: Records, clash: list[int], times: pd.Index, job: Job) -> Doubt:
    table, rows, (i, j) = records.table, [records.rows[i] for i in clash], clash[:2]
    label = brief((records.labels or [])[i])
    text = f"the time {label} comes more than once ({records.place(i)} and {records.place(j)})"
    # A key stays the same over most of the times.
    free = (k for k in range(table.width) if not role_of(table.name(k)))
    keys = [k for k in free if 2 * table.cells(k).count(rows[0].at(k)) > max(2, times.nunique())]
    cells = {table.choice(k): [row.at(k) for row in rows] for k in keys}
    value = records.cells[i]
    if where := _singling_out({name: c for name, c in cells.items() if c[0] != value}):
        return Doubt(f"{text}, as in stacked series", {"where": job.given["where"] | where})
    # Many values in one year or month rather have finer times, which were not understood.
    if times.duplicated().mean() > 0.25 and np.all(getattr(times, "day", 1) == 1):
        return Doubt(text)
    return Doubt(f"{text}; correct the date", {"repeated": "mean"}, {"repeated": "sum"})


def _singling_out(keys: dict[str, list[str]]) -> dict[str, str]:
    """The keys that tell the first of several rows from all the others; none if they cannot."""
    where, alike = {}, set(range(1, max(map(len, keys.values()), default=0)))
    for name, cells in keys.items():
        if cells[0] and (others := {i for i in alike if cells[i] != cells[0]}):
            where[name], alike = str(cells[0]), alike - others
    return {} if alike else where


def _check_neighbours(table: Table, columns: set[int]) -> None:
    """A mistyped date must not make the first observation a title, or the last a footer."""
    grid = table.grid
    for row in (*table.above[-1:], *table.below[:1]) * (grid.separator != " " and table.width > 1):
        label, valued = row.at(table.time or 0), has_number([row.at(k) for k in columns])
        slip = re.search(r"\d\d", label) and len(label) < 20 and not is_total(row)
        if slip and valued and row is not table.header:
            raise not_a_date(label, grid.place(row))


def with_blank_lines(table: Table, job: Job) -> Table:
    """With no dates to go by, an empty line is a missing value, unless all are double-spaced."""
    present = {row.number: row for row in table.body}
    if len(present) < len(table.body) or len({b - a > 1 for a, b in pairwise(present)}) < 2:
        return table
    taken = {row.number for row in table.grid.rows} - set(present)
    numbers = [n for n in range(min(present), max(present) + 1) if n not in taken]
    if empty := [n for n in numbers if n not in present]:
        job.warn(f"{table.grid.row_word.title()} {empty[0]} is empty: taken as a missing value.")
    return table._replace(body=[present.get(n) or Row(n, []) for n in numbers])
