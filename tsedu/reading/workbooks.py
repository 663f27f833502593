"""From a workbook or a DataFrame to rows of text. Each format only has to list its values."""

import datetime as dt
import io
import sys
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any
from xml.etree.ElementTree import Element, iterparse

import pandas as pd

from tsedu.reading.cells import steady_years
from tsedu.reading.grid import MAX_ROWS, Doubt, Grid, Job, Row, Stored, check_size, clean
from tsedu.reading.text import text_grid

Values = Iterator[tuple[str, int, Sequence[Any]]]  # a sheet's name, a row's number, its values
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = _TABLE.replace("table", "office")


def grids(values: Values, job: Job) -> dict[str, Grid]:
    sheets, cells = dict[str, list[Row]](), 0
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles, which are of no use here
            for name, number, row in values:
                rows, cells = sheets.setdefault(name, []), cells + len(row)
                check_size(len(rows), cells)
                if any(texts := [_as_text(value, job) for value in row]):
                    rows.append(Row(number, texts))
    except Doubt:
        raise
    except Exception as error:  # a damaged workbook can make its parser raise anything
        remedy = "save it as xlsx or CSV, without a password"
        raise Doubt(f"the workbook cannot be read ({error}); {remedy}") from None
    return {name: _unpacked(Grid(rows, row_word="row"), job) for name, rows in sheets.items()}


def xlsx_values(data: bytes) -> Values:
    import openpyxl  # slow to import, and seldom needed

    for sheet in openpyxl.load_workbook(io.BytesIO(data), True, data_only=True).worksheets:
        sheet.reset_dimensions()  # the declared size is often wrong
        yield from ((sheet.title, i, row) for i, row in enumerate(sheet.values, 1))


def xls_values(data: bytes) -> Values:
    import xlrd

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE:
            when = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return dt.timedelta(cell.value) if cell.value <= 1 else when
        return "#N/A" if cell.ctype == xlrd.XL_CELL_ERROR else cell.value

    # A sound file takes up to 6 steps a byte, and 4 for each empty row.
    with _at_most(20 * len(data) + 5_000_000):
        book = xlrd.open_workbook(None, io.StringIO(), file_contents=data, ragged_rows=True)
    check_size(cells=sum(sheet.row_len(i) for sheet in book for i in range(sheet.nrows)))
    for sheet in book:
        yield from ((sheet.name, i, [*map(value, row)]) for i, row in enumerate(sheet, 1))


@contextmanager
def _at_most(steps: int) -> Iterator[None]:
    """Count the lines that Python runs, and stop there: damage can send xlrd round in circles.

    This needs no signal, thread or process, which Windows or a browser would lack.
    """

    def step(*_: Any) -> Any:
        nonlocal steps
        if (steps := steps - 1) < 0:
            raise ValueError("it is damaged")
        return step

    debugger = sys.gettrace()
    sys.settrace(step)
    try:
        yield
    finally:
        sys.settrace(debugger)


def ods_values(archive: zipfile.ZipFile) -> Values:
    """Equal cells and rows are stored once with a count, which may stand for billions."""
    # A library like calamine expands the counts before their size can be checked.
    name, number = "", 1
    for event, node in iterparse(archive.open("content.xml"), ("start", "end")):
        if (event, node.tag) == ("start", f"{_TABLE}table"):
            name, number = node.get(f"{_TABLE}name"), 1
        elif (event, node.tag) == ("end", f"{_TABLE}table-row"):
            row, width, height = list[Any](), 0, int(node.get(f"{_TABLE}number-rows-repeated", 1))
            for cell in node:
                width += (times := int(cell.get(f"{_TABLE}number-columns-repeated", 1)))
                if (value := _ods_value(cell)) != "":
                    check_size(height, width * height)
                    row += [""] * (width - times - len(row)) + [value] * times
            yield from ((name, number + i, row) for i in range(height if row else 0))
            number += height
            node.clear()


def _ods_value(cell: Element) -> Any:
    text = " ".join(" ".join(line.itertext()) for line in cell.findall("{*}p"))
    for kind, read in [("", float), ("date-", pd.Timestamp), ("time-", pd.Timedelta)]:
        if (value := cell.get(f"{_OFFICE}{kind}value")) and not text.startswith("#"):
            return read(value)
    return text


def frame_values(frame: pd.DataFrame) -> Values:
    """The index is a column like any other, unless it only numbers the rows."""
    check_size(len(frame), frame.size)
    index, headings = frame.index, frame.columns
    indexed = any(index.names) or index.dtype.kind not in "iu" or steady_years(index.map(str))
    keys = [index.get_level_values(k) for k in range(index.nlevels if indexed else 0)]
    for k in range(0 if list(headings) == list(range(len(headings))) else headings.nlevels):
        yield (
            "",
            k + 1 - headings.nlevels,
            [*(key.name for key in keys), *headings.get_level_values(k)],
        )
    for i, row in enumerate(zip(*keys, *(x for _, x in frame.items()), strict=True), 1):
        yield "", i, row if any(map(pd.notna, row)) else ["NA"] * (not keys)


def _unpacked(sheet: Grid, job: Job) -> Grid:
    """A CSV opened with the wrong separator has whole lines in its first column."""
    is_split = any(any(row.cells[1:]) or isinstance(row.at(0), Stored) for row in sheet.rows)
    if is_split or (job.verbatim and not job.given["separator"]):
        return sheet
    lines = {row.number: row.at(0) for row in sheet.rows}
    text = "\n".join(lines.get(i, "") for i in range(min(max([0, *lines]), 2 * MAX_ROWS) + 1))
    return text_grid(text.removeprefix("\n"), job)


def _as_text(value: Any, job: Job) -> str:
    if value is None or value is pd.NA or value != value:
        return ""
    if pd.api.types.is_float(value) or pd.api.types.is_integer(value):
        return Stored(str(value).removesuffix(".0"))
    if isinstance(value, dt.time):
        value = dt.datetime.combine(dt.date.min, value) - dt.datetime.min
    # Spreadsheets store times as fractions of a day, so that 02:00 may come back as 01:59:59.997.
    if isinstance(value, dt.timedelta):
        seconds = round(value.total_seconds())
        return f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    if isinstance(value, dt.datetime):
        rounded = (value + dt.timedelta(seconds=0.5)).isoformat(" ", "seconds")
        return rounded.removesuffix(" 00:00:00")
    text = str(value.start_time if isinstance(value, pd.Period) else value)
    return text if job.verbatim else clean(text)
