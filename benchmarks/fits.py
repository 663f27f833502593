"""The fits that must be quick, beside R and beside another tsedu, such as the last release.

Usage: python benchmarks/fits.py [--beside PYTHON] [--rounds N] [WORD ...]
Words choose the tasks that have them in their names. Times are CPU times of one fit: medians of
rounds in which all take turns, each in a new process.
"""

import timing  # noqa: F401  (one thread; must come before numpy)

# isort: split
import argparse
import subprocess
import sys
import time
import warnings

import numpy as np
import pandas as pd
from r import run_r

import tsedu as ts


def hourly(n, weekend=0):
    """A daily cycle on a wandering level, with 3 % of gaps."""
    rng, t = np.random.default_rng(0), np.arange(n)
    x = 50 + 10 * np.sin(2 * np.pi * t / 24) - weekend * (t // 24 % 7 > 4)
    x += ts.ARMA([0.7]).simulate(n, 1) + 0.3 * rng.normal(size=n).cumsum()
    return pd.Series(x, pd.date_range("2020", periods=n, freq="h")).mask(rng.random(n) < 0.03)


def holt_winters(seasonal):
    in_r = f"HoltWinters(ts(x, frequency=12), seasonal='{seasonal}')"
    return [ts.load("airline")], 50, lambda x: ts.fit_holt_winters(x, 12, seasonal), in_r


def arma(ar, ma):
    series = [ts.ARMA(ar, ma).simulate(1000, seed) for seed in range(5)]
    return series, 3, lambda x: ts.fit_arima(x, (3, 0, 2)), "arima(x, c(3, 0, 2))"


DEMAND = np.resize(ts.load("electricity"), 8000) + np.random.default_rng(0).normal(0, 100, 8000)
TASKS = {  # the series, how often each is fitted, the fit, and the same in R
    "Holt-Winters, multiplicative": holt_winters("multiplicative"),
    "Holt-Winters, additive": holt_winters("additive"),
    "ARMA(3,2), the lab's": arma([-29 / 42, -2 / 42, 1 / 42], [-8 / 15, 1 / 15]),
    "ARMA(3,2), no small coefficient": arma([0.5, -0.4, 0.3], [0.6, 0.4]),
    "kernel_cv, 8,000 values": ([DEMAND], 1, lambda x: ts.kernel_cv(x, 12), None),
    **{
        f"auto_arima, {n:,} hours, {name}": ([hourly(n, weekend)], 1, ts.auto_arima, None)
        for name, weekend in [("daily", 0), ("weekly", 12)]
        for n in (1000, 10_000)
    },
}


def here(task):
    series, repeats, fit, _ = TASKS[task]
    if repeats > 1:
        fit(series[0])
    started = time.process_time()
    for x in series * repeats:
        fit(x)
    return (time.process_time() - started) / len(series) / repeats


def in_python(python, task):
    return float(subprocess.check_output([python, __file__, "--only", task]))


def in_r(task):
    series, repeats, _, fit = TASKS[task]
    code = f"x <- case$x; {fit}; sum(system.time(for (i in 1:{repeats}) {fit})[1:2]) / {repeats}"
    seconds = fit and run_r(code, [{"x": x} for x in series])
    return np.mean(seconds) if seconds else np.nan


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("words", nargs="*", default=[""])
    parser.add_argument("--beside", metavar="PYTHON")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--only", help="print the seconds of this task alone")
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    if options.only:
        print(here(options.only))
        sys.exit()
    pythons = {"tsedu": sys.executable} | ({"beside": options.beside} if options.beside else {})
    for task in (task for task in TASKS if any(word in task for word in options.words)):
        rounds = [
            [*(in_python(python, task) for python in pythons.values()), in_r(task)]
            for _ in range(options.rounds)
        ]
        times = pd.Series(1000 * np.median(rounds, axis=0), [*pythons, "R"]).dropna()
        print(f"{task}:", ", ".join(f"{who} {ms:,.1f} ms" for who, ms in times.items()), flush=True)
