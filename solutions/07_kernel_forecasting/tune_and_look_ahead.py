"""Tune the kernel predictor by cross-validation, and count the blocks that vote."""

from functools import lru_cache, partial
from typing import Any

import numpy as np
import pandas as pd

import tsedu as ts
from tsedu.checks import Given, Question, Value

from .common import monthly


@lru_cache(maxsize=8)  # a check tries many mistakes on one series
def _search(x: tuple[float, ...]) -> Any:
    return ts.kernel_cv(x, 6, [6, 12], [0.5, 1, 2, 4], similarity="standardised")


def _root_mean(g: Given) -> float:
    cv = _search(tuple(g.x))
    return float(np.sqrt(cv.errors.min() / cv.forecasts.size))


def _effective(g: Given, ahead: int) -> float:
    return float(_search(tuple(g.x)).forecast(ahead).effective_blocks[-1])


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


# The editions differ in `ahead`, the horizon at which the blocks are counted.
MISTAKES = """
[cv_rmse]
wrong divisor: Each time t adds one squared error for each horizon.
    => np.sqrt(least / times)
index off by one: t runs from ⌊n/2⌋ to n − H, both included.
    => np.sqrt(least / (54 * 6))

[cv_rmse: sometimes]
root before mean: Divide the criterion by its number of terms first, and then take the root.
    => np.sqrt(least) / (times * 6)
first pair: What is asked is of the best pair alone, whose criterion is the least.
    => np.sqrt(cv.errors[0, 0] / (times * 6))
squared twice: `.errors` holds one sum of squared errors for each pair, not single errors.
    => np.sqrt(np.mean(cv.errors**2))
tuned one step ahead: The criterion is for the horizon H = 6.
    kernel_cv(x, 6, => kernel_cv(x, 1,
sum for mean: This is the root of a sum.
    The sum has one squared error for each time t from ⌊n/2⌋ to n − H, and each horizon.
    => np.sqrt(least)
criterion itself: This is CV(r, C).
    The sum has one squared error for each time t from ⌊n/2⌋ to n − H, and each horizon.
    => least
divided by 6: The sum has one squared error for each time t from ⌊n/2⌋ to n − H, and each horizon.
    => np.sqrt(least / 6)
divided by 54: The sum has one squared error for each time t from ⌊n/2⌋ to n − H, and each horizon.
    => np.sqrt(least / 54)
divided by 60: The sum has one squared error for each time t from ⌊n/2⌋ to n − H, and each horizon.
    => np.sqrt(least / 60)
divided by 114: The sum has one squared error for each time t from ⌊n/2⌋ to n − H, and each horizon.
    => np.sqrt(least / 114)
divided by 120: The sum has one squared error for each time t from ⌊n/2⌋ to n − H, and each horizon.
    => np.sqrt(least / 120)
divided by 336: The sum has one squared error for each time t from ⌊n/2⌋ to n − H, and each horizon.
    => np.sqrt(least / (56 * 6))
divided by 360: The sum has one squared error for each time t from ⌊n/2⌋ to n − H, and each horizon.
    => np.sqrt(least / (60 * 6))
divided by 684: The sum has one squared error for each time t from ⌊n/2⌋ to n − H, and each horizon.
    => np.sqrt(least / (114 * 6))
divided by 720: The sum has one squared error for each time t from ⌊n/2⌋ to n − H, and each horizon.
    => np.sqrt(least / (120 * 6))
mean of the grid: What is asked is of the best pair alone, whose criterion is the least.
    => np.sqrt(cv.errors.mean())
mean of the grid:
    => np.sqrt(cv.errors.mean() / (times * 6))
worst pair: What is asked is of the best pair alone, whose criterion is the least.
    => np.sqrt(cv.errors.max() / (times * 6))

[n_eff_{ahead}]
not inverted: The effective number is 1 divided by the sum of the squared weights.
    => 1 / right

[n_eff_{ahead}: sometimes]
the forecast itself: This is the forecast. What is asked is its `.effective_blocks`.
    => cv.forecast({ahead}).mean.iloc[-1]
blocks counted: This counts every block that has a sequel.
    The effective number is 1 divided by the sum of the squared weights.
    => 121 - {ahead} - cv.block
wrong horizon: Each horizon has its own weights. Take the last entry of a forecast of {ahead} steps.
    => by_horizon[0]
wrong horizon:
    => by_horizon[{ahead} - 2]

[cv_rmse, n_eff_{ahead}: shared]
raw blocks: Blocks are raw unless you pass `similarity="standardised"`.
    "standardised" => "raw"
centred blocks: The blocks are to be standardised.
    "standardised" => "centred"

[cv_rmse: shared]
default grid: Pass the statement's `blocks` and `constants`.
    [6, 12], [0.5, 1, 2, 4] => None, None
default constants: Pass the statement's `constants`.
    [0.5, 1, 2, 4] => None
tuned one step ahead:
    kernel_cv(x, 6, => kernel_cv(x, 1,
    (times * 6) => 60
"""


def looking_ahead(ahead: int) -> Question:
    return Question(
        "tune_and_look_ahead",
        "Tune on your own series",
        points=3,
        draw=lambda rng: {"x": monthly(rng, "standardised")},
        worked=_tune,
        figure=_series,
        parts=[
            Value("cv_rmse", _root_mean, atol=0.0011, decimals=3, weight=2),
            Value(f"n_eff_{ahead}", partial(_effective, ahead=ahead), atol=0.011, decimals=2),
        ],
        hints=[
            "`ts.kernel_cv` gives the criterion of every pair in `.errors`. Count its terms.",
            "Its `.forecast(h)` uses the best pair, and has `.effective_blocks` for each horizon.",
        ],
        mistakes=MISTAKES.format(ahead=ahead),
        edition=2,
        replaces="tune_your_own_series",
    )


# Up to a year ahead, the same blocks vote: only beyond it does the horizon show.
OWN_SERIES_2 = looking_ahead(13)
