"""The error variance of SES on a random walk with noise, and the α that minimises it."""

from typing import Any

import numpy as np

from tsedu.checks import Given, Question, Value, on_paper


def _best_alpha(q: float, alpha: float) -> Any:
    # Since L_{t−1} = L_{t−2} + α e_{t−1}, the errors obey e_t = (1 − α) e_{t−1} + D_t, where
    # D_t = X_t − X_{t−1} = W_t + Z_t − Z_{t−1}. Its three noises are uncorrelated.
    change_variance = q + 2
    # e_{t−1} holds +Z_{t−1}, and D_t holds −Z_{t−1}. They share nothing else.
    covariance = -1
    # Take variances: V = (1 − α)² V + Var D + 2 (1 − α) Cov. Solve for V.
    kept = 1 - alpha
    error_variance = (change_variance + 2 * kept * covariance) / (1 - kept**2)
    # That is V = (q + 2α) / (α (2 − α)), whose derivative is 0 where α² + qα − q = 0.
    discriminant = q**2 + 4 * q
    # One root is negative. The other lies between 0 and 1.
    best_alpha = (np.sqrt(discriminant) - q) / 2
    return error_variance, best_alpha


def _steady_gain(g: Given) -> float:
    """The best α by another road: the level's error variance P solves P² = q (P + 1)."""
    P = np.roots([1, -g.q, -g.q]).max()
    return float(P / (P + 1))


MISTAKES = """
[error_variance]
covariance left out: e_{t−1} and X_t − X_{t−1} both hold Z_{t−1}, so they are correlated.
    covariance = -1 => covariance = 0
flipped sign: Z_{t−1} enters e_{t−1} with a plus, and X_t − X_{t−1} with a minus.
    covariance = -1 => covariance = 1
noise left out: This is the error in forecasting M_t, and it is X_t that we forecast.
    => error_variance - 1
one noise left out: X_t − X_{t−1} holds both Z_t and Z_{t−1}.
    q + 2 => q + 1
variance squared: q is the variance of W already.
    q + 2 => q**2 + 2

[error_variance: sometimes]
naive forecast: This is Var(X_t − X_{t−1}), the case α = 1. The old error counts too.
    => q + 2
level taken as known: This is Var(W_t + Z_t). But L_{t−1} is not M_{t−1}, and its error counts too.
    => q + 1
best α for yours: This is the least V. Give V at the α that you drew.
    => 1 / (1 - best_alpha)
weights swapped: α is the weight of the new value, and 1 − α that of the old level.
    1 - alpha => alpha
two terms left out: X_t − X_{t−1} holds Z_{t−1} too, which is also in e_{t−1}.
    q + 2 => q + 1
    covariance = -1 => covariance = 0
brackets left out: The whole of α (2 − α) divides: put it in brackets.
    / (1 - kept**2) => / alpha * (2 - alpha)
variances subtracted: Var(Z_t − Z_{t−1}) is 1 + 1: a minus does not take variance away.
    q + 2 => q
    covariance = -1 => covariance = 0
not solved for V: V stands on both sides: e_{t−1} has the variance V too.
    / (1 - kept**2) =>

[best_alpha]
wrong root: Of the two roots, keep the one in [0, 1].
    np.sqrt(discriminant) => -np.sqrt(discriminant)
flipped sign: Check the sign of q outside the root: α² + qα − q must be 0.
    np.sqrt(discriminant) - q => np.sqrt(discriminant) + q

[best_alpha: sometimes]
1 − α for α: α is the weight of the new value, and 1 − α that of the old level.
    => 1 - best_alpha
wrong discriminant: In α² + qα − q = 0, the discriminant is q² + 4q.
    4 * q => 2 * q
your α for the best: This is the α that you drew. Minimise V over α.
    => alpha
share of the variances: q / (q + 1) would be best if the old level were exact. Minimise V over α.
    => q / (q + 1)
approximation: √q is near the best α only for a tiny q. Solve V′(α) = 0 exactly.
    => np.sqrt(q)
minimum for minimiser: This is the least V, and the α that gives it is asked.
    => 1 / (1 - best_alpha)
end of the range: V is least inside the range.
    A formula for V that lacks the covariance falls all the way to α = 1.
    => 1
"""

BEST_ALPHA = Question(
    "the_best_alpha",
    "Where α comes from",
    points=4,
    draw=lambda rng: {"q": int(rng.integers(5, 45)) / 100, "alpha": int(rng.integers(12, 18)) / 20},
    worked=_best_alpha,
    parts=[
        Value(
            "error_variance",
            lambda g: (g.q + 2 * g.alpha) / (g.alpha * (2 - g.alpha)),
            atol=0.002,
            decimals=3,
            allowed=[on_paper(_best_alpha, "error_variance", 4)],
        ),
        Value(
            "best_alpha",
            _steady_gain,
            atol=0.002,
            decimals=3,
            allowed=[on_paper(_best_alpha, "best_alpha", 4)],
        ),
    ],
    hints=[
        "From L_{t−1} = L_{t−2} + α e_{t−1}, show that e_t = (1 − α) e_{t−1} + X_t − X_{t−1}.",
        "X_t − X_{t−1} = W_t + Z_t − Z_{t−1}. Find its variance, and its covariance with e_{t−1}.",
        "Take variances in the first equation, with Var(e_t) = Var(e_{t−1}) = V, and solve for V.",
    ],
    mistakes=MISTAKES,
)
