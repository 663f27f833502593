"""The figures of the predictor, its recursions, and ARMA processes."""

import numpy as np
from scipy.stats import chi2
from statsmodels.tsa.stattools import acf

import tsedu as ts
from tests.plots.drawn import Z95, assert_stems, band, close, extent, line, points, words
from tsedu import plots


def test_the_smallest_error_drops_straight_from_the_target_to_the_plane():
    ax = plots.right_angle()
    _, detour, error, target, foot = (each.get_xydata() for each in ax.lines)
    close(error, [target[0], foot[0]])
    assert target[0, 0] == foot[0, 0]
    assert np.linalg.norm(detour[1] - detour[0]) > np.linalg.norm(error[1] - error[0])
    on_plane = ax.patches[0].get_path().contains_points(detour)
    assert on_plane.tolist() == [False, True, True]


def test_the_same_weights_run_forwards_and_backwards():
    ax = plots.mirrored_weights([0.6, -0.25])
    arcs = [each.get_xydata() for each in ax.lines if each.get_marker() == "None"]
    named = {(round(arc[0, 0]), round(arc[-1, 0])): words(ax)[tuple(arc[30])] for arc in arcs}
    assert named == {(3, 4): "0.6", (2, 4): "−0.25", (2, 1): "0.6", (3, 1): "−0.25"}


def test_a_grid_writes_and_shades_each_entry_in_its_row_and_column():
    ax = plots.number_grid([[1, -0.256, 0], [2.5, np.nan, 3]])
    assert words(ax) == {(1, 1): "1", (2, 1): "−0.26", (3, 1): "0", (1, 2): "2.5", (3, 2): "3"}
    close(ax.collections[0].get_array().filled(np.nan), [[1, -0.26, 0], [2.5, np.nan, 3]])
    assert ax.yaxis_inverted() and ax.collections[0].norm(0) == 0.5


def test_a_triangle_starts_at_row_1_and_column_1():
    ax = plots.triangle([[9, 9, 9], [9, 0.5, 9], [9, 0.6, -0.2]])
    assert words(ax) == {(1, 1): "0.5", (1, 2): "0.6", (2, 2): "−0.2"}


def test_the_first_values_are_drawn_above_the_acf_of_them_all():
    z = np.random.default_rng(0).normal(size=100)
    axes = plots.noise_and_path(z, z.cumsum(), shown=10, lags=5)
    for (top, bottom), values in zip(axes.T, (z, z.cumsum()), strict=True):
        close(top.lines[0].get_xydata().T, [np.arange(1, 11), values[:10]])
        assert_stems(bottom, acf(values, nlags=5), 0, Z95 / 10)


def test_mean_squares_lie_beside_the_theory_and_its_chi_squared_band():
    theory = np.array([2, 5])
    ax = plots.mse_experiment([[1, 2], [-3, 4], [2, -1]], theory, 8)
    close(line(ax, "measured"), [[1, 2], [14 / 3, 7]])
    close(line(ax, "theory"), [[1, 2], theory])
    close(band(ax), [[1, 2], *(theory * limit / 3 for limit in chi2.interval(0.95, 3))])
    close(line(ax, "γ(0)")[1], [8, 8])


def test_roots_stand_round_the_unit_disc_and_a_far_one_is_brought_in():
    ax = plots.roots(ts.ARMA(ar=[1, -0.5], ma=[0.1]), reach=3)  # 1 ± i, and −10
    close(np.sort(line(ax, "AR roots")), [[1, 1], [-1, 1]])
    close(points(ax, "o"), [[-3], [0]])
    assert [text.get_text() for text in ax.texts] == ["|z| = 10.0"]
    close(extent(ax, ax.patches[0]), [[-1, -1], [1, 1]])
