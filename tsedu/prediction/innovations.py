"""The innovations algorithm: predictors as sums of past errors, for any covariance matrix."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tsedu._support.arrays import read_only, triangle_table
from tsedu._support.dates import dated, index_of
from tsedu._support.display import Shown, Summary
from tsedu._support.inputs import Array, Values, as_count, as_series, counted
from tsedu.prediction.covariance import as_covariance_matrix, cholesky_factor

CHOLESKY_FROM_SIZE = 200


def innovations_recursion(kappa: Array) -> tuple[Array, Array]:
    """The triangle θ and the errors v, in the order v_0; θ_11, v_1; θ_22, θ_21, v_2; …

    θ_{n,n−k} = (κ(n+1, k+1) − Σ_{j<k} θ_{k,k−j} θ_{n,n−j} v_j) / v_k
    v_n       = κ(n+1, n+1) − Σ_{j<n} θ_{n,n−j}² v_j

    Python counts from 0, so κ(n+1, k+1) is `kappa[n, k]`.
    """
    theta, v = np.zeros(kappa.shape), np.zeros(len(kappa))
    for n in range(len(kappa)):
        for k in range(n):
            j = np.arange(k)
            theta[n, n - k] = (kappa[n, k] - (theta[k, k - j] * theta[n, n - j]) @ v[j]) / v[k]
        j = np.arange(n)
        v[n] = kappa[n, n] - theta[n, n - j] ** 2 @ v[j]
    return theta, v


def triangle_from_cholesky(factor: Array) -> tuple[Array, Array]:
    """The same θ and v, read from κ = L Lᵀ: θ_{n,n−k} = L[n, k] / L[k, k] and v_n = L[n, n]²."""
    theta, diagonal = np.zeros(factor.shape), factor.diagonal()
    for n in range(len(factor)):
        theta[n, n:0:-1] = factor[n, :n] / diagonal[:n]
    return theta, diagonal**2


def one_step_predictions(theta: Array, x: Array) -> Array:
    """X̂_1 = 0 and X̂_{n+1} = Σ_{j=1}^n θ_nj (X_{n+1−j} − X̂_{n+1−j}): one for each value of x."""
    x_hat = np.zeros(len(x))
    for n in range(1, len(x)):
        j = np.arange(1, n + 1)
        x_hat[n] = theta[n, j] @ (x[n - j] - x_hat[n - j])
    return x_hat


def direct_prediction(theta: Array, innovations: Array, h: int) -> float:
    """P_n X_{n+h} = Σ_{j=h}^{n+h−1} θ_{n+h−1,j} (X_{n+h−j} − X̂_{n+h−j}), with no step between."""
    n = len(innovations)
    j = np.arange(h, n + h)
    return float(theta[n + h - 1, j] @ innovations[n + h - 1 - j])


def direct_mse(theta: Array, v: Array, n: int, h: int) -> float:
    """v_{n+h−1} + Σ_{j=1}^{h−1} θ_{n+h−1,j}² v_{n+h−1−j}: the innovations still to come."""
    j = np.arange(1, h)
    return float(v[n + h - 1] + theta[n + h - 1, j] ** 2 @ v[n + h - 1 - j])


@dataclass(frozen=True, repr=False, eq=False)
class OneStep(Shown):
    """For each t: X̂_t from the values before it, the innovation X_t − X̂_t, and its variance."""

    fitted: Values
    residuals: Values
    mse: Values

    def _summary(self) -> Summary:
        columns = {"prediction": self.fitted, "innovation": self.residuals, "mse": self.mse}
        if isinstance(self.fitted, pd.Series):
            return [pd.DataFrame(columns)]
        return [pd.DataFrame(columns, index=pd.RangeIndex(1, len(self.fitted) + 1, name="t"))]


@dataclass(frozen=True, repr=False, eq=False)
class Innovations(Shown):
    """`theta[n, j]` is θ_nj, the weight of the j-th latest innovation; `v[n]` is v_n.

    The methods take x_1, …, x_n from a process with mean 0.
    """

    theta: Array
    v: Array

    def one_step(self, x: ArrayLike) -> OneStep:
        """X̂_1, …, X̂_n, with the innovations and their variances v_0, …, v_{n−1}."""
        values = as_series(x, at_least=0)
        self._require_reach(len(values))
        x_hat = one_step_predictions(self.theta, values)
        columns = x_hat, values - x_hat, self.v[: len(values)]
        return OneStep(*(dated(column, index_of(x)) for column in columns))

    def predict(self, x: ArrayLike, *, horizon: int = 1) -> float:
        """The number P_n X_{n+horizon}."""
        innovations = np.asarray(self.one_step(x).residuals)
        self._require_reach(len(innovations) + as_count(horizon, "horizon"))
        return direct_prediction(self.theta, innovations, horizon)

    def mse(self, n: int, *, horizon: int = 1) -> float:
        """The mean squared error of P_n X_{n+horizon}."""
        self._require_reach(as_count(n, "n", at_least=0) + as_count(horizon, "horizon"))
        return direct_mse(self.theta, self.v, n, horizon)

    def to_frame(self) -> pd.DataFrame:
        """The triangle and v_n as a table."""
        return triangle_table("θ", self.theta, self.v, len(self.v))

    def _require_reach(self, t: int) -> None:
        if t > len(self.v):
            raise ValueError(
                f"predicting X_{t} needs the covariances of X_1, …, X_{t}, but kappa has "
                f"{counted(len(self.v), 'row')}; pass a {t} × {t} kappa, or fewer values"
            )

    def _summary(self) -> Summary:
        title = f"Innovations to order {len(self.v) - 1}: X̂_(n+1) = Σ θ_nj (X_(n+1−j) − X̂_(n+1−j))"
        return [title, triangle_table("θ", self.theta, self.v)]


def innovations_algorithm(kappa: ArrayLike) -> Innovations:
    """The one-step predictors for any covariance matrix `kappa` of X_1, X_2, …, stationary or not.

    A large matrix goes to LAPACK's Cholesky factorisation, which is the same recursion.

    >>> walk = innovations_algorithm([[1, 1, 1], [1, 2, 2], [1, 2, 3]])
    >>> walk.theta[2, 1:], walk.v, walk.predict([5, 7])
    (array([1., 1.]), array([1., 1., 1.]), 7.0)
    """
    kappa = as_covariance_matrix(kappa, "kappa")
    factor = cholesky_factor(kappa, "kappa")
    if len(kappa) < CHOLESKY_FROM_SIZE:
        theta, v = innovations_recursion(kappa)
    else:
        theta, v = triangle_from_cholesky(factor)
    v[factor.diagonal() == 0] = 0  # not a rounding error of either sign
    return Innovations(read_only(theta), read_only(v))
