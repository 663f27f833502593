"""Several methods of the course at once, whose errors partly cancel."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tsedu._support.display import Shown, Summary, number
from tsedu._support.inputs import Array, Values, as_count, as_vector
from tsedu._support.places import Places, places_of
from tsedu._support.progress import progress
from tsedu.automatic.members import AfterGap, arimas, at_origin, smoothers, spread_out
from tsedu.automatic.preparation import LONGEST_ARIMA_PERIOD, prepare
from tsedu.automatic.screening import runaway
from tsedu.automatic.seasons import Reseasoned as Reseasoned
from tsedu.automatic.seasons import long_seasons
from tsedu.automatic.seasons import shrunken_effects as shrunken_effects
from tsedu.basics.forecast import Forecast
from tsedu.basics.naive import fit_drift, fit_naive, fit_seasonal_naive
from tsedu.boxjenkins.identification import seasonal_strength, shortest_for
from tsedu.contest.calibration import CalibratedForecast, recent_origins, stretch

FAINT_SEASON = 0.25  # below this strength, a seasonal difference adds more noise than it removes
RUNAWAY = 3  # how many times further than the series a member may move
ORIGINS = 12
USUAL_STRETCH = 0.9  # about what rolling origins measure on the series of forecasting competitions
SHORTEST_TRIAL = 6  # the fewest steps ahead that the calibration looks


def pool(means: Array, std_errors: Array, n: int) -> tuple[Array, Array]:
    """The mean of the members (one a row), and its standard error.

    The variance is that of a member picked at random: their own, plus their disagreement. Members
    take their slope as known; 1 + h/n is what estimating it costs the drift method.

    >>> pool(np.array([[7.0], [13.0]]), np.array([[3.0], [3.0]]), n=1)
    (array([10.]), array([6.]))
    """
    h = np.arange(1, means.shape[1] + 1)
    variance = (std_errors**2).mean(axis=0) + means.var(axis=0)
    return means.mean(axis=0), np.sqrt(variance * (1 + h / n))


def combine(means: Array, std_errors: Array, n: int) -> tuple[Array, Array]:
    """As `pool`, but the highest and the lowest member are left out of the mean.

    >>> combine(np.array([[1.0], [2], [4], [90]]), np.zeros((4, 1)), n=50)[0]
    array([3.])
    """
    middle = np.sort(means, axis=0)[1:-1] if len(means) > 2 else means
    return middle.mean(axis=0), pool(means, std_errors, n)[1]


class RootForecast(CalibratedForecast):
    """For a series that cannot be negative: the interval is symmetric for its square root."""

    def _skewed(self, margin: Values) -> Values:
        # (√m + w / 2√m)² = m + w + w² / 4m. The last term is capped, as m may be near 0.
        return margin + margin**2 / (4 * np.maximum(self.mean, np.abs(margin) + 1e-300))


@dataclass(frozen=True, repr=False, eq=False)
class Combination(Shown):
    """The fitted `members` by name, why others were `left_out`, and the verdict on the `season`.

    `x` is NaN at gaps and at the outliers that were set aside; `notes` names them.
    """

    x: Values
    members: dict[str, Any]
    left_out: dict[str, str]
    season: str
    notes: tuple[str, ...] = ()
    _measure: Callable[[], float] | None = None  # a backtest, run when it is first needed
    _places: Places | None = None

    @cached_property
    def stretch(self) -> float:
        """The factor on the pooled standard errors: halfway, in squares, from the usual one to
        that of its rolling origins. One series is too little evidence to go the whole way."""
        measured = self._measure() if self._measure else 1.0
        return float(np.sqrt((USUAL_STRETCH**2 + measured**2) / 2))

    def forecast(self, horizon: int) -> Forecast:
        """The members' forecasts, put together by `combine`, with calibrated intervals."""
        seen = np.asarray(self.x)[~np.isnan(self.x)]
        ahead = self._ahead(horizon)
        means, errors = spread_out(self.members.values(), ahead.length)
        mean, std_error = combine(means, errors, len(seen))
        mean, std_error = ahead.dated(mean), ahead.dated(self.stretch * std_error)
        degrees = max(len(seen) / SHORTEST_TRIAL, 2)
        if seen.min() < 0:
            return CalibratedForecast(mean, std_error, self.stretch, degrees)
        return RootForecast(np.maximum(mean, 0.0), std_error, self.stretch, degrees, lowest=0.0)

    def member_forecasts(self, horizon: int) -> pd.DataFrame:
        """What each member forecasts, one to a column."""
        ahead = self._ahead(horizon)
        means = spread_out(self.members.values(), ahead.length)[0]
        steps = pd.RangeIndex(1, horizon + 1) if ahead.index is None else ahead.index
        return pd.DataFrame(
            np.transpose([ahead.dated(m) for m in means]), steps, list(self.members)
        )

    def _ahead(self, horizon: int) -> Places:
        return (self._places or places_of(self.x)).ahead(as_count(horizon, "horizon"))

    def _summary(self) -> Summary:
        how = (
            "The mean, without the highest and the lowest," if len(self.members) > 2 else "The mean"
        )
        reasons = [f"Left out, {name}: {reason}." for name, reason in self.left_out.items()]
        return [*self.notes, self.season, f"{how} of: {'; '.join(self.members)}.", *reasons]


