"""Study your own series."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator

import tsedu as ts
from tsedu.checks import Given, Question, Value


def draw_sales(rng: Generator) -> dict[str, Any]:
    t = np.arange(84)
    season = 0.2 * np.sin(2 * np.pi * (t + rng.integers(12)) / 12)
    logs = rng.uniform(5, 6) + rng.uniform(0.008, 0.012) * t + season + 0.04 * rng.normal(size=84)
    return {"x": pd.Series(np.exp(logs).round(), pd.date_range("2016", periods=84, freq="MS"))}


def _score(g: Given, score: Callable[..., float], fit: Callable[..., Any]) -> float:
    return score(g.x.iloc[72:], fit(g.x.iloc[:72]).forecast(12).mean)


def _left_over(x: pd.Series, *, log: bool = True) -> pd.Series:
    return pd.Series(ts.difference(ts.difference(np.log(x) if log else x, 12)))


def _draw_telling_sales(rng: Generator) -> dict[str, Any]:
    """Sales on which the nearest wrong ways to `rho_left` fail, even after rounding."""
    while True:
        x = draw_sales(rng)["x"]
        left = _left_over(x)
        others = _left_over(x, log=False), left.iloc[:-12], np.diff(np.log(x), 2)
        rivals = [ts.acf(each, 1)[1] for each in others]
        if np.abs(np.array([*rivals, left.autocorr()]) - ts.acf(left, 1)[1]).min() > 0.012:
            return {"x": x}


def _study(x: pd.Series) -> Any:
    # Hold back 2022, the last twelve months. The methods may see only what comes before.
    train = x.to_numpy()[:-12]
    test = x.to_numpy()[-12:]
    # The seasonal naive forecast repeats 2021, as `ts.fit_seasonal_naive(train, 12)` does.
    seasonal = train[-12:]
    errors = test - seasonal
    mae_seasonal = np.abs(errors).mean()
    # The drift, `ts.fit_drift(train)`, extends the line from the first value to the last.
    slope = (train[-1] - train[0]) / (len(train) - 1)
    drift = train[-1] + slope * np.arange(1, 13)
    mse = np.mean((test - drift) ** 2)
    rmse_drift = np.sqrt(mse)
    # On the whole series, take the logarithm, then the change over a year, then over a month.
    logs = np.log(x.to_numpy())
    yearly = ts.difference(logs, lag=12)
    left = ts.difference(yearly)
    # Entry 0 of an ACF is lag 0.
    rho_left = ts.acf(left, 2)[1]
    return mae_seasonal, rmse_drift, rho_left


def _sales(g: Given) -> None:
    from tsedu import plots

    plots.series(g.x, title="Another series")


_SEASONAL = partial(ts.fit_seasonal_naive, period=12)

MISTAKES = """
[mae_seasonal]
wrong score: This is the RMSE. The MAE is the mean of the absolute errors.
    np.abs(errors).mean() => ts.rmse(test, seasonal)
use of the future: The method was fitted on the whole series, so it has seen 2022, and forecasts
    2023.
    x.to_numpy()[:-12] => x.to_numpy()

[mae_seasonal, rmse_drift: sometimes]
wrong cut: The training years end with December 2021, not 2020.
    x.to_numpy()[:-12] => x.to_numpy()[:-24]
wrong cut: January 2022 is among your training values.
    x.to_numpy()[:-12] => x.to_numpy()[:-11]
wrong cut: December 2021 is missing from your training values.
    x.to_numpy()[:-12] => x.to_numpy()[:-13]
log left in: Score the series itself: the logarithm is for `rho_left` only.
    train = x.to_numpy() => train = np.log(x.to_numpy())
    test = x.to_numpy() => test = np.log(x.to_numpy())

[mae_seasonal: sometimes]
wrong method: This scores the plain naive forecast, which repeats the last value. Is your period 12?
    = train[-12:] => = train[-1]
