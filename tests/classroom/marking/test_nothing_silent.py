"""What the marker cannot tell, it says."""

import pytest

from tests.classroom.marking.classes import ESSAY, essay, grade, write_class
from tsedu.classroom.marking.grades.roster import Roster
from tsedu.classroom.marking.intake.times import deadline


@pytest.mark.parametrize("file", ["ida.txt", "lu ida.png", "72.txt"])
def test_any_file_under_a_students_name_is_no_absence(unrun, tmp_path, file):
    (roster := tmp_path / "r.csv").write_text("name,identifier,login\nAl Bo,71,al\nIda Lu,72,ida")
    source = write_class(tmp_path / "in", {"Al Bo.ipynb": essay("71"), file: b"7"})
    _, rows = grade(source, tmp_path / "out", "--roster", roster, questions=ESSAY)
    assert rows["Ida Lu"]["status"].startswith("could not be marked")


def test_labels_above_a_roster_are_not_its_headings(tmp_path):
    (roster := tmp_path / "r.csv").write_text("Name:,Prof X,ID:,S401\nname,identifier\nAl Bo,71")
    assert [(each.name, each.identifiers) for each in Roster(roster).people] == [("Al Bo", ("71",))]


@pytest.mark.parametrize("text", ["2026-10-03-05:00", "3 marsupial 2026"])
def test_a_deadline_that_only_looks_like_one_is_refused(text):
    with pytest.raises(ValueError, match="write it as"):
        deadline(text)


def test_an_extension_without_a_readable_end_is_flagged(unrun, tmp_path):
    (sheet := tmp_path / "w.csv").write_text(
        "Identifier,Full name,Status,Grade,Maximum Grade,Last modified (submission)\n"
        'Participant 5,Al Bo,Extension granted until: 10/10/26,,10,"19 October 2026, 9:00 AM"'
    )
    source = write_class(tmp_path / "in", {"Al Bo_5_assignsubmission_file/e.ipynb": essay("71")})
    _, rows = grade(source, tmp_path / "out", "--worksheet", sheet, questions=ESSAY)
    assert "has an extension whose end" in rows["Al Bo"]["status"]


def test_follow_through_says_where_it_cannot_apply(unrun, tmp_path):
    (questions := tmp_path / "essay.py").write_text(
        "from tsedu.checks import Question, Value\n"
        "parts = [Value('a', lambda g: 1), Value('b', lambda g: 2)]\n"
        "QUESTIONS = [Question('days', 'Days', points=1, parts=parts)]"
    )
    source = write_class(tmp_path / "in", {"Al.ipynb": essay("71")})
    said, _ = grade(source, tmp_path / "out", "--follow-through", questions=questions)
    assert "--follow-through cannot apply to days" in said
