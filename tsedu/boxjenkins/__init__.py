"""The Box-Jenkins loop: identify a model, estimate it, validate it, then forecast."""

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
from tsedu.boxjenkins.validation import Validation, validate
from tsedu.boxjenkins.selection import auto_arima, compare_arima
from tsedu.boxjenkins.model import ARIMAFit
from tsedu.boxjenkins.moments import method_of_moments

__all__ = ["Validation","validate","auto_arima","compare_arima","choose_differences","dickey_fuller","seasonal_strength",
    "ARIMAFit",
    "HypothesisTest",
    "arch_test",
    "conditional_loglik",
    "fit_arima",
    "jarque_bera",
    "kurtosis_test",
    "ljung_box",
    "method_of_moments",
    "profile_loglik",
    "skewness_test",
    "sum_of_squares",
]
