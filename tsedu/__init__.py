"""Time-series forecasting, written to be read: `import tsedu as ts`."""

from tsedu._display import source
from tsedu.accuracy import mae, mape, mase, rmse
from tsedu.arma import ARMA
from tsedu.boxjenkins import (
    arch_test,
    auto_arima,
    choose_differences,
    compare_arima,
    dickey_fuller,
    fit_arima,
    jarque_bera,
    kurtosis_test,
    ljung_box,
    skewness_test,
    validate,
)
from tsedu.combination import fit_auto
from tsedu.correlation import acf, acvf, bartlett_band, pacf, white_noise_band
from tsedu.data import catalogue, load, read_series
from tsedu.decomposition import decompose, difference, moving_average, seasonal_means
from tsedu.evaluation import backtest
from tsedu.forecast import Forecast
from tsedu.innovations import innovations_algorithm
from tsedu.kernel import fit_kernel
from tsedu.kernel_tuning import kernel_cv
from tsedu.levinson import durbin_levinson
from tsedu.naive import fit_drift, fit_naive, fit_seasonal_naive
from tsedu.prediction import best_linear_predictor, project
from tsedu.smoothing import fit_holt, fit_holt_winters, fit_ses

__all__ = [
    "ARMA",
    "Forecast",
    "acf",
    "acvf",
    "arch_test",
    "auto_arima",
    "backtest",
    "bartlett_band",
    "best_linear_predictor",
    "catalogue",
    "choose_differences",
    "compare_arima",
    "decompose",
    "dickey_fuller",
    "difference",
    "durbin_levinson",
    "fit_arima",
    "fit_auto",
    "fit_drift",
    "fit_holt",
    "fit_holt_winters",
    "fit_kernel",
    "fit_naive",
    "fit_seasonal_naive",
    "fit_ses",
    "innovations_algorithm",
    "jarque_bera",
    "kernel_cv",
    "kurtosis_test",
    "ljung_box",
    "load",
    "mae",
    "mape",
    "mase",
    "moving_average",
    "pacf",
    "project",
    "read_series",
    "rmse",
    "seasonal_means",
    "skewness_test",
    "source",
    "validate",
    "white_noise_band",
]
