"""Finding the highest peak of a likelihood that may have many.

Each model is climbed from several starts, one of them the peak of the best model nested in it,
so adding a coefficient never lowers the likelihood. Least squares uses the same search.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from math import prod
from typing import NamedTuple

import numpy as np

from tsedu._support.inputs import Array
from tsedu._support.progress import progress
from tsedu.boxjenkins.estimation import Criterion, exact_errors, loglik_of
from tsedu.boxjenkins.optimiser.climbing import CAUSAL, UNBOUNDED, Atlas, Chart, bounded, climb
from tsedu.boxjenkins.optimiser.starts import (
    CYCLES,
    RADII,
    autocorrelations,
    hannan_rissanen,
    long_ar_noise,
    padded,
    with_cancelling_roots,
)
from tsedu.boxjenkins.polynomials import (
    PREFIXES,
    Degrees,
    Polynomials,
    reflected,
)
from tsedu.regression.least_squares import Regression

ROUGH, FINE = 3e-3, 1e-7  # gains in log-likelihood at which a climb stops
MAX_NESTED = 150  # models; beyond this, fitting all the nested ones would take minutes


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
    residuals: dict[Degrees, Array] = field(default_factory=dict)  # at each peak

    def highest(self, degrees: Degrees) -> Peak:
        """The highest peak found for the orders (p, q, P, Q)."""
        if _needs_nested(degrees):
            nested = list(product(*(range(degree + 1) for degree in degrees)))
            for smaller in progress(nested, "Fitting the nested models"):
                self._peak(smaller)
        return self._peak(degrees)

    def _peak(self, degrees: Degrees) -> Peak:
        if degrees in self.peaks:
            return self.peaks[degrees]
        noise = self._noise if degrees[1] + degrees[3] else self.x  # an AR model has no use for it
        quick = hannan_rissanen(self.x, degrees, self.s, self.zero, noise)
        best = first = self._climb(quick, FINE, 200)
        residuals = self.errors(first.polynomials)
        reach = _reach(residuals)
        for start, same in self._other_starts(degrees):
            height = same.height if same and self._exact else loglik_of(self.errors(start))
            if height > best.height - reach:
                peak = self._climb(start, ROUGH, 30)
                best = peak if peak.height > best.height + FINE else best
        if best is not first:
            best = self._climb(best.polynomials, FINE, 200)
            residuals = self.errors(best.polynomials)
        self.peaks[degrees], self.residuals[degrees] = best, residuals
        return best

    def _other_starts(self, degrees: Degrees) -> Iterator[tuple[Polynomials, Peak | None]]:
        """Each start, with the peak of lower orders that is the same model, if there is one."""
        p, q, P, Q = degrees
        if _needs_nested(degrees):
            nested = [self._peak(_lowered(degrees, i)) for i in range(4) if degrees[i]]
            best = max(nested, key=lambda peak: peak.height)
            yield padded(best.polynomials, degrees), best
            for added, places in [(1, RADII), (1, -RADII), (2, CYCLES)]:
                if min(p, q) >= added:
                    base = self._peak(lower := (p - added, q - added, P, Q)).polynomials
                    yield with_cancelling_roots(base, self.residuals[lower], places), None
        if (q + Q and sum(degrees) > 1) or self.zero:
            yield Polynomials.of(np.zeros(sum(degrees)), degrees), self.peaks.get((0, 0, 0, 0))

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
        atlas = Atlas(charts, start)
        height, top, converged = climb(
            lambda point: self.errors(atlas.polynomials(point)),
            atlas.start,
            tolerance,
            steps,
            lambda point: atlas.tangent(point, self._data, self.s),
        )
        phi, theta, Phi, Theta = atlas.polynomials(top)
        return Peak(height, Polynomials(phi, reflected(theta), Phi, reflected(Theta)), converged)

    @cached_property
    def _exact(self) -> bool:
        return getattr(self.criterion, "exact", self.criterion is exact_errors)

    @cached_property
    def _noise(self) -> Array:
        return long_ar_noise(self.x, self.s)

    @cached_property
    def _data(self) -> Array | None:
        """The regressors and x as rows, if the criterion is the exact likelihood with no gap."""
        if self.criterion is exact_errors:
            centred = self.x - (self.mean or 0)
            return np.array([np.ones(len(self.x))] * (self.mean is None) + [centred])
        if isinstance(fit := self.criterion, Regression) and fit.exact and not fit.gaps:
            return np.vstack([fit.columns.T, self.x])
        return None

    def _chart(self, prefix: str, degree: int) -> Chart:
        free = [j for j in range(1, degree + 1) if f"{prefix}{j}" not in self.zero]
        if len(free) == degree and prefix.endswith("ar"):
            return CAUSAL
        if len(free) == degree and self._exact:
            return UNBOUNDED
        return bounded(free, degree)


def _reach(residuals: Array) -> float:
    """How far below the peak that leaves these `residuals` a start is still worth a climb.

    Far if the series is short, or if its residuals are not white: only then is the likelihood
    rugged enough to hide a higher peak behind a deep valley.
    """
    n = len(residuals)
    rho = autocorrelations(residuals, min(20, n // 3))[1:]
    unexplained = n * float(rho @ rho) - len(rho)  # Box-Pierce's excess
    return 2 + (1000 / n) ** 2 + max(unexplained, 0) / 2


def _needs_nested(degrees: Degrees) -> bool:
    """A pure autoregression is close to a linear regression, which has a single peak."""
    _, q, _, Q = degrees
    return q + Q > 0 and prod(degree + 1 for degree in degrees) <= MAX_NESTED


def _lowered(degrees: Degrees, i: int) -> Degrees:
    return tuple(degree - (j == i) for j, degree in enumerate(degrees))
