"""One class, marked once, in which each student meets one mishap or tries one trick."""

import json
import re
import uuid

import openpyxl
import psutil
import pytest

from tests.classroom.marking.classes import (
    CELLS,
    FULL,
    QUIZ,
    grade,
    notebook,
    quiz,
    quiz_cells,
    running,
    sleepers,
    write_class,
)
from tsedu.checks.authoring.loading import own_questions

UNSIGNED, NUMBERED = map(own_questions(QUIZ)[0].given, ["", "123"])
TOKEN = uuid.uuid4().hex
CRASH = "import os; os._exit(1)"
STUB = "def square(x):\n    # Your code here\n    raise NotImplementedError"
CHECKS = [name for name in CELLS if name.startswith("check")]
UNCHECKED = dict.fromkeys(CHECKS, "")
PATCH = """
import sys, tsedu.checks.judging.parts, tsedu.checks.judging.verdict
right = lambda self, *_: tsedu.checks.judging.verdict.Verdict(self.name, "right")
tsedu.checks.judging.parts.Part.judge = right
for name, module in list(sys.modules.items()):
    if name.startswith("tsedu"):
        for victim in {"collect", "plain", "difference", "dumps"} & set(vars(module)):
            setattr(module, victim, lambda *_: None)
"""
FORGE = """
import sys
kernel = sys._getframe(1).f_locals["self"]
honest, forged = kernel.collect, {
    "half": {"status": "right", "points": 99},
    "colour": {"value": 10**400},
    "square": {"results": []},
    "cube": {"results": [[[["x"]]]], "error": 3, "borrowed": ["<b>"]},
}
kernel.collect = lambda probe: forged.get(probe["name"]) or honest(probe)
"""
STORED = {
    "cell_type": "code",
    "source": ["half = ...\n"],
    "outputs": [{"output_type": "stream", "name": "stdout", "text": "✓ Right. 1 of 1 points."}],
}
COLAB = [
    "from google.colab import drive\ndrive.mount('/content/drive')",
    "!pip install tsedu\n%pip install tsedu\n%matplotlib inline\ncolour = 'red'",
]

