"""The contest of all the methods."""

import math

import numpy as np
import pytest

import tsedu as ts
from tsedu.automatic.lineup import entrants, run_contest

NOISE = np.random.default_rng(0).normal(size=60)


@pytest.mark.parametrize("n", [10, 11, 37, 60])
@pytest.mark.parametrize(("period", "count"), [(1, 1), (4, 3), (3, 50)])
def test_origins_lie_in_the_second_half_and_vary_in_season(n, period, count):
    origins = run_contest(NOISE[:n], period, 4, origins=count, methods={"n": ts.fit_naive}).origins
    assert (origins[0] >= n // 2, origins[-1]) == (True, n - 4)
    assert len(origins) == min(count, n - 4 - n // 2 + 1)
    assert math.gcd(origins.step, period) == 1


def test_the_arima_entrant_is_auto_arima_on_the_past_that_it_is_given():
    arima = entrants()["ARIMA"]
    for past in NOISE[:30], NOISE[30:]:
        np.testing.assert_allclose(
            arima(past).forecast(3).mean, ts.auto_arima(past).forecast(3).mean
        )


def test_every_entrant_goes_through_gaps():
    x = 10 + NOISE[:40]
    x[[5, 35]] = np.nan
    result = run_contest(x, 4, 4, origins=1)
    assert (result.origins[0], result.failures.empty) == (36, True)
    assert result.by_method["MAE"].between(0, 3).all()
