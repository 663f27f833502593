"""Of the values that an answer's name takes as a notebook runs, which count."""

import json
import threading
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any

import numpy as np

from tsedu.checks.authoring.question import Given
from tsedu.checks.judging.collect import BLANK
from tsedu.checks.judging.compare import as_numbers
from tsedu.checks.judging.parts import Choice, Function, Json, Part, Value
from tsedu.checks.judging.verdict import Cause, Verdict
from tsedu.classroom.marking.remarks import Refusal, Unmarkable

# Judging redirects the streams and warnings of the whole process.
JUDGING = threading.RLock()
ENTRIES = 12  # of an array, no more are compared with classmates'


@dataclass
class _Version:
    outcome: Json
    checked: bool = False
    verdict: Verdict | None = None


class Answer:
    """One part of a question, followed through a notebook."""

    def __init__(self, part: Part, probe: Json, given: Given) -> None:
        if isinstance(part, Value):
            # It may fit a model, and is needed for each value, and again to compare classmates.
            right, own = part.right, cache(partial(part.right, given))
            part = replace(part, right=lambda other: own() if other is given else right(other))
        self.part, self.probe, self.given = part, probe, given
        self._versions: list[_Version] = []
        self.touched = False  # whether a cell that the student wrote or changed has set it

    @property
    def filled(self) -> bool:
        return bool(self._versions)

    @property
    def settled(self) -> bool:
        """Whether this is a function that was found right, which nothing later can undo."""
        is_function = isinstance(self.part, Function)
        return is_function and any(self._judge(each).status == "right" for each in self._versions)

    @property
    def fatal(self) -> bool:
        return self.filled and "lost" in self._versions[-1].outcome

    def is_blank(self, outcome: Json) -> bool:
        """An answer that still holds a `...` is blank too, if there is a better one."""
        return bool(outcome.get("blank")) or (self.filled and BLANK in _text(outcome))

    def is_relapse(self, outcome: Json) -> bool:
        """Whether a right function gives way to a known mistake, as in a copy of code to mend."""
        names = {cause.name for cause in self._verdict_on(outcome).causes} if self.settled else ()
        return len(names) == 1 and any(mistake.name in names for mistake in self.part.mistakes)

    def record(self, outcome: Json, checked: bool) -> None:
        if not self._versions or _text(outcome) != _text(self._versions[-1].outcome):
            self._versions.append(_Version(outcome))
        self._versions[-1].checked |= checked

    def verdict(self) -> tuple[Verdict, Json, bool]:
        """The verdict, what it is on, and whether that is a value replaced further down."""
        if (version := self._counting()) is None:
            return Verdict(self.part.name, "blank"), {"blank": True}, False
        verdict, is_early = self._judge(version), version is not self._versions[-1]
        is_value = not isinstance(self.part, Function | Choice)
        return verdict, version.outcome, is_early and is_value and verdict.status == "right"

    def _counting(self) -> _Version | None:
        if not self._versions:
            return None
        *earlier, last = self._versions
        checked = [each for each in reversed(self._versions) if each.checked]
        if isinstance(self.part, Choice):
            # Trying the options one after the other must not pay.
            valid = [each for each in self._versions if _is_option(self.part, each.outcome)]
            return (valid or [last])[-1]
        if not isinstance(self.part, Function):
            earlier = ([each for each in checked if each is not last] or earlier)[:1]
        for version in [last, *earlier]:
            if self._judge(version).status == "right":
                return version
        if isinstance(self.part, Function) and not self.touched:
            # Code to mend, left as it was handed out, is no mistake of the student's.
            return None
        # Of a function that is half mended, a later copy of the code to mend takes nothing away.
        return max([(checked or [last])[0], last, *earlier], key=lambda v: self._judge(v).share)

    def fits(self, given: Given) -> bool:
        """Whether the last value would be right for other numbers."""
        other = Answer(self.part, self.probe, given)
        return self.filled and other._verdict_on(self._versions[-1].outcome).status == "right"

    def _judge(self, version: _Version) -> Verdict:
        if version.verdict is None:
            version.verdict = self._verdict_on(version.outcome)
        return version.verdict

    def _verdict_on(self, outcome: Json) -> Verdict:
        if "lost" in outcome:
            cause = Cause("no result within the limits", "")
            return self.part.wrong("no result", cause, reason=outcome["lost"])
        with JUDGING:
            try:
                return self.part.judge(outcome, self.probe, self.given)
            except Exception:
                self._vouch_for_question()
                return self.part.wrong("another kind")

    def _vouch_for_question(self) -> None:
        """A judge that fails on the right answer too is no fault of the student's."""
        try:
            right = self.part.outcome_of(self.part.right, self.probe, self.given)
            self.part.judge(right, self.probe, self.given)
        except Exception as error:
            refusal = Refusal.FAULTY_QUESTION(name=self.part.name, error=str(error))
            raise Unmarkable(refusal) from None


def numbers_of(value: Any) -> list[float]:
    """What is kept of an answer, to compare it with classmates': nothing, if it is not numbers."""
    numbers = as_numbers(value, np.zeros(0))
    if numbers is None or not np.isfinite(numbers).all():
        return []
    return numbers.ravel()[:ENTRIES].tolist()


def _text(outcome: Json) -> str:
    try:
        return json.dumps(outcome)
    except RecursionError:
        return ""


def _is_option(part: Choice, outcome: Json) -> bool:
    try:
        return part.meant(outcome["value"]) is not None
    except (KeyError, OverflowError, RecursionError):
        return False
