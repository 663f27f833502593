"""From one start to the nearest peak of the likelihood, through valid models only."""

from collections.abc import Callable
from itertools import accumulate
from math import asin, cos, sin
from operator import mul
from typing import NamedTuple

import numpy as np

from tsedu._support.inputs import Array
from tsedu.boxjenkins.estimation import loglik_of
from tsedu.boxjenkins.optimiser.gradient import Tangent, tangent
from tsedu.boxjenkins.polynomials import (
    Polynomials,
    by_factor,
    from_partials,
    product,
    pushed_out,
    to_partials,
)

MAX_PARTIAL = 1 - 1e-7
STEP = 1e-6
BACKTRACKS = 11


def climb(
    errors: Callable[[Array], Array],
    start: Array,
    tolerance: float,
    steps: int,
    shortcut: Callable[[Array], Tangent | None] = lambda _: None,
) -> tuple[float, Array, bool]:
    """The highest log-likelihood met uphill of `start`, where, and whether the climb converged.

    Where the `shortcut` gives no gradient, finite differences of the `errors` do.
    """
    e, k = errors(start), len(start)
    height, top = loglik_of(e), start
    if not k or e @ e < 1e-24:  # nothing to move, or nothing left to explain
        return height, top, True
    # Measured in standard errors, a peak is nearly round, and a few quasi-Newton steps reach it.
    slopes = np.array([errors(start + STEP * unit) - e for unit in np.eye(k)]) / STEP
    variance = e @ e / len(e)
    information, directions = np.linalg.eigh(slopes @ slopes.T / variance)
    axes = (directions / np.sqrt(np.abs(information) + 1)).T

    def visit(point: Array) -> Tangent:
        if found := shortcut(point):
            return found[0], lambda: axes.dot(found[1]())
        here, near = loglik_of(errors(point)), point + STEP * axes
        return here, lambda: np.array([loglik_of(errors(one)) - here for one in near]) / STEP

    # BFGS, written out because a library's bookkeeping costs as much as the likelihood does.
    point, level, slope, inverse = start, height, -axes @ slopes @ e / variance, np.eye(k)
    for _ in range(steps):
        step, length = inverse.dot(slope), 1.0
        if not (promised := step.dot(slope)) > tolerance:
            return height, top, True
        for _ in range(BACKTRACKS):
            reached, gradient = visit(there := point + length * step.dot(axes))
            if reached > height:
                height, top = reached, there
            if (gain := reached - level) >= length * promised / 10:
                break
            length *= max(0.1, 0.5 / (1 - gain / (length * promised)))  # the top of a parabola
        if not abs(gain) > tolerance or length**2 * step.dot(step) < tolerance**2:
            return height, top, True
        new_slope = gradient()
        inverse = _updated(inverse, length * step, slope - new_slope, length * slope)
        point, level, slope = there, reached, new_slope
    return height, top, False


def _updated(inverse: Array, step: Array, fall: Array, expected: Array) -> Array:
    """The inverse curvature, once a `step` has made the slope `fall` otherwise than `expected`."""
    bend, expected_bend = step.dot(fall), step.dot(expected)
    if bend < expected_bend / 5:  # Powell's damping, which keeps the next step uphill
        share = 0.8 * expected_bend / (expected_bend - bend)
        fall, bend = share * fall + (1 - share) * expected, expected_bend / 5
    turn = np.eye(len(step)) - step[:, None] * (fall / bend)
    return turn.dot(inverse).dot(turn.T) + step[:, None] * (step / bend)


class Chart(NamedTuple):
    """How one polynomial is turned into numbers that may take any value, and back."""

    coordinates: Callable[[Array], Array]
    polynomial: Callable[[list[float]], Array]
    # (numbers, a gradient in the polynomial's coefficients) → that gradient in the numbers
    chain_rule: Callable[[list[float], list[float]], list[float]] | None = None


def _through_partials(u: list[float], slopes: list[float]) -> list[float]:
    """The steps of `from_partials`, retraced from the last."""
    partials, by_angle = [MAX_PARTIAL * sin(angle) for angle in u], []
    for angle in reversed(u):
        phi_nn = partials.pop()
        by_partial = -sum(map(mul, from_partials(partials), reversed(slopes)))
        by_angle.append(by_partial * MAX_PARTIAL * cos(angle))
        slopes = [a - phi_nn * b for a, b in zip(slopes[:-1], reversed(slopes), strict=False)]
    return by_angle[::-1]


# An AR polynomial is causal when its partial autocorrelations are sines.
CAUSAL = Chart(
    lambda c: np.array([asin(max(-1, min(1, a / MAX_PARTIAL))) for a in _partials(c)]),
    lambda u: np.array(from_partials([MAX_PARTIAL * sin(angle) for angle in u])),
    _through_partials,
)
# The likelihood ignores on which side of the unit circle an MA root is: it is reflected afterwards.
UNBOUNDED = Chart(lambda c: c[1:], lambda u: np.array([1.0, *u]), lambda _, slopes: slopes[1:])


def bounded(free: list[int], degree: int) -> Chart:
    """Only the powers in `free` have a coefficient, and no root may enter the unit circle."""

    def polynomial(u: list[float]) -> Array:
        c = np.zeros(degree + 1)
        c[[0, *free]] = 1.0, *u
        return pushed_out(c)

    return Chart(lambda c: polynomial(c[free].tolist())[free], polynomial)


class Atlas:
    """A chart for each of the four polynomials: a model is a point, and every point is valid."""

    def __init__(self, charts: list[Chart], start: Polynomials) -> None:
        parts = [chart.coordinates(c) for chart, c in zip(charts, start, strict=True)]
        ends = list(accumulate(map(len, parts)))
        self.start, self.fixed = np.concatenate(parts), start
        spans = zip(range(4), charts, map(slice, [0, *ends], ends), strict=True)
        self.spans = [(i, chart, span) for i, chart, span in spans if len(start[i]) > 1]
        self.chain_rules = [chart.chain_rule for _, chart, _ in self.spans if chart.chain_rule]

    def polynomials(self, point: Array) -> Polynomials:
        u, polynomials = point.tolist(), list(self.fixed)
        for i, chart, span in self.spans:
            polynomials[i] = chart.polynomial(u[span])
        return Polynomials(*polynomials)

    def tangent(self, point: Array, data: Array | None, s: int) -> Tangent | None:
        """`tangent` in these coordinates, where it beats finite differences."""
        if data is None or len(point) < 2 or len(self.chain_rules) < len(self.spans):
            return None
        phi, theta, Phi, Theta = self.polynomials(point)
        if not (found := tangent(data, product(phi, Phi, s), product(theta, Theta, s))):
            return None

        def gradient() -> Array:
            by_ar, by_ma = found[1]()
            by_phi, by_Phi = by_factor(by_ar, phi, Phi, s)
            by_theta, by_Theta = by_factor(by_ma, theta, Theta, s)
            u, slopes = point.tolist(), []
            parts = by_phi, by_theta, by_Phi, by_Theta
            for rule, (i, _, span) in zip(self.chain_rules, self.spans, strict=True):
                slopes += rule(u[span], parts[i].tolist())
            return np.array(slopes)

        return found[0], gradient


def _partials(c: Array) -> list[float]:
    while (partials := to_partials(c)) is None:
        c = c * 0.999 ** np.arange(len(c))
    return partials
