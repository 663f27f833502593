"""What several questions of this sheet use."""

import numpy as np
from numpy.random import Generator

import tsedu as ts

MODELS = ["AR(1)", "AR(2)", "MA(1)", "MA(2)"]


def legible(rng: Generator, name: str) -> np.ndarray:
    """400 values of this model, drawn again until its signature is plain up to lag 8."""
    size, sign = rng.uniform(0.7, 0.8), rng.choice([-1, 1])
    process = {
        "AR(1)": ts.ARMA(ar=[sign * size]),
        "AR(2)": ts.ARMA(ar=[sign * size, -0.6]),
        "MA(1)": ts.ARMA(ma=[sign * (size + 0.1)]),
        "MA(2)": ts.ARMA(ma=[sign * (size + 0.2), 0.8]),
    }[name]
    order, band = int(name[3]), ts.white_noise_band(400)
    while True:
        x = process.simulate(400, rng).round(2)
        rho, alpha = np.abs(ts.acf(x, 8)), np.abs(ts.pacf(x, 8))
        stops, fades = (alpha, rho) if name.startswith("AR") else (rho, alpha)
        plain = stops[order] > 2.5 * band and stops[order + 1 :].max() < 0.9 * band
        if plain and np.sum(fades[3:] > 1.6 * band) >= 2:
            return x
