"""The known ways to get a function wrong, alone and two at a time."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import compress, permutations
from typing import Any

import numpy as np

from tsedu.checks.causes.calls import Call, Method, named
from tsedu.checks.causes.choosing import ROUNDED
from tsedu.checks.causes.judged import until
from tsedu.checks.causes.slips import slips_of
from tsedu.checks.causes.steps import Edits, Steps, changed, rounder, steps_of
from tsedu.checks.judging.parts import Function
from tsedu.checks.judging.verdict import Cause, together

RANKED_ON = 4  # inputs


@dataclass(eq=False)
class Change:
    """`method` is the function with this fault. For `edits` and `around`, see `Mistake`."""

    cause: Cause
    method: Method
    edits: Edits = field(default_factory=dict)
    around: Callable[[Method], Method] | None = None

    def is_belied(self, calls: Sequence[Call]) -> bool:
        """Whether it spoils a result that the student has right. Large inputs take too long."""
        asked = (call for call in calls if call.is_small and any(call.right))
        return not all(all(compress(call.fits(self.method), call.right)) for call in asked)


def changes_of(part: Function) -> Iterator[Change]:
    """The author's mistakes come first, since they are the likeliest."""
    for mistake in (*part.mistakes, *part.sometimes):
        if mistake.edits or mistake.around:
            yield Change(mistake.cause, mistake.wrong, mistake.edits, mistake.around)
    if steps := steps_of(part.right):
        for digits in range(1, 7):
            yield Change(ROUNDED, _method(part, partial(steps.run, watcher=rounder(digits))))
        for slip in slips_of(steps):
            run = partial(lambda slip, inputs: slip.run(inputs), slip)  # compiled when first run
            yield Change(slip.cause, _method(part, run), slip.edits)


def both(part: Function, first: Change, second: Change) -> Change | None:
    """None if the two cannot be made at once."""
    method, steps = None, steps_of(part.right)
    if first.around or second.around:
        outer, inner = (first, second) if first.around else (second, first)
        method = outer.around and outer.around(inner.method)
    elif steps and first.edits and second.edits:
        edits = _merged(steps.source, first.edits, second.edits)
        source = edits and changed(steps.source, edits)
        method = _rewritten(part, steps, source) if source else None
    return Change(together([first.cause, second.cause]), method) if method else None


def likeliest(
    changes: Sequence[Change], calls: Sequence[Call], deadline: float
) -> Iterator[tuple[Change, Change]]:
    """Every two changes, though there is time for few.

    Those come first whose effects, added or multiplied, come nearest to the student's results.
    """
    wrong = [call for call in calls if call.is_small and not all(call.right)][:RANKED_ON]
    unlike: dict[str, tuple[Change, list[float]]] = {}
    for change in until(deadline, changes):
        digests = [_digest(call.result_of(change.method)) for call in wrong]
        # Of slips that give the same, one will do.
        unlike.setdefault(str([change.cause.slip or id(change), digests]), (change, digests))
    if not wrong or len(unlike) < 2:
        return
    kept, alone = [each for each, _ in unlike.values()], np.array([d for _, d in unlike.values()])
    got = np.array([_digest(call.got) for call in wrong])
    right = np.array([_digest(call.result_of(call.part.right)) for call in wrong])
    a, b = np.triu_indices(len(kept), 1)
    sums, products = alone[a] + alone[b] - right, alone[a] * alone[b] / right
    missed = np.fmin(np.fmin(abs(sums - got), abs(products - got)) / abs(got - right), 1)
    rarity = np.array([(1 + each.cause.slip) * (1 + 2 * each.is_belied(calls)) for each in kept])
    order = np.argsort(missed.mean(axis=1) * rarity[a] * rarity[b], kind="stable")
    # With a piece cut out, a second slip can turn the solution into nearly any guess.
    twos = ((kept[a[i]], kept[b[i]]) for i in order)
    yield from (two for two in twos if not _are_doubtful(*(each.cause for each in two)))


def _are_doubtful(*causes: Cause) -> bool:
    is_cut = any(cause.name.endswith(("left out", "stretch", "cut short")) for cause in causes)
    return is_cut and all(cause.slip for cause in causes)


def _digest(members: Sequence[Any]) -> float:
    """One number for a result of any shape."""
    if any(each is None for each in members):
        return np.nan
    values = np.concatenate([each.ravel() for each in members])
    return float(values @ np.sqrt(np.arange(1, len(values) + 1)))


def _merged(source: str, first: Edits, second: Edits) -> Edits:
    """An edit inside another is made in that one's new text, if its piece is still there."""
    edits = {**first, **second}
    for inner, outer in permutations(edits, 2):
        if {inner, outer} <= edits.keys() and outer[0] <= inner[0] < inner[1] <= outer[1]:
            words = map(re.escape, re.findall(r"\w+|\S", source[slice(*inner)]))
            around = re.split(r"(?<!\w)" + r"\s*".join(words) + r"(?!\w)", edits[outer])
            if len(around) == 2:
                edits[outer] = edits.pop(inner).join(around)
    return {} if first.keys() & second.keys() else edits


def _rewritten(part: Function, steps: Steps, source: str) -> Method | None:
    try:
        return _method(part, steps.written_as(source, {}).call)
    except SyntaxError:
        return None


def _method(part: Function, run: Callable[[dict[str, Any]], Any]) -> Method:
    return lambda *arguments: run(named(part, arguments))
