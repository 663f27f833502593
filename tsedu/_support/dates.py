"""Dates in, dates out: carrying the index of a pandas Series over to results."""

import inspect
import re
import warnings
from typing import Any

import numpy as np
import pandas as pd

from tsedu._support.timeline import as_times, possible_times, timeline


def one_column(x: Any) -> Any:
    """A table of one column as that column; anything else as it is."""
    return x.iloc[:, 0] if isinstance(x, pd.DataFrame) and x.shape[1] == 1 else x


def index_of(x: Any) -> pd.Index | None:
    return x.index if isinstance(one_column(x), pd.Series) else None


def dated(values: np.ndarray, index: pd.Index | None) -> Any:
    """`values` on the last dates of `index`, or as they are if there is no index."""
    return values if index is None else pd.Series(values, index=index[len(index) - len(values) :])


def future_index(index: pd.Index | None, horizon: int) -> pd.Index | None:
    """The `horizon` dates that follow `index`; steps 1, 2, … if it has no regular step."""
    if index is None:
        return None
    try:
        dates = _following(index, np.arange(1, horizon + 1))
    except (OverflowError, ValueError):
        raise ValueError(
            f"{horizon} steps ahead is past the last date that pandas can hold; choose a "
            "shorter horizon, or pass x.to_numpy()"
        ) from None
    if dates is not None:
        return dates.rename(index.name)
    remedy = "put x on even dates with tsedu.regular(x, 'usual')"
    if as_times(index) is None:
        remedy = "the rows are taken as oldest first: if they are, pass x.to_numpy()"
    warn(f"the index of x has no regular step, so forecasts are numbered by steps ahead; {remedy}")
    return pd.RangeIndex(1, horizon + 1, name="steps ahead")


def _following(index: pd.Index, steps: np.ndarray) -> pd.Index | None:
    if isinstance(index, pd.DatetimeIndex):
        # pandas knows calendars that the dates alone do not show, such as a list of holidays.
        known = step_of(index)
        if known:
            return pd.date_range(index[-1], periods=len(steps) + 1, freq=known, unit=index.unit)[1:]
    if (line := timeline(index)) is None:
        return None
    dates = line.at(line.positions[-1] + steps)
    if dates.dtype.kind == "i":
        return pd.RangeIndex(dates[0], dates[-1] + 1, line.step)
    return (
        pd.DatetimeIndex(dates, freq=step_of(dates))
        if isinstance(dates, pd.DatetimeIndex)
        else dates
    )


def checked_times(index: pd.Index | None, name: str) -> pd.Index | None:
    """`as_times`, with a warning if day first and month first make equal sense."""
    times, *others = possible_times(index) or [None]
    if others and times is not None and index is not None:
        i = int(np.argmax(times != others[0]))
        day_first = times[i].day == int(re.findall(r"\d+", index[i])[0])
        warn(
            f"the dates of {name} may be day first or month first, and {index[i]!r} was read as "
            f"{times[i].date()}; if that is wrong, use "
            f"{name}.set_axis(pd.to_datetime({name}.index, dayfirst={not day_first}))"
        )
    return times


def require_order(index: pd.Index | None, name: str) -> None:
    """Refuse times that do not run oldest first."""
    if (times := checked_times(index, name)) is None or times.is_monotonic_increasing:
        return
    if times.hasnans:
        raise ValueError(f"{name} has a value without a date; use {name}[{name}.index.notna()]")
    if index is not None and times[index.argsort()].is_monotonic_increasing:
        remedy = f"use {name}.sort_index()"
    elif times.is_monotonic_decreasing:
        remedy = f"use {name}.iloc[::-1]"
    else:  # sorting text would be alphabetical
        remedy = f"use tsedu.regular({name})"
    raise ValueError(f"the dates of {name} are not oldest first; {remedy}")


def warn(message: str) -> None:
    """Warn at the user's own line, so that a message is shown once however deep it arises."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("tsedu."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def step_of(index: pd.DatetimeIndex) -> Any:
    """The step as pandas knows it, or None."""
    if index.freq or index.tz:
        return index.freq
    step = pd.DatetimeIndex(index, freq="infer").freq
    return None if step == "bh" else step  # which it takes to open at nine, whatever the dates


def date_labels(index: pd.Index) -> list[str]:
    """The dates as text, no longer than it takes to tell them apart."""
    if not isinstance(index, pd.DatetimeIndex):
        return [str(label) for label in index]
    if (index != index.normalize()).any():
        return list(index.strftime("%Y-%m-%d %H:%M" + (":%S" if index.second.any() else "")))
    if (index.day != 1).any():
        return list(index.strftime("%Y-%m-%d"))
    return list(index.strftime("%Y" if len(index) > 1 and (index.month == 1).all() else "%Y-%m"))


def position_of(x: Any, i: int) -> str:
    """Where the i-th value of `x` stands, in the words of an error message."""
    index = index_of(x)
    if (times := as_times(index)) is not None:
        return date_labels(times)[i]
    return f"position {i}" if index is None else f"index {index[i]}"
