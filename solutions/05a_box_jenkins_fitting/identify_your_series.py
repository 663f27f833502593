"""Model your own series."""

import warnings
from typing import Any

import numpy as np
from numpy.random import Generator

import tsedu as ts
from tsedu.boxjenkins import ARIMAFit
from tsedu.checks import Choice, Given, Model, Question

from .common import MODELS, legible


def draw_series(rng: Generator) -> dict[str, Any]:
    """A series on which Dickey-Fuller is clear, with a constant or a trend, at usual lags."""
    name, d = str(rng.choice(MODELS)), int(rng.integers(2))
    while True:
        w = legible(rng, name)
        x = (100 + (np.r_[0, w.cumsum()] if d else w)).round(2)
        taus = (
            ts.dickey_fuller(x, lags, trend).statistic
            for lags in (0, 1, 2, 17, None)
            for trend in ("ct", "c")
        )
        if all(tau > -2.4 if d else tau < -3.6 for tau in taus):
            order = int(name[3])
            return {"x": x, "_order": (order, d, 0) if "AR" in name else (0, d, order)}


def _draw_plain_series(rng: Generator) -> dict[str, Any]:
    """One on which the test is as clear after the difference as before it."""
    while True:
        drawn = draw_series(rng)
        w = np.diff(drawn["x"], drawn["_order"][1])
        if all(ts.dickey_fuller(w, trend=trend).rejected for trend in ("c", "ct")):
            return drawn


def _fit(x: np.ndarray, order: tuple[int, int, int]) -> ARIMAFit:
    """Quietly: a caution about a mistaken model is not about the student's."""
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        return ts.fit_arima(x, order)


def _identify(x: np.ndarray) -> Any:
    # First d. The null hypothesis of Dickey-Fuller is a unit root: difference while it stands.
    rejected = ts.dickey_fuller(x).rejected
    differences = 0 if rejected else 1
    w = np.diff(x, differences)
    # Test w too, to be sure that no unit root is left.
    rejected_on_w = ts.dickey_fuller(w).rejected
    # Then read the correlograms of w, as `plots.acf_and_pacf(w, 8)` draws them: at which lag does
    # each leave the grey band for the last time?
    band = 1.96 / np.sqrt(len(w))
    acf_end = np.flatnonzero(abs(ts.acf(w, 8)) > band)[-1]
    pacf_end = np.flatnonzero(abs(ts.pacf(w, 8)) > band)[-1]
    # If the PACF stops first, it gives p. If the ACF does, it gives q.
    p, q = (pacf_end, 0) if pacf_end < acf_end else (0, acf_end)
    # Fit x itself, and not w: the model takes the differences, and knows how to undo them.
    model = ts.fit_arima(x, (p, differences, q))
    return differences, rejected_on_w, model


def _against_d(d: int, g: Given) -> str:
    rule = "The null hypothesis of Dickey-Fuller is a unit root"
    if d < g._order[1]:
        return f"{rule}, and the test does not reject it on x: a unit root is still there."
    return f"{rule}, and with fewer differences the test (try `lags=2`) already rejects it."


def _series(g: Given) -> None:
    from tsedu import plots

    plots.series(g.x, title="Another series", linewidth=1)


MISTAKES = """
[model]
p and q swapped: The order is written (p, d, q). A PACF that stops gives p, and an ACF that stops
    gives q.
    => _fit(x, _order[::-1])
"""

OWN_SERIES = Question(
    "identify_your_series",
    "Model your own series",
    points=4,
    draw=_draw_plain_series,
    worked=_identify,
    figure=_series,
    parts=[
        Choice("differences", lambda g: g._order[1], options=[0, 1, 2], why_not=_against_d),
        Model(
            "model",
            lambda g: _fit(g.x, g._order),
            attributes=["order", "method", "series", "aic"],
            atol=1e-4,
            weight=3,
        ),
    ],
    hints=[
        "Run `ts.dickey_fuller` on x, and if need be on `np.diff(x)`.",
        "Read p and q from `plots.acf_and_pacf(w, 8)`, where w is the stationary series.",
    ],
    mistakes=MISTAKES,
    edition=2,
    replaces="your_own_series",
)
