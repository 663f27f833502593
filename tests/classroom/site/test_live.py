"""`tsedu export --live`. What runs Python in Chromium needs a Pyodide folder in TSEDU_PYODIDE.

ALL_LIVE=1 runs every lesson and every sheet there, and not those of 06 alone.
"""

import io
import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from importlib import metadata
from pathlib import Path
from urllib.parse import urlsplit

import nbformat
import openpyxl
import pytest
from playwright.sync_api import expect

from tests.browser import chromium, run_live, static_host, wait_for_python
from tests.classroom.marking.classes import rows_of, tsedu
from tests.course import BLANKS, LESSONS, MASTERS, ROOT, each
from tests.lessons.test_round import MASTER, Student, get_stuck
from tsedu.classroom.files import WIDGET_VIEW, read_notebook, write_notebook
from tsedu.classroom.site import live
from tsedu.classroom.site.export import export
from tsedu.classroom.site.wheels import wheels

PYODIDE = os.environ.get("TSEDU_PYODIDE")
NO_PYODIDE = "TSEDU_PYODIDE names no folder of Pyodide, so nothing is run live"
NAME = "06_exponential_smoothing"


def test_the_wheels_hold_the_library_and_what_it_imports_but_no_solution(tmp_path):
    packed = wheels()
    assert packed == wheels()
    for content in packed.values():
        zipfile.ZipFile(io.BytesIO(content)).extractall(tmp_path)
    assert {"tsedu", "ipywidgets", "comm", "openpyxl", "et_xmlfile"} <= set(os.listdir(tmp_path))
    assert not {"numpy", "jupyterlab", "nbformat", "pytest"} & set(os.listdir(tmp_path))
    packed_sheets = sorted(tmp_path.rglob("*.ipynb"))
    assert [path.read_bytes() for path in packed_sheets] == [path.read_bytes() for path in BLANKS]
    code = """
import importlib, os, pkgutil, sys, tsedu
sys.modules.update(dict.fromkeys(["nbformat", "psutil", "rich", "typer", "tsedu.classroom"]))
assert os.path.samefile(tsedu.__path__[0], "tsedu") and len(tsedu.load("airline")) == 144
for module in pkgutil.walk_packages(tsedu.__path__, "tsedu."):
    module.name == "tsedu.__main__" or importlib.import_module(module.name)
assert len(tsedu.checks.open_sheet("02_durbin_levinson").given("levinson_by_hand").gamma) == 4
"""
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=True)


def test_what_stands_in_the_way_is_named_before_anything_is_written(tmp_path, monkeypatch):
    def refusal(*options):
        result = tsedu("export", tmp_path, *options)
        assert result.exit_code == 1 and not (tmp_path / "index.html").exists()
        return result.output

    assert "add --live" in refusal("--pyodide", tmp_path)
    assert "is not a Pyodide" in refusal("--live", "--pyodide", tmp_path)
    packages = {name: {"depends": [], "file_name": name} for name in live.PRELOADED}
    (tmp_path / live.LOCK).write_text(json.dumps({"packages": packages}))
    assert "lacks pyodide.mjs" in refusal("--live", "--pyodide", tmp_path)
    (tmp_path / "live").mkdir()
    assert "not made by tsedu" in refusal("--live")
    monkeypatch.setattr(metadata, "version", lambda name: "0.1")
    assert re.search(r'pip install .*"jupyterlite-core\S+" "jupyterlite-pyo', refusal("--live"))


@pytest.fixture
def course(tmp_path):
    """A teacher's course: one lesson, and its sheet."""
    for part in "notebooks", "exercises", "solutions":
        (tmp_path / part).mkdir()
        shutil.copy(ROOT / part / f"{NAME}.ipynb", tmp_path / part)
    return tmp_path


def test_the_live_edition_has_the_course_and_nothing_else(course):
    assert tsedu("export", course / "site", "--live", "--course", course).exit_code == 0
    folder = course / "site" / "live"
    files = sorted(path.relative_to(folder / "files") for path in folder.glob("files/*/*"))
    assert files == [Path("exercises", f"{NAME}.ipynb"), Path("notebooks", f"{NAME}.ipynb")]
    assert all((folder / "files" / f).read_bytes() == (course / f).read_bytes() for f in files)
    config = json.loads((folder / "jupyter-lite.json").read_bytes())["jupyter-config-data"]
    assert {each["name"] for each in config["federated_extensions"]} == set(live.EXTENSIONS)
    assert '"pyodideUrl": "https://cdn.jsdelivr.net/pyodide/v' in json.dumps(config)
    assert "is left as it was" in tsedu("export", course / "site", "--course", course).output
    assert (folder / "lab" / "index.html").exists()


