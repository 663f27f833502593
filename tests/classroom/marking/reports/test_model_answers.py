"""The master's answer heads the teacher's page, and reaches no student."""

import shutil

import pytest

from tests.classroom.marking.classes import ESSAY, essay, grade, notebook, write_class
from tests.course import ROOT
from tsedu.checks import open_sheet
from tsedu.checks.authoring.loading import questions_of, sheet_names
from tsedu.classroom.marking.intake.notebook import parse
from tsedu.classroom.marking.reports.model_answers import model_answer


def prose(source, *tags):
    return {"cell_type": "markdown", "source": source, "metadata": {"tags": tags}}


MASTER = [
    prose("## 1. Count"),
    "# begin solution\ndays = 3 + 4\n# end solution",
    'sheet.check("days")',
    prose("<!-- BEGIN MARK SCHEME -->\nA quarter of a lunation.\n<!-- END MARK SCHEME -->"),
    prose("## 2. Explain"),
    prose("The **phases**.", "solution"),
    'sheet.check("why")',
]


def marked(folder, master):
    questions = shutil.copy(ESSAY, folder)
    write_class(folder, {"essay.ipynb": master} if master else {})
    source = write_class(folder / "in", {"Ada_1_assignsubmission_file_/a.ipynb": essay("1")})
    grade(source, folder / "out", questions=questions)
    return {page.stem: page.read_text("utf-8") for page in (folder / "out").rglob("*.html")}


def test_each_page_has_its_own_model_answer(unrun, tmp_path):
    pages = marked(tmp_path, notebook(MASTER))
    for words, page in ("3 + 4", "days"), ("lunation", "days"), ("<strong>phases", "why"):
        assert [name for name in pages if words in pages[name]] == [f"essay-{page}"]
    top = pages["essay-days"].split("<section")[0]
    assert "3 + 4" in top and "master's own" in top and "BEGIN" not in top and "Ada" in pages


@pytest.mark.parametrize(
    "master, words",
    [
        (None, "was not found"),
        (b"{", "cannot be read"),
        (b"[]", "cannot be read"),
        (notebook(MASTER[:5] + MASTER[6:]), "has no solution"),
        (notebook(MASTER[:-1]), "has no solution"),
    ],
    ids=["missing", "cut", "no notebook", "unanswered", "unchecked"],
)
def test_without_one_the_page_says_how_to_get_it(unrun, tmp_path, master, words):
    page = marked(tmp_path, master)["essay-why"]
    assert "No model answer" in page and words in page and "3 + 4" not in page


@pytest.mark.parametrize("name", sheet_names())
def test_each_solution_of_the_course_goes_to_one_question(name):
    path = ROOT / "solutions" / f"{name}.ipynb"
    answers = [model_answer(path, question).cells for question in questions_of(name)]
    cells = parse(path.read_bytes()).everything.values()
    assert all(answers)
    assert sum(map(len, answers)) == sum("BEGIN " in cell.source for cell in cells)


def test_a_retired_question_is_given_no_other_answer(unrun, tmp_path):
    name = "02_durbin_levinson"
    retired, *_ = {q.id for q in questions_of(name, 1)} - {q.id for q in questions_of(name)}
    old = notebook([f"open_sheet({name!r}, '1', edition=1)"])
    grade(write_class(tmp_path / "in", {"a.ipynb": old}), tmp_path / "out", questions=None)
    page = (tmp_path / "out" / "answers" / f"{name}-{retired}.html").read_text("utf-8")
    assert "No model answer" in page and f'edition=1).solution("{retired}")' in page
    assert repr(open_sheet(name, "", edition=1).solution(retired)) != "None"
