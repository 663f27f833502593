"""A question again, on numbers that are not the student's own and count for nothing."""

from dataclasses import replace
from functools import cached_property
from typing import Any

from tsedu.checks.authoring.question import Question, public
from tsedu.checks.feedback import HEADLINES, Note
from tsedu.checks.judging.collect import collect
from tsedu.checks.judging.parts import Choice, Function
from tsedu.checks.solution import Line, Page, has_solution, setting, worked_solution

MOST_DRAWS = 25


class Practice:
    """Its numbers are its attributes. Answers go to `check`, so that none of the sheet's moves."""

    def __init__(self, question: Question, identifier: str) -> None:
        parts = [part for part in question.parts if not isinstance(part, Function)]
        self._question, self._identifier = replace(question, parts=parts), identifier
        self._given = question.given(identifier)
        # A drawn name must not hide a method.
        vars(self).update({n: v for n, v in vars(self._given).items() if not hasattr(self, n)})

    def check(self, **answers: Any) -> Note:
        """Judge the answers that you give by name, such as `check(v_3=1.25)`."""
        names = [part.name for part in self._question.parts]
        if unknown := [name for name in answers if name not in names]:
            raise TypeError(f"there is no answer called {unknown[0]}; give {', '.join(names)}")
        probes = self._question.probes(self._identifier)
        outcomes = [collect(answers, probe) for probe in probes]
        result = self._question.judge(outcomes, probes, self._identifier)
        headline = f"{HEADLINES[result.status]} This is practice, and does not count."
        lines = (self._how,) if result.status == "blank" else result.note().lines
        return Note(headline, lines, result.status)

    def solution(self) -> Page | Note:
        """The question worked step by step, on these very numbers."""
        if not has_solution(self._question):
            return Note("This question has no worked solution.")
        return worked_solution(self._question, self._given)

    def __repr__(self) -> str:
        return repr(self._page)

    def _repr_html_(self) -> str:
        return self._page._repr_html_()

    @property
    def _how(self) -> str:
        answers = ", ".join(f"{part.name}=..." for part in self._question.parts)
        return f"Answer in a new cell, with `again.check({answers})`."

    @cached_property
    def _page(self) -> Page:
        first = next(iter(public(self._given)), "x")
        keep = f"With this round stored as `again`, `again.{first}` is its `{first}`."
        steps = " `again.solution()` shows the steps." * has_solution(self._question)
        how = Line("words", f"{keep} {self._how}{steps}")
        lines = (*setting(self._question, self._given), how)
        return Page(f"{self._question.title}: practice", lines)


def other_numbers(question: Question, identifier: str, purpose: str) -> str | None:
    """An identifier whose answers give away none of this student's; None if there is none."""
    own = question.given(identifier)
    parts = [part for part in question.parts if not isinstance(part, Function)]
    if not parts or not vars(own):
        return None
    probes = [part.probe(None) for part in parts]  # type: ignore[arg-type]
    mine = [p.outcome_of(p.right, probe, own) for p, probe in zip(parts, probes, strict=True)]
    # Choices are few, so that one must be free to come again; or it could be told by its absence.
    telling = [i for i, part in enumerate(parts) if not isinstance(part, Choice)]
    second_best = None
    for draw in range(MOST_DRAWS):
        given = question.given(other := f"{identifier} {purpose} {draw}")
        same = [
            part.same(part.outcome_of(part.right, probe, given), outcome)
            for part, probe, outcome in zip(parts, probes, mine, strict=True)
        ]
        if not any(same[i] for i in telling) and not all(same):
            return other
        if not all(same):
            second_best = second_best or other
    return second_best
