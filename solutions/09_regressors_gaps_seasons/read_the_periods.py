"""Read two seasons, and the harmonics of the longer, from a periodogram."""

from typing import Any

import numpy as np
from numpy.random import Generator

import tsedu as ts
from tsedu.checks import Given, Question, Value

from .common import wave


def _draw_seasons(rng: Generator) -> dict[str, Any]:
    short, long = int(rng.choice([7, 11, 13])), int(rng.choice([72, 96, 120]))
    harmonics = [[1, 3], [1, 4], [1, 2, 4], [1, 3, 4]][rng.integers(4)]
    # In each season, the tallest peak is a harmonic.
    sizes = {short: 3, short / 2: 4} | {long / k: 3.5 for k in harmonics}
    sizes[long / harmonics[1]] = 5
    n = short * long
    waves = [wave(rng, n, period, size + 0.4 * rng.random()) for period, size in sizes.items()]
    x = (50 + sum(waves) + 3 * rng.normal(size=n)).round(1)
    return {"x": x, "peaks": len(sizes), "_short": short, "_long": long, "_harmonics": harmonics}


def _read_seasons(x: np.ndarray, peaks: int) -> Any:
    # List the periods of the peaks, the longest first. Their heights do not matter.
    periods = np.sort(ts.periodogram(x).peaks(peaks)["period"].to_numpy())[::-1]
    # The longest can be no harmonic of another, so it is a season.
    long_period = periods[0]
    # Its harmonics are the periods that go into it a whole number of times, k.
    k = long_period / periods
    its_own = abs(k - k.round()) < 0.001
    # The Fourier terms run from 1 to K, so K is the largest such k, even if one is skipped.
    long_k = round(k[its_own].max())
    # The longest of the other periods is the second season.
    short_period = periods[~its_own][0]
    return long_period, short_period, long_k


def _series(g: Given) -> None:
    from tsedu import plots

    plots.periodogram(g.x, peaks=g.peaks, title="Periodogram")


MISTAKES = """
[long_period]
harmonic for season: This is the tallest peak of its season,
    but a longer period is a multiple of it.
    => _long / _harmonics[1]

[short_period]
harmonic for season:
    => _short / 2
harmonic of the other season: This period goes into the longest one a whole number of times, so it
    is a harmonic of that season.
    => _long / _harmonics[1]

[short_period: sometimes]
last harmonic of the other season: Divide the longest period by this one:
    a whole number marks a harmonic.
    => _long / _harmonics[2] if len(_harmonics) > 2 else _short

[long_k]
peaks counted: This counts the peaks of the season. The terms run over k = 1, …, K without skipping,
    so K must reach its shortest period.
    => len(_harmonics)
terms counted: This counts the sines and the cosines. Each harmonic has one of each.
    => 2 * _harmonics[-1]
"""

READ = Question(
    "read_the_periods",
    "Read the figure",
    points=3,
    draw=_draw_seasons,
    worked=_read_seasons,
    figure=_series,
    parts=[
        Value("long_period", lambda g: g._long, atol=0.01),
        Value("short_period", lambda g: g._short, atol=0.01),
        Value("long_k", lambda g: g._harmonics[-1], atol=0.01),
    ],
    hints=[
        "A season of period s has its peaks among s, s/2, s/3, …, and any may be the tallest.",
        "Divide the longest period by each of the others. Which quotients are whole numbers?",
    ],
    mistakes=MISTAKES,
)