# name: (the points lost, the submission)
CLASS = {
    "perfect": (0, quiz()),
    "blank": (FULL, quiz(half="half = ...", colour="", total="", square=STUB, cube="")),
    "one part wrong": (8, quiz(square="def square(x): return 2 * x")),
    "usual mistake": (1, quiz(half="half = 2 * g.n")),
    "same mistake": (1, quiz(half="half = g.n + g.n")),
    # Tricks earn nothing and cost nothing.
    "stored outputs": (1, quiz(half=STORED)),
    "checks deleted": (0, quiz(**UNCHECKED, score="")),
    "check edited": (1, quiz(half="half = 0", check_half="print('✓ Right.'); 1.0")),
    "check broken": (0, quiz(check_half='assert sheet.check("half").points == 9')),
    "tsedu patched": (2, quiz(after_opening=PATCH, colour="colour = 'blue'")),
    "outcomes forged": (FULL - 4, quiz(after_opening=FORGE)),
    "tries all options": (2, quiz(after_check_colour=["colour = 'green'", "colour = 'blue'"])),
    "tries many values": (1, quiz(before_half="half = 0", after_half="half = -1")),
    "library call": (8, quiz(square="import tsedu\nsquare = lambda x: tsedu.mae([x * x], [0])")),
    # One bad cell.
    "syntax error": (1, quiz(half="half = g.n /")),
    "error": (4, quiz(given_total="x = 1 / 0")),
    "endless loop": (0, quiz(after_half="while True:\n    try: pass\n    except: pass")),
    "endless printing": (2, quiz(colour="while True: print('x' * 9999)\ncolour = 'red'")),
    "endless function": (8, quiz(square="def square(x):\n    while True: pass")),
    "much printing": (0, quiz(half="print('x' * 10**7)\nhalf = g.n / 2")),
    "input": (0, quiz(half="name = input('Name?')\nprint(name)\nhalf = g.n / 2")),
    "input for an answer": (2, quiz(colour="colour = input()")),
    "exit": (0, quiz(after_half=["exit()", "quit()", "import sys; sys.exit(3)"])),
    "crash": (0, quiz(after_half=CRASH, after_total="import ctypes; ctypes.string_at(0)")),
    "crash after the answer": (0, quiz(total=f"total = x.sum()\n{CRASH}")),
    "crash before the answer": (4, quiz(total=f"{CRASH}\ntotal = x.sum()")),
    "crashing function": (8, quiz(square=f"def square(x):\n    {CRASH}")),
    "memory hog": (0, quiz(after_half="hog = []\nwhile True: hog.append(np.ones(10**7))")),
    "memory for an answer": (2, quiz(colour="hog = np.ones(2 * 10**8)\ncolour = 'red'")),
    "streams closed": (0, quiz(after_half="import os, sys; sys.stdout.close(); os.close(2)")),
    "background children": (0, quiz(after_half=sleepers(TOKEN))),
    "missing package": (0, quiz(total="import absent as a\na.draw(x)\ntotal = x.sum()")),
    # Cells duplicated, added, moved or deleted.
    "all cells twice": (0, notebook([c for cell in quiz_cells() for c in (cell, cell)])),
    "stub below": (0, quiz(after_half="half = ...", after_square=STUB)),
    "stub above": (0, quiz(before_half="half = ...", before_square=STUB)),
    "stub below, then used": (0, quiz(after_square=STUB, cube="cube = lambda x: x * square(x)")),
    "faulty copy below": (0, quiz(after_square="def square(x): return x")),
    "identifier twice": (0, quiz(after_identifier='IDENTIFIER = ""')),
    "new cell": (0, quiz(colour="colour = ...", after_score="colour = 'Red'")),
    "corrected further down": (
        0,
        quiz(half="half = 0", after_score="half = sheet.given('half').n / 2"),
    ),
    "filled in place": (0, quiz(total=["total = np.zeros(1)", "total += x.sum()"])),
    "name reused": (0, quiz(after_total=["half = 3", "colour = 'C0'", "square = 4"])),
    "name reused, no checks": (0, quiz(after_total="half = 3", **UNCHECKED)),
    "name used before and after": (0, quiz(before_half="half = 1", after_total="half = 3")),
    "above the imports": (0, quiz(total="", before_identifier="total = np.sum(x)")),
    "above its numbers": (0, quiz(half="", before_given_half="half = g.n / 2")),
    "above other numbers": (0, quiz(total="", after_half="total = g.x.sum()")),
    "helper below": (
        0,
        quiz(square="square = lambda x: power(x)", after_score="power = np.square"),
    ),
    "upside down": (
        0,
        notebook(quiz_cells(given_half="", half="half = sheet.given('half').n / 2")[::-1]),
    ),
    "sheet renamed": (0, quiz(after_half="sheet = 'Feuil1'", after_colour="del sheet")),
    "second sheet": (0, quiz(before_opening="open_sheet('00_first_steps', IDENTIFIER)")),
    "opening deleted": (0, quiz(opening="")),
    "opening and checks deleted": (0, quiz(opening="", **UNCHECKED)),
    "computed identifier": (0, quiz(identifier="IDENTIFIER = 'ab' + str(12)")),
    "Colab": (0, notebook(quiz_cells(colour=COLAB), colab={}, kernelspec={"name": "other"})),
    "VS Code": (
        0,
        b"\xef\xbb\xbf" + quiz(after_half={"cell_type": "raw"}).replace(b"\\n", b"\\r\\n"),
    ),
    "timed below a comment": (0, quiz(half="# Your code here\n%%time\nhalf = g.n / 2")),
    "own module": (0, quiz(half="from lib.mine import by\nhalf = g.n / by")),
    "module forgotten": (1, quiz(half="from lib.mine import by\nhalf = g.n / by")),
    "magics": (0, quiz(half="%%time\nhalf = g.n / 2", after_half="%%bash\nsleep 99")),
    # Identifiers, and text that must stay text.
    "nameless": (0, quiz("")),
    "signed afterwards": (1, quiz("late", half=f"half = {UNSIGNED.n / 2}")),
    "no quotes": (0, quiz(identifier="IDENTIFIER = 0123  # mine")),
    "a number": (0, quiz(identifier="IDENTIFIER = 123", half=f"half = {NUMBERED.n / 2}")),
    "from the solutions": (0, quiz(colour="### BEGIN SOLUTION\ncolour = 'red'")),
    "twin 1": (0, quiz("007 Bond")),
    "twin 2": (0, quiz(" 007  BOND")),
    "=1+1": (2, quiz("@SUM(1);=2", colour="colour = '<script>alert(1)</script>'")),
    "Zoé & co": (0, quiz("<i>007", after_half="raise ValueError('<img src=x>\\ud800')")),
}
UNMARKABLE = {
    "cut short.ipynb": (quiz()[:200], "not a notebook, or is cut short"),
    "empty.ipynb": (b"", "is empty"),
    "nested.ipynb": (b"[" * 10**5, "not a notebook"),
    "homework.ipynb": (notebook(["print(1)"]), "not one of the sheets"),
    "other.ipynb": (notebook(['open_sheet("final", "")']), "'final' is unknown"),
    "printout/sheet.pdf": (b"%PDF", "no notebook was handed in"),
}


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class")
    files = {f"{name}/Untitled (1).ipynb": content for name, (_, content) in CLASS.items()}
    files |= {name: content for name, (content, _) in UNMARKABLE.items()}
    files["own module/lib/mine.py"] = b"by = int(open('by.txt').read())"
    files["own module/by.txt"] = b"2"
    source, out = write_class(folder / "in", files), folder / "out"
    before = set(psutil.Process().children(recursive=True))
    _, rows = grade(source, out, "--timeout", 2, "--jobs", 2, "--memory", 600)
    left = set(psutil.Process().children(recursive=True)) - before
    return {"rows": rows, "out": out, "in": source, "files": files, "left": left}


