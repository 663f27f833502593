"""The best weight of two correlated forecasts, and when their plain mean pays."""

from typing import Any

import numpy as np
from numpy.random import Generator

from tsedu.checks import Given, Question, Value


def _combine(sigma_a: int, sigma_b: int, rho: float) -> Any:
    # The combination errs by w e_A + (1 − w) e_B. With the covariance c of the two errors, its
    # variance is w² σ_A² + (1 − w)² σ_B² + 2 w (1 − w) c.
    c = rho * sigma_a * sigma_b
    # That is a parabola in w. Its derivative is 0 at:
    best_weight = (sigma_b**2 - c) / (sigma_a**2 + sigma_b**2 - 2 * c)
    # For w = 1/2 and σ_B = k σ_A, the variance is σ_A² (1 + k² + 2 ρ k) / 4. It equals σ_A² when
    # k² + 2 ρ k − 3 = 0. Take the positive root.
    break_even = np.sqrt(rho**2 + 3) - rho
    return best_weight, break_even


def _best_weight(g: Given) -> float:
    sigmas = np.array([g.sigma_a, g.sigma_b])
    covariance = np.outer(sigmas, sigmas) * [[1, g.rho], [g.rho, 1]]
    shares = np.linalg.solve(covariance, np.ones(2))
    return float(shares[0] / shares.sum())


def _draw_errors(rng: Generator) -> dict[str, Any]:
    sigma = int(rng.integers(4, 8))
    rho = int(rng.integers(4, 13)) / 20
    return {"sigma_a": sigma, "sigma_b": sigma + int(rng.integers(1, 3)), "rho": rho}


MISTAKES = """
[best_weight]
covariance left out: The variance of a sum of correlated errors has a term in ρ σ_A σ_B.
    rho * sigma_a * sigma_b => 0
weights swapped: w is the weight of A.
    => 1 - right
correlation for covariance: The covariance is ρ σ_A σ_B, not ρ.
    rho * sigma_a * sigma_b => rho

[best_weight: sometimes]
factor of 2: The covariance counts twice in the variance of a sum.
    rho * sigma_a * sigma_b => rho * sigma_a * sigma_b / 2
standard deviations for variances: The mean squared error is made of σ_A², σ_B² and the covariance.
    => sigma_b / (sigma_a + sigma_b)
plain mean: Equal weights are best only for equal variances: A is the better forecast.
    => 0.5

[break_even]
covariance left out:
    => np.sqrt(3)
variance for standard deviation: k is a ratio of standard deviations.
    => right**2
factor of 2:
    np.sqrt(rho**2 + 3) - rho => np.sqrt((rho / 2)**2 + 3) - rho / 2
half not squared: Halving a sum divides its variance by 4.
    rho**2 + 3 => rho**2 + 1
negative root: A ratio of standard deviations is positive: take the other root.
    np.sqrt => -np.sqrt

[break_even: sometimes]
the given ratio: This is your own σ_B / σ_A. Here σ_B varies, and only ρ is kept.
    => sigma_b / sigma_a
k left out of the covariance: With σ_B = k σ_A, the covariance is ρ k σ_A².
    => np.sqrt(3 - 2 * rho)
best weight for plain mean: At k = 1 / ρ the best weight of B is 0. The question is about w = 1/2.
    => 1 / rho
"""

WEIGHTS = Question(
    "when_averaging_pays",
    "When averaging pays",
    points=4,
    draw=_draw_errors,
    worked=_combine,
    parts=[
        Value("best_weight", _best_weight, atol=0.002, decimals=3),
        Value("break_even", lambda g: np.roots([1, 2 * g.rho, -3]).max(), atol=0.002, decimals=3),
    ],
    hints=[
        "The error of the combination is w e_A + (1 − w) e_B. Write its variance, a parabola in w.",
        "For the second part put w = 1/2 and σ_B = k σ_A, and set the variance equal to σ_A².",
    ],
    mistakes=MISTAKES,
)
