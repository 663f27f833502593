"""Functions with two faults, and with none that can be named."""

import inspect
import json
import re
from dataclasses import asdict

import numpy as np
import pytest

from tsedu.checks import Function, Question
from tsedu.checks.authoring.loading import every_question, sheet_names
from tsedu.checks.causes import diagnosis
from tsedu.checks.causes.slips import slips_of
from tsedu.checks.causes.steps import steps_of, stored
from tsedu.checks.judging import collect
from tsedu.checks.judging.verdict import Result
from tsedu.checks.sheet import Sheet

ASKED = [question for name in sheet_names() for question in every_question(name)]
FUNCTIONS = [(q, part) for q in ASKED for part in q.parts if isinstance(part, Function)]
TO_MEND = [(q, part) for q, part in FUNCTIONS if q.id.startswith("mend")]


def named(cases):
    return pytest.mark.parametrize(("question", "part"), cases, ids=[p.name for _, p in cases])


@pytest.fixture
def patient(monkeypatch):
    """So that a slow machine finds as much as a quick one."""
    monkeypatch.setattr(diagnosis, "MOST_SECONDS", 10)


def verdict_on(question, part, function):
    result = Sheet([question], "someone", {part.name: function}).check(question.id)
    return result.verdicts[question.parts.index(part)]


def smooth(x, alpha):
    # Start from the first value.
    level, total = x[0], 0.0
    for value in x[1:]:
        # Take the error, and then move.
        error = value - level
        total += error**2
        level = level + alpha * error
    return level, total


def cases(rng):
    for n in 2, 4, 30:
        yield rng.normal(10, 3, n).round(1), 0.3


MISTAKES = """
[smooth]
weights swapped: α is the weight of the new value.
    alpha * error => (1 - alpha) * error
not squared: The errors are squared.
    error**2 => abs(error)
mean for sum: It is a sum.
    => (right[0], right[1] / (len(x) - 1))
"""
SMOOTH = Function("smooth", smooth, cases=cases, returns=["level", "total"])
QUESTION = Question("q", "Q", points=1, parts=[SMOOTH], mistakes=MISTAKES)

SWAPPED = {"alpha * error": "(1 - alpha) * error"}
NOT_SQUARED = {"error**2": "abs(error)"}
MEAN = {"return level, total": "return level, total / (len(x) - 1)"}
OVERWRITTEN = {"total +=": "total ="}
FROM_ZERO = {"x[0], 0.0": "0.0, 0.0"}
UNKNOWN_LATER = {"return level,": "return level + 0.37 * (len(x) - 2),"}
UNKNOWN_TOTAL = {"error**2": "abs(error) ** 2.3"}


def told(*faults):
    source = inspect.getsource(smooth)
    for ((old, new),) in (fault.items() for fault in faults):
        source = source.replace(old, new)
    exec(source, student := {})
    return verdict_on(QUESTION, QUESTION.parts[0], student["smooth"])


@pytest.mark.usefixtures("patient")
@pytest.mark.parametrize(
    ("faults", "names"),
    [
        ((SWAPPED, NOT_SQUARED), {"weights swapped", "not squared"}),
        ((SWAPPED, MEAN), {"weights swapped", "mean for sum"}),
        ((NOT_SQUARED, OVERWRITTEN), {"not squared", "total overwritten"}),
        ((FROM_ZERO, SWAPPED), {"wrong start", "weights swapped"}),
        ((FROM_ZERO, OVERWRITTEN), {"wrong start", "total overwritten"}),
    ],
)
def test_two_known_faults_are_both_named(faults, names):
    verdict = told(*faults)
    (cause,) = verdict.causes
    assert {name for name, _ in cause.parts} == names
    assert "Something else" not in verdict.message
    result = Result("q", 0, 1, (verdict,))
    assert Result.from_json(json.loads(json.dumps(asdict(result)))) == result


def test_the_shown_input_is_explained_though_larger_ones_are_not():
    message = told(NOT_SQUARED, UNKNOWN_LATER).message
    assert "Likely cause on this input: not squared." in message
    assert "Something else is wrong on larger inputs" in message


def test_the_members_of_a_pair_are_judged_apart():
    verdict = told(SWAPPED, UNKNOWN_TOTAL)
    assert verdict.mistake == "weights swapped"
    assert "Something else is wrong in its `total`" in verdict.message


def test_a_cause_that_fits_the_shown_input_by_luck_is_not_told():
    """1.7 + 2 is 3.7, and so is 1.7² + 0.81."""
    inputs = iter([1.7, 5.2, *np.arange(1.1, 9, 0.7)])

    def right(x):
        return x**2 - 2

    part = Function("f", right, cases=lambda rng: [(next(inputs),), (next(inputs),)])
    question = Question("q", "Q", points=1, parts=[part], mistakes="[f]\nplus: No.\n    => x + 2")
    verdict = verdict_on(question, question.parts[0], lambda x: x**2 + 0.81)
    assert "`f(1.7)` gives `3.7`" in verdict.message
    assert verdict.mistake != "plus"


