"""What each release offered and stored still works. `tools/freeze_release.py` makes the zips."""

import functools
import importlib
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import typer

from tests.classroom.marking.classes import grade, rows_of, tsedu
from tests.course import ROOT, run_sheet
from tools.freeze_release import arguments
from tsedu import _aliases
from tsedu.classroom.cli import app


@pytest.fixture(params=sorted(Path(__file__).parent.glob("*.zip")), ids=lambda path: path.stem)
def release(request, tmp_path):
    shutil.unpack_archive(request.param, tmp_path)
    return tmp_path


def surface(release, part):
    return json.loads((release / "surface.json").read_text("utf-8"))[part]


def test_every_module_name_and_argument_is_still_there(release):
    for path, names in surface(release, "modules").items():
        for name, before in names.items():  # a module with no public name is private
            module = importlib.import_module(path)
            thing = functools.reduce(getattr, name.split("."), module)
            assert [each for each in arguments(thing) if each in before] == before, f"{path}.{name}"


def test_every_command_and_flag_is_still_there(release):
    commands = typer.main.get_command(app).commands
    for name, flags in surface(release, "commands").items():
        now = {flag for each in commands[name].params for flag in each.opts + each.secondary_opts}
        assert set(flags) <= now, name


@pytest.mark.parametrize(("old", "new"), _aliases.MOVED.items())
def test_an_old_path_gives_the_new_module_itself(old, new):
    assert importlib.import_module(f"tsedu.{old}") is importlib.import_module(f"tsedu.{new}")


def test_old_paths_work_in_every_form_of_import_from_a_cold_start():
    code = """
import tsedu as ts
assert ts.levinson.durbin_levinson is ts.durbin_levinson
assert ts.arma.ARMA is ts.ARMA and ts.boxjenkins.search.__name__.endswith("optimiser.search")
from tsedu import naive
from tsedu.kernel import *
from tsedu.checks.sheet import Sheet, open_sheet
from tsedu.checks.questions import s02_durbin_levinson
assert s02_durbin_levinson.BY_HAND.id == "levinson_by_hand"
import tsedu.checks.sheets.s03_innovations as old
import tsedu.checks.questions.s03_innovations as new
assert old is new and fit_kernel is ts.fit_kernel and naive.fit_naive is ts.fit_naive
from tsedu.contest import *
from tsedu.boxjenkins import *
from tsedu.boxjenkins.selection import NonNegativeFit, search_arima
assert auto_arima is ts.auto_arima and lineup.run_contest is run_contest
assert ts.basics.screening.screen is ts.automatic.screening.screen
assert not hasattr(ts, "nothing") and not hasattr(ts.kernel, "nothing")
"""
    subprocess.run([sys.executable, "-c", code], check=True)


def test_a_course_folder_is_brought_up_to_date_and_keeps_its_work(release):
    mine, *untouched = sorted((release / "course" / "exercises").glob("*.ipynb"))
    mine.write_bytes(work := mine.read_bytes().replace(b"Your code here", b"Mine"))
    assert tsedu("start", release / "course", "--copy-only").exit_code == 0
    assert mine.read_bytes() == work
    for sheet in untouched:
        assert sheet.read_bytes() == (ROOT / "exercises" / sheet.name).read_bytes()
    assert not (release / "course" / "solutions").exists()


def test_filled_in_sheets_and_a_handout_still_open_and_check(release):
    for path in sorted((release / "class").glob("*/*.ipynb")):
        run_sheet(path, path.parent.name)["sheet"].score()  # raises unless all are right


def test_results_open_and_the_same_sheets_get_the_same_marks(release):
    def scores(rows):
        return {row["student"]: (row["sheet"], row["score"], row["max_score"]) for row in rows}

    before = scores(rows_of(release / "results" / "grades.csv"))
    questions = release / "exam" / "mock_exam.py"
    _, rows = grade(release / "class", release / "results", questions=questions)
    assert scores(rows.values()) == before
    assert not list((release / "results").rglob("*(kept*"))


def test_marks_and_comments_by_hand_outlive_a_lost_spreadsheet(tmp_path):
    shutil.unpack_archive(Path(__file__).with_name("75775ab.zip"), tmp_path)
    (tmp_path / "results" / "marks.xlsx").unlink()
    questions = tmp_path / "exam" / "mock_exam.py"
    _, rows = grade(tmp_path / "class", tmp_path / "results", questions=questions)
    assert float(rows["e1"]["score"]) == 3 + 2 + 4 + 2.5
    assert "Say what the band is." in (tmp_path / "results/feedback/e1.html").read_text("utf-8")
