"""The three recursions of exponential smoothing.

They use plain arithmetic only, so a parameter may also be an array: one pass then tries a whole
grid of values.
"""

from collections.abc import Sequence
from operator import add, mul, sub, truediv
from typing import Any, TypeAlias

History: TypeAlias = list[Any]  # one entry per date: a number, or a grid of them

# How a season is put into a level, and taken out of an observation.
SEASONAL_OPERATORS: dict[str, Any] = {"multiplicative": (mul, truediv), "additive": (add, sub)}


def ses_recursion(x: Sequence[float], alpha: Any, level: Any) -> tuple[History, History]:
    """L_t = α x_t + (1 − α) L_{t−1}, from the `level` that precedes x. Gives (fitted, L).

    >>> ses_recursion([14.0, 8.0], 0.5, level=10.0)
    ([10.0, 12.0], [10.0, 12.0, 10.0])
    """
    L = [level]
    for x_t in x:
        L.append(alpha * x_t + (1 - alpha) * L[-1])
    return L[:-1], L


def holt_recursion(
    x: Sequence[float], alpha: Any, beta: Any, phi: Any, level: float, slope: float
) -> tuple[History, History, History]:
    """Holt's level and slope, damped by φ, from those that precede x. Gives (fitted, L, b).

    >>> holt_recursion([14.0], 0.5, 0.5, 1.0, level=10.0, slope=2.0)
    ([12.0], [10.0, 13.0], [2.0, 2.5])
    """
    fitted, L, b = [], [level], [slope]
    for x_t in x:
        fitted.append(L[-1] + phi * b[-1])
        L.append(alpha * x_t + (1 - alpha) * fitted[-1])
        b.append(beta * (L[-1] - L[-2]) + (1 - beta) * phi * b[-1])
    return fitted, L, b


def holt_winters_recursion(
    x: Sequence[float], alpha: Any, beta: Any, gamma: Any, phi: Any, start: Any, seasonal: str
) -> tuple[History, History, History, History]:
    """From start = (L_s, b_s, [S_1 … S_s]), over x = x_{s+1}, …. Gives (fitted, L, b, S).

    >>> holt_winters_recursion([9.0], 0.5, 0, 1, 1, (10.0, 0.0, [-2.0, 2.0]), "additive")
    ([8.0], [10.0, 10.5], [0.0, 0.0], [-2.0, 2.0, -1.5])
    """
    put_in, take_out = SEASONAL_OPERATORS[seasonal]
    fitted, L, b, S = [], [start[0]], [start[1]], list(start[2])
    s = len(S)
    for x_t in x:
        trend = L[-1] + phi * b[-1]
        fitted.append(put_in(trend, S[-s]))
        L.append(alpha * take_out(x_t, S[-s]) + (1 - alpha) * trend)
        b.append(beta * (L[-1] - L[-2]) + (1 - beta) * phi * b[-1])
        S.append(gamma * take_out(x_t, L[-1]) + (1 - gamma) * S[-s])
    return fitted, L, b, S
