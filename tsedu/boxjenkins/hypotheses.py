"""Tests of whether a series is Gaussian white noise, each with its verdict in words."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtrc, ndtr

from tsedu._support.display import Shown, Summary, p_value
from tsedu._support.inputs import Array, as_count, as_series, as_vector, require_variation
from tsedu.basics.correlation import acf, observed

LEVEL = 0.05


@dataclass(frozen=True, repr=False, eq=False)
class HypothesisTest(Shown):
    """A statistic, its p-value, and what follows at the 5 % level."""

    name: str
    statistic: float
    pvalue: float
    null: str
    alternative: str

    @property
    def rejected(self) -> bool:
        return bool(self.pvalue < LEVEL)

    @property
    def verdict(self) -> str:
        if self.rejected:
            return f"{self.null} is rejected: {self.alternative}"
        return f"{self.null} is not rejected"

    def _summary(self) -> Summary:
        evidence = f"{self.name}: statistic {self.statistic:.2f}, p-value {p_value(self.pvalue)}."
        return [f"{evidence} At the 5 % level, {self.verdict}."]


def ljung_box(x: ArrayLike, lags: int, fitted: int = 0) -> HypothesisTest:
    """Q = n(n + 2) Σ ρ̂(h)² / (n − h) over h = 1, …, lags, against χ²(lags − fitted).

    For residuals, `fitted` is the number of AR and MA coefficients that were estimated. With a
    few gaps, ρ̂ is that of `acf`, and n counts the values that are there.

    >>> ljung_box([1, -1] * 10, lags=1).rejected
    True
    """
    lags, fitted = as_count(lags, "lags"), as_count(fitted, "fitted", at_least=0)
    purpose = f"the Ljung-Box test with {lags} lags"
    values = as_vector(x, "x", gaps=True)
    _standardised(values[~np.isnan(values)], lags + 1, purpose)
    return portmanteau(acf(x, lags), observed(x), fitted)


def portmanteau(rho: Array, n: int, fitted: int) -> HypothesisTest:
    """Ljung-Box on the autocorrelations `rho` of n values, from lag 0."""
    lags = len(rho) - 1
    if lags <= fitted:
        raise ValueError(
            f"lags = {lags} leaves no degree of freedom once the {fitted} fitted coefficients are "
            f"taken off; choose lags > {fitted}"
        )
    h = np.arange(1, lags + 1)
    Q = n * (n + 2) * np.sum(rho[h] ** 2 / (n - h))
    words = "white noise", "some autocorrelation is not 0"
    return HypothesisTest(
        f"Ljung-Box to lag {lags}", float(Q), float(chdtrc(lags - fitted, Q)), *words
    )


def arch_test(x: ArrayLike, lags: int) -> HypothesisTest:
    """T·R² of the regression of x_t² on its last `lags` values, against χ²(lags).

    T = n − lags is the number of rows. `x` is squared as it is, so it should have mean 0.

    >>> arch_test([0.1, -0.1] * 10 + [3, -3] * 10, lags=1).rejected
    True
    """
    lags = as_count(lags, "lags")
    values = _complete(x, at_least=2 * lags + 2, purpose=f"the ARCH test with {lags} lags")
    require_variation(np.abs(values[lags:]), "its variance cannot change", "the size of x")
    squares = (values / np.abs(values).max()) ** 2
    rows = np.lib.stride_tricks.sliding_window_view(squares, lags + 1)
    rows = rows - rows.mean(axis=0)  # centring stands for the regression's constant
    past, now = rows[:, :-1], rows[:, -1]
    explained = past @ np.linalg.lstsq(past, now)[0]
    TR2 = len(now) * (explained @ explained) / (now @ now)
    words = "constant variance", "the size of a value depends on the sizes before it"
    return HypothesisTest(f"ARCH to lag {lags}", float(TR2), float(chdtrc(lags, TR2)), *words)


def skewness_test(x: ArrayLike) -> HypothesisTest:
    """S / √(6/n) against N(0, 1), where S = μ₃ / μ₂^(3/2) is the skewness."""
    z = _standardised(x, 3, "the skewness test")
    S = np.mean(z**3)
    statistic = S / np.sqrt(6 / len(z))
    words = "zero skewness", f"the {'right' if S > 0 else 'left'} tail is the longer"
    return HypothesisTest("Skewness", float(statistic), float(2 * ndtr(-abs(statistic))), *words)


def kurtosis_test(x: ArrayLike) -> HypothesisTest:
    """(K − 3) / √(24/n) against N(0, 1), where K = μ₄ / μ₂² is the kurtosis."""
    z = _standardised(x, 3, "the kurtosis test")
    K = np.mean(z**4)
    statistic = (K - 3) / np.sqrt(24 / len(z))
    words = "a kurtosis of 3", f"the tails are {'heavier' if K > 3 else 'lighter'} than Gaussian"
    return HypothesisTest("Kurtosis", float(statistic), float(2 * ndtr(-abs(statistic))), *words)


def jarque_bera(x: ArrayLike) -> HypothesisTest:
    """n S² / 6 + n (K − 3)² / 24 against χ²(2): skewness and kurtosis tested together.

    >>> jarque_bera([-1, 1] * 12)
    Jarque-Bera: statistic 4.00, p-value 0.135. At the 5 % level, normality is not rejected.
    """
    z = _standardised(x, 3, "the Jarque-Bera test")
    JB = skewness_test(z).statistic ** 2 + kurtosis_test(z).statistic ** 2
    words = "normality", "skewness or kurtosis is not that of a Gaussian"
    return HypothesisTest("Jarque-Bera", float(JB), float(chdtrc(2, JB)), *words)


def _standardised(x: ArrayLike, at_least: int, purpose: str) -> Array:
    values = _complete(x, at_least=at_least, purpose=purpose)
    require_variation(values, f"{purpose} has nothing to measure")
    centred = (values - values.mean()) / np.ptp(values)
    return centred / centred.std()


def _complete(x: ArrayLike, *, at_least: int, purpose: str) -> Array:
    """The usual advice, to fill the gaps, would put correlation into what is being tested."""
    values = as_series(x, at_least=at_least, purpose=purpose, gaps=True)
    if np.isnan(values).any():
        raise ValueError(
            f"x has missing values, which {purpose} cannot take; validate tests the residuals "
            "of fit_arima across gaps, or pass pd.Series(x).dropna().to_numpy()"
        )
    return values
