"""The causes of a function's wrong results.

One cause for every input is sought first. Failing that, the input that the student is shown is
explained alone, since a small input seldom shows two faults. Then two causes are tried together.
"""

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import replace

from tsedu.checks.causes.calls import Call, calls_of, pairs_of
from tsedu.checks.causes.changes import Change, both, changes_of, likeliest
from tsedu.checks.causes.choosing import blamed_or_near, few, is_guess
from tsedu.checks.causes.judged import Judged, until
from tsedu.checks.causes.relations import relations, rounding, shared_relations
from tsedu.checks.judging.parts import Function
from tsedu.checks.judging.verdict import Cause, Verdict, found, together

FEWEST_INPUTS = 3  # on which a cause must give the student's wrong result, if it does not on all


def explain_function(part: Function, answer: Judged, deadline: float) -> Verdict:
    verdict, calls = answer.verdict, calls_of(part, answer)
    shown = next((call for call in calls if not all(call.right)), None)
    if shown is None or any(got is None for got in shown.got):
        return verdict
    if len(part.returns) == 2 and all(all(c.fits(lambda *a: part.right(*a)[::-1])) for c in calls):
        advice = f"Return them as `{', '.join(part.returns)}`."
        return verdict.blaming(Cause("results swapped", advice))
    wrong = [k for k, is_right in enumerate(shown.right) if not is_right]
    pairs = pairs_of(calls, wrong[0])
    if pairs and (rounded := rounding(pairs, part.tolerance, None)):
        return verdict.blaming(rounded)
    if all(_is_plain(calls, k) for k in wrong):
        return verdict

    def explains_all(change: Change) -> bool:
        return all(all(call.fits(change.method)) for call in [shown, *calls])

    changes = list(changes_of(part))
    related = relations(pairs, part.tolerance) if pairs and len(_wrong_members(calls)) == 1 else []
    if causes := few(
        [each.cause for each in until(deadline, changes) if explains_all(each)], related
    ):
        return verdict.blaming(*causes)
    leads = {k: _best_on(shown, k, calls, until(deadline, changes)) for k in wrong}
    with_leads = itertools.product([each for some in leads.values() for each in some[:2]], changes)
    twos = itertools.chain(with_leads, likeliest(changes, calls, deadline))
    tried = (both(part, *two) for two in until(deadline, twos))
    if double := next((each for each in tried if each and explains_all(each)), None):
        return verdict.blaming(double.cause)
    return _in_part(verdict, shown, calls, leads) or blamed_or_near(verdict, [], pairs)


def _wrong_members(calls: Sequence[Call]) -> set[int]:
    return {k for call in calls for k, is_right in enumerate(call.right) if not is_right}


def _best_on(shown: Call, k: int, calls: Sequence[Call], changes: Iterable[Change]) -> list[Change]:
    """Of those that give member `k` on the shown input and its twins, which explain the most."""
    twins = [call for call in calls if call.number == shown.number]
    wrong = [call for call in calls if not call.right[k]]
    explained = {
        change: [call for call in wrong if call.fits(change.method)[k]]
        for change in changes
        if all(call.fits(change.method)[k] for call in twins) and not change.is_belied(calls)
    }
    most = max([FEWEST_INPUTS, *map(len, explained.values())])
    best = [change for change, some in explained.items() if len(some) == most]
    return [change for change in best if not change.cause.slip] or best


def _is_plain(calls: Sequence[Call], k: int) -> bool:
    """Any number of faults reduce a small input to a 0, or to one of its own values."""
    pairs = pairs_of([call for call in calls if call.got[k] is not None], k)
    return all(is_guess(pair.got, pair.inputs) for pair in pairs)


def _in_part(
    verdict: Verdict, shown: Call, calls: Sequence[Call], leads: dict[int, list[Change]]
) -> Verdict | None:
    """What is known of each wrong member of the shown result, and where more is wrong."""
    part, told, is_more = shown.part, {}, len(_wrong_members(calls)) > len(leads)
    twins = [call for call in calls if call.number == shown.number]
    for k, best in leads.items():
        pairs = pairs_of(calls, k)
        if any(pair.got.ndim != pair.want.ndim for pair in pairs):
            continue  # one number where there should be many: it only happens to fit a small input
        if causes := relations(pairs, part.tolerance) if pairs else []:
            told[k] = few([], causes)
        elif best and not _is_plain([c for c in calls if c.fits(best[0].method)[k]], k):
            told[k] = few([change.cause for change in best], [])
            is_more |= not all(call.fits(best[0].method)[k] for call in calls)
        elif len(pairs := pairs_of(twins, k)) >= FEWEST_INPUTS and not _is_plain(twins, k):
            told[k] = few([], shared_relations(pairs, part.tolerance))
            is_more |= bool(told[k])
    if not (known := [causes for causes in told.values() if causes]):
        return None
    causes = known[0] if len(known) == 1 else [together([first for first, *_ in known])]
    left = [found("wrong too", member=part.returns[k]) for k in leads if not told.get(k)]
    left += [found("wrong elsewhere")] * is_more
    return replace(verdict, findings=(*verdict.findings, *left), causes=tuple(causes))
