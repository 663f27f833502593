"""Putting a dated series on its grid, reading its periods, and getting over a few gaps."""

from typing import Any

import numpy as np
import pandas as pd

from tsedu._support.dates import checked_times, index_of, one_column, warn
from tsedu._support.inputs import Array, as_placed, as_vector, counted
from tsedu._support.places import Places
from tsedu._support.timeline import timeline

MOST_MISSING = 1 / 3
_DAYS_IN = {"1s": 1 / 86400, "1min": 1 / 1440, "5min": 1 / 288, "15min": 1 / 96, "30min": 1 / 48}
_DAYS_IN |= {"1h": 1 / 24, "6h": 1 / 4, "1D": 1, "7D": 7, "14D": 14, "MS": 30, "QS": 91, "YS": 365}


def regular(x: Any, step: str | float | None = None) -> pd.Series:
    """x oldest first, with one value for each step of its dates.

    A date that is skipped gets NaN, and one that is given twice gets the mean of its values.
    Uneven dates need a `step`: a duration like "7D", to which they are rounded; "MS", "QS" or "YS"
    for the month, quarter or year that they fall in; or "usual" for the nearest to their median.

    >>> regular(pd.Series([7, 3, 2, 1], index=[2004, 2002, 2001, 2001])).to_dict()
    {2001: 1.5, 2002: 3.0, 2003: nan, 2004: 7.0}
    """
    values, index = as_vector(x, "x", gaps=True), index_of(x)
    if index is None:
        raise TypeError("x has no dates; pass a pandas Series with dates as its index")
    times = checked_times(index, "x")
    series = pd.Series(values, index if times is None else times).groupby(level=0).mean()
    if step is not None and times is not None:
        series = _rounded(series, step)
    elif line := timeline(series.index):
        on_grid = series.groupby(line.positions).mean().reindex(range(line.positions[-1] + 1))
        if not np.array_equal(line.positions, np.arange(len(series))):
            series = on_grid.set_axis(line.at(np.arange(len(on_grid))))
    elif times is None:
        raise ValueError(
            "the labels of x are neither dates nor numbers of weeks or of even steps; if its rows "
            "are consecutive, use x.reset_index(drop=True)"
        )
    else:
        raise ValueError("the dates of x have no regular step; use tsedu.regular(x, 'usual')")
    series = series.rename(one_column(x).name).rename_axis(index.name)
    series.attrs = x.attrs
    return series


def _rounded(x: pd.Series, step: Any) -> pd.Series:
    times = x.index.to_timestamp() if isinstance(x.index, pd.PeriodIndex) else x.index
    is_dated = times.dtype.kind in "mM"
    if step == "usual":
        step = times.to_series().diff().quantile(0.5, "lower") if len(x) > 1 else "1D"
        if isinstance(step, pd.Timedelta):
            days = step / pd.Timedelta(days=1)
            step = min(_DAYS_IN, key=lambda name: abs(np.log(_DAYS_IN[name] / days)))
    if step in ("MS", "QS", "YS"):
        return x.set_axis(times).resample(step).mean()
    try:
        size = pd.Timedelta(step) if is_dated else float(step)
        places = np.array((times - times[0]) / size).round().astype(int)
    except (TypeError, ValueError):
        places = np.array([-1])
    if not 0 <= places[-1] < 100 * len(x):
        raise ValueError(f"step = {step!r} does not suit the dates of x; pass step='usual'")
    means = x.groupby(places).mean().reindex(range(places[-1] + 1))
    return means.set_axis((times[0] + pd.Index(np.arange(len(means))) * size).astype(times.dtype))


def periods_of(x: Any) -> tuple[float, ...]:
    """The day, week and year that the dates of x imply, in steps, as far as x holds two of each.

    >>> periods_of(pd.Series(0, pd.date_range("2024-01-01", periods=1000, freq="h")))
    (24, 168)
    """
    if (line := timeline(index_of(x))) is None:
        return ()
    return tuple(s for s in line.periods if 2 * int(s) <= line.positions[-1] + 1)


def with_few_gaps(x: Any, how: str, **checks: Any) -> tuple[Array, Places]:
    """`as_placed`, for a function that takes a few missing values and must say `how`."""
    given = as_vector(x, "x", gaps=True)
    gaps = np.isnan(trimmed(given))
    takes_them = bool(
        gaps.mean() <= MOST_MISSING and np.isfinite(given).sum() >= checks["at_least"]
    )
    placed = as_placed(x, skipped=how, gaps=takes_them, **checks)
    if gaps.any():
        warn(f"x has {counted(int(gaps.sum()), 'missing value')} between others: {how}")
    return placed


def trimmed(values: Array) -> Array:
    """From the first value that is not missing to the last."""
    seen = np.flatnonzero(~np.isnan(values))
    return values[seen[0] : seen[-1] + 1]


def without_gaps(x: Any, period: int | None = None, **checks: Any) -> tuple[Array, Places]:
    """`as_placed`, for a method that needs a value at every place. By default the `period` is the
    shortest of the dates."""
    values, places = as_placed(x, period=period, skipped="filled in from its neighbours", **checks)
    if np.isnan(values).any():
        values = filled(values, period or round(min(periods_of(x), default=1)))
    return values, places


def filled(values: Array, period: int) -> Array:
    """Each gap on the line between its neighbours of the same season; at an end, on the trend.

    >>> filled(np.array([1, 11, np.nan, 13, 5, np.nan]), 2)
    array([ 1., 11.,  3., 13.,  5., 15.])
    """
    x = pd.Series(values)
    trend = np.nan_to_num(x.diff(period).mean()) / period * x.index.to_numpy()
    seasons = (x - trend).groupby(x.index % period)
    guesses = seasons.transform(pd.Series.interpolate, limit_direction="both").interpolate() + trend
    # A steep trend must not take a series of positive values below 0.
    return np.array(x.fillna(guesses.where((guesses > 0) | (x.min() <= 0), x.min())))
