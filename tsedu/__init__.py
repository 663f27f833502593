"""Time-series forecasting, written to be read: `import tsedu as ts`."""

from tsedu._display import source
from tsedu.accuracy import mae, mape, mase, rmse
from tsedu.data import catalogue, load
from tsedu.forecast import Forecast

__all__ = [
    "Forecast",
    "catalogue",
    "load",
    "mae",
    "mape",
    "mase",
    "rmse",
    "source",
]
