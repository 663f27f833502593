import warnings

import numpy as np
import pandas as pd
import pytest

import tsedu as ts
from tsedu.basics.calendar import periods_of

MONTHS = pd.date_range("2015-01-01", periods=40, freq="MS")
DAYS = pd.date_range("2024-02-01", periods=62)
HOURS = pd.date_range("2024-03-01", periods=24 * 31, freq="h")
SHOP = HOURS[(HOURS.hour > 7) & (HOURS.hour < 20) & (HOURS.day_of_week < 6)]


def plain(dates):
    """Without the frequency, as dates come from a file."""
    return pd.DatetimeIndex(list(dates))


def on(index):
    return pd.Series(np.arange(len(index)) + np.cos(np.arange(len(index))), index)


# The labels, the times that they stand for if those differ, and the periods.
CALENDARS = {
    "months": (plain(MONTHS), None, (12,)),
    "month ends": (plain(MONTHS + pd.offsets.MonthEnd()), None, (12,)),
    "thirtieths": (
        plain(MONTHS[0] + pd.DateOffset(months=k, day=30) for k in range(40)),
        None,
        (12,),
    ),
    "quarters": (plain(pd.date_range("2000-03-31", periods=30, freq="QE")), None, (4,)),
    "years": (pd.Index(list(range(1990, 2020))), None, ()),
    "decimal years": (pd.Index(np.arange(1990, 2000, 0.25)), None, (4,)),
    "periods": (MONTHS.to_period(), None, (12,)),
    "weeks": (plain(pd.date_range("2020-01-05", periods=120, freq="W")), None, (52.18,)),
    "days in Paris": (plain(DAYS.tz_localize("Europe/Paris")), None, (7,)),
    "hours in Paris": (plain(HOURS.tz_localize("UTC").tz_convert("Europe/Paris")), None, (24, 168)),
    "ISO text": (MONTHS.strftime("%Y-%m"), MONTHS, (12,)),
    "day first": (MONTHS.strftime("%d/%m/%Y"), MONTHS, (12,)),
    "month first": (MONTHS.strftime("%m/%d/%Y"), MONTHS, (12,)),
    "names": (MONTHS.strftime("%b %Y"), MONTHS, (12,)),
    "201501": (MONTHS.strftime("%Y%m").astype(int), MONTHS, (12,)),
    "Q1 2000": (
        pd.period_range("2000Q1", periods=30, freq="Q").strftime("Q%q %Y"),
        pd.period_range("2000Q1", periods=30, freq="Q"),
        (4,),
    ),
    "date objects": (pd.Index(DAYS.date), DAYS, (7,)),
}
each_calendar = pytest.mark.parametrize(
    ("index", "times", "periods"), CALENDARS.values(), ids=list(CALENDARS)
)


@each_calendar
@pytest.mark.filterwarnings("error")
def test_forecasts_continue_the_calendar_and_the_periods_follow_from_it(index, times, periods):
    ahead = ts.fit_drift(on(index[:-5])).forecast(5).mean.index
    assert list(ahead) == list((index if times is None else times)[-5:])
    assert periods_of(on(index)) == periods


@each_calendar
def test_newest_first_is_refused_with_a_remedy_that_works(index, times, periods):
    x = on(index).iloc[::-1]
    with pytest.raises(ValueError, match="not oldest first; use ") as error:
        ts.acf(x)
    pd.testing.assert_series_equal(eval(str(error.value).partition("use ")[2]), on(index))


@each_calendar
def test_a_hole_and_a_duplicate_are_named_and_mended(index, times, periods):
    whole, n = on(index), len(index)
    with pytest.warns(UserWarning, match="skips .*regular"):
        ts.acf(holed := whole.iloc[np.r_[:7, 8:n]])
    with pytest.warns(UserWarning, match="more than one value"):
        ts.acf(doubled := whole.iloc[np.r_[:8, 7:n]])
    assert list(ts.regular(holed[::-1]).index) == list(index if times is None else times)
    np.testing.assert_array_equal(ts.regular(holed), whole.mask(np.arange(n) == 7))
    np.testing.assert_array_equal(ts.regular(doubled), whole)


@pytest.mark.parametrize(
    ("index", "periods"), [(pd.bdate_range("2024-01-02", periods=90), (5,)), (SHOP, (12, 72))]
)
def test_holidays_matter_only_to_a_season(index, periods):
    x = on(plain(index[:-6].delete([9, 33])))
    with warnings.catch_warnings(action="error"):
        assert list(ts.fit_naive(x).forecast(6).mean.index) == list(index[-6:])
    assert periods_of(x) == periods
    whole = x.reindex(index[:-6]).diff(periods[0])
    np.testing.assert_array_equal(
        ts.difference(x, periods[0]), whole[periods[0] :].drop(index[[9, 33]], errors="ignore")
    )


def test_last_working_days_are_months():
    days = pd.date_range("2015-01-01", periods=40, freq="BME")
    assert ts.fit_naive(on(plain(days[:-1]))).forecast(1).mean.index[0] == days[-1]
    assert periods_of(on(plain(days.delete(5)))) == (12,)


def test_row_numbers_say_nothing_about_order():
    turned = pd.Series(np.arange(20.0)[::-1]).iloc[::-1]
    with pytest.warns(UserWarning, match="rows are taken as oldest first"):
        assert ts.fit_drift(turned).forecast(1).mean.iloc[0] == 20


def test_a_table_of_one_column_is_a_series():
    x = on(MONTHS) + 5
    for fit in ts.fit_drift, lambda x: ts.fit_holt_winters(x, 12), lambda x: ts.fit_kernel(x, 2, 1):
        pd.testing.assert_series_equal(fit(x.to_frame()).forecast(2).mean, fit(x).forecast(2).mean)


@pytest.mark.parametrize("missing", [[0], [5], [39], [0, 5, 39]])
@pytest.mark.parametrize("kind", [np.asarray, pd.Series])
def test_the_remedy_for_missing_values_works(missing, kind):
    x = kind(on(MONTHS).mask(np.isin(np.arange(40), missing)))
    with pytest.raises(ValueError, match="missing value") as error:
        ts.fit_ses(x)
    mended = eval(str(error.value).rpartition(" with ")[2])
    assert len(mended) == 40 - len({0, 39} & set(missing))
    assert not mended.isna().any()
