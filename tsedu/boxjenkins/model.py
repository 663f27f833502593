"""A fitted ARIMA model: its estimates, its residuals and its forecasts."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.signal import lfilter
from scipy.special import stdtr

from tsedu._support.arrays import MAX_ENTRIES, read_only
from tsedu._support.dates import dated, index_of
from tsedu._support.display import Shown, Summary, number, p_value
from tsedu._support.inputs import Array, Values, as_count, as_vector, counted
from tsedu._support.places import Places, places_of
from tsedu.arma import banded
from tsedu.arma.difference_equations import roots
from tsedu.arma.process import ARMA
from tsedu.basics.forecast import Forecast
from tsedu.boxjenkins.design import unused
from tsedu.boxjenkins.polynomials import Polynomials
from tsedu.boxjenkins.specification import Specification
from tsedu.regression.gaps import Gaps, Sweep, bridged
from tsedu.regression.regressors import as_future, as_regressors

METHODS = {
    "ml": "exact maximum likelihood",
    "css": "conditional least squares",
    "moments": "the method of moments",
}


@dataclass(frozen=True, repr=False, eq=False)
class LogForecast(Forecast):
    """The forecast `on_logs`, brought back: each future value is log-normal.

    `mean` is the exponential of the forecast of the log. That is the median of the future value;
    its expectation is larger, by the factor exp(on_logs.std_error² / 2).
    """

    on_logs: Forecast

    @classmethod
    def of(cls, on_logs: Forecast) -> "LogForecast":
        m, variance = on_logs.mean, on_logs.std_error**2
        if np.any(np.maximum(m, 0) + variance > 600):
            raise ValueError("the forecasts overflow on leaving logs; choose a shorter horizon")
        return cls(np.exp(m), np.exp(m + variance / 2) * np.sqrt(np.expm1(variance)), on_logs)

    def _quantile(self, probability: float) -> Values:
        return np.exp(self.on_logs._quantile(probability))


@dataclass(frozen=True, repr=False, eq=False)
class ARIMAFit(Shown):
    """φ(B) Φ(B^s) (W_t − μ) = θ(B) Θ(B^s) Z_t, where W_t = (1 − B)^d (1 − B^s)^D X_t.

    With `log=True`, X_t is the log of the series: so are the estimates, residuals and criteria,
    while `fitted` and `forecast` are back on the scale of the series. With `regressors`, X_t is
    the series (or its log) less their effects: `regression_errors`.
    """

    series: Values
    differenced: Values
    specification: Specification
    method: str
    polynomials: Polynomials
    mean: float  # μ, the mean of W; 0 if it was not included
    sigma2: float
    covariance: Array  # of the estimates, in the order of `coefficients`
    converged: bool
    cautions: tuple[str, ...]
    trail: pd.DataFrame | None = None  # from auto_arima: each decision and its evidence
    candidates: pd.DataFrame | None = None  # from auto_arima: each model that it tried
    regressors: pd.DataFrame | None = None
    beta: Array = field(default_factory=lambda: np.empty(0))  # their coefficients
    estimated_on: int | None = None  # after `apply`: the n of the series that gave the estimates

    @property
    def name(self) -> str:
        return str(self.specification)

    @property
    def order(self) -> tuple[int, int, int]:
        """(p, d, q)."""
        return self.specification.p, self.specification.d, self.specification.q

    @property
    def seasonal(self) -> tuple[int, int, int, int] | None:
        """(P, D, Q, s), or None."""
        spec = self.specification
        return (spec.P, spec.D, spec.Q, spec.s) if spec.is_seasonal else None

    @property
    def ar(self) -> Array:
        return self.polynomials.coefficients()[0]

    @property
    def ma(self) -> Array:
        return self.polynomials.coefficients()[1]

    @property
    def seasonal_ar(self) -> Array:
        return self.polynomials.coefficients()[2]

    @property
    def seasonal_ma(self) -> Array:
        return self.polynomials.coefficients()[3]

    @property
    def intercept(self) -> float:
        """δ = μ φ(1) Φ(1), the constant of the model written as W_t = δ + φ_1 W_{t−1} + …"""
        return self.mean * float(1 - self.arma.ar.sum())

    @cached_property
    def arma(self) -> ARMA:
        """The process W, with its seasonal factors multiplied out."""
        return ARMA(*self.polynomials.multiplied(self.specification.s), self.sigma2, self.mean)

    @property
    def n(self) -> int:
        """The number of values left after differencing, without the gaps."""
        return int(np.sum(~self._missing)) - len(self.specification.differencing) + 1

    @property
    def coefficients(self) -> pd.DataFrame:
        """Each estimate with its Student test of being 0, on n − k degrees of freedom.

        A coefficient that is held at 0 has no row.
        """
        spec = self.specification
        estimate = np.concatenate(self.polynomials.coefficients())[spec.free]
        estimate = np.concatenate([estimate, [self.mean] * spec.include_mean, self.beta])
        std_error = np.sqrt(self.covariance.diagonal())
        t = estimate / std_error
        pvalue = 2 * stdtr((self.estimated_on or self.n) - len(estimate), -np.abs(t))
        columns = {"estimate": estimate, "std_error": std_error, "t": t, "pvalue": pvalue}
        return pd.DataFrame(columns, index=spec.estimated)

    @property
    def roots(self) -> pd.DataFrame:
        """The roots of φ, θ, Φ and Θ; those of Φ and Θ are values of z^s."""
        parts = zip(["AR", "MA", "seasonal AR", "seasonal MA"], self.polynomials, strict=True)
        rows = [(part, z, abs(z)) for part, c in parts for z in roots(c[1:])]
        return pd.DataFrame(rows, columns=["part", "root", "modulus"])

    @property
    def residuals(self) -> Values:
        """The one-step errors (X_t − X̂_t) / √v_{t−1}, which all have variance σ².

        They start after the d + sD values that differencing uses up. They are NaN at a gap, and
        at a value that stands in for a missing one of those first values.
        """
        errors, v = self._one_step
        return self._places.dated(errors / np.sqrt(v))

    @property
    def regression_errors(self) -> Values:
        """The series (or its log) less the effects of the regressors: what the ARIMA describes."""
        return self._places.dated(self._modelled - self._effects)

    @property
    def fitted(self) -> Values:
        """Each value predicted from those before it, on the dates of `residuals`."""
        predictions = self._modelled[-len(self._one_step[0]) :] - self._one_step[0]
        values = np.exp(predictions) if self.specification.log else predictions
        return self._places.dated(values)

    @property
    def loglik(self) -> float:
        """The exact log-likelihood of W at the estimates, whichever method gave them."""
        errors, v = self._one_step
        return banded.gaussian_loglik(errors[~np.isnan(v)], self.sigma2 * v[~np.isnan(v)])

    @property
    def aic(self) -> float:
        """−2 log L + 2k, where k counts all the coefficients, the mean and σ²."""
        return -2 * self.loglik + 2 * self._k

    @property
    def aicc(self) -> float:
        """AIC + 2k(k + 1) / (n − k − 1), which corrects it for short series."""
        return corrected_aic(self.loglik, self._k, self.n)

    @property
    def bic(self) -> float:
        """Schwarz's criterion −2 log L + k log n."""
        return -2 * self.loglik + self._k * float(np.log(self.n))

    @property
    def aic_per_observation(self) -> float:
        """log σ² + 2m / n, where m counts the AR and MA coefficients alone."""
        return float(np.log(self.sigma2) + 2 * sum(self.specification.free) / self.n)

    @property
    def bic_per_observation(self) -> float:
        """Schwarz's criterion as log σ² + m log n / n."""
        return float(np.log(self.sigma2) + sum(self.specification.free) * np.log(self.n) / self.n)

    def psi(self, n: int) -> Array:
        """The Wold weights ψ_0, …, ψ_n of X itself, differencing included.

        After a long past, the forecast error at horizon h has variance σ² (ψ_0² + … + ψ_{h−1}²).
        """
        return lfilter([1.0], self.specification.differencing, self.arma.psi(n))

    def forecast(self, horizon: int, *, regressors: Any = None) -> Forecast:
        """The next `horizon` values of the series, with errors exact for the finite past.

        A model with regressors needs their next values, a row for each step. These and the
        estimates are taken as true, so intervals from a short series are a little narrow.
        """
        horizon, spec = as_count(horizon, "horizon", at_most=MAX_ENTRIES), self.specification
        ahead = self._places.ahead(horizon)
        effects = as_future(regressors, spec.regressors, horizon, ahead.index) @ self.beta
        horizon = ahead.length
        if self._missing.any():  # the future is one more gap
            sweep = self._sweep(horizon)
            x, mse = self._bridged[-1] - sweep.u[-horizon:], sweep.u_variance[-horizon:]
        else:
            delta, centred = spec.differencing, spec.difference(self._bridged) - self.mean
            w, mse = banded.predict_ahead(self.arma.ar, self.arma.ma, centred, horizon, delta)
            x = undifference(self.mean + w, delta, self._bridged)
        x, mse = (np.asarray(ahead.dated(values)) for values in (x, mse))
        return self._as_forecast(x + effects, mse, ahead.index)

    def fill_gaps(self) -> Forecast:
        """Each missing value estimated from all the observed ones, with its standard error.

        The result is indexed by the dates of the gaps, or by their positions from 0.

        >>> from tsedu import fit_arima
        >>> fit_arima([1, 2, np.nan, 6, 5], (0, 1, 0)).fill_gaps().mean.round(3).to_dict()
        {2: 4.0}
        """
        x, mse = self._bridged + self._effects, np.zeros(self._places.length)
        if self._missing.any():
            x[self._missing] -= self._swept.u
            mse[self._missing] = self._swept.u_variance
        x, mse = (np.asarray(self._places.dated(values)) for values in (x, mse))
        gaps, index = np.isnan(np.asarray(self.series)), index_of(self.series)
        dates = pd.Index(gaps.nonzero()[0], name="position") if index is None else index[gaps]
        return self._as_forecast(x[gaps], np.where(np.isnan(x), np.nan, mse)[gaps], dates)

    @property
    def filled(self) -> Values:
        """The series, with the estimates of `fill_gaps` in its gaps."""
        values = np.asarray(self.series).copy()  # np.array makes no copy on pandas 2.2
        values[np.isnan(values)] = self.fill_gaps().mean
        return dated(values, index_of(self.series))

    def apply(self, x: ArrayLike, *, regressors: Any = None) -> "ARIMAFit":
        """The same coefficients and σ² on a longer or another series: nothing is estimated again.

        >>> from tsedu import fit_arima, load
        >>> lake = load("lake_huron")
        >>> fit_arima(lake[:50], (2, 0, 0)).apply(lake).forecast(1).mean.index.year.tolist()
        [1973]
        """
        spec, index = self.specification, index_of(x)
        values = spec.modelled(x, at_least=len(spec.differencing))
        table = as_regressors(regressors, x, spec.regressors)
        series = dated(read_only(as_vector(x, "x", gaps=True)), index)
        outdated = list(unused(self.series, self.regressors))
        applied = replace(
            self,
            series=series,
            differenced=places_of(series, seasonal=spec.s > 1).dated(
                read_only(spec.difference(values))
            ),
            regressors=table,
            cautions=(*(c for c in self.cautions if c not in outdated), *unused(series, table)),
            estimated_on=self.estimated_on or self.n,
        )
        if applied.n < 1:
            raise ValueError("the regressors are missing at nearly every date; fill them in")
        return applied

    def _as_forecast(self, x: Array, mse: Array, dates: pd.Index | None) -> Forecast:
        forecast = Forecast(dated(x, dates), dated(np.sqrt(self.sigma2 * mse), dates))
        return LogForecast.of(forecast) if self.specification.log else forecast

    @property
    def _k(self) -> int:
        return len(self.specification.estimated) + 1

    @cached_property
    def _places(self) -> Places:
        return places_of(self.series, seasonal=self.specification.s > 1)

    @property
    def _modelled(self) -> Array:
        values = self._places.spread(self.series)
        return np.log(values) if self.specification.log else values

    @property
    def _effects(self) -> Array | float:
        return 0.0 if self.regressors is None else self._places.spread(self.regressors) @ self.beta

    @cached_property
    def _missing(self) -> np.ndarray:
        return np.isnan(self._modelled - self._effects)

    @property
    def _bridged(self) -> Array:
        return bridged(self._modelled - self._effects)

    @cached_property
    def _one_step(self) -> tuple[Array, Array]:
        if self._missing.any():
            return self._swept.errors, self._swept.v
        centred = self.specification.difference(self._bridged) - self.mean
        return banded.one_step_errors(self.arma.ar, self.arma.ma, centred)

    @cached_property
    def _swept(self) -> Sweep:
        return self._sweep(0)

    def _sweep(self, horizon: int) -> Sweep:
        spec, missing = self.specification, np.pad(self._missing, (0, horizon), constant_values=1)
        centred = spec.difference(np.pad(self._bridged, (0, horizon), "edge")) - self.mean
        gaps = Gaps(missing, spec.differencing, self._places.label)
        return gaps.sweep(centred, self.arma.ar, self.arma.ma)

    def _summary(self) -> Summary:
        table = self.coefficients
        table = table.assign(t=table["t"].round(2), pvalue=table["pvalue"].map(p_value))
        for column, digits in [("estimate", 3), ("std_error", 2)]:
            table[column] = [
                number(value, digits + 2 * (abs(value) >= 10)) for value in table[column]
            ]
        values = counted(self.n, "value")
        if self._missing.any():
            values += f" and {counted(int(self._missing.sum()), 'gap')}"
        if self.estimated_on:
            values = f"{self.estimated_on} values, applied to {values}"
        return [
            f"{self.name}, by {METHODS[self.method]} on {values}",
            *([table] if len(table) else []),
            f"σ² = {number(self.sigma2, 4)}, log-likelihood {self.loglik:.2f}, "
            f"AIC {self.aic:.2f}, AICc {self.aicc:.2f}, BIC {self.bic:.2f}",
            *(f"Caution: {caution}." for caution in self.cautions),
            *([] if self.trail is None else [self.trail]),
        ]


def corrected_aic(loglik: float, k: int, n: int) -> float:
    return -2 * loglik + 2 * k + 2 * k * (k + 1) / (n - k - 1) if n > k + 1 else np.inf


def require_fit(value: object, name: str) -> ARIMAFit:
    if not isinstance(value, ARIMAFit):
        raise TypeError(f"{name} is a {type(value).__name__}; pass a model made by fit_arima")
    return value


def undifference(w: Array, delta: Array, past: Array) -> Array:
    """The values x that follow `past` and have the differences δ(B) x = w.

    >>> undifference(np.array([1.0, 2.0]), np.array([1.0, -1.0]), past=np.array([10.0]))
    array([11., 13.])
    """
    lost = len(delta) - 1
    x = np.concatenate([past[len(past) - lost :], w])
    for t in range(lost, len(x)):
        x[t] -= delta[:0:-1] @ x[t - lost : t]
    return x[lost:]
