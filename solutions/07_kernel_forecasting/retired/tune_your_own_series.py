"""The first edition of `tune_and_look_ahead`, which looks only six months ahead."""

from dataclasses import replace

from ..tune_and_look_ahead import looking_ahead

OWN_SERIES = replace(looking_ahead(6), id="tune_your_own_series", edition=1, replaces=None)
