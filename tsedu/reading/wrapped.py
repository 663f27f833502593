"""One series written several values to a line, as in textbooks' files and in what R prints."""

import re

import numpy as np
import pandas as pd

from tsedu.reading.cells import Kind, counts_steps, kind_of, mostly, role_of, steady_years
from tsedu.reading.grid import Doubt, Grid, Job, Row, Use, check_size
from tsedu.reading.layout import Table
from tsedu.reading.spellings import year_of

_SENTENCE = re.compile(r"\b(of|the|in|at|per|to|from|for|and|de|du|des|la|en|par)\b|, |:")
_R_START = re.compile(r"(?i)start = (?:c\()?(\d{4})(?:, (\d+)\))? end .* frequency = (1|2|4|12)\b")


def unwrapped(grid: Grid, job: Job) -> Table | None:
    """The values in one column, if the user says that they run on, or the lines show it."""
    rows = [row for row in grid.rows if not row.at(0).startswith("#")]
    if (start := next((i for i, row in enumerate(rows) if _holds_values(row)), None)) is None:
        return None
    stop = next(i for i in range(len(rows), 0, -1) if _holds_values(rows[i - 1]))
    if len(rows[start].filled) < 3 and len(rows[min(start + 1, stop - 1)].filled) > 4:
        start += 1  # a count, or the first and last years
    lines, width = rows[start:stop], max(len(row.filled) for row in rows[start:stop])
    titles = grid.rows[: grid.rows.index(lines[0])][-3:]
    named = any(len(row.filled) == width and not _SENTENCE.search(row.text) for row in titles)
    first = _first_number(lines) if lines[0].at(0) == "[1]" or (width > 5 and not named) else None
    if first is None and not job.given["wrapped"]:
        if named or not _run_on(lines, width):
            return None
        job.warn("The values were read line after line, as one series; else pass wrapped=False.")
    check_size(rows=sum(len(row.cells) for row in lines))
    job.claim(Use.VALUE, grid, lines, *range(grid.width))
    body = [Row(row.number, [cell]) for row in lines for cell in row.filled[first is not None :]]
    above, below = ([Row(r.number, [r.text]) for r in part] for part in (rows[:start], rows[stop:]))
    printed = _R_START.search(" ".join(row.text for row in above))
    year, part, parts = map(int, printed.groups("1")) if printed else (first or 0, 1, 1)
    if not year_of(str(year)):
        return Table(grid, above, body, below, None, [0], None, 1)
    for i, row in enumerate(body, part - 1):
        row.cells.insert(0, f"{year + i // parts}-{i % parts * 12 // parts + 1:02}")
    return Table(grid, above, body, below, 0, [1], None, 2)


def _holds_values(row: Row) -> bool:
    cells = [cell for cell in row.filled if not re.fullmatch(r"\[\d+\]", cell)]
    return mostly([kind_of(c) is Kind.NUMBER or c == "NA" for c in cells]) and not role_of(cells[0])


def _first_number(lines: list[Row]) -> int | None:
    """If each line starts with the number or the year of its first value, the first of them."""
    marks = [int(mark) for row in lines if (mark := row.at(0).strip("[]")).isdecimal()]
    agree = list(np.diff(marks)) == [len(row.filled) - 1 for row in lines[:-1]]
    return marks[0] if agree and (len(marks) > 2 or lines[0].at(0) == "[1]") else None


def _run_on(lines: list[Row], width: int) -> bool:
    """Whether the last line is short, and values move along the lines much as they do down them."""
    if width < 2 or len(lines) < 2 or not all(map(_holds_values, lines[:200])):
        return False
    rows = [row.filled + [""] * (width - len(row.filled)) for row in lines[:200]]
    firsts = [row.at(0).partition(".")[0] for row in lines[:200] if len(row.filled) > 1]
    years = steady_years(firsts) or (len(set(firsts)) == 1 and year_of(firsts[0]))
    if years or steady_years(rows[0]) or counts_steps([row[0] for row in rows]):
        return False
    x = pd.DataFrame(rows).replace(",", ".", regex=True).apply(pd.to_numeric, errors="coerce")
    if x.iloc[:, :2].count().min() < len(x) // 2 or sum(x.nunique() > 1) < min(2, len(x) - 2):
        return False
    along, down = x.stack().dropna().diff().abs().mean(), x.diff().abs().stack().mean()
    # A line as long as a season makes the columns differ, though they are one series.
    if not along < down * (20 if width > 3 else 2):
        return False
    lengths = [len(row.filled) for row in lines]
    tidy = all(all(row.cells[:n]) for row, n in zip(lines, lengths, strict=True))
    tidy &= min(lengths[:-1]) >= (0.75 * width if width > 6 else width) > 2
    if tidy and min(lengths) < width and (along < 4 * down or width % 12 == 0):
        return True
    apart = [] if along < 2 * down and width > 3 else [{"column": f"column {k}"} for k in (1, 2)]
    doubt = f"lines of {width} numbers with no headings may be one series, wrapped, or several"
    raise Doubt(doubt, {"wrapped": True}, *apart)
