"""Moments by hand."""

from typing import Any

import numpy as np
from numpy.random import Generator

from tsedu.boxjenkins import method_of_moments
from tsedu.checks import Question, Value, on_paper


def _draw_correlations(rng: Generator) -> dict[str, Any]:
    rho_1, rho_2, r = (int(rng.integers(*span)) / 100 for span in [(50, 66), (-10, 6), (25, 46)])
    return {"rho_1": rho_1, "rho_2": rho_2, "r": r * int(rng.choice([-1, 1]))}


def _moments(rho_1: float, rho_2: float, r: float) -> Any:
    # Yule-Walker: ρ(1) = φ_1 + φ_2 ρ(1), and ρ(2) = φ_1 ρ(1) + φ_2.
    # The first gives φ_1 = ρ(1) (1 − φ_2). Put that into the second, and solve for φ_2.
    phi_2 = (rho_2 - rho_1**2) / (1 - rho_1**2)
    phi_1 = rho_1 * (1 - phi_2)
    phi_hat = [phi_1, phi_2]
    # An MA(1) has ρ(1) = θ / (1 + θ²), so θ solves r θ² − θ + r = 0.
    discriminant = 1 - 4 * r**2
    # The two roots have product 1. The invertible model takes the one between −1 and 1.
    theta_hat = (1 - np.sqrt(discriminant)) / (2 * r)
    return phi_hat, theta_hat


MISTAKES = """
[phi_hat]
correlations for coefficients: ρ(1) = φ_1 holds for an AR(1) only: solve the two equations together.
    [phi_1, phi_2] => [rho_1, rho_2]
PACF for coefficients: Your φ_1 is ρ(1), which is φ_11. In an AR(2), ρ(1) = φ_1 + φ_2 ρ(1).
    [phi_1, phi_2] => [rho_1, phi_2]

[phi_hat: sometimes]
flipped sign: The numerator of φ_2 is ρ(2) − ρ(1)², with a minus.
    rho_2 - rho_1**2 => rho_2 + rho_1**2
flipped sign: The numerator of φ_2 is ρ(2) − ρ(1)², in this order.
    rho_2 - rho_1**2 => rho_1**2 - rho_2
flipped sign:
    [phi_1, phi_2] => [phi_1, -phi_2]
correlation for coefficient: Your φ_2 is ρ(2). In an AR(2), ρ(2) = φ_1 ρ(1) + φ_2.
    (rho_2 - rho_1**2) / (1 - rho_1**2) => rho_2
divisor left out: Solving the two equations divides both coefficients by 1 − ρ(1)².
    [phi_1, phi_2] => [rho_1 * (1 - rho_2), rho_2 - rho_1**2]
wrong divisor: The determinant of the two equations is 1 − ρ(1)², not 1 − ρ(1).
    [phi_1, phi_2] => np.array([phi_1, phi_2]) * (1 + rho_1)
wrong divisor: The determinant of the two equations is 1 − ρ(1)², with a minus.
    [phi_1, phi_2] => np.array([phi_1, phi_2]) * (1 - rho_1**2) / (1 + rho_1**2)
wrong lag: The matrix of the two equations holds ρ(0) and ρ(1); ρ(2) is on the other side.
    [phi_1, phi_2] => np.linalg.solve([[1, rho_2], [rho_2, 1]], [rho_1, rho_2])
wrong lag: In φ_1 = ρ(1) (1 − φ_2), the bracket holds φ_2, not ρ(2).
    (1 - phi_2) => (1 - rho_2)

[theta_hat]
wrong root: An invertible MA(1) has |θ| < 1: take the other root.
    1 - np.sqrt => 1 + np.sqrt
flipped sign: The course writes Z_t + θ Z_{t−1}, with a plus, so θ has the sign of r.
    (2 * r) => (-2 * r)
wrong root and sign: An invertible MA(1) has |θ| < 1: take the other root. The course writes Z_t + θ
    Z_{t−1}, with a plus, so θ has the sign of r.
    1 - np.sqrt => 1 + np.sqrt
    (2 * r) => (-2 * r)

[theta_hat: sometimes]
correlation for coefficient: This is r itself. An MA(1) has ρ(1) = θ / (1 + θ²): solve that for θ.
    => r
root left out: Take the square root of the discriminant.
    np.sqrt(discriminant) => discriminant
wrong discriminant: In r θ² − θ + r = 0, the discriminant b² − 4ac is 1 − 4r².
    4 * r**2 => r**2
wrong discriminant:
    4 * r**2 => 2 * r**2
brackets left out: `/ 2 * r` multiplies by r: write `/ (2 * r)`.
    (2 * r) => 2 * r
divisor left out: The roots are divided by 2r, not by 2.
    (2 * r) => 2
formula used backwards: This is r / (1 + r²). It is r that equals θ / (1 + θ²): solve for θ.
    => r / (1 + r**2)
square left out: This solves r = θ / (1 + θ), and the variance of an MA(1) holds 1 + θ².
    => r / (1 - r)
flipped sign: This solves r = θ / (1 − θ²), and the variance of an MA(1) holds 1 + θ².
    => (np.sqrt(1 + 4 * r**2) - 1) / (2 * r)
"""

BY_HAND = Question(
    "moments_by_hand",
    "Moments by hand",
    points=3,
    draw=_draw_correlations,
    worked=_moments,
    parts=[
        Value(
            "phi_hat",
            lambda g: method_of_moments([1, g.rho_1, g.rho_2], 2).ar,
            atol=0.012,
            weight=2,
            decimals=2,
            allowed=[on_paper(_moments, "phi_hat", 4)],
        ),
        Value(
            "theta_hat",
            lambda g: method_of_moments([1, g.r], 0, 1).ma[0],
            atol=0.012,
            decimals=2,
            allowed=[on_paper(_moments, "theta_hat", 4)],
        ),
    ],
    hints=[
        "Yule-Walker: ρ(1) = φ_1 + φ_2 ρ(1), and ρ(2) = φ_1 ρ(1) + φ_2.",
        "For the MA(1), solve r θ² − θ + r = 0, and keep the root with |θ| < 1.",
    ],
    mistakes=MISTAKES,
)
