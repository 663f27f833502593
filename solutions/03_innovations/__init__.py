"""Sheet 03: the innovations algorithm."""

from .innovations_by_hand import BY_HAND
from .mend_the_ma1 import MEND
from .read_the_triangles import READ
from .the_gauge import OWN_SERIES
from .the_twin import LIMITS
from .write_innovations import WRITE

QUESTIONS = [BY_HAND, READ, WRITE, MEND, OWN_SERIES, LIMITS]
