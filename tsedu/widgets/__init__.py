"""The interactive figures of the lessons. Each is a function of no argument."""

from tsedu.widgets.arma import arma_forecast, arma_repetitions, arma_roots
from tsedu.widgets.first_steps import lag_plot, transformations
from tsedu.widgets.innovations import innovations_steps, ma1_limits
from tsedu.widgets.contest import own_file, series_contest
from tsedu.widgets.kernel import nearest_blocks, possible_futures
from tsedu.widgets.levinson import ar2_triangle, levinson_steps
from tsedu.widgets.projection import error_surface, predictor_weights
from tsedu.widgets.smoothing import holt_winters_tuning, ses_memory

__all__ = [
    "ar2_triangle",
    "arma_forecast",
    "arma_repetitions",
    "arma_roots",
    "error_surface",
    "holt_winters_tuning",
    "innovations_steps",
    "lag_plot",
    "levinson_steps",
    "ma1_limits",
    "nearest_blocks",
    "own_file",
    "possible_futures",
    "predictor_weights",
    "series_contest",
    "ses_memory",
    "transformations",
]
