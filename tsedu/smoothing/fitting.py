"""Starting values and parameters for each kind of exponential smoothing."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from tsedu._support.dates import dated, index_of
from tsedu._support.inputs import (
    Array,
    as_count,
    as_number,
    as_option,
    as_series,
    as_vector,
    require_positive,
)
from tsedu._support.places import Places
from tsedu.basics.calendar import without_gaps
from tsedu.smoothing.model import Smoothing
from tsedu.smoothing.recursions import (
    SEASONAL_OPERATORS,
    holt_recursion,
    holt_winters_recursion,
    ses_recursion,
)
from tsedu.smoothing.search import least_squares, sum_of_squares

Start: TypeAlias = tuple[Any, float, list[float]]  # level, slope and season


def fit_ses(x: ArrayLike, alpha: float | None = None, *, start: str = "first") -> Smoothing:
    """Simple exponential smoothing; α is fitted by least squares if `alpha` is left out.

    The first level is L_1 = x_1, or L_1 = α x_1 (as if L_0 = 0) with `start="zero"`.

    >>> fit_ses([10, 14, 8], alpha=0.5).forecast(2).mean
    array([10., 10.])
    """
    purpose = "simple exponential smoothing"
    values, places = without_gaps(x, 1, at_least=2 + (alpha is None), purpose=purpose)
    from_zero = as_option(start, "start", ["first", "zero"]) == "zero"

    def first(alpha: Any) -> Start:
        return alpha * float(values[0]) if from_zero else float(values[0]), 0.0, []

    again = partial(fit_ses, start=start)
    return _smooth(
        "Simple exponential smoothing", x, values, places, first, {"alpha": alpha}, again
    )


def fit_holt(
    x: ArrayLike,
    alpha: float | None = None,
    beta: float | None = None,
    *,
    damping: float | None = 1.0,
    initial_level: float | None = None,
    initial_slope: float | None = None,
) -> Smoothing:
    """Holt's method, from L_1 = x_1 and b_1 = x_2 − x_1 unless they are given.

    `initial_level` and `initial_slope` give them. Of `alpha`, `beta` and `damping`, one that is
    None is fitted by least squares; the damping φ then stays in [0.8, 0.98].

    >>> fit_holt([10, 12, 18], alpha=0.5, beta=0.5).forecast(2).mean
    array([19., 22.])
    """
    values, places = without_gaps(
        x, 1, at_least=3 + (None in (alpha, beta)), purpose="Holt's method"
    )
    level = _start(initial_level, "initial_level", values[0])
    slope = _start(initial_slope, "initial_slope", values[1] - values[0])

    parameters = {"alpha": alpha, "beta": beta, "damping": damping}
    again = partial(fit_holt, initial_level=initial_level, initial_slope=initial_slope)
    # The default slope is read off x_2, so the error at x_2 says nothing about the noise.
    spent = int(initial_slope is None)
    start = level, slope, list[float]()
    return _smooth(
        "Holt's method", x, values, places, lambda _: start, parameters, again, spent=spent
    )


def fit_holt_winters(
    x: ArrayLike,
    period: int,
    seasonal: str = "multiplicative",
    alpha: float | None = None,
    beta: float | None = None,
    gamma: float | None = None,
    *,
    damping: float | None = 1.0,
    initial_level: float | None = None,
    initial_slope: float | None = None,
    initial_season: ArrayLike | None = None,
) -> Smoothing:
    """Holt-Winters with a `seasonal` part, "multiplicative" or "additive", of s = `period` values.

    Unless `initial_level`, `initial_slope` and `initial_season` give them, L_s is the mean of the
    first season, b_s the rise per step from that mean to the second season's, and S_1 … S_s the
    first season with L_s taken out. Of `alpha`, `beta`, `gamma` and `damping`, one that is None is
    fitted by least squares; the damping φ then stays in [0.8, 0.98].

    >>> fit_holt_winters([8, 12, 8, 12], 2, "additive", 0.5, 0.1, 0.3).forecast(3).mean
    array([ 8., 12.,  8.])
    """
    s = as_count(period, "period", at_least=2)
    _, take_out = SEASONAL_OPERATORS[as_option(seasonal, "seasonal", list(SEASONAL_OPERATORS))]
    purpose = f"Holt-Winters, with two seasons of {s},"
    values, places = without_gaps(x, s, at_least=2 * s, purpose=purpose)
    multiplicative = seasonal == "multiplicative"
    if multiplicative:
        require_positive(x, "a multiplicative season", "use seasonal='additive'")
    level = _start(initial_level, "initial_level", values[:s].mean(), positive=multiplicative)
    slope = _start(initial_slope, "initial_slope", (values[s : 2 * s] - values[:s]).mean() / s)
    season = take_out(values[:s], level)
    if initial_season is not None:
        season = as_series(initial_season, "initial_season")
        if len(season) != s:
            raise ValueError(f"initial_season has {len(season)} values; give one season of {s}")
        if multiplicative:
            require_positive(season, "a multiplicative season", "give factors", "initial_season")

    parameters = {"alpha": alpha, "beta": beta, "gamma": gamma, "damping": damping}
    again = partial(
        fit_holt_winters,
        period=s,
        seasonal=seasonal,
        initial_level=initial_level,
        initial_slope=initial_slope,
        initial_season=None if initial_season is None else season,
    )
    start = level, slope, season.tolist()
    return _smooth(
        "Holt-Winters", x, values, places, lambda _: start, parameters, again, seasonal=seasonal
    )


def _start(given: float | None, name: str, default: float, positive: bool = False) -> float:
    low = 0 if positive else -np.inf
    return float(default) if given is None else as_number(given, name, low, strict=True)


def _smooth(
    method: str,
    x: ArrayLike,
    values: Array,
    places: Places,
    start: Callable[[Any], Start],
    parameters: dict[str, Any],
    again: Callable[..., Smoothing],
    *,
    seasonal: str | None = None,
    spent: int = 0,
) -> Smoothing:
    """Fit the parameters that are None, and run the recursion on `values` from `start(alpha)`."""
    given = as_vector(x, "x")
    skipped = len(start(0.0)[2]) or 1
    later, relative = values[skipped:], seasonal == "multiplicative"
    free = [name for name, value in parameters.items() if value is None]
    chosen = {name: as_number(v, name, 0, 1) for name, v in parameters.items() if v is not None}
    if chosen.get("damping") == 0:
        raise ValueError("damping = 0 leaves no trend; choose it in (0, 1], or use fit_ses")
    if free:
        # Far from 0, rounding would hide the small changes that guide the search.
        origin = 0.0 if relative else float(values[0])

        def sse(x: Any, **tried: Any) -> Any:
            level, slope, season = start((tried := tried | chosen)["alpha"])
            return sum_of_squares(x, (level - origin, slope, season), relative, **tried)

        chosen |= least_squares(sse, (later - origin).tolist(), free)
    with np.errstate(all="ignore"):
        try:
            histories = _run(later.tolist(), start(chosen["alpha"]), seasonal, chosen)
        except ZeroDivisionError:  # NumPy's numbers are slower, but go on to infinity
            histories = _run(list(later), start(chosen["alpha"]), seasonal, chosen)
        fitted, *components = map(np.array, histories)
        errors = later - fitted
        seen = ~np.isnan(places.spread(given)[skipped:])  # a value that was filled in has no error
        total = errors[seen] @ errors[seen]
        noise = (errors / fitted if relative else errors)[seen][spent:]
    if not np.isfinite([total, noise @ noise, *(part[-1] for part in components)]).all():
        raise ValueError(
            f"{method} breaks down on x with these parameters: a component reaches 0 or grows "
            "without bound; choose smaller parameters, or seasonal='additive'"
        )
    named = zip(["level", "slope", "season"], components, strict=False)
    return Smoothing(
        method=method,
        period=skipped if seasonal else None,
        seasonal=seasonal,
        estimated=tuple(free),
        x=dated(given, index_of(x)),
        fitted=places.dated(fitted),
        residuals=places.dated(errors),
        sse=float(total),
        sigma2=float(noise @ noise / max(len(noise) - len(free), 1)),
        _rerun=partial(again, **chosen),
        _cycle=components[2][-skipped:] if seasonal else None,
        **chosen,
        **{name: places.dated(component) for name, component in named},
    )


def _run(x: list[float], start: Start, seasonal: str | None, chosen: dict[str, float]) -> Any:
    alpha, beta, gamma, phi = map(chosen.get, ["alpha", "beta", "gamma", "damping"])
    if seasonal:
        return holt_winters_recursion(x, alpha, beta, gamma, phi, start, seasonal)
    if beta is None:
        return ses_recursion(x, alpha, start[0])
    return holt_recursion(x, alpha, beta, phi, *start[:2])
