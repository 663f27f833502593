"""The mock exam of docs/exam.md, from the teacher's two files to the grades."""

import base64
import json
import re
import shutil
import zlib
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from tests.classroom.marking.classes import grade, notebook, tsedu, write_class
from tests.course import ROOT
from tsedu.checks import open_sheet
from tsedu.checks.authoring.loading import own_questions
from tsedu.checks.encoding import decoded, encoded
from tsedu.checks.handout import Handout
from tsedu.classroom.files import read_notebook

DRIFT = "def drift_forecast(x, h):\n    return x[-1] + np.arange(1, h + 1) * (x[-1] - x[0]) / {}"


@pytest.fixture(scope="module")
def exam(tmp_path_factory):
    folder = shutil.copytree(ROOT / "docs" / "exam", tmp_path_factory.mktemp("exam") / "exam")
    ran = tsedu("sheets", folder / "mock_exam.ipynb", "--out", folder / "handout")
    assert ran.exit_code == 0, ran.output
    (file,) = (folder / "handout").iterdir()
    cells = [cell.source for cell in read_notebook(file).cells if cell.cell_type == "code"]
    text = re.search('HANDOUT = "(.*)"', cells[1])[1]
    return SimpleNamespace(folder=folder, file=file, cells=cells, text=text)


def test_the_master_passes_its_own_checks(exam):
    ran = tsedu("refresh", exam.folder / "mock_exam.ipynb")
    assert ran.exit_code == 0, ran.output
    assert "Score: 10 of 10" in (exam.folder / "mock_exam.ipynb").read_text("utf-8")
    again = tsedu("sheets", exam.folder / "mock_exam.ipynb", "--out", exam.file.parent)
    assert again.exit_code == 0, again.output


def test_the_handout_holds_no_answers(exam):
    unpacked = zlib.decompress(base64.b64decode(exam.text.split()[-1])).decode()
    everything = exam.file.read_text("utf-8").replace(exam.text, "") + unpacked
    secrets = "_kind", "phi**2", "slope", "acf", "mean left out", "mock_exam.py", "words of", "band"
    for secret in secrets:
        assert secret not in everything
    questions = json.loads(unpacked)["questions"]
    names = {name for each in questions.values() for mine in each["variants"] for name in mine}
    assert names == {"phi", "mean", "last", "x"}


def test_each_student_has_the_numbers_that_the_marker_uses(exam):
    ar1, identify, *_ = own_questions(exam.folder / "mock_exam.py")
    papers = set()
    for identifier in map(str, range(30)):
        sheet = open_sheet("mock_exam", f" {identifier}", handout=exam.text)
        assert sheet.given("ar1") == ar1.given(identifier)
        x = sheet.given("identify").x
        pd.testing.assert_series_equal(x, identify.given(identifier).x, check_exact=True)
        papers.add((repr(sheet.given("ar1")), x.sum()))
    assert len(papers) == 30


def test_the_check_tells_only_whether_something_is_filled_in(exam, capsys):
    namespace = {"__name__": "__main__"}
    for cell in exam.cells:
        exec(cell.replace("plots.series(x)", "x"), namespace)
    assert "Filled in: 0 of 3" in capsys.readouterr().out

    def said(question, **answers):
        return repr(Handout(exam.text, "zoe", answers).check(question))

    assert said("identify", family="AR") == said("identify", family="ma")
    assert said("identify", family="AR").startswith("Filled in.")
    assert "must be one of AR, MA" in said("identify", family="ARMA")
    assert "`two_steps` must be one number" in said("ar1", two_steps=(1, 5), two_steps_mse=1)
    assert said("ar1", two_steps=1, two_steps_mse=1).startswith("Filled in.")
    assert "must be a function" in said("drift", drift_forecast=3)
    assert said("drift", drift_forecast=lambda x, h: 0).startswith("Filled in.")
    exec("def drift_forecast(x, h):\n    return x\n    raise NotImplementedError", namespace)
    assert repr(namespace["sheet"].check("drift")).startswith("Filled in.")
    with pytest.raises(ValueError, match="has been changed"):
        Handout(exam.text[:-40], "zoe", {})


