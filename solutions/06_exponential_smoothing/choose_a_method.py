"""Choose the smoothing method for each of three plotted series."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator

import tsedu as ts
from tsedu.checks import Choice, Given, Question

from .common import monthly, swings

_METHODS = ["ses", "holt", "additive", "multiplicative"]


def _draw_three(rng: Generator) -> dict[str, Any]:
    methods = rng.permutation(_METHODS)[:3].tolist()
    series = {letter: monthly(rng, method) for letter, method in zip("abc", methods, strict=True)}
    return series | {"_methods": methods}


def _choose(a: pd.Series, b: pd.Series, c: pd.Series) -> Any:
    # Your eye is enough; the numbers, for a, b and c, only say what it sees.
    # Does the series climb? Compare its last year with its first.
    growth = [x.iloc[-12:].mean() / x.iloc[:12].mean() for x in (a, b, c)]
    # Does a pattern come back each year? Its changes then resemble those of twelve months before.
    likeness = [ts.acf(np.diff(x), 12)[12] for x in (a, b, c)]
    # If so, do its swings about the trend grow? Compare their size in the first year and the last.
    first_swings, last_swings = np.transpose([swings(x)[[0, -1]] for x in (a, b, c)])
    widening = last_swings / first_swings
    # No climb and no pattern: SES. A climb alone: Holt. A pattern: Holt-Winters, which is
    # additive if the swings keep their size, and multiplicative if they grow with the level.
    method_a, method_b, method_c = (
        _METHODS[2 + int(wider > 1.8) if alike > 0.5 else int(rise > 1.5)]
        for rise, alike, wider in zip(growth, likeness, widening, strict=True)
    )
    return method_a, method_b, method_c


def _three_series(g: Given) -> None:
    from tsedu import plots

    for ax, letter in zip(plots.panels(3, sharex=True), "abc", strict=True):
        plots.series(getattr(g, letter), ax=ax, title=f"series {letter}").label_outer()


def _against(option: str, method: str) -> str:
    if (option in _METHODS[2:]) != (method in _METHODS[2:]):
        if option in _METHODS[2:]:
            return "Holt-Winters is for a pattern that comes back every twelve months; none does."
        return "A pattern comes back every twelve months, and this method has no season."
    return {
        "ses": "SES has no slope, and would run behind a series that climbs year after year.",
        "holt": "The level wanders, and ends about where it began: there is no slope to follow.",
        "additive": "An additive season keeps its size. Compare the first swings with the last.",
        "multiplicative": "A multiplicative season grows with the level. Do these swings grow?",
    }[option]


def _method_for(i: int) -> Choice:
    return Choice(
        f"method_{'abc'[i]}",
        lambda g: g._methods[i],
        options=_METHODS,
        why_not=lambda option, g: _against(option, g._methods[i]),
    )


MISTAKES = """
[method_a, method_b, method_c]
season misread: Look again for a pattern that comes back every twelve months.
    => "holt" if right in ("additive", "multiplicative") else "additive"
"""

CHOOSE = Question(
    "choose_a_method",
    "Read the figure",
    points=3,
    draw=_draw_three,
    worked=_choose,
    figure=_three_series,
    parts=[_method_for(i) for i in range(3)],
    hints=[
        "Ask two questions of each series: does it climb steadily, and does it repeat each year?",
        "If it repeats, do the swings keep their size, or grow with the level?",
    ],
    mistakes=MISTAKES,
)
