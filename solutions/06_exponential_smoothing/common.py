"""Monthly series made for each smoothing method, and the size of their swings."""

import numpy as np
import pandas as pd
from numpy.random import Generator


def monthly(rng: Generator, method: str) -> pd.Series:
    """Eight years of a series that is made for `method`."""
    t = np.arange(96)
    angle = 2 * np.pi * (t + rng.integers(12)) / 12
    wave = np.sin(angle) + 0.4 * np.cos(2 * angle + rng.uniform(0, 6))
    trend, noise = 60 + rng.uniform(2.2, 3) * t, rng.normal(size=96)
    shapes = {
        "ses": 150 + 9 * np.cos(2 * np.pi * t / 95) * rng.choice([-1, 1]) + 7 * noise,
        "holt": trend + 6 * noise,
        "additive": trend + 30 * wave + 4 * noise,
        "multiplicative": trend * (1 + 0.22 * wave + 0.025 * noise),
    }
    return pd.Series(shapes[method].round(1), pd.date_range("2015", periods=96, freq="MS"))


def swings(x: pd.Series) -> np.ndarray:
    """The standard deviation of each year, about the straight line through the whole series."""
    t, values = np.arange(len(x)), x.to_numpy()
    return np.asarray(
        (values - np.polyval(np.polyfit(t, values, 1), t)).reshape(-1, 12).std(axis=1)
    )
