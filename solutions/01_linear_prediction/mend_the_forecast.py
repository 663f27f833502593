"""Mend the code."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.linalg import toeplitz

from tsedu.checks import Function, Question

from .common import autocovariance


def _ahead(gamma: np.ndarray, mean: float, x: np.ndarray, h: int) -> float:
    n = len(x)
    # The right side starts at γ(h), the covariance of the target with the latest value.
    c = gamma[h : h + n]
    # So the weights come out latest first.
    a = np.linalg.solve(toeplitz(gamma[:n]), c)
    # The values must meet them in that order, as deviations from the mean.
    latest_first = x[::-1]
    deviations = latest_first - mean
    # Their weighted sum is the forecast of a deviation, to which the mean is added back.
    forecast = mean + a @ deviations
    return float(forecast)


def _ahead_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    first = float(rng.integers(1, 9))
    yield np.array([10.0, 5, 1]), 20.0, np.array([20 + first, 30 + first]), 1
    yield np.array([4.0, 2, 1]), first, np.array([first + 8]), 2
    yield autocovariance(rng, 6), 0.0, rng.normal(size=4).round(1), 3
    yield autocovariance(rng, 30), -50.0, rng.normal(-50, 2, 12), 2


def _order_sign(forecast: Any) -> Any:
    """Here every mean is 0."""
    return forecast(np.array([10.0, 5, 1]), 0.0, np.array([3.0, -3]), 1)


def _mean_sign(forecast: Any) -> Any:
    """One value has no order."""
    return forecast(np.array([10.0, 4]), 20.0, np.array([27.0]), 1)


MISTAKES = """
[forecast_ahead]
both faults remain: Look at which value meets which weight, and at what becomes of the mean.
    x[::-1] => x
    - mean =>
    mean + =>

[forecast_ahead: first fault]
reversed order: The first weight belongs to the latest value.
    x[::-1] => x

[forecast_ahead: second fault]
mean left out: The weights apply to the deviations from μ, and μ is then added back.
    - mean =>
    mean + =>
mean left in: μ is added, but was not subtracted: the weights apply to the deviations from μ.
    - mean =>
mean left out: This is the forecast of the deviation from μ: add μ back.
    mean + =>
wrong mean: The mean of the process is given: use it, not the mean of these few values.
    - mean => - x.mean()
    mean + => x.mean() +

[forecast_ahead: sometimes]
system changed: The system was right: its right side starts at γ(h).
    h : h + n => 1 : 1 + n
"""

MEND = Question(
    "mend_the_forecast",
    "Mend the code",
    points=3,
    parts=[
        Function(
            "forecast_ahead",
            _ahead,
            cases=_ahead_cases,
            signs=[_order_sign, _mean_sign],
            example=(np.array([10.0, 5, 1]), 50, np.array([52.0, 60]), 1),
        )
    ],
    hints=[
        "The system is right. Both faults are in the last line.",
        "If every value equals μ, so should the forecast. And which value goes with `a[0]`?",
    ],
    mistakes=MISTAKES,
)
