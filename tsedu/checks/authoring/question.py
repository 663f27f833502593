"""A question: one declaration, which serves the student's instant check and the marker."""

import hashlib
import sys
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, InitVar, dataclass
from types import SimpleNamespace
from typing import Any

import numpy as np

from tsedu.checks.authoring.mistakes import with_mistakes
from tsedu.checks.causes.steps import Steps, steps_of
from tsedu.checks.judging.compare import brief
from tsedu.checks.judging.parts import Json, Part
from tsedu.checks.judging.verdict import Result, Verdict


class Given(SimpleNamespace):
    """A student's own numbers and series, as attributes. Names that start with _ do not show."""

    def __init__(self, /, **numbers: Any) -> None:
        super().__init__(**numbers)

    def __repr__(self) -> str:
        return "\n".join(f"{name} = {brief(value)}" for name, value in public(self).items())


def public(given: Given) -> dict[str, Any]:
    return {name: value for name, value in vars(given).items() if not name.startswith("_")}


@dataclass(frozen=True)
class Question:
    """`draw(rng)` gives a student's own numbers by name; `parts` share the points by weight.

    A question in prose or plots has a `rubric` in place of parts, and is marked by hand.
    Filled-in sheets depend on the id and on what `draw` draws, so neither may ever change: for
    other numbers, a new question `replaces` the old id from a later `edition` of the sheet on.

    `worked` solves the question as a plain function of the drawn names, which sets a variable for
    each answer; `mistakes` is the table of the usual wrong ways, as `authoring.mistakes` reads it;
    `figure(given)` draws what the student must look at.
    """

    id: str
    title: str
    _: KW_ONLY
    points: float
    parts: Sequence[Part] = ()
    draw: Callable[[np.random.Generator], Mapping[str, Any]] | None = None
    hints: Sequence[str] = ()
    rubric: Sequence[str] = ()
    worked: Callable[..., Any] | None = None
    figure: Callable[[Any], object] | None = None
    edition: int = 1
    replaces: str | None = None
    mistakes: InitVar[str] = ""

    def __post_init__(self, mistakes: str) -> None:
        if not (self.parts or self.rubric) or self.points <= 0:
            raise ValueError(
                f"question {self.id!r} needs at least one part (or a rubric), and points > 0"
            )
        if self.parts and self.rubric:
            raise ValueError(f"question {self.id!r} has parts and a rubric; make it two questions")
        if isinstance(self.rubric, str):
            object.__setattr__(self, "rubric", (self.rubric,))
        if mistakes:
            parts = with_mistakes(self.parts, mistakes, self.worked, _callers_names())
            object.__setattr__(self, "parts", parts)

    @property
    def by_hand(self) -> bool:
        return bool(self.rubric)

    @property
    def steps(self) -> Steps | None:
        """Those of the worked solution."""
        return steps_of(self.worked, True) if self.worked else None

    def given(self, identifier: str) -> Given:
        """The numbers of this student: the same every time."""
        rng = seeded(canonical(identifier), self.id)
        return Given(**self.draw(rng)) if self.draw else Given()

    def probes(self, seed: str) -> list[Json]:
        """What to `collect` for each part; functions are called on inputs drawn from `seed`."""
        return [part.probe(seeded(seed, self.id, part.name)) for part in self.parts]

    def judge(self, outcomes: Sequence[Json], probes: Sequence[Json], identifier: str) -> Result:
        # Imported here, so that a sheet opens without the search for causes.
        from tsedu.checks.causes.diagnosis import explain
        from tsedu.checks.causes.judged import Judged
        from tsedu.checks.causes.next_steps import with_next_steps

        given = self.given(identifier)
        answers = [
            Judged(part, part.judge(outcome, probe, given), outcome, probe, given)
            for part, outcome, probe in zip(self.parts, outcomes, probes, strict=True)
        ]
        verdicts = explain(answers, self.steps)
        return self.result(with_next_steps(verdicts, self.steps, self.id if self.hints else None))

    def result(self, verdicts: Sequence[Verdict]) -> Result:
        """The points that these verdicts on the parts earn."""
        weights = np.array([part.weight for part in self.parts])
        share = weights @ [1 if v.status == "right" else v.share for v in verdicts] / weights.sum()
        return Result(self.id, round(float(self.points * share), 2), self.points, tuple(verdicts))


def _callers_names() -> dict[str, Any]:
    """Those of the file that declares a question, or that copies one with `replace`."""
    frame = sys._getframe(3)  # past `__post_init__` and `__init__`
    while frame.f_back and frame.f_globals.get("__name__") == "dataclasses":
        frame = frame.f_back
    return frame.f_globals


def canonical(identifier: object) -> str:
    """An identifier without the case and spacing that differ from one typing to the next."""
    text = "" if identifier is None or identifier is ... else str(identifier)
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def seeded(*words: str) -> np.random.Generator:
    return np.random.default_rng(digest_of(*words))


def digest_of(*words: str) -> int:
    digest = hashlib.sha256("\0".join(words).encode("utf-8", "replace")).digest()
    return int.from_bytes(digest, "big")
