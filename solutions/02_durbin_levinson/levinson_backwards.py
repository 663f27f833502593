"""Run it backwards."""

import numpy as np

from tsedu.checks import Function, Question

from .common import SHORTCUTS, ar_from_pacf, pacf_cases


def _pacf_from_ar(phi: np.ndarray) -> np.ndarray:
    """Write the update for k and for n − k: two equations, in φ_{n−1,k} and φ_{n−1,n−k}."""
    pacf = np.zeros(len(phi))
    for n in range(len(phi), 0, -1):
        # Row n ends with φ_nn, a partial autocorrelation. The rest leads to row n − 1.
        phi_nn, rest = phi[-1], phi[:-1]
        pacf[n - 1] = phi_nn
        # Add to each entry φ_nn times its mirror image: one of the two unknowns cancels.
        mixed = rest + phi_nn * rest[::-1]
        # What is left is row n − 1, times 1 − φ_nn².
        phi = mixed / (1 - phi_nn**2)
    return pacf


MISTAKES = """
[pacf_from_ar]
coefficients for correlations: Only the last coefficient is a partial autocorrelation.
    => phi
wrong divisor: Put your old row back into the recursion: it is off by a factor.
    / (1 - phi_nn**2) =>
row not reversed: φ_nk is corrected by φ_{n−1,n−k}: the old row is read from the right.
    rest[::-1] => rest
"""

BACKWARDS = Question(
    "levinson_backwards",
    "Run it backwards",
    points=4,
    parts=[
        Function(
            "pacf_from_ar",
            _pacf_from_ar,
            cases=lambda rng: [(ar_from_pacf(pacf),) for (pacf,) in pacf_cases(rng)],
            forbid=SHORTCUTS,
            example=(np.array([0.78, -0.54, 0.2]),),
        )
    ],
    hints=[
        "The coefficients are row p, whose last entry is φ_pp. You need row p − 1.",
        "Write the update for k and for n − k. That is two equations in φ_{n−1,k} and φ_{n−1,n−k}.",
        "Add φ_nn times the second equation to the first, and one unknown goes.",
    ],
    mistakes=MISTAKES,
)
