"""Estimating a season so as to take it out, keeping only what stands clear of the noise."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.ndimage import median_filter

from tsedu._support.inputs import Array
from tsedu.basics.decomposition import decompose
from tsedu.basics.forecast import Forecast
from tsedu.boxjenkins.identification import detrended_and_remainder
from tsedu.boxjenkins.model import LogForecast

LONGEST_HORIZON = 20_000  # that of a smoothing model


def shrunken_effects(x: Array, s: int, seasonal: str) -> Array:
    """The seasonal effects, pulled towards none by the share of their variance that is noise.

    >>> shrunken_effects(np.array([1.0, 5, 2, 6, 3, 7]), 2, "additive")
    array([-1.75,  1.75])
    """
    if seasonal == "additive":
        effects, _, scatter = detrended_and_remainder(x, s)
    elif len(x) < 2 * s + 4:
        factors = np.exp(shrunken_effects(np.log(x), s, "additive"))
        return factors / factors.mean()
    else:
        parts = decompose(x, s, seasonal=seasonal)
        effects, scatter = parts.effects, (parts.remainder - 1) * parts.season[s // 2 : -(s // 2)]
    noise = np.var(scatter) * s / (len(scatter) - s)  # the variance of one seasonal mean
    none, spread = effects.mean(), effects.var(ddof=1)
    kept = 1 - noise / spread if spread > noise else 0.0
    return none + kept * (effects - none)


def long_season(x: Array, period: float, times: Array) -> Array:
    """An additive season of any period, at `times`; those of x are 0, …, n − 1.

    With few cycles, seasonal means would be mostly noise. So each harmonic of the period is
    shrunk by how little it stands above its neighbours in the periodogram of the differences.
    """
    cycles = int(len(x) / period + 0.01)
    n = min(round(cycles * period), len(x))
    changes = np.diff(x)
    changes = np.r_[changes[round(period) - 1], changes][-n:]  # the first is read a period later
    waves = np.fft.rfft(changes) / n
    power, k = np.abs(waves) ** 2, np.arange(len(waves))
    harmonics, between = k[cycles::cycles], k[k % cycles > 0]
    noise = np.interp(harmonics, between, median_filter(power[between], 21)) / np.log(2)
    kept = 1 - 2 * noise / np.maximum(power[harmonics], 2 * noise + 1e-300)
    kept[2 * harmonics == n] /= 2  # the quickest wave has no mirror image
    undifferenced = kept * waves[harmonics] / (1 - np.exp(-2j * np.pi * harmonics / n))
    points = 8 * round(period)
    shape = np.fft.irfft(np.r_[0, undifferenced], points) * points
    return np.interp(
        times - (len(x) - n), np.arange(points) * period / points, shape, period=period
    )


def long_seasons(
    x: Array, periods: list[float], long: list[float]
) -> tuple[Array, Callable[[Any], Any]]:
    """x without its `long` seasons, and a function that puts them back into a model of that.

    All the `periods` are estimated, shortest first, so that none is mistaken for another.
    """
    if not long:
        return x, lambda model: model
    n, positive = len(x), x.min() > 0
    left, total = np.log(x) if positive else x, np.zeros(n + LONGEST_HORIZON)
    for s in periods:
        season = long_season(left, s, np.arange(len(total), dtype=float))
        left = left - season[:n]
        total += season * any(k % s == 0 for k in long)
    if positive:
        return x / np.exp(total[:n]), lambda m: Reseasoned(m, np.exp(total[n:]), "multiplicative")
    return x - total[:n], lambda model: Reseasoned(model, total[n:], "additive")


@dataclass(frozen=True, eq=False)
class Reseasoned:
    """A `model` of the series without its season; `effects` are those to come."""

    model: Any
    effects: Array
    seasonal: str

    def forecast(self, horizon: int) -> Forecast:
        ahead, season = self.model.forecast(horizon), np.resize(self.effects, horizon)
        if isinstance(ahead, LogForecast):
            ahead = Forecast(ahead.mean, ahead.mean * ahead.on_logs.std_error)
        if self.seasonal == "additive":
            return Forecast(ahead.mean + season, ahead.std_error)
        return Forecast(ahead.mean * season, ahead.std_error * season)
