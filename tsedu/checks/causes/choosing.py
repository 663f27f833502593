"""Of the causes that fit an answer, which to tell: all if they are few, and none if many."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tsedu.checks.causes.relations import Pair
from tsedu.checks.judging.verdict import Cause, Verdict, found

MOST_CAUSES = 3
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


def blamed_or_near(verdict: Verdict, causes: Sequence[Cause], pairs: Sequence[Pair]) -> Verdict:
    """Where no cause is known, a near miss is worth telling from a far one."""
    if not causes and pairs and all(map(_is_near, pairs)):
        return replace(verdict, findings=(*verdict.findings, found("near")))
    return verdict.blaming(*causes)


def _is_near(pair: Pair) -> bool:
    if pair.got.shape != pair.want.shape:
        return False
    return np.abs(pair.got - pair.want).max(initial=0) <= 0.01 * np.abs(pair.want).max(initial=0)
