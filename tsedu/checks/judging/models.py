"""Say in words which choice makes a model differ from the right one."""

from typing import Any

import numpy as np

from tsedu.checks.judging.compare import Tolerance, agree, as_numbers, shown
from tsedu.checks.judging.verdict import Cause

_ORDERS = {
    "order": ["AR order p", "number of differences d", "MA order q"],
    "seasonal": ["seasonal AR order P", "number of seasonal differences D", "seasonal MA order Q"],
}
_WORDS = {
    "seasonal": "kind of season",
    "method": "method of estimation",
    "ar": "AR coefficients",
    "ma": "MA coefficients",
    "sigma2": "noise variance",
}
SCORES = ("sse", "aic", "aicc", "bic", "loglik")


def differing_choice(name: str, got: Any, want: Any, tolerance: Tolerance) -> Cause:
    """`got` and `want` are the two models' attribute `name`."""
    words = _WORDS.get(name, name)
    if got is None or want is None:
        thing = "season" if name == "seasonal" else words
        has = f"no {thing}, and needs one" if got is None else f"a {thing}, and should have none"
        return Cause(f"wrong {words}", f"Your model has {has}.")
    if name in SCORES:
        return Cause(
            "other parameters",
            "The data and the form of the model are right, but its fit is another. Either a "
            "parameter was fixed by hand, or an option of the fit differs from the statement.",
        )
    if isinstance(want, list):
        right = np.array(want, dtype=float)
        mine = as_numbers(got, right)
        if mine is not None and name in ("x", "series"):
            return Cause("other data", _other_data(mine.ravel(), right, tolerance))
        if mine is not None and name in _ORDERS and mine.shape == right.shape:
            faults = [
                f"its {what} is too {'high' if a > b else 'low'}"
                for what, a, b in zip([*_ORDERS[name], "period"], mine, right, strict=False)
                if a != b
            ]
            return Cause("wrong order", f"In your model, {' and '.join(faults)}.")
    return Cause(f"wrong {words}", f"Look again at the {words}: your model has {shown(got)[:200]}.")


def _other_data(got: np.ndarray, want: np.ndarray, tolerance: Tolerance) -> str:
    with np.errstate(all="ignore"):
        for words, values in [
            ("the logarithms, where the values themselves are due", np.log(want)),
            ("the values themselves, where their logarithms are due", np.exp(want)),
            ("the differences: pass the series itself", np.diff(want)),
            ("the series less its mean: pass the series itself", want - want.mean()),
        ]:
            if np.isfinite(values).all() and agree(got, values, tolerance):
                return f"Your model is fitted to {words}."
    if got.size == want.size:
        return "Your model is fitted to other values than those of the question."
    shared, extra = min(got.size, want.size), got.size - want.size
    if agree(got[:shared], want[:shared], tolerance):
        return f"Its data end {abs(extra)} values too {'late' if extra > 0 else 'early'}."
    return f"Your model is fitted to {got.size} values, where {want.size} are due."
