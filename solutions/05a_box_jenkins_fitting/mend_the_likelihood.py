"""Mend the likelihood."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.random import Generator

import tsedu as ts
from tsedu.checks import Function, Question


def _ar1_loglik(x: np.ndarray, delta: float, phi: float, sigma2: float) -> float:
    # X_1 has no past, so it follows the stationary law. The means of the two sides of the model
    # give μ = δ + φ μ: solve for μ.
    mean = delta / (1 - phi)
    # Their variances give γ(0) = φ² γ(0) + σ²: solve for γ(0).
    variance = sigma2 / (1 - phi**2)
    # The first term is the Gaussian log-density of X_1, with that mean and that variance.
    first = -0.5 * (np.log(2 * np.pi * variance) + (x[0] - mean) ** 2 / variance)
    # Given the past, each later value has mean δ + φ X_{t−1}, and variance σ².
    errors = x[1:] - (delta + phi * x[:-1])
    later = -0.5 * (np.log(2 * np.pi * sigma2) + errors**2 / sigma2)
    # The log-likelihood is the sum of all these terms.
    return float(first + np.sum(later))


def _loglik_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    yield rng.integers(9, 13, 2).astype(float), 5.0, 0.5, 1.0
    yield rng.integers(1, 9, 1).astype(float), 0.0, -0.8, 2.0
    yield rng.integers(1, 9, 4).astype(float), 3.0, 0.0, 4.0
    yield 10 + rng.normal(size=50), 2.0, rng.uniform(0.6, 0.9), rng.uniform(0.5, 2)


def _curve(loglik: Any) -> tuple[float, float]:
    """In X_1, the log-likelihood is a parabola: its top is at the mean,
    and it bends by 1 over the variance.
    """
    low, middle, high = (loglik(np.array([x]), 2.0, 0.6, 3.0) for x in (-1.0, 0.0, 1.0))
    bend = 2 * middle - low - high
    return (high - low) / (2 * bend), bend


MISTAKES = """
[ar1_loglik]
both faults remain: Which law does X_1 follow?
    delta / (1 - phi) => delta
    sigma2 / (1 - phi**2) => sigma2
later means changed: The terms for t ≥ 2 were right: given X_{t−1}, the mean is δ + φ X_{t−1}.
    (delta + phi => (mean + phi
later means changed: The terms for t ≥ 2 were right: given X_{t−1}, the mean is δ + φ X_{t−1}, which
    is μ + φ (X_{t−1} − μ).
    phi * x[:-1] => phi * (x[:-1] - mean)
later variances changed: The terms for t ≥ 2 were right: given X_{t−1}, the variance is σ².
    sigma2) + errors**2 / sigma2 => variance) + errors**2 / variance
later means changed: The terms for t ≥ 2 were right: given X_{t−1}, the mean is δ + φ X_{t−1}: δ is
    not taken off X_{t−1}.
    phi * x[:-1] => phi * (x[:-1] - delta)
constant taken for the mean: δ is the constant of the equation, not the mean of X.
    phi * x[:-1] => phi * (x[:-1] - delta)
    delta / (1 - phi) => delta
first term left out: That is the conditional likelihood. The exact one has a term for X_1.
    first + =>
standard deviation for variance: `log_density` takes a variance: take no square root.
    sigma2 / (1 - phi**2) => np.sqrt(sigma2 / (1 - phi**2))
variance squared: `sigma2` is σ² already.
    sigma2 / (1 - phi**2) => sigma2**2 / (1 - phi**2)

[ar1_loglik: first fault]
mean for constant: δ is not the mean of the process.
    delta / (1 - phi) => delta
wrong mean: For the mean of X_1, solve μ = δ + φ μ.
    delta / (1 - phi) => delta / (1 - phi**2)
flipped sign in the mean: For the mean of X_1, solve μ = δ + φ μ.
    delta / (1 - phi) => delta / (1 + phi)
product in the mean: For the mean of X_1, solve μ = δ + φ μ.
    delta / (1 - phi) => delta * (1 - phi)
mean of 0: For the mean of X_1, solve μ = δ + φ μ.
    delta / (1 - phi) => 0
brackets left out: Without brackets, `/ 1 - phi` divides by 1 only.
    delta / (1 - phi) => delta - phi
sample mean: The mean of X_1 comes from δ and φ.
    delta / (1 - phi) => x.mean()

[ar1_loglik: second fault]
wrong variance: σ² is the variance of Z_1, not of X_1.
    sigma2 / (1 - phi**2) => sigma2
square left out: For the variance of X_1, solve γ(0) = φ² γ(0) + σ².
    sigma2 / (1 - phi**2) => sigma2 / (1 - phi)
square misplaced: For the variance of X_1, solve γ(0) = φ² γ(0) + σ².
    sigma2 / (1 - phi**2) => sigma2 / (1 - phi)**2
product in the variance: For the variance of X_1, solve γ(0) = φ² γ(0) + σ².
    sigma2 / (1 - phi**2) => sigma2 * (1 - phi**2)
"""

MEND = Question(
    "mend_the_likelihood",
    "Mend the likelihood",
    points=3,
    parts=[
        Function(
            "ar1_loglik",
            _ar1_loglik,
            cases=_loglik_cases,
            signs=[lambda loglik: _curve(loglik)[0], lambda loglik: _curve(loglik)[1]],
            example=(np.array([7.0, 6, 4]), 2.0, 0.6, 1.0),
            allowed=[lambda x, delta, phi, v: ts.ARMA([phi], [], v, delta / (1 - phi)).loglik(x)],
        )
    ],
    hints=[
        "The function is right when φ = 0, and so are its terms for t ≥ 2.",
        "X_1 has no past, so it follows the stationary law. Find its mean and its variance.",
    ],
    mistakes=MISTAKES,
)
