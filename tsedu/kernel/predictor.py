"""Kernel forecasting: average what followed the past blocks that look like the last one."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from tsedu._support.dates import dated, index_of, one_column
from tsedu._support.dates import future_index as future_index  # `import *` gave it in a release
from tsedu._support.display import Shown, Summary, number
from tsedu._support.inputs import Array, Values, as_count, as_number, as_option
from tsedu._support.inputs import as_series as as_series  # likewise
from tsedu._support.places import Places, places_of
from tsedu.basics.calendar import without_gaps
from tsedu.basics.forecast import Forecast

SIMILARITIES = ("raw", "centred", "standardised")


def conditional_distributions(
    x: Array, r: int, c: float, horizon: int, similarity: str
) -> Iterator[tuple[Array, Array]]:
    """For h = 1, …, horizon: the values that blocks j = r, …, n − h propose for X_{n+h}, and W_nj.

    The forecast is `weights @ values`.

    >>> x = np.array([1.0, 5.0, 3.0, 7.0, 2.0])
    >>> [(values, weights)] = conditional_distributions(x, 1, 1.0, 1, "raw")
    >>> values, weights.round(3)
    (array([5., 3., 7., 2.]), array([0.5, 0. , 0.5, 0. ]))
    """
    shapes, m, s = block_shapes(x, r, similarity)
    distances = ((shapes - shapes[-1]) ** 2).sum(axis=1)
    for h in range(1, horizon + 1):
        # Taking off the smallest distance changes no ratio of weights, and averts 0 / 0.
        K = gaussian(distances[:-h] - distances[:-h].min(), bandwidth(c, len(x), r))
        values = m[-1] + stretch(s[-1], s[:-h]) * (x[r - 1 + h :] - m[:-h])
        yield values, K / K.sum()


def block_shapes(x: Array, r: int, similarity: str) -> tuple[Array, Array, Array]:
    """Every block of r values as (block − m) / s, one per row, with its m and s."""
    blocks = sliding_window_view(x, r)
    m = np.zeros(len(blocks)) if similarity == "raw" else blocks.mean(axis=1)
    s = np.ones(len(blocks))
    if similarity == "standardised":
        s = blocks.std(axis=1)
        s[s <= 1e-14 * np.abs(m)] = 0  # constant but for rounding: its shape is a row of zeros
    return (blocks - m[:, None]) / np.where(s > 0, s, np.inf)[:, None], m, s


def stretch(s_now: Any, s_then: Array) -> Array:
    """s_now / s_then. A constant block has no scale: then the level alone is adjusted."""
    scaled = (s_now > 0) & (s_then > 0)
    return np.divide(s_now, s_then, out=np.ones(scaled.shape), where=scaled)


def bandwidth(c: Any, n: Any, r: int) -> Any:
    """h_n = C / n^(1/(4+r))."""
    return c / n ** (1 / (4 + r))


def gaussian(squared_distance: Array, width: Any) -> Array:
    """exp(−d² / 2h²): the Gaussian kernel, but for a factor that cancels in the weights."""
    with np.errstate(over="ignore"):
        exponent = squared_distance / width / width / 2
    # Numbers close to underflow count for nothing and are slow to compute with.
    return np.exp(-np.minimum(exponent, 300)) * (exponent < 300)


@dataclass(frozen=True, repr=False, eq=False)
class KernelForecast(Forecast):
    """Mean, standard deviation and quantiles of each horizon's conditional distribution.

    `distributions[h - 1]` is the pair (values, weights) of horizon h. `effective_blocks` is
    1 / Σ W², the number of equal weights that would average as much noise away.
    """

    distributions: tuple[tuple[Array, Array], ...]
    effective_blocks: Values

    def quantile(self, probability: float) -> Values:
        """At each horizon, the smallest value at which the weights add up to `probability`."""
        p = as_number(probability, "probability", 0, 1, strict=True)
        # Rounding in 1 − level must not tip a sum that equals p on to the next value.
        quantiles = [
            np.quantile(values, p * (1 - 1e-12), weights=weights, method="inverted_cdf")
            for values, weights in self.distributions
        ]
        return dated(np.array(quantiles), index_of(self.mean))

    def caveat(self, level: float = 0.95) -> str:
        """Why the region at this level cannot be trusted; empty if enough blocks carry it.

        With fewer than 1 / (1 − level) blocks, not even one is expected outside the region.
        """
        needed = round(1 / (1 - as_number(level, "level", 0, 1, strict=True)), 6)
        fewest = round(float(np.min(self.effective_blocks)), 6)
        if fewest >= needed:
            return ""
        return (
            f"The effective number of blocks falls to {fewest:.1f}, and a {100 * level:g} % region "
            f"needs at least {np.ceil(needed):.0f}: expect it to be too narrow. A larger c, a "
            "shorter block or a longer series brings in more."
        )

    def interval(self, level: float = 0.95) -> tuple[Values, Values]:
        """The central region of each conditional distribution; warns if too few blocks carry it."""
        if caveat := self.caveat(level):
            warnings.warn(caveat, stacklevel=2)
        return super().interval(level)

    def _quantile(self, probability: float) -> Values:
        return self.quantile(probability)

    def _summary(self) -> Summary:
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            table = self.to_frame()
        table["effective blocks"] = np.round(np.asarray(self.effective_blocks), 1)
        return [table, caveat] if (caveat := self.caveat()) else [table]


@dataclass(frozen=True, repr=False, eq=False)
class KernelFit(Shown):
    """A series with the settings by which its blocks are compared."""

    x: Values
    block: int
    c: float
    similarity: str
    _places: Places | None = None  # of the series as it was given

    @property
    def bandwidth(self) -> float:
        """h_n, in the unit of x unless the blocks are standardised."""
        return bandwidth(self.c, len(self.x), self.block)

    @property
    def weights(self) -> Values:
        """W_nj one step ahead, for the blocks that end at j = r, …, n − 1, dated by that end."""
        return self.distribution(1)[1]

    @property
    def effective_blocks(self) -> float:
        """1 / Σ W_nj², one step ahead."""
        return float(1 / np.sum(self.weights**2))

    def distribution(self, horizon: int) -> tuple[Values, Values]:
        """(values, weights) of X_{n+horizon} given the last block, dated by each block's end."""
        values, weights = self._distributions(horizon)[-1]
        ends = self.x.index[:-horizon] if isinstance(self.x, pd.Series) else None
        return dated(values, ends), dated(weights, ends)

    def forecast(self, horizon: int) -> KernelForecast:
        """Forecasts for 1, …, `horizon` steps ahead, each made directly from the last block."""
        ahead = (self._places or places_of(self.x)).ahead(as_count(horizon, "horizon"))
        distributions = self._distributions(ahead.length)
        mean = np.array([weights @ values for values, weights in distributions])
        variance = [w @ (v - m) ** 2 for (v, w), m in zip(distributions, mean, strict=True)]
        effective = np.array([1 / (weights @ weights) for _, weights in distributions])
        mean, std_error, effective = map(ahead.dated, (mean, np.sqrt(variance), effective))
        kept = np.asarray(ahead.dated(np.arange(ahead.length)))
        return KernelForecast(mean, std_error, tuple(distributions[h] for h in kept), effective)

    def _distributions(self, horizon: int) -> tuple[tuple[Array, Array], ...]:
        x, r = np.asarray(self.x), self.block
        if as_count(horizon, "horizon") > len(x) - r:
            raise ValueError(
                f"horizon = {horizon} is too far: no block of {r} among the {len(x)} values of x "
                f"is followed by that many; choose horizon ≤ {len(x) - r} or a shorter block"
            )
        return tuple(conditional_distributions(x, r, self.c, horizon, self.similarity))

    def _summary(self) -> Summary:
        return [
            f"Kernel predictor on {self.similarity} blocks of r = {self.block}, with "
            f"C = {number(self.c)} and bandwidth {number(self.bandwidth, 3)}.",
            f"Effective number of blocks one step ahead: {self.effective_blocks:.1f} "
            f"of {len(self.x) - self.block}.",
        ]


