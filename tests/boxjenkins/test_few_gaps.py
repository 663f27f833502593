"""The steps of a study, on a series with a few gaps, and the validation of a smoothing."""

import numpy as np
import pandas as pd
import pytest
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tsa.stattools import acovf

import tsedu as ts
from tsedu import plots

GAPS = [30, 31, 77, 120]


def holed(x):
    return np.where(np.isin(np.arange(len(x)), GAPS), np.nan, x)


def test_autocovariances_use_the_whole_pairs():
    x = holed(ts.ARMA([0.7], mean=50).simulate(200, 0))
    sums = acovf(x, missing="conservative", nlag=12) * 196
    pairs = np.array([np.isfinite(x[h:] + x[: 200 - h]).sum() for h in range(13)])
    with pytest.warns(UserWarning, match="4 missing values between others: .* pairs"):
        np.testing.assert_allclose(ts.acvf(x, 12), sums / (pairs + np.arange(13)))
        np.testing.assert_allclose(ts.acf(x, 12), ts.acvf(x, 12) / np.nanvar(x))
        assert ts.bartlett_band(x, 1)[1] == ts.white_noise_band(196)


@pytest.mark.parametrize("name", ["airline", "sunspots", "dax"])
def test_partial_autocorrelations_are_near_those_of_the_whole_series(name):
    x = ts.load(name).to_numpy()
    with pytest.warns(UserWarning, match="long autoregression"):
        np.testing.assert_allclose(ts.pacf(holed(x), 14), ts.pacf(x, 14), atol=0.06)


@pytest.mark.filterwarnings("error")
def test_gaps_at_the_ends_are_left_out_without_a_word():
    x = ts.load("lake_huron").diff()
    for step in ts.acf, ts.pacf, lambda x: ts.dickey_fuller(x).statistic:
        np.testing.assert_array_equal(step(x), step(x.dropna()))


def test_a_difference_that_needs_a_gap_is_one():
    x = pd.Series(holed(ts.load("airline")))
    with pytest.warns(UserWarning, match="is missing too"):
        pd.testing.assert_series_equal(ts.difference(x, 12), x.diff(12)[12:])


def test_dickey_fuller_leaves_out_the_rows_that_need_a_gap():
    x = pd.Series(holed(ts.ARMA([0.9]).simulate(200, 1)))
    rows = pd.concat([x.diff(), x.shift(), x.diff().shift(), 0 * x + 1], axis=1).dropna().to_numpy()
    beta, squares = np.linalg.lstsq(rows[:, 1:], rows[:, 0])[:2]
    variance = squares[0] / (len(rows) - 3) * np.linalg.inv(rows[:, 1:].T @ rows[:, 1:])[0, 0]
    with pytest.warns(UserWarning, match="leaves out the rows"):
        assert ts.dickey_fuller(x, 1).statistic == pytest.approx(beta[0] / variance**0.5)
        assert ts.dickey_fuller(x).rejected
        assert not ts.dickey_fuller(holed(ts.ARMA().simulate(200, 1).cumsum())).rejected


@pytest.mark.parametrize("step", [ts.acf, ts.pacf, ts.difference, ts.dickey_fuller])
def test_many_gaps_are_refused(step):
    with pytest.raises(ValueError, match="40 missing values"):
        step(np.resize([1, np.nan, np.nan, 3, 2], 100))


def test_the_dates_give_the_period_of_the_differences():
    x = np.log(ts.load("airline"))
    assert [ts.choose_differences(*a).D for a in ([x], [x, 1], [x.to_numpy()])] == [1, 0, 0]


def test_a_smoothing_has_its_residuals_checked():
    x = ts.load("airline")
    for fit, z, lags in [
        (ses := ts.fit_ses(x), ses.residuals, 10),
        (winters := ts.fit_holt_winters(x, 12), winters.residuals / winters.fitted, 24),
    ]:
        expected = acorr_ljungbox(z, [lags], model_df=len(fit.estimated))["lb_pvalue"].item()
        report = ts.validate(fit)
        assert report.table.loc[f"Ljung-Box to lag {lags}", "pvalue"] == pytest.approx(expected)
        assert repr(report).startswith(fit.method)
    assert len(plots.diagnostics(winters)) == 6
    plots.basic.plt.close()
