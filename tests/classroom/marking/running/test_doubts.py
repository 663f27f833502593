"""What the student's own check would pass earns its points, and what is in doubt is flagged."""

import pytest

from tests.classroom.marking.classes import FULL, QUIZ, grade, quiz, write_class
from tsedu.checks.authoring.loading import own_questions

HALF = own_questions(QUIZ)[0]
ODD = next(who for who in map(str, range(99)) if HALF.given(who).n % 2)
N = HALF.given(ODD).n
UNSEEN = "half may be answered, but could not be read"
LACKING = UNSEEN.replace("half", "square")
BAR = "import ipywidgets\n    bar = ipywidgets.IntProgress()\n    display(bar)\n    bar.value += 1"


def square(line):
    return quiz(square=f"def square(x):\n    {line}\n    return x * x")


def saved_check(**output):
    return {"cell_type": "code", "source": 'sheet.check("half")', "outputs": [output]}


SAID_RIGHT = {"metadata": {"tsedu": {"question": "half", "status": "right", "points": 1}}}
SAID_WRONG = {"metadata": {"tsedu": {"question": "half", "status": "wrong", "points": 0}}}
SAID_IN_WORDS = {"data": {"text/plain": ["✓ Right. 1 of 1 points."]}}

# name: (the points lost, the flag, the submission)
CLASS = {
    "display": (0, "", square("display(x)")),
    "Markdown": (0, "", square("from IPython.display import Markdown; display(Markdown('a'))")),
    "progress bar": (0, "", square(BAR)),
    "shell command": (0, "", square("!echo working")),
    "last output": (0, "", quiz(half=["g.n / 2", "half = _"])),
    "output before": (0, "", quiz(half=["g.n / 2", "7", "print(1)", "8;", "half = __"])),
    "own underscore": (0, "", quiz(half=["_ = g.n / 2", "7", "half = _"])),
    "numbered output": (1, UNSEEN, quiz(half=["g.n / 2", "half = Out[7]"])),
    "timeit": (1, UNSEEN, quiz(half="%%timeit -n1 -r1\nhalf = g.n / 2")),
    "timeit on a line": (1, UNSEEN, quiz(half="%timeit -n1 -r1 half = g.n / 2")),
    "timeit after a try": (1, UNSEEN, quiz(half=["half = 0", "%%timeit -n1 -r1\nhalf = g.n / 2"])),
    "skipped cell": (1, UNSEEN, quiz(half="%%script python\nhalf = 4.5")),
    "deleted helper": (1, UNSEEN, quiz(half="half, other = by_two(g.n), 0")),
    "in Markdown": (1, UNSEEN, quiz(half={"cell_type": "markdown", "source": "half = g.n / 2"})),
    "comma and zero": (1, UNSEEN, quiz(half="half = 9,05")),
    "comma": (1, "half would be right with a decimal point", quiz(ODD, half=f"half = {N // 2},5")),
    "saved as right": (1, UNSEEN, quiz(half="half = 0", check_half=saved_check(**SAID_RIGHT))),
    "saved in words": (1, UNSEEN, quiz(half="", check_half=saved_check(**SAID_IN_WORDS))),
    "tuple, open bracket": (1, UNSEEN, quiz(half="x = 1; half, b = g.n / 2, 0\nprint(")),
    "in backticks": (1, UNSEEN, quiz(half={"cell_type": "raw", "source": "So `half = 4.5`."})),
    "output out of order": (1, UNSEEN, quiz(half=["7", "half = _", "g.n / 2"])),
    "script forgotten": (1, UNSEEN, quiz(half="%run mine.py")),
    "dots in a slice": (1, UNSEEN, quiz(half="half = absent[..., 0]")),
    "import in a function": (8, LACKING, square("from absent import tqdm")),
    "file in a function": (8, LACKING, square("open('C:/me/log.txt', 'a')")),
    "helper deleted": (8, LACKING, square("helper(x)")),
    # There is no doubt about these.
    "saved as wrong": (1, "", quiz(half="half = 0", check_half=saved_check(**SAID_WRONG))),
    "wrong with a comma": (1, "", quiz(half="half = 0,1")),
    "wrong twice": (1, "", quiz(half=["half = 0", "half = 0"])),
    "blank": (1, "", quiz(half="# Later.\nhalf = ...")),
    "local name": (1, "", quiz(half="def f():\n    half = 1\nprint(dict(half=2))")),
    "dots for a body": (8, "", quiz(square="def square(x):\n    ...")),
    "stub": (8, "", quiz(square="def square(x):\n    # Hm.\n    raise NotImplementedError")),
    "library call in display": (8, "", square("import tsedu; display(tsedu.mae([x], [0]))")),
}


@pytest.fixture(scope="module")
def rows(tmp_path_factory):
    folder = tmp_path_factory.mktemp("doubts")
    files = {f"{name}.ipynb": content for name, (*_, content) in CLASS.items()}
    return grade(write_class(folder / "in", files), folder / "out", "--jobs", 1)[1]


@pytest.mark.parametrize("name", CLASS)
def test_the_score_and_the_flag(rows, name):
    lost, flag, _ = CLASS[name]
    status = f"marked; {flag}" if flag else "marked"
    assert (rows[name]["score"], rows[name]["status"]) == (str(FULL - lost), status)
