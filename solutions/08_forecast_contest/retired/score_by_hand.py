"""The first edition of `keep_the_score`, in which an answer may be right upside down."""

from dataclasses import replace

from ..keep_the_score import BY_HAND_2, draw_record

BY_HAND = replace(BY_HAND_2, id="score_by_hand", draw=draw_record, edition=1, replaces=None)
