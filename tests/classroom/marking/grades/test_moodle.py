"""Moodle's worksheet and its zip of feedback."""

import csv
import io
import zipfile

import pytest

from tests.classroom.marking.classes import grade, quiz, write_class
from tests.classroom.marking.intake.test_submissions import zipped
from tsedu.checks.judging.verdict import Result, Verdict
from tsedu.classroom.marking.grades.moodle import Worksheet
from tsedu.classroom.marking.marks import Assessment, Mark, Student, Work

ENGLISH = """\ufeffIdentifier,"Full name",Status,Grade,"Maximum Grade","Grade can be changed",\
"Last modified (grade)","Feedback comments"
"Participant 11","Zoé d'Arc",Submitted,,100.00,Yes,-,"- good
- see me"
"Participant 12","Li Wei",Submitted,,100.00,Yes,-,
"Participant 13","Li Wei",Submitted,,100.00,Yes,-,
"Participant 14","=1+1","No submission",,100.00,Yes,-,
"""
FRENCH = """Identifiant,"Nom complet",Statut,Note,"Note maximale","Dernière modification (note)"
Participant11,"Zoé d'Arc","Remis pour évaluation",,"20,00",-
Participant12,"Li Wei","Remis pour évaluation","3,00","20,00",-
"""


def table(content):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def filled(tmp_path, content, *marks, named=()):
    worksheet = Worksheet(write_class(tmp_path, {"w": content}) / "w")
    notices = worksheet.fill(list(marks), named)
    return [row[3] for row in table(worksheet.to_csv())[1:]], " ".join(map(str, notices))


def mark(student, participant, score, sheet="quiz"):
    results = [Result("q", score, 8, (Verdict("q", "wrong"),))]
    work = Work(identifier="id", sheet=sheet, max_score=8)
    return Mark(
        Student(student, participant=participant), work=work, found=Assessment("id", results)
    )


def test_from_moodles_zip_to_its_worksheet_and_feedback(tmp_path):
    files = {
        "Zoé dArc_11_assignsubmission_file/a.ipynb": quiz(cube=""),
        "Li Wei_12_assignsubmission_file/a.ipynb": b"broken",
        "Li Wei_13_assignsubmission_file/a.ipynb": quiz(),
        "Li Wei_13_assignsubmission_onlinetext/onlinetext.html": b"Hello",
    }
    write_class(tmp_path, {"class.zip": zipped(files), "worksheet.csv": ENGLISH.encode()})
    out = tmp_path / "out"
    grade(tmp_path / "class.zip", out, "--worksheet", tmp_path / "worksheet.csv", "--jobs", 1)
    expected = table(ENGLISH.encode())
    expected[1][3], expected[3][3], expected[4][1] = "48.39", "100.00", "'=1+1"  # 15 / 31 = 48.39 %
    assert table((out / "moodle-worksheet.csv").read_bytes()) == expected
    with zipfile.ZipFile(out / "moodle-feedback.zip") as archive:
        pages = {tuple(name.split("_", 4)[1:]): archive.read(name) for name in archive.namelist()}
    wanted = {"11": b"15 of 31", "12": b"could not be marked", "13": b"31 of 31"}
    assert len(pages) == 3
    for number, words in wanted.items():
        assert words in pages[number, "assignsubmission", "file", "feedback.html"]


@pytest.mark.parametrize(
    "content",
    [FRENCH.encode(), FRENCH.replace(",", ";").replace(";00", ",00").encode("cp1252")],
    ids=["downloaded", "saved by Excel"],
)
def test_french(tmp_path, content):
    grades, notes = filled(tmp_path, content, mark("Zoé dArc", "11", 3), mark("Li Wei", "12", 0))
    assert grades == ["7,50", "0,00"]
    assert notes == (
        "Li Wei had 3,00 in the worksheet, and now 0,00. The newest Moodle skips an uploaded grade "
        "of 0. After the upload, type it in there if it is missing for Li Wei."
    )


def test_no_grade_goes_to_the_wrong_row(tmp_path):
    marks = mark("Group A", "12", 8), mark("Li Wei", None, 8), mark("darc_zoe", None, 4)
    grades, notes = filled(tmp_path, ENGLISH.encode(), *marks)
    assert grades == ["50.00", "", "", ""]
    assert "Group A has no row" in notes and "Li Wei has no row" in notes


def test_another_sheet_or_two_scores_are_left_to_the_marker(tmp_path):
    twice = mark("Li Wei", "12", 8), mark("Li Wei", "12", 2)
    marks = mark("Zoé dArc", "11", 8), *twice, mark("Li Wei", "13", 8, sheet="easier")
    grades, notes = filled(tmp_path, ENGLISH.encode(), *marks)
    assert grades == ["100.00", "", "", ""]
    assert notes.count("is left to you") == 2
    assert "with 2 for quiz, and 8 for quiz. Most have one score for quiz." in notes


def test_an_assignment_of_two_sheets_marked_anonymously(tmp_path):
    blind = b"Identifier,Status,Marker,Grade,Maximum grade\nParticipant 7,,,,10.00\n"
    marks = mark("Participant", "7", 8), mark("Participant", "7", 4, sheet="second")
    grades, notes = filled(tmp_path, blind, *marks)
    assert grades == ["7.50"] and notes.startswith("The grades add up quiz and second.")
    # A teacher who may see the names gets them in the worksheet, and not in the zip.
    assert filled(tmp_path, FRENCH.encode(), mark("Participant", "11", 4))[0][0] == "10,00"


def test_a_groups_grade_goes_to_its_members_and_to_nobody_else(tmp_path):
    groups = ["Team 1_2", "Team 2/1", "Team 1_2", "Default group", "Twins", "twins"]
    rows = "".join(f"Participant {n},,{group},,8\n" for n, group in enumerate(groups, 11))
    content = f"Identifier,Status,Group,Grade,Maximum grade\n{rows}".encode()
    marks = mark("Team 1 2", "12", 8), mark("Team 21", "11", 2), mark("Default group", None, 1)
    others = mark("Gone", "15", 3), mark("Twins", "16", 4)
    grades, notes = filled(tmp_path, content, *marks, *others)
    assert grades == ["8.00", "2.00", "8.00", "1.00", "", ""] and notes.count("has no row") == 2
    # Older versions put the group's name before each member's.
    assert filled(tmp_path, content, mark("Team 21-Participant", "12", 5))[0][:2] == ["", "5.00"]


def test_no_grade_is_guessed_when_the_class_disagrees_on_the_sheets(tmp_path):
    both = [mark("Li Wei", n, 8 * (s == "a"), s) for n in ("12", "13") for s in "ab"]
    marks = [mark("Zoé dArc", "11", 8, "a"), *both]
    grades, notes = filled(tmp_path, ENGLISH.encode(), *marks)
    assert grades == [""] * 4 and "--sheet" in notes
    assert filled(tmp_path, ENGLISH.encode(), *marks, named=["a"])[0] == ["100.00"] * 3 + [""]
