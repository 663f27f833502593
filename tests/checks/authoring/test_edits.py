"""Mistakes in the earlier form of edits, and what some mistakes say on the sheets."""

import numpy as np
import pytest

from tests.checks.causes.test_diagnosis import value
from tsedu.checks import Function, Question
from tsedu.checks.authoring.edits import two_faults
from tsedu.checks.authoring.loading import questions_of
from tsedu.checks.sheet import Sheet


def line(x):
    return 2 * x + 1


@pytest.mark.parametrize(
    ("answer", "points", "cause"),
    [
        (lambda x: 3 * x - 1, 0, "both faults remain"),
        (lambda x: 2 * x - 1, 1, "sign"),
        (lambda x: 3 * x + 1, 1, "steep"),
        (lambda x: x + 1, 1, "flat"),
        (lambda x: x - 1, 0, "flat and sign"),
        (lambda x: 2 * x + 1, 2, None),
    ],
)
def test_either_fault_mended_earns_half(answer, points, cause):
    slopes = [("steep", "Too steep.", {"2 *": "3 *"}), ("flat", "Too flat.", {"2 * ": ""})]
    mistakes = two_faults(line, "Look again.", slopes, [("sign", "Add it.", {"+": "-"})])
    part = Function("f", line, cases=lambda rng: [(1,), (5,)], mistakes=mistakes)
    result = Sheet([Question("q", "Q", points=2, parts=[part])], "", {"f": answer}).check("q")
    assert (result.points, result.verdicts[0].mistake) == (points, cause)


def test_a_new_simulation_is_told_from_a_late_copy():
    right, other = np.random.default_rng(0).normal(size=(2, 1000))
    assert value(right, other).mistake == "other random numbers"
    assert value(right, np.roll(right, 3)).mistake is None


def test_the_square_of_a_rounded_answer_is_recognised():
    assert value(115.4149, 115.41**2).mistake == "root left out"


def test_the_second_edition_of_sheet_00_tells_the_nearest_wrong_methods_apart():
    question = questions_of("00_first_steps")[4]
    for student in map(str, range(20)):
        x = question.given(student).x
        left = x.diff(12).diff().dropna() - x.diff(12).diff().mean()
        no_log = left.iloc[1:].to_numpy() @ left.iloc[:-1].to_numpy() / (left @ left)
        for rho in no_log, np.log(x).diff(12).diff().autocorr():
            result = Sheet([question], student, {"rho_left": round(rho, 2)}).check(question.id)
            assert result.points == 0


def test_a_function_with_its_results_swapped_is_not_told_of_decimal_commas():
    question = questions_of("03_innovations")[2]
    swapped = {"innovation_weights": lambda kappa: (np.diag(kappa), kappa[0, 1:])}
    assert Sheet([question], "", swapped).check(question.id).verdicts[0].mistake != "decimal comma"
