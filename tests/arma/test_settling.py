"""The banded factor of a long series, whether or not it settles, against the full Cholesky."""

import numpy as np
import pytest
from scipy.linalg import solve_triangular, toeplitz
from statsmodels.tsa.arima_process import arma_acovf

from tsedu.arma.banded import one_step_errors


@pytest.mark.parametrize(
    ("ar", "ma"),
    [
        ([0.5, -0.4, 0.3], [0.6, 0.4]),
        ([0.9], []),
        ([], [0.85]),  # close to settling at the date that is tried
        ([], [-1.0]),
        ([0.3], [2.0]),
        ([0.999], [-0.9989]),
        ([], [0] * 11 + [-0.8]),  # constant for a season at a time
    ],
)
def test_errors_and_variances_are_those_of_the_full_matrix(ar, ma):
    ar, ma, x = np.array(ar), np.array(ma), np.random.default_rng(0).normal(size=800)
    L = np.linalg.cholesky(toeplitz(arma_acovf(np.r_[1, -ar], np.r_[1, ma], len(x))))
    errors, v = one_step_errors(ar, ma, x)
    np.testing.assert_allclose(v, L.diagonal() ** 2, rtol=1e-11)
    np.testing.assert_allclose(errors, L.diagonal() * solve_triangular(L, x, lower=True), atol=1e-8)
