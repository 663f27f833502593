"""Sheet 09: regressors, gaps and seasons."""

from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.random import Generator

import tsedu as ts
from tsedu._support.inputs import Array
from tsedu.boxjenkins.model import ARIMAFit
from tsedu.checks import Choice, Function, Mistake, Question, Value, edited
from tsedu.checks.authoring.question import Given
from tsedu.checks.causes.steps import on_paper
from tsedu.regression.least_squares import whitened_least_squares


def _by_hand(x: list[int], r: list[int], phi: float, sigma: int) -> Any:
    # From each value, subtract φ times the one before. This turns the errors into white noise.
    x_white = np.array(x[1:]) - phi * np.array(x[:-1])
    # The regressor gets the same treatment, or β would no longer be the same.
    r_white = np.array(r[1:]) - phi * np.array(r[:-1])
    # Now it is ordinary least squares, without a constant.
    products = x_white @ r_white
    squares = r_white @ r_white
    gls_beta = products / squares
    # The variance of the estimate is σ² over the same sum of squares.
    variance = sigma**2 / squares
    gls_error = np.sqrt(variance)
    return r_white, gls_beta, gls_error


def _draw_small(rng: Generator) -> dict[str, Any]:
    while True:
        phi, r = int(rng.choice([4, 6, 7, 8])) / 10, np.r_[0, rng.integers(1, 5, 4)]
        x, sigma = 3 * r + rng.integers(-4, 7, 5), int(rng.integers(2, 5))
        xs, rs = ([v[1:] - a * v[:-1] for a in (phi, 0, -phi, 1)] for v in (x, r))
        pairs = [(0, 0), (1, 1), (2, 2), (3, 3), (0, 1), (1, 0)]
        right, *others = (xs[i] @ rs[j] / (rs[j] @ rs[j]) for i, j in pairs)
        # Each way of not whitening must show, and so must a square root left out.
        apart = np.diff(np.sort([right, *others])).min() > 0.0501
        if x[0] and apart and abs(sigma / np.linalg.norm(rs[0]) - 1) > 0.1001:
            return {"x": x.tolist(), "r": r.tolist(), "phi": phi, "sigma": sigma}


def _beta(g: Given) -> float:
    x, R = np.array(g.x, dtype=float), np.array(g.r, dtype=float)[:, None]
    return float(whitened_least_squares(x, R, np.array([g.phi]), np.empty(0))[0][0])


def _std_error(g: Given) -> float:
    Gamma = ts.ARMA([g.phi], sigma2=g.sigma**2).acvf(4)[abs(np.subtract(*np.indices((5, 5))))]
    return float((g.r @ np.linalg.solve(Gamma, g.r)) ** -0.5)


_RAW_X, _RAW_R = {" - phi * np.array(x[:-1])": ""}, {" - phi * np.array(r[:-1])": ""}
_DIFFERENCED = "This is the plain difference, which whitens a random walk. Here φ is not 1."
_SUBTRACT = "N_t − φ N_{t−1} is the white noise, so φ times the earlier value is subtracted."

