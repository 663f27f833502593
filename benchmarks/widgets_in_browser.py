"""Each lesson in JupyterLab and Chromium: its run, each widget's delay, and the wait after a drag.

Usage: python -m benchmarks.widgets_in_browser
"""

import re
import statistics
import tempfile
import time
from pathlib import Path

from tests.browser import chromium, jupyterlab, open_notebook, run_all
from tests.course import LESSONS
from tsedu.classroom.files import read_notebook

# Note when a key, the mouse or a menu last acted, and when the picture last finished loading.
WATCH = """picture => {
    for (const kind of ['keydown', 'mouseup', 'change'])
        document.addEventListener(kind, () => { window.acted = performance.now(); }, true);
    picture.addEventListener('load', () => { window.shown = performance.now(); });
}"""


def delays(page, widget):
    """Milliseconds from a move of the first slider, or else the first menu, to the picture."""
    handles, menu = widget.locator(".noUi-handle"), widget.locator("select").first
    keys = ["ArrowRight", "ArrowLeft"]
    if handles.count() and handles.first.evaluate("h => +h.ariaValueNow === +h.ariaValueMax"):
        keys.reverse()
    for move in range(12):
        if handles.count():
            handles.first.press(keys[move % 2])
        else:
            following = menu.evaluate("menu => (menu.selectedIndex + 1) % menu.length")
            menu.select_option(index=following)
        page.wait_for_function("window.shown > window.acted", polling=200)
        yield page.evaluate("window.shown - window.acted")


def wait_after_drag(page, widget):
    """Milliseconds from the end of a drag of 60 moves to the last picture."""
    box = widget.locator(".noUi-base").first.bounding_box()
    y = box["y"] + box["height"] / 2
    widget.locator(".noUi-handle").first.hover()
    page.mouse.down()
    for share in 0.1, 0.9, 0.5:
        page.mouse.move(box["x"] + share * box["width"], y, steps=20)
    page.mouse.up()
    page.wait_for_timeout(2000)
    return max(0, page.evaluate("window.shown - window.acted"))


with (
    tempfile.TemporaryDirectory() as folder,
    chromium(height=1000) as page,
    jupyterlab(Path(folder)) as address,
):
    for path in LESSONS:
        open_notebook(page, address, f"notebooks/{path.name}")
        started = time.perf_counter()
        run_all(page)
        print(f"{path.stem}: Run All in {time.perf_counter() - started:.1f} s", flush=True)
        code = "\n".join(c.source for c in read_notebook(path).cells if c.cell_type == "code")
        names = re.findall(r"widgets\.(\w+)\(", code)
        shown = page.locator(".jp-OutputArea-output:has(img.widget-image)")
        for number, name in enumerate(names):
            widget = shown.nth(number)
            widget.scroll_into_view_if_needed()
            if widget.locator(".widget-hprogress").count():
                continue
            widget.locator("img.widget-image").evaluate(WATCH)
            line = f"  {name:28} {statistics.median(delays(page, widget)):4.0f} ms"
            if widget.locator(".noUi-base").count():
                line += f"   after a drag {wait_after_drag(page, widget):4.0f} ms"
            print(line, flush=True)
