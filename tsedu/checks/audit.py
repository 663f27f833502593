"""Test the questions themselves, before any student meets them."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from tsedu.checks.feedback import Verdict
from tsedu.checks.parts import Json, Part
from tsedu.checks.question import Given, Question


def audit(questions: Sequence[Question], students: int = 20) -> list[str]:
    """What is amiss, for as many identifiers: the right answer must pass, and
    each declared mistake must be rejected under its own name."""
    faults = []
    for kind, names in [
        ("question id", [question.id for question in questions]),
        ("answer name", [part.name for question in questions for part in question.parts]),
    ]:
        repeated = sorted({name for name in names if names.count(name) > 1})
        faults += [f"the {kind} {name!r} is used twice" for name in repeated]
    for identifier in ["", *(f"student {i}" for i in range(1, students))]:
        for question in questions:
            given = question.given(identifier)
            for part, probe in zip(question.parts, question.probes(identifier), strict=True):
                where = f"{question.id}, {part.name}, identifier {identifier!r}"
                faults += [f"{where}: {fault}" for fault in _faults(part, probe, given)]
    return faults


def _faults(part: Part, probe: Json, given: Given) -> Iterator[str]:
    def verdict_on(method: Callable[..., Any]) -> Verdict:
        return part.judge(part.outcome_of(method, probe, given), probe, given)

    if probe.get("calls") == []:
        yield "there is no case to call the function on"
    if (verdict := verdict_on(part.right)).status != "right":
        yield f"the right answer fails: {verdict.message}"
    for mistake in part.mistakes:
        verdict = verdict_on(mistake.wrong)
        if verdict.status != "wrong":
            yield f"the mistake {mistake.name!r} is not rejected"
        elif mistake.message not in verdict.message:
            yield f"the mistake {mistake.name!r} is taken for {verdict.mistake!r}"
