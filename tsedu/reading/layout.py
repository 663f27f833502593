"""Finding the table in a grid: its times, its rows, its headings and what surrounds it."""

import re
from collections import Counter
from itertools import islice, pairwise
from statistics import mode
from typing import NamedTuple

from tsedu._support.spellings import iso_weeks
from tsedu.reading.cells import (
    Kind,
    counts_steps,
    has_number,
    kind_of,
    mostly,
    role_of,
    steady_years,
)
from tsedu.reading.grid import Doubt, Grid, Row, folded, listed
from tsedu.reading.spellings import numbered_periods, year_of

_PACKED = r"(1[6-9]|2[01])\d\d(0[1-9]|1[0-2])([0-3]\d(\d\d){0,3})?"
_DECIMAL_YEAR = r"(1[6-9]|20)\d\d(\.\d+)?"
_TITLES = ("title", "titre", "libelle")
_CALENDAR = ("year", "quarter", "month", "week", "day", "time")


class Table(NamedTuple):
    """`body` runs from the first row of data to the last; `time` is None if nothing dates them."""

    grid: Grid
    above: list[Row]
    body: list[Row]
    below: list[Row]
    time: int | None
    numeric: list[int]  # the other columns that hold mostly numbers
    header: Row | None
    width: int

    def heading(self, column: int) -> str:
        return self.header.at(column).lstrip("# ") if self.header else ""

    def name(self, column: int) -> str:
        return self.heading(column) or f"column {column + 1}"

    def cells(self, column: int) -> list[str]:
        return [row.at(column) for row in self.body]

    def find(self, name: str, argument: str) -> int:
        """The column that goes by this name, in the header or in another row above the data."""
        columns, wanted = range(self.width), folded(name)
        rows = [r for r in self.above if r.at(0)[:1] != "#" or len(r.cells) > max(self.numeric)]
        tests = [
            lambda k: name in (self.name(k), f"column {k + 1}"),
            lambda k: wanted == folded(self.name(k)),
            lambda k: any(wanted == folded(row.at(k)) for row in rows),
            lambda k: wanted in folded(self.name(k)).split(","),  # one code of a key like "M,PC,FR"
        ]
        found = next(filter(None, ([k for k in columns if test(k)] for test in tests)), [])
        if len(found) == 1:
            return found[0]
        problem = "names several columns" if found else "is not a column of the file"
        choices = self.choices(found or list(columns))
        raise Doubt(f"{argument} = {name!r} {problem}; choose among {choices}")

    def choice(self, column: int) -> str:
        """What to call the column in an argument."""
        namesakes = sum(self.name(k) == self.name(column) for k in range(self.width))
        return self.name(column) if namesakes == 1 else f"column {column + 1}"

    def choices(self, columns: list[int]) -> str:
        return listed(self.choice(k) if i < 15 else "" for i, k in enumerate(columns))

    def matching(self, where: dict) -> list[int]:
        kept = list(range(len(self.body)))
        for name, wanted in where.items():
            cells = self.cells(self.find(str(name), "where"))
            if str(wanted) not in (present := dict.fromkeys(cells[i] for i in kept)):
                raise Doubt(f"no row has {name} = {wanted!r}; choose among {listed(present)}")
            kept = [i for i in kept if cells[i] == str(wanted)]
        return kept


def find_table(grid: Grid, time: str | None, where: dict) -> Table | None:
    """None if the grid holds no numbers. A table with times across the top is turned first."""
    column, distinct = _time_column(columns := _columns(grid))
    if time is not None:
        table = _table(grid, column) or _table(grid, None)
        return table and _table(grid, table.find(str(time), "time"))
    if (top := _times_across(grid, distinct)) is not None:
        turned = _transposed(grid, top, where)
        return _table(turned, _time_column(_columns(turned))[0])
    if column is None and len(columns) > 1:  # the first column may number the rows
        steps = [cell for cell in columns[0] if kind_of(cell) is Kind.NUMBER]
        small = steps and all(cell.isdecimal() and len(cell) < 4 for cell in steps)
        if counts_steps(steps) or (small and any(map(role_of, columns[0][:200]))):
            column = 0
    table = _table(grid, column)
    return table if table or (column is not None and distinct) else _table(grid, None)


def _columns(grid: Grid) -> list[list[str]]:
    return [[row.at(k) for row in grid.rows] for k in range(grid.width)]


