"""Mend a forecast region that leaves the weights unsorted, and does not halve the tail."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.random import Generator

from tsedu.checks import Function, Question


def _region(values: np.ndarray, weights: np.ndarray, level: float) -> tuple[float, float]:
    # Find the order of the values, and put both arrays in it: a weight stays with its value.
    order = np.argsort(values)
    ordered = values[order]
    # The running sum of the weights is the distribution function at each value.
    cdf = np.cumsum(weights[order])
    # What the region leaves out is shared between two tails.
    tail = (1 - level) / 2
    # The bounds are the first values at which the sum reaches one tail, and 1 less one tail.
    lower = ordered[cdf >= tail][0]
    upper = ordered[cdf >= 1 - tail][0]
    return lower, upper


def _region_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    yield rng.integers(1, 9) + np.array([6.0, 0, 3]), np.array([0.7, 0.04, 0.26]), 0.8
    yield rng.integers(1, 9) + np.array([0.0, 2, 5]), np.array([0.15, 0.7, 0.15]), 0.8
    yield rng.integers(1, 9, 1).astype(float), np.ones(1), 0.95
    # The sums meet both orders exactly, in numbers that a computer does not round.
    yield rng.permutation(4) + 1.0, np.full(4, 0.25), 0.5
    for size, level in (10, 0.6), (200, 0.95):
        yield rng.normal(size=size), rng.dirichlet(np.ones(size)), level


def _order_sign(region: Any) -> Any:
    """One value has nearly all the weight, so the tails do not matter."""
    return region(np.array([2.0, 1, 3, 4, 5]), np.array([0.96, 0.01, 0.01, 0.01, 0.01]), 0.8)


def _tail_sign(region: Any) -> Any:
    """Equal weights have no order."""
    return region(np.arange(20.0), np.full(20, 0.05), 0.65)


MISTAKES = """
[region]
both faults remain: Follow one weight through the function, then ask how much lies outside.
    weights[order] => weights
    (1 - level) / 2 => 1 - level
strict inequality: A quantile is the smallest v with F̂(v) ≥ p: equality counts.
    cdf >= tail => cdf > tail
    cdf >= 1 - tail => cdf > 1 - tail

[region: earns half]
weights left behind: When the values are sorted, each weight must move with its value.
    weights[order] => weights
tail not halved: The probability 1 − level is shared between two tails: each has (1 − level) / 2.
    (1 - level) / 2 => 1 - level
weights sorted apart: The weights are sorted by their own size.
    When the values are sorted, each weight must move with its value.
    weights[order] => np.sort(weights)
brackets left out: 1 − level / 2 halves the level alone.
    The probability 1 − level is shared between two tails: each has (1 − level) / 2.
    (1 - level) / 2 => 1 - level / 2
level halved: level / 2 is half of what lies inside.
    The probability 1 − level is shared between two tails: each has (1 − level) / 2.
    (1 - level) / 2 => level / 2
summed before sorting: Put the weights in order first, and only then take their running sum.
    np.cumsum(weights[order]) => np.cumsum(weights)[order]

[region: sometimes]
level fixed: The level is an argument.
    The probability 1 − level is shared between two tails: each has (1 − level) / 2.
    (1 - level) / 2 => 0.025
last for first: `[0]` was right: the upper bound is the first value to reach 1 − tail.
    ordered[cdf >= 1 - tail][0] => ordered[cdf >= 1 - tail][-1]
interpolated: A quantile is one of the values, and not a number between two of them.
    ordered[cdf >= tail][0] => np.interp(tail, cdf, ordered)
    ordered[cdf >= 1 - tail][0] => np.interp(1 - tail, cdf, ordered)
values not sorted: The bounds are read from the values, so these must be in order too.
    values[order] => values
nothing sorted: A running sum is a distribution function only once the values are in order.
    values[order] => values
    weights[order] => weights
weights left out: These quantiles count every value alike. Each must count by its weight.
    => np.quantile(values, [0.5 - level / 2, 0.5 + level / 2])
whole range: These are the least and the greatest value: each tail must be cut off.
    => values.min(), values.max()
last for first: The upper bound is the first value at which the sum reaches 1 − tail, and not the
    last one before it.
    ordered[cdf >= 1 - tail][0] => ordered[cdf <= 1 - tail][-1]

[region: sometimes, earns half]
upper tail not halved: The probability 1 − level is shared between two tails:
    each has (1 − level) / 2.
    cdf >= 1 - tail => cdf >= level
"""

MEND = Question(
    "mend_the_region",
    "Mend the code",
    points=3,
    parts=[
        Function(
            "region",
            _region,
            cases=_region_cases,
            signs=[_order_sign, _tail_sign],
            returns=["lower", "upper"],
            example=(np.array([7.0, 2, 9, 4]), np.array([0.5, 0.05, 0.15, 0.3]), 0.8),
        )
    ],
    hints=[
        "Try values [9, 1] with weights [0.99, 0.01]. Which value should the region hold?",
        "`np.argsort` gives an order that can be applied to two arrays.",
    ],
    mistakes=MISTAKES,
)
