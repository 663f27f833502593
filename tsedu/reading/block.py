"""The way out, where nothing is guessed: the user names the cells, the first date and the step."""

import re

import numpy as np
import pandas as pd

from tsedu._support.dates import date_labels
from tsedu._support.timeline import timeline
from tsedu.reading.grid import Doubt, Grid, Job, Use, column_name
from tsedu.reading.layout import Table
from tsedu.reading.records import Records, with_blank_lines

_RANGE = re.compile(r"([A-Z]+)(\d+)(?::([A-Z]+)(\d*))?")
_STEPS = {
    name: pd.DateOffset(**{f"{name}s": 1})
    for name in ("year", "month", "week", "day", "hour", "minute", "second")
} | {"quarter": pd.DateOffset(months=3), "working day": pd.offsets.BusinessDay()}


def named_records(grid: Grid, job: Job) -> Records:
    """The cells of `block`, one range after another, without the empty ones at the two ends."""
    if others := [name for name in ("column", "time", "where", "wrapped") if job.given[name]]:
        raise Doubt(f"block replaces {' and '.join(others)}", dict.fromkeys(others))
    tables = [_range(text, grid, job) for text in re.split("[,;]", str(job.given["block"]))]
    if job.given["direction"] == "down":
        places = [(row, k) for t in tables for k in t.numeric for row in t.body]
    else:
        places = [(row, k) for t in tables for row in t.body for k in t.numeric]
    filled = [i for i, (row, k) in enumerate(places) if row.at(k)]
    places = places[filled[0] : filled[-1] + 1]
    rows, columns = map(list, zip(*places, strict=True))
    if filled[0]:
        first = f"{column_name(columns[0])}{rows[0].number}"
        job.warn(f"The block opens with empty cells: the series, and its dates, start at {first}.")
    job.claim(Use.UNWANTED, grid, grid.rows, *range(grid.width))
    return Records(tables[0], rows, [row.at(k) for row, k in places], None, None, columns=columns)


def _range(text: str, grid: Grid, job: Job) -> Table:
    """From the first corner to the second, be it upwards. "B2:B" runs to the last row."""
    names = [column_name(k) for k in range(grid.width)]
    match = _RANGE.fullmatch(text := text.replace(" ", "").upper())
    if not match or {match[1], match[3] or match[1]} - set(names):
        raise Doubt(f"the grid has no block {text!r}; name one as below", {"separator": " "})
    left, right = names.index(match[1]), names.index(match[3] or match[1])
    top, bottom = float(match[2]), float(match[4] or "inf" if match[3] else match[2])
    columns = sorted(range(min(left, right), max(left, right) + 1), reverse=left > right)
    rows = [row for row in grid.rows if min(top, bottom) <= row.number <= max(top, bottom)]
    if not any(row.at(k) for row in rows for k in columns):
        raise Doubt(f"the block {text!r} is empty; name another as below")
    above = grid.rows[: grid.rows.index(rows[0])]
    table = Table(grid, above, rows, [], None, columns, None, grid.width)
    table = with_blank_lines(table, job) if grid.width == 1 else table
    return table._replace(body=table.body[:: -1 if top > bottom else 1])


def named_dates(length: int, job: Job) -> pd.Index:
    """`length` dates, from `start` and `step`."""
    start, step = job.given["start"], job.given["step"]
    match = re.fullmatch(rf" *([1-9]\d?\d?)? *({'|'.join(_STEPS)})s? *", str(step).lower())
    if not match:
        raise Doubt(f"step is {step!r}; give {', '.join(_STEPS)}, or several, as in '4 weeks'")
    first = pd.to_datetime(str(start), format="ISO8601", errors="coerce")
    if pd.isna(first) or first + 0 * _STEPS[match[2]] != first:
        raise Doubt(f"start is {start!r}; give the first {match[2]} in the form 2020-01-31")
    # The calendar goes on from a few dates, and knows what follows the 31st of a month.
    sample = pd.Index([first + k * int(match[1] or 1) * _STEPS[match[2]] for k in range(20)])
    if first.is_month_end and match[2] in ("month", "quarter", "year"):
        sample += pd.offsets.MonthEnd(0)  # 30 June is followed by 31 December
    if (line := timeline(sample, least_filled=1)) is None:
        raise Doubt(f"dates {step} apart are not evenly spaced; give another step")
    dates = line.at(np.arange(length))
    job.notes.append(f"From start and step, the last date is {date_labels(dates)[-1]}; check it.")
    return dates
