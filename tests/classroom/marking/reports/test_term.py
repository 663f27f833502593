"""A roster, lateness, and the gradebook."""

import json

import pytest

from tests.classroom.marking.classes import ESSAY, enter, essay, grade, rows_of, tsedu, write_class
from tsedu.classroom.marking.remarks import State

ROSTER = """Prénom;Nom;Numéro d'identification;Username
Zoé;d'Arc;0071;zda
Wei;Li;72;wli
Wei;Li;73;wli2
Al;Bo;74;abo
Cy;Du;75;cdu
Ed;Fa;76;efa
"""

pytestmark = pytest.mark.usefixtures("unrun")


@pytest.fixture
def short(tmp_path):
    """The essay without its prose: 4 points."""
    code = ESSAY.read_bytes() + b"\ndel QUESTIONS[1]"
    return write_class(tmp_path, {"essay.py": code, "r.csv": ROSTER.encode()}) / "essay.py"


def marked(short, name, files, *options):
    source = write_class(short.parent / f"in {name}", files)
    return grade(source, short.parent / name, *options, questions=short)


def test_a_roster_names_students_and_those_who_are_missing(short):
    typed = {"darczoe": "71", "Li Wei": "73", "abo": "75", "Untitled": "76", "Stranger": "74"}
    files = {f"{name}.ipynb": essay(identifier) for name, identifier in typed.items()}
    _, rows = marked(short, "a", files, "--roster", short.with_name("r.csv"))
    assert {name: row["status"].removeprefix("marked; ") for name, row in rows.items()} == {
        "Zoé d'Arc": "marked",
        "Wei Li (73)": "marked",
        "Al Bo": "the roster's identifier is 74",
        "Ed Fa": "named by the identifier alone: handed in as Untitled",
        "Stranger": "not on the roster",
        "Wei Li (72)": "did not hand in",
        "Cy Du": "did not hand in",
    }


def test_each_day_begun_costs_its_share_unless_it_is_excused(short):
    times = {"a": "03-23-59-40", "b": "04-00-00-10", "c": "05-00-30-00", "d": "20-00-00-00"}
    files = {f"Q_{u}_attempt_2026-10-{time}_q.ipynb": essay(u) for u, time in times.items()}
    options = ["--due", "2026-10-03 23:59", "--late-penalty", 25]
    _, rows = marked(short, "a", files, *options)
    assert [row["score"] for row in rows.values()] == ["4", "3", "2", "0"]
    assert rows["c"]["status"] == "marked; late by 1 d 31 min"
    enter(short.parent / "a", "c", "late penalty", value=0)
    assert marked(short, "a", files, *options)[1]["c"]["score"] == "4"
    assert "The last run had --late-penalty, and" in marked(short, "a", files)[0]


def test_what_moodles_worksheet_says_of_a_row(short):
    worksheet = """Identifiant,Nom complet,Statut,Note,Note maximale,La note peut être modifiée
Participant1,A,Remis pour évaluation - En retard de 1 jour 3 heures - Noté,,"20,00",Oui
Participant2,B,Brouillon (non remis),,"20,00",Oui
Participant3,C,Remis pour évaluation,"7,00","20,00",Non
Participant4,D,Remis pour évaluation,,"20,00",Oui
"""
    file = write_class(short.parent, {"w.csv": worksheet.encode()}) / "w.csv"
    files = {f"{n}_{k}_assignsubmission_file/q.ipynb": essay(n) for k, n in enumerate("ABC", 1)}
    said, rows = marked(short, "a", files, "--worksheet", file, "--late-penalty", 10)
    assert [row["status"].removeprefix("marked; ") for row in rows.values()] == [
        *["late by 1 d 3 h", "a draft, not submitted in Moodle", "the grade is locked in Moodle"]
    ]
    sent = rows_of(short.parent / "a" / "moodle-worksheet.csv")
    assert [row["Note"] for row in sent] == ["16,00", "20,00", "7,00", ""]
    assert "D has submitted, says the worksheet, but has no file here." in said


