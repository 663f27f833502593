"""Where a student stands over the whole course, from the checks saved in their sheets."""

import json
import re
from pathlib import Path

from tsedu._support.inputs import counted
from tsedu.checks.authoring.loading import every_question, questions_of, sheet_names
from tsedu.checks.authoring.question import Question
from tsedu.checks.feedback import Note
from tsedu.checks.judging.parts import Json

_OPENING = re.compile(
    r"""^[^#\n]*open_sheet\(\s*["']([^"']+)["'](?:[^)]*edition *= *(\d+))?""", re.M
)
_CHECK = re.compile(r"""^sheet\.check\(\s*["']([^"']+)["']""", re.M)
# Sheets that were saved with earlier releases hold their points in these words alone.
_OLD_HEADLINE = re.compile(r"[✓✗] [\w ]+\. ([\d.]+) of [\d.]+ points")


def progress(folder: str | Path = ".") -> Note:
    """Your points on each sheet in `folder`, as the checks stood when you last saved it."""
    folder = Path(folder)
    places = [folder, folder / "exercises", folder / "tsedu-course" / "exercises"]
    best: dict[str, tuple[list[Question], dict[str, float]]] = {}
    lines = []
    for path in (path for place in places for path in sorted(place.glob("*.ipynb"))):
        try:
            name, questions, points = _saved(path)
        except (OSError, ValueError, KeyError, TypeError, AttributeError):
            lines.append(f"{path.name} could not be read: open it, and save it again.")
            continue
        # Of two copies of a sheet, the one that has gone further counts.
        if name and (name not in best or sum(points.values()) > sum(best[name][1].values())):
            best[name] = questions, points
    if not best:
        raise ValueError(f"there is no sheet in {folder.resolve()}; name the folder of your course")
    earned = total = 0.0
    for name, (questions, points) in sorted(best.items()):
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
        lines.append(line)
    lines.append("These are the checks as you last saved them: run a sheet and save it to update.")
    return Note(f"Your course: {earned:g} of {total:g} points.", tuple(lines))


def _saved(path: Path) -> tuple[str, list[Question], dict[str, float]]:
    """The sheet's name (none for another notebook), its questions, and the points so far."""
    cells = json.loads(path.read_text("utf-8-sig"))["cells"]
    code = ("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    opening = _OPENING.search("\n".join(code))
    if not opening or opening[1] not in sheet_names():
        return "", [], {}
    ids = {question.id for question in every_question(opening[1])}
    points = {id: earned for id, earned in saved_points(cells).items() if id in ids}
    return opening[1], questions_of(opening[1], int(opening[2] or 1)), points


def saved_points(cells: list[Json]) -> dict[str, float]:
    """What the checks gave when the notebook was saved, for each question that was answered."""
    shown = (_shown(out, "".join(c["source"])) for c in cells for out in c.get("outputs", []))
    answered = (each for each in shown if each.get("status", "blank") != "blank")
    return {str(each["question"]): float(each["points"]) for each in answered}


def _shown(output: Json, source: str) -> Json:
    """The facts that a check saves with its output; none for any other output."""
    if facts := output.get("metadata", {}).get("tsedu"):
        return facts
    headline = _OLD_HEADLINE.match("".join(output.get("data", {}).get("text/plain", "")))
    if not headline or not (checked := _CHECK.findall(source)):
        return {}
    return {"question": checked[-1], "status": "answered", "points": headline[1]}
