"""Regressors that the calendar gives: waves, steps and pulses.

Each function has a row for each value of x or, with `horizon`, for each of the dates after it.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tsedu._support.arrays import require_room
from tsedu._support.dates import date_labels, index_of
from tsedu._support.inputs import as_count, as_number, as_placed
from tsedu._support.places import Places, warn_of_closed_times


def fourier(
    x: ArrayLike,
    period: float | Sequence[float],
    harmonics: int | Sequence[int],
    *,
    horizon: int | None = None,
) -> pd.DataFrame:
    """The columns sin(2πkt/period) and cos(2πkt/period), k = 1, …, `harmonics`.

    There is a row for each value of x or, with `horizon`=h, for each of the h steps after it: those
    are the regressors of a forecast. Without dates, t = 1 at x_1. With dates, t counts their steps,
    holidays included, from a fixed origin, so that a later stretch keeps the phase.

    A `period` need not be whole. For several, pass a list of each; a shared wave comes once.

    >>> fourier([5, 7, 6], 4, 2).round(3) + 0
       sin1_4  cos1_4  cos2_4
    0     1.0     0.0    -1.0
    1     0.0    -1.0     1.0
    2    -1.0     0.0    -1.0
    """
    periods = [as_number(s, "period", 2) for s in np.ravel(np.array(period, dtype=object))]
    counts = np.ravel(np.array(harmonics, dtype=object)).tolist()
    if len(counts) not in (1, len(periods)):
        raise ValueError("period and harmonics differ in length; pass one number for each period")
    t, index, first = _times(x, horizon, min(periods, default=None))
    for s in sorted(periods)[1:]:
        warn_of_closed_times(Places(len(t), index_of(x), timed=True), "x", s)
    waves: dict[float, tuple[int, float]] = {}
    for s, count in zip(periods, counts * len(periods), strict=False):
        # A wave quicker than one cycle in two steps takes the same values as a slower one.
        for k in range(1, as_count(count, "harmonics", at_least=0, at_most=int(s / 2)) + 1):
            waves.setdefault(round(k / s, 12), (k, s))
    require_room(len(t), 2 * len(waves), "the Fourier terms", "choose fewer harmonics")
    columns = {}
    for k, s in waves.values():
        angle = 2 * np.pi * (k * (first + t) % s) / s
        if 2 * k < s:  # else the sine is 0 at every date
            columns[f"sin{k}_{s:g}"] = np.sin(angle)
        columns[f"cos{k}_{s:g}"] = np.cos(angle)
    return pd.DataFrame(columns, index=pd.RangeIndex(len(t)) if index is None else index)


def step(x: ArrayLike, at: Any, *, horizon: int | None = None) -> pd.Series:
    """0 before the date `at`, and 1 from then on: a lasting change. Without dates, count from 0.

    With `horizon`=h, the rows are those of the h steps after x.

    >>> step([5, 7, 6, 9], 2).tolist()
    [0.0, 0.0, 1.0, 1.0]
    """
    return _event("step", x, at, horizon)


def pulse(x: ArrayLike, at: Any, *, horizon: int | None = None) -> pd.Series:
    """1 at the date `at`, and 0 elsewhere: a passing event. Without dates, count from 0.

    A date that is written in part covers all that it names: "1983" is twelve months. With
    `horizon`=h, the rows are those of the h steps after x.

    >>> pulse([5, 7, 6, 9], 2).tolist()
    [0.0, 0.0, 1.0, 0.0]
    """
    return _event("pulse", x, at, horizon)


def _times(
    x: ArrayLike, horizon: int | None, period: float | None
) -> tuple[np.ndarray, pd.Index | None, int]:
    """The place of each row, from 1; its date; and how many places come before those of x."""
    places = wanted = as_placed(x, period=period, gaps=True)[1]
    if horizon is not None:
        wanted = places.ahead(as_count(horizon, "horizon", at_most=1_000_000))
    t = np.asarray(wanted.dated(1 + np.arange(wanted.length)))
    return t + places.length * (horizon is not None), wanted.index, places.first


def _event(kind: str, x: ArrayLike, at: Any, horizon: int | None) -> pd.Series:
    (t, index, _), dates = _times(x, horizon, 1), index_of(x)
    if dates is not None:  # an event is found by its date, so rows will do
        t = 1 + np.arange(len(t)) + len(dates) * (horizon is not None)
    if dates is None:
        dates = pd.RangeIndex(t[-1])
    elif horizon and index is not None and index.name != "steps ahead":
        dates = dates.append(index)  # the event may be one that is planned
    has_dates = isinstance(dates, pd.DatetimeIndex | pd.PeriodIndex)
    try:
        if has_dates and isinstance(at, int | np.integer):
            at = str(at)  # a year
        elif has_dates and not isinstance(at, str | pd.Period):
            at = pd.Timestamp(at)
        within_a_period = isinstance(dates, pd.PeriodIndex) and at not in dates
        place = dates.get_loc(pd.Timestamp(at) if within_a_period else at)
        found = np.ravel(np.arange(len(dates))[place])
        first = int(found[0])
    except (LookupError, TypeError, ValueError, pd.errors.InvalidIndexError):
        labels = date_labels(dates)
        raise ValueError(
            f"at = {at!r} is no date of x; choose one from {labels[0]} to {labels[-1]}, "
            "written in the same way"
        ) from None
    on = t > first if kind == "step" else np.isin(t - 1, found)
    label = at if isinstance(at, str) else date_labels(dates)[first]
    return pd.Series(on.astype(float), index, name=f"{kind} {label}")
