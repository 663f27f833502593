"""A file in place of a notebook is no absence, and one beside a notebook is nobody."""

import pytest

from tests.classroom.marking.classes import ESSAY, enter, essay, grade, notebook, write_class
from tests.classroom.marking.intake.test_submissions import found_in, found_in_zip, zipped

NONE = "no notebook was handed in"
BRIGHT = "{}-678 - {} - mar. 3 nov. 2026 10h15/q"
# Al's notebook and Zoé's file, without their endings.
PLACES = {
    "flat": ("Al Bo", "Zoé Li"),
    "folders": ("Al Bo/q", "Zoé Li/q"),
    "flat in a wrapper": ("class/Al Bo", "class/Zoé Li"),
    "folders in a wrapper": ("a/b/Al Bo/q", "a/b/Zoé Li/q"),
    "flat in a group": ("TD 1/Al Bo", "TD 1/Zoé Li"),
    "Moodle": ("Al Bo_1_assignsubmission_file/q", "Zoé Li_2_assignsubmission_file/q"),
    "Canvas": ("Al_Bo_41_9001_q", "Zoé_Li_42_9002_q"),
    "Brightspace": (BRIGHT.format(1, "Al Bo"), BRIGHT.format(2, "Zoé Li")),
    "ILIAS": ("Q/Al_Bo_ab_41/q", "Q/Zoé_Li_zl_42/q"),
    "Teams": ("Submitted files/Al Bo/Q/Version 1/q", "Submitted files/Zoé Li/Q/Version 1/q"),
}


def students(tmp_path, files):
    """Whether each has a notebook; the same for a folder and for a zip."""
    found = found_in(write_class(tmp_path / "in", files))
    assert found == found_in_zip(tmp_path, zipped(files))
    return sorted((student, content != NONE) for student, _, content in found)


@pytest.mark.parametrize("ending", ["py", "html", "PDF", "ipynb.pdf", "docx"])
@pytest.mark.parametrize("layout", PLACES)
def test_another_kind_of_file_has_its_row(tmp_path, layout, ending):
    al, zoe = PLACES[layout]
    files = {f"{al}.ipynb": essay("1"), f"{al}.{ending}": b"x", f"{zoe}.{ending}": b"days = 7"}
    assert students(tmp_path, files) == [("Al Bo", True), ("Zoé Li", False)]


def test_in_one_of_several_groups(tmp_path):
    files = {f"{path}/q.ipynb": essay(path) for path in ("TD 1/Al", "TD 1/Bo", "TD 2/Cy")}
    found = students(tmp_path, files | {"TD 2/Di/q.py": b""})
    assert found == [("Al", True), ("Bo", True), ("Cy", True), ("Di", False)]


def test_a_group_that_hands_in_together_stays_whole(tmp_path):
    files = {"Group A/work/q.ipynb": essay("1"), "Group A/write-up/q.pdf": b""}
    files |= {"Group B/Mock Exam.ipynb": essay("2"), "Group B/Time Series.pdf": b""}
    assert students(tmp_path, files) == [("Group A", True), ("Group B", True)]


def test_what_lies_beside_notebooks_is_nobody(tmp_path):
    beside = ["halving.py", "utils.py", "essay.py", "index.html", "README.md", "sales.csv"]
    beside += ["Air Passengers.csv", "Class List.xlsx", "al report.pdf", "data/x.csv", "a.txt"]
    beside += ["bo/tex/write-up.pdf", "bo/Time Series.pdf", "al_files/a.png"]
    code = ["import halving", "open_sheet('essay')", "read('Air Passengers.csv')"]
    files = dict.fromkeys(beside, b"x") | {"al.ipynb": notebook(code), "bo/w/q.ipynb": essay("2")}
    found = students(tmp_path, files | {"zli.py": b"", "Cy Du.xlsx": b"", "ed.html": essay("3")})
    assert found == [("Cy Du", False), ("al", True), ("bo", True), ("ed", True), ("zli", False)]


@pytest.mark.usefixtures("unrun")
def test_a_script_is_named_by_the_roster_and_marked_by_hand(tmp_path):
    page = b"<pre><b>IDENTIFIER</b> <i>=</i> <u>&quot;3&quot;</u>\n</pre>"
    files = {"Al.ipynb": essay("1"), "Zoé.py": b"days = 7", "Untitled.html": page}
    roster = write_class(tmp_path, {"r.csv": "name,id\nAl,1\nZoé,2\nCy,3".encode()}) / "r.csv"
    arguments = write_class(tmp_path / "in", files), tmp_path / "out", "--roster", roster
    _, rows = grade(*arguments, questions=ESSAY)
    for name in "Zoé", "Cy":
        assert rows[name]["score"] == "" and NONE in rows[name]["status"]
    enter(tmp_path / "out", "Zoé", "whole sheet", value=7)
    assert grade(*arguments, questions=ESSAY)[1]["Zoé"]["score"] == "7"


@pytest.mark.usefixtures("unrun")
def test_a_later_export_is_pointed_out_and_a_later_module_is_not(tmp_path):
    uses = {"cell_type": "code", "source": "import moon"}
    first = {"Al/q.ipynb": essay("1"), "Bo/q.ipynb": essay("2", text=uses), "Bo/q.pdf": b""}
    late = write_class(tmp_path / "late", {"Al.pdf": b"", "Bo/moon.py": b""})
    said, rows = grade(write_class(tmp_path / "in", first), tmp_path / "out", late, questions=ESSAY)
    assert f"Al.pdf could not be marked: {NONE}" in said
    assert rows["Bo"]["status"] == "to mark by hand: why" and "moon.py" not in said


@pytest.mark.usefixtures("unrun")
@pytest.mark.parametrize("prefix", ["Late Submission", "Verspaetete Abgabe", "Soumission tardive"])
def test_ilias_in_other_languages_and_its_late_files(tmp_path, prefix):
    files = {"Q/Equipe 7/Li_Wei_wli_41/q.ipynb": essay("1", "no")}
    files |= {f"Q/Equipe 7/Al_Bo_abo_42/{prefix} - q.ipynb": essay("1")}
    files |= {"Q/Équipe 8/Cy_Du_cdu_43/retard - q.ipynb": essay("2")}
    _, rows = grade(write_class(tmp_path / "in", files), tmp_path / "out", questions=ESSAY)
    found = {name: (row["days"], "late" in row["status"]) for name, row in rows.items()}
    assert found == {"Equipe 7": ("4", True), "Équipe 8": ("4", False)}
