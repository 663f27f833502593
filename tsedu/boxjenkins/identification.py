"""How many differences make a series stationary: Dickey-Fuller, and the strength of the season."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike
from scipy.special import ndtr

from tsedu._support.display import Shown, Summary
from tsedu._support.inputs import Array, as_count, as_option, as_placed, counted, require_variation
from tsedu.basics.calendar import periods_of, trimmed, with_few_gaps, without_gaps
from tsedu.basics.decomposition import decompose, seasonal_means
from tsedu.boxjenkins.hypotheses import HypothesisTest
from tsedu.boxjenkins.specification import is_exact
from tsedu.regression.gaps import bridged

TRENDS = {"n": "zero", "c": "a constant", "ct": "a straight line"}
STRONG_SEASON = 0.3

# MacKinnon (1994), as tabulated in statsmodels: for large n the p-value is Φ(a polynomial in τ).
# By trend: where it is valid, where its two pieces meet, the lower piece and the upper one.
PVALUES = {
    "n": ((-19.04, 20), -1.04, (0.6344, 1.2378, 0.032496), (0.4797, 0.93557, -0.06999, 0.033066)),
    "c": (
        (-18.83, 2.74),
        -1.61,
        (2.1659, 1.4412, 0.038269),
        (1.7339, 0.93202, -0.12745, -0.010368),
    ),
    "ct": (
        (-16.18, 0.7),
        -2.89,
        (3.2512, 1.6047, 0.049588),
        (2.5261, 0.61654, -0.37956, -0.060285),
    ),
}
# MacKinnon (2010), likewise: critical values are polynomials in 1/n.
CRITICAL_VALUES: dict[str, dict[float, tuple[float, ...]]] = {
    "n": {
        0.01: (-2.56574, -2.2358, -3.627),
        0.05: (-1.941, -0.2686, -3.365, 31.223),
        0.10: (-1.61682, 0.2656, -2.714, 25.364),
    },
    "c": {
        0.01: (-3.43035, -6.5393, -16.786, -79.433),
        0.05: (-2.86154, -2.8903, -4.234, -40.04),
        0.10: (-2.56677, -1.5384, -2.809),
    },
    "ct": {
        0.01: (-3.95877, -9.0531, -28.428, -134.155),
        0.05: (-3.41049, -4.3904, -9.036, -45.374),
        0.10: (-3.12705, -2.5856, -3.925, -22.38),
    },
}


@dataclass(frozen=True, repr=False, eq=False)
class DickeyFuller(HypothesisTest):
    """The p-value is that of a long series; `critical_values`, by level, allow for its length."""

    lags: int
    critical_values: dict[float, float]

    @property
    def rejected(self) -> bool:
        return self.statistic < self.critical_values[0.05]

    def _summary(self) -> Summary:
        limits = (f"{value:.2f} ({100 * a:g} %)" for a, value in self.critical_values.items())
        lines = [*super()._summary(), f"Critical values: {', '.join(limits)}."]
        if self.rejected != super().rejected:
            lines.append("The verdict follows them: the p-value holds for long series only.")
        return lines


def dickey_fuller(x: ArrayLike, lags: int | None = None, trend: str = "c") -> DickeyFuller:
    """Test a unit root: τ is the t-ratio of b in ∇x_t = b x_{t−1} + Σ c_j ∇x_{t−j} + trend + z_t.

    `trend` is "n" (nothing), "c" (a constant) or "ct" (a constant and a slope). The number of
    `lags` in the sum is by default the one of least AIC, up to 12 (n/100)^(1/4). A few values may
    be missing: the regression then leaves out each row that needs one.

    >>> noise = np.random.default_rng(0).normal(size=200)
    >>> dickey_fuller(noise).rejected, dickey_fuller(noise.cumsum()).rejected
    (True, False)
    """
    terms = list(TRENDS).index(as_option(trend, "trend", list(TRENDS)))
    lags = None if lags is None else as_count(lags, "lags", at_least=0)
    purpose = f"the Dickey-Fuller test with {counted(lags or 0, 'lag')}"
    how, least = "the regression leaves out the rows that need one", 2 * (lags or 0) + terms + 4
    values = trimmed(with_few_gaps(x, how, at_least=least, purpose=purpose, period=1)[0])
    seen = values[~np.isnan(values)]
    require_variation(seen, "it has no unit root to test")
    if is_exact(np.diff(values), values):
        raise ValueError("x is exactly linear, with no noise to test; one difference removes it")
    values = (values - (seen.mean() if terms else 0)) / np.ptp(seen)
    lags = _lags_by_aic(values, terms) if lags is None else lags
    design, change = _regression(values, lags, terms)
    if len(change) < lags + terms + 3:
        raise ValueError(
            f"the gaps of x leave only {counted(len(change), 'row')} for {purpose}; choose fewer "
            "lags, or pass a longer series"
        )
    tau = last_t_ratio(np.roll(design, -1, axis=1), change)
    valid, knot, lower, upper = PVALUES[trend]
    pvalue = ndtr(polyval(np.clip(tau, *valid), lower if tau <= knot else upper))
    limits = {a: float(polyval(1 / len(change), c)) for a, c in CRITICAL_VALUES[trend].items()}
    words = "a unit root", f"the series looks stationary around {TRENDS[trend]}"
    name = f"Dickey-Fuller with {counted(lags, 'lag')}"
    return DickeyFuller(name, tau, float(pvalue), *words, lags, limits)


def last_t_ratio(design: Array, y: Array) -> float:
    """The last coefficient of the regression of y on `design`, over its standard error."""
    (n, k), R = design.shape, np.linalg.qr(np.column_stack([design, y])).R
    if np.any(np.abs(R.diagonal()) <= 1e-10 * np.linalg.norm(R, axis=0)):
        raise ValueError(
            "x follows an exact pattern, so the Dickey-Fuller regression has no noise to "
            "measure; choose fewer lags, or pass a series with noise"
        )
    return float(np.sign(R[k - 1, k - 1]) * R[k - 1, k] / abs(R[k, k]) * np.sqrt(n - k))


def _regression(x: Array, lags: int, terms: int) -> tuple[Array, Array]:
    """The columns x_{t−1}, the trend, ∇x_{t−1}, …, ∇x_{t−lags}; and ∇x_t. No row has a gap."""
    changes = np.lib.stride_tricks.sliding_window_view(np.diff(x), lags + 1)[:, ::-1]
    trend = np.vander(np.linspace(-1, 1, len(changes)), terms)
    whole = ~np.isnan(changes).any(axis=1)
    return np.column_stack([x[lags:-1], trend, changes[:, 1:]])[whole], changes[whole, 0]


def _lags_by_aic(x: Array, terms: int) -> int:
    # In a short series, AIC would run to the regression that has hardly a row to spare.
    most = min(int(np.ceil(12 * (len(x) / 100) ** 0.25)), (len(x) - terms - 4) // 4)
    while most and len(_regression(x, most, terms)[1]) < max(3 * most + terms + 3, len(x) // 2):
        most -= 1  # each gap costs a row for each lag
    design, change = _regression(x, most, terms)
    aic = []
    for lags in range(most + 1):
        columns = design[:, : 1 + terms + lags]
        errors = change - columns @ np.linalg.lstsq(columns, change)[0]
        aic.append(len(change) * np.log(errors @ errors + 1e-20) + 2 * lags)
    return int(np.argmin(aic))


def seasonal_strength(x: ArrayLike, period: int) -> float:
    """The share of the detrended series' variance that seasonal means explain, from 0 to 1.

    Like an adjusted R², it discounts what that many means would explain by chance.

    >>> round(seasonal_strength([1, 5, 2, 6, 3, 7, 4, 8], 2), 2)
    1.0
    """
    s = as_count(period, "period", at_least=2)
    purpose = f"measuring a season of period {s}"
    values, _ = without_gaps(x, s, at_least=shortest_for(s), purpose=purpose)
    detrended, remainder = detrended_and_remainder(values, s)[1:]
    if is_exact(detrended, values):
        return 0.0
    n = len(detrended)
    return float(max(0, 1 - np.var(remainder) / np.var(detrended) * (n - 1) / (n - s)))


def shortest_for(s: int) -> int:
    """How many values it takes to tell a season from trend and noise."""
    return s + max(s // 2, 4)


def detrended_and_remainder(x: Array, s: int) -> tuple[Array, Array, Array]:
    """The s seasonal effects, x without its trend, and x without either.

    A moving average loses a whole cycle. Where that leaves too little, the trend is a straight
    line, whose slope is the mean rise over a period.
    """
    if len(x) >= 2 * s + 4:
        parts = decompose(x, s)
        return parts.effects, x[s // 2 : -(s // 2)] - parts.trend, parts.remainder
    detrended = x - np.mean(x[s:] - x[:-s]) / s * np.arange(len(x))
    means = seasonal_means(detrended, s)
    return means - means.mean(), detrended - means.mean(), detrended - np.resize(means, len(x))


@dataclass(frozen=True, repr=False, eq=False)
class Differences(Shown):
    """d ordinary and D seasonal differences, and the `trail` of decisions behind them."""

    d: int
    D: int
    trail: pd.DataFrame

    def _summary(self) -> Summary:
        return [f"d = {self.d}, D = {self.D}", self.trail]


def choose_differences(
    x: ArrayLike, period: int | None = None, *, d: int | None = None, D: int | None = None
) -> Differences:
    """D = 1 if the season is strong; then difference until Dickey-Fuller rejects a unit root.

    One difference too many makes intervals far too wide, so there are at most two in all. After
    a seasonal one, the second is taken if it lowers the variance; after an ordinary one, it must
    also halve it. A `d` or `D` that is given is kept. Gaps are filled roughly, for this alone.
    The `period` is by default the shortest that the dates of x imply; 1 means none.

    >>> from tsedu import load
    >>> choice = choose_differences(np.log(load("airline")), 12)
    >>> choice.d, choice.D
    (1, 1)
    """
    s = round(min(periods_of(x), default=1)) if period is None else as_count(period, "period")
    placed, _ = as_placed(x, at_least=5, purpose="choosing differences", period=s, gaps=True)
    w = values = roughly_filled(placed, s)
    require_variation(w, "there is nothing to difference")
    steps = []
    if D is not None:
        D = as_count(D, "D", at_least=0, at_most=2)
        if D and s == 1:
            raise ValueError(f"D = {D} needs a season; give its period, e.g. period=12 for months")
        steps.append(("Seasonal difference?", "yes" if D else "no", f"D = {D} was imposed"))
    elif s == 1:
        steps.append(("Seasonal difference?", "no", "no period was given"))
    elif len(w) < (needed := min(2 * s + 4, max(2 * s, s + 8))):
        steps.append(("Seasonal difference?", "no", f"it takes {needed} values to tell"))
    else:
        strength = seasonal_strength(w, s)
        D = int(strength > STRONG_SEASON)
        evidence = f"seasonal strength {strength:.2f}, against {STRONG_SEASON}"
        steps.append(("Seasonal difference?", "yes" if D else "no", evidence))
    D = D or 0
    if d is not None:
        d = as_count(d, "d", at_least=0, at_most=3)
        steps.append(("Difference?", "yes" if d else "no", f"d = {d} was imposed"))
        return Differences(d, D, as_trail(steps))
    if len(w) < s * D + 3:
        raise ValueError(f"x has only {len(w)} values, too few for D = {D}; choose D = 0")
    d, w = 0, w[s:] - w[:-s] if D else w
    while d + D < 2:
        again, evidence = _needs_difference(w, values, d, D)
        steps.append(
            ("Difference again?" if d else "Difference?", "yes" if again else "no", evidence)
        )
        if not again:
            break
        w, d = np.diff(w), d + 1
    return Differences(d, D, as_trail(steps))


def as_trail(steps: list[tuple[str, str, str]]) -> pd.DataFrame:
    return pd.DataFrame(steps, columns=["question", "decision", "evidence"]).set_index("question")


def roughly_filled(values: Array, s: int) -> Array:
    """Without the gaps at the ends; the others get a straight line, plus the mean season."""
    values = trimmed(values)
    filled = bridged(values)
    if np.isnan(values).any() and s > 1 and len(values) >= shortest_for(s):
        for _ in range(5):
            season = np.resize(detrended_and_remainder(filled, s)[0], len(values))
            filled = bridged(values - season) + season
    return filled


def _needs_difference(w: Array, values: Array, d: int, D: int) -> tuple[bool, str]:
    if is_exact(w, values):
        return False, "the series is constant by now"
    ratio = float(np.var(np.diff(w)) / np.var(w))
    by_variance = f"it would multiply the variance by {ratio:.2f}"
    if D:
        return ratio < 1, by_variance
    if d and ratio >= 0.5:
        return False, f"{by_variance}, and must halve it"
    try:
        test = dickey_fuller(w)
    except ValueError:
        return ratio < 1, f"too short or too regular for Dickey-Fuller; {by_variance}"
    evidence = f"Dickey-Fuller {test.statistic:.2f}, against {test.critical_values[0.05]:.2f}"
    return not test.rejected, f"{evidence}: unit root {'' if test.rejected else 'not '}rejected"
