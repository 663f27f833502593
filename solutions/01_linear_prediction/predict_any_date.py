"""Predict any date."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.linalg import toeplitz

from tsedu.checks import Function, Question

from .common import autocovariance


def _anywhere(
    gamma: np.ndarray, mean: float, dates: Any, values: np.ndarray, target: int
) -> tuple[float, float]:
    # Only distances count. Γ holds γ at the distance between each two of the dates.
    gaps = np.abs(dates[:, None] - dates)
    cov_w = gamma[gaps]
    # The right side holds γ at the distance from each date to the target, on either side of it.
    distances = np.abs(target - dates)
    c = gamma[distances]
    # Solve Γa = c. The weights come in the order of the dates, so nothing is reversed.
    a = np.linalg.solve(cov_w, c)
    # The prediction is the mean, plus the weighted deviations from it.
    deviations = values - mean
    prediction = mean + a @ deviations
    # The error is the variance, less what is explained: the sum of the a_i c_i.
    explained = a @ c
    mse = gamma[0] - explained
    return float(prediction), float(mse)


def _anywhere_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    def case(gamma: np.ndarray, dates: list[int], target: int) -> tuple[Any, ...]:
        mean = float(rng.integers(5, 30))
        # Distinct values, so that any change in their order shows.
        return gamma, mean, np.array(dates), mean + 1 + rng.permutation(12)[: len(dates)], target

    halving = np.array([8.0, 4, 2, 1])
    yield case(halving, [1], 2)
    yield case(halving, [1, 3], 2)
    yield case(halving, [3, 4], 1)
    yield case(autocovariance(rng, 5), [1, 2, 5], 2)
    yield case(autocovariance(rng, 12), [1907, 1901, 1910, 1902], 1905)
    yield case(autocovariance(rng, 40), sorted(rng.permutation(30)[:12].tolist()), 33)


MISTAKES = """
[predict_at]
mean left out: The weights apply to the deviations from μ, and μ is then added back.
    - mean =>
    mean + =>
mean left in: μ is added, but was not subtracted: the weights apply to the deviations from μ.
    - mean =>
mean left out: This is the forecast of the deviation from μ: add μ back.
    mean + =>
wrong mean: The mean of the process is given: use it, not the mean of these few values.
    - mean => - values.mean()
    mean + => values.mean() +
flipped sign: What the predictor explains is subtracted from the variance.
    - explained => + explained
gaps ignored: Γ holds γ at the distances between the dates.
    gamma[gaps] => toeplitz(gamma[: len(dates)])
target ignored: c holds γ at the distances from the dates to the target.
    gamma[distances] => gamma[1 : len(dates) + 1]
negative lag: γ(−h) = γ(h), but `gamma[-h]` counts from the end: use `abs`.
    np.abs(target - dates) => target - dates
negative lag:
    np.abs(target - dates) => dates - target
negative lag:
    gaps = np.abs => gaps =
    distances = np.abs => distances =
negative lag:
    gaps = np.abs => gaps =
    np.abs(target - dates) => (dates - target)
reversed order: The weights come in the order of the dates: reverse nothing here.
    values - mean => values[::-1] - mean
dates sorted alone: If you sort the dates, the values must move with them. No sorting is needed.
    gaps = => dates = np.sort(dates); gaps =
correlations for weights: The values are correlated with each other: solve Γa = c.
    np.linalg.solve(cov_w, c) => c / gamma[0]
inverse left out: The weights solve Γa = c: they are not the product of Γ and c.
    np.linalg.solve(cov_w, c) => cov_w @ c
wrong variance: The error starts from the variance γ(0).
    gamma[0] - => 1 -
"""

WRITE = Question(
    "predict_any_date",
    "Predict any date",
    points=4,
    parts=[
        Function(
            "predict_at",
            _anywhere,
            cases=_anywhere_cases,
            returns=["prediction", "mse"],
            example=(np.array([10.0, 6, 3, 2]), 20, np.array([1, 4]), np.array([25.0, 18]), 2),
        )
    ],
    hints=[
        "W holds the values at `dates`, and U the value at `target`. Build Γ and c, then solve.",
        "Γ[i, j] is γ at the distance between dates i and j; c[i] at that from date i to target.",
        "`np.linalg.solve` gives a. Rules 1 and 3 of the lesson give the two results.",
    ],
    mistakes=MISTAKES,
)
