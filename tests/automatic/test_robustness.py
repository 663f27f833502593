"""The automatic methods, on series as people bring them. The truth is known by construction."""

import pickle
import warnings

import numpy as np
import pandas as pd
import pytest

import tsedu as ts
from tsedu.automatic.screening import screen

SEASON = np.array([-30, -22, -8, 4, 15, 28, 40, 33, 10, -6, -24, -40.0])
both = pytest.mark.parametrize("method", [ts.fit_auto, ts.auto_arima])


def noise(n, seed=0):
    return np.random.default_rng(seed).normal(size=n)


def monthly(n):
    values = 200 + 0.5 * np.arange(n) + np.resize(SEASON, n) + 3 * noise(n)
    return pd.Series(values, pd.date_range("2015-01-01", periods=n, freq="MS"))


@both
@pytest.mark.parametrize("n", [24, 27])
def test_two_years_of_dates_give_the_season(method, n):
    x = monthly(n + 12)
    model = method(x[:n])
    assert ts.mae(x[n:], model.forecast(12).mean) < 6
    assert "the period is 12" in repr(model)
    assert ts.mae(x[n:], method(x[:n], 1).forecast(12).mean) > 8


@both
def test_a_typo_a_closure_holes_and_a_duplicate_are_named_and_do_no_harm(method):
    whole = monthly(72)
    x = whole[:60].copy()
    x["2016-03-01"] *= 10
    x["2017-08-01"], x["2019-12-01"] = 0, np.nan
    x = x.iloc[np.r_[:41, 40:50, 51:60]]
    with pytest.warns(UserWarning) as heard:
        model = method(x)
    told = " ".join(str(each.message) for each in heard)
    assert all(month in told for month in ["2016-03", "2017-08", "2018-05", "2019-03"])
    with warnings.catch_warnings(action="error"):
        ahead = model.forecast(12)
        assert ts.mae(whole[60:], ahead.mean) < 5
    assert np.ptp(ahead.interval(), axis=0).mean() < 30


@both
def test_outliers_can_be_kept(method):
    x = 50 + noise(30)
    x[9] = 500
    with warnings.catch_warnings(action="error"):
        assert method(x, keep_outliers=True).forecast(1).std_error[0] > 20


@pytest.mark.parametrize("name", ts.catalogue().index)
def test_nothing_is_set_aside_in_the_shipped_series(name):
    x = ts.load(name)
    outliers, start = screen(x.to_numpy(), (int(x.attrs["period"] or 1),))
    assert (outliers.any(), start) == (False, None)


def test_a_shift_a_yearly_peak_a_start_from_0_and_sparse_counts_are_no_outliers():
    shifted = np.where(np.arange(60) < 30, 10, 100) + noise(60) / 9
    peaked = np.resize([*[10] * 11, 90], 24) + noise(24) / 9
    sparse = np.random.default_rng(0).poisson(0.1, 60) * 50.0
    launch = np.r_[0, np.arange(1, 40) / 10 + noise(39) / 50]
    walk = (0.5 + noise(100)).cumsum()
    for x in shifted, peaked, sparse, launch, walk - walk.min() + 0.05, np.arange(40)[::-1] / 10:
        outliers, start = screen(x, (12,))
        assert (outliers.any(), start) == (False, None)


@both
def test_a_break_at_the_end_is_named_and_not_run_on(method):
    x = pd.Series(
        400 + 2 * np.arange(80) + noise(80).cumsum(),
        pd.period_range("2000Q3", periods=80, freq="Q"),
    )
    x.iloc[-2:] *= [0.94, 0.81]
    with pytest.warns(UserWarning, match="breaks at 2020Q"):
        ahead = method(x).forecast(12).mean
    assert ahead.between(0.75 * x.iloc[-1], 1.1 * x.max()).all()


@both
@pytest.mark.parametrize("seed", [0, 2])
def test_what_has_settled_stays_there(method, seed):
    t = np.arange(60)
    for curve in 1000 / (1 + np.exp((25 - t) / 4)), 50 + 950 * np.exp(-t / 8):
        assert np.abs(method(curve + noise(60, seed)).forecast(24).mean - curve[-1]).max() < 15


@both
def test_only_a_series_that_is_never_negative_is_held_at_zero(method):
    x = np.random.default_rng(1).poisson(np.linspace(30, 3, 60)).astype(float)
    ahead = method(x).forecast(40)
    lower, upper = ahead.interval()
    assert lower.min() == 0
    assert (lower <= ahead.mean).all() and (ahead.mean <= upper).all()
    assert method(x - 10).forecast(40).interval()[0].min() < -10


@both
def test_hours_have_a_day_and_a_week(method):
    hours = pd.date_range("2024-01-01", periods=168 * 6, freq="h")
    shape = 20 * np.sin(2 * np.pi * hours.hour / 24) - 25 * (hours.day_of_week > 4)
    x = pd.Series(100 + np.asarray(shape) + 2 * noise(len(hours)), hours)
    assert ts.mae(x[-168:], method(x[:-168]).forecast(168).mean) < 3


def test_days_have_a_week_and_a_year():
    days = pd.date_range("2020-01-01", periods=900)
    shape = 20 * np.sin(2 * np.pi * np.arange(900) / 365.25) - 10 * (days.day_of_week > 4)
    x = pd.Series(shape + 2 * noise(900), days)
    assert ts.mae(x[-90:], ts.fit_auto(x[:-90]).forecast(90).mean) < 3


def test_the_week_of_electricity_is_put_to_use():
    x = ts.load("electricity")[1680:3408]
    past, day = x[:-48], x[-48:]
    naive = ts.mae(day, ts.fit_seasonal_naive(past, 336).forecast(48).mean)
    assert ts.mae(day, ts.fit_auto(past).forecast(48).mean) < naive


@pytest.mark.parametrize("end", ["1957", "1959"])
def test_steady_growth_is_no_runaway(end):
    assert "Runs away?" not in ts.auto_arima(ts.load("airline")[:end], log=True).trail.index


@both
def test_a_fit_can_be_pickled(method):
    model = method(monthly(30))
    copy = pickle.loads(pickle.dumps(model))
    pd.testing.assert_frame_equal(copy.forecast(2).to_frame(), model.forecast(2).to_frame())