def test_a_fault_is_named_though_the_function_stops_on_a_later_input():
    stops = {"return level,": "return level + [0] [len(x) // 9],"}
    assert told(NOT_SQUARED, stops).mistake == "not squared"


@named(FUNCTIONS)
@pytest.mark.parametrize("guess", [0.0, 1.0])
def test_a_function_that_guesses_earns_nothing_and_is_told_no_slip(question, part, guess):
    verdict = verdict_on(question, part, lambda *_: [guess] * len(part.returns) or guess)
    assert verdict.share == 0
    assert not any(cause.slip or cause.parts for cause in verdict.causes)


@named(TO_MEND)
def test_each_mended_fault_earns_half_whatever_else_is_wrong(question, part):
    """Here the result is spoilt on the largest input, in a way that no table can know."""
    probe = question.probes("someone")[question.parts.index(part)]
    untouched = next(each for each in part.mistakes if each.name == "both faults remain")
    # The first of each kind is the fault as it is handed out.
    halves = [each for each in part.mistakes if each.earns]
    shares = []
    for method in untouched.wrong, halves[0].wrong, part.right:
        outcome = part.outcome_of(method, probe, None)
        outcome["results"][-1] = "spoilt"
        outcome["spare"] = part.outcome_of(method, probe | {"calls": probe["spare"]}, None)[
            "results"
        ]
        shares.append(part.judge(outcome, probe, None).share)
    assert shares == [0, 0.5, 0.5]


def test_a_variance_mended_beside_a_new_fault_in_the_prediction_earns_half():
    def gap_loglik(x, phi):
        times = np.flatnonzero(~np.isnan(x))
        steps = np.diff(times)
        errors = np.r_[x[times[0]], x[times[1:]] - phi * steps * x[times[:-1]]]
        variances = np.r_[1, 1 - phi ** (2 * steps)] / (1 - phi**2)
        return -np.sum(np.log(2 * np.pi * variances) + errors**2 / variances) / 2

    question, part = next(each for each in TO_MEND if each[1].name == "gap_loglik")
    verdict = verdict_on(question, part, gap_loglik)
    assert (verdict.status, verdict.share) == ("wrong", 0.5)


def test_no_slip_names_a_variable_of_the_solution():
    solutions = [q.steps for q in ASKED] + [steps_of(part.right) for _, part in FUNCTIONS]
    for steps in filter(None, solutions):
        own = set(stored(steps.definition)) - set(steps.parameters)
        for slip in slips_of(steps):
            words = slip.cause.advice.partition(", at the step")[0]
            quoted = re.findall(r"`([^`=]+)`", words) if " for " not in slip.cause.name else []
            assert not own & set(re.findall(r"\w+", " ".join(quoted))) - {"mean", "log"}, words


def test_a_spare_call_that_never_ends_costs_nothing_where_no_limit_is_set(monkeypatch):
    monkeypatch.setattr(collect, "PATIENCE", (0.05, 1))
    exec("def f(x):\n    while x == 2:\n        pass\n    return x", student := {})
    probe = {"name": "f", "calls": [[1]], "spare": [[2]], "may_use": None}
    assert collect.collect(student, probe) == {"results": [1]}


def criterion_by_sizes(x, alpha):
    level, total = x[0], 0
    for value in x[1:]:
        total, level = total + abs(value - level), level + alpha * (value - level)
    return total


@pytest.mark.parametrize(
    ("name", "function", "share"),
    [
        ("centred_trend", lambda x, period: np.zeros(len(x) - period), 0),
        ("arch_statistic", lambda z, m: len(z) - m, 0),
        ("criterion", lambda x, alpha: (x[-1] - x[0]) ** 2, 0),
        ("criterion", criterion_by_sizes, 0.5),
        (
            "mase_at",
            lambda x, t, f, s: 100 * abs(x[t] - f[0]) / abs(x[s:t] - x[: t - s]).mean(),
            0.5,
        ),
        ("mase_at", lambda x, t, f, s: 100 * abs(x[t] - f[0]) / abs(np.diff(x[:t])).mean(), 0.5),
        ("mase_at", lambda x, t, f, s: 100 * abs(x[t] - f[0]) / abs(np.diff(x)).mean(), 0),
    ],
)
def test_a_stub_earns_nothing_and_a_third_fault_leaves_the_half(name, function, share):
    question, part = next(each for each in TO_MEND if each[1].name == name)
    assert verdict_on(question, part, function).share == share


def test_an_answer_is_not_said_to_build_on_another_of_the_same_loop():
    (question,) = (each for each in ASKED if each.id == "ses_by_hand")
    result = Sheet([question], "kim", {"day_6": 1.234, "squared_errors": 4.321}).check(question.id)
    assert "builds on" not in repr(result)


def test_a_slip_that_python_frowns_on_shows_no_warning(recwarn):
    steps = steps_of(smooth).written_as("def f(x):\n    return 0.5[x]", {})
    assert callable(steps.call) and not recwarn
