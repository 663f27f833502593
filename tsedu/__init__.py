"""Time-series forecasting, written to be read: `import tsedu as ts`."""

from tsedu._display import source
from tsedu.accuracy import mae, mape, mase, rmse
from tsedu.arma import ARMA
from tsedu.correlation import acf, acvf, bartlett_band, pacf, white_noise_band
from tsedu.data import catalogue, load
from tsedu.forecast import Forecast
from tsedu.innovations import innovations_algorithm
from tsedu.levinson import durbin_levinson
from tsedu.kernel import fit_kernel
from tsedu.kernel_tuning import kernel_cv

__all__ = [
    "ARMA",
    "Forecast",
    "acf",
    "acvf",
    "bartlett_band",
    "catalogue",
    "durbin_levinson",
    "innovations_algorithm",
    "fit_kernel",
    "kernel_cv",
    "load",
    "mae",
    "mape",
    "mase",
    "pacf",
    "rmse",
    "source",
    "white_noise_band",
]