def as_constant(c: Any, name: str) -> float:
    """The C of the bandwidth, which is positive."""
    return max(as_number(c, name, 0, strict=True), 1e-300)  # or h_n could round to 0


def fit_kernel(x: ArrayLike, block: int, c: float, similarity: str = "raw") -> KernelFit:
    """The kernel predictor X̂_{n+h} = Σ_j W_nj X_{j+h}, on blocks of r = `block` values.

    W_nj ∝ exp(−‖last block − block ending at j‖² / 2h_n²), with h_n = c / n^(1/(4+r)).
    `similarity` says how blocks are compared: "raw" as they are; "centred" less their mean, which
    follows a trend; "standardised" also divided by their standard deviation (divisor r), which
    follows a changing amplitude. X_{j+h} is brought to the last block's mean and scale likewise.
    `kernel_cv` chooses `block` and `c`.

    >>> fit_kernel([1, 2, 4, 2, 3, 5, 3, 4], 2, 0.1, "centred").forecast(2).mean
    array([6., 4.])
    """
    r = as_count(block, "block")
    values, places = without_gaps(x, at_least=r + 1, purpose=f"a kernel forecast with block = {r}")
    similarity = as_option(similarity, "similarity", SIMILARITIES)
    index = places.index
    if places.rows is not None and places.line:  # blocks run through the dates that x skips
        index = places.line.at(places.line.positions[-1] - np.arange(len(values))[::-1])
    series = dated(values, index)
    if isinstance(x := one_column(x), pd.Series):
        series.name, series.attrs = x.name, x.attrs
    return KernelFit(series, r, as_constant(c, "c"), similarity, places)
