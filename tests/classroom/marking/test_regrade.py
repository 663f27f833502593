"""`tsedu regrade` repeats the last marking."""

import json
import shlex
import shutil
from pathlib import Path

import pytest

from tests.classroom.marking.classes import ESSAY, enter, essay, rows_of, tsedu, write_class

RELEASE = Path(__file__).parents[2] / "release" / "75775ab.zip"


@pytest.fixture
def term(unrun, tmp_path, monkeypatch):
    files = {"class/1-2 - Al Bo - Oct 4, 2026 1015 PM/a.ipynb": essay("1")}
    files |= {"by mail/Cy Du.ipynb": essay("2", "no"), "essay.py": ESSAY.read_bytes()}
    files |= {"roster.csv": b"name,identifier\nAl Bo,1\nCy Du,2\nEd Fa,3\n"}
    monkeypatch.chdir(write_class(tmp_path / "term", files))
    options = ["--questions=essay.py", "--roster=roster.csv", "--due=2026-10-03 23:59"]
    options += ["--late-penalty=10", "--timeout=9", "--seed=secret", "--follow-through"]
    ran = tsedu("grade", "class", "by mail", "--out=out", *options)
    assert "run `tsedu regrade out`" in ran.output
    enter(Path("out"), "Al Bo", "why", value=5)
    monkeypatch.chdir(tmp_path)
    return tmp_path / "term"


def assert_repeated(ran, out):
    assert ran.exit_code == 0 and "(2 in an earlier run)" in ran.output, ran.output
    assert "The last run had" not in ran.output and "secret" not in ran.output
    scores = {row["student"]: row["score"] for row in rows_of(out / "grades.csv")}
    assert scores == {"Al Bo": str(4 + 5 - 1), "Cy Du": "", "Ed Fa": ""}


@pytest.mark.parametrize("moved", ["nothing", "all", "results", "a copy"])
def test_it_works_from_anywhere_and_after_a_move(term, moved):
    out, elsewhere = term / "out", term.with_name("else where")
    if moved == "results":
        out = out.rename(elsewhere)
    elif moved != "nothing":
        out = (shutil.move if moved == "all" else shutil.copytree)(term, elsewhere) / "out"
        write_class(term, {"roster.csv": b"not this one"})
    for _ in range(2):
        assert_repeated(tsedu("regrade", out), out)


def test_a_missing_file_is_named_with_the_command_to_mend(term):
    (term / "roster.csv").rename(term / "list.csv")
    ran = tsedu("regrade", term / "out")
    assert ran.exit_code == 1 and "roster.csv, where there is nothing" in ran.output
    mended = ran.output.splitlines()[-1].replace("roster.csv", "list.csv")
    assert_repeated(tsedu(*shlex.split(mended)[1:]), term / "out")


def test_what_cannot_be_repeated_is_explained(term, tmp_path):
    shutil.unpack_archive(RELEASE, tmp_path / "old")
    state = term / "out" / ".marking" / "state.json"
    state.write_text(json.dumps(json.loads(state.read_text()) | {"arguments": {}}))
    for folder, words in [
        ("old/results", "earlier release"),
        ("nowhere", "no marking has come to its end"),
        ("term/roster.csv", "no marking has come to its end"),
        ("term/out", "is damaged"),
    ]:
        ran = tsedu("regrade", folder)
        assert ran.exit_code == 1 and words in ran.output and "`tsedu grade`" in ran.output
    assert not (tmp_path / "nowhere").exists()
