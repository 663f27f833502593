"""The first edition of `vote_by_hand`, whose distances and bandwidth never vary."""

from dataclasses import replace
from typing import Any

from numpy.random import Generator

from ..vote_by_hand import BY_HAND_2


def _draw_five(rng: Generator) -> dict[str, Any]:
    # Two past values near the last one, each followed by a far higher value.
    last, side = int(rng.integers(3, 10)), int(rng.choice([-1, 1]))
    high, higher = last + int(rng.integers(8, 11)), last + int(rng.integers(13, 18))
    return {"x": [last + side, high, last - 2 * side, higher, last], "bandwidth": 2}


BY_HAND = replace(BY_HAND_2, id="kernel_by_hand", draw=_draw_five, edition=1, replaces=None)
