"""Sheet 05a: identifying and estimating an ARIMA model."""

import warnings
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.random import Generator

import tsedu as ts
from tsedu._support.inputs import Array
from tsedu.boxjenkins import ARIMAFit, method_of_moments, sum_of_squares
from tsedu.checks import Choice, Function, Mistake, Model, Question, Value
from tsedu.checks.authoring.edits import edits, two_faults
from tsedu.checks.authoring.question import Given
from tsedu.checks.causes.steps import on_paper


def _draw_correlations(rng: Generator) -> dict[str, Any]:
    rho_1, rho_2, r = (int(rng.integers(*span)) / 100 for span in [(50, 66), (-10, 6), (25, 46)])
    return {"rho_1": rho_1, "rho_2": rho_2, "r": r * int(rng.choice([-1, 1]))}


def _moments(rho_1: float, rho_2: float, r: float) -> Any:
    # Yule-Walker: ρ(1) = φ_1 + φ_2 ρ(1), and ρ(2) = φ_1 ρ(1) + φ_2.
    # The first gives φ_1 = ρ(1) (1 − φ_2). Put that into the second, and solve for φ_2.
    phi_2 = (rho_2 - rho_1**2) / (1 - rho_1**2)
    phi_1 = rho_1 * (1 - phi_2)
    phi_hat = [phi_1, phi_2]
    # An MA(1) has ρ(1) = θ / (1 + θ²), so θ solves r θ² − θ + r = 0.
    discriminant = 1 - 4 * r**2
    # The two roots have product 1. The invertible model takes the one between −1 and 1.
    theta_hat = (1 - np.sqrt(discriminant)) / (2 * r)
    return phi_hat, theta_hat


_NOT_INVERTIBLE = "An invertible MA(1) has |θ| < 1: take the other root."
_SIGN_OF_THETA = "The course writes Z_t + θ Z_{t−1}, with a plus, so θ has the sign of r."
_DISCRIMINANT = "In r θ² − θ + r = 0, the discriminant b² − 4ac is 1 − 4r²."
_OTHER_ROOT = {"1 - np.sqrt": "1 + np.sqrt"}

