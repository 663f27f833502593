"""A smoothed series: its components, its forecasts and their errors."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from tsedu._support.display import Shown, Summary, number
from tsedu._support.inputs import Array, Values, as_count
from tsedu._support.places import places_of
from tsedu.basics.forecast import Forecast


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Smoothing(Shown):
    """What `fit_ses`, `fit_holt` and `fit_holt_winters` return.

    Every series here ends with x, and starts at the first date for which it is defined. What a
    method lacks is None. `sigma2` is the variance of the one-step errors, which are taken
    relative to the fitted values when the season is multiplicative.
    """

    method: str
    alpha: float
    beta: float | None = None
    gamma: float | None = None
    damping: float | None = None
    period: int | None = None
    seasonal: str | None = None
    estimated: tuple[str, ...]
    x: Values
    level: Values
    slope: Values | None = None
    season: Values | None = None
    fitted: Values
    residuals: Values
    sse: float
    sigma2: float
    _rerun: Callable[..., "Smoothing"] | None = None  # the same call, with every parameter fixed
    _cycle: Array | None = None  # the last season, with the holidays that `season` has no row for

    @property
    def name(self) -> str:
        return self.method

    def apply(self, x: ArrayLike) -> "Smoothing":
        """The same parameters and σ² on a longer or another series: nothing is estimated again.

        Starting values are read off the new series, unless they were given by hand.

        >>> from tsedu import fit_ses
        >>> fit_ses([10, 14], alpha=0.5).apply([10, 14, 8]).forecast(1).mean
        array([10.])
        """
        if self._rerun is None:
            raise ValueError("this model was built by hand; make it with fit_ses or fit_holt…")
        return replace(self._rerun(x), sigma2=self.sigma2)

    def forecast(self, horizon: int) -> Forecast:
        """Extend the last level along the last slope, and repeat the last season."""
        horizon = as_count(horizon, "horizon", at_most=20_000)
        ahead = places_of(self.x, seasonal=bool(self.period)).ahead(horizon)
        h = np.arange(1, ahead.length + 1)
        steps = np.cumsum((self.damping or 1.0) ** h)  # φ + … + φ^h, which is h without damping
        slope = 0.0 if self.slope is None else np.asarray(self.slope)[-1]
        trend = np.asarray(self.level)[-1] + steps * slope
        s = self.period or 1
        cycle = self.season if self._cycle is None else self._cycle
        season = 0.0 if cycle is None else np.asarray(cycle)[-s:][(h - 1) % s]

        # An error moves the forecast j steps later through the trend, and through the season.
        via_trend = self.alpha * (1 + (self.beta or 0.0) * steps)
        via_season = (self.gamma or 0.0) * (1 - self.alpha) * (h % s == 0)
        if self.seasonal == "multiplicative":
            mean = trend * season
            # To first order: the relative error at step i = h − j scales with the trend there.
            effects = (trend[:k][::-1] * via_trend[:k] + trend[k] * via_season[:k] for k in h - 1)
            variance = mean**2 + season**2 * np.array([effect @ effect for effect in effects])
            if trend.min() <= 0:
                warnings.warn(
                    f"the trend reaches 0 at horizon {h[trend <= 0][0]}, where a multiplicative "
                    "season loses its meaning; damp the trend, or forecast less far",
                    stacklevel=2,
                )
        else:
            mean = trend + season
            variance = 1 + np.r_[0, np.cumsum((via_trend + via_season) ** 2)[:-1]]
        return Forecast(ahead.dated(mean), ahead.dated(np.sqrt(self.sigma2 * variance)))

    def _summary(self) -> Summary:
        symbols = {"alpha": "α", "beta": "β", "gamma": "γ", "damping": "φ"}
        parameters = ", ".join(
            f"{symbol} = {getattr(self, name):.3f}{'' if name in self.estimated else ' (fixed)'}"
            for name, symbol in symbols.items()
            if getattr(self, name) is not None and (name, self.damping) != ("damping", 1)
        )
        season = f", {self.seasonal} season of period {self.period}" if self.period else ""
        errors = f"SSE = {number(self.sse)} over {len(self.residuals)} one-step errors"
        return [f"{self.method}{season}: {parameters}. {errors}."]
