"""A formula as MathML, which a browser draws with no script and nothing to load."""

import html
import re
from functools import lru_cache
from xml.etree.ElementTree import Element

from latex2mathml.commands import MATRICES
from latex2mathml.converter import convert_to_element

LONGEST, DEEPEST = 3000, 40

# Macros can expand without end.
_DEFINITION = re.compile(r"\\(def|(re)?new(command|environment)|DeclareMathOperator)")
_ENVIRONMENT = re.compile(r"\\(begin|end)\s*\{(\w+)\*?\}")
# What the converter lacks, and the nearest that it has.
_INSTEAD = dict.fromkeys(["align", "aligned", "eqnarray"], "align*")
_INSTEAD |= dict.fromkeys(["equation", "gather", "gathered", "multline"], "displaylines")
_UNSEEN = re.compile(r"\\label\{[^{}]*\}|\\(nonumber|notag)\b")

# The converter passes on a student's addresses, styles and sizes. Only these get through.
_TAGS = re.compile(
    "m(ath|[ino]|text|row|style|space|padded|phantom|enclose|frac|sqrt|root"
    "|sub|sup|subsup|under|over|underover|table|tr|td)"
)
_ATTRIBUTES = re.compile(
    "(display|displaystyle|mathvariant|columnalign|notation|form|fence|stretchy|largeop|accent"
    "|movablelimits)=[a-z-]+"
    r"|(width|minsize|maxsize|linethickness|lspace|rspace)=[0-4](\.\d+)?(em|ex|pt|px)?"
)
_OPERANDS = dict.fromkeys(["mfrac", "mroot", "msub", "msup", "munder", "mover"], 2)
_OPERANDS |= {"msubsup": 3, "munderover": 3}


@lru_cache(maxsize=2000)
def mathml(tex: str, is_displayed: bool) -> str | None:
    """None for a formula that is faulty, or too large to be safe."""
    braces = re.sub(r"\\.", "", tex)
    if len(tex) > LONGEST or _DEFINITION.search(tex) or braces.count("{") != braces.count("}"):
        return None
    tex = _ENVIRONMENT.sub(lambda m: rf"\{m[1]}{{{_INSTEAD.get(m[2], m[2])}}}", tex)
    if any(f"\\{name}" not in MATRICES for name in re.findall(r"\\begin\{([\w*]+)", tex)):
        return None
    try:
        formula = convert_to_element(
            _UNSEEN.sub("", tex), display="block" if is_displayed else "inline"
        )
        return _written(formula, 0)
    except Exception:  # the converter meets a fault with errors of every class
        return None


def _written(element: Element, depth: int) -> str:
    """The converter's own writer would let the markup of a `\\text` through."""
    tag, text = element.tag, element.text or ""
    is_unknown = tag != "mtext" and re.match(r"\\[a-zA-Z]", text)
    is_whole = len(element) == _OPERANDS.get(tag, len(element))
    if depth > DEEPEST or is_unknown or not is_whole or not _TAGS.fullmatch(tag):
        raise ValueError("this is no formula that a browser can draw")
    kept = [pair for pair in element.items() if _ATTRIBUTES.fullmatch("=".join(pair))]
    attributes = "".join(f' {name}="{value}"' for name, value in kept)
    inside = html.escape(html.unescape(text))
    inside += "".join(_written(child, depth + 1) for child in element)
    return f"<{tag}{attributes}>{inside}</{tag}>"
