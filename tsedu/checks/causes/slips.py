"""Every way to make one small slip in a solution: a sign, a square, an index, a term."""

import ast
import itertools
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from tsedu.checks.causes.steps import Edits, Steps, changed, statements, stored, targets
from tsedu.checks.judging.verdict import Cause

# What leaving out a call is called.
_SKIPPED = {
    "sqrt": "root left out",
    "log": "log left out",
    "exp": "log left in",
    "abs": "absolute value left out",
    "cumsum": "running sum left out",
    "diff": "difference left out",
    "difference": "difference left out",
    "sort": "order not sorted",
    "sorted": "order not sorted",
    "flip": "reversed order",
    "reversed": "reversed order",
}
_SUMS = ("sum", "mean", "cumsum")
_TWINS = [
    ("sum", "mean"),
    ("mean", "median"),
    ("min", "max"),
    ("argmin", "argmax"),
    ("std", "var"),
    ("cumsum", "sum"),
    ("log", "log10"),
    ("acf", "acvf"),
    ("acf", "pacf"),
    ("mae", "rmse"),
    ("mae", "mape"),
    ("ar", "ma"),
]
_ROLES = {
    "slice": "an index",
    "lower": "the start of a slice",
    "upper": "the end of a slice",
    "iter": "a loop",
}
_COMPARISONS = {
    ast.Lt: (ast.LtE, ast.Gt),
    ast.LtE: (ast.Lt, ast.GtE),
    ast.Gt: (ast.GtE, ast.Lt),
    ast.GtE: (ast.Gt, ast.LtE),
}
_SUM_SQUARED = "sum squared", "the terms are added up before they are squared"

_Change = tuple[str, str, str]  # the slip's name, what happens, and the code that does it


@dataclass(frozen=True, eq=False)
class Slip:
    """It changes nothing before statement number `start` of the solution."""

    cause: Cause
    steps: Steps
    edits: Edits
    start: int

    @cached_property
    def run(self) -> Callable[[Mapping[str, Any]], Any]:
        """Takes the variables as they stand before `start`, and goes on from there."""
        slipped = self.steps.written_as(changed(self.steps.source, self.edits) or "", {})
        return slipped.compiled(slipped.bounded()[self.start :], known_before(slipped, self.start))


@cache
def slips_of(steps: Steps) -> list[Slip]:
    """Those of the last statement come first, since they cost the least to try."""
    names, found = list(dict.fromkeys([*steps.parameters, *stored(steps.definition)])), []
    # A student knows the inputs by name, and none of the solution's own variables.
    seen = {name for name in steps.parameters if not name.startswith("_")}
    loops = (node for node in steps.body if isinstance(node, ast.For | ast.While))
    running = {name for loop in loops for node in statements(loop) for name in targets(node)}
    for number, top in reversed(list(enumerate(steps.body))):
        for node, statement, counting in _places(top, top, ""):
            changes = [*_changes(node, seen), *_confusions(node, names, seen)]
            if node is top and running & set(targets(top)):
                changes += _false_starts(top)
            if counting and isinstance(node, ast.expr):
                changes = [each for each in changes if each[0] != "off by one"]
                changes += _miscounts(node, counting)
            comment = steps.comment_on(statement) if changes else ""
            place = f", at the step “{comment}”" if comment else ""
            for name, words, code in changes:
                edits = {steps.span(node): code if isinstance(node, ast.stmt) else f"({code})"}
                cause = Cause(name, words + place, slip=True)
                found.append(Slip(cause, steps, edits, number if steps.named else 0))
    return found


def known_before(steps: Steps, start: int) -> list[str]:
    earlier = (node for top in steps.body[:start] for node in statements(top))
    return list(dict.fromkeys([*steps.parameters, *(n for node in earlier for n in targets(node))]))


