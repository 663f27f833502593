"""A teacher's exam is read alike with and without its notebook's metadata."""

import json

import pytest

from tests.classroom.marking.classes import grade, tsedu, write_class
from tests.course import ROOT
from tsedu.classroom.blanks import PLACE_FOR_PROSE

EXAM = ROOT / "docs" / "exam" / "mock_exam.py"

pytestmark = pytest.mark.usefixtures("unrun")


@pytest.fixture(scope="module")
def stripped(tmp_path_factory):
    """stripped(old, new) is the hand-out without metadata, with `new` in the cell of `old`."""
    folder = tmp_path_factory.mktemp("handout")
    assert tsedu("sheets", EXAM.with_suffix(".ipynb"), "--out", folder).exit_code == 0

    def edited(old="no cell has this", new=""):
        cells = json.loads((folder / "mock_exam.ipynb").read_bytes())["cells"]
        for cell in cells:
            cell["source"] = new if old in "".join(cell["source"]) else cell["source"]
        return json.dumps({"cells": cells}).encode()

    return edited


def test_the_wording_is_not_taken_for_work(tmp_path, stripped):
    files = {"Al/v1/e.ipynb": stripped(PLACE_FOR_PROSE, "The moon."), "Al/v2/e.ipynb": stripped()}
    files |= {"Bo/e.ipynb": stripped(), "Cy/e.ipynb": stripped(), "Cy/e.pdf": b""}
    _, rows = grade(write_class(tmp_path / "in", files), tmp_path / "out", questions=EXAM)
    assert "a later attempt has no work" in (tmp_path / "out" / "grades.csv").read_text("utf-8")
    assert (rows["Bo"]["score"], rows["Bo"]["status"]) == ("0", "marked; missing identifier")
    assert "untouched, but came with e.pdf" in rows["Cy"]["status"]
    page = (tmp_path / "out" / "answers" / "mock_exam-explain.html").read_text("utf-8")
    assert "The moon." in page and "double-click" not in page


def test_without_its_opening_cell_the_handout_tells_the_sheet(tmp_path, stripped):
    source = write_class(tmp_path / "in", {"Al.ipynb": stripped("open_sheet(")})
    assert grade(source, tmp_path / "a", questions=EXAM)[1]["Al"]["sheet"] == "mock_exam"
    assert "give its file with --questions" in grade(source, tmp_path / "b", questions=None)[0]
