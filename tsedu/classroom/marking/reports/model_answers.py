"""What a sheet's master says to each question. It is for the teacher's pages alone."""

import json
import re
from dataclasses import replace
from pathlib import Path
from typing import Literal, NamedTuple

from tsedu.checks.authoring.question import Question
from tsedu.classroom.marking.intake.notebook import CHECK, Notebook, parse
from tsedu.classroom.marking.intake.work import by_question
from tsedu.classroom.marking.marks import Cell
from tsedu.classroom.marking.remarks import Unmarkable
from tsedu.classroom.regions import KINDS, MARK_SCHEME, SOLUTION, mark_plainly

_MARKER = re.compile(rf"(?m)^.*(BEGIN|END) ({'|'.join(KINDS)}).*\n?")


class ModelAnswer(NamedTuple):
    cells: list[Cell]
    lack: Literal["master", "readable master", "question", "solution"] | None = None


def model_answer(path: Path | None, question: Question) -> ModelAnswer:
    if path is None or not path.is_file():
        return ModelAnswer([], "master")
    try:
        master = _read(path)
    except (OSError, ValueError, TypeError, AttributeError, KeyError, Unmarkable):
        return ModelAnswer([], "readable master")
    # Without its check, nothing tells which cells are this question's.
    if question.id not in CHECK.findall(master.code):
        return ModelAnswer([], "question")
    answers = {
        place: cell
        for place, cell in master.everything.items()
        if SOLUTION.search(cell.source) or MARK_SCHEME.search(cell.source)
    }
    own = by_question(master, answers, [question])[question.id]
    cells = [replace(cell, source=_MARKER.sub("", cell.source).strip("\n")) for cell in own]
    return ModelAnswer(cells, None if cells else "solution")


def _read(path: Path) -> Notebook:
    """With every solution between plain marks, however the teacher marked it."""
    master = json.loads(path.read_bytes())
    for cell in master["cells"]:
        cell["source"] = "".join(cell["source"])
        mark_plainly(cell)
    return parse(json.dumps(master).encode())
