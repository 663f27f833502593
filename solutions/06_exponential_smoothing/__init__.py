"""Sheet 06: exponential smoothing."""

from .choose_a_method import CHOOSE
from .hold_out_a_year import OWN_SERIES
from .mend_the_criterion import MEND
from .retired.your_own_series import FIRST_OWN_SERIES
from .ses_by_hand import BY_HAND
from .the_best_alpha import BEST_ALPHA
from .write_holt import WRITE_HOLT

QUESTIONS = [BY_HAND, CHOOSE, WRITE_HOLT, MEND, FIRST_OWN_SERIES, BEST_ALPHA, OWN_SERIES]
