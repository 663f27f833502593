"""Every sheet of the course goes through the marker, and one through nbgrader."""

import json
import os
import subprocess
import sys

import pytest

from tests.course import BLANKS, MASTERS, each, run_sheet
from tests.marking.classes import grade, write_class
from tsedu.checks.sheets import questions_of

IDENTIFIER = "2026-17"


def signed(content):
    return content.replace(b'IDENTIFIER = \\"\\"', f'IDENTIFIER = \\"{IDENTIFIER}\\"'.encode())


def copied(master):
    """The master, worked with a neighbour's numbers: right only where those do not matter."""
    notebook = json.loads(master.read_bytes())
    cells = [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]
    for cell in cells:
        cell["source"] = "".join(cell["source"]).replace("sheet.given(", "neighbour.given(")
    cells[1]["source"] += (
        "\nfrom tsedu.checks.sheet import Sheet\n"
        "from tsedu.checks.sheets import questions_of\n"
        f"neighbour = Sheet(questions_of({master.stem!r}), 'neighbour', {{}})"
    )
    return json.dumps(notebook).encode()


def mangled(master):
    """The master without its opening cell, and with the blank's cell below each answer."""
    blank = json.loads((master.parents[1] / "exercises" / master.name).read_bytes())
    stubs, cells = {cell["id"]: cell for cell in blank["cells"]}, []
    for cell in json.loads(master.read_bytes())["cells"]:
        code = "".join(cell["source"])
        cells += [cell] * ("open_sheet(" not in code)
        cells += [stubs[cell["id"]]] if "BEGIN SOLUTION" in code and cell["id"] in stubs else []
    return json.dumps({"cells": cells}).encode()


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    files = {f"{path.parent.name} {path.name}": path.read_bytes() for path in MASTERS + BLANKS}
    files |= {f"copied {path.name}": copied(path) for path in MASTERS}
    files |= {f"mangled {path.name}": mangled(path) for path in MASTERS}
    write_class(folder / "in", {name: signed(content) for name, content in files.items()})
    write_class(folder / "unsigned", files)
    options = ["--jobs", 2, "--timeout", 120]
    return folder, grade(folder / "in", folder / "out", *options, questions=None)[1]


@each(MASTERS + BLANKS)
def test_solutions_earn_full_marks_and_blanks_nothing(marked, path):
    row = marked[1][f"{path.parent.name} {path.stem}"]
    total = sum(question.points for question in questions_of(path.stem))
    assert (row["sheet"], row["identifier"]) == (path.stem, IDENTIFIER)
    assert (float(row["score"]), float(row["max_score"])) == (total * (path in MASTERS), total)
    assert "earlier value" not in row["status"]


@each(MASTERS)
def test_the_marker_agrees_with_the_check_that_the_student_saw(marked, path):
    folder, rows = marked
    sheet = run_sheet(folder / "unsigned" / f"copied {path.name}", IDENTIFIER)["sheet"]
    seen = {question.id: sheet.check(question.id).points for question in questions_of(path.stem)}
    row = rows[f"copied {path.stem}"]
    assert {id: float(row[id]) for id in seen} == seen
    assert sum(seen.values()) < float(row["max_score"])


@each(MASTERS)
def test_a_deleted_opening_and_copies_of_the_blank_cost_nothing(marked, path):
    row = marked[1][f"mangled {path.stem}"]
    assert (row["sheet"], row["score"]) == (path.stem, row["max_score"]), row


def test_a_master_goes_through_nbgrader(tmp_path):
    api = pytest.importorskip("nbgrader.api")

    def nbgrader(*arguments):
        command = [sys.executable, "-m", "nbgrader", *arguments, "sheet"]
        home = {"JUPYTER_CONFIG_DIR": str(tmp_path), "IPYTHONDIR": str(tmp_path)}
        # nbgrader calls the command alembic, which is beside Python.
        home["PATH"] = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]
        ran = subprocess.run(command, cwd=tmp_path, env=os.environ | home, capture_output=True)
        assert ran.returncode == 0, ran.stderr.decode()

    master = next(path for path in MASTERS if path.stem == "06_exponential_smoothing")
    write_class(tmp_path, {"source/sheet/sheet.ipynb": master.read_bytes()})
    nbgrader("generate_assignment")
    released = json.loads((tmp_path / "release/sheet/sheet.ipynb").read_bytes())
    assert "BEGIN SOLUTION" not in json.dumps(released)
    # The student answers all but the last question, and slips in one part of the first.
    answers = [
        (cell, "".join(solved["source"]))
        for cell, solved in zip(
            released["cells"], json.loads(master.read_bytes())["cells"], strict=True
        )
        if cell["cell_type"] == "code" and "BEGIN SOLUTION" in "".join(solved["source"])
    ]
    for cell, code in answers[:-1]:
        cell["source"] = code
    answers[0][0]["source"] += "\nday_6 += 1"
    write_class(
        tmp_path, {"submitted/zoe/sheet/sheet.ipynb": signed(json.dumps(released).encode())}
    )
    nbgrader("autograde")
    expected = {question.id: question.points for question in questions_of(master.stem)}
    expected["ses_by_hand"] /= 2
    expected["the_best_alpha"] = 0
    with api.Gradebook(f"sqlite:///{tmp_path / 'gradebook.db'}") as book:
        scores = {id: book.find_grade(id, "sheet", "sheet", "zoe").score for id in expected}
    assert scores == expected
