"""Show a question worked step by step: the author's comments, and what each step gives."""

import ast
import base64
import copy
import io
import numbers
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from html import escape
from typing import Any, Literal

import numpy as np
import pandas as pd

from tsedu.checks.authoring.question import Given, Question, public, seeded
from tsedu.checks.causes.steps import Steps, own_copy, steps_of
from tsedu.checks.feedback import COLOURS, as_html
from tsedu.checks.judging.compare import brief
from tsedu.checks.judging.parts import Function

MOST_LINES = 70
MOST_TURNS = 4  # of a loop; the others are summed up in a line

_STYLES = {
    "words": "margin-top:0.55em",
    "turn": "margin-top:0.55em;font-weight:600",
    "step": "font-family:var(--jp-code-font-family,monospace);white-space:pre-wrap;"
    "font-size:0.93em;padding-left:1.5em",
}


@dataclass(frozen=True)
class Line:
    kind: Literal["words", "turn", "step", "picture"]
    text: str  # of a picture: the PNG, in base 64
    depth: int = 0


@dataclass(frozen=True, repr=False)
class Page:
    """A headline over words, computations and pictures."""

    headline: str
    lines: tuple[Line, ...]

    def __repr__(self) -> str:
        texts = (
            "  " * (line.depth + (line.kind == "step")) + line.text
            for line in self.lines
            if line.kind != "picture"
        )
        return "\n".join([self.headline, *texts])

    def _repr_html_(self) -> str:
        colour = COLOURS["note"]
        return (
            f'<div class="tex2jax_ignore mathjax_ignore" style="border-left:5px solid {colour};'
            f'background:{colour}10;padding:0.5em 0.9em"><b>{as_html(self.headline)}</b>'
            f"{''.join(map(_as_html, self.lines))}</div>"
        )


def has_solution(question: Question) -> bool:
    return bool(question.steps or _traceable(question))


def worked_solution(question: Question, given: Given | None) -> Page:
    """With no numbers but the student's own to work on, the steps are told in words alone."""
    lines: list[Line] = []
    for part, steps in _traceable(question):
        lines += _function_lines(question, part, steps)
    if (worked := question.steps) and given is not None:
        lines += [*setting(question, given), *_Trace(worked, worked.inputs(given)).lines]
    elif worked:
        lines += [Line("words", text) for text in (worked.preface, *worked.comments.values())]
    return Page(f"{question.title}: a worked example", tuple(line for line in lines if line.text))


def setting(question: Question, given: Given) -> Iterator[Line]:
    """The numbers and the figure that the question starts from."""
    yield Line("words", "These numbers are not those of your sheet:")
    yield from (Line("step", f"{name} = {brief(value)}") for name, value in public(given).items())
    if question.figure:
        import matplotlib.pyplot as plt

        before = set(plt.get_fignums())
        with plt.ioff():
            question.figure(given)
        for number in sorted(set(plt.get_fignums()) - before):
            plt.figure(number).savefig(picture := io.BytesIO(), format="png", dpi=90)
            plt.close(number)
            yield Line("picture", base64.b64encode(picture.getvalue()).decode())


def _traceable(question: Question) -> list[tuple[Function, Steps]]:
    """Bare numbers teach nothing, so a function is shown only if its author comments it."""
    functions = [(p, steps_of(p.right)) for p in question.parts if isinstance(p, Function)]
    return [(part, steps) for part, steps in functions if steps and steps.comments]


def _function_lines(question: Question, part: Function, steps: Steps) -> Iterator[Line]:
    cases = list(part.cases(seeded("solution", question.id)))
    small = [case for case in cases if sum(np.size(each) for each in case) <= 8]
    arguments = part.example or (small or cases[:1])[-1]
    inputs = dict(zip(steps.parameters, arguments, strict=False))
    call = ", ".join(f"{name}={_value(value)}" for name, value in inputs.items())
    yield Line("words", f"Follow `{part.name}({call})`, and print the same steps in yours.")
    defaults = zip(
        reversed(steps.parameters), reversed(part.right.__defaults__ or ()), strict=False
    )
    trace = _Trace(steps, dict(defaults) | inputs)
    yield from trace.lines
    yield Line("step", f"returns {_value(trace.result)}")