def _places(node: Any, statement: ast.stmt, counting: str) -> Iterator[tuple[Any, ast.stmt, str]]:
    """Each node from here down, with its statement, and what it counts, if anything."""
    if not isinstance(node, ast.AST) or isinstance(node, ast.JoinedStr | ast.FunctionDef):
        return
    statement = node if isinstance(node, ast.stmt) else statement
    is_read = not isinstance(getattr(node, "ctx", None), ast.Store)
    if isinstance(node, ast.stmt | ast.expr) and is_read:
        yield node, statement, counting
    for field, child in ast.iter_fields(node):
        for i, each in enumerate(child if isinstance(child, list) else [child]):
            role = counting if field == "elts" else _ROLES.get(field, "")
            if field == "args" and _called(node) in ("range", "arange"):
                role = ["the start of the count", "the end of the count", ""][i + (len(child) == 1)]
            if field != "annotation":
                yield from _places(each, statement, role)


def _changes(node: ast.AST, seen: set[str]) -> Iterator[_Change]:
    match node:
        case ast.BinOp(left, op, right):
            yield from _arithmetic(left, op, right, seen)
        case ast.UnaryOp(ast.USub(), inner) if not isinstance(inner, ast.Constant):
            yield "flipped sign", "a minus is lost", _code(inner)
        case ast.AugAssign(target, op, value):
            name, code = ast.unparse(target), _code(value)
            yield "total overwritten", "each turn replaces the one before", f"{name} = {code}"
            if isinstance(op, ast.Add | ast.Sub):
                sign = "-" if isinstance(op, ast.Add) else "+"
                yield "flipped sign", "a plus and a minus are exchanged", f"{name} {sign}= {code}"
        case ast.Assign([ast.Name(name)], ast.Subscript() | ast.Attribute() | ast.Call() as value):
            yield "flipped sign", "a quantity has the opposite sign", f"{name} = -{_code(value)}"
        case ast.Return(ast.expr() as value) if not isinstance(value, ast.Tuple):
            yield "reversed order", "the result is in reverse order", f"return {_code(value)}[::-1]"
        case ast.Subscript(value, ast.Slice(lower, upper, step)):
            words = "the values are taken in the opposite order"
            yield "reversed order", words, f"{_code(node)}[::-1]"
            if step is None and (lower is None) != (upper is None):
                yield "wrong stretch", "all the values are used, not a part of them", _code(value)
                count = f"abs({_code(lower or upper or value)})"
                other = f":{count}" if upper is None else f"-{count}:"
                words = "the values are taken from the other end"
                yield "wrong stretch", words, f"{_code(value)}[{other}]"
            for sign, way in [("-", "early"), ("+", "late")] if lower and upper else []:
                bounds = f"{_code(lower)} {sign} 1 : {_code(upper)} {sign} 1"
                stride = f": {_code(step)}" if step else ""
                words = f"a slice is taken one place too {way}"
                # A slice that runs down to entry 0 has no end that could be written as a number.
                bounds = bounds.replace(": (0) - 1", ":") if step else bounds
                yield "index off by one", words, f"{_code(value)}[{bounds}{stride}]"
        case ast.Compare(left, [op], [right]) if type(op) in _COMPARISONS:
            edge, opposite = (
                ast.unparse(ast.Compare(left, [other()], [right]))
                for other in _COMPARISONS[type(op)]
            )
            yield "boundary case", "equality counts on the other side", edge
            yield "comparison reversed", "the inequality points the other way", opposite
        case ast.Constant(1.96):
            for z in 1.2816, 1.645, 2, 2.576:
                yield "wrong quantile", f"{z} stands in place of 1.96", str(z)
        case ast.Call():
            yield from _miscalls(node)
        case ast.Attribute(value, name):
            for other in _twins(name):
                words = f"`{other}` is used in place of `{name}`"
                yield f"{other} for {name}", words, f"{_code(value)}.{other}"
    if isinstance(node, ast.Name | ast.Attribute) and _code(node).endswith("sigma2)"):
        yield "σ for σ²", "σ is used where σ² is due", f"{_code(node)} ** 0.5"
        yield "σ² squared", "σ² is taken for σ, and squared again", f"{_code(node)} ** 2"


