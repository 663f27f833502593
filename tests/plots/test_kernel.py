"""The figures of kernel forecasting."""

import numpy as np

import tsedu as ts
from tests.plots.drawn import band, close, extent, line, points, uprights
from tsedu import plots
from tsedu.kernel.tuning import cv_error
from tsedu.plots.kernel import lit_blocks

# The last value came at t = 1 and t = 4 too. Then 5 and 7 followed, and after them 3 and 9.
MODEL = ts.fit_kernel([1, 5, 3, 1, 7, 9, 1], block=1, c=0.01)


def test_the_three_panels_show_the_weights_the_forecast_and_the_region():
    top, middle, bottom = plots.kernel_panels(MODEL, 2, actual=[4, 8])
    close(uprights(top), [np.arange(1, 7), np.zeros(6), [0.5, 0, 0, 0.5, 0, 0]])
    close(middle.lines[0].get_xydata().T, [np.arange(1, 8), [1, 5, 3, 1, 7, 9, 1]])
    close(middle.lines[1].get_xydata().T, [[8, 9], [6, 6]])
    close(band(bottom), [[8, 9], [5, 3], [7, 9]])
    close(line(bottom, "what happened"), [[8, 9], [4, 8]])


def test_the_distribution_is_that_of_the_chosen_horizon():
    ax = plots.conditional_distribution(MODEL.forecast(2), 2)
    region, histogram = ax.patches
    close(histogram.get_data().values, [0.5, *[0] * 28, 0.5])
    close(histogram.get_data().edges, np.linspace(3, 9, 31))
    close(extent(ax, region)[:, 0], [3, 9])
    close(line(ax, "forecast")[0], [6, 6])


def test_the_nearest_blocks_and_the_last_are_lit():
    close(points(lit_blocks(MODEL, count=2)), [[1, 4, 7], [1, 1, 1]])


def test_each_block_size_has_its_curve_and_the_least_error_a_ring():
    x, constants = np.log(ts.load("lynx").to_numpy()[:40]), [0.25, 1, 4]
    cv = ts.kernel_cv(x, 1, [1, 2], constants)
    ax = plots.cross_validation(cv)
    errors = np.array([[cv_error(x, r, c, 1, "raw") for c in constants] for r in (1, 2)])
    close([line(ax, "r = 1"), line(ax, "r = 2")], [[constants, row] for row in errors])
    close(ax.lines[-1].get_xydata(), [[constants[errors.argmin() % 3], errors.min()]])
