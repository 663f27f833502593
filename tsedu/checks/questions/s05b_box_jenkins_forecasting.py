"""Sheet 05b: validating an ARIMA model, and forecasting with it."""

import warnings
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.polynomial.polynomial import polymul, polypow
from numpy.random import Generator
from scipy.signal import lfilter
from scipy.special import chdtri, ndtri

import tsedu as ts
from tsedu._support.inputs import Array
from tsedu.boxjenkins import ARIMAFit
from tsedu.checks import Choice, Function, Mistake, Model, Question, Value
from tsedu.checks.authoring.edits import edits, two_faults
from tsedu.checks.authoring.question import Given
from tsedu.checks.causes.steps import on_paper


def _ljung_box(n: int, rho: Any) -> float:
    return float(n * (n + 2) * np.sum(np.square(rho) / (n - np.arange(1, len(rho) + 1))))


def _draw_correlations(rng: Generator) -> dict[str, Any]:
    """Q is clear of the critical value, and where it rejects, 5 degrees would not."""
    p, q = [(2, 0), (1, 1), (0, 2), (2, 1), (1, 2)][rng.integers(5)]
    limit, rejects = chdtri(5 - p - q, 0.05), bool(rng.integers(2))
    low, high = (limit + 0.5, 10.8) if rejects else (3, limit - 0.5)
    while True:
        n, rho = 10 * int(rng.integers(5, 9)), rng.integers(-25, 26, 5) / 100
        if low < _ljung_box(n, rho) < high:
            return {"n": n, "p": p, "q": q, "rho": rho.tolist(), "_rejects": rejects}


def _test(n: int, p: int, q: int, rho: list[float]) -> Any:
    # Square the correlation at each lag h, and divide it by n − h.
    h = np.arange(1, 6)
    terms = np.array(rho) ** 2 / (n - h)
    # Add the five terms, and multiply by n (n + 2).
    total = np.sum(terms)
    Q = n * (n + 2) * total
    # Each AR or MA coefficient costs one of the H = 5 degrees of freedom. The mean costs none.
    degrees = 5 - p - q
    # A large Q speaks against white noise: reject it when Q is above the quantile.
    quantile = {1: 3.84, 2: 5.99, 3: 7.81, 4: 9.49, 5: 11.07}[degrees]
    rejected = quantile < Q
    return Q, degrees, rejected


_REJECTION = "White noise is rejected when Q is above the quantile for H − p − q degrees."

LJUNG_BOX = Question(
    "ljung_box_by_hand",
    "Ljung-Box by hand",
    points=3,
    draw=_draw_correlations,
    worked=_test,
    parts=[
        Value(
            "Q",
            lambda g: _ljung_box(g.n, g.rho),
            atol=0.06,
            decimals=1,
            mistakes=edits(
                _test,
                "Q",
                (
                    "wrong divisor",
                    "That is n Σ ρ̂(h)². Ljung and Box weigh lag h by n (n + 2) / (n − h).",
                    {"(n - h)": "(n + 2)"},
                ),
                ("divisor left out", "Divide each square by n − h.", {" / (n - h)": ""}),
            ),
            sometimes=edits(
                _test,
                "Q",
                (
                    "square left out",
                    "Square each correlation, so that their signs cannot cancel.",
                    {" ** 2": ""},
                ),
                (
                    "sign kept in the square",
                    "A square is positive: type `(-0.2)**2`, since `-0.2**2` is −0.04.",
                    {" ** 2": " * np.abs(rho)"},
                ),
                (
                    "index off by one",
                    "The lags are h = 1, …, 5, and Python counts from 0.",
                    {"arange(1, 6)": "arange(5)"},
                ),
                (
                    "one divisor for all lags",
                    "Each lag has its own divisor, n − h; yours is n − 5 for all.",
                    {"(n - h)": "(n - 5)"},
                ),
                (
                    "one divisor for all lags",
                    "Each lag has its own divisor, n − h; yours is n for all.",
                    {"(n - h)": "n"},
                ),
                (
                    "flipped sign",
                    "The factor is n (n + 2), with a plus.",
                    {"(n + 2) *": "(n - 2) *"},
                ),
                ("flipped sign", "The divisor is n − h, with a minus.", {"(n - h)": "(n + h)"}),
                (
                    "factor left out",
                    "The factor is n (n + 2): both n and n + 2.",
                    {"n * (n + 2)": "(n + 2)"},
                ),
                (
                    "factor left out",
                    "The factor is n (n + 2): both n and n + 2.",
                    {"n * (n + 2)": "n"},
                ),
                (
                    "one divisor for all lags",
                    "Each lag has its own divisor, n − h; yours is n − 1 for all.",
                    {"(n - h)": "(n - 1)"},
                ),
                ("wrong factor", "The factor is n (n + 2), not n².", {"(n + 2) *": "n *"}),
                (
                    "square of the sum",
                    "Square each correlation, then add.",
                    {"np.sum(terms)": "np.sum(rho / np.sqrt(n - h)) ** 2"},
                ),
            ),
        ),
        Value(
            "degrees",
            lambda g: 5 - g.p - g.q,
            mistakes=[
                Mistake(
                    "fit forgotten", "These are residuals: fitting costs degrees.", lambda g: 5
                ),
                Mistake(
                    "one degree too few",
                    "Only the AR and MA coefficients are subtracted: not the mean, nor σ².",
                    lambda g: 4 - g.p - g.q,
                ),
                Mistake(
                    "values for lags",
                    "Start from the number of lags H, not from n.",
                    lambda g: g.n - g.p - g.q,
                ),
            ],
            sometimes=[
                Mistake(
                    "coefficients for degrees",
                    "This is p + q, to be taken from H.",
                    lambda g: g.p + g.q,
                ),
                Mistake("MA part left out", "The MA coefficients count too.", lambda g: 5 - g.p),
                Mistake("AR part left out", "The AR coefficients count too.", lambda g: 5 - g.q),
                Mistake("H − 1", "One degree goes for each AR or MA coefficient.", lambda g: 4),
            ],
        ),
        Choice(
            "rejected", lambda g: g._rejects, options=[True, False], why_not=lambda *_: _REJECTION
        ),
    ],
    hints=["Q = n (n + 2) Σ ρ̂(h)² / (n − h), for h = 1, …, 5.", _REJECTION],
)

