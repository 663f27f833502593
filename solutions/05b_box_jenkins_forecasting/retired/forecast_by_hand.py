"""The first edition of `forecast_two_steps`, in which φ + θ may be 1."""

from dataclasses import replace

from ..forecast_two_steps import FORECAST, draw_arma

FIRST_FORECAST = replace(FORECAST, id="forecast_by_hand", draw=draw_arma, edition=1, replaces=None)
