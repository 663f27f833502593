"""Which model is to be fitted, and the stationary series that it describes."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tsedu._support.inputs import (
    Array,
    as_count,
    as_placed,
    counted,
    require_positive,
    require_variation,
)
from tsedu.boxjenkins.polynomials import Degrees, coefficient_names, product


@dataclass(frozen=True)
class Specification:
    """W_t = (1 − B)^d (1 − B^s)^D X_t is a seasonal ARMA process; X_t is x_t or its log.

    With `regressors`, X_t is what is left of that once their effects are taken off.
    """

    p: int
    d: int
    q: int
    P: int = 0
    D: int = 0
    Q: int = 0
    s: int = 1
    include_mean: bool = False
    log: bool = False
    zero: frozenset[str] = frozenset()
    regressors: tuple[str, ...] = ()

    @property
    def degrees(self) -> Degrees:
        return self.p, self.q, self.P, self.Q

    @property
    def is_seasonal(self) -> bool:
        return self.P + self.D + self.Q > 0

    @property
    def free(self) -> list[bool]:
        """For each AR and MA coefficient, whether it is estimated."""
        return [name not in self.zero for name in coefficient_names(self.degrees)]

    @property
    def estimated(self) -> list[str]:
        """The names of the estimated coefficients: AR and MA, the mean, the regressors."""
        names = [name for name in coefficient_names(self.degrees) if name not in self.zero]
        mean = ["drift" if self.d + self.D else "mean"] * self.include_mean
        return [*names, *mean, *self.regressors]

    @property
    def differencing(self) -> Array:
        """The polynomial (1 − z)^d (1 − z^s)^D."""
        polynomial = np.ones(1)
        for lag in [1] * self.d + [self.s] * self.D:
            polynomial = product(polynomial, np.array([1.0, -1.0]), lag)
        return polynomial

    def values_needed(self, method: str = "ml") -> int:
        """More differenced values than parameters, and than the longest lag."""
        conditioned = self.p + self.s * self.P if method == "css" else 0
        seasons = self.P + self.Q if method == "moments" else max(self.P, self.Q)
        differenced = max(conditioned + len(self.estimated) + 2, self.s * seasons + 1)
        return self.d + self.s * self.D + differenced

    def difference(self, values: Array) -> Array:
        """(1 − B)^d (1 − B^s)^D of the values: NaN only where a missing one is needed."""
        delta, missing = self.differencing, np.isnan(values)
        w = np.convolve(np.where(missing, 0, values), delta, "valid")
        if missing.any():
            w[np.convolve(missing, np.abs(delta), "valid") > 0] = np.nan
        return w

    def modelled(self, x: ArrayLike, at_least: int) -> Array:
        """The values of x by place, or their logs, if `at_least` so many are observed."""
        values, _ = as_placed(x, at_least=at_least, purpose=str(self), period=self.s, gaps=True)
        if (observed := int(np.sum(~np.isnan(values)))) < at_least:
            raise ValueError(
                f"x has only {counted(observed, 'value')} outside its gaps, and {self} needs at "
                f"least {at_least}; pass a longer series"
            )
        if self.log:
            require_positive(x, "log=True", "leave log=False")
        return np.log(values) if self.log else values

    def transformed(self, x: ArrayLike, method: str = "ml") -> tuple[Array, Array]:
        """The series X and W, once it is clear that they leave something to estimate."""
        values = self.modelled(x, self.values_needed(method))
        require_variation(values[~np.isnan(values)], "it holds no noise to model")
        w = self.difference(values)
        if is_exact(np.diff(values), values) and len(values) > 2:
            raise ValueError(
                f"{'log x' if self.log else 'x'} is exactly linear, so it holds no noise to "
                "model; extend the line instead"
            )
        if is_exact(w, values):
            raise ValueError(
                "x is constant once differenced: it is an exact trend or season, with no noise "
                "to model; extend the pattern instead"
            )
        return values, w

    @property
    def orders(self) -> str:
        seasonal = f"({self.P},{self.D},{self.Q})[{self.s}]"
        return f"({self.p},{self.d},{self.q})" + seasonal * self.is_seasonal

    def __str__(self) -> str:
        name = f"ARIMA{self.orders}"
        if self.include_mean == bool(self.d + self.D):
            name += " with drift" if self.include_mean else " with mean 0"
        if self.log:
            name += " on logs"
        if self.regressors:
            few = len(self.regressors) <= 3
            name += " + " + (
                " + ".join(self.regressors) if few else f"{len(self.regressors)} regressors"
            )
        held = [one for one in coefficient_names(self.degrees) if one in self.zero]
        return name + (f", {' = '.join(held)} = 0" if held else "")


def is_exact(differences: Array, values: Array) -> bool:
    """Whether the `differences` of `values` are constant, but for rounding."""
    known = differences[~np.isnan(differences)]
    if len(known) < min(len(differences), max(len(differences) / 2, 3)):
        return False  # gaps hide too many to tell
    return bool(np.ptp(known) <= 32 * np.finfo(float).eps * np.nanmax(np.abs(values)))


def specify(order: Any, seasonal: Any, include_mean: Any, log: Any, zero: Any) -> Specification:
    """The arguments of `fit_arima`, checked."""
    p, d, q = _as_orders(order, "order", "pdq")
    P, D, Q, s = (0, 0, 0, 1) if seasonal is None else _as_orders(seasonal, "seasonal", "PDQs")
    if P + D + Q and s < 2:
        raise ValueError(f"seasonal has the period s = {s}; choose s ≥ 2, e.g. 12 for months")
    held = [zero] if isinstance(zero, str) or not isinstance(zero, Iterable) else list(zero)
    names = coefficient_names((p, q, P, Q))
    if unknown := [name for name in held if name not in names]:
        raise ValueError(
            f"zero names {unknown[0]!r}, which is no AR or MA coefficient of this model; choose "
            f"among {names}, or drop the mean with "
            f"zero={[name for name in held if name in names]}, include_mean=False"
        )
    mean = d + D == 0 if include_mean is None else as_flag(include_mean, "include_mean")
    s = s if P + D + Q else 1
    return Specification(p, d, q, P, D, Q, s, mean, as_flag(log, "log"), frozenset(held))


def with_regressors(spec: Specification, regressors: pd.DataFrame | None) -> Specification:
    names = () if regressors is None else tuple(regressors.columns)
    for name in names:
        if re.fullmatch(r"s?(ar|ma)\d+|mean|drift", name):
            raise ValueError(f"a regressor is named {name!r}, as a coefficient may be; rename it")
    return replace(spec, regressors=names)


def as_flag(value: Any, name: str) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} = {value!r} is not a truth value; pass True or False")
    return bool(value)


def _as_orders(value: Any, name: str, letters: str) -> list[int]:
    if not isinstance(value, tuple | list | np.ndarray) or len(value) != len(letters):
        raise ValueError(
            f"{name} = {value!r} is not {len(letters)} whole numbers; pass ({', '.join(letters)})"
        )
    pairs = zip(value, letters, strict=True)
    return [as_count(count, letter, at_least=0, at_most=10_000) for count, letter in pairs]
