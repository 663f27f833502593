"""Gaps in an ARIMA series, in time and memory linear in its length. Inputs are not checked.

Put any value in each gap. The differences are then w = W + A u, where W is the ARMA process, u
holds the errors of those values, and each column of A is a differenced pulse. So a gap is a
regressor. With Γ the covariance matrix of W, least squares gives the best value for the gap, with
variance (AᵀΓ⁻¹A)⁻¹. Integrating u out gives the likelihood of the observed values, in which
log det Γ becomes log det Γ + log det AᵀΓ⁻¹A.

With many gaps, that regression is solved as one system, [κ B; Bᵀ 0] (λ, u) = (w, 0), where κ, B
and w are Γ, A and w after the transformation of `arma.banded`. The system is banded too, once
each gap stands right after the equation that is spent on it. If the season is long and the
ARMA orders are low, the band is wide but nearly empty, and sparse elimination takes its place.
"""

from collections.abc import Callable
from fractions import Fraction
from math import log
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import as_strided
from numpy.typing import NDArray
from scipy.linalg.lapack import dgbsv, dposv
from scipy.sparse import csr_array
from scipy.sparse.linalg import splu

from tsedu._support.arrays import require_room
from tsedu._support.inputs import Array
from tsedu.arma import banded

FEW = 20  # gaps, up to which the plain regression is the quicker, whatever the orders
LONG = 48  # lags of differencing, from which sparse elimination can be the quicker


class Unidentified(ValueError):
    """The data cannot tell one of the unknowns of this model from the others."""


class Sweep(NamedTuple):
    """Variances are for σ² = 1."""

    errors: Array  # of predicting each difference from the observed past; NaN if spent on a gap
    v: Array  # their variances
    u: Array  # what to take off the value that was put in each gap
    u_variance: Array


class Layout(NamedTuple):
    """The entries (i, j) of a symmetric matrix, and where they and the (j, i) stand in its band."""

    i: NDArray[np.intp]
    j: NDArray[np.intp]
    width: int
    below: NDArray[np.intp]
    above: NDArray[np.intp]


def bridged(values: Array) -> Array:
    """Straight lines across the gaps, and level ones at the ends.

    >>> bridged(np.array([np.nan, 1, np.nan, 5]))
    array([1., 1., 3., 5.])
    """
    seen = ~np.isnan(values)
    return values if seen.all() else np.interp(range(len(values)), seen.nonzero()[0], values[seen])


def regress(y: Array, X: Array) -> tuple[Array, Array]:
    """The least-squares coefficients, and the Cholesky factor of XᵀX, for well-scaled columns."""
    factor, beta, failed = dposv(X.T @ X, X.T @ y)
    if failed:
        raise ValueError("the regression is singular to within rounding; choose lower orders")
    return beta, np.triu(factor)


