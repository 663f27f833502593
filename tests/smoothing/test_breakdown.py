"""A recursion that divides by 0."""

import pytest

import tsedu as ts


def test_a_level_that_reaches_zero_is_named_as_the_cause():
    with pytest.raises(ValueError, match="a component reaches 0"):
        ts.fit_holt_winters(
            [1, 2] * 5, 2, alpha=0, beta=0, gamma=0.5, initial_level=2, initial_slope=-1
        )
