"""What a student calls in a sheet: `given`, `check`, the ways out, `restore` and `score`."""

import copy
import dis
import inspect
import os
from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import Any

from IPython import get_ipython
from IPython.display import Markdown, display

from tsedu._aliases import old_names
from tsedu._support.inputs import as_option, counted
from tsedu.checks.authoring.question import Given, Question, canonical
from tsedu.checks.cells import as_one_cell, cells_of
from tsedu.checks.feedback import SIGNS, Note
from tsedu.checks.judging.collect import collect
from tsedu.checks.judging.parts import Choice, Model, Value
from tsedu.checks.judging.verdict import Result
from tsedu.checks.offer import Ways, offer_below
from tsedu.checks.practice import Practice, other_numbers
from tsedu.checks.solution import Page, has_solution, worked_solution
from tsedu.checks.standing import NO_IDENTIFIER, Checked
from tsedu.checks.state import History, State

__getattr__ = old_names(__name__)

NOT_RUN = "Some answers have not been run, and count for nothing here: run all cells."


class _Sentence(BaseException):
    def _render_traceback_(self) -> list[str]:
        # IPython shows this line in place of a traceback.
        return [str(self)]


class Unsolved(_Sentence, AssertionError):
    """Some questions of the sheet are not solved yet."""


class Stopped(_Sentence, KeyboardInterrupt):
    """Stop was pressed during a check."""


