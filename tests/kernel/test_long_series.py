"""Cross-validation on many blocks, where a small C leaves most of them out, against single fits."""

import numpy as np
import pytest

import tsedu as ts
from tsedu.kernel.predictor import SIMILARITIES


@pytest.mark.parametrize("similarity", SIMILARITIES)
@pytest.mark.parametrize("c", [1e-300, 0.02, 0.3, 3, 1e300])
def test_leaving_out_far_blocks_changes_no_forecast(similarity, c):
    x = np.random.default_rng(0).normal(size=2400).cumsum()
    x[300:310], x[1500:1510] = 0.1, 0.7
    cv = ts.kernel_cv(x, 3, [4], [c], similarity)
    for k in [*range(0, len(cv.origins), 51), -1]:
        expected = ts.fit_kernel(x[: cv.origins[k]], 4, c, similarity).forecast(3).mean
        np.testing.assert_allclose(cv.forecasts[k], expected, rtol=1e-10)


def test_a_value_that_is_still_to_come_has_no_weight_at_all():
    x = np.r_[np.zeros(59), 1.0]
    assert not ts.kernel_cv(x, 2, [1], [1]).forecasts.any()
