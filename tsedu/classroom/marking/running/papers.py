"""The sheets that can be marked: the course's, and a teacher's own."""

import hashlib
import json
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

from tsedu._support.course import course_folder
from tsedu.checks.authoring.loading import (
    course_paths,
    files_of,
    latest_edition,
    own_questions,
    questions_of,
    sheet_names,
)
from tsedu.checks.authoring.question import Question
from tsedu.checks.authoring.variants import OwnQuestion
from tsedu.checks.handout import hand_out, numbers_digest, numbers_in
from tsedu.checks.judging.parts import Json
from tsedu.classroom.files import read_notebook
from tsedu.classroom.marking.intake.notebook import Notebook, parse
from tsedu.classroom.marking.remarks import Refusal, Remark, Unmarkable
from tsedu.classroom.marking.running.answers import JUDGING
from tsedu.classroom.marking.running.sandbox import PACKAGE
from tsedu.classroom.regions import PLACE_FOR_PROSE


@dataclass(frozen=True)
class Paper:
    """`version` changes with anything that could change a verdict."""

    name: str
    questions: Sequence[Question]
    version: str
    numbers: str | None = None  # of a teacher's own sheet: the digest that its hand-out carries
    blank_cells: Sequence[str] = ()  # of a sheet of the course: its code, as it is handed out
    handed_out: Sequence[str] = ()  # of any sheet: its cells, with the wording
    edition: int | None = None  # if there is a later one
    master: Path | None = None  # beside the questions, if it is anywhere

    @property
    def opening_cell(self) -> str:
        """What the sheet imports, should a student delete it."""
        return next((code for code in self.blank_cells if "open_sheet(" in code), "")

    def opening(self, identifier: str) -> Json:
        """What a runner needs to open the sheet: of a teacher's, one student's numbers only."""
        own = [question for question in self.questions if isinstance(question, OwnQuestion)]
        handout = hand_out(own, only_for=identifier) if own else None
        names = {"sheet": self.name, "edition": self.edition, "identifier": identifier}
        return names | {"handout": handout}


class Papers:
    def __init__(self, own_files: Sequence[Path]) -> None:
        self._software = _software_version()
        self._papers: dict[tuple[str, int | None], Paper] = {}
        for path in own_files:
            if (path.stem, None) in self._papers:
                raise ValueError(f"two files of questions are called {path.name}; give only one")
            self._papers[path.stem, None] = _own_paper(path, self._software)
        self._own = list(self._papers.values())
        self.names = [*(paper.name for paper in self._own), *sheet_names()]

    def get(self, name: str, edition: int | None = None) -> Paper:
        with JUDGING:
            if (name, edition) not in self._papers:
                self._papers[name, edition] = _course_paper(name, edition, self._software)
            return self._papers[name, edition]

    def recognise(self, notebook: Notebook) -> Paper:
        names = self.names
        if (numbers := numbers_in(notebook.code)) and not (notebook.opened or notebook.labelled):
            # Its hand-out still tells that it is a teacher's, however much it resembles another.
            names = [paper.name for paper in self._own]
            if len(same := [paper for paper in self._own if paper.numbers == numbers]) == 1:
                return same[0]
        name = notebook.sheet(names, lambda name: self.get(name).questions)
        if name is None:
            raise Unmarkable(Refusal.UNKNOWN_HANDOUT() if numbers else _what_it_is(notebook))
        if name not in sheet_names():
            return self.get(name)
        with JUDGING:
            latest = latest_edition(name)
        earlier = [self.get(name, edition) for edition in range(1, latest)]
        editions = [*earlier, self.get(name)]
        if (stated := notebook.edition) is None:
            return max(editions, key=lambda paper: notebook.likeness(paper.questions))
        if not 1 <= stated <= latest:
            raise Unmarkable(Refusal.UNKNOWN_EDITION(edition=stated, sheet=name))
        return editions[stated - 1]


def _what_it_is(notebook: Notebook) -> Remark:
    for name in sheet_names():
        lesson = set(_course_notebook("notebooks", name).cells.values())
        if len(lesson & set(notebook.cells.values())) > len(lesson) / 2:
            return Refusal.LESSON(lesson=name)
    return Refusal.NO_SHEET()


def _course_paper(name: str, edition: int | None, software: str) -> Paper:
    blank = _course_notebook("exercises", name)
    code, sources = list(blank.cells.values()), [cell.source for cell in blank.everything.values()]
    whole = f"{software} {edition} {code}"
    master = course_folder() / "solutions" / f"{name}.ipynb"
    return Paper(name, questions_of(name, edition), whole, None, code, sources, edition, master)


def _course_notebook(folder: str, name: str) -> Notebook:
    file = course_folder() / folder / f"{name}.ipynb"
    return parse(file.read_bytes()) if file.is_file() else Notebook({}, None)


def _own_paper(path: Path, software: str) -> Paper:
    questions = own_questions(path)
    try:
        numbers = numbers_digest(questions)
        # The right answers stand for whatever other files the questions read.
        right = [
            part.outcome_of(part.right, probe, question.given(""))
            for question in questions
            for part, probe in zip(question.parts, question.probes(""), strict=True)
        ]
    except Exception as error:
        raise ValueError(f"a question of {path} fails ({error!r}); mend it") from None
    code = b"".join(file.read_bytes() for file in files_of(path))
    whole = code + json.dumps([software, numbers, right]).encode()
    digest, master = hashlib.sha256(whole).hexdigest(), path.with_name(f"{path.stem}.ipynb")
    handed_out = _blank_cells(master, questions)
    return Paper(path.stem, questions, digest, numbers, handed_out=handed_out, master=master)


def _blank_cells(master: Path, questions: Sequence[Question]) -> list[str]:
    """By these the wording is told from the work in a notebook that has lost its metadata."""
    from tsedu.classroom.blanks import blank_sheet  # it needs nbformat, which is slow to import

    try:
        return [cell.source for cell in blank_sheet(read_notebook(master), questions).cells]
    except Exception:  # the master is not needed, and may be absent or in any state
        return [PLACE_FOR_PROSE, "# Your code here"]


def _software_version() -> str:
    libraries = [sys.version, *map(version, ["numpy", "scipy", "pandas"])]
    digest = hashlib.sha256(" ".join(libraries).encode())
    for path in [*sorted(PACKAGE.rglob("*")), *files_of(*course_paths())]:
        if path.suffix in (".py", ".csv"):
            digest.update(path.read_bytes())
    return digest.hexdigest()
