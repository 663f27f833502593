"""Choosing among models: a table of candidates, ranked by a criterion."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from tsedu._aliases import old_names
from tsedu._support.inputs import as_option
from tsedu.boxjenkins.model import ARIMAFit, require_fit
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


def _require_same_data(a: ARIMAFit, b: ARIMAFit) -> None:
    if not np.array_equal(a.series, b.series, equal_nan=True):
        cause, remedy = "were fitted to different series", "fit them to the same values"
    elif not np.array_equal(np.isnan(a.regression_errors), np.isnan(b.regression_errors)):
        cause, remedy = (
            "have regressors missing at different dates",
            "leave those dates out of both",
        )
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


__getattr__ = old_names(__name__)
