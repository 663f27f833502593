"""A wave with a random phase, from which several questions draw their series."""

import numpy as np
from numpy.random import Generator


def wave(rng: Generator, n: int, period: float, size: float) -> np.ndarray:
    return size * np.cos(2 * np.pi * (np.arange(n) / period + rng.random()))
