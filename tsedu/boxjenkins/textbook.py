"""The Box-Jenkins loop formula by formula: a unit root, the likelihood, and the forecasts.

Inputs are not checked. `dickey_fuller` and `fit_arima` are the quick and careful forms.
"""

import numpy as np
from scipy.optimize import minimize

from tsedu._support.inputs import Array
from tsedu.arma.difference_equations import roots_outside_unit_circle
from tsedu.arma.prediction import arma_predictions, kappa_matrix
from tsedu.prediction.innovations import innovations_recursion


def dickey_fuller_tau(x: Array, k: int = 0, trend: str = "c") -> float:
    """τ = b / se(b), by least squares in ∇x_t = b x_{t−1} + Σ_{j=1}^k c_j ∇x_{t−j} + trend + z_t.

    >>> round(dickey_fuller_tau(np.array([1.0, 1, 0, 0]), trend="n"), 3)  # b = −1/2, se² = 1/8
    -1.414
    """
    t, change = np.arange(k + 1, len(x)), np.diff(x, prepend=np.nan)
    lagged = [change[t - j] for j in range(1, k + 1)]
    terms = {"n": [], "c": [t**0], "ct": [t**0, t]}[trend]
    R = np.column_stack([x[t - 1], *lagged, *terms])  # a column for each regressor
    inverse = np.linalg.inv(R.T @ R)
    beta = inverse @ R.T @ change[t]  # b comes first
    z = change[t] - R @ beta
    sigma2 = z @ z / (len(t) - len(beta))
    return float(beta[0] / np.sqrt(sigma2 * inverse[0, 0]))


def innovations_loglik(x: Array, ar: Array, ma: Array, mu: float) -> float:
    """log L = −½ Σ [log 2πσ²v_{t−1} + e_t² / σ²v_{t−1}], where e_t = x_t − x̂_t.

    σ² is at its best, the mean of the e_t² / v_{t−1}. The model must be causal.

    >>> none = np.array([])  # white noise with σ² = 1: −log 2π − 1
    >>> round(innovations_loglik(np.array([1.0, 3]), none, none, mu=2), 3)
    -2.838
    """
    theta, v = innovations_recursion(kappa_matrix(ar, ma, len(x)))
    e = x - mu - arma_predictions(ar, ma, theta, x - mu, horizon=0)
    sigma2 = np.mean(e**2 / v)
    return float(-np.sum(np.log(2 * np.pi * sigma2 * v) + e**2 / (sigma2 * v)) / 2)


def maximum_likelihood(x: Array, p: int, q: int) -> Array:
    """The φ_1, …, φ_p, θ_1, …, θ_q and μ at the top of log L, in one climb from near white noise.

    The top may be a local one, and so `fit_arima` climbs from several starts.

    >>> maximum_likelihood(np.array([1.0, 2, 6]), 0, 0).round(2)  # white noise: the sample mean
    array([3.])
    """

    def minus_loglik(guess: Array) -> float:
        ar, ma, mu = guess[:p], guess[p:-1], guess[-1]
        if not (roots_outside_unit_circle(-ar) and roots_outside_unit_circle(ma)):
            return np.inf  # not causal, or not invertible
        return -innovations_loglik(x, ar, ma, mu)

    start = np.r_[np.full(p + q, 0.1), x.mean()]
    return minimize(minus_loglik, start, method="Nelder-Mead").x


def forecast_recursion(x: Array, delta: float, ar: Array, d: int, ma: Array, horizon: int) -> Array:
    """X̂_{n+h} = δ + Σ φ_i X̂_{n+h−i} + Σ θ_j Ẑ_{n+h−j}, with the φ_i of φ(B) (1 − B)^d.

    The noise is taken as 0 at the start, so MA terms need a long past and an invertible model.

    >>> forecast_recursion(np.array([10.738]), 5, np.array([0.5]), 0, np.array([]), horizon=2)
    array([10.369 , 10.1845])
    """
    phi = ar
    for _ in range(d):
        phi = -np.convolve(np.r_[1, -phi], [1.0, -1.0])[1:]  # times 1 − B
    n, p, q = len(x), len(phi), len(ma)
    i, j = np.arange(1, p + 1), np.arange(1, q + 1)
    x, z = np.r_[x, np.zeros(horizon)], np.zeros(n + horizon + q)  # z[−1], …, z[−q] stay 0
    for t in range(p, n + horizon):
        x_hat = delta + phi @ x[t - i] + ma @ z[t - j]
        if t < n:
            z[t] = x[t] - x_hat  # a past noise is the residual
        else:
            x[t] = x_hat  # a future value is its forecast, and its noise is 0
    return x[n:]
