"""Sheet 05a: identifying and estimating an ARIMA model."""

from .identify_your_series import OWN_SERIES
from .mend_the_likelihood import MEND
from .moments_by_hand import BY_HAND
from .name_the_model import READ
from .one_difference_too_many import OVERDIFFERENCING
from .retired.your_own_series import FIRST_OWN_SERIES
from .write_css import WRITE_CSS

QUESTIONS = [BY_HAND, READ, WRITE_CSS, MEND, FIRST_OWN_SERIES, OVERDIFFERENCING, OWN_SERIES]
