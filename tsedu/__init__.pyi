from ._support.display import source
from .arma.process import ARMA
from .automatic.combination import fit_auto
from .automatic.order_search import auto_arima
from .basics.accuracy import interval_score, mae, mape, mase, rmse
from .basics.calendar import regular
from .basics.correlation import acf, acvf, bartlett_band, pacf, white_noise_band
from .basics.decomposition import decompose, difference, moving_average, seasonal_means
from .basics.forecast import Forecast
from .basics.naive import fit_drift, fit_naive, fit_seasonal_naive
from .boxjenkins import (
    arch_test,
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
from .contest.calibration import calibrate
from .contest.evaluation import backtest
from .data.shipped import catalogue, load
from .kernel.predictor import fit_kernel
from .kernel.tuning import kernel_cv
from .prediction.innovations import innovations_algorithm
from .prediction.levinson import durbin_levinson
from .prediction.projection import best_linear_predictor, project
from .reading.reader import read_series
from .regression.periodogram import periodogram
from .regression.terms import fourier, pulse, step
from .smoothing import fit_holt, fit_holt_winters, fit_ses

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
    "calibrate",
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
    "fourier",
    "innovations_algorithm",
    "interval_score",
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
    "periodogram",
    "project",
    "pulse",
    "read_series",
    "regular",
    "rmse",
    "seasonal_means",
    "skewness_test",
    "source",
    "step",
    "validate",
    "white_noise_band",
]
