"""A student's answer to one part of a question, with all that the search for a cause reads."""

import itertools
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from types import SimpleNamespace
from typing import Any, TypeVar

import numpy as np

from tsedu._support.inputs import Array
from tsedu.checks.judging.collect import plain
from tsedu.checks.judging.compare import as_numbers
from tsedu.checks.judging.parts import Choice, Json, Model, Part
from tsedu.checks.judging.verdict import Verdict

Try = TypeVar("Try")


@dataclass(eq=False)
class Judged:
    part: Part
    verdict: Verdict
    outcome: Json
    probe: Json
    given: Any

    @cached_property
    def right(self) -> Json:
        """The outcome of the right answer."""
        return self.part.outcome_of(self.part.right, self.probe, self.given)

    @property
    def want(self) -> Array:
        return np.array(self.right["value"], dtype=float)

    def is_(self, value: Any) -> bool:
        """Whether the student's answer is `value`, within the tolerance."""
        return self.part.same(self.outcome, {"value": plain(value)})

    def as_variable(self) -> Any:
        """The student's answer, as the worked solution would hold it; None if it could not."""
        value = self.outcome["value"]
        if isinstance(self.part, Choice):
            return self.part.option(value)
        if isinstance(self.part, Model):
            return None if "object" in value else SimpleNamespace(**value)
        numbers = as_numbers(value, want := self.want)
        return numbers[()] if numbers is not None and numbers.shape == want.shape else None


def until(deadline: float, tries: Iterable[Try]) -> Iterator[Try]:
    """As many of the tries as there is processor time for."""
    return itertools.takewhile(lambda _: time.process_time() < deadline, tries)
