"""A question's usual mistakes, written as a table.

    [variance]
    square left out: The weight φ enters the variance squared.
        phi**2 => phi
    [variance: sometimes]
    standard deviation: This is the square root of what is asked.
        => right**0.5

A heading names the answers that the rows below it spoil. A row has a name, a sentence, and a
change: `old => new` in the text of the solution, or `=> expression` for the whole answer.
"""

import ast
import inspect
import itertools
import re
import textwrap
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from types import CodeType
from typing import Any

from tsedu.checks.causes.steps import Edits, Steps, changed, following, steps_of, stored
from tsedu.checks.judging.parts import Function, Mistake, Part

# What a heading may say of its rows.
KINDS = ("sometimes", "shared", "earns half", "first fault", "second fault")

_HEADING = re.compile(r"\[([^:]+):?(.*)\]")
_INDENTED_ROW = re.compile(r"=>.*\n\s+(?!lambda)\w[\w ]*:( (?!.*=>).*)?$", re.MULTILINE)
_TOKEN = re.compile(r"""#.*|"[^"\n]*"|\d+\.?\d*(?:e-?\d+)?|\w+|\*\*|//|[-+*/<>=!]=|\S""")


@dataclass(frozen=True)
class Row:
    answers: list[str]
    kinds: set[str]
    name: str
    sentence: str
    changes: dict[str, str]
    is_pair: bool = False


def with_mistakes(
    parts: Sequence[Part], table: str, worked: Callable[..., Any] | None, scope: Mapping[str, Any]
) -> list[Part]:
    """The parts, each with its rows of `table`. A change may use the names in `scope`."""
    rows, names = read_table(table), [part.name for part in parts]
    if unknown := [answer for row in rows for answer in row.answers if answer not in names]:
        raise ValueError(f"there is no answer {unknown[0]!r}; put one of {names} in the heading")
    filled = []
    for part in parts:
        always, sometimes = list(part.mistakes), list(part.sometimes)
        own = [row for row in rows if part.name in row.answers]
        for row in [*own, *_both_faults(own)]:
            earns = 0.5 * bool(row.kinds & {"earns half", "first fault", "second fault"})
            mistake = _mistake(row, part, worked, scope)
            mistake = replace(mistake, earns=earns, shared="shared" in row.kinds)
            (sometimes if row.kinds & {"sometimes", "shared"} else always).append(mistake)
        filled.append(replace(part, mistakes=always, sometimes=sometimes))
    return filled


def read_table(table: str) -> list[Row]:
    """A row without a sentence repeats that of the last row of its name."""
    rows: list[Row] = []
    answers: list[str] = []
    text = textwrap.dedent(re.sub(r"(?m)^ *#.*", "", table)).strip()
    for block in re.split(r"\n+(?=\S)", text):
        if heading := _HEADING.fullmatch(block.strip()):
            answers, kinds = (re.findall(r"[^, ][^,]*(?<! )", each) for each in heading.groups())
            if unknown := set(kinds) - set(KINDS):
                raise ValueError(f"{block} says {min(unknown)!r}; it may say {', '.join(KINDS)}")
            continue
        # A line without an arrow continues the one above.
        head, *changes = (" ".join(each.split()) for each in re.split(r"\n(?=.*=>)", block))
        name, colon, sentence = (each.strip() for each in head.partition(":"))
        sentence = sentence or next((row.sentence for row in rows[::-1] if row.name == name), "")
        pairs = (change.partition("=>") for change in changes)
        changed = {old.strip(): new.strip() for old, _, new in pairs}
        for is_so, remedy in [
            (not answers, "has no heading; put one such as [answer] above it"),
            (not colon or "=>" in head, "is not `name: sentence`; indent a change on its own line"),
            (not sentence, "has no sentence; write one after the colon"),
            (not changes, "has no change; indent `old => new`, and all of the row but its start"),
            (_INDENTED_ROW.search(block), "has another row inside it; take that out to the margin"),
            (len(changed) < len(changes), "changes one piece twice; make the two changes one"),
            (
                "" in changed and len(changes) > 1,
                "gives the whole answer; make that its one change",
            ),
        ]:
            if is_so:
                raise ValueError(f"the row {head[:50]!r} {remedy}")
        rows.append(Row(answers, set(kinds), name, sentence, changed))
    return rows


