"""What Moodle's worksheet grants, and how the results go back."""

import csv

import pytest

from tests.classroom.marking.classes import ESSAY, essay, grade, write_class

pytestmark = pytest.mark.usefixtures("unrun")

UNTIL = "Extension granted until: Saturday, 10 October 2026, 11:59 PM"
JUSQUE = "Prolongation accordée jusqu'au&nbsp;: mar. 6 oct. 2026, 18:00"
USUAL = "Saturday, 3 October 2026, 11:59 PM"


@pytest.mark.parametrize(
    ("status", "time", "own_due", "score"),
    [
        ("Submitted", "5 October 2026, 9:00 AM", USUAL, "2"),
        ("Submitted", "5 October 2026, 9:00 AM", "4 October 2026, 11:59 PM", "3"),
        (f"Submitted - {UNTIL}", "10 October 2026, 11:59 PM", USUAL, "4"),
        (f"Submitted - {UNTIL}", "-", USUAL, "4"),
        (f"Submitted - {UNTIL}", "11 October 2026, 9:00 AM", USUAL, "3"),
        (f"Submitted - 1 day 9 hours late - {UNTIL}", "12 October 2026, 9:00 AM", USUAL, "2"),
        (f"Submitted - 7 days 9 hours late - {UNTIL}", "11 October 2026, 9:00 AM", USUAL, "3"),
        (f"Remis - {JUSQUE}", "mar. 6 oct. 2026, 17:00", USUAL, "4"),
        (f"Remis - En retard de 1 heure - {JUSQUE}", "mar. 6 oct. 2026, 19:00", USUAL, "3"),
    ],
)
def test_the_delay_runs_from_the_students_own_deadline(tmp_path, status, time, own_due, score):
    files = {"in/Al_1_assignsubmission_file/q.ipynb": essay("1")}
    write_class(tmp_path, files | {"essay.py": ESSAY.read_bytes() + b"\ndel QUESTIONS[1]"})
    header = "Identifier,Full name,Status,Last modified (submission),Due date,Grade,Maximum grade"
    rows = [["1", "Al", status, time, own_due, "", "4"], ["2", "Bo", "", "-", USUAL, "", "4"]]
    with (tmp_path / "w.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([header.split(","), *rows])
    options = "--worksheet", tmp_path / "w.csv", "--due", "2026-10-03", "--late-penalty", 25
    said, rows = grade(tmp_path / "in", tmp_path / "o", *options, questions=tmp_path / "essay.py")
    assert (rows["Al"]["score"], "late" in rows["Al"]["status"]) == (score, score != "4")
    steps = ["worksheet.csv to Moodle first", "feedback.zip", "Allow updating records"]
    assert sorted(steps, key=said.index) == steps
