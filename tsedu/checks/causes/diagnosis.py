"""Find the cause of a wrong answer where its author declared none.

A cause is named only if it gives the student's very answer. Where two fit, both are said; where
more do, or where one could fit by luck, none is.
"""

import contextlib
import time
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tsedu.checks.causes.choosing import MOST_CAUSES, is_round
from tsedu.checks.causes.judged import Judged
from tsedu.checks.causes.of_functions import explain_function
from tsedu.checks.causes.of_values import Reruns, explain_value, roundings
from tsedu.checks.causes.other_answers import follow_through, swaps, without_lucky_fits
from tsedu.checks.causes.steps import Steps
from tsedu.checks.feedback import FOLLOWS
from tsedu.checks.judging.parts import Choice, Function, Model, Value
from tsedu.checks.judging.verdict import Verdict

# Of processor time, for the search of one question: a check must feel instant.
MOST_SECONDS = 0.2
FUNCTION_SHARE = 2.5  # times that, since two faults are sought in a function

# These name what is seen, and give way to a cause.
_SYMPTOMS = {"not finite", "several values for one", "wrong shape"}


def explain(answers: Sequence[Judged], steps: Steps | None) -> list[Verdict]:
    """The verdicts, with the causes that can be found. No status and no point changes."""
    has_function = any(isinstance(each.part, Function) for each in answers)
    deadline = time.process_time() + MOST_SECONDS * (FUNCTION_SHARE if has_function else 1)
    verdicts = [each.verdict for each in answers]
    reruns = Reruns(steps, answers[0].given, deadline) if steps and answers else None
    for i, answer in enumerate(answers):
        if answer.verdict.status == "wrong":
            # An answer can be anything at all; one that defeats the search keeps its verdict.
            with contextlib.suppress(Exception), np.errstate(all="ignore"):
                verdicts[i] = _explained(answer, answers[:i], answers[i + 1 :], reruns, deadline)
    is_guessed = any(map(_is_bare_guess, answers, verdicts))
    return [
        _without_doubtful(verdict, is_guessed and _is_round(answer))
        for answer, verdict in zip(answers, verdicts, strict=True)
    ]


def _without_doubtful(verdict: Verdict, is_guess: bool) -> Verdict:
    """Beside one guess, another round number is a guess too, whichever mistake may give it."""
    if not is_guess and len(set(verdict.causes)) <= MOST_CAUSES:
        return verdict
    # A teacher may pay for following, so that cause is never dropped.
    return replace(verdict, causes=tuple(c for c in verdict.causes if c.name == FOLLOWS))


def _is_bare_guess(answer: Judged, verdict: Verdict) -> bool:
    return verdict.status == "wrong" and not verdict.causes and _is_round(answer)


def _is_round(answer: Judged) -> bool:
    with contextlib.suppress(Exception):
        got = answer.as_variable() if isinstance(answer.part, Value) else None
        return got is not None and is_round(got)
    return False


def _explained(
    answer: Judged,
    earlier: Sequence[Judged],
    later: Sequence[Judged],
    reruns: Reruns | None,
    deadline: float,
) -> Verdict:
    part, others = answer.part, [*earlier, *later]
    verdict = answer.verdict = without_lucky_fits(answer, others)
    declared = [cause for cause in verdict.causes if cause.name not in _SYMPTOMS]
    if isinstance(part, Function):
        return verdict if declared else explain_function(part, answer, deadline)
    if "value" not in answer.outcome or isinstance(part, Model):
        return verdict
    worked = reruns.steps if reruns else None
    if from_others := [*follow_through(answer, earlier, worked), *swaps(answer, others)]:
        return verdict.blaming(*from_others, *declared)
    if declared or isinstance(part, Choice):
        return verdict.blaming(*declared, *roundings(answer, reruns))
    return explain_value(answer, earlier, reruns)
