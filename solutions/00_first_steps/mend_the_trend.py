"""Mend the code."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.random import Generator

from tsedu.checks import Function, Question


def _trend(x: np.ndarray, period: int) -> list[float]:
    half, means = period // 2, []
    # A date has a whole window if `half` values come before it, and as many after it.
    for t in range(half, len(x) - half):
        window = x[t - half : t + half + 1]
        # The two ends are the same season, so they share one weight.
        ends = (window[0] + window[-1]) / 2
        total = ends + window[1:-1].sum()
        # Each season now counts once, and there are `period` of them.
        means.append(total / period)
    return means


def _trend_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    yield rng.integers(1, 6, 4) + np.array([0.0, 8, 0, 8]), 2
    yield rng.integers(1, 20, 5).astype(float), 4
    yield np.arange(12.0) + np.tile(rng.integers(-5, 6, 4), 3), 4
    yield rng.normal(size=40).cumsum(), 12


_SAMPLE = np.array([1.0, 10, 3, 12, 5, 17, 4, 9, 6])


def _weights_sign(trend: Any) -> Any:
    return [trend(_SAMPLE, period)[:2] for period in (2, 4)]


def _dates_sign(trend: Any) -> Any:
    means = np.asarray(trend(_SAMPLE, 4))
    return len(means), np.isfinite(means).sum()


MISTAKES = """
[centred_trend]
both faults remain: Count the dates that have a whole window, and the weight of each season.
    total / period => window.mean()
    len(x) - half) => len(x) - half - 1)

[centred_trend: first fault]
ends not halved: The two ends of the window are the same season, which thus counts twice.
    total / period => window.mean()
ends not halved: Add up your weights: those of a mean come to 1.
    total / period => window.sum() / period
wrong divisor: Add up your weights: those of a mean come to 1.
    / period => / (period + 1)
wrong divisor: The period is not always 12.
    / period => / 12
window off centre: A window of `period` values has no middle date. Keep both of its ends.
    (window[0] + window[-1]) / 2 => window[0]
window off centre:
    (window[0] + window[-1]) / 2 => window[-1]
ends left out: Without its ends, the window lacks a season: give each half a weight.
    total / period => window[1:-1].mean()
one end halved: Both ends get half a weight.
    (window[0] + window[-1]) / 2 => window[0] / 2 + window[-1]
one end halved:
    (window[0] + window[-1]) / 2 => window[0] + window[-1] / 2
ends counted twice: The sum of the window already holds both ends.
    window[1:-1] => window
data overwritten: A slice of an array is no copy: changing `window` changes `x` too.
    ends = (window[0] + window[-1]) / 2 => window[[0, -1]] /= 2; ends = window[0] + window[-1]
data overwritten: A slice of an array is no copy: changing `window` changes `x` too. Add up your
    weights: those of a mean come to 1.
    ends = (window[0] + window[-1]) / 2 => window[[0, -1]] /= 2; ends = window[0] + window[-1]
    / period => / (period + 1)

[centred_trend: second fault]
index off by one: The last date with a whole window is missing: `range` leaves out its end.
    len(x) - half) => len(x) - half - 1)
one date too many: Your last window runs past the end of `x`, and is cut short.
    len(x) - half) => len(x) - half + 1)
result padded: Return only the dates that have a whole window, with no NaN around them.
    return means => return [np.nan] * half + means + [np.nan] * half
"""

MEND = Question(
    "mend_the_trend",
    "Mend the code",
    points=3,
    parts=[
        Function(
            "centred_trend",
            _trend,
            cases=_trend_cases,
            signs=[_weights_sign, _dates_sign],
            example=(np.array([1.0, 10, 3, 12, 5]), 2),
        )
    ],
    hints=[
        "Try x = np.array([0, 8, 0, 8]) with period 2. Its trend is flat: two values, both 4.",
        "The window has period + 1 values. Its two ends share one weight between them.",
    ],
    mistakes=MISTAKES,
)