_FAULTS = ["autocorrelation", "arch", "skewness", "none"]


def _residuals(rng: Generator, fault: str) -> Array:
    """Residuals drawn again until they plainly have this fault, and no other."""
    while True:
        z = rng.normal(size=400)
        if fault == "autocorrelation":
            z = lfilter([0.9], [1, -0.35 * rng.choice([-1, 1])], z)
        elif fault == "arch":
            z *= np.repeat(rng.permutation([0.4] * 5 + [1.5] * 3), 50)
        elif fault == "skewness":
            z = (z**2 + rng.normal(size=400) ** 2 - 2) / 2 * rng.choice([-1, 1])
        z = z.round(2)
        sizes = [np.abs(ts.acf(y, 8)[1:]).max() / ts.white_noise_band(400) for y in (z, z**2)]
        sizes.append(abs(ts.skewness_test(z).statistic) / 1.96)
        faults = zip(_FAULTS, sizes, strict=False)
        if all(size > 2.5 if name == fault else size < 0.9 for name, size in faults):
            return z


def _tested_residuals(rng: Generator, fault: str) -> Array:
    """Residuals on which the tests, at the usual numbers of lags, agree with the eye."""
    tests = {"autocorrelation": ts.ljung_box, "arch": ts.arch_test}
    while True:
        z = _residuals(rng, fault)
        if all(
            test(z, lags).rejected == (name == fault)
            for name, test in tests.items()
            for lags in (4, 5, 8, 10, 12, 20)
        ):
            return z


def _draw_three(
    rng: Generator, residuals: Callable[[Generator, str], Array] = _residuals
) -> dict[str, Any]:
    faults = rng.permutation(_FAULTS)[:3].tolist()
    series = {letter: residuals(rng, fault) for letter, fault in zip("abc", faults, strict=True)}
    return series | {"_faults": faults}


def _read(a: Array, b: Array, c: Array) -> Any:
    # A stem inside the band could be 0.
    band = 1.96 / np.sqrt(len(a))
    # First column: a stem outside the band is autocorrelation. Here is each row's longest.
    longest = [abs(ts.acf(z, 8)[1:]).max() for z in (a, b, c)]
    # Second column: if the squares are correlated, large residuals come together. That is ARCH.
    longest_of_squares = [abs(ts.acf(z**2, 8)[1:]).max() for z in (a, b, c)]
    # Third column: one tail much longer than the other is skewness. A test says what the eye sees.
    lopsided = [ts.skewness_test(z).rejected for z in (a, b, c)]
    # A row in which all three panels are in order has no fault.
    _seen = zip(
        np.array(longest) > band, np.array(longest_of_squares) > band, lopsided, strict=True
    )
    fault_a, fault_b, fault_c = (_FAULTS[[*row, True].index(True)] for row in _seen)
    return fault_a, fault_b, fault_c


def _panels(g: Given) -> None:
    from tsedu import plots

    look: dict[str, Any] = {"first": 1, "band": ts.white_noise_band(400), "ylim": (-0.5, 0.5)}
    for axes, letter in zip(plots.panels(3, 3, height=7), "abc", strict=True):
        z = getattr(g, letter)
        plots.stems(ts.acf(z, 8)[1:], ax=axes[0], title=f"{letter}: ACF", **look)
        plots.stems(ts.acf(z**2, 8)[1:], ax=axes[1], title="ACF of the squares", **look)
        axes[2].hist(z, 21)
        axes[2].set(title="histogram", xlabel="residual")


