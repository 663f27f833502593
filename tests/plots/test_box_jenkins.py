"""The figures of the Box-Jenkins loop. That of the diagnostics says what the table says."""

import numpy as np
import pytest
from scipy import stats
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tsa.stattools import acf, pacf

import tsedu as ts
from tests.plots.drawn import Z95, assert_stems, close, extent, points
from tsedu import plots

HURON = ts.load("lake_huron").to_numpy()
BAND = Z95 / np.sqrt(98)


def test_the_correlograms_stand_in_both_bands():
    left, right = plots.acf_and_pacf(HURON, 6)
    rho = acf(HURON, nlags=6)[1:]
    assert_stems(left, rho, 1, BAND)
    assert_stems(right, pacf(HURON, 6, "ywm")[1:], 1, BAND)
    bartlett = BAND * np.sqrt(1 + 2 * np.r_[0, np.cumsum(rho[:-1] ** 2)])
    dashed = [each.get_xydata().T for each in left.lines if each.get_linestyle() == "--"]
    close(dashed, [[np.arange(1, 7), sign * bartlett] for sign in (1, -1)], atol=1e-5)


def test_the_floor_of_a_valley_is_the_darkest_region():
    across, up = np.linspace(-3, 5, 81), np.linspace(-2, 2, 41)
    heights = (across - 1) ** 2 / 4 + up[:, None] ** 2
    (filled,) = plots.valley(across, up, heights, [0, 1, 9]).collections
    close(filled.get_paths()[0].get_extents().get_points(), [[-1, -1], [3, 1]])
    floor, slopes = filled.get_facecolor().sum(axis=1)
    assert floor < slopes


def test_every_panel_of_the_diagnostics_draws_its_own_statistic():
    fit = ts.fit_arima(HURON, (1, 0, 1))
    z, lags = fit.residuals, np.arange(3, 11)
    path, roots, rho, alpha, ljung_box, squares, quantiles, student = plots.diagnostics(fit)
    close(path.lines[0].get_xydata().T, [np.arange(1, 99), z])
    close(np.hypot(*roots.lines[0].get_xydata().T), np.ones(100))
    # R's arima gives φ = 0.7449 and θ = 0.3206, with standard errors 0.0777 and 0.1135.
    close([points(roots, "x"), points(roots, "o")], [[[0.7449], [0]], [[-0.3206], [0]]], atol=1e-4)
    close([bar.get_width() for bar in student.containers[0]], [6, 0.3206 / 0.1135, 6], atol=1e-2)
    close(extent(student, student.patches[0])[:, 0], [0, stats.t.ppf(0.975, 98 - 3)])
    assert_stems(rho, acf(z, nlags=10)[1:], 1, BAND)
    assert_stems(alpha, pacf(z, 10, "ywm")[1:], 1, BAND)
    assert_stems(squares, acf(z**2, nlags=10)[1:], 1, BAND)
    close(points(ljung_box), [lags, acorr_ljungbox(z, lags, model_df=2)["lb_pvalue"]])
    close(extent(ljung_box, ljung_box.patches[0])[:, 1], [0, 0.05])
    gaussian = stats.norm.ppf((np.arange(98) + 0.5) / 98)
    close(points(quantiles, "."), [gaussian, np.sort(stats.zscore(z))])
    close(quantiles.lines[0].get_xydata().T, [gaussian[[0, -1]]] * 2)


def failing(model):
    titles = [ax.get_title("left") or ax.get_title() for ax in plots.diagnostics(model)]
    return {title.removesuffix(" ✗") for title in titles if "✗" in title}


@pytest.mark.parametrize(
    ("order", "expected"),
    [((1, 0, 1), set()), ((3, 0, 0), {"Student tests"}), ((0, 0, 2), {"ACF", "Ljung-Box"})],
)
def test_the_titles_name_what_is_wrong_with_a_model_of_lake_huron(order, expected):
    assert failing(ts.fit_arima(ts.load("lake_huron"), order)) == expected


def test_a_model_without_coefficients_is_drawn_from_an_array():
    walk = ts.fit_arima(np.log(ts.load("dax").to_numpy()), (0, 1, 0))
    assert failing(walk) == {"ARCH (squares)", "Jarque-Bera"}


def test_a_fit_that_cannot_be_validated_is_refused():
    with pytest.raises(TypeError, match="fit_arima"):
        plots.diagnostics(ts.fit_naive([1, 3, 2, 4]))