BY_HAND = Question(
    "whiten_by_hand",
    "Whiten by hand",
    points=3,
    draw=_draw_small,
    worked=_by_hand,
    parts=[
        Value(
            "r_white",
            lambda g: np.convolve(g.r, [1, -g.phi], "valid"),
            atol=0.002,
            decimals=1,
            mistakes=[
                Mistake(name, message, edited(_by_hand, {"- phi * np": new}, "r_white"))
                for name, message, new in [
                    ("flipped sign", _SUBTRACT, "+ phi * np"),
                    ("differenced", _DIFFERENCED, "- np"),
                ]
            ]
            + [
                Mistake(
                    "series for regressor",
                    "This is the whitened series. The question asks for the whitened regressor.",
                    edited(_by_hand, {"np.array(r[": "np.array(x["}, "r_white"),
                ),
                Mistake(
                    "later value subtracted",
                    "From each value, subtract φ times the one before it, not the one after.",
                    lambda g: np.convolve(g.r, [-g.phi, 1], "valid"),
                ),
            ],
        ),
        Value(
            "gls_beta",
            _beta,
            atol=0.011,
            decimals=2,
            allowed=[on_paper(_by_hand, "gls_beta", 3)],
            mistakes=[
                Mistake(name, message, edited(_by_hand, change, "gls_beta"))
                for name, message, change in [
                    (
                        "not whitened",
                        "This is OLS on the raw values. Whiten the series and the regressor first.",
                        _RAW_X | _RAW_R,
                    ),
                    (
                        "regressor not whitened",
                        "Only the series was whitened. The regressor needs the same filter.",
                        _RAW_R,
                    ),
                    (
                        "series not whitened",
                        "Only the regressor was whitened. The series needs the same filter.",
                        _RAW_X,
                    ),
                    ("flipped sign", _SUBTRACT, {"- phi * np": "+ phi * np"}),
                    ("differenced", _DIFFERENCED, {"- phi * np": "- np"}),
                ]
            ],
        ),
        Value(
            "gls_error",
            _std_error,
            atol=0.0011,
            decimals=3,
            allowed=[on_paper(_by_hand, "gls_error", 4)],
            sometimes=[
                Mistake(
                    "standard error of a mean",
                    "σ/√n holds for a mean. For a slope, the regressor's squares take n's place.",
                    lambda g: g.sigma / 2,
                ),
                Mistake(
                    "root of the squares left out",
                    "σ is divided by the square root of the sum of squares.",
                    edited(_by_hand, {"np.sqrt(variance)": "sigma / squares"}, "gls_error"),
                ),
            ],
            mistakes=[
                Mistake(
                    "variance for standard deviation",
                    "This is the variance of the estimate: take its square root.",
                    edited(_by_hand, {"np.sqrt(variance)": "variance"}, "gls_error"),
                ),
                Mistake(
                    "regressor not whitened",
                    "This sums the squares of the raw regressor. Use the whitened one.",
                    edited(_by_hand, _RAW_R, "gls_error"),
                ),
                Mistake(
                    "σ for σ²",
                    "You are given σ, the standard deviation of the noise. The variance needs σ².",
                    edited(_by_hand, {"sigma**2": "sigma"}, "gls_error"),
                ),
            ],
        ),
    ],
    hints=[
        "X_t − φ X_{t−1} = β (r_t − φ r_{t−1}) + Z_t, for t = 2, …, 5.",
        "For y_t = β u_t + Z_t, least squares gives Σ u_t y_t / Σ u_t².",
        "That estimate is β + Σ u_t Z_t / Σ u_t², whose variance is σ² / Σ u_t².",
    ],
)


def _wave(rng: Generator, n: int, period: float, size: float) -> Array:
    return size * np.cos(2 * np.pi * (np.arange(n) / period + rng.random()))


def _draw_seasons(rng: Generator) -> dict[str, Any]:
    short, long = int(rng.choice([7, 11, 13])), int(rng.choice([72, 96, 120]))
    harmonics = [[1, 3], [1, 4], [1, 2, 4], [1, 3, 4]][rng.integers(4)]
    # In each season, the tallest peak is a harmonic.
    sizes = {short: 3, short / 2: 4} | {long / k: 3.5 for k in harmonics}
    sizes[long / harmonics[1]] = 5
    n = short * long
    waves = [_wave(rng, n, period, size + 0.4 * rng.random()) for period, size in sizes.items()]
    x = (50 + sum(waves) + 3 * rng.normal(size=n)).round(1)
    return {"x": x, "peaks": len(sizes), "_short": short, "_long": long, "_harmonics": harmonics}


def _periodogram(g: Given) -> None:
    from tsedu import plots

    plots.periodogram(g.x, peaks=g.peaks, title="Periodogram")


def _read_seasons(x: Array, peaks: int) -> Any:
    # List the periods of the peaks, the longest first. Their heights do not matter.
    periods = np.sort(ts.periodogram(x).peaks(peaks)["period"].to_numpy())[::-1]
    # The longest can be no harmonic of another, so it is a season.
    long_period = periods[0]
    # Its harmonics are the periods that go into it a whole number of times, k.
    k = long_period / periods
    its_own = abs(k - k.round()) < 0.001
    # The Fourier terms run from 1 to K, so K is the largest such k, even if one is skipped.
    long_k = round(k[its_own].max())
    # The longest of the other periods is the second season.
    short_period = periods[~its_own][0]
    return long_period, short_period, long_k


