"""Durbin-Levinson beside its peers, and the cost of exact ARMA prediction against n."""

from timing import median_seconds  # first, since it limits NumPy to one thread

# isort: split
import tracemalloc
from functools import partial

from scipy.linalg import toeplitz
from statsmodels.tsa.arima.model import ARIMA
from statsmodels.tsa.stattools import innovations_algo, levinson_durbin

import tsedu as ts

MODEL = ts.ARMA.from_roots([-3, -2, 7], [5, 3])


def peak_megabytes(action):
    tracemalloc.start()
    action()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def compare(task, ours, theirs):
    mine, peer = median_seconds(ours, theirs)
    print(f"{task}: {1e3 * mine:.1f} ms, statsmodels {1e3 * peer:.0f} ms ({peer / mine:.1f} times)")


def main():
    gamma = ts.acvf(MODEL.simulate(10_000, rng=0), 1000)
    compare(
        "durbin_levinson to order 1000",
        partial(ts.durbin_levinson, gamma),
        partial(levinson_durbin, gamma, 1000, isacov=True),
    )
    compare(
        "innovations_algorithm to order 1000",
        partial(ts.innovations_algorithm, toeplitz(gamma)),
        partial(innovations_algo, gamma),
    )
    for n in 10_000, 100_000:
        x = MODEL.simulate(n, rng=1)
        loglik, forecast = partial(MODEL.loglik, x), partial(MODEL.forecast, x, 20)
        peer = ARIMA(x, order=(3, 0, 2), trend="n")
        compare(f"loglik, n = {n:,}", loglik, partial(peer.loglike, [*MODEL.ar, *MODEL.ma, 1]))
        print(f"forecast, n = {n:,}: {1e3 * median_seconds(forecast)[0]:.1f} ms")
        print(f"peak memory: {peak_megabytes(loglik):.2f} and {peak_megabytes(forecast):.2f} MB")


if __name__ == "__main__":
    main()
