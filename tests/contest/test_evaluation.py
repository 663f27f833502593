import warnings
from functools import partial
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import tsedu as ts
from tsedu.contest.evaluation import rolling_errors

SQUARES = np.arange(1.0, 13) ** 2


def model(forecast):
    return SimpleNamespace(forecast=forecast)


def last_value(past):
    return model(lambda h: np.full(h, np.asarray(past)[-1]))


def with_interval(past):
    return model(lambda h: ts.Forecast(np.full(h, past[-1]), np.full(h, 20 / 1.96)))


def failing(when):
    return lambda past: 1 / 0 if when(len(past)) else last_value(past)


def test_scores_by_hand():
    result = ts.backtest(SQUARES, {"last": with_interval}, 2, start=9)
    # From 81 the future is 100, 121; from 100 it is 121, 144. The naive errors were 10 and 11.
    errors, actual = np.array([19, 40, 21, 44]), np.array([100, 121, 121, 144])
    half = 20 / 1.96 * 1.959964
    expected = {
        "MAE": 31,
        "RMSE": np.sqrt(np.mean(errors**2)),
        "MAPE": 100 * np.mean(errors / actual),
        "MASE": (59 / 10 + 65 / 11) / 4,
        "coverage": 25,
        "interval score": 2 * half + 40 * (errors - half)[1:].sum() / 4,
        "origins": 2,
        "failures": 0,
    }
    assert result.by_method.loc["last"].to_dict() == pytest.approx(expected)
    assert result.by_horizon.loc["last", ["MAE", "coverage"]].values.tolist() == [[20, 50], [42, 0]]
    assert result.notes == ()


def test_period_and_level_are_used():
    result = ts.backtest(SQUARES, with_interval, 1, start=11, period=2, level=0.99)
    assert result.by_method.loc["with_interval", "MASE"] == pytest.approx(23 / 24)
    assert result.by_method.loc["with_interval", "coverage"] == 100


def test_nothing_after_an_origin_reaches_its_forecasts():
    x = np.random.default_rng(0).normal(size=60)
    methods = [
        lambda past: ts.kernel_cv(past, 3, [2], [0.5, 1]),
        lambda past: model(lambda h: [(past if past.base is None else past.base).sum()] * h),
    ]
    before, after = (
        ts.backtest(y, methods, 3, step=3).forecasts for y in (x, np.r_[x[:49], x[49:] + 5])
    )
    made = before["origin"] <= 49
    pd.testing.assert_series_equal(before["forecast"][made], after["forecast"][made])
    assert (before["forecast"][~made] != after["forecast"][~made]).all()


@pytest.mark.parametrize("kind", [np.array, pd.Series, list])
def test_a_method_that_changes_its_input_harms_nobody(kind):
    def vandal(past):
        past[:] = 0
        return last_value(past)

    x = kind(SQUARES)
    table = ts.backtest(x, [vandal, last_value], 2, start=9).by_method
    assert table["MAE"].to_dict() == {"vandal": 121.5, "last_value": 31}
    assert list(x) == list(SQUARES)


def test_methods_are_scored_on_the_origins_they_share():
    methods = {"sound": last_value, "flaky": failing(lambda t: t == 11), "broken": failing(bool)}
    result = ts.backtest(SQUARES, methods, 1, start=9)
    assert result.by_method["MAE"].tolist()[:2] == [20, 20]
    assert result.by_method[["origins", "failures"]].values.tolist() == [[2, 0], [2, 1], [0, 3]]
    assert "flaky failed at 1 origin, first with 11 values seen: ZeroDivision" in repr(result)
    assert "only the 2 of 3 origins" in repr(result)
    assert len(result.forecasts) == 5


def test_unlike_origins_are_declared():
    methods = [failing(lambda t: t % 2), failing(lambda t: t % 2 == 0)]
    assert "cannot be compared" in repr(ts.backtest(SQUARES, methods, 1))


@pytest.mark.parametrize(
    ("method", "words"),
    [
        (lambda past: None, "returned NoneType"),
        (lambda past: model(lambda h: [1.0]), "gave 1 forecast"),
        (lambda past: model(lambda h: [1.0, np.nan]), "missing value"),
    ],
)
def test_unusable_forecasts_are_failures(method, words):
    result = ts.backtest(pd.Series(SQUARES), method, 2)
    assert len(result.failures) == len(result.origins)
    assert words in repr(result)


