"""The interactive figures of the lessons. Each is a function of no argument."""

from tsedu.widgets.kernel import nearest_blocks, possible_futures
from tsedu.widgets.arma import arma_forecast, arma_repetitions, arma_roots
from tsedu.widgets.smoothing import holt_winters_tuning, ses_memory

__all__ = [
    "arma_forecast",
    "arma_repetitions",
    "arma_roots",
    "holt_winters_tuning",
    "nearest_blocks",
    "possible_futures",
    "ses_memory",
]
