"""What a student calls in a sheet: `given`, `check`, `hint`, `solution`, `practice` and `score`."""

import os
from collections import Counter
from collections.abc import Sequence
from typing import Any

from IPython.display import display

from tsedu._aliases import old_names
from tsedu._support.inputs import as_option, counted
from tsedu.checks.authoring.question import Given, Question, canonical
from tsedu.checks.feedback import SIGNS, Note
from tsedu.checks.judging.collect import collect
from tsedu.checks.judging.verdict import Result
from tsedu.checks.practice import Practice, other_numbers
from tsedu.checks.solution import Page, has_solution, worked_solution

__getattr__ = old_names(__name__)


class Unsolved(AssertionError):
    """Some questions of the sheet are not solved yet."""

    def _render_traceback_(self) -> list[str]:
        # IPython shows this line in place of a traceback.
        return [str(self)]


class Sheet:
    """One student's sheet. Answers are read by name from `namespace`."""

    def __init__(
        self, questions: Sequence[Question], identifier: object, namespace: dict[str, Any]
    ) -> None:
        self.identifier = canonical(identifier)
        self._questions = {question.id: question for question in questions}
        self._namespace = namespace
        self._attempts: Counter[str] = Counter()
        self._hints_read: Counter[str] = Counter()
        self._rounds: Counter[str] = Counter()

    def given(self, question: str) -> Given:
        """Your own numbers and series for a question."""
        return self._find(question).given(self.identifier)

    def check(self, question: str) -> Result | Note | float:
        """Say whether your answer is right, and if not, what is wrong with it."""
        if (asked := self._find(question)).by_hand:
            lines = ("Read your answer against what it is marked on:", *asked.rubric)
            return Note(f"✎ {marked_by_hand(asked)}.", lines)
        result = self._judge(asked)
        if "NBGRADER_EXECUTION" in os.environ:
            # nbgrader reads the points from the value of the cell.
            display(result)
            return result.points
        return self._stale() or result

    def hint(self, question: str) -> Note:
        """One more hint each time that you ask."""
        hints = self._find(question).hints
        self._hints_read[question] = count = min(self._hints_read[question] + 1, len(hints))
        if not hints:
            return Note("This question has no hints.")
        more = " Run this cell again for the next." if count < len(hints) else ""
        lines = (f"{number}. {hint}" for number, hint in enumerate(hints[:count], 1))
        way_out = self._way_out(question) if count == len(hints) else ()
        return Note(f"Hint {count} of {len(hints)}.{more}", (*lines, *way_out))

    def solution(self, question: str) -> Page | Note:
        """The question worked step by step, on other numbers than yours."""
        asked = self._find(question)
        if not has_solution(asked):
            return Note("This question has no worked solution.")
        other = other_numbers(asked, self.identifier, "solution")
        return worked_solution(asked, None if other is None else asked.given(other))

    def practice(self, question: str) -> Practice | Note:
        """The question again, with fresh numbers each time. It does not count in your score."""
        asked = self._find(question)
        self._rounds[asked.id] += 1
        other = other_numbers(asked, self.identifier, f"practice {self._rounds[asked.id]}")
        if other is None:
            return Note("This question has no other numbers to practise on.")
        return Practice(asked, other)

    def score(self) -> None:
        """Check every question and show the score; raise `Unsolved` unless all are right."""
        if stale := self._stale():
            raise Unsolved(stale.headline)
        results = {q.title: self._judge(q) for q in self._questions.values() if not q.by_hand}
        points = sum(result.points for result in results.values())
        total = sum(result.max_points for result in results.values())
        left = [result.question for result in results.values() if result.status != "right"]
        lines = (
            f"{SIGNS[result.status]} {title}: {result.points:g} of {result.max_points:g}"
            for title, result in results.items()
        )
        kind = "note" if left else "right"
        display(Note(f"Score: {points:g} of {total:g} points.", (*lines, *self._by_hand()), kind))
        if left:
            raise Unsolved(f"{counted(len(left), 'question')} still to solve: {', '.join(left)}")

    def __repr__(self) -> str:
        if self.identifier:
            return f"This sheet draws its numbers for {self.identifier!r}."
        return "No identifier: this sheet draws the same numbers as the published solutions."

    def _find(self, question: str) -> Question:
        return self._questions[as_option(question, "the question", list(self._questions))]

    def _judge(self, question: Question) -> Result:
        self._attempts[question.id] += 1
        probes = question.probes(f"{self.identifier} {self._attempts[question.id]}")
        outcomes = [collect(self._namespace, probe, timed=True) for probe in probes]
        return question.judge(outcomes, probes, self.identifier)

    def _way_out(self, question: str) -> tuple[str, ...]:
        asked = self._find(question)
        line = f'Still stuck? `sheet.solution("{asked.id}")` works it through on other numbers.'
        return (line,) * has_solution(asked)

    def _by_hand(self) -> list[str]:
        asked = (question for question in self._questions.values() if question.by_hand)
        return [f"✎ {each.title}: {marked_by_hand(each)}, not counted here" for each in asked]

    def _stale(self) -> Note | None:
        if canonical(self._namespace.get("IDENTIFIER", self.identifier)) == self.identifier:
            return None
        return Note("Your identifier has changed, and your numbers with it: run all cells again.")


def marked_by_hand(question: Question) -> str:
    return f"{question.points:g} point{'s' * (question.points != 1)}, marked by hand"
