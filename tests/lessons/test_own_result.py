"""A student's own forecast in a real JupyterLab, up to the saved notebook."""

import nbformat
import numpy as np
from playwright.sync_api import expect

from tests.browser import choose, chromium, jupyterlab, open_notebook, run_all
from tests.course import LESSONS


def save(page, path, before=None):
    """Save the notebook, and give its still. That is sent a moment after the caption."""
    for _ in range(30):
        with page.expect_response(lambda r: r.request.method == "PUT" and "/api/contents" in r.url):
            choose(page, "File", "Save Notebook")
        [output] = nbformat.read(path, 4).cells[0].outputs
        if output.data["image/png"] != before:
            return output.data["image/png"]
        page.wait_for_timeout(1000)
    raise AssertionError("the saved still does not change")


def test_a_block_is_named_an_outlier_is_kept_and_the_forecast_is_saved(tmp_path):
    values = np.random.default_rng(0).integers(200, 230, (4, 13))
    values[2, 3] = 2500
    rows = [["Shop", *(f"w{4 * k}" for k in range(13))], *(["north", *row] for row in values)]
    (tmp_path / "mine.csv").write_text("\n".join(",".join(map(str, r)) for r in rows), "utf-8")
    with chromium(height=1500) as page, jupyterlab(tmp_path) as address:
        cell = nbformat.v4.new_code_cell("from tsedu import widgets\nwidgets.own_file()")
        metadata, path = nbformat.read(LESSONS[0], 4).metadata, tmp_path / "course" / "own.ipynb"
        nbformat.write(nbformat.v4.new_notebook(cells=[cell], metadata=metadata), path)
        open_notebook(page, address, "own.ipynb")
        run_all(page)
        sample = save(page, path)

        with page.expect_file_chooser() as chooser:
            page.locator(".widget-upload").click()
        chooser.value.set_files(tmp_path / "mine.csv")
        page.get_by_text("mine.csv cannot be used yet").wait_for()
        for box, text in {
            "first and last": "B2:N5",
            "first date": "2016-01-04",
            "4 weeks": "4 weeks",
        }.items():
            page.get_by_placeholder(box).fill(text)
            page.keyboard.press("Enter")
        page.get_by_text("mine.csv: 52 values, 2016-01-04 to 2019-12-02.").wait_for()
        forecast = page.get_by_role("button", name="Forecast", exact=True)
        forecast.click()
        page.get_by_text("Forecast of mine.csv").wait_for()
        without = save(page, path, sample)
        page.get_by_label("keep 2500 at 2018-03-26").check()
        forecast.click()
        page.get_by_text("Kept, as you asked").wait_for()
        own = save(page, path, without)
        assert own != sample

        open_notebook(page, address, "own.ipynb")
        expect(page.locator(".jp-RenderedImage img")).to_have_attribute(
            "src", f"data:image/png;base64,{own}"
        )
