"""Write the standard errors of the forecasts of any ARIMA model."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.polynomial.polynomial import polymul, polypow
from numpy.random import Generator

import tsedu as ts
from tsedu.checks import Function, Question


def _std_errors(ar: np.ndarray, d: int, ma: np.ndarray, sigma2: float, horizon: int) -> np.ndarray:
    # First the ψ weights of the differenced series, as many as the horizon. ψ_0 is 1.
    psi = np.r_[1.0, np.zeros(horizon - 1)]
    for j in range(1, horizon):
        # θ_j is entry j − 1 of `ma`, and 0 beyond its end.
        theta_j = ma[j - 1] if j <= len(ma) else 0.0
        # Each φ_i carries the weight from i steps before, as far back as ψ_0.
        carried = sum(ar[i - 1] * psi[j - i] for i in range(1, min(j, len(ar)) + 1))
        # ψ_j is the sum of the two.
        psi[j] = theta_j + carried
    # Undoing a difference is summing: d times over, replace the weights by their running sums.
    for _ in range(d):
        psi = np.cumsum(psi)
    # At horizon h, the variance is σ² (ψ_0² + … + ψ_{h−1}²). Return the square roots.
    variances = sigma2 * np.cumsum(psi**2)
    return np.sqrt(variances)


def _by_polynomials(
    ar: np.ndarray, d: int, ma: np.ndarray, sigma2: float, horizon: int
) -> np.ndarray:
    polynomial = polymul(np.r_[1, -ar], polypow([1, -1], d))
    psi = ts.ARMA(-polynomial[1:], ma).psi(horizon - 1)
    return np.sqrt(sigma2 * np.cumsum(psi**2))


def _std_error_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    none = np.array([])
    yield np.array([0.5]), 0, none, 1.0, 2
    yield none, 1, none, 4.0, 3
    yield none, 0, np.array([0.5, -0.3]), 1.0, 4
    yield np.array([0.5, -0.2]), 1, np.array([0.4, 0.2, 0.1]), 9.0, 1
    yield none, 2, np.array([-0.5]), 1.0, 5
    yield rng.uniform(-0.45, 0.45, 2), 1, rng.uniform(0.2, 0.45, 2), rng.uniform(2, 3), 12


MISTAKES = """
[std_errors]
index off by one: At horizon h the sum runs from ψ_0 to ψ_{h−1}.
    => _std_errors(ar, d, ma, sigma2, horizon + 1)[1:]
differencing left out: These are the errors of ∇^d X. Multiply (1 − B)^d into the AR polynomial.
    range(d) => range(0)
one difference only: d can be 2: undo each difference in turn.
    range(d) => range(min(d, 1))
differenced again: To undo a difference, take running sums of the weights, not their differences.
    np.cumsum(psi) => np.diff(psi, prepend=0)
variance for standard deviation: Take the square root.
    np.sqrt(variances) => variances
σ² for σ: `sigma2` is a variance: it goes under the root.
    sigma2 => sigma2**2
σ² left out: Multiply the sum of the squared weights by σ².
    sigma2 => 1
running sum left out: The error at horizon h holds h shocks: add ψ_0² to ψ_{h−1}².
    np.cumsum(psi**2) => psi**2
square of the sum: Square each weight, then add.
    np.cumsum(psi**2) => np.cumsum(psi)**2
half-width for error: Return the standard deviations, without 1.96.
    np.sqrt(variances) => 1.96 * np.sqrt(variances)
last horizon only: Return one value for each horizon, from 1 on.
    np.sqrt(variances) => np.sqrt(variances)[-1]
flipped MA sign: The MA terms carry a plus.
    theta_j + carried => -theta_j + carried
flipped AR sign: The AR polynomial has −φ_i, so the recursion for ψ has +φ_i.
    theta_j + carried => theta_j - carried
MA part left out: ψ_j starts from θ_j.
    theta_j + carried => carried
index off by one in θ: θ_j is `ma[j - 1]`, since Python counts from 0.
    ma[j - 1] if j <= len(ma) => ma[j] if j < len(ma)
AR part left out: Each ψ_j also carries the earlier weights, through the φ_i.
    theta_j + carried => theta_j
recursion left out: φ_i multiplies the earlier weight ψ_{j−i}: ψ_j is not θ_j + φ_j.
    psi[j - i] => (i == j)
differences on the variances: The running sums that undo a difference come before the squares.
    np.cumsum(psi) => np.sqrt(np.cumsum(psi**2))
last θ left out: θ_q counts too: the test is j ≤ q.
    j <= len(ma) => j < len(ma)
weights not reversed: φ_1 multiplies the latest weight, ψ_{j−1}.
    psi[j - i] => psi[i - 1]
first φ only: Every φ_i enters the recursion, up to i = min(j, p).
    min(j, len(ar)) => min(1, len(ar))
"""

WRITE_ERRORS = Question(
    "write_std_errors",
    "The width of any interval",
    points=4,
    parts=[
        Function(
            "std_errors",
            _std_errors,
            cases=_std_error_cases,
            example=(np.array([0.5]), 1, np.array([0.3]), 4.0, 3),
            allowed=[_by_polynomials],
        )
    ],
    hints=[
        "ψ_0 = 1, and ψ_j = θ_j + Σ φ_i ψ_{j−i} over i ≤ min(j, p), with θ_j = 0 beyond q.",
        "Dividing a power series by 1 − z replaces its coefficients by their running sums.",
    ],
    mistakes=MISTAKES,
)
