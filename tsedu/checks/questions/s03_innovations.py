"""Sheet 03: the innovations algorithm."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.linalg import toeplitz

import tsedu as ts
from tsedu._support.inputs import Array
from tsedu.checks import DIRECT_SOLVE, Choice, Function, Mistake, Question, Value
from tsedu.checks.authoring.edits import edits, two_faults
from tsedu.checks.authoring.question import Given

_VALUES = "The weights θ multiply the innovations X_t − X̂_t, not the values X_t."
_LATEST_FIRST = "θ_n1 is the weight of the latest innovation, and θ_nn that of the first."
_OVERLAP = "Cov(X_{n+1}, e_{k+1}) is not κ(n+1, k+1): the earlier innovations must be taken out."
_DIVISOR = "Divide by v_k, the variance of the innovation."
_NO_SQUARE = "Each earlier innovation explains θ² v of the variance, with a square."
_NO_V = "In the sum that gives θ_{n,n−k}, each product of two weights has a factor v_j."
_NO_V_IN_ERROR = "In the sum that gives v_n, each squared weight has a factor v_j."
_STATIONARY = "v_n starts from the variance of X_{n+1}, which is κ(n+1, n+1)."
_LEVINSON = "This is Durbin-Levinson's rule for the error. Here v_n starts from κ(n+1, n+1)."
_BOTH_COUNT = "Both innovations explain a part of the variance of X_3."
_PAIRS = "θ_{n,n−j} goes with v_j: the weight of the first innovation meets v_0."


def _innovations(kappa: Any) -> tuple[Array, Array]:
    # The whole triangle is kept, with θ_nj at [n, j]. Column 0 is not used.
    theta, v = np.zeros(np.shape(kappa)), np.zeros(len(kappa))
    for n in range(len(kappa)):
        # Row n is filled from its right end: turn k gives θ_{n,n−k}, the weight of e_{k+1}.
        for k in range(n):
            # What X_{n+1} and X_{k+1} share through the earlier innovations: the sum over j < k
            # of θ_{k,k−j} θ_{n,n−j} v_j.
            shared = sum(theta[k, k - j] * theta[n, n - j] * v[j] for j in range(k))
            # The rest of their covariance κ(n+1, k+1), divided by v_k, is the weight.
            weight = (kappa[n][k] - shared) / v[k]
            theta[n, n - k] = weight
        # v_n is the variance κ(n+1, n+1), less the sum over j < n of θ_{n,n−j}² v_j.
        explained = sum(theta[n, n - j] ** 2 * v[j] for j in range(n))
        v[n] = kappa[n][n] - explained
    return theta[-1, 1:], v


def _draw_small(rng: Generator) -> dict[str, Any]:
    """Whole covariances, made from weights in quarters and halves so that the working is exact."""
    while True:
        v = [4 * int(rng.integers(1, 3)), 16, int(rng.integers(2, 10))]
        theta_11, theta_22 = rng.choice([-0.5, 0.5]), rng.choice([-1.5, -0.5, 0.5, 1.5])
        theta_21 = rng.choice([-0.75, -0.25, 0.25, 0.75])
        weights = np.array([[1, 0, 0], [theta_11, 1, 0], [theta_22, theta_21, 1]])
        x_1 = int(rng.integers(2, 7))
        kappa = (weights * v @ weights.T).astype(int).tolist()
        # A slip in v_2 must give neither the right number nor that of another slip.
        if len({v[2], v[1], _v_2_without_squares(kappa)}) == 3:
            return {"kappa": kappa, "x": [x_1, x_1 + int(rng.integers(1, 6))]}


def _v_2_without_squares(kappa: Any) -> float:
    row, v = _innovations(kappa)
    return float(kappa[2][2] - row[::-1] @ v[:2])


def _two_rows(kappa: list[list[int]], x: list[int]) -> Any:
    # Python counts from 0, so κ(1, 1) is `kappa[0][0]`. With no past, the error is the variance.
    v_0 = kappa[0][0]
    theta_11 = kappa[1][0] / v_0
    v_1 = kappa[1][1] - theta_11**2 * v_0
    # Row 2 starts at its right end, with the weight of the first innovation.
    theta_22 = kappa[2][0] / v_0
    # For the next weight, take out what X_3 and X_2 share through that first innovation.
    shared = theta_11 * theta_22 * v_0
    theta_21 = (kappa[2][1] - shared) / v_1
    row_2 = [theta_21, theta_22]
    # Each innovation explains its weight squared, times its variance.
    v_2 = kappa[2][2] - row_2[1] ** 2 * v_0 - row_2[0] ** 2 * v_1
    # The weights multiply the innovations: each value, less its own forecast.
    e_1 = x[0]
    e_2 = x[1] - theta_11 * e_1
    x_hat_3 = row_2[0] * e_2 + row_2[1] * e_1
    return row_2, v_2, x_hat_3


BY_HAND = Question(
    "innovations_by_hand",
    "Two rows by hand",
    points=3,
    draw=_draw_small,
    worked=_two_rows,
    parts=[
        Value(
            "row_2",
            lambda g: ts.innovations_algorithm(g.kappa).theta[2, 1:],
            atol=0.002,
            decimals=3,
            mistakes=edits(
                _two_rows,
                "row_2",
                ("reversed order", _LATEST_FIRST, {"[theta_21, theta_22]": "[theta_22, theta_21]"}),
                ("covariance left out", _OVERLAP, {" - shared": ""}),
                ("wrong divisor", _DIVISOR, {"/ v_1": "/ kappa[1][1]"}),
                ("variance left out", _NO_V, {"theta_22 * v_0": "theta_22"}),
                (
                    "values for innovations",
                    f"These are the weights of X_2 and X_1. {_VALUES}",
                    {"21, theta_22]": "21, theta_22 - theta_21 * theta_11]"},
                ),
            ),
            sometimes=edits(
                _two_rows,
                "row_2",
                (
                    "covariance left out and wrong divisor",
                    f"{_OVERLAP} {_DIVISOR}",
                    {" - shared": "", "/ v_1": "/ kappa[1][1]"},
                ),
                ("stationarity assumed", _STATIONARY, {"kappa[1][1]": "v_0"}),
            ),
        ),
        Value(
            "v_2",
            lambda g: ts.innovations_algorithm(g.kappa).v[2],
            atol=0.002,
            decimals=3,
            mistakes=edits(
                _two_rows,
                "v_2",
                (
                    "index off by one",
                    "This is v_1. The count starts at v_0 = κ(1, 1), and v_2 belongs to X_3.",
                    {"    e_1 =": "    v_2 = v_1; e_1 ="},
                ),
                ("square left out", _NO_SQUARE, {" ** 2": ""}),
                (
                    "variance left out",
                    _NO_V_IN_ERROR,
                    {" ** 2 * v_0": " ** 2", " ** 2 * v_1": " ** 2"},
                ),
                (
                    "reversed order",
                    _PAIRS,
                    {" ** 2 * v_0": "**2 * v_1", " ** 2 * v_1": "**2 * v_0"},
                ),
            ),
            sometimes=edits(
                _two_rows,
                "v_2",
                ("stationarity assumed", _STATIONARY, {"kappa[2][2]": "v_0"}),
                (
                    "wrong variance",
                    _LEVINSON,
                    {"    e_1 =": "    v_2 = v_1 * (1 - theta_22**2); e_1 ="},
                ),
                (
                    "wrong variance",
                    "θ_21² is multiplied by v_1, not by κ(2, 2).",
                    {"2 * v_1": "2 * kappa[1][1]"},
                ),
                ("wrong variance", _STATIONARY, {"kappa[2][2]": "v_1"}),
                ("term left out", _BOTH_COUNT, {" - row_2[1] ** 2 * v_0": ""}),
                ("term left out", _BOTH_COUNT, {" - row_2[0] ** 2 * v_1": ""}),
            ),
        ),
        Value(
            "x_hat_3",
            lambda g: ts.innovations_algorithm(g.kappa).predict(g.x),
            atol=0.002,
            decimals=3,
            mistakes=edits(
                _two_rows, "x_hat_3", ("values for innovations", _VALUES, {" - theta_11 * e_1": ""})
            ),
            sometimes=edits(
                _two_rows,
                "x_hat_3",
                ("reversed order", _LATEST_FIRST, {"[theta_21, theta_22]": "[theta_22, theta_21]"}),
                (
                    "values for innovations and reversed order",
                    f"{_VALUES} {_LATEST_FIRST}",
                    {" - theta_11 * e_1": "", "[theta_21, theta_22]": "[theta_22, theta_21]"},
                ),
            ),
        ),
    ],
    hints=[
        "The order is v_0; θ_11, v_1; θ_22, θ_21, v_2.",
        "θ_22 = κ(3, 1) / v_0, and θ_21 = (κ(3, 2) − θ_11 θ_22 v_0) / v_1.",
        "e_1 = X_1 and e_2 = X_2 − θ_11 e_1. Then X̂_3 = θ_21 e_2 + θ_22 e_1.",
    ],
)

_KINDS = ["MA(1)", "MA(2)", "AR(1)", "random walk"]


def _draw_triangles(rng: Generator) -> dict[str, Any]:
    first = rng.choice([-1, 1], 3) * rng.integers(60, 86, 3) / 100
    t = np.arange(1, 7)
    kappas = {
        "MA(1)": toeplitz(ts.ARMA(ma=[first[0]]).acvf(5)),
        "MA(2)": toeplitz(ts.ARMA(ma=[first[1], rng.integers(40, 70) / 100]).acvf(5)),
        "AR(1)": toeplitz(ts.ARMA(ar=[first[2]]).acvf(5)),
        "random walk": np.minimum.outer(t, t),
    }
    kinds = rng.permutation(_KINDS)[:3].tolist()
    # Ten decimals hold the powers of an AR(1) coefficient whole, so no rounding is a near thing.
    triangles = [ts.innovations_algorithm(kappas[kind]).theta.round(10) + 0.0 for kind in kinds]
    return dict(zip("abc", triangles, strict=True)) | {"_kinds": kinds}


def _three_triangles(g: Given) -> None:
    from tsedu import plots

    for ax, letter in zip(plots.panels(1, 3, height=3), "abc", strict=True):
        plots.triangle(getattr(g, letter), ax=ax, title=f"process {letter}").label_outer()


def _kind_from(row: Array) -> str:
    if not row.all():
        return f"MA({np.count_nonzero(row)})"
    return "random walk" if np.allclose(row, 1) else "AR(1)"


def _read_kinds(a: Array, b: Array, c: Array) -> Any:
    # The last row says how much a surprise still counts 1, 2, …, 5 steps later.
    row_a, row_b, row_c = a[-1, 1:], b[-1, 1:], c[-1, 1:]
    # An MA(q) forgets it after q steps, so only q weights are not 0. An AR(1) keeps the share φ
    # at each step, so the weights are φ, φ², … A random walk keeps it whole: all are 1.
    process_a, process_b, process_c = map(_kind_from, (row_a, row_b, row_c))
    return process_a, process_b, process_c


_WHY_NOT = {
    "MA(1)": "An MA(1) has exactly one column that is not 0. Count them here.",
    "MA(2)": "An MA(2) has exactly two columns that are not 0. Count them here, small ones too.",
    "AR(1)": "In an AR(1) a surprise fades, but never ends: each row reads φ, φ², φ³, …",
    "random walk": "A random walk keeps every surprise whole: all its weights are 1.",
}


def _kind_of(i: int) -> Choice:
    return Choice(
        f"process_{'abc'[i]}",
        lambda g: g._kinds[i],
        options=_KINDS,
        why_not=_WHY_NOT,
        mistakes=[
            Mistake(
                "values for innovations",
                "These are weights of innovations: only a moving average has columns of zeros.",
                lambda g: "AR(1)" if "MA" in g._kinds[i] else "MA(1)",
            )
        ],
    )


READ = Question(
    "read_the_triangles",
    "Read the figure",
    points=3,
    draw=_draw_triangles,
    worked=_read_kinds,
    figure=_three_triangles,
    parts=[_kind_of(i) for i in range(3)],
    hints=[
        "An MA(q) has q columns that are not 0.",
        "In an AR(1), X̂_{n+1} = φ X_n and X_n = e_n + φ X_{n−1}. Put one into the other.",
    ],
)


def _kappa_cases(rng: Generator) -> Iterator[tuple[Array]]:
    small = np.array(_draw_small(rng)["kappa"], dtype=float)
    yield (small[:2, :2],)
    yield (small,)
    yield (np.diag(rng.integers(1, 9, 3).astype(float)),)
    yield (toeplitz(ts.ARMA(ma=[rng.integers(12, 30) / 10]).acvf(4)),)
    mixing = rng.normal(size=(8, 20))
    yield (mixing @ mixing.T,)


WRITE = Question(
    "write_innovations",
    "Write the algorithm",
    points=4,
    parts=[
        Function(
            "innovation_weights",
            _innovations,
            cases=_kappa_cases,
            returns=["theta", "v"],
            example=(np.array([[2.0, 1, 3], [1, 4.5, 2.5], [3, 2.5, 8]]),),
            mistakes=edits(
                _innovations,
                None,
                ("reversed order", _LATEST_FIRST, {"[-1, 1:]": "[-1, :0:-1]"}),
                ("covariance left out", _OVERLAP, {" - shared": ""}),
                ("variance left out", _NO_V, {"j] * v[j]": "j]"}),
                ("variance left out", _NO_V_IN_ERROR, {"2 * v[j]": "2"}),
                ("variance left out", "In both sums, each term has a factor v_j.", {" * v[j]": ""}),
                ("wrong divisor", _DIVISOR, {"/ v[k]": "/ kappa[k][k]"}),
                ("wrong divisor", _DIVISOR, {"/ v[k]": "/ v[0]"}),
                ("wrong divisor", _DIVISOR, {"/ v[k]": "/ v[n - 1]"}),
                ("square left out", _NO_SQUARE, {" ** 2": ""}),
                ("stationarity assumed", _STATIONARY, {"kappa[n][n]": "kappa[0][0]"}),
                (
                    "stationarity assumed",
                    "The process need not be stationary: read κ(n+1, k+1), not γ(n − k).",
                    {"kappa[n][n]": "kappa[0][0]", "kappa[n][k]": "kappa[0][n - k]"},
                ),
                (
                    "wrong variance",
                    _LEVINSON,
                    {"v[n] = ": "v[n] = v[n - 1] * (1 - theta[n, n] ** 2) if n else "},
                ),
                (
                    "wrong variance",
                    _STATIONARY,
                    {"kappa[n][n]": "(v[n - 1] if n else kappa[0][0])"},
                ),
                ("reversed order", _PAIRS, {"n - j] ** 2": "j + 1] ** 2"}),
                (
                    "row filled from the left",
                    "θ_n1 needs the rest of its row: start with θ_nn, at k = 0.",
                    {"k in range(n)": "k in reversed(range(n))"},
                ),
                (
                    "whole triangle",
                    "Return the last row alone, from column 1 on.",
                    {"theta[-1, 1:]": "theta"},
                ),
                (
                    "index off by one",
                    "Column 0 is not used: the row is in columns 1 to n.",
                    {"[-1, 1:]": "[-1, :-1]"},
                ),
                ("wrong variance", _NO_V, {"j] * v[j]": "j] * v[k]"}),
                (
                    "column 0 kept",
                    "The last row has n weights: leave out column 0.",
                    {"[-1, 1:]": "[-1]"},
                ),
                (
                    "last error only",
                    "Return every error, from v_0 to v_n.",
                    {"1:], v": "1:], v[-1:]"},
                ),
            ),
        )
    ],
    hints=[
        "Keep the whole triangle in a square array, with θ_nj at [n, j]: every row is used again.",
        "For each n, loop over k = 0, …, n − 1 and fill [n, n − k]. κ(n+1, k+1) is kappa[n, k].",
        "The last row is theta[-1, 1:], since column 0 is not used.",
    ],
)


def _ma1_forecast(x: Array, theta: float, sigma2: float) -> tuple[float, float]:
    gamma_0, gamma_1 = sigma2 * (1 + theta**2), sigma2 * theta
    # With no past, the forecast is 0, and its error is the variance γ(0).
    x_hat, v = 0.0, gamma_0
    for x_t in x:
        # Each row of an MA(1) has one weight: γ(1), divided by the last error.
        weight = gamma_1 / v
        # It multiplies the innovation: the value, less what was forecast for it.
        innovation = x_t - x_hat
        x_hat = weight * innovation
        # The new error is the variance γ(0), less what that innovation explains.
        explained = weight**2 * v
        v = gamma_0 - explained
    return x_hat, v


def _ma1_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    def values(n: int) -> Array:
        return rng.integers(1, 10, n).astype(float)

    yield values(1), 0.5, 4.0
    yield values(2), 0.5, 4.0
    yield values(3), 0.0, 2.0
    yield values(5), -1.0, 1.0
    yield rng.normal(size=16), rng.uniform(1.5, 3), rng.uniform(0.5, 2)


_FROM_GAMMA = "Take what is explained from the variance of X_{n+1}, which is γ(0)."

MEND = Question(
    "mend_the_ma1",
    "Mend the code",
    points=3,
    parts=[
        Function(
            "ma1_forecast",
            _ma1_forecast,
            cases=_ma1_cases,
            returns=["x_hat", "v"],
            forbid=[*DIRECT_SOLVE, "scipy.linalg.toeplitz", "statsmodels"],
            example=(np.array([3.0, -1]), 2, 1),
            mistakes=[
                *two_faults(
                    _ma1_forecast,
                    "Ask what the weight multiplies, and what v_n is taken from.",
                    [
                        ("values for innovations", _VALUES, {"x_t - x_hat": "x_t"}),
                        (
                            "flipped sign",
                            "An innovation is the value less its forecast.",
                            {"x_t - x_hat": "x_hat - x_t"},
                        ),
                        (
                            "brackets left out",
                            "The weight multiplies the whole innovation.",
                            {"weight * innovation": "weight * x_t - x_hat"},
                        ),
                        (
                            "old forecast kept",
                            "An MA(1) forgets: the forecast is the weighted innovation alone.",
                            {"x_hat = weight": "x_hat += weight"},
                        ),
                    ],
                    [
                        (
                            "wrong variance",
                            "Take what is explained from γ(0), not from v_{n−1}.",
                            {"gamma_0 - explained": "v - explained"},
                        ),
                        (
                            "noise for series",
                            _FROM_GAMMA,
                            {"gamma_0 - explained": "sigma2 - explained"},
                        ),
                        ("variance left out", _NO_V_IN_ERROR, {"weight**2 * v": "weight**2"}),
                        ("square left out", _NO_SQUARE, {"weight**2": "weight"}),
                        (
                            "wrong variance",
                            "The innovation has variance v_{n−1}, not γ(0).",
                            {"**2 * v": "**2 * gamma_0"},
                        ),
                        (
                            "limit used too soon",
                            "σ² is at best the limit of v_n.",
                            {"gamma_0 - explained": "sigma2"},
                        ),
                    ],
                ),
                *edits(
                    _ma1_forecast,
                    None,
                    (
                        "limit used too soon",
                        "The weight is θ_n1, which is not θ.",
                        {"gamma_1 / v": "theta"},
                    ),
                    (
                        "limit used too soon",
                        "The weight is θ_n1, which is not θ.",
                        {"weight * innovation": "theta * innovation"},
                    ),
                    (
                        "limit used too soon",
                        "The weight is θ_n1, which is not θ.",
                        {"gamma_1 / v": "theta", "weight**2 * v": "gamma_1**2 / v"},
                    ),
                    ("wrong divisor", _DIVISOR, {"gamma_1 / v": "gamma_1 / gamma_0"}),
                ),
            ],
        )
    ],
    hints=[
        "Both faults hide in the first step, where X̂_1 = 0 and v_0 = γ(0). Do the second by hand.",
        "Can v_n ever be smaller than σ², the variance of the noise that is still to come?",
    ],
)


def _draw_gauge(rng: Generator) -> dict[str, Any]:
    while True:
        days = np.cumsum(np.r_[rng.integers(1, 7, 11), rng.integers(4, 9)])
        q, r = int(rng.integers(3, 10)) / 10, int(rng.integers(3, 9))
        level = np.cumsum(rng.normal(size=11) * np.sqrt(q * np.diff(days[:-1], prepend=0)))
        readings = (level + np.sqrt(r) * rng.normal(size=11)).round(1) + 0.0
        g = Given(days=days[:-1], readings=readings, next_day=int(days[-1]), q=q, r=r)
        answers = np.array([_gauge(g, slip) for slip in ("", "no noise", "evenly")])
        apart = np.diff(np.sort(answers, axis=0), axis=0).min()
        if min(apart, np.abs(answers[0, 1] - r - answers[:, 1]).min()) > 0.05:
            return vars(g)


def _gauge(g: Given, slip: str = "") -> tuple[float, float]:
    n = len(g.days)
    t = np.arange(1, n + 2) if slip == "evenly" else np.r_[g.days, g.next_day]
    kappa = g.q * np.minimum.outer(t, t) + (slip != "no noise") * g.r * np.eye(n + 1)
    result = ts.innovations_algorithm(kappa)
    return result.predict(g.readings), result.mse(n)


def _lake(days: Array, readings: Array, next_day: int, q: float, r: float) -> Any:
    # The reading to come is the twelfth variable, so its day joins the others.
    t = np.append(days, next_day)
    # The readings on days s and t share min(s, t) steps of the walk, each of variance q. They
    # share an error only if s = t, so r goes on the diagonal of κ.
    rows = ts.innovations_algorithm(q * np.minimum.outer(t, t) + r * np.eye(len(t)))
    # The last row weights the innovations, the latest first, as `rows.predict(readings)` does.
    weights = rows.theta[-1, 1:]
    innovations = readings - rows.one_step(readings).fitted
    next_reading = weights @ innovations[::-1]
    # The count starts at v_0, so the error of the twelfth reading is v_11, the last.
    next_mse = rows.v[11]
    return next_reading, next_mse


def _readings(g: Given) -> None:
    from tsedu import plots

    ax = plots.panels(height=3)
    ax.plot(g.days, g.readings, "o")
    ax.axvline(g.next_day, color="black", linestyle=":")
    ax.set(title="Other readings, and the day of the next", xlabel="day", ylabel="cm")


_DIAGONAL = "Each has an error of its own, which adds r to the diagonal of κ, and nowhere else."
_FORECAST = "weights @ innovations[::-1]"
_NO_NOISE = {"+ r *": "+ 0 *"}
_EVENLY = (
    "gaps ignored",
    "The level moves every day, read or not: κ depends on the days of the readings.",
    {"np.append(days, next_day)": "np.arange(1, 13)"},
)
_OTHER_COVARIANCES = [
    (
        "variances swapped",
        "q belongs to the steps of the walk, and r to the errors of reading.",
        {"(q *": "(r *", "+ r *": "+ q *"},
    ),
    (
        "square too many",
        "q and r are already variances: do not square them.",
        {"(q *": "(q**2 *", "+ r *": "+ r**2 *"},
    ),
    (
        "root too many",
        "κ holds the variances q and r, not their square roots.",
        {"(q *": "(q**0.5 *", "+ r *": "+ r**0.5 *"},
    ),
    ("factor left out", "Each step of the walk has variance q, not 1.", {"(q *": "(1 *"}),
    (
        "errors pile up",
        "An error of reading is made once: it does not grow with the day.",
        {"np.eye(len(t))": "np.diag(t)"},
    ),
]

OWN_SERIES = Question(
    "the_gauge",
    "Forecast your own series",
    points=4,
    draw=_draw_gauge,
    worked=_lake,
    figure=_readings,
    parts=[
        Value(
            "next_reading",
            lambda g: _gauge(g)[0],
            atol=0.011,
            decimals=2,
            mistakes=edits(
                _lake,
                "next_reading",
                (
                    "last reading trusted",
                    f"This is the last reading itself, as if readings were exact. {_DIAGONAL}",
                    _NO_NOISE,
                ),
                _EVENLY,
            ),
            sometimes=edits(
                _lake,
                "next_reading",
                *_OTHER_COVARIANCES,
                ("values for innovations", _VALUES, {"innovations[::-1]": "readings[::-1]"}),
                ("values for innovations", _VALUES, {"innovations[::-1]": "readings"}),
                (
                    "index off by one",
                    "This predicts the eleventh reading. κ needs a twelfth row, for `next_day`.",
                    {_FORECAST: "rows.predict(readings[:-1])"},
                ),
                (
                    "reversed order",
                    "`predict` takes the readings oldest first.",
                    {_FORECAST: "rows.predict(readings[::-1])"},
                ),
                (
                    "mean for forecast",
                    "This is the mean of the readings. The level moves, so late ones count more.",
                    {_FORECAST: "readings.mean()"},
                ),
                # Often right to two decimals: the weights of the readings add up to nearly 1.
                (
                    "mean subtracted",
                    "The readings have mean 0, since M_0 = 0: do not centre them.",
                    {_FORECAST: "readings.mean() + rows.predict(readings - readings.mean())"},
                ),
            ),
        ),
        Value(
            "next_mse",
            lambda g: _gauge(g)[1],
            atol=0.011,
            decimals=2,
            mistakes=edits(
                _lake,
                "next_mse",
                (
                    "noise left out",
                    f"This is the walk's steps alone, as if readings were exact. {_DIAGONAL}",
                    _NO_NOISE,
                ),
                _EVENLY,
                (
                    "level for reading",
                    "This is the error in predicting the level. The keeper will misread it again.",
                    {"v[11]": "v[11] - r"},
                ),
                (
                    "wait left out",
                    "The next reading is on `next_day`, not on the day after the last.",
                    {"days, next_day)": "days, days[-1] + 1)"},
                ),
                (
                    "level taken as known",
                    "This is r and the steps to come. But the last level is uncertain too.",
                    {"rows.v[11]": "q * (t[-1] - t[-2]) + r"},
                ),
                (
                    "last reading trusted",
                    "This is the error of repeating the last reading. One can do better.",
                    {"rows.v[11]": "q * (t[-1] - t[-2]) + 2 * r"},
                ),
                (
                    "errors pile up",
                    "An error of reading is no step of the walk: r stays on the diagonal.",
                    {"(q *": "((q + r) *", "+ r *": "+ 0 *"},
                ),
                (
                    "past left out",
                    "This is the variance of the reading, before anything is explained.",
                    {"rows.v[11]": "q * t[-1] + r"},
                ),
            ),
            sometimes=edits(
                _lake,
                "next_mse",
                *_OTHER_COVARIANCES,
                (
                    "index off by one",
                    "This is v_10, the error of the eleventh reading. The twelfth is asked.",
                    {"v[11]": "v[10]"},
                ),
            ),
        ),
    ],
    hints=[
        "Number the readings 1 to 12, the last being the one to come. Their κ is 12 × 12.",
        "The levels on days s and t have covariance q min(s, t). Where does r come in?",
        "`ts.innovations_algorithm(kappa)` has `.predict(readings)` and `.v`.",
    ],
)


def _draw_factors(rng: Generator) -> dict[str, Any]:
    a = float(rng.choice([-4, -2.5, -2, 2, 2.5, 4]))
    b = float(rng.choice([-0.7, -0.6, -0.3, 0.3, 0.6, 0.7]))
    return {"a": a, "b": b, "sigma2": int(rng.integers(2, 6))}


def _twin(a: float, b: float, sigma2: float) -> Any:
    # The algorithm sees only covariances, and converges to the invertible model that has them.
    # Y is not invertible. Its twin has the inverse coefficient, and the same γ(0) and γ(1) if
    # its noise is a² times larger. That noise is what can never be predicted.
    twin = 1 / a
    limit_error = a**2 * sigma2
    # The second stage is invertible, and stays. Expand (1 + twin B)(1 + b B).
    theta_1 = twin + b
    theta_2 = twin * b
    limit_weights = [theta_1, theta_2]
    return limit_weights, limit_error


_ONLY_A = "Exchange only the factor that is not invertible."
_SAME_VARIANCE = "The twin's noise must give the same γ(0): check it."

LIMITS = Question(
    "the_twin",
    "Find the twin",
    points=3,
    draw=_draw_factors,
    worked=_twin,
    parts=[
        Value(
            "limit_weights",
            lambda g: ts.ARMA.from_roots([], [-g.a, -1 / g.b]).ma,
            atol=0.002,
            decimals=3,
            weight=2,
            mistakes=edits(
                _twin,
                "limit_weights",
                (
                    "invertibility assumed",
                    "These are the model's own coefficients, but its noise cannot be recovered.",
                    {"1 / a": "a"},
                ),
                ("wrong twin", _ONLY_A, {"+ b": "+ 1 / b", "* b": "/ b"}),
                ("wrong twin", _ONLY_A, {"1 / a": "a", "+ b": "+ 1 / b", "* b": "/ b"}),
                (
                    "product not expanded",
                    "These belong to the two stages. Multiply them out, to get an MA(2).",
                    {"theta_1, theta_2": "twin, b"},
                ),
                (
                    "product not expanded",
                    "These are a and b. X is their product, an MA(2), and it is not invertible.",
                    {"theta_1, theta_2": "a, b"},
                ),
                (
                    "wrong twin",
                    "Invert the coefficient of one stage, not those of the expanded MA(2).",
                    {"theta_1, theta_2": "1 / (a + b), 1 / (a * b)"},
                ),
                (
                    "flipped sign",
                    "The twin's coefficient is 1 / a, with the sign of a.",
                    {"1 / a": "-1 / a"},
                ),
                (
                    "twin used once",
                    "The twin replaces a in both coefficients.",
                    {"twin * b": "a * b"},
                ),
            ),
        ),
        Value(
            "limit_error",
            lambda g: g.sigma2 * g.a**2,
            atol=0.002,
            decimals=3,
            mistakes=edits(
                _twin,
                "limit_error",
                (
                    "invertibility assumed",
                    "The error falls to σ² only if the noise can be recovered from the past.",
                    {"a**2 * ": ""},
                ),
                ("square left out", _SAME_VARIANCE, {"a**2": "abs(a)"}),
                (
                    "divided for multiplied",
                    f"A smaller coefficient needs a larger noise. {_SAME_VARIANCE}",
                    {"a**2": "a**-2"},
                ),
                ("wrong twin", _ONLY_A, {"a**2": "(a * b) ** 2"}),
                ("wrong twin", _ONLY_A, {"a**2": "b**2"}),
                (
                    "past left out",
                    "This is γ(0) of X, which is v_0. A past makes the error smaller.",
                    {"a**2": "(1 + (a + b) ** 2 + (a * b) ** 2)"},
                ),
                (
                    "variance for error",
                    "This is the variance of Y. The limit is that of the twin's noise.",
                    {"a**2": "(1 + a**2)"},
                ),
                (
                    "variance for error",
                    "The second stage is invertible: it adds nothing to the error.",
                    {"a**2": "a**2 * (1 + b**2)"},
                ),
            ),
        ),
    ],
    hints=[
        "The covariances of X depend only on those of Y. Which invertible MA(1) has the same?",
        "Put that twin in place of Y, and expand X as an MA(2). It is invertible.",
    ],
)

QUESTIONS = [BY_HAND, READ, WRITE, MEND, OWN_SERIES, LIMITS]
