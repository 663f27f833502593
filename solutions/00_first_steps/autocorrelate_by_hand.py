"""Autocorrelate by hand."""

from typing import Any

import numpy as np
from numpy.random import Generator

import tsedu as ts
from tsedu.checks import Question, Value


def draw_five(rng: Generator) -> dict[str, Any]:
    # A whole mean keeps the arithmetic short; the rest keeps the usual mistakes apart.
    while True:
        d = rng.integers(-4, 5, 5)
        sums = [abs(d[h:] @ d[: 5 - h]) for h in (1, 2)]
        if d.sum() == 0 and min(sums) >= 4 and d @ d > 10:
            return {"values": (d + rng.integers(6, 15)).tolist()}


def _draw_telling_five(rng: Generator) -> dict[str, Any]:
    """Values on which it shows if the ends are joined, or the lags confused."""
    while True:
        drawn = draw_five(rng)
        d = np.array(drawn["values"]) - np.mean(drawn["values"])
        if d[0] * d[-1] != 0 and abs(d[1:] @ d[:-1] - d[2:] @ d[:-2]) > 1:
            return drawn


def _by_hand(values: list[int]) -> Any:
    # Everything is made of the deviations from the mean.
    n = len(values)
    mean = sum(values) / n
    d = np.array(values) - mean
    # Lag 1 multiplies neighbours. There are four products, and the divisor is still n.
    products_1 = d[1:] * d[:-1]
    gamma_1 = products_1.sum() / n
    # Lag 2 has three products, of deviations two steps apart.
    products_2 = d[2:] * d[:-2]
    gamma_2 = products_2.sum() / n
    # Lag 0 has the five squares. Dividing by it turns a covariance into a correlation.
    products_0 = d**2
    gamma_0 = products_0.sum() / n
    rho_2 = gamma_2 / gamma_0
    return gamma_1, rho_2


MISTAKES = """
[gamma_1]
wrong divisor: Divide by n at every lag, however few the products.
    products_1.sum() / n => products_1.sum() / 4
divisor left out: This is the sum of the products. Divide it by n.
    products_1.sum() / n => products_1.sum()
mean left in: Multiply the deviations from the mean, not the values.
    - mean =>
correlation for covariance: This is ρ̂(1). A covariance is not divided by γ̂(0).
    products_1.sum() / n => products_1.sum() / (d @ d)

[gamma_1: sometimes]
two means: This is what `np.cov`, `np.corrcoef` or `Series.autocorr` makes of two shifted copies,
    each with its own mean. The lesson takes one mean and one variance, of the whole series.
    products_1.sum() / n => np.cov(d[1:], d[:-1])[0, 1]
two means:
    products_1.sum() / n => np.cov(d[1:], d[:-1], ddof=0)[0, 1]
ends joined: The last values have no partner: do not pair them with the first, as `d[-1]` does.
    d[1:] * d[:-1] => d * np.roll(d, 1)
mean left in: Multiply the deviations from the mean, not the values. Divide by n at every lag,
    however few the products.
    - mean =>
    products_1.sum() / n => products_1.sum() / 4
mean taken out last: Subtracting the squared mean at the end works at lag 0 only. Multiply the
    deviations from the mean, not the values.
    - mean =>
    products_1.sum() / n => products_1.sum() / n - mean**2

[rho_2]
wrong divisor:
    products_2.sum() / n => products_2.sum() / 3
covariance for correlation: A correlation is divided by γ̂(0).
    / gamma_0 =>
wrong divisor: The divisor is γ̂(0), the variance, not γ̂(1).
    / gamma_0 => / gamma_1
root too many: The divisor is the variance γ̂(0), not its square root.
    / gamma_0 => / gamma_0**0.5

[rho_2: sometimes]
wrong divisor: γ̂(0) too is divided by n, not by n − 1.
    products_0.sum() / n => products_0.sum() / 4
wrong lag: This is ρ̂(1). Lag 2 pairs values two steps apart.
    gamma_2 / => gamma_1 /
mean left in: Multiply the deviations from the mean, not the values.
    - mean =>
two means:
    gamma_2 / gamma_0 => np.corrcoef(d[2:], d[:-2])[0, 1]
wrong divisor: Divide by n at every lag, however few the products.
    products_2.sum() / n => products_2.sum() / 3
    products_0.sum() / n => products_0.sum() / 4
wrong divisor: γ̂(2) and γ̂(0) are both divided by n.
    products_0.sum() / n => products_0.sum()
"""

BY_HAND_2 = Question(
    "autocorrelate_by_hand",
    "Autocorrelate by hand",
    points=2,
    draw=_draw_telling_five,
    worked=_by_hand,
    parts=[
        Value("gamma_1", lambda g: ts.acvf(g.values, 1)[1], atol=0.011, decimals=2),
        Value("rho_2", lambda g: ts.acf(g.values, 2)[2], atol=0.011, decimals=2),
    ],
    hints=[
        "Subtract the mean first. The five deviations add up to 0.",
        "Lag 1 has four products of neighbours; lag 2 has three, of values two steps apart.",
        "Divide each sum by 5. For ρ̂(2) you also need γ̂(0), from the squared deviations.",
    ],
    mistakes=MISTAKES,
    edition=2,
    replaces="acf_by_hand",
)