def _fault_of(i: int) -> Choice:
    return Choice(
        f"fault_{'abc'[i]}",
        lambda g: g._faults[i],
        options=_FAULTS,
        why_not={
            "arch": "ARCH shows in the ACF of the squares, which stays inside the band here.",
            "skewness": "Skewness needs one tail much longer than the other, not two long tails.",
            "none": "One panel of this row is amiss: check both correlograms, then the two tails.",
        },
        mistakes=[
            Mistake(
                "correlograms misread",
                "The correlogram that would show this fault stays inside the band. The first is "
                "about the values (autocorrelation), and the second about their sizes (ARCH).",
                lambda g: "arch" if g._faults[i] == "autocorrelation" else "autocorrelation",
            )
        ],
    )


FIRST_READ = Question(
    "read_the_residuals",
    "Read the residuals",
    points=3,
    draw=_draw_three,
    worked=_read,
    figure=_panels,
    parts=[_fault_of(i) for i in range(3)],
    hints=["Each column looks for one fault. Which panel of the row, if any, is amiss?"],
)
READ = replace(
    FIRST_READ,
    id="name_the_fault",
    draw=partial(_draw_three, residuals=_tested_residuals),
    edition=2,
    replaces=FIRST_READ.id,
)


def _draw_arma(rng: Generator) -> dict[str, Any]:
    return {
        "delta": int(rng.integers(2, 7)),
        "phi": int(rng.integers(5, 9)) / 10,
        "theta": int(rng.integers(2, 5)) / 10,
        "sigma2": int(rng.choice([4, 9])),
        "last_value": int(rng.integers(80, 200)) / 10,
        "last_residual": int(rng.integers(10, 30) * rng.choice([-1, 1])) / 10,
    }


def _draw_telling_arma(rng: Generator) -> dict[str, Any]:
    """With ψ_1 = 1, a width that takes no account of φ and θ would pass."""
    while True:
        drawn = _draw_arma(rng)
        if not np.isclose(drawn["phi"] + drawn["theta"], 1):
            return drawn


def _two_steps(
    delta: float, phi: float, theta: float, sigma2: float, last_value: float, last_residual: float
) -> Any:
    # Write the model at time n + 1, with 0 for the noise Z_{n+1}, which is still to come.
    first = delta + phi * last_value + theta * last_residual
    # At n + 2, the first forecast stands for X_{n+1}, and both noises are still to come.
    second = delta + phi * first
    next_two = [first, second]
    # The error is Z_{n+2} + ψ_1 Z_{n+1}: the shock Z_{n+1} arrives through φ and through θ.
    psi_1 = phi + theta
    variance = sigma2 * (1 + psi_1**2)
    # A Gaussian falls within 1.96 standard deviations of its mean 95 % of the time.
    std_error = np.sqrt(variance)
    half_width = 1.96 * std_error
    return next_two, half_width


def _next_two(g: Given) -> Array:
    """By another road: after one step, the gap to the mean shrinks by φ."""
    mean = g.delta / (1 - g.phi)
    gap = g.phi * (g.last_value - mean) + g.theta * g.last_residual
    return np.array([mean + gap, mean + g.phi * gap])


def _half_width(g: Given, z: float = 1.96) -> float:
    return float(z * np.sqrt(g.sigma2) * np.linalg.norm(ts.ARMA([g.phi], [g.theta]).psi(1)))