class _Trace:
    """A question's steps show their formulas. A function's do not: they are the answer."""

    def __init__(self, steps: Steps, inputs: Mapping[str, Any]) -> None:
        self._steps, self._known = steps, dict(inputs)
        self._comments = dict(steps.comments)
        self._turns: dict[int, int] = {}  # by depth, of the loops that are running
        self._last: tuple[ast.stmt, str] | None = None
        self.lines = [Line("words", steps.preface)]
        self.result = steps.run(inputs, self._seen)
        if len(self.lines) > MOST_LINES:
            self.lines[MOST_LINES - 10 : -10] = [Line("words", "…")]
        self._say(steps.definition.body[-1], 0)

    def _seen(self, statement: ast.stmt, name: str, value: Any) -> Any:
        loops = [
            loop
            for loop in ast.walk(self._steps.definition)
            if isinstance(loop, ast.For | ast.While)
            and loop.lineno < statement.lineno <= (loop.end_lineno or 0)
        ]
        depth, is_turn = len(loops), isinstance(statement, ast.For)
        again = self._last is not None and self._last[0] is statement and self._last[1] != name
        self._turns = {at: n for at, n in self._turns.items() if at < depth + is_turn}
        if is_turn and not again:
            self._turns[depth] = self._turns.get(depth, 0) + 1
        if max(self._turns.values(), default=0) > MOST_TURNS:
            if self.lines[-1].text != "and so on.":
                self.lines.append(Line("words", "and so on.", depth))
        elif name[0] == "_":
            self._say(statement, depth)
        else:
            self._say(statement, depth)
            text = " = ".join(dict.fromkeys([name, *self._formula(statement), _value(value)]))
            if is_turn and again:
                text = f"{self.lines.pop().text}, {text}"
            self.lines.append(Line("turn" if is_turn else "step", text, depth))
        self._known[name], self._last = own_copy(value), (statement, name)
        return value

    def _say(self, statement: ast.stmt, depth: int) -> None:
        """The comments on this statement and on those around it, the first time only."""
        for node in ast.walk(self._steps.definition):
            if isinstance(node, ast.stmt) and node.lineno in self._comments:
                around = node.lineno <= statement.lineno <= (node.end_lineno or 0)
                self.lines += (
                    [Line("words", self._comments.pop(node.lineno), depth)] if around else []
                )

    def _formula(self, statement: ast.stmt) -> list[str]:
        match statement:
            case ast.Assign([ast.Name()], formula) if self._steps.named:
                filled = _Numbers(self._known).visit(copy.deepcopy(formula))
                nodes = list(ast.walk(filled))
                by_hand = any(isinstance(node, ast.BinOp) for node in nodes) and not any(
                    isinstance(node, ast.Name) and node.id in self._known for node in nodes
                )
                return [ast.unparse(each) for each in [formula, *[filled] * by_hand]]
        return []


class _Numbers(ast.NodeTransformer):
    """Put numbers in place of the names and entries that stand for one."""

    def __init__(self, known: dict[str, Any]) -> None:
        self._known = known

    def visit(self, node: ast.AST) -> Any:
        if isinstance(node, ast.Name | ast.Subscript):
            try:
                value = eval(ast.unparse(node), {}, self._known)
            except Exception:
                return node
            if isinstance(value, numbers.Real):
                return ast.Name(f"({_value(value)})" if value < 0 else _value(value))
        return self.generic_visit(node)


def _value(value: Any) -> str:
    if isinstance(value, bool | np.bool_ | str):
        return repr(value.item() if isinstance(value, np.generic) else value)
    if isinstance(value, numbers.Real):
        real = float(value)
        return f"{real:.4g}" if 0 < abs(real) < 0.01 else f"{round(real, 4) + 0:.10g}"
    if isinstance(value, numbers.Complex):
        return f"{complex(value):.4g}"
    if isinstance(value, np.ndarray | pd.Series | pd.Index):
        return _value(np.asarray(value).tolist())
    if isinstance(value, list | tuple):
        items = [_value(item) for item in value[:12]]
        if len(value) > 12:
            items = [*items[:4], f"… {len(value)} in all …", _value(value[-1])]
        return f"[{', '.join(items)}]" if isinstance(value, list) else f"({', '.join(items)})"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key!r}: {_value(each)}" for key, each in value.items()) + "}"
    lines = repr(value).splitlines()
    return lines[0] if lines and len(lines[0]) <= 90 else f"<{type(value).__name__}>"


def _as_html(line: Line) -> str:
    if line.kind == "picture":
        return (
            f'<img src="data:image/png;base64,{line.text}" style="max-width:100%;margin-top:0.5em" '
            'alt="The figure of the question, drawn for these numbers">'
        )
    text = escape(line.text) if line.kind == "step" else as_html(line.text)
    return f'<div style="margin-left:{1.5 * line.depth:g}em;{_STYLES[line.kind]}">{text}</div>'
