"""The first edition of `hold_out_a_year`, whose season is always multiplicative."""

from dataclasses import replace

from ..common import monthly
from ..hold_out_a_year import OWN_SERIES

FIRST_OWN_SERIES = replace(
    OWN_SERIES,
    id="your_own_series",
    draw=lambda rng: {"x": monthly(rng, "multiplicative")},
    edition=1,
    replaces=None,
)
