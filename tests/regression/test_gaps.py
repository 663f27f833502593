"""Gaps, against the conditional Gaussian law written out with full matrices."""

import numpy as np
import pandas as pd
import pytest
from scipy.linalg import toeplitz
from scipy.signal import lfilter
from scipy.stats import multivariate_normal

import tsedu as ts
from tsedu import plots
from tsedu.regression import gaps
from tsedu.regression.least_squares import Regression

AIRLINE = np.log(ts.load("airline"))
N, HORIZON = 70, 5
MODELS = {
    "ARMA": ((2, 0, 1), None, None),
    "drift": ((1, 1, 1), None, True),
    "twice": ((0, 2, 1), None, None),
    "seasonal": ((1, 1, 0), (0, 1, 1, 4), None),
    "seasonal AR": ((0, 0, 1), (1, 1, 0, 4), True),
}
GAPS = {
    "leading": range(9),
    "trailing": range(N - 6, N),
    "long": range(20, 45),
    "among the first": [1, 2, 5, 6, 9],
    "many": np.random.default_rng(0).choice(N, 30, replace=False),
}


def without(x, places):
    return x.mask(np.isin(np.arange(len(x)), places))


def by_projection(fit, x):
    """Log-likelihood, then mean and variance of each unseen value, past or future."""
    delta = fit.specification.differencing
    lost, n = len(delta) - 1, len(x) + HORIZON
    summing = lfilter([1.0], delta, np.eye(n), axis=0)
    free, noise = summing[:, :lost], summing[:, lost:]  # of the starting values, and of W
    seen, starts = np.flatnonzero(~np.isnan(x)), []
    for t in seen:
        if len(starts) < lost and np.linalg.matrix_rank(free[[*starts, t]]) > len(starts):
            starts.append(t)
    carried = free @ np.linalg.inv(free[starts])
    noise = noise - carried @ noise[starts]
    mean = carried @ x[starts] + noise.sum(axis=1) * fit.mean
    G = noise @ toeplitz(fit.arma.acvf(n - lost - 1)) @ noise.T
    unseen, seen = np.setdiff1d(range(n), seen), np.setdiff1d(seen, starts)
    weights = np.linalg.solve(G[np.ix_(seen, seen)], G[np.ix_(seen, unseen)]).T
    variance = (G[np.ix_(unseen, unseen)] - weights @ G[np.ix_(seen, unseen)]).diagonal()
    loglik = multivariate_normal(mean[seen], G[np.ix_(seen, seen)]).logpdf(x[seen])
    return loglik, mean[unseen] + weights @ (x - mean[: len(x)])[seen], variance


@pytest.fixture(scope="module", params=MODELS)
def whole(request):
    order, seasonal, mean = MODELS[request.param]
    x = ts.ARMA([0.6], [0.3], mean=1).simulate(N, 1)
    for lag in [1] * order[1] + [4] * bool(seasonal):
        x = lfilter([1.0], np.r_[1, np.zeros(lag - 1), -1], x)
    return ts.fit_arima(pd.Series(x), order, seasonal, include_mean=mean)


@pytest.mark.parametrize("kind", GAPS)
def test_likelihood_fills_and_forecasts_are_those_of_the_projection(whole, kind, monkeypatch):
    x = without(whole.series, GAPS[kind])
    fit = whole.apply(x)
    loglik, mean, variance = by_projection(fit, x.to_numpy())
    both = fit.fill_gaps(), fit.forecast(HORIZON)
    assert fit.loglik == pytest.approx(loglik, abs=1e-5)
    np.testing.assert_allclose(np.concatenate([f.mean for f in both]), mean, atol=1e-5)
    np.testing.assert_allclose(np.concatenate([f.std_error**2 for f in both]), variance, 1e-5)
    assert fit.residuals.count() == fit.n

    # What the search maximises, by either route, is that likelihood at the best σ².
    spec, ratio = fit.specification, np.nanmean(fit.residuals**2) / fit.sigma2
    best = loglik + fit.n / 2 * (ratio - 1 - np.log(ratio))
    w = spec.difference(x.fillna(3).to_numpy()) - fit.mean
    regression = Regression(np.empty((len(w), 0)), gaps.Gaps(x.isna().values, spec.differencing))
    for few in 0, 100:
        monkeypatch.setattr(gaps, "FEW", few)
        assert regression.solve(w, fit.arma.ar, fit.arma.ma).loglik == pytest.approx(best, abs=1e-5)


