"""The cells of a question, as the blank sheet has them."""

import contextlib
import json
import re
from functools import cache
from typing import NamedTuple

from tsedu._support.course import course_folder
from tsedu.checks.authoring.question import Question


class Cell(NamedTuple):
    source: str
    is_code: bool = True
    is_answer: bool = False


def cells_of(sheet: str, question: Question) -> list[Cell]:
    """Those of its section, and any other that names it. Plain ones if the course has none."""
    named, check = f'("{question.id}")', f'sheet.check("{question.id}")'
    cells = [
        cell
        for section in _sections(sheet)
        for cell in section
        if named in cell.source or any(check in each.source for each in section)
    ]
    blanks = "\n".join(f"{part.name} = ..." for part in question.parts)
    return cells or [
        Cell(f"given = sheet.given{named}\ngiven"),
        Cell(blanks, is_answer=True),
        Cell(check),
    ]


def as_one_cell(cells: list[Cell], is_answered: bool) -> str:
    """A kernel can ask for one new cell only. Running it must not undo an answer."""
    pieces = []
    for cell in (cell for cell in cells if cell.is_code):
        if cell.is_answer and is_answered:
            remark = "# You have an answer already. To start afresh, take the # off these lines."
            pieces.append(f"{remark}\n" + re.sub(r"(?m)^", "# ", cell.source))
        else:  # a bare name shows only at the end of a cell
            pieces.append(re.sub(r"(?m)^(\w+)\Z", r"display(\1)", cell.source))
    return "\n\n".join(pieces)


@cache
def _sections(sheet: str) -> list[list[Cell]]:
    sections: list[list[Cell]] = [[]]
    with contextlib.suppress(OSError, ValueError):
        blank = json.loads((course_folder() / "exercises" / f"{sheet}.ipynb").read_bytes())
        for cell in blank["cells"]:
            source, is_code = "".join(cell["source"]), cell["cell_type"] == "code"
            if source.startswith("## ") and not is_code:
                sections.append([])
            is_answer = cell["metadata"].get("nbgrader", {}).get("solution", False)
            sections[-1].append(Cell(source, is_code, is_answer))
    return sections
