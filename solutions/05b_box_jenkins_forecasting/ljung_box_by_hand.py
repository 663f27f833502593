"""The Ljung-Box test by hand: its statistic, its degrees of freedom and its verdict."""

from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.special import chdtri

from tsedu.checks import Choice, Question, Value


def _ljung_box(n: int, rho: Any) -> float:
    return float(n * (n + 2) * np.sum(np.square(rho) / (n - np.arange(1, len(rho) + 1))))


def _draw_correlations(rng: Generator) -> dict[str, Any]:
    """Q is clear of the critical value, and where it rejects, 5 degrees would not."""
    p, q = [(2, 0), (1, 1), (0, 2), (2, 1), (1, 2)][rng.integers(5)]
    limit, rejects = chdtri(5 - p - q, 0.05), bool(rng.integers(2))
    low, high = (limit + 0.5, 10.8) if rejects else (3, limit - 0.5)
    while True:
        n, rho = 10 * int(rng.integers(5, 9)), rng.integers(-25, 26, 5) / 100
        if low < _ljung_box(n, rho) < high:
            return {"n": n, "p": p, "q": q, "rho": rho.tolist(), "_rejects": rejects}


def _test(n: int, p: int, q: int, rho: list[float]) -> Any:
    # Square the correlation at each lag h, and divide it by n − h.
    h = np.arange(1, 6)
    terms = np.array(rho) ** 2 / (n - h)
    # Add the five terms, and multiply by n (n + 2).
    total = np.sum(terms)
    Q = n * (n + 2) * total
    # Each AR or MA coefficient costs one of the H = 5 degrees of freedom. The mean costs none.
    degrees = 5 - p - q
    # A large Q speaks against white noise: reject it when Q is above the quantile.
    quantile = {1: 3.84, 2: 5.99, 3: 7.81, 4: 9.49, 5: 11.07}[degrees]
    rejected = quantile < Q
    return Q, degrees, rejected


_REJECTION = "White noise is rejected when Q is above the quantile for H − p − q degrees."

MISTAKES = """
[Q]
wrong divisor: That is n Σ ρ̂(h)². Ljung and Box weigh lag h by n (n + 2) / (n − h).
    (n - h) => (n + 2)
divisor left out: Divide each square by n − h.
    / (n - h) =>

[Q: sometimes]
square left out: Square each correlation, so that their signs cannot cancel.
    np.array(rho) ** 2 => np.array(rho)
sign kept in the square: A square is positive: type `(-0.2)**2`, since `-0.2**2` is −0.04.
    np.array(rho) ** 2 => np.array(rho) * np.abs(rho)
index off by one: The lags are h = 1, …, 5, and Python counts from 0.
    arange(1, 6) => arange(5)
one divisor for all lags: Each lag has its own divisor, n − h; yours is n − 5 for all.
    (n - h) => (n - 5)
one divisor for all lags: Each lag has its own divisor, n − h; yours is n for all.
    (n - h) => n
flipped sign: The factor is n (n + 2), with a plus.
    (n + 2) => (n - 2)
flipped sign: The divisor is n − h, with a minus.
    (n - h) => (n + h)
factor left out: The factor is n (n + 2): both n and n + 2.
    n * (n + 2) => (n + 2)
factor left out:
    n * (n + 2) => n
one divisor for all lags: Each lag has its own divisor, n − h; yours is n − 1 for all.
    (n - h) => (n - 1)
wrong factor: The factor is n (n + 2), not n².
    n * (n + 2) => n**2
square of the sum: Square each correlation, then add.
    np.sum(terms) => np.sum(rho / np.sqrt(n - h)) ** 2

[degrees]
fit forgotten: These are residuals: fitting costs degrees.
    => 5
one degree too few: Only the AR and MA coefficients are subtracted: not the mean, nor σ².
    => 4 - p - q
values for lags: Start from the number of lags H, not from n.
    => n - p - q

[degrees: sometimes]
coefficients for degrees: This is p + q, to be taken from H.
    => p + q
MA part left out: The MA coefficients count too.
    => 5 - p
AR part left out: The AR coefficients count too.
    => 5 - q
H − 1: One degree goes for each AR or MA coefficient.
    => 4
"""

LJUNG_BOX = Question(
    "ljung_box_by_hand",
    "Ljung-Box by hand",
    points=3,
    draw=_draw_correlations,
    worked=_test,
    parts=[
        Value("Q", lambda g: _ljung_box(g.n, g.rho), atol=0.06, decimals=1),
        Value("degrees", lambda g: 5 - g.p - g.q),
        Choice(
            "rejected", lambda g: g._rejects, options=[True, False], why_not=lambda *_: _REJECTION
        ),
    ],
    hints=["Q = n (n + 2) Σ ρ̂(h)² / (n − h), for h = 1, …, 5.", _REJECTION],
    mistakes=MISTAKES,
)