def _time_column(columns: list[list[str]]) -> tuple[int | None, int]:
    """The column that dates the rows, and how many distinct times it holds."""
    numbers = [[cell for cell in cells if kind_of(cell) is Kind.NUMBER] for cells in columns]
    others = (cells * (2 * len(n) < len(cells)) for cells, n in zip(columns, numbers, strict=True))
    dates = [[cell for cell in cells if kind_of(cell) is Kind.DATE] for cells in others]
    longest = max(map(len, numbers), default=0)
    written = {k: len(set(d)) for k, d in enumerate(dates) if len(d) > len(numbers[k])}
    best = max(written, key=written.__getitem__, default=None)
    distinct = 0 if best is None else written[best]

    for k, cells in enumerate(numbers):
        beside = max(map(len, numbers[:k] + numbers[k + 1 :]), default=0)
        if not cells or beside <= longest / 50:
            continue
        named = any(role_of(cell) in _CALENDAR for cell in columns[k][:200])
        # Years beat written dates only under a heading: those may be dates of publication.
        if distinct > 1 and not (named and len(set(cells)) > distinct and steady_years(cells)):
            continue
        if _are_times(cells, named, k == 0):
            return k, len(set(cells))
    if best is not None and (distinct > 1 or len(dates[best]) > longest / 2):
        return best, distinct
    return None, 0


def _are_times(numbers: list[str], named: bool, leftmost: bool) -> bool:
    def like(form: str) -> bool:
        return sum(bool(re.fullmatch(form, cell)) for cell in numbers) > 0.8 * len(numbers)

    if named:
        return steady_years(numbers) or like(r"[12]\d{3}([.,]\d+)?|\d{5}(\.\d+)?|\d{6}|\d{8,14}")
    if steady_years(numbers) or (len(numbers) > 2 and like(_PACKED)):
        return True
    if leftmost and len(numbers) > 7 and (numbered_periods(numbers) or iso_weeks(numbers)):
        return True
    if not (leftmost and len(numbers) > 2 and all(re.fullmatch(_DECIMAL_YEAR, n) for n in numbers)):
        return False
    # One year throughout, with its months beside it; or years that go up by twelfths or quarters.
    months = {round(12 * (float(b) - float(a)), 1) for a, b in pairwise(numbers)}
    return months in ({0}, {1}, {3})


def _times_across(grid: Grid, to_beat: int) -> int | None:
    """The row along which the times run, or which alone holds all the numbers."""
    top = grid.rows[:200]
    numbers = [[cell for cell in row.cells if kind_of(cell) is Kind.NUMBER] for row in top]
    for i, row in enumerate(top):
        dates = {cell for cell in row.cells if kind_of(cell) is Kind.DATE}
        times = len(dates) + len(numbers[i]) * steady_years(numbers[i])
        if times > max(to_beat, 1) and any(numbers[i + 1 :]):
            return i
        if not to_beat and numbers[i] and not any(numbers[:i]):
            alone = len(numbers[i]) > 3 and not any(numbers[i + 1 :])
            if alone or (all(map(year_of, numbers[i])) and _heads_months(row, top[i + 1 : i + 3])):
                return i
        if len(numbers[i]) > 1 and to_beat > 1:
            break
    return None


def _heads_months(row: Row, below: list[Row]) -> bool:
    named = [Kind.PART in map(kind_of, r.cells[:2]) for r in (row, *below)]
    return named == [False, True, True] and len(row.cells) <= len(below[0].cells)


def _transposed(grid: Grid, first: int, where: dict) -> Grid:
    head = grid.rows[first]
    rows = [row for row in grid.rows[first + 1 :] if any(row.cells[1:])]
    width = max(len(row.cells) for row in (head, *rows))
    if grid.separator == " ":  # no cell stands for the empty corner
        head = Row(head.number, [""] * (width - len(head.cells)) + head.cells)
    rows = [rows[i] for i in Table(grid, [], rows, [], None, [], head, width).matching(where)]
    turned = [Row(k + 1, [row.at(k) for row in (head, *rows)]) for k in range(width)]
    # An unheaded column with no numbers, after the first, holds only flags.
    kept = [row for row in turned if row.at(0) or row.number == 1 or has_number(row.cells)]
    return Grid(kept, grid.separator, "column", [row.number for row in (head, *rows)])


def is_timed(row: Row, time: int) -> bool:
    """Whether the row has a time, or a month or an hour under a year or a date written once."""
    if not row.at(time):
        beside, *others = row.cells[time + 1 :] or row.cells  # the time may end the row
        numbered = re.fullmatch(r"\d\d?|I+|IV", beside) and has_number(others)
        parts = (beside, *row.cells[:time])
        return bool(numbered) or any(kind_of(part) in (Kind.PART, Kind.CLOCK) for part in parts)
    kind = kind_of(label := row.at(time))
    return kind in (Kind.DATE, Kind.PART) or (kind is Kind.NUMBER and label[0].isdecimal())


