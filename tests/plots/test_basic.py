"""The figures that every lesson needs, and those of a first look at a series."""

import re
from pathlib import Path

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from matplotlib.dates import date2num

import tsedu as ts
from tests.plots.drawn import Z95, assert_stems, band, close, line, points, uprights
from tsedu import plots

MONTHS = pd.date_range("2020-01", periods=6, freq="MS")
DAYS = date2num(MONTHS)


def test_every_function_is_called_by_a_test():
    text = "".join(path.read_text("utf-8") for path in Path(__file__).parent.glob("test_*.py"))
    assert set(plots.__all__) <= set(re.findall(r"plots\.(\w+)\(", text))


def test_panels_are_as_wide_as_the_page_and_take_the_style():
    plots.use_style()
    axes = plots.panels(2, 3, height=4)
    assert (axes.shape, *axes[0, 0].figure.get_size_inches()) == ((2, 3), 9, 4)
    assert mpl.colors.to_hex(axes[0, 0].plot([1])[0].get_color()) == "#0072b2"


def test_show_shows_and_leaves_the_cell_no_value(monkeypatch):
    shown = []
    monkeypatch.setattr(plt, "show", lambda: shown.append("figure") or "a value")
    assert (plots.show(), shown) == (None, ["figure"])


def test_the_legend_names_every_line_between_the_axes_and_the_title():
    ax = plots.panels()
    ax.plot(np.eye(3), label=["a", "b", "c"])
    ax.set_title("title", loc="left")
    plots.legend_above(ax, 2)
    assert [text.get_text() for text in ax.get_legend().texts] == ["a", "b", "c"]
    assert ax.get_legend().get_window_extent().y0 >= ax.get_window_extent().y1 - 1e-6


@pytest.mark.parametrize(
    ("index", "t"),
    [(None, [1, 2, 3]), (MONTHS[:3], DAYS[:3]), (MONTHS[:3].to_period("M"), DAYS[:3])],
)
def test_a_series_stands_on_its_dates_or_counts_from_1(index, t):
    x = [4, 7, 5] if index is None else pd.Series([4, 7, 5], index)
    close(plots.series(x, label="x").lines[0].get_xydata().T, [t, [4, 7, 5]])


@pytest.mark.parametrize(("level", "z"), [(0.95, Z95), (0.5, 0.6744897501960817)])
@pytest.mark.parametrize("dated", [False, True])
def test_a_forecast_follows_the_past_inside_its_interval(dated, level, z):
    x, t = (pd.Series([4, 7, 5], MONTHS[:3]), DAYS) if dated else ([4, 7, 5], np.arange(1, 7))
    mean, error = np.array([[6.0, 8, 9], [1, 2, 3]])
    ax = plots.forecast(x, ts.Forecast(mean, error), actual=[3, 11], level=level, last=2)
    close(line(ax, "observed"), [t[1:3], [7, 5]])
    close(line(ax, "forecast"), [t[3:], mean])
    close(band(ax), [t[3:], mean - z * error, mean + z * error])
    close(line(ax, "what happened"), [t[3:5], [3, 11]])


def test_stems_stand_in_a_band_that_may_vary_with_the_lag():
    assert_stems(plots.stems([0.5, -0.2, 0.1], first=2, band=0.3), [0.5, -0.2, 0.1], 2, 0.3)
    ax = plots.stems([0.5, -0.2], band=[0.1, 0.4])
    inside = ax.collections[0].get_paths()[0].contains_points
    assert inside([(0, 0.09), (0, -0.09), (1, 0.39), (0.6, -0.39)]).all()
    assert not inside([(0, 0.11), (0.4, -0.11), (1, 0.41)]).any()
    close(uprights(ax), [[0, 1], [0, 0], [0.5, -0.2]])


def test_the_sample_acf_of_a_zigzag():
    assert_stems(plots.sample_acf([1, -1] * 8, 3), [1, -15 / 16, 14 / 16, -13 / 16], 0, Z95 / 4)


def test_a_gallery_gives_each_series_its_own_panel():
    axes = plots.gallery([pd.Series([k, 2 * k], MONTHS[k : k + 2]) for k in (1, 2, 3)])
    for k, ax in enumerate(axes[:3], 1):
        close(ax.lines[0].get_xydata().T, [DAYS[k : k + 2], [k, 2 * k]])


def test_many_paths_are_a_row_each():
    paths = [[1, 2, 4], [0, 5, 3]]
    drawn = [each.get_xydata().T for each in plots.many_paths(paths).lines]
    close(drawn, [[[1, 2, 3], path] for path in paths])


def test_a_line_plus_a_season_is_taken_apart():
    t, season = np.arange(9), np.array([2, -3, 1] * 3)
    x = pd.Series(10 + 2 * t + season, 2000 + t)
    top, middle, bottom = plots.trend_and_season(ts.decompose(x, 3))
    close(line(top, "series"), [x.index, x])
    close(line(top, "trend"), [x.index[1:-1], 10 + 2 * t[1:-1]])
    close(middle.lines[0].get_xydata().T, [x.index, season])
    close(bottom.lines[0].get_xydata().T, [x.index[1:-1], np.zeros(7)])


def test_a_cloud_holds_its_points():
    close(points(plots.cloud([1, 2, 3], [6, 4, 5])), [[1, 2, 3], [6, 4, 5]])
