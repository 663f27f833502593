"""Forecast your own series."""

from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator

import tsedu as ts
from tsedu.checks import Choice, Given, Question, Value

from .common import LAGS_SHOWN, evidence_against, levinson, plain_ar


def draw_own(rng: Generator) -> dict[str, Any]:
    while True:
        order, mean = int(rng.integers(2, 5)), int(rng.integers(40, 90))
        g = Given(x=(mean + 5 * plain_ar(rng, order, 200)).round(1), _order=order)
        slips = [_forecast(g, slip) for slip in ("", "no mean", "oldest first")]
        if np.diff(np.sort(slips)).min() > 0.2:
            return vars(g)


def _forecast(g: Given, slip: str = "") -> float:
    phi, _ = levinson(ts.acvf(g.x, g._order))
    mean = 0 if slip == "no mean" else g.x.mean()
    latest = g.x[-g._order :] - mean
    return float(mean + phi @ (latest if slip == "oldest first" else latest[::-1]))


def _study(x: np.ndarray) -> Any:
    # One run of the recursion, on the sample autocovariances, gives all three answers.
    rows = ts.durbin_levinson(ts.acvf(x, 10))
    # Its diagonal is the PACF. The order is the last lag at which it leaves the band.
    pacf = rows.pacf
    band = 1.96 / np.sqrt(len(x))
    order = np.flatnonzero(abs(pacf) > band)[-1]
    # That row holds the weights. They apply to deviations from the mean, the latest first.
    weights = rows.phi[order, 1 : order + 1]
    mean = x.mean()
    deviations = x[::-1][:order] - mean
    next_value = mean + weights @ deviations
    # The error of that row is a variance, so the margin needs its square root.
    v = rows.v[order]
    margin = 1.96 * np.sqrt(v)
    return order, next_value, margin


def _margin(g: Given, z: float = 1.96) -> float:
    return float(z * np.sqrt(levinson(ts.acvf(g.x, g._order))[1]))


def _draw_telling(rng: Generator) -> dict[str, Any]:
    """A series on which the margin from any other row fails, even after rounding."""
    while True:
        drawn = draw_own(rng)
        margins = 1.96 * np.sqrt(ts.durbin_levinson(ts.acvf(drawn["x"], 5)).v[drawn["_order"] :])
        if margins[0] - margins[1] > 0.017:
            return drawn


def _series(g: Given) -> None:
    from tsedu import plots

    plots.series(g.x, title="Another series")


MISTAKES = """
[next_value]
mean left out: The weights apply to deviations: subtract the mean, and add it back.
    x.mean() => 0
reversed order: φ_p1 is the weight of the latest value; `predict` takes the oldest first.
    x[::-1][:order] => x[-order:]

[next_value: sometimes]
diagonal for row: The PACF is the diagonal of the triangle. The weights of a predictor are one row.
    rows.phi[order, 1 => pacf[1

[margin]
variance for standard deviation: v_p is a mean squared error: take its square root.
    np.sqrt(v) => v
variance of the series: This is the margin of the mean alone, from v_0. Row p has a smaller error.
    v[order] => v[0]

[margin: sometimes]
last row for row p: This is from v_10. The forecast uses p values, so its error is v_p.
    v[order] => v[10]
"""

OWN_SERIES = Question(
    "forecast_and_margin",
    "Forecast your own series",
    points=3,
    draw=_draw_telling,
    worked=_study,
    figure=_series,
    parts=[
        Choice(
            "order",
            lambda g: g._order,
            options=range(LAGS_SHOWN + 1),
            why_not=lambda order, g: evidence_against(order, g.x),
        ),
        Value("next_value", _forecast, atol=0.011, decimals=2),
        Value("margin", _margin, atol=0.011, decimals=2, allowed=[partial(_margin, z=1.959964)]),
    ],
    hints=[
        "`rows = ts.durbin_levinson(ts.acvf(x, 10))` has `.pacf` (from lag 0), `.phi` and `.v`.",
        "`rows.predict` takes the latest p values, oldest first, with the mean subtracted.",
    ],
    mistakes=MISTAKES,
    edition=2,
    replaces="forecast_your_series",
)
