"""Name the fault of three sets of residuals, from their correlograms and histograms."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.signal import lfilter

import tsedu as ts
from tsedu.checks import Choice, Given, Question

_FAULTS = ["autocorrelation", "arch", "skewness", "none"]


def plain_residuals(rng: Generator, fault: str) -> np.ndarray:
    """Residuals drawn again until they plainly have this fault, and no other."""
    while True:
        z = rng.normal(size=400)
        if fault == "autocorrelation":
            z = lfilter([0.9], [1, -0.35 * rng.choice([-1, 1])], z)
        elif fault == "arch":
            z *= np.repeat(rng.permutation([0.4] * 5 + [1.5] * 3), 50)
        elif fault == "skewness":
            z = (z**2 + rng.normal(size=400) ** 2 - 2) / 2 * rng.choice([-1, 1])
        z = z.round(2)
        sizes = [np.abs(ts.acf(y, 8)[1:]).max() / ts.white_noise_band(400) for y in (z, z**2)]
        sizes.append(abs(ts.skewness_test(z).statistic) / 1.96)
        faults = zip(_FAULTS, sizes, strict=False)
        if all(size > 2.5 if name == fault else size < 0.9 for name, size in faults):
            return z


def _tested_residuals(rng: Generator, fault: str) -> np.ndarray:
    """Residuals on which the tests, at the usual numbers of lags, agree with the eye."""
    tests = {"autocorrelation": ts.ljung_box, "arch": ts.arch_test}
    while True:
        z = plain_residuals(rng, fault)
        if all(
            test(z, lags).rejected == (name == fault)
            for name, test in tests.items()
            for lags in (4, 5, 8, 10, 12, 20)
        ):
            return z


def draw_three(rng: Generator, residuals: Callable[[Generator, str], np.ndarray]) -> dict[str, Any]:
    faults = rng.permutation(_FAULTS)[:3].tolist()
    series = {letter: residuals(rng, fault) for letter, fault in zip("abc", faults, strict=True)}
    return series | {"_faults": faults}


def _read(a: np.ndarray, b: np.ndarray, c: np.ndarray) -> Any:
    # A stem inside the band could be 0.
    band = 1.96 / np.sqrt(len(a))
    # First column: a stem outside the band is autocorrelation. Here is each row's longest.
    longest = [abs(ts.acf(z, 8)[1:]).max() for z in (a, b, c)]
    # Second column: if the squares are correlated, large residuals come together. That is ARCH.
    longest_of_squares = [abs(ts.acf(z**2, 8)[1:]).max() for z in (a, b, c)]
    # Third column: one tail much longer than the other is skewness. A test says what the eye sees.
    lopsided = [ts.skewness_test(z).rejected for z in (a, b, c)]
    # A row in which all three panels are in order has no fault.
    _seen = zip(
        np.array(longest) > band, np.array(longest_of_squares) > band, lopsided, strict=True
    )
    fault_a, fault_b, fault_c = (_FAULTS[[*row, True].index(True)] for row in _seen)
    return fault_a, fault_b, fault_c


def _panels(g: Given) -> None:
    from tsedu import plots

    look: dict[str, Any] = {"first": 1, "band": ts.white_noise_band(400), "ylim": (-0.5, 0.5)}
    for axes, letter in zip(plots.panels(3, 3, height=7), "abc", strict=True):
        z = getattr(g, letter)
        plots.stems(ts.acf(z, 8)[1:], ax=axes[0], title=f"{letter}: ACF", **look)
        plots.stems(ts.acf(z**2, 8)[1:], ax=axes[1], title="ACF of the squares", **look)
        axes[2].hist(z, 21)
        axes[2].set(title="histogram", xlabel="residual")


def _fault_of(i: int) -> Choice:
    return Choice(
        f"fault_{'abc'[i]}",
        lambda g: g._faults[i],
        options=_FAULTS,
        why_not={
            "arch": "ARCH shows in the ACF of the squares, which stays inside the band here.",
            "skewness": "Skewness needs one tail much longer than the other, not two long tails.",
            "none": "One panel of this row is amiss: check both correlograms, then the two tails.",
        },
    )


MISTAKES = """
[fault_a, fault_b, fault_c]
correlograms misread: The correlogram that would show this fault stays inside the band.
    The first is about the values (autocorrelation), and the second about their sizes (ARCH).
    => "arch" if right == "autocorrelation" else "autocorrelation"
"""

READ = Question(
    "name_the_fault",
    "Read the residuals",
    points=3,
    draw=partial(draw_three, residuals=_tested_residuals),
    worked=_read,
    figure=_panels,
    parts=[_fault_of(i) for i in range(3)],
    hints=["Each column looks for one fault. Which panel of the row, if any, is amiss?"],
    mistakes=MISTAKES,
    edition=2,
    replaces="read_the_residuals",
)
