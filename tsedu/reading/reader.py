"""Reading one series from a file as people download or type it."""

import os
import warnings
from collections.abc import Iterable, Mapping
from functools import partial
from typing import IO, Any

import numpy as np
import pandas as pd

from tsedu._support.dates import date_labels
from tsedu._support.inputs import as_option, counted
from tsedu.reading.accounting import account_for
from tsedu.reading.advice import explained, picture
from tsedu.reading.block import named_dates, named_records
from tsedu.reading.files import content_of, open_grids
from tsedu.reading.grid import Doubt, Grid, Job, Use, check_size, listed
from tsedu.reading.layout import Table, find_table
from tsedu.reading.numbers import parse_numbers
from tsedu.reading.records import Records, records_of, repeated_time
from tsedu.reading.times import DATE_ORDERS, months_spanned, on_its_grid, parse_times
from tsedu.reading.wrapped import unwrapped

_OPTIONS = {
    "date_order": list(DATE_ORDERS),
    "decimal": [".", ","],
    "direction": ["across", "down"],
    "repeated": ["mean", "sum", "first", "last"],
    "separator": [",", ";", "\t", "|", " ", ""],
}


def read_series(
    path: str | os.PathLike[str] | IO[bytes] | bytes | memoryview | pd.DataFrame | pd.Series,
    column: str | None = None,
    *,
    time: str | None = None,
    where: Mapping[str, Any] | None = None,
    sheet: str | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    missing: Iterable[str | float] | str | float | None = None,
    repeated: str | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    wrapped: bool | None = None,
    block: str | None = None,
    direction: str | None = None,
    start: Any = None,
    step: str | None = None,
) -> pd.Series:
    """One series of floats, oldest first, from a text file, a workbook or a DataFrame.

    Missing values and skipped dates become NaN, with a warning. `.attrs["notes"]` says what was
    decided or left out. Where the file is ambiguous, the error names the argument that settles it:

    column, time: the headings of the values and of the dates.
    where: the rows of one series among several, e.g. {"country": "France"}.
    sheet: a sheet of a workbook, or a file of a zip.
    date_order: "dmy", "mdy" or "ymd", for dates like 01/02/03.
    decimal: "." or ",".
    missing: what else stands for a missing value, e.g. ["closed", -1].
    repeated: "mean", "sum", "first" or "last", for values that share a date.
    separator, encoding: those of a text file.
    wrapped: whether one series runs on from line to line, several values to a line.

    For any other layout, name the values yourself, on the grid that an error shows:

    block: their first and last cells, e.g. "B2:M9"; or "B2:B" to the end, or "B2:B9, D2:D9".
    direction: "across" (the default) reads row after row, and "down" column after column.
    start, step: the date of the first value, and e.g. "month", "working day" or "4 weeks".

    >>> read_series(b"1 5\\n2 6", block="A1:B2", direction="down", start=2020, step="year")["2022"]
    2022-01-01    5.0
    Freq: YS-JAN, dtype: float64
    >>> x = read_series("Mois;Ventes\\nfévr. 2024;1 310,5\\njanv. 2024;1 250".encode())
    >>> x.name, x.tolist(), str(x.index[0].date())
    ('Ventes', [1250.0, 1310.5], '2024-01-01')
    """
    job = Job(given := dict(locals()))
    for name, options in _OPTIONS.items():
        if given[name] is not None:
            as_option(given[name], name, options)
    if not isinstance(where, Mapping | None):
        raise TypeError(f"where = {where!r} is not a dict; pass e.g. {{'country': 'France'}}")
    codes = [missing] if isinstance(missing, str | int | float) else missing
    given["missing"] = None if codes is None else [str(code) for code in codes]
    given |= {"column": None if column is None else str(column), "where": dict(where or {})}
    read = partial(_read, content_of(path))
    try:
        series = read(job)
    except Doubt as doubt:  # its traceback holds all the rows
        raise ValueError(explained(doubt.with_traceback(None), read, job)) from None
    for text in job.warnings:
        warnings.warn(text, stacklevel=2)
    return series


