"""Revise a forecast, and forecast a total."""

from typing import Any

import numpy as np
from numpy.random import Generator

import tsedu as ts
from tsedu.checks import Given, Value

from .common import LabQuestion, draw_process, process_of


def _draw_news(rng: Generator) -> dict[str, Any]:
    drawn = draw_process(rng)
    forecasts = np.asarray(process_of(Given(**drawn)).forecast(4 * rng.normal(size=30), 3).mean)
    surprise = rng.uniform(2, 4) * rng.choice([-1, 1])
    return drawn | {
        "forecasts": (forecasts.round(2) + 0.0).tolist(),
        "next_value": round(float(forecasts[0] + surprise), 2),
    }


def _revised(g: Given) -> float:
    return float(g.forecasts[2] + process_of(g).psi(2)[2] * (g.next_value - g.forecasts[0]))


def _news(
    ar_roots: list[float],
    ma_roots: list[float],
    sigma2: float,
    forecasts: list[float],
    next_value: float,
) -> Any:
    process = ts.ARMA.from_roots(ar_roots, ma_roots, sigma2=sigma2)
    psi = process.psi(3)
    # The three errors are Z_{n+1}, then Z_{n+2} + ψ_1 Z_{n+1}, then Z_{n+3} + ψ_1 Z_{n+2} +
    # ψ_2 Z_{n+1}. The news reveals the first of them.
    surprise = next_value - forecasts[0]
    # X_{n+3} holds the share ψ_2 of it.
    revised = forecasts[2] + psi[2] * surprise
    # The error of the total is the sum of the three. Gather the terms in Z_{n+1}, then in
    # Z_{n+2}. Z_{n+3} comes once.
    weight_1 = 1 + psi[1] + psi[2]
    weight_2 = 1 + psi[1]
    # The three Z are uncorrelated, so now the variances add up.
    squares = weight_1**2 + weight_2**2 + 1
    total_mse = sigma2 * squares
    return revised, total_mse


MISTAKES = """
[revised]
news ignored: The innovation at n + 1 is no longer unknown, and X_{n+3} holds some of it.
    + psi[2] * surprise =>
index off by one: X_{n+3} comes two steps after the new innovation.
    psi[2] * => psi[3] *

[revised: sometimes]
index off by one:
    psi[2] * => psi[1] *
value for innovation: What is new is X_{n+1} less its forecast, not the whole of X_{n+1}.
    - forecasts[0] =>
wrong target: This revises the forecast of X_{n+2}.
    forecasts[2] + psi[2] => forecasts[1] + psi[1]
past left out: The AR recursion needs X_n, which is lost. Correct the old forecast.
    forecasts[2] + psi[2] * surprise => process.ar[:2] @ [forecasts[1], next_value]
old forecast left out: This is the correction: add it to the old forecast.
    forecasts[2] + =>
square too many: A forecast is linear: ψ_2 is not squared.
    psi[2] * => psi[2] ** 2 *

[revised, total_mse: sometimes]
MA part left out: The weight of a surprise is a ψ_j, which depends on both φ and θ.
    process.psi(3) => ts.ARMA(process.ar).psi(3)
φ for ψ: The weight of a surprise is a ψ_j, which depends on both φ and θ.
    process.psi(3) => [1, *process.ar]
θ for ψ: The weight of a surprise is a ψ_j, which depends on both φ and θ.
    process.psi(3) => [1, *process.ma]

[total_mse]
covariance left out: The three errors share their noise, so their variances do not just add up.
    weight_1**2 + weight_2**2 + 1 => np.cumsum(psi[:3] ** 2).sum()
σ² left out: Your noise does not have variance 1.
    sigma2 * =>

[total_mse: sometimes]
one error for three: This is the error of X_{n+3} alone.
    weight_1**2 + weight_2**2 + 1 => np.sum(psi[:3] ** 2)
horizon ignored: Only the first of the three errors has variance σ², and they are correlated.
    weight_1**2 + weight_2**2 + 1 => 3
terms left out: This is the part from Z_{n+1} alone. Gather the terms in each of the three Z, and
    then square each of the three weights.
    weight_1**2 + weight_2**2 + 1 => weight_1**2
square of the sum: Gather the terms in each of the three Z, and then square each of the three
    weights.
    weight_1**2 + weight_2**2 + 1 => (weight_1 + weight_2 + 1) ** 2
standard errors added: That would hold if the errors moved as one. Gather the terms in each of the
    three Z, and then square each of the three weights.
    weight_1**2 + weight_2**2 + 1 => np.sqrt(np.cumsum(psi[:3] ** 2)).sum() ** 2
factor left out: In the variance of a sum, each covariance counts twice.
    weight_1**2 + weight_2**2 + 1 => (weight_1**2 + weight_2**2 + 1 + np.cumsum(psi[:3] ** 2).sum())
        / 2
past left out: This is the variance of the total, before anything is forecast.
    sigma2 * squares => process.acvf(2) @ [3, 4, 2]
news counted: This is the error after the news. The one before it is asked.
    weight_1**2 + =>
square left out: Gather the terms in each of the three Z, and then square each of the three weights.
    weight_1**2 + weight_2**2 => weight_1 + weight_2
index off by one: The errors start from ψ_0 = 1, and end with ψ_2.
    weight_1**2 + weight_2**2 + 1 => np.sum(np.cumsum(psi[1:]) ** 2)
"""

NEWS = LabQuestion(
    "news_and_totals",
    "Revise a forecast, and forecast a total",
    points=3,
    draw=_draw_news,
    worked=_news,
    parts=[
        Value("revised", _revised, atol=0.011, decimals=2),
        Value(
            "total_mse",
            lambda g: g.sigma2 * np.sum(np.cumsum(process_of(g).psi(2)) ** 2),
            atol=0.011,
            rtol=0.002,
            decimals=2,
        ),
    ],
    hints=[
        "With a long past the innovations are the Z_t. Write X_{n+1}, X_{n+2} and X_{n+3} each as "
        "its forecast plus terms in Z_{n+1}, Z_{n+2} and Z_{n+3}.",
        "The new value reveals Z_{n+1}. For the total, gather the terms in each Z, then square.",
    ],
    mistakes=MISTAKES,
)
