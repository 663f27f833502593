"""Gaps under a long seasonal difference, against the Gaussian law with full matrices."""

import numpy as np
import pytest
from scipy.linalg import toeplitz

import tsedu as ts
from tsedu.regression import gaps


@pytest.mark.parametrize(("ar", "ma"), [([], []), ([0.6], [-0.99]), ([0.5, -0.3, 0.2], [])])
@pytest.mark.parametrize("ordinary", [[1.0], [1.0, -1.0]])
def test_sparse_elimination_is_generalised_least_squares(ar, ma, ordinary, monkeypatch):
    rng, n = np.random.default_rng(0), 900
    delta = np.convolve(ordinary, np.r_[1, np.zeros(167), -1])
    missing = rng.random(n) < 0.05
    missing[400:430] = True
    holes = gaps.Gaps(missing, delta)
    w = rng.normal(size=(holes.size, 2))
    monkeypatch.delattr(gaps, "dgbsv")  # the band would be 170 wide
    white, log_det = holes.whiten(w, np.array(ar), np.array(ma))

    root = np.linalg.cholesky(toeplitz(ts.ARMA(ar, ma).acvf(holes.size - 1)))
    pulses = np.transpose([np.convolve(pulse, delta, "valid") for pulse in np.eye(n)[missing]])
    A, y = np.linalg.solve(root, pulses), np.linalg.solve(root, w)
    np.testing.assert_allclose(white, y - A @ np.linalg.lstsq(A, y)[0], atol=1e-8)
    expected = 2 * np.log(root.diagonal()).sum() + np.linalg.slogdet(A.T @ A)[1]
    assert log_det == pytest.approx(expected, abs=1e-8)
