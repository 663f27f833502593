"""A function that does not return is stopped, and one that is only slow is not."""

import sys
import threading
from unittest.mock import Mock

import pytest

from tests.checks.test_checks import sheet_after
from tsedu.checks.authoring.loading import every_question, sheet_names
from tsedu.checks.judging import collect
from tsedu.checks.judging.parts import Function
from tsedu.checks.sheet import Sheet

SWALLOWING = "while True:\n    try:\n      for i in range(999): pass\n    except{}:\n      pass"
ENDLESS = {
    "no call": "h = 0\n  while h < 1:\n    last = x[-1]",
    "one line": "while True: x = x",
    "comprehension": "return [0 for _ in iter(int, 1) if False]",
    "generator": "while True:\n    if not len(x): yield 1",
    "recursion": "f = lambda n: n and f(n - 1) + f(n - 1)\n  return f(80)",
    "sleep": "import time\n  while True:\n    time.sleep(0.01)",
    "except Exception": SWALLOWING.format(" Exception"),
    "bare except": SWALLOWING.format(""),
}


def as_in_a_browser(monkeypatch):
    monkeypatch.setattr(threading.Timer, "start", Mock(side_effect=RuntimeError))


@pytest.mark.parametrize("has_threads", [True, False])
@pytest.mark.parametrize("body", ENDLESS.values(), ids=ENDLESS)
def test_an_endless_function_is_stopped_at_its_line(body, has_threads, monkeypatch):
    if not has_threads:
        as_in_a_browser(monkeypatch)
    monkeypatch.setattr(collect, "PATIENCE", (0.05, 1))
    before = sys.gettrace(), sys.getprofile()
    result = sheet_after(f"def sums(x):\n  {body}").check("sums")
    ((kind, facts),) = result.verdicts[0].findings
    assert (kind, result.points) == ("too slow", 0)
    assert facts["code"] == body.splitlines()[facts["line"] - 2].strip()
    assert (sys.gettrace(), sys.getprofile()) == before


@pytest.mark.parametrize("name", sheet_names())
def test_every_function_of_the_course_is_stopped(name, monkeypatch):
    monkeypatch.setattr(collect, "PATIENCE", (0.02, 1))
    for question in every_question(name):
        for at, part in enumerate(question.parts):
            if isinstance(part, Function):
                exec(f"def {part.name}(*_):\n  while True:\n    _ = _", answers := {})
                verdict = Sheet([question], "kim", answers).check(question.id).verdicts[at]
                assert "did not finish" in verdict.message and "loop" in verdict.mistake


def test_each_call_has_its_own_time_and_the_marker_has_no_such_limit(monkeypatch):
    clock = [0]
    as_in_a_browser(monkeypatch)
    monkeypatch.setattr(collect.time, "monotonic", lambda: clock[0])
    exec("def slow(seconds):\n  clock[0] += seconds\n  return 1", answers := {"clock": clock})

    def finished(seconds, **how):
        probe = {"name": "slow", "calls": [[seconds]] * 10, "may_use": []}
        return len(collect.collect(answers, probe, **how)["results"])

    assert [finished(seconds, timed=answers) for seconds in (2, 3, 5)] == [10, 8, 0]
    assert finished(1000) == 10
