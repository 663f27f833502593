"""Copied numbers and copied functions are pointed out to the teacher, and cost nothing."""

import re

import numpy as np
import pytest

from tests.classroom.marking.classes import grade, notebook, write_class
from tests.course import ROOT
from tsedu.checks import Question, Value
from tsedu.checks.authoring.loading import questions_of
from tsedu.classroom.marking.grades.copied_code import same_code
from tsedu.classroom.marking.grades.copied_numbers import same_numbers
from tsedu.classroom.marking.marks import Assessment, Cell, Mark, Student, Work

SHEET = "00_first_steps"
ASKED = {question.id: question for question in questions_of(SHEET)}
TYPED = ["autocorrelate_by_hand", "study_your_series", "the_price_of_a_difference"]
OWN_WAY = '''def season_with_drift(x, period, horizon):
    """Mine <b>alone</b>."""
    total, count = 0, 0
    for t in range(len(x) - 1, period - 1, -1):
        total, count = total + x[t] - x[t - period], count + 1
    known = {t: float(x[t]) for t in range(len(x))}
    while len(known) < len(x) + horizon:
        known[len(known)] = known[len(known) - period] + total / count
    return [known[t] for t in sorted(known)][len(x):]
'''
DISGUISED = re.sub(r'""".*"""', "# Quite another idea.\n", OWN_WAY).replace("known", "seen")
DISGUISED = DISGUISED.replace("count", "k").replace("0, 0", "(0,\n 0)").replace(" - ", "-")


def sheet(who, numbers_of=None, code=""):
    answers = (
        f"{part.name} = {np.round(part.right(ASKED[id].given(numbers_of or who)), 4)}"
        for id in TYPED
        for part in ASKED[id].parts
    )
    opening = f"sheet = open_sheet({SHEET!r}, IDENTIFIER, edition=2)"
    return notebook([f"IDENTIFIER = {who!r}", opening, "\n".join(answers), code])


def test_the_teacher_sees_both_names_and_the_evidence_and_no_student_does(tmp_path):
    files = {
        "Ada.ipynb": sheet("1", code=OWN_WAY),
        "Ben.ipynb": sheet("2", code=DISGUISED),
        "Cy.ipynb": sheet("3"),
        "Di <i>.ipynb": sheet("4", numbers_of="3"),
    }
    source, out = write_class(tmp_path / "in", files), tmp_path / "out"
    for _ in "run", "recalled":
        _, rows = grade(source, out, "--jobs", 1, questions=None)
        assert rows["Ada"]["status"] == "marked; the same code as Ben for season_with_drift"
        assert rows["Ada"]["score"] == rows["Ben"]["score"] == str(int(rows["Cy"]["score"]) + 4)
        assert rows["Cy"]["status"] == "marked"
        assert rows["Di <i>"]["status"].endswith("are right for the numbers of Cy")
    page = (out / "copying.html").read_text("utf-8")
    price = ASKED[TYPED[2]]
    for who in "3", "4":
        assert f"<td>{price.parts[0].right(price.given(who)):g}</td>" in page
    assert "Di &lt;i&gt; has answers for the numbers of Cy" in page and " one in " in page
    assert "Mine &lt;b&gt;" in page and "Quite another idea" in page
    assert 'href="copying.html"' in (out / "report.html").read_text("utf-8")
    for file in (out / "feedback").iterdir():
        assert not re.search("same code|numbers of|copying", file.read_text("utf-8"))


def question(id, variants, entries=1):
    def draw(rng):
        return {"x": np.random.default_rng(rng.integers(variants)).uniform(0, 10, entries)}

    return Question(id, id, points=1, draw=draw, parts=[Value(id, lambda g: g.x, atol=0.005)])


def student(who, questions, **numbers_of):
    found = Assessment(who)
    for each in questions:
        found.right[each.id] = {each.id: each.given(who).x.tolist()}
        typed = each.given(numbers_of.get(each.id, who)).x.round(2).tolist()
        found.typed[each.id] = {each.id: typed}
    return Mark(Student(who), work=Work(questions={q.id: q for q in questions}), found=found)


def flagged(marks):
    return {e.mark.student.label: [m.student.label for m in e.others] for e in same_numbers(marks)}


def test_one_question_is_evidence_only_if_its_answers_are_rare():
    asked = [question("few", 20), question("rare", 10**9, entries=4)]
    marks = [student(str(k), asked) for k in range(100)]
    assert flagged([*marks, student("a", asked, few="7"), student("b", asked, rare="7")]) == {
        "b": ["7"]
    }


def test_many_who_copy_from_one_do_not_hide_each_other():
    asked = [question("a", 500), question("b", 500)]
    marks = [student(str(k), asked) for k in range(170)]
    marks += [student(f"copier {k}", asked, a="7", b="7") for k in range(30)]
    assert flagged(marks) == {f"copier {k}": ["7"] for k in range(30)}


def test_where_wrong_answers_often_fit_other_numbers_a_match_is_no_evidence():
    asked = [question("a", 30), question("b", 30)]
    misread = [
        {"a": f"x{k}"} if k % 3 == 1 else {"b": f"y{k}"} if k % 3 else {} for k in range(200)
    ]
    misread[0] = {"a": "3", "b": "3"}
    assert flagged([student(str(k), asked, **each) for k, each in enumerate(misread)]) == {}


def copies(*sources, identifiers=None):
    master, marks = ROOT / "solutions" / f"{SHEET}.ipynb", []
    for who, source in zip(identifiers or range(len(sources)), sources, strict=True):
        cells = {"write_a_forecast": [Cell(True, source)]}
        work = Work(identifier=str(who), questions=ASKED, cells=cells, master=master)
        marks.append(Mark(Student(str(len(marks))), work=work))
    return [[each.mark.student.label for each in found.copies] for found in same_code(marks)]


def test_only_a_long_and_unusual_function_counts():
    short = "def season_with_drift(x, period, horizon):\n    return x[-period:] * horizon"
    other = OWN_WAY.replace("total / count", "count / total")
    assert copies(OWN_WAY, short, short, DISGUISED, "def season_with_drift(") == [["0", "3"]]
    assert copies(OWN_WAY, DISGUISED, other) == []  # an idea that several have
    assert copies(OWN_WAY, DISGUISED, identifiers=["group", "Group"]) == []
    assert copies(*[OWN_WAY] * 5, other, other) == []


@pytest.mark.parametrize("change", [("", ""), ("- period", "+ period")])
def test_the_published_solution_is_nobodys_own_even_with_a_slip(change, tmp_path):
    master = tmp_path / "master.ipynb"
    master.write_bytes(notebook([OWN_WAY]))
    cells = {
        "write_a_forecast": [Cell(True, DISGUISED.replace("-period", " - period").replace(*change))]
    }
    works = (Work(identifier=who, questions=ASKED, cells=cells, master=master) for who in "ab")
    assert not list(same_code([Mark(Student("a"), work=work) for work in works]))
