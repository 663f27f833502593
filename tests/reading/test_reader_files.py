"""Whole files, each standing for a kind; `expected.json` holds the right reading of each."""

import json
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import tsedu as ts

FOLDER = Path(__file__).parent / "files"
EXPECTED = json.loads((FOLDER / "expected.json").read_text("utf-8"))


PLAIN = [name for name, e in EXPECTED.items() if "values" in e and not e.get("needs_block")]


@pytest.mark.parametrize("name", PLAIN)
def test_is_read(name):
    expected = EXPECTED[name]
    with warnings.catch_warnings(record=True, action="always") as caught:
        x = ts.read_series(FOLDER / name, expected.get("column"), **expected.get("arguments", {}))
    np.testing.assert_array_equal(x, np.array(expected["values"], dtype=float), strict=True)
    told = [str(w.message) for w in caught]
    if "warn" in expected:
        assert all(word in " ".join(told) for word in expected["warn"])
    else:
        assert ["missing" in text for text in told] == [True] * (None in expected["values"])
    if "start" in expected:
        assert x.index[0] == pd.Timestamp(expected["start"])
        assert x.index.freq is not None or name == "trading_days_one_saturday.csv"


@pytest.mark.parametrize("name", [name for name in EXPECTED if "refuse" in EXPECTED[name]])
def test_is_refused(name):
    with pytest.raises(ValueError) as error:
        ts.read_series(FOLDER / name)
    assert all(word in str(error.value) for word in EXPECTED[name]["refuse"])
