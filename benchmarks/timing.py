"""What all benchmarks share: one thread, and the median of repeated runs."""

import os
import statistics
import time

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def median_seconds(action, repeats=15):
    """The median time of `action()`, after one run to warm up."""
    action()
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        action()
        times.append(time.perf_counter() - started)
    return statistics.median(times)
