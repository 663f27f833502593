"""Measure a lasting change in sales, beside a price and through gaps."""

from functools import lru_cache, partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator

import tsedu as ts
from tsedu.boxjenkins import ARIMAFit
from tsedu.checks import Given, Question, Value


def _draw_shop(rng: Generator) -> dict[str, Any]:
    n, start = 120, int(rng.integers(55, 85))
    price = (10 * np.exp(ts.ARMA([0.8], sigma2=0.025).simulate(n, rng))).round(2)
    effect = rng.choice([-1, 1]) * rng.uniform(0.25, 0.4) * (np.arange(n) >= start)
    errors = ts.ARMA([0.7], sigma2=0.004).simulate(n, rng)
    sales = (rng.integers(3, 9) * 100 * (price / 10) ** -0.9 * np.exp(effect + errors)).round()
    gaps = [rng.integers(10, 30), *range(38, 44), start + 2, start + 3, rng.integers(95, 115)]
    sales[gaps] = np.nan
    return {"sales": sales, "price": price, "start": start}


def _shop_figure(g: Given) -> None:
    from tsedu import plots

    top, bottom = plots.panels(2, height=4.2, sharex=True)
    for ax, values, name in (top, g.sales, "sales"), (bottom, g.price, "price"):
        ax.plot(values)
        ax.set_ylabel(name)
    top.axvline(g.start, color="C1", linestyle="--")
    bottom.set_xlabel("position, from 0")


def _shop_study(sales: np.ndarray, price: np.ndarray, start: int) -> Any:
    # The change lasts, so it is a step. The second regressor is the log of the price.
    event = ts.step(sales, start)
    regressors = np.column_stack([event, np.log(price)])
    # The gaps stay as they are: the likelihood is that of the observed values.
    fit = ts.fit_arima(sales, (1, 0, 0), log=True, regressors=regressors)
    # β is the coefficient of the step, which is 0 before the change and 1 from then on.
    beta = fit.beta[0]
    # The rows of the table are ar1, the mean, then the regressors in their order.
    std_error = fit.coefficients["std_error"].iloc[2]
    # On logs, the step adds β. So it multiplies the sales by exp(β).
    effect = 100 * (np.exp(beta) - 1)
    # Build the interval for β first, and then bring each end back in the same way.
    ends = beta + 1.96 * std_error * np.array([-1, 1])
    interval = 100 * (np.exp(ends) - 1)
    # The fit also estimates each missing value, and brings it back from logs.
    first_gap = np.flatnonzero(np.isnan(sales))[0]
    missing = fit.filled[first_gap]
    return effect, interval, missing


@lru_cache(maxsize=64)
def _kept_fit(sales: bytes, price: bytes, start: int) -> ARIMAFit:
    regressors = np.column_stack([np.arange(120) >= start, np.log(np.frombuffer(price))])
    return ts.fit_arima(np.frombuffer(sales), (1, 0, 0), log=True, regressors=regressors)


def _shop_fit(g: Given) -> ARIMAFit:
    """The model that serves the three answers is fitted only once."""
    return _kept_fit(g.sales.tobytes(), g.price.tobytes(), g.start)


def _percent(g: Given, z: Any) -> Any:
    """The change in per cent, z standard errors from the estimate."""
    beta, std_error = _shop_fit(g).coefficients.loc["beta1", ["estimate", "std_error"]]
    return 100 * np.expm1(beta + np.asarray(z) * std_error)


def _missing(g: Given) -> float:
    return float(_shop_fit(g).filled[np.isnan(g.sales).argmax()])


MISTAKES = """
[effect]
log left in: This is 100 β, which is near the change only when β is small.
    The sales are multiplied by exp(β).
    => 100 * beta
ratio for change: This is the new level, in per cent of the old. The change is 100 less.
    => 100 * np.exp(beta)

[effect: sometimes]
rounded too early: This is from β to three decimals, as it is printed. Take it from the fit.
    => 100 * (np.exp(beta.round(3)) - 1)

[interval]
log left in: These are the ends for 100 β. Bring each back from logs, as for the effect.
    => 100 * ends
margin added after leaving logs: The standard error belongs to β.
    Find the two ends for β, then leave logs.
    => effect + 100 * (ends - beta)

[missing]
log left in: This is the estimate of the log. Bring it back to the scale of the sales.
    => np.log(right)

[missing: sometimes]
straight line: This is the mean of the two neighbours. The model also knows the price there.
    => (sales[first_gap - 1] + sales[first_gap + 1]) / 2

[effect, interval, missing: sometimes]
errors taken as white: This is OLS. The errors are an AR(1): order (1, 0, 0).
    (1, 0, 0) => (0, 0, 0)
    iloc[2] => iloc[1]
pulse for step: This regressor is 1 at one date only, but the change lasts.
    ts.step => ts.pulse
step one date late: The step is already 1 at position `start`.
    start => start + 1
step one date early: The step is still 0 just before position `start`.
    start => start - 1
price left out: The model has the log of the price as a second regressor.
    [event, np.log(price)] => [event]
price not on logs: log=True takes logs of the series, not of a regressor.
    np.log(price) => price

[effect, interval: sometimes]
row of the price: This is from the price's coefficient, not from the step's.
    [event, np.log(price)] => [np.log(price), event]
gaps interpolated: This fits straight lines as if they were data. Leave the NaN.
    fit_arima(sales, => fit_arima(pd.Series(sales).interpolate(),
gaps dropped: Dropping the gaps makes false neighbours. Leave the NaN in.
    fit_arima(sales, => fit_arima(sales[~np.isnan(sales)],
    regressors=regressors => regressors=regressors[~np.isnan(sales)]
"""

EVENT = Question(
    "measure_your_event",
    "Measure an event",
    points=4,
    draw=_draw_shop,
    worked=_shop_study,
    figure=_shop_figure,
    parts=[
        Value("effect", partial(_percent, z=0), atol=0.011, decimals=2),
        Value(
            "interval",
            partial(_percent, z=(-1.96, 1.96)),
            atol=0.011,
            decimals=2,
            allowed=[partial(_percent, z=(-1.959964, 1.959964))],
        ),
        Value("missing", _missing, atol=0.06, decimals=1),
    ],
    hints=[
        "The regressors are np.column_stack([ts.step(sales, start), np.log(price)]).",
        "In `fit.coefficients`, the first column of an array of regressors is named beta1.",
        "A change of β on logs is one of 100 (exp(β) − 1) per cent. `fit.filled` has no gaps.",
    ],
    mistakes=MISTAKES,
)
