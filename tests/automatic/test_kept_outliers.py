"""Overruling one outlier among several."""

import numpy as np
import pandas as pd
import pytest

import tsedu as ts

X = pd.Series(
    50 + np.random.default_rng(0).normal(size=60), pd.date_range("2015", periods=60, freq="MS")
)
X.iloc[[14, 40]] = 500, 900


def test_an_outlier_is_kept_by_the_date_that_the_warning_gives():
    with pytest.warns(UserWarning, match="a gross outlier: 900 at 2018-05"):
        model = ts.fit_auto(X, 1, keep_outliers=["2016-03"])
    np.testing.assert_array_equal(model.x, X.where(X < 900))


def test_a_date_without_an_outlier_is_refused_with_those_that_have_one():
    with pytest.raises(ValueError, match=r"keep_outliers=\['2016-03', '2018-05'\]"):
        ts.fit_auto(X, 1, keep_outliers=["2016-04"])
