"""Sheet 00: first steps."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator
from scipy.signal import lfilter

import tsedu as ts
from tsedu._support.inputs import Array
from tsedu.checks import Choice, Function, Mistake, Question, Value
from tsedu.checks.authoring.edits import edits, two_faults
from tsedu.checks.authoring.question import Given


def _draw_five(rng: Generator) -> dict[str, Any]:
    # A whole mean keeps the arithmetic short; the rest keeps the usual mistakes apart.
    while True:
        d = rng.integers(-4, 5, 5)
        sums = [abs(d[h:] @ d[: 5 - h]) for h in (1, 2)]
        if d.sum() == 0 and min(sums) >= 4 and d @ d > 10:
            return {"values": (d + rng.integers(6, 15)).tolist()}


def _draw_telling_five(rng: Generator) -> dict[str, Any]:
    """Values on which it shows if the ends are joined, or the lags confused."""
    while True:
        drawn = _draw_five(rng)
        d = np.array(drawn["values"]) - np.mean(drawn["values"])
        if d[0] * d[-1] != 0 and abs(d[1:] @ d[:-1] - d[2:] @ d[:-2]) > 1:
            return drawn


def _by_hand(values: list[int]) -> Any:
    # Everything is made of the deviations from the mean.
    n = len(values)
    mean = sum(values) / n
    d = np.array(values) - mean
    # Lag 1 multiplies neighbours. There are four products, and the divisor is still n.
    products_1 = d[1:] * d[:-1]
    gamma_1 = products_1.sum() / n
    # Lag 2 has three products, of deviations two steps apart.
    products_2 = d[2:] * d[:-2]
    gamma_2 = products_2.sum() / n
    # Lag 0 has the five squares. Dividing by it turns a covariance into a correlation.
    products_0 = d**2
    gamma_0 = products_0.sum() / n
    rho_2 = gamma_2 / gamma_0
    return gamma_1, rho_2


_DIVISOR = "Divide by n at every lag, however few the products."
_DEVIATIONS = "Multiply the deviations from the mean, not the values."
_TWO_MEANS = (
    "This is what `np.cov`, `np.corrcoef` or `Series.autocorr` makes of two shifted copies, each "
    "with its own mean. The lesson takes one mean and one variance, of the whole series."
)
_WRAPPED = "The last values have no partner: do not pair them with the first, as `d[-1]` does."

BY_HAND = Question(
    "acf_by_hand",
    "Autocorrelate by hand",
    points=2,
    draw=_draw_five,
    worked=_by_hand,
    parts=[
        Value(
            "gamma_1",
            lambda g: ts.acvf(g.values, 1)[1],
            atol=0.011,
            decimals=2,
            mistakes=edits(
                _by_hand,
                "gamma_1",
                ("wrong divisor", _DIVISOR, {"1.sum() / n": "1.sum() / 4"}),
                (
                    "divisor left out",
                    "This is the sum of the products. Divide it by n.",
                    {"1.sum() / n": "1.sum()"},
                ),
                ("mean left in", _DEVIATIONS, {" - mean": ""}),
                (
                    "correlation for covariance",
                    "This is ρ̂(1). A covariance is not divided by γ̂(0).",
                    {"1.sum() / n": "1.sum() / (d @ d)"},
                ),
            ),
            sometimes=edits(
                _by_hand,
                "gamma_1",
                ("two means", _TWO_MEANS, {"products_1.sum() / n": "np.cov(d[1:], d[:-1])[0, 1]"}),
                (
                    "two means",
                    _TWO_MEANS,
                    {"products_1.sum() / n": "np.cov(d[1:], d[:-1], ddof=0)[0, 1]"},
                ),
                ("ends joined", _WRAPPED, {"d[1:] * d[:-1]": "d * np.roll(d, 1)"}),
                (
                    "mean left in",
                    f"{_DEVIATIONS} {_DIVISOR}",
                    {" - mean": "", "1.sum() / n": "1.sum() / 4"},
                ),
                (
                    "mean taken out last",
                    "Subtracting the squared mean at the end works at lag 0 only. " + _DEVIATIONS,
                    {" - mean": "", "1.sum() / n": "1.sum() / n - mean**2"},
                ),
            ),
        ),
        Value(
            "rho_2",
            lambda g: ts.acf(g.values, 2)[2],
            atol=0.011,
            decimals=2,
            mistakes=edits(
                _by_hand,
                "rho_2",
                ("wrong divisor", _DIVISOR, {"2.sum() / n": "2.sum() / 3"}),
                (
                    "covariance for correlation",
                    "A correlation is divided by γ̂(0).",
                    {" / gamma_0": ""},
                ),
                (
                    "wrong divisor",
                    "The divisor is γ̂(0), the variance, not γ̂(1).",
                    {"/ gamma_0": "/ gamma_1"},
                ),
                (
                    "root too many",
                    "The divisor is the variance γ̂(0), not its square root.",
                    {"/ gamma_0": "/ gamma_0**0.5"},
                ),
            ),
            sometimes=edits(
                _by_hand,
                "rho_2",
                (
                    "wrong divisor",
                    "γ̂(0) too is divided by n, not by n − 1.",
                    {"0.sum() / n": "0.sum() / 4"},
                ),
                (
                    "wrong lag",
                    "This is ρ̂(1). Lag 2 pairs values two steps apart.",
                    {"gamma_2 /": "gamma_1 /"},
                ),
                ("mean left in", _DEVIATIONS, {" - mean": ""}),
                (
                    "two means",
                    _TWO_MEANS,
                    {"gamma_2 / gamma_0": "np.corrcoef(d[2:], d[:-2])[0, 1]"},
                ),
                (
                    "wrong divisor",
                    _DIVISOR,
                    {"2.sum() / n": "2.sum() / 3", "0.sum() / n": "0.sum() / 4"},
                ),
                (
                    "wrong divisor",
                    "γ̂(2) and γ̂(0) are both divided by n.",
                    {"0.sum() / n": "0.sum()"},
                ),
            ),
        ),
    ],
    hints=[
        "Subtract the mean first. The five deviations add up to 0.",
        "Lag 1 has four products of neighbours; lag 2 has three, of values two steps apart.",
        "Divide each sum by 5. For ρ̂(2) you also need γ̂(0), from the squared deviations.",
    ],
)
BY_HAND_2 = replace(
    BY_HAND, id="autocorrelate_by_hand", draw=_draw_telling_five, edition=2, replaces=BY_HAND.id
)

# How to make each kind of series from noise, and when its sample ACF leaves no doubt.
_KINDS: dict[str, tuple[Callable[[Array], Array], Callable[[Array], Any]]] = {
    "white noise": (lambda z: z, lambda rho: np.abs(rho[1:]).max() < 0.09),
    "MA(1)": (
        lambda z: lfilter([1, 0.9], [1], z),
        lambda rho: rho[1] > 0.4 and abs(rho[2]) < 0.05 and np.abs(rho[2:]).max() < 0.1,
    ),
    "AR(1)": (
        lambda z: lfilter([1], [1, -0.7], z),
        lambda rho: rho[2] > 0.4 and rho[3] > 0.25 and np.abs(rho[9:]).max() < 0.13,
    ),
    "random walk": (np.cumsum, lambda rho: rho[24] > 0.7),
    "season": (
        lambda z: z + 2 * np.sin(2 * np.pi * np.arange(len(z)) / 12),
        lambda rho: rho[12] > 0.5 and rho[6] < -0.5,
    ),
}
_TAKEN_FOR = {
    "white noise": "MA(1)",
    "MA(1)": "AR(1)",
    "AR(1)": "random walk",
    "random walk": "AR(1)",
    "season": "AR(1)",
}
_WHY_NOT = {
    "white noise": "White noise has no tall bar after lag 0. This series has at least one.",
    "MA(1)": "An MA(1) has exactly one tall bar after lag 0. Count them here, leaving out lag 0.",
    "AR(1)": "An AR(1) has several tall bars after lag 0, which shrink steadily to nothing.",
    "random walk": "The bars of a random walk hardly fall: all would be tall, up to lag 24.",
    "season": "A season of period 12 makes waves: far below 0 at lag 6, and far above at lag 12.",
}


def _clear_example(rng: Generator, kind: str) -> pd.Series:
    make, is_clear = _KINDS[kind]
    while True:
        x = make(rng.normal(size=400)).round(2)
        if is_clear(ts.acf(x, 24)):
            return pd.Series(x)


def _draw_four(rng: Generator) -> dict[str, Any]:
    kinds = rng.permutation(list(_KINDS))[:4].tolist()
    series = {letter: _clear_example(rng, kind) for letter, kind in zip("abcd", kinds, strict=True)}
    return series | {"_kinds": kinds}


def _four_acfs(g: Given) -> None:
    from tsedu import plots

    for ax, letter in zip(plots.panels(2, 2).flat, "abcd", strict=True):
        plots.sample_acf(getattr(g, letter), 24, ax=ax, title=f"series {letter}")


def _kind_from(bars: Array) -> str:
    lag_1, lag_2, lag_6, lag_12 = bars
    if lag_12 > 0.4:
        return "season" if lag_6 < 0 else "random walk"
    return "white noise" if lag_1 < 0.2 else "MA(1)" if lag_2 < 0.2 else "AR(1)"


def _read_kinds(a: Any, b: Any, c: Any, d: Any) -> Any:
    # Lag 0 is always 1, and says nothing. In each panel, read the bars at lags 1, 2, 6 and 12.
    bars_a, bars_b, bars_c, bars_d = (ts.acf(x, 12)[[1, 2, 6, 12]].round(2) for x in (a, b, c, d))
    # Is lag 12 still tall? That is a season if the bars went below 0 on the way, and a random
    # walk if they never fell. If not, count the tall bars: none for white noise, one for an
    # MA(1), and several that shrink for an AR(1).
    kind_a, kind_b, kind_c, kind_d = map(_kind_from, (bars_a, bars_b, bars_c, bars_d))
    return kind_a, kind_b, kind_c, kind_d


def _kind_of(i: int) -> Choice:
    return Choice(
        f"kind_{'abcd'[i]}",
        lambda g: g._kinds[i],
        options=list(_KINDS),
        why_not=_WHY_NOT,
        mistakes=[
            Mistake(
                "memory misread",
                "From lag 1 on, do the bars stop dead, fade quickly, hardly fall, or come back?",
                lambda g: _TAKEN_FOR[g._kinds[i]],
            )
        ],
    )


READ = Question(
    "name_the_acf",
    "Read the figure",
    points=4,
    draw=_draw_four,
    worked=_read_kinds,
    figure=_four_acfs,
    parts=[_kind_of(i) for i in range(4)],
    hints=[
        "Lag 0 is always 1, and a bar that barely leaves the band may be an accident.",
        "Count the tall bars after lag 0: none, one, a few that shrink, all, or waves of them.",
    ],
)


def _trend(x: Array, period: int) -> list[float]:
    half, means = period // 2, []
    # A date has a whole window if `half` values come before it, and as many after it.
    for t in range(half, len(x) - half):
        window = x[t - half : t + half + 1]
        # The two ends are the same season, so they share one weight.
        ends = (window[0] + window[-1]) / 2
        total = ends + window[1:-1].sum()
        # Each season now counts once, and there are `period` of them.
        means.append(total / period)
    return means


def _trend_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    yield rng.integers(1, 6, 4) + np.array([0.0, 8, 0, 8]), 2
    yield rng.integers(1, 20, 5).astype(float), 4
    yield np.arange(12.0) + np.tile(rng.integers(-5, 6, 4), 3), 4
    yield rng.normal(size=40).cumsum(), 12


_ENDS, _LAST_DATE = "(window[0] + window[-1]) / 2", "len(x) - half)"
_OFF_CENTRE = "A window of `period` values has no middle date. Keep both of its ends."
_WEIGHTS = "Add up your weights: those of a mean come to 1."
_NO_COPY = "A slice of an array is no copy: changing `window` changes `x` too."
_IN_PLACE = {f"ends = {_ENDS}": "window[[0, -1]] /= 2; ends = window[0] + window[-1]"}

MEND = Question(
    "mend_the_trend",
    "Mend the code",
    points=3,
    parts=[
        Function(
            "centred_trend",
            _trend,
            cases=_trend_cases,
            example=(np.array([1.0, 10, 3, 12, 5]), 2),
            mistakes=two_faults(
                _trend,
                "Count the dates that have a whole window, and the weight of each season.",
                [
                    (
                        "ends not halved",
                        "The two ends of the window are the same season, which thus counts twice.",
                        {"total / period": "window.mean()"},
                    ),
                    ("ends not halved", _WEIGHTS, {"total / period": "window.sum() / period"}),
                    ("wrong divisor", _WEIGHTS, {"/ period": "/ (period + 1)"}),
                    ("wrong divisor", "The period is not always 12.", {"/ period": "/ 12"}),
                    ("window off centre", _OFF_CENTRE, {_ENDS: "window[0]"}),
                    ("window off centre", _OFF_CENTRE, {_ENDS: "window[-1]"}),
                    (
                        "ends left out",
                        "Without its ends, the window lacks a season: give each half a weight.",
                        {"total / period": "window[1:-1].mean()"},
                    ),
                    (
                        "one end halved",
                        "Both ends get half a weight.",
                        {_ENDS: "window[0] / 2 + window[-1]"},
                    ),
                    (
                        "one end halved",
                        "Both ends get half a weight.",
                        {_ENDS: "window[0] + window[-1] / 2"},
                    ),
                    (
                        "ends counted twice",
                        "The sum of the window already holds both ends.",
                        {"window[1:-1]": "window"},
                    ),
                    ("data overwritten", _NO_COPY, _IN_PLACE),
                    (
                        "data overwritten",
                        f"{_NO_COPY} {_WEIGHTS}",
                        _IN_PLACE | {"/ period": "/ (period + 1)"},
                    ),
                ],
                [
                    (
                        "index off by one",
                        "The last date with a whole window is missing: `range` leaves out its end.",
                        {_LAST_DATE: "len(x) - half - 1)"},
                    ),
                    (
                        "one date too many",
                        "Your last window runs past the end of `x`, and is cut short.",
                        {_LAST_DATE: "len(x) - half + 1)"},
                    ),
                    (
                        "result padded",
                        "Return only the dates that have a whole window, with no NaN around them.",
                        {"return means": "return [np.nan] * half + means + [np.nan] * half"},
                    ),
                ],
            ),
        )
    ],
    hints=[
        "Try x = np.array([0, 8, 0, 8]) with period 2. Its trend is flat: two values, both 4.",
        "The window has period + 1 values. Its two ends share one weight between them.",
    ],
)


def _growing_season(x: Array, period: int, horizon: int) -> list[float]:
    # Each value, less the one a season before it. Their mean is the growth in one season.
    differences = x[period:] - x[:-period]
    d = differences.mean()
    values = list(x)
    for h in range(1, horizon + 1):
        # Look one season back, at a value or, once those run out, at an earlier forecast.
        season_ago = values[len(x) + h - 1 - period]
        # Add the growth, and keep the forecast: a later one may need it.
        forecast = season_ago + d
        values.append(forecast)
    # The forecasts are what comes after the data.
    return values[len(x) :]


def _growing_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    def rising(n: int) -> Array:
        return np.cumsum(rng.integers(1, 9, n), dtype=float)

    yield rising(4), 2, 2
    yield rising(4), 2, 5
    yield rising(3), 1, 3
    yield rising(5), 4, 1
    yield -rising(11), 3, 7
    yield rng.normal(size=50).cumsum(), 12, 30


_SEASON_AGO, _DIFFERENCES = "values[len(x) + h - 1 - period]", "x[period:] - x[:-period]"
_FROM_DATA = {_SEASON_AGO: "x[-period:][(h - 1) % period]"}
_PER_SEASON = "d is the growth in a whole season: it is added once for h ≤ s, twice up to 2s, …"

WRITE = Question(
    "write_a_forecast",
    "Write a better naive forecast",
    points=4,
    parts=[
        Function(
            "season_with_drift",
            _growing_season,
            cases=_growing_cases,
            example=(np.array([1.0, 10, 4, 15]), 2, 3),
            mistakes=edits(
                _growing_season,
                None,
                ("drift added once", "Each further season adds d once more.", _FROM_DATA),
                ("drift at every step", _PER_SEASON, _FROM_DATA | {"+ d": "+ h * d"}),
                ("drift at every step", _PER_SEASON, {"+ d": "+ h * d"}),
                ("drift at every step", _PER_SEASON, _FROM_DATA | {"+ d": "+ h * d / period"}),
                (
                    "seasons miscounted",
                    _PER_SEASON,
                    _FROM_DATA | {"+ d": "+ (h - 1) // period * d"},
                ),
                ("seasons miscounted", _PER_SEASON, _FROM_DATA | {"+ d": "+ h // period * d"}),
                (
                    "seasons miscounted",
                    _PER_SEASON,
                    _FROM_DATA | {"+ d": "+ (h // period + 1) * d"},
                ),
                ("drift per step", _PER_SEASON, {"+ d": "+ d / period"}),
                (
                    "wrong lag",
                    "d is the mean change over a period, not a step.",
                    {_DIFFERENCES: "np.diff(x)"},
                ),
                (
                    "order for lag",
                    "`np.diff(x, period)` takes the one-step difference `period` times over. "
                    "You need one difference, at lag `period`.",
                    {_DIFFERENCES: "np.diff(x, period)"},
                ),
                (
                    "wrong divisor",
                    "There are n − s seasonal differences, not n.",
                    {".mean()": ".sum() / len(x)"},
                ),
                (
                    "differences left out",
                    "d is the mean of all the seasonal differences, not the last one.",
                    {".mean()": "[-1]"},
                ),
                (
                    "differences left out",
                    "d averages all the seasonal differences, not the last season's.",
                    {".mean()": "[-period:].mean()"},
                ),
                (
                    "signs lost",
                    "A difference keeps its sign: a series may fall.",
                    {_DIFFERENCES: f"abs({_DIFFERENCES})"},
                ),
                (
                    "wrong season",
                    "Start from the last s values of x.",
                    {"list(x)": "[*x[period:], *x[:period]]"},
                ),
                (
                    "season left out",
                    "Each forecast starts from one season before it, not from the latest value.",
                    {_SEASON_AGO: "values[-1]"},
                ),
                (
                    "data returned too",
                    "Return the forecasts alone, without the values of x.",
                    {"values[len(x) :]": "values"},
                ),
                (
                    "last forecast only",
                    "Return every forecast, from h = 1 on.",
                    {"values[len(x) :]": "values[-1:]"},
                ),
            ),
        )
    ],
    hints=[
        "The seasonal differences are `x[period:] - x[:-period]`.",
        "Copy x into a list. Append `values[-period] + d` to it, once for each step ahead.",
    ],
)


def _draw_sales(rng: Generator) -> dict[str, Any]:
    t = np.arange(84)
    season = 0.2 * np.sin(2 * np.pi * (t + rng.integers(12)) / 12)
    logs = rng.uniform(5, 6) + rng.uniform(0.008, 0.012) * t + season + 0.04 * rng.normal(size=84)
    return {"x": pd.Series(np.exp(logs).round(), pd.date_range("2016", periods=84, freq="MS"))}


def _score(g: Given, score: Callable[..., float], fit: Callable[..., Any]) -> float:
    return score(g.x.iloc[72:], fit(g.x.iloc[:72]).forecast(12).mean)


def _left_over(x: pd.Series, *, log: bool = True) -> pd.Series:
    return pd.Series(ts.difference(ts.difference(np.log(x) if log else x, 12)))


def _draw_telling_sales(rng: Generator) -> dict[str, Any]:
    """Sales on which the nearest wrong ways to `rho_left` fail, even after rounding."""
    while True:
        x = _draw_sales(rng)["x"]
        left = _left_over(x)
        others = _left_over(x, log=False), left.iloc[:-12], np.diff(np.log(x), 2)
        rivals = [ts.acf(each, 1)[1] for each in others]
        if np.abs(np.array([*rivals, left.autocorr()]) - ts.acf(left, 1)[1]).min() > 0.012:
            return {"x": x}


def _study(x: pd.Series) -> Any:
    # Hold back 2022, the last twelve months. The methods may see only what comes before.
    train = x.to_numpy()[:-12]
    test = x.to_numpy()[-12:]
    # The seasonal naive forecast repeats 2021, as `ts.fit_seasonal_naive(train, 12)` does.
    seasonal = train[-12:]
    errors = test - seasonal
    mae_seasonal = np.abs(errors).mean()
    # The drift, `ts.fit_drift(train)`, extends the line from the first value to the last.
    slope = (train[-1] - train[0]) / (len(train) - 1)
    drift = train[-1] + slope * np.arange(1, 13)
    mse = np.mean((test - drift) ** 2)
    rmse_drift = np.sqrt(mse)
    # On the whole series, take the logarithm, then the change over a year, then over a month.
    logs = np.log(x.to_numpy())
    yearly = ts.difference(logs, lag=12)
    left = ts.difference(yearly)
    # Entry 0 of an ACF is lag 0.
    rho_left = ts.acf(left, 2)[1]
    return mae_seasonal, rmse_drift, rho_left


def _sales(g: Given) -> None:
    from tsedu import plots

    plots.series(g.x, title="Another series")


_SEASONAL = partial(ts.fit_seasonal_naive, period=12)
_TRAIN = "x.to_numpy()[:-12]"
_FUTURE = (
    "use of the future",
    "The method was fitted on the whole series, so it has seen 2022, and forecasts 2023.",
    {_TRAIN: "x.to_numpy()"},
)
_CUTS_AND_SCALES = [
    (
        "wrong cut",
        "The training years end with December 2021, not 2020.",
        {_TRAIN: "x.to_numpy()[:-24]"},
    ),
    ("wrong cut", "January 2022 is among your training values.", {_TRAIN: "x.to_numpy()[:-11]"}),
    (
        "wrong cut",
        "December 2021 is missing from your training values.",
        {_TRAIN: "x.to_numpy()[:-13]"},
    ),
    (
        "log left in",
        "Score the series itself: the logarithm is for `rho_left` only.",
        {"= x.to_numpy()": "= np.log(x.to_numpy())"},
    ),
]
_NAIVE = "This scores the plain naive forecast, which repeats the last value."
_BOTH = "∇∇_12 is two differences, one at lag 12 and one at lag 1."

FIRST_OWN_SERIES = Question(
    "your_own_series",
    "Study your own series",
    points=3,
    draw=_draw_sales,
    worked=_study,
    figure=_sales,
    parts=[
        Value(
            "mae_seasonal",
            lambda g: _score(g, ts.mae, _SEASONAL),
            atol=0.011,
            decimals=2,
            mistakes=edits(
                _study,
                "mae_seasonal",
                (
                    "wrong score",
                    "This is the RMSE. The MAE is the mean of the absolute errors.",
                    {"np.abs(errors).mean()": "ts.rmse(test, seasonal)"},
                ),
                _FUTURE,
            ),
            sometimes=edits(
                _study,
                "mae_seasonal",
                *_CUTS_AND_SCALES,
                ("wrong method", f"{_NAIVE} Is your period 12?", {"= train[-12:]": "= train[-1]"}),
                (
                    "wrong method",
                    "This is the MAE of the drift forecasts.",
                    {"= train[-12:]": "= ts.fit_drift(train).forecast(12).mean"},
                ),
                (
                    "wrong score",
                    "This is the MAPE. The MAE is in the units of the series.",
                    {"np.abs(errors)": "np.abs(100 * errors / test)"},
                ),
                (
                    "training errors",
                    "These are errors within the training years. Score the forecasts of 2022.",
                    {"test - seasonal": "train[12:] - train[:-12]"},
                ),
            ),
        ),
        Value(
            "rmse_drift",
            lambda g: _score(g, ts.rmse, ts.fit_drift),
            atol=0.011,
            decimals=2,
            mistakes=edits(
                _study,
                "rmse_drift",
                (
                    "wrong score",
                    "This is the MAE. The RMSE squares the errors, averages, and takes the root.",
                    {"np.sqrt(mse)": "ts.mae(test, drift)"},
                ),
                (
                    "root left out",
                    "This is the mean of the squared errors: take its square root.",
                    {"np.sqrt(mse)": "mse"},
                ),
            ),
            sometimes=edits(
                _study,
                "rmse_drift",
                _FUTURE,
                *_CUTS_AND_SCALES,
                ("wrong method", _NAIVE, {"slope *": "0 *"}),
                (
                    "wrong method",
                    "This is the RMSE of the seasonal naive forecasts.",
                    {"test - drift": "errors"},
                ),
                (
                    "wrong method",
                    "The drift joins the first value to the last: it is no least-squares line.",
                    {
                        "train[-1] + slope * np.arange(1, 13)": (
                            "np.polyval(np.polyfit(range(72), train, 1), range(72, 84))"
                        )
                    },
                ),
                (
                    "wrong score",
                    "This is the standard deviation of the errors, which forgives their mean.",
                    {"np.sqrt(mse)": "np.std(test - drift)"},
                ),
            ),
        ),
        Value(
            "rho_left",
            lambda g: ts.acf(_left_over(g.x), 1)[1],
            atol=0.006,
            decimals=2,
            mistakes=[Mistake("index off by one", "Entry 0 of an ACF is lag 0.", lambda g: 1.0)],
            sometimes=edits(
                _study,
                "rho_left",
                (
                    "log left out",
                    "Take the logarithm before the differences.",
                    {"np.log(x.to_numpy())": "x.to_numpy()"},
                ),
                ("two means", _TWO_MEANS, {"ts.acf(left, 2)[1]": "pd.Series(left).autocorr()"}),
                (
                    "wrong stretch",
                    "This is from the training years. Here, 2022 is included.",
                    {"np.log(x.to_numpy())": "np.log(train)"},
                ),
                (
                    "difference left out",
                    f"The one at lag 1 is missing. {_BOTH}",
                    {"ts.difference(yearly)": "yearly"},
                ),
                (
                    "difference left out",
                    f"The one at lag 12 is missing. {_BOTH}",
                    {"ts.difference(logs, lag=12)": "logs"},
                ),
                ("wrong lag", f"Both of yours are at lag 1. {_BOTH}", {"lag=12": "lag=1"}),
                (
                    "order for lag",
                    f"`np.diff(x, 12)` takes twelve differences at lag 1. {_BOTH}",
                    {"ts.difference(logs, lag=12)": "np.diff(logs, 12)"},
                ),
                ("wrong lag", "This is the autocorrelation at lag 2.", {"2)[1]": "2)[2]"}),
                ("wrong lag", "This is the autocorrelation at lag 12.", {"2)[1]": "12)[12]"}),
                (
                    "covariance for correlation",
                    "This is γ̂(1): use `ts.acf`.",
                    {"ts.acf": "ts.acvf"},
                ),
                (
                    "wrong lag",
                    f"Both of yours are at lag 12. {_BOTH}",
                    {"(yearly)": "(yearly, 12)"},
                ),
            ),
        ),
    ],
    hints=[
        'Slice by year: `x[:"2021"]` and `x["2022":]`.',
        "`ts.fit_drift(train).forecast(12).mean` holds twelve forecasts.",
        "Apply `ts.difference` twice to `np.log(x)`, once with `lag=12`. Then use `ts.acf`.",
    ],
)
OWN_SERIES = replace(
    FIRST_OWN_SERIES,
    id="study_your_series",
    draw=_draw_telling_sales,
    edition=2,
    replaces=FIRST_OWN_SERIES.id,
)


def _price(phi: float, sigma2: float) -> Any:
    # D_t = b + Y_t − Y_{t−1}. A constant changes no covariance, so we need only those of Y.
    gamma_0 = sigma2 / (1 - phi**2)
    gamma_1 = phi * gamma_0
    gamma_2 = phi**2 * gamma_0
    # The variance of a difference: the two variances, less twice the covariance.
    variance_d = 2 * gamma_0 - 2 * gamma_1
    # Cov(Y_{t+1} − Y_t, Y_t − Y_{t−1}) has four terms: γ(1) − γ(2) − γ(0) + γ(1).
    covariance_d = 2 * gamma_1 - gamma_0 - gamma_2
    # The correlation of D is divided by the variance of D, not by that of Y.
    rho_d = covariance_d / variance_d
    return variance_d, rho_d


def _variance_d(g: Given) -> float:
    return float(2 * g.sigma2 / (1 + g.phi))


_FOUR = "The covariance of two differences has four terms."
_CONSTANT = "The slope b is the mean of D. A constant adds nothing to a variance."

DIFFERENCED = Question(
    "the_price_of_a_difference",
    "The price of a difference",
    points=4,
    draw=lambda rng: {
        "b": int(rng.integers(2, 6)),
        "phi": int(rng.integers(11, 18)) / 20,
        "sigma2": int(rng.integers(2, 10)),
    },
    worked=_price,
    parts=[
        Value(
            "variance_d",
            _variance_d,
            atol=0.011,
            decimals=3,
            mistakes=[
                *edits(
                    _price,
                    "variance_d",
                    (
                        "covariance left out",
                        "Y_t and Y_{t−1} are correlated, so their variances do not simply add.",
                        {" - 2 * gamma_1": ""},
                    ),
                    (
                        "noise for series",
                        "σ² is the variance of Z_t. That of Y_t is larger.",
                        {" / (1 - phi**2)": ""},
                    ),
                    (
                        "flipped sign",
                        "In the variance of a difference, the covariance is subtracted.",
                        {"- 2 * gamma_1": "+ 2 * gamma_1"},
                    ),
                    (
                        "factor left out",
                        "In the variance of a difference, the covariance counts twice.",
                        {"- 2 * gamma_1": "- gamma_1"},
                    ),
                    (
                        "noise for series",
                        "This would hold if Y were white noise.",
                        {"2 * gamma_0 - 2 * gamma_1": "2 * sigma2"},
                    ),
                    (
                        "square left out",
                        "The variance of an AR(1) has 1 − φ², not 1 − φ.",
                        {"1 - phi**2": "1 - phi"},
                    ),
                ),
                Mistake("constant counted", _CONSTANT, lambda g: _variance_d(g) + g.b**2),
                Mistake("constant counted", _CONSTANT, lambda g: _variance_d(g) + g.b),
            ],
            sometimes=edits(
                _price,
                "variance_d",
                (
                    "difference left out",
                    "This is the variance of Y. Differencing changes it.",
                    {"2 * gamma_0 - 2 * gamma_1": "gamma_0"},
                ),
                (
                    "noise for series",
                    "This is the variance of Z_t = Y_t − φ Y_{t−1}. In D there is no φ.",
                    {"2 * gamma_0 - 2 * gamma_1": "sigma2"},
                ),
            ),
        ),
        Value(
            "rho_d",
            lambda g: -(1 - g.phi) / 2,
            atol=0.006,
            decimals=3,
            mistakes=[
                Mistake(
                    "difference left out",
                    "This is the autocorrelation of Y. Differencing changes it.",
                    lambda g: g.phi,
                ),
                Mistake(
                    "covariance left out",
                    "This would hold if Y were white noise. All four covariances count.",
                    lambda g: -0.5,
                ),
                *edits(
                    _price,
                    "rho_d",
                    (
                        "covariance for correlation",
                        "This is the autocovariance of D at lag 1: divide it by the variance of D.",
                        {" / variance_d": ""},
                    ),
                    (
                        "wrong divisor",
                        "Divide by the variance of D, not by that of Y.",
                        {"/ variance_d": "/ gamma_0"},
                    ),
                    ("term left out", f"γ(2) is missing. {_FOUR}", {" - gamma_2": ""}),
                    ("term left out", f"γ(1) comes twice. {_FOUR}", {"= 2 * gamma_1": "= gamma_1"}),
                ),
            ],
        ),
    ],
    hints=[
        "D_t = b + Y_t − Y_{t−1}, and a constant changes no covariance.",
        "With γ the autocovariance of Y, Var D_t = 2γ(0) − 2γ(1).",
        "Expand Cov(Y_{t+1} − Y_t, Y_t − Y_{t−1}) into four terms, and use γ(h) = φ^h γ(0).",
    ],
)

QUESTIONS = [BY_HAND, READ, MEND, WRITE, FIRST_OWN_SERIES, DIFFERENCED, OWN_SERIES, BY_HAND_2]
