"""Sheet 02: the Durbin-Levinson algorithm."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator

import tsedu as ts
from tsedu._support.inputs import Array
from tsedu.checks import DIRECT_SOLVE, Choice, Function, Mistake, Question, Value, edited
from tsedu.checks.authoring.question import Given
from tsedu.checks.causes.steps import on_paper

_LAGS_SHOWN = 10
_UNREVERSED = "φ_nk is corrected by φ_{n−1,n−k}: the old row is read from the right."
_IN_PLACE = "Late entries of the new row were built from entries that had already been replaced."
_PLUS = "The correction φ_nn φ_{n−1,n−k} is subtracted."


_DIVISOR = "φ_nn is divided by v_{n−1}, not by γ(0)."
_NO_SQUARE = "The error is multiplied by 1 − φ_nn², with a square."
_FORWARDS = "φ_{n−1,k} goes with γ(n − k): the covariances are read backwards."
_RESTART = "Each factor 1 − φ_nn² multiplies the previous error, not γ(0)."
_DIAGONAL = "The PACF is the diagonal of the triangle. The weights of a predictor are one row."
_SHORTCUTS = (*DIRECT_SOLVE, "statsmodels")


def _levinson(gamma: Any) -> tuple[Array, float]:
    # With no past, the row is empty, and the error v_0 is the variance γ(0).
    phi, v = np.empty(0), gamma[0]
    for n in range(1, len(gamma)):
        # What the old row already explains of γ(n): the sum of φ_{n−1,k} γ(n − k).
        explained = phi @ gamma[n - 1 : 0 : -1]
        # The rest of γ(n), divided by the old error, is the new last entry φ_nn.
        phi_nn = (gamma[n] - explained) / v
        # Each old entry loses φ_nn times its mirror image in the old row. Then φ_nn joins them.
        phi = np.append(phi - phi_nn * phi[::-1], phi_nn)
        # The error shrinks by the factor 1 − φ_nn².
        v = v * (1 - phi_nn**2)
    return phi, v


def _ar_from_pacf(pacf: Array) -> Array:
    phi: list[float] = []
    for phi_nn in pacf:
        # All of the new row is made from the old one, which must last until the new one is done.
        old = phi.copy()
        for k in range(len(phi)):
            # Entry k loses φ_nn times its mirror image in the old row.
            phi[k] = old[k] - phi_nn * old[-1 - k]
        # φ_nn ends the new row.
        phi.append(phi_nn)
    return np.array(phi)


def _pacf_from_ar(phi: Array) -> Array:
    """Write the update for k and for n − k: two equations, in φ_{n−1,k} and φ_{n−1,n−k}."""
    pacf = np.zeros(len(phi))
    for n in range(len(phi), 0, -1):
        # Row n ends with φ_nn, a partial autocorrelation. The rest leads to row n − 1.
        phi_nn, rest = phi[-1], phi[:-1]
        pacf[n - 1] = phi_nn
        # Add to each entry φ_nn times its mirror image: one of the two unknowns cancels.
        mixed = rest + phi_nn * rest[::-1]
        # What is left is row n − 1, times 1 − φ_nn².
        phi = mixed / (1 - phi_nn**2)
    return pacf


def _signed(rng: Generator, low: int, high: int, size: int) -> Array:
    """Hundredths from `low` to `high` in size, of either sign."""
    return rng.choice([-1, 1], size) * rng.integers(low, high + 1, size) / 100


def _autocovariance(pacf: Array, variance: float) -> Array:
    rho = ts.ARMA(ar=_ar_from_pacf(pacf)).acf(len(pacf))
    return variance * rho


def _draw_gamma(rng: Generator) -> dict[str, Any]:
    while True:
        gamma = [
            int(rng.integers(10, 21)),
            *(rng.choice([-1, 1], 3) * rng.integers(1, 10, 3)).tolist(),
        ]
        # Every lag counts, so that each mistake shows; none is so strong that rounding grows.
        if all(0.2001 < abs(_levinson(gamma[: n + 1])[0][-1]) < 0.5501 for n in (1, 2, 3)):
            phi = _levinson(gamma[:3])[0]
            if min(abs(phi[0] - phi[1]), abs(phi[0] + phi[1])) > 0.1001:
                return {"gamma": gamma}


def _row(g: Given, n: int) -> Array:
    return ts.durbin_levinson(g.gamma).phi[n, 1 : n + 1]


def _three_rows(gamma: list[int]) -> Any:
    # With no past, the error is the variance. Row 1 is the correlation at lag 1.
    v_0 = gamma[0]
    phi_11 = gamma[1] / v_0
    v_1 = v_0 * (1 - phi_11**2)
    # Row 2 starts at its right end: what row 1 leaves unexplained of γ(2), over the last error.
    phi_22 = (gamma[2] - phi_11 * gamma[1]) / v_1
    phi_21 = phi_11 - phi_22 * phi_11
    row_2 = [phi_21, phi_22]
    v_2 = v_1 * (1 - row_2[1] ** 2)
    # Row 3 likewise. Row 2 meets the covariances backwards: φ_21 goes with γ(2).
    phi_33 = (gamma[3] - row_2[0] * gamma[2] - row_2[1] * gamma[1]) / v_2
    # Each old entry is corrected by its mirror image: φ_21 by φ_22, and φ_22 by φ_21.
    phi_31 = row_2[0] - phi_33 * row_2[1]
    phi_32 = row_2[1] - phi_33 * row_2[0]
    row_3 = [phi_31, phi_32, phi_33]
    v_3 = v_2 * (1 - row_3[2] ** 2)
    # A check on your own: the errors must fall from v_0 to v_3, and stay above 0.
    return row_2, row_3, v_3


_row_2, _row_3, _v_3 = (
    partial(edited, _three_rows, answer=name) for name in ("row_2", "row_3", "v_3")
)

BY_HAND = Question(
    "levinson_by_hand",
    "Three rows by hand",
    points=3,
    draw=_draw_gamma,
    worked=_three_rows,
    parts=[
        Value(
            "row_2",
            partial(_row, n=2),
            allowed=[on_paper(_three_rows, "row_2", 4)],
            atol=0.002,
            decimals=3,
            mistakes=[
                Mistake("wrong divisor", _DIVISOR, _row_2({"/ v_1": "/ v_0"})),
                Mistake("flipped sign", _PLUS, _row_2({"- phi_22 *": "+ phi_22 *"})),
                Mistake(
                    "old entry kept",
                    "φ_21 is not φ_11: a new lag changes the weights of the others.",
                    _row_2({" - phi_22 * phi_11": ""}),
                ),
            ],
        ),
        Value(
            "row_3",
            partial(_row, n=3),
            allowed=[on_paper(_three_rows, "row_3", 4)],
            atol=0.002,
            decimals=3,
            mistakes=[
                Mistake(
                    "row not reversed",
                    _UNREVERSED,
                    _row_3(
                        {
                            "[0] - phi_33 * row_2[1]": "[0] * (1 - phi_33)",
                            "[1] - phi_33 * row_2[0]": "[1] * (1 - phi_33)",
                        }
                    ),
                ),
                Mistake("flipped sign", _PLUS, _row_3({"- phi_33 *": "+ phi_33 *"})),
                Mistake(
                    "old entries kept",
                    "Row 3 is not row 2 with one more entry: φ_33 corrects the other two.",
                    _row_3({"[phi_31, phi_32,": "[*row_2,"}),
                ),
            ],
            sometimes=[
                Mistake("wrong divisor", _DIVISOR, _row_3({"/ v_2": "/ v_0"})),
                Mistake("row overwritten", _IN_PLACE, _row_3({"33 * row_2[0]": "33 * phi_31"})),
                Mistake(
                    "diagonal for row", _DIAGONAL, _row_3({"phi_31, phi_32,": "phi_11, phi_22,"})
                ),
                Mistake(
                    "lags not reversed",
                    _FORWARDS,
                    _row_3({"gamma[2] - row_2[1] * gamma[1]": "gamma[1] - row_2[1] * gamma[2]"}),
                ),
            ],
        ),
        Value(
            "v_3",
            lambda g: ts.durbin_levinson(g.gamma).v[3],
            allowed=[on_paper(_three_rows, "v_3", 4)],
            atol=0.02,
            decimals=2,
            mistakes=[
                Mistake(
                    "index off by one",
                    "This is v_2. The count starts at v_0 = γ(0), and v_3 uses φ_33.",
                    _v_3({" * (1 - row_3[2] ** 2)": ""}),
                ),
                Mistake("earlier gains left out", _RESTART, _v_3({"= v_2 *": "= v_0 *"})),
            ],
        ),
    ],
    hints=[
        "Start with v_0 = γ(0), φ_11 = γ(1) / v_0 and v_1 = v_0 (1 − φ_11²).",
        "φ_22 = (γ(2) − φ_11 γ(1)) / v_1, and then φ_21 = φ_11 − φ_22 φ_11.",
        "φ_33 = (γ(3) − φ_21 γ(2) − φ_22 γ(1)) / v_2, and φ_31 = φ_21 − φ_33 φ_22.",
    ],
)


def _plain_ar(rng: Generator, order: int, length: int) -> Array:
    """An AR series whose sample PACF leaves no doubt: each stem is well inside or well outside."""
    band = ts.white_noise_band(length)
    while True:
        pacf = _signed(rng, 35, 60, order)
        if order > 2:
            pacf[rng.integers(1, order - 1)] = 0
        x = ts.ARMA(ar=_ar_from_pacf(pacf)).simulate(length, rng).round(1)
        stems = np.abs(ts.pacf(x, _LAGS_SHOWN)[1:]) / band
        real = np.pad(pacf, (0, _LAGS_SHOWN - order)) != 0
        if stems[real].min() > 2 and stems[~real].max() < 0.85:
            return x


def _draw_three(rng: Generator) -> dict[str, Any]:
    orders = rng.permutation([1, 2, 3, 4, 5])[:3].tolist()
    series = {letter: _plain_ar(rng, p, 300) for letter, p in zip("abc", orders, strict=True)}
    return series | {"_orders": orders}


def _why_not(order: int, x: Array) -> str:
    """What the student's own figure shows against `order`."""
    outside = np.abs(ts.pacf(x, _LAGS_SHOWN)) > ts.white_noise_band(len(x))
    if not outside[order]:
        return f"The stem at lag {order} is inside the band; the one at lag p must be outside."
    return f"A stem after lag {order} is outside the band; after lag p, none may be."


