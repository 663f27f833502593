"""Tables for spreadsheets, which must not take a student's text for a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from openpyxl import Workbook

Row = Sequence[str | float | None]

# A spreadsheet that splits at semicolons starts a new cell after each.
_FORMULA = re.compile(r"""(^|[;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])""")


def number(field: str) -> float | None:
    """With a decimal point or comma; None if it is empty."""
    if field and not re.fullmatch(r"-?\d*[.,]?\d+", field):
        raise ValueError(f"{field!r} is not a number")
    return float(field.replace(",", ".")) if field else None


def from_text(field: str) -> str:
    """The inverse of `as_text`."""
    return re.sub(r"""(^|;)'(?=[ "]*[=+\-@＝＋－＠])""", r"\1", field)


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
    for column in table.columns:
        longest = max(len(str(cell.value or "")) for cell in column)
        table.column_dimensions[column[0].column_letter].width = min(longest + 3, 40)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def printable(text: str) -> str:
    return "".join(sign if sign.isprintable() else " " for sign in text)
