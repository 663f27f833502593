"""Choose raw, centred or standardised blocks for each of three plotted series."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator

from tsedu.checks import Choice, Given, Question
from tsedu.kernel.predictor import SIMILARITIES

from .common import monthly


def _draw_three(rng: Generator) -> dict[str, Any]:
    kinds = rng.permutation(2 * SIMILARITIES)[:3].tolist()
    series = {letter: monthly(rng, kind) for letter, kind in zip("abc", kinds, strict=True)}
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
    return Choice(f"similarity_{'abc'[i]}", lambda g: g._kinds[i], options=SIMILARITIES)


MISTAKES = """
[similarity_a, similarity_b, similarity_c]
level misjudged: Compare the height of the first year with that of the last.
    A level that moves must be taken out; for one that stays, the simplest choice leaves it in.
    => "centred" if right == "raw" else "raw"
swings misjudged: Compare the size of the first year's swing with that of the last.
    Swings that change must be rescaled; for those that do not, a simpler choice is asked.
    => "centred" if right == "standardised" else "standardised"
"""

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
    mistakes=MISTAKES,
)
