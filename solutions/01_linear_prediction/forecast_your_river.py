"""Forecast your own river."""

from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator
from scipy.linalg import toeplitz
from scipy.signal import lfilter

import tsedu as ts
from tsedu.checks import Given, Question, Value


def _own(x: pd.Series, horizon: int = 2, *, centred: bool = True) -> tuple[float, float]:
    predictor = ts.best_linear_predictor(ts.acvf(x, 4), 3, horizon, x.mean() if centred else 0)
    return predictor.predict(x), 1.96 * predictor.mse**0.5


def draw_river(rng: Generator) -> dict[str, Any]:
    while True:
        swings = lfilter([1], [1, -1.1, 0.4], rng.normal(0, 5, 170))[50:]
        x = pd.Series((rng.integers(80, 150) + swings).round(1), pd.RangeIndex(1901, 2021))
        rivals = _own(x)[0], _own(x, 1)[0], _own(x, centred=False)[0]
        if all(abs(one - other) > 0.5 for one, other in combinations(rivals, 2)):
            return {"x": x.rename_axis("year")}


def _river(x: pd.Series) -> Any:
    # The sample mean and autocovariances stand in for μ and γ.
    mean = x.mean()
    gamma = ts.acvf(x, 5)
    # Three years are used. From the latest back, they are 2, 3 and 4 years before 2022.
    n = 3
    horizon = 2
    c = gamma[horizon : horizon + n]
    # Solve Γa = c, as `ts.best_linear_predictor(gamma, n, horizon, mean)` does.
    a = np.linalg.solve(toeplitz(gamma[:n]), c)
    # The weights apply to deviations from the mean, the latest first.
    latest = x.to_numpy()[-n:]
    deviations = latest[::-1] - mean
    flow_2022 = mean + a @ deviations
    # The mean squared error is a variance, so the margin needs its square root.
    mse = gamma[0] - a @ c
    margin_2022 = 1.96 * np.sqrt(mse)
    return flow_2022, margin_2022


def _forecast_twice(x: pd.Series) -> float:
    one_step = ts.best_linear_predictor(ts.acvf(x, 3), 3, mean=x.mean())
    return one_step.predict([*x, one_step.predict(x)])


def _draw_telling_river(rng: Generator) -> dict[str, Any]:
    """A river on which the nearest other predictors fail, even after rounding."""
    while True:
        x = draw_river(rng)["x"]
        gamma, mean = ts.acvf(x, 5), x.mean()
        others = [ts.best_linear_predictor(gamma, n, 2, mean) for n in (1, 2, 4)]
        others += [ts.best_linear_predictor(gamma * 120 / (120 - np.arange(6)), 3, 2, mean)]
        flows = [_forecast_twice(x), *(other.predict(x) for other in others)]
        margins = [1.96 * other.mse**0.5 for other in others]
        flow, margin = _own(x)
        if np.abs(np.r_[np.subtract(flows, flow), np.subtract(margins, margin)]).min() > 0.017:
            return {"x": x}


def _series(g: Given) -> None:
    from tsedu import plots

    plots.series(g.x, title="Another river", ylabel="flow (m³/s)")


MISTAKES = """
[flow_2022, margin_2022]
index off by one: 2022 is two steps after the last value.
    horizon = 2 => horizon = 1

[flow_2022]
mean left out: The weights apply to the deviations from μ, and μ is then added back. Did you pass
    `mean=`?
    x.mean() => 0
mean left out: This is the forecast of the deviation from μ: add μ back.
    mean + =>

[flow_2022, margin_2022: sometimes]
index off by one:
    horizon = 2 => horizon = 3
wrong past: The predictor uses the last three years: n = 3.
    n = 3 => n = 1
wrong past:
    n = 3 => n = 2
wrong past:
    n = 3 => n = 4
arguments swapped: The predictor uses the last three years: n = 3. 2022 is two steps after the last
    value.
    horizon = 2 => n, horizon = 2, 3
wrong divisor: The lesson's γ̂ is divided by N at every lag.
    ts.acvf(x, 5) => ts.acvf(x, 5) * 120 / (120 - np.arange(6))

[flow_2022: sometimes]
reversed order: The first weight belongs to the latest value. `predict` takes them oldest first, and
    reverses them.
    latest[::-1] => latest
wrong stretch: These are the first three years. Use the last three.
    [-n:] => [:n]
wrong stretch: These are the first three years: `predict` takes x oldest first.
    [-n:] => [::-1][-n:]
wrong mean: Estimate μ from the whole series, not from three years.
    x.mean() => x.iloc[-3:].mean()
mean left in: μ is added, but was not subtracted: the weights apply to the deviations from μ.
    - mean =>
mean subtracted twice: Once it is given `mean=`, `predict` takes the flows as they are.
    - mean => - 2 * mean
index off by one: The last three years end with 2020.
    [-n:] => [-n - 1 : -1]
mean subtracted twice: Once it is given `mean=`, `predict` subtracts it and adds it back.
    - mean => - 2 * mean
    mean + => 2 * mean +
mean left out and reversed order: The weights apply to the deviations from μ, and μ is then added
    back. The first weight belongs to the latest value.
    x.mean() => 0
    latest[::-1] => latest
mean left out and index off by one: The weights apply to the deviations from μ, and μ is then added
    back. 2022 is two steps after the last value.
    x.mean() => 0
    horizon = 2 => horizon = 1
one step twice: This repeats the one-step predictor, which is exact only for an AR(3). Solve for
    horizon 2 directly.
    => _forecast_twice(x)

[margin_2022]
root left out: The MSE is a variance: take its square root.
    np.sqrt(mse) => mse
correlation for covariance: The ACF gives the right weights, but an error without units: use
    `ts.acvf`.
    ts.acvf => ts.acf
variance of the series: This is the margin of the mean alone: the last three years make it smaller.
    - a @ c =>
bound for margin: This is an end of the interval. The margin is its half-width.
    = 1.96 => = flow_2022 + 1.96
"""

OWN_SERIES_2 = Question(
    "forecast_your_river",
    "Forecast your own river",
    points=3,
    draw=_draw_telling_river,
    worked=_river,
    figure=_series,
    parts=[
        Value("flow_2022", lambda g: _own(g.x)[0], atol=0.011, decimals=2),
        Value(
            "margin_2022",
            lambda g: _own(g.x)[1],
            atol=0.011,
            decimals=2,
            allowed=[lambda g: _own(g.x)[1] / 1.96 * 1.959964],
        ),
    ],
    hints=[
        "`ts.acvf` estimates γ. With n = 3 and h = 2, you need it up to lag 4.",
        "`ts.best_linear_predictor` takes `n`, `horizon` and `mean`. See `.predict(x)` and `.mse`.",
    ],
    mistakes=MISTAKES,
    edition=2,
    replaces="your_own_river",
)
