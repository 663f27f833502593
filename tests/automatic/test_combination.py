import numpy as np
import pandas as pd
import pytest
from scipy.stats import f_oneway

import tsedu as ts
from tsedu.automatic.combination import pool, shrunken_effects

QUARTERS = ts.load("airline").resample("QS").sum()


def test_the_pooled_variance_is_that_of_a_member_picked_at_random():
    means, errors = np.array([[0.0, 1], [4, 1], [5, 7]]), np.array([[1.0, 2], [3, 2], [1, 1]])
    rng = np.random.default_rng(0)
    picked = rng.integers(3, size=200_000)
    draws = rng.normal(means[picked], errors[picked])
    mean, std_error = pool(means, errors, n=10)
    np.testing.assert_allclose(mean, draws.mean(axis=0), rtol=0.01)
    np.testing.assert_allclose(std_error, draws.std(axis=0) * np.sqrt([1.1, 1.2]), rtol=0.01)


def test_it_is_the_dated_trimmed_mean_of_eight_members_and_beats_the_seasonal_naive():
    past, future = QUARTERS.iloc[:-6], QUARTERS.iloc[-6:]
    model = ts.fit_auto(past, 4)
    table, ahead = model.member_forecasts(6), model.forecast(6)
    assert (table.shape, model.left_out) == ((6, 8), {})
    pd.testing.assert_series_equal(
        ahead.mean, (table.sum(axis=1) - table.max(axis=1) - table.min(axis=1)) / 6
    )
    assert list(ahead.mean.index) == list(future.index)
    logs = ts.fit_arima(past, (0, 1, 1), (0, 1, 1, 4), log=True).forecast(6).mean
    np.testing.assert_allclose(table["airline model on logs"], logs)
    naive = ts.fit_seasonal_naive(past, 4).forecast(6).mean
    assert ts.mae(future, ahead.mean) < ts.mae(future, naive) / 2


@pytest.mark.parametrize("unit", [1e-6, 1e9])
def test_forecasts_follow_a_change_of_unit(unit):
    x = QUARTERS.to_numpy()[:30]
    plain, scaled = ts.fit_auto(x, 4).forecast(5), ts.fit_auto(unit * x, 4).forecast(5)
    np.testing.assert_allclose(scaled.interval(), unit * np.array(plain.interval()), rtol=1e-3)


@pytest.mark.parametrize(("period", "n", "origin"), [(4, 23, 50), (7, 40, 0), (52, 170, -50)])
def test_the_season_goes_on_in_step_wherever_the_series_stops(period, n, origin):
    rng = np.random.default_rng(period)
    pattern = origin + np.resize(rng.uniform(-10, 10, period), n + 2 * period)
    model = ts.fit_auto(pattern[:n] + rng.normal(0, 0.05, n), period)
    for name, forecasts in model.member_forecasts(2 * period).items():
        np.testing.assert_allclose(forecasts, pattern[n:], atol=0.5, err_msg=name)


@pytest.mark.parametrize("size", [0, 0.7, 5])
@pytest.mark.parametrize(
    ("kind", "take_out", "none"), [("additive", np.subtract, 0), ("multiplicative", np.divide, 1)]
)
def test_effects_shrink_by_the_f_ratio_of_an_analysis_of_variance(size, kind, take_out, none):
    x = np.random.default_rng(2).normal(20, 1, 44) + size * np.resize([1, 0, -1, 0], 44)
    detrended = take_out(x[2:-2], ts.moving_average(x, 4))
    kept = max(0, 1 - 1 / f_oneway(*detrended.reshape(-1, 4).T).statistic)
    expected = none + kept * (ts.decompose(x, 4, seasonal=kind).effects - none)
    np.testing.assert_allclose(shrunken_effects(x, 4, kind), expected, atol=1e-4)


def test_a_zero_leaves_out_the_logs_and_says_why():
    model = ts.fit_auto(QUARTERS - QUARTERS.min(), 4, keep_outliers=True)
    assert list(model.left_out) == ["airline model on logs"]
    assert "Left out, airline model on logs: x has 1 zero or negative value" in repr(model)


def test_a_faint_season_leaves_out_the_airline_model():
    model = ts.fit_auto(np.random.default_rng(0).normal(size=80), 4)
    assert "faint" in model.season
    assert "airline model" not in model.members


@pytest.mark.parametrize(
    ("x", "expected"),
    [
        ([0.0] * 30, [0, 0]),
        ([-3.0] * 3, [-3, -3]),
        (0.1 * np.arange(40), [4, 4.1]),
        ([1.0, 5, 2, 0] * 6, [1, 5]),
    ],
)
def test_an_exact_pattern_is_continued_with_no_doubt(x, expected):
    bounds = ts.fit_auto(x, 4).forecast(2).interval()
    np.testing.assert_allclose(bounds, [expected, expected], atol=1e-6)


@pytest.mark.parametrize("n", range(2, 13))
def test_a_short_series_gets_a_forecast_and_an_account_of_every_method(n):
    x = np.random.default_rng(n).normal(size=n)
    model = ts.fit_auto(x, 4)
    lower, upper = model.forecast(4).interval()
    assert np.isfinite([lower, upper]).all()
    assert (lower < upper).all()
    assert {"damped Holt", "auto_arima"} <= {*model.members, *model.left_out}
    assert ("seasonal naive" in model.members) == (4 < n < 8)


@pytest.mark.parametrize(
    ("x", "period", "message"),
    [([1], None, "at least 2"), ([np.nan, 3], None, "at least 2"), ([1, 2, 4], 0, "period ≥ 1")],
)
def test_bad_input_is_refused(x, period, message):
    with pytest.raises(ValueError, match=message):
        ts.fit_auto(x, period)
