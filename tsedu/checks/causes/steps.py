"""A solution written as a plain function, which can be run, followed and altered step by step.

One such function gives the worked solution, the slips that explain a wrong answer, and what
follows from a student's earlier answer.
"""

import ast
import copy
import inspect
import io
import itertools
import re
import textwrap
import tokenize
import warnings
from collections.abc import Callable, Mapping, Sequence
from functools import cache, cached_property
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

# Is told of each value that a statement gives to a name, and says what the name holds instead.
Watcher: TypeAlias = Callable[[ast.stmt, str, Any], Any]

# Pieces of a source by their start and end, each with the text that replaces it.
Edits: TypeAlias = Mapping[tuple[int, int], str]

MOST_TURNS = 20_000  # an altered `while` may never end


class Steps:
    """The statements of a function. With `named`, it gives all its variables, not its result."""

    def __init__(self, source: str, scope: Mapping[str, Any], named: bool) -> None:
        self.source, self._scope, self.named = source, scope, named
        definition = ast.parse(source).body[0]
        if not isinstance(definition, ast.FunctionDef):
            raise TypeError("a worked solution is a function written with `def`")
        self.definition = definition
        self.preface = " ".join((ast.get_docstring(definition) or "").split())
        self.parameters = [argument.arg for argument in definition.args.args]
        self.body = definition.body[bool(self.preface) :]
        if named and isinstance(self.body[-1], ast.Return):
            self.body = self.body[:-1]
        self._last_run: tuple[Any, dict[str, Any]] = None, {}
        self._rewritten: dict[str, Steps] = {}

    @cached_property
    def comments(self) -> dict[int, str]:
        """The comments that stand on lines of their own, by the line that follows them."""
        found: dict[int, str] = {}
        for token in tokenize.generate_tokens(io.StringIO(self.source).readline):
            if token.type == tokenize.COMMENT and token.line.lstrip().startswith("#"):
                line = token.start[0]
                found[line + 1] = f"{found.pop(line, '')} {token.string[1:].strip()}".strip()
        return found

    def comment_on(self, statement: ast.stmt) -> str:
        """The words of the step that a statement belongs to."""
        above = [
            node.lineno
            for node in statements(self.definition)
            if node.lineno in self.comments
            if node.lineno <= statement.lineno and node.col_offset <= statement.col_offset
        ]
        return self.comments[max(above)].rstrip(".:") if above else ""

    def span(self, node: ast.stmt | ast.expr) -> tuple[int, int]:
        def place(line: Any, column: Any) -> int:
            *above, own = self.source.split("\n")[:line]
            return sum(len(each) + 1 for each in above) + len(own.encode()[:column].decode())

        return place(node.lineno, node.col_offset), place(node.end_lineno, node.end_col_offset)

    def inputs(self, given: Any) -> dict[str, Any]:
        return {name: getattr(given, name) for name in self.parameters}

    def rewritten(self, source: str, scope: Mapping[str, Any]) -> "Steps":
        if source not in self._rewritten:
            self._rewritten[source] = self.written_as(source, scope)
        return self._rewritten[source]

    def written_as(self, source: str, scope: Mapping[str, Any]) -> "Steps":
        return Steps(source, {**scope, **self._scope} if scope else self._scope, self.named)

    @cached_property
    def call(self) -> Callable[..., Any]:
        """A function of a dict of the inputs. It is quicker than `run`, and has no watcher."""
        return self.compiled(self.bounded(), self.parameters)

    def variables(self, given: Any) -> dict[str, Any]:
        """As they stand at the end. Each answer and mistake asks, so the last run is kept."""
        if self._last_run[0] is not given:
            self._last_run = given, self.call(self.inputs(given))
        return own_copy(self._last_run[1])

    def compiled(self, body: Sequence[ast.stmt], names: Sequence[str]) -> Callable[..., Any]:
        """A function of a dict of `names` and a watcher, which runs `body` quietly."""
        module: Any = ast.parse(f"def steps({', '.join(names)}): return locals()")
        module.body[0].body = [*body, *module.body[0].body * self.named]
        with warnings.catch_warnings(action="ignore"):  # Python frowns on some slips
            code = compile(module, "<steps>", "exec")
        # Not `self`: thousands of syntax trees, kept alive, would slow the collection of garbage.
        outer = self._scope

        def run(values: Mapping[str, Any], watcher: Any = None) -> Any:
            turns = itertools.count()
            scope = {**outer, "_watch": watcher, "_turn": lambda: _turn(next(turns))}
            exec(code, scope)
            with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
                return scope["steps"](*(own_copy(values[name]) for name in names))

        return run

    def run(self, inputs: Mapping[str, Any], watcher: Watcher | None = None) -> Any:
        numbered, run = self._watched
        watch = watcher or (lambda statement, name, value: value)
        return run(inputs, lambda at, name, value: watch(numbered[at], name, value))

    def run_with(self, given: Any, own: Mapping[str, Any]) -> Any:
        """The variables, if some take a student's own values in place of the right ones."""
        return self.run(self.inputs(given), lambda _, name, value: own.get(name, value))

    def bounded(self) -> list[ast.stmt]:
        """The statements, whose `while` loops give up in the end."""
        if not re.search(r"\bwhile\b", self.source):
            return self.body
        body = copy.deepcopy(self.body)
        for node in ast.walk(ast.Module(body, [])):
            if isinstance(node, ast.While):
                node.body += ast.parse("_turn()").body
        return body

    @cached_property
    def _watched(self) -> tuple[list[ast.stmt], Callable[..., Any]]:
        numbered: list[ast.stmt] = []
        local = {*self.parameters, *stored(self.definition)}

        def watched(block: list[ast.stmt]) -> list[ast.stmt]:
            lines = []
            for statement in block:
                number = len(numbered)
                numbered.append(statement)
                calls = ast.parse(
                    "\n".join(
                        f"{name} = _watch({number}, {name!r}, {name})"
                        for name in targets(statement)
                        if name in local
                    )
                ).body
                if isinstance(statement, ast.For | ast.While | ast.If):
                    statement = copy.copy(statement)
                    statement.body = calls + watched(statement.body)
                    statement.orelse, calls = watched(statement.orelse), []
                if isinstance(statement, ast.Return) and statement.value:
                    result = f"({ast.unparse(statement.value)})"
                    statement = ast.parse(f"return _watch({number}, '_', {result})").body[0]
                lines += [statement, *calls]
            return lines

        return numbered, self.compiled(watched(self.bounded()), self.parameters)


