"""Simulate, and read the figure."""

from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.signal import lfilter

import tsedu as ts
from tsedu.checks import Choice, Given, Value

from .common import LabQuestion, draw_process, process_of


def _draw_noise(rng: Generator) -> dict[str, Any]:
    drawn = draw_process(rng)
    process = process_of(Given(**drawn))
    mirror = ts.ARMA.from_roots(-process.ar_roots, -process.ma_roots)
    noise = (np.sqrt(process.sigma2) * rng.normal(size=1000)).round(2)
    acfs = [
        ts.acf(model.simulate(1000, rng), 20).round(3) for model in (ts.ARMA(), process, mirror)
    ]
    letters = rng.permutation(list("abc")).tolist()
    panels = {f"acf_{letter}": acfs[letters.index(letter)] for letter in "abc"}
    return drawn | {"noise": noise, "_letters": letters} | panels


def _filtered(g: Given) -> np.ndarray:
    return np.convolve(process_of(g).psi(len(g.noise)), g.noise)[: len(g.noise)]


def _three_acfs(g: Given) -> None:
    from tsedu import plots

    for ax, letter in zip(plots.panels(1, 3, sharey=True), "abc", strict=True):
        rho, band = getattr(g, f"acf_{letter}"), ts.white_noise_band(1000)
        plots.stems(rho, band=band, ax=ax, title=letter, ylabel="sample ACF")
        ax.label_outer()


def _from_rest(
    ar_roots: list[float],
    ma_roots: list[float],
    noise: np.ndarray,
    acf_a: np.ndarray,
    acf_b: np.ndarray,
    acf_c: np.ndarray,
) -> Any:
    process = ts.ARMA.from_roots(ar_roots, ma_roots)
    # `lfilter` takes the two sides of φ(B) X = θ(B) Z, that of the noise first. Both start with
    # 1, and φ(B) has minus signs.
    ma_side = np.r_[1, process.ma]
    ar_side = np.r_[1, -process.ar]
    filtered = lfilter(ma_side, ar_side, noise)
    # Read lag 1 in each panel. For white noise, it is near 0.
    lag_1 = np.array([acf_a[1], acf_b[1], acf_c[1]])
    noise_panel = "abc"[np.abs(lag_1).argmin()]
    # The AR root nearest to 0 rules the decay. If it is positive, the ACF fades smoothly. If it
    # is negative, the ACF alternates, and lag 1 is negative.
    nearest = min(ar_roots, key=abs)
    own_panel = "abc"[(np.sign(nearest) * lag_1).argmax()]
    return filtered, noise_panel, own_panel


_WHITE = "White noise has no correlation beyond lag 0, and the other two have a strong one."

MISTAKES = """
[filtered]
flipped sign: φ(z) = 1 − φ_1 z − φ_2 z² − …: the coefficients of the polynomial are 1 and −φ_i.
    -process.ar => process.ar
flipped sign: θ(z) = 1 + θ_1 z + θ_2 z²: the MA terms carry a plus.
    process.ma => -process.ma
flipped sign: φ(z) = 1 − φ_1 z − φ_2 z² − …: the coefficients of the polynomial are 1 and −φ_i. θ(z)
    = 1 + θ_1 z + θ_2 z²: the MA terms carry a plus.
    -process.ar => process.ar
    process.ma => -process.ma
arguments swapped: lfilter takes the polynomial of its input, the noise, first.
    ma_side, ar_side => ar_side, ma_side
leading 1 left out: Both of lfilter's lists start with 1, the coefficient of lag 0.
    np.r_[1, process.ma] => process.ma
leading 1 left out:
    np.r_[1, -process.ar] => -process.ar
leading 1 left out:
    np.r_[1, process.ma] => process.ma
    np.r_[1, -process.ar] => -process.ar
leading 1 left out: Both of lfilter's lists start with 1, the coefficient of lag 0. φ(z) = 1 − φ_1 z
    − φ_2 z² − …: the coefficients of the polynomial are 1 and −φ_i.
    np.r_[1, process.ma] => process.ma
    np.r_[1, -process.ar] => process.ar
MA part left out: X_t also holds θ_1 Z_{t−1} + θ_2 Z_{t−2}.
    np.r_[1, process.ma] => [1]
AR part left out: X_t also holds the φ_i X_{t−i}.
    np.r_[1, -process.ar] => [1]
noise left out: X_t also holds Z_t itself.
    np.r_[1, process.ma] => np.r_[0, process.ma]
reversed order: φ_1 and θ_1 go with the latest values.
    process.ma => process.ma[::-1]
    process.ar => process.ar[::-1]
arguments swapped: lfilter takes the noise's polynomial first. φ(z) = 1 − φ_1 z − φ_2 z² − …: the
    coefficients of the polynomial are 1 and −φ_i.
    ma_side, ar_side => ar_side, ma_side
    -process.ar => process.ar

[noise_panel]
ACF misread: White noise has no correlation beyond lag 0, and the other two have a strong one.
    => _letters[1]

[own_panel]
ACF misread:
    => _letters[0]
flipped sign: Far out, ρ(h) behaves like (1 / z)^h, for the AR root z nearest to 0.
    => _letters[2]
"""

SIMULATE = LabQuestion(
    "filter_the_noise",
    "Simulate, and read the figure",
    points=3,
    draw=_draw_noise,
    worked=_from_rest,
    figure=_three_acfs,
    parts=[
        Value("filtered", _filtered, atol=0.006),
        Choice(
            "noise_panel",
            lambda g: g._letters[0],
            options=list("abc"),
            weight=0.5,
            why_not=dict.fromkeys("abc", _WHITE),
        ),
        Choice("own_panel", lambda g: g._letters[1], options=list("abc"), weight=0.5),
    ],
    hints=[
        "lfilter(b, a, noise) solves a(B) X = b(B) Z. Both lists start with 1.",
        "Is your nearest AR root positive or negative? What do the powers of its inverse do?",
    ],
    mistakes=MISTAKES,
)