_TALLEST = "This is the tallest peak of its season, but a longer period is a multiple of it."

READ = Question(
    "read_the_periods",
    "Read the figure",
    points=3,
    draw=_draw_seasons,
    worked=_read_seasons,
    figure=_periodogram,
    parts=[
        Value(
            "long_period",
            lambda g: g._long,
            atol=0.01,
            mistakes=[
                Mistake("harmonic for season", _TALLEST, lambda g: g._long / g._harmonics[1]),
            ],
        ),
        Value(
            "short_period",
            lambda g: g._short,
            atol=0.01,
            mistakes=[
                Mistake("harmonic for season", _TALLEST, lambda g: g._short / 2),
                Mistake(
                    "harmonic of the other season",
                    "This period goes into the longest one a whole number of times, so it is a "
                    "harmonic of that season.",
                    lambda g: g._long / g._harmonics[1],
                ),
            ],
            sometimes=[
                Mistake(
                    "last harmonic of the other season",
                    "Divide the longest period by this one: a whole number marks a harmonic.",
                    lambda g: g._long / g._harmonics[2] if len(g._harmonics) > 2 else g._short,
                )
            ],
        ),
        Value(
            "long_k",
            lambda g: g._harmonics[-1],
            atol=0.01,
            mistakes=[
                Mistake(
                    "peaks counted",
                    "This counts the peaks of the season. The terms run over k = 1, …, K without "
                    "skipping, so K must reach its shortest period.",
                    lambda g: len(g._harmonics),
                ),
                Mistake(
                    "terms counted",
                    "This counts the sines and the cosines. Each harmonic has one of each.",
                    lambda g: 2 * g._harmonics[-1],
                ),
            ],
        ),
    ],
    hints=[
        "A season of period s has its peaks among s, s/2, s/3, …, and any may be the tallest.",
        "Divide the longest period by each of the others. Which quotients are whole numbers?",
    ],
)


def _power(x: Array, period: float) -> float:
    # Take the mean off: at most periods, a constant would add power of its own.
    n = len(x)
    centred = x - x.mean()
    # The wave turns through 2π once in each period.
    angles = 2 * np.pi * np.arange(1, n + 1) / period
    # Multiply the series by the cosine and add up; then the same with the sine.
    cosine_sum = centred @ np.cos(angles)
    sine_sum = centred @ np.sin(angles)
    # Square each sum, add the two squares, and divide by n.
    result = (cosine_sum**2 + sine_sum**2) / n
    return result


def _power_cases(rng: Generator) -> Iterator[tuple[Array, float]]:
    yield rng.permutation([1.0, 2, 5, 8]), 4
    yield rng.permutation([1.0, 2, 4, 7, 11]), 3
    yield (20 + _wave(rng, 30, 6.5, 3) + rng.normal(size=30)).round(1), 6.5
    yield (100 + _wave(rng, 200, 52.18, 9) + rng.normal(size=200)).round(1), 52.18


WRITE = Question(
    "write_the_power",
    "Write the periodogram",
    points=3,
    parts=[
        Function(
            "power",
            _power,
            cases=_power_cases,
            example=(np.array([5.0, 1, 0, 2, 7]), 4),
            mistakes=[
                Mistake(name, message, edited(_power, {old: new}))
                for name, message, old, new in [
                    (
                        "mean left in",
                        "Subtract the mean. It only drops out when the period goes into n a "
                        "whole number of times.",
                        "x - x.mean()",
                        "x",
                    ),
                    (
                        "period for frequency",
                        "The frequency is 1 / period, so the angle is 2πt / period.",
                        "/ period",
                        "* period",
                    ),
                    ("2π left out", "One period is an angle of 2π.", "2 * np.pi * ", ""),
                    (
                        "sine left out",
                        "The cosine alone misses a wave that is shifted. Add the sine's square.",
                        " + sine_sum**2",
                        "",
                    ),
                    (
                        "sum squared",
                        "Square each of the two sums, and only then add them.",
                        "(cosine_sum**2 + sine_sum**2)",
                        "(cosine_sum + sine_sum) ** 2",
                    ),
                    (
                        "square root taken",
                        "This divides the modulus of the sum by n. The power needs its square.",
                        "(cosine_sum**2 + sine_sum**2)",
                        "np.hypot(cosine_sum, sine_sum)",
                    ),
                    (
                        "terms squared",
                        "This is the variance, whatever the period. Add up first, then square.",
                        "(cosine_sum**2 + sine_sum**2)",
                        "(centred @ centred)",
                    ),
                    ("not divided by n", "The two squares are divided by n.", ") / n", ")"),
                    (
                        "means for sums",
                        "This is divided by n², as happens when the sums are replaced by means.",
                        ") / n",
                        ") / n**2",
                    ),
                    (
                        "nearest frequency",
                        "This is I at the nearest frequency j/n, which is all that an FFT gives. "
                        "Compute the two sums at 1 / period itself.",
                        "/ period",
                        "* round(n / period) / n",
                    ),
                ]
            ],
        )
    ],
    hints=[
        "With t = np.arange(1, n + 1), the angles are 2 * np.pi * t / period.",
        "Each sum is a dot product of the centred series with a wave.",
    ],
)


