"""Sheet 02: the Durbin-Levinson algorithm."""

from .forecast_and_margin import OWN_SERIES
from .levinson_backwards import BACKWARDS
from .levinson_by_hand import BY_HAND
from .mend_the_row import MEND
from .read_the_order import READ
from .retired.forecast_your_series import FIRST_OWN_SERIES
from .write_levinson import WRITE

QUESTIONS = [BY_HAND, READ, WRITE, MEND, FIRST_OWN_SERIES, BACKWARDS, OWN_SERIES]
