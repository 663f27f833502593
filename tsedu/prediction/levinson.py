"""The Durbin-Levinson recursion: the one-step predictors of a stationary process, row by row."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tsedu._support.arrays import ROUNDING, read_only, require_room, triangle_table
from tsedu._support.display import Shown, Summary
from tsedu._support.inputs import Array, as_series, counted


def levinson_step(gamma: Array, phi: Array, v: float) -> tuple[Array, float]:
    """From row n − 1, `phi` = (φ_{n−1,1}, …, φ_{n−1,n−1}) and `v` = v_{n−1}, to row n and v_n.

    φ_nn = (γ(n) − Σ_k φ_{n−1,k} γ(n − k)) / v_{n−1}
    φ_nk = φ_{n−1,k} − φ_nn φ_{n−1,n−k}
    v_n  = v_{n−1} (1 − φ_nn²)

    >>> phi, v = levinson_step(np.array([2, 1, 0.2]), np.array([0.5]), 1.5)
    >>> print(phi.round(2), round(v, 2))
    [ 0.6 -0.2] 1.44
    """
    n = len(phi) + 1
    phi_nn = (gamma[n] - phi @ gamma[n - 1 : 0 : -1]) / v
    phi_nk = phi - phi_nn * phi[::-1]
    v_n = v * (1 - phi_nn**2)
    return np.concatenate([phi_nk, [phi_nn]]), v_n


@dataclass(frozen=True, repr=False, eq=False)
class DurbinLevinson(Shown):
    """`phi[n, k]` is φ_nk, the weight of X_{n+1−k} in P_n X_{n+1}; `v[n]` is its error v_n."""

    phi: Array
    v: Array

    @property
    def pacf(self) -> Array:
        """The partial autocorrelations 1, φ_11, φ_22, …"""
        return np.r_[1.0, self.phi.diagonal()[1:]]

    def predict(self, x: ArrayLike) -> float:
        """P_n X_{n+1} = φ_n1 x_n + … + φ_nn x_1, for n values of a process with mean 0."""
        values = as_series(x, at_least=0)
        n = len(values)
        if n >= len(self.v):
            raise ValueError(
                f"x has {counted(n, 'value')}, but the triangle stops at n = {len(self.v) - 1}; "
                f"give durbin_levinson γ(0), …, γ({n}), or pass only the latest values"
            )
        return float(self.phi[n, 1 : n + 1] @ values[::-1])

    def to_frame(self) -> pd.DataFrame:
        """The triangle and v_n as a table."""
        return triangle_table("φ", self.phi, self.v, len(self.v))

    def _summary(self) -> Summary:
        title = f"Durbin-Levinson to order {len(self.v) - 1}: P_n X_(n+1) = Σ φ_nk X_(n+1−k)"
        return [title, triangle_table("φ", self.phi, self.v)]


def durbin_levinson(gamma: ArrayLike) -> DurbinLevinson:
    """The best linear predictors of X_{n+1} from X_1, …, X_n, for every n up to the last lag.

    >>> result = durbin_levinson([2, 1, 0.2])
    >>> result.phi[2, 1:].round(2), result.v.round(2)
    (array([ 0.6, -0.2]), array([2.  , 1.5 , 1.44]))
    """
    gamma = as_series(gamma, "gamma")
    size = len(gamma)
    require_room(size, size, f"the triangle of order {size - 1:,}", "pass fewer lags of gamma")
    phi, v = np.zeros((size, size)), np.zeros(size)
    for n, (row, v_n) in enumerate(levinson_rows(gamma)):
        phi[n, 1 : n + 1], v[n] = row, v_n
    return DurbinLevinson(read_only(phi), read_only(v))


def partial_autocorrelations(gamma: Array) -> Array:
    """1, φ_11, φ_22, …, keeping one row of the triangle at a time."""
    return np.array([row[-1] if len(row) else 1.0 for row, _ in levinson_rows(gamma)])


def levinson_rows(gamma: Array) -> Iterator[tuple[Array, float]]:
    """Each row with its v_n, for n = 0, 1, …, for as long as `gamma` is an autocovariance."""
    _require_largest_at_zero(gamma)
    phi, v = np.empty(0), float(gamma[0])
    yield phi, v
    for n in range(1, len(gamma)):
        if v == 0:
            raise _singular(gamma, phi)
        phi, v = levinson_step(gamma, phi, v)
        if v < 1e-6 * gamma[0]:
            v = 0.0 if abs(v) <= ROUNDING * gamma[0] * (1 + phi @ phi) else v
        if v < 0:
            raise no_autocovariance(
                f"it gives φ_nn = {phi[-1]:.6g} at n = {n}, a partial correlation outside "
                f"[−1, 1], and so a negative mean squared error v_{n}"
            )
        yield phi, v


def no_autocovariance(reason: str) -> ValueError:
    return ValueError(
        f"gamma is not an autocovariance (it is not non-negative definite): {reason}; check its "
        "values, start at lag 0, do not round them, and divide sample autocovariances by n"
    )


def _require_largest_at_zero(gamma: Array) -> None:
    if gamma[0] < 0:
        raise no_autocovariance(f"γ(0) = {gamma[0]:g} is a variance, and cannot be negative")
    if (too_large := np.abs(gamma) > gamma[0] * (1 + ROUNDING)).any():
        lag = int(too_large.argmax())
        raise no_autocovariance(f"|γ({lag})| exceeds γ(0), so a correlation is outside [−1, 1]")
    if gamma[0] == 0:
        raise ValueError(
            "gamma has γ(0) = 0: the process is constant, and there is nothing to predict; "
            "pass the autocovariance of a series that varies"
        )


def _singular(gamma: Array, phi: Array) -> ValueError:
    n = len(phi)
    if abs(gamma[n + 1] - phi @ gamma[n:0:-1]) > 1e-4 * gamma[0]:
        return no_autocovariance(f"v_{n} = 0 fixes every later lag, and γ({n + 1}) disagrees")
    return ValueError(
        f"gamma is singular: v_{n} = 0 to within rounding, so each value is an exact linear "
        f"function of the {n} before it, as in a pure sinusoid, and with more of them the "
        f"weights are not unique; stop at n = {n}, or add the variance of some noise to γ(0)"
    )
