"""The mark of one submission."""

from collections import defaultdict
from dataclasses import asdict, dataclass, field, replace
from datetime import datetime, timedelta
from typing import Any

from tsedu.checks.authoring.question import canonical
from tsedu.checks.feedback import Result, Verdict

# What a mark can be entered for, beside the questions.
PENALTY, WHOLE = "late penalty", "whole sheet"
# Why a score is held back, in the words of its status.
OUTDATED, DISPUTED = "changed since you marked", "copies of marks.xlsx disagree on"

_STORED = "sheet identifier max_score titles problems flags values edition".split()  # noqa: SIM905


class Unmarkable(Exception):
    """The reason why a submission gets no score, which is not a 0."""


@dataclass(frozen=True)
class Cell:
    """A cell of a student's notebook, with its saved output; pictures are data addresses."""

    is_code: bool
    source: str
    printed: str = ""
    pictures: tuple[str, ...] = ()


@dataclass(frozen=True)
class Entry:
    """What the teacher entered, and the `digest` that the submission had then.

    `rival` is what another copy of the spreadsheet held instead, until the teacher decides.
    """

    points: float | None
    comment: str
    seen: str
    rival: str = ""

    @property
    def is_empty(self) -> bool:
        return self.points is None and not self.comment and not self.rival


@dataclass
class Mark:
    """`flags` are for the marker; `problems`, the lines that failed, are for the student."""

    # What running the notebook found. A question that is marked by hand has no verdicts.
    sheet: str = ""
    identifier: str = ""
    max_score: float | None = None
    results: list[Result] = field(default_factory=list)
    titles: dict[str, str] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    flags: list[str] = field(default_factory=list)
    values: dict[str, str] = field(default_factory=dict)  # the answers, as they were read
    edition: int | None = None  # if there is a later one
    reason: str | None = None
    # Who handed it in, and when.
    student: str = ""  # unlike any other student's
    name: str = ""  # as the download or the roster has it
    owner: str = ""  # the same from one run to the next
    file: str = ""  # none, for a student of the roster who handed in nothing
    participant: str | None = None
    members: list[str] = field(default_factory=list)
    attempt: tuple[int, float | None] = (0, None)
    time: datetime | None = None
    late: timedelta | None = None  # 0, if nothing tells by how much
    # What is in it, and what the teacher makes of it.
    digest: str = ""
    untouched: bool = False
    work: dict[str, list[Cell]] = field(default_factory=dict)
    entries: dict[str, Entry] = field(default_factory=dict)
    penalty: float | None = None

    def automatic(self, item: str) -> float | None:
        """The points of a question, or the penalty, before the teacher's word."""
        for result in self.results:
            if result.question == item:
                return result.points if result.verdicts or self.untouched else None
        return self.penalty if item == PENALTY else None

    def points(self, item: str) -> float | None:
        entered = self.entries[item].points if item in self.entries else None
        return self.automatic(item) if entered is None else entered

    @property
    def unmarked(self) -> list[str]:
        return [each.question for each in self.results if self.points(each.question) is None]

    @property
    def stale(self) -> list[str]:
        """What the teacher marked in another version of the submission, or in two ways."""
        return [item for item, e in self.entries.items() if e.seen != self.digest or e.rival]

    @property
    def score(self) -> float | None:
        """None as long as anything is left to mark."""
        items = [WHOLE] if self.reason else [result.question for result in self.results]
        points = [self.points(item) for item in items]
        if None in points:
            return None
        return round(max(0, sum(filter(None, points)) - (self.points(PENALTY) or 0)), 2)

    @property
    def is_final(self) -> bool:
        return self.score is not None and not self.stale

    @property
    def needs_a_look(self) -> bool:
        return bool(self.flags or self.stale or (self.reason and self.score is None))

    @property
    def status(self) -> str:
        if not self.file and self.reason:
            return self.reason
        if self.reason:
            first = "could not be marked" if self.score is None else "marked by hand"
            first += f": {self.reason}"
        else:
            first = f"to mark by hand: {', '.join(self.unmarked)}" if self.unmarked else "marked"
        held = {
            OUTDATED: [item for item in self.stale if self.entries[item].seen != self.digest],
            DISPUTED: [item for item in self.stale if self.entries[item].rival],
        }
        reasons = [f"{why} {', '.join(items)}" for why, items in held.items() if items]
        return "; ".join([first, *reasons, *self.flags])

    def take(self, found: "Mark") -> None:
        """Add what running the notebook found to what is known of the submission."""
        flags = self.flags + found.flags
        vars(self).update(
            {name: getattr(found, name) for name in [*_STORED, "results"]}, flags=flags
        )

    def to_json(self) -> dict[str, Any]:
        results = [asdict(result) for result in self.results]
        return {name: getattr(self, name) for name in _STORED} | {"results": results}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Mark":
        results = [
            Result(**each | {"verdicts": tuple(Verdict(**part) for part in each["verdicts"])})
            for each in stored["results"]
        ]
        return replace(cls(**stored), results=results)


def flag_class(marks: list[Mark]) -> None:
    """Flag what shows only beside the others: shared identifiers, and shared names."""
    users, files = defaultdict(set), defaultdict(list)
    marks = [mark for mark in marks if mark.sheet]
    for mark in marks:
        users[mark.sheet, canonical(mark.identifier)].add(mark.student)
        files[mark.student, mark.sheet].append(mark)
    for mark in marks:
        identifier = canonical(mark.identifier)
        if not identifier:
            mark.flags.append("missing identifier")
        elif names := sorted(users[mark.sheet, identifier] - {mark.student}):
            more = f" and {len(names) - 3} more" * (len(names) > 3)
            mark.flags.append(f"shared identifier, with {', '.join(names[:3])}{more}")
        if len(files[mark.student, mark.sheet]) > 1:
            mark.flags.append(f"several files under this name: this is {mark.file}")
