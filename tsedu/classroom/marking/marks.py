"""The mark of one submission: who, when, what is in it, what the run found, what was entered."""

from dataclasses import asdict, dataclass, field
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any, NamedTuple

from tsedu.checks.authoring.question import Question
from tsedu.checks.judging.verdict import Result
from tsedu.classroom.marking.remarks import Flag, Remark, State

# What a mark can be entered for, beside the questions.
PENALTY, WHOLE = "late penalty", "whole sheet"


@dataclass
class Student:
    """Who handed it in. A group is one student, with `members`."""

    label: str  # unlike any other student's
    name: str = ""  # as the download or the roster has it
    key: str = ""  # the same from one run to the next
    participant: str | None = None  # Moodle's number
    members: list[str] = field(default_factory=list)


@dataclass
class Arrival:
    """When it was handed in."""

    source: int = 0  # the place of its folder or zip in the command: a later one holds later work
    attempt: float | None = None  # its order within that source, where the names tell
    time: datetime | None = None
    late: timedelta | None = None  # 0, if nothing tells by how much; below 0, if in time

    def is_after(self, other: "Arrival") -> bool:
        if self.source != other.source:
            return self.source > other.source
        mine, theirs = self.attempt, other.attempt
        return mine is not None and theirs is not None and mine > theirs


@dataclass(frozen=True)
class Cell:
    """A cell of a student's notebook, with its saved output; pictures are data addresses."""

    is_code: bool
    source: str
    printed: str = ""
    pictures: tuple[str, ...] = ()


@dataclass
class Work:
    """What was handed in, as far as it could be read."""

    file: str = ""
    digest: str = ""
    identifier: str = ""
    sheet: str = ""
    edition: int | None = None  # if there is a later one
    max_score: float | None = None
    questions: dict[str, Question] = field(default_factory=dict)
    cells: dict[str, list[Cell]] = field(default_factory=dict)  # the student's own, by question
    digests: dict[str, str] = field(default_factory=dict)  # of each answer, by question
    untouched: bool = False
    master: Path | None = None  # where the sheet's master should be


class Problem(NamedTuple):
    """A line that failed when the notebook ran."""

    cell: int
    start: str  # of that cell, by which the student finds it
    line: int
    exception: str  # its class; none, if the line crashed Python or met a limit
    message: str

    @property
    def error(self) -> str:
        return ": ".join(filter(None, [self.exception, self.message]))


@dataclass
class Assessment:
    """What running the notebook found. It is stored, so that a later run need not repeat it."""

    identifier: str = ""  # for which the numbers were drawn
    results: list[Result] = field(default_factory=list)  # with no verdicts, if marked by hand
    given: dict[str, str] = field(default_factory=dict)  # the numbers, by question
    values: dict[str, str] = field(default_factory=dict)  # the answers as they were read, by name
    # Those that are numbers, and what they should be, by question and name
    typed: dict[str, dict[str, list[float]]] = field(default_factory=dict)
    right: dict[str, dict[str, list[float]]] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    flags: list[Remark] = field(default_factory=list)

    def to_json(self) -> dict[str, Any]:
        return vars(self) | {
            "results": [asdict(result) for result in self.results],
            "flags": [[flag.kind.name, flag.facts] for flag in self.flags],
        }

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Assessment":
        found = cls(**stored)
        found.results = [Result.from_json(each) for each in stored["results"]]
        found.problems = [Problem(*each) for each in stored["problems"]]
        found.flags = [Flag[name](**facts) for name, facts in stored["flags"]]
        return found


@dataclass(frozen=True)
class Entry:
    """What the teacher entered, and the `Mark.version` that it was entered for.

    `rival` is what another copy of the spreadsheet held instead, until the teacher decides.
    """

    points: float | None
    comment: str
    seen: str
    rival: str = ""

    @property
    def work(self) -> str:
        """The digest that the whole work had."""
        return self.seen.partition("/")[0]

    @property
    def answer(self) -> str:
        """That of the answer alone. Release 75775ab stored none."""
        return self.seen.partition("/")[2]

    @property
    def is_empty(self) -> bool:
        return self.points is None and not self.comment and not self.rival


@dataclass
class Mark:
    """Each step of the marking fills in its part. The score and the status follow from them."""

    student: Student
    arrival: Arrival = field(default_factory=Arrival)
    work: Work = field(default_factory=Work)
    found: Assessment = field(default_factory=Assessment)
    refusal: Remark | None = None  # why nothing was found
    penalty: float | None = None
    entries: dict[str, Entry] = field(default_factory=dict)
    flags: list[Remark] = field(default_factory=list)

    def automatic(self, item: str) -> float | None:
        """The points of a question, or the penalty, before the teacher's word."""
        for result in self.found.results:
            if result.question == item:
                return result.points if result.verdicts or self.work.untouched else None
        return self.penalty if item == PENALTY else None

    def points(self, item: str) -> float | None:
        entered = self.entries[item].points if item in self.entries else None
        return self.automatic(item) if entered is None else entered

    @property
    def questions(self) -> list[str]:
        """The ids of those that have a result."""
        return [result.question for result in self.found.results]

    @property
    def unmarked(self) -> list[str]:
        return [id for id in self.questions if self.points(id) is None]

    def version(self, item: str) -> str:
        """What a mark for `item` is given to: the whole work, and the answer within it."""
        return f"{self.work.digest}/{self._answer(item)}"

    def _answer(self, item: str) -> str:
        """A penalty answers to the delay. With none known, any change may have come later."""
        own = str(self.arrival.late or "") if item == PENALTY else self.work.digests.get(item)
        return own or self.work.digest

    @property
    def outdated(self) -> list[str]:
        """What the teacher marked in another version of the work, which had another answer."""
        return [
            item
            for item, entry in self.entries.items()
            if entry.work != self.work.digest
            and not (entry.answer and entry.answer == self._answer(item))
        ]

    @property
    def disputed(self) -> list[str]:
        """What the teacher marked in two ways."""
        return [item for item, entry in self.entries.items() if entry.rival]

    @property
    def held_back(self) -> list[str]:
        return self.outdated + self.disputed

    @property
    def score(self) -> float | None:
        """None as long as anything is left to mark."""
        points = [self.points(item) for item in ([WHOLE] if self.refusal else self.questions)]
        if None in points:
            return None
        return round(max(0, sum(filter(None, points)) - (self.points(PENALTY) or 0)), 2)

    @property
    def is_refused(self) -> bool:
        """Whether it could not be marked, and has no mark by hand either."""
        return bool(self.refusal) and self.score is None

    @property
    def is_final(self) -> bool:
        return self.score is not None and not self.held_back

    @property
    def needs_a_look(self) -> bool:
        return bool(self.flags or self.held_back or self.is_refused)

    @property
    def status(self) -> list[Remark]:
        """How far the marking has come, what holds the grade back, and the flags."""
        if self.refusal and self.refusal.kind is State.ABSENT:
            return [self.refusal]
        if self.refusal:
            state = (State.REFUSED if self.is_refused else State.BY_HAND)(refusal=self.refusal)
        else:
            state = State.WAITING(items=self.unmarked) if self.unmarked else State.MARKED()
        held = {State.OUTDATED: self.outdated, State.DISPUTED: self.disputed}
        return [state, *(why(items=items) for why, items in held.items() if items), *self.flags]
