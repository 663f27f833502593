"""Sheet 06: exponential smoothing."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator

import tsedu as ts
from tsedu._support.inputs import Array
from tsedu.checks import Choice, Function, Mistake, Model, Question, Value
from tsedu.checks.authoring.edits import Edit, edits, two_faults
from tsedu.checks.authoring.question import Given
from tsedu.checks.causes.steps import on_paper


def _draw_sales(rng: Generator) -> dict[str, Any]:
    # A clear rise keeps the results of the usual mistakes apart from the right ones.
    sales = rng.integers(10, 25) + np.cumsum(rng.integers(2, 7, 4)) + [0, 4, -3, 2]
    return {"sales": sales.tolist(), "alpha": float(rng.choice([0.2, 0.3, 0.7, 0.8]))}


def _smooth(sales: list[float], alpha: float) -> Any:
    # The first level is the first value. Day 1 has no forecast, and so no error.
    level = sales[0]
    squared_errors = 0.0
    for sold in sales[1:]:
        # The forecast of each day is the level of the evening before.
        error = sold - level
        squared_errors = squared_errors + error**2
        # Only then does the level move, by a share α of the error.
        level = level + alpha * error
    # SES has no slope: the last level is its forecast for every later day.
    day_6 = level
    return day_6, squared_errors


_SWAPPED = "α is the weight of the new value, and 1 − α that of the old level."
_FUTURE = "The forecast of X_t is L_{t−1}: the level L_t has already seen X_t."
_FROM_ZERO = "Start from L_1 = X_1, not from α X_1."
_FLAT = "SES forecasts the last level for every horizon"
# These spoil the levels, and so both answers.
_WRONG_LEVELS: list[Edit] = [
    ("weights swapped", _SWAPPED, {"alpha * error": "(1 - alpha) * error"}),
    ("wrong start", _FROM_ZERO, {"= sales[0]": "= alpha * sales[0]"}),
    ("start from 0", "Start from L_1 = X_1, not from 0.", {"= sales[0]": "= 0"}),
    (
        "start from the mean",
        "Start from L_1 = X_1, not from the mean.",
        {"= sales[0]": "= np.mean(sales)"},
    ),
    (
        "last value for level",
        "1 − α multiplies the old level, not the sales of the day before.",
        {
            "for sold in sales[1:]": "for before, sold in zip(sales, sales[1:])",
            "level + alpha * error": "alpha * sold + (1 - alpha) * before",
        },
    ),
    (
        "old level not shrunk",
        "The old level has the weight 1 − α.",
        {"alpha * error": "alpha * sold"},
    ),
]


def _wrong_levels(answer: str) -> list[Mistake]:
    return [replace(each, shared=True) for each in edits(_smooth, answer, *_WRONG_LEVELS)]


BY_HAND = Question(
    "ses_by_hand",
    "Smooth by hand",
    points=2,
    draw=_draw_sales,
    worked=_smooth,
    parts=[
        Value(
            "day_6",
            lambda g: ts.fit_ses(g.sales, g.alpha).level[-1],
            atol=0.02,
            decimals=2,
            allowed=[on_paper(_smooth, "day_6", 2)],
            mistakes=edits(
                _smooth,
                "day_6",
                (
                    "index off by one",
                    "This forecast was made before day 4: the last day must be used too.",
                    {"sales[1:]": "sales[1:-1]"},
                ),
                (
                    "day 5 taken as 0",
                    f"Day 5 is unknown, not 0. {_FLAT}.",
                    {"day_6 = level": "day_6 = (1 - alpha) * level"},
                ),
            ),
            sometimes=_wrong_levels("day_6")
            + edits(
                _smooth,
                "day_6",
                (
                    "mean for level",
                    "This is the plain mean. SES weighs the latest days most.",
                    {"day_6 = level": "day_6 = np.mean(sales)"},
                ),
                (
                    "naive forecast",
                    "This is the last value, and SES forecasts the last level.",
                    {"day_6 = level": "day_6 = sold"},
                ),
                (
                    "day 4 used twice",
                    f"Day 5 brings no new value, so the level stays. {_FLAT}.",
                    {"day_6 = level": "day_6 = level + alpha * (sold - level)"},
                ),
                (
                    "slope added",
                    f"{_FLAT}: it has no slope.",
                    {"day_6 = level": "day_6 = level + 2 * alpha * error"},
                ),
                (
                    "slope added",
                    f"{_FLAT}: it has no slope.",
                    {"day_6 = level": "day_6 = level + alpha * error"},
                ),
            ),
        ),
        Value(
            "squared_errors",
            lambda g: ts.fit_ses(g.sales, g.alpha).sse,
            rtol=0.003,
            decimals=2,
            allowed=[on_paper(_smooth, "squared_errors", 2)],
            mistakes=edits(
                _smooth,
                "squared_errors",
                ("use of the future", _FUTURE, {"error**2": "((1 - alpha) * error)**2"}),
                ("wrong divisor", "E(α) is a sum, not a mean.", {"error**2": "error**2 / 3"}),
                (
                    "wrong divisor",
                    "E(α) is a sum: do not divide it by n.",
                    {"error**2": "error**2 / 4"},
                ),
                (
                    "first day counted",
                    "Day 1 has no forecast: there are three errors, on days 2, 3 and 4.",
                    {"= 0.0": "= sales[0]**2"},
                ),
            ),
            sometimes=_wrong_levels("squared_errors")
            + edits(
                _smooth,
                "squared_errors",
                (
                    "square left out",
                    "Square each error before you add.",
                    {"error**2": "abs(error)"},
                ),
                (
                    "last day left out",
                    "There are three errors: day 4 has one too.",
                    {"sales[1:]": "sales[1:-1]"},
                ),
                (
                    "day 1 forecast by 0",
                    "Start from L_1 = X_1: day 1 has no forecast, and so no error.",
                    {"= sales[0]": "= 0", "sales[1:]": "sales"},
                ),
                (
                    "naive errors",
                    "Each day is forecast by the level, not by the sales of the day before.",
                    {"level + alpha * error": "sold"},
                ),
                (
                    "one level for all days",
                    "Each day has its own forecast: the level of the evening before.",
                    {"day_6 = level": "squared_errors = np.sum((np.array(sales) - level)**2)"},
                ),
            ),
        ),
    ],
    hints=[
        "Make a table with a row for each day: sales, forecast, error, new level.",
        "On day 2 the forecast is L_1 = X_1, and the new level is L_1 + α × error.",
        "SES makes the same forecast for every horizon. There are three errors: days 2, 3 and 4.",
    ],
)


def _holt(x: Array, alpha: float, beta: float, horizon: int) -> Array:
    # The first level is the first value, and the first slope is the first change.
    level = x[0]
    slope = x[1] - x[0]
    # Every value from the second on updates both.
    for x_t in x[1:]:
        # The level was expected at the old level plus the slope.
        expected = level + slope
        # The new level gives the weight α to the value, and 1 − α to what was expected.
        new_level = alpha * x_t + (1 - alpha) * expected
        # The new slope gives the weight β to the rise of the level, and 1 − β to the old slope.
        rise = new_level - level
        slope = beta * rise + (1 - beta) * slope
        # Only now can the old level be forgotten.
        level = new_level
    # The forecast h steps ahead is the last level plus h times the last slope.
    h = np.arange(1, horizon + 1)
    return np.asarray(level + h * slope)


def _holt_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    def rising(n: int) -> Array:
        return np.cumsum(rng.integers(1, 9, n), dtype=float) + 10

    yield rising(3) + np.array([0, 0, 9]), 0.5, 0.25, 2
    yield rising(2), 0.5, 0.5, 1
    yield rising(5), 1.0, 0.0, 3
    yield rising(5), 0.0, 1.0, 1
    yield -rising(12), 0.3, 0.8, 4
    yield rng.normal(size=60).cumsum(), rng.uniform(0.1, 0.9), rng.uniform(0.1, 0.9), 12


def _by_library(x: Array, alpha: float, beta: float, horizon: int) -> Any:
    """The library asks for three values; two lie on a line, which the forecasts prolong."""
    if len(x) == 2:
        return x[1] + np.diff(x) * np.arange(1, horizon + 1)
    return ts.fit_holt(x, alpha, beta).forecast(horizon).mean


_RISE = "new_level - level"

WRITE_HOLT = Question(
    "write_holt",
    "Write Holt's method",
    points=4,
    parts=[
        Function(
            "holt_forecast",
            _holt,
            cases=_holt_cases,
            example=(np.array([10.0, 12, 18, 19]), 0.5, 0.2, 2),
            allowed=[_by_library],
            mistakes=edits(
                _holt,
                None,
                (
                    "index off by one",
                    "The first forecast has h = 1, not h = 0.",
                    {"1, horizon + 1": "horizon"},
                ),
                (
                    "last horizon left out",
                    "`range(1, horizon)` stops before `horizon`.",
                    {"horizon + 1": "horizon"},
                ),
                (
                    "last horizon only",
                    "Return one forecast for each h, from 1 on.",
                    {"np.arange(1, horizon + 1)": "horizon"},
                ),
                (
                    "slope left out of the forecasts",
                    "The forecast for h adds h times the slope to the level.",
                    {"h * slope": "0 * h"},
                ),
                (
                    "horizon for h",
                    "Each forecast has its own h, from 1 to `horizon`.",
                    {"h * slope": "h**0 * horizon * slope"},
                ),
                (
                    "h on the level",
                    "h multiplies the slope alone.",
                    {"level + h * slope": "h * (level + slope)"},
                ),
                (
                    "last value left out",
                    "The last value updates the level and the slope too.",
                    {"x[1:]": "x[1:-1]"},
                ),
                (
                    "error for rise",
                    "The slope follows L_t − L_{t−1}, not X_t − L_t.",
                    {_RISE: "x_t - new_level"},
                ),
                (
                    "expected level for old level",
                    "The rise is counted from the old level, not from L + b.",
                    {_RISE: "new_level - expected"},
                ),
                (
                    "old slope not shrunk",
                    "The old slope has the weight 1 − β.",
                    {"(1 - beta) * slope": "slope"},
                ),
                (
                    "flat forecasts",
                    "The slope counts h times in the forecast for h.",
                    {"h * slope": "h**0 * slope"},
                ),
                (
                    "slope left out",
                    "The level is expected at L + b, not at L.",
                    {"level + slope": "level"},
                ),
                (
                    "brackets left out",
                    "1 − α multiplies the whole of L + b.",
                    {"* expected": "* level + slope"},
                ),
                ("wrong start", "The first slope is X_2 − X_1, not 0.", {"x[1] - x[0]": "0.0"}),
                (
                    "wrong first level",
                    "The first level is X_1, which is `x[0]`.",
                    {"level = x[0]": "level = x[1]"},
                ),
                ("first value used twice", "X_1 gives L_1: update from X_2 on.", {"x[1:]": "x"}),
                ("value skipped", "X_2 gives b_1, and must still update L_1.", {"x[1:]": "x[2:]"}),
                (
                    "old level lost",
                    "The slope needs L_t − L_{t−1}: keep the old level before you replace it.",
                    {_RISE: "0.0"},
                ),
                (
                    "value for level",
                    "The slope follows the rise of the level, L_t − L_{t−1}, not X_t − L_{t−1}.",
                    {_RISE: "x_t - level"},
                ),
                (
                    "values for levels",
                    "The slope follows the rise of the level, not X_t − X_{t−1}.",
                    {"for x_t in x[1:]": "for before, x_t in zip(x, x[1:])", _RISE: "x_t - before"},
                ),
                ("weights swapped", _SWAPPED, {"level = x[0]": "level, alpha = x[0], 1 - alpha"}),
                (
                    "weights swapped in the slope",
                    "β is the weight of the latest rise, and 1 − β that of the old slope.",
                    {"level = x[0]": "level, beta = x[0], 1 - beta"},
                ),
                (
                    "weights swapped in both",
                    "α and β are the weights of what is new; 1 − α and 1 − β, of what is old.",
                    {"level = x[0]": "level, alpha, beta = x[0], 1 - alpha, 1 - beta"},
                ),
                (
                    "α and β swapped",
                    "α smooths the level, and β the slope.",
                    {"level = x[0]": "level, alpha, beta = x[0], beta, alpha"},
                ),
                (
                    "α for β",
                    "The slope has its own weight, β.",
                    {"level = x[0]": "level, beta = x[0], alpha"},
                ),
                (
                    "slope never updated",
                    "Update the slope at each step, as well as the level.",
                    {"beta * rise + (1 - beta) * slope": "slope"},
                ),
                (
                    "last value for level",
                    "The forecasts start from the last level, not from the last value.",
                    {"level + h": "x[-1] + h"},
                ),
            ),
        )
    ],
    hints=[
        "Two numbers are all that you need to keep: the level and the slope.",
        "Loop over x[1:]. The new slope needs the new level and the old one.",
        "After the loop, the forecasts are level + h × slope for h = 1, …, horizon.",
    ],
)

_METHODS = ["ses", "holt", "additive", "multiplicative"]


def _monthly(rng: Generator, method: str) -> pd.Series:
    """Eight years of a series that is made for `method`."""
    t = np.arange(96)
    angle = 2 * np.pi * (t + rng.integers(12)) / 12
    wave = np.sin(angle) + 0.4 * np.cos(2 * angle + rng.uniform(0, 6))
    trend, noise = 60 + rng.uniform(2.2, 3) * t, rng.normal(size=96)
    shapes = {
        "ses": 150 + 9 * np.cos(2 * np.pi * t / 95) * rng.choice([-1, 1]) + 7 * noise,
        "holt": trend + 6 * noise,
        "additive": trend + 30 * wave + 4 * noise,
        "multiplicative": trend * (1 + 0.22 * wave + 0.025 * noise),
    }
    return pd.Series(shapes[method].round(1), pd.date_range("2015", periods=96, freq="MS"))


def _draw_three(rng: Generator) -> dict[str, Any]:
    methods = rng.permutation(_METHODS)[:3].tolist()
    series = {letter: _monthly(rng, method) for letter, method in zip("abc", methods, strict=True)}
    return series | {"_methods": methods}


def _swings(x: pd.Series) -> Array:
    """The standard deviation of each year, about the straight line through the whole series."""
    t, values = np.arange(len(x)), x.to_numpy()
    return np.asarray(
        (values - np.polyval(np.polyfit(t, values, 1), t)).reshape(-1, 12).std(axis=1)
    )


def _choose(a: pd.Series, b: pd.Series, c: pd.Series) -> Any:
    # Your eye is enough; the numbers, for a, b and c, only say what it sees.
    # Does the series climb? Compare its last year with its first.
    growth = [x.iloc[-12:].mean() / x.iloc[:12].mean() for x in (a, b, c)]
    # Does a pattern come back each year? Its changes then resemble those of twelve months before.
    likeness = [ts.acf(np.diff(x), 12)[12] for x in (a, b, c)]
    # If so, do its swings about the trend grow? Compare their size in the first year and the last.
    first_swings, last_swings = np.transpose([_swings(x)[[0, -1]] for x in (a, b, c)])
    widening = last_swings / first_swings
    # No climb and no pattern: SES. A climb alone: Holt. A pattern: Holt-Winters, which is
    # additive if the swings keep their size, and multiplicative if they grow with the level.
    method_a, method_b, method_c = (
        _METHODS[2 + int(wider > 1.8) if alike > 0.5 else int(rise > 1.5)]
        for rise, alike, wider in zip(growth, likeness, widening, strict=True)
    )
    return method_a, method_b, method_c


def _three_series(g: Given) -> None:
    from tsedu import plots

    for ax, letter in zip(plots.panels(3, sharex=True), "abc", strict=True):
        plots.series(getattr(g, letter), ax=ax, title=f"series {letter}").label_outer()


def _against(option: str, method: str) -> str:
    if (option in _METHODS[2:]) != (method in _METHODS[2:]):
        if option in _METHODS[2:]:
            return "Holt-Winters is for a pattern that comes back every twelve months; none does."
        return "A pattern comes back every twelve months, and this method has no season."
    return {
        "ses": "SES has no slope, and would run behind a series that climbs year after year.",
        "holt": "The level wanders, and ends about where it began: there is no slope to follow.",
        "additive": "An additive season keeps its size. Compare the first swings with the last.",
        "multiplicative": "A multiplicative season grows with the level. Do these swings grow?",
    }[option]


def _method_for(i: int) -> Choice:
    return Choice(
        f"method_{'abc'[i]}",
        lambda g: g._methods[i],
        options=_METHODS,
        why_not=lambda option, g: _against(option, g._methods[i]),
        mistakes=[
            Mistake(
                "season misread",
                "Look again for a pattern that comes back every twelve months.",
                lambda g: "holt" if g._methods[i] in _METHODS[2:] else "additive",
            )
        ],
    )


CHOOSE = Question(
    "choose_a_method",
    "Read the figure",
    points=3,
    draw=_draw_three,
    worked=_choose,
    figure=_three_series,
    parts=[_method_for(i) for i in range(3)],
    hints=[
        "Ask two questions of each series: does it climb steadily, and does it repeat each year?",
        "If it repeats, do the swings keep their size, or grow with the level?",
    ],
)


def _criterion(x: Array, alpha: float) -> float:
    # The first level is the first value itself.
    level = x[0]
    total = 0.0
    for x_t in x[1:]:
        # Take the error first, against a level that has not seen this value, and add its square.
        error = x_t - level
        total += error**2
        # Then let the level see the value.
        level = alpha * x_t + (1 - alpha) * level
    return total


def _sse_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    yield rng.integers(2, 6, 2) + np.array([0.0, 6.0]), 0.5
    yield rng.integers(1, 20, 4).astype(float), 1.0
    yield rng.integers(1, 20, 4).astype(float), 0.0
    yield np.full(5, float(rng.integers(1, 9))), 0.3
    yield 50 + rng.normal(size=80).cumsum(), rng.uniform(0.1, 0.9)


MEND = Question(
    "mend_the_criterion",
    "Mend the code",
    points=3,
    parts=[
        Function(
            "criterion",
            _criterion,
            cases=_sse_cases,
            example=(np.array([10.0, 14, 9, 12]), 0.25),
            allowed=[lambda x, alpha: ts.fit_ses(x, alpha).sse],
            mistakes=[
                *two_faults(
                    _criterion,
                    "Look at the first level, and at what the level knows when it is used.",
                    [
                        (
                            "use of the future",
                            _FUTURE,
                            {"x_t - level": "(1 - alpha) * (x_t - level)"},
                        )
                    ],
                    [
                        ("wrong start", _FROM_ZERO, {"= x[0]": "= alpha * x[0]"}),
                        ("start from 0", "Start from L_1 = X_1, not from 0.", {"= x[0]": "= 0.0"}),
                        ("start from X_2", "X_1 is `x[0]`.", {"= x[0]": "= x[1]"}),
                        ("start from the mean", "Start from L_1 = X_1.", {"= x[0]": "= x.mean()"}),
                    ],
                ),
                *edits(
                    _criterion,
                    None,
                    ("weights swapped", _SWAPPED, {"total = 0.0": "total, alpha = 0.0, 1 - alpha"}),
                    (
                        "weights swapped, and use of the future",
                        f"{_SWAPPED} {_FUTURE}",
                        {
                            "total = 0.0": "total, alpha = 0.0, 1 - alpha",
                            "x_t - level": "(1 - alpha) * (x_t - level)",
                        },
                    ),
                    (
                        "wrong divisor",
                        "E(α) is a sum, not a mean.",
                        {"return total": "return total / (len(x) - 1)"},
                    ),
                    (
                        "wrong divisor",
                        "E(α) is a sum: do not divide it by n.",
                        {"return total": "return total / len(x)"},
                    ),
                    (
                        "first value counted",
                        "X_1 has no forecast, and so no error: it is the first level.",
                        {"= x[0]": "= 0.0", "x[1:]": "x"},
                    ),
                    (
                        "division by 0",
                        "Dividing by 1 − α fails at α = 1. Take the error before the level moves.",
                        {"x_t - level": "(1 - alpha) * (x_t - level) / (1 - alpha)"},
                    ),
                ),
            ],
        )
    ],
    hints=[
        "What does the function return for α = 1? Can a forecaster really be that good?",
        "Try it on a constant series, where every error should be 0.",
    ],
)


@lru_cache(maxsize=8)
def _holt_winters(x: tuple[float, ...], seasonal: str, period: int = 12) -> Any:
    return ts.fit_holt_winters(x, period, seasonal)


def _fit(g: Given, months: int = 84, other_season: bool = False) -> Any:
    additive = getattr(g, "_additive", False) != other_season
    return _holt_winters(tuple(g.x.iloc[:months]), "additive" if additive else "multiplicative")


def _mape(g: Given, model: Any) -> float:
    return ts.mape(g.x.to_numpy()[84:], model.forecast(12).mean)


def _hold_out(x: pd.Series) -> Any:
    # Keep 2022 aside: the fit must not see it.
    train = x.loc[:"2021"]
    actual = x.loc["2022":].to_numpy()
    # Here is the size of the swings about the trend, in the first year and in the last.
    first_swings, last_swings = _swings(train)[[0, -1]]
    # The level has climbed a long way. Swings that grow with it are multiplicative.
    seasonal = "multiplicative" if last_swings > 1.8 * first_swings else "additive"
    # Fit with `ts.fit_holt_winters(train, 12, seasonal)`, which chooses α, β and γ.
    _fitted = _holt_winters(tuple(train), seasonal)
    # Its forecasts for 2022 are `model.forecast(12).mean`.
    model, forecasts = _fitted, _fitted.forecast(12).mean
    # Each error counts as a share of the true value. The MAPE is their mean, in per cent.
    shares = np.abs(actual - forecasts) / actual
    mape_2022 = 100 * np.mean(shares)
    return model, mape_2022


def _series(g: Given) -> None:
    from tsedu import plots

    plots.series(g.x, title="Another series")


def _draw_either(rng: Generator) -> dict[str, Any]:
    additive = bool(rng.integers(2))
    seasonal = "additive" if additive else "multiplicative"
    while True:
        x = _monthly(rng, seasonal)
        actual, forecasts = (
            x.to_numpy()[84:],
            _holt_winters(tuple(x[:84]), seasonal).forecast(12).mean,
        )
        # A MAPE that divides by the forecasts must not pass for the right one.
        if abs(ts.mape(actual, forecasts) - ts.mape(forecasts, actual)) > 0.025:
            return {"x": x, "_additive": additive}


FIRST_OWN_SERIES = Question(
    "your_own_series",
    "Forecast your own series",
    points=4,
    draw=lambda rng: {"x": _monthly(rng, "multiplicative")},
    worked=_hold_out,
    figure=_series,
    parts=[
        Model(
            "model",
            _fit,
            attributes=["seasonal", "period", "x", "sse"],
            rtol=1e-3,
            mistakes=[
                Mistake(
                    "use of the future",
                    "The model has seen the year on which it is to be tested.",
                    partial(_fit, months=96),
                ),
                Mistake(
                    "wrong kind of season",
                    "Do the swings keep their size as the level climbs, or grow with it?",
                    partial(_fit, other_season=True),
                ),
            ],
        ),
        Value(
            "mape_2022",
            lambda g: _mape(g, _fit(g)),
            atol=0.011,
            decimals=2,
            follows=lambda g, own: _mape(
                g, _holt_winters(tuple(own.model.x), own.model.seasonal, int(own.model.period))
            ),
            mistakes=edits(
                _hold_out,
                "mape_2022",
                ("fraction for percentage", "Give it in per cent.", {"100 * ": ""}),
                ("per cent twice", "`ts.mape` is in per cent already.", {"100 * ": "10_000 * "}),
            ),
            sometimes=edits(
                _hold_out,
                "mape_2022",
                (
                    "arguments swapped",
                    "The MAPE divides by the true values, and `ts.mape` takes them first.",
                    {"/ actual": "/ forecasts"},
                ),
                (
                    "errors of the fit",
                    "This is the MAPE on the years of the fit. Score the forecasts of 2022.",
                    {
                        "100 * np.mean(shares)": "ts.mape(model.x[-len(model.fitted):], "
                        "model.fitted)"
                    },
                ),
                (
                    "fitted values for forecasts",
                    "These fitted values are for 2021. Use `model.forecast(12).mean`.",
                    {"_fitted.forecast(12).mean": "_fitted.fitted[-12:]"},
                ),
                (
                    "use of the future",
                    "This scores one-step fitted values of a model that has seen 2022.",
                    {'x.loc[:"2021"]': "x", "_fitted.forecast(12).mean": "_fitted.fitted[-12:]"},
                ),
                (
                    "MAE for MAPE",
                    "This is the MAE: divide each error by the true value.",
                    {"100 * np.mean(shares)": "ts.mae(actual, forecasts)"},
                ),
                (
                    "RMSE for MAPE",
                    "This is the RMSE, and `ts.mape` is asked.",
                    {"100 * np.mean(shares)": "ts.rmse(actual, forecasts)"},
                ),
                (
                    "wrong year",
                    "These forecasts are for 2022: compare them with 2022, not with 2021.",
                    {'["2022":]': '["2021":"2021"]'},
                ),
            ),
        ),
    ],
    hints=[
        'Slice by year: `x[:"2021"]` and `x["2022":]`.',
        "`model.forecast(12).mean` holds the forecasts, and `ts.mape` takes the true values first.",
    ],
)
OWN_SERIES = replace(
    FIRST_OWN_SERIES,
    id="hold_out_a_year",
    draw=_draw_either,
    edition=2,
    replaces=FIRST_OWN_SERIES.id,
)


def _best_alpha(q: float, alpha: float) -> Any:
    # Since L_{t−1} = L_{t−2} + α e_{t−1}, the errors obey e_t = (1 − α) e_{t−1} + D_t, where
    # D_t = X_t − X_{t−1} = W_t + Z_t − Z_{t−1}. Its three noises are uncorrelated.
    change_variance = q + 2
    # e_{t−1} holds +Z_{t−1}, and D_t holds −Z_{t−1}. They share nothing else.
    covariance = -1
    # Take variances: V = (1 − α)² V + Var D + 2 (1 − α) Cov. Solve for V.
    kept = 1 - alpha
    error_variance = (change_variance + 2 * kept * covariance) / (1 - kept**2)
    # That is V = (q + 2α) / (α (2 − α)), whose derivative is 0 where α² + qα − q = 0.
    discriminant = q**2 + 4 * q
    # One root is negative. The other lies between 0 and 1.
    best_alpha = (np.sqrt(discriminant) - q) / 2
    return error_variance, best_alpha


def _steady_gain(g: Given) -> float:
    """The best α by another road: the level's error variance P solves P² = q (P + 1)."""
    P = np.roots([1, -g.q, -g.q]).max()
    return float(P / (P + 1))