BY_HAND = Question(
    "moments_by_hand",
    "Moments by hand",
    points=3,
    draw=_draw_correlations,
    worked=_moments,
    parts=[
        Value(
            "phi_hat",
            lambda g: method_of_moments([1, g.rho_1, g.rho_2], 2).ar,
            atol=0.012,
            weight=2,
            decimals=2,
            allowed=[on_paper(_moments, "phi_hat", 4)],
            mistakes=edits(
                _moments,
                "phi_hat",
                (
                    "correlations for coefficients",
                    "ρ(1) = φ_1 holds for an AR(1) only: solve the two equations together.",
                    {"[phi_1, phi_2]": "[rho_1, rho_2]"},
                ),
                (
                    "PACF for coefficients",
                    "Your φ_1 is ρ(1), which is φ_11. In an AR(2), ρ(1) = φ_1 + φ_2 ρ(1).",
                    {"[phi_1, phi_2]": "[rho_1, phi_2]"},
                ),
            ),
            sometimes=edits(
                _moments,
                "phi_hat",
                (
                    "flipped sign",
                    "The numerator of φ_2 is ρ(2) − ρ(1)², with a minus.",
                    {"rho_2 - rho_1**2": "rho_2 + rho_1**2"},
                ),
                (
                    "flipped sign",
                    "The numerator of φ_2 is ρ(2) − ρ(1)², in this order.",
                    {"rho_2 - rho_1**2": "rho_1**2 - rho_2"},
                ),
                (
                    "flipped sign",
                    "The numerator of φ_2 is ρ(2) − ρ(1)², in this order.",
                    {"[phi_1, phi_2]": "[phi_1, -phi_2]"},
                ),
                (
                    "correlation for coefficient",
                    "Your φ_2 is ρ(2). In an AR(2), ρ(2) = φ_1 ρ(1) + φ_2.",
                    {"(rho_2 - rho_1**2) / (1 - rho_1**2)": "rho_2"},
                ),
                (
                    "divisor left out",
                    "Solving the two equations divides both coefficients by 1 − ρ(1)².",
                    {"[phi_1, phi_2]": "[rho_1 * (1 - rho_2), rho_2 - rho_1**2]"},
                ),
                (
                    "wrong divisor",
                    "The determinant of the two equations is 1 − ρ(1)², not 1 − ρ(1).",
                    {"[phi_1, phi_2]": "np.array([phi_1, phi_2]) * (1 + rho_1)"},
                ),
                (
                    "wrong divisor",
                    "The determinant of the two equations is 1 − ρ(1)², with a minus.",
                    {
                        "[phi_1, phi_2]": "np.array([phi_1, phi_2]) * (1 - rho_1**2) / (1 + "
                        "rho_1**2)"
                    },
                ),
                (
                    "wrong lag",
                    "The matrix of the two equations holds ρ(0) and ρ(1); ρ(2) is on the other "
                    "side.",
                    {"[phi_1, phi_2]": "np.linalg.solve([[1, rho_2], [rho_2, 1]], [rho_1, rho_2])"},
                ),
                (
                    "wrong lag",
                    "In φ_1 = ρ(1) (1 − φ_2), the bracket holds φ_2, not ρ(2).",
                    {"(1 - phi_2)": "(1 - rho_2)"},
                ),
            ),
        ),
        Value(
            "theta_hat",
            lambda g: method_of_moments([1, g.r], 0, 1).ma[0],
            atol=0.012,
            decimals=2,
            allowed=[on_paper(_moments, "theta_hat", 4)],
            mistakes=edits(
                _moments,
                "theta_hat",
                ("wrong root", _NOT_INVERTIBLE, _OTHER_ROOT),
                ("flipped sign", _SIGN_OF_THETA, {"(2 * r)": "(-2 * r)"}),
                (
                    "wrong root and sign",
                    f"{_NOT_INVERTIBLE} {_SIGN_OF_THETA}",
                    _OTHER_ROOT | {"(2 * r)": "(-2 * r)"},
                ),
            ),
            sometimes=[
                Mistake(
                    "correlation for coefficient",
                    "This is r itself. An MA(1) has ρ(1) = θ / (1 + θ²): solve that for θ.",
                    lambda g: g.r,
                ),
                *edits(
                    _moments,
                    "theta_hat",
                    (
                        "root left out",
                        "Take the square root of the discriminant.",
                        {"np.sqrt(discriminant)": "discriminant"},
                    ),
                    ("wrong discriminant", _DISCRIMINANT, {"4 * r**2": "r**2"}),
                    ("wrong discriminant", _DISCRIMINANT, {"4 * r**2": "2 * r**2"}),
                    (
                        "brackets left out",
                        "`/ 2 * r` multiplies by r: write `/ (2 * r)`.",
                        {"(2 * r)": "2 * r"},
                    ),
                    (
                        "divisor left out",
                        "The roots are divided by 2r, not by 2.",
                        {"(2 * r)": "2"},
                    ),
                ),
                Mistake(
                    "formula used backwards",
                    "This is r / (1 + r²). It is r that equals θ / (1 + θ²): solve for θ.",
                    lambda g: g.r / (1 + g.r**2),
                ),
                Mistake(
                    "square left out",
                    "This solves r = θ / (1 + θ), and the variance of an MA(1) holds 1 + θ².",
                    lambda g: g.r / (1 - g.r),
                ),
                Mistake(
                    "flipped sign",
                    "This solves r = θ / (1 − θ²), and the variance of an MA(1) holds 1 + θ².",
                    lambda g: (np.sqrt(1 + 4 * g.r**2) - 1) / (2 * g.r),
                ),
            ],
        ),
    ],
    hints=[
        "Yule-Walker: ρ(1) = φ_1 + φ_2 ρ(1), and ρ(2) = φ_1 ρ(1) + φ_2.",
        "For the MA(1), solve r θ² − θ + r = 0, and keep the root with |θ| < 1.",
    ],
)

