"""Read the errors."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator

from tsedu.checks import Choice, Given, Question


def _draw_errors(rng: Generator) -> dict[str, Any]:
    w, noise = rng.uniform(-1, 1, 300), rng.normal(0, 0.15, 300)
    bend, shift, tilt = rng.choice([-1, 1], 3) * [1.5, 1.6, 2.0]
    linear = noise + bend * (w**2 - 1 / 3)
    errors = {"best": noise, "linear": linear, "shift": linear + shift, "tilt": linear + tilt * w}
    panel = dict(zip(errors, rng.permutation(list("abcd")).tolist(), strict=True))
    drawn = {panel[kind]: pd.Series(error.round(3)) for kind, error in errors.items()}
    return {"w": pd.Series(w.round(3)), **dict(sorted(drawn.items())), "_panel": panel}


def _four_clouds(g: Given) -> None:
    from tsedu import plots

    for ax, letter in zip(plots.panels(2, 2, sharey=True).flat, "abcd", strict=True):
        plots.cloud(g.w, getattr(g, letter), ax=ax, title=letter, xlabel="W", ylabel="error")
        ax.axhline(0, color="black", linewidth=1)


def _read_errors(w: Any, a: Any, b: Any, c: Any, d: Any) -> Any:
    _clouds = a, b, c, d
    # Judge three things in each cloud, from a to d: its mean height, its tilt, and its bend.
    bends, tilts = np.array([np.polyfit(w, e, 2)[:2] for e in _clouds]).T.round(1)
    heights = np.mean([a, b, c, d], axis=1).round(1)
    # A wrong slope leaves the error correlated with W: that cloud is tilted.
    panel_slope = "abcd"[np.abs(tilts).argmax()]
    # No function of W can predict the error of E(U | W): that cloud alone has no bend.
    panel_best = "abcd"[np.abs(bends).argmin()]
    # Two are left. A wrong intercept moves the cloud off 0; the error of P(U | W) has mean 0.
    (panel_linear,) = set("abcd") - {panel_slope, panel_best, "abcd"[np.abs(heights).argmax()]}
    return panel_best, panel_linear, panel_slope


MISTAKES = """
[panel_best]
linear for best: No function of W can predict the best predictor's error.
    => _panel["linear"]
mean left out: The best predictor's error has mean 0 at every value of W.
    => _panel["shift"]

[panel_best, panel_linear]
error not orthogonal: This error is correlated with W.
    => _panel["tilt"]

[panel_linear]
best for linear: A straight line cannot take the bend out of U.
    => _panel["best"]
mean left out: The error must be orthogonal to the constant 1 too.
    => _panel["shift"]

[panel_slope]
intercept for slope: A wrong intercept moves the errors, but tilts nothing.
    => _panel["shift"]
bend for tilt: A wrong slope tilts the cloud. This one bends, but its two ends are level.
    => _panel["linear"]
no tilt: A wrong slope tilts the cloud, and this one is flat.
    => _panel["best"]
"""

READ = Question(
    "read_the_errors",
    "Read the errors",
    points=3,
    draw=_draw_errors,
    worked=_read_errors,
    figure=_four_clouds,
    parts=[
        Choice("panel_best", lambda g: g._panel["best"], options=list("abcd")),
        Choice("panel_linear", lambda g: g._panel["linear"], options=list("abcd")),
        Choice("panel_slope", lambda g: g._panel["tilt"], options=list("abcd")),
    ],
    hints=[
        "The error of P(U | W) has mean 0 and is uncorrelated with W. It may still depend on W.",
        "The error of E(U | W) has mean 0 at every value of W.",
    ],
    mistakes=MISTAKES,
)
