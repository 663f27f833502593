"""Find the cause of a wrong answer where its author declared none.

A cause is named only if it gives the student's very answer. Where a few fit, all are said; where
many do, or where one could fit by luck, none is.
"""

import contextlib
import inspect
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from types import SimpleNamespace
from typing import Any, Protocol

import numpy as np

from tsedu._support.inputs import Array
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
from tsedu.checks.causes.slips import Slip, known_before, slips_of
from tsedu.checks.causes.steps import Steps, rounder, steps_of, targets
from tsedu.checks.feedback import Cause, Verdict, blamed
from tsedu.checks.judging.collect import plain, unpack
from tsedu.checks.judging.compare import agree, as_numbers
from tsedu.checks.judging.forms import spelling
from tsedu.checks.judging.parts import Choice, Function, Json, Mistake, Model, Part, Value

MOST_CAUSES = 3
MOST_SECONDS = 0.2  # of processor time for the search of one question: a check must feel instant

# These name what is seen, and give way to a cause.
_SYMPTOMS = (None, "not finite", "several values for one", "wrong shape")
# Where both fit, the first is as a rule the second in other words.
_SAID_BY = {
    "off by one": "index off by one",
    "absolute value for square": "square left out",
    "term left out": "factor left out",
}


class Asked(Protocol):
    @property
    def parts(self) -> Sequence[Part]: ...

    @property
    def worked(self) -> Callable[..., Any] | None: ...


def explain(
    question: Asked,
    verdicts: Sequence[Verdict],
    outcomes: Sequence[Json],
    probes: Sequence[Json],
    given: Any,
) -> list[Verdict]:
    """The verdicts, with the causes that can be found. No status and no point changes."""
    inquiry, explained = _Inquiry(question, verdicts, outcomes, probes, given), list(verdicts)
    for i, verdict in enumerate(verdicts):
        if verdict.status == "wrong":
            # An answer can be anything at all; one that defeats the search keeps its verdict.
            with contextlib.suppress(Exception), np.errstate(all="ignore"):
                explained[i] = inquiry.explained(i)
    return explained


