"""Choosing among models: a table of candidates, and the whole Box-Jenkins loop in one call."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tsedu._inputs import as_count, as_option, as_series
from tsedu._progress import progress
from tsedu.boxjenkins.fitting import Estimator
from tsedu.boxjenkins.hypotheses import ljung_box
from tsedu.boxjenkins.identification import as_trail, choose_differences
from tsedu.boxjenkins.model import ARIMAFit, require_fit
from tsedu.boxjenkins.specification import Specification, as_flag
from tsedu.boxjenkins.validation import one_step_accuracy

CRITERIA = ["aic", "aicc", "bic", "aic_per_observation", "bic_per_observation"]


def compare_arima(fits: Iterable[ARIMAFit], *, by: str = "aic") -> pd.DataFrame:
    """The candidates' criteria and one-step errors, best first `by` one of the criteria.

    >>> from tsedu import fit_arima, load
    >>> fits = [fit_arima(load("lake_huron"), (p, 0, 0)) for p in (1, 2, 3)]
    >>> compare_arima(fits).index[0]
    'ARIMA(2,0,0)'
    """
    by = as_option(by, "by", CRITERIA)
    if not isinstance(fits, Iterable) or not (fits := list(fits)):
        raise ValueError("fits holds no list of models; pass [fit_arima(…), fit_arima(…)]")
    first, *others = (require_fit(fit, "an item of fits") for fit in fits)
    for other in others:
        _require_same_data(first, other)
    rows = [
        {name: getattr(fit, name) for name in ["sigma2", "loglik", *CRITERIA]}
        | one_step_accuracy(fit).to_dict()
        for fit in fits
    ]
    mixed = len({fit.method for fit in fits}) > 1
    names = pd.Index([fit.name + f" by {fit.method}" * mixed for fit in fits], name="model")
    return pd.DataFrame(rows, index=names).sort_values(by, kind="stable")


def auto_arima(x: ArrayLike, period: int | None = None, *, log: bool = False) -> ARIMAFit:
    """Choose the differences and the orders, fit, and check; `.trail` says why at each step."""
    s = 1 if period is None else as_count(period, "period")
    as_series(x, at_least=5, purpose="auto_arima")
    values = Specification(0, 0, 0, log=as_flag(log, "log")).transformed(x)[0]
    choice = choose_differences(values, s)
    base = Specification(0, choice.d, 0, 0, choice.D, 0, s, choice.d + choice.D < 2, log)
    estimator = Estimator(x, base)
    top = 2 if s > 1 else 1
    specs = [
        replace(base, p=p, q=q, P=P, Q=Q)
        for p, q, P, Q in product(range(3), range(3), range(top), range(top))
        if p + q <= 2
    ]
    specs = [spec for spec in specs if spec.values_needed() <= len(values)]
    fits = [estimator.fit(spec) for spec in progress(specs, "Trying models")]
    best = min(fits, key=lambda fit: fit.aicc)
    test = ljung_box(best.residuals, min(best.n - 1, 10), sum(best.specification.free))
    steps = [
        ("Orders?", best.name, f"least AICc of {len(fits)} candidates"),
        ("White residuals?", "no" if test.rejected else "yes", f"p-value {test.pvalue:.3f}"),
    ]
    trail = pd.concat([choice.trail, as_trail(steps)])
    return replace(best, trail=trail, candidates=compare_arima(fits, by="aicc"))


def _require_same_data(a: ARIMAFit, b: ARIMAFit) -> None:
    if not np.array_equal(a.series, b.series):
        cause, remedy = "were fitted to different series", "fit them to the same values"
    elif a.specification.log != b.specification.log:
        cause, remedy = "are not both on logs", "give them the same log="
    elif not np.array_equal(a.specification.differencing, b.specification.differencing):
        cause, remedy = "are differenced differently", "give them the same d and D"
    else:
        return
    raise ValueError(
        f"{a.name} and {b.name} {cause}, so their likelihoods are of different data and cannot "
        f"be ranked; {remedy}, or compare their forecasts of held-out values"
    )
