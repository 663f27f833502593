"""Mend the criterion of SES, which starts wrongly and uses the future."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.random import Generator

import tsedu as ts
from tsedu.checks import Function, Question


def _criterion(x: np.ndarray, alpha: float) -> float:
    # The first level is the first value itself.
    level = x[0]
    total = 0.0
    for x_t in x[1:]:
        # Take the error first, against a level that has not seen this value, and add its square.
        error = x_t - level
        total += error**2
        # Then let the level see the value.
        level = alpha * x_t + (1 - alpha) * level
    return total


def _sse_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    yield rng.integers(2, 6, 2) + np.array([0.0, 6.0]), 0.5
    yield rng.integers(1, 20, 4).astype(float), 1.0
    yield rng.integers(1, 20, 4).astype(float), 0.0
    yield np.full(5, float(rng.integers(1, 9))), 0.3
    yield 50 + rng.normal(size=80).cumsum(), rng.uniform(0.1, 0.9)


def _smooths(criterion: Any) -> bool:
    x = np.array([8.0, 5, 9])
    return bool(criterion(x, 0.25) != criterion(x, 0.5))


def _order_sign(criterion: Any) -> Any:
    """The first error is made before α plays any part. Here every start is 0."""
    first, other = (criterion(np.array([0.0, 3]), alpha) for alpha in (0.25, 0.5))
    return first / other, _smooths(criterion)


def _start_sign(criterion: Any) -> Any:
    """From the right start, a first value that is repeated adds no error."""
    once, twice = (criterion(np.array(x), 0.25) for x in ([8.0, 5], [8.0, 8, 5]))
    return twice / once, _smooths(criterion)


MISTAKES = """
[criterion]
both faults remain: Look at the first level, and at what the level knows when it is used.
    x_t - level => (1 - alpha) * (x_t - level)
    x[0] => alpha * x[0]
weights swapped: α is the weight of the new value, and 1 − α that of the old level.
    alpha * x_t + (1 - alpha) * level => (1 - alpha) * x_t + alpha * level
weights swapped, and use of the future: α is the weight of the new value,
    and 1 − α that of the old level.
    The forecast of X_t is L_{t−1}: the level L_t has already seen X_t.
    alpha * x_t + (1 - alpha) * level => (1 - alpha) * x_t + alpha * level
    x_t - level => alpha * (x_t - level)
wrong divisor: E(α) is a sum, not a mean.
    return total => return total / (len(x) - 1)
wrong divisor: E(α) is a sum: do not divide it by n.
    return total => return total / len(x)
first value counted: X_1 has no forecast, and so no error: it is the first level.
    x[0] => 0.0
    x[1:] => x
division by 0: Dividing by 1 − α fails at α = 1. Take the error before the level moves.
    x_t - level => (1 - alpha) * (x_t - level) / (1 - alpha)

[criterion: first fault]
use of the future: The forecast of X_t is L_{t−1}: the level L_t has already seen X_t.
    x_t - level => (1 - alpha) * (x_t - level)

[criterion: second fault]
wrong start: Start from L_1 = X_1, not from α X_1.
    x[0] => alpha * x[0]
start from 0: Start from L_1 = X_1, not from 0.
    x[0] => 0.0
start from X_2: X_1 is `x[0]`.
    x[0] => x[1]
start from the mean: Start from L_1 = X_1.
    x[0] => x.mean()
"""

MEND = Question(
    "mend_the_criterion",
    "Mend the code",
    points=3,
    parts=[
        Function(
            "criterion",
            _criterion,
            cases=_sse_cases,
            signs=[_order_sign, _start_sign],
            example=(np.array([10.0, 14, 9, 12]), 0.25),
            allowed=[lambda x, alpha: ts.fit_ses(x, alpha).sse],
        )
    ],
    hints=[
        "What does the function return for α = 1? Can a forecaster really be that good?",
        "Try it on a constant series, where every error should be 0.",
    ],
    mistakes=MISTAKES,
)
