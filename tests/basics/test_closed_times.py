"""Periods that count closed times, short stretches of a calendar, and methods that take no gap."""

import numpy as np
import pandas as pd
import pytest

import tsedu as ts

DAYS = pd.date_range("2021-01-01", "2023-06-30")
HOURS = pd.date_range("2023-03-01", periods=24 * 28, freq="h")


def noise(index):
    return pd.Series(np.random.default_rng(0).normal(50, 1, len(index)), index)


@pytest.mark.parametrize(
    ("index", "period", "true"),
    [
        (pd.bdate_range("2021-01-01", "2023-06-30"), 365, round(365.25 * 5 / 7, 2)),
        (DAYS[DAYS.day_of_week < 6], [6, 365.25], round(365.25 * 6 / 7, 2)),
        (HOURS[(HOURS.hour >= 9) & (HOURS.hour < 17)], 24, 8),
        (HOURS[HOURS.day_of_week < 5], [24, 168], 120),
    ],
)
def test_a_period_that_counts_closed_times_is_corrected(index, period, true):
    with pytest.warns(UserWarning, match=f"pass period={true}$"):
        ts.fourier(noise(index), period, 1)


@pytest.mark.filterwarnings("error")
def test_the_true_periods_get_no_warning():
    ts.fourier(noise(DAYS[DAYS.day_of_week < 5]), [5, 260.89], 1)
    ts.fourier(noise(pd.DatetimeIndex(DAYS.to_numpy())), [7, 365], 1)


def test_a_stretch_full_of_known_holidays_keeps_its_phase():
    step = pd.offsets.CustomBusinessDay(holidays=["2022-12-26", "2023-01-02", "2023-01-16"])
    x = noise(pd.date_range("2022-06-01", "2023-01-12", freq=step))
    assert np.allclose(ts.fourier(x[-15:], 5, 1), ts.fourier(x, 5, 1)[-15:])


def test_a_few_hours_around_a_change_of_the_clocks_keep_their_phase():
    x = noise(pd.date_range("2023-10-10", periods=460, freq="h", tz="Europe/Paris"))[-20:]
    assert np.allclose(ts.fourier(x, 24, 1)["cos1_24"], np.cos((x.index.hour + 1) * np.pi / 12))


def test_every_third_hour_of_the_local_clock_stays_on_it():
    hours = pd.date_range("2023-03-01", "2023-04-05", freq="3h").tz_localize("Europe/London")
    x = pd.Series(hours.hour, hours)
    assert np.allclose(ts.fourier(x[-40:], 8, 1), ts.fourier(x, 8, 1)[-40:])
    ahead = ts.fit_seasonal_naive(x[:"2023-03-25"], 8).forecast(16).mean
    assert ahead.tolist() == ahead.index.hour.tolist()


@pytest.mark.parametrize("method", ["css", "moments"])
def test_a_holiday_does_not_stop_a_method_that_takes_no_gap(method):
    x = noise(pd.bdate_range("2023-01-02", periods=100).delete(33))
    with pytest.warns(UserWarning, match="'ml' was used"):
        fit = ts.fit_arima(x, (0, 0, 0), (0, 1, 0, 5), method)
    assert fit.method == "ml"
    assert np.allclose(fit.forecast(5).mean, x[-5:])
