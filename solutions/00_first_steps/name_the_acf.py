"""Read the figure."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator
from scipy.signal import lfilter

import tsedu as ts
from tsedu.checks import Choice, Given, Question

# How to make each kind of series from noise, and when its sample ACF leaves no doubt.
_KINDS: dict[str, tuple[Callable[[np.ndarray], np.ndarray], Callable[[np.ndarray], Any]]] = {
    "white noise": (lambda z: z, lambda rho: np.abs(rho[1:]).max() < 0.09),
    "MA(1)": (
        lambda z: lfilter([1, 0.9], [1], z),
        lambda rho: rho[1] > 0.4 and abs(rho[2]) < 0.05 and np.abs(rho[2:]).max() < 0.1,
    ),
    "AR(1)": (
        lambda z: lfilter([1], [1, -0.7], z),
        lambda rho: rho[2] > 0.4 and rho[3] > 0.25 and np.abs(rho[9:]).max() < 0.13,
    ),
    "random walk": (np.cumsum, lambda rho: rho[24] > 0.7),
    "season": (
        lambda z: z + 2 * np.sin(2 * np.pi * np.arange(len(z)) / 12),
        lambda rho: rho[12] > 0.5 and rho[6] < -0.5,
    ),
}

_TAKEN_FOR = {
    "white noise": "MA(1)",
    "MA(1)": "AR(1)",
    "AR(1)": "random walk",
    "random walk": "AR(1)",
    "season": "AR(1)",
}

_WHY_NOT = {
    "white noise": "White noise has no tall bar after lag 0. This series has at least one.",
    "MA(1)": "An MA(1) has exactly one tall bar after lag 0. Count them here, leaving out lag 0.",
    "AR(1)": "An AR(1) has several tall bars after lag 0, which shrink steadily to nothing.",
    "random walk": "The bars of a random walk hardly fall: all would be tall, up to lag 24.",
    "season": "A season of period 12 makes waves: far below 0 at lag 6, and far above at lag 12.",
}


def _clear_example(rng: Generator, kind: str) -> pd.Series:
    make, is_clear = _KINDS[kind]
    while True:
        x = make(rng.normal(size=400)).round(2)
        if is_clear(ts.acf(x, 24)):
            return pd.Series(x)


def _draw_four(rng: Generator) -> dict[str, Any]:
    kinds = rng.permutation(list(_KINDS))[:4].tolist()
    series = {letter: _clear_example(rng, kind) for letter, kind in zip("abcd", kinds, strict=True)}
    return series | {"_kinds": kinds}


def _four_acfs(g: Given) -> None:
    from tsedu import plots

    for ax, letter in zip(plots.panels(2, 2).flat, "abcd", strict=True):
        plots.sample_acf(getattr(g, letter), 24, ax=ax, title=f"series {letter}")


def _kind_from(bars: np.ndarray) -> str:
    lag_1, lag_2, lag_6, lag_12 = bars
    if lag_12 > 0.4:
        return "season" if lag_6 < 0 else "random walk"
    return "white noise" if lag_1 < 0.2 else "MA(1)" if lag_2 < 0.2 else "AR(1)"


def _read_kinds(a: Any, b: Any, c: Any, d: Any) -> Any:
    # Lag 0 is always 1, and says nothing. In each panel, read the bars at lags 1, 2, 6 and 12.
    bars_a, bars_b, bars_c, bars_d = (ts.acf(x, 12)[[1, 2, 6, 12]].round(2) for x in (a, b, c, d))
    # Is lag 12 still tall? That is a season if the bars went below 0 on the way, and a random
    # walk if they never fell. If not, count the tall bars: none for white noise, one for an
    # MA(1), and several that shrink for an AR(1).
    kind_a, kind_b, kind_c, kind_d = map(_kind_from, (bars_a, bars_b, bars_c, bars_d))
    return kind_a, kind_b, kind_c, kind_d


def _kind_of(i: int) -> Choice:
    return Choice(
        f"kind_{'abcd'[i]}", lambda g: g._kinds[i], options=list(_KINDS), why_not=_WHY_NOT
    )


MISTAKES = """
[kind_a, kind_b, kind_c, kind_d]
memory misread: From lag 1 on, do the bars stop dead, fade quickly, hardly fall, or come back?
    => _TAKEN_FOR[right]
"""

READ = Question(
    "name_the_acf",
    "Read the figure",
    points=4,
    draw=_draw_four,
    worked=_read_kinds,
    figure=_four_acfs,
    parts=[_kind_of(i) for i in range(4)],
    hints=[
        "Lag 0 is always 1, and a bar that barely leaves the band may be an accident.",
        "Count the tall bars after lag 0: none, one, a few that shrink, all, or waves of them.",
    ],
    mistakes=MISTAKES,
)
