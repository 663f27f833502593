"""Peaks that recur on the calendar. Their days come from pandas' offsets, or are listed."""

import warnings

import numpy as np
import pandas as pd
import pytest

import tsedu
from tsedu.automatic.preparation import prepare
from tsedu.automatic.recurrence import find_peaks, peaks

DAYS = pd.date_range("2023-01-01", "2023-09-10")
WORKING = pd.bdate_range("2023-01-02", "2023-11-10").delete([35, 68, 130])
YEARS = pd.date_range("2018-01-01", "2023-03-01")
HOURS = pd.date_range("2023-01-01", "2023-04-20", freq="h", tz="Europe/Paris")
THANKSGIVING = ["2018-11-22", "2019-11-28", "2020-11-26", "2021-11-25", "2022-11-24", "2023-11-23"]


def every(freq):
    return lambda d: d.isin(pd.date_range("2017-12-29", "2025", freq=freq))


def paid(d):
    return d.isin([pd.offsets.BDay().rollback(pd.Timestamp(2023, m, 25)) for m in range(1, 13)])


CASES = {
    "day 25 of each month": (DAYS, lambda d: d.day == 25, 150),
    "day 3 of each month": (YEARS, lambda d: d.day == 3, 30),
    "day 1 of each month, day 15 of each month": (DAYS, lambda d: d.day.isin([1, 15]), 80),
    "the last day of each month": (DAYS, every("ME"), -60),
    "the last day of each month (or the working day before)": (WORKING, every("BME"), 90),
    "day 25 of each month (or the working day before)": (DAYS, paid, 90),
    "day 1 of each month (or the working day after)": (WORKING, every("BMS"), 90),
    "the first Friday of each month": (DAYS, every("WOM-1FRI"), 90),
    "the last Monday of each month": (DAYS, every("LWOM-MON"), 90),
    "every second Friday": (DAYS, every("14D"), 90),
    "the last day of every third month": (YEARS, every("QE"), 90),
    "25 December of each year": (YEARS, lambda d: (d.month == 12) & (d.day == 25), -80),
    "the fourth Thursday of each November": (
        YEARS,
        lambda d: d.isin(pd.to_datetime(THANKSGIVING)),
        200,
    ),
    "day 0 from Easter of each year": (YEARS, every(pd.offsets.Easter()), 200),
    "day 26 of each month": (HOURS, lambda d: d.day == 26, 60),
    "day 27 of each month": (HOURS, lambda d: (d.day == 27) & (d.hour == 9), 150),
}


def ordinary(dates):
    weekdays = np.array([12, 3, 0, -5, -10, 16, 7])
    return (
        100
        + weekdays[dates.day_of_week] * (dates.tz is None)
        + 9 * np.sin(dates.hour.to_numpy() / 4)
    )


def series(dates, on, height, seed=0):
    noise = 3 * np.random.default_rng(seed).normal(size=len(dates))
    return pd.Series(ordinary(dates) + height * on(dates) + noise, dates)


@pytest.mark.parametrize("name", CASES)
def test_the_rule_is_named_and_its_code_forecasts_the_peak(name):
    dates, on, height = CASES[name]
    x = series(dates, on, height)
    with pytest.warns(UserWarning) as heard:
        prepared = prepare(x, None)
    (told,) = [str(each.message) for each in heard]
    assert sorted(told.split("recurs on ")[1].split(". ")[0].split(", ")) == name.split(", ")
    np.testing.assert_array_equal(np.isnan(prepared.x), on(dates))
    ahead = eval(told.split("regressor: ")[1], {"tsedu": tsedu, "x": x}).mean
    assert on(ahead.index).any()
    assert np.abs(ahead - ordinary(ahead.index) - height * on(ahead.index)).max() < abs(height) / 4


def test_a_peak_that_grows_with_the_series_is_forecast_on_logs():
    def curve(d):
        return np.exp((d - DAYS[0]).days.to_numpy() / 100) * (1 + (d.day == 5))

    x = pd.Series(curve(DAYS) * np.random.default_rng(0).normal(1, 0.02, len(DAYS)), DAYS)
    with pytest.warns(UserWarning, match="recurs") as heard:
        prepare(x, None)
    ahead = eval(str(heard[0].message).split("regressor: ")[1], {"tsedu": tsedu, "x": x}).mean
    np.testing.assert_allclose(ahead, curve(ahead.index), rtol=0.05)


@pytest.mark.parametrize("index", [DAYS.to_period("D"), DAYS.strftime("%Y-%m-%d")])
def test_dates_may_be_periods_or_text(index):
    x = series(*CASES["day 25 of each month"]).set_axis(index)
    assert peaks(x).index.equals(index)
    assert np.flatnonzero(peaks(x, 20)).tolist() == [14]


def test_a_typo_is_told_from_the_peaks_and_a_last_peak_is_no_break():
    x = series(*CASES["day 25 of each month"])[:"2023-08-25"]
    x["2023-03-08"] = 1000
    with pytest.warns(UserWarning):
        prepared = prepare(x, None)
    assert (prepared.outliers, prepared.broken) == ((("2023-03-08", 1000),), 0)


def test_peaks_stay_if_asked_or_if_the_given_period_models_them():
    x = series(*CASES["every second Friday"])
    with warnings.catch_warnings(action="error"):
        assert prepare(x, None, keep_outliers=True).x.equals(x)
        assert prepare(x, 14).x.equals(x)


def test_chance_outliers_and_smooth_seasons_do_not_recur():
    rng = np.random.default_rng(0)
    for seed in range(30):
        x = series(DAYS, lambda d: rng.random(len(d)) < 0.03, 150, seed)
        assert not find_peaks(x)
    smooth = pd.Series(np.sin(2 * np.pi * YEARS.day_of_year / 365.25), YEARS)
    for x in smooth, 0 * smooth, smooth.to_numpy():
        with pytest.raises(ValueError, match="nothing in x"):
            peaks(x)
