"""The pages and slides, opened from disk with the network off."""

import os
import re
from html import unescape
from urllib.parse import unquote

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output
from typer.testing import CliRunner

import tsedu
from tests.browser import chromium
from tests.course import BLANKS, IN_A_BROWSER, LESSONS, MASTERS, each
from tsedu.classroom.cli import app
from tsedu.classroom.files import descriptions_of, pictures_in, read_notebook, write_notebook
from tsedu.classroom.refresh import misdescribed
from tsedu.classroom.site.export import LIBRARY, export


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    assert CliRunner().invoke(app, ["export", str(folder)]).exit_code == 0
    return folder


@pytest.fixture(scope="module")
def page():
    with chromium() as page:
        page.context.set_offline(True)
        yield page


def open_page(page, site, name):
    page.goto((site / f"{name}.html").as_uri())
    if name in {lesson.stem for lesson in LESSONS} or name.endswith(".slides"):
        page.wait_for_selector(".typeset")


def test_every_link_asset_and_anchor_is_in_the_folder(site):
    pages = {path.name: path.read_text("utf-8") for path in site.glob("*.html")}
    assert {f"{p.stem}{end}" for p in LESSONS for end in (".html", ".slides.html")} < set(pages)
    for name, html in pages.items():
        assert 'src="http' not in html
        for link in re.findall(r'(?:href|src|action)="(?!data:|https?:)([^"?]+)', html):
            target, _, anchor = unquote(unescape(link)).partition("#")
            assert (site / (target or name)).is_file(), (name, link)
            if anchor and not name.endswith(".slides.html"):
                ids = re.findall(r' id="([^"]*)"', pages[target or name])
                assert [*map(unescape, ids)].count(anchor) == 1, (name, link)
    assert [sheet for sheet in BLANKS if f'"sheets/{sheet.name}"' not in pages["index.html"]] == []


@each(LESSONS + MASTERS)
def test_every_figure_has_a_description_of_its_own(path):
    cells = read_notebook(path).cells
    assert [c.source for c in cells if len(descriptions_of(c)) != len(pictures_in(c))] == []
    texts = [text for cell in cells for text in descriptions_of(cell)]
    assert len(set(texts)) == len(texts) and all(len(text) > 30 for text in texts)


def test_the_reference_has_every_name_and_the_methods_of_results(site):
    html = (site / LIBRARY).read_text("utf-8")
    assert [name for name in tsedu.__all__ if f'id="ts.{name}"' not in html] == []
    assert "<code>.forecast(horizon" in html.partition('id="ARIMAFit"')[2].partition("<h3")[0]
    assert not re.search(r" at 0x|numpy\._typing", html)


def test_search_leads_to_the_section(site, page):
    open_page(page, site, "index")
    page.get_by_role("searchbox").fill("Innovations")
    page.keyboard.press("Enter")
    first = page.locator("#results a").first
    assert first.get_attribute("href").startswith("03_innovations.html#")
    for typed, found in ("ljung box", True), ("<i>(zzzz", False), ("previsions", True):
        page.get_by_role("searchbox").fill(typed)
        assert bool(page.locator("#results li").count()) == found, typed
    assert page.locator("#count i").count() == 0


def test_a_page_fits_a_phone_and_prints_its_folded_parts(site, page):
    page.set_viewport_size({"width": 390, "height": 800})
    try:
        for name in "index", LIBRARY.removesuffix(".html"), LESSONS[2].stem:
            open_page(page, site, name)
            assert page.evaluate("document.documentElement.scrollWidth") == 390, name
    finally:
        page.set_viewport_size({"width": 1280, "height": 720})
    assert page.get_attribute("[rel=prev]", "href") == f"{LESSONS[1].stem}.html"
    assert page.get_attribute("[rel=next]", "href") == f"{LESSONS[3].stem}.html"
    folded = page.locator("main details:not([open])")
    for event, any_folded in ("beforeprint", False), ("afterprint", True):
        page.evaluate("name => dispatchEvent(new Event(name))", event)
        assert bool(folded.count()) == any_folded


@pytest.mark.skipif(not os.environ.get("TSEDU_AXE"), reason="TSEDU_AXE names no axe.min.js")
@pytest.mark.parametrize("width", [390, 1280])
def test_axe_finds_no_serious_fault(site, page, width):
    page.set_viewport_size({"width": width, "height": 720})
    for name in "index", LESSONS[3].stem, LESSONS[6].stem:
        open_page(page, site, name)
        page.add_script_tag(path=os.environ["TSEDU_AXE"])
        faults = page.evaluate("axe.run({resultTypes: ['violations']})")["violations"]
        serious = [fault for fault in faults if fault["impact"] in ("serious", "critical")]
        assert [(name, f["id"], f["nodes"][0]["html"][:200]) for f in serious] == []