def _three_pacfs(g: Given) -> None:
    from tsedu import plots

    for ax, letter in zip(plots.panels(1, 3, sharey=True), "abc", strict=True):
        x, title = getattr(g, letter), f"series {letter}"
        band, stems = ts.white_noise_band(len(x)), ts.pacf(x, _LAGS_SHOWN)[1:]
        plots.stems(stems, first=1, band=band, ax=ax, title=title, ylabel="sample PACF")
        ax.set_xticks(range(1, _LAGS_SHOWN + 1))
        ax.label_outer()


def _read_orders(a: Array, b: Array, c: Array) -> Any:
    # For an AR(p), φ_pp is not 0 and every later φ_nn is. A stem inside the band counts as 0.
    band = 1.96 / np.sqrt(len(a))
    # In each panel, list the lags whose stems leave the band.
    lags_a, lags_b, lags_c = (np.flatnonzero(abs(ts.pacf(x, 10)[1:]) > band) + 1 for x in (a, b, c))
    # The order is the last of them. A gap before it changes nothing.
    order_a, order_b, order_c = lags_a[-1], lags_b[-1], lags_c[-1]
    return order_a, order_b, order_c


def _order_of(i: int) -> Choice:
    def stop_early(g: Given) -> int:
        x = getattr(g, "abc"[i])
        inside = np.abs(ts.pacf(x, _LAGS_SHOWN)) < ts.white_noise_band(len(x))
        return int(inside.argmax() - 1)

    return Choice(
        f"order_{'abc'[i]}",
        lambda g: g._orders[i],
        options=range(_LAGS_SHOWN + 1),
        why_not=lambda order, g: _why_not(order, getattr(g, "abc"[i])),
        sometimes=[
            Mistake(
                "stopped too early",
                "Take the lag of the last stem outside the band, even if an earlier one is inside.",
                stop_early,
            ),
        ],
        mistakes=[
            Mistake(
                "index off by one",
                "The order is the last lag outside the band, not the first one after it.",
                lambda g: g._orders[i] + 1,
            ),
        ],
    )


