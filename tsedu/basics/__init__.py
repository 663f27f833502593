"""Lesson 00: correlations, trend and season, naive forecasts, and the errors of a forecast."""

from tsedu._aliases import old_names

__getattr__ = old_names(__name__)
