"""Write the periodogram at one period, which need not divide the length."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from tsedu.checks import Function, Question

from .common import wave


def _power(x: np.ndarray, period: float) -> float:
    # Take the mean off: at most periods, a constant would add power of its own.
    n = len(x)
    centred = x - x.mean()
    # The wave turns through 2π once in each period.
    angles = 2 * np.pi * np.arange(1, n + 1) / period
    # Multiply the series by the cosine and add up; then the same with the sine.
    cosine_sum = centred @ np.cos(angles)
    sine_sum = centred @ np.sin(angles)
    # Square each sum, add the two squares, and divide by n.
    result = (cosine_sum**2 + sine_sum**2) / n
    return result


def _power_cases(rng: Generator) -> Iterator[tuple[np.ndarray, float]]:
    yield rng.permutation([1.0, 2, 5, 8]), 4
    yield rng.permutation([1.0, 2, 4, 7, 11]), 3
    yield (20 + wave(rng, 30, 6.5, 3) + rng.normal(size=30)).round(1), 6.5
    yield (100 + wave(rng, 200, 52.18, 9) + rng.normal(size=200)).round(1), 52.18


MISTAKES = """
[power]
mean left in: Subtract the mean.
    It only drops out when the period goes into n a whole number of times.
    x - x.mean() => x
period for frequency: The frequency is 1 / period, so the angle is 2πt / period.
    / period => * period
2π left out: One period is an angle of 2π.
    2 * np.pi => 1
sine left out: The cosine alone misses a wave that is shifted. Add the sine's square.
    + sine_sum**2 =>
sum squared: Square each of the two sums, and only then add them.
    (cosine_sum**2 + sine_sum**2) => (cosine_sum + sine_sum) ** 2
square root taken: This divides the modulus of the sum by n. The power needs its square.
    (cosine_sum**2 + sine_sum**2) => np.hypot(cosine_sum, sine_sum)
terms squared: This is the variance, whatever the period. Add up first, then square.
    (cosine_sum**2 + sine_sum**2) => (centred @ centred)
not divided by n: The two squares are divided by n.
    / n =>
means for sums: This is divided by n², as happens when the sums are replaced by means.
    / n => / n**2
nearest frequency: This is I at the nearest frequency j/n, which is all that an FFT gives. Compute
    the two sums at 1 / period itself.
    / period => * round(n / period) / n
"""

WRITE = Question(
    "write_the_power",
    "Write the periodogram",
    points=3,
    parts=[Function("power", _power, cases=_power_cases, example=(np.array([5.0, 1, 0, 2, 7]), 4))],
    hints=[
        "With t = np.arange(1, n + 1), the angles are 2 * np.pi * t / period.",
        "Each sum is a dot product of the centred series with a wave.",
    ],
    mistakes=MISTAKES,
)