READ = Question(
    "read_the_order",
    "Read the figure",
    points=3,
    draw=_draw_three,
    worked=_read_orders,
    figure=_three_pacfs,
    parts=[_order_of(i) for i in range(3)],
    hints=[
        "For an AR(p), φ_pp is not 0, and every later φ_nn is. Stems in the band count as 0.",
        "Nothing stops φ_nn from being 0 at a lag below p.",
    ],
)


def _overwritten(phi: Array, phi_nn: float) -> Array:
    for k in range(len(phi)):
        phi[k] -= phi_nn * phi[-1 - k]
    return phi


def _gamma_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    gamma = np.array(_draw_gamma(rng)["gamma"], dtype=float)
    for size in 2, 3, 4:
        yield (gamma[:size],)
    yield (np.array([float(rng.integers(2, 9)), 0, 0, 0]),)
    yield (_autocovariance(_signed(rng, 10, 50, 12), 250),)


WRITE = Question(
    "write_levinson",
    "Write the recursion",
    points=4,
    parts=[
        Function(
            "last_row",
            _levinson,
            cases=_gamma_cases,
            returns=["phi", "v"],
            forbid=_SHORTCUTS,
            example=(np.array([8.0, 4, -1, -3]),),
            mistakes=[
                Mistake(name, message, edited(_levinson, {old: new}))
                for name, message, old, new in [
                    ("row not reversed", _UNREVERSED, "phi[::-1]", "phi"),
                    ("flipped sign", _PLUS, "phi - phi_nn", "phi + phi_nn"),
                    ("wrong divisor", _DIVISOR, "/ v", "/ gamma[0]"),
                    ("square left out", _NO_SQUARE, "phi_nn**2", "phi_nn"),
                    ("lags not reversed", _FORWARDS, "n - 1 : 0 : -1", "1:n"),
                    ("earlier gains left out", _RESTART, "v = v *", "v = gamma[0] *"),
                    (
                        "sum cut short",
                        "The sum in φ_nn runs over the whole old row, k = 1, …, n − 1.",
                        "phi @ gamma[n - 1 : 0 : -1]",
                        "phi[:-1] @ gamma[n - 1 : 1 : -1]",
                    ),
                    (
                        "row overwritten",
                        _IN_PLACE,
                        "phi - phi_nn * phi[::-1]",
                        "_overwritten(phi, phi_nn)",
                    ),
                ]
            ],
        )
    ],
    hints=[
        "Start from an empty row and v = gamma[0], and loop over n = 1, …, len(gamma) − 1.",
        "gamma[n - 1 : 0 : -1] is γ(n − 1), …, γ(1), and phi[::-1] is the row reversed.",
        "Compute φ_nn with the old v, then the new row, and only then the new v.",
    ],
)