FIRST_FORECAST = Question(
    "forecast_by_hand",
    "Forecast by hand",
    points=3,
    draw=_draw_arma,
    worked=_two_steps,
    parts=[
        Value(
            "next_two",
            _next_two,
            atol=0.015,
            decimals=2,
            allowed=[on_paper(_two_steps, "next_two", 2)],
            mistakes=edits(
                _two_steps,
                "next_two",
                ("constant left out", "Add δ at each step.", {"delta + ": ""}),
                (
                    "constant left out",
                    "δ enters the second step too.",
                    {"second = delta + ": "second = "},
                ),
                ("flipped sign", "The course writes + θ Z_{t−1}.", {"+ theta *": "- theta *"}),
                (
                    "residual used twice",
                    "At h = 2 the MA term holds Z_{n+1}, which is still to come.",
                    {"phi * first": "phi * first + theta * last_residual"},
                ),
                (
                    "MA part left out",
                    "Z_n is past, and its estimate is known: θ times it enters the first step.",
                    {" + theta * last_residual": ""},
                ),
            ),
            sometimes=edits(
                _two_steps,
                "next_two",
                (
                    "constant for mean",
                    "δ is the constant, not the mean: φ multiplies X_n itself.",
                    {
                        "phi * last_value": "phi * (last_value - delta)",
                        "phi * first": "phi * (first - delta)",
                    },
                ),
                (
                    "φ applied twice",
                    "One step from the first forecast takes φ once, not φ².",
                    {"phi * first": "phi**2 * first"},
                ),
                (
                    "value for residual",
                    "θ multiplies the last residual, not the last value.",
                    {"theta * last_residual": "theta * last_value"},
                ),
                (
                    "forecast for residual",
                    "At h = 2, θ multiplies a noise still to come, whose forecast is 0.",
                    {"phi * first": "(phi + theta) * first"},
                ),
                (
                    "last value used twice",
                    "At h = 2, φ multiplies X_{n+1}: put its forecast in its place.",
                    {"phi * first": "phi * last_value"},
                ),
                (
                    "future noise not 0",
                    "Z_{n+1} is still to come, so its forecast is 0, not the last residual.",
                    {"theta * last_residual": "(1 + theta) * last_residual"},
                ),
                (
                    "φ and θ swapped",
                    "φ multiplies the last value, and θ the last residual.",
                    {"phi * ": "theta  * ", "theta * last_r": "phi * last_r"},
                ),
            ),
        ),
        Value(
            "half_width",
            _half_width,
            atol=0.04,
            decimals=2,
            allowed=[partial(_half_width, z=1.959964), on_paper(_two_steps, "half_width", 2)],
            mistakes=edits(
                _two_steps,
                "half_width",
                (
                    "index off by one",
                    "That is the interval for h = 1. Two steps ahead, two shocks are unknown.",
                    {"phi + theta": "0"},
                ),
                (
                    "quantile left out",
                    "That is σ_2. How many standard deviations hold 95 % of a Gaussian?",
                    {"1.96 * ": ""},
                ),
                (
                    "MA part left out",
                    "Z_{n+1} reaches X_{n+2} by two roads: through θ as well as φ.",
                    {"phi + theta": "phi"},
                ),
                (
                    "AR part left out",
                    "Z_{n+1} reaches X_{n+2} by two roads: through φ as well as θ.",
                    {"phi + theta": "theta"},
                ),
                (
                    "variance for standard deviation",
                    "You are given σ², and the interval needs σ.",
                    {"sigma2 * (": "sigma2**2 * ("},
                ),
                (
                    "root left out",
                    "1.96 multiplies the standard deviation of the error, not its variance.",
                    {"np.sqrt(variance)": "variance"},
                ),
                (
                    "rounded quantile",
                    "This is two standard deviations; for 95 %, take 1.96.",
                    {"1.96 * ": "2 * "},
                ),
                (
                    "one tail for two",
                    "1.645 leaves 5 % on each side. A 95 % interval leaves 2.5 %.",
                    {"1.96 * ": "1.645 * "},
                ),
                (
                    "whole width",
                    "This is the whole width, and half of it is asked.",
                    {"1.96 * ": "3.92 * "},
                ),
            ),
            sometimes=edits(
                _two_steps,
                "half_width",
                (
                    "ψ_0 left out",
                    "The latest shock, Z_{n+2}, counts too, with the weight ψ_0 = 1.",
                    {"1 + psi_1": "psi_1"},
                ),
                (
                    "random walk",
                    "σ √2 is for a random walk. Here Z_{n+1} has the weight ψ_1.",
                    {"phi + theta": "1"},
                ),
                (
                    "product for sum",
                    "The two roads of Z_{n+1}, through φ and through θ, add up.",
                    {"phi + theta": "phi * theta"},
                ),
                (
                    "wrong weight",
                    "The error at h = 2 holds ψ_0 and ψ_1, not ψ_2.",
                    {"phi + theta": "phi * (phi + theta)"},
                ),
                (
                    "root cut short",
                    "The root covers 1 + ψ_1² as well as σ².",
                    {"(1 + psi_1**2)": "(1 + psi_1**2)**2"},
                ),
                (
                    "squares added",
                    "φ and θ carry the same shock: add them, then square.",
                    {"psi_1**2": "phi**2 + theta**2"},
                ),
                (
                    "flipped sign",
                    "The course writes + θ Z_{t−1}, so θ adds to φ in ψ_1.",
                    {"phi + theta": "phi - theta"},
                ),
                (
                    "one term too many",
                    "At h = 2 the sum has two terms, ψ_0² and ψ_1².",
                    {"psi_1**2": "psi_1**2 + (phi * psi_1)**2"},
                ),
                (
                    "standard deviations added",
                    "The two shocks are uncorrelated: add their variances, then take the root.",
                    {"(1 + psi_1**2)": "(1 + psi_1)**2"},
                ),
                (
                    "variance of the process",
                    "This is the width far ahead, from γ(0). At h = 2, only two shocks are "
                    "unknown.",
                    {"psi_1**2": "psi_1**2 / (1 - phi**2)"},
                ),
            ),
        ),
    ],
    hints=[
        "Write the model at times n + 1 and n + 2, and put 0 for each noise still to come.",
        "The error at h = 2 is Z_{n+2} + ψ_1 Z_{n+1}. Find ψ_1 from the same two equations.",
    ],
)
FORECAST = replace(
    FIRST_FORECAST,
    id="forecast_two_steps",
    draw=_draw_telling_arma,
    edition=2,
    replaces=FIRST_FORECAST.id,
)


