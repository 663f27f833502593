"""Random ARMA models for property tests."""

import numpy as np
from hypothesis import strategies as st

import tsedu as ts

LAB = ts.ARMA(ar=[-29 / 42, -2 / 42, 1 / 42], ma=[-8 / 15, 1 / 15])
UNITS = [1e-6, 1.0, 1e9]


def _roots(rng, count, nearest):
    pairs = rng.integers(count // 2 + 1)
    moduli = rng.uniform(nearest, 4, count - pairs)
    complex_roots = moduli[:pairs] * np.exp(1j * rng.uniform(0, np.pi, pairs))
    real_roots = moduli[pairs:] * rng.choice([-1, 1], count - 2 * pairs)
    return [*complex_roots, *complex_roots.conj(), *real_roots]


@st.composite
def causal_models(draw):
    """Orders 0 to 4, invertible or not, sometimes with a last coefficient of 0."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    p, q = rng.integers(5, size=2)
    model = ts.ARMA.from_roots(_roots(rng, p, 1.15), _roots(rng, q, 0.6))
    ar, ma = (np.pad(part, (0, int(rng.random() < 0.2))) for part in (model.ar, model.ma))
    return ts.ARMA(ar, ma, sigma2=rng.uniform(0.2, 5))
