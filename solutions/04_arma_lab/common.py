"""What several questions of this sheet use."""

from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.linalg import toeplitz

import tsedu as ts
from tsedu.checks import Given, Question
from tsedu.checks.authoring.question import canonical, seeded


class LabQuestion(Question):
    """The questions share one seed, so each `draw` that begins with the process gets the same."""

    def given(self, identifier: str) -> Given:
        rng = seeded(canonical(identifier), "arma_lab")
        return Given(**(self.draw or draw_process)(rng))


def draw_process(rng: Generator) -> dict[str, Any]:
    # The nearest AR roots share a side, opposite the nearest MA root: |ρ(1)| is then above 0.5.
    side = int(rng.choice([-1, 1]))
    third, far = rng.choice(np.arange(5, 11), 2, replace=False).tolist()
    return {
        "ar_roots": [
            side * float(rng.choice([1.25, 1.6, 2])),
            side * float(rng.choice([2.5, 3, 4])),
            -side * float(third),
        ],
        "ma_roots": [-side * float(rng.choice([2, 3, 4])), float(far * rng.choice([-1, 1]))],
        "sigma2": float(rng.choice([2, 3, 4, 5])),
    }


def process_of(g: Given) -> ts.ARMA:
    return ts.ARMA.from_roots(g.ar_roots, g.ma_roots, sigma2=g.sigma2)


def draw_paths(rng: Generator, count: int, n: int) -> tuple[dict[str, Any], np.ndarray]:
    """The process, and `count` stationary paths of it."""
    drawn = draw_process(rng)
    process = process_of(Given(**drawn))
    if count == 1:
        return drawn, process.simulate(n, rng).round(2)
    factor = np.linalg.cholesky(toeplitz(process.acvf(n - 1)))
    return drawn, (rng.normal(size=(count, n)) @ factor.T).round(2)


def draw_sample(rng: Generator, n: int) -> dict[str, Any]:
    drawn, x = draw_paths(rng, 1, n)
    return drawn | {"x": x}


def random_process(rng: Generator, p: int, q: int) -> ts.ARMA:
    """Short coefficients, with Σ|φ_i| < 1 so that the process is causal."""
    ar = rng.integers(10, 90 // max(p, 1), p) * rng.choice([-1, 1], p) / 100
    ma = rng.integers(2, 10, q) * rng.choice([-1, 1], q) / 10
    if p and q and ar[0] == -ma[0]:
        ma[0] *= -1
    return ts.ARMA(ar, ma, int(rng.integers(2, 6)))
