"""Every question of every sheet. STUDENTS=200 tries more identifiers than usual."""

import hashlib
import json
import os

import pytest

from tests.course import BLANKS, MASTERS, ROOT, each, run_sheet
from tsedu.arma.difference_equations import psi_weights
from tsedu.checks import Unsolved, audit
from tsedu.checks.authoring import loading
from tsedu.checks.authoring.loading import every_question, latest_edition, questions_of, sheet_names
from tsedu.checks.judging.collect import plain
from tsedu.checks.sheet import Sheet
from tsedu.checks.solution import has_solution
from tsedu.classroom.blanks import blank_sheet, label_cells
from tsedu.classroom.files import read_notebook

STUDENTS = int(os.environ.get("STUDENTS", "12"))


def checked(path):
    return [question for question in questions_of(path.stem) if not question.by_hand]


def test_every_sheet_has_questions_a_master_and_a_blank():
    assert sheet_names() == [p.stem for p in MASTERS] == [p.stem for p in BLANKS]


def test_a_teachers_questions_beside_ours_are_not_taken_for_the_courses(tmp_path, monkeypatch):
    """What is the course's goes into the live edition, and into the marker's sandbox."""
    (tmp_path / "solutions").mkdir()
    (tmp_path / "course.toml").write_text('lessons = ["ours"]')
    for name in "ours.py", "exam.py":
        (tmp_path / "solutions" / name).touch()
    monkeypatch.setattr(loading, "course_folder", lambda: tmp_path)
    assert loading.course_sheets.__wrapped__() == {"ours": tmp_path / "solutions" / "ours.py"}


@each(MASTERS)
def test_the_solution_passes_for_many_identifiers(path):
    for identifier in [f"2026-{number}" for number in range(STUDENTS)]:
        sheet = run_sheet(path, identifier)["sheet"]
        for question in checked(path):
            result = sheet.check(question.id)
            assert result.points == question.points, f"{identifier}, {question.id}: {result}"


@each(BLANKS)
def test_the_blank_runs_to_its_last_cell_and_earns_nothing(path):
    sheet = run_sheet(path, "someone")["sheet"]
    questions = checked(path)
    assert [sheet.check(question.id).points for question in questions] == [0] * len(questions)
    with pytest.raises(Unsolved, match=f"^{len(questions)} questions? still to solve"):
        sheet.score()


@each(MASTERS)
def test_right_work_passes_and_every_declared_mistake_fails(path):
    questions = checked(path)
    assert audit(questions, max(STUDENTS // 3, 1)) == []
    for question in questions:
        assert question.hints
        assert any(part.mistakes for part in question.parts), question.id


@each(MASTERS)
def test_every_question_has_a_worked_solution_and_it_is_right(path):
    assert "sheet.solution(" in read_notebook(path).cells[1].source
    sheet = Sheet(every_question(path.stem), "someone", {})
    for question in (question for question in every_question(path.stem) if not question.by_hand):
        assert has_solution(question), question.id
        assert any(line.kind == "step" for line in sheet.solution(question.id).lines)


@each(MASTERS)
def test_the_master_is_of_the_latest_edition_and_all_editions_weigh_the_same(path):
    latest = latest_edition(path.stem)
    opening = next(c.source for c in read_notebook(path).cells if "open_sheet(" in c.source)
    assert (f"edition={latest}" in opening) == (latest > 1)
    editions = (questions_of(path.stem, edition) for edition in range(1, latest + 1))
    assert len({tuple(question.points for question in each) for each in editions}) == 1


@each(MASTERS)
def test_the_blank_is_not_stale(path):
    master, questions = read_notebook(path), questions_of(path.stem)
    blank = read_notebook(ROOT / "exercises" / path.name)
    assert blank == blank_sheet(master, questions), "run `tsedu sheets`"
    label_cells(master, questions)
    assert master == read_notebook(path), "run `tsedu refresh` on this master"


@each(MASTERS)
def test_headings_state_the_declared_points(path):
    text = "\n".join(cell.source for cell in read_notebook(path).cells)
    for number, question in enumerate(questions_of(path.stem), 1):
        assert f"## {number}. {question.title} ({question.points:g} points)" in text


def fingerprint(question):
    drawn = [plain(vars(question.given(identifier))) for identifier in ("", "2026-1", "Zoé")]
    rounded = json.loads(json.dumps(drawn), parse_float=lambda text: f"{float(text) + 0:.6g}")
    return hashlib.sha256(json.dumps(rounded, sort_keys=True).encode()).hexdigest()[:12]


@each(MASTERS)
def test_ids_and_draws_never_change(path):
    """Filled-in sheets depend on them. A new question adds a line to the record; none changes."""
    record = ROOT / "tests" / "checks" / "draws" / f"{path.stem}.json"
    drawn = {question.id: fingerprint(question) for question in every_question(path.stem)}
    recorded = json.loads(record.read_text("utf-8")) if record.exists() else {}
    assert drawn == recorded, json.dumps(drawn, indent=1)


@pytest.mark.parametrize("terms", [300, 5000])
def test_a_long_sum_of_psi_weights_does_not_pass_for_the_difference_equations(terms):
    def autocovariance(ar, ma, sigma2, max_lag):
        psi = psi_weights(ar, ma, terms)
        return [sigma2 * psi[h:] @ psi[: len(psi) - h] for h in range(max_lag + 1)]

    sheet = Sheet(questions_of("04_arma_lab"), "someone", {"autocovariance": autocovariance})
    verdict = sheet.check("exact_autocovariance").verdicts[0]
    assert (verdict.status, verdict.mistake) == ("wrong", "sum cut short")
