"""The interactive figures of the lessons. Each is a function of no argument."""

from tsedu.widgets.smoothing import holt_winters_tuning, ses_memory

__all__ = [
    "holt_winters_tuning",
    "ses_memory",
]