_MODELS = ["AR(1)", "AR(2)", "MA(1)", "MA(2)"]
_OTHER_FAMILY = dict(zip(_MODELS, ["MA(1)", "MA(2)", "AR(1)", "AR(2)"], strict=True))
_FAMILIES = "A PACF that stops gives p, and an ACF that stops gives q."


def _legible(rng: Generator, name: str) -> Array:
    """400 values of this model, drawn again until its signature is plain up to lag 8."""
    size, sign = rng.uniform(0.7, 0.8), rng.choice([-1, 1])
    process = {
        "AR(1)": ts.ARMA(ar=[sign * size]),
        "AR(2)": ts.ARMA(ar=[sign * size, -0.6]),
        "MA(1)": ts.ARMA(ma=[sign * (size + 0.1)]),
        "MA(2)": ts.ARMA(ma=[sign * (size + 0.2), 0.8]),
    }[name]
    order, band = int(name[3]), ts.white_noise_band(400)
    while True:
        x = process.simulate(400, rng).round(2)
        rho, alpha = np.abs(ts.acf(x, 8)), np.abs(ts.pacf(x, 8))
        stops, fades = (alpha, rho) if name.startswith("AR") else (rho, alpha)
        plain = stops[order] > 2.5 * band and stops[order + 1 :].max() < 0.9 * band
        if plain and np.sum(fades[3:] > 1.6 * band) >= 2:
            return x


def _draw_three(rng: Generator) -> dict[str, Any]:
    names = rng.permutation(_MODELS)[:3].tolist()
    series = {letter: _legible(rng, name) for letter, name in zip("abc", names, strict=True)}
    return series | {"_names": names}


def _read(a: Array, b: Array, c: Array) -> Any:
    # A stem inside the grey band could be 0.
    band = 1.96 / np.sqrt(len(a))
    # In each row, find the last lag at which the ACF leaves the band, then the same for the PACF.
    acf_ends = [np.flatnonzero(abs(ts.acf(w, 8)) > band)[-1] for w in (a, b, c)]
    pacf_ends = [np.flatnonzero(abs(ts.pacf(w, 8)) > band)[-1] for w in (a, b, c)]
    # One stops early, while the other fades. A PACF that stops after lag p points to an AR(p),
    # and an ACF that stops after lag q to an MA(q).
    model_a, model_b, model_c = (
        f"AR({p})" if p < q else f"MA({q})" for p, q in zip(pacf_ends, acf_ends, strict=True)
    )
    return model_a, model_b, model_c


def _correlograms(g: Given) -> None:
    from tsedu import plots

    for axes, letter in zip(plots.panels(3, 2, height=7.5), "abc", strict=True):
        plots.acf_and_pacf(getattr(g, letter), 8, axes=axes, name=f"series {letter}")


def _against(option: str, w: Array) -> str:
    name, values = ("PACF", ts.pacf(w, 8)) if "AR" in option else ("ACF", ts.acf(w, 8))
    order, outside = int(option[3]), np.abs(values) > ts.white_noise_band(len(w))
    claim = f"The {name} of an {option} stops after lag {order}"
    if outside[order + 1 :].any():
        return f"{claim}, and this one leaves the grey band at a later lag."
    return f"{claim}, and this one is inside the grey band there. The first stem is lag 1."


def _model_for(i: int) -> Choice:
    return Choice(
        f"model_{'abc'[i]}",
        lambda g: g._names[i],
        options=_MODELS,
        why_not=lambda option, g: _against(option, getattr(g, "abc"[i])),
        mistakes=[Mistake("ACF and PACF swapped", _FAMILIES, lambda g: _OTHER_FAMILY[g._names[i]])],
    )


READ = Question(
    "name_the_model",
    "Read the correlograms",
    points=3,
    draw=_draw_three,
    worked=_read,
    figure=_correlograms,
    parts=[_model_for(i) for i in range(3)],
    hints=["In each row, which of the two figures falls into the band and stays there?", _FAMILIES],
)