class Gaps:
    """The places that are `missing` in a series whose differences δ(B) x are an ARMA process."""

    def __init__(
        self, missing: NDArray[np.bool_], delta: Array, where: Callable[[int], str] = str
    ) -> None:
        self.delta, self.lost = delta, len(delta) - 1
        self.times, self.size = missing.nonzero()[0], len(missing) - self.lost
        self.spent, self.log_pivots = self._spend_equations(where)
        rows, gaps, lags = self._entries(len(delta))
        self.pulses = csr_array((delta[lags], (rows, gaps)), (self.size, len(self.times)))
        self.pulses.eliminate_zeros()
        # Where each equation, and each gap, stands in the banded system.
        equations = np.arange(self.size)
        self.equation_at = equations + np.searchsorted(np.sort(self.spent), equations)
        self.gap_at = self.equation_at[self.spent] + 1
        self._layouts: dict[tuple[int, int], Any] = {}

    def whiten(self, columns: Array, ar: Array, ma: Array) -> tuple[Array, float]:
        """The standardised errors of differenced `columns`, with the best value in each gap.

        Also Σ log v_t, over the one-step errors of the observed values.
        """
        L, k = banded.cholesky_band(ar, ma, self.size), len(self.times)
        sparse = self.lost >= max(LONG, 8 * len(L))
        if k <= (FEW if sparse else max(FEW, len(L), self.lost)):
            pulses = banded.standardised_errors(L, ar, ma, self.pulses.toarray("F"))
            white = banded.standardised_errors(L, ar, ma, columns)
            u, factor = regress(white, pulses)
            log_det = 2 * np.log(L[0]).sum() + 2 * np.log(factor.diagonal()).sum()
            return white - pulses @ u, log_det - 2 * self.log_pivots
        solution, pivots = (_solve_sparse if sparse else _solve)(*self._system(columns, ar, ma))
        if not pivots.all():
            raise ValueError("the gaps are undetermined to within rounding; choose lower orders")
        white = banded.standardised_errors(L, ar, ma, columns - self.pulses @ solution[self.gap_at])
        return white, np.log(np.abs(pivots)).sum() - 2 * self.log_pivots

    def sweep(self, w: Array, ar: Array, ma: Array) -> Sweep:
        """Eliminate the unknowns in the order of time, then go back to estimate the gaps.

        The way out is the innovations algorithm. The way back gives the entries of the inverse
        within the band, which need no others.
        """
        layout, entries, z = self._system(w, ar, ma)
        band, width, size = _band(layout, entries, len(z)), layout.width, len(z)
        K = as_strided(band[2 * width :], (size, size), (8, 24 * width))  # valid within the band
        for i in range(size):
            later = slice(i + 1, i + 1 + width)
            weights = K[later, i] / K[i, i]
            K[later, later] -= weights[:, None] * K[later, i]
            z[later] -= weights * z[i]
        errors, v = z[self.equation_at], K.diagonal()[self.equation_at]
        errors[self.spent] = v[self.spent] = np.nan
        for i in reversed(range(self.gap_at.min(), size)):
            later = slice(i + 1, i + 1 + width)
            weights = K[later, i] / K[i, i]
            z[i] = z[i] / K[i, i] - weights @ z[later]
            K[i, later] = K[later, i] = -(K[later, later] @ weights)
            K[i, i] = 1 / K[i, i] - weights @ K[later, i]
        return Sweep(errors, v, z[self.gap_at], -K.diagonal()[self.gap_at])

    def _spend_equations(self, where: Callable[[int], str]) -> tuple[NDArray[np.intp], float]:
        """The first difference that tells of each gap, and Σ log |its coefficient there|.

        That is the one at its own date, unless the gap is among the first d + sD values: then a
        later value takes its place as a starting value. This is Gaussian elimination on A.
        """
        terms = [(lag - self.lost, round(c)) for lag, c in enumerate(self.delta.tolist()) if c]
        taken: dict[int, dict[int, Any]] = {}
        for t in self.times.tolist():
            column = {t + shift: c for shift, c in terms if 0 <= t + shift < self.size}
            while column and (first := min(column)) in taken:
                ratio = Fraction(column[first], taken[first][first])
                for row, c in taken[first].items():
                    column[row] = column.get(row, 0) - ratio * c
                column = {row: c for row, c in column.items() if c}
            if not column:
                raise Unidentified(
                    f"x has too few values in the season of {where(t)} to take seasonal "
                    "differences; choose D = 0, or leave out that season and the dates, and "
                    "shorten the period"
                )
            taken[first] = column
        return np.array(list(taken)), sum(log(abs(column[row])) for row, column in taken.items())

    def _entries(self, length: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Row, gap and lag of each entry, for a filter of this length applied to the pulses."""
        rows = np.add.outer(self.times - self.lost, np.arange(length))
        gaps, lags = ((rows >= 0) & (rows < self.size)).nonzero()
        return rows[gaps, lags], gaps, lags

    def _system(self, columns: Array, ar: Array, ma: Array) -> tuple[Layout, Array, Array]:
        """Where the entries of the matrix stand, their values, and the right side."""
        p, m, size = len(ar), max(len(ar), len(ma)), self.size + len(self.times)
        if (p, m) not in self._layouts:
            self._layouts = {(p, m): self._layout(p, m)}
        layout, inside, terms = self._layouts[p, m]
        filters = np.concatenate([np.convolve(self.delta, np.append(1.0, -ar)), self.delta, 0 * ar])
        entries = np.append(banded.kappa_band(ar, ma, self.size).T[inside], filters[terms])
        right = np.zeros((size, *columns.shape[1:]), order="F")
        right[self.equation_at] = banded.transformed(ar, ma, columns)
        return layout, entries, right

    def _layout(self, p: int, m: int) -> tuple[Any, ...]:
        inside = np.add.outer(np.arange(self.size), np.arange(m + 1)) < self.size
        t, h = inside.nonzero()
        rows, gaps, lags = self._entries(length := len(self.delta) + p)
        i = self.equation_at[np.append(t + h, rows)]
        j = np.append(self.equation_at[t], self.gap_at[gaps])
        width = int(np.abs(i - j).max())
        what = f"the equations of {len(self.times):,} gaps and forecasts"
        require_room(3 * width + 1, self.size + len(self.times), what, "use fewer values")
        below, above = 2 * width + i + 3 * width * j, 2 * width + j + 3 * width * i
        return Layout(i, j, width, below, above), inside, lags + length * (rows < m)


def _band(layout: Layout, entries: Array, size: int) -> Array:
    """The matrix as LAPACK stores it for elimination."""
    band = np.zeros(size * (3 * layout.width + 1))
    band[layout.below] = band[layout.above] = entries
    return band.reshape(size, -1).T


def _solve(layout: Layout, entries: Array, right: Array) -> tuple[Array, Array]:
    """The solution and the pivots, by elimination within the band."""
    band, width = _band(layout, entries, len(right)), layout.width
    factors, _, solution, _ = dgbsv(width, width, band, right, overwrite_ab=1)
    return solution, factors[2 * width]


def _solve_sparse(layout: Layout, entries: Array, right: Array) -> tuple[Array, Array]:
    """The same, by elimination in an order that keeps most of the zeros."""
    i, j, size = layout.i, layout.j, len(right)
    half = csr_array((np.where(i == j, entries / 2, entries), (i, j)), (size, size))
    try:
        factors = splu((half + half.T).T, relax=1, panel_size=1)
    except RuntimeError:  # a pivot is 0
        return right, np.zeros(1)
    return factors.solve(right), factors.U.diagonal()
