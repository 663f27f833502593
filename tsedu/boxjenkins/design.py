"""A series with regressors or gaps, made ready for the search."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from tsedu._support.dates import position_of
from tsedu._support.inputs import Array, Values, counted
from tsedu._support.places import Places
from tsedu.boxjenkins.specification import Specification
from tsedu.regression.gaps import Gaps, bridged
from tsedu.regression.regressors import orthonormal


class Design(NamedTuple):
    """Coefficients b of the `columns` stand for the mean and β, as `origin` + `to_beta` b."""

    columns: Array
    origin: Array
    to_beta: Array
    gaps: Gaps | None = None


def designed(
    places: Places, values: Array, spec: Specification, method: str, regressors: pd.DataFrame | None
) -> tuple[Array, Design]:
    """The differences less their ordinary regression, and orthogonal columns to regress on.

    So neither the units of the regressors nor their being nearly collinear can upset the search.
    """
    table = np.column_stack([values] if regressors is None else [values, places.spread(regressors)])
    missing = np.isnan(table.sum(axis=1))
    _require_enough(table[~missing], spec, method, has_gaps=bool(missing.any()))
    table[missing] = np.nan
    table = np.column_stack([bridged(column) for column in table.T])
    sizes, w = np.linalg.norm(table, axis=0), np.apply_along_axis(spec.difference, 0, table)
    if spec.include_mean:
        sizes, w = np.insert(sizes, 1, len(w) ** 0.5), np.insert(w, 1, 1.0, axis=1)
    gaps = Gaps(missing, spec.differencing, places.label) if missing.any() else None
    if gaps:
        w = gaps.whiten(w, np.empty(0), np.empty(0))[0]
    Q, R = orthonormal(w[:, 1:], sizes[1:], spec.estimated[sum(spec.free) :])
    ordinary, inverse, scale = Q.T @ w[:, 0], np.linalg.inv(R), len(w) ** 0.5
    left = w[:, 0] - Q @ ordinary
    if np.linalg.norm(left) <= 64 * np.finfo(float).eps * sizes[0]:
        raise ValueError(
            f"{spec} predicts x exactly, leaving no noise to model; extend the pattern instead, "
            "or leave out a regressor that is x in another form"
        )
    if gaps and not gaps.lost:  # any value will do in a gap, and these make a better first guess
        left = bridged(np.where(missing, np.nan, left))
    return left, Design(scale * Q, inverse @ ordinary, scale * inverse, gaps)


def unused(x: Values, regressors: pd.DataFrame | None) -> Iterator[str]:
    """A caution, if values of x are lost because a regressor is missing."""
    if regressors is not None:
        lost = regressors.isna().to_numpy().any(axis=1) & ~np.isnan(np.asarray(x))
        if lost.any():
            yield (
                f"a regressor is missing for {counted(int(lost.sum()), 'value')} of x, the first "
                f"at {position_of(x, int(lost.argmax()))}, so the model has a gap there; fill in "
                "the regressor to use them"
            )


def _require_enough(rows: Array, spec: Specification, method: str, has_gaps: bool) -> None:
    if method == "moments" or (method == "css" and has_gaps):
        what = "gaps" if has_gaps else "regressors"
        raise ValueError(f"method={method!r} cannot take {what}; use method='ml'")
    if len(rows) < spec.values_needed(method):
        raise ValueError(
            f"x and its regressors are all known at only {counted(len(rows), 'date')}, and {spec} "
            f"needs {spec.values_needed(method)}; fill in the regressors, or leave one out"
        )
    for name, column in zip(spec.regressors, rows.T[1:], strict=True):
        if not column.any():
            raise ValueError(
                f"the regressor {name!r} is 0 wherever x is observed, so its effect cannot be "
                "estimated; leave it out"
            )
