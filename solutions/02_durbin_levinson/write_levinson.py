"""Write the recursion."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.random import Generator

import tsedu as ts
from tsedu.checks import Function, Question

from .common import SHORTCUTS, ar_from_pacf, draw_gamma, levinson, signed


def _autocovariance(pacf: np.ndarray, variance: float) -> np.ndarray:
    rho = ts.ARMA(ar=ar_from_pacf(pacf)).acf(len(pacf))
    return variance * rho


def _overwritten(phi: np.ndarray, phi_nn: float) -> np.ndarray:
    for k in range(len(phi)):
        phi[k] -= phi_nn * phi[-1 - k]
    return phi


def _gamma_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    gamma = np.array(draw_gamma(rng)["gamma"], dtype=float)
    for size in 2, 3, 4:
        yield (gamma[:size],)
    yield (np.array([float(rng.integers(2, 9)), 0, 0, 0]),)
    yield (_autocovariance(signed(rng, 10, 50, 12), 250),)


MISTAKES = """
[last_row]
row not reversed: φ_nk is corrected by φ_{n−1,n−k}: the old row is read from the right.
    phi[::-1] => phi
flipped sign: The correction φ_nn φ_{n−1,n−k} is subtracted.
    phi - phi_nn => phi + phi_nn
wrong divisor: φ_nn is divided by v_{n−1}, not by γ(0).
    / v => / gamma[0]
square left out: The error is multiplied by 1 − φ_nn², with a square.
    phi_nn**2 => phi_nn
lags not reversed: φ_{n−1,k} goes with γ(n − k): the covariances are read backwards.
    n - 1 : 0 : -1 => 1:n
earlier gains left out: Each factor 1 − φ_nn² multiplies the previous error, not γ(0).
    v = v * => v = gamma[0] *
sum cut short: The sum in φ_nn runs over the whole old row, k = 1, …, n − 1.
    phi @ gamma[n - 1 : 0 : -1] => phi[:-1] @ gamma[n - 1 : 1 : -1]
row overwritten: Late entries of the new row were built from entries that had already been replaced.
    phi - phi_nn * phi[::-1] => _overwritten(phi, phi_nn)
"""

WRITE = Question(
    "write_levinson",
    "Write the recursion",
    points=4,
    parts=[
        Function(
            "last_row",
            levinson,
            cases=_gamma_cases,
            returns=["phi", "v"],
            forbid=SHORTCUTS,
            example=(np.array([8.0, 4, -1, -3]),),
        )
    ],
    hints=[
        "Start from an empty row and v = gamma[0], and loop over n = 1, …, len(gamma) − 1.",
        "gamma[n - 1 : 0 : -1] is γ(n − 1), …, γ(1), and phi[::-1] is the row reversed.",
        "Compute φ_nn with the old v, then the new row, and only then the new v.",
    ],
    mistakes=MISTAKES,
)
