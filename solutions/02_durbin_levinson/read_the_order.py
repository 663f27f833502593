"""Read the figure."""

from typing import Any

import numpy as np
from numpy.random import Generator

import tsedu as ts
from tsedu.checks import Choice, Given, Question

from .common import LAGS_SHOWN, evidence_against, plain_ar


def _draw_three(rng: Generator) -> dict[str, Any]:
    orders = rng.permutation([1, 2, 3, 4, 5])[:3].tolist()
    series = {letter: plain_ar(rng, p, 300) for letter, p in zip("abc", orders, strict=True)}
    return series | {"_orders": orders}


def _three_pacfs(g: Given) -> None:
    from tsedu import plots

    for ax, letter in zip(plots.panels(1, 3, sharey=True), "abc", strict=True):
        x, title = getattr(g, letter), f"series {letter}"
        band, stems = ts.white_noise_band(len(x)), ts.pacf(x, LAGS_SHOWN)[1:]
        plots.stems(stems, first=1, band=band, ax=ax, title=title, ylabel="sample PACF")
        ax.set_xticks(range(1, LAGS_SHOWN + 1))
        ax.label_outer()


def _read_orders(a: np.ndarray, b: np.ndarray, c: np.ndarray) -> Any:
    # For an AR(p), φ_pp is not 0 and every later φ_nn is. A stem inside the band counts as 0.
    band = 1.96 / np.sqrt(len(a))
    # In each panel, list the lags whose stems leave the band.
    lags_a, lags_b, lags_c = (np.flatnonzero(abs(ts.pacf(x, 10)[1:]) > band) + 1 for x in (a, b, c))
    # The order is the last of them. A gap before it changes nothing.
    order_a, order_b, order_c = lags_a[-1], lags_b[-1], lags_c[-1]
    return order_a, order_b, order_c


def _order_of(i: int) -> Choice:
    return Choice(
        f"order_{'abc'[i]}",
        lambda g: g._orders[i],
        options=range(LAGS_SHOWN + 1),
        why_not=lambda order, g: evidence_against(order, getattr(g, "abc"[i])),
    )


def _end_of_first_run(x: np.ndarray) -> int:
    inside = np.abs(ts.pacf(x, LAGS_SHOWN)) < ts.white_noise_band(len(x))
    return int(inside.argmax() - 1)


MISTAKES = """
[order_a, order_b, order_c]
index off by one: The order is the last lag outside the band, not the first one after it.
    => right + 1

[order_a, order_b, order_c: sometimes]
stopped too early: Take the lag of the last stem outside the band, even if an earlier one is inside.
    lags_a[-1], lags_b[-1], lags_c[-1] => map(_end_of_first_run, (a, b, c))
"""

READ = Question(
    "read_the_order",
    "Read the figure",
    points=3,
    draw=_draw_three,
    worked=_read_orders,
    figure=_three_pacfs,
    parts=[_order_of(i) for i in range(3)],
    hints=[
        "For an AR(p), φ_pp is not 0, and every later φ_nn is. Stems in the band count as 0.",
        "Nothing stops φ_nn from being 0 at a lag below p.",
    ],
    mistakes=MISTAKES,
)
