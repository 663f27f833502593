"""Sheet 00: first steps."""

from .autocorrelate_by_hand import BY_HAND_2
from .mend_the_trend import MEND
from .name_the_acf import READ
from .retired.acf_by_hand import BY_HAND
from .retired.your_own_series import FIRST_OWN_SERIES
from .study_your_series import OWN_SERIES
from .the_price_of_a_difference import DIFFERENCED
from .write_a_forecast import WRITE

QUESTIONS = [BY_HAND, READ, MEND, WRITE, FIRST_OWN_SERIES, DIFFERENCED, OWN_SERIES, BY_HAND_2]
