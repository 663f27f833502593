"""What several questions of this sheet use."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.random import Generator

import tsedu as ts
from tsedu.checks import DIRECT_SOLVE

LAGS_SHOWN = 10

SHORTCUTS = (*DIRECT_SOLVE, "statsmodels")


def levinson(gamma: Any) -> tuple[np.ndarray, float]:
    # With no past, the row is empty, and the error v_0 is the variance γ(0).
    phi, v = np.empty(0), gamma[0]
    for n in range(1, len(gamma)):
        # What the old row already explains of γ(n): the sum of φ_{n−1,k} γ(n − k).
        explained = phi @ gamma[n - 1 : 0 : -1]
        # The rest of γ(n), divided by the old error, is the new last entry φ_nn.
        phi_nn = (gamma[n] - explained) / v
        # Each old entry loses φ_nn times its mirror image in the old row. Then φ_nn joins them.
        phi = np.append(phi - phi_nn * phi[::-1], phi_nn)
        # The error shrinks by the factor 1 − φ_nn².
        v = v * (1 - phi_nn**2)
    return phi, v


def ar_from_pacf(pacf: np.ndarray) -> np.ndarray:
    phi: list[float] = []
    for phi_nn in pacf:
        # All of the new row is made from the old one, which must last until the new one is done.
        old = phi.copy()
        for k in range(len(phi)):
            # Entry k loses φ_nn times its mirror image in the old row.
            phi[k] = old[k] - phi_nn * old[-1 - k]
        # φ_nn ends the new row.
        phi.append(phi_nn)
    return np.array(phi)


def signed(rng: Generator, low: int, high: int, size: int) -> np.ndarray:
    """Hundredths from `low` to `high` in size, of either sign."""
    return rng.choice([-1, 1], size) * rng.integers(low, high + 1, size) / 100


def draw_gamma(rng: Generator) -> dict[str, Any]:
    while True:
        gamma = [
            int(rng.integers(10, 21)),
            *(rng.choice([-1, 1], 3) * rng.integers(1, 10, 3)).tolist(),
        ]
        # Every lag counts, so that each mistake shows; none is so strong that rounding grows.
        if all(0.2001 < abs(levinson(gamma[: n + 1])[0][-1]) < 0.5501 for n in (1, 2, 3)):
            phi = levinson(gamma[:3])[0]
            if min(abs(phi[0] - phi[1]), abs(phi[0] + phi[1])) > 0.1001:
                return {"gamma": gamma}


def plain_ar(rng: Generator, order: int, length: int) -> np.ndarray:
    """An AR series whose sample PACF leaves no doubt: each stem is well inside or well outside."""
    band = ts.white_noise_band(length)
    while True:
        pacf = signed(rng, 35, 60, order)
        if order > 2:
            pacf[rng.integers(1, order - 1)] = 0
        x = ts.ARMA(ar=ar_from_pacf(pacf)).simulate(length, rng).round(1)
        stems = np.abs(ts.pacf(x, LAGS_SHOWN)[1:]) / band
        real = np.pad(pacf, (0, LAGS_SHOWN - order)) != 0
        if stems[real].min() > 2 and stems[~real].max() < 0.85:
            return x


def evidence_against(order: int, x: np.ndarray) -> str:
    """What the student's own figure shows against `order`."""
    outside = np.abs(ts.pacf(x, LAGS_SHOWN)) > ts.white_noise_band(len(x))
    if not outside[order]:
        return f"The stem at lag {order} is inside the band; the one at lag p must be outside."
    return f"A stem after lag {order} is outside the band; after lag p, none may be."


def pacf_cases(rng: Generator) -> Iterator[tuple[np.ndarray]]:
    yield (signed(rng, 20, 80, 1),)
    yield (np.array([rng.integers(2, 9), -rng.integers(2, 9)]) / 10,)
    yield (np.array([rng.integers(5, 9), -rng.integers(2, 5), rng.integers(2, 6)]) / 10,)
    yield (signed(rng, 20, 80, 4) * [1, 0, 0, 1],)
    yield (signed(rng, 10, 70, 8),)
