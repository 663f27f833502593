"""Read the figure."""

from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.linalg import toeplitz

import tsedu as ts
from tsedu.checks import Choice, Given, Question

_KINDS = ["MA(1)", "MA(2)", "AR(1)", "random walk"]


def _draw_triangles(rng: Generator) -> dict[str, Any]:
    first = rng.choice([-1, 1], 3) * rng.integers(60, 86, 3) / 100
    t = np.arange(1, 7)
    kappas = {
        "MA(1)": toeplitz(ts.ARMA(ma=[first[0]]).acvf(5)),
        "MA(2)": toeplitz(ts.ARMA(ma=[first[1], rng.integers(40, 70) / 100]).acvf(5)),
        "AR(1)": toeplitz(ts.ARMA(ar=[first[2]]).acvf(5)),
        "random walk": np.minimum.outer(t, t),
    }
    kinds = rng.permutation(_KINDS)[:3].tolist()
    # Ten decimals hold the powers of an AR(1) coefficient whole, so no rounding is a near thing.
    triangles = [ts.innovations_algorithm(kappas[kind]).theta.round(10) + 0.0 for kind in kinds]
    return dict(zip("abc", triangles, strict=True)) | {"_kinds": kinds}


def _three_triangles(g: Given) -> None:
    from tsedu import plots

    for ax, letter in zip(plots.panels(1, 3, height=3), "abc", strict=True):
        plots.triangle(getattr(g, letter), ax=ax, title=f"process {letter}").label_outer()


def _kind_from(row: np.ndarray) -> str:
    if not row.all():
        return f"MA({np.count_nonzero(row)})"
    return "random walk" if np.allclose(row, 1) else "AR(1)"


def _read_kinds(a: np.ndarray, b: np.ndarray, c: np.ndarray) -> Any:
    # The last row says how much a surprise still counts 1, 2, …, 5 steps later.
    row_a, row_b, row_c = a[-1, 1:], b[-1, 1:], c[-1, 1:]
    # An MA(q) forgets it after q steps, so only q weights are not 0. An AR(1) keeps the share φ
    # at each step, so the weights are φ, φ², … A random walk keeps it whole: all are 1.
    process_a, process_b, process_c = map(_kind_from, (row_a, row_b, row_c))
    return process_a, process_b, process_c


_WHY_NOT = {
    "MA(1)": "An MA(1) has exactly one column that is not 0. Count them here.",
    "MA(2)": "An MA(2) has exactly two columns that are not 0. Count them here, small ones too.",
    "AR(1)": "In an AR(1) a surprise fades, but never ends: each row reads φ, φ², φ³, …",
    "random walk": "A random walk keeps every surprise whole: all its weights are 1.",
}


def _kind_of(i: int) -> Choice:
    return Choice(f"process_{'abc'[i]}", lambda g: g._kinds[i], options=_KINDS, why_not=_WHY_NOT)


MISTAKES = """
[process_a, process_b, process_c]
values for innovations: These are weights of innovations: only a moving average has columns of
    zeros.
    => "AR(1)" if "MA" in right else "MA(1)"
"""

READ = Question(
    "read_the_triangles",
    "Read the figure",
    points=3,
    draw=_draw_triangles,
    worked=_read_kinds,
    figure=_three_triangles,
    parts=[_kind_of(i) for i in range(3)],
    hints=[
        "An MA(q) has q columns that are not 0.",
        "In an AR(1), X̂_{n+1} = φ X_n and X_n = e_n + φ X_{n−1}. Put one into the other.",
    ],
    mistakes=MISTAKES,
)
