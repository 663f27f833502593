"""Figures of exponential smoothing."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from tsedu.plots.basic import legend_above, panels, series, times
from tsedu.plots.style import BLUE, GREEN, RED
from tsedu.smoothing import Smoothing


def one_step(x: Any, fitted: Any, *, ax: Axes | None = None, title: str | None = None) -> Axes:
    """A series, and the forecasts that were made of its last values one step earlier."""
    ax = series(x, ax=ax, title=title, label="observed")
    ax.plot(times(x)[-len(fitted) :], np.asarray(fitted), color=BLUE, label="one-step forecast")
    legend_above(ax)
    return ax


def components(model: Smoothing, *, axes: Sequence[Axes] | None = None) -> Sequence[Axes]:
    """The level, slope and season of a smoothed series, each on its own axes."""
    season = "season (factor)" if model.seasonal == "multiplicative" else "season"
    parts = {"level": model.level, "slope per step": model.slope, season: model.season}
    present = {name: part for name, part in parts.items() if part is not None}
    if axes is None:
        axes = panels(len(present), sharex=True, squeeze=False)[:, 0]
    t = times(model.x)
    for ax, (name, part), color in zip(axes, present.items(), [BLUE, RED, GREEN], strict=False):
        series(pd.Series(np.asarray(part), t[-len(part) :]), ax=ax, ylabel=name, color=color)
        if ax is not axes[-1]:
            ax.set_xlabel("")
    return axes
