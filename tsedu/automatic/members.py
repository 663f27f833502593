"""The members of `fit_auto`: methods of the course that differ in what they make of the trend."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from tsedu._support.inputs import Array
from tsedu._support.places import Places
from tsedu.automatic.order_search import search_arima
from tsedu.automatic.preparation import LONGEST_ARIMA_PERIOD, Prepared
from tsedu.automatic.seasons import Reseasoned, shrunken_effects
from tsedu.basics.forecast import Forecast
from tsedu.boxjenkins import fit_arima
from tsedu.boxjenkins.identification import shortest_for
from tsedu.boxjenkins.model import ARIMAFit, LogForecast
from tsedu.smoothing import Smoothing, fit_holt, fit_holt_winters

Recipe: TypeAlias = Callable[..., Any]  # fits a member; takes smoothing parameters to hold fixed


def smoothers(x: Array, s: int, seasonal: bool) -> dict[str, Recipe]:
    """Holt's method with the slope held at half that of the least-squares line (the theta method),
    held at the whole of it, or damped. With a season, it is Holt-Winters."""
    positive = x.min() > 0
    kind = "multiplicative" if positive else "additive"
    effects = shrunken_effects(x, s, kind) if s > 1 and len(x) >= shortest_for(s) else None
    y = (
        x
        if effects is None
        else (np.divide if positive else np.subtract)(x, np.resize(effects, len(x)))
    )
    adaptive = effects is not None and len(x) >= 2 * s + 2

    def holt(logs: bool, share: float, **settings: Any) -> Any:
        """The season is taken out first, and put back after."""
        z = np.log(y) if logs else y
        model: Any = fit_holt(
            z, initial_level=z[:3].mean(), initial_slope=share * _slope(z), **settings
        )
        model = OnLogs(model) if logs else model
        return model if effects is None else Reseasoned(model, np.roll(effects, -len(x)), kind)

    def winters(share: float, **settings: Any) -> Any:
        """The season starts from its mean over all the cycles."""
        start = {"initial_level": y[:s].mean(), "initial_season": effects}
        return fit_holt_winters(x, s, kind, initial_slope=share * _slope(y), **start, **settings)

    def additive(logs: bool, share: float, **settings: Any) -> Any:
        """The season starts from the first cycle, and so must learn fast."""
        z, adjusted = (np.log(x), np.log(y)) if logs else (x, y)
        model = fit_holt_winters(
            z, s, "additive", initial_slope=share * _slope(adjusted), **settings
        )
        return OnLogs(model) if logs else model

    slow, fast = (winters, additive) if adaptive else (partial(holt, False), holt)
    recipes: dict[str, Recipe] = {
        "Holt with half the slope": partial(slow, 0.5, beta=0),
        "Holt with the whole slope": partial(fast, False, 1, beta=0),
        "damped Holt": partial(slow, 1, damping=0.95 if adaptive else None),
    }
    if positive:
        recipes["half the slope on logs"] = partial(fast, True, 0.5, beta=0)
        recipes["damped Holt on logs"] = partial(holt, True, 1, damping=None)
    if positive and not seasonal:
        recipes["the whole slope on logs"] = partial(holt, True, 1, beta=0)
    return recipes


def arimas(x: Array, s: int, seasonal: bool, broken: int) -> dict[str, Recipe]:
    """`auto_arima`, and the airline model; without a season, its like with a drift."""
    prepared = Prepared(x, (s,) * (s > 1), x.min() >= 0, broken, ())
    # Under two cycles it would see no season, and its forecasts would only do harm.
    too_short = seasonal and len(x) < 2 * s
    recipes: dict[str, Recipe] = (
        {} if too_short else {"auto_arima": partial(search_arima, prepared)}
    )
    if seasonal and s <= LONGEST_ARIMA_PERIOD and len(x) >= 2 * s:
        recipes["airline model"] = partial(fit_arima, x, (0, 1, 1), (0, 1, 1, s))
        recipes["airline model on logs"] = partial(recipes["airline model"], log=True)
    elif not seasonal:
        recipes["ARIMA(0,1,1) with drift"] = partial(fit_arima, x, (0, 1, 1), include_mean=True)
    return recipes


def at_origin(members: dict[str, Any], past: Array, s: int, seasonal: bool) -> list[Any]:
    """The members as they stood after `past`.

    Slopes, seasons and starting values are estimated again. What would take a search is kept: the
    smoothing parameters, and the ARIMA coefficients.
    """
    recipes, earlier = smoothers(past, s, seasonal), []
    for name, member in members.items():
        while hasattr(member, "model"):
            member = member.model
        try:
            if isinstance(member, ARIMAFit):
                earlier.append(member.apply(past))
            elif isinstance(member, Smoothing):
                earlier.append(recipes[name](**{p: getattr(member, p) for p in member.estimated}))
        except (ValueError, TypeError):  # too short a past for this one, or for its season
            continue
    return earlier


def spread_out(members: Any, horizon: int) -> tuple[Array, Array]:
    """The forecasts of the members, one a row, and their standard errors."""
    with warnings.catch_warnings(action="ignore", category=UserWarning):  # one member's troubles
        each = [member.forecast(horizon) for member in members]
    # To first order for a model on logs, whose long upper tail would swamp the others.
    errors = [
        f.mean * f.on_logs.std_error if isinstance(f, LogForecast) else f.std_error for f in each
    ]
    return np.array([f.mean for f in each]), np.array(errors)


def _slope(x: Array) -> float:
    t = np.arange(len(x)) - (len(x) - 1) / 2
    return float(t @ (x - x[0]) / (t @ t))


@dataclass(frozen=True, eq=False)
class OnLogs:
    """A `model` of the logs, brought back to first order."""

    model: Any

    def forecast(self, horizon: int) -> Forecast:
        ahead = self.model.forecast(horizon)
        mean = np.exp(np.minimum(ahead.mean, 300))
        return Forecast(mean, mean * ahead.std_error)


@dataclass(frozen=True, eq=False)
class AfterGap:
    """A `model` of a series whose last `unseen` values are missing."""

    model: Any
    unseen: int

    def forecast(self, horizon: int) -> Forecast:
        means, errors = spread_out([self.model], self.unseen + horizon)
        return Forecast(means[0, self.unseen :], errors[0, self.unseen :])


@dataclass(frozen=True, eq=False)
class OnDates:
    """A `model` of the values at all the `places` of a series, which knows nothing of its dates."""

    model: Any
    places: Places

    def forecast(self, horizon: int) -> Forecast:
        ahead = self.places.ahead(horizon)
        means, errors = spread_out([self.model], ahead.length)
        return Forecast(ahead.dated(means[0]), ahead.dated(errors[0]))
