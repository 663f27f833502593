"""Sheet 10: an open study, from the first plot to a forecast that is defended."""

from .choose_and_check import CHOOSE
from .defend_the_forecast import DEFEND
from .forecast_the_unseen import FORECAST
from .look_at_the_series import LOOK

QUESTIONS = [LOOK, CHOOSE, FORECAST, DEFEND]