def _both_faults(rows: list[Row]) -> list[Row]:
    """In code to mend, each state of one fault with each of the other, unless it has its row."""
    faults = ([row for row in rows if kind in row.kinds] for kind in KINDS[-2:])
    return [
        Row(a.answers, set(), f"{a.name} and {b.name}", f"{a.sentence} {b.sentence}", changes, True)
        for a, b in itertools.product(*faults)
        if (changes := a.changes | b.changes) not in [row.changes for row in rows]
    ]


def _mistake(
    row: Row, part: Part, worked: Callable[..., Any] | None, scope: Mapping[str, Any]
) -> Mistake:
    answer, solution = (None, part.right) if isinstance(part, Function) else (part.name, worked)
    steps = steps_of(solution, answer is not None) if solution else None
    if "" in row.changes:
        around = partial(_evaluating, row.changes[""], part, steps if answer else None, scope)
        return Mistake(row.name, row.sentence, around(part.right), around=around)
    if steps is None:
        raise ValueError(
            f"the mistake {row.name!r} has no text to change; write the question's `worked` (or a "
            "function's `right`) with `def`, or give the whole answer as `=> expression`"
        )
    edits: Edits = {_place(steps, old, row.name): new for old, new in row.changes.items()}
    if not (source := changed(steps.source, edits)) or len(edits) < len(row.changes):
        raise ValueError(f"the changes of {row.name!r} overlap; quote less, or make them one")
    wrong = following(steps, source, answer, scope)
    return Mistake(row.name, row.sentence, wrong, edits={} if row.is_pair else edits)


def _evaluating(
    expression: str,
    part: Part,
    worked: Steps | None,
    scope: Mapping[str, Any],
    right: Callable[..., Any],
) -> Callable[..., Any]:
    """The expression sees what is given, the worked solution's variables, `right` and `answer`."""

    def method(*arguments: Any) -> Any:
        code, used = _compiled(expression)
        if isinstance(part, Function):
            names = dict(inspect.signature(part.right).bind(*arguments).arguments)
            names.setdefault(getattr(part.right, "__name__", ""), right)
        else:
            names = dict(vars(arguments[0]))
        # A solution may fit models, so it runs only if it is needed.
        if worked and (used - set(names)) & set(stored(worked.definition)):
            names = worked.variables(arguments[0]) | names
        if "right" in used - set(names):
            names["right"] = right(*arguments)
        return eval(code, {**scope, "answer": part.name, **names})

    return method


@cache
def _compiled(expression: str) -> tuple[CodeType, set[str]]:
    """With the names that it uses. Every wrong answer tries it, so it is read only once."""
    tree = ast.parse(expression, mode="eval")
    used = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
    return compile(tree, "<mistake>", "eval"), used


def _place(steps: Steps, old: str, mistake: str) -> tuple[int, int]:
    """Where `old` stands: whole names and numbers, however spaced, and not in a comment."""
    wanted, (words, spans) = _TOKEN.findall(old), _tokens(steps)
    starts = [i for i, word in enumerate(words) if word == wanted[0]]
    starts = [i for i in starts if words[i : i + len(wanted)] == wanted]
    if len(starts) != 1:
        remedy = "quote more of the code around it" if starts else "copy the code to change"
        raise ValueError(
            f"the mistake {mistake!r} changes `{old}`, which stands {len(starts)} times in "
            f"`{steps.definition.name}`; {remedy}"
        )
    return spans[starts[0]][0], spans[starts[0] + len(wanted) - 1][1]


@cache
def _tokens(steps: Steps) -> tuple[list[str], list[tuple[int, int]]]:
    above = "".join(steps.source.splitlines(keepends=True)[: steps.body[0].lineno - 1])
    found = [each for each in _TOKEN.finditer(steps.source, len(above)) if each[0][0] != "#"]
    return [each[0] for each in found], [each.span() for each in found]
