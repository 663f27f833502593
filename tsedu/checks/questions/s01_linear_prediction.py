"""Sheet 01: the best linear predictor."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator
from scipy.linalg import toeplitz
from scipy.signal import lfilter

import tsedu as ts
from tsedu._support.inputs import Array
from tsedu.checks import Choice, Function, Mistake, Question, Value
from tsedu.checks.authoring.edits import edits, two_faults
from tsedu.checks.authoring.question import Given
from tsedu.checks.causes.steps import on_paper

_ORDER = "The first weight belongs to the latest value."
_MEAN = "The weights apply to the deviations from μ, and μ is then added back."
_PLUS = "What the predictor explains is subtracted from the variance."
_NEGATIVE_LAG = "γ(−h) = γ(h), but `gamma[-h]` counts from the end: use `abs`."
_NOT_SUBTRACTED = "μ is added, but was not subtracted: the weights apply to the deviations from μ."
_NOT_ADDED = "This is the forecast of the deviation from μ: add μ back."
_SAMPLE_MEAN = "The mean of the process is given: use it, not the mean of these few values."
_TOGETHER = "X_1 and X_2 are correlated, so the two equations must be solved together."
_ONE_VALUE = "This comes from X_2 alone. X_1 helps too."


def _draw_small(rng: Generator) -> dict[str, Any]:
    # Starting from φ_22 makes the weights exact at two decimals.
    rho, last = rng.choice([0.4, 0.5, 0.6]), rng.choice([-0.5, -0.4, -0.3, -0.2, 0.2])
    gamma = rng.choice([10, 20, 50]) * np.array([1, rho, rho**2 + last * (1 - rho**2)])
    mean, rise = int(rng.integers(20, 60)), int(rng.integers(4, 8))
    x1 = mean + int(rng.integers(1, 4))
    return {"gamma": (gamma.round(3) + 0.0).tolist(), "mean": mean, "x": [x1, x1 + rise]}


def _small(g: Given) -> Any:
    return ts.best_linear_predictor(g.gamma, 2)


def _two_equations(gamma: list[float], mean: float, x: list[float]) -> Any:
    # The error must be uncorrelated with X_2 and with X_1. That is two equations,
    # γ(0) a_1 + γ(1) a_2 = γ(1) and γ(1) a_1 + γ(0) a_2 = γ(2), which Cramer's rule solves.
    determinant = gamma[0] ** 2 - gamma[1] ** 2
    a_1 = (gamma[0] * gamma[1] - gamma[1] * gamma[2]) / determinant
    a_2 = (gamma[0] * gamma[2] - gamma[1] ** 2) / determinant
    weights = [a_1, a_2]
    # The weights apply to deviations from the mean, the latest first.
    latest = x[1] - mean
    earlier = x[0] - mean
    forecast_3 = mean + weights[0] * latest + weights[1] * earlier
    # Each weight, times its right side, is a part of the variance that is explained.
    explained = weights[0] * gamma[1] + weights[1] * gamma[2]
    mse_3 = gamma[0] - explained
    return weights, forecast_3, mse_3


BY_HAND = Question(
    "project_by_hand",
    "Project by hand",
    points=3,
    draw=_draw_small,
    worked=_two_equations,
    parts=[
        Value(
            "weights",
            lambda g: _small(g).coefficients,
            atol=0.006,
            decimals=2,
            allowed=[on_paper(_two_equations, "weights", 3)],
            mistakes=edits(
                _two_equations,
                "weights",
                ("reversed order", _ORDER, {"a_1, a_2": "a_2, a_1"}),
                (
                    "correlations for weights",
                    _TOGETHER,
                    {"[a_1, a_2]": "np.divide(gamma[1:], gamma[0])"},
                ),
                (
                    "covariances for weights",
                    "These are the right sides of the two equations: solve them.",
                    {"[a_1, a_2]": "gamma[1:]"},
                ),
                ("first weight alone", _TOGETHER, {"[a_1,": "[gamma[1] / gamma[0],"}),
                ("past left out", _ONE_VALUE, {"[a_1, a_2]": "[gamma[1] / gamma[0], 0]"}),
                (
                    "wrong target",
                    "This predicts X_2 itself. For X_3, the right sides are γ(1) and γ(2).",
                    {"[a_1, a_2]": "[1, 0]"},
                ),
                (
                    "wrong matrix",
                    "Γ is the covariance of X_1 and X_2, one step apart: it holds γ(1), not γ(2).",
                    {"[a_1, a_2]": "np.linalg.solve(toeplitz(gamma[::2]), gamma[1:])"},
                ),
            ),
        ),
        Value(
            "forecast_3",
            lambda g: ts.best_linear_predictor(g.gamma, 2, mean=g.mean).predict(g.x),
            atol=0.011,
            decimals=2,
            mistakes=edits(
                _two_equations,
                "forecast_3",
                ("reversed order", _ORDER, {"a_1, a_2": "a_2, a_1"}),
                ("mean left out", _MEAN, {" - mean": "", "mean + ": ""}),
                ("mean left out", _NOT_ADDED, {"mean + ": ""}),
            ),
            sometimes=edits(
                _two_equations,
                "forecast_3",
                ("mean left in", _NOT_SUBTRACTED, {" - mean": ""}),
                (
                    "mean left out and reversed order",
                    f"{_MEAN} {_ORDER}",
                    {" - mean": "", "mean + ": "", "a_1, a_2": "a_2, a_1"},
                ),
                (
                    "wrong mean",
                    _SAMPLE_MEAN,
                    {"- mean": "- np.mean(x)", "mean + ": "np.mean(x) + "},
                ),
            ),
        ),
        Value(
            "mse_3",
            lambda g: _small(g).mse,
            atol=0.011,
            decimals=2,
            mistakes=edits(
                _two_equations,
                "mse_3",
                ("flipped sign", _PLUS, {"- explained": "+ explained"}),
                ("past left out", _ONE_VALUE, {"[a_1, a_2]": "[gamma[1] / gamma[0], 0]"}),
                (
                    "share for variance",
                    "This is the share of the variance that is left: multiply it by γ(0).",
                    {"gamma[0] - explained": "1 - explained / gamma[0]"},
                ),
            ),
            sometimes=edits(
                _two_equations,
                "mse_3",
                (
                    "reversed order",
                    "a_1 goes with γ(1), and a_2 with γ(2).",
                    {"a_1, a_2": "a_2, a_1"},
                ),
                (
                    "index off by one",
                    "a_1 goes with γ(1), and a_2 with γ(2), as on the right sides.",
                    {"* gamma[1] + weights[1] * gamma[2]": "* gamma[0] + weights[1] * gamma[1]"},
                ),
                (
                    "square too many",
                    "What is explained is a_1 γ(1) + a_2 γ(2), with no squares.",
                    {"[a_1, a_2]": "[a_1**2, a_2**2]"},
                ),
                (
                    "covariance left out",
                    "X_1 and X_2 are correlated, so their parts a² γ(0) do not simply add.",
                    {"- explained": "* (1 - a_1**2 - a_2**2)"},
                ),
            ),
        ),
    ],
    hints=[
        "The error must be uncorrelated with X_2, and with X_1: two equations.",
        "γ(0) a_1 + γ(1) a_2 = γ(1), and γ(1) a_1 + γ(0) a_2 = γ(2).",
        "The forecast is μ + a_1 (X_2 − μ) + a_2 (X_1 − μ); the MSE is γ(0) − a_1 γ(1) − a_2 γ(2).",
    ],
)


def _draw_errors(rng: Generator) -> dict[str, Any]:
    w, noise = rng.uniform(-1, 1, 300), rng.normal(0, 0.15, 300)
    bend, shift, tilt = rng.choice([-1, 1], 3) * [1.5, 1.6, 2.0]
    linear = noise + bend * (w**2 - 1 / 3)
    errors = {"best": noise, "linear": linear, "shift": linear + shift, "tilt": linear + tilt * w}
    panel = dict(zip(errors, rng.permutation(list("abcd")).tolist(), strict=True))
    drawn = {panel[kind]: pd.Series(error.round(3)) for kind, error in errors.items()}
    return {"w": pd.Series(w.round(3)), **dict(sorted(drawn.items())), "_panel": panel}


def _four_clouds(g: Given) -> None:
    from tsedu import plots

    for ax, letter in zip(plots.panels(2, 2, sharey=True).flat, "abcd", strict=True):
        plots.cloud(g.w, getattr(g, letter), ax=ax, title=letter, xlabel="W", ylabel="error")
        ax.axhline(0, color="black", linewidth=1)


def _read_errors(w: Any, a: Any, b: Any, c: Any, d: Any) -> Any:
    _clouds = a, b, c, d
    # Judge three things in each cloud, from a to d: its mean height, its tilt, and its bend.
    bends, tilts = np.array([np.polyfit(w, e, 2)[:2] for e in _clouds]).T.round(1)
    heights = np.mean([a, b, c, d], axis=1).round(1)
    # A wrong slope leaves the error correlated with W: that cloud is tilted.
    panel_slope = "abcd"[np.abs(tilts).argmax()]
    # No function of W can predict the error of E(U | W): that cloud alone has no bend.
    panel_best = "abcd"[np.abs(bends).argmin()]
    # Two are left. A wrong intercept moves the cloud off 0; the error of P(U | W) has mean 0.
    (panel_linear,) = set("abcd") - {panel_slope, panel_best, "abcd"[np.abs(heights).argmax()]}
    return panel_best, panel_linear, panel_slope


def _panel_of(name: str, kind: str, **mistakes: tuple[str, str]) -> Choice:
    def letter(g: Given, kind: str) -> str:
        return str(g._panel[kind])

    wrong = [Mistake(*words, partial(letter, kind=other)) for other, words in mistakes.items()]
    return Choice(name, partial(letter, kind=kind), options=list("abcd"), mistakes=wrong)


READ = Question(
    "read_the_errors",
    "Read the errors",
    points=3,
    draw=_draw_errors,
    worked=_read_errors,
    figure=_four_clouds,
    parts=[
        _panel_of(
            "panel_best",
            "best",
            linear=("linear for best", "No function of W can predict the best predictor's error."),
            shift=("mean left out", "The best predictor's error has mean 0 at every value of W."),
            tilt=("error not orthogonal", "This error is correlated with W."),
        ),
        _panel_of(
            "panel_linear",
            "linear",
            best=("best for linear", "A straight line cannot take the bend out of U."),
            shift=("mean left out", "The error must be orthogonal to the constant 1 too."),
            tilt=("error not orthogonal", "This error is correlated with W."),
        ),
        _panel_of(
            "panel_slope",
            "tilt",
            shift=("intercept for slope", "A wrong intercept moves the errors, but tilts nothing."),
            linear=(
                "bend for tilt",
                "A wrong slope tilts the cloud. This one bends, but its two ends are level.",
            ),
            best=("no tilt", "A wrong slope tilts the cloud, and this one is flat."),
        ),
    ],
    hints=[
        "The error of P(U | W) has mean 0 and is uncorrelated with W. It may still depend on W.",
        "The error of E(U | W) has mean 0 at every value of W.",
    ],
)


def _autocovariance(rng: Generator, max_lag: int) -> Array:
    """That of an ARMA(1, 1), whose predictors use every value."""
    return ts.ARMA([rng.uniform(0.5, 0.8)], [rng.uniform(0.3, 0.6)]).acvf(max_lag)


def _ahead(gamma: Array, mean: float, x: Array, h: int) -> float:
    n = len(x)
    # The right side starts at γ(h), the covariance of the target with the latest value.
    c = gamma[h : h + n]
    # So the weights come out latest first.
    a = np.linalg.solve(toeplitz(gamma[:n]), c)
    # The values must meet them in that order, as deviations from the mean.
    latest_first = x[::-1]
    deviations = latest_first - mean
    # Their weighted sum is the forecast of a deviation, to which the mean is added back.
    forecast = mean + a @ deviations
    return float(forecast)


def _ahead_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    first = float(rng.integers(1, 9))
    yield np.array([10.0, 5, 1]), 20.0, np.array([20 + first, 30 + first]), 1
    yield np.array([4.0, 2, 1]), first, np.array([first + 8]), 2
    yield _autocovariance(rng, 6), 0.0, rng.normal(size=4).round(1), 3
    yield _autocovariance(rng, 30), -50.0, rng.normal(-50, 2, 12), 2


MEND = Question(
    "mend_the_forecast",
    "Mend the code",
    points=3,
    parts=[
        Function(
            "forecast_ahead",
            _ahead,
            cases=_ahead_cases,
            example=(np.array([10.0, 5, 1]), 50, np.array([52.0, 60]), 1),
            mistakes=two_faults(
                _ahead,
                "Look at which value meets which weight, and at what becomes of the mean.",
                [
                    ("reversed order", _ORDER, {"x[::-1]": "x"}),
                ],
                [
                    ("mean left out", _MEAN, {" - mean": "", "mean + ": ""}),
                    ("mean left in", _NOT_SUBTRACTED, {" - mean": ""}),
                    ("mean left out", _NOT_ADDED, {"mean + ": ""}),
                    (
                        "wrong mean",
                        _SAMPLE_MEAN,
                        {"- mean": "- x.mean()", "mean + ": "x.mean() + "},
                    ),
                ],
            ),
            sometimes=edits(
                _ahead,
                None,
                (
                    "system changed",
                    "The system was right: its right side starts at γ(h).",
                    {"h : h + n": "1 : 1 + n"},
                ),
            ),
        )
    ],
    hints=[
        "The system is right. Both faults are in the last line.",
        "If every value equals μ, so should the forecast. And which value goes with `a[0]`?",
    ],
)


def _anywhere(
    gamma: Array, mean: float, dates: Any, values: Array, target: int
) -> tuple[float, float]:
    # Only distances count. Γ holds γ at the distance between each two of the dates.
    gaps = np.abs(dates[:, None] - dates)
    cov_w = gamma[gaps]
    # The right side holds γ at the distance from each date to the target, on either side of it.
    distances = np.abs(target - dates)
    c = gamma[distances]
    # Solve Γa = c. The weights come in the order of the dates, so nothing is reversed.
    a = np.linalg.solve(cov_w, c)
    # The prediction is the mean, plus the weighted deviations from it.
    deviations = values - mean
    prediction = mean + a @ deviations
    # The error is the variance, less what is explained: the sum of the a_i c_i.
    explained = a @ c
    mse = gamma[0] - explained
    return float(prediction), float(mse)


def _anywhere_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    def case(gamma: Array, dates: list[int], target: int) -> tuple[Any, ...]:
        mean = float(rng.integers(5, 30))
        # Distinct values, so that any change in their order shows.
        return gamma, mean, np.array(dates), mean + 1 + rng.permutation(12)[: len(dates)], target

    halving = np.array([8.0, 4, 2, 1])
    yield case(halving, [1], 2)
    yield case(halving, [1, 3], 2)
    yield case(halving, [3, 4], 1)
    yield case(_autocovariance(rng, 5), [1, 2, 5], 2)
    yield case(_autocovariance(rng, 12), [1907, 1901, 1910, 1902], 1905)
    yield case(_autocovariance(rng, 40), sorted(rng.permutation(30)[:12].tolist()), 33)


WRITE = Question(
    "predict_any_date",
    "Predict any date",
    points=4,
    parts=[
        Function(
            "predict_at",
            _anywhere,
            cases=_anywhere_cases,
            returns=["prediction", "mse"],
            example=(np.array([10.0, 6, 3, 2]), 20, np.array([1, 4]), np.array([25.0, 18]), 2),
            mistakes=edits(
                _anywhere,
                None,
                ("mean left out", _MEAN, {" - mean": "", "mean + ": ""}),
                ("mean left in", _NOT_SUBTRACTED, {" - mean": ""}),
                ("mean left out", _NOT_ADDED, {"mean + ": ""}),
                (
                    "wrong mean",
                    _SAMPLE_MEAN,
                    {"- mean": "- values.mean()", "mean + ": "values.mean() + "},
                ),
                ("flipped sign", _PLUS, {"- explained": "+ explained"}),
                (
                    "gaps ignored",
                    "Γ holds γ at the distances between the dates.",
                    {"gamma[gaps]": "toeplitz(gamma[: len(dates)])"},
                ),
                (
                    "target ignored",
                    "c holds γ at the distances from the dates to the target.",
                    {"gamma[distances]": "gamma[1 : len(dates) + 1]"},
                ),
                ("negative lag", _NEGATIVE_LAG, {"np.abs(target - dates)": "target - dates"}),
                ("negative lag", _NEGATIVE_LAG, {"np.abs(target - dates)": "dates - target"}),
                ("negative lag", _NEGATIVE_LAG, {"np.abs": ""}),
                ("negative lag", _NEGATIVE_LAG, {"np.abs": "", "target - dates": "dates - target"}),
                (
                    "reversed order",
                    "The weights come in the order of the dates: reverse nothing here.",
                    {"values - mean": "values[::-1] - mean"},
                ),
                (
                    "dates sorted alone",
                    "If you sort the dates, the values must move with them. No sorting is needed.",
                    {"    gaps =": "    dates = np.sort(dates); gaps ="},
                ),
                (
                    "correlations for weights",
                    "The values are correlated with each other: solve Γa = c.",
                    {"np.linalg.solve(cov_w, c)": "c / gamma[0]"},
                ),
                (
                    "inverse left out",
                    "The weights solve Γa = c: they are not the product of Γ and c.",
                    {"np.linalg.solve(cov_w, c)": "cov_w @ c"},
                ),
                (
                    "wrong variance",
                    "The error starts from the variance γ(0).",
                    {"gamma[0] -": "1 -"},
                ),
            ),
        )
    ],
    hints=[
        "W holds the values at `dates`, and U the value at `target`. Build Γ and c, then solve.",
        "Γ[i, j] is γ at the distance between dates i and j; c[i] at that from date i to target.",
        "`np.linalg.solve` gives a. Rules 1 and 3 of the lesson give the two results.",
    ],
)


def _own(x: pd.Series, horizon: int = 2, *, centred: bool = True) -> tuple[float, float]:
    predictor = ts.best_linear_predictor(ts.acvf(x, 4), 3, horizon, x.mean() if centred else 0)
    return predictor.predict(x), 1.96 * predictor.mse**0.5


def _draw_river(rng: Generator) -> dict[str, Any]:
    while True:
        swings = lfilter([1], [1, -1.1, 0.4], rng.normal(0, 5, 170))[50:]
        x = pd.Series((rng.integers(80, 150) + swings).round(1), pd.RangeIndex(1901, 2021))
        rivals = _own(x)[0], _own(x, 1)[0], _own(x, centred=False)[0]
        if all(abs(one - other) > 0.5 for one, other in combinations(rivals, 2)):
            return {"x": x.rename_axis("year")}


def _river(x: pd.Series) -> Any:
    # The sample mean and autocovariances stand in for μ and γ.
    mean = x.mean()
    gamma = ts.acvf(x, 5)
    # Three years are used. From the latest back, they are 2, 3 and 4 years before 2022.
    n = 3
    horizon = 2
    c = gamma[horizon : horizon + n]
    # Solve Γa = c, as `ts.best_linear_predictor(gamma, n, horizon, mean)` does.
    a = np.linalg.solve(toeplitz(gamma[:n]), c)
    # The weights apply to deviations from the mean, the latest first.
    latest = x.to_numpy()[-n:]
    deviations = latest[::-1] - mean
    flow_2022 = mean + a @ deviations
    # The mean squared error is a variance, so the margin needs its square root.
    mse = gamma[0] - a @ c
    margin_2022 = 1.96 * np.sqrt(mse)
    return flow_2022, margin_2022


def _flows(g: Given) -> None:
    from tsedu import plots

    plots.series(g.x, title="Another river", ylabel="flow (m³/s)")


def _forecast_twice(g: Given) -> float:
    one_step = ts.best_linear_predictor(ts.acvf(g.x, 3), 3, mean=g.x.mean())
    return one_step.predict([*g.x, one_step.predict(g.x)])


def _draw_telling_river(rng: Generator) -> dict[str, Any]:
    """A river on which the nearest other predictors fail, even after rounding."""
    while True:
        x = _draw_river(rng)["x"]
        gamma, mean = ts.acvf(x, 5), x.mean()
        others = [ts.best_linear_predictor(gamma, n, 2, mean) for n in (1, 2, 4)]
        others += [ts.best_linear_predictor(gamma * 120 / (120 - np.arange(6)), 3, 2, mean)]
        flows = [_forecast_twice(Given(x=x)), *(other.predict(x) for other in others)]
        margins = [1.96 * other.mse**0.5 for other in others]
        flow, margin = _own(x)
        if np.abs(np.r_[np.subtract(flows, flow), np.subtract(margins, margin)]).min() > 0.017:
            return {"x": x}


_HORIZON = "2022 is two steps after the last value."
_ONE_STEP = ("index off by one", _HORIZON, {"horizon = 2": "horizon = 1"})
_THREE = "The predictor uses the last three years: n = 3."
_OTHER_PREDICTORS = [
    ("index off by one", _HORIZON, {"horizon = 2": "horizon = 3"}),
    ("wrong past", _THREE, {"n = 3": "n = 1"}),
    ("wrong past", _THREE, {"n = 3": "n = 2"}),
    ("wrong past", _THREE, {"n = 3": "n = 4"}),
    ("arguments swapped", f"{_THREE} {_HORIZON}", {"horizon = 2": "n, horizon = 2, 3"}),
    (
        "wrong divisor",
        "The lesson's γ̂ is divided by N at every lag.",
        {"ts.acvf(x, 5)": "ts.acvf(x, 5) * 120 / (120 - np.arange(6))"},
    ),
]

OWN_SERIES = Question(
    "your_own_river",
    "Forecast your own river",
    points=3,
    draw=_draw_river,
    worked=_river,
    figure=_flows,
    parts=[
        Value(
            "flow_2022",
            lambda g: _own(g.x)[0],
            atol=0.011,
            decimals=2,
            mistakes=edits(
                _river,
                "flow_2022",
                _ONE_STEP,
                ("mean left out", f"{_MEAN} Did you pass `mean=`?", {"x.mean()": "0"}),
                ("mean left out", _NOT_ADDED, {"mean + ": ""}),
            ),
            sometimes=[
                *edits(
                    _river,
                    "flow_2022",
                    *_OTHER_PREDICTORS,
                    (
                        "reversed order",
                        f"{_ORDER} `predict` takes them oldest first, and reverses them.",
                        {"latest[::-1]": "latest"},
                    ),
                    (
                        "wrong stretch",
                        "These are the first three years. Use the last three.",
                        {"[-n:]": "[:n]"},
                    ),
                    (
                        "wrong stretch",
                        "These are the first three years: `predict` takes x oldest first.",
                        {"[-n:]": "[::-1][-n:]"},
                    ),
                    (
                        "wrong mean",
                        "Estimate μ from the whole series, not from three years.",
                        {"x.mean()": "x.iloc[-3:].mean()"},
                    ),
                    ("mean left in", _NOT_SUBTRACTED, {" - mean": ""}),
                    (
                        "mean subtracted twice",
                        "Once it is given `mean=`, `predict` takes the flows as they are.",
                        {"- mean": "- 2 * mean"},
                    ),
                    (
                        "index off by one",
                        "The last three years end with 2020.",
                        {"[-n:]": "[-n - 1 : -1]"},
                    ),
                    (
                        "mean subtracted twice",
                        "Once it is given `mean=`, `predict` subtracts it and adds it back.",
                        {"- mean": "- 2 * mean", "mean + ": "2 * mean + "},
                    ),
                    (
                        "mean left out and reversed order",
                        f"{_MEAN} {_ORDER}",
                        {"x.mean()": "0", "latest[::-1]": "latest"},
                    ),
                    (
                        "mean left out and index off by one",
                        f"{_MEAN} {_HORIZON}",
                        {"x.mean()": "0", "horizon = 2": "horizon = 1"},
                    ),
                ),
                Mistake(
                    "one step twice",
                    "This repeats the one-step predictor, which is exact only for an AR(3). "
                    "Solve for horizon 2 directly.",
                    _forecast_twice,
                ),
            ],
        ),
        Value(
            "margin_2022",
            lambda g: _own(g.x)[1],
            atol=0.011,
            decimals=2,
            allowed=[lambda g: _own(g.x)[1] / 1.96 * 1.959964],
            mistakes=edits(
                _river,
                "margin_2022",
                _ONE_STEP,
                (
                    "root left out",
                    "The MSE is a variance: take its square root.",
                    {"np.sqrt(mse)": "mse"},
                ),
                (
                    "correlation for covariance",
                    "The ACF gives the right weights, but an error without units: use `ts.acvf`.",
                    {"ts.acvf": "ts.acf"},
                ),
                (
                    "variance of the series",
                    "This is the margin of the mean alone: the last three years make it smaller.",
                    {" - a @ c": ""},
                ),
                (
                    "bound for margin",
                    "This is an end of the interval. The margin is its half-width.",
                    {"= 1.96": "= flow_2022 + 1.96"},
                ),
            ),
            sometimes=edits(_river, "margin_2022", *_OTHER_PREDICTORS),
        ),
    ],
    hints=[
        "`ts.acvf` estimates γ. With n = 3 and h = 2, you need it up to lag 4.",
        "`ts.best_linear_predictor` takes `n`, `horizon` and `mean`. See `.predict(x)` and `.mse`.",
    ],
)
OWN_SERIES_2 = replace(
    OWN_SERIES,
    id="forecast_your_river",
    draw=_draw_telling_river,
    edition=2,
    replaces=OWN_SERIES.id,
)


def _signal(g: Given) -> Any:
    """P(Y_2 | X_2, X_1), where Y has variance 1."""
    return ts.project([[1 + g.r, g.phi], [g.phi, 1 + g.r]], [1, g.phi], 1)


def _filter(phi: float, r: float) -> Any:
    # The noise adds r to the variance of each reading, and nothing to their covariance.
    variance = 1 + r
    covariance = phi
    # The target Y_2 holds no noise. Its covariances with X_2 and X_1 are those with Y_2 and Y_1.
    c = [1, phi]
    # Solve the two prediction equations by Cramer's rule.
    determinant = variance**2 - covariance**2
    a_1 = (variance * c[0] - covariance * c[1]) / determinant
    a_2 = (variance * c[1] - covariance * c[0]) / determinant
    filter_weights = [a_1, a_2]
    # The error is the variance of the target, which is 1, less what is explained.
    explained = filter_weights[0] * c[0] + filter_weights[1] * c[1]
    filter_mse = 1 - explained
    return filter_weights, filter_mse


_OTHER_MODELS = [
    (
        "noise left out",
        "This would hold for a perfect sensor. The noise adds r to the variance of each reading.",
        {"1 + r": "1"},
    ),
    (
        "wrong target",
        "This predicts X_2 itself. The noise Z_2 is no part of Cov(Y_2, X_2).",
        {"[1, phi]": "[1 + r, phi]", "1 - explained": "1 + r - explained"},
    ),
    (
        "noise in the covariance",
        "The noise adds to the variance of each X_t, but not to Cov(X_1, X_2).",
        {"= phi": "= phi * (1 + r)"},
    ),
    (
        "noise in the covariance",
        "The noise adds to the variance of each X_t, but not to Cov(X_1, X_2).",
        {"= phi": "= phi + r"},
    ),
    (
        "wrong target",
        "This forecasts the next signal, Y_3. The present one is asked.",
        {"[1, phi]": "[phi, phi**2]"},
    ),
    ("square too many", "r is already a variance: do not square it.", {"1 + r": "1 + r**2"}),
    (
        "wrong variance",
        "The signal itself has variance 1, not 1 / (1 − φ²).",
        {"1 + r": "1 + r * (1 - phi**2)", "1 - explained": "(1 - explained) / (1 - phi**2)"},
    ),
    ("correlations for weights", _TOGETHER, {"= phi": "= 0"}),
    ("past left out", _ONE_VALUE, {"[a_1, a_2]": "[1 / variance, 0]"}),
]

HIDDEN = Question(
    "the_hidden_signal",
    "A signal in noise",
    points=4,
    draw=lambda rng: {"phi": int(rng.integers(10, 19)) / 20, "r": int(rng.integers(3, 10)) / 10},
    worked=_filter,
    parts=[
        Value(
            "filter_weights",
            lambda g: _signal(g).coefficients,
            atol=0.002,
            decimals=3,
            allowed=[on_paper(_filter, "filter_weights", 4)],
            mistakes=edits(
                _filter,
                "filter_weights",
                ("reversed order", _ORDER, {"a_1, a_2": "a_2, a_1"}),
                *_OTHER_MODELS,
            ),
        ),
        Value(
            "filter_mse",
            lambda g: _signal(g).mse,
            atol=0.002,
            decimals=3,
            allowed=[on_paper(_filter, "filter_mse", 3)],
            mistakes=edits(
                _filter,
                "filter_mse",
                (
                    "wrong target",
                    "Start from the variance of Y_2, not from that of X_2.",
                    {"1 - explained": "1 + r - explained"},
                ),
                (
                    "raw reading",
                    "This is the error of the reading X_2 taken as it is.",
                    {"1 - explained": "r"},
                ),
            ),
            sometimes=edits(_filter, "filter_mse", *_OTHER_MODELS),
        ),
    ],
    hints=[
        "Take U = Y_2 and W = (X_2, X_1). You need Var(W), Cov(U, W) and Var(U).",
        "The noise is uncorrelated with all else, so it shows only on the diagonal of Var(W).",
        "Cov(U, W) = (1, φ). Solve Γa = c, and use rule 3.",
    ],
)

QUESTIONS = [BY_HAND, READ, MEND, WRITE, OWN_SERIES, HIDDEN, OWN_SERIES_2]
