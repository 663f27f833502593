"""Sample autocovariances and autocorrelations, and the bands that say which ones are noise."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import solve_toeplitz
from scipy.signal import fftconvolve
from scipy.sparse.linalg import LinearOperator, cg
from scipy.special import ndtri

from tsedu._support.inputs import Array, as_count, as_number, as_vector, counted, require_variation
from tsedu.basics.calendar import trimmed, with_few_gaps
from tsedu.prediction.levinson import partial_autocorrelations

FFT_FROM_LAG = 500
BY_PAIRS = "the correlations use the pairs of values that no gap breaks"


def sample_autocovariance(x: Array, max_lag: int) -> Array:
    """γ̂(h) = (1/n) Σ_{t=1}^{n−h} (x_{t+h} − x̄)(x_t − x̄), for h = 0, …, `max_lag`."""
    n = len(x)
    centred = x - x.mean()
    return np.array([centred[h:] @ centred[: n - h] / n for h in range(max_lag + 1)])


def acvf(x: ArrayLike, max_lag: int | None = None) -> Array:
    """The sample autocovariances γ̂(0), …, γ̂(`max_lag`); by default up to n/4.

    Dividing by n at every lag makes the sequence non-negative definite, as a true one is.
    With a few gaps, the sum at lag h runs over the m pairs that are whole, and is divided by m + h.

    >>> acvf([1, 2, 3, 4], 2)
    array([ 1.25  ,  0.3125, -0.375 ])
    """
    values = trimmed(with_few_gaps(x, BY_PAIRS, at_least=1)[0])
    return _autocovariance(values, max_lag)


def _autocovariance(values: Array, max_lag: int | None) -> Array:
    n = len(values)
    max_lag = n // 4 if max_lag is None else as_count(max_lag, "max_lag", at_least=0)
    if max_lag >= n:
        raise ValueError(
            f"max_lag = {max_lag} is too large: x has {counted(n, 'value')}, so no two are that "
            f"far apart; choose max_lag ≤ {n - 1}"
        )
    values -= values[0]  # an origin far from the data would cost digits
    if not (seen := ~np.isnan(values)).all():
        pairs = fftconvolve(seen * 1.0, seen[::-1])[n - 1 : n + max_lag].round()
        gamma = _autocovariance(np.where(seen, values, np.nanmean(values)), max_lag)
        return gamma * n / (pairs + np.arange(max_lag + 1))
    if max_lag < FFT_FROM_LAG:
        return sample_autocovariance(values, max_lag)
    values -= values.mean()
    return fftconvolve(values / n, values[::-1])[n - 1 : n + max_lag]


def acf(x: ArrayLike, max_lag: int | None = None) -> Array:
    """The sample autocorrelations ρ̂(h) = γ̂(h) / γ̂(0), from lag 0 to `max_lag`, or to n/4.

    A few values may be missing: as in `acvf`, each lag uses the pairs that no gap breaks.

    >>> acf([1, 2, 3, 4], 2)
    array([ 1.  ,  0.25, -0.3 ])
    """
    return _autocorrelation(_scaled(x, BY_PAIRS), max_lag)


def _scaled(x: ArrayLike, how: str) -> Array:
    values = trimmed(with_few_gaps(x, how, at_least=2, purpose="a correlation")[0])
    seen = values[~np.isnan(values)]
    require_variation(seen, "its variance γ(0) is 0 and ρ(h) = γ(h) / γ(0) is undefined")
    return (values - values[0]) / np.ptp(seen)


def _autocorrelation(values: Array, max_lag: int | None) -> Array:
    gamma = _autocovariance(values, max_lag)
    return np.clip(gamma / gamma[0], -1, 1)


def pacf(x: ArrayLike, max_lag: int | None = None) -> Array:
    """The sample partial autocorrelations 1, φ̂_11, φ̂_22, …: Durbin-Levinson on ρ̂, to `max_lag`.

    A few values may be missing. The recursion would magnify the errors of correlations taken on
    different pairs, so each gap first gets the value that a long autoregression expects there.

    >>> pacf([1, 2, 3, 4], 2).round(3)
    array([ 1.   ,  0.25 , -0.387])
    """
    values = _scaled(x, "each is estimated by a long autoregression")
    return partial_autocorrelations(_autocorrelation(_completed(values), max_lag))


def _completed(values: Array) -> Array:
    """In turn, fit an autoregression, and choose the missing values that make its errors least."""
    if not (gaps := np.isnan(values)).any():
        return values
    z, count = np.where(gaps, 0, values - np.nanmean(values)), int(gaps.sum())
    for _ in range(5):
        gamma = sample_autocovariance(z, max(min(int(10 * np.log10(len(z))), len(z) // 4), 1))
        phi = np.r_[1, -solve_toeplitz(gamma[:-1], gamma[1:])]

        def slope(u: Array, known: Array | float = 0, phi: Array = phi) -> Array:
            """Of half the sum of squared errors, if the gaps hold u."""
            series = np.where(gaps, 0.0, known)
            series[gaps] = u
            return np.correlate(np.convolve(series, phi), phi, "valid")[gaps]

        z[gaps] = cg(LinearOperator((count, count), slope), -slope(np.zeros(count), z))[0]
    return z


def white_noise_band(n: int, *, level: float = 0.95) -> float:
    """1.96/√n: the ACF or PACF of n values of independent noise lies within ± this, at 95 %.

    Another `level` changes the 1.96.

    >>> round(white_noise_band(100), 3)
    0.196
    """
    level = as_number(level, "level", 0, 1, strict=True)
    return float(ndtri((1 + level) / 2) / np.sqrt(as_count(n, "n")))


def bartlett_band(x: ArrayLike, max_lag: int | None = None, *, level: float = 0.95) -> Array:
    """By lag h, 1.96 √((1 + 2 Σ_{j<h} ρ̂(j)²) / n): the band for ρ̂(h) if x is an MA(h − 1).

    Entry 0 is 0, since ρ̂(0) is always 1. `max_lag` is as in `acf`; `level` changes the 1.96.

    >>> bartlett_band([1, 2, 3, 4], 2).round(2)
    array([0.  , 0.98, 1.04])
    """
    rho = acf(x, max_lag)
    inflation = 2 * np.cumsum(rho[:-1] ** 2) - 1  # the sum includes ρ(0)² = 1
    return white_noise_band(observed(x), level=level) * np.sqrt(np.r_[0.0, inflation])


def observed(x: ArrayLike) -> int:
    """The n of the bands: how many values of x are not missing."""
    return int(np.sum(~np.isnan(as_vector(x, "x", gaps=True))))