def _table(grid: Grid, time: int | None) -> Table | None:
    rows = grid.rows
    start, stop = _undated_extent(grid) if time is None else _dated_extent(grid, time)
    if not (body := rows[start:stop]):
        return None
    width = max(len(row.cells) for row in body)
    kinds = {k: Counter(kind_of(row.at(k)) for row in body) for k in range(width) if k != time}
    some = [k for k in kinds if kinds[k][Kind.NUMBER]]
    numeric = [k for k in some if 2 * kinds[k][Kind.NUMBER] >= len(body) - kinds[k][Kind.MISSING]]
    if not (numeric := numeric or some * (time is not None)):
        return None
    above = headers = rows[:start]
    if grid.separator == " ":  # any sentence may have the right number of words
        widths = range(width, max(*numeric, time or 0), -1)  # a remark ends a line without heading
        above = [_realigned(row, widths) for row in above]
        headers = [row for row in above[-3:] if len(row.cells) in widths]
    table = Table(grid, above, body, rows[stop:], time, numeric, None, width)
    return table._replace(header=_header(table, headers))


def _realigned(row: Row, widths: range) -> Row:
    """A possible header, where spaces separate the columns and so cannot show an empty cell."""
    for cells in (row.cells, re.split(",? +", row.text.lstrip("#%/ "))):
        if len(cells) in widths:
            return Row(row.number, cells)
        if len(cells) == widths[-1] - 1 > 1 and not role_of(cells[0]):
            return Row(row.number, ["", *cells])
    return row


def _header(table: Table, rows: list[Row]) -> Row | None:
    """Of the rows above the data, the one that best tells the columns of numbers apart."""

    def merit(row: Row) -> tuple[int, bool, bool, int]:
        worded = (Kind.TEXT, Kind.PART, Kind.CLOCK)
        words = {row.at(k) for k in table.numeric if kind_of(row.at(k)) in worded}
        corner = row.at(table.time or 0)
        announced = role_of(corner) is not None or folded(corner).strip(" :") in _TITLES
        announced |= not corner and (row.text == "0" or counts_steps(row.filled))  # 1, 2, … 12
        nearest = row is table.above[-1] and not table.grid.turned_from
        return len(words), announced, nearest, len("".join(words))

    header = max(rows, key=merit, default=None)
    return header if header and any(merit(header)[:2]) else None


def _dated_extent(grid: Grid, time: int) -> tuple[int, int]:
    rows = grid.rows

    def others(i: int) -> list[str]:
        return rows[i].cells[:time] + rows[i].cells[time + 1 :]

    def is_full(i: int) -> bool:
        return is_timed(rows[i], time) and has_number(others(i))

    dated = (i for i, r in enumerate(rows) if r.at(time) and kind_of(r.at(time)) is not Kind.PART)
    starts = range(next((i for i in dated if is_timed(rows[i], time)), len(rows)), len(rows))
    if not (top := list(islice(filter(is_full, starts), 200))):
        return 0, 0
    # Split at every space, a title such as "1948 2024" looks like a short row of data.
    short = rows[top[0]].filled == rows[top[0]].cells[:2] and grid.separator == " "
    first = top[1] if short and mode(len(rows[i].filled) for i in top[::-1]) > 2 else top[0]
    if top[1:] and counts_steps(rows[first].cells) and year_of(rows[top[1]].at(time)):
        first = top[1]  # "1 2 … 12" heads the columns
    first -= kind_of(rows[first].at(time)) is Kind.PART  # its year has a row to itself
    last = next(filter(is_full, reversed(range(len(rows)))))

    def goes_on(i: int, neighbour: int) -> bool:
        """A dated row without a number: the value is missing, or mistyped."""
        cells, label = others(i), rows[i].at(time)
        if grid.separator == " " and any(cells) and len(cells) != len(others(neighbour)):
            return False
        alike = any(cells) or len(label) == len(rows[neighbour].at(time))
        near = abs(rows[i].number - rows[neighbour].number) == 1 or (alike and bool(cells))
        return is_timed(rows[i], time) and near and (alike or kind_of(label) is not Kind.NUMBER)

    while first and re.search(r"\d", rows[first - 1].at(time)) and goes_on(first - 1, first):
        first -= 1
    while last + 1 < len(rows) and goes_on(last + 1, last):
        last += 1
    return first, last + 1


def _undated_extent(grid: Grid) -> tuple[int, int]:
    def is_data(row: Row) -> bool:
        if len(row.cells) == 1:  # "31O.5" is a slip, not a title
            slip = re.fullmatch(r"\d\S*|\D\d\S*\d|-?[Ii]nf", row.at(0))
            return bool(slip) or kind_of(row.at(0)) is not Kind.TEXT
        title = row.at(0).startswith("#") or (bare and kind_of(row.at(0)) is Kind.TEXT)
        return has_number(row.cells) and not title and not is_total(row)

    bare = grid.separator == " " and mostly([has_number(row.cells[:1]) for row in grid.rows[-99:]])
    start = next((i for i, row in enumerate(grid.rows) if is_data(row)), 0)
    return start, next((i for i in range(len(grid.rows), 0, -1) if is_data(grid.rows[i - 1])), 0)


def is_total(row: Row) -> bool:
    words = r"\b((sub|sous-)?tota(l|ls|ux)|sum|somme|mean|average|moyenne|ensemble|cumul)\b"
    return bool(re.search(words, folded(next(filter(None, row.cells), ""))))
