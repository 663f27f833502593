"""Project by hand."""

from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.linalg import toeplitz

import tsedu as ts
from tsedu.checks import Given, Question, Value, on_paper


def _draw_small(rng: Generator) -> dict[str, Any]:
    # Starting from φ_22 makes the weights exact at two decimals.
    rho, last = rng.choice([0.4, 0.5, 0.6]), rng.choice([-0.5, -0.4, -0.3, -0.2, 0.2])
    gamma = rng.choice([10, 20, 50]) * np.array([1, rho, rho**2 + last * (1 - rho**2)])
    mean, rise = int(rng.integers(20, 60)), int(rng.integers(4, 8))
    x1 = mean + int(rng.integers(1, 4))
    return {"gamma": (gamma.round(3) + 0.0).tolist(), "mean": mean, "x": [x1, x1 + rise]}


def _small(g: Given) -> Any:
    return ts.best_linear_predictor(g.gamma, 2)


def _two_equations(gamma: list[float], mean: float, x: list[float]) -> Any:
    # The error must be uncorrelated with X_2 and with X_1. That is two equations,
    # γ(0) a_1 + γ(1) a_2 = γ(1) and γ(1) a_1 + γ(0) a_2 = γ(2), which Cramer's rule solves.
    determinant = gamma[0] ** 2 - gamma[1] ** 2
    a_1 = (gamma[0] * gamma[1] - gamma[1] * gamma[2]) / determinant
    a_2 = (gamma[0] * gamma[2] - gamma[1] ** 2) / determinant
    weights = [a_1, a_2]
    # The weights apply to deviations from the mean, the latest first.
    latest = x[1] - mean
    earlier = x[0] - mean
    forecast_3 = mean + weights[0] * latest + weights[1] * earlier
    # Each weight, times its right side, is a part of the variance that is explained.
    explained = weights[0] * gamma[1] + weights[1] * gamma[2]
    mse_3 = gamma[0] - explained
    return weights, forecast_3, mse_3


MISTAKES = """
[weights, forecast_3]
reversed order: The first weight belongs to the latest value.
    a_1, a_2 => a_2, a_1

[weights]
correlations for weights: X_1 and X_2 are correlated, so the two equations must be solved together.
    [a_1, a_2] => np.divide(gamma[1:], gamma[0])
covariances for weights: These are the right sides of the two equations: solve them.
    [a_1, a_2] => gamma[1:]
first weight alone: X_1 and X_2 are correlated, so the two equations must be solved together.
    [a_1, => [gamma[1] / gamma[0],
wrong target: This predicts X_2 itself. For X_3, the right sides are γ(1) and γ(2).
    [a_1, a_2] => [1, 0]
wrong matrix: Γ is the covariance of X_1 and X_2, one step apart: it holds γ(1), not γ(2).
    [a_1, a_2] => np.linalg.solve(toeplitz(gamma[::2]), gamma[1:])

[weights, mse_3]
past left out: This comes from X_2 alone. X_1 helps too.
    [a_1, a_2] => [gamma[1] / gamma[0], 0]

[forecast_3]
mean left out: The weights apply to the deviations from μ, and μ is then added back.
    x[1] - mean => x[1]
    x[0] - mean => x[0]
    mean + weights => weights
mean left out: This is the forecast of the deviation from μ: add μ back.
    mean + =>

[forecast_3: sometimes]
mean left in: μ is added, but was not subtracted: the weights apply to the deviations from μ.
    x[1] - mean => x[1]
    x[0] - mean => x[0]
mean left out and reversed order: The weights apply to the deviations from μ, and μ is then added
    back. The first weight belongs to the latest value.
    a_1, a_2 => a_2, a_1
    x[1] - mean => x[1]
    x[0] - mean => x[0]
    mean + weights => weights
wrong mean: The mean of the process is given: use it, not the mean of these few values.
    latest = => mean = np.mean(x); latest =

[mse_3]
flipped sign: What the predictor explains is subtracted from the variance.
    - explained => + explained
share for variance: This is the share of the variance that is left: multiply it by γ(0).
    gamma[0] - explained => 1 - explained / gamma[0]

[mse_3: sometimes]
reversed order: a_1 goes with γ(1), and a_2 with γ(2).
    a_1, a_2 => a_2, a_1
index off by one: a_1 goes with γ(1), and a_2 with γ(2), as on the right sides.
    * gamma[1] + weights[1] * gamma[2] => * gamma[0] + weights[1] * gamma[1]
square too many: What is explained is a_1 γ(1) + a_2 γ(2), with no squares.
    [a_1, a_2] => [a_1**2, a_2**2]
covariance left out: X_1 and X_2 are correlated, so their parts a² γ(0) do not simply add.
    - explained => * (1 - a_1**2 - a_2**2)
"""

BY_HAND = Question(
    "project_by_hand",
    "Project by hand",
    points=3,
    draw=_draw_small,
    worked=_two_equations,
    parts=[
        Value(
            "weights",
            lambda g: _small(g).coefficients,
            atol=0.006,
            decimals=2,
            allowed=[on_paper(_two_equations, "weights", 3)],
        ),
        Value(
            "forecast_3",
            lambda g: ts.best_linear_predictor(g.gamma, 2, mean=g.mean).predict(g.x),
            atol=0.011,
            decimals=2,
        ),
        Value("mse_3", lambda g: _small(g).mse, atol=0.011, decimals=2),
    ],
    hints=[
        "The error must be uncorrelated with X_2, and with X_1: two equations.",
        "γ(0) a_1 + γ(1) a_2 = γ(1), and γ(1) a_1 + γ(0) a_2 = γ(2).",
        "The forecast is μ + a_1 (X_2 − μ) + a_2 (X_1 − μ); the MSE is γ(0) − a_1 γ(1) − a_2 γ(2).",
    ],
    mistakes=MISTAKES,
)
