"""Columns that spaces line up. There, only its place on the line tells whose a cell is."""

import re
from itertools import pairwise

from tsedu.reading.cells import Kind, kind_of, mostly
from tsedu.reading.grid import Row, clean
from tsedu.reading.spellings import year_of

PHRASE, WORD = re.compile(r"\S+(?:\s\S+)*"), re.compile(r"\S+")
_R_TOP = re.compile(r" {4}( +([A-Z][a-z]{2}|Qtr\d))+ *\n[12]\d{3} ")


def line_up(rows: list[Row], lines: list[str], cell: re.Pattern[str]) -> None:
    """Put the cells of incomplete rows and of headings under their columns, if there are any."""

    def line(row: Row) -> str:
        return re.sub("^#", " ", lines[row.number - 1].expandtabs().rstrip())

    data = [row for row in rows[:500] if is_data(row)]
    if not any("  " in line(row) for row in data):
        return
    first = rows.index(data[0])
    months = [row for row in rows[:first][-1:] if kind_of(row.at(1)) is Kind.PART]
    model = max(data + months, key=_width)
    ruler = [match.span() for match in cell.finditer(line(model))][: _width(model)]
    if len(ruler) < 2 or not mostly([bool(_placed(line(row), cell, ruler)) for row in data[:60]]):
        return
    span = not months and all(map(year_of, data[0].cells))  # "1948 2024" is a title
    for row in rows[first + span :]:
        if _width(row) < len(ruler) and is_data(row):
            row.cells[:] = _placed(line(row), cell, ruler) or row.cells
    for row in rows[max(0, first - 3) : first]:
        if len(line(row).split()) != len(ruler):
            spaced = (WORD, PHRASE) * ("  " in line(row).strip())
            ways = [_placed(line(row), words, ruler, True) for words in spaced]
            row.cells[:] = next(filter(None, [*ways, _flush(line(row), ruler)]), row.cells)


def mend_r_table(lines: list[str]) -> list[str]:
    """R gives its years no heading, and prints the months that do not fit as another block."""
    tops = [i for i, (a, b) in enumerate(pairwise(lines[:2000])) if _R_TOP.match(f"{a}\n{b}")]
    height = tops[1] - tops[0] if len(tops) > 1 else 1
    blocks = [lines[top : top + height] for top in tops]
    years = {tuple(line[:4] for line in block) for block in blocks}
    if len(years) != 1 or sum(len(lines[top].split()) for top in tops) > 12:
        return lines
    parts = [[line[4:].ljust(len(block[0]) - 4) for line in block] for block in blocks]
    joined = map("".join, zip(["Year", *years.pop()[1:]], *parts, strict=True))
    return [*lines[: tops[0]], *joined, *lines[tops[-1] + height :]]


def is_data(row: Row) -> bool:
    kinds = [kind_of(cell) for cell in row.cells[: _width(row)]]
    return Kind.NUMBER in kinds and 2 * kinds.count(Kind.TEXT) < len(kinds) and row.at(0)[:1] != "#"


def _width(row: Row) -> int:
    """Without the remark that may end the line."""
    known = (k for k in range(len(row.cells), 0, -1) if kind_of(row.cells[k - 1]) is not Kind.TEXT)
    return next(known, 0)


def _flush(line: str, ruler: list) -> list[str]:
    """Headings of several words, if each ends where its column ends, or starts where it starts."""
    words = [match.span() for match in WORD.finditer(line)]
    for side, cuts in ((1, ruler[:-1]), (0, ruler[1:])):
        if {span[side] for span in ruler} <= {span[side] for span in words}:
            return [clean(line[a:b]) for a, b in pairwise([0, *(c[side] for c in cuts), len(line)])]
    return []


def _placed(line: str, cell: re.Pattern[str], ruler: list, heading: bool = False) -> list[str]:
    """The cells under the spans of the ruler, or none if they do not fit. "-12****" is cut."""
    cells = [""] * len(ruler)
    for start, end in (match.span() for match in cell.finditer(line)):
        shared = [min(end, right) - max(start, left) for left, right in ruler]
        under = [k for k, length in enumerate(shared) if length > 0]
        under = [shared.index(max(shared))] if heading else under
        cuts = [ruler[k][1] for k in under[:-1]]
        if start > ruler[-1][1] and kind_of(line[start:end]) is Kind.TEXT and not under:
            cells.append(line[start:end])
        elif not under or any(cells[k] for k in under) or any(line[c] not in " *-" for c in cuts):
            return []
        for k, (left, right) in zip(under, pairwise([start, *cuts, end]), strict=False):
            cells[k] = clean(line[left:right]).strip('"')
    return cells
