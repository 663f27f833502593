import numpy as np
import pytest

import tsedu as ts

NOISE = np.random.default_rng(3).normal(size=200)


@pytest.mark.parametrize(
    ("x", "name"),
    [
        (NOISE, "ARIMA(0,0,0)"),
        (NOISE.cumsum(), "ARIMA(0,1,0)"),
        ((NOISE + 0.5).cumsum(), "ARIMA(0,1,0) with drift"),
        (ts.ARMA(ar=[0.9, -0.45]).filter(NOISE), "ARIMA(2,0,0)"),
        (ts.ARMA(ma=[0.7]).filter(NOISE).cumsum(), "ARIMA(0,1,1)"),
    ],
)
def test_auto_arima_finds_the_model_behind_a_series(x, name):
    assert ts.auto_arima(x).name == name


def test_auto_arima_shows_its_decisions_and_can_be_redone_by_hand():
    airline = ts.load("airline")
    auto = ts.auto_arima(airline, 12, log=True)
    assert list(auto.trail["decision"]) == ["yes", "yes", "(0,1,1)(0,1,1)[12]", "yes"]
    assert "seasonal strength" in repr(auto)
    by_hand = ts.fit_arima(airline, auto.order, auto.seasonal, log=True)
    np.testing.assert_allclose(auto.forecast(3).mean, by_hand.forecast(3).mean)
    assert auto.candidates.index[0] == by_hand.name
    assert auto.candidates["aicc"].iloc[0] == pytest.approx(by_hand.aicc)


@pytest.mark.parametrize("period", [None, 4, 12])
@pytest.mark.parametrize(
    "x",
    [
        NOISE[:6],
        NOISE[:13].cumsum(),
        np.eye(30)[7],
        np.sign(NOISE[:20]).cumsum(),
        1.3 ** np.r_[:16],
    ],
    ids=["shortest", "short", "one spike", "unit steps", "exponential"],
)
def test_auto_arima_copes_with_awkward_series(x, period):
    lower, upper = ts.auto_arima(x, period).forecast(5).interval()
    assert np.isfinite([lower, upper]).all() and (lower < upper).all()
