"""Test the questions themselves: does all right work pass, and all wrong work fail?"""

import contextlib
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any, Literal, TypeAlias

import numpy as np

from tsedu.checks.authoring.loading import course_sheets, in_edition, own_questions, questions_of
from tsedu.checks.authoring.question import Given, Question
from tsedu.checks.authoring.variants import OwnQuestion
from tsedu.checks.causes.slips import slips_of
from tsedu.checks.causes.steps import Steps
from tsedu.checks.judging.collect import plain
from tsedu.checks.judging.forms import spelling
from tsedu.checks.judging.parts import Choice, Function, Json, Mistake, Part, Value

SLIP_STUDENTS = 10  # slips are many, so they are tried on a few identifiers only

# What is broken cannot be handed out; what is unfair can, with a warning; a remark is to be read.
Gravity: TypeAlias = Literal["broken", "unfair", "remark"]

_TYPOS = ("NameError", "UnboundLocalError", "AttributeError")


@dataclass(frozen=True)
class Flaw:
    gravity: Gravity
    what: str
    part: str = ""
    question: str = ""
    student: str = ""

    def __str__(self) -> str:
        where = ", ".join(filter(None, [self.question, self.part, self.student]))
        return f"{where}: {self.what}" if where else self.what


def audit(questions: Sequence[Question], students: int = 20) -> list[str]:
    """What is amiss, for as many identifiers and for every variant of a teacher's question."""
    return [str(flaw) for flaw in flaws(questions, students) if flaw.gravity != "remark"]


def flaws(questions: Sequence[Question], students: int = 20) -> Iterator[Flaw]:
    yield from _names_used_twice(questions)
    for question in questions:
        for number, (student, seed, draw) in enumerate(_trials(question, students)):
            name = ""
            try:
                given = draw()
                if isinstance(question, OwnQuestion) and repr(given):
                    student += f" ({'; '.join(repr(given).splitlines())[:120]})"
                for part, probe in zip(question.parts, question.probes(seed), strict=True):
                    name = part.name
                    # A function does not depend on the variant.
                    if number < students or not isinstance(part, Function):
                        for gravity, what in _of_part(part, probe, given, question.steps):
                            yield Flaw(gravity, what, name, question.id, student)
            except Exception as error:
                yield Flaw("broken", f"its code fails with {error!r}", name, question.id, student)


def passing_slips(question: Question, students: int = SLIP_STUDENTS) -> Iterator[Flaw]:
    """Small slips in the solution that change the answer and still pass, for the author to read."""
    if not (steps := question.steps):
        return
    values = [part for part in question.parts if isinstance(part, Value)]
    for student, _, draw in list(_trials(question, students))[:students]:
        right = steps.variables(given := draw())
        for slip in slips_of(steps):
            with contextlib.suppress(Exception):
                got = slip.run(right | steps.inputs(given))
                pairs = [(p, plain(got[p.name]), plain(right[p.name])) for p in values]
                changed = not all(np.allclose(a, b, rtol=1e-9) for _, a, b in pairs)
                if changed and all(p.same({"value": a}, {"value": b}) for p, a, b in pairs):
                    what = f"a slip passes: {slip.cause.advice}"
                    yield Flaw("remark", what, "", question.id, student)


def report(sheet: str, ids: Sequence[str], students: int) -> bool:
    """Print each flaw with the number of students who meet it, and say whether all is fair."""
    path = Path(sheet).resolve()
    is_own = (path.suffix or path.exists()) and path != course_sheets().get(path.stem)
    asked = own_questions(path) if is_own else questions_of(path.stem)
    if unknown := set(ids) - {question.id for question in asked}:
        raise ValueError(f"there is no question {min(unknown)}; give {[q.id for q in asked]}")
    if students < 1:
        raise ValueError(f"--students is {students}; make it at least 1")
    fair = not (twice := list(_names_used_twice(asked)))
    print(*(f"{flaw}\n" for flaw in twice), sep="", end="")
    for question in (each for each in asked if not ids or each.id in ids):
        found, few = list(flaws([question], students)), min(SLIP_STUDENTS, students)
        passed = all(flaw.gravity == "remark" for flaw in found)
        lines = _tally(found, len(list(_trials(question, students))))
        lines += _tally(list(passing_slips(question, few)) if passed else [], few)
        print("\n  ".join([f"{question.id}: {'fair' if passed else 'UNFAIR'}", *lines]))
        fair &= passed
    return fair


