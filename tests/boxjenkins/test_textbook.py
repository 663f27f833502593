"""Each textbook form gives what the quick one gives."""

import numpy as np
import pytest

import tsedu as ts
from tsedu.boxjenkins import profile_loglik, textbook

MODELS = [
    ([], []),
    ([0.9], []),
    ([], [-0.6]),
    ([0.7], [0.4]),
    ([1.0, -0.5], []),
    ([-0.5], [0.4, 0.1, -0.3]),
    ([0.5, -0.3, 0.2], [0.5, 0.2]),
]


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
@pytest.mark.parametrize("k", [0, 1, 4])
@pytest.mark.parametrize("name", ["nile", "lynx", "dax"])
def test_the_regression_gives_the_statistic_of_dickey_fuller(name, k, trend):
    x = ts.load(name).to_numpy()
    tau = textbook.dickey_fuller_tau(x, k, trend)
    assert tau == pytest.approx(ts.dickey_fuller(x, k, trend).statistic, rel=1e-9)


@pytest.mark.parametrize("n", [2, 5, 40])
@pytest.mark.parametrize(("ar", "ma"), [*MODELS, ([0.3], [2.0]), ([], [-1.0])])
def test_the_innovations_give_the_exact_likelihood(ar, ma, n):
    x = 5 + 3 * np.random.default_rng(n).normal(size=n)
    loglik = textbook.innovations_loglik(x, np.array(ar), np.array(ma), 4.0)
    assert loglik == pytest.approx(profile_loglik(x, ar, ma, 4.0), rel=1e-10)


@pytest.mark.parametrize(("ar", "ma"), MODELS[1:5])
def test_one_climb_reaches_the_estimates_of_fit_arima(ar, ma):
    x = ts.ARMA(ar, ma, mean=10).simulate(40, rng=1)
    fit = ts.fit_arima(x, (len(ar), 0, len(ma)))
    estimates = textbook.maximum_likelihood(x, len(ar), len(ma))
    np.testing.assert_allclose(estimates, fit.coefficients["estimate"], atol=1e-3)


@pytest.mark.parametrize(("d", "constant"), [(0, True), (1, True), (1, False), (2, False)])
@pytest.mark.parametrize(("ar", "ma"), MODELS)
def test_the_recursion_gives_the_exact_forecasts_after_a_long_past(ar, ma, d, constant):
    x = ts.ARMA(ar, ma, mean=2.0 * constant).simulate(300, rng=d)
    for _ in range(d):
        x = x.cumsum()
    fit = ts.fit_arima(x, (len(ar), d, len(ma)), include_mean=constant)
    for past in [x] if ma else [x, x[:6]]:  # without MA terms, a short past is as good
        ahead = textbook.forecast_recursion(past, fit.intercept, fit.ar, d, fit.ma, 8)
        np.testing.assert_allclose(ahead, fit.apply(past).forecast(8).mean, rtol=0, atol=1e-6)
