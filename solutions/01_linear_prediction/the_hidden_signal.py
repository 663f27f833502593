"""A signal in noise."""

from typing import Any

import tsedu as ts
from tsedu.checks import Given, Question, Value, on_paper


def _signal(g: Given) -> Any:
    """P(Y_2 | X_2, X_1), where Y has variance 1."""
    return ts.project([[1 + g.r, g.phi], [g.phi, 1 + g.r]], [1, g.phi], 1)


def _filter(phi: float, r: float) -> Any:
    # The noise adds r to the variance of each reading, and nothing to their covariance.
    variance = 1 + r
    covariance = phi
    # The target Y_2 holds no noise. Its covariances with X_2 and X_1 are those with Y_2 and Y_1.
    c = [1, phi]
    # Solve the two prediction equations by Cramer's rule.
    determinant = variance**2 - covariance**2
    a_1 = (variance * c[0] - covariance * c[1]) / determinant
    a_2 = (variance * c[1] - covariance * c[0]) / determinant
    filter_weights = [a_1, a_2]
    # The error is the variance of the target, which is 1, less what is explained.
    explained = filter_weights[0] * c[0] + filter_weights[1] * c[1]
    filter_mse = 1 - explained
    return filter_weights, filter_mse


MISTAKES = """
[filter_weights]
reversed order: The first weight belongs to the latest value.
    a_1, a_2 => a_2, a_1
noise left out: This would hold for a perfect sensor. The noise adds r to the variance of each
    reading.
    1 + r => 1
wrong target: This predicts X_2 itself. The noise Z_2 is no part of Cov(Y_2, X_2).
    [1, phi] => [1 + r, phi]
    1 - explained => 1 + r - explained
noise in the covariance: The noise adds to the variance of each X_t, but not to Cov(X_1, X_2).
    = phi => = phi * (1 + r)
noise in the covariance:
    = phi => = phi + r
wrong target: This forecasts the next signal, Y_3. The present one is asked.
    [1, phi] => [phi, phi**2]
square too many: r is already a variance: do not square it.
    1 + r => 1 + r**2
wrong variance: The signal itself has variance 1, not 1 / (1 − φ²).
    1 + r => 1 + r * (1 - phi**2)
    1 - explained => (1 - explained) / (1 - phi**2)
correlations for weights: X_1 and X_2 are correlated, so the two equations must be solved together.
    = phi => = 0
past left out: This comes from X_2 alone. X_1 helps too.
    [a_1, a_2] => [1 / variance, 0]

[filter_mse]
wrong target: Start from the variance of Y_2, not from that of X_2.
    1 - explained => 1 + r - explained
raw reading: This is the error of the reading X_2 taken as it is.
    1 - explained => r

[filter_mse: sometimes]
noise left out:
    1 + r => 1
wrong target: This predicts X_2 itself. The noise Z_2 is no part of Cov(Y_2, X_2).
    [1, phi] => [1 + r, phi]
    1 - explained => 1 + r - explained
noise in the covariance:
    = phi => = phi * (1 + r)
noise in the covariance:
    = phi => = phi + r
wrong target: This forecasts the next signal, Y_3. The present one is asked.
    [1, phi] => [phi, phi**2]
square too many:
    1 + r => 1 + r**2
wrong variance:
    1 + r => 1 + r * (1 - phi**2)
    1 - explained => (1 - explained) / (1 - phi**2)
correlations for weights:
    = phi => = 0
past left out:
    [a_1, a_2] => [1 / variance, 0]
"""

HIDDEN = Question(
    "the_hidden_signal",
    "A signal in noise",
    points=4,
    draw=lambda rng: {"phi": int(rng.integers(10, 19)) / 20, "r": int(rng.integers(3, 10)) / 10},
    worked=_filter,
    parts=[
        Value(
            "filter_weights",
            lambda g: _signal(g).coefficients,
            atol=0.002,
            decimals=3,
            allowed=[on_paper(_filter, "filter_weights", 4)],
        ),
        Value(
            "filter_mse",
            lambda g: _signal(g).mse,
            atol=0.002,
            decimals=3,
            allowed=[on_paper(_filter, "filter_mse", 3)],
        ),
    ],
    hints=[
        "Take U = Y_2 and W = (X_2, X_1). You need Var(W), Cov(U, W) and Var(U).",
        "The noise is uncorrelated with all else, so it shows only on the diagonal of Var(W).",
        "Cov(U, W) = (1, φ). Solve Γa = c, and use rule 3.",
    ],
    mistakes=MISTAKES,
)
