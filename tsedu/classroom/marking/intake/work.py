"""What a student wrote for each question, for the teacher to read."""

import re
from collections.abc import Sequence
from dataclasses import replace

from tsedu.checks.authoring.question import Question
from tsedu.classroom.marking.intake.notebook import CHECK, Notebook
from tsedu.classroom.marking.marks import Cell
from tsedu.classroom.stamps import cell_digest

_ROUTINE = re.compile(
    r"(?m)^[ #]*(IDENTIFIER *=|(again = )?sheet\.(check|hint|solution|practice|restore|score)\().*"
)
_TITLE = re.compile(r"# Sheet \w+ · ")  # the words under it differ from one release to another


def written(notebook: Notebook, handed_out: Sequence[str]) -> dict[int, Cell]:
    """The cells that are not as they were handed out, by their place."""
    known = {*notebook.handed_out, *map(cell_digest, handed_out)}
    return {
        place: cell
        for place, cell in notebook.everything.items()
        if cell_digest(cell.source) not in known
        and (cell.is_code or not _TITLE.match(cell.source))
        and not (cell.is_code and "tsedu hand-out " in cell.source)
        and (_ROUTINE.sub("", cell.source) if cell.is_code else cell.source).strip()
    }


def by_question(
    notebook: Notebook, own: dict[int, Cell], questions: Sequence[Question]
) -> dict[str, list[Cell]]:
    """A question has the cells from its wording to the next one's, and any that set its answers."""
    ids = [question.id for question in questions]
    checks: dict[str, int] = {}
    for place, code in notebook.cells.items():
        for id in CHECK.findall(code):
            checks.setdefault(id, place)
    wordings = [
        place
        for place, cell in notebook.everything.items()
        if not cell.is_code and (place not in own or cell.source.startswith("## "))
    ]
    end = max(notebook.everything, default=0) + 1

    def after(check: int) -> int:
        """Where the next question starts: a student may have gone on below the check."""
        following = min((place for place in checks.values() if place > check), default=end)
        default = end if following == end else check + 1
        return min((place for place in wordings if check < place < following), default=default)

    work = {}
    for number, question in enumerate(questions):
        # Without its check, it may be anywhere above the next one.
        check = next((checks[id] for id in ids[number:] if id in checks), end)
        before = [place for place in checks.values() if place < check]
        stretch = range(after(max(before)) if before else 0, after(check) if check < end else end)
        names = "|".join(re.escape(part.name) for part in question.parts)
        sets = re.compile(rf"(?m)^(def ({names})\(|[\w ,()]{{0,99}}\b({names})\b[\w ,()]*=(?!=))")
        work[question.id] = [
            cell if question.by_hand else replace(cell, printed="", pictures=())
            for place, cell in own.items()
            if place in stretch or (names and cell.is_code and sets.search(cell.source))
        ]
    return work
