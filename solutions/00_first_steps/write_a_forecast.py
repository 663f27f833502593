"""Write a better naive forecast."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.random import Generator

from tsedu.checks import Function, Question


def _growing_season(x: np.ndarray, period: int, horizon: int) -> list[float]:
    # Each value, less the one a season before it. Their mean is the growth in one season.
    differences = x[period:] - x[:-period]
    d = differences.mean()
    values = list(x)
    for h in range(1, horizon + 1):
        # Look one season back, at a value or, once those run out, at an earlier forecast.
        season_ago = values[len(x) + h - 1 - period]
        # Add the growth, and keep the forecast: a later one may need it.
        forecast = season_ago + d
        values.append(forecast)
    # The forecasts are what comes after the data.
    return values[len(x) :]


def _growing_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    def rising(n: int) -> np.ndarray:
        return np.cumsum(rng.integers(1, 9, n), dtype=float)

    yield rising(4), 2, 2
    yield rising(4), 2, 5
    yield rising(3), 1, 3
    yield rising(5), 4, 1
    yield -rising(11), 3, 7
    yield rng.normal(size=50).cumsum(), 12, 30


MISTAKES = """
[season_with_drift]
drift added once: Each further season adds d once more.
    values[len(x) + h - 1 - period] => x[-period:][(h - 1) % period]
drift at every step: d is the growth in a whole season: it is added once for h ≤ s, twice up to 2s,
    …
    values[len(x) + h - 1 - period] => x[-period:][(h - 1) % period]
    + d => + h * d
drift at every step:
    + d => + h * d
drift at every step:
    values[len(x) + h - 1 - period] => x[-period:][(h - 1) % period]
    + d => + h * d / period
seasons miscounted: d is the growth in a whole season: it is added once for h ≤ s, twice up to 2s, …
    values[len(x) + h - 1 - period] => x[-period:][(h - 1) % period]
    + d => + (h - 1) // period * d
seasons miscounted:
    values[len(x) + h - 1 - period] => x[-period:][(h - 1) % period]
    + d => + h // period * d
seasons miscounted:
    values[len(x) + h - 1 - period] => x[-period:][(h - 1) % period]
    + d => + (h // period + 1) * d
drift per step: d is the growth in a whole season: it is added once for h ≤ s, twice up to 2s, …
    + d => + d / period
wrong lag: d is the mean change over a period, not a step.
    x[period:] - x[:-period] => np.diff(x)
order for lag: `np.diff(x, period)` takes the one-step difference `period` times over. You need one
    difference, at lag `period`.
    x[period:] - x[:-period] => np.diff(x, period)
wrong divisor: There are n − s seasonal differences, not n.
    .mean() => .sum() / len(x)
differences left out: d is the mean of all the seasonal differences, not the last one.
    .mean() => [-1]
differences left out: d averages all the seasonal differences, not the last season's.
    .mean() => [-period:].mean()
signs lost: A difference keeps its sign: a series may fall.
    x[period:] - x[:-period] => abs(x[period:] - x[:-period])
wrong season: Start from the last s values of x.
    list(x) => [*x[period:], *x[:period]]
season left out: Each forecast starts from one season before it, not from the latest value.
    values[len(x) + h - 1 - period] => values[-1]
data returned too: Return the forecasts alone, without the values of x.
    values[len(x) :] => values
last forecast only: Return every forecast, from h = 1 on.
    values[len(x) :] => values[-1:]
"""

WRITE = Question(
    "write_a_forecast",
    "Write a better naive forecast",
    points=4,
    parts=[
        Function(
            "season_with_drift",
            _growing_season,
            cases=_growing_cases,
            example=(np.array([1.0, 10, 4, 15]), 2, 3),
        )
    ],
    hints=[
        "The seasonal differences are `x[period:] - x[:-period]`.",
        "Copy x into a list. Append `values[-period] + d` to it, once for each step ahead.",
    ],
    mistakes=MISTAKES,
)
