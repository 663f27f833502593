"""Write the sum of squares."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.random import Generator

from tsedu.boxjenkins import sum_of_squares
from tsedu.checks import Function, Question


def _css(x: np.ndarray, mu: float, phi: float, theta: float) -> float:
    # The model is about the deviations from the mean, y_t = X_t − μ.
    y = x - mu
    # The first value is taken as given: its residual is 0, and adds nothing to the sum.
    z = 0.0
    total = 0.0
    # Go through the other values. Python counts from 0, so t = 1 is the second.
    for t in range(1, len(x)):
        # Predict this deviation: φ times the one before, plus θ times the last residual.
        predicted = phi * y[t - 1] + theta * z
        # The new residual is what the prediction misses. Add its square to the total.
        z = y[t] - predicted
        total += z**2
    return total


def _css_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    yield rng.integers(11, 15, 2).astype(float), 10.0, 0.5, 0.5
    yield rng.integers(1, 9, 3).astype(float), 0.0, 0.0, 0.5
    yield rng.integers(1, 9, 4).astype(float), 5.0, -0.5, 0.0
    yield 20 + rng.normal(size=80), 20.2, rng.uniform(0.2, 0.8), rng.uniform(-0.9, -0.3)


MISTAKES = """
[css]
flipped sign: The model adds θ Z_{t−1}, so the residual subtracts θ z_{t−1}.
    + theta => - theta
wrong start: X_1 is taken as given: z_1 = 0, and the sum starts at t = 2.
    z = 0.0 => z = y[0]
    total = 0.0 => total = z**2
wrong start: The first residual is 0, not X_1 − μ.
    z = 0.0 => z = y[0]
first value counted: The sum starts at t = 2: it has no term (X_1 − μ)².
    total = 0.0 => total = y[0]**2
index wraps round: At Python's t = 0, `x[t - 1]` is the last value: start the loop at 1.
    range(1, => range(
value skipped: The second value is `x[1]`: the loop must start there.
    range(1, => range(2,
mean for constant: μ is the mean, and not δ: take it off X_{t−1} too.
    y[t - 1] => x[t - 1]
mean left out: Take μ off X_t, as well as off X_{t−1}.
    y[t] - => x[t] -
mean left out: The model is about X_t − μ: take μ off the values.
    x - mu => x
sample mean for μ: Use the argument `mu`, not the mean of x.
    x - mu => x - x.mean()
brackets left out: φ multiplies the whole of X_{t−1} − μ.
    phi * y[t - 1] => phi * x[t - 1] + mu
residual not carried: θ z_{t−1} is missing, or z stays 0: each residual must enter the next.
    + theta * z =>
flipped AR sign: The model adds φ (X_{t−1} − μ), so the residual subtracts it.
    = phi * => = -phi *
sum left out: Return one number: the sum of the squared residuals.
    total = 0.0 => total = [0.0]
    += z**2 => += [z**2]
residuals for their sum of squares: Return one number: square the residuals, and add.
    total = 0.0 => total = [0.0]
    += z**2 => += [z]
value for residual: θ multiplies the last residual, not the last deviation.
    theta * z => theta * y[t - 1]
whole numbers: The residuals lose their decimals: keep them in an array of floats.
    y[t] - predicted => np.trunc(y[t] - predicted)
wrong divisor: S is a sum, not a mean.
    return total => return total / (len(x) - 1)
wrong divisor: S is a sum: do not divide it by n.
    return total => return total / len(x)
square of the sum: Square each residual, then add.
    += z**2 => += z
    return total => return total**2
"""

WRITE_CSS = Question(
    "write_css",
    "Write the sum of squares",
    points=4,
    parts=[
        Function(
            "css",
            _css,
            cases=_css_cases,
            example=(np.array([12.0, 13, 9, 11]), 10.0, 0.5, 0.4),
            allowed=[lambda x, mu, phi, theta: sum_of_squares(x, [phi], [theta], mu)],
        )
    ],
    hints=[
        "Solve the model's equation for Z_t.",
        "Keep one number, the last residual. Start it at 0, and loop from the second value.",
    ],
    mistakes=MISTAKES,
)
