"""Simple exponential smoothing of four values by hand: the forecast and the squared errors."""

from typing import Any

import numpy as np
from numpy.random import Generator

import tsedu as ts
from tsedu.checks import Question, Value, on_paper


def _draw_sales(rng: Generator) -> dict[str, Any]:
    # A clear rise keeps the results of the usual mistakes apart from the right ones.
    sales = rng.integers(10, 25) + np.cumsum(rng.integers(2, 7, 4)) + [0, 4, -3, 2]
    return {"sales": sales.tolist(), "alpha": float(rng.choice([0.2, 0.3, 0.7, 0.8]))}


def _smooth(sales: list[float], alpha: float) -> Any:
    # The first level is the first value. Day 1 has no forecast, and so no error.
    level = sales[0]
    squared_errors = 0.0
    for sold in sales[1:]:
        # The forecast of each day is the level of the evening before.
        error = sold - level
        squared_errors = squared_errors + error**2
        # Only then does the level move, by a share α of the error.
        level = level + alpha * error
    # SES has no slope: the last level is its forecast for every later day.
    day_6 = level
    return day_6, squared_errors


# The shared rows spoil the levels, and so both answers.
MISTAKES = """
[day_6]
index off by one: This forecast was made before day 4: the last day must be used too.
    sales[1:] => sales[1:-1]
day 5 taken as 0: Day 5 is unknown, not 0. SES forecasts the last level for every horizon.
    => (1 - alpha) * level

[day_6, squared_errors: shared]
weights swapped: α is the weight of the new value, and 1 − α that of the old level.
    alpha * error => (1 - alpha) * error
wrong start: Start from L_1 = X_1, not from α X_1.
    sales[0] => alpha * sales[0]
start from 0: Start from L_1 = X_1, not from 0.
    sales[0] => 0
start from the mean: Start from L_1 = X_1, not from the mean.
    sales[0] => np.mean(sales)
last value for level: 1 − α multiplies the old level, not the sales of the day before.
    for sold in sales[1:] => for before, sold in zip(sales, sales[1:])
    level + alpha * error => alpha * sold + (1 - alpha) * before
old level not shrunk: The old level has the weight 1 − α.
    alpha * error => alpha * sold

[day_6: sometimes]
mean for level: This is the plain mean. SES weighs the latest days most.
    => np.mean(sales)
naive forecast: This is the last value, and SES forecasts the last level.
    => sales[-1]
day 4 used twice: Day 5 brings no new value, so the level stays.
    SES forecasts the last level for every horizon.
    => level + alpha * (sales[-1] - level)
slope added: SES forecasts the last level for every horizon: it has no slope.
    => level + 2 * alpha * error
slope added:
    => level + alpha * error

[squared_errors]
use of the future: The forecast of X_t is L_{t−1}: the level L_t has already seen X_t.
    error**2 => ((1 - alpha) * error)**2
wrong divisor: E(α) is a sum, not a mean.
    error**2 => error**2 / 3
wrong divisor: E(α) is a sum: do not divide it by n.
    error**2 => error**2 / 4
first day counted: Day 1 has no forecast: there are three errors, on days 2, 3 and 4.
    squared_errors = 0.0 => squared_errors = sales[0]**2

[squared_errors: sometimes]
square left out: Square each error before you add.
    error**2 => abs(error)
last day left out: There are three errors: day 4 has one too.
    sales[1:] => sales[1:-1]
day 1 forecast by 0: Start from L_1 = X_1: day 1 has no forecast, and so no error.
    sales[0] => 0
    sales[1:] => sales
naive errors: Each day is forecast by the level, not by the sales of the day before.
    level + alpha * error => sold
one level for all days: Each day has its own forecast: the level of the evening before.
    => np.sum((np.array(sales) - level)**2)
"""

BY_HAND = Question(
    "ses_by_hand",
    "Smooth by hand",
    points=2,
    draw=_draw_sales,
    worked=_smooth,
    parts=[
        Value(
            "day_6",
            lambda g: ts.fit_ses(g.sales, g.alpha).level[-1],
            atol=0.02,
            decimals=2,
            allowed=[on_paper(_smooth, "day_6", 2)],
        ),
        Value(
            "squared_errors",
            lambda g: ts.fit_ses(g.sales, g.alpha).sse,
            rtol=0.003,
            decimals=2,
            allowed=[on_paper(_smooth, "squared_errors", 2)],
        ),
    ],
    hints=[
        "Make a table with a row for each day: sales, forecast, error, new level.",
        "On day 2 the forecast is L_1 = X_1, and the new level is L_1 + α × error.",
        "SES makes the same forecast for every horizon. There are three errors: days 2, 3 and 4.",
    ],
    mistakes=MISTAKES,
)