def _css(x: Array, mu: float, phi: float, theta: float) -> float:
    # The model is about the deviations from the mean, y_t = X_t − μ.
    y = x - mu
    # The first value is taken as given: its residual is 0, and adds nothing to the sum.
    z = 0.0
    total = 0.0
    # Go through the other values. Python counts from 0, so t = 1 is the second.
    for t in range(1, len(x)):
        # Predict this deviation: φ times the one before, plus θ times the last residual.
        predicted = phi * y[t - 1] + theta * z
        # The new residual is what the prediction misses. Add its square to the total.
        z = y[t] - predicted
        total += z**2
    return total


def _css_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    yield rng.integers(11, 15, 2).astype(float), 10.0, 0.5, 0.5
    yield rng.integers(1, 9, 3).astype(float), 0.0, 0.0, 0.5
    yield rng.integers(1, 9, 4).astype(float), 5.0, -0.5, 0.0
    yield 20 + rng.normal(size=80), 20.2, rng.uniform(0.2, 0.8), rng.uniform(-0.9, -0.3)


WRITE_CSS = Question(
    "write_css",
    "Write the sum of squares",
    points=4,
    parts=[
        Function(
            "css",
            _css,
            cases=_css_cases,
            example=(np.array([12.0, 13, 9, 11]), 10.0, 0.5, 0.4),
            allowed=[lambda x, mu, phi, theta: sum_of_squares(x, [phi], [theta], mu)],
            mistakes=edits(
                _css,
                None,
                (
                    "flipped sign",
                    "The model adds θ Z_{t−1}, so the residual subtracts θ z_{t−1}.",
                    {"+ theta": "- theta"},
                ),
                (
                    "wrong start",
                    "X_1 is taken as given: z_1 = 0, and the sum starts at t = 2.",
                    {"z = 0.0": "z = y[0]", "total = 0.0": "total = z**2"},
                ),
                ("wrong start", "The first residual is 0, not X_1 − μ.", {"z = 0.0": "z = y[0]"}),
                (
                    "first value counted",
                    "The sum starts at t = 2: it has no term (X_1 − μ)².",
                    {"total = 0.0": "total = y[0]**2"},
                ),
                (
                    "index wraps round",
                    "At Python's t = 0, `x[t - 1]` is the last value: start the loop at 1.",
                    {"range(1, ": "range("},
                ),
                (
                    "value skipped",
                    "The second value is `x[1]`: the loop must start there.",
                    {"range(1, ": "range(2, "},
                ),
                (
                    "mean for constant",
                    "μ is the mean, and not δ: take it off X_{t−1} too.",
                    {"y[t - 1]": "x[t - 1]"},
                ),
                ("mean left out", "Take μ off X_t, as well as off X_{t−1}.", {"y[t] -": "x[t] -"}),
                (
                    "mean left out",
                    "The model is about X_t − μ: take μ off the values.",
                    {"x - mu": "x"},
                ),
                (
                    "sample mean for μ",
                    "Use the argument `mu`, not the mean of x.",
                    {"x - mu": "x - x.mean()"},
                ),
                (
                    "brackets left out",
                    "φ multiplies the whole of X_{t−1} − μ.",
                    {"phi * y[t - 1]": "phi * x[t - 1] + mu"},
                ),
                (
                    "residual not carried",
                    "θ z_{t−1} is missing, or z stays 0: each residual must enter the next.",
                    {" + theta * z": ""},
                ),
                (
                    "flipped AR sign",
                    "The model adds φ (X_{t−1} − μ), so the residual subtracts it.",
                    {"= phi *": "= -phi *"},
                ),
                (
                    "sum left out",
                    "Return one number: the sum of the squared residuals.",
                    {"total = 0.0": "total = [0.0]", "+= z**2": "+= [z**2]"},
                ),
                (
                    "residuals for their sum of squares",
                    "Return one number: square the residuals, and add.",
                    {"total = 0.0": "total = [0.0]", "+= z**2": "+= [z]"},
                ),
                (
                    "value for residual",
                    "θ multiplies the last residual, not the last deviation.",
                    {"theta * z": "theta * y[t - 1]"},
                ),
                (
                    "whole numbers",
                    "The residuals lose their decimals: keep them in an array of floats.",
                    {"y[t] - predicted": "np.trunc(y[t] - predicted)"},
                ),
                (
                    "wrong divisor",
                    "S is a sum, not a mean.",
                    {"return total": "return total / (len(x) - 1)"},
                ),
                (
                    "wrong divisor",
                    "S is a sum: do not divide it by n.",
                    {"return total": "return total / len(x)"},
                ),
                (
                    "square of the sum",
                    "Square each residual, then add.",
                    {"+= z**2": "+= z", "return total": "return total**2"},
                ),
            ),
        )
    ],
    hints=[
        "Solve the model's equation for Z_t.",
        "Keep one number, the last residual. Start it at 0, and loop from the second value.",
    ],
)


