"""A typo among a few values, and growth at a steady rate."""

import warnings

import numpy as np
import pytest

import tsedu as ts
from tsedu.automatic.screening import screen

SALES = np.array([52, 55, 53, 57, 56, 58, 60, 59, 62, 61, 65, 64, 66, 69.0])


@pytest.mark.parametrize("n", [6, 7, 9, 10, 11, 14])
@pytest.mark.parametrize("factor", [10, 0.1, -1])
def test_a_typo_is_found_at_any_position(n, factor):
    for i in range(n):
        x = SALES[:n].copy()
        x[i] *= factor
        outliers, start = screen(x, ())
        assert (np.flatnonzero(outliers).tolist(), start) == ([i], None)


@pytest.mark.parametrize("method", [ts.fit_auto, ts.auto_arima])
def test_six_values_with_a_typo_are_forecast(method):
    with pytest.warns(UserWarning, match="570"):
        ahead = method([52, 55, 53, 570, 56, 58]).forecast(2).mean
    assert np.abs(ahead - 59).max() < 6


@pytest.mark.parametrize(
    "x",
    [
        [1, 20, 31, 39, 52, 60],
        [1, 3, 9, 27, 81, 243, 729],
        [10, 11, 10, 100, 101, 99, 102],
        [0, 2, 1, 7, 1, 3, 2],
        [5, 5, 5, 5, 6, 5, 5],
        [-1, -1, -1, 0, -1, -1, -1],
        [10, 12, 11, 90, 11, 13, 12, 95],
    ],
)
def test_short_honest_series_are_left_alone(x):
    assert not screen(np.array(x, float), ())[0].any()


@pytest.mark.parametrize(
    ("rate", "n", "s"), [(1.08, 80, 1), (1.2, 20, 1), (0.93, 60, 1), (1.03, 72, 12), (1.06, 40, 4)]
)
def test_steady_growth_goes_on_or_asks_for_logs(rate, n, s):
    t = np.arange(n + 10)
    noise = 0.01 * np.random.default_rng(0).normal(size=n + 10)
    x = 100 * rate**t * np.exp(0.2 * np.cos(2 * np.pi * t / s) + noise)
    with warnings.catch_warnings(record=True, action="always") as heard:
        fit = ts.auto_arima(x[:n], s)
    if any("log=True" in str(each.message) for each in heard):
        fit = ts.auto_arima(x[:n], s, log=True)
    np.testing.assert_allclose(fit.forecast(10).mean, x[n:], rtol=0.06)


def test_a_line_a_level_and_a_plateau_are_not_sent_to_logs():
    t, noise = np.arange(60), np.random.default_rng(0).normal(size=60)
    for x in 10 + 3 * t, 50 + 0 * t, 9 + 1000 / (1 + np.exp((25 - t) / 4)):
        with warnings.catch_warnings(action="error"):
            ts.auto_arima(x + noise)
