"""Sheet 04: the ARMA lab, on a process of the student's own."""

from .common import LabQuestion  # offered by earlier releases
from .exact_autocovariance import AUTOCOVARIANCE_2
from .filter_the_noise import SIMULATE
from .mend_kappa import ONE_STEP
from .news_and_totals import NEWS
from .retired.write_autocovariance import AUTOCOVARIANCE
from .roots_by_hand import BY_HAND
from .the_experiment import EXPERIMENT

QUESTIONS = [BY_HAND, SIMULATE, AUTOCOVARIANCE, ONE_STEP, EXPERIMENT, NEWS, AUTOCOVARIANCE_2]
