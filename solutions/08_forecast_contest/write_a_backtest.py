"""Write the backtest of the drift forecast, with one MAE for each horizon."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.random import Generator

from tsedu.checks import Function, Question


def _drift_errors(x: np.ndarray, start: int, horizon: int) -> np.ndarray:
    n, rows = len(x), []
    h = np.arange(1, horizon + 1)
    # The last origin is n − H, after which H values are still left.
    for t in range(start, n - horizon + 1):
        # Cut first: at origin t, the method sees X_1 to X_t and nothing else.
        past = x[:t]
        future = x[t : t + horizon]
        # From X_1 to X_t there are t − 1 steps. Go on from X_t by h steps of their mean size.
        slope = (past[-1] - past[0]) / (t - 1)
        forecasts = past[-1] + h * slope
        # Each origin gives one row of absolute errors.
        errors = np.abs(future - forecasts)
        rows.append(errors)
    # Average down the columns: one mean for each horizon.
    mae = np.mean(rows, axis=0)
    return mae


def _drift_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    yield rng.integers(1, 9) + np.array([0.0, 4, 5]), 2, 1
    yield rng.integers(1, 9) + np.array([0.0, 2, 3, 9, 7]), 2, 1
    yield rng.integers(1, 30, 7).astype(float), 3, 2
    yield rng.integers(1, 30, 8).astype(float), 5, 3
    yield rng.normal(size=30).cumsum(), 15, 6


MISTAKES = """
[drift_backtest]
use of the future: At origin t, the slope knows X_1 to X_t only.
    (past[-1] - past[0]) / (t - 1) => (x[-1] - x[0]) / (n - 1)
wrong divisor: From X_1 to X_t there are t − 1 steps.
    (t - 1) => t
last origin left out: The last origin is n − H itself, and `range` stops before its end.
    n - horizon + 1 => n - horizon
first origin left out: The count starts too late, or t is used as an index.
    Python counts from 0: X_t is x[t - 1], X_1 is x[0], and X_{t+h} is x[t + h - 1].
    start => start + 1
use of the future: x[t] is X_{t+1}, which origin t has not seen.
    Python counts from 0: X_t is x[t - 1], X_1 is x[0], and X_{t+h} is x[t + h - 1].
    past[-1] - past[0] => x[t] - past[0]
    past[-1] + h * slope => x[t] + h * slope
absolute value left out: Errors of opposite signs must not cancel:
    take their sizes first, then the mean.
    np.abs(future - forecasts) => future - forecasts
wrong axis: These means are by origin.
    Average over the origins only, so that one mean is left for each horizon.
    axis=0 => axis=1

[drift_backtest: sometimes]
one mean for all: Average over the origins only, so that one mean is left for each horizon.
    np.mean(rows, axis=0) => np.mean(rows)
mean left out: Average over the origins only, so that one mean is left for each horizon.
    np.mean(rows, axis=0) => rows
one origin only: Average over the origins only, so that one mean is left for each horizon.
    np.mean(rows, axis=0) => rows[0]
last origin only: Average over the origins only, so that one mean is left for each horizon.
    np.mean(rows, axis=0) => rows[-1]
absolute value too late: Errors of opposite signs must not cancel:
    take their sizes first, then the mean.
    np.abs(future - forecasts) => future - forecasts
    return mae => return abs(mae)
drift left out: This repeats X_t. Add h times the mean step.
    + h * slope =>
brackets left out: The whole of t − 1 divides.
    (t - 1) => t - 1
wrong divisor: At origin t there are t − 1 steps, not n − 1.
    (t - 1) => (n - 1)
H for h: Each horizon h has its own forecast.
    h * slope => horizon * slope
wrong first value: The slope starts at X_1, whatever `start` is.
    past[0] => x[start - 1]
squared errors: The MAE is a mean of absolute errors.
    np.abs => np.square
index off by one: Python counts from 0: X_t is x[t - 1], X_1 is x[0], and X_{t+h} is x[t + h - 1].
    x[t : t + horizon] => x[t + 1 : t + 1 + horizon]
horizons from 0: h runs from 1 to H.
    np.arange(1, horizon + 1) => np.arange(horizon)
index off by one:
    past[0] => x[1]
index off by one:
    past[-1] - past[0] => x[t] - x[1]
    past[-1] + h * slope => x[t] + h * slope
index off by one:
    (past[-1] - past[0]) / (t - 1) => (x[t] - past[0]) / t
    past[-1] + h * slope => x[t] + h * slope
index off by one:
    x[t : t + horizon] => x[t + h - 2]
squared errors: The MAE is a mean of absolute errors, not of squares.
    np.abs => np.square
    return mae => return mae**0.5
origins miscounted: With both ends included, there are n − H − start + 1 origins.
    np.mean(rows, axis=0) => np.sum(rows, 0) / (len(rows) - 1)
origins run on: Every horizon has the same origins, which end at n − H.
    n - horizon + 1 => n
    x[t : t + horizon] => np.r_[x, h * np.nan][t : t + horizon]
    np.mean => np.nanmean
"""

WRITE_BACKTEST = Question(
    "write_a_backtest",
    "Write a backtest",
    points=4,
    parts=[
        Function(
            "drift_backtest",
            _drift_errors,
            cases=_drift_cases,
            example=(np.array([2.0, 4, 8, 8, 13, 12]), 3, 2),
        )
    ],
    hints=[
        "At origin t, cut `past = x[:t]` and `future = x[t : t + horizon]`. Forecast from `past`.",
        "Keep one row of absolute errors for each origin, then average down the columns.",
    ],
    mistakes=MISTAKES,
)
