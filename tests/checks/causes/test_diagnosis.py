"""Causes that no author declared: they must be found, and never made up."""

import inspect
from dataclasses import replace

import numpy as np
import pytest

import tsedu as ts
from tsedu.checks import (
    DIRECT_SOLVE,
    Choice,
    Function,
    Mistake,
    Model,
    Question,
    Value,
    audit,
    edited,
)
from tsedu.checks.sheet import Sheet


def told(question, **answers):
    return Sheet([question], "", answers).check(question.id)


def verdict(part, answer, **given):
    question = Question("q", "Q", points=1, parts=[part], draw=lambda rng: given)
    return told(question, **{part.name: answer}).verdicts[0]


def value(right, answer, **given):
    return verdict(Value("a", lambda g: right, atol=0.001), answer, **given)


@pytest.mark.parametrize(
    ("right", "typed"),
    [
        *[(-0.25, typed) for typed in ("-0.25", "−0,25", " - 1/4", {"rho": -0.25}, ["-.25"])],
        (50, "50 %"),
        (5.54, "±5.54"),
        (12345.5, "12 345,5"),
        *[([0.5, -2], typed) for typed in ("0,5 ; -2", "[0.5, -2]", ["0,5", "-2"], "0,5 -2")],
        ([0.5, -2], {"a1": 0.5, "a2": -2}),
    ],
)
def test_a_form_with_one_meaning_passes(right, typed):
    assert value(right, typed).status == "right"


@pytest.mark.parametrize(
    ("right", "typed", "cause"),
    [
        (1.234, "1,234", "form"),
        (1234, "1,234", "form"),
        ([1, 2], "1,2", "form"),
        ([0.5, -2], {"a2": 0.5, "a1": -2}, "form"),
        (0.8, (0, 8), "decimal comma"),
        ([0.4, 1.2], [0, 4, 1, 2], "decimal comma"),
        (0.5, "1/0", "form"),
    ],
)
def test_another_form_is_shown_the_one_wanted(right, typed, cause):
    assert value(right, typed).mistake == cause


@pytest.mark.parametrize(
    ("right", "typed", "passes"),
    [
        ("MA(1)", "ARMA(0, 1)", True),
        ("MA(1)", "an MA(1) process", True),
        ("AR(1)", "ARIMA(1,0,0)", True),
        ("AR(1)", "ARMA(1,1)", False),
        *[("AR(1)", typed, False) for typed in ("AR(-1)", "AR( – 1)", "ARMA(-1, 0)", "AR(−1)")],
        ("MA(1)", "ARMA(0, -1)", False),
        ("AR(1)", "AR-1", True),
        (2, "p = -2", False),
        ("white noise", "Bruit blanc", True),
        ("a", "panel a", True),
        ("a", "panel b", False),
        ("a", "a or b", False),
        ("a", "not a", False),
        ("additive", "Holt-Winters additif", True),
        ("holt", "Holt's method", True),
        ("holt", "Holt-Winters", False),
        ("centred", "centré", True),
        (2, "p = 2", True),
    ],
)
def test_a_choice_passes_under_a_name_with_one_meaning(right, typed, passes):
    options = ["MA(1)", "AR(1)", "white noise", "a", "b", "additive", "holt", "centred", 2]
    part = Choice("a", lambda g: right, options=options)
    assert (verdict(part, typed).status == "right") == passes


def test_options_that_are_two_names_of_one_thing_stay_apart():
    part = Choice("a", lambda g: "MA(1)", options=["MA(1)", "ARMA(0,1)"])
    assert verdict(part, "arma(0,1)").status == "wrong"


ROW = np.array([1.3172, 4.0519, 2.7764, 9.1237])


@pytest.mark.parametrize(
    ("right", "answer", "cause"),
    [
        (3.4567, 3.5, "rounded too early"),
        (3.4567, 3.45, "rounded too early"),
        (3.4567, 11.949, "root left out"),
        (3.4567, 0.034567, "factor of 100"),
        (3.4567, 3.4567 * 7 / 6, "wrong divisor"),
        (3.4567, 3.4567 / 5, "σ² left out"),
        (3.4567, np.log(3.4567), "log left in"),
        (ROW, ROW + 1.5, "constant offset"),
        (ROW, ROW * 1.7, "constant factor"),
        (ROW, ROW[:-1], "index off by one"),
        (ROW, ROW[[1, 0, 2, 3]], "entries swapped"),
        (2.0001, 4.0003, "root left out, or factor of 2"),
        (3.4567, 3.4567 / 7**0.5, "√n too many"),
        *[(right, guess, None) for right, guess in [(2, 4), (-0.5, 0.5), (0.25, 25), (2.2361, 5)]],
        ([0.6, -0.2], [-0.6, 0.2], "flipped sign"),
        (3.4567, 3.3, None),
        (0.3, 0, None),
        (ROW, [1, 2, 3], None),
    ],
)
def test_a_relation_to_the_right_answer_is_named(right, answer, cause):
    assert value(right, answer, n=7, sigma2=5).mistake == cause


