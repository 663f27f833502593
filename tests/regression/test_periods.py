"""The periodogram, Fourier terms, steps and pulses."""

import datetime

import numpy as np
import pandas as pd
import pytest
from scipy import signal

import tsedu as ts

ROADS = ts.load("road_casualties")


@pytest.mark.parametrize("n", [191, 192])
def test_the_periodogram_is_scipys_and_its_shares_are_those_of_regressions(n):
    x = ROADS.to_numpy()[:n]
    found = ts.periodogram(x)
    _, power = signal.periodogram(x, return_onesided=False)
    np.testing.assert_allclose(found.power, power[1 : n // 2 + 1])
    for j in 16, n // 2:
        fit = ts.fit_arima(x, (0, 0, 0), regressors=ts.fourier(x, n / j, 1))
        assert found.share[j - 1] == pytest.approx(1 - fit.sigma2 / x.var())


def test_the_peaks_of_electricity_are_the_day_and_the_week():
    assert set(ts.periodogram(ts.load("electricity")).peaks(3)["period"]) == {48, 336, 24}


def test_fourier_terms_go_on_into_the_future_and_share_no_wave():
    x, periods = ts.load("electricity")[:800], ([48, 336, 52.18], [24, 14, 1])
    terms = ts.fourier(x, *periods)
    assert np.linalg.matrix_rank(terms) == terms.shape[1] == 47 + 24 + 2
    undated = ts.fourier(x.to_numpy(), *periods)
    np.testing.assert_allclose(undated["sin1_52.18"], np.sin(2 * np.pi * np.arange(1, 801) / 52.18))
    pd.testing.assert_frame_equal(ts.fourier(x[:-9], *periods, horizon=9), terms[-9:])


@pytest.mark.parametrize(
    "at", ["1983-02", "1983-02-01", pd.Timestamp("1983-02"), datetime.date(1983, 2, 1)]
)
@pytest.mark.parametrize("x", [ROADS, ROADS.to_period("M")])
def test_steps_and_pulses_at_a_date(x, at):
    assert ts.step(x, at).tolist() == [0] * 169 + [1] * 23
    assert ts.pulse(x, at).tolist() == [0] * 169 + [1] + [0] * 22
    assert ts.step(x, at, horizon=2).tolist() == [1, 1]
    assert ts.pulse(x, at, horizon=2).tolist() == [0, 0]


def test_an_event_may_be_planned():
    assert ts.pulse(ROADS, "1985-02", horizon=3).tolist() == [0, 1, 0]
    assert ts.step(ROADS.to_numpy(), 193, horizon=3).tolist() == [0, 1, 1]


def test_a_year_is_a_date():
    nile = ts.load("nile")
    assert ts.step(nile, 1899).idxmax().year == 1899
    assert ts.step(nile.set_axis(nile.index.year), 1899).idxmax() == 1899
    assert ts.pulse(ROADS, "1983").sum() == 12


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ts.step(ROADS, "1990-01"), "from 1969-01 to 1984-12"),
        (lambda: ts.step(ROADS, "1960-01"), "no date of x"),
        (lambda: ts.step(ROADS, "soon"), "no date of x"),
        (lambda: ts.pulse([1, 2, 3], "1983"), "from 0 to 2"),
        (lambda: ts.fourier(ROADS, 12, 7), "harmonics ≤ 6"),
        (lambda: ts.fourier(ROADS, 1 / 12, 1), "period = 0.08"),
        (lambda: ts.fourier(ROADS, 12, [1, 2]), "one number for each period"),
        (lambda: ts.periodogram(ts.load("approval")), "fit_arima"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