def _gap_loglik(x: Array, phi: float) -> float:
    # The first observed value has no past, so its variance is γ(0) = 1 / (1 − φ²).
    times = np.flatnonzero(~np.isnan(x))
    gamma_0 = 1 / (1 - phi**2)
    total = -(np.log(2 * np.pi * gamma_0) + x[times[0]] ** 2 / gamma_0) / 2
    for before, t in pairwise(times):
        # Each later one is predicted from the last observed value, k steps earlier.
        k = t - before
        # Each of those steps multiplies the prediction by φ.
        error = x[t] - phi**k * x[before]
        # The error is Z_t + φ Z_{t−1} + …, with k noises. Their weights are squared in a variance.
        v = sum(phi ** (2 * j) for j in range(k))
        # Add the log of the N(0, v) density at that error.
        total = total - (np.log(2 * np.pi * v) + error**2 / v) / 2
    return total


def _gap_cases(rng: Generator) -> Iterator[tuple[Array, float]]:
    for pattern, sign in ("oo", 1), ("o.o", 1), ("oo..o", -1), (".o.oo...o.oo.", 1):
        values = rng.choice([-1.0, 1], len(pattern)) * rng.integers(1, 6, len(pattern))
        gaps = np.array(list(pattern)) == "."
        yield np.where(gaps, np.nan, values), sign * int(rng.integers(4, 9)) / 10


_ONE_STEP, _UNSQUARED = {"phi**k *": "phi *"}, {"(2 * j)": "j"}
_mended = partial(edited, _gap_loglik)

MEND = Question(
    "mend_the_likelihood",
    "Mend the code",
    points=3,
    parts=[
        Function(
            "gap_loglik",
            _gap_loglik,
            cases=_gap_cases,
            forbid=["statsmodels"],
            example=(np.array([4, np.nan, 2, 3]), 0.5),
            mistakes=[
                Mistake(
                    "both faults remain",
                    "After a gap, write X_t in terms of the last observed value and of the noise.",
                    _mended(_ONE_STEP | _UNSQUARED),
                ),
                Mistake(
                    "one step for k",
                    "The prediction treats the last observed value as if it were one step back.",
                    _mended(_ONE_STEP),
                    earns=0.5,
                ),
                Mistake(
                    "weights not squared",
                    "The variance adds up the weights of the noises, and not their squares.",
                    _mended(_UNSQUARED),
                    earns=0.5,
                ),
                Mistake(
                    "variance of one step",
                    "After a gap, the error holds several noises, so its variance is above 1.",
                    _mended({"j in range(k)": "j in range(1)"}),
                    earns=0.5,
                ),
                Mistake(
                    "gaps counted for steps",
                    "k counts steps, not missing values: with no gap, k = 1 and the factor is φ.",
                    _mended({"phi**k *": "phi ** (k - 1) *"}),
                    earns=0.5,
                ),
                Mistake(
                    "variance of a random walk",
                    "A variance of k holds for φ = 1. Here the older noises weigh less.",
                    _mended({"phi ** (2 * j)": "1"}),
                    earns=0.5,
                ),
                Mistake(
                    "sum squared",
                    "The noises are uncorrelated: square each weight, and then add.",
                    _mended({"(2 * j) for j in range(k))": "j for j in range(k)) ** 2"}),
                    earns=0.5,
                ),
                Mistake(
                    "gaps dropped",
                    "This is the likelihood with the gaps closed up, which moves later values to "
                    "the wrong dates.",
                    _mended({"k = t - before": "k = 1"}),
                ),
            ],
        )
    ],
    hints=[
        "The function is right when there is no gap. Try it on paper for k = 2.",
        "X_t = φ² X_{t−2} + Z_t + φ Z_{t−1}. Read off the prediction, and the error's variance.",
    ],
)


