"""Forecast an ARMA(1, 1) two steps ahead by hand, with the width of the interval."""

from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator

import tsedu as ts
from tsedu.checks import Given, Question, Value, on_paper


def draw_arma(rng: Generator) -> dict[str, Any]:
    return {
        "delta": int(rng.integers(2, 7)),
        "phi": int(rng.integers(5, 9)) / 10,
        "theta": int(rng.integers(2, 5)) / 10,
        "sigma2": int(rng.choice([4, 9])),
        "last_value": int(rng.integers(80, 200)) / 10,
        "last_residual": int(rng.integers(10, 30) * rng.choice([-1, 1])) / 10,
    }


def _draw_telling_arma(rng: Generator) -> dict[str, Any]:
    """With ψ_1 = 1, a width that takes no account of φ and θ would pass."""
    while True:
        drawn = draw_arma(rng)
        if not np.isclose(drawn["phi"] + drawn["theta"], 1):
            return drawn


def _two_steps(
    delta: float, phi: float, theta: float, sigma2: float, last_value: float, last_residual: float
) -> Any:
    # Write the model at time n + 1, with 0 for the noise Z_{n+1}, which is still to come.
    first = delta + phi * last_value + theta * last_residual
    # At n + 2, the first forecast stands for X_{n+1}, and both noises are still to come.
    second = delta + phi * first
    next_two = [first, second]
    # The error is Z_{n+2} + ψ_1 Z_{n+1}: the shock Z_{n+1} arrives through φ and through θ.
    psi_1 = phi + theta
    variance = sigma2 * (1 + psi_1**2)
    # A Gaussian falls within 1.96 standard deviations of its mean 95 % of the time.
    std_error = np.sqrt(variance)
    half_width = 1.96 * std_error
    return next_two, half_width


def _next_two(g: Given) -> np.ndarray:
    """By another road: after one step, the gap to the mean shrinks by φ."""
    mean = g.delta / (1 - g.phi)
    gap = g.phi * (g.last_value - mean) + g.theta * g.last_residual
    return np.array([mean + gap, mean + g.phi * gap])


def _half_width(g: Given, z: float = 1.96) -> float:
    return float(z * np.sqrt(g.sigma2) * np.linalg.norm(ts.ARMA([g.phi], [g.theta]).psi(1)))


MISTAKES = """
[next_two]
constant left out: Add δ at each step.
    delta + phi * last_value => phi * last_value
    delta + phi * first => phi * first
constant left out: δ enters the second step too.
    delta + phi * first => phi * first
flipped sign: The course writes + θ Z_{t−1}.
    + theta * last_residual => - theta * last_residual
residual used twice: At h = 2 the MA term holds Z_{n+1}, which is still to come.
    phi * first => phi * first + theta * last_residual
MA part left out: Z_n is past, and its estimate is known: θ times it enters the first step.
    + theta * last_residual =>

[next_two: sometimes]
constant for mean: δ is the constant, not the mean: φ multiplies X_n itself.
    phi * last_value => phi * (last_value - delta)
    phi * first => phi * (first - delta)
φ applied twice: One step from the first forecast takes φ once, not φ².
    phi * first => phi**2 * first
value for residual: θ multiplies the last residual, not the last value.
    theta * last_residual => theta * last_value
forecast for residual: At h = 2, θ multiplies a noise still to come, whose forecast is 0.
    phi * first => (phi + theta) * first
last value used twice: At h = 2, φ multiplies X_{n+1}: put its forecast in its place.
    phi * first => phi * last_value
future noise not 0: Z_{n+1} is still to come, so its forecast is 0, not the last residual.
    theta * last_residual => (1 + theta) * last_residual
φ and θ swapped: φ multiplies the last value, and θ the last residual.
    phi * last_value + theta * last_residual => theta * last_value + phi * last_residual
    phi * first => theta * first

[half_width]
index off by one: That is the interval for h = 1. Two steps ahead, two shocks are unknown.
    phi + theta => 0
quantile left out: That is σ_2. How many standard deviations hold 95 % of a Gaussian?
    1.96 * std_error => std_error
MA part left out: Z_{n+1} reaches X_{n+2} by two roads: through θ as well as φ.
    phi + theta => phi
AR part left out: Z_{n+1} reaches X_{n+2} by two roads: through φ as well as θ.
    phi + theta => theta
variance for standard deviation: You are given σ², and the interval needs σ.
    sigma2 => sigma2**2
root left out: 1.96 multiplies the standard deviation of the error, not its variance.
    np.sqrt(variance) => variance
rounded quantile: This is two standard deviations; for 95 %, take 1.96.
    1.96 => 2
one tail for two: 1.645 leaves 5 % on each side. A 95 % interval leaves 2.5 %.
    1.96 => 1.645
whole width: This is the whole width, and half of it is asked.
    1.96 => 2 * 1.96

[half_width: sometimes]
ψ_0 left out: The latest shock, Z_{n+2}, counts too, with the weight ψ_0 = 1.
    1 + psi_1**2 => psi_1**2
random walk: σ √2 is for a random walk. Here Z_{n+1} has the weight ψ_1.
    phi + theta => 1
product for sum: The two roads of Z_{n+1}, through φ and through θ, add up.
    phi + theta => phi * theta
wrong weight: The error at h = 2 holds ψ_0 and ψ_1, not ψ_2.
    phi + theta => phi * (phi + theta)
root cut short: The root covers 1 + ψ_1² as well as σ².
    (1 + psi_1**2) => (1 + psi_1**2)**2
squares added: φ and θ carry the same shock: add them, then square.
    psi_1**2 => phi**2 + theta**2
flipped sign: The course writes + θ Z_{t−1}, so θ adds to φ in ψ_1.
    phi + theta => phi - theta
one term too many: At h = 2 the sum has two terms, ψ_0² and ψ_1².
    psi_1**2 => psi_1**2 + (phi * psi_1)**2
standard deviations added: The two shocks are uncorrelated: add their variances, then take the root.
    (1 + psi_1**2) => (1 + psi_1)**2
variance of the process: This is the width far ahead, from γ(0).
    At h = 2, only two shocks are unknown.
    psi_1**2 => psi_1**2 / (1 - phi**2)
"""

FORECAST = Question(
    "forecast_two_steps",
    "Forecast by hand",
    points=3,
    draw=_draw_telling_arma,
    worked=_two_steps,
    parts=[
        Value(
            "next_two",
            _next_two,
            atol=0.015,
            decimals=2,
            allowed=[on_paper(_two_steps, "next_two", 2)],
        ),
        Value(
            "half_width",
            _half_width,
            atol=0.04,
            decimals=2,
            allowed=[partial(_half_width, z=1.959964), on_paper(_two_steps, "half_width", 2)],
        ),
    ],
    hints=[
        "Write the model at times n + 1 and n + 2, and put 0 for each noise still to come.",
        "The error at h = 2 is Z_{n+2} + ψ_1 Z_{n+1}. Find ψ_1 from the same two equations.",
    ],
    mistakes=MISTAKES,
    edition=2,
    replaces="forecast_by_hand",
)
