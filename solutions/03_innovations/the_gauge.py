"""Forecast your own series."""

from typing import Any

import numpy as np
from numpy.random import Generator

import tsedu as ts
from tsedu.checks import Given, Question, Value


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


def _lake(days: np.ndarray, readings: np.ndarray, next_day: int, q: float, r: float) -> Any:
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


# "mean subtracted" is often right to two decimals: the weights add up to nearly 1.
MISTAKES = """
[next_reading]
last reading trusted: This is the last reading itself, as if readings were exact. Each has an error
    of its own, which adds r to the diagonal of κ, and nowhere else.
    + r * => + 0 *

[next_reading, next_mse]
gaps ignored: The level moves every day, read or not: κ depends on the days of the readings.
    np.append(days, next_day) => np.arange(1, 13)

[next_reading, next_mse: sometimes]
variances swapped: q belongs to the steps of the walk, and r to the errors of reading.
    (q * => (r *
    + r * => + q *
square too many: q and r are already variances: do not square them.
    (q * => (q**2 *
    + r * => + r**2 *
root too many: κ holds the variances q and r, not their square roots.
    (q * => (q**0.5 *
    + r * => + r**0.5 *
factor left out: Each step of the walk has variance q, not 1.
    (q * => (1 *
errors pile up: An error of reading is made once: it does not grow with the day.
    np.eye(len(t)) => np.diag(t)

[next_reading: sometimes]
values for innovations: The weights θ multiply the innovations X_t − X̂_t, not the values X_t.
    innovations[::-1] => readings[::-1]
values for innovations:
    innovations[::-1] => readings
index off by one: This predicts the eleventh reading. κ needs a twelfth row, for `next_day`.
    weights @ innovations[::-1] => rows.predict(readings[:-1])
reversed order: `predict` takes the readings oldest first.
    weights @ innovations[::-1] => rows.predict(readings[::-1])
mean for forecast: This is the mean of the readings. The level moves, so late ones count more.
    weights @ innovations[::-1] => readings.mean()
mean subtracted: The readings have mean 0, since M_0 = 0: do not centre them.
    weights @ innovations[::-1] => readings.mean() + rows.predict(readings - readings.mean())

[next_mse]
noise left out: This is the walk's steps alone, as if readings were exact. Each has an error of its
    own, which adds r to the diagonal of κ, and nowhere else.
    + r * => + 0 *
level for reading: This is the error in predicting the level. The keeper will misread it again.
    v[11] => v[11] - r
wait left out: The next reading is on `next_day`, not on the day after the last.
    days, next_day) => days, days[-1] + 1)
level taken as known: This is r and the steps to come. But the last level is uncertain too.
    rows.v[11] => q * (t[-1] - t[-2]) + r
last reading trusted: This is the error of repeating the last reading. One can do better.
    rows.v[11] => q * (t[-1] - t[-2]) + 2 * r
errors pile up: An error of reading is no step of the walk: r stays on the diagonal.
    (q * => ((q + r) *
    + r * => + 0 *
past left out: This is the variance of the reading, before anything is explained.
    rows.v[11] => q * t[-1] + r

[next_mse: sometimes]
index off by one: This is v_10, the error of the eleventh reading. The twelfth is asked.
    v[11] => v[10]
"""

OWN_SERIES = Question(
    "the_gauge",
    "Forecast your own series",
    points=4,
    draw=_draw_gauge,
    worked=_lake,
    figure=_readings,
    parts=[
        Value("next_reading", lambda g: _gauge(g)[0], atol=0.011, decimals=2),
        Value("next_mse", lambda g: _gauge(g)[1], atol=0.011, decimals=2),
    ],
    hints=[
        "Number the readings 1 to 12, the last being the one to come. Their κ is 12 × 12.",
        "The levels on days s and t have covariance q min(s, t). Where does r come in?",
        "`ts.innovations_algorithm(kappa)` has `.predict(readings)` and `.v`.",
    ],
    mistakes=MISTAKES,
)
