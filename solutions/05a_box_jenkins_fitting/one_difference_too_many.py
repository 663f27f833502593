"""One difference too many."""

from typing import Any

import tsedu as ts
from tsedu.checks import Question, Value, on_paper


def _difference(phi: float) -> Any:
    # Count in units of γ(0). The autocovariances of X are then ρ(h) = φ^h.
    rho = [1, phi, phi**2, phi**3]
    # Var(X_t − X_{t−1}) is the two variances, less twice the covariance.
    variance_ratio = 2 * rho[0] - 2 * rho[1]
    # Cov(X_{t+h} − X_{t+h−1}, X_t − X_{t−1}) has four terms: 2γ(h) − γ(h − 1) − γ(h + 1).
    gamma_w1 = 2 * rho[1] - rho[0] - rho[2]
    gamma_w2 = 2 * rho[2] - rho[1] - rho[3]
    # For correlations, divide by the variance of W.
    rho_of_w = [gamma_w1 / variance_ratio, gamma_w2 / variance_ratio]
    return variance_ratio, rho_of_w


MISTAKES = """
[variance_ratio]
covariance left out: X_t and X_{t−1} are correlated, so their variances do not simply add.
    - 2 * rho[1] =>
flipped sign: The variance of a difference subtracts twice the covariance.
    - 2 * rho[1] => + 2 * rho[1]
covariance counted once: Var(A − B) = Var A + Var B − 2 Cov(A, B), with a 2.
    - 2 * rho[1] => - rho[1]
wrong lag: X_t and X_{t−1} are one step apart: their correlation is φ, not φ².
    - 2 * rho[1] => - 2 * rho[2]

[variance_ratio: sometimes]
variances subtracted: The variance of a difference is not the difference of the variances.
    => 0
wrong divisor: This is Var W / σ². Divide by Var X, which is σ² / (1 − φ²).
    => 2 / (1 + phi)
noise for difference: This is Var Z / Var X. The noise is X_t − φ X_{t−1}, and W has no φ.
    => 1 - phi**2
noise left out: W_t = (φ − 1) X_{t−1} + Z_t: add the variance of Z_t.
    => (1 - phi) ** 2
wrong unit: In W_t = (φ − 1) X_{t−1} + Z_t, Var Z is (1 − φ²) Var X, not Var X.
    => (1 - phi) ** 2 + 1

[rho_of_w]
wrong divisor: Divide by the variance of W, not by that of X.
    gamma_w1 / variance_ratio, gamma_w2 / variance_ratio => gamma_w1, gamma_w2
AR part left out: That is the ACF of differenced white noise, the case φ = 0.
    phi, phi**2, phi**3 => 0, 0, 0
taken for an MA(1): W keeps the AR part of X, so its ACF does not stop after lag 1.
    gamma_w2 / variance_ratio => 0

[rho_of_w: sometimes]
ACF of X: These are the autocorrelations of X, and those of W are asked.
    => [phi, phi**2]
taken for an AR(1): W is no AR(1), so ρ_W(2) is not ρ_W(1)². Expand the covariance at lag 2.
    => [(phi - 1) / 2, (phi - 1) ** 2 / 4]
index off by one: The list starts at lag 1, and ρ_W(0) = 1 is not in it.
    => [1, (phi - 1) / 2]
index off by one: These are lags 2 and 3. At lag 1, γ(h − 1) is γ(0).
    => ts.ARMA([phi], [-1]).acf(3)[2:]
term left out: Two of the four terms are γ(h): count both.
    = 2 * rho[1] => = rho[1]
    = 2 * rho[2] => = rho[2]
wrong divisor: Var W is 2 (1 − φ) γ(0), with a 2.
    variance_ratio, gamma_w2 / variance_ratio => (1 - phi), gamma_w2 / (1 - phi)
wrong divisor: Var W is not 2γ(0): the covariance counts.
    variance_ratio, gamma_w2 / variance_ratio => 2, gamma_w2 / 2
cross terms left out: The covariance of two differences has four terms: γ(h − 1) and γ(h + 1) too.
    - rho[0] - rho[2] =>
    - rho[1] - rho[3] =>
wrong divisor: These are γ_W(h) / σ². Divide γ_W(h) by the variance of W.
    variance_ratio, gamma_w2 / variance_ratio => (1 - phi**2), gamma_w2 / (1 - phi**2)
"""

OVERDIFFERENCING = Question(
    "one_difference_too_many",
    "One difference too many",
    points=3,
    draw=lambda rng: {"phi": int(rng.integers(55, 81)) / 100},
    worked=_difference,
    parts=[
        Value("variance_ratio", lambda g: 2 * (1 - g.phi), atol=0.0011, decimals=3),
        Value(
            "rho_of_w",
            lambda g: ts.ARMA([g.phi], [-1]).acf(2)[1:],
            atol=0.0011,
            weight=2,
            decimals=3,
            allowed=[on_paper(_difference, "rho_of_w", 4)],
        ),
    ],
    hints=[
        "Expand Cov(X_{t+h} − X_{t+h−1}, X_t − X_{t−1}) into four terms.",
        "γ_W(h) = 2γ(h) − γ(h − 1) − γ(h + 1), and γ(h) = φ^|h| γ(0).",
    ],
    mistakes=MISTAKES,
)
