"""Mend κ, and predict one step."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator

import tsedu as ts
from tsedu.checks import Function, Given, Value

from .common import LabQuestion, draw_sample, process_of, random_process


def _kappa(
    i: int, j: int, ar: np.ndarray, ma: np.ndarray, sigma2: float, gamma: np.ndarray
) -> float:
    p, q = len(ar), len(ma)
    m, h = max(p, q), abs(i - j)
    # κ is the covariance of W, which is X / σ up to date m, and φ(B) X / σ after it. So wherever
    # γ is used, it is first divided by σ².
    scaled = gamma / sigma2
    if max(i, j) <= m:
        return scaled[h]
    if h > q:
        return 0.0
    if min(i, j) <= m:
        return scaled[h] - sum(ar[r - 1] * scaled[abs(r - h)] for r in range(1, p + 1))
    # Both dates are after m, where W is an MA(q) with noise of variance 1. Its coefficients start
    # at θ_0 = 1.
    theta = [1, *ma]
    # Its covariance at lag h is the sum of the θ_r θ_{r+h}, for r from 0 to q − h.
    products = [theta[r] * theta[r + h] for r in range(q + 1 - h)]
    return sum(products)


def _kappa_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    places = {
        (1, 1): [(1, 1), (2, 2), (2, 1), (2, 3), (1, 3)],
        (0, 2): [(1, 2), (1, 3), (5, 3)],
        (2, 0): [(2, 1), (3, 2), (3, 3)],
        (3, 2): [(3, 1), (3, 3), (3, 4), (4, 2), (4, 4), (4, 5), (7, 5), (3, 6), (9, 1)],
    }
    for (p, q), pairs in places.items():
        process = random_process(rng, p, q)
        for i, j in pairs:
            yield i, j, process.ar, process.ma, process.sigma2, process.acvf(2 * max(p, q))


def _steps(g: Given) -> Any:
    return process_of(g).one_step(g.x)


def _four_steps(ar_roots: list[float], ma_roots: list[float], sigma2: float, x: np.ndarray) -> Any:
    # For the forecasts, run the algorithm on the 5 × 5 matrix of the κ(i, j).
    process = ts.ARMA.from_roots(ar_roots, ma_roots, sigma2=sigma2)
    rows = ts.innovations_algorithm(process.kappa(5))
    phi = process.ar
    theta = rows.theta
    # Before n = m = 3, a forecast weights only the innovations: each value less its forecast.
    e_1 = x[0]
    x_hat_2 = theta[1, 1] * e_1
    e_2 = x[1] - x_hat_2
    x_hat_3 = theta[2, 1] * e_2 + theta[2, 2] * e_1
    e_3 = x[2] - x_hat_3
    # From n = 3 on, it also has the AR terms, on the last three values, and only q = 2 weights.
    ar_4 = phi @ x[:3][::-1]
    x_hat_4 = ar_4 + theta[3, 1] * e_3 + theta[3, 2] * e_2
    e_4 = x[3] - x_hat_4
    ar_5 = phi @ x[1:4][::-1]
    x_hat_5 = ar_5 + theta[4, 1] * e_4 + theta[4, 2] * e_3
    one_step_forecasts = [x_hat_2, x_hat_3, x_hat_4, x_hat_5]
    # The errors v_n are those of W. For X, multiply by σ². X̂_2 goes with v_1.
    one_step_mse = sigma2 * rows.v[1:5]
    return one_step_forecasts, one_step_mse


def _faulty_matrix(process: ts.ARMA, fault: str) -> list[list[float]]:
    """What a κ with this mistake of the table below gives."""
    kappa = next(each.wrong for each in ONE_STEP.parts[0].mistakes if each.name == fault)
    known = process.ar, process.ma, process.sigma2, process.acvf(6)
    return [[kappa(i, j, *known) for j in range(1, 6)] for i in range(1, 6)]


def _on_an_ma2(kappa: Any, i: int) -> Any:
    gamma = np.array([3.87, 1.8, 0.6, 0, 0])
    return [kappa(i, j, np.array([]), np.array([0.5, 0.2]), 3.0, gamma) for j in (i, i + 1)]


MISTAKES = """
[kappa_ij]
both faults remain: Look at the first case and the last.
    max(i, j) <= m: return scaled[h] => max(i, j) <= m: return gamma[h]
    [1, *ma] => ma
    q + 1 - h => q - h

[kappa_ij: first fault]
σ² left out: W_t is X_t / σ, at the start too.
    max(i, j) <= m: return scaled[h] => max(i, j) <= m: return gamma[h]
σ for σ²: W_t is X_t / σ, so its covariances are those of X divided by σ².
    max(i, j) <= m: return scaled[h] => max(i, j) <= m: return gamma[h] / sigma2**0.5
multiplied for divided: W_t is X_t / σ, so its covariances are those of X divided by σ².
    max(i, j) <= m: return scaled[h] => max(i, j) <= m: return gamma[h] * sigma2
σ² left out: W_t is X_t / σ, so its covariances are those of X divided by σ².
    gamma / sigma2 => gamma

