"""Mend the code."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.random import Generator

from tsedu.checks import DIRECT_SOLVE, Function, Question


def _ma1_forecast(x: np.ndarray, theta: float, sigma2: float) -> tuple[float, float]:
    gamma_0, gamma_1 = sigma2 * (1 + theta**2), sigma2 * theta
    # With no past, the forecast is 0, and its error is the variance γ(0).
    x_hat, v = 0.0, gamma_0
    for x_t in x:
        # Each row of an MA(1) has one weight: γ(1), divided by the last error.
        weight = gamma_1 / v
        # It multiplies the innovation: the value, less what was forecast for it.
        innovation = x_t - x_hat
        x_hat = weight * innovation
        # The new error is the variance γ(0), less what that innovation explains.
        explained = weight**2 * v
        v = gamma_0 - explained
    return x_hat, v


def _ma1_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    def values(n: int) -> np.ndarray:
        return rng.integers(1, 10, n).astype(float)

    yield values(1), 0.5, 4.0
    yield values(2), 0.5, 4.0
    yield values(3), 0.0, 2.0
    yield values(5), -1.0, 1.0
    yield rng.normal(size=16), rng.uniform(1.5, 3), rng.uniform(0.5, 2)


def _innovation_sign(forecast: Any) -> Any:
    """Whatever the weights, these are θ_11, θ_21 and −θ_11 θ_21."""
    first, second, both = (forecast(np.array(x), 0.5, 2.0)[0] for x in ([1.0], [0.0, 1], [1.0, 0]))
    return both / abs(first * second), np.sign(first)


def _variance_sign(forecast: Any) -> Any:
    return forecast(np.array([3.0, -1, 2]), 0.5, 2.0)[1]


MISTAKES = """
[ma1_forecast]
both faults remain: Ask what the weight multiplies, and what v_n is taken from.
    x_t - x_hat => x_t
    gamma_0 - explained => v - explained
limit used too soon: The weight is θ_n1, which is not θ.
    gamma_1 / v => theta
limit used too soon:
    weight * innovation => theta * innovation
limit used too soon:
    gamma_1 / v => theta
    weight**2 * v => gamma_1**2 / v
wrong divisor: Divide by v_k, the variance of the innovation.
    gamma_1 / v => gamma_1 / gamma_0

[ma1_forecast: first fault]
values for innovations: The weights θ multiply the innovations X_t − X̂_t, not the values X_t.
    x_t - x_hat => x_t
flipped sign: An innovation is the value less its forecast.
    x_t - x_hat => x_hat - x_t
brackets left out: The weight multiplies the whole innovation.
    weight * innovation => weight * x_t - x_hat
old forecast kept: An MA(1) forgets: the forecast is the weighted innovation alone.
    x_hat = weight => x_hat += weight

[ma1_forecast: second fault]
wrong variance: Take what is explained from γ(0), not from v_{n−1}.
    gamma_0 - explained => v - explained
noise for series: Take what is explained from the variance of X_{n+1}, which is γ(0).
    gamma_0 - explained => sigma2 - explained
variance left out: In the sum that gives v_n, each squared weight has a factor v_j.
    weight**2 * v => weight**2
square left out: Each earlier innovation explains θ² v of the variance, with a square.
    weight**2 => weight
wrong variance: The innovation has variance v_{n−1}, not γ(0).
    **2 * v => **2 * gamma_0
limit used too soon: σ² is at best the limit of v_n.
    gamma_0 - explained => sigma2
"""

MEND = Question(
    "mend_the_ma1",
    "Mend the code",
    points=3,
    parts=[
        Function(
            "ma1_forecast",
            _ma1_forecast,
            cases=_ma1_cases,
            signs=[_innovation_sign, _variance_sign],
            returns=["x_hat", "v"],
            forbid=[*DIRECT_SOLVE, "scipy.linalg.toeplitz", "statsmodels"],
            example=(np.array([3.0, -1]), 2, 1),
        )
    ],
    hints=[
        "Both faults hide in the first step, where X̂_1 = 0 and v_0 = γ(0). Do the second by hand.",
        "Can v_n ever be smaller than σ², the variance of the noise that is still to come?",
    ],
    mistakes=MISTAKES,
)
