"""Judge the intervals of three methods from their coverage at each horizon."""

from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.special import ndtr, ndtri

from tsedu.checks import Choice, Given, Question

_VERDICTS = ["honest", "too narrow", "too wide", "never widens"]


def _draw_coverages(rng: Generator) -> dict[str, Any]:
    """What 80 % intervals hold when their width is so many times the right one."""
    h = np.arange(1, 13)
    widths = [np.ones(12), rng.uniform(0.5, 0.65), rng.uniform(1.5, 1.8), 1 / np.sqrt(h)]
    kinds = rng.permutation(4)[:3]
    curves = {
        letter: (200 * ndtr(ndtri(0.9) * widths[k]) - 100 + rng.uniform(-1, 1, 12)).round(1)
        for letter, k in zip("abc", kinds, strict=True)
    }
    return curves | {"_verdicts": [_VERDICTS[k] for k in kinds]}


def _three_curves(g: Given) -> None:
    from tsedu import plots

    ax = plots.panels()
    for letter, marker in zip("abc", "os^", strict=True):
        ax.plot(range(1, 13), getattr(g, letter), marker=marker, label=f"method {letter}")
    ax.set(xlabel="horizon h", ylabel="coverage (%)", ylim=(0, 102))
    plots.legend_above(ax)


def _read_curves(a: np.ndarray, b: np.ndarray, c: np.ndarray) -> Any:
    # Read each curve at its two ends.
    first, last = np.array([a[0], b[0], c[0]]), np.array([a[-1], b[-1], c[-1]])
    # A random walk's errors grow with h, so a width that stays the same holds less and less.
    falls = first - last > 10
    # A flat curve is held against the 80 % that was promised. Too wide an interval holds more,
    # and too narrow a one holds less.
    excess = first - 80
    _flat = np.select([excess > 5, excess < -5], ["too wide", "too narrow"], "honest")
    verdict_a, verdict_b, verdict_c = np.where(falls, "never widens", _flat).tolist()
    return verdict_a, verdict_b, verdict_c


_WOULD_HOLD = {
    "honest": "Honest intervals hold the promised 80 % at every horizon, no less and no more.",
    "too narrow": "Narrow intervals miss often: they hold less than 80 %, from horizon 1 on.",
    "too wide": "Wide intervals seldom miss: they hold more than 80 %, at every horizon.",
}


def _verdict_for(i: int) -> Choice:
    def why_not(verdict: str, g: Given) -> str:
        first, *_, last = getattr(g, "abc"[i])
        return f"{_WOULD_HOLD[verdict]} These hold {first:.0f} % at h = 1, and {last:.0f} % at 12."

    return Choice(
        f"verdict_{'abc'[i]}", lambda g: g._verdicts[i], options=_VERDICTS, why_not=why_not
    )


MISTAKES = """
[verdict_a, verdict_b, verdict_c]
horizon misread: The figure shows coverage, not width. Compare the first horizon with the last:
    a flat curve means that the width keeps up with the errors.
    => "too narrow" if right == "never widens" else "never widens"
"""

READ_COVERAGE = Question(
    "read_the_coverage",
    "Read the figure",
    points=3,
    draw=_draw_coverages,
    worked=_read_curves,
    figure=_three_curves,
    parts=[_verdict_for(i) for i in range(3)],
    hints=["The errors of a random walk grow with h. What does a fixed width then hold?"],
    mistakes=MISTAKES,
)
