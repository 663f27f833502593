"""Each widget: the time from a control's change to the new picture, in Python.

Beside it, the same drawing on a new figure each time, as `ipywidgets.interact` would make it.
For the whole way through JupyterLab and Chromium: python -m benchmarks.widgets_in_browser
"""

import timing  # noqa: F401  # isort: skip

import statistics
import time

import numpy as np

from tsedu import widgets


def median_milliseconds(widget, new_figure):
    """Over seeded moves of one control at a time, each from the default settings."""
    rng, defaults, times = np.random.default_rng(0), widget.settings, []
    movable = [c for c in widget.controls.values() if hasattr(c, "step") or hasattr(c, "options")]
    while len(times) < 25:
        control = movable[rng.integers(len(movable))]
        if hasattr(control, "step"):
            steps = round((control.max - control.min) / control.step)
            trait, value = "value", control.min + control.step * int(rng.integers(steps + 1))
        else:
            trait, value = "index", int(rng.integers(len(control.options)))
        if getattr(control, trait) == value:
            continue
        if new_figure:
            widget._canvas.reset()
        started = time.perf_counter()
        setattr(control, trait, value)
        if widget.problem is None:
            times.append(time.perf_counter() - started)
        widget.set(**defaults)
    return 1000 * statistics.median(times)


for name in widgets.__all__:
    widget = getattr(widgets, name)()
    if widget.is_slow:
        print(f"{name:28} behind a button")
    else:
        ours, anew = (median_milliseconds(widget, new_figure) for new_figure in (False, True))
        print(f"{name:28} {ours:4.0f} ms   on a new figure {anew:4.0f} ms")
