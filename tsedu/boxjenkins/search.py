"""Finding the highest peak of a likelihood that may have many.

Each model is climbed from several starts, one of them the peak of the best model nested in it,
so adding a coefficient never lowers the likelihood. Least squares uses the same search.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import product
from math import prod, sin
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

from tsedu._inputs import Array
from tsedu._progress import progress
from tsedu.boxjenkins.estimation import Criterion, exact_errors, loglik_of
from tsedu.boxjenkins.polynomials import (
    PREFIXES,
    Degrees,
    Polynomials,
    from_partials,
    pushed_out,
    reflected,
    to_partials,
)

ROUGH, FINE = 3e-3, 1e-8  # gains in log-likelihood at which a climb stops
MAX_NESTED = 150  # models; beyond this, fitting all the nested ones would take minutes
MAX_PARTIAL = 1 - 1e-7
STEP = 1e-6


class Peak(NamedTuple):
    height: float
    polynomials: Polynomials
    converged: bool = True


@dataclass(frozen=True, eq=False)
class Search:
    """The peaks of the ARMA models of one series, each found once and remembered."""

    x: Array
    s: int
    criterion: Criterion
    mean: float | None  # None: estimated
    zero: frozenset[str] = frozenset()
    peaks: dict[Degrees, Peak] = field(default_factory=dict)

    def highest(self, degrees: Degrees) -> Peak:
        """The highest peak found for the orders (p, q, P, Q)."""
        if _needs_nested(degrees):
            nested = list(product(*(range(degree + 1) for degree in degrees)))
            for smaller in progress(nested, "Fitting the nested models"):
                self._peak(smaller)
        return self._peak(degrees)

    def _peak(self, degrees: Degrees) -> Peak:
        if degrees not in self.peaks:
            rough = [self._climb(start, ROUGH, 30) for start in self._starts(degrees)]
            best = max(rough, key=lambda peak: peak.height)
            self.peaks[degrees] = self._climb(best.polynomials, FINE, 200)
        return self.peaks[degrees]

    def _starts(self, degrees: Degrees) -> Iterator[Polynomials]:
        p, q, P, Q = degrees
        yield hannan_rissanen(self.x, degrees, self.s)
        if not _needs_nested(degrees):
            yield Polynomials.of(np.zeros(sum(degrees)), degrees)
            return
        nested = [_lowered(degrees, i) for i in range(4) if degrees[i]]
        best = max(map(self._peak, nested), key=lambda peak: peak.height).polynomials
        pairs = zip(best, degrees, strict=True)
        yield Polynomials(*(np.append(c, [0.0] * (degree + 1 - len(c))) for c, degree in pairs))

        # Other peaks are mostly a smaller model, times AR and MA factors that nearly cancel.
        if p and q:
            base = self._peak((p - 1, q - 1, P, Q)).polynomials
            yield _times(base, [1, -0.85], [1, -0.95])
            yield _times(base, [1, 0.85], [1, 0.95])
        if p > 1 and q > 1:
            base = self._peak((p - 2, q - 2, P, Q)).polynomials
            cycles = [
                _times(base, [1, -2 * a * cosine, a * a], [1, -2 * b * cosine, b * b])
                for cosine in np.cos((np.arange(16) + 0.5) * np.pi / 16)
                for a, b in [(0.85, 0.95), (0.95, 0.85)]
            ]
            yield from sorted(cycles, key=lambda start: loglik_of(self.errors(start)))[-2:]

    def errors(self, polynomials: Polynomials) -> Array:
        try:
            return self.criterion(self.x, *polynomials.multiplied(self.s), self.mean)[0]
        except ValueError:  # singular to within rounding: send the climb back
            return np.full(len(self.x), 1e6)

    def _climb(self, start: Polynomials, tolerance: float, steps: int) -> Peak:
        """From `start` to the peak above it, in coordinates where every point is a valid model."""
        charts = [
            self._chart(prefix, len(c) - 1) for prefix, c in zip(PREFIXES, start, strict=True)
        ]
        parts = [chart.coordinates(c) for chart, c in zip(charts, start, strict=True)]
        ends = np.cumsum([len(part) for part in parts]).tolist()
        spans = list(zip(charts, [0, *ends], ends, strict=False))

        def at(point: Array) -> Polynomials:
            u = point.tolist()
            return Polynomials(*[chart.polynomial(u[i:j]) for chart, i, j in spans])

        height, top, converged = climb(
            lambda point: self.errors(at(point)), np.concatenate(parts), tolerance, steps
        )
        phi, theta, Phi, Theta = at(top)
        return Peak(height, Polynomials(phi, reflected(theta), Phi, reflected(Theta)), converged)

    def _chart(self, prefix: str, degree: int) -> "Chart":
        free = [j for j in range(1, degree + 1) if f"{prefix}{j}" not in self.zero]
        if len(free) == degree and prefix.endswith("ar"):
            return CAUSAL
        if len(free) == degree and self.criterion is exact_errors:
            return UNBOUNDED
        return _bounded(free, degree)


def climb(
    errors: Callable[[Array], Array], start: Array, tolerance: float, steps: int
) -> tuple[float, Array, bool]:
    """The highest log-likelihood met uphill of `start`, where, and whether the climb converged."""
    e, k = errors(start), len(start)
    height, top = loglik_of(e), start
    if not k:
        return height, top, True
    # Measured in standard errors, a peak is nearly round, and a few quasi-Newton steps reach it.
    slopes = np.array([errors(start + STEP * unit) - e for unit in np.eye(k)]) / STEP
    variance = e @ e / len(e)
    information, directions = np.linalg.eigh(slopes @ slopes.T / variance)
    axes = (directions / np.sqrt(np.abs(information) + 1)).T
    known = {bytes(8 * k): -loglik_of(e)}

    def depth(z: Array) -> float:
        nonlocal height, top
        if (key := z.tobytes()) not in known:
            point = start + z @ axes
            known[key] = -loglik_of(errors(point))
            if -known[key] > height:
                height, top = -known[key], point
        return known[key]

    def gradient(z: Array) -> Array:
        if not z.any():
            return axes @ slopes @ e / variance
        return (np.array([depth(near) for near in z + STEP * np.eye(k)]) - depth(z)) / STEP

    options = {"ftol": tolerance, "maxiter": steps}
    result = minimize(depth, np.zeros(k), jac=gradient, method="SLSQP", options=options)
    return height, top, result.nit < steps


def hannan_rissanen(x: Array, degrees: Degrees, s: int) -> Polynomials:
    """A quick estimate: take the noise from a long AR, then regress x on its past and the noise."""
    p, q, P, Q = degrees
    n, x = len(x), x - x.mean()

    def regression(terms: list[tuple[Array, int]]) -> tuple[Array, Array]:
        past = np.zeros((n, len(terms)))
        for column, (series, lag) in zip(past.T, terms, strict=True):
            column[lag:] = series[: max(n - lag, 0)]
        slopes = np.linalg.lstsq(past, x)[0]
        return slopes, x - past @ slopes

    long_order = min(n // 3, max(int(np.log(n) ** 2), 2 * s)) if q + Q else 0
    z = regression([(x, lag) for lag in range(1, long_order + 1)])[1]
    parts = [(x, p, 1), (z, q, 1), (x, P, s), (z, Q, s)]
    terms = [(series, j * step) for series, order, step in parts for j in range(1, order + 1)]
    return Polynomials(*map(reflected, Polynomials.of(regression(terms)[0], degrees)))


class Chart(NamedTuple):
    """How one polynomial is turned into numbers that may take any value, and back."""

    coordinates: Callable[[Array], Array]
    polynomial: Callable[[list[float]], Array]


# An AR polynomial is causal when its partial autocorrelations are sines.
CAUSAL = Chart(
    lambda c: np.arcsin(np.clip(_partials(c) / MAX_PARTIAL, -1, 1)),
    lambda u: np.array(from_partials([MAX_PARTIAL * sin(angle) for angle in u])),
)
# The likelihood ignores on which side of the unit circle an MA root is: it is reflected afterwards.
UNBOUNDED = Chart(lambda c: c[1:], lambda u: np.array([1.0, *u]))


def _bounded(free: list[int], degree: int) -> Chart:
    def polynomial(u: list[float]) -> Array:
        c = np.zeros(degree + 1)
        c[[0, *free]] = 1.0, *u
        return pushed_out(c)

    return Chart(lambda c: polynomial(c[free].tolist())[free], polynomial)


def _partials(c: Array) -> Array:
    while (partials := to_partials(c)) is None:
        c = c * 0.999 ** np.arange(len(c))
    return np.array(partials)


def _needs_nested(degrees: Degrees) -> bool:
    """A pure autoregression is close to a linear regression, which has a single peak."""
    _, q, _, Q = degrees
    return q + Q > 0 and prod(degree + 1 for degree in degrees) <= MAX_NESTED


def _lowered(degrees: Degrees, i: int) -> Degrees:
    return tuple(degree - (j == i) for j, degree in enumerate(degrees))


def _times(base: Polynomials, ar_factor: list[float], ma_factor: list[float]) -> Polynomials:
    return base._replace(
        phi=np.convolve(base.phi, ar_factor), theta=np.convolve(base.theta, ma_factor)
    )
