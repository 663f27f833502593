"""The figures of backtests. On a straight line, the naive forecast is off by h steps' rise."""

from types import SimpleNamespace

import numpy as np

import tsedu as ts
from tests.plots.drawn import close, line, words
from tsedu import plots
from tsedu.plots.contest import ranking

X = 2 * np.arange(1.0, 11)


def always(value):
    ahead = ts.Forecast(np.full(2, value), np.ones(2))
    return lambda past: SimpleNamespace(forecast=lambda horizon: ahead)


# From t = 6 the truth is 14 and 16, and from t = 8 it is 18 and 20.
RESULT = ts.backtest(X, {"naive": ts.fit_naive, "15": always(15.0)}, 2, start=6, step=2)


def test_each_method_is_drawn_by_horizon():
    ax = plots.backtest(RESULT)
    close([line(ax, "naive"), line(ax, "15")], [[[1, 2], [2, 4]], [[1, 2], [2, 3]]])
    ax = plots.backtest(RESULT, "coverage")
    close([line(ax, "15")[1], line(ax, "promised")[1]], [[50, 50], [95, 95]])


def test_a_method_without_a_score_is_named():
    result = ts.backtest(X, {"naive": ts.fit_naive, "broken": lambda past: 1 / 0}, 3)
    assert plots.backtest(result).lines[1].get_label() == "broken (no score)"


def test_forecasts_start_from_the_last_value_seen():
    observed, *paths, origins = plots.origins(X, RESULT, "15").lines
    close(observed.get_xydata().T, [np.arange(1, 11), X])
    close(paths[0].get_xydata(), [[6, 12], [7, 15], [8, 15]])
    close(paths[1].get_xydata(), [[8, 16], [9, 15], [10, 15]])
    close(origins.get_xydata(), [[6, 12], [8, 16]])


def test_the_least_error_is_the_top_bar():
    ax = ranking(RESULT)
    close([(bar.get_center()[1], bar.get_width()) for bar in ax.patches], [(0, 2.5), (-1, 3)])
    assert [label.get_text() for label in ax.get_yticklabels()] == ["15", "naive"]


def test_the_scoreboard_writes_each_mase_and_shades_it_by_its_distance_from_the_best():
    other = ts.backtest(X, {"naive": ts.fit_naive, "15": always(5.0)}, 2, start=6, step=2)
    ax = plots.scoreboard({"first": RESULT, "second": other})
    assert words(ax) == {(0, 0): "1.50", (0, 1): "1.25", (1, 0): "1.50", (1, 1): "6.00"}
    close(ax.images[0].get_array(), np.log2([[1.2, 1], [1, 4]]))
    bold = {text.get_position() for text in ax.texts if text.get_weight() == "bold"}
    assert bold == {(0, 1), (1, 0)}