def _arch(z: Array, m: int) -> float:
    # The squares to explain are those that have m squares before them.
    y = z[m:] ** 2
    # The columns of A are these earlier squares, one for each lag, and a column of ones for a_0.
    lagged = [z[m - j : -j] ** 2 for j in range(1, m + 1)]
    A = np.column_stack([np.ones(len(y)), *lagged])
    # Fit by least squares. R² is the share of the variance of y that the fit explains.
    errors = y - A @ np.linalg.lstsq(A, y)[0]
    r_squared = 1 - np.mean(errors**2) / np.var(y)
    # The statistic is T R², where T is the number of rows of the regression.
    T = len(y)
    return float(T * r_squared)


def _arch_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    yield np.array([1.0, -1, 2, -4, 5, -rng.integers(2, 7)]), 1
    yield rng.normal(size=12).round(2), 2
    yield rng.normal(size=200) * np.repeat([1, 3, 1, 4], 50), 5


_NO_CONSTANT = {"np.ones(len(y)), ": ""}
_A_0 = "Squares do not have mean 0: the regression needs a_0."
_ROWS = "T is the number of rows of the regression"

MEND = Question(
    "mend_the_arch_test",
    "Mend the ARCH test",
    points=3,
    parts=[
        Function(
            "arch_statistic",
            _arch,
            cases=_arch_cases,
            example=(np.array([1.0, -1, 2, -3, 3]), 1),
            allowed=[lambda z, m: ts.arch_test(z, m).statistic],
            mistakes=[
                *two_faults(
                    _arch,
                    "Hold the columns of A, and the factor of R², against the lesson.",
                    [
                        ("constant left out", _A_0, _NO_CONSTANT),
                        (
                            "sign hidden",
                            f"An absolute value hides the negative R², and leaves its cause. "
                            f"{_A_0}",
                            _NO_CONSTANT | {"* r_squared": "* abs(r_squared)"},
                        ),
                        (
                            "sign hidden at 0",
                            f"A floor at 0 hides the negative R², and leaves its cause. {_A_0}",
                            _NO_CONSTANT | {"* r_squared": "* max(r_squared, 0)"},
                        ),
                        (
                            "R² not centred",
                            f"R² was right to divide by the variance of y. {_A_0}",
                            _NO_CONSTANT | {"np.var(y)": "np.mean(y**2)"},
                        ),
                        (
                            "only y centred",
                            "Centring y alone does not stand for a_0: give A a column of ones.",
                            _NO_CONSTANT | {"z[m:] ** 2": "z[m:] ** 2 - np.mean(z[m:] ** 2)"},
                        ),
                    ],
                    [
                        (
                            "wrong count",
                            f"{_ROWS}, and the first m values have none.",
                            {"T = len(y)": "T = len(z)"},
                        ),
                        (
                            "count of n − 1",
                            f"{_ROWS}, which depends on m.",
                            {"T = len(y)": "T = len(z) - 1"},
                        ),
                        (
                            "count one over",
                            f"{_ROWS}: add nothing to it.",
                            {"T = len(y)": "T = len(y) + 1"},
                        ),
                        (
                            "lags for rows",
                            f"{_ROWS}, not the number of lags.",
                            {"T = len(y)": "T = m"},
                        ),
                        (
                            "count one short",
                            f"{_ROWS}: take nothing off it.",
                            {"T = len(y)": "T = len(y) - 1"},
                        ),
                    ],
                ),
                *edits(
                    _arch,
                    None,
                    (
                        "residuals centred",
                        "Square z as it is: residuals are taken to have mean 0.",
                        {"y = z[m:]": "z = z - z.mean(); y = z[m:]"},
                    ),
                    (
                        "wrong divisor",
                        "R² was right to divide by the variance of y.",
                        {"np.var(y)": "np.mean(y**2)"},
                    ),
                    (
                        "wrong divisor",
                        "R² divides by the variance of the squares y, not of z.",
                        {"np.var(y)": "np.var(z)"},
                    ),
                    (
                        "squared twice",
                        "1 − mean square / variance is R² already.",
                        {"* r_squared": "* r_squared**2"},
                    ),
                    (
                        "divisors differ",
                        "The two variances in R² need the same divisor: leave `np.var(y)` as it "
                        "was.",
                        {"np.var(y)": "np.var(y, ddof=1)"},
                    ),
                    (
                        "sum for mean",
                        "R² compares a mean square with a variance, or a sum with a sum.",
                        {"np.mean(errors": "np.sum(errors"},
                    ),
                ),
            ],
        )
    ],
    hints=[
        "R² can be negative only if the regression cannot even fit the mean of y.",
        "How many equations does the regression have?",
    ],
)


