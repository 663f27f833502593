"""Two rows by hand."""

from typing import Any

import tsedu as ts
from tsedu.checks import Question, Value

from .common import draw_small


def _two_rows(kappa: list[list[int]], x: list[int]) -> Any:
    # Python counts from 0, so κ(1, 1) is `kappa[0][0]`. With no past, the error is the variance.
    v_0 = kappa[0][0]
    theta_11 = kappa[1][0] / v_0
    v_1 = kappa[1][1] - theta_11**2 * v_0
    # Row 2 starts at its right end, with the weight of the first innovation.
    theta_22 = kappa[2][0] / v_0
    # For the next weight, take out what X_3 and X_2 share through that first innovation.
    shared = theta_11 * theta_22 * v_0
    theta_21 = (kappa[2][1] - shared) / v_1
    row_2 = [theta_21, theta_22]
    # Each innovation explains its weight squared, times its variance.
    v_2 = kappa[2][2] - row_2[1] ** 2 * v_0 - row_2[0] ** 2 * v_1
    # The weights multiply the innovations: each value, less its own forecast.
    e_1 = x[0]
    e_2 = x[1] - theta_11 * e_1
    x_hat_3 = row_2[0] * e_2 + row_2[1] * e_1
    return row_2, v_2, x_hat_3


MISTAKES = """
[row_2]
reversed order: θ_n1 is the weight of the latest innovation, and θ_nn that of the first.
    [theta_21, theta_22] => [theta_22, theta_21]
covariance left out: Cov(X_{n+1}, e_{k+1}) is not κ(n+1, k+1): the earlier innovations must be taken
    out.
    - shared =>
wrong divisor: Divide by v_k, the variance of the innovation.
    / v_1 => / kappa[1][1]
variance left out: In the sum that gives θ_{n,n−k}, each product of two weights has a factor v_j.
    theta_22 * v_0 => theta_22
values for innovations: These are the weights of X_2 and X_1. The weights θ multiply the innovations
    X_t − X̂_t, not the values X_t.
    theta_21, theta_22 => theta_21, theta_22 - theta_21 * theta_11

[row_2: sometimes]
covariance left out and wrong divisor: Cov(X_{n+1}, e_{k+1}) is not κ(n+1, k+1): the earlier
    innovations must be taken out. Divide by v_k, the variance of the innovation.
    - shared =>
    / v_1 => / kappa[1][1]
stationarity assumed: v_n starts from the variance of X_{n+1}, which is κ(n+1, n+1).
    kappa[1][1] => v_0

[v_2]
index off by one: This is v_1. The count starts at v_0 = κ(1, 1), and v_2 belongs to X_3.
    e_1 = => v_2 = v_1; e_1 =
square left out: Each earlier innovation explains θ² v of the variance, with a square.
    ** 2 * v_0 - row_2[0] ** 2 => * v_0 - row_2[0]
variance left out: In the sum that gives v_n, each squared weight has a factor v_j.
    2 * v_0 - row_2[0] ** 2 * v_1 => 2 - row_2[0] ** 2
reversed order: θ_{n,n−j} goes with v_j: the weight of the first innovation meets v_0.
    v_0 - row_2[0] ** 2 * v_1 => v_1 - row_2[0]**2 * v_0

[v_2: sometimes]
stationarity assumed:
    kappa[2][2] => v_0
wrong variance: This is Durbin-Levinson's rule for the error. Here v_n starts from κ(n+1, n+1).
    e_1 = => v_2 = v_1 * (1 - theta_22**2); e_1 =
wrong variance: θ_21² is multiplied by v_1, not by κ(2, 2).
    2 * v_1 => 2 * kappa[1][1]
wrong variance: v_n starts from the variance of X_{n+1}, which is κ(n+1, n+1).
    kappa[2][2] => v_1
term left out: Both innovations explain a part of the variance of X_3.
    - row_2[1] ** 2 * v_0 =>
term left out:
    - row_2[0] ** 2 * v_1 =>

[x_hat_3]
values for innovations: The weights θ multiply the innovations X_t − X̂_t, not the values X_t.
    - theta_11 * e_1 =>

[x_hat_3: sometimes]
reversed order: θ_n1 is the weight of the latest innovation, and θ_nn that of the first.
    [theta_21, theta_22] => [theta_22, theta_21]
values for innovations and reversed order: The weights θ multiply the innovations X_t − X̂_t, not
    the values X_t. θ_n1 is the weight of the latest innovation, and θ_nn that of the first.
    - theta_11 * e_1 =>
    [theta_21, theta_22] => [theta_22, theta_21]
"""

BY_HAND = Question(
    "innovations_by_hand",
    "Two rows by hand",
    points=3,
    draw=draw_small,
    worked=_two_rows,
    parts=[
        Value(
            "row_2",
            lambda g: ts.innovations_algorithm(g.kappa).theta[2, 1:],
            atol=0.002,
            decimals=3,
        ),
        Value("v_2", lambda g: ts.innovations_algorithm(g.kappa).v[2], atol=0.002, decimals=3),
        Value(
            "x_hat_3",
            lambda g: ts.innovations_algorithm(g.kappa).predict(g.x),
            atol=0.002,
            decimals=3,
        ),
    ],
    hints=[
        "The order is v_0; θ_11, v_1; θ_22, θ_21, v_2.",
        "θ_22 = κ(3, 1) / v_0, and θ_21 = (κ(3, 2) − θ_11 θ_22 v_0) / v_1.",
        "e_1 = X_1 and e_2 = X_2 − θ_11 e_1. Then X̂_3 = θ_21 e_2 + θ_22 e_1.",
    ],
    mistakes=MISTAKES,
)
