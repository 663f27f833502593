"""Asked in the first edition, whose sheets are still checked and marked."""

from dataclasses import replace

from ..forecast_and_margin import OWN_SERIES, draw_own

FIRST_OWN_SERIES = replace(
    OWN_SERIES, id="forecast_your_series", draw=draw_own, edition=1, replaces=None
)
