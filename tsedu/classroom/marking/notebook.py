"""Read a handed-in notebook, forgivingly: only its code matters, and none of it runs here."""

import ast
import json
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from tsedu.checks.question import Question, canonical
from tsedu.classroom.marking.marks import Unmarkable

MOST_CELLS = 2000

_OPENING = re.compile(
    r"""^[^#\n]{0,200}?\bopen_sheet\(\s{0,99}(?:name ?= ?)?["']([^"'\n]{1,99})["']"""
    r"""(?:\s{0,99},\s{0,99}(?:identifier ?= ?)?("[^"\n]{0,200}"|'[^'\n]{0,200}'|\d{1,99}))?""",
    re.MULTILINE,
)
_IDENTIFIER = re.compile(r"^ {0,8}IDENTIFIER *(?:: *str *)?=(?!=)(.{0,300})", re.MULTILINE)
_MENTION = re.compile(r"""\.(?:check|given|hint)\( ?["']([^"'\n]{1,99})["']""")
_DEFINITION = re.compile(r"^(?:def )?(\w{1,99}) *[=(]", re.MULTILINE)


class NoSheet(Unmarkable):
    """The notebook neither names a sheet nor looks like one."""


@dataclass(frozen=True)
class Notebook:
    cells: dict[int, str]  # the code cells, by their place among all cells
    labelled: str | None  # the sheet that the metadata names

    @property
    def code(self) -> str:
        return "\n".join(self.cells.values())

    @property
    def opened(self) -> list[str]:
        """The sheets that it calls `open_sheet` on."""
        return list(dict.fromkeys(match[1] for match in _OPENING.finditer(self.code)))

    def sheet(self, names: Sequence[str], questions: Callable[[str], Sequence[Question]]) -> str:
        """Which of `names` this is: by `open_sheet`, the metadata, or the names in its code."""
        claimed = self.opened + ([self.labelled] if self.labelled else [])
        known = [name for name in self.opened if name in names]
        known = known or [name for name in claimed if name in names]
        if len(known) == 1:
            return known[0]
        if claimed and not known:
            raise Unmarkable(f"the sheet {claimed[0]!r} is unknown; give its file with --questions")
        mentioned, defined = set(_MENTION.findall(self.code)), set(_DEFINITION.findall(self.code))
        likeness = {}
        for name in known or names:
            ids = {question.id for question in questions(name)}
            answers = {part.name for question in questions(name) for part in question.parts}
            likeness[name] = len(ids & mentioned) / len(ids) + len(answers & defined) / len(answers)
        best, second, *_ = [*sorted(likeness.values(), reverse=True), 0, 0]
        if not known and (best < 1 / 3 or best < 2 * second):
            raise NoSheet("this notebook is not one of the sheets")
        return max(likeness, key=likeness.__getitem__)

    def identifier(self) -> str | None:
        """As typed; None if it is computed. An empty one never replaces one that is filled in."""
        opening = _OPENING.search(self.code)
        if opening and opening[2] and (typed := _literal(opening[2])):
            return typed
        found = [(match.start(), _literal(match[1])) for match in _IDENTIFIER.finditer(self.code)]
        filled = [(at, typed) for at, typed in found if typed is None or canonical(typed)]
        in_force = [each for each in filled if opening and each[0] < opening.end()]
        return (in_force or filled)[-1][1] if filled else ""

    def identifier_code(self) -> str:
        """What stands after `IDENTIFIER =`, where that is no plain value."""
        codes = [code for code in _IDENTIFIER.findall(self.code) if _literal(code) is None]
        return "".join(codes[-1:]).partition("#")[0].strip()[:60]


def parse(content: bytes) -> Notebook:
    if not content.strip():
        raise Unmarkable("the file is empty")
    try:
        try:
            notebook = json.loads(content, strict=False)
        except UnicodeDecodeError:
            notebook = json.loads(content.decode("cp1252", "replace"), strict=False)
        cells = {
            number: "".join(cell.get("source") or "").replace("\r\n", "\n")
            for number, cell in enumerate(notebook["cells"], 1)
            if isinstance(cell, dict) and cell.get("cell_type") == "code"
        }
    except (ValueError, TypeError, KeyError, RecursionError):
        raise Unmarkable("the file is not a notebook, or is cut short") from None
    if len(cells) > MOST_CELLS:
        raise Unmarkable(f"the notebook has over {MOST_CELLS} code cells")
    try:
        labelled = str(notebook["metadata"]["tsedu"]["sheet"])[:99]
    except (TypeError, KeyError):
        labelled = None
    return Notebook({number: code for number, code in cells.items() if code.strip()}, labelled)


def _literal(code: str) -> str | None:
    try:
        value = ast.literal_eval(code.strip())
    except (ValueError, SyntaxError, TypeError, MemoryError, RecursionError):
        return None
    return "" if value is None or value is ... else str(value)
