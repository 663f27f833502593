"""Fit Holt-Winters to seven years, and score its forecasts on the eighth."""

from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator

import tsedu as ts
from tsedu.checks import Given, Model, Question, Value

from .common import monthly, swings


@lru_cache(maxsize=8)
def _holt_winters(x: tuple[float, ...], seasonal: str, period: int = 12) -> Any:
    return ts.fit_holt_winters(x, period, seasonal)


def _fit(g: Given) -> Any:
    additive = getattr(g, "_additive", False)  # the first edition is always multiplicative
    return _holt_winters(tuple(g.x.iloc[:84]), "additive" if additive else "multiplicative")


def _mape(g: Given, model: Any) -> float:
    return ts.mape(g.x.to_numpy()[84:], model.forecast(12).mean)


def _hold_out(x: pd.Series) -> Any:
    # Keep 2022 aside: the fit must not see it.
    train = x.loc[:"2021"]
    actual = x.loc["2022":].to_numpy()
    # Here is the size of the swings about the trend, in the first year and in the last.
    first_swings, last_swings = swings(train)[[0, -1]]
    # The level has climbed a long way. Swings that grow with it are multiplicative.
    seasonal = "multiplicative" if last_swings > 1.8 * first_swings else "additive"
    # Fit with `ts.fit_holt_winters(train, 12, seasonal)`, which chooses α, β and γ.
    _fitted = _holt_winters(tuple(train), seasonal)
    # Its forecasts for 2022 are `model.forecast(12).mean`.
    model, forecasts = _fitted, _fitted.forecast(12).mean
    # Each error counts as a share of the true value. The MAPE is their mean, in per cent.
    shares = np.abs(actual - forecasts) / actual
    mape_2022 = 100 * np.mean(shares)
    return model, mape_2022


def _draw_either(rng: Generator) -> dict[str, Any]:
    additive = bool(rng.integers(2))
    seasonal = "additive" if additive else "multiplicative"
    while True:
        x = monthly(rng, seasonal)
        actual = x.to_numpy()[84:]
        forecasts = _holt_winters(tuple(x[:84]), seasonal).forecast(12).mean
        # A MAPE that divides by the forecasts must not pass for the right one.
        if abs(ts.mape(actual, forecasts) - ts.mape(forecasts, actual)) > 0.025:
            return {"x": x, "_additive": additive}


def _series(g: Given) -> None:
    from tsedu import plots

    plots.series(g.x, title="Another series")


MISTAKES = """
[model]
use of the future: The model has seen the year on which it is to be tested.
    x.loc[:"2021"] => x
wrong kind of season: Do the swings keep their size as the level climbs, or grow with it?
    last_swings > 1.8 * first_swings => last_swings <= 1.8 * first_swings

[mape_2022]
fraction for percentage: Give it in per cent.
    100 => 1
per cent twice: `ts.mape` is in per cent already.
    100 => 100 * 100

[mape_2022: sometimes]
arguments swapped: The MAPE divides by the true values, and `ts.mape` takes them first.
    / actual => / forecasts
errors of the fit: This is the MAPE on the years of the fit. Score the forecasts of 2022.
    100 * np.mean(shares) => ts.mape(model.x[-len(model.fitted):], model.fitted)
fitted values for forecasts: These fitted values are for 2021. Use `model.forecast(12).mean`.
    _fitted.forecast(12).mean => _fitted.fitted[-12:]
use of the future: This scores one-step fitted values of a model that has seen 2022.
    x.loc[:"2021"] => x
    _fitted.forecast(12).mean => _fitted.fitted[-12:]
MAE for MAPE: This is the MAE: divide each error by the true value.
    100 * np.mean(shares) => ts.mae(actual, forecasts)
RMSE for MAPE: This is the RMSE, and `ts.mape` is asked.
    100 * np.mean(shares) => ts.rmse(actual, forecasts)
wrong year: These forecasts are for 2022: compare them with 2022, not with 2021.
    x.loc["2022":] => x.loc["2021":"2021"]
"""

OWN_SERIES = Question(
    "hold_out_a_year",
    "Forecast your own series",
    points=4,
    draw=_draw_either,
    worked=_hold_out,
    figure=_series,
    parts=[
        Model("model", _fit, attributes=["seasonal", "period", "x", "sse"], rtol=1e-3),
        Value(
            "mape_2022",
            lambda g: _mape(g, _fit(g)),
            atol=0.011,
            decimals=2,
            follows=lambda g, own: _mape(
                g, _holt_winters(tuple(own.model.x), own.model.seasonal, int(own.model.period))
            ),
        ),
    ],
    hints=[
        'Slice by year: `x[:"2021"]` and `x["2022":]`.',
        "`model.forecast(12).mean` holds the forecasts, and `ts.mape` takes the true values first.",
    ],
    mistakes=MISTAKES,
    edition=2,
    replaces="your_own_series",
)
