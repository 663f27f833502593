"""A series as seen from an earlier origin: what a method may know, and what then happened."""

import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tsedu._support.dates import dated, index_of
from tsedu._support.inputs import Array, Values, as_placed, as_vector
from tsedu._support.places import Places, has_freq
from tsedu.regression.regressors import as_regressors

Method: TypeAlias = Callable[..., Any]  # from a series to something with .forecast(horizon)


class Outcome(NamedTuple):
    actual: Array  # NaN at a gap or a holiday
    dates: pd.Index | None
    regressors: pd.DataFrame | None
    absent: np.ndarray  # where x has no row


@dataclass(frozen=True, eq=False)
class History:
    """An origin t is a number of rows of x. The horizon counts the steps that follow it."""

    x: Values
    regressors: pd.DataFrame | None
    places: Places

    @classmethod
    def of(
        cls, x: ArrayLike, regressors: Any, methods: Iterable[Method], **checks: Any
    ) -> "History":
        places = as_placed(x, gaps=True, **checks)[1]
        series = dated(as_vector(x, "x", gaps=True), index_of(x))
        table = as_regressors(regressors, x)
        if table is not None and not any(map(_informed, methods)):
            raise TypeError(
                "no method takes the regressors; give one a second argument, e.g. "
                "lambda past, X: fit_arima(past, (1, 0, 0), regressors=X)"
            )
        return cls(x.astype(float) if isinstance(x, pd.Series) else series, table, places)

    def fit(self, method: Method, t: int) -> Any:
        past = getattr(self.x, "iloc", self.x)[:t].copy()
        if self.regressors is not None and (informed := _informed(method)):
            return informed(past, self.regressors.iloc[:t].copy())
        return method(past)

    def after(self, t: int, horizon: int) -> Outcome:
        """What happened on the dates that a forecast from t is for, as far as x goes."""
        index, table = self.places.index, self.regressors
        rows, dates = np.arange(t, min(t + horizon, len(self.x))), None
        absent = np.zeros(len(rows), bool)
        if self.places.rows is not None and not has_freq(index) and (line := self.places.line):
            positions = line.positions
            wanted = np.arange(positions[t - 1], positions[-1])[:horizon] + 1
            rows, dates = np.searchsorted(positions, wanted), line.at(wanted)
            absent = positions[rows] != wanted
        elif index is not None:
            dates = index[rows]
        if table is not None:  # at a holiday any values will do, since it is not scored
            table = table.iloc[rows].copy() if dates is None else table.iloc[rows].set_axis(dates)
        return Outcome(np.where(absent, np.nan, np.asarray(self.x)[rows]), dates, table, absent)


def future_for(method: Method, regressors: Any) -> dict[str, Any]:
    """What `.forecast` needs besides its horizon, for a model of this method."""
    return {"regressors": regressors} if regressors is not None and _informed(method) else {}


def _informed(method: Method) -> Method | None:
    """The method as a function of the past and of its regressors, if it takes them."""
    arguments = inspect.signature(method).parameters
    if "regressors" in arguments:
        return lambda past, X: method(past, regressors=X)
    required = [
        each
        for each in arguments.values()
        if each.default is each.empty and each.kind <= each.POSITIONAL_OR_KEYWORD
    ]
    return method if len(required) == 2 else None
