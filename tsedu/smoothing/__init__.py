"""Exponential smoothing: simple (SES), with a trend (Holt), with a season too (Holt-Winters)."""

from tsedu.smoothing.fitting import fit_holt, fit_holt_winters, fit_ses
from tsedu.smoothing.model import Smoothing
from tsedu.smoothing.recursions import holt_recursion, holt_winters_recursion, ses_recursion

__all__ = [
    "Smoothing",
    "fit_holt",
    "fit_holt_winters",
    "fit_ses",
    "holt_recursion",
    "holt_winters_recursion",
    "ses_recursion",
]