def _ar1_loglik(x: Array, delta: float, phi: float, sigma2: float) -> float:
    # X_1 has no past, so it follows the stationary law. The means of the two sides of the model
    # give μ = δ + φ μ: solve for μ.
    mean = delta / (1 - phi)
    # Their variances give γ(0) = φ² γ(0) + σ²: solve for γ(0).
    variance = sigma2 / (1 - phi**2)
    # The first term is the Gaussian log-density of X_1, with that mean and that variance.
    first = -0.5 * (np.log(2 * np.pi * variance) + (x[0] - mean) ** 2 / variance)
    # Given the past, each later value has mean δ + φ X_{t−1}, and variance σ².
    errors = x[1:] - (delta + phi * x[:-1])
    later = -0.5 * (np.log(2 * np.pi * sigma2) + errors**2 / sigma2)
    # The log-likelihood is the sum of all these terms.
    return float(first + np.sum(later))


def _loglik_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    yield rng.integers(9, 13, 2).astype(float), 5.0, 0.5, 1.0
    yield rng.integers(1, 9, 1).astype(float), 0.0, -0.8, 2.0
    yield rng.integers(1, 9, 4).astype(float), 3.0, 0.0, 4.0
    yield 10 + rng.normal(size=50), 2.0, rng.uniform(0.6, 0.9), rng.uniform(0.5, 2)


_MEAN, _VARIANCE = "delta / (1 - phi)", "sigma2 / (1 - phi**2)"
_FIND_MEAN = "For the mean of X_1, solve μ = δ + φ μ."
_FIND_VARIANCE = "For the variance of X_1, solve γ(0) = φ² γ(0) + σ²."
_LATER = "The terms for t ≥ 2 were right: given X_{t−1}, the"

