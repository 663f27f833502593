"""Holt-Winters on the airline series, beside statsmodels."""

from timing import median_seconds  # isort: skip

from statsmodels.tsa.holtwinters import ExponentialSmoothing

import tsedu as ts

airline = ts.load("airline")
for seasonal in "multiplicative", "additive":

    def ours(seasonal=seasonal):
        return ts.fit_holt_winters(airline, 12, seasonal)

    def default(seasonal=seasonal):
        return ExponentialSmoothing(airline, "add", seasonal=seasonal, seasonal_periods=12).fit()

    def three_parameters(seasonal=seasonal):
        return ExponentialSmoothing(
            airline, "add", seasonal=seasonal, initialization_method="heuristic"
        ).fit()

    mine, *peers = median_seconds(ours, default, three_parameters, repeats=45)
    print(f"{seasonal}: tsedu {1000 * mine:.1f} ms")
    for name, theirs in zip(["default", "starting values not fitted"], peers, strict=True):
        print(f"  statsmodels, {name}: {1000 * theirs:.1f} ms, {theirs / mine:.1f} times as long")
