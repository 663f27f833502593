"""The causes of a wrong number or array: a rounding, a slip in the solution, a plain relation."""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from tsedu._support.inputs import Array
from tsedu.checks.causes.choosing import ROUNDED, blamed_or_near, few, is_guess
from tsedu.checks.causes.judged import Judged, until
from tsedu.checks.causes.relations import (
    Guess,
    Pair,
    fitting,
    guesses,
    relations,
    rounding,
    shortened,
    typed_width,
)
from tsedu.checks.causes.slips import known_before, slips_of
from tsedu.checks.causes.steps import Steps, rounder, targets
from tsedu.checks.judging.collect import plain
from tsedu.checks.judging.compare import agree, as_numbers
from tsedu.checks.judging.parts import Choice, Json, Value
from tsedu.checks.judging.verdict import Cause, Verdict


@dataclass
class Reruns:
    """The worked solution, run in wrong ways on a student's numbers. All answers share the runs."""

    steps: Steps
    given: Any
    deadline: float

    @cached_property
    def states(self) -> list[Json]:
        """The variables of the right run before each statement, and at its end."""
        states = [self.steps.inputs(self.given)]
        for start, statement in enumerate(self.steps.bounded()):
            known = [name for name in known_before(self.steps, start) if name in states[-1]]
            states.append(self.steps.compiled([statement], known)(states[-1]))
        return states

    @cached_property
    def all_rounded(self) -> list[Json]:
        found = []
        for digits in until(self.deadline, [1, 2, 3]):
            with contextlib.suppress(Exception):
                found.append(self.steps.run(self.steps.inputs(self.given), rounder(digits)))
        return found

    def one_rounded(self) -> Iterator[Json]:
        body = self.steps.bounded()
        for at in until(self.deadline, range(len(body) - 1)[::-1]):
            state = self.states[at + 1]
            known = [name for name in known_before(self.steps, at + 1) if name in state]
            rest = self.steps.compiled(body[at + 1 :], known)
            for digits in 2, 3:
                with contextlib.suppress(Exception):
                    short = {n: rounder(digits)(body[at], n, state[n]) for n in targets(body[at])}
                    yield rest(state | short)

    @cached_property
    def slipped(self) -> list[tuple[Cause, Json]]:
        """The variables after rounding on the way, and after each slip."""
        states, found = self.states, [(ROUNDED, variables) for variables in self.all_rounded]
        for slip in until(self.deadline, slips_of(self.steps)):
            with contextlib.suppress(Exception):
                found.append((slip.cause, slip.run(states[slip.start])))
        return found


def explain_value(answer: Judged, earlier: Sequence[Judged], reruns: Reruns | None) -> Verdict:
    want, tolerance = answer.want, answer.part.tolerance
    got = as_numbers(answer.outcome["value"], want)
    if got is None:
        return answer.verdict
    pair, due = Pair(got, want, vars(answer.given)), getattr(answer.part, "decimals", None)
    if rounded := rounding([pair], tolerance, due):
        return answer.verdict.blaming(rounded)
    if is_guess(got, pair.inputs):
        return answer.verdict.blaming(*shortened(pair, due))
    general = relations([pair], tolerance)
    if not want.ndim and got.size > 2 and tolerance.holds(got, want).any():
        general = [Cause("several values for one", "What is asked is one of these: pick it.")]
    specific = list(_slips(answer, earlier, reruns)) if reruns else []
    fit = fitting(got, [*specific, *guesses(pair)], tolerance)
    from_steps = {cause for cause, _ in specific}
    causes = few([cause for cause in fit if cause in from_steps], general)
    return blamed_or_near(answer.verdict, [*causes, *shortened(pair, due)], [pair])


def roundings(answer: Judged, reruns: Reruns | None) -> list[Cause]:
    """A declared mistake that changes little may fall on a right answer, badly rounded."""
    if not isinstance(part := answer.part, Value) or (got := answer.as_variable()) is None:
        return []
    got, want = np.asarray(got), answer.want
    if short := shortened(Pair(got, want, {}), part.decimals):
        return short
    if not reruns or not np.abs(got - want).max() <= 0.02 * np.abs(want).max():
        return []
    width = typed_width(got, part.tolerance)
    runs = (run for each in (reruns.all_rounded, reruns.one_rounded()) for run in each)
    values = (_numbers(run.get(part.name)) for run in runs)
    return [ROUNDED] * any(v is not None and np.abs(v - got).max() <= width for v in values)


def _slips(answer: Judged, earlier: Sequence[Judged], reruns: Reruns) -> Iterator[Guess]:
    # A slip that would have spoilt an earlier answer, which is right, was not made.
    kept = [
        (each.part, each.right)
        for each in earlier
        if each.verdict.status == "right" and isinstance(each.part, Value | Choice)
    ]
    want = answer.want
    for cause, variables in reruns.slipped:
        value = _numbers(variables.get(answer.part.name))
        if value is None or agree(value, want, answer.part.tolerance):
            continue
        if all(p.same({"value": plain(variables.get(p.name))}, right) for p, right in kept):
            yield cause, value


def _numbers(value: Any) -> Array | None:
    if value is None or isinstance(value, str | bool | np.bool_):
        return None
    try:
        return None if np.iscomplexobj(value) else np.array(value, dtype=float)
    except (TypeError, ValueError):
        return None
