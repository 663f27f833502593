"""A question: one declaration, which serves the student's instant check and the marker."""

import hashlib
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from types import SimpleNamespace
from typing import Any

import numpy as np

from tsedu.checks.causes.diagnosis import explain
from tsedu.checks.feedback import Result, Verdict
from tsedu.checks.judging.compare import brief
from tsedu.checks.judging.parts import Json, Part


class Given(SimpleNamespace):
    """A student's own numbers and series, as attributes. Names that start with _ do not show."""

    def __repr__(self) -> str:
        public = {name: value for name, value in vars(self).items() if not name.startswith("_")}
        return "\n".join(f"{name} = {brief(value)}" for name, value in public.items())


@dataclass(frozen=True)
class Question:
    """`draw(rng)` gives a student's own numbers by name; `parts` share the points by weight.

    A question in prose or plots has a `rubric` in place of parts, and is marked by hand.
    Filled-in sheets depend on the id and on what `draw` draws, so neither may ever change: for
    other numbers, a new question `replaces` the old id from a later `edition` of the sheet on.

    `worked` solves the question as a plain function of the drawn names, which sets a variable for
    each answer; `figure(given)` draws what the student must look at.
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

    def __post_init__(self) -> None:
        if not (self.parts or self.rubric) or self.points <= 0:
            raise ValueError(
                f"question {self.id!r} needs at least one part (or a rubric), and points > 0"
            )
        if self.parts and self.rubric:
            raise ValueError(f"question {self.id!r} has parts and a rubric; make it two questions")
        if isinstance(self.rubric, str):
            object.__setattr__(self, "rubric", (self.rubric,))

    @property
    def by_hand(self) -> bool:
        return bool(self.rubric)

    def given(self, identifier: str) -> Given:
        """The numbers of this student: the same every time."""
        rng = seeded(canonical(identifier), self.id)
        return Given(**self.draw(rng)) if self.draw else Given()

    def probes(self, seed: str) -> list[Json]:
        """What to `collect` for each part; functions are called on inputs drawn from `seed`."""
        return [part.probe(seeded(seed, self.id, part.name)) for part in self.parts]

    def judge(self, outcomes: Sequence[Json], probes: Sequence[Json], identifier: str) -> Result:
        given = self.given(identifier)
        triples = zip(self.parts, outcomes, probes, strict=True)
        verdicts = [part.judge(outcome, probe, given) for part, outcome, probe in triples]
        return self.result(explain(self, verdicts, outcomes, probes, given))

    def result(self, verdicts: Sequence[Verdict]) -> Result:
        """The points that these verdicts on the parts earn."""
        weights = np.array([part.weight for part in self.parts])
        share = weights @ [1 if v.status == "right" else v.share for v in verdicts] / weights.sum()
        return Result(self.id, round(float(self.points * share), 2), self.points, tuple(verdicts))


def canonical(identifier: object) -> str:
    """An identifier without the case and spacing that differ from one typing to the next."""
    text = "" if identifier is None or identifier is ... else str(identifier)
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def seeded(*words: str) -> np.random.Generator:
    return np.random.default_rng(digest_of(*words))


def digest_of(*words: str) -> int:
    digest = hashlib.sha256("\0".join(words).encode("utf-8", "replace")).digest()
    return int.from_bytes(digest, "big")
