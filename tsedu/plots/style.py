"""One look for every figure: large type, and colours that colour-blind readers tell apart."""

from typing import Any

import matplotlib as mpl
from cycler import cycler

# Okabe and Ito's palette.
BLUE, ORANGE, GREEN, PINK, SKY, RED = (
    "#0072b2",
    "#e69f00",
    "#009e73",
    "#cc79a7",
    "#56b4e9",
    "#d55e00",
)
INK, GREY = "#222222", "#8c8c8c"

WIDTH, HEIGHT = 9.0, 3.6  # inches

STYLE: dict[Any, Any] = {
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.prop_cycle": cycler(color=[BLUE, RED, GREEN, ORANGE, PINK, SKY, GREY]),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 13,
    "axes.titley": 1.0,  # fixed, since placing a title automatically is slow
    "axes.xmargin": 0.02,
    "date.converter": "concise",
    "figure.constrained_layout.use": True,
    "figure.dpi": 100,
    "figure.figsize": (WIDTH, HEIGHT),
    "font.size": 12,
    "grid.color": "#e8e8e8",
    "image.cmap": "viridis",
    "legend.edgecolor": "none",
    "legend.fontsize": 11,
    "legend.framealpha": 0.85,
    "lines.linewidth": 1.8,
}


def use_style() -> None:
    """Draw all later figures in the style of the course."""
    mpl.rcParams.update(STYLE)
