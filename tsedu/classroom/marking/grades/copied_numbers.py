"""Find answers that are wrong for a student's own numbers, and right for a classmate's.

Honest mistakes do that too, where a question has few variants. So each match gets a `chance`:
the number of pairs in this class that would match as closely by accident. It is the number of
pairs times, for each question of the match, the rate at which honest answers fit other numbers.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from tsedu._support.inputs import Array
from tsedu.checks.authoring.question import Question
from tsedu.checks.judging.collect import plain
from tsedu.checks.judging.parts import Value
from tsedu.classroom.marking.marks import Mark
from tsedu.classroom.marking.running.answers import ENTRIES, numbers_of

MOST_CHANCE = 0.05
FEWEST_DRAWS = 50  # a smaller class is made up to this, to learn how alike the right answers are


@dataclass(frozen=True)
class SameNumbers:
    """The student's answers to these questions are right for each of the `others`."""

    mark: Mark
    others: list[Mark]
    questions: list[Question]
    chance: float


def same_numbers(marks: Sequence[Mark]) -> Iterator[SameNumbers]:
    """Among the marks of one sheet."""
    questions = {id: each for mark in marks for id, each in mark.work.questions.items()}
    tables = [_Table(each, marks) for each in questions.values() if each.draw and each.parts]
    matches: dict[tuple[int, int], list[_Table]] = {}
    for table in tables:
        for student, others in table.fits.items():
            for other in others:
                matches.setdefault((student, other), []).append(table)
    # Those who match on several questions would make copying look usual, were they counted.
    suspects = {student for (student, _), shared in matches.items() if len(shared) > 1}
    usual = {table: table.accidents(suspects) for table in tables}
    pairs, best = len(marks) * (len(marks) - 1), dict[int, SameNumbers]()
    for (student, other), shared in matches.items():
        chance = pairs * math.prod(table.rate(student, usual[table]) for table in shared)
        if student in best and chance == best[student].chance:
            best[student].others.append(marks[other])
        elif chance <= (best[student].chance if student in best else MOST_CHANCE):
            asked = [table.question for table in shared]
            best[student] = SameNumbers(marks[student], [marks[other]], asked, chance)
    yield from best.values()


class _Table:
    """One question's answers, as typed and as they should be: by student, part and entry."""

    def __init__(self, question: Question, marks: Sequence[Mark]) -> None:
        self.question, self._marks = question, marks
        self._parts = [part for part in question.parts if isinstance(part, Value)]
        self._typed = self._array([mark.found.typed.get(question.id, {}) for mark in marks])
        self._right = self._array([mark.found.right.get(question.id, {}) for mark in marks])
        self._is_filled = ~np.isnan(self._typed[:, :, 0])
        self._is_wrong = self._is_filled & ~self._agree(self._typed, self._right)

    @cached_property
    def fits(self) -> dict[int, list[int]]:
        """For each student with a wrong answer, the classmates for whose numbers it is right."""
        found = {}
        for student in np.flatnonzero(self._is_wrong.any(axis=1)).tolist():
            typed, is_blank = self._typed[student], ~self._is_filled[student]
            right = self._agree(typed, self._right)
            # Whoever copies a question takes its wrong parts with the right ones.
            alike = (right | self._agree(typed, self._typed) | is_blank).all(axis=1)
            if others := np.flatnonzero(
                alike & right[:, self._is_wrong[student]].any(axis=1)
            ).tolist():
                found[student] = others
        return found

    def accidents(self, suspects: set[int]) -> dict[bool, float]:
        """How often the others' answers fit by accident: those with a known cause, and the rest."""
        counts = {True: 0.0, False: 0.0}
        for student in self.fits.keys() - suspects:
            counts[self._has_cause(student)] += self._expected[student]
        return counts

    def rate(self, student: int, accidents: dict[bool, float]) -> float:
        """The probability that one honest student's answer fits another's numbers, as this does."""
        fits = accidents[self._has_cause(student)] + self._expected[student]
        return fits / len(self._marks) / len(self._draws)

    @cached_property
    def _expected(self) -> dict[int, float]:
        """The fits of each answer; or fewer, if the whole class could not expect one so sharp."""
        draws, wrong = self._draws, self._is_wrong.any(axis=1).sum()
        _, copies = np.unique(np.nan_to_num(draws.round(9)), axis=0, return_counts=True)
        repeats = copies @ (copies - 1) / len(draws) ** 2  # two draws have the same answers
        expected = {}
        for student, others in self.fits.items():
            typed, shown = (
                self._typed[student],
                self._agree(self._typed[student], self._right[others[0]]),
            )
            # The draws within ten widths of an entry tell how likely it was to fall within one.
            near = np.abs(draws - typed) <= 10 * self._widths(draws)
            shares = near.mean(axis=0)[shown[:, None] & ~np.isnan(typed)] / 10
            # Entries go together, so no more than three count.
            sharpness = max(repeats, np.sort(shares)[:3].prod())
            fits = self._agree(typed, draws)[:, shown].all(axis=1).sum()
            expected[student] = float(min(fits, wrong * len(draws) * sharpness))
        return expected

    @cached_property
    def _draws(self) -> Array:
        """The right answers of the class, and of made-up students."""
        known = self._right[~np.isnan(self._right).all(axis=(1, 2))]
        givens = (self.question.given(f"draw {n}") for n in range(len(known), FEWEST_DRAWS))
        more = [{p.name: numbers_of(plain(p.right(g))) for p in self._parts} for g in givens]
        return np.concatenate([known, self._array(more)])

    def _has_cause(self, student: int) -> bool:
        results = (r for r in self._marks[student].found.results if r.question == self.question.id)
        wrong = (each for r in results for each in r.verdicts if each.status == "wrong")
        return all(verdict.causes for verdict in wrong)

    def _array(self, answers: Sequence[dict[str, list[float]]]) -> Array:
        array = np.full((len(answers), len(self._parts), ENTRIES), np.nan)
        for student, by_name in enumerate(answers):
            for k, part in enumerate(self._parts):
                numbers = by_name.get(part.name, [])
                array[student, k, : len(numbers)] = numbers
        return array

    def _widths(self, want: Array) -> Array:
        atol, rtol = np.reshape([(p.atol, p.rtol) for p in self._parts], (-1, 2)).T[:, :, None]
        return atol + rtol * np.nan_to_num(np.abs(want)).max(axis=-1, keepdims=True)

    def _agree(self, got: Array, want: Array) -> Any:
        """By student and part."""
        close = (np.abs(got - want) <= self._widths(want)) | (np.isnan(got) & np.isnan(want))
        return close.all(axis=-1) & ~np.isnan(want[..., 0])
