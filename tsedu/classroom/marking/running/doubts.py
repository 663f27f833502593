"""Answers that earned nothing, though they may deserve points. The teacher decides."""

import ast
import re
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from tsedu.checks.causes.judged import Judged
from tsedu.checks.judging.compare import as_numbers
from tsedu.checks.judging.parts import Value
from tsedu.classroom.marking.intake.code import parsed
from tsedu.classroom.marking.marks import Cell
from tsedu.classroom.marking.running.execution import Ran

_MAGIC = re.compile(r"(?m)^%")
_LOOKS_SET = re.compile(r"(?m)^[ `]{0,99}(?:def (\w+)\(|(\w+) {0,9}=(?!=| *\.\.\.))")


def unseen(answers: Sequence[Judged], own: Mapping[int, Cell], ran: Mapping[int, Ran]) -> list[str]:
    """The answers that a cell of the student's `own` sets, to a value that the run never saw."""
    statuses = {each.part.name: each.verdict.status for each in answers}
    found = set()
    for place, cell in own.items():
        names = {name for name in _set_in(cell) if statuses.get(name, "right") != "right"}
        found |= {name for name in names if statuses[name] == "blank"}
        # A wrong answer counts as seen, unless a later try was lost with its cell.
        if (run := ran.get(place)) and (run.errors or _MAGIC.search(cell.source)):
            found |= names - run.changed
    return [name for name in statuses if name in found]


def is_right_but_for_commas(answer: Judged) -> bool:
    """Whether `9,84` was typed for 9.84."""
    is_value = isinstance(answer.part, Value) and answer.verdict.status == "wrong"
    typed = as_numbers(answer.outcome.get("value"), np.zeros(0)) if is_value else None
    if typed is None or typed.size != 2 * answer.want.size or (typed % 1 != 0).any():
        return False
    whole, decimals = typed.reshape(-1, 2).T
    sizes = [float(f"{abs(a):.0f}.{abs(b):.0f}") for a, b in zip(whole, decimals, strict=True)]
    # Python reads -0,25 as (0, 25), so there the sign is lost.
    signs = np.where(whole == 0, answer.want.ravel(), whole)
    return answer.part.same({"value": np.copysign(sizes, signs).tolist()}, answer.right)


def _set_in(cell: Cell) -> set[str]:
    if cell.is_code and (tree := parsed(cell.source)):
        return set(_bound(tree))
    return {function or name for function, name in _LOOKS_SET.findall(cell.source)}


def _bound(node: ast.AST) -> Iterator[str]:
    """The names that this gives a value to, outside functions. A blank is no value."""
    if isinstance(node, ast.FunctionDef | ast.Assign):
        inside = [getattr(each, "id", getattr(each, "value", "")) for each in ast.walk(node)]
        if ... in inside or "NotImplementedError" in inside:
            return
    if isinstance(node, ast.FunctionDef):
        yield node.name
    elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
        yield node.id
    elif not isinstance(node, ast.ClassDef | ast.Lambda | ast.comprehension):
        for child in ast.iter_child_nodes(node):
            yield from _bound(child)