def fit_auto(
    x: ArrayLike, period: Any = None, *, keep_outliers: bool | list[str] = False
) -> Combination:
    """A trimmed mean of up to eight methods, with intervals calibrated on rolling origins.

    `period` is one number or several, by default those of the dates; 1 means none. Gaps are filled
    along the trend and the season. So are gross outliers, unless `keep_outliers` is True or lists
    their dates as the warning writes them. The forecasts of a series that is never negative stay
    so. The result says what was done.

    The members are `members.smoothers` and `members.arimas`. A season longer than 24 is taken
    out before they are fitted, and put back after.

    >>> fit_auto([3, 5, 7, 9]).forecast(2).mean
    array([11., 13.])
    """
    given = as_vector(x, "x", gaps=True)
    as_vector(given[~np.isnan(given)], "x", at_least=2, purpose="a forecast with its error")
    prepared = prepare(x, period, keep_outliers=keep_outliers)
    values, periods = prepared.filled, prepared.periods
    long = [s for s in periods if 2 * int(s) <= len(values) and _is_long(s, periods)]
    y, put_back = long_seasons(values, [s for s in periods if s <= max(long, default=0)], long)
    short = [int(s) for s in periods if s not in long and not any(k % s == 0 for k in long)]
    s = short[0] if short else 1
    seasonal, verdict = _judge_season(y[: max(len(y) - prepared.broken, 2)], s, long)

    recipes = smoothers(y, s, seasonal) | arimas(y, s, seasonal, prepared.broken)
    if 1 < s < len(y) < shortest_for(s):
        recipes["seasonal naive"] = partial(fit_seasonal_naive, y, s)
    fitted, left_out = _fit(recipes, y, s)
    reach = max(SHORTEST_TRIAL, round(min(periods, default=1)))
    measure = partial(_past_stretch, fitted, y, s, seasonal, reach)
    members = {name: put_back(model) for name, model in fitted.items()}
    if prepared.unseen:
        members = {name: AfterGap(model, prepared.unseen) for name, model in members.items()}
    return Combination(
        prepared.x, members, left_out, verdict, prepared.notes, measure, prepared.places
    )


def _is_long(s: float, periods: tuple[float, ...]) -> bool:
    """The members model one whole period, and only a short one."""
    return s > LONGEST_ARIMA_PERIOD or s != int(s) or s != periods[0]


def _judge_season(x: Array, s: int, long: list[float]) -> tuple[bool, str]:
    first = f"Taken out first, and put back after: the season of {' and '.join(map(number, long))}."
    if s == 1:
        return False, first if long else "No season, since there is no period."
    if len(x) < shortest_for(s):
        return (
            False,
            f"No season is estimated: it takes {shortest_for(s)} values for a period of {s}.",
        )
    strength = seasonal_strength(x, s)
    verdict = "modelled" if strength > FAINT_SEASON else "faint, so only partly modelled, if at all"
    text = f"The season of {s} has strength {strength:.2f}: {verdict}."
    return strength > FAINT_SEASON, f"{first} {text}" if long else text


def _fit(
    recipes: dict[str, Callable[[], Any]], x: Array, s: int
) -> tuple[dict[str, Any], dict[str, str]]:
    if len(x) > 2 and np.abs(np.diff(x, 2)).max() <= 1e-14 * np.abs(x).max():
        return {"drift": fit_drift(x)}, {"every other method": "x lies exactly on a straight line"}
    members, left_out = {}, {}
    for name, fit in progress(recipes.items(), "Fitting the members"):
        try:
            # An estimate on the boundary still forecasts well; the member keeps its cautions.
            with warnings.catch_warnings(action="ignore", category=UserWarning):
                model = fit()
        except ValueError as error:
            left_out[name] = str(error).partition("; ")[0]
            continue
        if reason := runaway(x, lambda h, m=model: spread_out([m], h)[0][0], s, RUNAWAY):  # type: ignore[misc]
            left_out[name] = reason
        else:
            members[name] = model
    return members or {"naive": fit_naive(x)}, left_out


def _past_stretch(members: dict[str, Any], x: Array, s: int, seasonal: bool, reach: int) -> float:
    """The `stretch` of the combination's errors from earlier origins; 1 if there are none."""
    errors, claimed = [], []
    for t in progress(recent_origins(len(x), ORIGINS), "Calibrating"):
        actual = x[t : t + reach]
        if t >= 4 and (earlier := at_origin(members, x[:t], s, seasonal)):
            mean, std_error = combine(*spread_out(earlier, len(actual)), t)
            # An exact past promises no error at all, and any error would then count as infinite.
            if std_error.min() > 1e-6 * np.ptp(x):
                errors += list(actual - mean)
                claimed += list(std_error)
    return stretch(np.array(errors), np.array(claimed)) if errors and np.ptp(x) else 1.0
