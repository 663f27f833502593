"""A changed submission holds back only the marks whose own answer changed."""

import json
import shutil
from pathlib import Path

import pytest

from tests.classroom.marking.classes import ESSAY, enter, essay, grade, quiz, write_class

RELEASE = Path(__file__).parents[3] / "release" / "75775ab.zip"


@pytest.mark.parametrize("is_read_first", [False, True])
@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({"days": "no"}, "marked; changed since you marked days"),
        ({"text": "The sun."}, "marked; changed since you marked why"),
        ({"days": "no", "text": "The sun."}, "marked; changed since you marked days, why"),
        ({"student": "2"}, "marked"),  # these questions draw no numbers
    ],
)
def test_only_the_changed_answer_is_held_back(unrun, tmp_path, changes, status, is_read_first):
    def status_of(paper):
        source = write_class(tmp_path / "in", {"Al.ipynb": paper})
        return grade(source, tmp_path / "out", questions=ESSAY)[1]["Al"]["status"]

    status_of(essay("1"))
    for question in "days", "why":
        enter(tmp_path / "out", "Al", question, value=3)
    if is_read_first:
        assert status_of(essay("1")) == "marked"
    assert [status_of(essay(**{"student": "1"} | changes)) for _ in range(2)] == [status] * 2


def test_an_answer_changes_with_a_cell_elsewhere_that_it_uses(tmp_path):
    def status_of(divisor):
        paper = quiz("1", colour=f"colour, k = 'red', {divisor}", total="total = np.sum(x) / k")
        source = write_class(tmp_path / "in", {"Al.ipynb": paper})
        return grade(source, tmp_path / "out")[1]["Al"]["status"]

    status_of(2)
    for question in "half", "total", "functions":
        enter(tmp_path / "out", "Al", question, value=1)
    assert status_of(3) == "marked; changed since you marked total"


@pytest.mark.parametrize("is_upgraded_first", [False, True])
def test_marks_of_the_last_release(tmp_path, is_upgraded_first):
    def status():
        questions = tmp_path / "exam" / "mock_exam.py"
        return grade(tmp_path / "class", tmp_path / "results", questions=questions)[1]["e1"][
            "status"
        ]

    shutil.unpack_archive(RELEASE, tmp_path)
    for other in (tmp_path / "class").glob("s*"):
        shutil.rmtree(other)
    if is_upgraded_first:
        assert status() == "marked"
    paper = json.loads((file := tmp_path / "class" / "e1" / "mock_exam.ipynb").read_bytes())
    paper["cells"].append({"cell_type": "markdown", "source": "One more thought."})
    file.write_text(json.dumps(paper))
    held = "explain" if is_upgraded_first else "ar1, explain"
    assert status() == f"marked; changed since you marked {held}"