def test_a_gradebook_over_named_anonymous_and_group_work(short, monkeypatch):
    def moodle(*papers):
        return {f"{name}_assignsubmission_file/q.ipynb": paper for name, paper in papers}

    worksheet = "Identifier,Full name,Group,Grade,Maximum Grade\n"
    worksheet += "Participant 1,Al Bo,Owls,,10\nParticipant 2,Cy Du,Owls,,10\n"
    file = write_class(short.parent, {"w.csv": worksheet.encode()}) / "w.csv"
    twins = ("Li Wei_2", essay("72")), ("Li Wei_3", essay("73", "no"))
    marked(short, "a", moodle(("Al Bo_1", essay("74")), ("Cy Du_4", b"broken"), *twins))
    marked(short, "b", moodle(("Participant_8", essay("74", "no")), ("Li Wei_9", essay("73"))))
    marked(short, "c", moodle(("Owls_2", essay("74"))), "--worksheet", file)
    monkeypatch.chdir(short.parent)
    assert [path.parent.name for path in sorted(short.parent.glob("*/*.zip"))] == ["a", "b"]
    assert tsedu("gradebook", "a", "b", "c", "--out", "term.csv").exit_code == 0
    columns = ["a (of 4)", "b (of 4)", "c (of 4)", "total"]
    assert {
        r["student"]: [r[c] for c in columns] for r in rows_of(short.with_name("term.csv"))
    } == {
        "Al Bo": ["4", "0", "4", "8"],
        "Cy Du": ["", "", "4", ""],
        "Li Wei (72)": ["4", "", "", "4"],
        "Li Wei (73)": ["0", "4", "", "4"],
    }
    ran = tsedu("gradebook", "a", "b", "--out", "term.csv", "--roster", "r.csv")
    assert "kept as term (kept 1).csv" in ran.output and "of 6 students" in ran.output
    assert "no grades.csv in" in tsedu("gradebook", "in a").output


@pytest.mark.parametrize("roster", [False, True])
@pytest.mark.parametrize(
    ("enrolled", "file", "identifier", "grades"),
    [
        ("72 73", "Wei Li.ipynb", "73", ["0.00", "4.00"]),
        ("72 73", "Li Wei (73)/q.ipynb", "73", ["0.00", "4.00"]),
        ("72 73", "Wei Li_73_assignsubmission_file/q.ipynb", "mended", ["0.00", "4.00"]),
        ("72 73", "essay.ipynb", "73", ["0.00", ""]),
        ("72", "Wei Li.ipynb", "73", ["0.00", ""]),
    ],
)
def test_a_namesakes_late_sheet_never_leaves_a_wrong_grade(
    short, roster, enrolled, file, identifier, grades
):
    rows = b"Identifier,Full name,Grade,Maximum Grade\nP 72,Wei Li,,4\nP 73,Wei Li,,4\n"
    folder = write_class(short.parent, {"w.csv": rows, f"late/{file}": essay(identifier)})
    files = {f"Wei Li_{n}_assignsubmission_file/q.ipynb": essay(n, "no") for n in enrolled.split()}
    options = ["--worksheet", folder / "w.csv", *["--roster", folder / "r.csv"] * roster]
    said, _ = marked(short, "a", files, folder / "late", *options)
    assert [row["Grade"] for row in rows_of(folder / "a" / "moodle-worksheet.csv")] == grades
    assert ("has no row in the worksheet" in said) == ("" in grades)


@pytest.mark.parametrize("is_older", [False, True], ids=["reworded", "as an older tsedu left it"])
def test_the_gradebook_knows_who_is_absent_and_what_is_held_back(short, monkeypatch, is_older):
    roster, out = ["--roster", short.with_name("r.csv")], short.with_name("a")
    if not is_older:
        monkeypatch.setattr(State.OUTDATED, "words", "other words for {items}")
        monkeypatch.setattr(State.ABSENT, "words", "missing")
    marked(short, "a", {"Al Bo.ipynb": essay("74"), "Ed Fa.ipynb": essay("76")}, *roster)
    enter(out, "Al Bo", "days", value=3)
    marked(short, "a", {"Al Bo.ipynb": essay("74", "no")}, *roster)
    if is_older:
        state = json.loads((file := out / ".marking" / "state.json").read_bytes())
        del state["statuses"]
        file.write_text(json.dumps(state))
    tsedu("gradebook", out, "--out", term := short.with_name("term.csv"))
    totals = {row["student"]: row["total"] for row in rows_of(term)}
    assert [totals[name] for name in ("Al Bo", "Cy Du", "Ed Fa")] == ["", "0", "4"]


def test_the_report_explains_only_the_statuses_that_occur(short):
    marked(short, "a", {"Al.ipynb": essay("1"), "Bo.ipynb": essay("1")})
    report = (short.with_name("a") / "report.html").read_text("utf-8")
    assert "<td>shared identifier, with …</td><td>These students had the same numbers." in report
    assert "missing identifier" not in report
