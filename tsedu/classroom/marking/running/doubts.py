"""Answers that earned nothing, though they may deserve points. The teacher decides."""

import ast
import re
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from tsedu.checks.causes.judged import Judged
from tsedu.checks.judging.compare import as_numbers
from tsedu.checks.judging.parts import Json, Value
from tsedu.checks.judging.verdict import Result
from tsedu.classroom.marking.intake.code import parsed
from tsedu.classroom.marking.marks import Cell
from tsedu.classroom.marking.running.execution import Ran

# A function that stops with one of these may have worked on the student's own machine.
_LACKS: tuple[str, ...] = ("ImportError", "ModuleNotFoundError", "FileNotFoundError")
_LACKS += ("PermissionError", "OSError", "EOFError", "NameError")
_BLANK = re.compile(r"(?m)NotImplementedError|(= \(?\[?|^ +|return )\.\.\.")
_MAGIC = re.compile(r"(?m)^%")
_FETCHES = re.compile(r"(?m)^%(run|store|load)\b")


def unseen(answers: Sequence[Judged], own: Mapping[int, Cell], ran: Mapping[int, Ran]) -> list[str]:
    """The answers that the student's `own` cells may give a value to which the run never saw."""
    lost = [each for each in answers if each.verdict.status != "right"]
    return [
        each.part.name
        for each in lost
        if _lacks_something(each.outcome)
        or any(_may_set(each, cell, ran.get(place, Ran())) for place, cell in own.items())
    ]


def _lacks_something(outcome: Json) -> bool:
    return isinstance(error := outcome.get("error"), dict) and error.get("type") in _LACKS


def _may_set(answer: Judged, cell: Cell, ran: Ran) -> bool:
    name, is_blank = answer.part.name, answer.verdict.status == "blank"
    if is_blank and cell.is_code and _FETCHES.search(cell.source) and not ran.changed:
        return True
    if name not in cell.source or not _sets(cell, name):
        return False
    # A wrong answer counts as seen, unless another try was lost, or cells were run out of order.
    is_lost = name not in ran.changed and (ran.errors or _MAGIC.search(cell.source))
    from_output = re.search(rf"\b{re.escape(name)} *=.{{0,200}}\b_{{1,3}}\b(?! +in\b)", cell.source)
    return bool(is_blank or is_lost or from_output)


def below_saved_checks(results: Sequence[Result], saved: Mapping[str, float]) -> list[str]:
    """Stored outputs earn nothing, but one that shows more points is worth a look."""
    short = (result for result in results if result.points < saved.get(result.question, 0))
    return [each.part for result in short for each in result.verdicts if each.status != "right"]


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


def _sets(cell: Cell, name: str) -> bool:
    if cell.is_code and (tree := parsed(cell.source)):
        return name in _bound(tree)
    word = rf"(?<![\w.]){re.escape(name)}\b"
    return bool(re.search(rf"def {word}|{word}[\w ,:)\]]{{0,99}}=(?!=| *\.\.\.)", cell.source))


def _bound(node: ast.AST) -> Iterator[str]:
    """The names that this gives a value to, outside functions. A blank is no value."""
    if isinstance(node, ast.FunctionDef | ast.Assign) and _BLANK.search(ast.unparse(node)):
        return
    if isinstance(node, ast.FunctionDef):
        yield node.name
    elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
        yield node.id
    elif not isinstance(node, ast.ClassDef | ast.Lambda | ast.comprehension):
        for child in ast.iter_child_nodes(node):
            yield from _bound(child)