def test_gaps_at_the_ends_change_no_estimate():
    padded = ts.fit_arima(without(AIRLINE, [0, 1, 142, 143]), (0, 1, 1), (0, 1, 1, 12))
    cut = ts.fit_arima(AIRLINE[2:-2], (0, 1, 1), (0, 1, 1, 12))
    pd.testing.assert_frame_equal(padded.coefficients, cut.coefficients, rtol=1e-3)
    assert padded.aicc == pytest.approx(cut.aicc)
    np.testing.assert_allclose(padded.forecast(3).mean, cut.forecast(5).mean[2:], 1e-5)


def test_every_other_value_still_tells_the_size_of_phi():
    x = without(pd.Series(ts.ARMA([0.8]).simulate(400, 0)), range(1, 400, 2))
    thinned = ts.fit_arima(x.dropna().to_numpy(), (1, 0, 0))
    assert ts.fit_arima(x, (1, 0, 0)).ar ** 2 == pytest.approx(thinned.ar, abs=1e-3)


def test_fills_keep_dates_and_observed_values_and_come_back_from_logs():
    x = without(ts.load("airline"), [0, 80, 81])
    fit = ts.fit_arima(x, (0, 1, 1), (0, 1, 1, 12), log=True)
    lower, upper = fit.fill_gaps().interval(0.99)
    assert fit.filled[x.notna()].equals(x.dropna())
    assert ts.load("airline")[lower.index].between(lower, upper).tolist() == [True] * 3
    assert "128 values and 3 gaps" in repr(fit)
    assert fit.differenced.isna().sum() == 1 + 6
    assert fit.apply(ts.load("airline")).fill_gaps().to_frame().empty


def test_validation_keeps_its_lags_across_gaps():
    x = without(pd.Series(ts.ARMA(ma=[0] * 7 + [0.8]).simulate(400, 0)), range(3, 400, 7))
    fit = ts.fit_arima(x, (0, 0, 0))
    report = ts.validate(fit)
    assert np.abs(report.acf[1:]).argmax() + 1 == 8 and not report.passed
    with pytest.raises(ValueError, match="validate tests the residuals"):
        ts.arch_test(fit.residuals, 10)
    with pytest.warns(UserWarning, match="pairs"):
        assert ts.ljung_box(fit.residuals, 10).rejected
    assert np.isfinite(report.errors).all() and len(plots.diagnostics(fit)) == 8


def test_auto_arima_goes_through_gaps():
    fit = ts.auto_arima(without(AIRLINE, [0, 3, 15, 50, 51, 52, 90, 143]), 12)
    assert fit.name == "ARIMA(0,1,1)(0,1,1)[12]"
    assert fit.candidates["aicc"].iloc[0] == pytest.approx(fit.aicc)


def test_a_season_that_is_never_seen_is_named_and_auto_arima_does_without_it():
    x = AIRLINE.mask(AIRLINE.index.month == 8)[:60]
    with pytest.raises(ValueError, match=r"season of 1953-08.*D = 0"):
        ts.fit_arima(x, (0, 1, 1), (0, 1, 1, 12))
    short = np.resize([9, 0, np.nan, -9], 24) + np.random.default_rng(0).normal(size=24)
    assert ts.auto_arima(short, 4).trail.loc["Can that be fitted?", "decision"].endswith("D = 0")


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        ([1, np.nan, np.nan, 2, np.nan, np.nan], {}, "only 2 values outside its gaps"),
        ([1, 3, np.nan, 2, 5, 4, 1], {"method": "css"}, "cannot take gaps; use method='ml'"),
        ([2, 2, np.nan, 2, 2, 2, 2], {}, "constant"),
    ],
)
def test_refusals(x, options, message):
    with pytest.raises(ValueError, match=message):
        ts.fit_arima(x, (1, 0, 0), **options)
