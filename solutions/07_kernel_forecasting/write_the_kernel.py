"""Write the kernel predictor, so that it survives votes that all round to 0."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.random import Generator

from tsedu.checks import Function, Question


def _kernel_forecast(x: np.ndarray, r: int, c: float, h: int) -> float:
    # The bandwidth is C / n^(1/(4+r)), where n counts all the values.
    n = len(x)
    width = c / n ** (1 / (4 + r))
    # Every block is compared with the last r values.
    last = x[n - r :]
    squares, sequels = [], []
    # Block j ends at X_j. It needs a value h steps later, so j runs from r to n − h.
    for j in range(r, n - h + 1):
        block = x[j - r : j]
        # Keep its squared distance from the last block, and what it proposes: X_{j+h}.
        squares.append(np.sum((block - last) ** 2))
        sequels.append(x[j + h - 1])
    # Take the least squared distance off them all. No weight changes, and one vote is now 1.
    excess = np.array(squares) - min(squares)
    # A vote is exp(−excess / (2 h_n²)), and a weight is its share of the total.
    votes = np.exp(-excess / (2 * width**2))
    weights = votes / votes.sum()
    # The forecast is the weighted mean of the sequels.
    forecast = weights @ sequels
    return float(forecast)


def _kernel_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    yield rng.integers(1, 6) + np.array([0.0, 3, 1]), 1, 2.0, 1
    yield rng.permutation(7).astype(float), 2, 3.0, 1
    yield rng.permutation(8).astype(float), 2, 3.0, 3
    yield rng.permutation(5).astype(float), 3, 9.0, 2
    yield rng.normal(size=20), 3, round(rng.uniform(1, 2), 2), 5
    yield np.r_[rng.permutation(5), 500.0], 1, 1.0, 1
    # Far from all, and yet two blocks share the weight: the nearest alone will not do.
    low, other = rng.permutation(4)[:2]
    yield np.array([4, low, 4.001, other, 500]), 1, 1.0, 1


# Whoever makes another mistake has often not met the underflow yet. So such a mistake has two
# rows: alone, and with the underflow.
MISTAKES = """
[kernel_forecast]
underflow: Every vote rounds to 0. Multiplying all votes by one number changes no weight: make the
    largest equal to 1, before taking exponentials.
    - min(squares) =>
underflow:
    - min(squares) =>
    weights @ sequels => np.average(sequels, 0, votes)
weights not normalised: Divide the votes by their total, so that the weights add up to 1.
    / votes.sum() =>
divided by the count: Divide the votes by their total, so that the weights add up to 1.
    votes.sum() => len(votes)

[kernel_forecast: sometimes]
index off by one: Block j proposes X_{j+h}, which is x[j + h - 1].
    x[j + h - 1] => x[j + h - 2]
horizon left out: Block j proposes X_{j+h}, not X_{j+1}.
    x[j + h - 1] => x[j]
first block left out: j runs from r to n − h, both included, and block j is x[j - r : j].
    range(r, n - h + 1) => range(r + 1, n - h + 1)
last block left out: j runs from r to n − h, both included, and block j is x[j - r : j].
    n - h + 1 => n - h
C for the bandwidth: The bandwidth is C / n^(1/(4+r)), where n is the length of x.
    c / n ** (1 / (4 + r)) => c
brackets left out: The power is 1 / (4 + r), not 1/4 + r.
    1 / (4 + r) => 1 / 4 + r
brackets left out: The whole of 2 h_n² divides.
    (2 * width**2) => 2 * width**2
brackets left out: The whole of 1 / (4 + r) is the power.
    (1 / (4 + r)) => 1 / (4 + r)
block length left out: The bandwidth is C / n^(1/(4+r)), where n is the length of x.
    (4 + r) => 5
wrong last block: The last block is x[-r:]: it ends at X_n.
    x[n - r :] => x[n - r - 1 : -1]
wrong last block: The last block is x[-r:], all r values.
    x[n - r :] => x[-1]
blocks counted for n: The bandwidth is C / n^(1/(4+r)), where n is the length of x.
    c / n => c / (n - h - r + 1)
half left out: The Gaussian kernel is exp(−u² / 2), with a half.
    (2 * width**2) => width**2
half squared: In 2 h_n², only the bandwidth is squared, and not the 2.
    (2 * width**2) => (2 * width) ** 2
bandwidth not squared: The bandwidth is squared along with the distance: exp(−d² / (2 h_n²)).
    width**2 => width
mean for sum: The squared distance is a sum over the block.
    np.sum => np.mean
distance not squared: The kernel takes the squared distance, and a norm is its root.
    np.sum((block - last) ** 2) => np.linalg.norm(block - last)
sum before square: Square each difference first, and then add up.
    np.sum((block - last) ** 2) => np.sum(block - last) ** 2
stand-in for an underflow: What stands in for 0 / 0 is not the weighted mean.
    Every vote rounds to 0. Multiplying all votes by one number changes no weight: make the
    largest equal to 1, before taking exponentials.
    - min(squares) =>
    float(forecast) => float(forecast if any(votes) else sequels[np.argmin(squares)])
stand-in for an underflow:
    - min(squares) =>
    float(forecast) => float(forecast if any(votes) else np.mean(sequels))
stand-in for an underflow:
    - min(squares) =>
    float(forecast) => float(forecast if any(votes) else x.mean())
stand-in for an underflow:
    - min(squares) =>
    float(forecast) => float(forecast if any(votes) else x[-1])
stand-in for an underflow:
    - min(squares) =>
    float(forecast) => float(forecast if any(votes) else 0)
"""

WRITE_KERNEL = Question(
    "write_the_kernel",
    "Write the kernel predictor",
    points=4,
    parts=[
        Function(
            "kernel_forecast",
            _kernel_forecast,
            cases=_kernel_cases,
            example=(np.array([1.0, 3, 2, 4, 2, 3]), 2, 2.0, 2),
        )
    ],
    hints=[
        "With j counted from 1, block j is x[j - r : j], and X_{j+h} is x[j + h - 1].",
        "j runs from r to n − h, both included. The last block is x[-r:].",
        "Subtract the smallest squared distance from all of them, and one vote at least is 1.",
    ],
    mistakes=MISTAKES,
)
