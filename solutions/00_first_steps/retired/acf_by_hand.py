"""Asked in the first edition, whose sheets are still checked and marked."""

from dataclasses import replace

from ..autocorrelate_by_hand import BY_HAND_2, draw_five

BY_HAND = replace(BY_HAND_2, id="acf_by_hand", draw=draw_five, edition=1, replaces=None)