BEST_ALPHA = Question(
    "the_best_alpha",
    "Where α comes from",
    points=4,
    draw=lambda rng: {"q": int(rng.integers(5, 45)) / 100, "alpha": int(rng.integers(12, 18)) / 20},
    worked=_best_alpha,
    parts=[
        Value(
            "error_variance",
            lambda g: (g.q + 2 * g.alpha) / (g.alpha * (2 - g.alpha)),
            atol=0.002,
            decimals=3,
            allowed=[on_paper(_best_alpha, "error_variance", 4)],
            mistakes=edits(
                _best_alpha,
                "error_variance",
                (
                    "covariance left out",
                    "e_{t−1} and X_t − X_{t−1} both hold Z_{t−1}, so they are correlated.",
                    {"= -1": "= 0"},
                ),
                (
                    "flipped sign",
                    "Z_{t−1} enters e_{t−1} with a plus, and X_t − X_{t−1} with a minus.",
                    {"= -1": "= 1"},
                ),
                (
                    "noise left out",
                    "This is the error in forecasting M_t, and it is X_t that we forecast.",
                    {"(1 - kept**2)": "(1 - kept**2) - 1"},
                ),
                (
                    "one noise left out",
                    "X_t − X_{t−1} holds both Z_t and Z_{t−1}.",
                    {"= q + 2": "= q + 1"},
                ),
                ("variance squared", "q is the variance of W already.", {"= q + 2": "= q**2 + 2"}),
            ),
            sometimes=[
                Mistake(
                    "naive forecast",
                    "This is Var(X_t − X_{t−1}), the case α = 1. The old error counts too.",
                    lambda g: g.q + 2,
                ),
                Mistake(
                    "level taken as known",
                    "This is Var(W_t + Z_t). But L_{t−1} is not M_{t−1}, and its error counts too.",
                    lambda g: g.q + 1,
                ),
                Mistake(
                    "best α for yours",
                    "This is the least V. Give V at the α that you drew.",
                    lambda g: 1 / (1 - _steady_gain(g)),
                ),
                *edits(
                    _best_alpha,
                    "error_variance",
                    ("weights swapped", _SWAPPED, {"1 - alpha": "alpha"}),
                    (
                        "two terms left out",
                        "X_t − X_{t−1} holds Z_{t−1} too, which is also in e_{t−1}.",
                        {"= q + 2": "= q + 1", "= -1": "= 0"},
                    ),
                    (
                        "brackets left out",
                        "The whole of α (2 − α) divides: put it in brackets.",
                        {"/ (1 - kept**2)": "/ alpha * (2 - alpha)"},
                    ),
                    (
                        "variances subtracted",
                        "Var(Z_t − Z_{t−1}) is 1 + 1: a minus does not take variance away.",
                        {"= q + 2": "= q", "= -1": "= 0"},
                    ),
                    (
                        "not solved for V",
                        "V stands on both sides: e_{t−1} has the variance V too.",
                        {" / (1 - kept**2)": ""},
                    ),
                ),
            ],
        ),
        Value(
            "best_alpha",
            _steady_gain,
            atol=0.002,
            decimals=3,
            allowed=[on_paper(_best_alpha, "best_alpha", 4)],
            mistakes=edits(
                _best_alpha,
                "best_alpha",
                (
                    "wrong root",
                    "Of the two roots, keep the one in [0, 1].",
                    {"(np.sqrt": "(-np.sqrt"},
                ),
                (
                    "flipped sign",
                    "Check the sign of q outside the root: α² + qα − q must be 0.",
                    {"- q) / 2": "+ q) / 2"},
                ),
            ),
            sometimes=[
                Mistake("1 − α for α", _SWAPPED, lambda g: 1 - _steady_gain(g)),
                Mistake(
                    "wrong discriminant",
                    "In α² + qα − q = 0, the discriminant is q² + 4q.",
                    lambda g: (np.sqrt(g.q**2 + 2 * g.q) - g.q) / 2,
                ),
                Mistake(
                    "your α for the best",
                    "This is the α that you drew. Minimise V over α.",
                    lambda g: g.alpha,
                ),
                Mistake(
                    "share of the variances",
                    "q / (q + 1) would be best if the old level were exact. Minimise V over α.",
                    lambda g: g.q / (g.q + 1),
                ),
                Mistake(
                    "approximation",
                    "√q is near the best α only for a tiny q. Solve V′(α) = 0 exactly.",
                    lambda g: np.sqrt(g.q),
                ),
                Mistake(
                    "minimum for minimiser",
                    "This is the least V, and the α that gives it is asked.",
                    lambda g: 1 / (1 - _steady_gain(g)),
                ),
                Mistake(
                    "end of the range",
                    "V is least inside the range. A formula for V that lacks the covariance falls "
                    "all the way to α = 1.",
                    lambda g: 1,
                ),
            ],
        ),
    ],
    hints=[
        "From L_{t−1} = L_{t−2} + α e_{t−1}, show that e_t = (1 − α) e_{t−1} + X_t − X_{t−1}.",
        "X_t − X_{t−1} = W_t + Z_t − Z_{t−1}. Find its variance, and its covariance with e_{t−1}.",
        "Take variances in the first equation, with Var(e_t) = Var(e_{t−1}) = V, and solve for V.",
    ],
)

QUESTIONS = [BY_HAND, CHOOSE, WRITE_HOLT, MEND, FIRST_OWN_SERIES, BEST_ALPHA, OWN_SERIES]
