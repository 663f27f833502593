"""`help` shows every argument of a public function, in a signature that can be read."""

import inspect
import re

import pytest

import tsedu as ts

FUNCTIONS = [name for name in ts.__all__ if inspect.isfunction(getattr(ts, name))]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_help_explains_each_optional_argument(name):
    function = getattr(ts, name)
    prose, signature = function.__doc__.partition(">>>")[0], inspect.signature(function)
    optional = [
        each.name for each in signature.parameters.values() if each.default is not each.empty
    ]
    assert [each for each in optional if not re.search(rf"\b{each}\b", prose)] == []
    # Spelt out, ArrayLike takes four lines; `from __future__ import annotations` keeps its name.
    assert "_SupportsArray" not in str(signature)
