"""What several questions of this sheet use."""

from typing import Any

import numpy as np
from numpy.random import Generator


def last_row(kappa: Any) -> tuple[np.ndarray, np.ndarray]:
    # The whole triangle is kept, with θ_nj at [n, j]. Column 0 is not used.
    theta, v = np.zeros(np.shape(kappa)), np.zeros(len(kappa))
    for n in range(len(kappa)):
        # Row n is filled from its right end: turn k gives θ_{n,n−k}, the weight of e_{k+1}.
        for k in range(n):
            # What X_{n+1} and X_{k+1} share through the earlier innovations: the sum over j < k
            # of θ_{k,k−j} θ_{n,n−j} v_j.
            shared = sum(theta[k, k - j] * theta[n, n - j] * v[j] for j in range(k))
            # The rest of their covariance κ(n+1, k+1), divided by v_k, is the weight.
            weight = (kappa[n][k] - shared) / v[k]
            theta[n, n - k] = weight
        # v_n is the variance κ(n+1, n+1), less the sum over j < n of θ_{n,n−j}² v_j.
        explained = sum(theta[n, n - j] ** 2 * v[j] for j in range(n))
        v[n] = kappa[n][n] - explained
    return theta[-1, 1:], v


def draw_small(rng: Generator) -> dict[str, Any]:
    """Whole covariances, made from weights in quarters and halves so that the working is exact."""
    while True:
        v = [4 * int(rng.integers(1, 3)), 16, int(rng.integers(2, 10))]
        theta_11, theta_22 = rng.choice([-0.5, 0.5]), rng.choice([-1.5, -0.5, 0.5, 1.5])
        theta_21 = rng.choice([-0.75, -0.25, 0.25, 0.75])
        weights = np.array([[1, 0, 0], [theta_11, 1, 0], [theta_22, theta_21, 1]])
        x_1 = int(rng.integers(2, 7))
        kappa = (weights * v @ weights.T).astype(int).tolist()
        # A slip in v_2 must give neither the right number nor that of another slip.
        if len({v[2], v[1], v_2_without_squares(kappa)}) == 3:
            return {"kappa": kappa, "x": [x_1, x_1 + int(rng.integers(1, 6))]}


def v_2_without_squares(kappa: Any) -> float:
    row, v = last_row(kappa)
    return float(kappa[2][2] - row[::-1] @ v[:2])