class _Inquiry:
    def __init__(
        self,
        question: Asked,
        verdicts: Sequence[Verdict],
        outcomes: Sequence[Json],
        probes: Sequence[Json],
        given: Any,
    ) -> None:
        self.parts, self.verdicts, self.outcomes = question.parts, list(verdicts), outcomes
        self.probes, self.given, self.worked = probes, given, question.worked
        self.deadline = time.process_time() + MOST_SECONDS

    def explained(self, i: int) -> Verdict:
        part, verdict, outcome = self.parts[i], self.verdicts[i], self.outcomes[i]
        if belied := self._belied(i):
            rest = [each for each in part.sometimes if each not in belied]
            again = replace(part, sometimes=rest).judge(outcome, self.probes[i], self.given)
            verdict = self.verdicts[i] = replace(again, share=verdict.share)
        unexplained = verdict.mistake in _SYMPTOMS
        if isinstance(part, Function):
            complete = len(outcome.get("results", [])) == len(self.probes[i]["calls"])
            return self._of_function(part, i) if unexplained and complete else verdict
        if "value" not in outcome or isinstance(part, Model):
            return verdict
        found = [*self._follow_through(i), *self._swaps(i)]
        if found or not unexplained or isinstance(part, Choice):
            declared = [] if unexplained else [Cause(str(verdict.mistake), verdict.advice)]
            if not found and isinstance(part, Value) and (rounded := self._roundings(part, i)):
                return blamed(verdict, [*declared, *rounded])
            return blamed(verdict, [*found, *declared] if found else [])
        return self._of_value(part, i)

    def _belied(self, i: int) -> list[Mistake]:
        """The shared mistakes that fit this answer by luck, since another does not show them."""
        named = [m for m in self.parts[i].sometimes if m.message in self.verdicts[i].advice]
        return [
            mistake
            for mistake in named
            for j, other in enumerate(self.parts)
            for twin in other.sometimes
            if mistake.shared and twin.name == mistake.name and "value" in self.outcomes[j]
            if j != i and not self._gives(j, twin.wrong(self.given))
        ]

    @cached_property
    def steps(self) -> Steps | None:
        return steps_of(self.worked, True) if self.worked else None

    def _right(self, i: int) -> Json:
        return self.parts[i].outcome_of(self.parts[i].right, self.probes[i], self.given)

    def _gives(self, i: int, value: Any) -> bool:
        """Whether `value` is, within the tolerance, the student's answer number `i`."""
        return self.parts[i].same(self.outcomes[i], {"value": plain(value)})

    def _as_variable(self, i: int) -> Any:
        """The student's answer, as the worked solution would hold it."""
        part, value = self.parts[i], self.outcomes[i]["value"]
        if isinstance(part, Choice):
            meant = part.meant(value)
            return next((each for each in part.options if spelling(plain(each)) == meant), None)
        if isinstance(part, Model):
            return None if "object" in value else SimpleNamespace(**value)
        want = np.array(self._right(i)["value"], dtype=float)
        numbers = as_numbers(value, want)
        return numbers[()] if numbers is not None and numbers.shape == want.shape else None

    def _follow_through(self, i: int) -> Iterator[Cause]:
        read = [j for j in range(i) if "value" in self.outcomes[j]]
        wrong = [j for j in read if self.verdicts[j].status == "wrong"]
        if isinstance(part := self.parts[i], Choice):
            # Each reading of a figure stands on its own, though a solution may go by elimination.
            wrong = [j for j in wrong if getattr(self.parts[j], "options", None) != part.options]
        follows = getattr(self.parts[i], "follows", None)
        if not wrong or not (follows or self.steps):
            return
        own = {self.parts[j].name: self._as_variable(j) for j in read}
        names = [self.parts[j].name for j in wrong if own[self.parts[j].name] is not None]
        # The nearest answer alone if it is enough, so that no other is blamed with it.
        for used in [names] if follows else [*([name] for name in reversed(names)), names]:
            try:
                value = (
                    follows(self.given, SimpleNamespace(**own))
                    if follows
                    else self._with(
                        {
                            name: own[name]
                            for name in used
                            if not isinstance(own[name], SimpleNamespace)
                        }
                    )[self.parts[i].name]
                )
            except Exception:
                continue
            if used and self._gives(i, value):
                listed = " and ".join(f"`{name}`" for name in used)
                advice = f"It follows rightly from your {listed}: mend that, and work this again."
                yield Cause("an earlier answer", advice)
                return

    def _with(self, own: dict[str, Any]) -> Any:
        assert self.steps
        return self.steps.run(self.steps.inputs(self.given), lambda _, n, v: own.get(n, v))

    def _swaps(self, i: int) -> Iterator[Cause]:
        for j, other in enumerate(self.parts):
            values = isinstance(other, Value) and isinstance(self.parts[i], Value)
            if j != i and values and self.verdicts[j].status == "wrong":
                mine, theirs = self._right(i)["value"], self._right(j)["value"]
                if self._gives(i, theirs) and self._gives(j, mine):
                    advice = f"This and `{other.name}` are in each other's place."
                    yield Cause("answers swapped", advice)

    def _roundings(self, part: Value, i: int) -> list[Cause]:
        """A declared mistake that changes little may fall on a right answer, badly rounded."""
        got, want = self._as_variable(i), np.array(self._right(i)["value"], dtype=float)
        if got is None:
            return []
        got = np.asarray(got)
        if short := shortened(Pair(got, want, {}), part.decimals):
            return short
        if not self.steps or not np.abs(got - want).max() <= 0.02 * np.abs(want).max():
            return []
        width = typed_width(got, part.tolerance)
        values = (_numbers(each.get(part.name)) for each in self._rounded_on_the_way())
        fits = any(v is not None and np.abs(v - got).max() <= width for v in values)
        return [_ROUNDED] * fits

    def _rounded_on_the_way(self) -> Iterator[Json]:
        """The variables of the worked solution, with every step rounded or with one alone."""
        steps = self.steps
        assert steps
        yield from self._all_rounded
        body = steps.bounded()
        for at in self._in_time(range(len(body) - 1)[::-1]):
            state = self._states[at + 1]
            known = [name for name in known_before(steps, at + 1) if name in state]
            rest = steps.compiled(body[at + 1 :], known)
            for digits in 2, 3:
                with contextlib.suppress(Exception):
                    short = {n: rounder(digits)(body[at], n, state[n]) for n in targets(body[at])}
                    yield rest(state | short)

    def _of_value(self, part: Part, i: int) -> Verdict:
        verdict, want = self.verdicts[i], np.array(self._right(i)["value"], dtype=float)
        got = as_numbers(self.outcomes[i]["value"], want)
        if got is None:
            return verdict
        pair, tolerance = Pair(got, want, vars(self.given)), part.tolerance
        due = getattr(part, "decimals", None)
        if rounded := rounding([pair], tolerance, due):
            return blamed(verdict, [rounded])
        general = relations([pair], tolerance)
        if not want.ndim and got.size > 2 and tolerance.holds(got, want).any():
            general = [Cause("several values for one", "What is asked is one of these: pick it.")]
        specific = list(self._guesses_from_steps(i)) if self.steps else []
        fit = fitting(got, [*specific, *guesses(pair)], tolerance)
        from_steps = {cause for cause, _ in specific}
        causes = _few([cause for cause in fit if cause in from_steps], general)
        causes = [*causes, *shortened(pair, due)]
        return blamed(verdict, causes) if causes else _with_distance(verdict, [pair])

    def _guesses_from_steps(self, i: int) -> Iterator[Guess]:
        name, want = self.parts[i].name, np.array(self._right(i)["value"], dtype=float)
        # A slip that would have spoilt an earlier answer, which is right, was not made.
        kept = [
            (part, self._right(j))
            for j, part in enumerate(self.parts[:i])
            if self.verdicts[j].status == "right" and isinstance(part, Value | Choice)
        ]
        for cause, variables in self._variants:
            value = _numbers(variables.get(name))
            if value is None or agree(value, want, self.parts[i].tolerance):
                continue
            if all(p.same({"value": plain(variables.get(p.name))}, right) for p, right in kept):
                yield cause, value
        assert self.steps
        for other, held in self._states[-1].items():
            if other != name and other[0] != "_" and (value := _numbers(held)) is not None:
                what = "is given" if other in self.steps.parameters else "is another step's result"
                yield Cause("another quantity", f"This is `{other}`, which {what}."), value

    @cached_property
    def _states(self) -> list[Json]:
        """The variables of the worked solution before each statement, and at its end."""
        steps = self.steps
        assert steps
        states = [steps.inputs(self.given)]
        for start, statement in enumerate(steps.bounded()):
            known = [name for name in known_before(steps, start) if name in states[-1]]
            states.append(steps.compiled([statement], known)(states[-1]))
        return states

    @cached_property
    def _all_rounded(self) -> list[Json]:
        steps, found = self.steps, []
        assert steps
        for digits in self._in_time([1, 2, 3]):
            with contextlib.suppress(Exception):
                found.append(steps.run(steps.inputs(self.given), rounder(digits)))
        return found

    @cached_property
    def _variants(self) -> list[tuple[Cause, Json]]:
        """The variables of the worked solution after each slip, and after rounding on the way."""
        steps, states = self.steps, self._states
        assert steps
        found = [(_ROUNDED, variables) for variables in self._all_rounded]
        for slip in self._in_time(slips_of(steps)):
            with contextlib.suppress(Exception):
                found.append((_cause(slip), slip.run(states[slip.start])))
        return found

    def _in_time(self, tries: Sequence[Any]) -> Iterator[Any]:
        return (each for each in tries if time.process_time() < self.deadline)

    def _of_function(self, part: Function, i: int) -> Verdict:
        verdict, results = self.verdicts[i], self.outcomes[i]["results"]
        wanted, steps = self._right(i)["results"], steps_of(part.right)
        try:
            names = list(inspect.signature(part.right).parameters)
        except ValueError:
            names = []
        calls = [dict(zip(names, unpack(call), strict=False)) for call in self.probes[i]["calls"]]
        swapped = [each[::-1] if isinstance(each, list) else each for each in results]
        if len(part.returns) == 2 and part.same({"results": swapped}, {"results": wanted}):
            advice = f"Return them as `{', '.join(part.returns)}`."
            return blamed(verdict, [Cause("results swapped", advice)])
        pairs = _first_wrong_result(part, results, wanted, calls)
        if pairs and (rounded := rounding(pairs, part.tolerance, None)):
            return blamed(verdict, [rounded])
        specific = list(self._slips_of_function(part, steps, calls, results)) if steps else []
        causes = _few(specific, relations(pairs, part.tolerance) if pairs else [])
        return blamed(verdict, causes) if causes else _with_distance(verdict, pairs)

    def _slips_of_function(
        self, part: Function, steps: Steps, calls: list[Json], results: list[Any]
    ) -> Iterator[Cause]:
        defaults = {n: p.default for n, p in inspect.signature(part.right).parameters.items()}

        def gives_results(run: Callable[[Json], Any]) -> bool:
            try:
                return all(
                    part.same({"results": [got]}, {"results": [plain(run(defaults | call))]})
                    for call, got in zip(calls, results, strict=True)
                )
            except Exception:
                return False

        for digits in range(1, 7):
            if gives_results(lambda call, digits=digits: steps.run(call, rounder(digits))):  # type: ignore[misc]
                yield _ROUNDED
        for slip in self._in_time(slips_of(steps)):
            if gives_results(lambda call, slip=slip: slip.run(call)):  # type: ignore[misc]
                yield _cause(slip)


