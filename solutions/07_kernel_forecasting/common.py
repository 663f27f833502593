"""Monthly series made for each kind of similarity."""

import numpy as np
import pandas as pd
from numpy.random import Generator


def monthly(rng: Generator, similarity: str) -> pd.Series:
    """Ten years of a series that is made for `similarity`."""
    t = np.arange(120)
    angle = 2 * np.pi * (t + rng.integers(12)) / 12
    wave = np.sin(angle) + 0.5 * np.sin(2 * angle + rng.uniform(0, 6)) + 0.1 * rng.normal(size=120)
    level = 50 + rng.uniform(1.8, 2.4) * (t if rng.integers(2) else t[::-1])
    shapes = {
        "raw": 150 + 25 * wave,
        "centred": level + 25 * wave,
        "standardised": level * (1 + 0.25 * wave),
    }
    return pd.Series(shapes[similarity].round(1), pd.date_range("2013", periods=120, freq="MS"))
