"""Read a handed-in notebook, forgivingly. None of it runs here."""

import ast
import base64
import contextlib
import json
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from tsedu.checks.authoring.question import Question, canonical
from tsedu.checks.standing import saved_points
from tsedu.classroom.marking.marks import Cell
from tsedu.classroom.marking.remarks import Refusal, Unmarkable
from tsedu.classroom.stamps import edition_in

MOST_CELLS = 2000
LARGEST_PICTURE = 4_000_000

CHECK = re.compile(r"""^[^#\n]{0,200}?\.check\( ?["']([^"'\n]{1,99})["']""", re.MULTILINE)
_OPENING = re.compile(
    r"""^[^#\n]{0,200}?\bopen_sheet\(\s{0,99}(?:name ?= ?)?["']([^"'\n]{1,99})["']"""
    r"""(?:\s{0,99},\s{0,99}(?:identifier ?= ?)?("[^"\n]{0,200}"|'[^'\n]{0,200}'|\d{1,99}))?""",
    re.MULTILINE,
)
_PICTURES = ["image/png", "image/jpeg", "image/svg+xml"]
_IDENTIFIER = re.compile(r"^ {0,8}IDENTIFIER *(?:: *str *)?=(?!=)(.{0,300})", re.MULTILINE)
_MENTION = re.compile(r"""\.(?:check|given|hint)\( ?["']([^"'\n]{1,99})["']""")
_DEFINITION = re.compile(r"^(?:def )?(\w{1,99}) *[=(]", re.MULTILINE)


@dataclass(frozen=True)
class Notebook:
    cells: dict[int, str]  # the code cells, by their place among all cells
    labelled: str | None  # the sheet that the metadata names
    everything: dict[int, Cell] = field(default_factory=dict)
    label: dict[str, Any] = field(default_factory=dict)  # all that tsedu put in the metadata
    saved: dict[str, float] = field(default_factory=dict)  # the points that its checks showed

    @property
    def handed_out(self) -> list[str]:
        """The digests of its cells as they were handed out, where the metadata has them."""
        digests = self.label.get("cells")
        return list(map(str, digests)) if isinstance(digests, list) else []

    @property
    def code(self) -> str:
        return "\n".join(self.cells.values())

    @property
    def opened(self) -> list[str]:
        """The sheets that it calls `open_sheet` on."""
        return list(dict.fromkeys(match[1] for match in _OPENING.finditer(self.code)))

    def sheet(
        self, names: Sequence[str], questions: Callable[[str], Sequence[Question]]
    ) -> str | None:
        """Which of `names` it is, if any: by `open_sheet`, the metadata, or its code's names."""
        claimed = self.opened + ([self.labelled] if self.labelled else [])
        known = [name for name in self.opened if name in names]
        known = known or [name for name in claimed if name in names]
        if len(known) == 1:
            return known[0]
        if claimed and not known:
            raise Unmarkable(Refusal.UNKNOWN_SHEET(sheet=claimed[0]))
        likeness = {name: self.likeness(questions(name)) for name in known or names}
        best, second, *_ = [*sorted(likeness.values(), reverse=True), 0, 0]
        if not known and (best < 1 / 3 or best < 2 * second):
            return None
        return max(likeness, key=likeness.__getitem__)

    def likeness(self, questions: Sequence[Question]) -> float:
        """The share of these questions that it names, plus that of their answers that it sets."""
        mentioned, defined = set(_MENTION.findall(self.code)), set(_DEFINITION.findall(self.code))
        ids = {question.id for question in questions}
        answers = {part.name for question in questions for part in question.parts}
        return len(ids & mentioned) / len(ids) + len(answers & defined) / max(1, len(answers))

    @property
    def edition(self) -> int | None:
        """By `open_sheet`; if that is deleted, by the metadata."""
        if opening := _OPENING.search(self.code):
            return edition_in(self.code[opening.start() :])
        stated = self.label.get("edition")
        return stated if isinstance(stated, int) else None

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
        raise Unmarkable(Refusal.EMPTY())
    try:
        try:
            notebook = json.loads(content, strict=False)
        except UnicodeDecodeError:
            notebook = json.loads(content.decode("cp1252", "replace"), strict=False)
        everything = {
            number: _cell(cell)
            for number, cell in enumerate(notebook["cells"], 1)
            if isinstance(cell, dict)
        }
    except (ValueError, TypeError, KeyError, RecursionError):
        raise Unmarkable(Refusal.DAMAGED()) from None
    cells = {number: cell.source for number, cell in everything.items() if cell.is_code}
    if len(cells) > MOST_CELLS:
        raise Unmarkable(Refusal.TOO_MANY_CELLS(most=MOST_CELLS))
    try:
        label = dict(notebook["metadata"]["tsedu"])
    except (TypeError, KeyError, ValueError):
        label = {}
    labelled = str(label["sheet"])[:99] if "sheet" in label else None
    filled = {number: code for number, code in cells.items() if code.strip()}
    saved = {}
    with contextlib.suppress(TypeError, KeyError, ValueError, AttributeError, OverflowError):
        saved = saved_points(notebook["cells"])
    return Notebook(filled, labelled, everything, label, saved)


def _cell(cell: dict[str, Any]) -> Cell:
    source = "".join(cell.get("source") or "").replace("\r\n", "\n")
    printed, pictures = "", []
    with contextlib.suppress(TypeError, AttributeError):
        outputs = cell.get("outputs") or []
        shown = [output.get("data") or {"text/plain": output.get("text", "")} for output in outputs]
        for data in [*shown, *(cell.get("attachments") or {}).values()]:
            if kind := next((kind for kind in _PICTURES if kind in data), None):
                content = "".join(data[kind]).encode("utf-8", "replace")
                # Encoding it anew leaves nothing that could be markup.
                content = content if "svg" in kind else _unpacked(content)
                address = f"data:{kind};base64,{base64.b64encode(content).decode()}"
                pictures += [address] * (0 < len(content) < LARGEST_PICTURE)
            else:
                printed += "".join(data.get("text/plain", ""))[:3000].rstrip() + "\n"
    return Cell(cell.get("cell_type") == "code", source, printed[:3000].strip(), (*pictures[:10],))


def _unpacked(content: bytes) -> bytes:
    try:
        return base64.b64decode(content)
    except ValueError:
        return b""


def _literal(code: str) -> str | None:
    try:
        value = ast.literal_eval(code.strip())
    except (ValueError, SyntaxError, TypeError, MemoryError, RecursionError):
        return None
    return "" if value is None or value is ... else str(value)