def _tally(found: list[Flaw], students: int) -> list[str]:
    counts = Counter(replace(flaw, question="", student="") for flaw in dict.fromkeys(found))
    return [
        f"{f'({flaw})' if flaw.gravity == 'remark' else flaw}: {count} of {students}"
        for flaw, count in counts.items()
    ]


def _names_used_twice(questions: Sequence[Question]) -> Iterator[Flaw]:
    """A question may take over the names of the answers of one that it replaces."""
    is_own = any(isinstance(question, OwnQuestion) for question in questions)
    lists = [("question id", [question.id for question in questions])]
    for edition in {question.edition for question in questions}:
        # A teacher's sheet has no editions: all of its questions are handed out.
        asked = questions if is_own else in_edition(questions, edition)
        lists.append(("answer name", [part.name for each in asked for part in each.parts]))
    twice = {(kind, name) for kind, names in lists for name in names if names.count(name) > 1}
    yield from (Flaw("broken", f"the {k} {name!r} is used twice") for k, name in sorted(twice))


def _trials(question: Question, students: int) -> Iterator[tuple[str, str, Callable[[], Given]]]:
    """Each with its label, the seed of the inputs of functions, and what draws its numbers."""
    if isinstance(question, OwnQuestion) and question.draw:
        for number in range(max(question.variants, students)):
            variant = number % question.variants
            yield f"variant {variant}", f"student {number}", partial(question.variant, variant)
    else:
        for identifier in ["", *(f"student {i}" for i in range(1, students))]:
            yield f"identifier {identifier!r}", identifier, partial(question.given, identifier)


def _of_part(
    part: Part, probe: Json, given: Given, worked: Steps | None
) -> Iterator[tuple[Gravity, str]]:
    if probe.get("calls") == []:
        yield "broken", "there is no case to call the function on"
    if isinstance(part, Choice):
        options = {spelling(plain(option)) for option in part.options}
        if spelling(plain(answer := part.right(given))) not in options:
            yield "broken", f"the right answer, {answer!r}, is not among the options"
    right = part.outcome_of(part.right, probe, given)
    if fault := part.fault(right, probe, right, given):
        yield "broken", f"the right answer fails: {fault.message}"
    for name, method in _right_methods(part, worked).items():
        try:
            if part.fault(part.outcome_of(method, probe, given), probe, right, given):
                yield "unfair", f"{name} fails"
        except Exception as error:
            yield "unfair", f"{name} fails with {error!r}"
    for mistake in (*part.mistakes, *part.sometimes):
        yield from _of_mistake(mistake, part, probe, right, given)


def _right_methods(part: Part, worked: Steps | None) -> dict[str, Callable[..., Any]]:
    methods = {f"allowed method {i}": method for i, method in enumerate(part.allowed, 1)}
    if worked and not isinstance(part, Function):
        methods["the worked solution"] = lambda given: worked.variables(given).get(part.name)
    if isinstance(part, Value) and (decimals := part.decimals) is not None:
        methods = methods | {
            f"{name}, rounded as asked": lambda g, method=method: np.round(method(g), decimals)
            for name, method in ({"the right answer": part.right} | methods).items()
        }
    return methods


def _of_mistake(
    mistake: Mistake, part: Part, probe: Json, right: Json, given: Given
) -> Iterator[tuple[Gravity, str]]:
    name, is_always = f"the mistake {mistake.name!r}", mistake in part.mistakes
    try:
        outcome = part.outcome_of(mistake.wrong, probe, given)
    except Exception as error:
        yield "broken", f"{name} merely crashes, with {type(error).__name__}: {error}"
        return
    # A student's wrong function may well stop on a longer input, but not for a typo of ours.
    if (stop := outcome.get("error")) and (not outcome.get("results") or stop["type"] in _TYPOS):
        yield "unfair", f"{name} merely crashes, with {stop['text']}"
    elif not (fault := part.fault(outcome, probe, right, given)):
        remedy = f"; if it does change this answer, put it under [{part.name}: sometimes]"
        yield "broken" if is_always else "remark", f"{name} is not rejected{remedy * is_always}"
    elif is_always and not part.same(outcome, outcome):
        yield "broken", f"{name} is taken for {fault.mistake!r}"