def _pacf_cases(rng: Generator) -> Iterator[tuple[Array]]:
    yield (_signed(rng, 20, 80, 1),)
    yield (np.array([rng.integers(2, 9), -rng.integers(2, 9)]) / 10,)
    yield (np.array([rng.integers(5, 9), -rng.integers(2, 5), rng.integers(2, 6)]) / 10,)
    yield (_signed(rng, 20, 80, 4) * [1, 0, 0, 1],)
    yield (_signed(rng, 10, 70, 8),)


_SIGN_LEFT, _COPY_LEFT = {"- phi_nn": "+ phi_nn"}, {"phi.copy()": "phi"}
_mended = partial(edited, _ar_from_pacf)

MEND = Question(
    "mend_the_row",
    "Mend the code",
    points=3,
    parts=[
        Function(
            "ar_from_pacf",
            _ar_from_pacf,
            cases=_pacf_cases,
            forbid=["statsmodels"],
            example=(np.array([0.5, -0.4, 0.2]),),
            mistakes=[
                Mistake(
                    "both faults remain",
                    "Hold the inner line against the formula, and ask which row it reads.",
                    _mended(_SIGN_LEFT | _COPY_LEFT),
                ),
                Mistake("row overwritten", _IN_PLACE, _mended(_COPY_LEFT), earns=0.5),
                Mistake("flipped sign", _PLUS, _mended(_SIGN_LEFT), earns=0.5),
                Mistake("row not reversed", _UNREVERSED, _mended({"-1 - k": "k"})),
            ],
        )
    ],
    hints=[
        "One fault shows with two partial autocorrelations. The other needs three.",
        "When phi[1] is updated, does phi[0] still belong to the old row?",
    ],
)


def _draw_own(rng: Generator) -> dict[str, Any]:
    while True:
        order, mean = int(rng.integers(2, 5)), int(rng.integers(40, 90))
        g = Given(x=(mean + 5 * _plain_ar(rng, order, 200)).round(1), _order=order)
        slips = [_forecast(g, slip) for slip in ("", "no mean", "oldest first")]
        if np.diff(np.sort(slips)).min() > 0.2:
            return vars(g)


def _forecast(g: Given, slip: str = "") -> float:
    phi, _ = _levinson(ts.acvf(g.x, g._order))
    mean = 0 if slip == "no mean" else g.x.mean()
    latest = g.x[-g._order :] - mean
    return float(mean + phi @ (latest if slip == "oldest first" else latest[::-1]))


def _study(x: Array) -> Any:
    # One run of the recursion, on the sample autocovariances, gives all three answers.
    rows = ts.durbin_levinson(ts.acvf(x, 10))
    # Its diagonal is the PACF. The order is the last lag at which it leaves the band.
    pacf = rows.pacf
    band = 1.96 / np.sqrt(len(x))
    order = np.flatnonzero(abs(pacf) > band)[-1]
    # That row holds the weights. They apply to deviations from the mean, the latest first.
    weights = rows.phi[order, 1 : order + 1]
    mean = x.mean()
    deviations = x[::-1][:order] - mean
    next_value = mean + weights @ deviations
    # The error of that row is a variance, so the margin needs its square root.
    v = rows.v[order]
    margin = 1.96 * np.sqrt(v)
    return order, next_value, margin


