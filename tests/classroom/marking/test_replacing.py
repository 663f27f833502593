"""Results are replaced together or not at all."""

import errno
import io
import os
import signal
from pathlib import Path

import pytest

from tests.classroom.marking.classes import ESSAY, enter, essay, grade, tsedu, write_class
from tsedu.classroom.marking.reports import pages

pytestmark = pytest.mark.usefixtures("unrun")


def contents(folder):
    """Without the findings on each notebook, which are stored as they come."""
    files = (path for path in folder.rglob("*") if path.is_file() and len(path.stem) != 64)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def lock(patch, name):
    """As Excel does on Windows: the file can be read, and nothing else."""

    def guarded(function, is_writing=lambda *_: True):
        def call(*arguments, **options):
            paths = [Path(each).name for each in arguments[:2] if isinstance(each, str | Path)]
            if name in paths and is_writing(*arguments):
                raise PermissionError(errno.EACCES, "Access is denied")
            return function(*arguments, **options)

        return call

    for function in "replace", "rename", "unlink":
        patch.setattr(os, function, guarded(getattr(os, function)))
    patch.setattr(io, "open", guarded(io.open, lambda _, mode="r", *more: mode not in "rb"))


class Second:
    """A second run is due, which changes every file, and sets one aside."""

    def __init__(self, folder):
        self.source = write_class(folder / "in", {"Al.ipynb": essay("1"), "Bo.ipynb": essay("2")})
        self.out = folder / "out"
        self.grade()
        enter(self.out, "Al", "why", value=5)
        self.grade()
        write_class(self.source, {"Bo.ipynb": essay("2", "no"), "Cy.ipynb": essay("3")})
        write_class(self.out, {"grades.csv": b"corrected by hand"})
        self.before = contents(self.out)

    def grade(self):
        return grade(self.source, self.out, questions=ESSAY)

    def attempt(self):
        return tsedu("grade", self.source, "--out", self.out, "--questions", ESSAY, "--seed=new")

    def assert_nothing_changed_and_all_goes_on(self):
        assert contents(self.out) == self.before
        assert [row["score"] for row in self.grade()[1].values()] == ["9", "", ""]
        assert [path.name for path in self.out.rglob("*kept*")] == ["grades (kept 1).csv"]


@pytest.fixture
def second(unrun, tmp_path):
    return Second(tmp_path)


@pytest.mark.parametrize(
    "name", ["grades.xlsx", "marks.xlsx", "grades.csv", "report.html", "Bo.html", "state.json"]
)
def test_a_locked_file_is_named_and_nothing_is_replaced(second, name):
    with pytest.MonkeyPatch.context() as patch:
        lock(patch, name)
        ran = second.attempt()
    assert ran.exit_code == 1 and f"{name} cannot be written" in ran.output
    assert "close it" in ran.output
    second.assert_nothing_changed_and_all_goes_on()


@pytest.mark.parametrize("failure", [OSError(errno.ENOSPC, "No space left"), KeyboardInterrupt()])
@pytest.mark.parametrize(("owner", "step"), [(Path, "write_bytes"), (os, "replace")])
def test_a_full_disk_or_ctrl_c_at_any_step_leaves_the_old_results(second, failure, owner, step):
    real, failures = getattr(owner, step), 0
    while True:
        calls = iter(range(1000))

        def failing(*arguments, calls=calls, fatal=failures):
            real(*arguments)
            if next(calls) == fatal:
                raise failure

        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(owner, step, failing)
            ran = second.attempt()
        if ran.exit_code == 0:
            break
        assert ("make room" if isinstance(failure, OSError) else "Interrupted") in ran.output
        assert contents(second.out) == second.before
        failures += 1
    assert failures >= 10


def test_ctrl_c_among_the_renames_lets_them_finish(second, monkeypatch):
    def interrupted(source, target, real=os.replace):
        if target.name == "report.html":
            signal.raise_signal(signal.SIGINT)
        real(source, target)

    monkeypatch.setattr(os, "replace", interrupted)
    assert second.attempt().exit_code == 0 and (second.out / "feedback" / "Cy.html").exists()


def test_a_mark_that_is_saved_while_the_pages_are_made_is_kept(second):
    def saving(mark, real=pages.feedback_page):
        enter(second.out, "Bo", "why", value=2)
        return real(mark)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pages, "feedback_page", saving)
        assert "marks.xlsx was saved just now" in second.attempt().output
    assert second.grade()[1]["Bo"]["score"] == "2"


def test_a_locked_gradebook_stays_as_it_is(second, tmp_path, monkeypatch):
    second.grade()
    term = write_class(tmp_path / "term", {"term.xlsx": b"old"})
    lock(monkeypatch, "term.xlsx")
    ran = tsedu("gradebook", second.out, "--out", term / "term.xlsx")
    assert ran.exit_code == 1 and "term.xlsx cannot be written" in ran.output
    assert contents(term) == {"term.xlsx": b"old"}
