"""Say how an answer differs from the right one, without giving the right one away."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from tsedu._support.inputs import Array, counted
from tsedu.checks.judging.forms import spelling, unwrapped
from tsedu.checks.judging.verdict import Cause, Finding, found


@dataclass(frozen=True)
class Tolerance:
    """Entries may be off by `atol`, plus `rtol` times the largest right entry."""

    atol: float
    rtol: float

    def width(self, want: Array) -> float:
        return float(self.atol + self.rtol * np.abs(want[np.isfinite(want)]).max(initial=0))

    def holds(self, got: Array, want: Array) -> Any:
        # As `np.isclose`, which would take most of the time of the search for a cause.
        with np.errstate(all="ignore"):
            is_near = abs(got - want) <= self.width(want)
        return is_near | (got == want) | (np.isnan(got) & np.isnan(want))


def agree(got: Array, want: Array, tolerance: Tolerance) -> bool:
    return got.size == want.size and bool(tolerance.holds(got.ravel(), want.ravel()).all())


def difference(got: Any, want: Any, tolerance: Tolerance, it: str) -> Finding | None:
    """What is wrong with `got`, which the student knows as `it`; None if nothing is."""
    if isinstance(want, str):
        same = spelling(got) == spelling(want)
        return None if same else found("wrong text", it=it, got=shown(got))
    right = np.array(want, dtype=float)
    values = as_numbers(got, right)
    if values is None:
        return found("no array" if right.ndim else "no number", it=it, got=shown(got))
    if values.shape != right.shape:
        return found("wrong size", it=it, got=_size(values), want=_size(right))
    agrees = tolerance.holds(values, right)
    if agrees.all():
        return None
    if right.size == 1:
        return found("wrong number", it=it, got=shown(values.item()))
    if not agrees.any():
        return found("no entry right", it=it, got=shown(got))
    first = np.argwhere(~agrees)[0].tolist()
    counts = {"right": int(agrees.sum()), "size": right.size}
    return found("some entries right", it=it, first=first, got=shown(values[*first]), **counts)


def wrong_form(got: Any, want: Any) -> Cause | None:
    """What keeps `got` from being compared at all, with the form that is wanted."""
    if isinstance(want, str):
        return None
    right = np.array(want, dtype=float)
    values = as_numbers(got, right)
    form = "one number, such as `-1.25`" if right.ndim == 0 else "a list, such as `[0.5, -1.25]`"
    if got is None:
        return Cause("no return", "Is a `return` missing? `print` shows a value and gives None.")
    if values is None:
        return Cause("form", f"Write {form}: no quotes, and a point for the decimals.")
    split = values.size == 2 * right.size and (values == values.round()).all()
    if split and (values.ravel()[1::2] >= 0).all() and (right.ndim == 0 or (right % 1).any()):
        return Cause("decimal comma", "Python reads `1,25` as two numbers: write `1.25`.")
    if right.ndim == 0 and values.size != 1:
        return Cause("several values for one", "One number is asked: pick it out, or sum up.")
    if values.ndim != right.ndim and values.size != right.size:
        wanted = "a flat list, with one number for each entry" if right.ndim == 1 else "a table"
        return Cause("wrong shape", f"What is asked is {wanted}.")
    if values.shape == right.shape and (np.isfinite(right) & ~np.isfinite(values)).any():
        return Cause(
            "not finite",
            "It comes from a missing value, a division by 0, the root or log of a negative number, "
            "or the mean of nothing, as when a range is too short.",
        )
    return None


def as_numbers(got: Any, right: Array) -> Array | None:
    """`got` as an array, in the shape of `right` where only the wrapping differs."""
    got = unwrapped(got, single=right.size == 1 and right.ndim == 0)
    leaves = _leaves(got)
    if got is None or not all(leaf is None or isinstance(leaf, int | float) for leaf in leaves):
        return None
    flat = np.array(leaves, dtype=float)
    if flat.size == right.size and np.squeeze(right).ndim <= 1:
        return flat.reshape(right.shape)
    try:
        return np.array(got, dtype=float)
    except ValueError:
        return flat


def shown(value: Any, most: int = 8) -> str:
    """A value as a student would type it, cut short if it is long."""
    if isinstance(value, np.ndarray):
        typed = f"np.array({shown(value.tolist(), most)})"
        return typed if value.size <= 4 * most else f"<array of {_size(value)}>"
    if isinstance(value, list | tuple):
        items = [shown(item, most) for item in value[:most]] + ["…"] * (len(value) > most)
        if isinstance(value, tuple):
            return f"({', '.join(items)}{',' * (len(items) == 1)})"
        return f"[{', '.join(items)}]"
    if isinstance(value, dict):
        return f"a {str(value.get('object', 'dict'))[:60]}"
    if isinstance(value, float | np.floating):
        return repr(float(f"{value:.7g}"))
    return repr(value.item() if isinstance(value, np.generic) else value)[:80]


def brief(value: Any) -> str:
    """A student's own number or series, in one line."""
    if isinstance(value, pd.Series):
        return f"<series of {len(value)} values>"
    return shown(value, most=12) if np.size(np.array(value, dtype=object)) > 0 else repr(value)


def _leaves(value: Any) -> list[Any]:
    return (
        [leaf for item in value for leaf in _leaves(item)] if isinstance(value, list) else [value]
    )


def _size(array: Array) -> str:
    return counted(array.size, "value") if array.ndim <= 1 else f"shape {array.shape}"
