"""Settings for every run of pytest. A student's check of one sheet needs no development tool."""

import importlib.util
import os

# Small matrices are slower on several threads, and the tests already run side by side.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("TSEDU_PROGRESS", "0")

import matplotlib
import numpy as np
import pytest

matplotlib.use("agg")

collect_ignore_glob = ["solutions/*.py"]  # the questions, which tests/checks audits

TEST_COMMAND = "uv run --isolated --group dev pytest"


@pytest.hookimpl(wrapper=True)
def pytest_cmdline_main(config):
    """Run the whole suite in two processes; the cells of a notebook stay together, in order."""
    whole = not config.option.file_or_dir and not config.option.usepdb
    if whole and not importlib.util.find_spec("hypothesis"):
        raise pytest.UsageError(f"the whole suite needs more tools: run `{TEST_COMMAND}`")
    if (
        whole
        and getattr(config.option, "numprocesses", 0) is None
        and not hasattr(config, "workerinput")
    ):
        config.option.numprocesses, config.option.dist = 2, "loadscope"
    return (yield)


@pytest.fixture(autouse=True)
def _doctest_names(doctest_namespace):
    doctest_namespace["np"] = np
