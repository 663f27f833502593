"""What `tsedu sheets` takes out of a master, and what it refuses to hand out."""

import json

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from tests.classroom.marking.classes import tsedu
from tsedu.classroom import leaks

QUESTIONS = """
from tsedu.checks import Choice, Question, Value
VARIANTS = 40
draw = lambda rng: {"n": int(rng.integers(1, 60)), "_side": "ab"[rng.integers(2)]}
QUESTIONS = [
    Question("half", "Halve", points=2, draw=draw, parts=[Value("half", lambda g: g.n / 2)]),
    Question("side", "Pick", points=1, draw=draw, parts=[
        Value("twice", lambda g: 2), Choice("side", lambda g: g._side, options=["a", "b"])
    ]),
]
"""
ANSWER = "half = n * 0.500"


def solution(code, begin="### BEGIN SOLUTION", end="### END SOLUTION"):
    return f"{begin}\n{code}\n{end}"


def prose(**metadata):
    text = solution("n * 0.500 it is", "<!-- BEGIN SOLUTION -->", "<!-- END SOLUTION -->")
    return new_markdown_cell(text, metadata=metadata)


def hand_out(folder, questions=QUESTIONS, more=(), **changes):
    """The hand-out's cells, or None; and what the command said."""
    cells = {
        "opening": 'IDENTIFIER = ""\nfrom tsedu.checks import open_sheet\n'
        'sheet = open_sheet("quiz", IDENTIFIER, questions="quiz.py")\nn = sheet.given("half").n',
        "half": solution(ANSWER),
        "check": 'sheet.check("half")',
        "side": solution("twice = 2\nside = 'a'"),
        "last": 'sheet.check("side")',
    }
    cells = [*(cells | changes).values(), *more]
    master = new_notebook(cells=[new_code_cell(c) if isinstance(c, str) else c for c in cells])
    nbformat.write(master, folder / "quiz.ipynb")
    (folder / "quiz.py").write_text(questions, "utf-8")
    ran = tsedu("sheets", folder / "quiz.ipynb", "--out", folder / "out")
    assert (folder / "out").exists() == (ran.exit_code == 0), ran.output
    return None if ran.exit_code else nbformat.read(folder / "out/quiz.ipynb", 4).cells, ran.output


@pytest.fixture
def read_only(monkeypatch):
    """Only reading guards the hand-out."""
    monkeypatch.setattr(leaks, "_points_for_nothing", lambda *_: iter(()))


@pytest.mark.parametrize(
    "changes",
    [
        {"half": solution(ANSWER, "# Begin solution", "#end  Solution ###")},
        {"half": solution(ANSWER, "### BEGIN_SOLUTIONS", "### END-SOLUTION")},
        {"half": "%%time\n" + solution(ANSWER)},
        {"half": new_code_cell(ANSWER, metadata={"nbgrader": {"solution": True}})},
        {"half": new_code_cell(ANSWER, metadata={"tags": ["Solution"], "alt": [ANSWER]})},
        {"half": solution("step = n * 0.500") + "\nhalf = float(step)"},
        {
            "check": solution(ANSWER, "# begin hidden test", "# end hidden test")
            + "\nsheet.check('half')"
        },
        {"more": [new_markdown_cell(solution(ANSWER, "=== BEGIN MARK SCHEME", "END MARK SCHEME"))]},
        {"more": [new_markdown_cell(ANSWER, metadata={"nbgrader": {"solution": True}})]},
        {"more": [prose()]},
    ],
)
def test_what_is_marked_in_any_way_is_taken_out(read_only, tmp_path, changes):
    cells, said = hand_out(tmp_path, **changes)
    assert cells and "0.500" not in json.dumps(cells), said


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"half": ANSWER}, "the answer `half` is worked out"),
        ({"side": solution("side = 'a'") + "\ntwice = n / half"}, "the answer `twice`"),
        ({"half": f"{solution('a = 1')}\n{ANSWER}\n### END SOLUTION"}, "do not pair up"),
        ({"half": f"# {ANSWER}\n{solution(ANSWER)}"}, "also stands in a comment"),
        ({"more": [new_markdown_cell(f"So `{ANSWER}`.")]}, "also stands in a comment or text"),
        ({"more": [solution("a = 1", "# BEGIN SOLUTOIN", "# END SOLUTOIN")]}, "looks like a mark"),
        ({"more": [solution("a = 1", "# solution start", "# solution end")]}, "looks like a mark"),
        ({"more": [new_markdown_cell("<!-- Début solution -->\nYes.")]}, "looks like a mark"),
        ({"more": [new_markdown_cell("### Begin solution here\nYes.")]}, "looks like a mark"),
        ({"more": ["a = 1  # SOLUTION"]}, "looks like a mark"),
        ({"questions": QUESTIONS.replace('"ab"[', '"ac"[')}, "is not among the options"),
    ],
)
def test_what_may_leak_is_refused(read_only, tmp_path, changes, words):
    cells, said = hand_out(tmp_path, **changes)
    assert cells is None and words in said, said


def test_a_starting_value_that_is_right_for_some_students_is_refused(tmp_path):
    cells, said = hand_out(tmp_path, side="side = 'b'\n" + solution("twice = 2\nside = 'a'"))
    assert cells is None and "earns 0.5 of 1 points for 'side'" in said


def test_every_variant_is_tried(read_only, tmp_path):
    counted = "import itertools; seen = {}\n" + QUESTIONS.replace(
        "lambda rng: {", "lambda rng: {'k': seen.setdefault(rng.random(), len(seen)), "
    ).replace("g.n / 2", "1 / (g.k - 39)")
    cells, said = hand_out(tmp_path, counted)
    assert cells is None and "half, half, variant 39 (k = 39" in said and "ZeroDivision" in said


def test_prose_keeps_a_place_and_an_explanation_does_not(read_only, tmp_path):
    why = QUESTIONS + "QUESTIONS += [Question('why', 'Why', points=3, rubric='the moon')]"
    asked = [prose(), new_markdown_cell("Why?"), solution("plot()"), prose()]
    cells, said = hand_out(tmp_path, why, [*asked, "sheet.check('why')"])
    assert [cell.source[:12] for cell in cells[-5:-1]] == [
        *["sheet.check(", "Why?", "# Your code ", "*Your answer"]
    ]
    assert [cell.metadata.nbgrader.get("points") for cell in cells[-3:]] == [0, 3, None]
    assert "Warning" not in said
    cells, said = hand_out(tmp_path, more=asked)
    assert cells[-1].source.startswith("*Your answer") and "cell 9 asks for prose" in said


def test_a_picture_that_only_the_solution_shows_is_taken_out(read_only, tmp_path):
    cell = new_markdown_cell("![](attachment:a.png)\n" + solution("![](attachment:b.png)"))
    cell.attachments = {name: {"image/png": ""} for name in ("a.png", "b.png")}
    assert list(hand_out(tmp_path, more=[cell])[0][-1].attachments) == ["a.png"]


def test_what_looks_like_an_answer_is_pointed_out(read_only, tmp_path):
    forgotten = [new_markdown_cell("**Solution.** Two halves."), new_markdown_cell("Answer here.")]
    _, said = hand_out(tmp_path, QUESTIONS.replace("_side", "side"), forgotten)
    assert "call it `_side`" in said and "cell 6 starts with" in said and "cell 7" not in said
