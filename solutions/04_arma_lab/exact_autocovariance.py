"""Write the autocovariance."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.random import Generator

import tsedu as ts
from tsedu.arma.difference_equations import psi_weights
from tsedu.checks import Function, Given, Value
from tsedu.checks.judging.parts import Json
from tsedu.checks.judging.verdict import Cause, Verdict

from .common import LabQuestion, draw_process, process_of, random_process


def _autocovariance(ar: np.ndarray, ma: np.ndarray, sigma2: float, max_lag: int) -> np.ndarray:
    p, q = len(ar), len(ma)
    # The θ_j, from θ_0 = 1, and as many of the ψ_j.
    theta, psi = np.r_[1, ma], psi_weights(ar, ma, q)
    # Equation k says that γ(k) − Σ φ_i γ(k − i) is σ² Σ θ_j ψ_{j−k}, for j from k to q. Beyond
    # lag q, that right side is 0.
    right = np.zeros(max(p, q, max_lag) + 1)
    for k in range(q + 1):
        right[k] = sigma2 * (theta[k:] @ psi[: q + 1 - k])
    # Equations 0 to p hold only γ(0), …, γ(p), since γ(−h) = γ(h). Their matrix starts as the
    # identity, and in row k each φ_i is subtracted from column |k − i|.
    left = np.eye(p + 1)
    for k in range(p + 1):
        for i in range(1, p + 1):
            left[k, abs(k - i)] -= ar[i - 1]
    # Solve that system.
    gamma = list(np.linalg.solve(left, right[: p + 1]))
    # Each later equation gives one more lag: its right side, plus the φ_i γ(k − i).
    for k in range(p + 1, max_lag + 1):
        from_past = sum(ar[i - 1] * gamma[k - i] for i in range(1, p + 1))
        gamma.append(right[k] + from_past)
    # Cut last: `max_lag` may be less than p.
    return np.array(gamma[: max_lag + 1])


def autocovariance_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    sizes = (1, 0, 2), (0, 1, 3), (1, 1, 3), (0, 0, 1), (1, 3, 5), (3, 2, 1), (3, 2, 12)
    for p, q, max_lag in sizes:
        process = random_process(rng, p, q)
        yield process.ar, process.ma, process.sigma2, max_lag


def _cases_up_to_the_circle(rng: Generator) -> Iterator[tuple[Any, ...]]:
    yield from autocovariance_cases(rng)
    # The difference equations are exact here, where a sum of ψ_j would need millions of terms.
    yield np.array([0.999999]), np.array([]), int(rng.integers(2, 6)), 1


class _UpToTheCircle(Function):
    """A sum can be cut anywhere, so that mistake is known by failing on the last case alone."""

    def judge(self, outcome: Json, probe: Json, given: Any) -> Verdict:
        verdict, earlier = super().judge(outcome, probe, given), probe["calls"][:-1]
        if verdict.status == "wrong" and len(outcome.get("results", [])) > len(earlier):
            rest = outcome | {"results": outcome["results"][:-1]}
            if super().judge(rest, probe | {"calls": earlier}, given).status == "right":
                advice = "So near the circle, the ψ_j fade too slowly to sum: solve the equations."
                return verdict.blaming(Cause("sum cut short", advice))
        return verdict


def _draw_gaps(rng: Generator) -> dict[str, Any]:
    """A sample with gaps of both signs."""
    drawn = draw_process(rng)
    process = process_of(Given(**drawn))
    while True:
        x = process.simulate(1000, rng).round(2)
        gaps = ts.acvf(x, 10) - process.acvf(10)
        if min(gaps.max(), -gaps.min()) > 0.02:
            return drawn | {"x": x}


def _gaps(ar_roots: list[float], ma_roots: list[float], sigma2: float, x: np.ndarray) -> Any:
    # For `gaps`, take the exact and the sample autocovariances, at lags 0 to 10.
    exact = ts.ARMA.from_roots(ar_roots, ma_roots, sigma2=sigma2).acvf(10)
    estimate = ts.acvf(x, 10)
    # A gap is positive where the estimate is too high.
    gaps = estimate - exact
    return gaps


MISTAKES = """
[autocovariance]
flipped sign: The left side is γ(k) minus the Σ φ_i γ(k − i).
    p, q = => ar, _ar = -ar, ar; p, q =
    psi_weights(ar => psi_weights(_ar
σ² left out: The right side has a factor σ².
    sigma2 * =>
right side dropped: The right side is 0 only beyond lag q, and q may be larger than p.
    right[k] + =>
negative lag: γ(−h) = γ(h), but a negative index counts from the end: use `abs`.
    abs(k - i) => k - i
entry overwritten: Two terms can land in one column of the matrix: use `-=`, not `=`.
    -= ar => = -ar
ψ left out: The right side pairs θ_j with ψ_{j−k}. Only an MA has ψ = θ.
    psi_weights(ar, ma, q) => np.r_[1, ma]
flipped sign: θ(z) = 1 + θ_1 z + θ_2 z²: the MA terms carry a plus.
    np.r_[1, ma] => np.r_[1, -ma]
last term left out: The sum on the right includes j = q.
    theta[k:] @ psi[: q + 1 - k] => theta[k:q] @ psi[: q - k]
θ_0 left out: The sum on the right starts at j = k, and θ_0 is 1.
    np.r_[1, ma] => np.r_[0, ma]
index off by one: θ_j goes with ψ_{j−k}, not with ψ_j.
    psi[: q + 1 - k] => psi[k:]
result not cut: `max_lag` may be less than p: cut the result to it.
    gamma[: max_lag + 1] => gamma
correlation for covariance: These are the ρ(h): do not divide by γ(0).
    => right / right[0]

[gaps]
flipped sign: Subtract γ(h) from γ̂(h).
    estimate - exact => exact - estimate
sign dropped: Keep the sign of each gap.
    => np.abs(gaps)
σ² left out: Your noise does not have variance 1.
    , sigma2=sigma2 =>
correlation for covariance: This compares the ρ(h). The γ(h) are asked.
    acvf(10) => acf(10)
    ts.acvf => ts.acf
lag 0 left out: The lags start at 0.
    => gaps[1:]
index off by one: Lag 10 counts too.
    => gaps[:-1]
"""

AUTOCOVARIANCE_2 = LabQuestion(
    "exact_autocovariance",
    "Write the autocovariance",
    points=4,
    draw=_draw_gaps,
    worked=_gaps,
    parts=[
        _UpToTheCircle(
            "autocovariance",
            _autocovariance,
            cases=_cases_up_to_the_circle,
            may_use=["psi_weights"],
            forbid=["statsmodels"],
            weight=3,
            example=(np.array([0.5]), np.array([0.4]), 3, 3),
        ),
        Value("gaps", lambda g: ts.acvf(g.x, 10) - process_of(g).acvf(10), atol=0.006, decimals=2),
    ],
    hints=[
        "First make the right sides for k = 0, 1, …, as one array that ends in plenty of zeros.",
        "Equations 0 to p hold only γ(0), …, γ(p). In row k, φ_i goes to column |k − i|: use -=, "
        "since two of them can land in one column.",
        "Solve that system, then get each later lag from its own equation. Cut to max_lag last.",
    ],
    mistakes=MISTAKES,
    edition=2,
    replaces="write_autocovariance",
)
