"""Write the algorithm."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator
from scipy.linalg import toeplitz

import tsedu as ts
from tsedu.checks import Function, Question

from .common import draw_small, last_row


def _kappa_cases(rng: Generator) -> Iterator[tuple[np.ndarray]]:
    small = np.array(draw_small(rng)["kappa"], dtype=float)
    yield (small[:2, :2],)
    yield (small,)
    yield (np.diag(rng.integers(1, 9, 3).astype(float)),)
    yield (toeplitz(ts.ARMA(ma=[rng.integers(12, 30) / 10]).acvf(4)),)
    mixing = rng.normal(size=(8, 20))
    yield (mixing @ mixing.T,)


MISTAKES = """
[innovation_weights]
reversed order: θ_n1 is the weight of the latest innovation, and θ_nn that of the first.
    [-1, 1:] => [-1, :0:-1]
covariance left out: Cov(X_{n+1}, e_{k+1}) is not κ(n+1, k+1): the earlier innovations must be taken
    out.
    - shared =>
variance left out: In the sum that gives θ_{n,n−k}, each product of two weights has a factor v_j.
    j] * v[j] => j]
variance left out: In the sum that gives v_n, each squared weight has a factor v_j.
    2 * v[j] => 2
variance left out: In both sums, each term has a factor v_j.
    j] * v[j] => j]
    2 * v[j] => 2
wrong divisor: Divide by v_k, the variance of the innovation.
    / v[k] => / kappa[k][k]
wrong divisor:
    / v[k] => / v[0]
wrong divisor:
    / v[k] => / v[n - 1]
square left out: Each earlier innovation explains θ² v of the variance, with a square.
    ** 2 =>
stationarity assumed: v_n starts from the variance of X_{n+1}, which is κ(n+1, n+1).
    kappa[n][n] => kappa[0][0]
stationarity assumed: The process need not be stationary: read κ(n+1, k+1), not γ(n − k).
    kappa[n][n] => kappa[0][0]
    kappa[n][k] => kappa[0][n - k]
wrong variance: This is Durbin-Levinson's rule for the error. Here v_n starts from κ(n+1, n+1).
    v[n] = => v[n] = v[n - 1] * (1 - theta[n, n] ** 2) if n else
wrong variance: v_n starts from the variance of X_{n+1}, which is κ(n+1, n+1).
    kappa[n][n] => (v[n - 1] if n else kappa[0][0])
reversed order: θ_{n,n−j} goes with v_j: the weight of the first innovation meets v_0.
    n - j] ** 2 => j + 1] ** 2
row filled from the left: θ_n1 needs the rest of its row: start with θ_nn, at k = 0.
    k in range(n) => k in reversed(range(n))
whole triangle: Return the last row alone, from column 1 on.
    theta[-1, 1:] => theta
index off by one: Column 0 is not used: the row is in columns 1 to n.
    [-1, 1:] => [-1, :-1]
wrong variance: In the sum that gives θ_{n,n−k}, each product of two weights has a factor v_j.
    j] * v[j] => j] * v[k]
column 0 kept: The last row has n weights: leave out column 0.
    [-1, 1:] => [-1]
last error only: Return every error, from v_0 to v_n.
    1:], v => 1:], v[-1:]
"""

WRITE = Question(
    "write_innovations",
    "Write the algorithm",
    points=4,
    parts=[
        Function(
            "innovation_weights",
            last_row,
            cases=_kappa_cases,
            returns=["theta", "v"],
            example=(np.array([[2.0, 1, 3], [1, 4.5, 2.5], [3, 2.5, 8]]),),
        )
    ],
    hints=[
        "Keep the whole triangle in a square array, with θ_nj at [n, j]: every row is used again.",
        "For each n, loop over k = 0, …, n − 1 and fill [n, n − k]. κ(n+1, k+1) is kappa[n, k].",
        "The last row is theta[-1, 1:], since column 0 is not used.",
    ],
    mistakes=MISTAKES,
)
