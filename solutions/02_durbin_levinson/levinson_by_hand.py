"""Three rows by hand."""

from functools import partial
from typing import Any

import numpy as np

import tsedu as ts
from tsedu.checks import Given, Question, Value, on_paper

from .common import draw_gamma


def _row(g: Given, n: int) -> np.ndarray:
    return ts.durbin_levinson(g.gamma).phi[n, 1 : n + 1]


def _three_rows(gamma: list[int]) -> Any:
    # With no past, the error is the variance. Row 1 is the correlation at lag 1.
    v_0 = gamma[0]
    phi_11 = gamma[1] / v_0
    v_1 = v_0 * (1 - phi_11**2)
    # Row 2 starts at its right end: what row 1 leaves unexplained of γ(2), over the last error.
    phi_22 = (gamma[2] - phi_11 * gamma[1]) / v_1
    phi_21 = phi_11 - phi_22 * phi_11
    row_2 = [phi_21, phi_22]
    v_2 = v_1 * (1 - row_2[1] ** 2)
    # Row 3 likewise. Row 2 meets the covariances backwards: φ_21 goes with γ(2).
    phi_33 = (gamma[3] - row_2[0] * gamma[2] - row_2[1] * gamma[1]) / v_2
    # Each old entry is corrected by its mirror image: φ_21 by φ_22, and φ_22 by φ_21.
    phi_31 = row_2[0] - phi_33 * row_2[1]
    phi_32 = row_2[1] - phi_33 * row_2[0]
    row_3 = [phi_31, phi_32, phi_33]
    v_3 = v_2 * (1 - row_3[2] ** 2)
    # A check on your own: the errors must fall from v_0 to v_3, and stay above 0.
    return row_2, row_3, v_3


MISTAKES = """
[row_2]
wrong divisor: φ_nn is divided by v_{n−1}, not by γ(0).
    / v_1 => / v_0
flipped sign: The correction φ_nn φ_{n−1,n−k} is subtracted.
    - phi_22 * => + phi_22 *
old entry kept: φ_21 is not φ_11: a new lag changes the weights of the others.
    - phi_22 * phi_11 =>

[row_3]
row not reversed: φ_nk is corrected by φ_{n−1,n−k}: the old row is read from the right.
    [0] - phi_33 * row_2[1] => [0] * (1 - phi_33)
    [1] - phi_33 * row_2[0] => [1] * (1 - phi_33)
flipped sign:
    row_2[0] - phi_33 => row_2[0] + phi_33
    row_2[1] - phi_33 => row_2[1] + phi_33
old entries kept: Row 3 is not row 2 with one more entry: φ_33 corrects the other two.
    [phi_31, phi_32, => [*row_2,

[row_3: sometimes]
wrong divisor:
    / v_2 => / v_0
row overwritten: Late entries of the new row were built from entries that had already been replaced.
    phi_33 * row_2[0] => phi_33 * phi_31
diagonal for row: The PACF is the diagonal of the triangle. The weights of a predictor are one row.
    phi_31, phi_32, => phi_11, phi_22,
lags not reversed: φ_{n−1,k} goes with γ(n − k): the covariances are read backwards.
    gamma[2] - row_2[1] * gamma[1] => gamma[1] - row_2[1] * gamma[2]

[v_3]
index off by one: This is v_2. The count starts at v_0 = γ(0), and v_3 uses φ_33.
    * (1 - row_3[2] ** 2) =>
earlier gains left out: Each factor 1 − φ_nn² multiplies the previous error, not γ(0).
    = v_2 * => = v_0 *
"""

BY_HAND = Question(
    "levinson_by_hand",
    "Three rows by hand",
    points=3,
    draw=draw_gamma,
    worked=_three_rows,
    parts=[
        Value(
            "row_2",
            partial(_row, n=2),
            allowed=[on_paper(_three_rows, "row_2", 4)],
            atol=0.002,
            decimals=3,
        ),
        Value(
            "row_3",
            partial(_row, n=3),
            allowed=[on_paper(_three_rows, "row_3", 4)],
            atol=0.002,
            decimals=3,
        ),
        Value(
            "v_3",
            lambda g: ts.durbin_levinson(g.gamma).v[3],
            allowed=[on_paper(_three_rows, "v_3", 4)],
            atol=0.02,
            decimals=2,
        ),
    ],
    hints=[
        "Start with v_0 = γ(0), φ_11 = γ(1) / v_0 and v_1 = v_0 (1 − φ_11²).",
        "φ_22 = (γ(2) − φ_11 γ(1)) / v_1, and then φ_21 = φ_11 − φ_22 φ_11.",
        "φ_33 = (γ(3) − φ_21 γ(2) − φ_22 γ(1)) / v_2, and φ_31 = φ_21 − φ_33 φ_22.",
    ],
    mistakes=MISTAKES,
)
