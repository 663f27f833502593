"""Regressors as people pass them, checked against the series, the future and one another."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from tsedu._support.dates import date_labels, index_of
from tsedu._support.inputs import Array, as_floats, as_vector, counted
from tsedu._support.timeline import as_times
from tsedu.regression.gaps import Unidentified

NEGLIGIBLE = 1e-10  # what is left of a column, relative to its size


def as_regressors(
    regressors: Any, x: Any, names: Sequence[str] | None = None
) -> pd.DataFrame | None:
    """A table of floats with a row for each value of x, and with the columns `names` if given."""
    if regressors is None and not names:
        return None
    table = _table(regressors, len(as_vector(x, "x", gaps=True)), index_of(x), names, "value of x")
    return table if table.shape[1] else None


def as_future(regressors: Any, names: Sequence[str], horizon: int, dates: pd.Index | None) -> Array:
    """The values of the regressors `names` at the next `horizon` dates."""
    if regressors is None and not names:
        return np.empty((horizon, 0))
    if dates is not None and dates.name == "steps ahead":
        dates = None
    table = _table(regressors, horizon, dates, names, "step ahead")
    for name in table.columns[table.isna().any()]:
        raise ValueError(
            f"the regressor {name!r} is missing at step {table[name].isna().argmax() + 1} ahead; "
            "give a value there, known or forecast"
        )
    return table.to_numpy()


def orthonormal(columns: Array, sizes: Array, names: Sequence[str]) -> tuple[Array, Array]:
    """Q and R such that `columns` = QR, unless a column adds nothing to those before it.

    The columns are what differences and gaps leave of regressors whose norms were `sizes`.
    """
    Q, R = np.linalg.qr(columns)
    for j in np.flatnonzero(np.abs(R.diagonal()) <= NEGLIGIBLE * sizes).tolist():
        shares = np.linalg.solve(R[:j, :j], R[:j, j]) * np.linalg.norm(R[:j, :j], axis=0)
        others = [names[i] for i in range(j) if abs(shares[i]) > 1e-6 * np.linalg.norm(R[:, j])]
        remedy = f"leave {names[j]!r} out"
        if np.linalg.norm(R[:, j]) <= NEGLIGIBLE * sizes[j] or not others:
            raise Unidentified(
                f"differencing removes the regressor {names[j]!r}, so its effect cannot be "
                f"estimated; {remedy}, or difference less"
            )
        if others[0] in ("mean", "drift"):
            others[0], remedy = f"the {others[0]}", f"{remedy}, or pass include_mean=False"
        raise Unidentified(
            f"the regressor {names[j]!r} is collinear with {', '.join(others)} in this model, so "
            f"their effects cannot be told apart; {remedy}"
        )
    return Q, R


def _table(
    given: Any, rows: int, dates: pd.Index | None, names: Sequence[str] | None, row: str
) -> pd.DataFrame:
    if names is not None and (given is None) == bool(names):
        if not names:
            raise ValueError("the model was fitted without regressors; leave regressors= out")
        raise ValueError(
            f"the model needs the values of its regressors ({_listed(names)}); pass regressors=, "
            f"with {counted(rows, 'row')}: one for each {row}"
        )
    if isinstance(given, Mapping):
        given = pd.DataFrame(dict(given))
    labels, index = None, given.index if isinstance(given, pd.Series | pd.DataFrame) else None
    if isinstance(given, pd.DataFrame):
        labels = None if _is_default(given.columns) else list(map(str, given.columns))
        columns = [as_floats(column, f"the regressor {label!r}") for label, column in given.items()]
        values = np.reshape(columns, given.shape[::-1]).T
    else:
        if isinstance(given, pd.Series) and given.name is not None:
            labels = [str(given.name)]
        values = as_floats(given, "regressors")
    if values.ndim < 2:
        values = values.reshape((1, -1) if rows == 1 and len(names or ()) > 1 else (-1, 1))
    if values.ndim > 2:
        raise ValueError(f"regressors has the shape {values.shape}; pass one column for each")
    if len(values) != rows:
        remedy = f"pass one row for each {row}"
        if values.shape[1] == rows and index is None:
            remedy += ", e.g. with np.transpose(regressors)"
        raise ValueError(f"regressors has {counted(len(values), 'row')}, not {rows}; {remedy}")
    _require_same_dates(index, dates)
    if names is not None:
        if values.shape[1] != len(names) or sorted(labels or names) != sorted(names):
            got = _listed(labels) if labels else counted(values.shape[1], "column")
            raise ValueError(f"regressors has {got}; pass those of the fit: {_listed(names)}")
        values = values[:, [(labels or list(names)).index(name) for name in names]]
        labels = list(names)
    labels = labels or [f"beta{j + 1}" for j in range(values.shape[1])]
    for label, column in zip(labels, values.T, strict=True):
        if labels.count(label) > 1:
            raise ValueError(f"two regressors are named {label!r}; rename one, or leave it out")
        if (np.abs(column) > 1e150).any():
            raise ValueError(
                f"the regressor {label!r} has an infinite or huge value; look for a division by 0 "
                "or a log of 0"
            )
    return pd.DataFrame(values, dates, labels)


def _require_same_dates(index: pd.Index | None, dates: pd.Index | None) -> None:
    if index is None or dates is None or _is_default(index) or _is_default(dates):
        return
    if (times := as_times(index)) is not None and index.dtype != dates.dtype == times.dtype:
        index = times  # dates as text, for a forecast
    if not index.equals(dates) and (differs := np.asarray(index.astype(object) != dates)).any():
        i = int(differs.argmax())
        got, wanted = date_labels(index)[i], date_labels(dates)[i]
        if got == wanted:
            got, wanted = repr(index[i]), repr(dates[i])
        raise ValueError(
            f"the dates of regressors do not match: row {i} is at {got}, not at {wanted}; take "
            "the rows of the right dates, or pass regressors.to_numpy() to match rows in order"
        )


def _is_default(index: pd.Index) -> bool:
    """Whether the labels are 0, 1, 2, …, which pandas gives to what has none."""
    return pd.api.types.is_integer_dtype(index) and index.equals(pd.RangeIndex(len(index)))


def _listed(names: Sequence[str]) -> str:
    return ", ".join(map(repr, names[:6])) + ", …" * (len(names) > 6)
