"""The MASE and the coverage of four forecasts, by hand."""

from typing import Any

import numpy as np
from numpy.random import Generator

import tsedu as ts
from tsedu.checks import Given, Question, Value, on_paper


def draw_record(rng: Generator) -> dict[str, Any]:
    past = rng.integers(10, 30) + np.cumsum(rng.integers(1, 4, 6)) + [0, 12, 0, 12, 0, 12]
    forecasts, margin = past[-2:].tolist() * 2, int(rng.integers(4, 7))
    # Two errors are inside the interval, one is above it, and the last is inside or below it.
    errors = [1, int(rng.integers(2, 4)), margin + 2, -margin + int(rng.choice([-2, 1]))]
    actual = (forecasts + rng.permutation(errors)).tolist()
    return {"past": past.tolist(), "forecasts": forecasts, "margin": margin, "actual": actual}


def _draw_telling_record(rng: Generator) -> dict[str, Any]:
    """The MASE is far from 1 and the coverage from 50 %, so that neither is right upside down."""
    while True:
        g = Given(**draw_record(rng))
        m, small = g.margin, int(rng.integers(2, 4))
        errors = [[1, small, 1 - m, -2 - m], [m - 1, m + 1, m + 2, -1 - m]][rng.integers(2)]
        g.actual = (g.forecasts + rng.permutation(errors)).tolist()
        changes = sum(g.past[-2:]) - sum(g.past[:2])
        if abs(np.abs(errors).sum() - changes) > 2:
            return vars(g)


def _keep_score(past: list[int], forecasts: list[int], margin: int, actual: list[int]) -> Any:
    # The MAE is the mean size of the four errors.
    errors = np.array(actual) - forecasts
    mae = np.mean(np.abs(errors))
    # The scale is the MAE that the seasonal naive forecast had within the past: each value
    # against the one a period earlier. Six values give four such changes.
    changes = np.array(past[2:]) - past[:-2]
    scale = np.mean(np.abs(changes))
    scaled_error = mae / scale
    # An interval holds its value if the error, of either sign, is at most the margin.
    inside = np.abs(errors) <= margin
    held = 100 * np.mean(inside)
    return scaled_error, held


def _inside(g: Given) -> float:
    return float(np.mean(np.abs(np.subtract(g.actual, g.forecasts)) <= g.margin))


MISTAKES = """
[scaled_error]
period left out: The scale compares each value with the one a whole period earlier.
    np.array(past[2:]) - past[:-2] => np.diff(past)
wrong divisor: Six values give only four differences at lag 2.
    np.mean(np.abs(changes)) => changes.sum() / 6
scale left out: That is the MAE. Divide it by the seasonal naive error within the past.
    mae / scale => mae
absolute value left out: Errors of opposite signs must not cancel:
    take their sizes first, then the mean.
    np.mean(np.abs(errors)) => np.mean(errors)

[scaled_error: sometimes]
squared errors: The MASE takes the mean of absolute errors, not of their squares.
    np.mean(np.abs(errors)) => np.mean(errors**2)
level for scale: The scale is the mean size of the changes in the past, not of its values.
    np.array(past[2:]) - past[:-2] => past
sum for mean: The scale is the mean of the four changes, not their sum.
    np.mean(np.abs(changes)) => changes.sum()
absolute value left out:
    np.mean(np.abs(errors)) => abs(errors.mean())
ratio upside down: The forecasts' error is on top, and the scale below.
    mae / scale => scale / mae
wrong divisor:
    np.mean(np.abs(changes)) => changes.sum() / 5
squared errors: The MASE takes the mean of absolute errors, not the RMSE.
    np.mean(np.abs(errors)) => np.mean(errors**2) ** 0.5
repeated difference: `np.diff(x, 2)` differences twice at lag 1, and not once at lag 2.
    np.array(past[2:]) - past[:-2] => np.diff(past, 2)
use of the future: The scale comes from `past` alone.
    np.array(past[2:]) - past[:-2] => np.array(actual[2:]) - actual[:-2]
use of the future:
    np.array(past[2:]) - past[:-2] => np.array(past[2:] + actual) - (past + actual[:-2])

[held]
fraction for percentage: Give it in per cent.
    100 * np.mean(inside) => np.mean(inside)
count for percentage: This is how many values are inside. Give their share, in per cent.
    100 * np.mean(inside) => np.sum(inside)

[held: sometimes]
promise for coverage: The coverage is counted: how many of the four values fell inside?
    => 95
margin enlarged: The margin is the half-width itself: it takes no factor of 1.96 or 2.
    <= margin => <= 2 * margin
misses counted: The coverage is the share of values inside their intervals, not outside.
    <= margin => > margin
one side only: A value can miss its interval from below as well as from above.
    np.abs(errors) <= margin => errors <= margin
margin halved: The interval reaches a whole margin to each side of the forecast.
    <= margin => <= margin / 2
"""

BY_HAND_2 = Question(
    "keep_the_score",
    "Keep the score by hand",
    points=3,
    draw=_draw_telling_record,
    worked=_keep_score,
    parts=[
        Value(
            "scaled_error",
            lambda g: ts.mase(g.actual, g.forecasts, g.past, period=2),
            allowed=[on_paper(_keep_score, "scaled_error", 2)],
            atol=0.011,
            decimals=2,
            weight=2,
        ),
        Value("held", lambda g: 100 * _inside(g)),
    ],
    hints=[
        "The MASE is a ratio of two means of absolute values: the errors, and X_t − X_{t−2}.",
        "A value is inside its interval if its absolute error is at most the margin.",
    ],
    mistakes=MISTAKES,
    edition=2,
    replaces="score_by_hand",
)
