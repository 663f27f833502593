"""The marks of a class, rearranged by sheet and question."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from tsedu.checks.authoring.question import Question
from tsedu.checks.judging.verdict import Result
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
    def mistakes(self) -> list[tuple[str, str, int, str]]:
        """The commonest: the name, the question's title, how many made it, and the advice."""
        students: Counter[tuple[str, str]] = Counter()
        advice: dict[tuple[str, str], str] = {}
        for reply in self.replies:
            title = reply.question.title
            made = {(v.mistake, title): v.advice for v in reply.result.verdicts if v.mistake}
            students.update(made.keys())
            advice = made | advice
        return [(*key, count, advice[key]) for key, count in students.most_common(MISTAKES_SHOWN)]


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
