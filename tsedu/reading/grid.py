"""What the steps of the reader hand to one another: rows of text, notes and doubts."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from sys import intern
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsedu._support.spellings import folded as folded

MAX_BYTES, MAX_ROWS, MAX_CELLS = 50_000_000, 1_000_000, 10_000_000
_INVISIBLE = "\ufeff\u200b\u200e\u200f\u202a\u202c\u2060"
_PLAIN = str.maketrans("\xa0\u202f\u2009\u2007\u2212\u2019", "    -'", _INVISIBLE)
_PLAIN |= {0xFEE0 + ord(sign): ord(sign) for sign in "+,-.0123456789"}  # full-width forms


class Doubt(ValueError):
    """Why the reader gives up. Its text proposes no argument: each remedy is first to be tried."""

    def __init__(self, text: str, *remedies: dict[str, Any]) -> None:
        super().__init__(text)
        self.remedies = remedies


class Stored(str):
    """A number that a workbook held as a number: its point is surely a decimal point."""


class Row(NamedTuple):
    number: int  # as an editor or a spreadsheet shows it
    cells: list[str]

    def at(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return list(filter(None, self.cells))

    @property
    def text(self) -> str:
        return " ".join(self.filled)


class Grid(NamedTuple):
    """The rows that are not empty. `separator` is None in a workbook, " " for any run of spaces."""

    rows: list[Row]
    separator: str | None = None
    row_word: str = "line"
    turned_from: Sequence[int] = ()  # if rows and columns were swapped, the line of each column

    @property
    def width(self) -> int:
        return max((len(row.cells) for row in self.rows), default=0)

    def place(self, row: Row) -> str:
        return f"{self.row_word} {row.number}"

    def show(self, rows: Iterable[Row]) -> list[str]:
        """As a table, under the names that `block` takes."""
        columns = range(self.width)
        cells = {row.number: [*map(row.at, columns)] for row in rows}
        table = pd.DataFrame([*cells.values()], [*cells], [*map(column_name, columns)])
        return table.to_string(max_rows=12, max_cols=16, max_colwidth=20).split("\n")

    def quote(self, rows: list[Row]) -> str:
        return f"{self.place(rows[0])} ({brief(rows[0].text)})"


class Use(IntEnum):
    NONE, UNWANTED, LABEL, VALUE = range(4)  # the user's arguments pass over an UNWANTED cell


@dataclass
class Job:
    """One try at a file: its arguments, and all that was decided or left out on the way."""

    given: dict[str, Any]
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)  # the notes that could change a result
    shown: list[str] = field(default_factory=list)  # for an error: before any row is realigned
    roles: list[str] = field(default_factory=list)  # released, and no longer filled
    verbatim: bool = False  # for a table of names: no cell is tidied, or taken for a number
    grid: Grid | None = None  # the file as it was split
    claims: list[tuple] = field(default_factory=list)  # a use, and the lines and columns put to it

    def warn(self, text: str) -> None:
        self.notes.append(text)
        self.warnings.append(text)

    def claim(self, use: Use, grid: Grid, rows: Iterable[Row], *columns: Any) -> None:
        """Record what these cells serve for. A column may be a list, with one for each row."""
        numbers = np.fromiter((row.number for row in rows), int)
        for column in (np.broadcast_to(k, len(numbers)) for k in columns):
            if grid.turned_from:
                self.claims.append((use, np.take(grid.turned_from, column), numbers - 1))
            else:
                self.claims.append((use, numbers, column))


def column_name(k: int) -> str:
    """As in a spreadsheet: A to Z, then AA."""
    return (column_name(k // 26 - 1) if k > 25 else "") + chr(ord("A") + k % 26)


def check_size(rows: int = 0, cells: int = 0, size: int = 0) -> None:
    if rows > MAX_ROWS or cells > MAX_CELLS or size > MAX_BYTES:
        limit = f"{MAX_BYTES // 10**6} MB once unpacked, {MAX_ROWS:,} rows and {MAX_CELLS:,} cells"
        raise Doubt(f"the file is too large: the limit is {limit}; keep only the part you need")


def clean(cell: str) -> str:
    cell = (cell if cell.isascii() else cell.translate(_PLAIN)).strip()
    if cell.startswith(("'", '="')):  # two ways to tell a spreadsheet "this is text"
        return cell.removeprefix("=").strip("'\"")
    return cell if cell[4:] else intern(cell)  # the rows share a year or a day that they repeat


def brief(text: str) -> str:
    return repr(str(text) if len(text) <= 70 else text[:69] + "…")


def listed(names: Iterable[str]) -> str:
    names = list(names)
    more = f" and {len(names) - 15} more" if len(names) > 15 else ""
    return ", ".join(map(brief, names[:15])) + more