def _arithmetic(
    left: ast.expr, op: ast.operator, right: ast.expr, seen: set[str]
) -> Iterator[_Change]:
    def named(kind: str, node: ast.expr) -> str:
        """Short pieces only: a long one would give the formula away."""
        text, used = ast.unparse(node), (n.id for n in ast.walk(node) if isinstance(n, ast.Name))
        return f"the {kind} `{text}`" if len(text) <= 20 and seen >= set(used) else f"a {kind}"

    a, b = _code(left), _code(right)
    summed = isinstance(left, ast.BinOp) and isinstance(left.op, ast.Add | ast.Sub)
    if summed and isinstance(op, ast.Pow | ast.Div | ast.Mult):
        assert isinstance(left, ast.BinOp)
        bare = ast.BinOp(left.left, left.op, ast.BinOp(left.right, op, right))
        yield "brackets left out", "the brackets around a sum are left out", _code(bare)
    bracketed = isinstance(right, ast.BinOp) and not isinstance(right.op, ast.Pow)
    if bracketed and isinstance(op, ast.Pow | ast.Div):
        words = "a divisor" if isinstance(op, ast.Div) else "an exponent"
        code = f"{a} {'/' if isinstance(op, ast.Div) else '**'} {ast.unparse(right)}"
        yield "brackets left out", f"the brackets around {words} are left out", code
    if isinstance(op, ast.Add | ast.Sub):
        sign = "-" if isinstance(op, ast.Add) else "+"
        yield "flipped sign", "a plus and a minus are exchanged", f"{a} {sign} {b}"
        if sign == "+":
            yield "flipped sign", "a difference is taken the other way round", f"{b} - {a}"
        if b != "(1)":
            yield "term left out", f"{named('term', right)} is left out", a
        else:
            yield "off by one", f"the 1 in {named('sum', ast.BinOp(left, op, right))} is lost", a
        if isinstance(right, ast.BinOp) and isinstance(right.op, ast.Mult):
            moved = ast.BinOp(ast.BinOp(right.left, right.op, left), op, right.right)
            yield (
                "factor misplaced",
                f"{named('factor', right.left)} is on the wrong term",
                _code(moved),
            )
        if a.endswith("** 2)") and b.endswith("** 2)") and sign == "-":
            yield *_SUM_SQUARED, f"({a[1:-5]} + {b[1:-5]}) ** 2"
        if isinstance(right, ast.BinOp) and isinstance(right.op, ast.Pow | ast.Div):
            inside = ast.BinOp(ast.BinOp(left, op, right.left), right.op, right.right)
            yield "brackets misplaced", "a power or a divisor takes in both terms", _code(inside)
        yield "term left out", f"{named('term', left)} is left out", b
    elif isinstance(op, ast.Mult):
        yield "factor left out", f"{named('factor', right)} is left out", a
        yield "factor left out", f"{named('factor', left)} is left out", b
        yield "divided for multiplied", "a factor divides instead", f"{a} / {b}"
    elif isinstance(op, ast.Div):
        yield "divisor left out", f"{named('divisor', right)} is left out", a
        yield "multiplied for divided", "the divisor multiplies instead", f"{a} * {b}"
        yield "ratio upside down", "the ratio is taken the other way up", f"{b} / {a}"
        if re.search(r"\b(n|len)\b", b):
            yield "wrong divisor", "the divisor is too small by 1", f"{a} / ({b} - 1)"
            yield "wrong divisor", "the divisor is too large by 1", f"{a} / ({b} + 1)"
    elif isinstance(op, ast.Pow) and b == "(2)":
        yield "square left out", "a square is left out", a
        yield "absolute value for square", "an absolute value replaces a square", f"abs({a})"
        yield "product for power", "a square is written as a product by 2", f"{a} * 2"
    elif isinstance(op, ast.Pow):
        root = b == "(0.5)"
        yield f"{'root' if root else 'power'} left out", "a power is left out", a
    elif isinstance(op, ast.MatMult):
        words = "the weights meet the values in the opposite order"
        yield "reversed order", words, f"{a} @ {b}[::-1]"


