"""Write the forecasts of Holt's method."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.random import Generator

import tsedu as ts
from tsedu.checks import Function, Question


def _holt(x: np.ndarray, alpha: float, beta: float, horizon: int) -> np.ndarray:
    # The first level is the first value, and the first slope is the first change.
    level = x[0]
    slope = x[1] - x[0]
    # Every value from the second on updates both.
    for x_t in x[1:]:
        # The level was expected at the old level plus the slope.
        expected = level + slope
        # The new level gives the weight α to the value, and 1 − α to what was expected.
        new_level = alpha * x_t + (1 - alpha) * expected
        # The new slope gives the weight β to the rise of the level, and 1 − β to the old slope.
        rise = new_level - level
        slope = beta * rise + (1 - beta) * slope
        # Only now can the old level be forgotten.
        level = new_level
    # The forecast h steps ahead is the last level plus h times the last slope.
    h = np.arange(1, horizon + 1)
    return np.asarray(level + h * slope)


def _holt_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    def rising(n: int) -> np.ndarray:
        return np.cumsum(rng.integers(1, 9, n), dtype=float) + 10

    yield rising(3) + np.array([0, 0, 9]), 0.5, 0.25, 2
    yield rising(2), 0.5, 0.5, 1
    yield rising(5), 1.0, 0.0, 3
    yield rising(5), 0.0, 1.0, 1
    yield -rising(12), 0.3, 0.8, 4
    yield rng.normal(size=60).cumsum(), rng.uniform(0.1, 0.9), rng.uniform(0.1, 0.9), 12


def _by_library(x: np.ndarray, alpha: float, beta: float, horizon: int) -> Any:
    """The library asks for three values; two lie on a line, which the forecasts prolong."""
    if len(x) == 2:
        return x[1] + np.diff(x) * np.arange(1, horizon + 1)
    return ts.fit_holt(x, alpha, beta).forecast(horizon).mean


MISTAKES = """
[holt_forecast]
index off by one: The first forecast has h = 1, not h = 0.
    np.arange(1, horizon + 1) => np.arange(horizon)
last horizon left out: `range(1, horizon)` stops before `horizon`.
    horizon + 1 => horizon
last horizon only: Return one forecast for each h, from 1 on.
    np.arange(1, horizon + 1) => horizon
slope left out of the forecasts: The forecast for h adds h times the slope to the level.
    h * slope => np.zeros(horizon)
horizon for h: Each forecast has its own h, from 1 to `horizon`.
    h * slope => np.full(horizon, horizon * slope)
h on the level: h multiplies the slope alone.
    level + h * slope => h * (level + slope)
last value left out: The last value updates the level and the slope too.
    x[1:] => x[1:-1]
error for rise: The slope follows L_t − L_{t−1}, not X_t − L_t.
    new_level - level => x_t - new_level
expected level for old level: The rise is counted from the old level, not from L + b.
    new_level - level => new_level - expected
old slope not shrunk: The old slope has the weight 1 − β.
    (1 - beta) * slope => slope
flat forecasts: The slope counts h times in the forecast for h.
    h * slope => np.full(horizon, slope)
slope left out: The level is expected at L + b, not at L.
    level + slope => level
brackets left out: 1 − α multiplies the whole of L + b.
    (1 - alpha) * expected => (1 - alpha) * level + slope
wrong start: The first slope is X_2 − X_1, not 0.
    x[1] - x[0] => 0.0
wrong first level: The first level is X_1, which is `x[0]`.
    level = x[0] => level = x[1]
first value used twice: X_1 gives L_1: update from X_2 on.
    x[1:] => x
value skipped: X_2 gives b_1, and must still update L_1.
    x[1:] => x[2:]
old level lost: The slope needs L_t − L_{t−1}: keep the old level before you replace it.
    new_level - level => 0.0
value for level: The slope follows the rise of the level, L_t − L_{t−1}, not X_t − L_{t−1}.
    new_level - level => x_t - level
values for levels: The slope follows the rise of the level, not X_t − X_{t−1}.
    for x_t in x[1:] => for before, x_t in zip(x, x[1:])
    new_level - level => x_t - before
weights swapped: α is the weight of the new value, and 1 − α that of the old level.
    => _holt(x, 1 - alpha, beta, horizon)
weights swapped in the slope: β is the weight of the latest rise, and 1 − β that of the old slope.
    => _holt(x, alpha, 1 - beta, horizon)
weights swapped in both: α and β are the weights of what is new; 1 − α and 1 − β, of what is old.
    => _holt(x, 1 - alpha, 1 - beta, horizon)
α and β swapped: α smooths the level, and β the slope.
    => _holt(x, beta, alpha, horizon)
α for β: The slope has its own weight, β.
    => _holt(x, alpha, alpha, horizon)
slope never updated: Update the slope at each step, as well as the level.
    beta * rise + (1 - beta) * slope => slope
last value for level: The forecasts start from the last level, not from the last value.
    level + h * slope => x[-1] + h * slope
"""

WRITE_HOLT = Question(
    "write_holt",
    "Write Holt's method",
    points=4,
    parts=[
        Function(
            "holt_forecast",
            _holt,
            cases=_holt_cases,
            example=(np.array([10.0, 12, 18, 19]), 0.5, 0.2, 2),
            allowed=[_by_library],
        )
    ],
    hints=[
        "Two numbers are all that you need to keep: the level and the slope.",
        "Loop over x[1:]. The new slope needs the new level and the old one.",
        "After the loop, the forecasts are level + h × slope for h = 1, …, horizon.",
    ],
    mistakes=MISTAKES,
)
