"""A roster as people save it gives the same students, or says what is wrong."""

import openpyxl
import pytest

from tests.classroom.marking.classes import ESSAY, essay, grade, write_class
from tsedu.classroom.marking.grades.roster import Person, Roster

PEOPLE = [Person("Zoé Li", ("20260",)), Person("Al Bo", ("20261",))]
PLAIN = "name;identifier\nZoé Li;20260\nAl Bo;20261\n"
SAVED = {
    "titles": f"Forecasting, autumn 2026\nStudent\nCourse number;12\n\n{PLAIN}",
    "declared": f"sep=;\r{PLAIN}".replace("\n", "\r"),
    "declared, and a title": f"\ufeffsep=|\r\nClass, 2026\n{PLAIN.replace(';', '|')}",
    "tabs": "Class; 2026\n" + PLAIN.replace(";", "\t"),
    "footers": f"{PLAIN}name;identifier\nTotal;2\nTotal: 2 students\nPrinted on 3 October 2026",
    "decimals": "name;identifier\nZoé Li;20260.0\nAl Bo;20261,00",
    "thousands": "name;identifier\nZoé Li;20\u202f260\nAl Bo;20,261.00",
    "scientific": "name;identifier\nZoé Li;2.026E+04\nAl Bo;2,0261e+04",
    "kept as text": 'name;identifier\nZoé Li;\'20260\nAl Bo;="20261"',
    "French": "Prénom;Nom;N° étudiant;Nom du groupe\nZoé;Li;20260;A\nAl;Bo;20261;B",
}


def read(tmp_path, text):
    return Roster(write_class(tmp_path, {"r.csv": text.encode()}) / "r.csv")


@pytest.mark.parametrize("case", SAVED)
def test_the_same_students(tmp_path, case):
    assert read(tmp_path, SAVED[case]).people == PEOPLE


def test_a_workbook_with_a_cover_and_unsplit_lines(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Forecasting", 2026])
    sheet = book.create_sheet()
    for line in PLAIN.splitlines():
        sheet.append([line])
    book.save(tmp_path / "r.xlsx")
    assert Roster(tmp_path / "r.xlsx").people == PEOPLE


def test_lost_zeros_and_look_alikes(tmp_path):
    roster = read(tmp_path, "name,id\nAl,712.0\nBo,12e34\nCy,7.12")
    assert [roster.by_identifier(i).name for i in ("00712", "12E34", "7.12")] == ["Al", "Bo", "Cy"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name,id\nAl,2.03E+04\nBo,2.03E+04", "scientific notation, as in 2.03E"),
        ("Al,1\nBo,2", "needs a row with the headings"),
        ("name,id\n", "no student below"),
    ],
)
def test_a_refusal_names_the_cause(tmp_path, text, cause):
    with pytest.raises(ValueError, match=cause):
        read(tmp_path, text)


@pytest.mark.usefixtures("unrun")
def test_a_roster_that_matches_nobody_makes_nobody_absent(tmp_path):
    write_class(tmp_path, {"in/Cy.ipynb": essay("3"), "r.csv": PLAIN.encode()})
    roster = "--roster", tmp_path / "r.csv"
    said, rows = grade(tmp_path / "in", tmp_path / "out", *roster, questions=ESSAY)
    assert "the roster matches no submission" in said
    assert "the roster matches no submission" in rows["Al Bo"]["status"]