MEND = Question(
    "mend_the_likelihood",
    "Mend the likelihood",
    points=3,
    parts=[
        Function(
            "ar1_loglik",
            _ar1_loglik,
            cases=_loglik_cases,
            example=(np.array([7.0, 6, 4]), 2.0, 0.6, 1.0),
            allowed=[lambda x, delta, phi, v: ts.ARMA([phi], [], v, delta / (1 - phi)).loglik(x)],
            mistakes=[
                *two_faults(
                    _ar1_loglik,
                    "Which law does X_1 follow?",
                    [
                        (
                            "mean for constant",
                            "δ is not the mean of the process.",
                            {_MEAN: "delta"},
                        ),
                        ("wrong mean", _FIND_MEAN, {_MEAN: "delta / (1 - phi**2)"}),
                        ("flipped sign in the mean", _FIND_MEAN, {_MEAN: "delta / (1 + phi)"}),
                        ("product in the mean", _FIND_MEAN, {_MEAN: "delta * (1 - phi)"}),
                        ("mean of 0", _FIND_MEAN, {_MEAN: "0"}),
                        (
                            "brackets left out",
                            "Without brackets, `/ 1 - phi` divides by 1 only.",
                            {_MEAN: "delta - phi"},
                        ),
                        ("sample mean", "The mean of X_1 comes from δ and φ.", {_MEAN: "x.mean()"}),
                    ],
                    [
                        (
                            "wrong variance",
                            "σ² is the variance of Z_1, not of X_1.",
                            {_VARIANCE: "sigma2"},
                        ),
                        ("square left out", _FIND_VARIANCE, {_VARIANCE: "sigma2 / (1 - phi)"}),
                        ("square misplaced", _FIND_VARIANCE, {_VARIANCE: "sigma2 / (1 - phi)**2"}),
                        (
                            "product in the variance",
                            _FIND_VARIANCE,
                            {_VARIANCE: "sigma2 * (1 - phi**2)"},
                        ),
                    ],
                ),
                *edits(
                    _ar1_loglik,
                    None,
                    (
                        "later means changed",
                        f"{_LATER} mean is δ + φ X_{{t−1}}.",
                        {"(delta + phi": "(mean + phi"},
                    ),
                    (
                        "later means changed",
                        f"{_LATER} mean is δ + φ X_{{t−1}}, which is μ + φ (X_{{t−1}} − μ).",
                        {"phi * x[:-1]": "phi * (x[:-1] - mean)"},
                    ),
                    (
                        "later variances changed",
                        f"{_LATER} variance is σ².",
                        {"sigma2) + errors**2 / sigma2": "variance) + errors**2 / variance"},
                    ),
                    (
                        "later means changed",
                        f"{_LATER} mean is δ + φ X_{{t−1}}: δ is not taken off X_{{t−1}}.",
                        {"phi * x[:-1]": "phi * (x[:-1] - delta)"},
                    ),
                    (
                        "constant taken for the mean",
                        "δ is the constant of the equation, not the mean of X.",
                        {"phi * x[:-1]": "phi * (x[:-1] - delta)", _MEAN: "delta"},
                    ),
                    (
                        "first term left out",
                        "That is the conditional likelihood. The exact one has a term for X_1.",
                        {"first + ": ""},
                    ),
                    (
                        "standard deviation for variance",
                        "`log_density` takes a variance: take no square root.",
                        {_VARIANCE: f"np.sqrt({_VARIANCE})"},
                    ),
                    (
                        "variance squared",
                        "`sigma2` is σ² already.",
                        {_VARIANCE: "sigma2**2 / (1 - phi**2)"},
                    ),
                ),
            ],
        )
    ],
    hints=[
        "The function is right when φ = 0, and so are its terms for t ≥ 2.",
        "X_1 has no past, so it follows the stationary law. Find its mean and its variance.",
    ],
)


def _draw_series(rng: Generator) -> dict[str, Any]:
    """A series on which Dickey-Fuller is clear, with a constant or a trend, at usual lags."""
    name, d = str(rng.choice(_MODELS)), int(rng.integers(2))
    while True:
        w = _legible(rng, name)
        x = (100 + (np.r_[0, w.cumsum()] if d else w)).round(2)
        taus = (
            ts.dickey_fuller(x, lags, trend).statistic
            for lags in (0, 1, 2, 17, None)
            for trend in ("ct", "c")
        )
        if all(tau > -2.4 if d else tau < -3.6 for tau in taus):
            order = int(name[3])
            return {"x": x, "_order": (order, d, 0) if "AR" in name else (0, d, order)}


def _draw_plain_series(rng: Generator) -> dict[str, Any]:
    """One on which the test is as clear after the difference as before it."""
    while True:
        drawn = _draw_series(rng)
        w = np.diff(drawn["x"], drawn["_order"][1])
        if all(ts.dickey_fuller(w, trend=trend).rejected for trend in ("c", "ct")):
            return drawn


def _fit(x: Array, order: tuple[int, int, int]) -> ARIMAFit:
    """Quietly: a caution about a mistaken model is not about the student's."""
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        return ts.fit_arima(x, order)


def _identify(x: Array) -> Any:
    # First d. The null hypothesis of Dickey-Fuller is a unit root: difference while it stands.
    rejected = ts.dickey_fuller(x).rejected
    differences = 0 if rejected else 1
    w = np.diff(x, differences)
    # Test w too, to be sure that no unit root is left.
    rejected_on_w = ts.dickey_fuller(w).rejected
    # Then read the correlograms of w, as `plots.acf_and_pacf(w, 8)` draws them: at which lag does
    # each leave the grey band for the last time?
    band = 1.96 / np.sqrt(len(w))
    acf_end = np.flatnonzero(abs(ts.acf(w, 8)) > band)[-1]
    pacf_end = np.flatnonzero(abs(ts.pacf(w, 8)) > band)[-1]
    # If the PACF stops first, it gives p. If the ACF does, it gives q.
    p, q = (pacf_end, 0) if pacf_end < acf_end else (0, acf_end)
    # Fit x itself, and not w: the model takes the differences, and knows how to undo them.
    model = ts.fit_arima(x, (p, differences, q))
    return differences, rejected_on_w, model


