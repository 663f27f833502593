"""Every sheet of the course goes through the marker, and one through nbgrader."""

import json
import os
import sys
from dataclasses import replace

import pytest

from tests.classroom.marking.classes import grade, notebook, write_class
from tests.course import BLANKS, LESSONS, MASTERS, each, run_sheet
from tsedu.checks.authoring.loading import course_module, questions_of

IDENTIFIER = "2026-17"
TUTORED = [
    'sheet = open_sheet("02_durbin_levinson", "1")',
    'sheet.solution("levinson_by_hand")\nagain = sheet.practice("levinson_by_hand")\n'
    "again.check(v_3=again.gamma[0])\nagain.solution()",
    """def ar_from_pacf(pacf):
    phi = []
    for phi_nn in pacf:
        phi = [a + phi_nn * b for a, b in zip(phi, phi[::-1])] + [phi_nn]
    return phi""",
    """from scipy.linalg import toeplitz
def last_row(gamma):
    phi = np.linalg.solve(toeplitz(gamma[:-1]), gamma[1:])
    return phi, gamma[0] - phi @ gamma[1:]""",
]


def automatic(path):
    return [question for question in questions_of(path.stem) if not question.by_hand]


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
        "from tsedu.checks.authoring.loading import questions_of\n"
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
    files |= {f"lesson {path.name}": path.read_bytes() for path in LESSONS}
    files |= {f"copied {path.name}": copied(path) for path in MASTERS}
    files |= {f"mangled {path.name}": mangled(path) for path in MASTERS}
    files["tutored.ipynb"] = notebook(TUTORED)
    write_class(folder / "in", {name: signed(content) for name, content in files.items()})
    write_class(folder / "unsigned", files)
    options = ["--jobs", 1, "--timeout", 120]
    return folder, grade(folder / "in", folder / "out", *options, questions=None)[1]


@each(MASTERS + BLANKS)
def test_solutions_earn_full_marks_and_blanks_nothing(marked, path):
    row = marked[1][f"{path.parent.name} {path.stem}"]
    total = sum(question.points for question in questions_of(path.stem))
    earned = {question.id: float(row[question.id]) for question in automatic(path)}
    assert earned == {each.id: each.points * (path in MASTERS) for each in automatic(path)}
    waits = path in MASTERS and len(automatic(path)) < len(questions_of(path.stem))
    assert (row["sheet"], row["identifier"]) == (path.stem, IDENTIFIER)
    assert row["score"] == ("" if waits else f"{total * (path in MASTERS):g}")
    assert float(row["max_score"]) == total
    assert "earlier value" not in row["status"]
    assert ("cells of the solutions" in row["status"]) == (path in MASTERS)


@each(BLANKS)
def test_code_to_mend_that_is_left_alone_is_no_mistake(marked, path):
    page = marked[0] / "out" / "feedback" / f"exercises-{path.stem}.html"
    assert page.read_text("utf-8").count("No answer was found") == len(automatic(path))


@each(LESSONS)
def test_a_lesson_handed_in_by_mistake_is_named(marked, path):
    row = marked[1][f"lesson {path.stem}"]
    assert row["score"] == "" and f"this is the lesson {path.stem}," in row["status"]


@each(MASTERS)
def test_the_marker_agrees_with_the_check_that_the_student_saw(marked, path):
    folder, rows = marked
    sheet = run_sheet(folder / "unsigned" / f"copied {path.name}", IDENTIFIER)["sheet"]
    seen = {question.id: sheet.check(question.id).points for question in automatic(path)}
    row = rows[f"copied {path.stem}"]
    assert {id: float(row[id]) for id in seen} == seen
    assert sum(seen.values()) < float(row["max_score"])


@each(MASTERS)
def test_a_deleted_opening_and_copies_of_the_blank_cost_nothing(marked, path):
    row = marked[1][f"mangled {path.stem}"]
    assert row["sheet"] == path.stem
    assert all(float(row[each.id]) == each.points for each in automatic(path)), row


def test_practice_costs_nothing_one_fault_earns_a_share_and_a_forbidden_call_none(marked):
    row = marked[1]["tutored"]
    most = {question.id: question.points for question in questions_of(row["sheet"])}
    assert 0 < float(row["mend_the_row"]) < most["mend_the_row"]
    assert row["score"] == row["mend_the_row"]
    page = (marked[0] / "out" / "feedback" / "tutored.html").read_text("utf-8")
    assert "solve" in page and "Lines that failed" not in page


def test_two_editions_of_a_sheet_are_marked_in_one_class(unrun, tmp_path, monkeypatch):
    name, old = "03_innovations", questions_of("03_innovations", 1)
    new = replace(old[0], id="new", edition=2, replaces=old[0].id)
    monkeypatch.setattr(course_module(name), "QUESTIONS", [*old, new])
    answers = f"new = right\n{old[0].id} = right"
    files = {
        "first": notebook([f"open_sheet({name!r}, 'a')", answers]),
        "second": notebook([f"open_sheet({name!r}, str(IDENTIFIER), edition=2)", answers]),
        "by metadata": notebook([answers], tsedu={"sheet": name, "edition": 2}),
        "by its checks": notebook(["sheet.check('new')", answers], tsedu={"sheet": name}),
        "third": notebook([f"open_sheet({name!r}, 'b', edition=3)"]),
    }
    _, rows = grade(write_class(tmp_path / "in", files), tmp_path / "out", questions=None)
    assert "no edition 3" in rows.pop("third")["status"]
    assert {row["score"] for row in rows.values()} == {f"{new.points:g}"}
    assert [student for student, row in rows.items() if not row["new"]] == ["first"]
    assert "edition 1" in (tmp_path / "out" / "feedback" / "first.html").read_text("utf-8")


@pytest.mark.filterwarnings("ignore:Object of type .* not in session")  # nbgrader's own
def test_a_master_goes_through_nbgrader(tmp_path, monkeypatch):
    api = pytest.importorskip("nbgrader.api")
    from nbgrader.converters import Autograde, GenerateAssignment
    from nbgrader.coursedir import CourseDirectory

    for name in "JUPYTER_CONFIG_DIR", "IPYTHONDIR":
        monkeypatch.setenv(name, str(tmp_path))
    # nbgrader calls the command alembic, which is beside Python.
    monkeypatch.setenv("PATH", os.path.dirname(sys.executable), prepend=os.pathsep)
    monkeypatch.setenv("NBGRADER_EXECUTION", "")  # which nbgrader leaves set if it fails
    monkeypatch.chdir(tmp_path)

    def nbgrader(step):
        """What the command of that name runs, without the seconds that it takes to start."""
        step(coursedir=CourseDirectory(root=str(tmp_path), assignment_id="sheet")).start()

    master = next(path for path in MASTERS if path.stem == "06_exponential_smoothing")
    write_class(tmp_path, {"source/sheet/sheet.ipynb": master.read_bytes()})
    nbgrader(GenerateAssignment)
    released = json.loads((tmp_path / "release/sheet/sheet.ipynb").read_bytes())
    for secret in "BEGIN SOLUTION", "**Why.**", "YOUR ANSWER HERE":
        assert secret not in json.dumps(released)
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
    nbgrader(Autograde)
    expected = {question.id: question.points for question in questions_of(master.stem)}
    expected["ses_by_hand"] /= 2
    expected["the_best_alpha"] = 0
    with api.Gradebook(f"sqlite:///{tmp_path / 'gradebook.db'}") as book:
        scores = {id: book.find_grade(id, "sheet", "sheet", "zoe").score for id in expected}
    assert scores == expected
