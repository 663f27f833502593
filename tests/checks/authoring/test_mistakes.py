"""The table of a question's mistakes, and the audit."""

import re
from dataclasses import replace

import pytest

from tests.classroom.marking.classes import tsedu
from tests.course import ROOT
from tsedu.checks import Choice, Function, Given, Question, Value, audit
from tsedu.checks.authoring.audit import passing_slips
from tsedu.checks.authoring.loading import every_question, own_questions
from tsedu.checks.sheet import Sheet

OTHER = {"up": "down", "down": "up"}


def solve(phi):
    # The variance is 1 / (1 - phi**2).
    phi_2 = phi**2
    variance = 1 / (1 - phi_2)
    gamma_1 = phi * variance
    way = "up"
    return variance, gamma_1, way


def ar1(table):
    parts = [
        Value("variance", lambda g: 1 / (1 - g.phi**2), atol=1e-3),
        Value("gamma_1", lambda g: g.phi / (1 - g.phi**2), atol=1e-3),
        Choice("way", lambda g: "up", options=list(OTHER)),
    ]
    numbers = {"phi": 0.5, "_hidden": 7}
    return Question(
        "q", "Q", points=3, parts=parts, draw=lambda rng: numbers, worked=solve, mistakes=table
    )


def line(x, slope=2):
    return slope * x + 1


def to_write(table):
    part = Function("f", line, cases=lambda rng: [(1, 2), (5, 2)])
    return Question("q", "Q", points=2, parts=[part], mistakes=table)


@pytest.mark.parametrize(
    ("change", "answer"),
    [
        ("phi ** 2 => phi", 2),  # other spacing, and not the one in the comment
        ("= phi**2 => = 0.75", 4),
        ("1 / => 3 *\n    - phi_2 =>", 3),
        ("1 / (1 - phi_2) => 1 +\n        phi", 1.5),
        ("=> phi_2 + phi + _hidden", 7.75),
        ("=> 3 * right", 4),
        ("phi**2 => len(OTHER)", -1),
    ],
)
def test_a_change_gives_the_wrong_answer(change, answer):
    (mistake,) = ar1(f"[variance]\nslip: Look again.\n    {change}").parts[0].mistakes
    assert mistake.wrong(Given(phi=0.5, _hidden=7)) == pytest.approx(answer)


def test_rows_reach_the_answers_of_their_heading_and_the_student():
    question = ar1("""
        [variance, gamma_1: shared]
        square left out: Var(φX) is φ² Var(X):
            with a square.
            phi**2 => phi

        # A comment.
        [way]
        square left out:
            => OTHER[right]
    """)
    assert [(len(p.mistakes), len(p.sometimes)) for p in question.parts] == [(0, 1), (0, 1), (1, 0)]
    answers = {"variance": 2.0, "gamma_1": 1.0, "way": "down"}
    for verdict in Sheet([question], "", answers).check("q").verdicts:
        assert verdict.causes[-1][:2] == ("square left out", "Var(φX) is φ² Var(X): with a square.")
    answers["gamma_1"] = 0.123
    assert "Var(φX)" not in Sheet([question], "", answers).check("q").verdicts[0].advice
    assert replace(question, id="other").parts == question.parts
    copied = replace(ar1(""), mistakes="[way]\nturned: Look up.\n    => OTHER[right]")
    assert copied.parts[2].mistakes[0].wrong(Given()) == "down"


@pytest.mark.parametrize(
    ("table", "complaint"),
    [
        ("[variance]\na: B.\n    phi => 1", "`phi`, which stands 2 times in `solve`; quote more"),
        ("[variance]\na: B.\n    ph => 1", "stands 0 times"),
        ("[variance]\na: B.\n    variance is => 1", "stands 0 times"),
        ("[variance]\na: B.\n    1 - phi_2 => 1\n    - phi_2 =>", "overlap"),
        ("[variance]\na: B.\n    1 - phi_2 => 1\n    1-phi_2 => 2", "overlap"),
        ("[variance]\na: B.\n    => 1\n    - phi_2 =>", "make that its one change"),
        ("[variance]\na: B.\n    => 1\n    c: D.\n    - phi_2 =>", "out to the margin"),
        ("[varience]\na: B.\n    => 1", "no answer 'varience'"),
        ("[variance: often]\na: B.\n    => 1", "'often'; it may say sometimes"),
        ("a: B.\n    => 1", "has no heading"),
        ("[variance]\na:\n    => 1", "has no sentence"),
        ("[variance]\na: B.\n    phi**2 -> phi", "`old => new`"),
        ("[variance]\na: B.\nphi**2 => phi", "has no change; indent"),
        ("[variance]\na: B. phi**2 => phi", "on its own line"),
    ],
)
def test_a_faulty_row_is_refused_with_its_remedy(table, complaint):
    with pytest.raises(ValueError, match=re.escape(complaint)):
        ar1(table)


