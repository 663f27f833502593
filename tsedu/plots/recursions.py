"""Figures of the Durbin-Levinson and innovations recursions."""

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from tsedu.plots.basic import panels
from tsedu.plots.style import BLUE, GREY, INK, RED


def decimal(value: float, places: int) -> str:
    """A number as on a blackboard: a true minus sign, and no zeros at the end."""
    text = f"{round(value, places) + 0.0:.{places}f}"
    return (text.rstrip("0").rstrip(".") if places else text).replace("-", "−")


def mirrored_weights(row: ArrayLike, *, ax: Axes | None = None) -> Axes:
    """How one row of weights predicts the value after a block, and the value before it."""
    ax = ax or panels(height=3.2)
    weights = np.asarray(row)
    last = len(weights) + 2
    for t in range(1, last + 1):
        edge = {1: RED, last: BLUE}.get(t, GREY)
        disc = {"boxstyle": "circle,pad=0.4", "fc": "white", "ec": edge, "lw": 2.5}
        ax.text(t, 0, f"$X_{{{t}}}$", size=17, ha="center", va="center", bbox=disc)
    for k, weight in enumerate(weights, 1):
        for target, side, color in (last, 1, BLUE), (1, -1, RED):
            angle = np.linspace(0, np.pi, 60)
            t = target - side * k * (1 + np.cos(angle)) / 2
            y = side * (0.42 + 0.42 * k * np.sin(angle))
            ax.plot(t, y, color=color)
            ax.plot(t[-1], y[-1], "v" if side > 0 else "^", color=color, ms=9)
            patch = {"fc": "white", "ec": "none", "pad": 2}
            label = decimal(weight, 3)
            ax.text(t[30], y[30], label, color=color, size=14, ha="center", va="center", bbox=patch)
    ax.text(last + 0.3, 0, "forwards", color=BLUE, size=14, va="center")
    ax.text(0.7, 0, "backwards", color=RED, size=14, ha="right", va="center")
    ax.set_xlim(-0.1, last + 1.1)
    ax.set_axis_off()
    return ax


def number_grid(
    matrix: ArrayLike, *, ax: Axes | None = None, title: str = "", places: int = 2
) -> Axes:
    """A small matrix with its entries written in: blue if positive, red if negative, grey if 0."""
    ax = ax or panels()
    values = np.asarray(matrix, dtype=float).round(places)
    largest = np.nanmax(np.abs(values)) or 1.0
    rows, columns = (np.arange(size + 1) + 0.5 for size in values.shape)
    ax.pcolormesh(
        columns, rows, values, cmap="RdBu", vmin=-2 * largest, vmax=2 * largest, ec="white"
    )
    for (i, j), value in np.ndenumerate(values):
        if not np.isnan(value):
            text = decimal(value, places)
            color = GREY if text == "0" else INK
            ax.text(j + 1, i + 1, text, color=color, size=11, ha="center", va="center")
    ax.set(title=title, xticks=columns[1:] - 0.5, yticks=rows[1:] - 0.5, ylim=(rows[-1], rows[0]))
    ax.grid(False)
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)
    return ax


def triangle(
    coefficients: ArrayLike, *, ax: Axes | None = None, title: str = "", column: str = "j"
) -> Axes:
    """The rows n = 1, 2, … of a triangle `phi` or `theta`; `column` names its second index."""
    cells = np.asarray(coefficients)[1:, 1:]
    ax = number_grid(np.where(np.tri(len(cells)), cells, np.nan), ax=ax, title=title)
    ax.set(xlabel=column, ylabel="n")
    return ax
