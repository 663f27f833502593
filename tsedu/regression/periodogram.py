"""Which waves a series is made of."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tsedu._support.arrays import read_only
from tsedu._support.display import Shown, Summary
from tsedu._support.inputs import Array, as_count, require_variation
from tsedu.basics.calendar import without_gaps


@dataclass(frozen=True, repr=False, eq=False)
class Periodogram(Shown):
    """The `power` at each `frequency` j/n ≤ ½, in cycles per step.

    `share` is the R² of the regression on that frequency's sine and cosine. The shares add up to 1.
    """

    frequency: Array
    power: Array
    share: Array

    @property
    def period(self) -> Array:
        return 1 / self.frequency

    def peaks(self, count: int = 5) -> pd.DataFrame:
        """The highest `count` among the frequencies that stand above both of their neighbours."""
        around = np.pad(self.power, 1)
        tops = np.flatnonzero((self.power > around[:-2]) & (self.power >= around[2:]))
        tops = tops[np.argsort(-self.power[tops], kind="stable")][: as_count(count, "count")]
        columns = {name: getattr(self, name)[tops] for name in ["period", "frequency", "power"]}
        ranks = pd.RangeIndex(1, len(tops) + 1, name="peak")
        return pd.DataFrame(columns | {"share": self.share[tops]}, ranks)

    def _summary(self) -> Summary:
        heading = f"Periodogram at {len(self.power)} frequencies; shares are of the variance."
        return [heading, self.peaks().round({"period": 2, "frequency": 5, "share": 3})]


def periodogram(x: ArrayLike) -> Periodogram:
    """I(f) = |Σ_t (x_t − x̄) e^(−2πift)|² / n, at f = 1/n, 2/n, …, up to ½.

    A trend shows as power at the longest periods, and may hide the rest: take it out first.

    >>> periodogram([1, 0, -1, 0] * 3).peaks(1)["period"].tolist()
    [4.0]
    """
    values, _ = without_gaps(x, at_least=4, purpose="a periodogram")
    require_variation(values, "it holds no wave")
    n = len(values)
    j = np.arange(1, n // 2 + 1)
    power = np.abs(np.fft.rfft(values - values.mean())[j] / np.sqrt(n)) ** 2
    squares = np.where(2 * j < n, 2, 1) * power  # what each wave takes off the sum of squares
    return Periodogram(*map(read_only, (j / n, power, squares / squares.sum())))
