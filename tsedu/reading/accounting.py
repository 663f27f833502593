"""What became of each cell. Whatever the layout, a number that served for nothing is reported."""

import re
from collections.abc import Callable
from itertools import chain, compress

import numpy as np

from tsedu.reading.cells import Kind, kind_of
from tsedu.reading.grid import Grid, Job, Row, Use, brief, column_name


def account_for(grid: Grid, job: Job) -> None:
    """Warn of the numbers that no step of the reading claimed, and note all else that is left."""
    uses = _uses(grid, job)
    first = int((uses == Use.VALUE).any(axis=1).argmax())
    top = grid.rows[max(first - 1, 0)].number  # a row that touches the values is no title

    def may_be_data(row: Row, cells: list[str]) -> bool:
        kinds, whole = [*map(kind_of, cells)], cells == row.filled
        words, numbers = kinds.count(Kind.TEXT), kinds.count(Kind.NUMBER)
        title = words and row.number < top
        sentence = whole and words > numbers and grid.separator == " "
        unsplit = whole and re.match(r"\d\S*\d", row.text)  # "2020-04,4" among semicolons
        return bool(unsplit or (numbers and not title and not sentence))

    if others := _places(grid, uses <= Use.UNWANTED, lambda *_: True):
        job.notes.append(f"Not part of the series: {others}.")
    if lost := _places(grid, uses == Use.NONE, may_be_data):
        job.warn(f"Numbers were left out: {lost}; if they are values, block='?' shows what to do.")


def _uses(grid: Grid, job: Job) -> np.ndarray:
    """The use of each cell, by row and column. An empty cell needs none."""
    lines, lengths = np.fromiter(((r.number, len(r.cells)) for r in grid.rows), (int, 2)).T
    filled = np.arange(lengths.max() + 1) < lengths[:, None]
    filled[filled.copy()] = [*map(bool, chain.from_iterable(row.cells for row in grid.rows))]
    uses = np.where(filled, np.int8(Use.NONE), np.int8(Use.LABEL))
    for use, numbers, columns in job.claims:
        present = np.isin(numbers, lines)  # an empty line may have stood for a missing value
        np.maximum.at(uses, (lines.searchsorted(numbers[present]), columns[present]), np.int8(use))
    return uses


def _places(grid: Grid, left: np.ndarray, matter: Callable[[Row, list[str]], bool]) -> str:
    """The first rows in which the cells that are `left` matter."""
    places = list[str]()
    for i in np.flatnonzero(left.any(axis=1)):
        if matter(row := grid.rows[i], cells := [*compress(row.cells, left[i].tolist())]):
            if len(places) == 3:
                return ", ".join(places) + " and more"
            column = f", column {column_name(int(left[i].argmax()))}" * (cells != row.filled)
            places.append(f"{grid.place(row)}{column} ({brief(' '.join(cells))})")
    return ", ".join(places)
