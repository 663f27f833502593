"""Test the questions themselves, before any student meets them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from tsedu.checks.authoring.own import OwnQuestion
from tsedu.checks.authoring.question import Given, Question
from tsedu.checks.feedback import Verdict
from tsedu.checks.judging.collect import plain
from tsedu.checks.judging.compare import spelling
from tsedu.checks.judging.parts import Choice, Function, Json, Mistake, Part


def audit(questions: Sequence[Question], students: int = 20) -> list[str]:
    """What is amiss, for as many identifiers and for every variant of a teacher's question:
    the right answer must pass, and each declared mistake must be rejected under its own name."""
    faults = []
    for kind, names in [
        ("question id", [question.id for question in questions]),
        ("answer name", [part.name for question in questions for part in question.parts]),
    ]:
        repeated = sorted({name for name in names if names.count(name) > 1})
        faults += [f"the {kind} {name!r} is used twice" for name in repeated]
    for question in questions:
        for number, (label, seed, draw) in enumerate(_trials(question, students)):
            where = f"{question.id}, {label}"
            try:
                given = draw()
                numbers = "; ".join(repr(given).splitlines())[:120]
                for part, probe in zip(question.parts, question.probes(seed), strict=True):
                    where = f"{question.id}, {part.name}, {label}"
                    where += f" ({numbers})" * bool(numbers and isinstance(question, OwnQuestion))
                    # A function does not depend on the variant.
                    if number < students or not isinstance(part, Function):
                        faults += [f"{where}: {fault}" for fault in _faults(part, probe, given)]
            except Exception as error:
                faults.append(f"{where}: its code fails with {error!r}")
    return faults


def _trials(question: Question, students: int) -> Iterator[tuple[str, str, Callable[[], Given]]]:
    """Each with its label, the seed of the inputs of functions, and what draws its numbers."""
    if isinstance(question, OwnQuestion) and question.draw:
        for number in range(max(question.variants, students)):
            variant = number % question.variants
            yield f"variant {variant}", f"student {number}", partial(question.variant, variant)
    else:
        for identifier in ["", *(f"student {i}" for i in range(1, students))]:
            yield f"identifier {identifier!r}", identifier, partial(question.given, identifier)


def _faults(part: Part, probe: Json, given: Given) -> Iterator[str]:
    def verdict_on(method: Callable[..., Any], *known: Mistake) -> Verdict:
        # All mistakes that fit are told, so each can be tried alone, in linear time.
        alone = replace(part, mistakes=known, sometimes=())
        return alone.judge(part.outcome_of(method, probe, given), probe, given)

    if probe.get("calls") == []:
        yield "there is no case to call the function on"
    if isinstance(part, Choice):
        options = {spelling(plain(option)) for option in part.options}
        if spelling(plain(right := part.right(given))) not in options:
            yield f"the right answer, {right!r}, is not among the options"
    if (verdict := verdict_on(part.right)).status != "right":
        yield f"the right answer fails: {verdict.message}"
    for mistake in part.sometimes:
        part.answer(mistake.wrong, given)  # it may pass, but its code must run
    for mistake in part.mistakes:
        verdict = verdict_on(mistake.wrong, mistake)
        if verdict.status != "wrong":
            yield f"the mistake {mistake.name!r} is not rejected"
        elif mistake.message not in verdict.message:
            yield f"the mistake {mistake.name!r} is taken for {verdict.mistake!r}"