def _series(g: Given) -> None:
    from tsedu import plots

    plots.series(g.x, title="Another series", linewidth=1)


def _against_d(d: int, g: Given) -> str:
    rule = "The null hypothesis of Dickey-Fuller is a unit root"
    if d < g._order[1]:
        return f"{rule}, and the test does not reject it on x: a unit root is still there."
    return f"{rule}, and with fewer differences the test (try `lags=2`) already rejects it."


FIRST_OWN_SERIES = Question(
    "your_own_series",
    "Model your own series",
    points=4,
    draw=_draw_series,
    worked=_identify,
    figure=_series,
    parts=[
        Choice("differences", lambda g: g._order[1], options=[0, 1, 2], why_not=_against_d),
        Model(
            "model",
            lambda g: _fit(g.x, g._order),
            attributes=["order", "method", "series", "aic"],
            atol=1e-4,
            weight=3,
            mistakes=[
                Mistake(
                    "p and q swapped",
                    f"The order is written (p, d, q). {_FAMILIES}",
                    lambda g: _fit(g.x, g._order[::-1]),
                ),
            ],
        ),
    ],
    hints=[
        "Run `ts.dickey_fuller` on x, and if need be on `np.diff(x)`.",
        "Read p and q from `plots.acf_and_pacf(w, 8)`, where w is the stationary series.",
    ],
)
OWN_SERIES = replace(
    FIRST_OWN_SERIES,
    id="identify_your_series",
    draw=_draw_plain_series,
    edition=2,
    replaces=FIRST_OWN_SERIES.id,
)


def _difference(phi: float) -> Any:
    # Count in units of γ(0). The autocovariances of X are then ρ(h) = φ^h.
    rho = [1, phi, phi**2, phi**3]
    # Var(X_t − X_{t−1}) is the two variances, less twice the covariance.
    variance_ratio = 2 * rho[0] - 2 * rho[1]
    # Cov(X_{t+h} − X_{t+h−1}, X_t − X_{t−1}) has four terms: 2γ(h) − γ(h − 1) − γ(h + 1).
    gamma_w1 = 2 * rho[1] - rho[0] - rho[2]
    gamma_w2 = 2 * rho[2] - rho[1] - rho[3]
    # For correlations, divide by the variance of W.
    rho_of_w = [gamma_w1 / variance_ratio, gamma_w2 / variance_ratio]
    return variance_ratio, rho_of_w


