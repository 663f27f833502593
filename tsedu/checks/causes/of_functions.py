"""The causes of a function's wrong results, which must hold on every input."""

import inspect
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from tsedu.checks.causes.choosing import ROUNDED, blamed_or_near, few
from tsedu.checks.causes.judged import Judged, until
from tsedu.checks.causes.relations import Pair, relations, rounding
from tsedu.checks.causes.slips import slips_of
from tsedu.checks.causes.steps import rounder, steps_of
from tsedu.checks.judging.collect import plain, unpack
from tsedu.checks.judging.compare import agree, as_numbers
from tsedu.checks.judging.parts import Function, Json
from tsedu.checks.judging.verdict import Cause, Verdict


def explain_function(part: Function, answer: Judged, deadline: float) -> Verdict:
    verdict, results = answer.verdict, answer.outcome.get("results", [])
    if len(results) != len(answer.probe["calls"]):
        return verdict
    try:
        names = list(inspect.signature(part.right).parameters)
    except ValueError:
        names = []
    calls = [dict(zip(names, unpack(call), strict=False)) for call in answer.probe["calls"]]
    swapped = [each[::-1] if isinstance(each, list) else each for each in results]
    if len(part.returns) == 2 and part.same({"results": swapped}, answer.right):
        advice = f"Return them as `{', '.join(part.returns)}`."
        return verdict.blaming(Cause("results swapped", advice))
    pairs = _first_wrong_result(part, results, answer.right["results"], calls)
    if pairs and (rounded := rounding(pairs, part.tolerance, None)):
        return verdict.blaming(rounded)
    specific = list(_slips(part, calls, results, deadline))
    causes = few(specific, relations(pairs, part.tolerance) if pairs else [])
    return blamed_or_near(verdict, causes, pairs)


def _slips(
    part: Function, calls: list[Json], results: list[Any], deadline: float
) -> Iterator[Cause]:
    if not (steps := steps_of(part.right)):
        return
    defaults = {n: p.default for n, p in inspect.signature(part.right).parameters.items()}

    def gives_results(run: Callable[[Json], Any]) -> bool:
        try:
            return all(
                part.same({"results": [got]}, {"results": [plain(run(defaults | call))]})
                for call, got in zip(calls, results, strict=True)
            )
        except Exception:
            return False

    if any(gives_results(partial(steps.run, watcher=rounder(digits))) for digits in range(1, 7)):
        yield ROUNDED
    yield from (slip.cause for slip in until(deadline, slips_of(steps)) if gives_results(slip.run))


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
