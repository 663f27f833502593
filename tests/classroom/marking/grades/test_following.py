"""`--follow-through`."""

import pytest

from tests.classroom.marking.classes import grade, notebook, write_class
from tsedu.checks import Choice, Question, Value
from tsedu.checks.authoring.loading import questions_of
from tsedu.checks.judging.verdict import Cause, Verdict
from tsedu.classroom.marking.grades.following import pay_follow_through
from tsedu.classroom.marking.marks import Assessment, Mark, Student, Work

CHAIN = """
from tsedu.checks import Question, Value
QUESTIONS = [Question("chain", "Chain", points=4, parts=[
    Value("a", lambda g: 3), Value("b", lambda g: 10, follows=lambda g, own: own.a**2 + 1)])]
"""


def worked():
    mean = 3.0
    square = mean**2
    gap = square - 4
    size = "large" if mean > 2.5 else "small"
    level = mean
    return square, gap, size, level


QUESTION = Question(
    "q",
    "Weights by which the points tell what is paid",
    points=31,
    worked=worked,
    parts=[
        Value("mean", lambda g: 3, weight=1, atol=0.01),
        Value("square", lambda g: 9, weight=2, atol=0.01),
        Value("gap", lambda g: 5, weight=4, atol=0.01),
        Choice("size", lambda g: "large", options=["small", "large"], weight=8),
        Value("level", lambda g: 3, weight=16, atol=0.01),
    ],
)


def paid(question, result):
    mark = Mark(Student("Al"), work=Work(questions={question.id: question}))
    mark.found = Assessment(results=[result])
    pay_follow_through(mark)
    return mark.score


@pytest.mark.parametrize(
    ("answers", "without", "with_it"),
    [
        ([3, 9, 5, "large", 3], 31, 31),
        ([1.5, 2.25, -1.75, "small", 1.5], 0, 30),
        ([5, 25, 20, "large", 4], 8, 10),  # two slips of their own
        ([3, 6, 2, "large", 3], 25, 29),
        ([None, 25, 21, "small", 5], 0, 4),  # nothing follows from a blank
        ([0, 0, -4, "small", 0], 0, 0),
        ([1e-6, 1e-12, -4, "small", 1e-6], 0, 0),
        ([1, 1, None, None, None], 0, 0),
        ([2, 4, 0, None, None], 0, 2),
        ([float("nan")] * 3 + ["small", float("nan")], 0, 0),
        ([float("inf")] * 3 + [None, float("inf")], 0, 0),
    ],
)
def test_what_follows_rightly_is_paid_and_a_guess_is_not(answers, without, with_it):
    outcomes = [{"blank": True} if each is None else {"value": each} for each in answers]
    result = QUESTION.judge(outcomes, QUESTION.probes(""), "")
    assert (result.points, paid(QUESTION, result)) == (without, with_it)


@pytest.mark.parametrize(("kappa", "more"), [("wrong", 1), ("right", 0), ("blank", 0)])
def test_a_row_of_a_table_pays_only_after_a_wrong_answer(kappa, more):
    (question,) = (each for each in questions_of("04_arma_lab") if each.id == "mend_kappa")
    follows = Verdict("one_step_forecasts", "wrong", causes=(Cause("an earlier answer", "…"),))
    result = question.result(
        [Verdict("kappa_ij", kappa), follows, Verdict("one_step_mse", "blank")]
    )
    assert paid(question, result) == result.points + more


def test_the_option_changes_marks_and_feedback_and_runs_nothing_again(tmp_path):
    def paper(name, answers):
        return notebook([f"IDENTIFIER = {name!r}", "open_sheet('chain', IDENTIFIER)", answers])

    def marked(*options):
        said, rows = grade(tmp_path / "in", out, *options, questions=tmp_path / "chain.py")
        pages = [(out / "feedback" / f"{name}.html").read_text("utf-8") for name in rows]
        return said, [row["score"] for row in rows.values()], pages

    out, files = tmp_path / "out", {"chain.py": CHAIN.encode()}
    files |= {"in/Al.ipynb": paper("1", "a, b = 4, 17"), "in/Bo.ipynb": paper("2", "a, b = 0, 1")}
    write_class(tmp_path, files)
    _, scores, before = marked()
    assert scores == ["0", "0"]
    said, scores, pages = marked("--follow-through")
    assert scores == ["2", "0"] and "(2 in an earlier run)" in said
    assert "so it earns its points" in pages[0] and "earns no points" in pages[1]
    said, scores, pages = marked()
    assert pages == before and "The last run had --follow-through" in said