def _draw_sales(rng: Generator) -> dict[str, Any]:
    """Sixteen years of quarters from an airline model on logs; fewer often fit a unit MA root."""
    ma = polymul([1, -rng.uniform(0.3, 0.5)], [1, 0, 0, 0, -rng.uniform(0.25, 0.4)])
    wander = lfilter(ma, [1, -1, 0, 0, -1, 1], rng.normal(0, 0.025, 64))
    logs = 5.5 + 0.025 * np.arange(64) + np.tile(rng.permutation([-0.2, -0.05, 0.05, 0.2]), 16)
    quarters = pd.date_range("2007", periods=64, freq="QS")
    return {"x": pd.Series(np.exp(logs + wander).round(1), quarters)}


_ORDERS = [(0, 1, 0), (1, 1, 0), (0, 1, 1)]


@lru_cache(maxsize=16)
def _fit(x: tuple[float, ...], order: Any, seasonal: Any, log: bool) -> ARIMAFit:
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        return ts.fit_arima(x, order, seasonal, log=log)


def _contest(x: pd.Series, log: bool = True) -> list[ARIMAFit]:
    return [_fit(tuple(x), order, (0, 1, 1, 4), log) for order in _ORDERS]


def _ranked(g: Given) -> list[ARIMAFit]:
    return sorted(_contest(g.x), key=lambda fit: fit.bic)


def _plan(x: pd.Series) -> Any:
    # Fit each order with `ts.fit_arima(x, order, (0, 1, 1, 4), log=True)`, and read its `.bic`.
    _fits = _contest(x)
    orders, bic = _ORDERS, [fit.bic for fit in _fits]
    # Schwarz's criterion is a cost: the lowest wins.
    order, model = orders[np.argmin(bic)], _fits[np.argmin(bic)]
    # An 80 % interval leaves 10 % on each side, so sales pass its upper bound one time in ten.
    upper = model.forecast(4).interval(0.8)[1]
    # The last quarter of 2023 is four steps ahead.
    stock = np.asarray(upper)[3]
    return order, model, stock


def _sales(g: Given) -> None:
    from tsedu import plots

    plots.series(g.x, title="Other sales", ylabel="units")


def _stock(model: ARIMAFit) -> float:
    return float(np.asarray(model.forecast(4).interval(0.8)[1])[-1])


def _from_table(g: Given, z: float) -> float:
    """The stock, with `z` for the Gaussian quantile on the scale of the logs."""
    model = _ranked(g)[0]
    median = np.asarray(model.forecast(4).mean)[-1]
    return float(median * (_stock(model) / median) ** (z / ndtri(0.9)))


def _stock_of_theirs(g: Given, answers: Any) -> float:
    model = answers.model
    order, seasonal = (each and tuple(map(int, each)) for each in (model.order, model.seasonal))
    fits = (_fit(tuple(model.series), order, seasonal, log) for log in (True, False))
    return _stock(next(fit for fit in fits if abs(fit.bic - model.bic) < 0.01))


def _rounded_up(mistake: Mistake) -> Mistake:
    return replace(mistake, wrong=lambda g: np.ceil(mistake.wrong(g)))


_BOUND = "interval(0.8)[1]"
_WRONG_STOCKS = edits(
    _plan,
    "stock",
    (
        "two tails for one",
        "A 90 % interval leaves only 5 % above its upper bound.",
        {"(0.8)": "(0.9)"},
    ),
    (
        "default level",
        "This is the bound of the 95 % interval, which leaves 2.5 % above it.",
        {"(0.8)": "()"},
    ),
    (
        "wrong tail",
        "Sales exceed this quantity with probability 90 %.",
        {"(0.8)[1]": "(0.8)[0]"},
    ),
    (
        "uncertainty left out",
        "Sales exceed the forecast itself half of the time.",
        {_BOUND: "mean"},
    ),
    (
        "tail for level",
        "`interval` takes the probability between its bounds, not the one above them.",
        {"(0.8)": "(0.1)"},
    ),
    (
        "wrong tail and level",
        "This is the lower bound of the 90 % interval: sales exceed it 95 % of the time.",
        {"(0.8)[1]": "(0.9)[0]"},
    ),
)
_OTHER_STOCKS = edits(
    _plan,
    "stock",
    (
        "tails for level",
        "`interval` takes the probability between its bounds, not the one outside them.",
        {"(0.8)": "(0.2)"},
    ),
    (
        "wrong horizon",
        "This is for the first quarter of 2023. The last is four steps ahead.",
        {"[3]": "[0]"},
    ),
    (
        "wrong horizon",
        "This is for the third quarter of 2023. The last is four steps ahead.",
        {"[3]": "[2]"},
    ),
    (
        "wrong horizon",
        "This is twelve steps ahead, and the steps are quarters.",
        {"(4)": "(12)", "[3]": "[11]"},
    ),
    (
        "wrong horizon",
        "This is for the first quarter of 2024: Python counts from 0.",
        {"(4)": "(5)", "[3]": "[4]"},
    ),
    (
        "margin for quantile",
        "This is the forecast plus 10 %. The 10 % is a probability.",
        {_BOUND: "mean * 1.1"},
    ),
    (
        "whole year",
        "This adds the four quarters, and only the last is asked.",
        {"[3]": ".sum()"},
    ),
    (
        "Gaussian on the wrong scale",
        "The errors are Gaussian for the logs, not for the sales, so the interval is "
        "not "
        "the forecast ± z × `std_error`. Use `interval`.",
        {_BOUND: "mean + 1.2816 * model.forecast(4).std_error"},
    ),
)