wrong method: This is the MAE of the drift forecasts.
    = train[-12:] => = ts.fit_drift(train).forecast(12).mean
wrong score: This is the MAPE. The MAE is in the units of the series.
    np.abs(errors) => np.abs(100 * errors / test)
training errors: These are errors within the training years. Score the forecasts of 2022.
    test - seasonal => train[12:] - train[:-12]

[rmse_drift]
wrong score: This is the MAE. The RMSE squares the errors, averages, and takes the root.
    np.sqrt(mse) => ts.mae(test, drift)
root left out: This is the mean of the squared errors: take its square root.
    np.sqrt(mse) => mse

[rmse_drift: sometimes]
use of the future:
    x.to_numpy()[:-12] => x.to_numpy()
wrong method: This scores the plain naive forecast, which repeats the last value.
    slope * => 0 *
wrong method: This is the RMSE of the seasonal naive forecasts.
    test - drift => errors
wrong method: The drift joins the first value to the last: it is no least-squares line.
    train[-1] + slope * np.arange(1, 13) => np.polyval(np.polyfit(range(72), train, 1), range(72,
        84))
wrong score: This is the standard deviation of the errors, which forgives their mean.
    np.sqrt(mse) => np.std(test - drift)

[rho_left]
index off by one: Entry 0 of an ACF is lag 0.
    => 1.0

[rho_left: sometimes]
log left out: Take the logarithm before the differences.
    np.log(x.to_numpy()) => x.to_numpy()
two means: This is what `np.cov`, `np.corrcoef` or `Series.autocorr` makes of two shifted copies,
    each with its own mean. The lesson takes one mean and one variance, of the whole series.
    ts.acf(left, 2)[1] => pd.Series(left).autocorr()
wrong stretch: This is from the training years. Here, 2022 is included.
    np.log(x.to_numpy()) => np.log(train)
difference left out: The one at lag 1 is missing. ∇∇_12 is two differences, one at lag 12 and one at
    lag 1.
    ts.difference(yearly) => yearly
difference left out: The one at lag 12 is missing. ∇∇_12 is two differences, one at lag 12 and one
    at lag 1.
    ts.difference(logs, lag=12) => logs
wrong lag: Both of yours are at lag 1. ∇∇_12 is two differences, one at lag 12 and one at lag 1.
    lag=12 => lag=1
order for lag: `np.diff(x, 12)` takes twelve differences at lag 1. ∇∇_12 is two differences, one at
    lag 12 and one at lag 1.
    ts.difference(logs, lag=12) => np.diff(logs, 12)
wrong lag: This is the autocorrelation at lag 2.
    2)[1] => 2)[2]
wrong lag: This is the autocorrelation at lag 12.
    2)[1] => 12)[12]
covariance for correlation: This is γ̂(1): use `ts.acf`.
    ts.acf => ts.acvf
wrong lag: Both of yours are at lag 12. ∇∇_12 is two differences, one at lag 12 and one at lag 1.
    (yearly) => (yearly, 12)
"""

OWN_SERIES = Question(
    "study_your_series",
    "Study your own series",
    points=3,
    draw=_draw_telling_sales,
    worked=_study,
    figure=_sales,
    parts=[
        Value("mae_seasonal", lambda g: _score(g, ts.mae, _SEASONAL), atol=0.011, decimals=2),
        Value("rmse_drift", lambda g: _score(g, ts.rmse, ts.fit_drift), atol=0.011, decimals=2),
        Value("rho_left", lambda g: ts.acf(_left_over(g.x), 1)[1], atol=0.006, decimals=2),
    ],
    hints=[
        'Slice by year: `x[:"2021"]` and `x["2022":]`.',
        "`ts.fit_drift(train).forecast(12).mean` holds twelve forecasts.",
        "Apply `ts.difference` twice to `np.log(x)`, once with `lag=12`. Then use `ts.acf`.",
    ],
    mistakes=MISTAKES,
    edition=2,
    replaces="your_own_series",
)
