"""From a series and orders to a fitted model, with its standard errors and its cautions."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tsedu._support.arrays import read_only
from tsedu._support.dates import dated, index_of, warn
from tsedu._support.inputs import Array, as_option, as_vector
from tsedu._support.places import places_of
from tsedu.arma.difference_equations import arma_autocovariance
from tsedu.basics.correlation import acvf
from tsedu.boxjenkins.design import Design, designed, unused
from tsedu.boxjenkins.estimation import conditional_errors, exact_errors
from tsedu.boxjenkins.model import METHODS, ARIMAFit
from tsedu.boxjenkins.moments import match_moments, moments_covariance
from tsedu.boxjenkins.optimiser.search import Search
from tsedu.boxjenkins.polynomials import BOUNDARY, Polynomials
from tsedu.boxjenkins.specification import Specification, specify, with_regressors
from tsedu.regression.least_squares import Regression, Solution
from tsedu.regression.regressors import as_regressors


def fit_arima(
    x: ArrayLike,
    order: tuple[int, int, int],
    seasonal: tuple[int, int, int, int] | None = None,
    method: str = "ml",
    include_mean: bool | None = None,
    *,
    log: bool = False,
    zero: Iterable[str] = (),
    regressors: Any = None,
) -> ARIMAFit:
    """Fit an ARIMA model with `order` = (p, d, q) and, if any, `seasonal` = (P, D, Q, s).

    `method` is "ml" (exact maximum likelihood), "css" (conditional least squares) or "moments".
    `include_mean` estimates the mean of the differenced series, by default only if d = D = 0.
    After one difference this is the drift: the rise per step, or per season if D = 1.
    `log=True` models log x, and brings forecasts back. `zero` names coefficients to hold at 0,
    as the table of `.coefficients` does: `zero=["ar2", "sma1"]`.

    `regressors` is an array or a table with a row for each value of x. The model is then
    x_t = Σ β_j regressor_jt + an ARIMA process, so the regressors are differenced along with x.
    A NaN in x is a gap: the likelihood is that of the observed values, and `.filled` fills it.
    A date at which a regressor is NaN counts as a gap too.

    By "ml", no model comes out less likely than one of lower orders, as long as
    (p + 1)(q + 1)(P + 1)(Q + 1) ≤ 150: each of them is fitted on the way.

    >>> from tsedu import load
    >>> fit = fit_arima(load("airline"), (0, 1, 1), (0, 1, 1, 12), log=True)
    >>> fit.ma.round(2), fit.seasonal_ma.round(2), round(fit.forecast(1).mean.iloc[0])
    (array([-0.4]), array([-0.56]), 450)
    """
    table = as_regressors(regressors, x)
    spec = with_regressors(specify(order, seasonal, include_mean, log, zero), table)
    fit = Estimator(x, spec, as_option(method, "method", list(METHODS)), table).fit(spec)
    for caution in fit.cautions:
        warnings.warn(f"{fit.name}: {caution}", stacklevel=2)
    return fit


class Estimator:
    """Fits models that differ in their orders alone, on one standardised series."""

    def __init__(
        self,
        x: ArrayLike,
        spec: Specification,
        method: str = "ml",
        regressors: pd.DataFrame | None = None,
    ) -> None:
        values, w = spec.transformed(x, method)
        self.series = dated(read_only(as_vector(x, "x", gaps=True)), index_of(x))
        if method != "ml" and np.isnan(values).any() and not np.isnan(self.series).any():
            warn(f"{method!r} cannot take the dates that x has no row for, so 'ml' was used")
            method = "ml"
        self.method, self.regressors = method, regressors
        places = places_of(self.series, seasonal=spec.s > 1)
        self.differenced = places.dated(read_only(w))
        plain = regressors is None and not np.isnan(values).any()
        # Standardised, so that the search takes the same steps in any unit and from any origin.
        if plain:
            origin = w.mean() if spec.include_mean else 0.0
            w, columns = w - origin, np.ones((len(w), int(spec.include_mean)))
            self.design = Design(
                columns, np.full(columns.shape[1], origin), np.eye(columns.shape[1])
            )
        else:
            w, self.design = designed(places, values, spec, method, regressors)
        self.unit = np.abs(w).max()
        if self.unit < 1e-140:
            raise ValueError("x varies too little to be squared; multiply it by a power of 10")
        self.w, gaps = w / self.unit, self.design.gaps
        self.n = len(w) - (len(gaps.times) if gaps else 0)
        self.regression = Regression(self.design.columns, gaps, exact=method != "css")
        criterion = conditional_errors if method == "css" else exact_errors
        mean = None if spec.include_mean else 0.0
        self.search = Search(
            self.w, spec.s, criterion if plain else self.regression, mean, spec.zero
        )

    def fit(self, spec: Specification) -> ARIMAFit:
        if self.method == "moments":
            polynomials, sigma2, covariance = self._by_moments(spec)
            beta, converged = np.zeros(int(spec.include_mean)), True
        else:
            _, polynomials, converged = self.search.highest(spec.degrees)
            best = self._solution(polynomials, spec)
            beta, sigma2 = best.beta, best.sigma2
            covariance = self._inverse_information(polynomials, best, spec)
        k, to_beta = sum(spec.free), self.unit * self.design.to_beta
        beta, units = self.design.origin + to_beta @ beta, np.eye(len(covariance))
        units[k:, k:] = to_beta
        return ARIMAFit(
            self.series,
            self.differenced,
            spec,
            self.method,
            Polynomials(*map(read_only, polynomials)),
            float(beta[0]) if spec.include_mean else 0.0,
            float(self.unit**2 * sigma2),
            read_only(units @ covariance @ units.T),
            converged,
            (*_cautions(polynomials, covariance, converged), *unused(self.series, self.regressors)),
            regressors=self.regressors,
            beta=read_only(beta[int(spec.include_mean) :]),
        )

    def _by_moments(self, spec: Specification) -> tuple[Polynomials, float, Array]:
        if spec.zero:
            raise ValueError("moments cannot hold coefficients at zero; use method='ml' or 'css'")
        n = len(self.w)
        gamma = acvf(self.w, max(spec.p + spec.q, spec.s * (spec.P + spec.Q)))
        polynomials = match_moments(gamma / gamma[0], spec.degrees, spec.s)
        ar, ma = polynomials.multiplied(spec.s)
        unit_gamma = arma_autocovariance(ar, ma, n - 1)
        sigma2 = gamma[0] / unit_gamma[0]
        estimates = np.concatenate(polynomials.coefficients())
        covariance = moments_covariance(estimates, spec.degrees, spec.s, n)
        if spec.include_mean:  # Var x̄ = Σ_{|h|<n} (1 − |h|/n) γ(h) / n
            covariance = np.pad(covariance, (0, 1))
            covariance[-1, -1] = (2 * sigma2 * unit_gamma @ (1 - np.arange(n) / n) - gamma[0]) / n
        return polynomials, sigma2, covariance

    def _solution(self, polynomials: Polynomials, spec: Specification) -> Solution:
        if self.method == "css" and polynomials.margins()[0] < 1e-5:
            raise ValueError(
                "least squares leads to an AR part that is not causal, so x does not look "
                "stationary; difference it (raise d or D), or use method='ml'"
            )
        best = self.regression.solve(self.w, *polynomials.multiplied(spec.s))
        if best.sigma2 < 1e-24:
            raise ValueError(f"{spec} predicts x exactly, leaving no noise; choose lower orders")
        return best

    def _inverse_information(
        self, polynomials: Polynomials, best: Solution, spec: Specification
    ) -> Array:
        """The inverse of minus the log-likelihood's Hessian; NaN if the top is not a true peak.

        Only the AR and MA coefficients are moved, with β at its best for each. The error of β is
        that of least squares, plus what their errors carry over to it.
        """
        top, free = np.concatenate(polynomials.coefficients()), np.array(spec.free, dtype=bool)
        k, size = int(free.sum()), len(spec.estimated)
        solved = {(0.0,) * k: best}

        def at(shift: Array) -> Solution:
            if (key := tuple(shift)) not in solved:
                moved = top.copy()
                moved[free] += shift
                ar, ma = Polynomials.of(moved, spec.degrees).multiplied(spec.s)
                solved[key] = self.regression.solve(self.w, ar, ma)
            return solved[key]

        step = min(1e-4, polynomials.margins()[0] / 50)  # so as to stay causal
        root = np.zeros((size, size))
        try:
            curvature = -hessian(lambda shift: at(shift).loglik, np.full(k, step))
            root[:k, :k] = np.linalg.inv(np.linalg.cholesky(curvature))
        except ValueError:
            return np.full((size, size), np.nan)
        slopes = [(at(shift).beta - at(-shift).beta) / (2 * step) for shift in step * np.eye(k)]
        root[:k, k:] = root[:k, :k] @ np.reshape(slopes, (k, size - k))
        root[k:, k:] = np.sqrt(best.sigma2) * np.linalg.inv(best.root).T
        return root.T @ root


def hessian(f: Callable[[Array], float], steps: Array) -> Array:
    """The second derivatives of f at 0, by central differences."""
    k, shifts, at_zero = len(steps), np.diag(steps), f(0 * steps)
    bends = [f(a) + f(-a) - 2 * at_zero for a in shifts]
    H = np.diag(bends)
    for i, j in combinations(range(k), 2):
        both = shifts[i] + shifts[j]
        H[i, j] = H[j, i] = (f(both) + f(-both) - 2 * at_zero - bends[i] - bends[j]) / 2
    return H / np.outer(steps, steps)


def _cautions(polynomials: Polynomials, covariance: Array, converged: bool) -> Iterable[str]:
    ar_margin, ma_margin = polynomials.margins()
    boundary = "the estimate is on the boundary, where standard errors and t-tests do not hold"
    if ar_margin < BOUNDARY:
        yield (
            f"{boundary}: an AR root is on the unit circle, so the series may not be "
            "stationary; difference it, or choose lower orders"
        )
    if ma_margin < BOUNDARY:
        yield (
            f"{boundary}: an MA root is on the unit circle, a sign of one difference too many or "
            "of orders too high; try a simpler model"
        )
    if np.isnan(covariance).any():
        yield (
            "the standard errors are unknown (NaN), because the estimate is on a ridge or an "
            "edge and not on a peak; choose lower orders"
        )
    if not converged:
        yield "the search did not converge, so a better fit may exist; choose lower orders"
