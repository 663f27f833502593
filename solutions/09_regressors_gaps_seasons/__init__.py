"""Sheet 09: regressors, gaps and seasons."""

from .forecast_your_weeks import WEEKS
from .measure_your_event import EVENT
from .mend_the_likelihood import MEND
from .read_the_periods import READ
from .whiten_by_hand import BY_HAND
from .write_the_power import WRITE

QUESTIONS = [BY_HAND, READ, WRITE, MEND, EVENT, WEEKS]