def test_keys_and_addresses_move_through_a_deck(site, page):
    page.goto((site / f"{LESSONS[0].stem}.slides.html").as_uri() + "#/3")
    page.wait_for_selector(".typeset")
    for key, number in ("Shift", 4), ("ArrowRight", 5), ("PageUp", 4), ("Home", 1), ("ArrowUp", 1):
        page.keyboard.press(key)
        assert page.locator("section:visible").get_attribute("data-number").startswith(f"{number} ")
    page.keyboard.press("o")
    page.locator("section").nth(7).click()
    assert page.url.endswith("#/7") and page.locator("section:visible").count() == 1


@each(IN_A_BROWSER)
def test_slides_fit_the_screen_with_their_formulas_typeset(site, page, path):
    failed = []
    page.on("requestfailed", lambda request: failed.append(request.url))
    page.goto((site / f"{path.stem}.slides.html").as_uri())
    page.wait_for_selector(".typeset")
    zooms = page.eval_on_selector_all(".sheet", "all => all.map(s => Number(s.dataset.zoom))")
    small = {slide: zoom for slide, zoom in enumerate(zooms, 1) if zoom < 0.8}
    assert small == {}, "split the cell, then run `python -m tools.break_slides`"
    assert page.locator(".MathJax").count() > 10
    assert page.locator(".noError, .merror, .MathJax_Error, .mtext[style*=red]").count() == 0
    loose = """cells => cells.map(cell => {
        cell.querySelectorAll('script, code, .MathJax').forEach(part => part.remove());
        return cell.textContent;
    }).filter(text => /[$\\\\]|\\*\\*/.test(text))"""
    assert page.eval_on_selector_all(".cell.markdown", loose) == []
    assert set(failed) <= {"about:blank"}  # which MathJax loads to time its fonts


@pytest.fixture
def course(tmp_path):
    cells = [new_markdown_cell(text) for text in ("# A <i>&", "second")]
    write_notebook(nbformat.v4.new_notebook(cells=cells), tmp_path / "notebooks" / "é 1.ipynb")
    return tmp_path


def test_a_lesson_without_slide_metadata_gets_a_slide_for_each_cell(course):
    export(course, course / "site")
    assert (course / "site" / "é 1.slides.html").read_text("utf-8").count("<section>") == 2
    assert "A &lt;i&gt;&amp;" in (course / "site" / "index.html").read_text("utf-8")


def test_a_figure_has_its_description_or_else_its_place(course):
    def figure(count, **metadata):
        outputs = [new_output("display_data", {"image/png": "AAAA"}) for _ in range(count)]
        return new_code_cell(outputs=outputs, metadata=metadata, execution_count=count)

    cells = [new_markdown_cell("## Sales"), figure(2, alt=['A "rise"']), figure(1, alt="A fall")]
    notebook = nbformat.v4.new_notebook(cells=cells)
    write_notebook(notebook, course / "notebooks" / "b.ipynb")
    export(course, course / "site")
    for name in "b.html", "b.slides.html":
        texts = re.findall(r""" alt=(["'])(.*?)\1""", (course / "site" / name).read_text("utf-8"))
        fallback = "Figure 2, in “Sales”: drawn by the code above"
        assert [unescape(text) for _, text in texts] == ['A "rise"', fallback, "A fall"]
    assert [remark[:26] for remark in misdescribed(notebook)] == ["cell [2] shows 2 picture(s"]


def test_only_the_files_that_a_lesson_names_are_published(course):
    cells = [new_markdown_cell("![map](my%20map.png)"), new_code_cell('run("exam.py")')]
    write_notebook(nbformat.v4.new_notebook(cells=cells), course / "notebooks" / "b.ipynb")
    for name in "my map.png", "grades.csv", "exam.py":
        (course / "notebooks" / name).write_text("content")
    export(course, site := course / "site")
    source = re.search(r'<img[^>]* src="([^"]*)"', (site / "b.html").read_text("utf-8"))[1]
    assert [site / unquote(source)] == list(site.glob("*/files/*"))


def test_a_page_of_someone_else_is_kept(course):
    (site := course / "site").mkdir()
    (site / "index.html").write_text("mine")
    with pytest.raises(ValueError, match="not made by tsedu"):
        export(course, site)
    assert (site / "index.html").read_text() == "mine"


def test_a_filled_in_sheet_is_not_published(course):
    sheet = read_notebook(BLANKS[0])
    sheet.cells[-1].source = "answer = 42"
    write_notebook(sheet, course / "exercises" / BLANKS[0].name)
    with pytest.raises(ValueError, match="may hold answers"):
        export(course, course / "site")