class Sheet:
    """One student's sheet. Answers are read by name from `namespace`."""

    def __init__(
        self,
        questions: Sequence[Question],
        identifier: object,
        namespace: dict[str, Any],
        name: str = "",
    ) -> None:
        self.identifier, self._name = canonical(identifier), name
        self._questions = {question.id: question for question in questions}
        self._namespace = namespace
        self._attempts: Counter[str] = Counter()
        self._hints_read: Counter[str] = Counter()
        self._rounds: Counter[str] = Counter()
        self._history: History = History()
        if isinstance(before := namespace.get("sheet"), Sheet) and before._name == name:
            self._history = before._history
            parts = [part for question in questions for part in question.parts]
            self._history.leave(before.identifier, parts, namespace)

    def given(self, question: str) -> Given:
        """Your own numbers and series for a question."""
        asked = self._find(question)
        given = copy.deepcopy(asked.given(self.identifier))  # the student may change it
        self._history.givens[asked.id] = self.identifier, given
        return given

    def check(self, question: str) -> Result | Note | float:
        """Say whether your answer is right, and if not, what is wrong with it."""
        if (asked := self._find(question)).by_hand:
            lines = ("Read your answer against what it is marked on:", *asked.rubric)
            return self._offering(asked, Note(f"✎ {marked_by_hand(asked)}.", lines))
        result = self._judge(asked)
        if "NBGRADER_EXECUTION" in os.environ:
            # nbgrader reads the points from the value of the cell.
            display(result)
            return result.points
        if stale := self._stale():
            return stale
        return result if result.status == "right" else self._offering(asked, result)

    def hint(self, question: str) -> Note:
        """One more hint each time that you ask."""
        hints = self._find(question).hints
        self._hints_read[question] = count = min(self._hints_read[question] + 1, len(hints))
        if not hints:
            return Note("This question has no hints.")
        more = " Ask again for the next." if count < len(hints) else ""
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

    def restore(self, question: str) -> Note:
        """Show a question's wording, and put its code in a new cell. No other cell is touched."""
        cells = cells_of(self._name, asked := self._find(question))
        code = as_one_cell(cells, self._is_answered(asked))
        if not hasattr(shell := get_ipython(), "kernel"):
            return Note("Copy this into a new cell:", tuple(code.splitlines()))
        for cell in cells:
            if not cell.is_code and not cell.is_answer:
                display(Markdown(cell.source))
        # This is what `set_next_input` sends, but the browser's kernel lacks that method.
        payload = {"source": "set_next_input", "text": code, "replace": False}
        shell.payload_manager.write_payload(payload)
        lines = (
            "Delete there what you still have elsewhere. Then delete this call, or each run of it "
            "will add another cell.",
        )
        return Note("The code of this question is in a new cell below.", lines)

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
        # After a restart, what was not run again must not erase the checks that are saved.
        ran = {id for id, q in self._questions.items() if self._namespace.keys() & _names(q)}
        facts = [each.facts for each in results.values() if each.question in ran]
        remarks = self._by_hand() + [NO_IDENTIFIER] * (not self.identifier)
        remarks += [NOT_RUN] * (len(facts) < len(results))
        note = Note(f"Score: {points:g} of {total:g} points.", (*lines, *remarks), kind)
        display(note, metadata={"tsedu": {"checks": facts}})
        if left:
            raise Unsolved(f"{counted(len(left), 'question')} still to solve: {', '.join(left)}")

    def __repr__(self) -> str:
        if self.identifier:
            return f"This sheet draws its numbers for {self.identifier!r}."
        return "No identifier: this sheet draws the same numbers as the published solutions."

    def _find(self, question: str) -> Question:
        # Once its check is deleted, a question is known by its title alone.
        titles = {each.title: id for id, each in self._questions.items()}
        id = titles.get(question, question) if isinstance(question, str) else question
        return self._questions[as_option(id, "the question", list(self._questions))]

    def _judge(self, question: Question) -> Checked:
        self._attempts[question.id] += 1
        try:
            probes = question.probes(f"{self.identifier} {self._attempts[question.id]}")
            outcomes = [collect(self._namespace, probe, timed=self._namespace) for probe in probes]
            cells = cells_of(self._name, question)
            code = "\n".join(cell.source for cell in cells if cell.is_code and not cell.is_answer)
            state = State(question, self.identifier, self._namespace, self._history, code)
            result = question.judge(outcomes, probes, self.identifier)
            result, remarks = state.explain(result, probes, outcomes)
        except KeyboardInterrupt:
            raise Stopped(f"The check of {question.id} was stopped; nothing is lost.") from None
        return Checked(**vars(result), identifier=self.identifier, remarks=remarks)

    def _is_answered(self, question: Question) -> bool:
        answers = (self._namespace.get(name, ...) for name in _names(question))
        return any(answer is not ... and not is_stub(answer) for answer in answers)

    def _offering(self, question: Question, verdict: Any) -> Any:
        offer_below(verdict, self._ways(question))
        return verdict

    def _ways(self, question: Question) -> Ways:
        id = question.id
        ways: dict[str, Any] = {}
        if question.hints:
            ways["Hint"] = f'sheet.hint("{id}")', partial(self.hint, id)
        if has_solution(question):
            ways["Worked solution"] = f'sheet.solution("{id}")', partial(self.solution, id)
        if question.draw and any(
            isinstance(part, Value | Choice | Model) for part in question.parts
        ):
            ways["Practice"] = f'again = sheet.practice("{id}"); again', partial(self._again, id)
        return ways

    def _again(self, question: str) -> Practice | Note:
        """A button has no cell in which to name its round."""
        if not isinstance(self._namespace.get("again"), Practice | Note | None):
            return Note(f'Your own `again` is kept. Run `sheet.practice("{question}")` instead.')
        self._namespace["again"] = again = self.practice(question)
        return again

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


def _names(question: Question) -> list[str]:
    return [part.name for part in question.parts]


def marked_by_hand(question: Question) -> str:
    return f"{question.points:g} point{'s' * (question.points != 1)}, marked by hand"


def is_stub(function: Any) -> bool:
    """Whether the blank's `raise` can still be reached: Python drops one that follows `return`."""
    steps = dis.get_instructions(function) if inspect.isfunction(function) else ()
    return any(step.argval == "NotImplementedError" for step in steps)
