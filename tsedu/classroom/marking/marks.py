"""The mark of one submission."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import Any

from tsedu.checks.feedback import Result, Verdict
from tsedu.checks.question import canonical


class Unmarkable(Exception):
    """The reason why a submission gets no score, which is not a 0."""


@dataclass
class Mark:
    """`flags` are for the marker; `problems`, the lines that failed, are for the student."""

    sheet: str = ""
    identifier: str = ""
    max_score: float | None = None
    results: list[Result] = field(default_factory=list)
    titles: dict[str, str] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    flags: list[str] = field(default_factory=list)
    reason: str | None = None
    student: str = ""
    file: str = ""
    participant: str | None = None

    @property
    def score(self) -> float | None:
        return None if self.reason else round(sum(result.points for result in self.results), 2)

    @property
    def needs_a_look(self) -> bool:
        return bool(self.reason or self.flags)

    @property
    def status(self) -> str:
        first = f"could not be marked: {self.reason}" if self.reason else "marked"
        return "; ".join([first, *self.flags])

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Mark":
        results = [
            Result(**each | {"verdicts": tuple(Verdict(**part) for part in each["verdicts"])})
            for each in stored["results"]
        ]
        return replace(cls(**stored), results=results)


def flag_class(marks: list[Mark]) -> None:
    """Flag what shows only beside the others: shared identifiers, and shared names."""
    users, files = defaultdict(list), defaultdict(list)
    for mark in marks:
        users[mark.sheet, canonical(mark.identifier)].append(mark)
        files[mark.student, mark.sheet].append(mark)
    for mark in (mark for mark in marks if mark.sheet):
        identifier = canonical(mark.identifier)
        others = {(each.student, each.participant) for each in users[mark.sheet, identifier]}
        names = sorted(name for name, _ in others - {(mark.student, mark.participant)})
        if not identifier:
            mark.flags.append("missing identifier")
        elif names:
            more = f" and {len(names) - 3} more" * (len(names) > 3)
            mark.flags.append(f"shared identifier, with {', '.join(names[:3])}{more}")
        if len(files[mark.student, mark.sheet]) > 1:
            mark.flags.append(f"several files under this name: this is {mark.file}")