def steps(phi, sigma2):
    # Take the variance of both sides.
    gamma_0 = sigma2 / (1 - phi**2)
    # Each lag multiplies it by φ.
    gamma_2 = phi**2 * gamma_0
    return gamma_0, gamma_2


AR1 = Question(
    "ar1",
    "AR(1)",
    points=2,
    draw=lambda rng: {"phi": 0.7, "sigma2": 3},
    worked=steps,
    parts=[
        Value("gamma_0", lambda g: 3 / 0.51, atol=0.002),
        Value("gamma_2", lambda g: 0.49 * 3 / 0.51, atol=0.002),
    ],
)


def test_a_slip_in_a_step_is_found_and_what_follows_from_it_is_told_so():
    result = told(AR1, gamma_0=3 / 1.49, gamma_2=0.49 * 3 / 1.49)
    assert [each.mistake for each in result.verdicts] == ["flipped sign", "an earlier answer"]
    assert "at the step “Take the variance of both sides”" in result.verdicts[0].message
    assert result.points == 0


def test_a_slip_that_would_have_spoilt_a_right_answer_is_not_blamed():
    assert told(AR1, gamma_0=3 / 0.51, gamma_2=0.49 * 3 / 1.49).verdicts[1].mistake is None


def test_two_answers_in_each_others_place():
    result = told(AR1, gamma_0=2.882, gamma_2=5.882)
    assert {each.mistake for each in result.verdicts} == {"answers swapped"}


def test_numbers_at_random_are_hardly_ever_given_a_cause():
    guesses = np.random.default_rng(0).uniform(1, 12, 100).round(3)
    assert sum(bool(told(AR1, gamma_0=each).verdicts[0].mistake) for each in guesses) <= 2


def test_two_declared_mistakes_that_fit_are_both_said():
    mistakes = [Mistake(name, f"{name}!", lambda g: 7) for name in ("one", "other")]
    found = verdict(Value("a", lambda g: 1, mistakes=mistakes), 7)
    assert found.mistake == "one, or other"
    assert "one!" in found.message and "other!" in found.message


def test_three_causes_that_fit_are_no_help():
    mistakes = [Mistake(name, f"{name}!", lambda g: 7.3) for name in ("one", "two", "three")]
    assert verdict(Value("a", lambda g: 1, mistakes=mistakes), 7.3).mistake is None


def test_a_copied_given_is_a_guess():
    assert value(-3.417, 3.417).mistake == "flipped sign"
    assert value(-3.417, 3.417, x=[1.2, 3.417, 8]).mistake is None


@pytest.mark.parametrize(
    ("other", "named"), [(5.882, True), (4.371, True), (..., True), (2, False)]
)
def test_a_round_number_beside_a_guess_is_not_taken_for_a_declared_mistake(other, named):
    noise = Mistake("noise", "This is the variance of the noise.", lambda g: 3)
    question = replace(AR1, parts=[AR1.parts[0], replace(AR1.parts[1], mistakes=[noise])])
    assert (told(question, gamma_0=other, gamma_2=3).verdicts[1].mistake == "noise") == named


@pytest.mark.parametrize(
    ("answers", "steps"),
    [
        ({"gamma_0": 5.882, "gamma_2": 4.371}, [None, "from this step on: “Each lag multiplies"]),
        ({"gamma_0": 7.719, "gamma_2": 4.371}, ['sheet.hint("ar1")', "mend `gamma_0` first"]),
        ({"gamma_2": 4.371}, [None, 'sheet.hint("ar1")']),
    ],
)
def test_with_no_cause_a_next_step_is_given(answers, steps):
    result = told(replace(AR1, hints=["Think.", "Think harder."]), **answers)
    for each, step in zip(result.verdicts, steps, strict=True):
        assert each.mistake is None
        assert step in each.message if step else not each.message


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        (0.49 * 5.88, "luck, or rounded too early"),
        (2.9, "luck, or too few decimals"),
        (2.87, "luck"),
    ],
)
def test_a_declared_mistake_does_not_hide_a_rounding_that_fits_too(typed, cause):
    luck = Mistake("luck", "Never made.", lambda g: round(typed, 3))
    part = replace(AR1.parts[1], atol=0.001, decimals=3, mistakes=[luck])
    assert told(replace(AR1, parts=[part]), gamma_2=round(typed, 3)).verdicts[0].mistake == cause


def test_one_digit_for_two_is_told_to_give_more():
    part = Value("a", lambda g: -0.467, atol=0.01, decimals=2)
    assert [verdict(part, typed).mistake for typed in (-0.5, -0.4)] == ["too few decimals", None]


def test_brackets_left_out_of_a_divisor_are_found():
    assert told(AR1, gamma_0=3 / 1 - 0.7**2).verdicts[0].mistake == "brackets left out"


def by_elimination(order):
    first = order[0]
    second = "b" if first == "a" else "a"
    return first, second


