"""Asked in the first edition, whose sheets are still checked and marked."""

from dataclasses import replace

from ..study_your_series import OWN_SERIES, draw_sales

FIRST_OWN_SERIES = replace(
    OWN_SERIES, id="your_own_series", draw=draw_sales, edition=1, replaces=None
)
