"""The processor time of a check: of a right answer, and of a wrong one that no cause explains.

The second is the worst case, since the search for a cause then uses all of its time.
"""

import statistics
import time
from types import FunctionType

import timing  # noqa: F401

from tsedu.checks import Function, Value
from tsedu.checks.authoring.loading import questions_of, sheet_names
from tsedu.checks.sheet import Sheet


def spoilt(value):
    if isinstance(value, tuple | list):
        return [spoilt(each) for each in value]
    return 1.37 * value + 0.0113 * value**2 + 0.719


def answers(question, wrong):
    given = question.given("someone")
    for part in question.parts:
        answer = part.answer(part.right, given)
        if isinstance(part, Function):  # as a student's own: a call of tsedu's would be refused
            answer = FunctionType(answer.__code__, answer.__globals__ | {"__name__": "__main__"})
        if wrong and isinstance(part, Function):
            yield part.name, lambda *arguments, right=answer: spoilt(right(*arguments))
        else:
            yield part.name, spoilt(answer) if wrong and isinstance(part, Value) else answer


def seconds(question, wrong):
    sheet = Sheet([question], "someone", dict(answers(question, wrong)))
    started = time.process_time()
    result = sheet.check(question.id)
    spent = time.process_time() - started
    assert "library call" not in repr(result) and (wrong or result.status == "right"), result
    return spent


if __name__ == "__main__":
    sheets = [name for name in sheet_names() if "open_study" not in name]
    asked = [question for name in sheets for question in questions_of(name) if question.parts]
    for label, wrong in ("right", False), ("wrong, with no cause", True):
        times = [(seconds(question, wrong), question.id) for question in asked]
        most, slowest = max(times)
        median = statistics.median(each for each, _ in times)
        print(f"{len(times)} {label}: median {median:.3f} s, at most {most:.2f} s ({slowest})")
