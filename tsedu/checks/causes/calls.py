"""The calls of a student's function, which other functions are held against."""

import inspect
import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any, TypeAlias

import numpy as np

from tsedu._support.inputs import Array
from tsedu.checks.causes.judged import Judged
from tsedu.checks.causes.relations import Pair
from tsedu.checks.judging.collect import unpack
from tsedu.checks.judging.compare import agree
from tsedu.checks.judging.parts import Function, is_small

Method: TypeAlias = Callable[..., Any]
Members: TypeAlias = Sequence[Array | None]  # each thing that is returned; None if it is no number


@dataclass(eq=False)
class Call:
    """One input, and what the student's function gave. Twins share their case's `number`."""

    part: Function
    number: int
    packed: Any
    got: Members
    _results: dict[Method, Members] = field(default_factory=dict)

    def result_of(self, method: Method) -> Members:
        if method not in self._results:
            try:
                result = method(*unpack(self.packed))
                members = [result] if not self.part.returns else result
                self._results[method] = [np.array(each, dtype=float) for each in members]
            except Exception:
                self._results[method] = self.part.members(None)
        return self._results[method]

    def fits(self, method: Method) -> list[bool]:
        """For each member, whether `method` gives what the student's function did."""
        members = itertools.zip_longest(self.got, self.result_of(method))
        return [self._same(got, other) for got, other in members]

    def _same(self, got: Array | None, other: Array | None) -> bool:
        if got is None or other is None:
            return got is other
        # How many nan come of a mean of nothing depends on how the code is written.
        are_lost = all(each.size and np.isnan(each).all() for each in (got, other))
        return are_lost or agree(got, other, self.part.tolerance)

    @cached_property
    def right(self) -> list[bool]:
        return self.fits(self.part.right)

    @cached_property
    def is_small(self) -> bool:
        return is_small(self.packed)


def calls_of(part: Function, answer: Judged) -> list[Call]:
    """The cases, up to one on which the function stopped, and then their twins."""
    probe, outcome = answer.probe, answer.outcome
    cases = zip(itertools.count(), probe["calls"], [*outcome.get("results", []), None])
    twins = zip(probe["twin_of"], probe["spare"], outcome.get("spare", []), strict=False)
    distinct = {str(each[1]): each for each in [*cases, *twins]}.values()
    return [Call(part, number, packed, part.members(got)) for number, packed, got in distinct]


def pairs_of(calls: Sequence[Call], k: int) -> list[Pair]:
    """Member `k` of each result beside the right one; nothing, if one is no number."""
    pairs = []
    for call in calls:
        got, want = call.got[k], call.result_of(call.part.right)[k]
        if got is None or want is None:
            return []
        got = got.reshape(want.shape) if got.size == want.size and want.ndim <= 1 else got
        pairs.append(Pair(got, want, named(call.part, unpack(call.packed))))
    return pairs


def named(part: Function, arguments: Sequence[Any]) -> dict[str, Any]:
    """The arguments of a call by their names, with the defaults of those that it leaves out."""
    defaults = _defaults(part.right)
    return defaults | dict(zip(defaults, arguments, strict=False))


@cache
def _defaults(function: Method) -> dict[str, Any]:
    try:
        return {name: each.default for name, each in inspect.signature(function).parameters.items()}
    except ValueError:
        return {}
