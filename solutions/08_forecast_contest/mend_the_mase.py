"""Mend a MASE whose scale uses the future, and ignores the period."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.random import Generator

from tsedu.checks import Function, Question


def _mase(x: np.ndarray, t: int, forecasts: np.ndarray, s: int) -> float:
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


def _feels(mase: Any, change: np.ndarray) -> bool:
    """Whether the result moves when `change` is added to x, and to the forecast of X_8."""
    x = np.array([3.0, 9, 4, 12, 6, 13, 20, 11, 17, 8])
    before, after = (mase(x + each, 7, np.array([9.5 + each[7]]), 3) for each in (0 * x, change))
    return not np.isclose(before, after)


def _past_sign(mase: Any) -> Any:
    """A jump at the origin leaves the scale alone; one in the past does not."""
    return [_feels(mase, 50.0 * (np.arange(10) >= start)) for start in (7, 4)]


def _period_sign(mase: Any) -> Any:
    """A season of the period given cancels; one of another period does not."""
    return [_feels(mase, np.resize(season, 10)) for season in ([0, 50, 0], [0, 50])]


MISTAKES = """
[mase_at]
both faults remain: Look at the scale: which values does it use, and which does it subtract?
    x[:t] => x
    past[s:] - past[:-s] => np.diff(past)

[mase_at: earns half]
use of the future: The scale comes from the values seen at the origin, which are x[:t].
    x[:t] => x
period left out: The scale compares each value with the one a whole period earlier.
    past[s:] - past[:-s] => np.diff(past)
repeated difference: `np.diff(x, s)` differences s times at lag 1, and not once at lag s.
    past[s:] - past[:-s] => np.diff(past, s)
one value too many: The scale comes from the values seen at the origin, which are x[:t].
    x[:t] => x[: t + 1]
period fixed at 12: The period is the argument `s`.
    past[s:] - past[:-s] => past[12:] - past[:-12]

[mase_at: sometimes]
repeated difference: `np.diff(x, s)` differences s times at lag 1.
    The scale comes from the values seen at the origin, which are x[:t].
    past[s:] - past[:-s] => np.diff(x, s)
wrong divisor: t values give t − s changes at lag s.
    np.mean(np.abs(changes)) => np.abs(changes).sum() / t
wrapped around: The first s values have none before them: `np.roll` pairs them with the last.
    past[s:] - past[:-s] => past - np.roll(past, s)
slices that do not match: The two slices must be equally long, s steps apart, and both within x[:t].
    past[s:] - past[:-s] => past[s:] - x[:-s]
slices that do not match:
    past[s:] - past[:-s] => x[s:] - past[:-s]
slices that do not match:
    past[s:] - past[:-s] => past[s:] - past[:-1]
slices that do not match:
    past[s:] - past[:-s] => past[1:] - past[:-s]
values skipped: Every value from the (s + 1)th on has a change at lag s, not one in s.
    past[s:] - past[:-s] => np.diff(past[::s])
scale from the future: The scale comes from the values seen at the origin, which are x[:t].
    x[:t] => x[t:]
a right line changed: `actual` was right as it stood: X_{t+1} is x[t].
    x[t : t + len(forecasts)] => x[t - 1 : t - 1 + len(forecasts)]
"""

MEND = Question(
    "mend_the_mase",
    "Mend the code",
    points=3,
    parts=[
        Function(
            "mase_at",
            _mase,
            cases=_mase_cases,
            signs=[_past_sign, _period_sign],
            example=(np.array([3.0, 9, 4, 12, 6, 13, 20]), 5, np.array([11.0, 14]), 2),
        )
    ],
    hints=[
        "One argument is never used.",
        "Should the result change if you alter a value that comes after the last forecast?",
    ],
    mistakes=MISTAKES,
)
