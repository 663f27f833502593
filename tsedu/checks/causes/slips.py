"""Every way to make one small slip in a solution: a sign, a square, an index, a term."""

import ast
import copy
import itertools
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from tsedu.checks.causes.steps import Steps, stored, targets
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
_COMPARISONS = {
    ast.Lt: (ast.LtE, ast.Gt),
    ast.LtE: (ast.Lt, ast.GtE),
    ast.Gt: (ast.GtE, ast.Lt),
    ast.GtE: (ast.Gt, ast.LtE),
}

_Change = tuple[str, str, str]  # the slip's name, what happens, and the code that does it


@dataclass(frozen=True)
class Slip:
    """`run` takes the variables as they stand before statement number `start`, and goes on."""

    cause: Cause
    start: int
    _compile: Callable[[], Callable[..., Any]]

    def run(self, variables: Mapping[str, Any]) -> Any:
        return self._compile()(variables)


@cache
def slips_of(steps: Steps) -> list[Slip]:
    """Those of the last statement come first, since they cost the least to try."""
    body, found = steps.bounded(), []
    names = list(dict.fromkeys([*steps.parameters, *stored(steps.definition)]))
    for number in reversed(range(len(body))):
        start = number if steps.named else 0

        def builder(holder: Any, key: Any, code: str, start: int = start) -> Callable[[], Any]:
            @cache
            def build() -> Callable[..., Any]:
                old, new = holder[key], ast.parse(code).body[0]
                holder[key] = new if isinstance(old, ast.stmt) else new.value  # type: ignore[attr-defined]
                try:
                    return steps.compiled(body[start:], known_before(steps, start))
                finally:
                    holder[key] = old

            return build

        for holder, key, place, counting in _places(body, number, "", ""):
            node = holder[key]
            changes = [*_changes(node), *_confusions(node, names, steps.parameters)]
            if counting and isinstance(node, ast.expr):
                changes = [each for each in changes if each[0] != "off by one"]
                changes += _miscounts(node, counting)
            for name, words, code in changes:
                cause = Cause(name, f"in {place}, {words}", slip=True)
                found.append(Slip(cause, start, builder(holder, key, code)))
    return found


def known_before(steps: Steps, start: int) -> list[str]:
    statements = (node for top in steps.body[:start] for node in ast.walk(top))
    set_so_far = (n for node in statements if isinstance(node, ast.stmt) for n in targets(node))
    return list(dict.fromkeys([*steps.parameters, *set_so_far]))


def _places(holder: Any, key: Any, place: str, counting: str) -> Iterator[tuple[Any, ...]]:
    """Each node under `holder[key]`, with its step, and what it counts, if anything."""
    node = holder[key]
    if not isinstance(node, ast.AST) or isinstance(node, ast.JoinedStr | ast.FunctionDef):
        return
    if isinstance(node, ast.stmt):
        place = _place(node)
    if not isinstance(getattr(node, "ctx", None), ast.Store):
        yield holder, key, place, counting
    for field, child in vars(node).items():
        roles = {
            "slice": "an index",
            "lower": "the start of a slice",
            "upper": "the end of a slice",
        }
        role = counting if field == "elts" else roles.get(field, "")
        if isinstance(child, list):
            for i in range(len(child)):
                if field == "args" and _called(node) in ("range", "arange"):
                    ends = ["the start of the count", "the end of the count", ""]
                    role = ends[i + (len(child) == 1)]
                yield from _places(child, i, place, role)
        elif field != "annotation":
            yield from _places(vars(node), field, place, role)


def _place(statement: ast.stmt) -> str:
    names = ", ".join(f"`{name}`" for name in targets(statement))
    if isinstance(statement, ast.For):
        return f"the loop over {names}" if names else "the loop"
    if isinstance(statement, ast.If | ast.While):
        return "a condition"
    return f"the step for {names}" if names else "the last step"


