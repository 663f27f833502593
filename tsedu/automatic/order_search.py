"""The whole Box-Jenkins loop in one call: the differences, the orders, then the drift."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import chdtrc

from tsedu._support.dates import dated, index_of, warn
from tsedu._support.display import number
from tsedu._support.inputs import Array, as_count, as_vector, counted
from tsedu._support.progress import progress
from tsedu.automatic.preparation import LONGEST_ARIMA_PERIOD, Prepared, prepare
from tsedu.automatic.screening import runaway, steady_rate
from tsedu.basics.calendar import periods_of
from tsedu.basics.decomposition import decompose
from tsedu.basics.forecast import Floored, Forecast
from tsedu.boxjenkins.fitting import Estimator
from tsedu.boxjenkins.hypotheses import LEVEL
from tsedu.boxjenkins.identification import (
    STRONG_SEASON,
    as_trail,
    choose_differences,
    roughly_filled,
    seasonal_strength,
)
from tsedu.boxjenkins.model import ARIMAFit, corrected_aic
from tsedu.boxjenkins.polynomials import BOUNDARY, CANCELLING, Degrees
from tsedu.boxjenkins.specification import Specification, as_flag, with_regressors
from tsedu.boxjenkins.validation import validate
from tsedu.regression.gaps import Unidentified
from tsedu.regression.regressors import as_regressors

RUNAWAY = 2  # how many times further than the series its forecasts may move
FIRST_TRIED = {(0, 0, 0, 0), (1, 0, 0, 0), (2, 0, 0, 0), (0, 1, 0, 0), (0, 1, 0, 1), (1, 0, 1, 0)}


class Candidate(NamedTuple):
    specification: Specification
    loglik: float
    aicc: float
    set_aside: str  # why it cannot be chosen, if so


def auto_arima(
    x: ArrayLike,
    period: int | None = None,
    *,
    log: bool = False,
    d: int | None = None,
    D: int | None = None,
    regressors: Any = None,
    keep_outliers: bool = False,
) -> ARIMAFit:
    """The whole loop: choose the differences, the orders and the drift, then validate.

    The `period` is by default that of the dates; 1 means none. Orders move one at a time for as
    long as the AICc falls, within p ≤ 5 for an autoregression, p + q ≤ 3 otherwise, and P, Q ≤ 1.
    `.trail` holds each decision with its evidence, and `.candidates` each model that was tried.
    What `fit_arima` would warn of is shown with the model, and kept in `.cautions`.

    Skipped dates become gaps, and so do gross outliers unless `keep_outliers`. A model whose
    forecasts would run away gives way to a plainer one, and those of a series that is never
    negative stay so. It warns if x grows or decays at a steady rate, which takes `log=True`.

    `d` and `D` impose the differences. `log`, gaps and `regressors` are taken as by `fit_arima`.
    With regressors, the differences are chosen on what ordinary least squares leaves of x, and x
    is taken as it is.

    >>> from tsedu import load
    >>> auto_arima(load("airline"), log=True).name
    'ARIMA(0,1,1)(0,1,1)[12] on logs'
    """
    values = as_vector(x, "x", at_least=6, purpose="auto_arima", gaps=True)
    periods = None if period is None else [as_count(period, "period")]
    if regressors is None:
        prepared = prepare(x, periods, keep_outliers=as_flag(keep_outliers, "keep_outliers"))
    else:  # they may explain the outliers, and have a row for each row of x
        found = periods_of(x) if periods is None else tuple(periods)
        short = tuple(s for s in found if periods or s <= LONGEST_ARIMA_PERIOD)
        prepared = Prepared(dated(values, index_of(x)), short, not (values < 0).any(), 0, ())
    fit = search_arima(prepared, as_flag(log, "log"), d, D, regressors, thorough=bool(periods))
    if not log and regressors is None and not prepared.broken:
        _warn_of_steady_growth(fit, prepared)
    return fit


def _warn_of_steady_growth(fit: ARIMAFit, prepared: Prepared) -> None:
    """If x has kept to one rate, throughout or in its second half, and the forecasts do not."""
    x, s = prepared.filled, round(min(prepared.periods, default=1))
    if rate := steady_rate(x, s) or (len(x) >= 40 and steady_rate(x[len(x) // 2 :], s)):
        ahead = _undated(fit).forecast(h := max(s, 10))
        steady = np.resize(x[-s:], h) * np.exp(rate * s * (np.arange(h) // s + 1))
        if (np.abs(ahead.mean - steady) > np.minimum(0.05 * steady, 2 * ahead.std_error)).any():
            warn(
                f"x {'grows' if rate > 0 else 'falls'} by about {abs(np.expm1(rate)) * 100:.2g} % "
                "a step, and these forecasts do not keep that up. If it will last, pass log=True."
            )


def search_arima(
    prepared: Prepared,
    log: bool = False,
    d: int | None = None,
    D: int | None = None,
    regressors: Any = None,
    *,
    thorough: bool = False,
) -> ARIMAFit:
    """`auto_arima` on a prepared series. A long season gets AR and MA terms only if `thorough`."""
    x = prepared.x
    as_vector(x, "x", at_least=6, purpose="auto_arima", gaps=True)
    values = Specification(0, 0, 0, s=round(max(prepared.periods, default=1)), log=log).transformed(
        x
    )[0]
    table = as_regressors(regressors, x)
    spread = prepared.places.spread
    left = _unexplained(values, None if table is None else pd.DataFrame(spread(table)))
    before = left[: max(len(left) - prepared.broken, 6)]  # a break can pass for a season
    s = _main_period(before, prepared.periods)
    differences = choose_differences(before, s, d=d, D=D)
    steps = [("The series?", "note", note) for note in prepared.notes]
    if unused := [number(long) for long in prepared.periods if s % round(long)]:
        steps.append(("Every period?", f"no: not {unused[0]}", "ARIMA has one; fit_auto has all"))
    steps += differences.trail.itertuples()
    wanted = Specification(0, differences.d, 0, 0, differences.D, 0, s, log=log)
    if d is None and wanted.d == 2:
        wanted = replace(wanted, d=1)
        steps.append(("Keep both?", "no: d = 1", "with d = 2, the last bend would last for ever"))

    n = int(np.sum(~np.isnan(left)))
    seasonal_terms = s > 1 and n >= 2 * s + 4 and (thorough or s <= LONGEST_ARIMA_PERIOD)
    seasons = range(1 + seasonal_terms)
    orders = [
        o for o in product(range(6), range(4), seasons, seasons) if sum(o[:2]) <= 3 or not o[1]
    ]
    # Without AR terms, forecasts settle at once on the last level and season, plus any drift.
    plain = [
        o for o in orders if not o[0] + o[2] and o[1] <= (not prepared.broken) and o[3] <= wanted.D
    ]
    levelled = wanted if d is not None else replace(wanted, d=1)
    attempts = [(wanted, orders, True), (levelled, plain, True), (levelled, plain, False)]
    if prepared.broken:
        steps.append(("AR or MA terms?", "no", "they would carry the break on"))
    for spec, allowed, drift in attempts[bool(prepared.broken) :]:
        fit, decisions = _best(x, with_regressors(spec, table), table, d, D, allowed, n, drift)
        if (
            table is not None
            or d is not None
            or not drift
            or not (evidence := _runaway(fit, prepared, s))
        ):
            break
        steps.append(("Runs away?", f"yes: not {fit.name}", evidence))

    passed = validate(fit).table["passed"]
    failed = ", ".join(passed.index[~passed])
    evidence = f"fails: {failed}" if failed else f"passes all {len(passed)}"
    steps += [*decisions, ("Passes every check?", "no" if failed else "yes", evidence)]
    fit = replace(fit, trail=as_trail(steps))
    if prepared.non_negative and not log:
        return NonNegativeFit(**{field.name: getattr(fit, field.name) for field in fields(fit)})
    return fit


class NonNegativeFit(ARIMAFit):
    """A model of a series that is never negative: forecasts and bounds stop at 0."""

    def forecast(self, horizon: int, *, regressors: Any = None) -> Forecast:
        ahead = super().forecast(horizon, regressors=regressors)
        return ahead if np.nanmin(self.series) < 0 else Floored.of(ahead)


def _main_period(values: Array, periods: tuple[float, ...]) -> int:
    """An ARIMA model has one period: the shortest, unless a multiple of it has much to add."""
    s, *longer = map(round, periods or [1])
    values = roughly_filled(values, s)
    for long in longer:
        if long % s == 0 and len(values) >= 2 * long:
            adjusted = decompose(values, s).adjusted
            s = long if seasonal_strength(adjusted, long) > STRONG_SEASON else s
    return s


def _undated(fit: ARIMAFit) -> ARIMAFit:
    return replace(fit, series=fit._places.spread(fit.series))


def _runaway(fit: ARIMAFit, prepared: Prepared, s: int) -> str:
    """On the scale of the model: steady growth on logs is no runaway."""
    undated = _undated(fit)
    scale: Any = np.log if fit.specification.log else np.asarray
    return runaway(scale(prepared.filled), lambda h: scale(undated.forecast(h).mean), s, RUNAWAY)


def _best(
    x: ArrayLike,
    wanted: Specification,
    table: pd.DataFrame | None,
    d: int | None,
    D: int | None,
    orders: Sequence[Degrees],
    n: int,
    drift: bool,
) -> tuple[ARIMAFit, list[tuple[str, str, str]]]:
    """The model of least AICc among the `orders`, with a drift if allowed and needed, and why."""
    base, estimator, steps = _feasible(x, wanted, table, d, D, drift)
    ranked = _stepwise(estimator, base, orders, n)
    spec = ranked[0].specification
    evidence = f"least AICc of {counted(len(ranked), 'model')}, {ranked[0].aicc:.2f}"
    if aside := sum(bool(candidate.set_aside) for candidate in ranked):
        evidence += f" ({aside} set aside for their roots)"
    steps.append(("Orders?", spec.orders, evidence))

    if spec.include_mean and spec.d + spec.D:
        plain = replace(spec, include_mean=False)
        without = Estimator(x, plain, regressors=table)
        candidate = _tried(without, plain)
        pvalue = chdtrc(1, max(2 * (ranked[0].loglik - candidate.loglik), 0))
        evidence = f"likelihood-ratio test, p-value {pvalue:.3f}"
        if pvalue >= LEVEL and candidate.set_aside:
            evidence += f", but without it {candidate.set_aside}"
        elif pvalue >= LEVEL:
            spec, estimator = plain, without
        steps.append(("Drift?", "yes" if spec.include_mean else "no", evidence))
        ranked = sorted([*ranked, candidate], key=_merit)

    candidates = pd.DataFrame(ranked).rename(columns={"specification": "model"})
    candidates = candidates.astype({"model": str}).set_index("model")
    return replace(estimator.fit(spec), candidates=candidates), steps


def _unexplained(values: Array, regressors: pd.DataFrame | None) -> Array:
    """What ordinary least squares on the regressors and a constant leaves of the values."""
    if regressors is None:
        return values
    seen = ~np.isnan(values + regressors.to_numpy().sum(axis=1))
    if seen.sum() <= regressors.shape[1] + 2:
        return values  # the fit will say what is lacking
    X = regressors.to_numpy() - regressors.to_numpy()[seen].mean(axis=0)
    X /= np.maximum(np.abs(X[seen]).max(axis=0), 1e-300)
    return values - X @ np.linalg.lstsq(X[seen], values[seen] - values[seen].mean())[0]


def _feasible(
    x: ArrayLike,
    wanted: Specification,
    regressors: pd.DataFrame | None,
    d: int | None,
    D: int | None,
    drift: bool,
) -> tuple[Specification, Estimator, list[tuple[str, str, str]]]:
    """The model without ARMA terms, less a mean or differences that regressors or gaps rule out."""
    options = product(
        range(wanted.D, -1, -1) if D is None else [D],
        range(wanted.d, -1, -1) if d is None else [d],
        [True, False],
    )
    refusals: list[Unidentified] = []
    for seasonal, ordinary, mean in options:
        if mean and seasonal + ordinary > drift:
            continue
        spec = replace(wanted, d=ordinary, D=seasonal, include_mean=mean)
        try:
            estimator = Estimator(x, spec, regressors=regressors)
        except Unidentified as refusal:
            refusals.append(refusal)
            continue
        decision = f"no: d = {spec.d}, D = {spec.D}" + ", no mean" * (not mean)
        steps = [("Can that be fitted?", decision, str(r).split(";")[0]) for r in refusals[:1]]
        return spec, estimator, steps
    raise refusals[0]


def _stepwise(
    estimator: Estimator, base: Specification, orders: Sequence[Degrees], n: int
) -> list[Candidate]:
    """Simple models first, then the neighbours of the best until none is better; best first."""
    specs = [replace(base, p=p, q=q, P=P, Q=Q) for p, q, P, Q in orders]
    allowed = [spec for spec in specs if spec.values_needed() <= n]
    tried: dict[Specification, Candidate] = {}

    def queue() -> Iterator[Specification]:
        waiting = [spec for spec in allowed if spec.degrees in FIRST_TRIED]
        while waiting:
            yield from waiting
            best = np.array(min(tried.values(), key=_merit).specification.degrees)
            near = [spec for spec in allowed if _is_neighbour(spec.degrees - best)]
            waiting = [spec for spec in near if spec not in tried]

    for spec in progress(queue(), "Trying models", total=len(allowed)):
        tried[spec] = _tried(estimator, spec)
    return sorted(tried.values(), key=_merit)


def _is_neighbour(change: np.ndarray) -> bool:
    """One order moves by 1, or an AR term and an MA term are exchanged."""
    exchanged = change[0] == -change[1] and change[2] == -change[3]
    return np.abs(change).sum() == 1 or (np.abs(change).sum() == 2 and exchanged)


def _tried(estimator: Estimator, spec: Specification) -> Candidate:
    height, polynomials, _ = estimator.search.highest(spec.degrees)
    n = estimator.n
    loglik = float(height - n * np.log(estimator.unit))
    set_aside = ""
    if polynomials.margins()[0] < BOUNDARY:
        set_aside = "an AR root is on the unit circle"
    elif polynomials.cancelling_distance() < CANCELLING:
        set_aside = "an AR and an MA root nearly cancel"
    return Candidate(spec, loglik, corrected_aic(loglik, len(spec.estimated) + 1, n), set_aside)


def _merit(candidate: Candidate) -> tuple[bool, float]:
    return bool(candidate.set_aside), candidate.aicc