def _draw_shop(rng: Generator) -> dict[str, Any]:
    n, start = 120, int(rng.integers(55, 85))
    price = (10 * np.exp(ts.ARMA([0.8], sigma2=0.025).simulate(n, rng))).round(2)
    effect = rng.choice([-1, 1]) * rng.uniform(0.25, 0.4) * (np.arange(n) >= start)
    errors = ts.ARMA([0.7], sigma2=0.004).simulate(n, rng)
    sales = (rng.integers(3, 9) * 100 * (price / 10) ** -0.9 * np.exp(effect + errors)).round()
    sales[[rng.integers(10, 30), *range(38, 44), start + 2, start + 3, rng.integers(95, 115)]] = (
        np.nan
    )
    return {"sales": sales, "price": price, "start": start}


def _shop_figure(g: Given) -> None:
    from tsedu import plots

    top, bottom = plots.panels(2, height=4.2, sharex=True)
    for ax, values, name in (top, g.sales, "sales"), (bottom, g.price, "price"):
        ax.plot(values)
        ax.set_ylabel(name)
    top.axvline(g.start, color="C1", linestyle="--")
    bottom.set_xlabel("position, from 0")


def _shop_study(sales: Array, price: Array, start: int) -> Any:
    # The change lasts, so it is a step. The second regressor is the log of the price.
    event = ts.step(sales, start)
    regressors = np.column_stack([event, np.log(price)])
    # The gaps stay as they are: the likelihood is that of the observed values.
    fit = ts.fit_arima(sales, (1, 0, 0), log=True, regressors=regressors)
    # The rows of the table are ar1, the mean, then the regressors in their order.
    beta = fit.beta[0]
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
def _shop_fit(sales: bytes, price: bytes, start: int, slip: str) -> ARIMAFit:
    x, t, log_price = np.frombuffer(sales), np.arange(120), np.log(np.frombuffer(price))
    event = {"pulse": t == start, "late": t > start, "early": t >= start - 1}.get(slip, t >= start)
    second = {"no price": [], "raw price": [np.exp(log_price)]}.get(slip, [log_price])
    R, seen = np.column_stack([event, *second]), ~np.isnan(x)
    if slip == "lines":
        x = np.interp(t, t[seen], x[seen])
    elif slip == "dropped":
        x, R = x[seen], R[seen]
    elif slip == "swapped":
        R = R[:, ::-1]
    return ts.fit_arima(x, (int(slip != "OLS"), 0, 0), log=True, regressors=R)


def _percent(g: Given, z: Any, slip: str = "") -> Any:
    """The change in per cent, z standard errors from the estimate."""
    fit = _shop_fit(g.sales.tobytes(), g.price.tobytes(), g.start, slip)
    beta, std_error = fit.coefficients.loc["beta1", ["estimate", "std_error"]]
    return 100 * np.expm1(beta + np.asarray(z) * std_error)


def _missing(g: Given, slip: str = "") -> float:
    fit = _shop_fit(g.sales.tobytes(), g.price.tobytes(), g.start, slip)
    return float(fit.filled[np.isnan(g.sales).argmax()])


_ENDS = (-1.96, 1.96)
_OTHER_MODELS = {
    "OLS": ("errors taken as white", "This is OLS. The errors are an AR(1): order (1, 0, 0)."),
    "pulse": ("pulse for step", "This regressor is 1 at one date only, but the change lasts."),
    "late": ("step one date late", "The step is already 1 at position `start`."),
    "early": ("step one date early", "The step is still 0 just before position `start`."),
    "no price": ("price left out", "The model has the log of the price as a second regressor."),
    "raw price": ("price not on logs", "log=True takes logs of the series, not of a regressor."),
    "swapped": ("row of the price", "This is from the price's coefficient, not from the step's."),
    "lines": ("gaps interpolated", "This fits straight lines as if they were data. Leave the NaN."),
    "dropped": ("gaps dropped", "Dropping the gaps makes false neighbours. Leave the NaN in."),
}


