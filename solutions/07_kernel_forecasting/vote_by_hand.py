"""A kernel forecast from five values by hand, and its effective number of blocks."""

from typing import Any

import numpy as np
from numpy.random import Generator

import tsedu as ts
from tsedu.checks import Given, Question, Value, on_paper


def _draw_five_apart(rng: Generator) -> dict[str, Any]:
    """The effective number varies too, and with a bandwidth of 3, h² is not 2h."""
    last, side, near = int(rng.integers(7, 14)), int(rng.choice([-1, 1])), int(rng.integers(1, 4))
    far = near + int(rng.integers(2, 4))
    high, higher = last + int(rng.integers(12, 15)), last + int(rng.integers(18, 23))
    return {"x": [last + near * side, high, last - far * side, higher, last], "bandwidth": 3}


def _vote(x: list[int], bandwidth: int) -> Any:
    # Each of X_1 to X_4 proposes the value that came after it. X_5 has no sequel, and no vote.
    past, sequels = np.array(x[:-1]), np.array(x[1:])
    # Measure each against X_5, in bandwidths. The Gaussian kernel turns that into a vote.
    u = (past - x[-1]) / bandwidth
    votes = np.exp(-(u**2) / 2)
    # The weights are the votes as shares of their total. The forecast averages the sequels.
    weights = votes / votes.sum()
    next_value = weights @ sequels
    # k equal weights have squares that add up to 1 / k: so 1 over that sum counts the blocks.
    n_eff = 1 / np.sum(weights**2)
    return next_value, n_eff


def _five_fitted(g: Given) -> Any:
    return ts.fit_kernel(g.x, 1, g.bandwidth * 5**0.2)


MISTAKES = """
[next_value]
index off by one: Average what came next, not the past values that were compared.
    weights @ sequels => weights @ past
weights left out: This is the plain mean of the four sequels. Weigh each by its vote.
    => np.mean(x[1:])
nearest block only: This is the sequel of the nearest value alone. Every block has a vote.
    => x[1]

[next_value: sometimes]
weights left out: This is the plain mean of two sequels, whose votes are not equal.
    => (x[1] + x[3]) / 2
divided twice: Weights that add up to 1 already make a mean: do not divide it by 4.
    weights @ sequels => weights @ sequels / 4

[n_eff]
not inverted: The effective number is 1 divided by the sum of the squared weights.
    1 / np.sum(weights**2) => np.sum(weights**2)
blocks counted: It is no plain count.
    The effective number is 1 divided by the sum of the squared weights.
    => 4
blocks counted:
    => 2

[n_eff: sometimes]
square misplaced: Square each weight, then add up. The weights themselves add up to 1.
    => 1
largest weight: This is 1 over the largest weight.
    The effective number is 1 divided by the sum of the squared weights.
    np.sum(weights**2) => weights.max()

[next_value, n_eff: shared]
bandwidth left out: Divide each distance by h_n, then square it.
    / bandwidth =>
bandwidth not squared: The bandwidth is squared along with the distance: exp(−d² / (2 h_n²)).
    / bandwidth => / bandwidth**0.5
half left out: The Gaussian kernel is exp(−u² / 2), with a half.
    (u**2) / 2 => (u**2)
half squared: In 2 h_n², only the bandwidth is squared, and not the 2.
    (u**2) / 2 => (u**2) / 4
square left out: The kernel takes the square of d / h_n.
    (u**2) => abs(u)
minus left out: The exponent is negative: far values get small votes.
    -(u**2) => u**2
sequels compared: X_5 is compared with X_1 to X_4 themselves, not with what came after them.
    past - x[-1] => sequels - x[-1]
bandwidth taken for C: What is given is h_n itself: do not divide it by a power of n.
    / bandwidth => / bandwidth * 5**0.2
last value votes: X_5 is what the others are compared with. It has no sequel, so it gets no vote.
    x[:-1] => x
    x[1:] => [*x[1:], x[-1]]

[next_value: sometimes]
weights not normalised: Divide the votes by their total, so that the weights add up to 1.
    votes.sum() => 1
weights not normalised:
    votes.sum() => 4
weights not normalised:
    votes.sum() => (2 * np.pi) ** 0.5

[n_eff: sometimes]
weights not normalised:
    weights**2 => votes**2
total of the votes: This is the sum of the votes.
    The effective number is 1 divided by the sum of the squared weights.
    1 / np.sum(weights**2) => votes.sum()
"""

BY_HAND_2 = Question(
    "vote_by_hand",
    "Vote by hand",
    points=3,
    draw=_draw_five_apart,
    worked=_vote,
    parts=[
        Value(
            "next_value",
            lambda g: _five_fitted(g).forecast(1).mean[0],
            allowed=[on_paper(_vote, "next_value", 3)],
            atol=0.04,
            decimals=2,
            weight=2,
        ),
        Value(
            "n_eff",
            lambda g: _five_fitted(g).effective_blocks,
            allowed=[on_paper(_vote, "n_eff", 3)],
            atol=0.015,
            decimals=2,
        ),
    ],
    hints=[
        "Make a table with a row for each of X_1 to X_4: what came next, distance, vote, weight.",
        "A distance d gets the vote exp(−(d / h_n)² / 2). X_5 itself has no sequel, and no vote.",
    ],
    mistakes=MISTAKES,
    edition=2,
    replaces="kernel_by_hand",
)