_IF = "This is what comes out if"
_ROUNDED = Cause("rounded too early", "The method is right: keep more decimals on the way.")


def _cause(slip: Slip) -> Cause:
    return Cause(slip.name, f"{_IF}, in {slip.place}, {slip.words}.")


def _few(specific: Sequence[Cause], general: Sequence[Cause]) -> list[Cause]:
    """All that fit, if they are few. A relation is a plain fact, and needs no second wording."""
    names = {cause.name for cause in specific}
    found = [cause for cause in dict.fromkeys(specific) if _SAID_BY.get(cause.name) not in names]
    said = {cause.name for cause in found}
    slips = [i for i, cause in enumerate(found) if cause.advice.startswith(_IF)]
    for i in slips[1:]:
        cause = found[i]
        found[i] = Cause(cause.name, cause.advice.replace(_IF, "if"))
    both = [*found, *(cause for cause in general if cause.name not in said)]
    return next((list(each) for each in (both, general) if len(each) <= MOST_CAUSES), [])


def _with_distance(verdict: Verdict, pairs: Sequence[Pair]) -> Verdict:
    """No cause is known, but a near miss is worth telling from a far one."""
    if pairs and all(
        pair.got.shape == pair.want.shape
        and np.abs(pair.got - pair.want).max(initial=0) <= 0.01 * np.abs(pair.want).max(initial=0)
        for pair in pairs
    ):
        near = "It is within 1 %: either you rounded on the way, or a small detail differs."
        return replace(verdict, message=f"{verdict.message} {near}")
    return verdict


def _first_wrong_result(
    part: Function, results: list[Any], wanted: list[Any], calls: list[Json]
) -> list[Pair]:
    """Of the things that the function returns, the first that is wrong, on every input."""
    for k in range(len(part.returns) or 1):
        pairs = []
        for got, want, call in zip(results, wanted, calls, strict=True):
            if part.returns:
                got, want = got[part.returns[k] if isinstance(got, dict) else k], want[k]
            right = np.array(want, dtype=float)
            if (mine := as_numbers(got, right)) is None:
                return []
            pairs.append(Pair(mine, right, call))
        if not all(agree(pair.got, pair.want, part.tolerance) for pair in pairs):
            return pairs
    return []


def _numbers(value: Any) -> Array | None:
    if value is None or isinstance(value, str | bool | np.bool_):
        return None
    try:
        return None if np.iscomplexobj(value) else np.array(value, dtype=float)
    except (TypeError, ValueError):
        return None