def test_without_a_worked_solution_only_an_expression_will_do():
    def question(change):
        part = Value("a", lambda g: 1)
        return Question("q", "Q", points=1, parts=[part], mistakes=f"[a]\nb: C.\n    {change}")

    assert audit([question("=> right + 1")], 1) == []
    with pytest.raises(ValueError, match="no text to change"):
        question("1 => 2")


@pytest.mark.parametrize(
    ("answer", "points", "cause"),
    [
        (lambda x, _: 3 * x - 1, 0, "both faults remain"),
        (lambda x, _: 2 * x - 1, 1, "sign"),
        (lambda x, _: x + 1, 1, "flat"),
        (lambda x, _: x - 1, 0, "flat and sign"),
        (lambda x, _: 4 * x + 2, 1, "doubled"),
    ],
)
def test_either_fault_mended_earns_half(answer, points, cause):
    question = to_write("""
        [f]
        both faults remain: Look again.
            slope => 3
            + => -
        [f: first fault]
        steep: Too steep.
            slope => 3
        flat: Too flat.
            slope * =>
        [f: second fault]
        sign: Add it.
            + => -
        [f: earns half]
        doubled: Halve it.
            => slope * right
    """)
    result = Sheet([question], "", {"f": answer}).check("q")
    assert (result.points, result.verdicts[0].mistake) == (points, cause)


@pytest.mark.parametrize("change", ["slope => slop", "+ 1 => + 1 / 0", "1 => (2 if x < 2 else y)"])
def test_the_audit_refuses_a_mistake_of_a_function_that_merely_crashes(change):
    (fault,) = audit([to_write(f"[f]\nslip: Look again.\n    {change}")], 1)
    assert "'slip' merely crashes" in fault


def test_a_worked_solution_may_call_what_its_file_defines_further_down(tmp_path):
    (file := tmp_path / "late.py").write_text(
        "from tsedu.checks import Question, Value\n"
        "def solve():\n    a = twice(1)\n    return a\n"
        "parts, table = [Value('a', lambda g: 2)], '[a]\\nb: C.\\n    1 => 3'\n"
        "QUESTIONS = [Question('q', 'Q', points=1, parts=parts, worked=solve, mistakes=table)]\n"
        "def twice(x):\n    return 2 * x\n"
    )
    assert audit(own_questions(file), 1) == []


def test_the_audit_names_the_row_whose_change_fails():
    (fault,) = audit([ar1("[variance]\nslip: B.\n    => g.phi")], 1)
    assert "'slip' merely crashes, with NameError" in fault


def test_the_audit_sees_right_work_fail_and_wrong_work_pass():
    question = ar1("")
    assert audit([question], 2) == [] and not list(passing_slips(question, 1))
    strict, loose = replace(question.parts[0], decimals=1), replace(question.parts[0], atol=2)
    (fault, *_) = audit([replace(question, parts=[strict])], 1)
    assert "the right answer, rounded as asked fails" in fault
    passing = passing_slips(replace(question, parts=[loose]), 1)
    assert any("a square is left out" in flaw.what for flaw in passing)
    assert "is not rejected" in audit([ar1("[variance]\na: B.\n    => right")], 1)[0]
    assert audit([ar1("[variance: sometimes]\na: B.\n    => right")], 1) == []


def test_the_audit_takes_all_editions_of_a_sheet_at_once():
    assert audit(every_question("06_exponential_smoothing"), 1) == []
    assert "'variance' is used twice" in audit([ar1(""), replace(ar1(""), id="other")], 1)[1]


@pytest.mark.parametrize("file", ["quiz.py", "quiz/ar1.py"])
def test_the_example_of_the_docs_is_fair_as_a_file_and_as_a_package(tmp_path, file):
    page = (ROOT / "docs" / "questions.md").read_text("utf-8")
    code = re.search(r"```python\n(.*?)```", page, re.S)[1]
    (tmp_path / "quiz").mkdir()
    (tmp_path / "quiz" / "__init__.py").write_text("from .ar1 import QUESTIONS")
    path, questions = tmp_path / file, tmp_path / file.partition("/")[0]
    path.write_text(code, "utf-8")
    assert tsedu("audit", questions, "--students", 2).exit_code == 0
    path.write_text(code.replace("=> 1\n", "=> right\n"), "utf-8")
    ran = tsedu("audit", questions, "--students", 2)
    assert ran.exit_code == 1 and "'noise for series' is not rejected" in ran.output
    assert "under [variance: sometimes]: 100 of 100" in ran.output
    path.write_text(code.replace("1 - phi**2 =>", "phi**2 =>"), "utf-8")
    said = " ".join(tsedu("audit", questions).output.split())
    assert f"{path.name} fails at line" in said and "stands 2 times" in said
