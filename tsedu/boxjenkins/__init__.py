"""The Box-Jenkins loop: identify a model, estimate it, validate it, then forecast.

Read `textbook.py` first: it has the main formulas, a few lines each.
"""

from tsedu._aliases import old_names
from tsedu.boxjenkins.estimation import conditional_loglik, profile_loglik, sum_of_squares
from tsedu.boxjenkins.fitting import fit_arima
from tsedu.boxjenkins.hypotheses import (
    HypothesisTest,
    arch_test,
    jarque_bera,
    kurtosis_test,
    ljung_box,
    skewness_test,
)
from tsedu.boxjenkins.identification import choose_differences, dickey_fuller, seasonal_strength
from tsedu.boxjenkins.model import ARIMAFit
from tsedu.boxjenkins.moments import method_of_moments
from tsedu.boxjenkins.selection import compare_arima
from tsedu.boxjenkins.validation import Validation, validate

__all__ = [
    "ARIMAFit",
    "HypothesisTest",
    "Validation",
    "arch_test",
    "auto_arima",  # now in tsedu.automatic, and fetched from there on demand
    "choose_differences",
    "compare_arima",
    "conditional_loglik",
    "dickey_fuller",
    "fit_arima",
    "jarque_bera",
    "kurtosis_test",
    "ljung_box",
    "method_of_moments",
    "profile_loglik",
    "seasonal_strength",
    "skewness_test",
    "sum_of_squares",
    "validate",
]
__getattr__ = old_names(__name__)
