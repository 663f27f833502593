"""Figures of the best linear predictor."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from tsedu.plots.basic import panels
from tsedu.plots.style import BLUE, GREY, INK, RED, SKY


def cloud(x: ArrayLike, y: ArrayLike, *, ax: Axes | None = None, **labels: Any) -> Axes:
    """The points (x, y), pale enough to draw curves over. `labels` go to `Axes.set`."""
    ax = ax or panels()
    ax.plot(np.asarray(x), np.asarray(y), "o", color=GREY, ms=4, mew=0, alpha=0.6)
    ax.set(**labels)
    return ax


def right_angle(*, ax: Axes | None = None) -> Axes:
    """A sketch of P(U | W) as the foot of the perpendicular from U to the linear predictors."""
    ax = ax or panels()
    target, foot, rival = np.array([[5.5, 4.0], [5.5, 1.0], [2.9, 0.7]])
    along = (rival - foot) / np.linalg.norm(rival - foot)
    corner = foot + 0.3 * np.array([along, along + np.array([0, 1]), [0, 1]])
    ax.fill([-0.6, 8.6, 10.6, 1.4], [-0.5, -0.5, 1.8, 1.8], color=SKY, alpha=0.25, linewidth=0)
    ax.plot(*corner.T, color=INK, linewidth=1)
    ax.plot(*np.transpose([target, rival, foot]), "o--", color=GREY)
    ax.plot(*np.transpose([target, foot]), color=RED, linewidth=2.5)
    for point, color in (target, INK), (foot, BLUE):
        ax.plot(*point, "o", color=color, ms=9)
    for x, y, text, color in [
        (5.7, 4.0, "U", INK),
        (5.7, 2.6, "the smallest error, U − P(U | W)", RED),
        (5.7, 0.9, "P(U | W)", BLUE),
        (1.2, 2.6, "any other error", INK),
        (1.3, 0.3, "another predictor", INK),
        (3.6, -0.25, "all the linear predictors from W", BLUE),
    ]:
        ax.text(x, y, text, color=color, size=14, va="center")
    ax.set(aspect="equal", xlim=(-0.7, 11), ylim=(-0.6, 4.3))
    ax.set_axis_off()
    return ax
