"""Whatever the calendar, every function counts places in time, and not rows."""

import pickle
import warnings

import numpy as np
import pandas as pd
import pytest

import tsedu as ts
from tsedu._support.timeline import timeline
from tsedu.automatic.lineup import run_contest
from tsedu.basics.calendar import periods_of

WEEKDAYS = np.array([12, 3, 0, -5, -10, 16, 7.0])
NOISE_MAE = 0.8  # of N(0, 1), which no forecast beats


def noise(n, seed=0):
    return np.random.default_rng(seed).normal(size=n)


def plain(dates):
    return pd.DatetimeIndex(dates, freq=None)


def open_days(closed, first="2023-01-02", last="2023-08-31"):
    days = pd.date_range(first, last)
    return plain(days[~days.day_of_week.isin(closed)])


def shape(times):
    return np.asarray(100 + WEEKDAYS[times.day_of_week] + 20 * np.sin(times.hour * np.pi / 12))


def seasonal(times, seed=0):
    return pd.Series(shape(times) + noise(len(times), seed), times)


WEEKS = {
    "Monday to Friday": [5, 6],
    "Sunday to Thursday": [4, 5],
    "closed on Sundays": [6],
    "closed on Mondays": [0],
    "closed on Wednesdays and Sundays": [2, 6],
    "Monday to Thursday": [4, 5, 6],
    "three days": [1, 3, 5, 6],
}
each_week = pytest.mark.parametrize("closed", WEEKS.values(), ids=list(WEEKS))


def with_holidays(closed):
    """The past, whose last week has a holiday; the ten days after it; and the period."""
    days = open_days(closed)
    past = days[:-10].delete([11, 30, 31, 58, 77, -3])
    return seasonal(past), days[-10:], 7 - len(closed)


METHODS = {
    "fit_auto": lambda x, s: ts.fit_auto(x),
    "auto_arima": lambda x, s: ts.auto_arima(x),
    "fit_arima": lambda x, s: ts.fit_arima(x, (0, 0, 0), (0, 1, 1, s)),
    "Holt-Winters": lambda x, s: ts.fit_holt_winters(
        x, s, "additive", 0.05, 0, 0.2, initial_slope=0
    ),
    "seasonal naive": ts.fit_seasonal_naive,
    "kernel": lambda x, s: ts.fit_kernel(x, s, 3),
}
each_method = pytest.mark.parametrize("method", METHODS.values(), ids=list(METHODS))
pytestmark = pytest.mark.filterwarnings("ignore:.*on the boundary")


@each_week
@each_method
def test_forecasts_keep_the_weekdays_across_holidays(closed, method):
    x, future, s = with_holidays(closed)
    ahead = method(x, s).forecast(10).mean
    assert list(ahead.index) == list(future)
    assert np.abs(ahead - shape(future)).mean() < 1.5 * NOISE_MAE


@each_week
@pytest.mark.filterwarnings("error")
def test_seasons_are_those_of_the_weekdays(closed):
    x, future, s = with_holidays(closed)
    by_day = x.groupby(x.index.day_of_week, sort=False)
    assert periods_of(x) == (s,)
    np.testing.assert_allclose(ts.seasonal_means(x, s), by_day.mean())
    parts = ts.decompose(x, s)
    assert parts.season.groupby(x.index.day_of_week).nunique().eq(1).all()
    assert parts.remainder.std() < 1.1
    table = parts.to_frame()
    np.testing.assert_allclose(table["observed"], table.iloc[:, 1:].sum(axis=1))
    assert ts.moving_average(x, s).std() < 0.8
    weekly = (x - x.shift(7, "D")).dropna()
    pd.testing.assert_series_equal(ts.difference(x, s).dropna(), weekly, check_freq=False)
    assert ts.mase([1], [0], x, period=s) == pytest.approx(1 / weekly.abs().mean())
    assert ts.acf(x, s)[s] > 0.9
    assert ts.choose_differences(x).D == 1
    naive = ts.fit_seasonal_naive(x, s).forecast(s)
    np.testing.assert_array_equal(naive.mean, by_day.last()[future[:s].day_of_week])
    assert naive.std_error.max() / naive.std_error.min() == pytest.approx(2**0.5)


@each_week
def test_results_have_the_rows_of_x_and_the_likelihood_of_its_gaps(closed):
    x, _, s = with_holidays(closed)
    fit, gapped = (ts.fit_arima(y, (1, 0, 0), (1, 0, 0, s)) for y in (x, ts.regular(x).to_numpy()))
    assert fit.residuals.index.equals(x.index) and fit.filled.equals(x)
    assert (fit.n, fit.loglik) == (len(x), pytest.approx(gapped.loglik))
    np.testing.assert_allclose(ts.validate(fit).acf, ts.validate(gapped).acf)
    assert pickle.loads(pickle.dumps(fit)).apply(x[20:]).forecast(1).mean.iloc[0] == pytest.approx(
        fit.forecast(1).mean.iloc[0]
    )