def test_the_exam_is_marked(exam, tmp_path):
    def sat(identifier, mean_matters=True, divisor="(len(x) - 1)"):
        """Answers that are worked out apart, from the hand-out alone, and typed in."""
        sheet = open_sheet("mock_exam", identifier, handout=exam.text)
        g, x = sheet.given("ar1"), sheet.given("identify").x
        one_step = (mean := g.mean * mean_matters) + g.phi * (g.last - mean)
        answers = [
            f"two_steps = {mean + g.phi * (one_step - mean):.2f}",
            f"two_steps_mse = {1 + g.phi * g.phi:.2f}",
            f"family = {'AR' if x.autocorr(2) > 0.35 else 'MA'!r}",
            DRIFT.format(divisor),
        ]
        return notebook([f"IDENTIFIER = {identifier!r}", *exam.cells[1:], *answers])

    files = {
        "ada.ipynb": sat("1"),
        "ben.ipynb": sat("2", mean_matters=False, divisor="len(x)"),
        "cy.ipynb": exam.file.read_bytes(),
        "di.ipynb": sat("3").replace(exam.text.split()[3].encode(), b"0" * 16),
    }
    source, questions = write_class(tmp_path / "in", files), exam.folder / "mock_exam.py"
    _, rows = grade(source, tmp_path / "out", "--jobs", 1, questions=questions)
    points = [[row[id] for id in ("ar1", "identify", "drift", "score")] for row in rows.values()]
    assert list(map(" ".join, points)) == ["4 2 4 ", "2 2 0 ", "0 0 0 0", "4 2 4 "]
    assert rows["ada"]["status"] == "to mark by hand: explain"
    assert "numbers are not those that the questions draw now" in rows["di"]["status"]
    report = (tmp_path / "out" / "report.html").read_text("utf-8")
    assert "mean left out" in report and "wrong divisor" in report


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("=> phi**2 * last", "=> mean + phi**2 * (last - mean)", "is not rejected"),
        ('"_kind": kind', '"_kind": kind, "truth": process', "cannot hold this ARMA"),
        ("QUESTIONS =", "VARIANTS = 0\nQUESTIONS =", "VARIANTS is 0"),
    ],
)
def test_faulty_questions_are_not_handed_out(tmp_path, old, new, words):
    folder = shutil.copytree(ROOT / "docs" / "exam", tmp_path / "exam")
    file = folder / "mock_exam.py"
    file.write_text(file.read_text("utf-8").replace(old, new), "utf-8")
    ran = tsedu("sheets", folder, "--out", tmp_path / "out")
    assert ran.exit_code == 1 and words in ran.output, ran.output


@pytest.mark.parametrize(("fault", "warned"), [("2 * right", False), ("3 * right", True)])
def test_code_to_mend_that_fits_no_row_of_its_table_is_warned_of(tmp_path, fault, warned):
    table = f"[f: first fault]\na: A.\n    => right + 1\n[f]\nboth: B.\n    => {fault}"
    (tmp_path / "mend.py").write_text(
        "from tsedu.checks import Function, Question\n"
        "part = Function('f', lambda x: x + 1, cases=lambda rng: [(1,), (5,)])\n"
        f"QUESTIONS = [Question('q', 'Q', points=2, parts=[part], mistakes={table!r})]"
    )
    faulty, mended = "def f(x):\n    return 2 * x + 2\n", "def f(x):\n    return 1 + x\n"
    cells = [
        'IDENTIFIER = ""',
        "from tsedu.checks import open_sheet\n"
        'sheet = open_sheet("mend", IDENTIFIER, questions="mend.py")',
        f"{faulty}### BEGIN SOLUTION\n{mended}### END SOLUTION",
        'sheet.check("q")',
    ]
    (tmp_path / "mend.ipynb").write_bytes(notebook(cells))
    ran = tsedu("sheets", tmp_path / "mend.ipynb", "--out", tmp_path / "out")
    assert ran.exit_code == 0 and ("fits none of its mistakes" in ran.output) == warned, ran.output


def test_a_mistake_that_merely_crashes_is_warned_of_and_stops_no_hand_out(tmp_path):
    folder = shutil.copytree(ROOT / "docs" / "exam", tmp_path / "exam")
    file = folder / "mock_exam.py"
    file.write_text(file.read_text("utf-8").replace("/ len(x)", "/ length(x)"), "utf-8")
    ran = tsedu("sheets", folder, "--out", tmp_path / "out")
    assert ran.exit_code == 0 and ran.output.count("'wrong divisor' merely crashes") == 1


@pytest.mark.parametrize(
    "index",
    [
        pd.RangeIndex(1, 4),
        pd.Index(["a", "b", "c"], name="letter"),
        pd.period_range("2020Q1", periods=3, freq="Q"),
        pd.date_range("2020-03-29", periods=3, freq="h", tz="Europe/Paris"),
        pd.to_datetime(["2020-01-01", "2020-01-05", "2021-01-01"]),
    ],
)
def test_numbers_come_back_exactly(index):
    series = pd.Series([0.1, np.nan, 1 / 3], index, name="x")
    rest = {"order": (1, 0), 2: [None, "é", np.float64(0.1)]}
    values = [series, series.to_frame(), np.eye(2, dtype=int), rest]
    x, table, array, others = decoded(json.loads(json.dumps(encoded(values))))
    pd.testing.assert_series_equal(x, series, check_exact=True)
    pd.testing.assert_frame_equal(table, series.to_frame(), check_exact=True)
    np.testing.assert_array_equal(array, values[2], strict=True)
    assert others == rest
