"""Of the causes that fit an answer, which to tell: all if they are few, and none if many."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from tsedu._support.inputs import Array
from tsedu.checks.causes.relations import Pair
from tsedu.checks.judging.collect import plain
from tsedu.checks.judging.compare import as_numbers
from tsedu.checks.judging.verdict import Cause, Verdict, found

MOST_CAUSES = 2
ROUNDED = Cause("rounded too early", "The method is right: keep more decimals on the way.")

# Where both fit, the first is as a rule the second in other words.
_SAID_BY = {
    "off by one": "index off by one",
    "absolute value for square": "square left out",
    "term left out": "factor left out",
}


def few(specific: Sequence[Cause], general: Sequence[Cause]) -> list[Cause]:
    """All that fit, if they are few. A relation is a plain fact, and needs no second wording."""
    names = {cause.name for cause in specific}
    kept = [cause for cause in dict.fromkeys(specific) if _SAID_BY.get(cause.name) not in names]
    said = {cause.name for cause in kept}
    both = [*kept, *(cause for cause in general if cause.name not in said)]
    return next((list(each) for each in (both, general) if len(each) <= MOST_CAUSES), [])


def is_round(got: Array) -> bool:
    """Whether it holds one number that comes to mind first, such as 7, 12, 0.3 or 25, or zeros."""
    values = np.unique(got[got != 0])
    if len(values) != 1:
        return bool(got.size) and not len(values)
    size = abs(values.item())
    digits = f"{size:.9e}".partition("e")[0].replace(".", "").rstrip("0")
    return digits[1:] in ("", "5") or size in range(13)


def is_guess(got: Array, inputs: Mapping[str, Any]) -> bool:
    """Whether it takes no work to arrive at: a round number, or what was given."""
    if is_round(got):
        return True
    values = np.unique(got)
    for given in (as_numbers(plain(each), got) for each in inputs.values()):
        if given is not None and given.size:
            # Of a long series, only the ends are at hand.
            at_hand = given.ravel() if given.size <= 12 else given.ravel()[[0, -1]]
            if np.array_equal(given, got) or (len(values) == 1 and values[0] in at_hand):
                return True
    return False


def blamed_or_near(verdict: Verdict, causes: Sequence[Cause], pairs: Sequence[Pair]) -> Verdict:
    """Where no cause is known, a near miss is worth telling from a far one."""
    if not causes and pairs and all(map(_is_near, pairs)):
        return replace(verdict, findings=(*verdict.findings, found("near")))
    return verdict.blaming(*causes)


def _is_near(pair: Pair) -> bool:
    if pair.got.shape != pair.want.shape:
        return False
    return np.abs(pair.got - pair.want).max(initial=0) <= 0.01 * np.abs(pair.want).max(initial=0)
