"""Forecast the values that are held back, with an 80 % interval."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator

import tsedu as ts
from tsedu.checks import Given, Question
from tsedu.checks.judging.entry import Entry

_FUTURES = 400

# The frequency, the period, the number of values and the horizon.
_CALENDARS = [("MS", 12, 144, 12), ("MS", 12, 168, 12), ("QS", 4, 100, 8), ("D", 7, 168, 14)]


def _draw_series(rng: Generator) -> dict[str, Any]:
    """Trend, season and noise, added or multiplied. Each naive forecast misses one of them."""
    frequency, period, n, horizon = _CALENDARS[rng.integers(len(_CALENDARS))]
    t = np.arange(n + horizon)
    angle = 2 * np.pi * (t + rng.integers(period)) / period
    season = rng.uniform(6, 10) * (np.sin(angle) + 0.5 * np.sin(2 * angle + rng.uniform(0, 6)))
    slope = rng.choice([-1, 1]) * rng.uniform(3, 4) / period
    memory, wander = rng.uniform(0, 0.3), rng.uniform(0.05, 0.15)
    # All the paths share their first n shocks, and so their past.
    shocks = rng.normal(size=(2, _FUTURES, n + horizon))
    shocks[:, :, :n] = shocks[:, :1, :n]
    noise = shocks[0]
    for k in t[1:]:
        noise[:, k] += memory * noise[:, k - 1]
    paths = slope * (t - n / 2) + season + noise + wander * shocks[1].cumsum(axis=1)
    level, multiplied = int(rng.integers(3, 10)) * 100, bool(rng.integers(2))
    paths = (level * (np.exp(0.01 * paths) if multiplied else 1 + 0.01 * paths)).round(1)
    x = pd.Series(paths[0, :n], pd.date_range(end="2024-12-31", periods=n, freq=frequency))
    hidden = {"_futures": paths[:, n:], "_multiplied": multiplied}
    return {"x": x, "period": period, "horizon": horizon} | hidden


def _best(g: Given) -> np.ndarray:
    """What someone who knew the process would give: the forecasts, and their two bounds."""
    return np.quantile(g._futures, [0.5, 0.1, 0.9], axis=0)


def _entry(model: Any, horizon: int) -> np.ndarray:
    forecast = model.forecast(horizon)
    return np.array([forecast.mean, *forecast.interval(0.8)])


def _airline(x: Any, period: int, log: bool) -> Any:
    return ts.fit_arima(x, (0, 1, 1), seasonal=(0, 1, 1, period), log=log)


def _smoothed(g: Given) -> np.ndarray:
    kind = "multiplicative" if g._multiplied else "additive"
    return _entry(ts.fit_holt_winters(g.x, g.period, kind), g.horizon)


def _study(x: pd.Series, period: int, horizon: int) -> Any:
    # The plot shows a trend and a season. Compare the last three periods with the first three.
    _first, _last = (
        np.reshape(v, (3, -1)) for v in (x.values[: 3 * period], x.values[-3 * period :])
    )
    levels = _last.mean() / _first.mean()
    swings = np.ptp(_last, axis=1).mean() / np.ptp(_first, axis=1).mean()
    # If the swings have changed more like the level than not at all, the season multiplies.
    log = abs(np.log(swings / levels)) < abs(np.log(swings))
    # Backtest on x: the airline model (on logs, if so), Holt-Winters, and a naive benchmark.
    _kind = "multiplicative" if log else "additive"
    _methods = {
        "airline": lambda past: _airline(past, period, bool(log)),
        "Holt-Winters": lambda past: ts.fit_holt_winters(past, period, _kind),
        "seasonal naive": lambda past: ts.fit_seasonal_naive(past, period),
    }
    _result = ts.backtest(x, _methods, horizon, step=horizon + 1, period=period, level=0.8)
    _scores = _result.by_method["interval score"]
    # The interval score judges the centre and the width at once. The least is best.
    scores = _scores.to_dict()
    chosen = _scores.idxmin()
    # Fit the winner to all of x, and give its forecasts with their 80 % bounds.
    _forecast = _methods[chosen](x).forecast(horizon)
    forecasts, (lower, upper) = _forecast.mean, _forecast.interval(0.8)
    entry = [forecasts, lower, upper]
    return scores, entry


def _series(g: Given) -> None:
    from tsedu import plots

    plots.series(g.x, title="Another series")


MISTAKES = """
[entry]
no better than naive: A method must follow both the trend and the season
    to leave the naive ones behind.
    => _entry(ts.fit_drift(x), horizon)
no better than naive:
    => _entry(ts.fit_seasonal_naive(x, period), horizon)
interval too narrow: Each miss costs ten times its distance:
    widen the interval, or centre it better.
    => right[[0, 0, 0]]
interval too wide: The score charges for width: an 80 % interval should miss one value in five.
    => right[0] + 6 * (right - right[0])
"""

FORECAST = Question(
    "forecast_the_unseen",
    "Forecast what is held back",
    points=6,
    draw=_draw_series,
    worked=_study,
    figure=_series,
    parts=[
        Entry(
            "entry",
            _best,
            allowed=[
                _smoothed,
                lambda g: _entry(_airline(g.x, g.period, g._multiplied), g.horizon),
            ],
        )
    ],
    hints=[
        "Fit your method to `past`, not to `x`, and end with `return model.forecast(horizon)`.",
        "To beat every naive forecast, a method must follow both the trend and the season.",
        "If the swings follow the level, so must the interval: take logs, or multiply the season.",
    ],
    mistakes=MISTAKES,
)
