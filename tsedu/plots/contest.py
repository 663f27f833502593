"""Figures of backtests."""

import itertools
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from tsedu._support.inputs import as_option
from tsedu.contest.evaluation import Backtest
from tsedu.plots.basic import legend_above, panels, series, times
from tsedu.plots.style import BLUE, GREY, INK, RED


def backtest(result: Backtest, measure: str = "MAE", *, ax: Axes | None = None) -> Axes:
    """One of the scores ("MAE", "RMSE", "MAPE", "MASE", "coverage") against the horizon."""
    scores = result.by_horizon[as_option(measure, "measure", list(result.by_horizon))]
    ax = ax or panels()
    for name, marker in zip(result.by_method.index, itertools.cycle("os^vDPX*"), strict=False):
        curve = scores.loc[name]
        label = f"{name} (no score)" if curve.isna().all() else str(name)
        ax.plot(curve, marker=marker, ms=5, markevery=1 + len(curve) // 20, label=label)
    if measure == "coverage":
        ax.axhline(100 * result.level, color=INK, linestyle=":", label="promised")
    unit = " (%)" if measure in ("MAPE", "coverage") else ""
    ax.set(xlabel="horizon h", ylabel=measure + unit, ylim=(0, None))
    ax.locator_params(axis="x", integer=True)
    legend_above(ax, min(len(ax.lines), 4))
    return ax


def origins(x: Any, result: Backtest, method: str, *, ax: Axes | None = None) -> Axes:
    """The series, with the forecasts that one method made from each origin of a backtest."""
    as_option(method, "method", list(result.by_method.index))
    ax = series(x, ax=ax, color=GREY, label="observed")
    t, values = times(x), np.asarray(x)
    mine = result.forecasts[result.forecasts["method"] == method]
    for k, (origin, rows) in enumerate(mine.groupby("origin")):
        path = np.r_[values[origin - 1], rows["forecast"]]
        when = t[origin - 1 :][: len(path)]
        if "date" in rows:  # the horizon may run over a holiday
            when = np.r_[when[:1], times(rows.set_index("date")["forecast"])]
        ax.plot(when, path, color=BLUE, lw=1.3, label=None if k else method)
    last_seen = np.array(result.origins) - 1
    ax.plot(t[last_seen], values[last_seen], "o", color=RED, label="origins")
    legend_above(ax)
    return ax


def ranking(result: Backtest, *, ax: Axes | None = None) -> Axes:
    """The MAE of each method that has one, as bars, the least on top."""
    ax = ax or panels()
    errors = result.by_method["MAE"].dropna().sort_values(kind="stable")
    rows = -np.arange(len(errors))
    ax.barh(rows, errors, color=[BLUE if e == errors.min() else GREY for e in errors])
    ax.set_yticks(rows, errors.index)
    ax.set(xlabel="MAE")
    ax.grid(axis="y", visible=False)
    return ax


def scoreboard(results: Mapping[str, Backtest], *, ax: Axes | None = None) -> Axes:
    """The MASE of each method on each series. The further from the best, the darker the cell."""
    ax = ax or panels(height=4.4)
    table = pd.concat({name: each.by_method["MASE"] for name, each in results.items()}, axis=1)
    behind = (table / table.min()).to_numpy()
    ax.imshow(np.log2(behind), cmap="Oranges", vmin=0, vmax=2.2, aspect="auto")
    for (i, j), score in np.ndenumerate(table.to_numpy()):
        look = {"weight": "bold" if behind[i, j] == 1 else "normal", "ha": "center", "va": "center"}
        color = "white" if behind[i, j] > 2.8 else INK
        ax.text(j, i, "–" if np.isnan(score) else f"{score:.2f}", look, color=color)
    ax.set_xticks(range(table.shape[1]), [name.replace("_", "\n") for name in table], size=11)
    ax.set_yticks(range(len(table)), table.index)
    ax.set_title("MASE, with the best of each series in bold")
    ax.grid(visible=False)
    return ax
