"""Worked solutions, practice, credit for one fault, editions, and the standing over the course."""

import json
from dataclasses import replace

import pytest
from IPython.core.formatters import DisplayFormatter

from tests.course import ROOT
from tsedu.checks import Question, Value, open_sheet, progress
from tsedu.checks.authoring.loading import course_module, own_questions, questions_of
from tsedu.checks.handout import Handout, hand_out
from tsedu.checks.judging.verdict import Verdict
from tsedu.checks.sheet import Sheet
from tsedu.checks.standing import Checked

NAME = "02_durbin_levinson"
s02 = course_module(NAME)


def sheet_of(identifier="", **answers):
    return Sheet(questions_of(NAME), identifier, answers)


def doubled(n):
    # Twice <b>as much</b>.
    twice = 2 * n
    return twice


def small_question(draw):
    parts = [Value("twice", lambda g: 2 * g.n)]
    return Question("q", "Q", points=1, parts=parts, draw=draw, worked=doubled, hints=["Add."])


def test_a_solution_is_never_on_the_students_own_numbers():
    question = small_question(lambda rng: {"n": int(rng.integers(2, 4))})
    for identifier in "abcdefgh":
        sheet = Sheet([question], identifier, {})
        other = 5 - sheet.given("q").n
        assert f"twice = 2 * n = 2 * {other} = {2 * other}" in repr(sheet.solution("q"))
        assert sheet.practice("q").n == other
    assert "<b>as" not in sheet.solution("q")._repr_html_()
    assert 'sheet.solution("q")' in repr(sheet.hint("q"))


def test_with_no_other_numbers_a_solution_has_words_alone():
    sheet = Sheet([small_question(lambda rng: {"n": 21})], "", {})
    assert "Twice" in repr(sheet.solution("q")) and "42" not in repr(sheet.solution("q"))
    assert "no other numbers" in repr(sheet.practice("q"))


def test_a_function_is_traced_without_its_code():
    page = repr(sheet_of().solution("write_levinson"))
    assert "n = 2" in page and "phi = [0.75, -0.5]" in page and "v = 4.5" in page
    assert "[::-1]" not in page


def test_practice_is_fresh_is_judged_and_leaves_the_score_alone():
    sheet = sheet_of("someone")
    first, second = sheet.practice("levinson_by_hand"), sheet.practice("levinson_by_hand")
    assert first.gamma != second.gamma != sheet.given("levinson_by_hand").gamma
    answers = dict(zip(["row_2", "row_3", "v_3"], s02.BY_HAND.worked(first.gamma), strict=True))
    assert (first.check(**answers).kind, second.check(**answers).kind) == ("right", "wrong")
    assert sheet.check("levinson_by_hand").status == "blank"
    assert str(first.gamma) in repr(first.solution())
    with pytest.raises(TypeError, match="give row_2, row_3, v_3"):
        first.check(v3=1)


def test_a_handout_has_neither_solution_nor_practice():
    questions = own_questions(ROOT / "docs" / "exam" / "mock_exam.py")
    sheet = Handout(hand_out(questions), "someone", {})
    for way_out in sheet.solution, sheet.practice:
        assert "no solutions and no practice" in repr(way_out(questions[0].id))


@pytest.mark.parametrize(
    ("old", "sign", "points"), [("phi", "+", 0), ("phi", "-", 1.5), ("phi[:]", "+", 1.5)]
)
def test_mending_one_of_two_faults_earns_half(old, sign, points):
    code = f"""def ar_from_pacf(pacf):
        phi = []
        for a in pacf:
            old = {old}
            for k in range(len(phi)):
                phi[k] = old[k] {sign} a * old[-1 - k]
            phi.append(a)
        return phi"""
    exec(code, answers := {})
    result = sheet_of(**answers).check("mend_the_row")
    assert (result.points, "One fault is mended" in repr(result)) == (points, points > 0)


def test_an_old_sheet_opens_as_the_first_edition(monkeypatch):
    new = replace(s02.READ, id="read_again", edition=2, replaces="read_the_order")
    monkeypatch.setattr(s02, "QUESTIONS", [*s02.QUESTIONS, new])
    assert [questions_of(NAME, n)[1].id for n in (1, 2, None)] == [s02.READ.id, new.id, new.id]
    assert open_sheet(NAME).given("read_the_order")
    assert open_sheet(NAME, edition=2).given("read_again")
    with pytest.raises(ValueError, match="upgrade tsedu"):
        open_sheet(NAME, edition=3)


def test_progress_adds_up_the_saved_checks(tmp_path):
    with pytest.raises(ValueError, match="name the folder"):
        progress(tmp_path)
    for folder, name in ("solutions", NAME), ("exercises", "01_linear_prediction"):
        (tmp_path / f"{name}.ipynb").write_bytes((ROOT / folder / f"{name}.ipynb").read_bytes())
    (tmp_path / "broken.ipynb").write_text("{")
    assert "20 of 40 points" in repr(progress(tmp_path))
    notebook = json.loads((path := tmp_path / f"{NAME}.ipynb").read_text("utf-8"))
    cell = next(c for c in notebook["cells"] if 'check("mend_the_row")' in "".join(c["source"]))
    output = cell["outputs"][0]
    output["data"]["text/plain"], output["metadata"] = ["✗ Not yet. 1.5 of 3 points.\n", "..."], {}
    notebook["cells"][-1]["outputs"][0]["metadata"] = {}
    path.write_text(json.dumps(notebook))  # as earlier releases saved it
    assert "18.5 of 20. Left: Mend the code" in repr(progress(tmp_path))
    result = Checked("mend_the_row", 0.5, 3, (Verdict("ar_from_pacf", "wrong"),), "")
    data, output["metadata"] = DisplayFormatter().format(result)
    assert data["text/plain"].startswith("✗ Not yet.")
    path.write_text(json.dumps(notebook))
    assert "17.5 of 20. Left: Mend the code" in repr(progress(tmp_path))
    assert "broken.ipynb could not be read" in repr(progress(tmp_path))
