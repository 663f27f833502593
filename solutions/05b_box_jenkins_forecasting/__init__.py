"""Sheet 05b: validating an ARIMA model, and forecasting with it."""

from .forecast_two_steps import FORECAST
from .ljung_box_by_hand import LJUNG_BOX
from .mend_the_arch_test import MEND
from .name_the_fault import READ
from .retired.forecast_by_hand import FIRST_FORECAST
from .retired.read_the_residuals import FIRST_READ
from .write_std_errors import WRITE_ERRORS
from .your_own_study import OWN_SERIES

QUESTIONS = [LJUNG_BOX, FIRST_READ, FIRST_FORECAST, MEND, OWN_SERIES, WRITE_ERRORS, READ, FORECAST]
