"""Asked in the first edition, whose sheets are still checked and marked."""

from dataclasses import replace

from ..forecast_your_river import OWN_SERIES_2, draw_river

OWN_SERIES = replace(OWN_SERIES_2, id="your_own_river", draw=draw_river, edition=1, replaces=None)
