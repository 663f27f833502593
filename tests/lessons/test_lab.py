"""The lessons in a real JupyterLab. ALL_LESSONS=1 tries each of them, and not lesson 06 alone."""

import nbformat
import pytest
from playwright.sync_api import Error, expect

from tests.browser import WIDGET_PICTURE, choose, chromium, jupyterlab, open_notebook, run_all
from tests.course import IN_A_BROWSER, LESSONS, each
from tsedu.classroom.files import WIDGET_VIEW, read_notebook

ERRORS = ".jp-RenderedText[data-mime-type='application/vnd.jupyter.stderr']"


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lab")
    with chromium(height=1000) as page, jupyterlab(folder) as address:
        yield page, address, folder / "course"


def test_start_opens_the_first_lesson_behind_a_token(lab):
    page, address, _ = lab
    assert f"/lab/tree/notebooks/{LESSONS[0].name}?token=" in address
    assert page.request.get(address.partition("/lab")[0] + "/api/contents").status == 403


def change_a_control(widget):
    """Move the first slider, or else take the last entry of the first menu; then run, if asked."""
    if (handles := widget.locator(".noUi-handle")).count():
        track = widget.locator(".noUi-base").first
        handle = handles.first
        low, now, high = (
            float(handle.get_attribute(f"aria-value{v}")) for v in ("min", "now", "max")
        )
        share = 0.85 if now - low < high - now else 0.15
        track.click(position={"x": share * track.bounding_box()["width"], "y": 1}, force=True)
    else:
        menu = widget.locator("select:visible").first
        menu.select_option(index=menu.locator("option").count() - 1)
    if widget.locator(".widget-hprogress").count():
        widget.locator("button").last.click()


def screenshot_of(picture):
    """The upload widget is drawn anew, once, just after its picture has changed."""
    try:
        return picture.screenshot()
    except Error as error:
        if "not attached" not in str(error):
            raise
        return picture.screenshot()


@each(IN_A_BROWSER)
def test_a_lesson_runs_and_every_widget_responds(lab, path):
    page, address, course = lab
    count = sum("widgets." in c.source for c in read_notebook(path).cells if c.cell_type == "code")
    open_notebook(page, address, f"notebooks/{path.name}")
    expect(page.locator(".jp-RenderedImage img").first).to_be_attached()
    assert "model not found" not in page.inner_text(".jp-Notebook")

    run_all(page)
    assert page.locator(ERRORS).all_inner_texts() == []
    expect(page.locator(WIDGET_PICTURE)).to_have_count(count, timeout=60_000)
    for widget in page.locator(".jp-OutputArea-output:has(img.widget-image)").all():
        picture = widget.locator("img.widget-image")
        widget.scroll_into_view_if_needed()
        source, before = picture.get_attribute("src"), picture.screenshot()
        change_a_control(widget)
        expect(picture).not_to_have_attribute("src", source, timeout=120_000)
        assert screenshot_of(picture) != before

    with page.expect_response(lambda r: r.request.method == "PUT" and "/api/contents" in r.url):
        choose(page, "File", "Save Notebook")
    saved = (course / "notebooks" / path.name).read_text("utf-8")
    assert saved != path.read_text("utf-8")
    assert WIDGET_VIEW not in saved


def test_a_file_goes_from_upload_to_a_downloaded_forecast(lab, tmp_path):
    page, address, course = lab
    cell = nbformat.v4.new_code_cell("from tsedu import widgets\nwidgets.own_file()")
    metadata = read_notebook(LESSONS[0]).metadata
    nbformat.write(nbformat.v4.new_notebook(cells=[cell], metadata=metadata), course / "own.ipynb")
    rows = "".join(f"{2000 + t};{t % 3};{50 + t},5\n" for t in range(20))
    (tmp_path / "mine.csv").write_text(f"year;stock;sold\n{rows}", "utf-8")
    open_notebook(page, address, "own.ipynb")
    run_all(page)

    with page.expect_file_chooser() as chooser:
        page.locator(".widget-upload").click()
    chooser.value.set_files(tmp_path / "mine.csv")
    page.get_by_text("mine.csv cannot be used yet").wait_for()
    page.get_by_placeholder("heading of the values").fill("sold")
    page.keyboard.press("Enter")
    page.get_by_text("mine.csv: 20 values, 2000 to 2019.").wait_for()
    page.get_by_role("button", name="Forecast", exact=True).click()
    with page.expect_download() as download:
        page.get_by_text("Save forecast.csv").click()
    assert download.value.path().read_text("utf-8").splitlines()[1].startswith("2020-01-01,70.5,")
