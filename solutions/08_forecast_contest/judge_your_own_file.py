"""Read an awkward file, and backtest two methods on its sales."""

from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator

import tsedu as ts
from tsedu.checks import Question, Value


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


def _repeating(past: np.ndarray) -> Any:
    return ts.fit_seasonal_naive(past, 12)


def _smoothing(past: np.ndarray) -> Any:
    return ts.fit_holt_winters(past, 12, "additive", 0.3, 0.1, 0.2)


def _score(
    x: np.ndarray,
    method: Any,
    origins: range = range(41, 67, 5),
    ahead: slice = slice(6),
    measure: Any = partial(ts.mase, period=12),  # noqa: B008
) -> float:
    """The backtest without its tables, which is quick enough to try every mistake."""
    scores = [
        measure(x[t : t + 6][ahead], method(x[:t]).forecast(6).mean[ahead], x[:t]) for t in origins
    ]
    return float(np.mean(scores))


def _stock(text: str) -> np.ndarray:
    return np.array([float(row.split(";")[1]) for row in text.splitlines()[:0:-1]])


_METHODS = {"mase_repeating": _repeating, "mase_smoothing": _smoothing}

MISTAKES = """
[mase_repeating, mase_smoothing]
period left out: The scale compares each value with the one a whole period earlier.
    Pass `period=12`.
    => _score(_sales, _METHODS[answer], measure=ts.mase)

[mase_repeating, mase_smoothing: shared]
wrong column: This is the score on the stock. The sales are `Ventes`.
    => _score(_stock(text), _METHODS[answer])
time reversed: The file starts with the latest month. `ts.read_series` puts it in order.
    => _score(_sales[::-1], _METHODS[answer])
every origin: The origins are 41, 46, …, 66: pass `start=41` and `step=5`.
    => _score(_sales, _METHODS[answer], origins=range(41, 67))
default origins: The origins are 41, 46, …, 66: pass `start=41` and `step=5`.
    => _score(_sales, _METHODS[answer], origins=range(48, 67))
default start: The origins are 41, 46, …, 66: pass `start=41` and `step=5`.
    => _score(_sales, _METHODS[answer], origins=range(48, 67, 5))
origins one too early: The origins are 41, 46, …, 66: pass `start=41` and `step=5`.
    => _score(_sales, _METHODS[answer], origins=range(40, 67, 5))
last origin left out: The origins are 41, 46, …, 66: pass `start=41` and `step=5`.
    => _score(_sales, _METHODS[answer], origins=range(41, 66, 5))
last origin only: The origins are 41, 46, …, 66: pass `start=41` and `step=5`.
    => _score(_sales, _METHODS[answer], origins=range(66, 67))
sixth step only: This is horizon 6 alone. Take the mean over horizons 1 to 6, in `.by_method`.
    => _score(_sales, _METHODS[answer], ahead=slice(5, 6))
origins one too late: The origins are 41, 46, …, 66: pass `start=41` and `step=5`.
    => _score(_sales, _METHODS[answer], origins=range(42, 67, 5))
MAE for MASE: The MASE is another column of `.by_method`.
    => _score(_sales, _METHODS[answer], measure=lambda x, x_hat, _: ts.mae(x, x_hat))
MAPE for MASE: The MASE is another column of `.by_method`.
    => _score(_sales, _METHODS[answer], measure=lambda x, x_hat, _: ts.mape(x, x_hat))

[mase_repeating: sometimes]
season left out: This repeats the last value, not the last year.
    => _score(_sales, ts.fit_naive)

[mase_smoothing: sometimes]
multiplicative season: The season is multiplicative unless you pass `"additive"`.
    => _score(_sales, lambda x: ts.fit_holt_winters(x, 12, "multiplicative", 0.3, 0.1, 0.2))
damped slope: No damping is asked: leave `damping` out.
    => _score(_sales, lambda x: ts.fit_holt_winters(x, 12, "additive", 0.3, 0.1, 0.2, damping=0.9))
parameters exchanged: Pass α = 0.3, β = 0.1 and γ = 0.2, in this order, so that none is estimated.
    => _score(_sales, lambda x: ts.fit_holt_winters(x, 12, "additive", 0.3, 0.2, 0.1))
parameters estimated: Pass α = 0.3, β = 0.1 and γ = 0.2, in this order, so that none is estimated.
    => _score(_sales, lambda x: ts.fit_holt_winters(x, 12, "additive"))
"""

OWN_FILE = Question(
    "judge_your_own_file",
    "From a file to a verdict",
    points=3,
    draw=_draw_file,
    worked=_judge_file,
    parts=[
        Value("mase_repeating", lambda g: _score(g._sales, _repeating), atol=0.0011, decimals=3),
        Value("mase_smoothing", lambda g: _score(g._sales, _smoothing), atol=0.0011, decimals=3),
    ],
    hints=[
        "Call `ts.read_series(content)` and read its message: it names the argument that it needs.",
        "`ts.backtest` takes `start`, `step` and `period`. Look in its `.by_method`.",
    ],
    mistakes=MISTAKES,
)
