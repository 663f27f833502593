"""Where a student stands over the whole course, from the checks saved in their sheets."""

import json
import re
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from tsedu._support.inputs import counted
from tsedu.checks.authoring.loading import every_question, questions_of, sheet_names
from tsedu.checks.authoring.question import Question, canonical
from tsedu.checks.feedback import Note
from tsedu.checks.judging.parts import Json
from tsedu.checks.judging.verdict import Result

NO_IDENTIFIER = (
    "Your identifier is empty. Before you hand in, type it in the first cell, run all cells, and "
    "answer for the numbers that it draws."
)

_IDENTIFIER = re.compile(r"""^IDENTIFIER *= *(?:(["'])([^\\\n]*?)\1|(\d+)) *(?:#.*)?$""", re.M)
_OPENING = re.compile(
    r"""^[^#\n]*open_sheet\(\s*["']([^"']+)["'](?:[^)]*edition *= *(\d+))?""", re.M
)
_CHECK = re.compile(r"""^sheet\.check\(\s*["']([^"']+)["']""", re.M)
# Sheets that were saved with earlier releases hold their points in these words alone.
_OLD_HEADLINE = re.compile(r"[✓✗] [\w ]+\. ([\d.]+) of [\d.]+ points")


@dataclass(frozen=True, repr=False)
class Checked(Result):
    """A result in a running sheet. The notebook saves its `facts` beside the words."""

    identifier: str
    remarks: Sequence[str] = ()  # on the state of the notebook

    def note(self) -> Note:
        note = super().note()
        return replace(note, lines=(*note.lines, *(f"⚠ {each}" for each in self.remarks)))

    @property
    def facts(self) -> Json:
        """Cells run in any order, and their numbers start anew at a restart: hence the time."""
        mine = {name: getattr(self, name) for name in ("question", "status", "points")}
        return mine | {"identifier": self.identifier, "time": time.time()}

    def _repr_mimebundle_(self, **_: Any) -> tuple[Json, Json]:
        return {}, {"tsedu": self.facts}


def progress(folder: str | Path = ".") -> Note:
    """Your points on each sheet in `folder`, as the checks stood when you last saved it."""
    folder = Path(folder)
    places = [folder, folder / "exercises", folder / "tsedu-course" / "exercises"]
    best: dict[str, tuple[list[Question], dict[str, float], str | None]] = {}
    lines = []
    for path in (path for place in places for path in sorted(place.glob("*.ipynb"))):
        try:
            name, questions, points, identifier = _saved(path)
        except (OSError, ValueError, KeyError, TypeError, AttributeError):
            lines.append(f"{path.name} could not be read: open it, and save it again.")
            continue
        # Of two copies of a sheet, the one that has gone further counts.
        if name and (name not in best or sum(points.values()) > sum(best[name][1].values())):
            best[name] = questions, points, identifier
    if not best:
        raise ValueError(f"there is no sheet in {folder.resolve()}; name the folder of your course")
    earned = total = 0.0
    for name, (questions, points, identifier) in sorted(best.items()):
        checked = [question for question in questions if not question.by_hand]
        left = [each for each in checked if points.get(each.id, 0) < each.points]
        mine = sum(points.get(each.id, 0) for each in checked)
        most = sum(each.points for each in checked)
        earned, total = earned + mine, total + most
        line = f"{'✓' if not left else '◐' if mine else '○'} `{name}`: {mine:g} of {most:g}"
        if left and points:
            line += f". Left: {'; '.join(each.title for each in left)}"
        if by_hand := len(questions) - len(checked):
            line += f" (and {counted(by_hand, 'question')} marked by hand)"
        lines.append(line + ". No identifier" * bool(points and identifier == ""))
    if any(points and identifier == "" for _, points, identifier in best.values()):
        lines.append(NO_IDENTIFIER)
    lines.append("These are the checks as you last saved them: run a sheet and save it to update.")
    return Note(f"Your course: {earned:g} of {total:g} points.", tuple(lines))


def _saved(path: Path) -> tuple[str, list[Question], dict[str, float], str | None]:
    """The sheet's name (none for another notebook), questions, points and typed identifier."""
    cells = json.loads(path.read_text("utf-8-sig"))["cells"]
    code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    opening = _OPENING.search(code)
    if not opening or opening[1] not in sheet_names():
        return "", [], {}, None
    typed = _IDENTIFIER.findall(code)
    # One that is computed or set twice cannot be read off the code.
    is_plain = len(typed) == 1 == len(re.findall(r"(?m)^IDENTIFIER\b", code))
    identifier = canonical("".join(typed[0][1:])) if is_plain else None
    ids = {question.id for question in every_question(opening[1])}
    last = {each["question"]: each for each in _checks(cells) if each["question"] in ids}
    points = {
        id: float(each["points"]) * (identifier in (None, each.get("identifier", identifier)))
        for id, each in last.items()
        if each["status"] != "blank"
    }
    return opening[1], questions_of(opening[1], int(opening[2] or 1)), points, identifier


def saved_points(cells: list[Json]) -> dict[str, float]:
    """What the checks gave when the notebook was saved, for each question that was answered."""
    answered = (each for each in _checks(cells) if each["status"] != "blank")
    return {str(each["question"]): float(each["points"]) for each in answered}


def _checks(cells: list[Json]) -> list[Json]:
    """The facts that checks and scores have saved with their outputs, the latest last."""
    checks = []
    for cell in cells:
        for output in cell.get("outputs", []):
            headline = _OLD_HEADLINE.match("".join(output.get("data", {}).get("text/plain", "")))
            if facts := output.get("metadata", {}).get("tsedu"):
                checks += facts.get("checks", [facts])
            elif headline and (ids := _CHECK.findall("".join(cell["source"]))):
                checks.append({"question": ids[-1], "status": "answered", "points": headline[1]})
    return sorted(checks, key=lambda facts: facts.get("time", 0))
