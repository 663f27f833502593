"""Lesson 08: backtests from rolling origins, and intervals calibrated on them."""

from tsedu._aliases import old_names

__getattr__ = old_names(__name__)
