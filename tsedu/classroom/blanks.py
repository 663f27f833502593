"""Derive the sheet that students get from a master sheet, which holds the answers."""

import ast
import copy
import re
from collections.abc import Sequence
from itertools import takewhile
from pathlib import Path
from urllib.parse import quote

from IPython.core.inputtransformer2 import TransformerManager
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from tsedu.checks.authoring.audit import flaws
from tsedu.checks.authoring.loading import find_questions, sheet_names
from tsedu.checks.authoring.question import Question
from tsedu.checks.authoring.variants import OwnQuestion
from tsedu.checks.handout import hand_out
from tsedu.classroom.files import read_notebook, write_notebook
from tsedu.classroom.regions import (
    HIDDEN_TESTS,
    KINDS,
    MARK_SCHEME,
    PLACE_FOR_PROSE,
    SOLUTION,
    mark_plainly,
    require_pairs,
    unpaired,
)
from tsedu.classroom.stamps import cell_digest, edition_in, sheet_digest

SHEET_FORMAT = 1

_OPENING = re.compile(r"""open_sheet\(\s*["']([^"']+)["']""")
_OWN_FILE = re.compile(r"""(open_sheet\([^()]*?)\bquestions\s*=\s*["']([^"']+)["']""")
CHECK = re.compile(r"""^sheet\.check\(\s*["']([^"']+)["']""", re.MULTILINE)


def sheet_name(notebook: NotebookNode) -> str | None:
    """The name that the notebook passes to `open_sheet`, if it is a sheet."""
    return match[1] if (match := _OPENING.search(_code(notebook))) else None


def questions_in(master: NotebookNode, folder: Path) -> Sequence[Question]:
    """The questions of a master in `folder`: the course's, or those of the file that it names."""
    if (name := sheet_name(master)) is None:
        raise ValueError("this is not a sheet, since no cell calls open_sheet")
    if not (own := _OWN_FILE.search(_code(master))):
        if name not in sheet_names():
            raise ValueError(
                f"{name!r} is not a sheet of the course; open a master of your own with "
                f'open_sheet("{name}", IDENTIFIER, questions="{name}.py")'
            )
        return find_questions(name, None, edition_in(_code(master)))
    return find_questions(name, folder / own[2])


def audited(questions: Sequence[Question]) -> list[str]:
    """Refuse a teacher's questions if they are broken, and say what is only unfair in them."""
    found = list(flaws([each for each in questions if isinstance(each, OwnQuestion)]))
    if broken := [str(flaw) for flaw in found if flaw.gravity == "broken"]:
        raise ValueError(f"mend its questions: {'; '.join(broken[:3])}")
    unfair = {(flaw.part, flaw.what): flaw for flaw in found if flaw.gravity == "unfair"}
    return list(map(str, unfair.values()))


def label_cells(master: NotebookNode, questions: Sequence[Question]) -> None:
    """Give a master its format version, and nbgrader's metadata on answers and checks."""
    points = {question.id: question.points for question in questions}
    checked = [id for cell in master.cells for id in CHECK.findall(cell.source)]
    if sorted(checked) != sorted(points):
        raise ValueError(
            f"the sheet checks {checked}, but its questions are {list(points)}; "
            'give each question one cell that ends with sheet.check("its id")'
        )
    master.metadata["tsedu"] = {"format": SHEET_FORMAT, "sheet": sheet_name(master)}
    if (edition := edition_in(_code(master))) > 1:
        master.metadata["tsedu"]["edition"] = edition
    for cell in master.cells:
        mark_plainly(cell)
        require_pairs(cell.source)
    by_hand = {question.id for question in questions if question.by_hand}
    worth = _answers_by_hand(master, {id: points[id] for id in by_hand})
    after_check = False  # whether only code has come since a check
    for number, cell in enumerate(master.cells):
        label: dict[str, object] = dict.fromkeys(["grade", "locked", "solution", "task"], False)
        own_id, own_points = cell.get("id", number), cell.metadata.get("nbgrader", {}).get("points")
        is_text = cell.cell_type == "markdown"
        only_solution = is_text and SOLUTION.fullmatch(cell.source.strip())
        if only_solution and after_check and not own_points and number not in worth:
            # Where a solution stood, nbgrader would ask for an answer.
            cell.source = re.sub("(BEGIN|END) SOLUTION", r"\1 MARK SCHEME", cell.source)
        after_check &= not is_text or bool(MARK_SCHEME.fullmatch(cell.source.strip()))
        if check := CHECK.search(cell.source):
            after_check = True
            label |= {"locked": True, "grade_id": check[1]}
            label |= {} if check[1] in by_hand else {"grade": True, "points": points[check[1]]}
        elif "BEGIN SOLUTION" in cell.source:
            label |= {"solution": True, "grade_id": f"answer-{own_id}"}
            if is_text or number in worth:
                label |= {"grade": True, "points": worth.get(number, own_points or 0)}
        elif is_text and MARK_SCHEME.search(cell.source):
            label |= {"task": True, "locked": True, "grade_id": f"why-{own_id}"}
            label |= {"points": own_points or 0}
        elif _OPENING.search(cell.source):
            label |= {"locked": True, "grade_id": f"opening-{own_id}"}
        else:
            continue
        cell.metadata["nbgrader"] = label | {"schema_version": 3}