[kappa_ij: second fault]
θ_0 left out: The sum starts at r = 0, with θ_0 = 1.
    [1, *ma] => ma
    q + 1 - h => q - h
last term left out: The sum runs from r = 0 to q − h, with θ_0 = 1. `range` leaves out its end.
    q + 1 - h => q - h
θ_0 left out: `ma[0]` is θ_1. The sum runs from r = 0 to q − h, with θ_0 = 1.
    [1, *ma] => ma
wrong first term: The term for r = 0 is θ_0 θ_h, which is 1 only if h = 0.
    [1, *ma] => ma
    q + 1 - h => q - h
    sum(products) => 1 + sum(products)
first term left out: The term for r = 0 is θ_0 θ_h, at every lag up to q.
    [1, *ma] => ma
    q + 1 - h => q - h
    sum(products) => (h == 0) + sum(products)
σ² too many: After date m, W is an MA(q) with noise of variance 1: σ² has already cancelled.
    sum(products) => sum(products) / sigma2
σ² too many:
    sum(products) => sum(products) * sigma2

[one_step_forecasts]
AR part left out: The triangle of κ predicts W. From n = m on, X also needs its AR terms.
    = process.ar => = 0 * process.ar

[one_step_forecasts: sometimes]
AR part too late: The AR terms start at n = m = 3, which is with X̂_4.
    ar_4 + =>
AR part too early: The AR terms start at n = m = 3, which is with X̂_4.
    x_hat_3 = => x_hat_3 = phi[:2] @ x[1::-1] +
AR part too early:
    x_hat_3 = => x_hat_3 = phi[:2] @ x[1::-1] +
    x_hat_2 = => x_hat_2 = phi[0] * x[0] +
reversed order: φ_1 is the weight of the latest value.
    x[:3][::-1] => x[:3]
    x[1:4][::-1] => x[1:4]
reversed order: θ_n1 is the weight of the latest innovation.
    theta[2, 1] * e_2 + theta[2, 2] * e_1 => theta[2, 1:3] @ [e_1, e_2]
    theta[3, 1] * e_3 + theta[3, 2] * e_2 => theta[3, 1:3] @ [e_1, e_2]
    theta[4, 1] * e_4 + theta[4, 2] * e_3 => theta[4, 1:3] @ [e_1, e_2]
flipped sign: In a forecast, the AR terms are added.
    = process.ar => = -process.ar
values for innovations: The θ_nj multiply the innovations X_t − X̂_t, not the values.
    - x_hat_2 =>
    - x_hat_3 =>
    - x_hat_4 =>
wrong innovation: X_4 − X̂_4 uses the whole forecast, with its AR terms.
    - x_hat_4 => - x_hat_4 + ar_4
limit used too soon: The weights are the θ_nj of the triangle, not yet the model's θ_j.
    = rows.theta => = np.tile([0, *process.ma], (5, 1))

[one_step_forecasts, one_step_mse: sometimes]
an earlier answer: It follows rightly from a κ with a fault left: mend that, and run this cell
    again.
    process.kappa(5) => _faulty_matrix(process, "σ² left out")
an earlier answer:
    process.kappa(5) => _faulty_matrix(process, "θ_0 left out")
an earlier answer:
    process.kappa(5) => _faulty_matrix(process, "both faults remain")

[one_step_mse]
σ² left out: v_n belongs to the scaled process W: the error of X is σ² v_n.
    sigma2 * =>
index off by one: The error of X̂_2 is σ² v_1: leave out v_0.
    [1:5] => [:4]
limit used too soon: The error falls to σ² only after a long past.
    rows.v[1:5] => np.ones(4)

[one_step_mse: sometimes]
measured for theoretical: These are the squared errors of one path, not their expected values.
    sigma2 * rows.v[1:5] => (x[1:] - one_step_forecasts) ** 2
"""

ONE_STEP = LabQuestion(
    "mend_kappa",
    "Mend κ, and predict one step",
    points=4,
    draw=partial(draw_sample, n=5),
    worked=_four_steps,
    parts=[
        Function(
            "kappa_ij",
            _kappa,
            cases=_kappa_cases,
            signs=[lambda kappa: _on_an_ma2(kappa, 1), lambda kappa: _on_an_ma2(kappa, 4)],
            weight=2,
            forbid=["statsmodels"],
            example=(3, 4, np.array([]), np.array([0.5, 0.2]), 2, np.array([2.58, 1.2, 0.4, 0, 0])),
        ),
        Value("one_step_forecasts", lambda g: _steps(g).fitted[1:], atol=0.002, decimals=3),
        Value("one_step_mse", lambda g: _steps(g).mse[1:], atol=0.002, decimals=3),
    ],
    hints=[
        "κ is the covariance of X / σ and its transforms: should it change when only σ² does?",
        "Far from the start, κ is the autocovariance of an MA(q). What is its variance if q = 0?",
        "ts.innovations_algorithm of the 5 × 5 matrix κ gives the θ_nj and v_n. Here m = 3.",
    ],
    mistakes=MISTAKES,
)
