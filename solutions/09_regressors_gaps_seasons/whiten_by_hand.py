"""Whiten a regression with AR(1) errors by hand, and estimate its slope."""

from typing import Any

import numpy as np
from numpy.random import Generator

import tsedu as ts
from tsedu.checks import Given, Question, Value, on_paper
from tsedu.regression.least_squares import whitened_least_squares


def _by_hand(x: list[int], r: list[int], phi: float, sigma: int) -> Any:
    # From each value, subtract φ times the one before. This turns the errors into white noise.
    x_white = np.array(x[1:]) - phi * np.array(x[:-1])
    # The regressor gets the same treatment, or β would no longer be the same.
    r_white = np.array(r[1:]) - phi * np.array(r[:-1])
    # Now it is ordinary least squares, without a constant.
    products = x_white @ r_white
    squares = r_white @ r_white
    gls_beta = products / squares
    # The variance of the estimate is σ² over the same sum of squares.
    variance = sigma**2 / squares
    gls_error = np.sqrt(variance)
    return r_white, gls_beta, gls_error


def _draw_small(rng: Generator) -> dict[str, Any]:
    while True:
        phi, r = int(rng.choice([4, 6, 7, 8])) / 10, np.r_[0, rng.integers(1, 5, 4)]
        x, sigma = 3 * r + rng.integers(-4, 7, 5), int(rng.integers(2, 5))
        xs, rs = ([v[1:] - a * v[:-1] for a in (phi, 0, -phi, 1)] for v in (x, r))
        pairs = [(0, 0), (1, 1), (2, 2), (3, 3), (0, 1), (1, 0)]
        right, *others = (xs[i] @ rs[j] / (rs[j] @ rs[j]) for i, j in pairs)
        # Each way of not whitening must show, and so must a square root left out.
        apart = np.diff(np.sort([right, *others])).min() > 0.0501
        if x[0] and apart and abs(sigma / np.linalg.norm(rs[0]) - 1) > 0.1001:
            return {"x": x.tolist(), "r": r.tolist(), "phi": phi, "sigma": sigma}


def _beta(g: Given) -> float:
    x, R = np.array(g.x, dtype=float), np.array(g.r, dtype=float)[:, None]
    return float(whitened_least_squares(x, R, np.array([g.phi]), np.empty(0))[0][0])


def _std_error(g: Given) -> float:
    Gamma = ts.ARMA([g.phi], sigma2=g.sigma**2).acvf(4)[abs(np.subtract(*np.indices((5, 5))))]
    return float((g.r @ np.linalg.solve(Gamma, g.r)) ** -0.5)


MISTAKES = """
[gls_beta]
not whitened: This is OLS on the raw values. Whiten the series and the regressor first.
    - phi * np.array(x[:-1]) =>
    - phi * np.array(r[:-1]) =>
regressor not whitened: Only the series was whitened. The regressor needs the same filter.
    - phi * np.array(r[:-1]) =>
series not whitened: Only the regressor was whitened. The series needs the same filter.
    - phi * np.array(x[:-1]) =>

[r_white, gls_beta]
flipped sign: N_t − φ N_{t−1} is the white noise, so φ times the earlier value is subtracted.
    - phi * np.array(x[:-1]) => + phi * np.array(x[:-1])
    - phi * np.array(r[:-1]) => + phi * np.array(r[:-1])
differenced: This is the plain difference, which whitens a random walk. Here φ is not 1.
    phi * np.array(x[:-1]) => np.array(x[:-1])
    phi * np.array(r[:-1]) => np.array(r[:-1])

[r_white]
series for regressor: This is the whitened series. The question asks for the whitened regressor.
    => x_white
later value subtracted: From each value, subtract φ times the one before it, not the one after.
    np.array(r[1:]) - phi * np.array(r[:-1]) => np.array(r[:-1]) - phi * np.array(r[1:])

[gls_error]
variance for standard deviation: This is the variance of the estimate: take its square root.
    np.sqrt(variance) => variance
regressor not whitened: This sums the squares of the raw regressor. Use the whitened one.
    - phi * np.array(r[:-1]) =>
σ for σ²: You are given σ, the standard deviation of the noise. The variance needs σ².
    sigma**2 => sigma

[gls_error: sometimes]
standard error of a mean: σ/√n holds for a mean.
    For a slope, the regressor's squares take n's place.
    => sigma / 2
root of the squares left out: σ is divided by the square root of the sum of squares.
    np.sqrt(variance) => sigma / squares
"""

BY_HAND = Question(
    "whiten_by_hand",
    "Whiten by hand",
    points=3,
    draw=_draw_small,
    worked=_by_hand,
    parts=[
        Value("r_white", lambda g: np.convolve(g.r, [1, -g.phi], "valid"), atol=0.002, decimals=1),
        Value(
            "gls_beta", _beta, atol=0.011, decimals=2, allowed=[on_paper(_by_hand, "gls_beta", 3)]
        ),
        Value(
            "gls_error",
            _std_error,
            atol=0.0011,
            decimals=3,
            allowed=[on_paper(_by_hand, "gls_error", 4)],
        ),
    ],
    hints=[
        "X_t − φ X_{t−1} = β (r_t − φ r_{t−1}) + Z_t, for t = 2, …, 5.",
        "For y_t = β u_t + Z_t, least squares gives Σ u_t y_t / Σ u_t².",
        "That estimate is β + Σ u_t Z_t / Σ u_t², whose variance is σ² / Σ u_t².",
    ],
    mistakes=MISTAKES,
)