def _read(data: bytes | pd.DataFrame, job: Job) -> pd.Series:
    grid = job.grid = _one_sheet(open_grids(data, job), job)
    job.shown = [picture(grid)]
    if job.given["block"] is not None:
        records = named_records(grid, job)
    elif job.given["direction"]:
        raise Doubt("direction is that of a block; give block too", {"direction": None})
    else:
        records = records_of(_one_table(grid, job), job)
    series = pd.Series(parse_numbers(records, job))
    if series.isna().all():
        raise Doubt(f"every value of {records.name or 'the series'} is missing")
    is_dated_by_user = job.given["start"] is not None or job.given["step"] is not None
    if records.labels is not None:
        if is_dated_by_user:
            raise Doubt(
                "the file has dates; to replace them give block too", {"start": None, "step": None}
            )
        series = on_its_grid(_dated(series, records, job), job)
    else:
        job.claim(Use.VALUE, records.table.grid, records.rows, records.columns)
        if is_dated_by_user:
            series = on_its_grid(series.set_axis(named_dates(len(series), job)), job)
        else:
            job.notes.append("No dates were read: the values are numbered from 1.")
            series.index = pd.RangeIndex(1, len(series) + 1)
    account_for(grid, job)
    if (gaps := series.isna()).any():
        many, first = counted(gaps.sum(), "missing value"), date_labels(series.index)[gaps.argmax()]
        remedy = "fit_auto and fit_arima take gaps, and x.dropna() removes those at the ends"
        job.warn(f"{many} kept as NaN, the first at {first}; {remedy}.")
    series.name, series.attrs = records.name, {"notes": tuple(job.notes)}
    return series


def _one_sheet(sheets: dict[str, Grid], job: Job) -> Grid:
    if (name := job.given["sheet"]) is not None and list(sheets) == [""]:
        raise Doubt("the file is plain text and has no sheets; leave out sheet")
    for sheet in sheets.values() if name is None else [sheets[as_option(name, "sheet", [*sheets])]]:
        check_size(cells=sheet.width * len(sheet.rows))
    if name is None and len(sheets) > 1:
        tables = {name: t for name, sheet in sheets.items() if (t := find_table(sheet, None, {}))}
        dated = [name for name, t in tables.items() if t.time is not None and len(t.body) > 1]
        name, *others = names = dated or list(tables) or list(sheets)[:1]
        if others:
            raise Doubt(f"data is in sheets {listed(names)}", *({"sheet": s} for s in names[:4]))
        job.notes.append(f"Of the sheets {listed(sheets)}, the series is in {name!r}.")
    grid = next(iter(sheets.values()), Grid([])) if name is None else sheets[name]
    if not grid.rows:
        raise Doubt("the file is empty; check it")
    return grid


def _one_table(grid: Grid, job: Job) -> Table:
    time, where, wrapped = map(job.given.__getitem__, ("time", "where", "wrapped"))
    table = find_table(grid, time, where)
    plain = table and len(table.numeric) == 1 and (table.time is not None or table.width == 1)
    if wrapped or not (plain or time or where or job.given["column"] or wrapped is False):
        table = unwrapped(grid, job) or table
    if table is None:
        raise Doubt("no column of values was found")
    return table


def _dated(series: pd.Series, records: Records, job: Job) -> pd.Series:
    """The values by time, oldest first; `series` comes indexed by position in `records`."""
    labels, repeated = records.labels or [], job.given["repeated"]
    spans = pd.Series(months_spanned(labels))
    finest = spans == spans[series.notna()].min()
    kept = series.index[finest].tolist()  # a year among months is their total or their mean
    rows = (records.rows[i] for i in kept)
    job.claim(Use.VALUE, records.table.grid, rows, np.compress(finest, records.columns))
    times = parse_times([labels[i] for i in kept], lambda j: records.place(kept[j]), job)
    series = series[finest].set_axis(times)
    if times.has_duplicates:
        if repeated is None:
            clash = np.flatnonzero(times == times[times.duplicated()][0])
            raise repeated_time(records, [kept[i] for i in clash], times, job)
        groups = series.groupby(level=0)
        series = groups.agg(repeated).where(groups.count() > 0)
    elif not (records.padded or times.is_monotonic_increasing or times.is_monotonic_decreasing):
        job.warn("The rows are not in the order of their dates, and were sorted; check them.")
    series = series.sort_index()
    inner = series.loc[series.first_valid_index() : series.last_valid_index()]
    if records.padded and (empty := series.size - inner.size):
        job.notes.append(f"Left out at the ends: {counted(empty, 'empty cell')}.")
    return inner if records.padded else series
