"""The reader keeps the calendar of a file."""

import numpy as np
import pandas as pd
import pytest

import tsedu as ts


@pytest.mark.parametrize("closed", [[6], [0], [4, 5], [2, 6], [5, 6]])
@pytest.mark.filterwarnings("error")
def test_closed_days_are_neither_missing_nor_forecast(closed):
    days = pd.date_range("2024-01-01", periods=42)
    days = days[~days.day_of_week.isin(closed)]
    x = ts.read_series(pd.Series(np.arange(len(days) - 8), days[:-8]).to_csv().encode())
    assert list(x.index) == list(days[:-8]) and x.index.freq
    assert list(ts.fit_naive(x).forecast(8).mean.index) == list(days[-8:])


@pytest.mark.parametrize("periods", [13, 26, 52])
def test_a_year_of_more_than_twelve_columns_loses_none(periods):
    values = np.random.default_rng(0).integers(200, 300, (3, periods))
    table = pd.DataFrame(values, [2016, 2017, 2018], range(1, periods + 1))
    with pytest.warns(UserWarning, match=f"A year has {periods} periods"):
        x = ts.read_series(table.to_csv(index_label="Year").encode())
    assert x.tolist() == values.ravel().tolist()


def test_a_span_of_months_is_dated_by_its_first():
    x = ts.read_series(b"Year,Jan-Apr,May-Aug,Sep-Dec\n2011,31,24,27\n2012,29,25,26\n2013,32,23,28")
    assert list(x.index) == list(pd.date_range("2011", periods=9, freq="4MS"))


def test_dates_that_r_made_into_names():
    x = ts.read_series(b"day,v\nX2019.01.30,4\nX2019.01.31,7\nX2019.02.01,5")
    assert list(x.index) == list(pd.date_range("2019-01-30", periods=3))
