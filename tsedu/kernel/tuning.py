"""Choosing the block size and the bandwidth of the kernel predictor by cross-validation."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csr_array
from scipy.spatial.distance import cdist

from tsedu._support.display import Shown, Summary, number
from tsedu._support.inputs import Array, as_count, as_option
from tsedu._support.progress import progress
from tsedu.basics.calendar import without_gaps
from tsedu.kernel.predictor import (
    SIMILARITIES,
    KernelFit,
    KernelForecast,
    as_constant,
    bandwidth,
    block_shapes,
    conditional_distributions,
    fit_kernel,
    gaussian,
    stretch,
)

_BATCH = 64  # origins handled together: memory grows with n, not with n²
_NEGLIGIBLE = 50  # beside the nearest block's weight of 1, exp(−50) is lost in rounding


def cv_error(x: Array, r: int, c: float, horizon: int, similarity: str) -> float:
    """Σ_t Σ_h (X̂_{t:h} − X_{t+h})², over t = ⌊n/2⌋, …, n − horizon and h = 1, …, horizon.

    This is the definition; `kernel_cv` gives the same numbers much sooner.

    >>> cv_error(np.arange(8.0), 1, 0.01, 1, "raw")
    4.0
    """
    error = 0.0
    for t in range(len(x) // 2, len(x) - horizon + 1):
        distributions = conditional_distributions(x[:t], r, c, horizon, similarity)
        forecasts = [weights @ values for values, weights in distributions]
        error += float(np.sum((forecasts - x[t : t + horizon]) ** 2))
    return error


def _quick_forecasts(
    x: Array, r: int, constants: Array, horizon: int, similarity: str, origins: NDArray[np.int_]
) -> Iterator[Array]:
    """X̂_{t:h} for one batch of origins after another, indexed by [constant, origin, h − 1].

    The blocks j ≤ t − horizon serve every horizon, so their sums are one matrix product. Then the
    block j = t − h joins the sums of horizons 1 to h, for h = horizon − 1, …, 1.
    """
    shapes, m, s = block_shapes(x, r, similarity)
    sequels = sliding_window_view(x[r:], horizon) - m[:-horizon, None]
    for t in np.split(origins, range(_BATCH, len(origins), _BATCH)):
        now, rows = t - r, np.arange(len(t))
        width = bandwidth(constants[:, None], t, r)
        distances = cdist(shapes[now], shapes[: now[-1]], "sqeuclidean")
        recent = distances[rows, now - np.arange(1, horizon)[:, None]]
        for row, first in enumerate(now - horizon + 1):
            distances[row, first:] = np.inf
        nearest = distances.min(axis=1)
        distances -= nearest[:, None]
        distances *= 0.5 / bandwidth(1, t[:, None], r) ** 2
        ratios = stretch(s[now, None], s[: now[-1]]) if similarity == "standardised" else None
        totals, sums = np.empty(width.shape), np.empty((horizon, *width.shape))
        for i, c in enumerate(constants.clip(1e-152, 1e152)):  # so that C² is a number
            totals[i], sums[:, i] = _sums(distances, c * c, ratios, sequels[: now[-1]])
        means = sums / totals

        for h in range(horizon - 1, 0, -1):
            distance = recent[h - 1]
            # A nearer block becomes the one that the kernel is measured from.
            totals *= gaussian(np.maximum(nearest - distance, 0), width)
            nearest = np.minimum(nearest, distance)
            K = gaussian(distance - nearest, width)
            totals += K
            values = stretch(s[now], s[now - h]) * sequels[now - h, :h].T
            means[:h] += K / totals * (values[:, None] - means[:h])
        yield (m[now] + means).transpose(1, 2, 0)


def _sums(D: Array, c2: float, ratios: Array | None, sequels: Array) -> tuple[Array, Array]:
    """Σ_j K_j and Σ_j K_j ratio_j sequel_j for each origin, where K = exp(−D[origin, j] / c2)."""
    far, (origins, blocks) = _NEGLIGIBLE * c2, D.shape
    if np.count_nonzero(far > D[0]) < blocks / 8:  # few blocks count, so weigh those alone
        near = np.flatnonzero(far > D)
        starts = near.searchsorted(blocks * np.arange(origins + 1))
        weights = np.exp(D.take(near) / -c2)
        stretched = weights if ratios is None else weights * ratios.take(near)
        K = csr_array((stretched, near % blocks, starts), D.shape)
        return np.add.reduceat(weights, starts[:-1]), (K @ sequels).T
    K = D.clip(0, 6 * far)  # `gaussian`, in place
    np.exp(np.multiply(K, -1 / c2, out=K), out=K)
    K -= np.exp(6 * far * (-1 / c2))
    totals = K @ np.ones(blocks)
    if ratios is not None:
        K *= ratios
    return totals, (K @ sequels).T


@dataclass(frozen=True, repr=False, eq=False)
class KernelCV(Shown):
    """`errors[i, j]` is the criterion for `blocks[i]` and `constants[j]`; `model` is the best fit.

    `forecasts[k, h - 1]` is what the best pair forecast from the first `origins[k]` values.
    """

    errors: Array
    blocks: NDArray[np.int_]
    constants: Array
    model: KernelFit
    origins: NDArray[np.int_]
    forecasts: Array

    @property
    def block(self) -> int:
        return self.model.block

    @property
    def c(self) -> float:
        return self.model.c

    def forecast(self, horizon: int) -> KernelForecast:
        """The forecasts of the best pair, from the whole series."""
        return self.model.forecast(horizon)

    def to_frame(self) -> pd.DataFrame:
        """The errors, labelled by block size and constant."""
        rows, columns = pd.Index(self.blocks, name="r"), pd.Index(self.constants, name="C")
        return pd.DataFrame(self.errors, rows, columns)

    def _summary(self) -> Summary:
        verdict = f"The squared error is least for r = {self.block} and C = {number(self.c)}."
        if len(self.constants) > 1 and self.c in (self.constants.min(), self.constants.max()):
            verdict += " That C is at an end of the grid: one beyond it may do better."
        return [verdict, self.to_frame().rename(columns=number)]


def kernel_cv(
    x: ArrayLike,
    horizon: int,
    blocks: Iterable[int] | None = None,
    constants: Iterable[float] | None = None,
    similarity: str = "raw",
) -> KernelCV:
    """The block size r and constant C that best forecast the second half of x from its own past.

    The criterion is that of `cv_error`. By default r runs over 1, 2, 3, 4, 6, 8, 12, 24 and 48, as
    far as the length of x allows (from 2 if centred, from 3 if standardised), and C doubles from
    1/32 to 8 times the spread of the values compared. `blocks` and `constants` list other values
    to try, and `similarity` is that of `fit_kernel`.

    >>> kernel_cv([0, 1, 0, 2] * 10, 1, blocks=[1, 2], constants=[0.1, 5]).block
    2
    """
    horizon = as_count(horizon, "horizon")
    similarity = as_option(similarity, "similarity", SIMILARITIES)
    shortest = 1 + SIMILARITIES.index(similarity)  # below this, all blocks have much the same shape
    sizes = [shortest] if blocks is None else _grid(blocks, "blocks", as_count)
    purpose = f"cross-validating blocks of {max(sizes)} at horizon {horizon}"
    values, _ = without_gaps(x, at_least=2 * (max(sizes) + horizon), purpose=purpose)
    half = len(values) // 2
    if blocks is None:
        sizes += [r for r in (2, 3, 4, 6, 8, 12, 24, 48) if shortest < r <= (half - horizon) / 2]
    if constants is None:
        constants = _default_constants(values, sorted(sizes)[len(sizes) // 2], similarity)
    grid = np.array(_grid(constants, "constants", as_constant))

    origins = np.arange(half, len(values) - horizon + 1)
    outcomes = sliding_window_view(values[half:], horizon)
    errors = np.full((len(sizes), len(grid)), np.inf)
    steps = len(sizes) * math.ceil(len(origins) / _BATCH)
    ticks = progress(range(steps), "Cross-validating")
    for i, r in enumerate(sizes):
        batches = _quick_forecasts(values, r, grid, horizon, similarity, origins)
        forecasts = np.concatenate(
            [batch for batch, _ in zip(batches, ticks, strict=False)], axis=1
        )
        errors[i] = [np.sum((forecast - outcomes) ** 2) for forecast in forecasts]
        row, column = divmod(int(errors.argmin()), len(grid))
        if row == i:
            model, best = fit_kernel(x, r, grid[column], similarity), forecasts[column].copy()
    ticks.close()
    return KernelCV(errors, np.array(sizes), grid, model, origins, best)


def _default_constants(x: Array, r: int, similarity: str) -> list[float]:
    """Scaled on the first half, which every origin has seen, unless that is constant."""
    spread = 1.0
    if similarity != "standardised":
        first = x[: len(x) // 2]
        spread = float(block_shapes(first if np.ptp(first) else x, r, similarity)[0].std()) or 1.0
    return [float(f"{spread * 2.0**power:.3g}") for power in range(-5, 4)]


def _grid(candidates: Any, name: str, check: Any) -> list[Any]:
    listed = candidates if isinstance(candidates, Iterable) else [candidates]
    if grid := [check(candidate, name) for candidate in listed]:
        return grid
    raise ValueError(f"{name} is empty; list the values to try, or leave it out")
