"""Find long functions that are the same but for names, comments and layout."""

import ast
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cache

from tsedu.checks.authoring.question import canonical
from tsedu.checks.causes.steps import steps_of
from tsedu.checks.judging.parts import Function
from tsedu.classroom.marking.grouping import grouped
from tsedu.classroom.marking.intake.code import parsed
from tsedu.classroom.marking.intake.notebook import parse
from tsedu.classroom.marking.marks import Mark
from tsedu.classroom.marking.running.sandbox import PACKAGE

SHORTEST = 70  # names, numbers and signs: a shorter function can be written in few ways
FEWEST_CHANGES = 20  # of those, that make a usual solution someone's own
FEWEST_FROM_OTHERS = 30  # and that set it apart from every classmate's

Form = tuple[str, ...]


@dataclass(frozen=True)
class Written:
    mark: Mark
    source: str
    form: Form


@dataclass(frozen=True)
class SameCode:
    """Of the `others` who wrote a long and unusual function, so many `repeat` another's."""

    name: str
    copies: list[Written]
    others: int
    repeat: int


def same_code(marks: Sequence[Mark]) -> Iterator[SameCode]:
    """Among the marks of one sheet. Those with one identifier, as in a group, count once."""
    questions = (question for mark in marks for question in mark.work.questions.values())
    parts = {p.name: p for each in questions for p in each.parts if isinstance(p, Function)}
    marks = [each[0] for each in grouped(marks, lambda m: canonical(m.work.identifier)).values()]
    for name, part in parts.items():
        written = [each for mark in marks if (each := _written(mark, name))]
        by_form = grouped((w for w in written if len(w.form) >= SHORTEST), lambda w: w.form)
        if all(len(copies) == 1 for copies in by_form.values()):
            continue
        many = max(4, len(written) / 10) if len(written) > 3 else 3
        usual = [form for form, copies in by_form.items() if len(copies) >= many]
        usual += _published(part, marks[0])
        unusual = [each for form, each in by_form.items() if not _is_like(form, usual)]
        # Honest versions of one idea lie close together, and some of them coincide.
        repeated = [
            copies
            for copies in unusual
            if len(copies) > 1
            and not _is_like(form := copies[0].form, set(by_form) - {form}, FEWEST_FROM_OTHERS)
            and not _is_like(form, _library())
        ]
        for copies in repeated:
            others, repeat = (sum(map(len, each)) - len(copies) for each in (unusual, repeated))
            # Where most forms come up again and again, the question leaves little room.
            if len(repeated) < 3 or repeat < others / 2:
                yield SameCode(name, copies, others, repeat)


def _written(mark: Mark, name: str) -> Written | None:
    """The last definition that the student wrote."""
    cells = (cell for each in mark.work.cells.values() for cell in each if cell.is_code)
    found = None
    for cell in (cell for cell in cells if f"def {name}" in cell.source):
        for function in _functions(cell.source):
            if function.name == name:
                lines = cell.source.split("\n")[function.lineno - 1 : function.end_lineno]
                found = Written(mark, "\n".join(lines), _form(function))
    return found


def _functions(source: str) -> list[ast.FunctionDef]:
    tree = parsed(source)
    return [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)] if tree else []


def _form(function: ast.FunctionDef) -> Form:
    """Its tokens, with its own names numbered as they come, and no docstring or annotation."""
    own, nodes = {function.name}, list(ast.walk(function))
    own |= {each.arg for each in nodes if isinstance(each, ast.arg)}
    own |= {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    own |= {each.name for each in nodes if isinstance(each, ast.FunctionDef)}
    body = function.body[ast.get_docstring(function) is not None :]
    numbers: dict[str, int] = {each.arg: n for n, each in enumerate(function.args.args)}
    tokens = re.findall(r"\.?\w+(?:=(?!=))?|\S", "\n".join(map(ast.unparse, body)))
    return tuple(f"#{numbers.setdefault(t, len(numbers))}" if t in own else t for t in tokens)


def _is_like(form: Form, usual: Iterable[Form], changes: int = FEWEST_CHANGES) -> bool:
    matcher = SequenceMatcher(b=_nameless(form), autojunk=False)
    for other in usual:
        matcher.set_seq1(_nameless(other))
        # A ratio is the share of the tokens of both that match.
        least = 1 - changes / (len(form) + len(other))
        if matcher.quick_ratio() > least and matcher.ratio() > least:
            return True
    return False


def _nameless(form: Form) -> list[str]:
    """One more variable would shift the numbers of all the others."""
    return ["#" if token[0] == "#" else token for token in form]


def _published(part: Function, mark: Mark) -> list[Form]:
    """The teacher's solutions, and the code to mend."""
    sources = [steps.source] if (steps := steps_of(part.right)) else []
    if (master := mark.work.master) and master.is_file():
        sources += parse(master.read_bytes()).cells.values()
    return [_form(function) for source in sources for function in _functions(source)]


@cache
def _library() -> list[Form]:
    """The lessons show the library's source."""
    sources = (path.read_text("utf-8") for path in PACKAGE.glob("*/*.py"))
    return [_form(function) for source in sources for function in _functions(source)]
