"""Asked in the first edition, whose sheets are still checked and marked."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

import tsedu as ts
from tsedu.checks import Function, Value

from ..common import draw_sample, process_of
from ..exact_autocovariance import AUTOCOVARIANCE_2, autocovariance_cases


def _gap(ar_roots: list[float], ma_roots: list[float], sigma2: float, x: np.ndarray) -> Any:
    # For `largest_gap`, take the exact and the sample autocovariances, at lags 0 to 10.
    exact = ts.ARMA.from_roots(ar_roots, ma_roots, sigma2=sigma2).acvf(10)
    estimate = ts.acvf(x, 10)
    # A gap counts whichever its sign: take the absolute values first, and then the largest.
    gaps = np.abs(estimate - exact)
    largest_gap = gaps.max()
    return largest_gap


MISTAKES = """
[largest_gap: sometimes]
absolute value left out: A gap counts whichever its sign: take the absolute values before the
    largest.
    np.abs =>
absolute value left out:
    np.abs => -
absolute value left out:
    gaps.max() => -gaps.max()
absolute value left out:
    np.abs =>
    gaps.max() => -abs(gaps.min())
σ² left out: Your noise does not have variance 1.
    , sigma2=sigma2 =>
correlation for covariance: This compares the ρ(h). The γ(h) are asked.
    acvf(10) => acf(10)
    ts.acvf => ts.acf
lag 0 left out: The lags start at 0.
    gaps.max() => gaps[1:].max()
index off by one: Lag 10 counts too.
    gaps.max() => gaps[:-1].max()
lag for gap: This is the lag at which the gap is largest. Give the gap.
    .max() => .argmax()
mean for largest: This is the mean of the gaps.
    .max() => .mean()
"""

# The second edition asks for all the gaps: the largest alone is often the same with a sign or
# a lag forgotten.
AUTOCOVARIANCE = replace(
    AUTOCOVARIANCE_2,
    id="write_autocovariance",
    draw=partial(draw_sample, n=1000),
    worked=_gap,
    parts=[
        replace(Function(**vars(AUTOCOVARIANCE_2.parts[0])), cases=autocovariance_cases),
        Value(
            "largest_gap",
            lambda g: np.abs(ts.acvf(g.x, 10) - process_of(g).acvf(10)).max(),
            atol=0.006,
            decimals=2,
        ),
    ],
    mistakes=MISTAKES,
    edition=1,
    replaces=None,
)