OWN_SERIES = Question(
    "your_own_study",
    "Plan your own stock",
    points=4,
    draw=_draw_sales,
    worked=_plan,
    figure=_sales,
    parts=[
        Model(
            "model",
            lambda g: _ranked(g)[0],
            attributes=["order", "seasonal", "series", "bic"],
            atol=1e-3,
            mistakes=[
                Mistake(
                    "highest BIC",
                    "BIC is a cost: the lowest wins, and −100 is lower than −90.",
                    lambda g: _ranked(g)[-1],
                ),
                Mistake(
                    "second-best BIC",
                    "Another candidate has a lower BIC. Compare `.bic`, not `.aic` or `.loglik`.",
                    lambda g: _ranked(g)[1],
                ),
                *(
                    Mistake(
                        "logs left out",
                        "The swings grow with the level: pass log=True.",
                        partial(lambda i, g: _contest(g.x, log=False)[i], i),
                    )
                    for i in range(len(_ORDERS))
                ),
            ],
        ),
        Value(
            "stock",
            lambda g: _stock(_ranked(g)[0]),
            atol=0.51,
            decimals=0,
            # A table gives 1.28 or 1.282, and a stock may be rounded up.
            accept=lambda n, g: _from_table(g, 1.28) - 0.51 <= n <= np.ceil(_from_table(g, 1.282)),
            allowed=[partial(_from_table, z=1.28), lambda g: np.ceil(_stock(_ranked(g)[0]))],
            follows=_stock_of_theirs,
            mistakes=_WRONG_STOCKS,
            sometimes=[*_OTHER_STOCKS, *map(_rounded_up, [*_WRONG_STOCKS, *_OTHER_STOCKS])],
        ),
    ],
    hints=[
        "`ts.fit_arima(x, order, (0, 1, 1, 4), log=True)` fits one candidate, and `.bic` rates it.",
        "Which two-sided interval leaves 10 % above its upper bound?",
    ],
)


def _std_errors(ar: Array, d: int, ma: Array, sigma2: float, horizon: int) -> Array:
    # First the ψ weights of the differenced series, as many as the horizon. ψ_0 is 1.
    psi = np.r_[1.0, np.zeros(horizon - 1)]
    for j in range(1, horizon):
        # θ_j is entry j − 1 of `ma`, and 0 beyond its end.
        theta_j = ma[j - 1] if j <= len(ma) else 0.0
        # Each φ_i carries the weight from i steps before, as far back as ψ_0.
        carried = sum(ar[i - 1] * psi[j - i] for i in range(1, min(j, len(ar)) + 1))
        # ψ_j is the sum of the two.
        psi[j] = theta_j + carried
    # Undoing a difference is summing: d times over, replace the weights by their running sums.
    for _ in range(d):
        psi = np.cumsum(psi)
    # At horizon h, the variance is σ² (ψ_0² + … + ψ_{h−1}²). Return the square roots.
    variances = sigma2 * np.cumsum(psi**2)
    return np.sqrt(variances)


def _by_polynomials(
    ar: Array, d: int, ma: Array, sigma2: float, horizon: int, first: int = 0
) -> Array:
    polynomial = polymul(np.r_[1, -ar], polypow([1, -1], d))
    psi = ts.ARMA(-polynomial[1:], ma).psi(horizon)
    return np.sqrt(sigma2 * np.cumsum(psi**2)[first : first + horizon])


