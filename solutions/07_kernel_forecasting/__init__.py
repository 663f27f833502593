"""Sheet 07: kernel forecasting."""

from .a_bandwidth_that_stays import TOO_WIDE
from .choose_a_similarity import CHOOSE
from .mend_the_region import MEND
from .retired.kernel_by_hand import BY_HAND
from .retired.tune_your_own_series import OWN_SERIES
from .tune_and_look_ahead import OWN_SERIES_2
from .vote_by_hand import BY_HAND_2
from .write_the_kernel import WRITE_KERNEL

QUESTIONS = [BY_HAND, CHOOSE, WRITE_KERNEL, MEND, OWN_SERIES, TOO_WIDE, BY_HAND_2, OWN_SERIES_2]