def _other_models(answer: Any, *without: str) -> list[Mistake]:
    models = _OTHER_MODELS.items()
    return [Mistake(*words, partial(answer, slip=s)) for s, words in models if s not in without]


EVENT = Question(
    "measure_your_event",
    "Measure an event",
    points=4,
    draw=_draw_shop,
    worked=_shop_study,
    figure=_shop_figure,
    parts=[
        Value(
            "effect",
            partial(_percent, z=0),
            atol=0.011,
            decimals=2,
            mistakes=[
                Mistake(
                    "log left in",
                    "This is 100 β, which is near the change only when β is small. The sales are "
                    "multiplied by exp(β).",
                    lambda g: 100 * np.log1p(_percent(g, 0) / 100),
                ),
                Mistake(
                    "ratio for change",
                    "This is the new level, in per cent of the old. The change is 100 less.",
                    lambda g: 100 + _percent(g, 0),
                ),
            ],
            sometimes=[
                Mistake(
                    "rounded too early",
                    "This is from β to three decimals, as it is printed. Take it from the fit.",
                    lambda g: 100 * np.expm1(np.log1p(_percent(g, 0) / 100).round(3)),
                ),
                *_other_models(partial(_percent, z=0)),
            ],
        ),
        Value(
            "interval",
            partial(_percent, z=_ENDS),
            atol=0.011,
            decimals=2,
            allowed=[partial(_percent, z=(-1.959964, 1.959964))],
            mistakes=[
                Mistake(
                    "log left in",
                    "These are the ends for 100 β. Bring each back from logs, as for the effect.",
                    lambda g: 100 * np.log1p(_percent(g, _ENDS) / 100),
                ),
                Mistake(
                    "margin added after leaving logs",
                    "The standard error belongs to β. Find the two ends for β, then leave logs.",
                    edited(
                        _shop_study,
                        {"100 * (np.exp(ends) - 1)": "effect + 100 * (ends - beta)"},
                        "interval",
                    ),
                ),
            ],
            sometimes=_other_models(partial(_percent, z=_ENDS)),
        ),
        Value(
            "missing",
            _missing,
            atol=0.06,
            decimals=1,
            mistakes=[
                Mistake(
                    "log left in",
                    "This is the estimate of the log. Bring it back to the scale of the sales.",
                    lambda g: np.log(_missing(g)),
                )
            ],
            sometimes=[
                Mistake(
                    "straight line",
                    "This is the mean of the two neighbours. The model also knows the price there.",
                    partial(_missing, slip="lines"),
                ),
                *_other_models(_missing, "lines", "dropped", "swapped"),
            ],
        ),
    ],
    hints=[
        "The regressors are np.column_stack([ts.step(sales, start), np.log(price)]).",
        "In `fit.coefficients`, the first column of an array of regressors is named beta1.",
        "A change of β on logs is one of 100 (exp(β) − 1) per cent. `fit.filled` has no gaps.",
    ],
)

_YEAR, _MOST = 52.18, 6


def _draw_weeks(rng: Generator) -> dict[str, Any]:
    n, harmonics = int(rng.integers(225, 245)), int(rng.integers(2, 5))
    waves = [_wave(rng, n, _YEAR / k, rng.uniform(30, 45) / k) for k in range(1, harmonics + 1)]
    # The last error is large, so that leaving it out of the forecast shows.
    while abs((errors := ts.ARMA([0.7], sigma2=36).simulate(n, rng))[-1]) < 9:
        pass
    x = rng.integers(200, 400) + sum(waves) + errors
    return {"x": x.round(1), "horizon": int(rng.integers(2, 5))}


def _weeks_figure(g: Given) -> None:
    from tsedu import plots

    plots.series(g.x, title="Another weekly series")


