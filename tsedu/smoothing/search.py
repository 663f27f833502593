"""Least squares over smoothing parameters: a coarse grid, then a descent from its valleys."""

from collections.abc import Callable, Iterable
from contextlib import closing
from itertools import count, cycle
from typing import Any

import numpy as np
from scipy.ndimage import minimum_filter
from scipy.optimize import minimize

from tsedu._support.inputs import Array
from tsedu._support.progress import progress

# The errors change fastest near 0, where the memory is long, so the grid is finer there.
_UNIT_GRID = np.array([0, 0.01, 0.04, 0.1, 0.2, 0.35, 0.55, 0.75, 0.92, 1])
# Below 0.8 the slope dies out at once, and above 0.98 damping cannot be told from none.
_DAMPING_GRID = np.array([0.8, 0.92, 0.98])
_NUDGE = 1e-8


def sum_of_squares(
    x: Iterable[float],
    start: tuple[Any, float, list[float]],
    multiplicative: bool,
    alpha: Any,
    beta: Any = 0.0,
    gamma: Any = 0.0,
    damping: Any = 1.0,
) -> Any:
    """The SSE of the recursions from start = (L, b, S), for one set of parameters or a grid.

    This is their quick form: each component moves by a share of the error, and no past is kept.
    """
    to_slope, to_season, kept = alpha * beta, gamma * (1 - alpha), 1 - gamma
    zero = 0 * (to_slope + gamma + damping)  # of the grid's shape
    L, b, S, total = start[0] + zero, start[1] + zero, list(start[2]), zero
    damped = isinstance(damping, np.ndarray) or damping != 1
    for x_t, k in zip(x, cycle(range(len(S) or 1)), strict=False):
        if damped:
            b *= damping
        L += b
        if multiplicative:
            e = x_t - L * (old := S[k])
            total += e * e
            e /= old
            L += alpha * e
            S[k] = gamma * x_t / L + kept * old
        elif S:
            e = x_t - L - S[k]
            total += e * e
            L += alpha * e
            S[k] = S[k] + to_season * e
        else:
            e = x_t - L
            total += e * e
            L += alpha * e
        b += to_slope * e
    return total


def least_squares(sse: Callable[..., Any], x: list[float], free: list[str]) -> dict[str, float]:
    """The values of the `free` parameters for which `sse(x, **parameters)` is least."""
    fine = np.linspace(0, 1, 101 if len(free) == 1 else 26) ** 2
    unit_grid = fine if len(set(free) - {"damping"}) < 3 else _UNIT_GRID
    axes = [_DAMPING_GRID if name == "damping" else unit_grid for name in free]
    grid = np.stack(np.meshgrid(*axes, indexing="ij")).reshape(len(free), -1)
    tries = progress(count(), "Refining the parameters")

    def error(point: Any, x: Iterable[float] = x) -> Any:
        try:
            return sse(x, **dict(zip(free, point, strict=True)))
        except ZeroDivisionError:
            return np.inf

    def scaled_error(point: list[float]) -> float:
        next(tries)
        return error(point) / scale

    with np.errstate(all="ignore"), closing(tries):
        errors = error(grid, progress(x, "Trying a grid of parameters"))
        errors[~np.isfinite(errors)] = np.inf
        best, scale = grid[:, errors.argmin()].tolist(), float(errors.min())
        if 0 < scale < np.inf:
            first, *others = grid.T[_valleys(errors, [len(axis) for axis in axes])]
            bottom = _descend(scaled_error, first, axes)
            for start in others:
                if not _slopes_down(scaled_error, start, bottom[1]):
                    bottom = min(bottom, _descend(scaled_error, start, axes))
            best = bottom[1]
    return dict(zip(free, best, strict=True))


def _descend(
    error: Callable[[list[float]], float], start: Array, axes: list[Array]
) -> tuple[float, list[float]]:
    """The least `error` down the valley from `start`, and where it is."""
    # Measured in steps of the grid, a valley is rounder, and the descent takes fewer turns.
    steps = [np.interp(s, axis, np.gradient(axis)) for s, axis in zip(start, axes, strict=True)]
    unit = 2 ** np.log2(steps).round()  # powers of 2 keep the bounds exact
    nudges = np.vstack([np.zeros(len(start)), _NUDGE * np.eye(len(start))])

    def value_and_gradient(point: Array) -> tuple[float, Array]:
        here, *near = np.fmin([error(p) for p in (point * unit + nudges).tolist()], 1e6)
        return here, (near - here) * unit / _NUDGE

    found = minimize(
        value_and_gradient,
        start / unit,
        jac=True,
        method="L-BFGS-B",
        bounds=[axis[[0, -1]] / u for axis, u in zip(axes, unit, strict=True)],
        options={"ftol": 1e-10, "gtol": 1e-5 * unit.min()},
    )
    return found.fun, (found.x * unit).tolist()


def _slopes_down(error: Callable[[list[float]], float], start: Array, end: list[float]) -> bool:
    """Whether `start` is merely on the side of the bowl whose bottom is `end`.

    A valley that runs across the grid shows in it as several. In a bowl, the error along a straight
    line is close to a parabola.
    """
    if not all(0 < value < 1 for value in end):  # on a face, a parameter may have no effect
        return False
    shares = np.array([0, 0.25, 0.5, 0.75, 0.95, 1])
    heights = np.array([error(p) for p in (end + np.outer(shares, start - end)).tolist()])
    rise = heights[1:] - heights[0]
    parabola = rise[-1] * shares[1:] ** 2
    return bool(np.all(np.abs(rise - parabola) < 0.2 * parabola))


def _valleys(errors: Array, shape: list[int]) -> list[int]:
    """The grid points worth a descent: the lowest, and other local minima that come close."""
    lowest_around = minimum_filter(errors.reshape(shape), size=3, mode="nearest").ravel()
    close = np.flatnonzero((errors <= lowest_around * (1 + 1e-9)) & (errors < 1.15 * errors.min()))
    # On a face such as α = 0, another parameter has no effect: keep both ends of each flat run.
    levels = np.round(errors[close] / errors.min(), 8)
    runs = [close[levels == level] for level in np.unique(levels)[:4]]
    return list(dict.fromkeys(int(run[end]) for run in runs for end in (0, -1)))
