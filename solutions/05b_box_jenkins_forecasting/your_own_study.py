"""Choose a seasonal ARIMA model by its BIC, and plan a stock from its interval."""

import warnings
from functools import lru_cache, partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.polynomial.polynomial import polymul
from numpy.random import Generator
from scipy.signal import lfilter
from scipy.special import ndtri

import tsedu as ts
from tsedu.boxjenkins import ARIMAFit
from tsedu.checks import Given, Model, Question, Value


def _draw_sales(rng: Generator) -> dict[str, Any]:
    """Sixteen years of quarters from an airline model on logs; fewer often fit a unit MA root."""
    ma = polymul([1, -rng.uniform(0.3, 0.5)], [1, 0, 0, 0, -rng.uniform(0.25, 0.4)])
    wander = lfilter(ma, [1, -1, 0, 0, -1, 1], rng.normal(0, 0.025, 64))
    logs = 5.5 + 0.025 * np.arange(64) + np.tile(rng.permutation([-0.2, -0.05, 0.05, 0.2]), 16)
    quarters = pd.date_range("2007", periods=64, freq="QS")
    return {"x": pd.Series(np.exp(logs + wander).round(1), quarters)}


_ORDERS = [(0, 1, 0), (1, 1, 0), (0, 1, 1)]


@lru_cache(maxsize=16)
def _fit(x: tuple[float, ...], order: Any, seasonal: Any, log: bool) -> ARIMAFit:
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        return ts.fit_arima(x, order, seasonal, log=log)


def _contest(x: pd.Series) -> list[ARIMAFit]:
    return [_fit(tuple(x), order, (0, 1, 1, 4), log=True) for order in _ORDERS]


def _best(g: Given) -> ARIMAFit:
    return min(_contest(g.x), key=lambda fit: fit.bic)


def _plan(x: pd.Series) -> Any:
    # Fit each order with `ts.fit_arima(x, order, (0, 1, 1, 4), log=True)`, and read its `.bic`.
    _fits = _contest(x)
    orders, bic = _ORDERS, [fit.bic for fit in _fits]
    # Schwarz's criterion is a cost: the lowest wins.
    order, model = orders[np.argmin(bic)], _fits[np.argmin(bic)]
    # An 80 % interval leaves 10 % on each side, so sales pass its upper bound one time in ten.
    upper = model.forecast(4).interval(0.8)[1]
    # The last quarter of 2023 is four steps ahead.
    stock = np.asarray(upper)[3]
    return order, model, stock


def _stock(model: ARIMAFit) -> float:
    return float(np.asarray(model.forecast(4).interval(0.8)[1])[-1])


def _from_table(g: Given, z: float) -> float:
    """The stock, with `z` for the Gaussian quantile on the scale of the logs."""
    model = _best(g)
    median = np.asarray(model.forecast(4).mean)[-1]
    return float(median * (_stock(model) / median) ** (z / ndtri(0.9)))


def _stock_of_theirs(g: Given, answers: Any) -> float:
    model = answers.model
    order, seasonal = (each and tuple(map(int, each)) for each in (model.order, model.seasonal))
    fits = (_fit(tuple(model.series), order, seasonal, log=log) for log in (True, False))
    return _stock(next(fit for fit in fits if abs(fit.bic - model.bic) < 0.01))


def _series(g: Given) -> None:
    from tsedu import plots

    plots.series(g.x, title="Other sales", ylabel="units")