def _std_error_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    none = np.array([])
    yield np.array([0.5]), 0, none, 1.0, 2
    yield none, 1, none, 4.0, 3
    yield none, 0, np.array([0.5, -0.3]), 1.0, 4
    yield np.array([0.5, -0.2]), 1, np.array([0.4, 0.2, 0.1]), 9.0, 1
    yield none, 2, np.array([-0.5]), 1.0, 5
    yield rng.uniform(-0.45, 0.45, 2), 1, rng.uniform(0.2, 0.45, 2), rng.uniform(2, 3), 12


WRITE_ERRORS = Question(
    "write_std_errors",
    "The width of any interval",
    points=4,
    parts=[
        Function(
            "std_errors",
            _std_errors,
            cases=_std_error_cases,
            example=(np.array([0.5]), 1, np.array([0.3]), 4.0, 3),
            allowed=[_by_polynomials],
            mistakes=[
                Mistake(
                    "index off by one",
                    "At horizon h the sum runs from ψ_0 to ψ_{h−1}.",
                    partial(_by_polynomials, first=1),
                ),
                *edits(
                    _std_errors,
                    None,
                    (
                        "differencing left out",
                        "These are the errors of ∇^d X. Multiply (1 − B)^d into the AR polynomial.",
                        {"range(d)": "range(0)"},
                    ),
                    (
                        "one difference only",
                        "d can be 2: undo each difference in turn.",
                        {"range(d)": "range(min(d, 1))"},
                    ),
                    (
                        "differenced again",
                        "To undo a difference, take running sums of the weights, not their "
                        "differences.",
                        {"np.cumsum(psi)": "np.diff(psi, prepend=0)"},
                    ),
                    (
                        "variance for standard deviation",
                        "Take the square root.",
                        {"np.sqrt(variances)": "variances"},
                    ),
                    (
                        "σ² for σ",
                        "`sigma2` is a variance: it goes under the root.",
                        {"sigma2 * ": "sigma2**2 * "},
                    ),
                    (
                        "σ² left out",
                        "Multiply the sum of the squared weights by σ².",
                        {"sigma2 * ": ""},
                    ),
                    (
                        "running sum left out",
                        "The error at horizon h holds h shocks: add ψ_0² to ψ_{h−1}².",
                        {"np.cumsum(psi**2)": "psi**2"},
                    ),
                    (
                        "square of the sum",
                        "Square each weight, then add.",
                        {"np.cumsum(psi**2)": "np.cumsum(psi)**2"},
                    ),
                    (
                        "half-width for error",
                        "Return the standard deviations, without 1.96.",
                        {"np.sqrt(variances)": "1.96 * np.sqrt(variances)"},
                    ),
                    (
                        "last horizon only",
                        "Return one value for each horizon, from 1 on.",
                        {"np.sqrt(variances)": "np.sqrt(variances)[-1]"},
                    ),
                    (
                        "flipped MA sign",
                        "The MA terms carry a plus.",
                        {"theta_j + ": "-theta_j + "},
                    ),
                    (
                        "flipped AR sign",
                        "The AR polynomial has −φ_i, so the recursion for ψ has +φ_i.",
                        {"+ carried": "- carried"},
                    ),
                    ("MA part left out", "ψ_j starts from θ_j.", {"theta_j + ": ""}),
                    (
                        "index off by one in θ",
                        "θ_j is `ma[j - 1]`, since Python counts from 0.",
                        {"ma[j - 1] if j <=": "ma[j] if j <"},
                    ),
                    (
                        "AR part left out",
                        "Each ψ_j also carries the earlier weights, through the φ_i.",
                        {" + carried": ""},
                    ),
                    (
                        "recursion left out",
                        "φ_i multiplies the earlier weight ψ_{j−i}: ψ_j is not θ_j + φ_j.",
                        {"psi[j - i]": "(i == j)"},
                    ),
                    (
                        "differences on the variances",
                        "The running sums that undo a difference come before the squares.",
                        {"np.cumsum(psi)": "np.sqrt(np.cumsum(psi**2))"},
                    ),
                    (
                        "last θ left out",
                        "θ_q counts too: the test is j ≤ q.",
                        {"j <= len": "j < len"},
                    ),
                    (
                        "weights not reversed",
                        "φ_1 multiplies the latest weight, ψ_{j−1}.",
                        {"psi[j - i]": "psi[i - 1]"},
                    ),
                    (
                        "first φ only",
                        "Every φ_i enters the recursion, up to i = min(j, p).",
                        {"min(j, len(ar))": "min(1, len(ar))"},
                    ),
                ),
            ],
        )
    ],
    hints=[
        "ψ_0 = 1, and ψ_j = θ_j + Σ φ_i ψ_{j−i} over i ≤ min(j, p), with θ_j = 0 beyond q.",
        "Dividing a power series by 1 − z replaces its coefficients by their running sums.",
    ],
)

QUESTIONS = [LJUNG_BOX, FIRST_READ, FIRST_FORECAST, MEND, OWN_SERIES, WRITE_ERRORS, READ, FORECAST]