def _weeks_study(x: Array, horizon: int) -> Any:
    # For K = 1, …, 6, fit AR(1) errors with the regressors ts.fourier(x, 52.18, K).
    _fits = [ts.fit_arima(x, (1, 0, 0), regressors=ts.fourier(x, 52.18, k)) for k in range(1, 7)]
    aicc = np.array([fit.aicc for fit in _fits])
    # Keep the model with the least AICc.
    best_k = int(np.argmin(aicc)) + 1
    fit = ts.fit_arima(x, (1, 0, 0), regressors=ts.fourier(x, 52.18, best_k))
    # The waves go on from where the series ends: `horizon=` gives them at t = n + 1, n + 2, …
    path = fit.forecast(horizon, regressors=ts.fourier(x, 52.18, best_k, horizon=horizon)).mean
    # Of the forecasts for each step up to the horizon, we want the last.
    forecast = path[-1]
    return best_k, forecast


@lru_cache(maxsize=16)
def _weekly_fits(values: bytes) -> dict[int, ARIMAFit]:
    x = np.frombuffer(values)
    terms = {k: ts.fourier(x, _YEAR, k) for k in range(1, _MOST + 1)}
    return {k: ts.fit_arima(x, (1, 0, 0), regressors=table) for k, table in terms.items()}


def _harmonics(g: Given, criterion: str = "aicc", pick: Any = min) -> int:
    fits = _weekly_fits(g.x.tobytes())
    return int(pick(fits, key=lambda k: getattr(fits[k], criterion)))


def _weekly_forecast(g: Given, slip: str = "") -> float:
    k, n, h = _harmonics(g), len(g.x), g.horizon
    fit = _weekly_fits(g.x.tobytes())[k]
    terms = ts.fourier(np.zeros(n + h), 52 if slip == "52" else _YEAR, k).to_numpy()
    if slip in ("52", "OLS"):
        fit = ts.fit_arima(g.x, (int(slip != "OLS"), 0, 0), regressors=terms[:n])
    if slip == "waves alone":
        return float(fit.mean + terms[-1] @ fit.beta)
    first = {"restarted": 0, "last rows": n - h, "one early": n - 1}.get(slip, n)
    ahead = fit.forecast(h, regressors=terms[first : first + h]).mean
    return float(ahead[0 if slip == "first" else -1])


def _not_the_least(harmonics: int, g: Given) -> str:
    aicc = _weekly_fits(g.x.tobytes())[harmonics].aicc
    return f"With K = {harmonics} the AICc is {aicc:.2f}, and another K has a lower one."


WEEKS = Question(
    "forecast_your_weeks",
    "A season that is not whole",
    points=4,
    draw=_draw_weeks,
    worked=_weeks_study,
    figure=_weeks_figure,
    parts=[
        Choice(
            "best_k",
            _harmonics,
            options=range(1, _MOST + 1),
            why_not=_not_the_least,
            mistakes=[
                Mistake(
                    "highest for lowest",
                    "This K has the highest AICc of all. The best model has the lowest.",
                    partial(_harmonics, pick=max),
                )
            ],
        ),
        Value(
            "forecast",
            _weekly_forecast,
            atol=0.011,
            decimals=2,
            sometimes=[
                Mistake(name, message, partial(_weekly_forecast, slip=slip))
                for slip, name, message in [
                    (
                        "restarted",
                        "waves restarted",
                        "These future terms start again at t = 1. They must go on from t = n + 1.",
                    ),
                    (
                        "last rows",
                        "past terms for future ones",
                        "These are the terms of the last weeks seen, not of the weeks to come.",
                    ),
                    (
                        "one early",
                        "terms one week early",
                        "The future terms start with those of the last week seen: one too early.",
                    ),
                    ("52", "period rounded", "This is for a period of 52. The year has 52.18."),
                    ("OLS", *_OTHER_MODELS["OLS"]),
                    (
                        "waves alone",
                        "errors not forecast",
                        "This is the mean plus the waves. Add the forecast of the AR(1) errors.",
                    ),
                    ("first", "wrong horizon", "This is next week's forecast. Take the last one."),
                ]
            ],
        ),
    ],
    hints=[
        "`ts.fourier(x, 52.18, K)` gives the terms, and a fit has an `.aicc`.",
        "`ts.fourier(x, 52.18, K, horizon=h)` gives the terms of the next h weeks.",
    ],
)

QUESTIONS = [BY_HAND, READ, WRITE, MEND, EVENT, WEEKS]