def test_the_student_is_told_when_python_is_out_of_reach(course):
    if not PYODIDE:
        pytest.skip(NO_PYODIDE)
    export(course, course / "site", live=True, pyodide=Path(PYODIDE))
    shutil.rmtree(course / "site" / "live" / "pyodide")
    with static_host(course / "site") as (address, _), chromium() as page:
        page.goto(address)
        page.click("text=run live")
        expect(page.locator("#tsedu-status")).to_contain_text("cannot be loaded", timeout=120_000)


@pytest.fixture(scope="module")
def hosted(tmp_path_factory):
    """A page, the address of the published course, and a way to publish again."""
    if not PYODIDE:
        pytest.skip(NO_PYODIDE)
    site = tmp_path_factory.mktemp("live")

    def publish(course=ROOT):
        export(course, site, live=True, pyodide=Path(PYODIDE))

    publish()
    with static_host(site) as (address, _), chromium(height=1000) as page:
        asked = []
        page.context.on("request", lambda request: asked.append(request.url))
        yield page, address, publish
        assert {urlsplit(url).hostname for url in asked if url.startswith("http")} == {"127.0.0.1"}


def open_live(page, address, path):
    page.goto(f"{address}live/lab/index.html?path={path}")
    wait_for_python(page)


def faults_in(cells):
    outputs = (output for cell in cells for output in cell["outputs"])
    faults = [o for o in outputs if o["output_type"] == "error" or o.get("name") == "stderr"]
    return faults or [cell["source"] for cell in cells if not cell["execution_count"]]


def sources(page):
    return page.evaluate(
        "jupyterapp.shell.currentWidget.model.sharedModel.cells.map(cell => cell.source)"
    )


def type_in(page, number, source):
    """Change a cell, and wait until that is saved, which takes no command."""
    page.evaluate(
        """async ([number, source]) => {
            const {context, model} = jupyterapp.shell.currentWidget;
            model.sharedModel.cells[number].setSource(source);
            const saved = async () => (await jupyterapp.serviceManager.contents.get(
                context.path, {content: true})).content.cells[number].source;
            for (let left = 600; left && [await saved()].flat().join("") !== source; left--)
                await new Promise(resolve => setTimeout(resolve, 100));
        }""",
        [number, source],
    )


def scroll_to(page, text):
    number = next(n for n, source in enumerate(sources(page)) if re.search(text, source))
    page.evaluate("n => jupyterapp.shell.currentWidget.content.scrollToItem(n)", number)
    return page.locator(f".jp-Notebook:visible .jp-Cell[data-windowed-list-index='{number}']")


def download(page, folder):
    with page.expect_download() as started:
        page.click("text=Download this notebook")
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path


@each([path for path in LESSONS if os.environ.get("ALL_LIVE") or path.stem == NAME])
def test_a_lesson_runs_to_its_end(hosted, path):
    page, address, _ = hosted
    page.goto(f"{address}{path.stem}.html")
    page.click("text=Run this lesson live")
    expect(page.locator("#tsedu-status")).to_contain_text("Loading Python", timeout=120_000)
    page.click("[data-id=table-of-contents]")
    expect(page.locator(".jp-tocItem").first).to_be_visible(timeout=60_000)
    wait_for_python(page)
    assert "\n," not in "".join(page.locator(".jp-RenderedText").all_text_contents())
    assert faults_in(run_live(page)) == []
    if path.stem != NAME:
        return

    widget = scroll_to(page, r"widgets\.\w+\(")
    picture = widget.locator("img.widget-image")
    before = picture.get_attribute("src")
    widget.locator(".noUi-handle").first.press("ArrowRight")
    expect(picture).not_to_have_attribute("src", before, timeout=60_000)

    type_in(page, 0, "My notes")
    page.reload()
    page.wait_for_selector("#tsedu-download:enabled")
    assert sources(page)[0] == "My notes"
    scroll_to(page, r"widgets\.\w+\(").locator(".jp-RenderedImage img").wait_for()
    assert "Loading widget" not in page.inner_text(".jp-Notebook")


@pytest.mark.skipif(not os.environ.get("ALL_LIVE"), reason="ALL_LIVE is not set")
@each(MASTERS)
def test_a_master_sheet_earns_every_point(hosted, path):
    page, address, _ = hosted
    page.goto(f"{address}live/lab/index.html")
    upload(page, path)
    assert faults_in(run_live(page)) == []


def upload(page, path):
    with page.expect_file_chooser() as chooser:
        page.locator("[title='Upload Files']").first.click()
    chooser.value.set_files(path)
    wait_for_python(page)


