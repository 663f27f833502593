"""Sheet 07: kernel forecasting."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator

import tsedu as ts
from tsedu._support.inputs import Array
from tsedu.checks import Choice, Function, Mistake, Question, Value, edited
from tsedu.checks.authoring.question import Given
from tsedu.checks.causes.steps import on_paper
from tsedu.kernel.predictor import SIMILARITIES


def _draw_five(rng: Generator) -> dict[str, Any]:
    # Two past values near the last one, each followed by a far higher value.
    last, side = int(rng.integers(3, 10)), int(rng.choice([-1, 1]))
    high, higher = last + int(rng.integers(8, 11)), last + int(rng.integers(13, 18))
    return {"x": [last + side, high, last - 2 * side, higher, last], "bandwidth": 2}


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


_next, _count = (partial(edited, _vote, answer=name) for name in ("next_value", "n_eff"))
_NORMALISE = "Divide the votes by their total, so that the weights add up to 1."
_NOT_INVERTED = "The effective number is 1 divided by the sum of the squared weights."
_NO_HALF = "The Gaussian kernel is exp(−u² / 2), with a half."
_NOT_SQUARED = "The bandwidth is squared along with the distance: exp(−d² / (2 h_n²))."
_TWO_SQUARED = "In 2 h_n², only the bandwidth is squared, and not the 2."
_WRONG_VOTES = [
    ("bandwidth left out", "Divide each distance by h_n, then square it.", {" / bandwidth": ""}),
    ("bandwidth not squared", _NOT_SQUARED, {"/ bandwidth": "/ bandwidth**0.5"}),
    ("half left out", _NO_HALF, {"(u**2) / 2": "(u**2)"}),
    ("half squared", _TWO_SQUARED, {"(u**2) / 2": "(u**2) / 4"}),
    ("square left out", "The kernel takes the square of d / h_n.", {"(u**2)": "abs(u)"}),
    ("minus left out", "The exponent is negative: far values get small votes.", {"-(u": "(u"}),
    (
        "sequels compared",
        "X_5 is compared with X_1 to X_4 themselves, not with what came after them.",
        {"(past - x": "(sequels - x"},
    ),
    (
        "bandwidth taken for C",
        "What is given is h_n itself: do not divide it by a power of n.",
        {"/ bandwidth": "/ bandwidth * 5**0.2"},
    ),
    (
        "last value votes",
        "X_5 is what the others are compared with. It has no sequel, so it gets no vote.",
        {"x[:-1]": "x", "x[1:]": "[*x[1:], x[-1]]"},
    ),
]

BY_HAND = Question(
    "kernel_by_hand",
    "Vote by hand",
    points=3,
    draw=_draw_five,
    worked=_vote,
    parts=[
        Value(
            "next_value",
            lambda g: _five_fitted(g).forecast(1).mean[0],
            allowed=[on_paper(_vote, "next_value", 3)],
            atol=0.04,
            decimals=2,
            weight=2,
            mistakes=[
                Mistake(
                    "index off by one",
                    "Average what came next, not the past values that were compared.",
                    _next({"@ sequels": "@ past"}),
                ),
                Mistake(
                    "weights left out",
                    "This is the plain mean of the four sequels. Weigh each by its vote.",
                    lambda g: np.mean(g.x[1:]),
                ),
                Mistake(
                    "nearest block only",
                    "This is the sequel of the nearest value alone. Every block has a vote.",
                    lambda g: g.x[1],
                ),
            ],
            sometimes=[
                Mistake(
                    "weights left out",
                    "This is the plain mean of two sequels, whose votes are not equal.",
                    lambda g: (g.x[1] + g.x[3]) / 2,
                ),
                Mistake(
                    "divided twice",
                    "Weights that add up to 1 already make a mean: do not divide it by 4.",
                    _next({"@ sequels": "@ sequels / 4"}),
                ),
                *(
                    Mistake(name, message, _next(edit), shared=True)
                    for name, message, edit in _WRONG_VOTES
                ),
                *(
                    Mistake("weights not normalised", _NORMALISE, _next({"votes.sum()": total}))
                    for total in ("1", "4", "(2 * np.pi) ** 0.5")
                ),
            ],
        ),
        Value(
            "n_eff",
            lambda g: _five_fitted(g).effective_blocks,
            allowed=[on_paper(_vote, "n_eff", 3)],
            atol=0.015,
            decimals=2,
            mistakes=[
                Mistake("not inverted", _NOT_INVERTED, _count({"1 / np.sum": "np.sum"})),
                Mistake("blocks counted", f"It is no plain count. {_NOT_INVERTED}", lambda g: 4),
                Mistake("blocks counted", f"It is no plain count. {_NOT_INVERTED}", lambda g: 2),
            ],
            sometimes=[
                Mistake(
                    "square misplaced",
                    "Square each weight, then add up. The weights themselves add up to 1.",
                    lambda g: 1,
                ),
                Mistake(
                    "largest weight",
                    f"This is 1 over the largest weight. {_NOT_INVERTED}",
                    _count({"np.sum(weights**2)": "weights.max()"}),
                ),
                *(
                    Mistake(name, message, _count(edit), shared=True)
                    for name, message, edit in _WRONG_VOTES
                ),
                Mistake("weights not normalised", _NORMALISE, _count({"weights**2": "votes**2"})),
                Mistake(
                    "total of the votes",
                    f"This is the sum of the votes. {_NOT_INVERTED}",
                    _count({"1 / np.sum(weights**2)": "votes.sum()"}),
                ),
            ],
        ),
    ],
    hints=[
        "Make a table with a row for each of X_1 to X_4: what came next, distance, vote, weight.",
        "A distance d gets the vote exp(−(d / h_n)² / 2). X_5 itself has no sequel, and no vote.",
    ],
)
BY_HAND_2 = replace(
    BY_HAND, id="vote_by_hand", draw=_draw_five_apart, edition=2, replaces=BY_HAND.id
)


def _monthly(rng: Generator, similarity: str) -> pd.Series:
    """Ten years of a series that is made for `similarity`."""
    t = np.arange(120)
    angle = 2 * np.pi * (t + rng.integers(12)) / 12
    wave = np.sin(angle) + 0.5 * np.sin(2 * angle + rng.uniform(0, 6)) + 0.1 * rng.normal(size=120)
    level = 50 + rng.uniform(1.8, 2.4) * (t if rng.integers(2) else t[::-1])
    shapes = {
        "raw": 150 + 25 * wave,
        "centred": level + 25 * wave,
        "standardised": level * (1 + 0.25 * wave),
    }
    return pd.Series(shapes[similarity].round(1), pd.date_range("2013", periods=120, freq="MS"))


def _draw_three(rng: Generator) -> dict[str, Any]:
    kinds = rng.permutation(2 * SIMILARITIES)[:3].tolist()
    series = {letter: _monthly(rng, kind) for letter, kind in zip("abc", kinds, strict=True)}
    return series | {"_kinds": kinds}


def _three_series(g: Given) -> None:
    from tsedu import plots

    for ax, letter in zip(plots.panels(3, sharex=True), "abc", strict=True):
        plots.series(getattr(g, letter), ax=ax, title=f"series {letter}").label_outer()


def _compare_years(a: pd.Series, b: pd.Series, c: pd.Series) -> Any:
    # In each panel, lay the first year over the last.
    _years = [(x.iloc[:12], x.iloc[-12:]) for x in (a, b, c)]
    # First, has the level moved by more than a year's swing? If not, raw blocks match.
    moved = np.array([abs(new.mean() - old.mean()) > np.ptp(old) for old, new in _years])
    # If it has, look at the swing: the last year's, over the first year's.
    stretch = np.array([np.ptp(new) / np.ptp(old) for old, new in _years]).round(1)
    # Near 1, centring is enough. Far from 1, the blocks must be standardised as well.
    _beyond = np.where((stretch < 0.5) | (stretch > 2), "standardised", "centred")
    similarity_a, similarity_b, similarity_c = np.where(moved, _beyond, "raw").tolist()
    return similarity_a, similarity_b, similarity_c


def _similarity_for(i: int) -> Choice:
    def other(g: Given, pairs: list[int]) -> str:
        return SIMILARITIES[pairs[SIMILARITIES.index(g._kinds[i])]]

    return Choice(
        f"similarity_{'abc'[i]}",
        lambda g: g._kinds[i],
        options=SIMILARITIES,
        mistakes=[
            Mistake(
                "level misjudged",
                "Compare the height of the first year with that of the last. A level that moves "
                "must be taken out; for one that stays, the simplest choice leaves it in.",
                partial(other, pairs=[1, 0, 0]),
            ),
            Mistake(
                "swings misjudged",
                "Compare the size of the first year's swing with that of the last. Swings that "
                "change must be rescaled; for those that do not, a simpler choice is asked.",
                partial(other, pairs=[2, 2, 1]),
            ),
        ],
    )


CHOOSE = Question(
    "choose_a_similarity",
    "Read the figure",
    points=3,
    draw=_draw_three,
    worked=_compare_years,
    figure=_three_series,
    parts=[_similarity_for(i) for i in range(3)],
    hints=[
        "Lay the first year over the last. Do they match as they are, once shifted up or down, "
        "or only once shifted and stretched?"
    ],
)


def _kernel_forecast(x: Array, r: int, c: float, h: int) -> float:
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


_kernel = partial(edited, _kernel_forecast)
_UNSHIFTED = {" - min(squares)": ""}
_UNDERFLOW = (
    "Every vote rounds to 0. Multiplying all votes by one number changes no weight: make the "
    "largest equal to 1, before taking exponentials."
)
_BANDWIDTH = "The bandwidth is C / n^(1/(4+r)), where n is the length of x."
_ALL_BLOCKS = "j runs from r to n − h, both included, and block j is x[j - r : j]."
_WRONG_KERNELS = [
    ("index off by one", "Block j proposes X_{j+h}, which is x[j + h - 1].", "h - 1]", "h - 2]"),
    ("horizon left out", "Block j proposes X_{j+h}, not X_{j+1}.", "j + h - 1]", "j]"),
    ("first block left out", _ALL_BLOCKS, "range(r,", "range(r + 1,"),
    ("last block left out", _ALL_BLOCKS, "n - h + 1", "n - h"),
    ("C for the bandwidth", _BANDWIDTH, "c / n ** (1 / (4 + r))", "c"),
    ("brackets left out", "The power is 1 / (4 + r), not 1/4 + r.", "1 / (4 + r)", "1 / 4 + r"),
    ("brackets left out", "The whole of 2 h_n² divides.", "(2 * width**2)", "2 * width**2"),
    ("brackets left out", "The whole of 1 / (4 + r) is the power.", "(1 / (4 + r))", "1 / (4 + r)"),
    ("block length left out", _BANDWIDTH, "(4 + r)", "5"),
    ("wrong last block", "The last block is x[-r:]: it ends at X_n.", "n - r :", "n - r - 1 : -1"),
    ("wrong last block", "The last block is x[-r:], all r values.", "n - r :", "-1"),
    ("blocks counted for n", _BANDWIDTH, "c / n", "c / (n - h - r + 1)"),
    ("half left out", _NO_HALF, "(2 * width**2)", "width**2"),
    ("half squared", _TWO_SQUARED, "(2 * width**2)", "(2 * width) ** 2"),
    ("bandwidth not squared", _NOT_SQUARED, "width**2", "width"),
    ("mean for sum", "The squared distance is a sum over the block.", "np.sum(", "np.mean("),
    (
        "distance not squared",
        "The kernel takes the squared distance, and a norm is its root.",
        "np.sum((block - last) ** 2)",
        "np.linalg.norm(block - last)",
    ),
    (
        "sum before square",
        "Square each difference first, and then add up.",
        "np.sum((block - last) ** 2)",
        "np.sum(block - last) ** 2",
    ),
]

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
            mistakes=[
                Mistake("underflow", _UNDERFLOW, _kernel(_UNSHIFTED)),
                Mistake(
                    "underflow",
                    _UNDERFLOW,
                    _kernel(_UNSHIFTED | {"weights @ sequels": "np.average(sequels, 0, votes)"}),
                ),
                Mistake("weights not normalised", _NORMALISE, _kernel({" / votes.sum()": ""})),
                Mistake("divided by the count", _NORMALISE, _kernel({"votes.sum()": "len(votes)"})),
            ],
            sometimes=[
                # Whoever makes another mistake has often not met the underflow yet.
                *(
                    Mistake(name, message, _kernel({old: new} | also))
                    for name, message, old, new in _WRONG_KERNELS
                    for also in ({}, _UNSHIFTED)
                ),
                *(
                    Mistake(
                        "stand-in for an underflow",
                        f"What stands in for 0 / 0 is not the weighted mean. {_UNDERFLOW}",
                        _kernel(
                            _UNSHIFTED | {"(forecast)": f"(forecast if any(votes) else {other})"}
                        ),
                    )
                    for other in (
                        "sequels[np.argmin(squares)]",
                        "np.mean(sequels)",
                        "x.mean()",
                        "x[-1]",
                        "0",
                    )
                ),
            ],
        )
    ],
    hints=[
        "With j counted from 1, block j is x[j - r : j], and X_{j+h} is x[j + h - 1].",
        "j runs from r to n − h, both included. The last block is x[-r:].",
        "Subtract the smallest squared distance from all of them, and one vote at least is 1.",
    ],
)


def _region(values: Array, weights: Array, level: float) -> tuple[float, float]:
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


_mended = partial(edited, _region)
_WEIGHTS_LEFT, _TAIL_LEFT = {"weights[order]": "weights"}, {"(1 - level) / 2": "1 - level"}
_TOGETHER = "When the values are sorted, each weight must move with its value."
_TWO_TAILS = "The probability 1 − level is shared between two tails: each has (1 − level) / 2."

MEND = Question(
    "mend_the_region",
    "Mend the code",
    points=3,
    parts=[
        Function(
            "region",
            _region,
            cases=_region_cases,
            returns=["lower", "upper"],
            example=(np.array([7.0, 2, 9, 4]), np.array([0.5, 0.05, 0.15, 0.3]), 0.8),
            mistakes=[
                Mistake(
                    "both faults remain",
                    "Follow one weight through the function, then ask how much lies outside.",
                    _mended(_WEIGHTS_LEFT | _TAIL_LEFT),
                ),
                Mistake("weights left behind", _TOGETHER, _mended(_WEIGHTS_LEFT), earns=0.5),
                Mistake("tail not halved", _TWO_TAILS, _mended(_TAIL_LEFT), earns=0.5),
                Mistake(
                    "weights sorted apart",
                    f"The weights are sorted by their own size. {_TOGETHER}",
                    _mended({"weights[order]": "np.sort(weights)"}),
                    earns=0.5,
                ),
                Mistake(
                    "brackets left out",
                    f"1 − level / 2 halves the level alone. {_TWO_TAILS}",
                    _mended({"(1 - level) / 2": "1 - level / 2"}),
                    earns=0.5,
                ),
                Mistake(
                    "level halved",
                    f"level / 2 is half of what lies inside. {_TWO_TAILS}",
                    _mended({"(1 - level) / 2": "level / 2"}),
                    earns=0.5,
                ),
                Mistake(
                    "summed before sorting",
                    "Put the weights in order first, and only then take their running sum.",
                    _mended({"(weights[order])": "(weights)[order]"}),
                    earns=0.5,
                ),
                Mistake(
                    "strict inequality",
                    "A quantile is the smallest v with F̂(v) ≥ p: equality counts.",
                    _mended({">=": ">"}),
                ),
            ],
            sometimes=[
                Mistake(
                    "level fixed",
                    f"The level is an argument. {_TWO_TAILS}",
                    _mended({"(1 - level) / 2": "0.025"}),
                ),
                Mistake(
                    "upper tail not halved",
                    _TWO_TAILS,
                    _mended({">= 1 - tail": ">= level"}),
                    earns=0.5,
                ),
                Mistake(
                    "last for first",
                    "`[0]` was right: the upper bound is the first value to reach 1 − tail.",
                    _mended({"1 - tail][0]": "1 - tail][-1]"}),
                ),
                Mistake(
                    "interpolated",
                    "A quantile is one of the values, and not a number between two of them.",
                    _mended({"ordered[cdf >= ": "np.interp(", "tail][0]": "tail, cdf, ordered)"}),
                ),
                Mistake(
                    "values not sorted",
                    "The bounds are read from the values, so these must be in order too.",
                    _mended({"values[order]": "values"}),
                ),
                Mistake(
                    "nothing sorted",
                    "A running sum is a distribution function only once the values are in order.",
                    _mended({"[order]": ""}),
                ),
                Mistake(
                    "weights left out",
                    "These quantiles count every value alike. Each must count by its weight.",
                    lambda values, _, level: np.quantile(
                        values, [0.5 - level / 2, 0.5 + level / 2]
                    ),
                ),
                Mistake(
                    "whole range",
                    "These are the least and the greatest value: each tail must be cut off.",
                    lambda values, *_: (values.min(), values.max()),
                ),
                Mistake(
                    "last for first",
                    "The upper bound is the first value at which the sum reaches 1 − tail, and "
                    "not the last one before it.",
                    _mended({">= 1 - tail][0]": "<= 1 - tail][-1]"}),
                ),
            ],
        )
    ],
    hints=[
        "Try values [9, 1] with weights [0.99, 0.01]. Which value should the region hold?",
        "`np.argsort` gives an order that can be applied to two arrays.",
    ],
)


_GRID: dict[str, Any] = {
    "horizon": 6,
    "blocks": (6, 12),
    "constants": (0.5, 1, 2, 4),
    "similarity": "standardised",
}
_WRONG_GRIDS: list[tuple[str, str, dict[str, Any]]] = [
    (
        "raw blocks",
        'Blocks are raw unless you pass `similarity="standardised"`.',
        {"similarity": "raw"},
    ),
    ("centred blocks", "The blocks are to be standardised.", {"similarity": "centred"}),
    (
        "default grid",
        "Pass the statement's `blocks` and `constants`.",
        {"blocks": None, "constants": None},
    ),
    ("default constants", "Pass the statement's `constants`.", {"constants": None}),
    ("tuned one step ahead", "The criterion is for the horizon H = 6.", {"horizon": 1}),
]


@lru_cache(maxsize=8)  # a check tries many mistakes on one series
def _search(x: tuple[float, ...], **changes: Any) -> Any:
    return ts.kernel_cv(x, **(_GRID | changes))


def _root_mean(g: Given, terms: int | None = None, pick: Any = np.min, **changes: Any) -> float:
    cv = _search(tuple(g.x), **changes)
    return float(np.sqrt(pick(cv.errors) / (terms or cv.forecasts.size)))


def _effective(g: Given, ahead: int, **changes: Any) -> float:
    return float(_search(tuple(g.x), **changes).forecast(ahead).effective_blocks[-1])


def _tune(x: pd.Series) -> Any:
    # One search gives the criterion of all eight pairs. The best pair has the least.
    cv = ts.kernel_cv(x, 6, [6, 12], [0.5, 1, 2, 4], similarity="standardised")
    least = cv.errors.min()
    # It is a sum: over t from ⌊n/2⌋ to n − H, both included, and over the H horizons.
    times = (120 - 6) - 60 + 1
    cv_rmse = np.sqrt(least / (times * 6))
    # Each horizon has its own weights, since a block needs a value that many steps later.
    by_horizon = np.asarray(cv.forecast(13).effective_blocks)
    # Python counts from 0: X_126 is entry 5, and X_133 is entry 12.
    n_eff_6, n_eff_13 = by_horizon[5], by_horizon[12]
    return cv_rmse, n_eff_6, n_eff_13


def _series(g: Given) -> None:
    from tsedu import plots

    plots.series(g.x, title="Another series")


_TERMS = "The sum has one squared error for each time t from ⌊n/2⌋ to n − H, and each horizon."
_BEST_PAIR = "What is asked is of the best pair alone, whose criterion is the least."
_CV_RMSE = Value(
    "cv_rmse",
    _root_mean,
    atol=0.0011,
    decimals=3,
    weight=2,
    mistakes=[
        Mistake(
            "wrong divisor",
            "Each time t adds one squared error for each horizon.",
            partial(_root_mean, terms=55),
        ),
        Mistake(
            "index off by one",
            "t runs from ⌊n/2⌋ to n − H, both included.",
            partial(_root_mean, terms=54 * 6),
        ),
    ],
    sometimes=[
        Mistake(
            "root before mean",
            "Divide the criterion by its number of terms first, and then take the root.",
            partial(_root_mean, terms=330**2),
        ),
        Mistake("first pair", _BEST_PAIR, partial(_root_mean, pick=lambda errors: errors[0, 0])),
        Mistake(
            "squared twice",
            "`.errors` holds one sum of squared errors for each pair, not single errors.",
            partial(_root_mean, terms=1, pick=lambda errors: np.mean(errors**2)),
        ),
        Mistake(
            "tuned one step ahead",
            "The criterion is for the horizon H = 6.",
            partial(_root_mean, terms=330, horizon=1),
        ),
        Mistake(
            "sum for mean", f"This is the root of a sum. {_TERMS}", partial(_root_mean, terms=1)
        ),
        Mistake("criterion itself", f"This is CV(r, C). {_TERMS}", lambda g: _root_mean(g, 1) ** 2),
        *(
            Mistake(f"divided by {terms}", _TERMS, partial(_root_mean, terms=terms))
            for terms in (6, 54, 60, 114, 120, 56 * 6, 60 * 6, 114 * 6, 120 * 6)
        ),
        *(
            Mistake("mean of the grid", _BEST_PAIR, partial(_root_mean, terms=terms, pick=np.mean))
            for terms in (1, 55 * 6)
        ),
        Mistake("worst pair", _BEST_PAIR, partial(_root_mean, pick=np.max)),
        *(
            Mistake(name, message, partial(_root_mean, **changes), shared=True)
            for name, message, changes in _WRONG_GRIDS
        ),
    ],
)


def _blocks_at(ahead: int) -> Value:
    horizon = (
        f"Each horizon has its own weights. Take the last entry of a forecast of {ahead} steps."
    )
    return Value(
        f"n_eff_{ahead}",
        partial(_effective, ahead=ahead),
        atol=0.011,
        decimals=2,
        mistakes=[Mistake("not inverted", _NOT_INVERTED, lambda g: 1 / _effective(g, ahead))],
        sometimes=[
            Mistake(
                "the forecast itself",
                "This is the forecast. What is asked is its `.effective_blocks`.",
                lambda g: _search(tuple(g.x)).forecast(ahead).mean[-1],
            ),
            Mistake(
                "blocks counted",
                f"This counts every block that has a sequel. {_NOT_INVERTED}",
                lambda g: 121 - ahead - _search(tuple(g.x)).block,
            ),
            *(
                Mistake("wrong horizon", horizon, partial(_effective, ahead=h))
                for h in (1, ahead - 1)
            ),
            *(
                Mistake(name, message, partial(_effective, ahead=ahead, **changes), shared=True)
                for name, message, changes in _WRONG_GRIDS[:2]
            ),
        ],
    )


OWN_SERIES = Question(
    "tune_your_own_series",
    "Tune on your own series",
    points=3,
    draw=lambda rng: {"x": _monthly(rng, "standardised")},
    worked=_tune,
    figure=_series,
    parts=[_CV_RMSE, _blocks_at(6)],
    hints=[
        "`ts.kernel_cv` gives the criterion of every pair in `.errors`. Count its terms.",
        "Its `.forecast(h)` uses the best pair, and has `.effective_blocks` for each horizon.",
    ],
)
# Up to a year ahead, the same blocks vote: only beyond it does the horizon show.
OWN_SERIES_2 = replace(
    OWN_SERIES,
    id="tune_and_look_ahead",
    parts=[_CV_RMSE, _blocks_at(13)],
    edition=2,
    replaces=OWN_SERIES.id,
)


def _limit(phi: float, b: float) -> Any:
    # The past values X_j have the density N(0, γ(0)).
    gamma_0 = 1 / (1 - phi**2)
    # The kernel multiplies it by a density N(y, b²). Complete the square in the exponent: the
    # product is Gaussian again, with mean k y and variance k b².
    k = gamma_0 / (gamma_0 + b**2)
    spread = k * b**2
    # What came next is φ X_j + Z_{j+1}, and the noise has no part in the weights.
    limit_slope = phi * k
    limit_variance = 1 + phi**2 * spread
    # The truth is N(φ y, 1): the forecast is pulled towards 0, and its region is too wide.
    return limit_slope, limit_variance


def _precision(g: Given) -> float:
    """Of the weighted past values: the process's and the kernel's add up."""
    return float(1 - g.phi**2 + g.b**-2)


_slope, _variance = (partial(edited, _limit, answer=n) for n in ("limit_slope", "limit_variance"))
_GAMMA_0 = "The past values have variance γ(0) = σ² / (1 − φ²)."
_WRONG_DENSITIES = [
    ("σ² for γ(0)", _GAMMA_0, {"1 / (1 - phi**2)": "1"}),
    ("square left out", "The kernel is a Gaussian density of variance b², not b.", {"b**2": "b"}),
    ("factor of 2", "The kernel exp(−d² / (2 b²)) has variance b².", {"b**2": "(2 * b**2)"}),
    ("wrong variance", _GAMMA_0, {"(1 - phi**2)": "(1 - phi)"}),
    ("γ(0) upside down", _GAMMA_0, {"1 / (1 - phi**2)": "1 - phi**2"}),
]

TOO_WIDE = Question(
    "a_bandwidth_that_stays",
    "A bandwidth that never shrinks",
    points=4,
    draw=lambda rng: {"phi": int(rng.integers(12, 19)) / 20, "b": int(rng.integers(13, 21)) / 10},
    worked=_limit,
    parts=[
        Value(
            "limit_slope",
            lambda g: g.phi / g.b**2 / _precision(g),
            allowed=[on_paper(_limit, "limit_slope", 3)],
            atol=0.002,
            decimals=3,
            mistakes=[
                Mistake(
                    "bias left out",
                    "Past values are denser towards 0, so the neighbours of y do not average y.",
                    lambda g: g.phi,
                ),
                Mistake(
                    "step left out",
                    "This is the slope of the weighted X_j. The forecast is of X_{j+1}.",
                    _slope({"phi * k": "k"}),
                ),
            ],
            sometimes=[
                Mistake(
                    "equal weights",
                    "That is the limit as b grows. Here, values near y count for more.",
                    lambda g: 0,
                ),
                *(Mistake(name, text, _slope(edit)) for name, text, edit in _WRONG_DENSITIES),
                Mistake(
                    "shares exchanged",
                    "Try b near 0: the neighbours then stand at y itself, so k must tend to 1.",
                    _slope({"k = gamma_0 /": "k = b**2 /"}),
                ),
            ],
        ),
        Value(
            "limit_variance",
            lambda g: 1 + g.phi**2 / _precision(g),
            allowed=[on_paper(_limit, "limit_variance", 3)],
            follows=lambda g, answers: 1 + g.phi * answers.limit_slope * g.b**2,
            atol=0.003,
            decimals=3,
            mistakes=[
                Mistake(
                    "noise left out",
                    "X_{j+1} is φ X_j plus a new noise.",
                    _variance({"1 + phi": "phi"}),
                ),
                Mistake(
                    "density left out",
                    "The weighted X_j do not have variance b²: their own density counts too.",
                    _variance({"k * b**2": "b**2"}),
                ),
                Mistake(
                    "noise alone",
                    "This is σ². The weighted X_j are spread around their mean, which adds to it.",
                    lambda g: 1,
                ),
            ],
            sometimes=[
                Mistake(
                    "kernel added to the noise",
                    "The kernel weighs X_j, whose variance then reaches X_{j+1} times φ².",
                    lambda g: 1 + g.b**2,
                ),
                *(Mistake(name, text, _variance(edit)) for name, text, edit in _WRONG_DENSITIES),
                Mistake(
                    "step left out",
                    "This is the variance of the weighted X_j. What is asked is that of X_{j+1}.",
                    _variance({"1 + phi**2 * spread": "spread"}),
                ),
                Mistake(
                    "variance of the series",
                    "This is γ(0), the limit for equal weights. The kernel narrows it.",
                    _variance({"1 + phi**2 * spread": "gamma_0"}),
                ),
                Mistake(
                    "factor not squared",
                    "The variance of φ X_j is φ² times that of X_j.",
                    _variance({"phi**2 * spread": "phi * spread"}),
                ),
            ],
        ),
    ],
    hints=[
        "In the limit, X_j has the density N(0, γ(0)) times the kernel around y, normalised.",
        "A product of two Gaussian densities is Gaussian: complete the square in the exponent.",
        "Having the weighted mean and variance of X_j, use X_{j+1} = φ X_j + Z_{j+1}.",
    ],
)

QUESTIONS = [BY_HAND, CHOOSE, WRITE_KERNEL, MEND, OWN_SERIES, TOO_WIDE, BY_HAND_2, OWN_SERIES_2]
