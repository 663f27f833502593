"""The innovations algorithm for an ARMA process, in time and memory linear in n.

With m = max(p, q), let W_t = X_t for t ≤ m and W_t = φ(B) X_t afterwards. W has the one-step
errors of X, and its covariance matrix κ is zero outside a band. The innovations algorithm is the
Cholesky factorisation κ = L Lᵀ, which LAPACK does within that band: v_n = L[n, n]² and
θ_nj = L[n, n − j] / L[n − j, n − j].

Here the model is causal with mean 0 and σ² = 1, and inputs are not checked. A band is stored as
LAPACK wants it: `band[h, j]` is the entry (j + h, j).
"""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg.lapack import dgesv, dpbtrf, dtbtrs
from scipy.signal import lfilter

from tsedu._support.arrays import MAX_ENTRIES, require_room
from tsedu._support.inputs import Array


def kappa_band(ar: Array, ma: Array, n: int) -> Array:
    """The covariances κ of W_1, …, W_n, in band storage."""
    p, q = len(ar), len(ma)
    m = max(p, q)
    if (m + 1) * n > MAX_ENTRIES:
        require_room(
            m + 1, n, f"the band of κ for {n:,} values", "use fewer values or lower orders"
        )
    phi, theta = np.zeros(m + 1), np.zeros(m + 1)
    phi[0], phi[1 : p + 1], theta[0], theta[1 : q + 1] = 1, -ar, 1, ma
    late = np.correlate(theta, theta, "full")[m:]
    band = late[None, :].repeat(n, axis=0).T
    if p:
        # The difference equations for lags 0 to m in one solve, since a fit runs this very often.
        cells, powers, both_early = _layout(m)
        psi = _solve(phi[None, :].repeat(m + 1, axis=0).T, theta)
        mixed = np.correlate(theta, psi, "full")[m:]
        left = np.bincount(cells, phi[powers]).reshape(m + 1, m + 1)
        _, _, gamma, singular = dgesv(left, mixed)
        band.T[:m] = np.where(both_early[:n], 0 if singular else gamma, mixed)
    return band


def cholesky_band(ar: Array, ma: Array, n: int) -> Array:
    """L such that κ = L Lᵀ, in band storage."""
    kappa = kappa_band(ar, ma, n)
    rows, early = len(kappa), n // 8
    if early > 50 + 3 * rows:  # once θ_nj and v_n have settled, later columns repeat the last
        head, failed_at = dpbtrf(kappa[:, : early + rows], lower=1)
        last = head[:, early]
        if not failed_at and np.abs(head.T[early - rows : early] - last).max() < 1e-15 * last[0]:
            factor = last[None, :].repeat(n, axis=0).T
            factor[:, :early] = head[:, :early]
            return factor
    factor, failed_at = dpbtrf(kappa, lower=1, overwrite_ab=1)
    if failed_at:
        raise ValueError(
            f"the covariance matrix of the first {failed_at} values is singular to within "
            "rounding, as happens when several roots crowd the unit circle; move them away from it"
        )
    return factor


def transformed(ar: Array, ma: Array, x: Array) -> Array:
    """W: the first max(p, q) values of x, then φ(B) x. x may have several columns."""
    m = max(len(ar), len(ma))
    if not len(ar) or len(x) <= m:
        return x
    w = x.copy("F")
    if x.ndim == 1:
        w[m:] -= np.correlate(x[m - len(ar) : -1], ar[::-1])
    else:
        for i in ar.nonzero()[0]:
            w[m:] -= ar[i] * x[m - i - 1 : -i - 1]
    return w


def standardised_errors(factor: Array, ar: Array, ma: Array, x: Array) -> Array:
    """L⁻¹ W: the errors x_t − x̂_t, each divided by its standard deviation."""
    return _solve(factor, transformed(ar, ma, x))


def one_step_errors(ar: Array, ma: Array, x: Array) -> tuple[Array, Array]:
    """The errors x_t − x̂_t for t = 1, …, n, and their variances v_0, …, v_{n−1}.

    >>> errors, v = one_step_errors(np.array([0.5]), np.array([]), np.array([2.0, 3.0]))
    >>> errors.round(3), v.round(3)
    (array([2., 2.]), array([1.333, 1.   ]))
    """
    factor = cholesky_band(ar, ma, len(x))
    return factor[0] * standardised_errors(factor, ar, ma, x), factor[0] ** 2


def gaussian_loglik(errors: Array, variances: Array) -> float:
    """The log-density of independent centred Gaussian errors: the exact log-likelihood."""
    return float(-0.5 * np.sum(np.log(2 * np.pi * variances) + errors**2 / variances))


def predict_ahead(
    ar: Array, ma: Array, x: Array, horizon: int, differencing: ArrayLike = (1.0,)
) -> tuple[Array, Array]:
    """P_n X_{n+h} for h = 1, …, `horizon`, and the mean squared errors, exact for any n ≥ 0.

    If X = δ(B) Y, the polynomial δ as `differencing` gives the mean squared errors of Y instead.
    """
    n, p, m = len(x), len(ar), max(len(ar), len(ma))
    factor = cholesky_band(ar, ma, n + horizon + m)[:, : n + horizon]
    rows = len(factor)

    # Future innovations are predicted by 0, so only the last few known ones reach the future W.
    standardised = standardised_errors(factor[:, :n], ar, ma, x)
    path = np.concatenate([x, np.zeros(horizon + rows)])
    for j in range(max(n - rows, 0), n):
        path[n : j + rows] += factor[n - j :, j] * standardised[j]
    for t in range(max(n, m), n + horizon):
        path[t] += ar @ path[t - p : t][::-1]

    # Each future innovation adds the square of its response, from W back to X, to the error.
    future = factor[:, n:]
    x_to_w = np.ones((p + 1, horizon), order="F")
    x_to_w[1:] = -ar[:, None] * (np.add.outer(np.arange(1, p + 1), n + np.arange(horizon)) >= m)
    settled = np.abs(future - future[:, -1:]).max(axis=0) <= 1e-14 * future[0, -1]
    mse = np.zeros(horizon)
    for j in range(horizon):
        impulse = np.concatenate([future[:, j], np.zeros(horizon)])[: horizon - j]
        squares = lfilter([1.0], differencing, _solve(x_to_w[:, j:], impulse)) ** 2
        if n + j >= m and settled[j:].all():  # all later responses are this one, delayed
            mse[j:] += np.cumsum(squares)
            break
        mse[j:] += squares
    return path[n : n + horizon], mse


@lru_cache(maxsize=16)
def _layout(m: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Where φ_i stands in equation k (at γ(|k − i|)), and which entries of κ have both t ≤ m."""
    k, i = np.indices((m + 1, m + 1))
    return (k * (m + 1) + abs(k - i)).ravel(), i.ravel(), (k + i < m)[:m]


def _solve(lower_band: Array, right: Array) -> Array:
    return dtbtrs(lower_band, right, uplo="L")[0] if len(right) else right
