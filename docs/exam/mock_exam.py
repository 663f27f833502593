"""The questions of a mock exam. Keep this file from the students: it holds the answers."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from numpy.random import Generator

import tsedu as ts
from tsedu.checks import Choice, Function, Question, Value

SECRET = "replace this with words of your own"

AR1 = Question(
    "ar1",
    "Forecast an AR(1)",
    points=4,
    draw=lambda rng: {
        "phi": int(rng.integers(4, 9)) / 10,
        "mean": int(rng.integers(10, 30)),
        "last": int(rng.integers(35, 60)),
    },
    parts=[
        Value("two_steps", lambda g: g.mean + g.phi**2 * (g.last - g.mean), atol=0.01),
        Value("two_steps_mse", lambda g: 1 + g.phi**2, atol=0.01),
    ],
    mistakes="""
        [two_steps]
        mean left out: It is the distance to the mean that shrinks, not the value.
            => phi**2 * last
    """,
)


def draw_series(rng: Generator) -> dict[str, object]:
    kind = str(rng.choice(["AR", "MA"]))
    process = ts.ARMA(ar=[0.85]) if kind == "AR" else ts.ARMA(ma=[0.85])
    days = pd.date_range("2024-01-01", periods=400)
    # A name that starts with _ stays out of the hand-out.
    return {"x": pd.Series(process.simulate(400, rng).round(2), days), "_kind": kind}


IDENTIFY = Question(
    "identify",
    "AR or MA?",
    points=2,
    draw=draw_series,
    parts=[Choice("family", lambda g: g._kind, options=["AR", "MA"])],
)


def drift_cases(rng: Generator) -> Iterator[tuple[np.ndarray, int]]:
    yield np.cumsum(rng.integers(1, 9, 3), dtype=float), 2
    yield rng.normal(size=40).cumsum(), 12


DRIFT = Question(
    "drift",
    "Write the drift method",
    points=4,
    parts=[
        Function(
            "drift_forecast",
            lambda x, horizon: ts.fit_drift(x).forecast(horizon).mean,
            cases=drift_cases,
        )
    ],
    mistakes="""
        [drift_forecast]
        wrong divisor: Between n values there are n − 1 steps.
            => x[-1] + (x[-1] - x[0]) / len(x) * np.arange(1, horizon + 1)
    """,
)

# With a rubric in place of parts, a question is marked by hand.
EXPLAIN = Question(
    "explain",
    "Show it, and say why",
    points=3,
    rubric=[
        "1: the figure is the ACF or the PACF of the series",
        "1: says which of the two cuts off, for which family",
        "1: applies this to their own figure, with the band",
    ],
)

QUESTIONS = [AR1, IDENTIFY, DRIFT, EXPLAIN]