def test_a_sheet_outlives_a_reload_and_a_new_export_and_gets_full_marks(hosted, course):
    page, address, publish = hosted
    other, third, *_ = (path for path in BLANKS if path.stem != NAME)
    page.goto(f"{address}live/lab/index.html?path=exercises/{other.name}")
    page.wait_for_selector("#tsedu-download:enabled")
    page.evaluate("jupyterapp.commands.execute('docmanager:save')")

    open_live(page, address, f"exercises/{NAME}.ipynb")
    solved = {
        cell.id: cell.source for cell in read_notebook(course / "solutions" / f"{NAME}.ipynb").cells
    }
    for number, cell in enumerate(read_notebook(course / "exercises" / f"{NAME}.ipynb").cells):
        if cell.cell_type == "code" and cell.source != solved[cell.id]:
            answer = re.sub(r".*(BEGIN|END) SOLUTION.*", "", solved[cell.id])
            type_in(page, number, answer)
    type_in(page, 0, 'IDENTIFIER = "22104567"')
    assert faults_in(run_live(page)) == []
    work = sources(page)
    # Browsers keep students' work under this name: if it changes, they no longer find it.
    stores = [store["name"] for store in page.evaluate("indexedDB.databases()")]
    assert stores == ["JupyterLite Storage - /a%20teacher/course/live/"]

    newer = read_notebook(third)
    for name in other.name, f"{NAME}.ipynb":
        write_notebook(newer, course / "exercises" / name)
    try:
        publish(course)
        page.reload()
        page.wait_for_selector("#tsedu-download:enabled")
        assert sources(page) == work
        handed_in = download(page, course / "class")
        # What the student only opened gives way to the new edition.
        page.goto(f"{address}live/lab/index.html?path=exercises/{other.name}")
        page.wait_for_selector("#tsedu-download:enabled")
        assert sources(page) == [cell.source for cell in newer.cells]
    finally:
        publish()

    nbformat.validate(read_notebook(handed_in))
    assert WIDGET_VIEW not in handed_in.read_text("utf-8")
    assert tsedu("grade", handed_in, "--out", course / "results").exit_code == 0
    (row,) = rows_of(course / "results" / "grades.csv")
    assert float(row["score"]) == float(row["max_score"]) > 0


def test_a_handout_opens_and_a_file_of_ones_own_is_read(hosted, tmp_path):
    page, address, _ = hosted
    master = ROOT / "docs" / "exam" / "mock_exam.ipynb"
    assert tsedu("sheets", master, "--out", tmp_path).exit_code == 0
    handout = read_notebook(tmp_path / master.name)
    for cell in handout.cells:
        cell.source = cell.source.replace('IDENTIFIER = ""', 'IDENTIFIER = "22104567"')
    # Lesson 08's cell, here so that one start of Python serves both.
    handout.cells.append(nbformat.v4.new_code_cell("from tsedu import widgets\nwidgets.own_file()"))
    write_notebook(handout, tmp_path / master.name)
    page.goto(f"{address}live/lab/index.html")
    upload(page, tmp_path / master.name)
    cells = run_live(page)
    assert faults_in(cells) == []
    assert "Filled in: 0 of" in json.dumps(cells)

    book = openpyxl.Workbook()
    for row in [("year", "sold"), *((2000 + t, 50.5 + t) for t in range(20))]:
        book.active.append(row)
    book.save(tmp_path / "mine.xlsx")
    widget = scroll_to(page, "own_file")
    with page.expect_file_chooser() as chooser:
        widget.locator(".widget-upload").click()
    chooser.value.set_files(tmp_path / "mine.xlsx")
    page.get_by_text("mine.xlsx: 20 values, 2000 to 2019.").wait_for()
    page.get_by_role("button", name="Forecast", exact=True).click()
    with page.expect_download() as forecast:
        page.get_by_text("Save forecast.csv").click()
    assert forecast.value.path().read_text("utf-8").splitlines()[1].startswith("2020-01-01,70.5,")


def test_a_student_who_is_stuck_is_helped_as_in_jupyterlab(hosted, tmp_path):
    page, address, _ = hosted
    open_live(page, address, f"exercises/{MASTER.name}")
    # Only the cells in view would be drawn.
    page.evaluate(
        """() => {
            const {content} = jupyterapp.shell.currentWidget;
            content.notebookConfig = {...content.notebookConfig, windowingMode: "none"};
        }"""
    )
    get_stuck(Student(page))
    assert WIDGET_VIEW not in download(page, tmp_path).read_text("utf-8")
