"""Sheet 08: the forecast contest."""

from .judge_your_own_file import OWN_FILE
from .keep_the_score import BY_HAND_2
from .mend_the_mase import MEND
from .read_the_coverage import READ_COVERAGE
from .retired.score_by_hand import BY_HAND
from .when_averaging_pays import WEIGHTS
from .write_a_backtest import WRITE_BACKTEST

QUESTIONS = [BY_HAND, READ_COVERAGE, WRITE_BACKTEST, MEND, OWN_FILE, WEIGHTS, BY_HAND_2]
