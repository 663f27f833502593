"""One figure, drawn again and again: reusing its axes and layout is what makes widgets quick."""

import io
import textwrap
from collections.abc import Callable
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.transforms import offset_copy
from PIL import Image

from tsedu.plots.style import INK, STYLE, WIDTH


class Canvas:
    """Axes laid out as `mosaic` ("AB;CC", see `Figure.subplot_mosaic`), in alphabetical order."""

    def __init__(self, mosaic: str, height: float, **grid: Any) -> None:
        self._mosaic, self._grid = mosaic, grid
        with mpl.rc_context(STYLE):
            self._agg = FigureCanvasAgg(Figure(figsize=(WIDTH, height)))
        self._axes: list[Axes] = []

    def reset(self) -> None:
        """Start from new axes at the next drawing, and lay them out again."""
        self._axes = []

    def draw(self, paint: Callable[[list[Axes]], str]) -> str:
        """Wipe the axes, let `paint` fill them, and hand on what it returns."""
        figure = self._agg.figure
        with mpl.rc_context(STYLE):
            axes = [_wiped(ax) for ax in self._axes]
            if not axes:
                figure.clear()
                # The padding leaves room for tick labels that grow after the layout is frozen.
                figure.set_layout_engine("constrained", w_pad=0.1, h_pad=0.06)
                named = figure.subplot_mosaic(self._mosaic, **self._grid)
                axes = [named[letter] for letter in sorted(named)]
            caption = paint(axes)
            self._agg.draw()
            figure.set_layout_engine("none")
        self._axes = axes
        return caption

    def png(self, footer: str = "") -> bytes:
        pixels = np.asarray(self._agg.buffer_rgba())
        if footer:
            pixels = np.vstack([pixels, _text_strip(footer)])
        file = io.BytesIO()
        Image.fromarray(pixels).convert("RGB").save(file, "png", compress_level=1)
        return file.getvalue()


def pin_labels(ax: Axes, left: float = 28) -> None:
    """Fix the axis labels, the upright one `left` points out: measuring the ticks is slow."""
    for axis, middle, (x, y) in (ax.xaxis, (0.5, 0), (0, -22)), (ax.yaxis, (0, 0.5), (-left, 0)):
        shifted = offset_copy(ax.transAxes, ax.figure.figure, x, y, units="points")
        axis.set_label_coords(middle[0], middle[1], transform=shifted)


def _wiped(ax: Axes) -> Axes:
    """`ax` without its data. `ax.clear()` would also rebuild the ticks, which is slow."""
    for artist in [*ax.lines, *ax.collections, *ax.patches, *ax.texts, *ax.images, *ax.tables]:
        artist.remove()
    if legend := ax.get_legend():
        legend.remove()
    ax.containers.clear()
    ax.set_prop_cycle(STYLE["axes.prop_cycle"])
    ax.relim()
    ax.set_autoscale_on(True)
    return ax


def _text_strip(text: str) -> Any:
    lines = [piece for line in text.splitlines() for piece in textwrap.wrap(line, 100)]
    strip = FigureCanvasAgg(Figure(figsize=(WIDTH, 0.21 * len(lines) + 0.15), dpi=100))
    strip.figure.set_facecolor("#f2f2f2")
    options: dict[str, Any] = {"size": 11, "color": INK, "linespacing": 1.3, "parse_math": False}
    strip.figure.text(0.012, 0.5, "\n".join(lines), va="center", **options)
    strip.draw()
    return np.asarray(strip.buffer_rgba())