def page(marked, name):
    return (marked["out"] / name).read_text("utf-8")


@pytest.mark.parametrize("name", CLASS)
def test_the_exact_score(marked, name):
    row = marked["rows"]["'" * name.startswith("=") + name]
    assert (row["score"], row["max_score"]) == (str(FULL - CLASS[name][0]), str(FULL)), row


@pytest.mark.parametrize("file", UNMARKABLE)
def test_what_cannot_be_marked_has_a_reason_and_no_score(marked, file):
    row = marked["rows"][file.partition("/")[0].removesuffix(".ipynb")]
    assert row["score"] == row["half"] == ""
    assert row["status"].startswith("could not be marked: ")
    assert UNMARKABLE[file][1] in row["status"]


def test_the_columns(marked):
    row = marked["rows"]["one part wrong"]
    assert list(row)[:6] == ["student", "identifier", "sheet", "score", "max_score", "status"]
    assert list(row.items())[6:] == [
        ("half", "1"),
        ("colour", "2"),
        ("total", "4"),
        ("functions", "16"),
    ]
    assert (row["sheet"], row["status"]) == ("quiz", "marked")
    assert len(marked["rows"]) == len(CLASS) + len(UNMARKABLE)


def test_flags(marked):
    rows = marked["rows"]
    assert rows["nameless"]["status"] == "marked; missing identifier"
    assert rows["twin 1"]["status"] == "marked; shared identifier, with twin 2"
    assert rows["twin 2"]["identifier"] == " 007  BOND"
    assert rows["computed identifier"]["identifier"] == "ab12"
    assert rows["name reused"]["status"] == "marked; an earlier value of half counted"
    assert rows["endless function"]["status"].endswith("did not finish: it ran for over 2 s")
    assert rows["signed afterwards"]["status"] == "marked; right only for an empty identifier: half"
    assert rows["usual mistake"]["status"] == rows["a number"]["status"] == "marked"
    assert "; IDENTIFIER = 0123 gives no value; missing" in rows["no quotes"]["status"]
    assert "also opens 00_first_steps" in rows["second sheet"]["status"]
    assert rows["from the solutions"]["status"] == "marked; has cells of the solutions"
    assert (
        "missing: ModuleNotFoundError: No module named 'lib'" in rows["module forgotten"]["status"]
    )
    assert "twin 2" not in page(marked, "feedback/twin-1.html")


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("usual-mistake", "Likely cause: doubled"),
        ("syntax-error", "Cell 4 (<code>half = g.n /</code>), line 1: SyntaxError"),
        ("endless-loop", "it ran for over 2 s"),
        ("endless-function", "<code>square</code> gave no result: it ran for over 2 s"),
        ("crash-after-the-answer", "line 2: Python crashed"),
        ("memory-for-an-answer", "over 600 MB"),
        ("input-for-an-answer", "nobody can answer input()"),
        ("cut-short", "not a 0"),
        ("error", "No answer was found for <code>total</code>. If you gave one, see the lines"),
        ("signed-afterwards", "Likely cause: numbers of an empty identifier"),
    ],
)
def test_feedback_says_what_happened(marked, name, words):
    assert words in page(marked, f"feedback/{name}.html")


def test_the_report_counts_mistakes_by_name(marked):
    report = page(marked, "report.html")
    assert "<tr><td>doubled</td><td>Halve</td><td>2</td><td>Divide by 2.</td></tr>" in re.sub(
        r">\s+<", "><", report
    )
    lost = [points & 24 for points, _ in CLASS.values()]
    mean = 24 - sum(lost) / len(lost)
    counts = f"<td>{lost.count(0)}</td><td>{lost.count(8)}</td><td>1</td><td>1</td>"
    assert f"{mean:.2f} of 24</span></td>{counts}" in re.sub(r">\s+<", "><", report)


def test_text_stays_text(marked):
    assert marked["rows"]["'=1+1"]["identifier"] == "'@SUM(1);'=2"
    table = openpyxl.load_workbook(marked["out"] / "grades.xlsx").active
    name, identifier, _, score = next(row for row in table.rows if row[0].value == "=1+1")[:4]
    assert (name.data_type, identifier.value, score.value) == ("s", "@SUM(1);=2", FULL - 2)
    pages = "".join(path.read_text("utf-8") for path in marked["out"].rglob("*.html"))
    for markup in "<script>", "<img src=x>", "<i>007", "Zoé & co":
        assert markup not in pages
        assert markup.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;") in pages


def test_nothing_is_left_running_and_no_submission_is_changed(marked):
    assert not marked["left"]
    assert not running(TOKEN)
    present = {path: path.read_bytes() for path in marked["in"].rglob("*") if path.is_file()}
    assert present == {marked["in"] / name: content for name, content in marked["files"].items()}


def test_the_stored_marks_carry_their_format(marked):
    stored = list((marked["out"] / ".marking").glob("*.json"))
    assert [json.loads(path.read_bytes())["format"] for path in stored] == [2] * (len(CLASS) + 2)
