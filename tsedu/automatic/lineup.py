"""Every method of the course, set up to run unattended, and a backtest of them all."""

import math
from collections.abc import Mapping
from dataclasses import replace as replace  # this and lru_cache came with `import *` in a release
from functools import lru_cache as lru_cache
from functools import partial
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tsedu._support.dates import dated, index_of
from tsedu._support.inputs import as_count, as_vector
from tsedu._support.places import Places, places_of
from tsedu.automatic.combination import Combination, fit_auto
from tsedu.automatic.members import AfterGap, OnDates
from tsedu.automatic.preparation import Prepared, as_periods
from tsedu.basics.naive import fit_drift, fit_naive, fit_seasonal_naive
from tsedu.contest.evaluation import Backtest, Method, backtest
from tsedu.kernel.predictor import SIMILARITIES
from tsedu.kernel.tuning import kernel_cv
from tsedu.smoothing import fit_holt, fit_holt_winters, fit_ses

Periods: TypeAlias = int | tuple[float, ...]


def main_period(period: Periods) -> int:
    """For a method with one season: the shortest period, or the longest multiple of it.

    >>> main_period((24, 168, 8766)), main_period((52.18,)), main_period(())
    (168, 52, 1)
    """
    periods = as_periods(period) or (1,)
    return round(max(s for s in periods if s % periods[0] == 0))


def entrants(period: Periods = 1, *, keep_outliers: bool = False) -> dict[str, Method]:
    """The methods by name. Each chooses all its settings from the past that it is given."""
    periods, s = as_periods(period), main_period(period)

    latest: list[Any] = [None, None]  # the combination holds the ARIMA, too slow to fit twice

    def combined(past: Any) -> Combination:
        series = pd.Series(as_vector(past, "x", gaps=True), index_of(past))
        if not series.equals(latest[0]) or (index_of(past) is None) != (
            index_of(latest[1].x) is None
        ):
            latest[:] = series, fit_auto(past, periods, keep_outliers=keep_outliers)
        return latest[1]

    def without_gaps(method: Method, past: Any) -> Any:
        values = as_vector(past, "x", gaps=True)
        if not np.isnan(values).any():
            return method(past)
        prepared = Prepared(dated(values, index_of(past)), periods, not (values < 0).any(), 0, ())
        model = method(prepared.filled)
        return _on_dates(
            AfterGap(model, prepared.unseen) if prepared.unseen else model, prepared.places
        )

    def arima(past: Any) -> Any:
        model = combined(past)
        if "auto_arima" not in model.members:
            reason = model.left_out.get("auto_arima") or model.left_out.get("every other method")
            raise ValueError(f"{reason or 'x holds under two cycles'}; choose another method")
        return _on_dates(model.members["auto_arima"], places_of(model.x, seasonal=s > 1))

    def holt_winters(past: Any) -> Any:
        if s == 1:
            return fit_holt(past)
        return fit_holt_winters(past, s, "multiplicative" if np.min(past) > 0 else "additive")

    def kernel(past: Any) -> Any:
        blocks = [s] if s > 1 else None
        tuned = [kernel_cv(past, 1, blocks, similarity=each) for each in SIMILARITIES]
        return min(tuned, key=lambda cv: cv.errors.min())

    seasonal = {"seasonal naive": lambda past: fit_seasonal_naive(past, s)} if s > 1 else {}
    first: dict[str, Method] = {"naive": fit_naive, **seasonal, "drift": fit_drift, "SES": fit_ses}
    first["Holt(-Winters)"] = holt_winters
    return {
        **{name: partial(without_gaps, method) for name, method in first.items()},
        "ARIMA": arima,
        "kernel": partial(without_gaps, kernel),
        "combination": combined,
    }


def _on_dates(model: Any, places: Places) -> Any:
    """A model of the places, as one of the dates, if those to come may skip or repeat a place."""
    return OnDates(model, places) if places.local or places.rows is not None else model


def run_contest(
    x: ArrayLike,
    period: Periods,
    horizon: int,
    *,
    origins: int = 5,
    methods: Mapping[str, Method] | None = None,
) -> Backtest:
    """Backtest the `entrants`, or `methods`, from at most `origins` times in the second half of x.

    >>> run_contest(np.arange(20.0), 1, 2, origins=3, methods={"drift": fit_drift}).origins
    range(10, 19, 4)
    """
    horizon, s, purpose = (
        as_count(horizon, "horizon"),
        main_period(period),
        f"a contest at horizon {horizon}",
    )
    n = len(as_vector(x, "x", at_least=2 * horizon + 2, purpose=purpose, gaps=True))
    room = n - horizon - n // 2
    gaps = min(as_count(origins, "origins") - 1, room)
    # A step that shares a factor with the period would only ever start from a few seasons.
    step = next(k for k in range(room // max(gaps, 1), 0, -1) if math.gcd(k, s) == 1)
    start = n - horizon - gaps * step
    return backtest(x, methods or entrants(period), horizon, start=start, step=step, period=s)
