"""Over many identifiers, does all right work pass, and all wrong work fail?

python -m tsedu.checks.fairness SHEET_OR_FILE [QUESTION ...] [--students 500]
"""

import argparse
import contextlib
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from tsedu.checks.authoring.own import own_questions
from tsedu.checks.authoring.question import Given, Question
from tsedu.checks.causes.slips import slips_of
from tsedu.checks.causes.steps import steps_of
from tsedu.checks.judging.collect import plain
from tsedu.checks.judging.parts import Function, Json, Part, Value
from tsedu.checks.questions import questions_of

SLIP_STUDENTS = 10  # slips are many, so they are tried on a few identifiers only


def unfair(question: Question, students: int = 500) -> Counter[str]:
    """Each fault, with the number of students who meet it. Those in brackets may be lived with."""
    found: Counter[str] = Counter()
    steps = steps_of(question.worked, True) if question.worked else None
    for identifier in (f"student {number}" for number in range(students)):
        given = question.given(identifier)
        variables = steps.run(steps.inputs(given)) if steps else None
        for part, probe in zip(question.parts, question.probes(identifier), strict=True):
            found.update(f"{part.name}: {each}" for each in _faults(part, probe, given, variables))
    return found


def passing_slips(question: Question, students: int = SLIP_STUDENTS) -> Counter[str]:
    """Small slips in the solution that change the answer and still pass, for the author to read."""
    found: Counter[str] = Counter()
    steps = steps_of(question.worked, True) if question.worked else None
    for identifier in (f"student {number}" for number in range(students) if steps):
        assert steps
        given = question.given(identifier)
        right = steps.run(inputs := steps.inputs(given))
        values, passed = [part for part in question.parts if isinstance(part, Value)], set()
        for slip in slips_of(steps):
            with contextlib.suppress(Exception):
                got = slip.run(right | inputs)
                pairs = [(p, plain(got[p.name]), plain(right[p.name])) for p in values]
                changed = not all(np.allclose(a, b, rtol=1e-9) for _, a, b in pairs)
                if changed and all(p.same({"value": a}, {"value": b}) for p, a, b in pairs):
                    passed.add(f"(a slip passes: in {slip.place}, {slip.words})")
        found.update(passed)
    return found


def _faults(part: Part, probe: Json, given: Given, variables: Json | None) -> Iterator[str]:
    right = part.outcome_of(part.right, probe, given)

    def passes(method: Callable[..., Any]) -> bool:
        return part._fault(part.outcome_of(method, probe, given), probe, right, given) is None

    methods = {f"allowed method {i}": method for i, method in enumerate(part.allowed, 1)}
    if variables is not None and not isinstance(part, Function):
        methods["the worked solution"] = lambda _: variables.get(part.name)
    if isinstance(part, Value) and (decimals := part.decimals) is not None:
        methods = methods | {
            f"{name}, rounded as asked": lambda g, method=method: np.round(method(g), decimals)
            for name, method in ({"the right answer": part.right} | methods).items()
        }
    yield from (f"{name} fails" for name, method in methods.items() if not passes(method))
    yield from (f"the mistake {m.name!r} passes" for m in part.mistakes if passes(m.wrong))
    yield from (f"(the mistake {m.name!r} passes)" for m in part.sometimes if passes(m.wrong))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("sheet", help="the name of a sheet of the course, or a file of questions")
    parser.add_argument("questions", nargs="*", help="their ids; all by default")
    parser.add_argument("--students", type=int, default=500)
    options = parser.parse_args()
    try:
        own = options.sheet.endswith(".py")
        asked = own_questions(Path(options.sheet)) if own else questions_of(options.sheet)
    except ValueError as error:
        parser.error(str(error))
    if unknown := set(options.questions) - {question.id for question in asked}:
        parser.error(f"there is no question {min(unknown)}; give {[each.id for each in asked]}")
    faults, few = 0, min(SLIP_STUDENTS, options.students)
    for question in asked:
        if question.id in (options.questions or [question.id]):
            found = unfair(question, options.students)
            lines = [f"{fault}: {n} of {options.students}" for fault, n in found.items()]
            lines += [f"{slip}: {n} of {few}" for slip, n in passing_slips(question, few).items()]
            count = sum(not fault.endswith(")") for fault in found)
            print("\n  ".join([f"{question.id}: {'UNFAIR' if count else 'fair'}", *lines]))
            faults += count
    return int(faults > 0)


if __name__ == "__main__":
    raise SystemExit(main())