def test_a_choice_is_not_said_to_follow_from_another_of_its_kind():
    parts = [
        Choice("first", lambda g: "a", options=["a", "b"]),
        Choice("second", lambda g: "b", options=["a", "b"]),
    ]
    question = replace(AR1, draw=lambda rng: {"order": "ab"}, worked=by_elimination, parts=parts)
    assert told(question, first="b", second="a").verdicts[1].mistake is None


def halvings(x):
    count, total = 0, 0.0
    while x > 1:
        x = x / 2
        total += x**2
        count += 1
    return total / count


HALVINGS = Function("f", halvings, cases=lambda rng: [(3.0,), (8.0,), (21.7,)])


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"total +=": "total ="}, "total overwritten"),
        ({"x > 1": "x >= 1"}, "boundary case"),
        ({"total / count": "round(total / count, 2)"}, "rounded too early"),
        ({"x**2": "x**3 + 1"}, None),
    ],
)
def test_a_slip_in_a_function_is_found_though_others_would_never_end(changes, cause):
    student = {}
    exec(edited_source(changes), student)
    assert verdict(HALVINGS, student["halvings"]).mistake == cause


def edited_source(changes):

    ((old, new),) = changes.items()
    return inspect.getsource(halvings).replace(old, new)


def test_a_relation_on_one_input_alone_is_no_cause():
    part = Function("f", lambda x: x + 2, cases=lambda rng: [(2.0,), (5.0,)])
    found = verdict(part, lambda x: x)
    assert found.mistake is None
    assert "`f(2.0)` gives `2.0`, where `4.0` is expected" in found.message


def test_an_edit_that_finds_nothing_to_replace_is_refused():
    with pytest.raises(ValueError, match="halvings has no 'y'"):
        edited(halvings, {"y": "x"})


@pytest.mark.parametrize(
    ("code", "passes"),
    [
        ("f = lambda a: 1 / a[0, 0] + 0 * np.linalg.norm(a)", True),
        ("def f(a):\n import statsmodels.tools.eval_measures\n return 1 / a[0, 0]", True),
        ("def solve(a): return 1 / a[0, 0]\nf = solve", True),
        ("f = lambda a: ts.durbin_levinson([a[0, 0], 1]).pacf[1]", True),
        ("f = lambda a: np.linalg.solve(a, [1])", False),
        ("from scipy.linalg import inv as g\nf = lambda a: g(a)", False),
        ("import scipy.linalg as la\nf = lambda a: la.solve_toeplitz(a[0], [1])", False),
        ("from statsmodels.tools.eval_measures import bias\nf = lambda a: bias([0.5], [0])", False),
    ],
)
def test_a_forbidden_call_fails_under_any_name_and_nothing_else_does(code, passes):
    part = Function(
        "f",
        lambda a: 0.5,
        cases=lambda rng: [(np.array([[2.0]]),)],
        forbid=[*DIRECT_SOLVE, "statsmodels"],
        may_use=["durbin_levinson", "pacf"],
    )
    exec(code, student := {"np": np, "ts": ts, "__name__": "__main__"})
    assert verdict(part, student["f"]).mistake == (None if passes else "library call")


def test_a_wrong_model_is_told_which_choice_differs():
    x = np.asarray(ts.load("nile"), dtype=float)
    right = ts.fit_arima(x, (1, 0, 0))
    part = Model("m", lambda g: right, attributes=["order", "series", "aic"])
    assert "AR order p is too high" in verdict(part, ts.fit_arima(x, (2, 0, 0))).message
    assert "end 5 values too early" in verdict(part, ts.fit_arima(x[:-5], (1, 0, 0))).message
    assert "to the logarithms" in verdict(part, ts.fit_arima(np.log(x), (1, 0, 0))).message


@pytest.mark.parametrize(("b", "named"), [(27.0, True), (..., True), (20.0, False), (5.0, False)])
def test_a_shared_mistake_is_named_only_if_no_other_answer_belies_it(b, named):
    def part(name, right, wrong):
        column = Mistake("wrong column", "Take the other.", lambda g: wrong, shared=True)
        return Value(name, lambda g: right, sometimes=[column])

    question = Question("q", "Q", points=1, parts=[part("a", 10, 13), part("b", 20, 27)])
    assert (told(question, a=13.0, b=b).verdicts[0].mistake == "wrong column") == named


@pytest.mark.parametrize("kind", ["mistakes", "sometimes"])
def test_a_mistake_whose_code_fails_is_met_by_the_audit_and_not_by_the_student(kind):
    broken = Mistake("broken", "Never said.", lambda g: 1 / 0)
    part = Value("a", lambda g: 3.0, **{kind: [broken, Mistake("seven", "Not 7.", lambda g: 7.0)]})
    assert verdict(part, 7.0).mistake == "seven"
    (fault,) = audit([Question("q", "Q", points=1, parts=[part])], 1)
    assert "ZeroDivisionError" in fault
