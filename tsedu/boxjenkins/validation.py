"""Every check of a fitted model in one call: roots, coefficients, residuals and errors."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from scipy.special import bdtrc, ndtri

from tsedu._support.display import Shown, Summary, number, p_value
from tsedu._support.inputs import Array, Values, as_count
from tsedu._support.places import places_of
from tsedu.basics.accuracy import mae, mape, rmse
from tsedu.basics.correlation import acf, pacf, white_noise_band
from tsedu.boxjenkins.hypotheses import (
    LEVEL,
    HypothesisTest,
    arch_test,
    jarque_bera,
    kurtosis_test,
    portmanteau,
    skewness_test,
)
from tsedu.boxjenkins.model import ARIMAFit
from tsedu.boxjenkins.polynomials import BOUNDARY, CANCELLING, Polynomials
from tsedu.smoothing import Smoothing

Fit: TypeAlias = ARIMAFit | Smoothing


class Check(NamedTuple):
    check: str
    statistic: float
    pvalue: float
    passed: bool
    verdict: str


@dataclass(frozen=True, repr=False, eq=False)
class Validation(Shown):
    """The `table` of checks, and all that a figure of the residuals needs.

    The statistic of a row on roots is the smallest modulus, or the smallest distance between
    inverse AR and MA roots; that of a row on correlations counts the lags outside the band,
    and the row fails if they are too many or if one is too far out.
    """

    fit: Fit
    table: pd.DataFrame  # by check: statistic, pvalue, passed, verdict
    residuals: Values
    acf: Array  # of the residuals, from lag 0
    pacf: Array
    band: float  # 1.96/√n
    ljung_box_pvalues: pd.Series  # by the last lag that the test includes
    errors: pd.Series  # one-step MAE, RMSE and MAPE (in %), on the scale of the series

    @property
    def passed(self) -> bool:
        return bool(self.table["passed"].all())

    def _summary(self) -> Summary:
        table = self.table.round({"statistic": 2}).assign(pvalue=self.table["pvalue"].map(p_value))
        failed = ", ".join(table.index[~table["passed"]])
        errors = ", ".join(f"{name} {number(value, 3)}" for name, value in self.errors.items())
        return [
            f"{self.fit.name} " + (f"fails: {failed}." if failed else "passes every check."),
            table.assign(passed=np.where(table["passed"], "yes", "no")),
            f"One-step errors: {errors}" + (" %." if "MAPE" in errors else "; no MAPE: x has a 0."),
        ]


def validate(fit: Fit, *, lags: int | None = None) -> Validation:
    """Check the roots, the coefficients and the residuals of a model, each at the 5 % level.

    Correlations are tested up to `lags`: by default 10 or two seasons, and at most n/4. With so
    many tests, even the true model often fails one of them. The `fit` may also be a smoothing,
    which has only its residuals checked: relative ones, if its season is multiplicative.

    >>> from tsedu import fit_arima, load
    >>> table = validate(fit_arima(load("lake_huron"), (0, 0, 1))).table
    >>> print(table.loc["Ljung-Box to lag 10", "verdict"])
    white noise is rejected: some autocorrelation is not 0
    """
    if isinstance(fit, Smoothing):
        fitted, of_the_model = len(fit.estimated), []
    elif isinstance(fit, ARIMAFit):
        fitted = sum(fit.specification.free)
        of_the_model = [*_root_checks(fit.polynomials), *_student_checks(fit)]
    else:
        raise TypeError(
            f"fit is a {type(fit).__name__}; pass a model made by fit_arima, or by a smoothing "
            "method such as fit_ses"
        )
    _, residuals, period = _parts(fit)
    z = np.asarray(residuals)[~np.isnan(np.asarray(residuals))]
    n = len(z)
    if n < 4:
        raise ValueError(f"the model leaves {n} residuals, too few to test; fit a longer series")
    if lags is None:
        lags = min(max(min(max(10, 2 * period), n // 4), fitted + 3), n - 1)
    lags = as_count(lags, "lags", at_most=n - 1)
    (rho, alpha), band = residual_correlations(fit, lags), white_noise_band(n)
    last_lags = range(min(fitted + 1, lags), lags + 1)
    ljung_box = {h: portmanteau(rho[: h + 1], n, fitted) for h in last_lags}
    tests: list[Callable[[Array], HypothesisTest]] = [skewness_test, kurtosis_test, jarque_bera]
    checks = [
        *of_the_model,
        _band_check("Residual ACF", rho, band),
        _band_check("Residual PACF", alpha, band),
        _as_check(ljung_box[lags]),
        _arch_check(z, min(max(lags // 2, 1), n // 4)),
        *(_as_check(test(z)) for test in tests),
    ]
    pvalues = pd.Series({h: test.pvalue for h, test in ljung_box.items()}).rename_axis("lag")
    table = pd.DataFrame(checks).set_index("check")
    return Validation(fit, table, residuals, rho, alpha, band, pvalues, one_step_accuracy(fit))


def _parts(fit: Fit) -> tuple[Values, Values, int]:
    """The series, the residuals that should be white noise, and the period."""
    if isinstance(fit, ARIMAFit):
        return fit.series, fit.residuals, fit.specification.s
    scale = np.asarray(fit.fitted) if fit.seasonal == "multiplicative" else 1
    return fit.x, fit.residuals / scale, fit.period or 1


def residual_correlations(fit: Fit, lags: int) -> tuple[Array, Array]:
    """The ACF and PACF of the residuals, from the pairs that no gap breaks.

    Each lag is scaled for the pairs that it lacks, so that the usual band and tests still hold.
    """
    x, residuals, period = _parts(fit)
    z = places_of(x, seasonal=period > 1).spread(residuals)
    seen, h = ~np.isnan(z), np.arange(lags + 1)
    pairs = np.array([np.count_nonzero(seen[k:] & seen[: len(z) - k]) for k in h])
    z, scale = np.where(seen, z, z[seen].mean()), np.sqrt((pairs[0] - h) / np.maximum(pairs, 1))
    return acf(z, lags) * scale, pacf(z, lags) * scale * (pairs > 0)


def one_step_accuracy(fit: Fit) -> pd.Series:
    """MAE, RMSE and, unless the series has a 0, MAPE of the fitted values."""
    fitted = np.asarray(fit.fitted)
    seen = ~np.isnan(fitted)
    actual = np.asarray(_parts(fit)[0])[-len(fitted) :][seen]
    measures = {"MAE": mae, "RMSE": rmse} | ({"MAPE": mape} if actual.all() else {})
    return pd.Series({name: measure(actual, fitted[seen]) for name, measure in measures.items()})


def _root_checks(polynomials: Polynomials) -> Iterator[Check]:
    advice = [("AR", "causal", "difference"), ("MA", "invertible", "difference less")]
    for (part, quality, remedy), margin in zip(advice, polynomials.margins(), strict=True):
        if np.isfinite(margin):
            clear = margin >= BOUNDARY
            on_circle = f"a root is on the unit circle: {remedy}, or lower the orders"
            verdict = f"{quality}: all are outside the unit circle" if clear else on_circle
            yield Check(f"{part} roots", 1 + margin, np.nan, clear, verdict)
    if np.isfinite(gap := polynomials.cancelling_distance()):
        apart = gap >= CANCELLING
        near = "an AR and an MA root nearly cancel: lower both orders"
        yield Check("Common roots", gap, np.nan, apart, "no roots cancel" if apart else near)


def _student_checks(fit: ARIMAFit) -> Iterator[Check]:
    for name, _, _, t, pvalue in fit.coefficients.itertuples():
        needed = pvalue < LEVEL
        verdict = "differs from 0" if needed else "could be 0: try the model without it"
        if np.isnan(pvalue):
            verdict = "cannot be tested: its standard error is unknown"
        yield Check(f"t-test of {name}", t, pvalue, needed, verdict)


def _band_check(name: str, correlations: Array, band: float) -> Check:
    """One lag in 20 leaves the band by chance, but seldom many, and seldom by far.

    The count is held against a binomial law, and the largest against Bonferroni's wider band.
    """
    sizes = np.abs(correlations[1:])
    outside, lags = np.flatnonzero(sizes > band) + 1, len(sizes)
    if not len(outside):
        return Check(name, 0.0, np.nan, True, f"lags 1 to {lags} are inside the band")
    too_many = bdtrc(len(outside) - 1, lags, LEVEL) < LEVEL
    too_far = sizes.max() > band * ndtri(LEVEL / 2 / lags) / ndtri(LEVEL / 2)
    verdict = f"outside the band at lag {', '.join(map(str, outside))}: "
    if too_far and not too_many:
        verdict += f"lag {sizes.argmax() + 1} is further out"
    else:
        verdict += "more" if too_many else "no more"
    verdict += f" than chance explains in {lags} lags"
    return Check(name, float(len(outside)), np.nan, not (too_many or too_far), verdict)


def _as_check(test: HypothesisTest) -> Check:
    return Check(test.name, test.statistic, test.pvalue, not test.rejected, test.verdict)


def _arch_check(z: Array, lags: int) -> Check:
    try:
        return _as_check(arch_test(z, lags))
    except ValueError:
        return Check(f"ARCH to lag {lags}", 0.0, 1.0, True, "the residuals all have one size")