@cache
def steps_of(function: Callable[..., Any], named: bool = False) -> Steps | None:
    """None for what has no statements to read: a lambda, a partial, a compiled function."""
    if not inspect.isfunction(function) or function.__name__ == "<lambda>":
        return None
    try:
        source = textwrap.dedent(inspect.getsource(function))
        # Not a copy, if it can be helped: the file may go on to define what the function calls.
        scope, enclosed = function.__globals__, inspect.getclosurevars(function).nonlocals
        return Steps(source, {**scope, **enclosed} if enclosed else scope, named)
    except (OSError, SyntaxError, TypeError):
        return None


def changed(source: str, edits: Edits) -> str | None:
    """None if two of the pieces overlap."""
    limit = len(source)
    for (start, end), new in sorted(edits.items(), reverse=True):
        if end > limit:
            return None
        # What follows a piece that is cut from the start of a line takes its place.
        source, limit = source[:start] + new + source[end:].lstrip("" if new else " "), start
    return source


def following(
    original: Steps, source: str, answer: str | None, scope: Mapping[str, Any]
) -> Callable[..., Any]:
    """The method of a student who follows `source`, an altered text of the solution.

    It gives the variable `answer` from what is given; with None, it is the altered function.
    What was put into the text may also use the names in `scope`.
    """

    def method(*arguments: Any) -> Any:
        # Parsed on first use: a sheet has a hundred of these, and a right answer needs none.
        steps = original.rewritten(source, scope)
        if answer is None:
            return steps.call(dict(zip(steps.parameters, arguments, strict=True)))
        return steps.variables(*arguments)[answer]

    return method


def on_paper(worked: Callable[..., Any], answer: str, digits: int) -> Callable[[Any], Any]:
    """The method of a student who follows `worked`, and keeps so many decimals at each step."""

    def method(given: Any) -> Any:
        steps = steps_of(worked, True)
        assert steps
        return steps.run(steps.inputs(given), rounder(digits))[answer]

    return method


def rounder(digits: int) -> Watcher:
    def rounded(statement: ast.stmt, name: str, value: Any) -> Any:
        if isinstance(value, list):
            return [rounded(statement, name, item) for item in value]
        real = isinstance(value, float) or getattr(value, "dtype", None) == np.float64
        return np.round(value, digits) if real else value

    return rounded


def targets(statement: ast.stmt) -> list[str]:
    """The names that a statement sets or changes, without those of the statements inside it."""
    match statement:
        case ast.Assign(targets=places):
            return [name for place in places for name in _roots(place)]
        case ast.AugAssign(target=place) | ast.For(target=place):
            return _roots(place)
        case ast.AnnAssign(target=place, value=ast.expr()):
            return _roots(place)
        case ast.Expr(ast.Call(ast.Attribute(place, "append" | "insert" | "extend"))):
            return _roots(place)
    return []


def statements(tree: ast.AST) -> list[ast.stmt]:
    return [node for node in ast.walk(tree) if isinstance(node, ast.stmt)]


def stored(tree: ast.AST) -> list[str]:
    names = (node for node in ast.walk(tree) if isinstance(node, ast.Name))
    return list(dict.fromkeys(name.id for name in names if isinstance(name.ctx, ast.Store)))


def own_copy(value: Any) -> Any:
    if isinstance(value, list):
        return [own_copy(item) for item in value]
    if type(value) is dict:
        return {key: own_copy(item) for key, item in value.items()}
    return value.copy() if isinstance(value, np.ndarray | pd.Series | dict) else value


def _roots(place: ast.expr) -> list[str]:
    if isinstance(place, ast.Tuple | ast.List):
        return [name for item in place.elts for name in _roots(item)]
    if isinstance(place, ast.Subscript | ast.Starred):
        return _roots(place.value)
    return [place.id] if isinstance(place, ast.Name) and place.id != "_" else []


def _turn(count: int) -> None:
    if count > MOST_TURNS:
        raise RuntimeError("a loop of the worked solution does not end")
