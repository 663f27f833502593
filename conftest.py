import os

# Small matrices are slower on several threads, and the tests already run side by side.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("TSEDU_PROGRESS", "0")

import matplotlib
import numpy as np
import pytest
from hypothesis import settings
from nbval.kernel import RunningKernel

matplotlib.use("agg")
settings.register_profile("seeded", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("seeded")

_execute = RunningKernel.execute_cell_input


def _execute_as_jupyter_does(kernel, source, *args, **options):
    """A final semicolon hides a cell's value. IPython seeks it in a history that nbval omits."""
    quiet = source.rstrip().endswith(";")
    return _execute(kernel, source + "\npass" * quiet, *args, **options)


RunningKernel.execute_cell_input = _execute_as_jupyter_does


@pytest.fixture(autouse=True)
def _doctest_names(doctest_namespace):
    doctest_namespace["np"] = np