def _miscalls(call: ast.Call) -> Iterator[_Change]:
    name, arguments = _called(call), call.args

    def called(arguments: Sequence[ast.expr], keywords: Sequence[ast.keyword]) -> str:
        return ast.unparse(ast.Call(call.func, list(arguments), list(keywords)))

    if name in _SKIPPED and arguments:
        yield _SKIPPED[name], f"`{name}` is left out", _code(arguments[0])
    match call:
        case ast.Call(args=[ast.BinOp(terms, ast.Pow(), ast.Constant(2)), *rest]) if name in _SUMS:
            for each in terms, ast.Call(ast.Name("abs"), [terms], []):
                yield *_SUM_SQUARED, f"{called([each, *rest], call.keywords)} ** 2"
        case ast.Call(args=[ast.Call(inner, [values], []) as early]) if name in _SUMS:
            words = f"`{_called(early)}` is taken after `{name}`, and not before"
            swapped = f"{ast.unparse(inner)}({called([values], call.keywords)})"
            yield from [("steps exchanged", words, swapped)] * (_called(early) in _SKIPPED)
    if name == "copy" and isinstance(call.func, ast.Attribute):
        words = "values are replaced while they are still needed"
        yield "copy left out", words, _code(call.func.value)
    if (
        len(arguments) == 2
        and name not in ("range", "arange", "min", "max", "round")
        and name[:1] != "_"
    ):
        words = f"the arguments of `{name}` are exchanged"
        yield "arguments swapped", words, called(arguments[::-1], call.keywords)
    for keyword in call.keywords:
        others = [each for each in call.keywords if each is not keyword]
        yield "option left out", f"`{keyword.arg}=` is left out", called(arguments, others)
    if name in ("range", "arange") and len(arguments) < 3:
        first, last = ("0", *map(_code, arguments))[-2:]
        for words, bounds in [
            ("the count runs one too low throughout", f"{first} - 1, {last} - 1"),
            ("the count runs one too high throughout", f"{first} + 1, {last} + 1"),
            *[("the first turn is skipped", f"1, {last}")] * (len(arguments) == 1),
        ]:
            yield "index off by one", words, f"{ast.unparse(call.func)}({bounds})"


def _miscounts(node: ast.expr, role: str) -> Iterator[_Change]:
    if role == _ROLES["iter"]:
        yield "loop cut short", "only the first turn of a loop is run", f"[*{_code(node)}][:1]"
        if _called(node) != "range":
            yield "index off by one", "the last turn is skipped", f"[*{_code(node)}][:-1]"
    elif not isinstance(node, ast.Slice | ast.Tuple | ast.Starred):
        yield "index off by one", f"{role} is one too high", f"{_code(node)} + 1"
        yield "index off by one", f"{role} is one too low", f"{_code(node)} - 1"


def _false_starts(statement: ast.stmt) -> Iterator[_Change]:
    if isinstance(statement, ast.Assign):
        target, value = ast.unparse(statement.targets[0]), statement.value
        starts = value.elts if isinstance(value, ast.Tuple) else [value]
        for start, number in itertools.product(starts, "01"):
            code = ", ".join(number if each is start else _code(each) for each in starts)
            yield "wrong start", f"the loop starts from the value {number}", f"{target} = {code}"


def _confusions(node: ast.AST, names: list[str], seen: set[str]) -> Iterator[_Change]:
    """One symbol for another: two of the inputs, or two that differ by their index."""
    if isinstance(node, ast.Name) and node.id in names:
        for other in names:
            if other != node.id and {other, node.id} <= seen:
                yield "wrong quantity", f"`{other}` is used in place of `{node.id}`", other
            elif other != node.id and _stem(other) == _stem(node.id):
                yield "wrong quantity", "a quantity is taken for another of its kind", other


def _stem(name: str) -> str:
    return re.sub(r"_(\d+|[a-z]{1,2})$", "", name)


def _twins(name: str) -> list[str]:
    return [pair[pair[0] == name] for pair in _TWINS if name in pair]


def _called(node: ast.AST) -> str:
    return ast.unparse(node.func).rpartition(".")[2] if isinstance(node, ast.Call) else ""


def _code(node: ast.AST | None) -> str:
    return f"({ast.unparse(node)})" if node else ""
