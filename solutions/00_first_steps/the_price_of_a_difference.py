"""The price of a difference."""

from typing import Any

from tsedu.checks import Question, Value


def _price(phi: float, sigma2: float) -> Any:
    # D_t = b + Y_t − Y_{t−1}. A constant changes no covariance, so we need only those of Y.
    gamma_0 = sigma2 / (1 - phi**2)
    gamma_1 = phi * gamma_0
    gamma_2 = phi**2 * gamma_0
    # The variance of a difference: the two variances, less twice the covariance.
    variance_d = 2 * gamma_0 - 2 * gamma_1
    # Cov(Y_{t+1} − Y_t, Y_t − Y_{t−1}) has four terms: γ(1) − γ(2) − γ(0) + γ(1).
    covariance_d = 2 * gamma_1 - gamma_0 - gamma_2
    # The correlation of D is divided by the variance of D, not by that of Y.
    rho_d = covariance_d / variance_d
    return variance_d, rho_d


MISTAKES = """
[variance_d]
covariance left out: Y_t and Y_{t−1} are correlated, so their variances do not simply add.
    - 2 * gamma_1 =>
noise for series: σ² is the variance of Z_t. That of Y_t is larger.
    / (1 - phi**2) =>
flipped sign: In the variance of a difference, the covariance is subtracted.
    - 2 * gamma_1 => + 2 * gamma_1
factor left out: In the variance of a difference, the covariance counts twice.
    - 2 * gamma_1 => - gamma_1
noise for series: This would hold if Y were white noise.
    2 * gamma_0 - 2 * gamma_1 => 2 * sigma2
square left out: The variance of an AR(1) has 1 − φ², not 1 − φ.
    1 - phi**2 => 1 - phi
constant counted: The slope b is the mean of D. A constant adds nothing to a variance.
    => right + b**2
constant counted:
    => right + b

[variance_d: sometimes]
difference left out: This is the variance of Y. Differencing changes it.
    2 * gamma_0 - 2 * gamma_1 => gamma_0
noise for series: This is the variance of Z_t = Y_t − φ Y_{t−1}. In D there is no φ.
    2 * gamma_0 - 2 * gamma_1 => sigma2

[rho_d]
difference left out: This is the autocorrelation of Y. Differencing changes it.
    => phi
covariance left out: This would hold if Y were white noise. All four covariances count.
    => -0.5
covariance for correlation: This is the autocovariance of D at lag 1: divide it by the variance of
    D.
    / variance_d =>
wrong divisor: Divide by the variance of D, not by that of Y.
    / variance_d => / gamma_0
term left out: γ(2) is missing. The covariance of two differences has four terms.
    - gamma_2 =>
term left out: γ(1) comes twice. The covariance of two differences has four terms.
    = 2 * gamma_1 => = gamma_1
"""

DIFFERENCED = Question(
    "the_price_of_a_difference",
    "The price of a difference",
    points=4,
    draw=lambda rng: {
        "b": int(rng.integers(2, 6)),
        "phi": int(rng.integers(11, 18)) / 20,
        "sigma2": int(rng.integers(2, 10)),
    },
    worked=_price,
    parts=[
        Value("variance_d", lambda g: 2 * g.sigma2 / (1 + g.phi), atol=0.011, decimals=3),
        Value("rho_d", lambda g: -(1 - g.phi) / 2, atol=0.006, decimals=3),
    ],
    hints=[
        "D_t = b + Y_t − Y_{t−1}, and a constant changes no covariance.",
        "With γ the autocovariance of Y, Var D_t = 2γ(0) − 2γ(1).",
        "Expand Cov(Y_{t+1} − Y_t, Y_t − Y_{t−1}) into four terms, and use γ(h) = φ^h γ(0).",
    ],
    mistakes=MISTAKES,
)
