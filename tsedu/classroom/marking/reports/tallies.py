"""The marks of a class, rearranged by sheet and question."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from tsedu.checks.authoring.question import Question
from tsedu.checks.feedback import advice_on
from tsedu.checks.judging.verdict import Cause, Result
from tsedu.classroom.marking.grouping import grouped
from tsedu.classroom.marking.marks import Mark

MISTAKES_SHOWN = 15


@dataclass(frozen=True)
class Reply:
    """What one student made of one question."""

    mark: Mark
    result: Result
    place: int = 0  # of the mark in the class, by which the pages link to each other

    @property
    def question(self) -> Question:
        return self.mark.work.questions[self.result.question]

    @property
    def points(self) -> float | None:
        return self.mark.points(self.result.question)

    @property
    def sort(self) -> str:
        if self.points is None:
            return "open"
        if self.points:
            return "right" if self.points >= self.result.max_points else "partly"
        if self.result.verdicts:
            return "blank" if self.result.status == "blank" else "wrong"
        return "wrong" if self.mark.work.cells.get(self.result.question) else "blank"


class Made(NamedTuple):
    """A mistake in one question, and how many made it."""

    name: str
    question: str  # its title
    students: int
    unsure: int  # those of them for whom it is one of several possible causes
    advice: str


@dataclass(frozen=True)
class Tally:
    """Of one sheet. Its editions differ in some questions."""

    name: str
    marks: list[Mark]
    replies: list[Reply]

    @property
    def scores(self) -> list[float]:
        return [mark.score for mark in self.marks if mark.score is not None]

    @cached_property
    def by_question(self) -> dict[str, list[Reply]]:
        return grouped(self.replies, lambda reply: reply.result.question)

    @cached_property
    def mistakes(self) -> list[Made]:
        """The commonest, each once."""
        made = [each for replies in self.by_question.values() for each in _made_in(replies)]
        return sorted(made, key=lambda each: (-each.students, each.unsure))[:MISTAKES_SHOWN]


def _made_in(replies: list[Reply]) -> list[Made]:
    """The mistakes in the replies to one question."""
    students, sure = Counter[str](), Counter[str]()
    advice: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for reply in replies:
        possible: dict[str, None] = {}
        certain: set[str] = set()
        for verdict in reply.result.verdicts:
            accounts = [_mistakes_in(cause, reply.question) for cause in verdict.causes]
            for account in accounts:
                possible |= dict.fromkeys(account)
                for name, words in account.items():
                    advice[name][words] += 1
            # A verdict's causes are alternatives: only what is in all of them is certain.
            certain |= {name for name in possible if accounts and all(name in a for a in accounts)}
        students.update(possible.keys())
        sure.update(certain)
    title = replies[-1].question.title
    return [
        Made(name, title, count, count - sure[name], advice[name].most_common(1)[0][0])
        for name, count in students.items()
    ]


def _mistakes_in(cause: Cause, question: Question) -> dict[str, str]:
    """The one or several mistakes that a cause stands for, with the advice on each."""
    declared = {m.name: m.message for p in question.parts for m in (*p.mistakes, *p.sometimes)}
    if cause.name in declared:
        # The two faults of some code to mend, which "p and q swapped" is not.
        joints = re.finditer(",? and ", cause.name)
        halves = ((cause.name[: joint.start()], cause.name[joint.end() :]) for joint in joints)
        if pair := next((pair for pair in halves if declared.keys() >= set(pair)), None):
            return {name: declared[name] for name in pair}
    return {name: advice for name, advice in cause.parts} or {cause.name: advice_on([cause])}


def tallies(marks: list[Mark]) -> list[Tally]:
    run = [(place, mark) for place, mark in enumerate(marks) if not mark.refusal]
    return [
        Tally(
            sheet,
            [mark for _, mark in mine],
            [Reply(mark, result, place) for place, mark in mine for result in mark.found.results],
        )
        for sheet, mine in sorted(grouped(run, lambda pair: pair[1].work.sheet).items())
    ]