OVERDIFFERENCING = Question(
    "one_difference_too_many",
    "One difference too many",
    points=3,
    draw=lambda rng: {"phi": int(rng.integers(55, 81)) / 100},
    worked=_difference,
    parts=[
        Value(
            "variance_ratio",
            lambda g: 2 * (1 - g.phi),
            atol=0.0011,
            decimals=3,
            mistakes=edits(
                _difference,
                "variance_ratio",
                (
                    "covariance left out",
                    "X_t and X_{t−1} are correlated, so their variances do not simply add.",
                    {" - 2 * rho[1]": ""},
                ),
                (
                    "flipped sign",
                    "The variance of a difference subtracts twice the covariance.",
                    {"- 2 * rho[1]": "+ 2 * rho[1]"},
                ),
                (
                    "covariance counted once",
                    "Var(A − B) = Var A + Var B − 2 Cov(A, B), with a 2.",
                    {"- 2 * rho[1]": "- rho[1]"},
                ),
                (
                    "wrong lag",
                    "X_t and X_{t−1} are one step apart: their correlation is φ, not φ².",
                    {"- 2 * rho[1]": "- 2 * rho[2]"},
                ),
            ),
            sometimes=[
                Mistake(
                    "variances subtracted",
                    "The variance of a difference is not the difference of the variances.",
                    lambda g: 0,
                ),
                Mistake(
                    "wrong divisor",
                    "This is Var W / σ². Divide by Var X, which is σ² / (1 − φ²).",
                    lambda g: 2 / (1 + g.phi),
                ),
                Mistake(
                    "noise for difference",
                    "This is Var Z / Var X. The noise is X_t − φ X_{t−1}, and W has no φ.",
                    lambda g: 1 - g.phi**2,
                ),
                Mistake(
                    "noise left out",
                    "W_t = (φ − 1) X_{t−1} + Z_t: add the variance of Z_t.",
                    lambda g: (1 - g.phi) ** 2,
                ),
                Mistake(
                    "wrong unit",
                    "In W_t = (φ − 1) X_{t−1} + Z_t, Var Z is (1 − φ²) Var X, not Var X.",
                    lambda g: (1 - g.phi) ** 2 + 1,
                ),
            ],
        ),
        Value(
            "rho_of_w",
            lambda g: ts.ARMA([g.phi], [-1]).acf(2)[1:],
            atol=0.0011,
            weight=2,
            decimals=3,
            allowed=[on_paper(_difference, "rho_of_w", 4)],
            mistakes=edits(
                _difference,
                "rho_of_w",
                (
                    "wrong divisor",
                    "Divide by the variance of W, not by that of X.",
                    {" / variance_ratio": ""},
                ),
                (
                    "AR part left out",
                    "That is the ACF of differenced white noise, the case φ = 0.",
                    {"phi, phi**2, phi**3": "0, 0, 0"},
                ),
                (
                    "taken for an MA(1)",
                    "W keeps the AR part of X, so its ACF does not stop after lag 1.",
                    {"gamma_w2 / variance_ratio": "0"},
                ),
            ),
            sometimes=[
                Mistake(
                    "ACF of X",
                    "These are the autocorrelations of X, and those of W are asked.",
                    lambda g: [g.phi, g.phi**2],
                ),
                Mistake(
                    "taken for an AR(1)",
                    "W is no AR(1), so ρ_W(2) is not ρ_W(1)². Expand the covariance at lag 2.",
                    lambda g: [(g.phi - 1) / 2, (g.phi - 1) ** 2 / 4],
                ),
                Mistake(
                    "index off by one",
                    "The list starts at lag 1, and ρ_W(0) = 1 is not in it.",
                    lambda g: [1, (g.phi - 1) / 2],
                ),
                Mistake(
                    "index off by one",
                    "These are lags 2 and 3. At lag 1, γ(h − 1) is γ(0).",
                    lambda g: ts.ARMA([g.phi], [-1]).acf(3)[2:],
                ),
                *edits(
                    _difference,
                    "rho_of_w",
                    (
                        "term left out",
                        "Two of the four terms are γ(h): count both.",
                        {"= 2 * rho[1]": "= rho[1]", "= 2 * rho[2]": "= rho[2]"},
                    ),
                    (
                        "wrong divisor",
                        "Var W is 2 (1 − φ) γ(0), with a 2.",
                        {"/ variance_ratio": "/ (1 - phi)"},
                    ),
                    (
                        "wrong divisor",
                        "Var W is not 2γ(0): the covariance counts.",
                        {"/ variance_ratio": "/ 2"},
                    ),
                    (
                        "cross terms left out",
                        "The covariance of two differences has four terms: γ(h − 1) and γ(h + 1) "
                        "too.",
                        {" - rho[0] - rho[2]": "", " - rho[1] - rho[3]": ""},
                    ),
                    (
                        "wrong divisor",
                        "These are γ_W(h) / σ². Divide γ_W(h) by the variance of W.",
                        {"/ variance_ratio": "/ (1 - phi**2)"},
                    ),
                ),
            ],
        ),
    ],
    hints=[
        "Expand Cov(X_{t+h} − X_{t+h−1}, X_t − X_{t−1}) into four terms.",
        "γ_W(h) = 2γ(h) − γ(h − 1) − γ(h + 1), and γ(h) = φ^|h| γ(0).",
    ],
)

QUESTIONS = [BY_HAND, READ, WRITE_CSS, MEND, FIRST_OWN_SERIES, OVERDIFFERENCING, OWN_SERIES]
