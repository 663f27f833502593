"""Forecast weekly data with Fourier terms, whose number the AICc chooses."""

from functools import lru_cache
from typing import Any

import numpy as np
from numpy.random import Generator

import tsedu as ts
from tsedu.boxjenkins import ARIMAFit
from tsedu.checks import Choice, Given, Question, Value

from .common import wave

_YEAR, _MOST = 52.18, 6


def _draw_weeks(rng: Generator) -> dict[str, Any]:
    n, harmonics = int(rng.integers(225, 245)), int(rng.integers(2, 5))
    waves = [wave(rng, n, _YEAR / k, rng.uniform(30, 45) / k) for k in range(1, harmonics + 1)]
    # The last error is large, so that leaving it out of the forecast shows.
    while abs((errors := ts.ARMA([0.7], sigma2=36).simulate(n, rng))[-1]) < 9:
        pass
    x = rng.integers(200, 400) + sum(waves) + errors
    return {"x": x.round(1), "horizon": int(rng.integers(2, 5))}


def _weeks_study(x: np.ndarray, horizon: int) -> Any:
    # For K = 1, …, 6, fit AR(1) errors with the regressors ts.fourier(x, 52.18, K).
    _fits = [ts.fit_arima(x, (1, 0, 0), regressors=ts.fourier(x, 52.18, k)) for k in range(1, 7)]
    aicc = np.array([fit.aicc for fit in _fits])
    # Keep the model with the least AICc.
    best_k = int(np.argmin(aicc)) + 1
    fit = ts.fit_arima(x, (1, 0, 0), regressors=ts.fourier(x, 52.18, best_k))
    # The waves go on from where the series ends: `horizon=` gives them at t = n + 1, n + 2, …
    path = fit.forecast(horizon, regressors=ts.fourier(x, 52.18, best_k, horizon=horizon)).mean
    # Of the forecasts for each step up to the horizon, we want the last.
    forecast = path[-1]
    return best_k, forecast


@lru_cache(maxsize=16)
def _weekly_fits(values: bytes) -> dict[int, ARIMAFit]:
    x = np.frombuffer(values)
    terms = {k: ts.fourier(x, _YEAR, k) for k in range(1, _MOST + 1)}
    return {k: ts.fit_arima(x, (1, 0, 0), regressors=table) for k, table in terms.items()}


def _harmonics(x: np.ndarray) -> int:
    return 1 + int(np.argmin([fit.aicc for fit in _weekly_fits(x.tobytes()).values()]))


def _best_fit(x: np.ndarray) -> ARIMAFit:
    return _weekly_fits(x.tobytes())[_harmonics(x)]


def _terms(x: np.ndarray, first: int, weeks: int, period: float = _YEAR) -> np.ndarray:
    """The best model's Fourier terms for so many weeks, from position `first` on."""
    return ts.fourier(np.zeros(first + weeks), period, _harmonics(x)).to_numpy()[first:]


def _last_forecast(fit: ARIMAFit, terms: np.ndarray) -> float:
    return float(fit.forecast(len(terms), regressors=terms).mean[-1])


def _weekly_forecast(g: Given) -> float:
    return _last_forecast(_best_fit(g.x), _terms(g.x, len(g.x), g.horizon))


def _not_the_least(harmonics: int, g: Given) -> str:
    aicc = _weekly_fits(g.x.tobytes())[harmonics].aicc
    return f"With K = {harmonics} the AICc is {aicc:.2f}, and another K has a lower one."


def _series(g: Given) -> None:
    from tsedu import plots

    plots.series(g.x, title="Another weekly series")


# The rows start from the fits that are kept, since the worked solution would make all seven again.
MISTAKES = """
[best_k]
highest for lowest: This K has the highest AICc of all. The best model has the lowest.
    => 1 + np.argmax([each.aicc for each in _weekly_fits(x.tobytes()).values()])

[forecast: sometimes]
waves restarted: These future terms start again at t = 1. They must go on from t = n + 1.
    => _last_forecast(_best_fit(x), _terms(x, 0, horizon))
past terms for future ones: These are the terms of the last weeks seen, not of the weeks to come.
    => _last_forecast(_best_fit(x), _terms(x, len(x) - horizon, horizon))
terms one week early: The future terms start with those of the last week seen: one too early.
    => _last_forecast(_best_fit(x), _terms(x, len(x) - 1, horizon))
period rounded: This is for a period of 52. The year has 52.18.
    => _last_forecast(ts.fit_arima(x, (1, 0, 0), regressors=_terms(x, 0, len(x), period=52)),
        _terms(x, len(x), horizon, period=52))
errors taken as white: This is OLS. The errors are an AR(1): order (1, 0, 0).
    => _last_forecast(ts.fit_arima(x, (0, 0, 0), regressors=_terms(x, 0, len(x))),
        _terms(x, len(x), horizon))
errors not forecast: This is the mean plus the waves. Add the forecast of the AR(1) errors.
    => _best_fit(x).mean + _terms(x, len(x), horizon)[-1] @ _best_fit(x).beta
wrong horizon: This is next week's forecast. Take the last one.
    => _last_forecast(_best_fit(x), _terms(x, len(x), 1))
"""

WEEKS = Question(
    "forecast_your_weeks",
    "A season that is not whole",
    points=4,
    draw=_draw_weeks,
    worked=_weeks_study,
    figure=_series,
    parts=[
        Choice(
            "best_k", lambda g: _harmonics(g.x), options=range(1, _MOST + 1), why_not=_not_the_least
        ),
        Value("forecast", _weekly_forecast, atol=0.011, decimals=2),
    ],
    hints=[
        "`ts.fourier(x, 52.18, K)` gives the terms, and a fit has an `.aicc`.",
        "`ts.fourier(x, 52.18, K, horizon=h)` gives the terms of the next h weeks.",
    ],
    mistakes=MISTAKES,
)
