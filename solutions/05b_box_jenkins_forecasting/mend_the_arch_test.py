"""Mend an ARCH test that has no constant, and counts its rows wrongly."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.random import Generator

import tsedu as ts
from tsedu.checks import Function, Question


def _arch(z: np.ndarray, m: int) -> float:
    # The squares to explain are those that have m squares before them.
    y = z[m:] ** 2
    # The columns of A are these earlier squares, one for each lag, and a column of ones for a_0.
    lagged = [z[m - j : -j] ** 2 for j in range(1, m + 1)]
    A = np.column_stack([np.ones(len(y)), *lagged])
    # Fit by least squares. R² is the share of the variance of y that the fit explains.
    errors = y - A @ np.linalg.lstsq(A, y)[0]
    r_squared = 1 - np.mean(errors**2) / np.var(y)
    # The statistic is T R², where T is the number of rows of the regression.
    T = len(y)
    return float(T * r_squared)


def _arch_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    yield np.array([1.0, -1, 2, -4, 5, -rng.integers(2, 7)]), 1
    yield rng.normal(size=12).round(2), 2
    yield rng.normal(size=200) * np.repeat([1, 3, 1, 4], 50), 5


def _constant_sign(statistic: Any) -> Any:
    """T cancels in the ratio."""
    z = np.array([1.0, -1, 2, -4, 5, -3, 1, 2])
    return statistic(z, 1) / statistic(np.roll(z, 3), 1)


def _rows_sign(statistic: Any) -> Any:
    """Squares that grow at a fixed rate have R² = 1, with or without a constant."""
    return [statistic(1.5 ** np.arange(9), m) for m in (1, 2)]


MISTAKES = """
[arch_statistic]
both faults remain: Hold the columns of A, and the factor of R², against the lesson.
    [np.ones(len(y)), *lagged] => lagged
    T = len(y) => T = len(z)
residuals centred: Square z as it is: residuals are taken to have mean 0.
    y = z[m:] ** 2 => z = z - z.mean(); y = z[m:] ** 2
wrong divisor: R² was right to divide by the variance of y.
    np.var(y) => np.mean(y**2)
wrong divisor: R² divides by the variance of the squares y, not of z.
    np.var(y) => np.var(z)
squared twice: 1 − mean square / variance is R² already.
    T * r_squared => T * r_squared**2
divisors differ: The two variances in R² need the same divisor: leave `np.var(y)` as it was.
    np.var(y) => np.var(y, ddof=1)
sum for mean: R² compares a mean square with a variance, or a sum with a sum.
    np.mean(errors**2) => np.sum(errors**2)

[arch_statistic: first fault]
constant left out: Squares do not have mean 0: the regression needs a_0.
    [np.ones(len(y)), *lagged] => lagged
sign hidden: An absolute value hides the negative R², and leaves its cause.
    Squares do not have mean 0: the regression needs a_0.
    [np.ones(len(y)), *lagged] => lagged
    T * r_squared => T * abs(r_squared)
sign hidden at 0: A floor at 0 hides the negative R², and leaves its cause.
    Squares do not have mean 0: the regression needs a_0.
    [np.ones(len(y)), *lagged] => lagged
    T * r_squared => T * max(r_squared, 0)
R² not centred: R² was right to divide by the variance of y.
    Squares do not have mean 0: the regression needs a_0.
    [np.ones(len(y)), *lagged] => lagged
    np.var(y) => np.mean(y**2)
only y centred: Centring y alone does not stand for a_0: give A a column of ones.
    [np.ones(len(y)), *lagged] => lagged
    z[m:] ** 2 => z[m:] ** 2 - np.mean(z[m:] ** 2)

[arch_statistic: second fault]
wrong count: T is the number of rows of the regression, and the first m values have none.
    T = len(y) => T = len(z)
count of n − 1: T is the number of rows of the regression, which depends on m.
    T = len(y) => T = len(z) - 1
count one over: T is the number of rows of the regression: add nothing to it.
    T = len(y) => T = len(y) + 1
lags for rows: T is the number of rows of the regression, not the number of lags.
    T = len(y) => T = m
count one short: T is the number of rows of the regression: take nothing off it.
    T = len(y) => T = len(y) - 1
"""

MEND = Question(
    "mend_the_arch_test",
    "Mend the ARCH test",
    points=3,
    parts=[
        Function(
            "arch_statistic",
            _arch,
            cases=_arch_cases,
            signs=[_constant_sign, _rows_sign],
            example=(np.array([1.0, -1, 2, -3, 3]), 1),
            allowed=[lambda z, m: ts.arch_test(z, m).statistic],
        )
    ],
    hints=[
        "R² can be negative only if the regression cannot even fit the mean of y.",
        "How many equations does the regression have?",
    ],
    mistakes=MISTAKES,
)
