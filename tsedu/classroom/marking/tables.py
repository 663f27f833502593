"""The table of grades, in forms that a spreadsheet cannot take for formulas."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from openpyxl import Workbook

from tsedu.classroom.marking.marks import Mark

COLUMNS = ["student", "identifier", "sheet", "score", "max_score", "status"]

Row = Sequence[str | float | None]

# A spreadsheet that splits at semicolons starts a new cell after each.
_FORMULA = re.compile(r"""(^|[;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])""")


def grade_rows(marks: list[Mark]) -> list[Row]:
    by_sheet = sorted(marks, key=lambda mark: mark.sheet)
    ids = list(dict.fromkeys(result.question for mark in by_sheet for result in mark.results))
    rows: list[Row] = [COLUMNS + [f"question {id}" if id in COLUMNS else id for id in ids]]
    for mark in marks:
        points = {result.question: result.points for result in mark.results}
        names = map(printable, [mark.student, mark.identifier, mark.sheet])
        status = printable(mark.status)
        rows.append([*names, mark.score, mark.max_score, status, *map(points.get, ids)])
    return rows


def as_text(field: str) -> str:
    """`field` with an apostrophe wherever a spreadsheet could start a formula."""
    return _FORMULA.sub(r"\1'", field)


def grades_csv(rows: list[Row]) -> bytes:
    def field(value: str | float | None) -> str:
        return as_text(value) if isinstance(value, str) else "" if value is None else f"{value:g}"

    return csv_bytes([field(value) for value in row] for row in rows)


def csv_bytes(rows: Iterable[list[str]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode("utf-8")


def grades_xlsx(rows: list[Row]) -> bytes:
    """The same table for Excel, which would drop the 0 of an identifier in a CSV file."""
    book = Workbook()
    table = book.active
    for row in rows:
        table.append(row)
    for cell in (cell for row in table.iter_rows() for cell in row):
        if isinstance(cell.value, str):
            cell.data_type, cell.number_format = "s", "@"
    table.freeze_panes = "B2"
    for column in "ABCF":
        table.column_dimensions[column].width = 28
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def printable(text: str) -> str:
    return "".join(sign if sign.isprintable() else " " for sign in text)
