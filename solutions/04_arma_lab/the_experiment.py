"""Run the experiment."""

from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.linalg import toeplitz

import tsedu as ts
from tsedu.checks import Given, Value

from .common import LabQuestion, draw_paths, process_of

_PAST, _HORIZON = 20, 5


def _draw_experiment(rng: Generator) -> dict[str, Any]:
    drawn, paths = draw_paths(rng, 200, _PAST + _HORIZON)
    return drawn | {"paths": paths}


def _forecasts(process: ts.ARMA, past: np.ndarray) -> np.ndarray:
    """What `process.forecast` gives for each row, from one system in place of 200 recursions."""
    n = past.shape[1]
    covariances = toeplitz(process.acvf(n + _HORIZON - 1))[:n]
    return past @ np.linalg.solve(covariances[:, :n], covariances[:, n:])


def _measured(g: Given) -> np.ndarray:
    gamma, errors = process_of(g).acvf(_PAST + _HORIZON), []
    for t in range(_PAST, _PAST + _HORIZON):
        weights = ts.best_linear_predictor(gamma, _PAST, t + 1 - _PAST).coefficients
        errors.append(g.paths[:, t] - g.paths[:, :_PAST] @ weights[::-1])
    return np.mean(np.square(errors), axis=1)


def _theory(g: Given) -> np.ndarray:
    return np.asarray(process_of(g).forecast(np.zeros(_PAST), _HORIZON).std_error) ** 2


def _experiment(
    ar_roots: list[float], ma_roots: list[float], sigma2: float, paths: np.ndarray
) -> Any:
    process = ts.ARMA.from_roots(ar_roots, ma_roots, sigma2=sigma2)
    # In each row, `process.forecast(row[:20], 5).mean` makes five forecasts from twenty values.
    # What they aim at is `row[20:]`.
    forecasts, outcomes = _forecasts(process, paths[:, :20]), paths[:, 20:]
    # Square the errors, and average down each column: one mean for each horizon.
    measured_mse = np.mean((outcomes - forecasts) ** 2, axis=0)
    # After a long past, the error at horizon h is the sum of the ψ_j Z_{n+h−j} for j < h. These
    # are uncorrelated, so their variances add up.
    psi = process.psi(4)
    theoretical_mse = sigma2 * np.cumsum(psi**2)
    return measured_mse, theoretical_mse


MISTAKES = """
[measured_mse]
use of the future: These are one-step errors. All five forecasts must use X_1, …, X_20 only.
    _forecasts(process, paths[:, :20]) =>
        np.transpose([_forecasts(process, paths[:, :t])[:, 0] for t in range(20, 25)])
root for square: A mean squared error is asked for, not its square root.
    axis=0) => axis=0) ** 0.5
wrong divisor: Take the mean, not the sum.
    np.mean => np.sum
index off by one: Python counts from 0: the past is `row[:20]`, and X_21, …, X_25 are `row[20:]`.
    [:, 20:] => [:, 19:24]
index off by one:
    [:, :20] => [:, :19]
index off by one:
    [:, :20] => [:, :21]
index off by one:
    [:, :20] => [:, :19]
    [:, 20:] => [:, 19:24]
use of the future: These forecasts start from the whole row, so they aim at X_26, …, X_30.
    [:, :20] =>
wrong axis: Average over the 200 rows, with `axis=0`: one mean for each horizon.
    axis=0 => axis=1
wrong axis:
    , axis=0 =>
square of the mean: Square each error first, and then average.
    ** 2, axis=0) => , axis=0) ** 2

[measured_mse: sometimes]
variance for mean square: This is the variance of the errors, about their own mean. Average their
    squares.
    np.mean((outcomes - forecasts) ** 2 => np.var(outcomes - forecasts
variance for mean square:
    np.mean((outcomes - forecasts) ** 2 => np.var(outcomes - forecasts, ddof=1

[theoretical_mse]
σ² left out: Your noise does not have variance 1.
    sigma2 * =>
root for square:
    sigma2 * np.cumsum(psi**2) => np.sqrt(sigma2 * np.cumsum(psi**2))
index off by one: At horizon h, only ψ_0, …, ψ_{h−1} count.
    psi(4) => psi(5)
    np.cumsum(psi**2) => np.cumsum(psi**2)[1:]
ψ_0 left out: The sum starts at ψ_0 = 1.
    psi(4) => psi(5)[1:]
square of the sum: Square each ψ_j first, and then add them up.
    np.cumsum(psi**2) => np.cumsum(psi) ** 2
MA part left out: The ψ_j depend on θ too.
    process.psi(4) => ts.ARMA(process.ar).psi(4)
θ for ψ: The weights are the ψ_j, which depend on φ too.
    process.psi(4) => np.r_[1, process.ma, 0, 0]
horizon ignored: σ² is the error one step ahead. It grows with h.
    np.cumsum(psi**2) => np.ones(5)
past left out: γ(0) is the error of the mean, reached only far ahead.
    sigma2 * np.cumsum(psi**2) => np.full(5, process.acvf(0)[0])
"""

EXPERIMENT = LabQuestion(
    "the_experiment",
    "Run the experiment",
    points=3,
    draw=_draw_experiment,
    worked=_experiment,
    parts=[
        Value("measured_mse", _measured, atol=0.011, decimals=2, weight=2),
        Value("theoretical_mse", _theory, atol=0.011, decimals=2),
    ],
    hints=[
        "For one row, the errors are row[20:] − process.forecast(row[:20], 5).mean.",
        "Stack them in a 200 × 5 array, square it, and average down each column.",
    ],
    mistakes=MISTAKES,
)