@each_week
@pytest.mark.parametrize("form", ["dates", "file", "periods"])
@pytest.mark.filterwarnings("ignore:No row for")
def test_a_backtest_scores_each_forecast_on_its_own_date(closed, form):
    x, _, s = with_holidays(closed)
    x = {"dates": x, "file": ts.read_series(x.to_csv().encode()), "periods": x.to_period("D")}[form]
    assert not x.hasnans
    methods = {
        "naive": lambda past: ts.fit_seasonal_naive(past, s),
        "waves": lambda past, X: ts.fit_arima(past, (0, 0, 0), regressors=X),
    }
    result = ts.backtest(
        x, methods, 8, start=25, step=9, period=s, regressors=ts.fourier(x, s, s // 2)
    )
    rows = result.forecasts
    assert result.failures.empty
    np.testing.assert_array_equal(rows["actual"], x[rows["date"]])
    assert np.abs(rows["forecast"] - shape(pd.Index(rows["date"]))).max() < 3.5
    width = np.ptp(ts.calibrate(x, methods["naive"]).forecast(s).interval(), axis=0)
    assert 4 < np.median(width) < 8  # 2 × 1.96 × √2 = 5.5


@pytest.mark.filterwarnings("ignore:No row for")
@pytest.mark.parametrize("through_a_file", [False, True])
def test_every_entrant_of_a_contest_keeps_the_weekdays(through_a_file):
    x, _, s = with_holidays([6])
    x.iloc[40] = np.nan
    x = ts.read_series(x.to_csv().encode()) if through_a_file else x
    errors = run_contest(x, s, 12, origins=2).by_method["MAE"]
    assert errors.drop(["naive", "drift", "SES"]).max(skipna=False) < 1.6


@each_method
@pytest.mark.filterwarnings("ignore:No row for")
def test_forecasts_skip_the_holidays_that_the_file_showed(method):
    x = ts.read_series(with_holidays([5, 6])[0].to_csv().encode())
    ahead = method(x[:-8], 5).forecast(8).mean
    assert ahead.index.equals(x.index[-8:])
    assert np.abs(ahead - shape(ahead.index)).mean() < 1.5 * NOISE_MAE


@pytest.mark.parametrize("closed", [[5, 6], [6], [4, 5]])
@pytest.mark.parametrize("weekdays", [0, 1])
def test_short_weeks_have_a_year(closed, weekdays):
    days = open_days(closed, "2019-01-01", "2022-09-30")
    days = days[days.day_of_year % 61 > 0]
    year = 60 * np.sin(2 * np.pi * days.day_of_year.to_numpy() / 365.25)
    x = pd.Series(200 + year + weekdays * WEEKDAYS[days.day_of_week] + 3 * noise(len(days)), days)
    assert periods_of(x)[1] == pytest.approx(365.25 * (7 - len(closed)) / 7, abs=0.01)
    assert (ts.fit_auto(x[:-120]).forecast(120).mean - x).abs().mean() < 2 * 3 * NOISE_MAE


@pytest.mark.parametrize(
    ("step", "opens", "closes", "saturday"),
    [("h", 8, 16, 0), ("30min", 9, 13, 13), ("h", 9, 19, 13)],
)
def test_opening_hours(step, opens, closes, saturday):
    times = pd.date_range("2024-02-05", "2024-04-14", freq=step, tz="Europe/Paris")
    last = np.array([*[closes] * 5, saturday, 0])[times.day_of_week]
    for zone in "Europe/Paris", None:
        hours = (
            plain(times[(times.hour >= opens) & (times.hour < last)])
            .tz_localize(None)
            .tz_localize(zone)
        )
        for x in seasonal(hours), seasonal(hours[hours.day_of_year != 60]):
            ahead = ts.fit_auto(x[:-60]).forecast(60).mean
            assert list(ahead.index) == list(hours[-60:])
            assert ts.mae(x[-60:], ahead) < 1.5 * NOISE_MAE


CHANGES = {
    "spring ahead": ("Europe/Paris", "2024-03-01", "2024-04-02", "h"),
    "autumn ahead": ("America/New_York", "2023-10-05", "2023-11-07", "h"),
    "spring behind": ("Europe/London", "2024-03-10", "2024-04-09", "h"),
    "autumn behind": ("Australia/Sydney", "2024-03-15", "2024-04-15", "h"),
    "half-hours, autumn ahead": ("Europe/Paris", "2023-10-10", "2023-10-31", "30min"),
    "half-hours, spring behind": ("Europe/Paris", "2024-03-20", "2024-04-08", "30min"),
}


def daily(times):
    return np.asarray(100 + 30 * ((times.hour >= 8) & (times.hour < 18)), dtype=float)


@pytest.mark.parametrize(("zone", "first", "last", "step"), CHANGES.values(), ids=list(CHANGES))
@pytest.mark.parametrize(
    "method", ["fit_auto", "Holt-Winters", "seasonal naive", "fit_arima", "waves"]
)
def test_the_day_follows_the_local_clock(zone, first, last, step, method):
    times = pd.date_range(first, last, freq=step, tz=zone)
    s = 24 if step == "h" else 48
    x, h = pd.Series(daily(times) + noise(len(times)), times)[: -3 * s], 3 * s
    if method == "waves":
        fit = ts.fit_arima(x, (0, 0, 0), regressors=ts.fourier(x, s, s // 2))
        ahead = fit.forecast(h, regressors=ts.fourier(x, s, s // 2, horizon=h)).mean
    else:
        fit = METHODS[method](x, s)
        ahead = fit.forecast(h).mean
    assert list(ahead.index) == list(times[-h:])
    assert np.abs(ahead - daily(ahead.index)).max() < 4
    if method != "fit_auto":
        assert fit.residuals.index.equals(x.index[-len(fit.residuals) :])


@pytest.mark.parametrize("method", ["fit_auto", "seasonal naive"])
def test_a_day_that_ignored_one_change_of_the_clocks_ignores_the_next(method):
    times = pd.date_range("2023-10-16", "2024-04-03", freq="h", tz="Europe/Paris")
    x = pd.Series(daily(times.tz_convert("UTC")) + noise(len(times)), times)
    assert (METHODS[method](x[:-96], 24).forecast(96).mean - x[-96:]).abs().max() < 6


MONTHS = pd.date_range("2015-03-01", periods=60, freq="MS")
STRETCHES = {
    "months": (MONTHS, 12),
    "periods": (MONTHS.to_period(), 12),
    "text": (MONTHS.strftime("%b %Y"), 12),
    "years": (pd.Index(np.arange(1950, 2010)), 11),
    "weeks": (pd.date_range("2020-01-05", periods=60, freq="W"), 52.18),
    "holidays": (open_days([5, 6]).delete([7, 40])[:60], 5),
    "periods with holidays": (open_days([6]).delete([7, 40])[:60].to_period("D"), 6),
    "hours": (pd.date_range("2024-03-30 12:00", periods=60, freq="h", tz="Europe/Paris"), 24),
}


@pytest.mark.parametrize(("index", "period"), STRETCHES.values(), ids=list(STRETCHES))
def test_fourier_terms_keep_their_phase_on_any_stretch(index, period):
    x = pd.Series(noise(60), index)
    whole = ts.fourier(x, period, 2).to_numpy()
    np.testing.assert_allclose(ts.fourier(x[23:], period, 2), whole[23:], atol=1e-9)
    np.testing.assert_allclose(ts.fourier(x[:50], period, 2, horizon=10), whole[50:], atol=1e-9)
    if getattr(index, "freq", None) and isinstance(index, pd.DatetimeIndex):
        np.testing.assert_allclose(ts.fourier(x[-1:], period, 2), whole[-1:], atol=1e-9)


@pytest.mark.parametrize("unit", ["s", "ms", "us", "ns"])
@pytest.mark.parametrize(
    "index",
    [
        MONTHS,
        open_days([6])[:60],
        pd.date_range("2024-03-30", periods=60, freq="h", tz="Europe/Paris"),
        pd.to_timedelta(np.arange(60), "h"),
    ],
    ids=["months", "days", "hours", "durations"],
)
@pytest.mark.filterwarnings("ignore:.*(skips|No row)")
def test_results_keep_the_unit_of_time(index, unit):
    x = pd.Series(50 + noise(59), index.as_unit(unit).delete(30))
    results = ts.regular(x), ts.regular(x, "usual"), ts.fourier(x, 6, 1, horizon=2)
    for result in *results, ts.fit_ses(x).forecast(2).mean, ts.fit_auto(x).forecast(2).mean:
        assert result.index.dtype == x.index.dtype


def test_a_skipped_month_is_a_step():
    season = np.resize([5, -3, 1, 0, -2, 4, 7, -6, 2, -1, 3, -10.0], 60)
    x = pd.Series(100 + 2 * np.arange(60) + season, MONTHS)
    holed = x[:48].drop(MONTHS[[20, 44]])
    with pytest.warns(UserWarning, match="skips 2016-11 and 1 more"):
        assert ts.fit_drift(holed).drift == pytest.approx((x.iloc[47] - x.iloc[0]) / 47)
        fits = [ts.fit_holt_winters(y, 12, "additive", 0.3, 0.1, 0.2) for y in (holed, x[:48])]
    np.testing.assert_allclose(*(fit.forecast(12).mean for fit in fits))


@pytest.mark.parametrize(
    ("first", "step", "days"), [("2022-01-03", 7, 1), ("2022-01-07", 7, -1), ("2022-01-03", 14, -3)]
)
@pytest.mark.parametrize("moved", [[15, 21, 36], [0, 9, 39]])
@pytest.mark.filterwarnings("error")
def test_a_date_that_a_holiday_moves_keeps_its_week(first, step, days, moved):
    weeks = pd.date_range(first, periods=44, freq=f"{step}D")
    x = pd.Series(noise(40), weeks[:40] + pd.to_timedelta(days * np.isin(range(40), moved), "D"))
    for y in x, x.set_axis(x.index.strftime("%d/%m/%Y")), ts.read_series(x.to_csv().encode()):
        ahead = ts.fit_seasonal_naive(y, 4).forecast(4).mean
        assert list(ahead.index) == list(weeks[40:])
        np.testing.assert_allclose(ahead, x[-4:])
        np.testing.assert_allclose(ts.regular(y), x)


@pytest.mark.parametrize("form", ["{}{:02}", "{}-{}", "{}-{:02}", "{}-W{:02}", "{}/{}"])
@pytest.mark.parametrize(
    "years",
    [
        {2019: 52, 2020: 53, 2021: 9},
        {2017: 52, 2018: 52, 2019: 9},
        {2022: 52, 2023: 53, 2024: 9},
        {2018: 30},
    ],
)
@pytest.mark.filterwarnings("ignore:The weeks were counted on")
def test_numbered_weeks_follow_one_another(form, years):
    labels = [
        form.format(year, week) for year, last in years.items() for week in range(1, last + 1)
    ]
    x = pd.Series(noise(len(labels)).round(2), labels, name="cases")
    mondays = pd.date_range(
        pd.Timestamp.fromisocalendar(min(years), 1, 1), periods=len(x), freq="7D"
    )
    files = [x.to_csv(index_label=heading).encode() for heading in ("Week", "Date")]
    for y in ts.regular(x), *map(ts.read_series, files):
        assert (y.tolist(), list(y.index)) == (x.tolist(), list(mondays))
    assert ts.regular(x.drop(labels[20])).isna().tolist() == [i == 20 for i in range(len(x))]


def test_years_of_52_weeks_gain_no_53rd_unless_the_labels_are_iso():
    weeks = [(2020, 50), (2020, 51), (2020, 52), (2021, 1), (2021, 2)]
    assert len(ts.regular(pd.Series(1.0, [202353, 202401, 202402]))) == 3
    assert not ts.regular(pd.Series(1.0, [100 * y + w for y, w in weeks])).hasnans
    assert ts.regular(pd.Series(1.0, [f"{y}-W{w:02}" for y, w in weeks])).isna().sum() == 1


@pytest.mark.parametrize("form", ["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y"])
def test_text_that_may_be_days_is_read_as_months_with_a_warning(form):
    months = pd.date_range("2024-02-01", periods=14, freq="MS")
    x = pd.Series(noise(14), months.strftime(form))
    with pytest.warns(UserWarning, match="day first or month first"):
        assert ts.fit_naive(x[:9]).forecast(1).mean.index[0] == months[9]
    with warnings.catch_warnings(action="error"):
        assert ts.fit_naive(x[:13]).forecast(1).mean.index[0] == months[13]


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize(("step", "n"), [("D", 30), ("D", 400), ("h", 200), ("h", 600)])
def test_values_lost_at_random_close_no_day_and_no_hour(step, n, seed):
    times = pd.date_range("2024-01-01", periods=n, freq=step)
    lost = np.random.default_rng(seed).choice(np.arange(1, n - 1), n // 8, replace=False)
    assert list(ts.regular(pd.Series(1.0, times.delete(lost))).index) == list(times)


def test_last_working_days_that_lie_22_apart_are_still_months():
    assert timeline(pd.to_datetime(["2016-04-29", "2016-05-31", "2016-06-30"])).periods == (12,)


def test_one_open_sunday_does_not_open_them_all():
    days = open_days([6])
    x = seasonal(days[:-6].union([pd.Timestamp("2023-03-12")]))
    with pytest.warns(UserWarning, match="2023-03-12"):
        assert list(ts.fit_auto(x).forecast(6).mean.index) == list(days[-6:])