def _answers_by_hand(master: NotebookNode, points: dict[str, float]) -> dict[int, float]:
    """The solution cells directly above each such check. The last has the question's points."""
    worth: dict[int, float] = {}
    for number, cell in enumerate(master.cells):
        if (check := CHECK.search(cell.source)) and check[1] in points:
            above = range(number - 1, -1, -1)
            run = list(takewhile(lambda at: "BEGIN SOLUTION" in master.cells[at].source, above))
            if not run:
                raise ValueError(
                    f"the question {check[1]!r} has no place for its answer; put a cell with your "
                    "own, between BEGIN SOLUTION and END SOLUTION, directly above its check"
                )
            worth |= dict.fromkeys(run, 0) | {run[0]: points[check[1]]}
    return worth


def blank_sheet(master: NotebookNode, questions: Sequence[Question]) -> NotebookNode:
    """The master without its answers, its explanations and its outputs."""
    sheet = copy.deepcopy(master)
    label_cells(sheet, questions)
    names = [part.name for question in questions for part in question.parts]
    for cell in sheet.cells:
        cell.source = MARK_SCHEME.sub("", HIDDEN_TESTS.sub("", cell.source)).lstrip("\n")
        cell.metadata.pop("alt", None)  # it describes the figures of the solution
        if cell.cell_type == "code":
            cell.source = SOLUTION.sub(lambda region: _stub(region, names), cell.source).rstrip()
            if not cell.source and "points" in cell.metadata.get("nbgrader", {}):
                cell.source = "# Your code here"
            cell.outputs, cell.execution_count = [], None
        else:
            cell.source = SOLUTION.sub(PLACE_FOR_PROSE, cell.source).strip()
            for name in list(cell.get("attachments", {})):
                if not any(f"attachment:{each}" in cell.source for each in (name, quote(name))):
                    del cell.attachments[name]
            if not cell.get("attachments"):
                cell.pop("attachments", None)
        for kind in (kind for kind in KINDS if re.search(f"(BEGIN|END) {kind}", cell.source)):
            raise unpaired(cell.source, kind)
    sheet.cells = [cell for cell in sheet.cells if cell.source]
    if own := [question for question in questions if isinstance(question, OwnQuestion)]:
        _add_handout(sheet, hand_out(own))
    if own or any(question.by_hand for question in questions):
        # By these the marker tells a student's prose from the wording.
        sheet.metadata["tsedu"]["cells"] = [cell_digest(cell.source) for cell in sheet.cells]
    sheet.metadata.pop("widgets", None)
    sheet.metadata["tsedu"]["blank"] = sheet_digest(cell.source for cell in sheet.cells)
    return sheet


def is_blank(sheet: NotebookNode) -> bool:
    """Whether the cells of `sheet` are still those that `blank_sheet` gave it."""
    return sheet.metadata.get("tsedu", {}).get("blank") == sheet_digest(
        c.source for c in sheet.cells
    )


def write_sheet(sheet: NotebookNode, target: Path) -> bool:
    """Write a blank sheet, unless someone has worked in `target`. Say whether it changed."""
    if target.exists():
        present = read_notebook(target)
        if present == sheet:
            return False
        if not is_blank(present):
            raise ValueError(
                f"{target} has been worked in, and is left as it is; move it away, or choose "
                "another folder"
            )
    write_notebook(sheet, target)
    return True


def _add_handout(sheet: NotebookNode, handout: str) -> None:
    """Put the students' numbers in a folded cell, in place of the file that draws them."""
    position, opening = next(
        (position, cell)
        for position, cell in enumerate(sheet.cells)
        if cell.cell_type == "code" and _OWN_FILE.search(cell.source)
    )
    opening.source = _OWN_FILE.sub(r"\1handout=HANDOUT", opening.source)
    cell = new_code_cell(
        f'# @title Your numbers: run this cell, and leave it as it is.\nHANDOUT = "{handout}"',
        id="handout",
        # JupyterLab and Colab each have their own way to fold a cell.
        metadata={"editable": False, "jupyter": {"source_hidden": True}, "cellView": "form"},
    )
    if "id" not in opening:  # a format from before cells had ids
        del cell["id"]
    sheet.cells.insert(position, cell)


def _code(notebook: NotebookNode) -> str:
    return "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")


def _stub(region: re.Match[str], names: list[str]) -> str:
    """Lines that stand for an answer, and let Run All go past them."""
    indent, solution = region[1], region[2]
    if indent:
        return f"{indent}# Your code here\n{indent}raise NotImplementedError"
    provided = assigned(SOLUTION.sub(r"\1pass", region.string[: region.start()]))
    asked = [name for name in names if name in assigned(solution) - provided]
    return "\n".join(["# Your code here", *(f"{name} = ..." for name in asked)] if asked else [])


def parsed(code: str, *, strict: bool = True) -> ast.Module:
    """A cell's code, that under a magic such as %%time included."""
    try:
        python = re.sub(r"(?m)^%%(time|capture|prun)\b.*", "", code)
        return ast.parse(TransformerManager().transform_cell(python))
    except SyntaxError as error:
        if not strict:
            return ast.Module([], [])
        raise ValueError(f"an answer cell is not valid Python ({error}); mend the master") from None


def assigned(code: str) -> set[str]:
    nodes = list(ast.walk(parsed(code)))
    stored = {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    return stored | {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
