"""What several questions of this sheet use."""

import numpy as np
from numpy.random import Generator

import tsedu as ts


def autocovariance(rng: Generator, max_lag: int) -> np.ndarray:
    """That of an ARMA(1, 1), whose predictors use every value."""
    return ts.ARMA([rng.uniform(0.5, 0.8)], [rng.uniform(0.3, 0.6)]).acvf(max_lag)
