"""The checks at the door of every public function: each error names cause and remedy."""

from collections.abc import Sequence
from numbers import Integral, Real
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from tsedu._support.dates import dated, index_of, one_column, position_of, require_order
from tsedu._support.places import Places, places_of, warn_of_faults

Array: TypeAlias = NDArray[np.float64]
Values: TypeAlias = Array | pd.Series  # dated when the series that was given is
Seed: TypeAlias = int | np.random.Generator | None


def as_floats(x: ArrayLike, name: str) -> Array:
    """A copy of `x` as real numbers, of any shape."""
    try:
        if np.ma.isMaskedArray(x):
            x = np.ma.asarray(x, dtype=float).filled(np.nan)
        kind = np.asarray(x).dtype.kind
        if x is None or kind in "cmM":
            raise TypeError("found None, dates or complex numbers")
        if isinstance(x, pd.Series):
            return x.to_numpy(dtype=float, na_value=np.nan, copy=True)
        return np.array(x, dtype=float)
    except (TypeError, ValueError) as error:
        raise TypeError(
            f"{name} must hold real numbers only ({error}); pass a list, an array or a pandas "
            "Series of numbers"
        ) from None


def as_series(
    x: ArrayLike,
    name: str = "x",
    *,
    at_least: int = 1,
    purpose: str = "this",
    period: float = 1,
    gaps: bool = False,
) -> Array:
    """A copy of `x` as a vector of at least `at_least` finite floats, oldest first.

    A date that is skipped or given twice gets a warning; so do uneven dates, if there is a
    `period`. With `gaps`, NaN is let through.
    """
    values = as_vector(x, name, at_least=at_least, purpose=purpose, gaps=gaps)
    require_order(index_of(x), name)
    warn_of_faults(places_of(dated(values, index_of(x)), seasonal=False), name, period)
    return values


def as_placed(
    x: ArrayLike,
    name: str = "x",
    *,
    period: float | None = None,
    skipped: str = "taken as missing",
    **checks: Any,
) -> tuple[Array, Places]:
    """As `as_series`, but with a value for each place in time, and NaN where x has no row.

    A holiday is such a place, unless the `period` is 1.
    """
    values = as_vector(x, name, **checks)
    require_order(index_of(x), name)
    places = places_of(dated(values, index_of(x)), seasonal=period != 1)
    warn_of_faults(places, name, period, skipped)
    return places.spread(values), places


def as_vector(
    x: ArrayLike, name: str, *, at_least: int = 1, purpose: str = "this", gaps: bool = False
) -> Array:
    """As `as_series`, for values whose dates do not matter."""
    values = as_floats(one_column(x), name)
    if values.ndim != 1:
        got = "a single number" if values.ndim == 0 else f"a table of shape {values.shape}"
        raise ValueError(f"{name} must be one series, but is {got}; pass a list or one column")
    if len(values) < at_least:
        got = f"has only {counted(len(values), 'value')}" if len(values) else "is empty"
        raise ValueError(
            f"{name} {got}, and {purpose} needs at least {at_least}; pass a longer series"
        )
    if (missing := np.isnan(values)).any() and (missing.all() or not gaps):
        _refuse(x, name, missing, "missing value", _gap_remedy(x, name, missing))
    _refuse(x, name, np.isinf(values), "infinite value", "look for a division by 0 or a log of 0")
    if (np.abs(values) > 1e150).any():
        raise ValueError(f"{name} has values too large to be squared; divide it by a power of 10")
    return values


def _gap_remedy(x: ArrayLike, name: str, missing: NDArray[np.bool_]) -> str:
    if missing.all():
        return "that is all of them, so check how it was read or computed"
    series = name if index_of(x) is not None else f"pd.Series({name})"
    seen = np.flatnonzero(~missing)
    if seen[-1] - seen[0] + 1 == len(seen):
        return f"none lies between two values, so leave them out with {series}.dropna()"
    ends = bool(missing[[0, -1]].any())
    fill = "interpolate(limit_area='inside').dropna()" if ends else "interpolate()"
    better = "fit_arima takes gaps, and fills them: fit_arima(x, order).filled; " * (name == "x")
    return f"{better}or draw straight lines with {series}.{fill}".removeprefix("or ")


def require_positive(x: ArrayLike, purpose: str, remedy: str, name: str = "x") -> None:
    """Refuse a series that has a value ≤ 0."""
    at_fault = as_floats(one_column(x), name) <= 0
    _refuse(x, name, at_fault, "zero or negative value", f"{purpose} needs values > 0: {remedy}")


def require_variation(values: Array, consequence: str, name: str = "x") -> None:
    """Refuse a series that is constant to within rounding."""
    if np.ptp(values) <= 4 * np.finfo(float).eps * np.abs(values).max():
        raise ValueError(f"{name} is constant, so {consequence}; pass a series that varies")


def as_count(value: Any, name: str, *, at_least: int = 1, at_most: int | None = None) -> int:
    """`value` as a whole number within the bounds."""
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(f"{name} must be a whole number, not {value!r}; pass an int")
    count = int(value)
    if count < at_least:
        raise ValueError(f"{name} = {count} is too small; choose {name} ≥ {at_least}")
    if at_most is not None and count > at_most:
        raise ValueError(f"{name} = {count} is too large; choose {name} ≤ {at_most}")
    return count


def as_number(
    value: Any, name: str, low: float = -np.inf, high: float = np.inf, *, strict: bool = False
) -> float:
    """`value` as a finite float in [low, high], or in (low, high) if `strict`."""
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name} must be a number, not {value!r}; pass a float")
    number = float(value)
    if not (np.isfinite(number) and (low < number < high if strict else low <= number <= high)):
        span = f"({low:g}, {high:g})" if strict else f"[{low:g}, {high:g}]"
        raise ValueError(f"{name} = {number:g} is outside {span}; choose a finite value inside it")
    return number


def as_option(value: Any, name: str, options: Sequence[str]) -> str:
    """`value`, if it is one of `options`."""
    if not isinstance(value, str) or value not in options:
        raise ValueError(f"{name} = {value!r} is unknown; choose {', '.join(map(repr, options))}")
    return value


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def _refuse(x: ArrayLike, name: str, at_fault: NDArray[np.bool_], noun: str, remedy: str) -> None:
    if at_fault.any():
        first = position_of(x, int(at_fault.argmax()))
        count = counted(int(at_fault.sum()), noun)
        raise ValueError(f"{name} has {count}, the first at {first}; {remedy}")
