"""Wrong answers that come from the state of the notebook, and not from the student's reasoning.

Each such state puts other numbers in place of the student's own: those of another identifier, or
a given that has been changed. So the answer is judged again, on those numbers.
"""

import contextlib
import re
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

import numpy as np

from tsedu.checks.authoring.question import Given, Question, public
from tsedu.checks.causes.steps import Steps
from tsedu.checks.judging.collect import collect, plain
from tsedu.checks.judging.parts import Function, Json, Part
from tsedu.checks.judging.verdict import Cause, Result, Verdict

_SHORTEST_PIECE = 10  # fewer values could stand in a series by chance


@dataclass
class History:
    """What a sheet passes on to the next that is opened in its kernel, with whose it was."""

    givens: dict[str, tuple[str, Given]] = field(default_factory=dict)  # the last, by question
    answers: dict[str, tuple[str, Json]] = field(default_factory=dict)  # by name

    def leave(self, identifier: str, parts: Sequence[Part], namespace: dict[str, Any]) -> None:
        """Put down to `identifier` the answers that have changed while it was in force."""
        for part in (part for part in parts if not isinstance(part, Function)):
            outcome = collect(namespace, part.probe(None))  # type: ignore[arg-type]
            if part.name not in self.answers or self.answers[part.name][1] != outcome:
                self.answers[part.name] = identifier, outcome


@dataclass(frozen=True, eq=False)
class _Answer:
    part: Part
    probe: Json
    outcome: Json
    verdict: Verdict

    def fault(self, given: Given, right: Any) -> Verdict | None:
        want = collect({self.part.name: right}, self.probe)
        return self.part.fault(self.outcome, self.probe, want, given)

    def fits(self, given: Given, steps: Steps | None = None) -> bool:
        """Whether it is right for `given`. On spoilt numbers, the `steps` may end elsewhere."""
        with contextlib.suppress(Exception):
            if not self.fault(given, self.part.right(given)):
                return True
        with contextlib.suppress(Exception):
            if steps:
                return not self.fault(given, steps.run_with(given, {})[self.part.name])
        return False

    @property
    def is_telling(self) -> bool:
        """A choice or a round number could fit other numbers by luck."""
        return _has_digits(self.outcome["value"])


_Suspect: TypeAlias = tuple[str, Cause, list[_Answer]]  # what to do, and the answers it explains


