"""Figures for a first look at a series."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from numpy.typing import ArrayLike

from tsedu.basics.correlation import acf, observed, white_noise_band
from tsedu.basics.decomposition import Decomposition
from tsedu.plots.basic import panels, series, stems
from tsedu.plots.style import BLUE, GREEN, GREY, RED


def gallery(
    collection: Sequence[pd.Series], *, axes: Sequence[Axes] | None = None
) -> Sequence[Axes]:
    """Several series in two columns, with few enough dates to be read."""
    if axes is None:
        axes = panels(-(-len(collection) // 2), 2).ravel()
    for ax, x in zip(axes, collection, strict=False):
        series(x, ax=ax, lw=1)
        if isinstance(x.index, pd.DatetimeIndex):
            locator = AutoDateLocator(minticks=3, maxticks=6)
            ax.xaxis.set(major_locator=locator, major_formatter=ConciseDateFormatter(locator))
    return axes


def sample_acf(x: ArrayLike, max_lag: int, *, ax: Axes | None = None, **options: Any) -> Axes:
    """The sample ACF of x, with the band of independent noise. `options` go to `stems`."""
    options = {"ylabel": "sample ACF", "ylim": (-1.05, 1.08)} | options
    return stems(acf(x, max_lag), band=white_noise_band(observed(x)), ax=ax, **options)


def many_paths(paths: ArrayLike, *, ax: Axes | None = None, title: str = "") -> Axes:
    """Paths of one process, a row each: the first in colour, and the others in grey."""
    rows = np.asarray(paths)
    ax = series(rows[0], ax=ax, title=title, color=BLUE, zorder=3)
    ax.plot(1 + np.arange(rows.shape[1]), rows[1:].T, color=GREY, alpha=0.3, linewidth=0.7)
    return ax


def trend_and_season(parts: Decomposition, *, axes: Sequence[Axes] | None = None) -> Sequence[Axes]:
    """A series with its trend, then its season, then what remains."""
    top, middle, bottom = axes = panels(3, sharex=True) if axes is None else axes
    series(parts.observed, ax=top, label="series")
    series(parts.trend, ax=top, title="", ylabel="series", color=RED, lw=2.2, label="trend")
    top.legend(ncols=2)
    series(parts.season, ax=middle, title="", ylabel="season", color=GREEN)
    series(parts.remainder, ax=bottom, title="", ylabel="remainder", color=BLUE)
    top.set_xlabel("")
    middle.set_xlabel("")
    return axes
