"""The figures of exponential smoothing."""

import numpy as np

import tsedu as ts
from tests.plots.drawn import close, line
from tsedu import plots


def test_one_step_forecasts_stand_on_the_last_dates():
    ax = plots.one_step([4, 8, 2, 6], [6, 4])
    close(line(ax, "observed"), [[1, 2, 3, 4], [4, 8, 2, 6]])
    close(line(ax, "one-step forecast"), [[3, 4], [6, 4]])


def test_the_components_of_a_line_plus_a_season_are_that_line_and_that_season():
    t = np.arange(1, 13)
    x = 10 + 2 * t + 3 * (-1) ** t
    start = {"initial_level": 14, "initial_slope": 2, "initial_season": [-3, 3]}
    axes = plots.components(ts.fit_holt_winters(x, 2, "additive", 0.5, 0.5, 0.5, **start))
    assert [ax.get_ylabel() for ax in axes] == ["level", "slope per step", "season"]
    level, slope, season = (ax.lines[0].get_xydata().T for ax in axes)
    close(level, [t[1:], 10 + 2 * t[1:]])
    close(slope, [t[1:], np.full(11, 2)])
    close(season, [t, 3 * (-1) ** t])
