"""Sheet 08: the forecast contest."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.special import ndtr, ndtri

import tsedu as ts
from tsedu._support.inputs import Array
from tsedu.checks import Choice, Function, Mistake, Question, Value, edited
from tsedu.checks.authoring.question import Given
from tsedu.checks.causes.steps import on_paper


def _draw_record(rng: Generator) -> dict[str, Any]:
    past = rng.integers(10, 30) + np.cumsum(rng.integers(1, 4, 6)) + [0, 12, 0, 12, 0, 12]
    forecasts, margin = past[-2:].tolist() * 2, int(rng.integers(4, 7))
    # Two errors are inside the interval, one is above it, and the last is inside or below it.
    errors = [1, int(rng.integers(2, 4)), margin + 2, -margin + int(rng.choice([-2, 1]))]
    actual = (forecasts + rng.permutation(errors)).tolist()
    return {"past": past.tolist(), "forecasts": forecasts, "margin": margin, "actual": actual}


def _draw_telling_record(rng: Generator) -> dict[str, Any]:
    """The MASE is far from 1 and the coverage from 50 %, so that neither is right upside down."""
    while True:
        g = Given(**_draw_record(rng))
        m, small = g.margin, int(rng.integers(2, 4))
        errors = [[1, small, 1 - m, -2 - m], [m - 1, m + 1, m + 2, -1 - m]][rng.integers(2)]
        g.actual = (g.forecasts + rng.permutation(errors)).tolist()
        changes = sum(g.past[-2:]) - sum(g.past[:2])
        if abs(np.abs(errors).sum() - changes) > 2:
            return vars(g)


def _keep_score(past: list[int], forecasts: list[int], margin: int, actual: list[int]) -> Any:
    # The MAE is the mean size of the four errors.
    errors = np.array(actual) - forecasts
    mae = np.mean(np.abs(errors))
    # The scale is the MAE that the seasonal naive forecast had within the past: each value
    # against the one a period earlier. Six values give four such changes.
    changes = np.array(past[2:]) - past[:-2]
    scale = np.mean(np.abs(changes))
    scaled_error = mae / scale
    # An interval holds its value if the error, of either sign, is at most the margin.
    inside = np.abs(errors) <= margin
    held = 100 * np.mean(inside)
    return scaled_error, held


def _inside(g: Given) -> float:
    return float(np.mean(np.abs(np.subtract(g.actual, g.forecasts)) <= g.margin))


_scaled, _held = (partial(edited, _keep_score, answer=name) for name in ("scaled_error", "held"))
_LAG = "The scale compares each value with the one a whole period earlier."
_CHANGES = "np.array(past[2:]) - past[:-2]"
_SIGNED = "Errors of opposite signs must not cancel: take their sizes first, then the mean."

BY_HAND = Question(
    "score_by_hand",
    "Keep the score by hand",
    points=3,
    draw=_draw_record,
    worked=_keep_score,
    parts=[
        Value(
            "scaled_error",
            lambda g: ts.mase(g.actual, g.forecasts, g.past, period=2),
            allowed=[on_paper(_keep_score, "scaled_error", 2)],
            atol=0.011,
            decimals=2,
            weight=2,
            mistakes=[
                Mistake("period left out", _LAG, _scaled({_CHANGES: "np.diff(past)"})),
                Mistake(
                    "wrong divisor",
                    "Six values give only four differences at lag 2.",
                    _scaled({"np.mean(np.abs(changes))": "changes.sum() / 6"}),
                ),
                Mistake(
                    "scale left out",
                    "That is the MAE. Divide it by the seasonal naive error within the past.",
                    lambda g: ts.mae(g.actual, g.forecasts),
                ),
                Mistake(
                    "absolute value left out", _SIGNED, _scaled({"(np.abs(errors))": "(errors)"})
                ),
            ],
            sometimes=[
                Mistake(
                    "squared errors",
                    "The MASE takes the mean of absolute errors, not of their squares.",
                    _scaled({"(np.abs(errors))": "(errors**2)"}),
                ),
                Mistake(
                    "level for scale",
                    "The scale is the mean size of the changes in the past, not of its values.",
                    _scaled({_CHANGES: "past"}),
                ),
                Mistake(
                    "sum for mean",
                    "The scale is the mean of the four changes, not their sum.",
                    _scaled({"np.mean(np.abs(changes))": "changes.sum()"}),
                ),
                Mistake(
                    "absolute value left out",
                    _SIGNED,
                    _scaled({"np.mean(np.abs(errors))": "abs(errors.mean())"}),
                ),
                Mistake(
                    "ratio upside down",
                    "The forecasts' error is on top, and the scale below.",
                    _scaled({"mae / scale": "scale / mae"}),
                ),
                Mistake(
                    "wrong divisor",
                    "Six values give only four differences at lag 2.",
                    _scaled({"np.mean(np.abs(changes))": "changes.sum() / 5"}),
                ),
                Mistake(
                    "squared errors",
                    "The MASE takes the mean of absolute errors, not the RMSE.",
                    _scaled({"np.mean(np.abs(errors))": "np.mean(errors**2) ** 0.5"}),
                ),
                Mistake(
                    "repeated difference",
                    "`np.diff(x, 2)` differences twice at lag 1, and not once at lag 2.",
                    _scaled({_CHANGES: "np.diff(past, 2)"}),
                ),
                *(
                    Mistake(
                        "use of the future",
                        "The scale comes from `past` alone.",
                        _scaled({"past[": f"({values})["}),
                    )
                    for values in ("actual", "past + actual")
                ),
            ],
        ),
        Value(
            "held",
            lambda g: 100 * _inside(g),
            mistakes=[
                Mistake("fraction for percentage", "Give it in per cent.", _inside),
                Mistake(
                    "count for percentage",
                    "This is how many values are inside. Give their share, in per cent.",
                    lambda g: 4 * _inside(g),
                ),
            ],
            sometimes=[
                Mistake(
                    "promise for coverage",
                    "The coverage is counted: how many of the four values fell inside?",
                    lambda g: 95,
                ),
                Mistake(
                    "margin enlarged",
                    "The margin is the half-width itself: it takes no factor of 1.96 or 2.",
                    _held({"<= margin": "<= 2 * margin"}),
                ),
                Mistake(
                    "misses counted",
                    "The coverage is the share of values inside their intervals, not outside.",
                    _held({"<=": ">"}),
                ),
                Mistake(
                    "one side only",
                    "A value can miss its interval from below as well as from above.",
                    _held({"np.abs(errors) <=": "errors <="}),
                ),
                Mistake(
                    "margin halved",
                    "The interval reaches a whole margin to each side of the forecast.",
                    _held({"<= margin": "<= margin / 2"}),
                ),
            ],
        ),
    ],
    hints=[
        "The MASE is a ratio of two means of absolute values: the errors, and X_t − X_{t−2}.",
        "A value is inside its interval if its absolute error is at most the margin.",
    ],
)
BY_HAND_2 = replace(
    BY_HAND, id="keep_the_score", draw=_draw_telling_record, edition=2, replaces=BY_HAND.id
)

_VERDICTS = ["honest", "too narrow", "too wide", "never widens"]


def _draw_coverages(rng: Generator) -> dict[str, Any]:
    """What 80 % intervals hold when their width is so many times the right one."""
    h = np.arange(1, 13)
    widths = [np.ones(12), rng.uniform(0.5, 0.65), rng.uniform(1.5, 1.8), 1 / np.sqrt(h)]
    kinds = rng.permutation(4)[:3]
    curves = {
        letter: (200 * ndtr(ndtri(0.9) * widths[k]) - 100 + rng.uniform(-1, 1, 12)).round(1)
        for letter, k in zip("abc", kinds, strict=True)
    }
    return curves | {"_verdicts": [_VERDICTS[k] for k in kinds]}


def _three_curves(g: Given) -> None:
    from tsedu import plots

    ax = plots.panels()
    for letter, marker in zip("abc", "os^", strict=True):
        ax.plot(range(1, 13), getattr(g, letter), marker=marker, label=f"method {letter}")
    ax.set(xlabel="horizon h", ylabel="coverage (%)", ylim=(0, 102))
    plots.legend_above(ax)


def _read_curves(a: Array, b: Array, c: Array) -> Any:
    # Read each curve at its two ends.
    first, last = np.array([a[0], b[0], c[0]]), np.array([a[-1], b[-1], c[-1]])
    # A random walk's errors grow with h, so a width that stays the same holds less and less.
    falls = first - last > 10
    # A flat curve is held against the 80 % that was promised. Too wide an interval holds more,
    # and too narrow a one holds less.
    excess = first - 80
    _flat = np.select([excess > 5, excess < -5], ["too wide", "too narrow"], "honest")
    verdict_a, verdict_b, verdict_c = np.where(falls, "never widens", _flat).tolist()
    return verdict_a, verdict_b, verdict_c


_WOULD_HOLD = {
    "honest": "Honest intervals hold the promised 80 % at every horizon, no less and no more.",
    "too narrow": "Narrow intervals miss often: they hold less than 80 %, from horizon 1 on.",
    "too wide": "Wide intervals seldom miss: they hold more than 80 %, at every horizon.",
}


def _verdict_for(i: int) -> Choice:
    def why_not(verdict: str, g: Given) -> str:
        first, *_, last = getattr(g, "abc"[i])
        return f"{_WOULD_HOLD[verdict]} These hold {first:.0f} % at h = 1, and {last:.0f} % at 12."

    return Choice(
        f"verdict_{'abc'[i]}",
        lambda g: g._verdicts[i],
        options=_VERDICTS,
        why_not=why_not,
        mistakes=[
            Mistake(
                "horizon misread",
                "The figure shows coverage, not width. Compare the first horizon with the last: "
                "a flat curve means that the width keeps up with the errors.",
                lambda g: "too narrow" if g._verdicts[i] == "never widens" else "never widens",
            ),
        ],
    )


READ_COVERAGE = Question(
    "read_the_coverage",
    "Read the figure",
    points=3,
    draw=_draw_coverages,
    worked=_read_curves,
    figure=_three_curves,
    parts=[_verdict_for(i) for i in range(3)],
    hints=["The errors of a random walk grow with h. What does a fixed width then hold?"],
)


def _drift_errors(x: Array, start: int, horizon: int) -> Array:
    n, rows = len(x), []
    h = np.arange(1, horizon + 1)
    # The last origin is n − H, after which H values are still left.
    for t in range(start, n - horizon + 1):
        # Cut first: at origin t, the method sees X_1 to X_t and nothing else.
        past = x[:t]
        future = x[t : t + horizon]
        # From X_1 to X_t there are t − 1 steps. Go on from X_t by h steps of their mean size.
        slope = (past[-1] - past[0]) / (t - 1)
        forecasts = past[-1] + h * slope
        # Each origin gives one row of absolute errors.
        errors = np.abs(future - forecasts)
        rows.append(errors)
    # Average down the columns: one mean for each horizon.
    mae = np.mean(rows, axis=0)
    return mae


def _drift_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    yield rng.integers(1, 9) + np.array([0.0, 4, 5]), 2, 1
    yield rng.integers(1, 9) + np.array([0.0, 2, 3, 9, 7]), 2, 1
    yield rng.integers(1, 30, 7).astype(float), 3, 2
    yield rng.integers(1, 30, 8).astype(float), 5, 3
    yield rng.normal(size=30).cumsum(), 15, 6


_backtest = partial(edited, _drift_errors)
_FROM_ZERO = "Python counts from 0: X_t is x[t - 1], X_1 is x[0], and X_{t+h} is x[t + h - 1]."
_PER_HORIZON = "Average over the origins only, so that one mean is left for each horizon."

WRITE_BACKTEST = Question(
    "write_a_backtest",
    "Write a backtest",
    points=4,
    parts=[
        Function(
            "drift_backtest",
            _drift_errors,
            cases=_drift_cases,
            example=(np.array([2.0, 4, 8, 8, 13, 12]), 3, 2),
            mistakes=[
                Mistake(name, message, _backtest({old: new}))
                for name, message, old, new in [
                    (
                        "use of the future",
                        "At origin t, the slope knows X_1 to X_t only.",
                        "(past[-1] - past[0]) / (t - 1)",
                        "(x[-1] - x[0]) / (n - 1)",
                    ),
                    ("wrong divisor", "From X_1 to X_t there are t − 1 steps.", "(t - 1)", "t"),
                    (
                        "last origin left out",
                        "The last origin is n − H itself, and `range` stops before its end.",
                        "n - horizon + 1",
                        "n - horizon",
                    ),
                    (
                        "first origin left out",
                        f"The count starts too late, or t is used as an index. {_FROM_ZERO}",
                        "range(start,",
                        "range(start + 1,",
                    ),
                    (
                        "use of the future",
                        f"x[t] is X_{{t+1}}, which origin t has not seen. {_FROM_ZERO}",
                        "past[-1]",
                        "x[t]",
                    ),
                    ("absolute value left out", _SIGNED, "np.abs", ""),
                    ("wrong axis", f"These means are by origin. {_PER_HORIZON}", "=0)", "=1)"),
                ]
            ],
            sometimes=[
                Mistake(name, message, _backtest(changes))
                for name, message, changes in [
                    ("one mean for all", _PER_HORIZON, {", axis=0": ""}),
                    ("mean left out", _PER_HORIZON, {"np.mean(rows, axis=0)": "rows"}),
                    ("one origin only", _PER_HORIZON, {"np.mean(rows, axis=0)": "rows[0]"}),
                    ("last origin only", _PER_HORIZON, {"np.mean(rows, axis=0)": "rows[-1]"}),
                    ("absolute value too late", _SIGNED, {"np.abs": "", "n mae": "n abs(mae)"}),
                    (
                        "drift left out",
                        "This repeats X_t. Add h times the mean step.",
                        {" + h * slope": ""},
                    ),
                    ("brackets left out", "The whole of t − 1 divides.", {"(t - 1)": "t - 1"}),
                    (
                        "wrong divisor",
                        "At origin t there are t − 1 steps, not n − 1.",
                        {"(t - 1)": "(n - 1)"},
                    ),
                    (
                        "H for h",
                        "Each horizon h has its own forecast.",
                        {"h * slope": "horizon * slope"},
                    ),
                    (
                        "wrong first value",
                        "The slope starts at X_1, whatever `start` is.",
                        {"past[0]": "x[start - 1]"},
                    ),
                    (
                        "squared errors",
                        "The MAE is a mean of absolute errors.",
                        {"np.abs": "np.square"},
                    ),
                    (
                        "index off by one",
                        _FROM_ZERO,
                        {"t : t + horizon": "t + 1 : t + 1 + horizon"},
                    ),
                    ("horizons from 0", "h runs from 1 to H.", {"1, horizon + 1": "horizon"}),
                    ("index off by one", _FROM_ZERO, {"past[0]": "x[1]"}),
                    ("index off by one", _FROM_ZERO, {"past[0]": "x[1]", "past[-1]": "x[t]"}),
                    ("index off by one", _FROM_ZERO, {"past[-1]": "x[t]", "(t - 1)": "t"}),
                    ("index off by one", _FROM_ZERO, {"t : t + horizon": "t + h - 2"}),
                    (
                        "squared errors",
                        "The MAE is a mean of absolute errors, not of squares.",
                        {"np.abs": "np.square", "n mae": "n mae**0.5"},
                    ),
                    (
                        "origins miscounted",
                        "With both ends included, there are n − H − start + 1 origins.",
                        {"np.mean(rows, axis=0)": "np.sum(rows, 0) / (len(rows) - 1)"},
                    ),
                    (
                        "origins run on",
                        "Every horizon has the same origins, which end at n − H.",
                        {
                            "n - horizon + 1": "n",
                            "x[t : t + horizon]": "np.r_[x, h * np.nan][t : t + horizon]",
                            "np.mean": "np.nanmean",
                        },
                    ),
                ]
            ],
        )
    ],
    hints=[
        "At origin t, cut `past = x[:t]` and `future = x[t : t + horizon]`. Forecast from `past`.",
        "Keep one row of absolute errors for each origin, then average down the columns.",
    ],
)


def _mase(x: Array, t: int, forecasts: Array, s: int) -> float:
    # At origin t, the first t values have been seen. The forecasts are of those that follow.
    past = x[:t]
    actual = x[t : t + len(forecasts)]
    mae = np.mean(np.abs(actual - forecasts))
    # The scale comes from the past alone: each value less the one s steps earlier.
    changes = past[s:] - past[:-s]
    scale = np.mean(np.abs(changes))
    return float(mae / scale)


def _mase_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    yield rng.integers(1, 9) + np.array([0.0, 2, 9]), 2, np.array([3.0]), 1
    yield rng.integers(1, 9) + np.array([0.0, 8, 1, 11, 7]), 4, np.array([4.0]), 2
    yield rng.normal(size=60).cumsum(), 40, rng.normal(size=6), 12


_mended = partial(edited, _mase)
_AT_LAG = "past[s:] - past[:-s]"
_FUTURE_LEFT, _LAG_LEFT = {"x[:t]": "x"}, {_AT_LAG: "np.diff(past)"}
_SEEN = "The scale comes from the values seen at the origin, which are x[:t]."
_TWO_SLICES = "The two slices must be equally long, s steps apart, and both within x[:t]."

MEND = Question(
    "mend_the_mase",
    "Mend the code",
    points=3,
    parts=[
        Function(
            "mase_at",
            _mase,
            cases=_mase_cases,
            example=(np.array([3.0, 9, 4, 12, 6, 13, 20]), 5, np.array([11.0, 14]), 2),
            mistakes=[
                Mistake(
                    "both faults remain",
                    "Look at the scale: which values does it use, and which does it subtract?",
                    _mended(_FUTURE_LEFT | _LAG_LEFT),
                ),
                Mistake("use of the future", _SEEN, _mended(_FUTURE_LEFT), earns=0.5),
                Mistake("period left out", _LAG, _mended(_LAG_LEFT), earns=0.5),
                Mistake(
                    "repeated difference",
                    "`np.diff(x, s)` differences s times at lag 1, and not once at lag s.",
                    _mended({_AT_LAG: "np.diff(past, s)"}),
                    earns=0.5,
                ),
                Mistake("one value too many", _SEEN, _mended({"x[:t]": "x[: t + 1]"}), earns=0.5),
                Mistake(
                    "period fixed at 12",
                    "The period is the argument `s`.",
                    _mended({_AT_LAG: "past[12:] - past[:-12]"}),
                    earns=0.5,
                ),
            ],
            sometimes=[
                Mistake(
                    "repeated difference",
                    f"`np.diff(x, s)` differences s times at lag 1. {_SEEN}",
                    _mended({_AT_LAG: "np.diff(x, s)"}),
                ),
                Mistake(
                    "wrong divisor",
                    "t values give t − s changes at lag s.",
                    _mended({"np.mean(np.abs(changes))": "np.abs(changes).sum() / t"}),
                ),
                Mistake(
                    "wrapped around",
                    "The first s values have none before them: `np.roll` pairs them with the last.",
                    _mended({_AT_LAG: "past - np.roll(past, s)"}),
                ),
                *(
                    Mistake("slices that do not match", _TWO_SLICES, _mended({_AT_LAG: slices}))
                    for slices in (
                        "past[s:] - x[:-s]",
                        "x[s:] - past[:-s]",
                        "past[s:] - past[:-1]",
                        "past[1:] - past[:-s]",
                    )
                ),
                Mistake(
                    "values skipped",
                    "Every value from the (s + 1)th on has a change at lag s, not one in s.",
                    _mended({_AT_LAG: "np.diff(past[::s])"}),
                ),
                Mistake("scale from the future", _SEEN, _mended({"x[:t]": "x[t:]"})),
                Mistake(
                    "a right line changed",
                    "`actual` was right as it stood: X_{t+1} is x[t].",
                    _mended({"t : t + len(forecasts)": "t - 1 : t - 1 + len(forecasts)"}),
                ),
            ],
        )
    ],
    hints=[
        "One argument is never used.",
        "Should the result change if you alter a value that comes after the last forecast?",
    ],
)


def _draw_file(rng: Generator) -> dict[str, Any]:
    t = np.arange(72)
    wave = np.sin(2 * np.pi * (t + rng.integers(12)) / 12)
    sales = (200 + rng.uniform(1.2, 1.6) * t + 80 * wave + 4 * rng.normal(size=72)).round(1)
    rows = [
        f"01/{k % 12 + 1:02}/{2018 + k // 12};{rng.integers(300, 900)};{sales[k]:.1f}" for k in t
    ]
    text = "\n".join(["Date;Stock;Ventes", *reversed(rows)]).replace(".", ",")
    return {"text": text, "_sales": sales}


def _judge_file(text: str) -> Any:
    # The file has two columns of values, so name one. Its dates put the day first. The reader
    # sees to the semicolons, the decimal commas and the rows that run backwards.
    sales = ts.read_series(text.encode(), column="Ventes", date_order="dmy")
    # A method is a function of the past, which the backtest calls again at each origin: here
    # `lambda past: ts.fit_seasonal_naive(past, 12)` and
    # `lambda past: ts.fit_holt_winters(past, 12, "additive", 0.3, 0.1, 0.2)`, in a dict by name.
    _methods = {
        "repeating": lambda past: ts.fit_seasonal_naive(past, 12),
        "smoothing": lambda past: ts.fit_holt_winters(past, 12, "additive", 0.3, 0.1, 0.2),
    }
    # The origins start at 41 and go by 5. The period is that of the MASE's scale.
    scores = ts.backtest(sales, _methods, 6, start=41, step=5, period=12).by_method["MASE"]
    mase_repeating, mase_smoothing = scores
    return mase_repeating, mase_smoothing


def _repeating(past: Array) -> Any:
    return ts.fit_seasonal_naive(past, 12)


def _smoothing(past: Array, **changes: Any) -> Any:
    settings: dict[str, Any] = {"seasonal": "additive", "alpha": 0.3, "beta": 0.1, "gamma": 0.2}
    return ts.fit_holt_winters(past, 12, **(settings | changes))


def _score(
    g: Given,
    method: Any,
    x: Any = lambda g: g._sales,
    origins: range = range(41, 67, 5),
    ahead: slice = slice(6),
    measure: Any = partial(ts.mase, period=12),  # noqa: B008
) -> float:
    """The backtest without its tables, which is quick enough to try every mistake."""
    values = x(g)
    scores = [
        measure(values[t : t + 6][ahead], method(values[:t]).forecast(6).mean[ahead], values[:t])
        for t in origins
    ]
    return float(np.mean(scores))


def _stock(g: Given) -> Array:
    return np.array([float(row.split(";")[1]) for row in g.text.splitlines()[:0:-1]])


_ORIGINS = "The origins are 41, 46, …, 66: pass `start=41` and `step=5`."
_COLUMN = "The MASE is another column of `.by_method`."
_WRONG_BACKTESTS: list[tuple[str, str, dict[str, Any]]] = [
    ("wrong column", "This is the score on the stock. The sales are `Ventes`.", {"x": _stock}),
    (
        "time reversed",
        "The file starts with the latest month. `ts.read_series` puts it in order.",
        {"x": lambda g: g._sales[::-1]},
    ),
    ("every origin", _ORIGINS, {"origins": range(41, 67)}),
    ("default origins", _ORIGINS, {"origins": range(48, 67)}),
    ("default start", _ORIGINS, {"origins": range(48, 67, 5)}),
    ("origins one too early", _ORIGINS, {"origins": range(40, 67, 5)}),
    ("last origin left out", _ORIGINS, {"origins": range(41, 66, 5)}),
    ("last origin only", _ORIGINS, {"origins": range(66, 67)}),
    (
        "sixth step only",
        "This is horizon 6 alone. Take the mean over horizons 1 to 6, in `.by_method`.",
        {"ahead": slice(5, 6)},
    ),
    ("origins one too late", _ORIGINS, {"origins": range(42, 67, 5)}),
    ("MAE for MASE", _COLUMN, {"measure": lambda x, forecasts, _: ts.mae(x, forecasts)}),
    ("MAPE for MASE", _COLUMN, {"measure": lambda x, forecasts, _: ts.mape(x, forecasts)}),
]
_PARAMETERS = "Pass α = 0.3, β = 0.1 and γ = 0.2, in this order, so that none is estimated."
_WRONG_SMOOTHINGS: list[tuple[str, str, dict[str, Any]]] = [
    (
        "multiplicative season",
        'The season is multiplicative unless you pass `"additive"`.',
        {"seasonal": "multiplicative"},
    ),
    ("damped slope", "No damping is asked: leave `damping` out.", {"damping": 0.9}),
    ("parameters exchanged", _PARAMETERS, {"beta": 0.2, "gamma": 0.1}),
    ("parameters estimated", _PARAMETERS, dict.fromkeys(["alpha", "beta", "gamma"])),
]


def _mase_of(name: str, method: Any, others: list[tuple[str, str, Any]]) -> Value:
    score = partial(_score, method=method)
    return Value(
        name,
        score,
        atol=0.0011,
        decimals=3,
        mistakes=[
            Mistake("period left out", f"{_LAG} Pass `period=12`.", partial(score, measure=ts.mase))
        ],
        sometimes=[
            *(
                Mistake(n, text, partial(score, **change), shared=True)
                for n, text, change in _WRONG_BACKTESTS
            ),
            *(Mistake(n, text, partial(score, method=other)) for n, text, other in others),
        ],
    )


OWN_FILE = Question(
    "judge_your_own_file",
    "From a file to a verdict",
    points=3,
    draw=_draw_file,
    worked=_judge_file,
    parts=[
        _mase_of(
            "mase_repeating",
            _repeating,
            [("season left out", "This repeats the last value, not the last year.", ts.fit_naive)],
        ),
        _mase_of(
            "mase_smoothing",
            _smoothing,
            [(n, text, partial(_smoothing, **change)) for n, text, change in _WRONG_SMOOTHINGS],
        ),
    ],
    hints=[
        "Call `ts.read_series(content)` and read its message: it names the argument that it needs.",
        "`ts.backtest` takes `start`, `step` and `period`. Look in its `.by_method`.",
    ],
)


def _combine(sigma_a: int, sigma_b: int, rho: float) -> Any:
    # The combination errs by w e_A + (1 − w) e_B. With the covariance c of the two errors, its
    # variance is w² σ_A² + (1 − w)² σ_B² + 2 w (1 − w) c.
    c = rho * sigma_a * sigma_b
    # That is a parabola in w. Its derivative is 0 at:
    best_weight = (sigma_b**2 - c) / (sigma_a**2 + sigma_b**2 - 2 * c)
    # For w = 1/2 and σ_B = k σ_A, the variance is σ_A² (1 + k² + 2 ρ k) / 4. It equals σ_A² when
    # k² + 2 ρ k − 3 = 0. Take the positive root.
    break_even = np.sqrt(rho**2 + 3) - rho
    return best_weight, break_even


def _best_weight(g: Given) -> float:
    sigmas = np.array([g.sigma_a, g.sigma_b])
    covariance = np.outer(sigmas, sigmas) * [[1, g.rho], [g.rho, 1]]
    shares = np.linalg.solve(covariance, np.ones(2))
    return float(shares[0] / shares.sum())


def _root(*coefficients: float) -> float:
    return float(np.roots(coefficients).max())


def _draw_errors(rng: Generator) -> dict[str, Any]:
    sigma = int(rng.integers(4, 8))
    rho = int(rng.integers(4, 13)) / 20
    return {"sigma_a": sigma, "sigma_b": sigma + int(rng.integers(1, 3)), "rho": rho}


_weight = partial(edited, _combine, answer="best_weight")
_COVARIANCE = "The variance of a sum of correlated errors has a term in ρ σ_A σ_B."
_TWICE = "The covariance counts twice in the variance of a sum."

WEIGHTS = Question(
    "when_averaging_pays",
    "When averaging pays",
    points=4,
    draw=_draw_errors,
    worked=_combine,
    parts=[
        Value(
            "best_weight",
            _best_weight,
            atol=0.002,
            decimals=3,
            mistakes=[
                Mistake("covariance left out", _COVARIANCE, _weight({"c = rho": "c = 0"})),
                Mistake("weights swapped", "w is the weight of A.", lambda g: 1 - _best_weight(g)),
                Mistake(
                    "correlation for covariance",
                    "The covariance is ρ σ_A σ_B, not ρ.",
                    _weight({" * sigma_a * sigma_b": ""}),
                ),
            ],
            sometimes=[
                Mistake("factor of 2", _TWICE, _weight({"c = rho": "c = rho / 2"})),
                Mistake(
                    "standard deviations for variances",
                    "The mean squared error is made of σ_A², σ_B² and the covariance.",
                    lambda g: g.sigma_b / (g.sigma_a + g.sigma_b),
                ),
                Mistake(
                    "plain mean",
                    "Equal weights are best only for equal variances: A is the better forecast.",
                    lambda g: 0.5,
                ),
            ],
        ),
        Value(
            "break_even",
            lambda g: _root(1, 2 * g.rho, -3),
            atol=0.002,
            decimals=3,
            mistakes=[
                Mistake("covariance left out", _COVARIANCE, lambda g: np.sqrt(3)),
                Mistake(
                    "variance for standard deviation",
                    "k is a ratio of standard deviations.",
                    lambda g: _root(1, 2 * g.rho, -3) ** 2,
                ),
                Mistake("factor of 2", _TWICE, lambda g: _root(1, g.rho, -3)),
                Mistake(
                    "half not squared",
                    "Halving a sum divides its variance by 4.",
                    lambda g: _root(1, 2 * g.rho, -1),
                ),
                Mistake(
                    "negative root",
                    "A ratio of standard deviations is positive: take the other root.",
                    lambda g: -_root(1, -2 * g.rho, -3),
                ),
            ],
            sometimes=[
                Mistake(
                    "the given ratio",
                    "This is your own σ_B / σ_A. Here σ_B varies, and only ρ is kept.",
                    lambda g: g.sigma_b / g.sigma_a,
                ),
                Mistake(
                    "k left out of the covariance",
                    "With σ_B = k σ_A, the covariance is ρ k σ_A².",
                    lambda g: np.sqrt(3 - 2 * g.rho),
                ),
                Mistake(
                    "best weight for plain mean",
                    "At k = 1 / ρ the best weight of B is 0. The question is about w = 1/2.",
                    lambda g: 1 / g.rho,
                ),
            ],
        ),
    ],
    hints=[
        "The error of the combination is w e_A + (1 − w) e_B. Write its variance, a parabola in w.",
        "For the second part put w = 1/2 and σ_B = k σ_A, and set the variance equal to σ_A².",
    ],
)

QUESTIONS = [BY_HAND, READ_COVERAGE, WRITE_BACKTEST, MEND, OWN_FILE, WEIGHTS, BY_HAND_2]
