"""Markdown cells as HTML. Whatever they hold, it runs nothing, loads nothing and leads nowhere."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from html import escape
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token
from markupsafe import Markup

from tsedu.classroom.marking.marks import Cell
from tsedu.classroom.marking.reports.formulas import mathml

MOST_LETTERS = 20_000  # of one answer: what follows is shown as typed, so that none stalls a run
DEEPEST = 20  # the parser would drop what is nested deeper

# As in JupyterLab, formulas are set aside first: their `_`, `*` and `|` are no Markdown.
_LETTER = r"(?:[^\\$\n]|\\.|\n(?![ \t]*\n))"
_WORDS = r"(?:[^\\$\n^_=]|\n(?![ \t]*\n))*"
_PIECES = re.compile(
    rf"""
      ^[ ]*(?P<fence>`{{3,}}+|~{{3,}}+)[^`\n]*\n.*?(?:^[ ]*(?P=fence)|\Z)       # code
    | (?<!`)(?P<ticks>`++)(?:[^\n]|\n(?![ \t]*\n))+?(?<!`)(?P=ticks)(?!`)
    | \$(?=\d{_WORDS}(?:\$\d|\s\$)) | (?<=\d)\$(?={_WORDS}\d[ ]?\$)           # sums of money
    | \$\$(?P<displayed>{_LETTER}++)\$\$
    | \$(?P<inline>{_LETTER}++)\$
    | \\{{1,2}}\((?P<round>(?:(?!\\\().)+?)\\{{1,2}}\)
    | \\{{1,2}}\[(?![\w ,]*\\\])(?P<square>(?:(?!(?<!\\)\\\[).)+?)\\{{1,2}}\]    # but not \[1\]
    | (?P<environment>\\begin\{{(?P<name>\w+\*?)\}}.*?\\end\{{(?P=name)\}})
    | (?P<dollar>\\\\\$)
    | \\.
    """,
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)
_IS_DISPLAYED = dict(inline=False, round=False, displayed=True, square=True, environment=True)
_STAND_IN = re.compile("\ue000(\\d+)\ue001")
_OF_STAND_INS = re.compile("[\ue000\ue001]|&#(?:x0*e00[01]|0*5734[45]);", re.IGNORECASE)
_ATTACHED = re.compile(r"\]\((attachment:[^\s()]+)")
_EMBEDDED = re.compile(r"\]\((data:image/(?:png|jpeg|gif);base64,[A-Za-z0-9+/=]+)\)")


def rendered(cells: Sequence[Cell]) -> Iterator[tuple[Cell, Markup | None]]:
    """Each cell with its HTML, if it is prose that can be rendered, less the pictures in that."""
    left = MOST_LETTERS
    for cell in cells:
        if cell.is_code:
            yield cell, None
            continue
        source, named, unnamed = _pictures(cell)
        # The short rows of a table are filled up, so it can have far more cells than letters.
        bars = [line.count("|") for line in re.split("[\r\n]", source)]
        left -= max(len(source), len(bars) * max(bars))
        page = _html(source, named) if left >= 0 else None
        yield replace(cell, source=source, pictures=(*named.values(), *unnamed)), page


def _pictures(cell: Cell) -> tuple[str, dict[str, str], Sequence[str]]:
    """The text, the pictures by the names that it calls them, and the others."""
    names = list(dict.fromkeys(_ATTACHED.findall(cell.source)))
    # A cell's pictures have lost their names. Jupyter saves them in the order of the alphabet.
    is_sure = len(names) == len(cell.pictures) and names == sorted(names)
    named = dict(zip(names, cell.pictures, strict=True)) if is_sure else {}

    def name(embedded: re.Match[str]) -> str:
        named[key := f"embedded:{len(named)}"] = embedded[1]
        return f"]({key})"

    return _EMBEDDED.sub(name, cell.source), named, () if is_sure else cell.pictures


def _html(source: str, pictures: dict[str, str]) -> Markup | None:
    """Takes out of `pictures` those that it places."""
    formulas: list[re.Match[str]] = []

    def set_aside(piece: re.Match[str]) -> str:
        if piece.lastgroup not in (*_IS_DISPLAYED, "dollar"):
            return piece[0]
        formulas.append(piece)
        return f"\ue000{len(formulas) - 1}\ue001"

    tokens = _MARKDOWN.parse(_PIECES.sub(set_aside, _OF_STAND_INS.sub("\ufffd", source)))
    if any(token.level >= DEEPEST - 1 for token in tokens):
        return None
    facts = {"formulas": formulas, "pictures": pictures}
    page = _MARKDOWN.renderer.render(tokens, _MARKDOWN.options, facts)
    # Those that are left stand in code, or in an address.
    return Markup(_STAND_IN.sub(lambda left: escape(formulas[int(left[1])][0]), page))


def _formula(piece: re.Match[str]) -> str:
    if (kind := str(piece.lastgroup)) == "dollar":
        return "$"
    drawn = mathml(piece[kind], _IS_DISPLAYED[kind])
    if drawn and not _OF_STAND_INS.search(drawn):
        return drawn
    return f'<code class="typed">{escape(piece[0])}</code>'


def _text(_: Any, tokens: Sequence[Token], at: int, options: Any, facts: Any) -> str:
    text = escape(tokens[at].content)
    return _STAND_IN.sub(lambda each: _formula(facts["formulas"][int(each[1])]), text)


def _image(_: Any, tokens: Sequence[Token], at: int, options: Any, facts: Any) -> str:
    address = str(tokens[at].attrs["src"])
    if picture := facts["pictures"].pop(address, None):
        return f'<img alt="An attached picture" src="{escape(picture)}">'
    return f"<i>{escape(f'[Picture: {tokens[at].content} ({address})]')}</i>"


def _link(_: Any, tokens: Sequence[Token], at: int, options: Any, facts: Any) -> str:
    """Its words, and then its address as text."""
    if tokens[at].type == "link_open":
        facts["address"] = tokens[at].attrs["href"]
        return "<u>"
    return f"</u> ({escape(facts['address'])})"


_MARKDOWN = MarkdownIt("js-default", {"html": False, "maxNesting": DEEPEST})
# A reference would vanish from the answer; an address between < and > is text already.
_MARKDOWN.disable(["reference", "autolink"])
_MARKDOWN.normalizeLink = str  # type: ignore[assignment]
for _kind, _rule in dict(text=_text, image=_image, link_open=_link, link_close=_link).items():
    _MARKDOWN.add_render_rule(_kind, _rule)
