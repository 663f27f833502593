"""Find the twin."""

from typing import Any

from numpy.random import Generator

import tsedu as ts
from tsedu.checks import Question, Value


def _draw_factors(rng: Generator) -> dict[str, Any]:
    a = float(rng.choice([-4, -2.5, -2, 2, 2.5, 4]))
    b = float(rng.choice([-0.7, -0.6, -0.3, 0.3, 0.6, 0.7]))
    return {"a": a, "b": b, "sigma2": int(rng.integers(2, 6))}


def _twin(a: float, b: float, sigma2: float) -> Any:
    # The algorithm sees only covariances, and converges to the invertible model that has them.
    # Y is not invertible. Its twin has the inverse coefficient, and the same γ(0) and γ(1) if
    # its noise is a² times larger. That noise is what can never be predicted.
    twin = 1 / a
    limit_error = a**2 * sigma2
    # The second stage is invertible, and stays. Expand (1 + twin B)(1 + b B).
    theta_1 = twin + b
    theta_2 = twin * b
    limit_weights = [theta_1, theta_2]
    return limit_weights, limit_error


MISTAKES = """
[limit_weights]
invertibility assumed: These are the model's own coefficients, but its noise cannot be recovered.
    1 / a => a
wrong twin: Exchange only the factor that is not invertible.
    + b => + 1 / b
    * b => / b
wrong twin:
    1 / a => a
    + b => + 1 / b
    * b => / b
product not expanded: These belong to the two stages. Multiply them out, to get an MA(2).
    theta_1, theta_2 => twin, b
product not expanded: These are a and b. X is their product, an MA(2), and it is not invertible.
    theta_1, theta_2 => a, b
wrong twin: Invert the coefficient of one stage, not those of the expanded MA(2).
    theta_1, theta_2 => 1 / (a + b), 1 / (a * b)
flipped sign: The twin's coefficient is 1 / a, with the sign of a.
    1 / a => -1 / a
twin used once: The twin replaces a in both coefficients.
    twin * b => a * b

[limit_error]
invertibility assumed: The error falls to σ² only if the noise can be recovered from the past.
    a**2 * =>
square left out: The twin's noise must give the same γ(0): check it.
    a**2 => abs(a)
divided for multiplied: A smaller coefficient needs a larger noise. The twin's noise must give the
    same γ(0): check it.
    a**2 => a**-2
wrong twin: Exchange only the factor that is not invertible.
    a**2 => (a * b) ** 2
wrong twin:
    a**2 => b**2
past left out: This is γ(0) of X, which is v_0. A past makes the error smaller.
    a**2 => (1 + (a + b) ** 2 + (a * b) ** 2)
variance for error: This is the variance of Y. The limit is that of the twin's noise.
    a**2 => (1 + a**2)
variance for error: The second stage is invertible: it adds nothing to the error.
    a**2 => a**2 * (1 + b**2)
"""

LIMITS = Question(
    "the_twin",
    "Find the twin",
    points=3,
    draw=_draw_factors,
    worked=_twin,
    parts=[
        Value(
            "limit_weights",
            lambda g: ts.ARMA.from_roots([], [-g.a, -1 / g.b]).ma,
            atol=0.002,
            decimals=3,
            weight=2,
        ),
        Value("limit_error", lambda g: g.sigma2 * g.a**2, atol=0.002, decimals=3),
    ],
    hints=[
        "The covariances of X depend only on those of Y. Which invertible MA(1) has the same?",
        "Put that twin in place of Y, and expand X as an MA(2). It is invertible.",
    ],
    mistakes=MISTAKES,
)
