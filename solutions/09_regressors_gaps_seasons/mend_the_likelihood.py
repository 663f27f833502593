"""Mend the likelihood of an AR(1) with gaps, which mishandles the step across a gap."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.random import Generator

from tsedu.checks import Function, Question


def _gap_loglik(x: np.ndarray, phi: float) -> float:
    # The first observed value has no past, so its variance is γ(0) = 1 / (1 − φ²).
    times = np.flatnonzero(~np.isnan(x))
    gamma_0 = 1 / (1 - phi**2)
    total = -(np.log(2 * np.pi * gamma_0) + x[times[0]] ** 2 / gamma_0) / 2
    for before, t in pairwise(times):
        # Each later one is predicted from the last observed value, k steps earlier.
        k = t - before
        # Each of those steps multiplies the prediction by φ.
        error = x[t] - phi**k * x[before]
        # The error is Z_t + φ Z_{t−1} + …, with k noises. Their weights are squared in a variance.
        v = sum(phi ** (2 * j) for j in range(k))
        # Add the log of the N(0, v) density at that error.
        total = total - (np.log(2 * np.pi * v) + error**2 / v) / 2
    return total


def _gap_cases(rng: Generator) -> Iterator[tuple[np.ndarray, float]]:
    for pattern, sign in ("oo", 1), ("o.o", 1), ("oo..o", -1), (".o.oo...o.oo.", 1):
        values = rng.choice([-1.0, 1], len(pattern)) * rng.integers(1, 6, len(pattern))
        gaps = np.array(list(pattern)) == "."
        yield np.where(gaps, np.nan, values), sign * int(rng.integers(4, 9)) / 10


def _curve(loglik: Any) -> tuple[float, float]:
    """In the value after a gap, the log-likelihood is a parabola: its top is at the mean,
    and it bends by 1 over the variance.
    """
    low, middle, high = (loglik(np.array([4, np.nan, np.nan, x]), 0.6) for x in (-1.0, 0.0, 1.0))
    bend = 2 * middle - low - high
    return (high - low) / (2 * bend), bend


MISTAKES = """
[gap_loglik]
both faults remain: After a gap, write X_t in terms of the last observed value and of the noise.
    phi**k => phi
    phi ** (2 * j) => phi**j
gaps dropped: This is the likelihood with the gaps closed up,
    which moves later values to the wrong dates.
    k = t - before => k = 1

[gap_loglik: earns half]
one step for k: The prediction treats the last observed value as if it were one step back.
    phi**k => phi
weights not squared: The variance adds up the weights of the noises, and not their squares.
    phi ** (2 * j) => phi**j
variance of one step: After a gap, the error holds several noises, so its variance is above 1.
    range(k) => range(1)
gaps counted for steps: k counts steps, not missing values: with no gap, k = 1 and the factor is φ.
    phi**k => phi ** (k - 1)
variance of a random walk: A variance of k holds for φ = 1. Here the older noises weigh less.
    phi ** (2 * j) => 1
sum squared: The noises are uncorrelated: square each weight, and then add.
    sum(phi ** (2 * j) for j in range(k)) => sum(phi**j for j in range(k)) ** 2
"""

MEND = Question(
    "mend_the_likelihood",
    "Mend the code",
    points=3,
    parts=[
        Function(
            "gap_loglik",
            _gap_loglik,
            cases=_gap_cases,
            signs=[lambda loglik: _curve(loglik)[0], lambda loglik: _curve(loglik)[1]],
            forbid=["statsmodels"],
            example=(np.array([4, np.nan, 2, 3]), 0.5),
        )
    ],
    hints=[
        "The function is right when there is no gap. Try it on paper for k = 2.",
        "X_t = φ² X_{t−2} + Z_t + φ Z_{t−1}. Read off the prediction, and the error's variance.",
    ],
    mistakes=MISTAKES,
)
