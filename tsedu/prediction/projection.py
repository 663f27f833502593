"""The best linear predictor P(U | W), by solving the prediction equations."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import toeplitz

from tsedu._support.arrays import ROUNDING, linear_combination, read_only, require_room
from tsedu._support.display import Shown, Summary, number
from tsedu._support.inputs import Array, as_count, as_floats, as_number, as_series, counted
from tsedu.prediction.covariance import (
    as_covariance_matrix,
    require_non_negative,
    standard_deviations,
)
from tsedu.prediction.levinson import levinson_rows, no_autocovariance

TERMS_SHOWN = 8


def solve_prediction_equations(gamma: Array, n: int, h: int) -> tuple[Array, float]:
    """The weights a of X_n, …, X_1 in P_n X_{n+h}, and its mean squared error.

    Γ_n a = (γ(h), …, γ(h + n − 1)), where Γ_n = [γ(i − j)]; the error is γ(0) − a · (right side).
    """
    gamma_matrix = toeplitz(gamma[:n])
    gamma_vector = gamma[h : h + n]
    a = np.linalg.solve(gamma_matrix, gamma_vector)
    return a, gamma[0] - a @ gamma_vector


@dataclass(frozen=True, repr=False, eq=False)
class Projection(Shown):
    """P(U | W) = E(U) + a · (W − E(W)), where a is `coefficients`; `mse` is E[(U − P(U | W))²]."""

    coefficients: Array
    mse: float
    mean_u: float
    mean_w: Array

    @property
    def intercept(self) -> float:
        """α_0 in P(U | W) = α_0 + a · W."""
        return float(self.mean_u - self.coefficients @ self.mean_w)

    def predict(self, x: ArrayLike) -> float:
        """The prediction once W is seen to equal x."""
        w = _as_vector(x, "x", len(self.coefficients))
        return float(self.mean_u + self.coefficients @ (w - self.mean_w))

    def _symbols(self) -> tuple[str, list[str]]:
        return "P(U | W)", [f"W_{k + 1}" for k in range(len(self.coefficients))]

    def _summary(self) -> Summary:
        target, symbols = self._symbols()
        spread = np.abs(self.coefficients).max(initial=0)
        weights = np.where(np.abs(self.coefficients) > 1e-13 * spread, self.coefficients, 0)
        terms = [(a, symbol) for a, symbol in zip(weights, symbols, strict=True) if a]
        formula = linear_combination([(self.intercept, ""), *terms[:TERMS_SHOWN]])
        rest = " + …" if len(terms) > TERMS_SHOWN else ""
        return [f"{target} = {formula}{rest}", f"Mean squared error: {number(self.mse)}"]


@dataclass(frozen=True, repr=False, eq=False)
class LinearPredictor(Projection):
    """P_n X_{n+horizon}: the projection on W = (X_n, …, X_1), so the latest weight comes first."""

    horizon: int

    def predict(self, x: ArrayLike) -> float:
        """The prediction from the last n values of x, which is given oldest first."""
        n = len(self.coefficients)
        return super().predict(as_series(x, at_least=n, purpose="this predictor")[::-1][:n])

    def _symbols(self) -> tuple[str, list[str]]:
        n = len(self.coefficients)
        return f"P_{n} X_{n + self.horizon}", [f"X_{t}" for t in range(n, 0, -1)]


def project(
    cov_w: ArrayLike,
    cov_uw: ArrayLike,
    var_u: float,
    *,
    mean_w: ArrayLike = 0.0,
    mean_u: float = 0.0,
) -> Projection:
    """P(U | W), from Var(W) a = Cov(U, W); its error is Var(U) − a · Cov(U, W).

    If some W_k is a function of the others, many a give this one predictor: the smallest is
    returned, each W_k being measured in its own standard deviation. `mean_w` and `mean_u` are the
    means of W and U.

    >>> project([[4, 1], [1, 4]], [2, 2], 4)  # a gap in an AR(1), from its two neighbours
    P(U | W) = 0.4 W_1 + 0.4 W_2
    Mean squared error: 2.4
    """
    cov_w = as_covariance_matrix(cov_w, "cov_w")
    cov_uw, var_u = _as_vector(cov_uw, "cov_uw", len(cov_w)), as_number(var_u, "var_u", 0)
    means = as_floats(mean_w, "mean_w")
    means = _as_vector(means if means.ndim else np.full(len(cov_w), means), "mean_w", len(cov_w))
    joint = np.block([[cov_w, cov_uw[:, None]], [cov_uw, var_u]])
    require_non_negative(joint, "the matrix made of cov_w, cov_uw and var_u")
    scale = standard_deviations(cov_w)
    a = np.linalg.lstsq(cov_w / scale / scale[:, None], cov_uw / scale, ROUNDING)[0] / scale
    mse = _zero_if_rounding(var_u - float(a @ cov_uw), var_u)
    return Projection(read_only(a), mse, as_number(mean_u, "mean_u"), read_only(means))


def best_linear_predictor(
    gamma: ArrayLike, n: int, horizon: int = 1, mean: float = 0.0
) -> LinearPredictor:
    """P_n X_{n+horizon} for a stationary process with this autocovariance and this mean.

    >>> best_linear_predictor([4, 2, 1, 0.5], n=2, horizon=2, mean=8)
    P_2 X_4 = 6 + 0.25 X_2
    Mean squared error: 3.75
    """
    gamma, mean = as_series(gamma, "gamma"), as_number(mean, "mean")
    n, horizon = as_count(n, "n", at_least=0), as_count(horizon, "horizon")
    require_room(n, n, f"the matrix Γ_n for n = {n:,}", "choose a smaller n")
    last_lag = n + horizon - 1 if n else 0
    if last_lag >= len(gamma):
        raise ValueError(
            f"gamma stops at lag {len(gamma) - 1}, but X_{n + horizon} is {last_lag} steps from "
            f"X_1; give γ(0), …, γ({last_lag}), or choose a smaller n or horizon"
        )
    # The recursion serves only to refuse what is no autocovariance, or makes Γ_n singular.
    for row, v in levinson_rows(gamma[: last_lag + 1]):
        if v == 0 and len(row) >= n:
            break
    a, mse = solve_prediction_equations(gamma, n, horizon) if n else (np.empty(0), gamma[0])
    if mse < -1e-6 * gamma[0]:
        raise no_autocovariance("it gives a negative mean squared error")
    mse = _zero_if_rounding(mse, gamma[0])
    return LinearPredictor(read_only(a), mse, mean, read_only(np.full(n, mean)), horizon)


def _zero_if_rounding(mse: float, variance: float) -> float:
    return float(mse) if mse > ROUNDING * variance else 0.0


def _as_vector(values: ArrayLike, name: str, size: int) -> Array:
    vector = as_floats(values, name)
    if vector.ndim > 1 or vector.size != size or not np.isfinite(vector).all():
        raise ValueError(
            f"{name} must hold {counted(size, 'finite number')}, but has shape {vector.shape} or "
            "a missing value; give one for each variable in W"
        )
    return vector.ravel()
