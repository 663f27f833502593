"""What is marked anew, and what the folder of results keeps. No notebook needs to run for this."""

import json

import pytest

from tests.classroom.marking.classes import QUIZ, grade, quiz, rows_of, tsedu, write_class
from tsedu.classroom.marking import command
from tsedu.classroom.marking.marks import Assessment
from tsedu.classroom.marking.running import batch
from tsedu.classroom.marking.running.sandbox import Sandbox


@pytest.fixture
def seeds(monkeypatch):
    """The seed of each notebook that would have been run."""
    used = []

    def mark_notebook(notebook, paper, seed, *rest):
        used.append(seed)
        return Assessment(notebook.identifier())

    monkeypatch.setattr(batch, "mark_notebook", mark_notebook)
    monkeypatch.setattr(command, "find_sandbox", lambda _: Sandbox())
    return used


@pytest.fixture
def source(tmp_path):
    return write_class(tmp_path / "in", {"a.ipynb": quiz("a"), "b.ipynb": quiz("b")})


def test_only_what_changed_is_marked_anew(seeds, source, tmp_path):
    def marked(*options, questions=QUIZ):
        seeds.clear()
        grade(source, tmp_path / "out", *options, questions=questions)
        return len(seeds)

    assert [marked(), marked(), marked("--jobs", 1)] == [2, 0, 0]
    write_class(source, {"b.ipynb": quiz("b", half="half = 1")})
    assert marked() == 1
    assert [marked("--timeout", 9), marked("--memory", 900)] == [2, 2]
    assert [marked("--seed", "new"), marked()] == [2, 0]
    write_class(tmp_path, {"quiz.py": QUIZ.read_bytes().replace(b"g.n / 2", b"g.n * 0.5")})
    assert marked(questions=tmp_path / "quiz.py") == 2
    for stored in (tmp_path / "out" / ".marking").glob("?" * 64 + ".json"):
        stored.write_bytes(stored.read_bytes()[:20])
    assert marked() == 2


def test_each_folder_has_a_secret_seed_of_its_own(seeds, source, tmp_path):
    for out in "one", "two":
        grade(source, tmp_path / out)
    assert len(set(seeds)) == 4


def test_nothing_of_the_users_is_lost(seeds, source, tmp_path):
    out = write_class(tmp_path / "out", {"grades.csv": b"last year", "feedback/a.html": b"mine"})
    grade(source, out)
    write_class(out, {"grades.csv": b"corrected by hand"})
    output, rows = grade(source, out)
    assert "kept as" in output and list(rows) == ["a", "b"]
    assert "kept as" not in grade(source, out)[0]
    assert {path.name: path.read_bytes() for path in out.rglob("*kept*")} == {
        "grades (kept 1).csv": b"last year",
        "grades (kept 2).csv": b"corrected by hand",
        "a (kept 1).html": b"mine",
    }
    grade(source / "a.ipynb", out)
    assert len(rows_of(out / "grades (kept 3).csv")) == 2


def test_namesakes_each_get_a_row_and_a_page(seeds, tmp_path):
    names = ["Li/1.ipynb", "Li/2.ipynb", "Li.ipynb", "Lï.ipynb", "李.ipynb", "王.ipynb"]
    source = write_class(tmp_path, {name: quiz(name) for name in names})
    for _ in range(2):  # the results, inside the folder, are nobody's submission
        grade(source, source / "results")
    rows = rows_of(source / "results" / "grades.csv")
    assert sorted(row["identifier"] for row in rows) == sorted(names)
    assert sum("several files" in row["status"] for row in rows) == 3
    assert len(list((source / "results" / "feedback").iterdir())) == len(names)


def test_bad_arguments_are_explained(seeds, source, tmp_path):
    files = {"new/.marking/state.json": json.dumps({"format": 99}).encode(), "bad.zip": b"PK"}
    write_class(tmp_path, files | {"none/notes.txt": b"", "slip.py": b"\n1 / 0", "bare.py": b""})
    out = ["--out", tmp_path / "out"]
    for arguments, words in [
        ([tmp_path / "absent", *out], "there is nothing at"),
        ([tmp_path / "none", *out], "there is no notebook in"),
        ([tmp_path / "bad.zip", *out], "is a broken zip"),
        ([source, "--out", source], "name another folder"),
        ([source, "--out", tmp_path / "bad.zip"], "is a file"),
        ([source, "--out", tmp_path / "new"], "newer tsedu"),
        ([source, *out, "--questions", tmp_path / "absent.py"], "no file of questions"),
        ([source, *out, "--questions", tmp_path / "slip.py"], "at line 2 with ZeroDivisionError"),
        ([source, *out, "--questions", tmp_path / "bare.py"], "must define QUESTIONS"),
        ([source, *out, "--worksheet", tmp_path / "slip.py"], "lacks the columns"),
    ]:
        ran = tsedu("grade", *arguments)
        assert ran.exit_code == 1 and words in ran.output, ran.output
    assert not seeds and not (tmp_path / "out").exists()
