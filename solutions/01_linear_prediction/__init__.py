"""Sheet 01: the best linear predictor."""

from .forecast_your_river import OWN_SERIES_2
from .mend_the_forecast import MEND
from .predict_any_date import WRITE
from .project_by_hand import BY_HAND
from .read_the_errors import READ
from .retired.your_own_river import OWN_SERIES
from .the_hidden_signal import HIDDEN

QUESTIONS = [BY_HAND, READ, MEND, WRITE, OWN_SERIES, HIDDEN, OWN_SERIES_2]
