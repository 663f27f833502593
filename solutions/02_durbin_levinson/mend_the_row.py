"""Mend the code."""

from typing import Any

import numpy as np

from tsedu.checks import Function, Question

from .common import ar_from_pacf, pacf_cases


def _minus_sign(row: Any) -> Any:
    """A row of one entry needs no copy."""
    return row(np.array([0.5, -0.4]))


def _copy_sign(row: Any) -> Any:
    """After a first 0, a plus for the minus changes only signs."""
    return abs(row(np.array([0, 0.5, -0.4])))


MISTAKES = """
[ar_from_pacf]
both faults remain: Hold the inner line against the formula, and ask which row it reads.
    - phi_nn => + phi_nn
    phi.copy() => phi
row not reversed: φ_nk is corrected by φ_{n−1,n−k}: the old row is read from the right.
    -1 - k => k

[ar_from_pacf: earns half]
row overwritten: Late entries of the new row were built from entries that had already been replaced.
    phi.copy() => phi
flipped sign: The correction φ_nn φ_{n−1,n−k} is subtracted.
    - phi_nn => + phi_nn
"""

MEND = Question(
    "mend_the_row",
    "Mend the code",
    points=3,
    parts=[
        Function(
            "ar_from_pacf",
            ar_from_pacf,
            cases=pacf_cases,
            signs=[_minus_sign, _copy_sign],
            forbid=["statsmodels"],
            example=(np.array([0.5, -0.4, 0.2]),),
        )
    ],
    hints=[
        "One fault shows with two partial autocorrelations. The other needs three.",
        "When phi[1] is updated, does phi[0] still belong to the old row?",
    ],
    mistakes=MISTAKES,
)