def test_every_blank_is_explained():
    result = ts.backtest([1] * 9 + [0, 2, 3], last_value, 1)
    for measure in ("MAPE", "MASE", "coverage"):
        assert np.isnan(result.by_method[measure].item())
        assert f"No {measure} for last_value" in repr(result)


def test_warnings_are_gathered_and_a_bad_interval_spares_the_forecasts():
    def method(past):
        return model(lambda h: ts.Forecast(np.full(h, past[-1]), np.full(h, np.nan)))

    with warnings.catch_warnings(action="error"):
        result = ts.backtest(SQUARES, method, 2, start=9)
    assert result.by_method["MAE"].item() == 31
    assert "method warned at 2 origins" in repr(result)


def test_dates_reach_the_method_and_the_result():
    x, seen = ts.load("co2"), []
    result = ts.backtest(x, lambda past: seen.append(past) or last_value(past), 12, period=12)
    assert all(past.index.freq == "MS" for past in seen)
    assert len(seen) <= 20
    assert len({past.index[-1].month for past in seen}) == 12
    np.testing.assert_array_equal(x[result.forecasts["date"]], result.forecasts["actual"])


def test_bad_arguments_are_named():
    for methods in (ts.fit_kernel(SQUARES, 1, 1), {}, "naive"):
        with pytest.raises(TypeError, match="functions"):
            ts.backtest(SQUARES, methods, 1)
    with pytest.raises(ValueError, match="start ≤ 10"):
        ts.backtest(SQUARES, last_value, 2, start=11)
    with pytest.raises(ValueError, match="needs at least 14"):
        ts.backtest(SQUARES, last_value, 12)


def test_the_naive_forecast_of_a_random_walk_scores_as_theory_says():
    x = np.random.default_rng(0).normal(size=1500).cumsum()
    table = ts.backtest(x, [ts.fit_naive], 1, step=1).by_method.loc["fit_naive"]
    assert table["RMSE"] == pytest.approx(1, abs=3 / np.sqrt(2 * 500))
    assert table["coverage"] == pytest.approx(95, abs=300 * np.sqrt(0.95 * 0.05 / 500))


def test_regressors_reach_the_methods_that_take_them_and_no_future_of_x_does():
    x = np.log(ts.load("lake_huron"))
    X = pd.DataFrame({"year": x.index.year}, x.index)
    methods = {
        "second": lambda past, X: ts.fit_arima(past, (1, 0, 0), regressors=X),
        "named": partial(ts.fit_arima, order=(1, 0, 0)),
        "without": lambda past, order=(1, 0, 0): ts.fit_arima(past, order),
    }
    made = ts.backtest(x, methods, 3, start=95, regressors=X).forecasts.groupby("method")
    by_hand = methods["second"](x[:95], X[:95]).forecast(3, regressors=X[95:]).mean
    plain = methods["without"](x[:95]).forecast(3).mean
    for name, expected in [("second", by_hand), ("named", by_hand), ("without", plain)]:
        np.testing.assert_allclose(made.get_group(name)["forecast"], expected)
    with pytest.raises(TypeError, match="no method takes the regressors"):
        ts.backtest(x, ts.fit_naive, 3, regressors=X)


def test_gaps_are_not_scored():
    x = np.where(np.isin(np.arange(12), [3, 11]), np.nan, SQUARES)
    scores = ts.backtest(x, {"last": last_value}, 2, start=10).by_method.loc["last"]
    assert scores["MAE"] == 21
    assert scores["MASE"] == pytest.approx(21 / np.mean([3, 5, 11, 13, 15, 17, 19]))


@pytest.mark.parametrize(("horizon", "start", "step"), [(1, 95, 1), (3, 60, 7), (10, 30, 20)])
@pytest.mark.parametrize(
    "method", [ts.fit_drift, ts.fit_ses, partial(ts.fit_arima, order=(2, 0, 0))]
)
def test_the_textbook_loop_makes_the_errors_of_the_backtest(method, horizon, start, step):
    x = ts.load("nile").to_numpy()
    rows = ts.backtest(x, method, horizon, start=start, step=step).forecasts
    expected = (rows["actual"] - rows["forecast"]).to_numpy().reshape(-1, horizon)
    np.testing.assert_allclose(rolling_errors(x, method, horizon, start, step), expected)
