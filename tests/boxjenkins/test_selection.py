import numpy as np
import pytest

import tsedu as ts

HURON = ts.load("lake_huron")


def test_candidates_are_ranked():
    table = ts.compare_arima(ts.fit_arima(HURON, order) for order in [(2, 0, 0), (1, 0, 1)])
    assert list(table.index) == ["ARIMA(1,0,1)", "ARIMA(2,0,0)"]
    np.testing.assert_allclose(table["aic"], [214.4905, 215.2664], atol=1e-3)  # R
    np.testing.assert_allclose(table["aicc"] - table["aic"], 2 * 4 * 5 / 93)


@pytest.mark.parametrize(
    ("x", "arguments", "message"),
    [
        (HURON, {"order": (0, 1, 0)}, "differenced differently"),
        (HURON, {"seasonal": (0, 1, 0, 4)}, "differenced differently"),
        (HURON, {"log": True}, "not both on logs"),
        (HURON[1:], {}, "different series"),
    ],
)
def test_likelihoods_of_different_data_are_not_ranked(x, arguments, message):
    fits = ts.fit_arima(HURON, (0, 0, 0)), ts.fit_arima(x, **{"order": (0, 0, 0)} | arguments)
    with pytest.raises(ValueError, match=message):
        ts.compare_arima(fits)