@dataclass(frozen=True)
class State:
    """That of a notebook, as it bears on one question. `code` is that which sets out its givens."""

    question: Question
    identifier: str
    namespace: dict[str, Any]
    history: History
    code: str

    def explain(
        self, result: Result, probes: Sequence[Json], outcomes: Sequence[Json]
    ) -> tuple[Result, list[str]]:
        """With what to do about the notebook. Where that explains an answer, nothing else does."""
        every = map(_Answer, self.question.parts, probes, outcomes, result.verdicts)
        answers = [a for a in every if "value" in a.outcome and not isinstance(a.part, Function)]
        verdicts, remarks = {verdict.part: verdict for verdict in result.verdicts}, []
        if wrong := [each for each in answers if each.verdict.status == "wrong"]:
            own = self.question.given(self.identifier)
            # A name can hold anything at all; one that defeats the search leaves the verdicts.
            with contextlib.suppress(Exception), warnings.catch_warnings(action="ignore"):
                suspects = [
                    *self._of_others(answers, wrong),
                    *self._of_changes(answers, wrong, own),
                ]
                for remark, cause, blamed in reversed(suspects):
                    remarks.append(remark)
                    for each in blamed:
                        seen = each.fault(own, each.part.right(own)) or each.verdict
                        verdicts[seen.part] = replace(
                            seen, causes=(cause,), share=each.verdict.share
                        )
        remarks += filter(None, (part.outdated(self.namespace) for part in self.question.parts))
        if lost := [part.name for part in self.question.parts if part.name not in self.namespace]:
            remarks.append(
                f"The cell that sets `{lost[0]}` has not been run. If it is lost, run "
                f'`sheet.restore("{self.question.id}")`.'
            )
        return self.question.result(list(verdicts.values())), list(dict.fromkeys(remarks))

    @property
    def _again(self) -> str:
        return f'the cell with `sheet.given("{self.question.id}")` again'

    def _of_others(self, answers: list[_Answer], wrong: list[_Answer]) -> Iterator[_Suspect]:
        """Answers for another identifier: one that this kernel has seen, or the empty one."""
        shown = self.history.givens.get(self.question.id, (self.identifier,))[0]
        dates = {}
        for answer in wrong:
            whose, outcome = self.history.answers.get(answer.part.name, (shown, None))
            is_old = outcome == answer.outcome and whose != self.identifier
            dates[answer.part.name] = whose if is_old else shown
        for other in sorted({*dates.values(), ""} - {self.identifier}, reverse=True):
            given = self.question.given(other)
            dated = [each for each in wrong if dates[each.part.name] == other]
            blamed = [each for each in dated if each.is_telling or each.fits(given)]
            # A restart leaves no history, so the answers must speak for themselves.
            is_worth_trying = not dated and any(each.is_telling for each in wrong)
            if is_worth_trying and all(each.fits(given) for each in answers):
                blamed = wrong
            when = f"when your identifier was {other!r}" if other else "with no identifier"
            cause = Cause("numbers of another identifier", f"It dates from the draw {when}.")
            remark = f"Run {self._again}, and answer for the numbers that it gives now."
            yield from [(remark, cause, blamed)] * bool(blamed)

    def _of_changes(
        self, answers: list[_Answer], wrong: list[_Answer], own: Given
    ) -> Iterator[_Suspect]:
        """Answers from a given that has changed. Its name may also have been reused harmlessly."""
        for name, key, now in self._holders(own):
            # As text, a gap equals a gap. To read an iterator would use it up.
            if isinstance(now, Iterator) or str(plain(now)) == str(plain(was := getattr(own, key))):
                continue
            given = Given(**vars(own) | {key: now})
            is_derived, steps = _is_derived(now, was), self.question.steps
            fitting = [a for a in wrong if (is_derived or a.is_telling) and a.fits(given, steps)]
            # Work on a spoilt series may leave the usual way, and so fit no numbers that we know.
            is_cleared = any(a.is_telling and a.verdict.status == "right" for a in answers)
            if fitting or (is_derived and not is_cleared):
                remark = (
                    f"`{name}` has changed since the sheet gave it. If an answer uses it, run "
                    f"{self._again}, then that answer. Give new names to what you compute."
                )
                advice = f"It follows from `{name}` as it is now."
                yield remark, Cause("a given that has changed", advice), fitting

    def _holders(self, own: Given) -> Iterator[tuple[str, str, Any]]:
        """Where the student finds each given: the name to call it by, its key, and what it is now.

        Only the names that the sheet sets count: any other is the student's to use.
        """
        drawn = rf'(?m)^(\w+) = sheet\.given\("{re.escape(self.question.id)}"\)'
        whose, handed = self.history.givens.get(self.question.id, (None, None))
        for key, value in public(own).items():
            names = re.findall(rf"{drawn}\.{re.escape(key)}$", self.code)
            is_set = re.search(rf"(?m)^(\w+, )*{re.escape(key)}(, \w+)* = ", self.code)
            # That is the series of a sheet whose cells we do not have, too.
            for name in {*names, *[key] * bool(is_set or (key == "x" and np.size(value) > 20))}:
                if name in self.namespace:
                    yield name, key, self.namespace[name]
            for name in re.findall(f"{drawn}$", self.code):
                if hasattr(holder := self.namespace.get(name), key) and holder is not handed:
                    yield f"{name}.{key}", key, getattr(holder, key)
            if whose == self.identifier and hasattr(handed, key):
                names = [name for name, each in self.namespace.items() if each is handed]
                name = next((f"{name}.{key}" for name in names if name[0] != "_"), key)
                yield name, key, getattr(handed, key)


def _is_derived(now: Any, was: Any) -> bool:
    """Whether a series is a piece of the other, or moves with it, or with its differences."""
    try:
        new, old = (np.asarray(each, float).ravel() for each in (now, was))
    except (TypeError, ValueError):
        return False
    new, old = new[np.isfinite(new)], old[np.isfinite(old)]
    if not _SHORTEST_PIECE <= len(new) <= len(old):
        return False
    lag = len(old) - len(new)
    if any(np.array_equal(new, old[at : at + len(new)]) for at in range(lag + 1)):
        return True
    return bool(np.corrcoef(new, old[lag:] - old[:-lag] if lag else old)[0, 1] > 0.95)


def _has_digits(value: Any) -> bool:
    if isinstance(value, dict | list):
        return any(map(_has_digits, value.values() if isinstance(value, dict) else value))
    return isinstance(value, float) and abs(value - round(value, 1)) > 1e-9