# A stock may be rounded up, so the last heading has each wrong stock again, rounded up.
MISTAKES = """
[model]
highest BIC: BIC is a cost: the lowest wins, and −100 is lower than −90.
    _fits[np.argmin(bic)] => _fits[np.argmax(bic)]
second-best BIC: Another candidate has a lower BIC. Compare `.bic`, not `.aic` or `.loglik`.
    _fits[np.argmin(bic)] => _fits[np.argsort(bic)[1]]
logs left out: The swings grow with the level: pass log=True.
    => _fit(tuple(x), (0, 1, 0), (0, 1, 1, 4), log=False)
logs left out:
    => _fit(tuple(x), (1, 1, 0), (0, 1, 1, 4), log=False)
logs left out:
    => _fit(tuple(x), (0, 1, 1), (0, 1, 1, 4), log=False)

[stock]
two tails for one: A 90 % interval leaves only 5 % above its upper bound.
    interval(0.8) => interval(0.9)
default level: This is the bound of the 95 % interval, which leaves 2.5 % above it.
    interval(0.8) => interval()
wrong tail: Sales exceed this quantity with probability 90 %.
    interval(0.8)[1] => interval(0.8)[0]
uncertainty left out: Sales exceed the forecast itself half of the time.
    interval(0.8)[1] => mean
tail for level: `interval` takes the probability between its bounds, not the one above them.
    interval(0.8) => interval(0.1)
wrong tail and level: This is the lower bound of the 90 % interval:
    sales exceed it 95 % of the time.
    interval(0.8)[1] => interval(0.9)[0]

[stock: sometimes]
tails for level: `interval` takes the probability between its bounds, not the one outside them.
    interval(0.8) => interval(0.2)
wrong horizon: This is for the first quarter of 2023. The last is four steps ahead.
    [3] => [0]
wrong horizon: This is for the third quarter of 2023. The last is four steps ahead.
    [3] => [2]
wrong horizon: This is twelve steps ahead, and the steps are quarters.
    forecast(4) => forecast(12)
    [3] => [11]
wrong horizon: This is for the first quarter of 2024: Python counts from 0.
    forecast(4) => forecast(5)
    [3] => [4]
margin for quantile: This is the forecast plus 10 %. The 10 % is a probability.
    interval(0.8)[1] => mean * 1.1
whole year: This adds the four quarters, and only the last is asked.
    [3] => .sum()
Gaussian on the wrong scale: The errors are Gaussian for the logs, not for the sales, so the
    interval is not the forecast ± z × `std_error`. Use `interval`.
    interval(0.8)[1] => mean + 1.2816 * model.forecast(4).std_error

[stock: sometimes]
two tails for one:
    => np.ceil(model.forecast(4).interval(0.9)[1][3])
default level:
    => np.ceil(model.forecast(4).interval()[1][3])
wrong tail:
    => np.ceil(model.forecast(4).interval(0.8)[0][3])
uncertainty left out:
    => np.ceil(model.forecast(4).mean[3])
tail for level:
    => np.ceil(model.forecast(4).interval(0.1)[1][3])
wrong tail and level:
    => np.ceil(model.forecast(4).interval(0.9)[0][3])
tails for level:
    => np.ceil(model.forecast(4).interval(0.2)[1][3])
wrong horizon: This is for the first quarter of 2023. The last is four steps ahead.
    => np.ceil(upper[0])
wrong horizon: This is for the third quarter of 2023. The last is four steps ahead.
    => np.ceil(upper[2])
wrong horizon: This is twelve steps ahead, and the steps are quarters.
    => np.ceil(model.forecast(12).interval(0.8)[1][11])
wrong horizon: This is for the first quarter of 2024: Python counts from 0.
    => np.ceil(model.forecast(5).interval(0.8)[1][4])
margin for quantile:
    => np.ceil(model.forecast(4).mean[3] * 1.1)
whole year:
    => np.ceil(upper.sum())
Gaussian on the wrong scale:
    => np.ceil(model.forecast(4).mean[3] + 1.2816 * model.forecast(4).std_error[3])
"""

OWN_SERIES = Question(
    "your_own_study",
    "Plan your own stock",
    points=4,
    draw=_draw_sales,
    worked=_plan,
    figure=_series,
    parts=[
        Model("model", _best, attributes=["order", "seasonal", "series", "bic"], atol=1e-3),
        Value(
            "stock",
            lambda g: _stock(_best(g)),
            atol=0.51,
            decimals=0,
            # A table gives 1.28 or 1.282, and a stock may be rounded up.
            accept=lambda n, g: _from_table(g, 1.28) - 0.51 <= n <= np.ceil(_from_table(g, 1.282)),
            allowed=[partial(_from_table, z=1.28), lambda g: np.ceil(_stock(_best(g)))],
            follows=_stock_of_theirs,
        ),
    ],
    hints=[
        "`ts.fit_arima(x, order, (0, 1, 1, 4), log=True)` fits one candidate, and `.bic` rates it.",
        "Which two-sided interval leaves 10 % above its upper bound?",
    ],
    mistakes=MISTAKES,
)
