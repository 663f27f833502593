"""Causes that lie in the student's other answers to the same question."""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from types import SimpleNamespace

import numpy as np

from tsedu.checks.causes.judged import Judged
from tsedu.checks.causes.steps import Steps
from tsedu.checks.feedback import FOLLOWS
from tsedu.checks.judging.parts import Choice, Value
from tsedu.checks.judging.verdict import Cause, Verdict


def without_lucky_fits(answer: Judged, others: Sequence[Judged]) -> Verdict:
    """A shared mistake that another answer does not show fits this one by luck."""
    part, verdict = answer.part, answer.verdict
    belied = [
        mistake
        for mistake in part.sometimes
        if mistake.shared and mistake.cause in verdict.causes
        for other in others
        for twin in other.part.sometimes
        if twin.name == mistake.name and "value" in other.outcome
        if not other.is_(twin.wrong(answer.given))
    ]
    if not belied:
        return verdict
    part = replace(part, sometimes=[each for each in part.sometimes if each not in belied])
    return replace(part.judge(answer.outcome, answer.probe, answer.given), share=verdict.share)


def follow_through(answer: Judged, earlier: Sequence[Judged], worked: Steps | None) -> list[Cause]:
    """Whether the answer was rightly worked out from wrong ones before it."""
    part, read = answer.part, [each for each in earlier if "value" in each.outcome]
    wrong = [each.part for each in read if each.verdict.status == "wrong"]
    if isinstance(part, Choice):
        # Each reading of a figure stands on its own, though a solution may go by elimination.
        wrong = [each for each in wrong if getattr(each, "options", None) != part.options]
    follows = getattr(part, "follows", None)
    if not wrong or not (follows or worked):
        return []
    own = {each.part.name: each.as_variable() for each in read}
    names = [each.name for each in wrong if own[each.name] is not None]
    # The nearest answer alone if it is enough, so that no other is blamed with it.
    for used in [names] if follows else [*([name] for name in reversed(names)), names]:
        with contextlib.suppress(Exception):
            if follows:
                value = follows(answer.given, SimpleNamespace(**own))
            elif worked:
                numbers = {n: own[n] for n in used if not isinstance(own[n], SimpleNamespace)}
                value = worked.run_with(answer.given, numbers)[part.name]
            if used and answer.is_(value):
                listed = " and ".join(f"`{name}`" for name in used)
                advice = f"It follows rightly from your {listed}: mend that, and work this again."
                sources = [each for each in read if each.part.name in used]
                return [Cause(FOLLOWS, advice, trivial=_is_trivial(answer, sources))]
    return []


def _is_trivial(answer: Judged, sources: Sequence[Judged]) -> bool:
    """Whether a guess would do as well: a 0 or no number on either side, or one number twice."""
    numbers = [each for each in sources if _is_numeric(each)]
    if len(numbers) == len(sources) and all(map(_is_void, numbers)):
        return True
    if not _is_numeric(answer):
        return False
    # Where the right answer repeats the earlier one too, that is the very step that is asked.
    return _is_void(answer) or any(
        answer.is_(each.outcome["value"]) and not answer.part.same(answer.right, each.right)
        for each in numbers
    )


def _is_numeric(answer: Judged) -> bool:
    return isinstance(answer.part, Value) and not isinstance(answer.right["value"], str)


def _is_void(answer: Judged) -> bool:
    is_lost = np.isfinite(answer.want) & ~np.isfinite(answer.as_variable())
    return bool(is_lost.any()) or answer.is_(np.zeros_like(answer.want))


def swaps(answer: Judged, others: Sequence[Judged]) -> Iterator[Cause]:
    for other in others:
        values = isinstance(other.part, Value) and isinstance(answer.part, Value)
        wrong = values and other.verdict.status == "wrong"
        if wrong and answer.is_(other.right["value"]) and other.is_(answer.right["value"]):
            advice = f"This and `{other.part.name}` are in each other's place."
            yield Cause("answers swapped", advice)