def _series(g: Given) -> None:
    from tsedu import plots

    plots.series(g.x, title="Another series")


def _margin(g: Given, z: float = 1.96) -> float:
    return float(z * np.sqrt(_levinson(ts.acvf(g.x, g._order))[1]))


def _draw_telling(rng: Generator) -> dict[str, Any]:
    """A series on which the margin from any other row fails, even after rounding."""
    while True:
        drawn = _draw_own(rng)
        margins = 1.96 * np.sqrt(ts.durbin_levinson(ts.acvf(drawn["x"], 5)).v[drawn["_order"] :])
        if margins[0] - margins[1] > 0.017:
            return drawn


FIRST_OWN_SERIES = Question(
    "forecast_your_series",
    "Forecast your own series",
    points=3,
    draw=_draw_own,
    worked=_study,
    figure=_series,
    parts=[
        Choice(
            "order",
            lambda g: g._order,
            options=range(_LAGS_SHOWN + 1),
            why_not=lambda order, g: _why_not(order, g.x),
        ),
        Value(
            "next_value",
            _forecast,
            atol=0.011,
            decimals=2,
            mistakes=[
                Mistake(
                    "mean left out",
                    "The weights apply to deviations: subtract the mean, and add it back.",
                    partial(_forecast, slip="no mean"),
                ),
                Mistake(
                    "reversed order",
                    "φ_p1 is the weight of the latest value; `predict` takes the oldest first.",
                    partial(_forecast, slip="oldest first"),
                ),
            ],
            sometimes=[
                Mistake(
                    "diagonal for row",
                    _DIAGONAL,
                    edited(_study, {"rows.phi[order, 1": "pacf[1"}, "next_value"),
                )
            ],
        ),
        Value(
            "margin",
            _margin,
            atol=0.011,
            decimals=2,
            allowed=[partial(_margin, z=1.959964)],
            mistakes=[
                Mistake(
                    "variance for standard deviation",
                    "v_p is a mean squared error: take its square root.",
                    edited(_study, {"np.sqrt(v)": "v"}, "margin"),
                ),
                Mistake(
                    "variance of the series",
                    "This is the margin of the mean alone, from v_0. Row p has a smaller error.",
                    edited(_study, {"v[order]": "v[0]"}, "margin"),
                ),
            ],
            sometimes=[
                Mistake(
                    "last row for row p",
                    "This is from v_10. The forecast uses p values, so its error is v_p.",
                    edited(_study, {"v[order]": "v[10]"}, "margin"),
                )
            ],
        ),
    ],
    hints=[
        "`rows = ts.durbin_levinson(ts.acvf(x, 10))` has `.pacf` (from lag 0), `.phi` and `.v`.",
        "`rows.predict` takes the latest p values, oldest first, with the mean subtracted.",
    ],
)
OWN_SERIES = replace(
    FIRST_OWN_SERIES,
    id="forecast_and_margin",
    draw=_draw_telling,
    edition=2,
    replaces=FIRST_OWN_SERIES.id,
)


BACKWARDS = Question(
    "levinson_backwards",
    "Run it backwards",
    points=4,
    parts=[
        Function(
            "pacf_from_ar",
            _pacf_from_ar,
            cases=lambda rng: [(_ar_from_pacf(pacf),) for (pacf,) in _pacf_cases(rng)],
            forbid=_SHORTCUTS,
            example=(np.array([0.78, -0.54, 0.2]),),
            mistakes=[
                Mistake(
                    "coefficients for correlations",
                    "Only the last coefficient is a partial autocorrelation.",
                    lambda phi: phi,
                ),
                Mistake(
                    "wrong divisor",
                    "Put your old row back into the recursion: it is off by a factor.",
                    edited(_pacf_from_ar, {" / (1 - phi_nn**2)": ""}),
                ),
                Mistake(
                    "row not reversed", _UNREVERSED, edited(_pacf_from_ar, {"rest[::-1]": "rest"})
                ),
            ],
        )
    ],
    hints=[
        "The coefficients are row p, whose last entry is φ_pp. You need row p − 1.",
        "Write the update for k and for n − k. That is two equations in φ_{n−1,k} and φ_{n−1,n−k}.",
        "Add φ_nn times the second equation to the first, and one unknown goes.",
    ],
)

QUESTIONS = [BY_HAND, READ, WRITE, MEND, FIRST_OWN_SERIES, BACKWARDS, OWN_SERIES]