def _changes(node: ast.AST) -> Iterator[_Change]:
    match node:
        case ast.BinOp(left, op, right):
            yield from _arithmetic(left, op, right)
        case ast.UnaryOp(ast.USub(), inner) if not isinstance(inner, ast.Constant):
            yield "flipped sign", "a minus is lost", _code(inner)
        case ast.AugAssign(target, op, value):
            name, code = ast.unparse(target), _code(value)
            yield "total overwritten", "each turn replaces the one before", f"{name} = {code}"
            if isinstance(op, ast.Add | ast.Sub):
                sign = "-" if isinstance(op, ast.Add) else "+"
                yield "flipped sign", "a plus and a minus are exchanged", f"{name} {sign}= {code}"
        case ast.Assign([target], value) if node.col_offset <= 4:
            starts = value.elts if isinstance(value, ast.Tuple) else [value]
            for start, number in itertools.product(starts, "01"):
                if isinstance(start, ast.Subscript | ast.Name | ast.Constant):
                    code = ", ".join(number if each is start else _code(each) for each in starts)
                    words = f"the first value is {number}"
                    yield "wrong start", words, f"{ast.unparse(target)} = {code}"
        case ast.For(body=[*_, last]) if not isinstance(last, ast.Break):
            once = copy.copy(node)
            once.body = [*node.body, ast.Break()]
            yield "loop cut short", "only the first turn is run", ast.unparse(once)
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


def _arithmetic(left: ast.expr, op: ast.operator, right: ast.expr) -> Iterator[_Change]:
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
            yield "term left out", f"{_quoted(right, 'a term')} is left out", a
        else:
            yield (
                "off by one",
                f"the 1 in {_quoted(ast.BinOp(left, op, right), 'a sum')} is lost",
                a,
            )
        if isinstance(right, ast.BinOp) and isinstance(right.op, ast.Pow | ast.Div):
            inside = ast.BinOp(ast.BinOp(left, op, right.left), right.op, right.right)
            yield "brackets misplaced", "a power or a divisor takes in both terms", _code(inside)
        yield "term left out", f"{_quoted(left, 'a term')} is left out", b
    elif isinstance(op, ast.Mult):
        yield "factor left out", f"the factor {_quoted(right, 'at the end')} is left out", a
        yield "factor left out", f"the factor {_quoted(left, 'in front')} is left out", b
        yield "divided for multiplied", "a factor divides instead", f"{a} / {b}"
    elif isinstance(op, ast.Div):
        yield "divisor left out", f"the division by {_quoted(right, 'the divisor')} is left out", a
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
    if name == "copy" and isinstance(call.func, ast.Attribute):
        words = "values are replaced while they are still needed"
        yield "copy left out", words, _code(call.func.value)
    if len(arguments) == 2 and name not in ("range", "arange", "min", "max", "round"):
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
    if not isinstance(node, ast.Slice | ast.Tuple | ast.Starred):
        yield "index off by one", f"{role} is one too high", f"{_code(node)} + 1"
        yield "index off by one", f"{role} is one too low", f"{_code(node)} - 1"


def _confusions(node: ast.AST, names: list[str], inputs: list[str]) -> Iterator[_Change]:
    """One symbol for another: two of the inputs, or two that differ by their index."""
    if isinstance(node, ast.Name) and node.id in names:
        for other in names:
            alike = _stem(other) == _stem(node.id) or {other, node.id} <= set(inputs)
            if alike and other != node.id:
                yield "wrong quantity", f"`{other}` is used in place of `{node.id}`", other


def _stem(name: str) -> str:
    return re.sub(r"_(\d+|[a-z]{1,2})$", "", name)


def _twins(name: str) -> list[str]:
    return [pair[pair[0] == name] for pair in _TWINS if name in pair]


def _called(node: ast.AST) -> str:
    return ast.unparse(node.func).rpartition(".")[2] if isinstance(node, ast.Call) else ""


def _code(node: ast.AST | None) -> str:
    return f"({ast.unparse(node)})" if node else ""


def _quoted(node: ast.expr, otherwise: str) -> str:
    """Short pieces only: a long one would give the formula away."""
    text = ast.unparse(node)
    return f"`{text}`" if len(text) <= 20 else otherwise
