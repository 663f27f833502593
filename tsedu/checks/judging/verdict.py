"""Verdicts on answers, as data. `checks.feedback` puts them into words."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from tsedu.checks import feedback
from tsedu.checks.feedback import Note, Status

MOST_LETTERS = 1000  # of a fact, which may quote whatever a student's code gave


class Finding(NamedTuple):
    """What was seen in an answer: a key of `feedback.FINDINGS`, and the facts for its sentence."""

    kind: str
    facts: dict[str, Any]


class Cause(NamedTuple):
    """What may have led to a wrong answer. The advice of a `slip` says where it is, and what."""

    name: str
    advice: str
    slip: bool = False
    trivial: bool = False  # of an answer that follows from another: a guess would do as well
    parts: Sequence[Sequence[str]] = ()  # the name and advice of each, if several hold together


def found(kind: str, **facts: Any) -> Finding:
    kept = {n: v if isinstance(v, int | float) else str(v)[:MOST_LETTERS] for n, v in facts.items()}
    return Finding(kind, kept)


def together(causes: Sequence[Cause]) -> Cause:
    """One cause for several that all hold, where a verdict's own are alternatives."""
    if len(causes := list(dict.fromkeys(causes))) == 1:
        return causes[0]
    parts = tuple((cause.name, feedback.advice_on([cause])) for cause in causes)
    names = " and ".join(dict.fromkeys(name for name, _ in parts))
    return Cause(names, feedback.advice_on(causes, all_hold=True), parts=parts)


@dataclass(frozen=True)
class Verdict:
    """On one part of a question. A wrong answer earns `share` of the part's points."""

    part: str
    status: Status
    findings: tuple[Finding, ...] = ()
    causes: tuple[Cause, ...] = ()
    share: float = 0.0

    def blaming(self, *causes: Cause) -> "Verdict":
        """With these causes, if there are any, in place of those that it had."""
        return replace(self, causes=causes or self.causes)

    @property
    def mistake(self) -> str | None:
        return feedback.names_of(self.causes) or None

    @property
    def advice(self) -> str:
        return feedback.advice_on(self.causes)

    @property
    def message(self) -> str:
        return feedback.message(self.findings, self.causes)


@dataclass(frozen=True, repr=False)
class Result:
    """On a whole question."""

    question: str
    points: float
    max_points: float
    verdicts: tuple[Verdict, ...]

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Result":
        """From what `dataclasses.asdict` gave."""

        def verdict(each: dict[str, Any]) -> Verdict:
            findings = tuple(Finding(*finding) for finding in each["findings"])
            read = (Cause(*cause) for cause in each["causes"])
            causes = tuple(cause._replace(parts=tuple(map(tuple, cause.parts))) for cause in read)
            return Verdict(each["part"], each["status"], findings, causes, each["share"])

        verdicts = tuple(map(verdict, stored["verdicts"]))
        return cls(stored["question"], stored["points"], stored["max_points"], verdicts)

    @property
    def status(self) -> Status:
        statuses = {verdict.status for verdict in self.verdicts}
        return statuses.pop() if len(statuses) == 1 else "wrong"

    def note(self) -> Note:
        parts = [(verdict.part, verdict.status, verdict.message) for verdict in self.verdicts]
        return feedback.note_on(self.status, self.points, self.max_points, parts)

    def __repr__(self) -> str:
        return repr(self.note())

    def _repr_html_(self) -> str:
        return self.note()._repr_html_()
