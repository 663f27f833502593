"""Sheet 04: the ARMA lab, on a process of the student's own."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.linalg import toeplitz
from scipy.signal import lfilter

import tsedu as ts
from tsedu._support.inputs import Array
from tsedu.arma.difference_equations import psi_weights
from tsedu.checks import Choice, Function, Mistake, Question, Value, edited
from tsedu.checks.authoring.edits import edits, two_faults
from tsedu.checks.authoring.question import Given, canonical, seeded
from tsedu.checks.causes.steps import on_paper
from tsedu.checks.feedback import Verdict
from tsedu.checks.judging.parts import Json, named


class LabQuestion(Question):
    """The questions share one seed, so each `draw` that begins with the process gets the same."""

    def given(self, identifier: str) -> Given:
        rng = seeded(canonical(identifier), "arma_lab")
        return Given(**(self.draw or _draw_process)(rng))


def _draw_process(rng: Generator) -> dict[str, Any]:
    # The nearest AR roots share a side, opposite the nearest MA root: |ρ(1)| is then above 0.5.
    side = int(rng.choice([-1, 1]))
    third, far = rng.choice(np.arange(5, 11), 2, replace=False).tolist()
    return {
        "ar_roots": [
            side * float(rng.choice([1.25, 1.6, 2])),
            side * float(rng.choice([2.5, 3, 4])),
            -side * float(third),
        ],
        "ma_roots": [-side * float(rng.choice([2, 3, 4])), float(far * rng.choice([-1, 1]))],
        "sigma2": float(rng.choice([2, 3, 4, 5])),
    }


def _process(g: Given) -> ts.ARMA:
    return ts.ARMA.from_roots(g.ar_roots, g.ma_roots, sigma2=g.sigma2)


def _draw_paths(rng: Generator, count: int, n: int) -> tuple[dict[str, Any], Array]:
    """The process, and `count` stationary paths of it."""
    drawn = _draw_process(rng)
    process = _process(Given(**drawn))
    if count == 1:
        return drawn, process.simulate(n, rng).round(2)
    factor = np.linalg.cholesky(toeplitz(process.acvf(n - 1)))
    return drawn, (rng.normal(size=(count, n)) @ factor.T).round(2)


_PHI_SIGN = "φ(z) = 1 − φ_1 z − φ_2 z² − …: the coefficients of the polynomial are 1 and −φ_i."
_THETA_SIGN = "θ(z) = 1 + θ_1 z + θ_2 z²: the MA terms carry a plus."
_SIGMA = "Your noise does not have variance 1."


def _draw_rival(rng: Generator) -> dict[str, Any]:
    # The size of the coefficients points to the wrong verdict, whichever is drawn.
    drawn, step = _draw_process(rng), int(rng.integers(4))
    first, second = [(12 + step, -7), (7 + step % 3, 4 + step // 2)][rng.integers(2)]
    return drawn | {"rival": [first * int(rng.choice([-1, 1])) / 10, second / 10]}


def _yes_or_no(truth: Any) -> str:
    return "yes" if truth else "no"


def _expand(ar_roots: list[float], ma_roots: list[float], rival: list[float]) -> Any:
    # φ(z) is 1 at z = 0, so it is the product of the factors 1 − u z, with u = 1 / root.
    u = 1 / np.array(ar_roots)
    # Expand it. The φ_i are the coefficients of z, z² and z³, with their signs changed.
    phi_1 = u[0] + u[1] + u[2]
    phi_2 = -(u[0] * u[1] + u[0] * u[2] + u[1] * u[2])
    phi_3 = u[0] * u[1] * u[2]
    my_phi = [phi_1, phi_2, phi_3]
    # θ(z) likewise, but here the coefficients keep their signs.
    w = 1 / np.array(ma_roots)
    theta_1 = -(w[0] + w[1])
    theta_2 = w[0] * w[1]
    my_theta = [theta_1, theta_2]
    # ψ_j is θ_j, plus the φ_k ψ_{j−k}. It starts from ψ_0 = 1, and there is no θ_3.
    psi_1 = my_theta[0] + my_phi[0]
    psi_2 = my_theta[1] + my_phi[0] * psi_1 + my_phi[1]
    psi_3 = my_phi[0] * psi_2 + my_phi[1] * psi_1 + my_phi[2]
    my_psi = [psi_1, psi_2, psi_3]
    # The rival is causal if both roots of 1 − φ_1 z − φ_2 z² have a modulus above 1.
    roots = np.roots([-rival[1], -rival[0], 1])
    moduli = np.abs(roots)
    rival_is_causal = "yes" if moduli.min() > 1 else "no"
    return my_phi, my_theta, my_psi, rival_is_causal


_PHIS, _THETAS, _PSIS = "[phi_1, phi_2, phi_3]", "[theta_1, theta_2]", "[psi_1, psi_2, psi_3]"
_CONSTANT_TERM = "Scale the polynomial so that its constant term is 1, not its leading one."
_FACTORS = "The factors are 1 − z / root: neither z − root, nor 1 − root z."
_ROOT_SIGN = "A root's factor is 1 − z / root, with a minus."
_EXPAND = "These are the inverses of the roots. Multiply out the factors 1 − z / root."
_ADDED = "In the recursion for ψ_j, both θ_j and the φ_k ψ_{j−k} are added."

BY_HAND = LabQuestion(
    "roots_by_hand",
    "From roots to weights",
    points=3,
    draw=_draw_rival,
    worked=_expand,
    parts=[
        Value(
            "my_phi",
            lambda g: _process(g).ar,
            atol=0.001,
            decimals=4,
            allowed=[on_paper(_expand, "my_phi", 4)],
            mistakes=edits(
                _expand,
                "my_phi",
                ("flipped sign", _PHI_SIGN, {_PHIS: "[-phi_1, -phi_2, -phi_3]"}),
                ("flipped sign", _ROOT_SIGN, {"u = 1 /": "u = -1 /"}),
                ("roots not inverted", _FACTORS, {"u = 1 /": "u = 1 *"}),
                ("roots not inverted", _FACTORS, {_PHIS: "np.poly(ar_roots)[1:]"}),
                ("wrong divisor", _CONSTANT_TERM, {_PHIS: "np.poly(ar_roots)[-2::-1]"}),
                ("wrong divisor", _CONSTANT_TERM, {_PHIS: "-np.poly(ar_roots)[-2::-1]"}),
                ("product not expanded", _EXPAND, {_PHIS: "u"}),
                ("polynomial for coefficients", _PHI_SIGN, {_PHIS: "[1, -phi_1, -phi_2, -phi_3]"}),
                (
                    "flipped sign",
                    "φ_3 is plus the product of the three 1 / root.",
                    {_PHIS: "[phi_1, phi_2, -phi_3]"},
                ),
            ),
            sometimes=edits(
                _expand,
                "my_phi",
                ("flipped sign", f"{_ROOT_SIGN} {_PHI_SIGN}", {_PHIS: "[phi_1, -phi_2, phi_3]"}),
            ),
        ),
        Value(
            "my_theta",
            lambda g: _process(g).ma,
            atol=0.001,
            decimals=4,
            allowed=[on_paper(_expand, "my_theta", 4)],
            mistakes=edits(
                _expand,
                "my_theta",
                ("flipped sign", _THETA_SIGN, {_THETAS: "[-theta_1, -theta_2]"}),
                ("flipped sign", _ROOT_SIGN, {"w = 1 /": "w = -1 /"}),
                ("roots not inverted", _FACTORS, {"w = 1 /": "w = 1 *"}),
                ("wrong divisor", _CONSTANT_TERM, {_THETAS: "np.poly(ma_roots)[-2::-1]"}),
                ("product not expanded", _EXPAND, {_THETAS: "w"}),
                ("product not expanded", _EXPAND, {_THETAS: "-w"}),
            ),
        ),
        Value(
            "my_psi",
            lambda g: _process(g).psi(3)[1:],
            atol=0.005,
            decimals=4,
            allowed=[on_paper(_expand, "my_psi", 4)],
            mistakes=edits(
                _expand,
                "my_psi",
                ("flipped sign", _ADDED, {_PHIS: "[-phi_1, -phi_2, -phi_3]"}),
                ("flipped sign", _ADDED, {_THETAS: "[-theta_1, -theta_2]"}),
                ("index off by one", "Leave out ψ_0.", {_PSIS: "[1, psi_1, psi_2]"}),
                (
                    "MA part left out",
                    "These are the weights of the AR part alone: add θ_j.",
                    {_THETAS: "[0, 0]"},
                ),
                (
                    "recursion left out",
                    "ψ_j is not θ_j + φ_j: each φ_k multiplies ψ_{j−k}.",
                    {_PSIS: "[psi_1, theta_2 + phi_2, phi_3]"},
                ),
                (
                    "ratio upside down",
                    "This expands φ(z) / θ(z). ψ(z) is θ(z) / φ(z).",
                    {_PSIS: "ts.ARMA(-np.array(my_theta), -np.array(my_phi)).psi(3)[1:]"},
                ),
            ),
            sometimes=edits(
                _expand,
                "my_psi",
                (
                    "ψ_0 left out",
                    "The sum runs up to k = j, where φ_j meets ψ_0 = 1.",
                    {" + my_phi[1]\n": "\n", " + my_phi[2]": ""},
                ),
                ("sum cut short", "Every φ_k counts, and not φ_1 alone.", {_PHIS: "[phi_1, 0, 0]"}),
                (
                    "lags not reversed",
                    "φ_k goes with ψ_{j−k}: φ_1 meets the latest weight.",
                    {"psi_2 + my_phi[1] * psi_1": "psi_1 + my_phi[1] * psi_2"},
                ),
            ),
        ),
        Choice(
            "rival_is_causal",
            lambda g: _yes_or_no(ts.ARMA(g.rival).is_causal),
            options=["yes", "no"],
            mistakes=[
                Mistake(
                    "roots misjudged",
                    "The size of the coefficients does not decide. Causal means that both roots "
                    "of 1 − φ_1 z − φ_2 z² have a modulus above 1.",
                    lambda g: _yes_or_no(np.abs(g.rival).max() < 1),
                )
            ],
        ),
    ],
    hints=[
        "A polynomial with value 1 at z = 0 is the product of the factors 1 − z / root.",
        "ψ_1 = θ_1 + φ_1, and ψ_2 = θ_2 + φ_1 ψ_1 + φ_2. There is no θ_3.",
        "Two complex roots of 1 − φ_1 z − φ_2 z² have the same modulus, and product −1 / φ_2.",
    ],
)


def _draw_noise(rng: Generator) -> dict[str, Any]:
    drawn = _draw_process(rng)
    process = _process(Given(**drawn))
    mirror = ts.ARMA.from_roots(-process.ar_roots, -process.ma_roots)
    noise = (np.sqrt(process.sigma2) * rng.normal(size=1000)).round(2)
    acfs = [
        ts.acf(model.simulate(1000, rng), 20).round(3) for model in (ts.ARMA(), process, mirror)
    ]
    letters = rng.permutation(list("abc")).tolist()
    panels = {f"acf_{letter}": acfs[letters.index(letter)] for letter in "abc"}
    return drawn | {"noise": noise, "_letters": letters} | panels


def _filtered(g: Given) -> Array:
    return np.convolve(_process(g).psi(len(g.noise)), g.noise)[: len(g.noise)]


def _three_acfs(g: Given) -> None:
    from tsedu import plots

    for ax, letter in zip(plots.panels(1, 3, sharey=True), "abc", strict=True):
        rho, band = getattr(g, f"acf_{letter}"), ts.white_noise_band(1000)
        plots.stems(rho, band=band, ax=ax, title=letter, ylabel="sample ACF")
        ax.label_outer()


def _from_rest(
    ar_roots: list[float],
    ma_roots: list[float],
    noise: Array,
    acf_a: Array,
    acf_b: Array,
    acf_c: Array,
) -> Any:
    process = ts.ARMA.from_roots(ar_roots, ma_roots)
    # `lfilter` takes the two sides of φ(B) X = θ(B) Z, that of the noise first. Both start with
    # 1, and φ(B) has minus signs.
    ma_side = np.r_[1, process.ma]
    ar_side = np.r_[1, -process.ar]
    filtered = lfilter(ma_side, ar_side, noise)
    # Read lag 1 in each panel. For white noise, it is near 0.
    lag_1 = np.array([acf_a[1], acf_b[1], acf_c[1]])
    noise_panel = "abc"[np.abs(lag_1).argmin()]
    # The AR root nearest to 0 rules the decay. If it is positive, the ACF fades smoothly. If it
    # is negative, the ACF alternates, and lag 1 is negative.
    nearest = min(ar_roots, key=abs)
    own_panel = "abc"[(np.sign(nearest) * lag_1).argmax()]
    return filtered, noise_panel, own_panel


_WHITE = "White noise has no correlation beyond lag 0, and the other two have a strong one."
_LEADING_1 = "Both of lfilter's lists start with 1, the coefficient of lag 0."
_MA_SIDE, _AR_SIDE = "np.r_[1, process.ma]", "np.r_[1, -process.ar]"

SIMULATE = LabQuestion(
    "filter_the_noise",
    "Simulate, and read the figure",
    points=3,
    draw=_draw_noise,
    worked=_from_rest,
    figure=_three_acfs,
    parts=[
        Value(
            "filtered",
            _filtered,
            atol=0.006,
            mistakes=edits(
                _from_rest,
                "filtered",
                ("flipped sign", _PHI_SIGN, {"-process.ar": "process.ar"}),
                ("flipped sign", _THETA_SIGN, {"process.ma": "-process.ma"}),
                (
                    "flipped sign",
                    f"{_PHI_SIGN} {_THETA_SIGN}",
                    {"-process.ar": "process.ar", "process.ma": "-process.ma"},
                ),
                (
                    "arguments swapped",
                    "lfilter takes the polynomial of its input, the noise, first.",
                    {"ma_side, ar_side": "ar_side, ma_side"},
                ),
                ("leading 1 left out", _LEADING_1, {_MA_SIDE: "process.ma"}),
                ("leading 1 left out", _LEADING_1, {_AR_SIDE: "-process.ar"}),
                (
                    "leading 1 left out",
                    _LEADING_1,
                    {_MA_SIDE: "process.ma", _AR_SIDE: "-process.ar"},
                ),
                (
                    "leading 1 left out",
                    f"{_LEADING_1} {_PHI_SIGN}",
                    {_MA_SIDE: "process.ma", _AR_SIDE: "process.ar"},
                ),
                (
                    "MA part left out",
                    "X_t also holds θ_1 Z_{t−1} + θ_2 Z_{t−2}.",
                    {_MA_SIDE: "[1]"},
                ),
                ("AR part left out", "X_t also holds the φ_i X_{t−i}.", {_AR_SIDE: "[1]"}),
                (
                    "noise left out",
                    "X_t also holds Z_t itself.",
                    {_MA_SIDE: "np.r_[0, process.ma]"},
                ),
                (
                    "reversed order",
                    "φ_1 and θ_1 go with the latest values.",
                    {"process.ma": "process.ma[::-1]", "process.ar": "process.ar[::-1]"},
                ),
                (
                    "arguments swapped",
                    f"lfilter takes the noise's polynomial first. {_PHI_SIGN}",
                    {"ma_side, ar_side": "ar_side, ma_side", "-process.ar": "process.ar"},
                ),
            ),
        ),
        Choice(
            "noise_panel",
            lambda g: g._letters[0],
            options=list("abc"),
            weight=0.5,
            mistakes=[Mistake("ACF misread", _WHITE, lambda g: g._letters[1])],
            why_not=dict.fromkeys("abc", _WHITE),
        ),
        Choice(
            "own_panel",
            lambda g: g._letters[1],
            options=list("abc"),
            weight=0.5,
            mistakes=[
                Mistake("ACF misread", _WHITE, lambda g: g._letters[0]),
                Mistake(
                    "flipped sign",
                    "Far out, ρ(h) behaves like (1 / z)^h, for the AR root z nearest to 0.",
                    lambda g: g._letters[2],
                ),
            ],
        ),
    ],
    hints=[
        "lfilter(b, a, noise) solves a(B) X = b(B) Z. Both lists start with 1.",
        "Is your nearest AR root positive or negative? What do the powers of its inverse do?",
    ],
)


def _autocovariance(ar: Array, ma: Array, sigma2: float, max_lag: int) -> Array:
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


def _random_process(rng: Generator, p: int, q: int) -> ts.ARMA:
    """Short coefficients, with Σ|φ_i| < 1 so that the process is causal."""
    ar = rng.integers(10, 90 // max(p, 1), p) * rng.choice([-1, 1], p) / 100
    ma = rng.integers(2, 10, q) * rng.choice([-1, 1], q) / 10
    if p and q and ar[0] == -ma[0]:
        ma[0] *= -1
    return ts.ARMA(ar, ma, int(rng.integers(2, 6)))


def _autocovariance_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    for p, q, max_lag in (
        (1, 0, 2),
        (0, 1, 3),
        (1, 1, 3),
        (0, 0, 1),
        (1, 3, 5),
        (3, 2, 1),
        (3, 2, 12),
    ):
        process = _random_process(rng, p, q)
        yield process.ar, process.ma, process.sigma2, max_lag


def _draw_sample(rng: Generator, n: int) -> dict[str, Any]:
    drawn, x = _draw_paths(rng, 1, n)
    return drawn | {"x": x}


def _gap(ar_roots: list[float], ma_roots: list[float], sigma2: float, x: Array) -> Any:
    # For `largest_gap`, take the exact and the sample autocovariances, at lags 0 to 10.
    exact = ts.ARMA.from_roots(ar_roots, ma_roots, sigma2=sigma2).acvf(10)
    estimate = ts.acvf(x, 10)
    # A gap counts whichever its sign: take the absolute values first, and then the largest.
    gaps = np.abs(estimate - exact)
    largest_gap = gaps.max()
    return largest_gap


_SIGNED = "A gap counts whichever its sign: take the absolute values before the largest."

AUTOCOVARIANCE = LabQuestion(
    "write_autocovariance",
    "Write the autocovariance",
    points=4,
    draw=partial(_draw_sample, n=1000),
    worked=_gap,
    parts=[
        Function(
            "autocovariance",
            _autocovariance,
            cases=_autocovariance_cases,
            may_use=["psi_weights"],
            forbid=["statsmodels"],
            weight=3,
            example=(np.array([0.5]), np.array([0.4]), 3, 3),
            mistakes=edits(
                _autocovariance,
                None,
                (
                    "flipped sign",
                    "The left side is γ(k) minus the Σ φ_i γ(k − i).",
                    {
                        "    p, q =": "    ar, _ar = -ar, ar; p, q =",
                        "psi_weights(ar": "psi_weights(_ar",
                    },
                ),
                ("σ² left out", "The right side has a factor σ².", {"sigma2 * ": ""}),
                (
                    "right side dropped",
                    "The right side is 0 only beyond lag q, and q may be larger than p.",
                    {"right[k] + ": ""},
                ),
                (
                    "negative lag",
                    "γ(−h) = γ(h), but a negative index counts from the end: use `abs`.",
                    {"abs(k - i)": "k - i"},
                ),
                (
                    "entry overwritten",
                    "Two terms can land in one column of the matrix: use `-=`, not `=`.",
                    {"-= ar": "= -ar"},
                ),
                (
                    "ψ left out",
                    "The right side pairs θ_j with ψ_{j−k}. Only an MA has ψ = θ.",
                    {"psi_weights(ar, ma, q)": "np.r_[1, ma]"},
                ),
                ("flipped sign", _THETA_SIGN, {"np.r_[1, ma]": "np.r_[1, -ma]"}),
                (
                    "last term left out",
                    "The sum on the right includes j = q.",
                    {"theta[k:] @ psi[: q + 1 - k]": "theta[k:q] @ psi[: q - k]"},
                ),
                (
                    "θ_0 left out",
                    "The sum on the right starts at j = k, and θ_0 is 1.",
                    {"np.r_[1, ma]": "np.r_[0, ma]"},
                ),
                (
                    "index off by one",
                    "θ_j goes with ψ_{j−k}, not with ψ_j.",
                    {"psi[: q + 1 - k]": "psi[k:]"},
                ),
                (
                    "result not cut",
                    "`max_lag` may be less than p: cut the result to it.",
                    {"gamma[: max_lag + 1]": "gamma"},
                ),
                (
                    "correlation for covariance",
                    "These are the ρ(h): do not divide by γ(0).",
                    {"max_lag + 1])": "max_lag + 1]) / gamma[0]"},
                ),
            ),
        ),
        Value(
            "largest_gap",
            lambda g: np.abs(ts.acvf(g.x, 10) - _process(g).acvf(10)).max(),
            atol=0.006,
            decimals=2,
            sometimes=edits(
                _gap,
                "largest_gap",
                ("absolute value left out", _SIGNED, {"np.abs": ""}),
                ("absolute value left out", _SIGNED, {"np.abs": "-"}),
                ("absolute value left out", _SIGNED, {"gaps.max()": "-gaps.max()"}),
                (
                    "absolute value left out",
                    _SIGNED,
                    {"np.abs": "", "gaps.max()": "-abs(gaps.min())"},
                ),
                ("σ² left out", _SIGMA, {", sigma2=sigma2": ""}),
                (
                    "correlation for covariance",
                    "This compares the ρ(h). The γ(h) are asked.",
                    {"acvf": "acf"},
                ),
                ("lag 0 left out", "The lags start at 0.", {"gaps.max()": "gaps[1:].max()"}),
                ("index off by one", "Lag 10 counts too.", {"gaps.max()": "gaps[:-1].max()"}),
                (
                    "lag for gap",
                    "This is the lag at which the gap is largest. Give the gap.",
                    {".max()": ".argmax()"},
                ),
                ("mean for largest", "This is the mean of the gaps.", {".max()": ".mean()"}),
            ),
        ),
    ],
    hints=[
        "First make the right sides for k = 0, 1, …, as one array that ends in plenty of zeros.",
        "Equations 0 to p hold only γ(0), …, γ(p). In row k, φ_i goes to column |k − i|: use -=, "
        "since two of them can land in one column.",
        "Solve that system, then get each later lag from its own equation. Cut to max_lag last.",
    ],
)


def _cases_up_to_the_circle(rng: Generator) -> Iterator[tuple[Any, ...]]:
    yield from _autocovariance_cases(rng)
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
                return named(verdict, "sum cut short", advice)
        return verdict


def _draw_gaps(rng: Generator) -> dict[str, Any]:
    """A sample with gaps of both signs."""
    drawn = _draw_process(rng)
    process = _process(Given(**drawn))
    while True:
        x = process.simulate(1000, rng).round(2)
        gaps = ts.acvf(x, 10) - process.acvf(10)
        if min(gaps.max(), -gaps.min()) > 0.02:
            return drawn | {"x": x}


def _gaps(ar_roots: list[float], ma_roots: list[float], sigma2: float, x: Array) -> Any:
    # For `gaps`, take the exact and the sample autocovariances, at lags 0 to 10.
    exact = ts.ARMA.from_roots(ar_roots, ma_roots, sigma2=sigma2).acvf(10)
    estimate = ts.acvf(x, 10)
    # A gap is positive where the estimate is too high.
    gaps = estimate - exact
    return gaps


_GAPS = "estimate - exact"

# All the gaps are asked: their largest alone is often the same with a sign or a lag forgotten.
AUTOCOVARIANCE_2 = replace(
    AUTOCOVARIANCE,
    id="exact_autocovariance",
    edition=2,
    replaces=AUTOCOVARIANCE.id,
    draw=_draw_gaps,
    worked=_gaps,
    parts=[
        replace(_UpToTheCircle(**vars(AUTOCOVARIANCE.parts[0])), cases=_cases_up_to_the_circle),
        Value(
            "gaps",
            lambda g: ts.acvf(g.x, 10) - _process(g).acvf(10),
            atol=0.006,
            decimals=2,
            mistakes=edits(
                _gaps,
                "gaps",
                ("flipped sign", "Subtract γ(h) from γ̂(h).", {_GAPS: "exact - estimate"}),
                ("sign dropped", "Keep the sign of each gap.", {_GAPS: f"np.abs({_GAPS})"}),
                ("σ² left out", _SIGMA, {", sigma2=sigma2": ""}),
                (
                    "correlation for covariance",
                    "This compares the ρ(h). The γ(h) are asked.",
                    {"acvf": "acf"},
                ),
                ("lag 0 left out", "The lags start at 0.", {_GAPS: f"({_GAPS})[1:]"}),
                ("index off by one", "Lag 10 counts too.", {_GAPS: f"({_GAPS})[:-1]"}),
            ),
        ),
    ],
)


def _kappa(i: int, j: int, ar: Array, ma: Array, sigma2: float, gamma: Array) -> float:
    p, q = len(ar), len(ma)
    m, h = max(p, q), abs(i - j)
    # κ is the covariance of W, which is X / σ up to date m, and φ(B) X / σ after it. So wherever
    # γ is used, it is first divided by σ².
    scaled = gamma / sigma2
    if max(i, j) <= m:
        return scaled[h]
    if h > q:
        return 0.0
    if min(i, j) <= m:
        return scaled[h] - sum(ar[r - 1] * scaled[abs(r - h)] for r in range(1, p + 1))
    # Both dates are after m, where W is an MA(q) with noise of variance 1. Its coefficients start
    # at θ_0 = 1.
    theta = [1, *ma]
    # Its covariance at lag h is the sum of the θ_r θ_{r+h}, for r from 0 to q − h.
    products = [theta[r] * theta[r + h] for r in range(q + 1 - h)]
    return sum(products)


def _kappa_cases(rng: Generator) -> Iterator[tuple[Any, ...]]:
    places = {
        (1, 1): [(1, 1), (2, 2), (2, 1), (2, 3), (1, 3)],
        (0, 2): [(1, 2), (1, 3), (5, 3)],
        (2, 0): [(2, 1), (3, 2), (3, 3)],
        (3, 2): [(3, 1), (3, 3), (3, 4), (4, 2), (4, 4), (4, 5), (7, 5), (3, 6), (9, 1)],
    }
    for (p, q), pairs in places.items():
        process = _random_process(rng, p, q)
        for i, j in pairs:
            yield i, j, process.ar, process.ma, process.sigma2, process.acvf(2 * max(p, q))


def _steps(g: Given) -> Any:
    return _process(g).one_step(g.x)


def _four_steps(ar_roots: list[float], ma_roots: list[float], sigma2: float, x: Array) -> Any:
    # For the forecasts, run the algorithm on the 5 × 5 matrix of the κ(i, j).
    process = ts.ARMA.from_roots(ar_roots, ma_roots, sigma2=sigma2)
    rows = ts.innovations_algorithm(process.kappa(5))
    phi = process.ar
    theta = rows.theta
    # Before n = m = 3, a forecast weights only the innovations: each value less its forecast.
    e_1 = x[0]
    x_hat_2 = theta[1, 1] * e_1
    e_2 = x[1] - x_hat_2
    x_hat_3 = theta[2, 1] * e_2 + theta[2, 2] * e_1
    e_3 = x[2] - x_hat_3
    # From n = 3 on, it also has the AR terms, on the last three values, and only q = 2 weights.
    ar_4 = phi @ x[:3][::-1]
    x_hat_4 = ar_4 + theta[3, 1] * e_3 + theta[3, 2] * e_2
    e_4 = x[3] - x_hat_4
    ar_5 = phi @ x[1:4][::-1]
    x_hat_5 = ar_5 + theta[4, 1] * e_4 + theta[4, 2] * e_3
    one_step_forecasts = [x_hat_2, x_hat_3, x_hat_4, x_hat_5]
    # The errors v_n are those of W. For X, multiply by σ². X̂_2 goes with v_1.
    one_step_mse = sigma2 * rows.v[1:5]
    return one_step_forecasts, one_step_mse


_UNSCALED = {"return scaled[h]\n": "return gamma[h]\n"}
_NO_THETA_0 = {"[1, *ma]": "ma", "q + 1 - h": "q - h"}
_FAULTY = [edited(_kappa, each) for each in (_UNSCALED, _NO_THETA_0, _UNSCALED | _NO_THETA_0)]


def _faulty_matrix(process: ts.ARMA, which: int) -> list[list[float]]:
    known = process.ar, process.ma, process.sigma2, process.acvf(6)
    return [[_FAULTY[which](i, j, *known) for j in range(1, 6)] for i in range(1, 6)]


_FROM_FAULTY_KAPPA = [
    (
        "an earlier answer",
        "It follows rightly from a κ with a fault left: mend that, and run this cell again.",
        {"process.kappa(5)": f"_faulty_matrix(process, {which})"},
    )
    for which in range(3)
]
_FROM_M = "The AR terms start at n = m = 3, which is with X̂_4."
_SCALE = "W_t is X_t / σ, so its covariances are those of X divided by σ²."
_THETA_0 = "The sum runs from r = 0 to q − h, with θ_0 = 1."
_UNIT_NOISE = "After date m, W is an MA(q) with noise of variance 1: σ² has already cancelled."

ONE_STEP = LabQuestion(
    "mend_kappa",
    "Mend κ, and predict one step",
    points=4,
    draw=partial(_draw_sample, n=5),
    worked=_four_steps,
    parts=[
        Function(
            "kappa_ij",
            _kappa,
            cases=_kappa_cases,
            weight=2,
            forbid=["statsmodels"],
            example=(3, 4, np.array([]), np.array([0.5, 0.2]), 2, np.array([2.58, 1.2, 0.4, 0, 0])),
            mistakes=two_faults(
                _kappa,
                "Look at the first case and the last.",
                [
                    ("σ² left out", "W_t is X_t / σ, at the start too.", _UNSCALED),
                    ("σ for σ²", _SCALE, {"return scaled[h]\n": "return gamma[h] / sigma2**0.5\n"}),
                    (
                        "multiplied for divided",
                        _SCALE,
                        {"return scaled[h]\n": "return gamma[h] * sigma2\n"},
                    ),
                    ("σ² left out", _SCALE, {"gamma / sigma2": "gamma"}),
                ],
                [
                    ("θ_0 left out", "The sum starts at r = 0, with θ_0 = 1.", _NO_THETA_0),
                    (
                        "last term left out",
                        f"{_THETA_0} `range` leaves out its end.",
                        {"q + 1 - h": "q - h"},
                    ),
                    ("θ_0 left out", f"`ma[0]` is θ_1. {_THETA_0}", {"[1, *ma]": "ma"}),
                    (
                        "wrong first term",
                        "The term for r = 0 is θ_0 θ_h, which is 1 only if h = 0.",
                        _NO_THETA_0 | {"sum(products)": "1 + sum(products)"},
                    ),
                    (
                        "first term left out",
                        "The term for r = 0 is θ_0 θ_h, at every lag up to q.",
                        _NO_THETA_0 | {"sum(products)": "(h == 0) + sum(products)"},
                    ),
                    ("σ² too many", _UNIT_NOISE, {"sum(products)": "sum(products) / sigma2"}),
                    ("σ² too many", _UNIT_NOISE, {"sum(products)": "sum(products) * sigma2"}),
                ],
            ),
        ),
        Value(
            "one_step_forecasts",
            lambda g: _steps(g).fitted[1:],
            atol=0.002,
            decimals=3,
            mistakes=edits(
                _four_steps,
                "one_step_forecasts",
                (
                    "AR part left out",
                    "The triangle of κ predicts W. From n = m on, X also needs its AR terms.",
                    {"= process.ar": "= 0 * process.ar"},
                ),
            ),
            sometimes=edits(
                _four_steps,
                "one_step_forecasts",
                ("AR part too late", _FROM_M, {"ar_4 + ": ""}),
                ("AR part too early", _FROM_M, {"x_hat_3 = ": "x_hat_3 = phi[:2] @ x[1::-1] + "}),
                (
                    "AR part too early",
                    _FROM_M,
                    {
                        "x_hat_3 = ": "x_hat_3 = phi[:2] @ x[1::-1] + ",
                        "x_hat_2 = ": "x_hat_2 = phi[0] * x[0] + ",
                    },
                ),
                ("reversed order", "φ_1 is the weight of the latest value.", {"[::-1]": ""}),
                (
                    "reversed order",
                    "θ_n1 is the weight of the latest innovation.",
                    {
                        "theta[2, 1] * e_2 + theta[2, 2] * e_1": "theta[2, 1:3] @ [e_1, e_2]",
                        "theta[3, 1] * e_3 + theta[3, 2] * e_2": "theta[3, 1:3] @ [e_1, e_2]",
                        "theta[4, 1] * e_4 + theta[4, 2] * e_3": "theta[4, 1:3] @ [e_1, e_2]",
                    },
                ),
                (
                    "flipped sign",
                    "In a forecast, the AR terms are added.",
                    {"= process.ar": "= -process.ar"},
                ),
                (
                    "values for innovations",
                    "The θ_nj multiply the innovations X_t − X̂_t, not the values.",
                    {f" - x_hat_{t}": "" for t in (2, 3, 4)},
                ),
                (
                    "wrong innovation",
                    "X_4 − X̂_4 uses the whole forecast, with its AR terms.",
                    {"- x_hat_4": "- x_hat_4 + ar_4"},
                ),
                (
                    "limit used too soon",
                    "The weights are the θ_nj of the triangle, not yet the model's θ_j.",
                    {"= rows.theta": "= np.tile([0, *process.ma], (5, 1))"},
                ),
                *_FROM_FAULTY_KAPPA,
            ),
        ),
        Value(
            "one_step_mse",
            lambda g: _steps(g).mse[1:],
            atol=0.002,
            decimals=3,
            mistakes=edits(
                _four_steps,
                "one_step_mse",
                (
                    "σ² left out",
                    "v_n belongs to the scaled process W: the error of X is σ² v_n.",
                    {"sigma2 * ": ""},
                ),
                (
                    "index off by one",
                    "The error of X̂_2 is σ² v_1: leave out v_0.",
                    {"[1:5]": "[:4]"},
                ),
                (
                    "limit used too soon",
                    "The error falls to σ² only after a long past.",
                    {"rows.v[1:5]": "np.ones(4)"},
                ),
            ),
            sometimes=edits(
                _four_steps,
                "one_step_mse",
                (
                    "measured for theoretical",
                    "These are the squared errors of one path, not their expected values.",
                    {"sigma2 * rows.v[1:5]": "(x[1:] - one_step_forecasts) ** 2"},
                ),
                *_FROM_FAULTY_KAPPA,
            ),
        ),
    ],
    hints=[
        "κ is the covariance of X / σ and its transforms: should it change when only σ² does?",
        "Far from the start, κ is the autocovariance of an MA(q). What is its variance if q = 0?",
        "ts.innovations_algorithm of the 5 × 5 matrix κ gives the θ_nj and v_n. Here m = 3.",
    ],
)

_PAST, _HORIZON = 20, 5


def _draw_experiment(rng: Generator) -> dict[str, Any]:
    drawn, paths = _draw_paths(rng, 200, _PAST + _HORIZON)
    return drawn | {"paths": paths}


def _forecasts(process: ts.ARMA, past: Array) -> Array:
    """What `process.forecast` gives for each row, from one system in place of 200 recursions."""
    n = past.shape[1]
    covariances = toeplitz(process.acvf(n + _HORIZON - 1))[:n]
    return past @ np.linalg.solve(covariances[:, :n], covariances[:, n:])


def _measured(g: Given, *, peek: bool = False) -> Array:
    gamma, errors = _process(g).acvf(_PAST + _HORIZON), []
    for t in range(_PAST, _PAST + _HORIZON):
        n = t if peek else _PAST
        weights = ts.best_linear_predictor(gamma, n, t + 1 - n).coefficients
        errors.append(g.paths[:, t] - g.paths[:, :n] @ weights[::-1])
    return np.mean(np.square(errors), axis=1)


def _theory(g: Given) -> Array:
    return np.asarray(_process(g).forecast(np.zeros(_PAST), _HORIZON).std_error) ** 2


def _experiment(ar_roots: list[float], ma_roots: list[float], sigma2: float, paths: Array) -> Any:
    process = ts.ARMA.from_roots(ar_roots, ma_roots, sigma2=sigma2)
    # In each row, `process.forecast(row[:20], 5).mean` makes five forecasts from twenty values.
    # What they aim at is `row[20:]`.
    forecasts, outcomes = _forecasts(process, paths[:, :20]), paths[:, 20:]
    # Square the errors, and average down each column: one mean for each horizon.
    measured_mse = np.mean((outcomes - forecasts) ** 2, axis=0)
    # After a long past, the error at horizon h is the sum of the ψ_j Z_{n+h−j} for j < h. These
    # are uncorrelated, so their variances add up.
    psi = process.psi(4)
    theoretical_mse = sigma2 * np.cumsum(psi**2)
    return measured_mse, theoretical_mse


_ROOT = "A mean squared error is asked for, not its square root."
_VARIANCE = "This is the variance of the errors, about their own mean. Average their squares."
_OUTCOMES = "Python counts from 0: the past is `row[:20]`, and X_21, …, X_25 are `row[20:]`."
_SQUARES = "np.mean((outcomes - forecasts) ** 2"

EXPERIMENT = LabQuestion(
    "the_experiment",
    "Run the experiment",
    points=3,
    draw=_draw_experiment,
    worked=_experiment,
    parts=[
        Value(
            "measured_mse",
            _measured,
            atol=0.011,
            decimals=2,
            weight=2,
            mistakes=[
                Mistake(
                    "use of the future",
                    "These are one-step errors. All five forecasts must use X_1, …, X_20 only.",
                    partial(_measured, peek=True),
                ),
                *edits(
                    _experiment,
                    "measured_mse",
                    ("root for square", _ROOT, {"axis=0)": "axis=0) ** 0.5"}),
                    ("wrong divisor", "Take the mean, not the sum.", {"np.mean": "np.sum"}),
                    ("index off by one", _OUTCOMES, {"[:, 20:]": "[:, 19:24]"}),
                    ("index off by one", _OUTCOMES, {"[:, :20]": "[:, :19]"}),
                    ("index off by one", _OUTCOMES, {"[:, :20]": "[:, :21]"}),
                    (
                        "index off by one",
                        _OUTCOMES,
                        {"[:, :20]": "[:, :19]", "[:, 20:]": "[:, 19:24]"},
                    ),
                    (
                        "use of the future",
                        "These forecasts start from the whole row, so they aim at X_26, …, X_30.",
                        {"[:, :20]": ""},
                    ),
                    (
                        "wrong axis",
                        "Average over the 200 rows, with `axis=0`: one mean for each horizon.",
                        {"axis=0": "axis=1"},
                    ),
                    (
                        "wrong axis",
                        "Average over the 200 rows, with `axis=0`: one mean for each horizon.",
                        {", axis=0": ""},
                    ),
                    (
                        "square of the mean",
                        "Square each error first, and then average.",
                        {") ** 2, axis=0)": "), axis=0) ** 2"},
                    ),
                ),
            ],
            sometimes=edits(
                _experiment,
                "measured_mse",
                (
                    "variance for mean square",
                    _VARIANCE,
                    {_SQUARES: "np.var(outcomes - forecasts"},
                ),
                (
                    "variance for mean square",
                    _VARIANCE,
                    {_SQUARES: "np.var(outcomes - forecasts, ddof=1"},
                ),
            ),
        ),
        Value(
            "theoretical_mse",
            _theory,
            atol=0.011,
            decimals=2,
            mistakes=edits(
                _experiment,
                "theoretical_mse",
                ("σ² left out", _SIGMA, {"sigma2 * ": ""}),
                (
                    "root for square",
                    _ROOT,
                    {"sigma2 * np.cumsum(psi**2)": "np.sqrt(sigma2 * np.cumsum(psi**2))"},
                ),
                (
                    "index off by one",
                    "At horizon h, only ψ_0, …, ψ_{h−1} count.",
                    {"psi(4)": "psi(5)", "**2)": "**2)[1:]"},
                ),
                ("ψ_0 left out", "The sum starts at ψ_0 = 1.", {"psi(4)": "psi(5)[1:]"}),
                (
                    "square of the sum",
                    "Square each ψ_j first, and then add them up.",
                    {"psi**2)": "psi) ** 2"},
                ),
                (
                    "MA part left out",
                    "The ψ_j depend on θ too.",
                    {"process.psi(4)": "ts.ARMA(process.ar).psi(4)"},
                ),
                (
                    "θ for ψ",
                    "The weights are the ψ_j, which depend on φ too.",
                    {"process.psi(4)": "np.r_[1, process.ma, 0, 0]"},
                ),
                (
                    "horizon ignored",
                    "σ² is the error one step ahead. It grows with h.",
                    {"np.cumsum(psi**2)": "np.ones(5)"},
                ),
                (
                    "past left out",
                    "γ(0) is the error of the mean, reached only far ahead.",
                    {"sigma2 * np.cumsum(psi**2)": "np.full(5, process.acvf(0)[0])"},
                ),
            ),
        ),
    ],
    hints=[
        "For one row, the errors are row[20:] − process.forecast(row[:20], 5).mean.",
        "Stack them in a 200 × 5 array, square it, and average down each column.",
    ],
)


def _draw_news(rng: Generator) -> dict[str, Any]:
    drawn = _draw_process(rng)
    forecasts = np.asarray(_process(Given(**drawn)).forecast(4 * rng.normal(size=30), 3).mean)
    surprise = rng.uniform(2, 4) * rng.choice([-1, 1])
    return drawn | {
        "forecasts": (forecasts.round(2) + 0.0).tolist(),
        "next_value": round(float(forecasts[0] + surprise), 2),
    }


def _revised(g: Given) -> float:
    return float(g.forecasts[2] + _process(g).psi(2)[2] * (g.next_value - g.forecasts[0]))


def _news(
    ar_roots: list[float],
    ma_roots: list[float],
    sigma2: float,
    forecasts: list[float],
    next_value: float,
) -> Any:
    process = ts.ARMA.from_roots(ar_roots, ma_roots, sigma2=sigma2)
    psi = process.psi(3)
    # The three errors are Z_{n+1}, then Z_{n+2} + ψ_1 Z_{n+1}, then Z_{n+3} + ψ_1 Z_{n+2} +
    # ψ_2 Z_{n+1}. The news reveals the first of them.
    surprise = next_value - forecasts[0]
    # X_{n+3} holds the share ψ_2 of it.
    revised = forecasts[2] + psi[2] * surprise
    # The error of the total is the sum of the three. Gather the terms in Z_{n+1}, then in
    # Z_{n+2}. Z_{n+3} comes once.
    weight_1 = 1 + psi[1] + psi[2]
    weight_2 = 1 + psi[1]
    # The three Z are uncorrelated, so now the variances add up.
    squares = weight_1**2 + weight_2**2 + 1
    total_mse = sigma2 * squares
    return revised, total_mse


_TWO_STEPS = "X_{n+3} comes two steps after the new innovation."
_BOTH_PARTS = "The weight of a surprise is a ψ_j, which depends on both φ and θ."
_PSI, _REVISED = "process.psi(3)", "forecasts[2] + psi[2] * surprise"
_OTHER_WEIGHTS = [
    ("MA part left out", _BOTH_PARTS, {_PSI: "ts.ARMA(process.ar).psi(3)"}),
    ("φ for ψ", _BOTH_PARTS, {_PSI: "[1, *process.ar]"}),
    ("θ for ψ", _BOTH_PARTS, {_PSI: "[1, *process.ma]"}),
]
_GATHERED = "weight_1**2 + weight_2**2 + 1"
_GATHER = "Gather the terms in each of the three Z, and then square each of the three weights."

NEWS = LabQuestion(
    "news_and_totals",
    "Revise a forecast, and forecast a total",
    points=3,
    draw=_draw_news,
    worked=_news,
    parts=[
        Value(
            "revised",
            _revised,
            atol=0.011,
            decimals=2,
            mistakes=edits(
                _news,
                "revised",
                (
                    "news ignored",
                    "The innovation at n + 1 is no longer unknown, and X_{n+3} holds some of it.",
                    {" + psi[2] * surprise": ""},
                ),
                ("index off by one", _TWO_STEPS, {"psi[2] *": "psi[3] *"}),
            ),
            sometimes=edits(
                _news,
                "revised",
                ("index off by one", _TWO_STEPS, {"psi[2] *": "psi[1] *"}),
                (
                    "value for innovation",
                    "What is new is X_{n+1} less its forecast, not the whole of X_{n+1}.",
                    {" - forecasts[0]": ""},
                ),
                (
                    "wrong target",
                    "This revises the forecast of X_{n+2}.",
                    {"forecasts[2] + psi[2]": "forecasts[1] + psi[1]"},
                ),
                (
                    "past left out",
                    "The AR recursion needs X_n, which is lost. Correct the old forecast.",
                    {_REVISED: "process.ar[:2] @ [forecasts[1], next_value]"},
                ),
                *_OTHER_WEIGHTS,
                (
                    "old forecast left out",
                    "This is the correction: add it to the old forecast.",
                    {"forecasts[2] + ": ""},
                ),
                (
                    "square too many",
                    "A forecast is linear: ψ_2 is not squared.",
                    {"psi[2] *": "psi[2] ** 2 *"},
                ),
            ),
        ),
        Value(
            "total_mse",
            lambda g: g.sigma2 * np.sum(np.cumsum(_process(g).psi(2)) ** 2),
            atol=0.011,
            rtol=0.002,
            decimals=2,
            mistakes=edits(
                _news,
                "total_mse",
                (
                    "covariance left out",
                    "The three errors share their noise, so their variances do not just add up.",
                    {_GATHERED: "np.cumsum(psi[:3] ** 2).sum()"},
                ),
                ("σ² left out", _SIGMA, {"sigma2 * ": ""}),
            ),
            sometimes=edits(
                _news,
                "total_mse",
                (
                    "one error for three",
                    "This is the error of X_{n+3} alone.",
                    {_GATHERED: "np.sum(psi[:3] ** 2)"},
                ),
                (
                    "horizon ignored",
                    "Only the first of the three errors has variance σ², and they are correlated.",
                    {_GATHERED: "3"},
                ),
                (
                    "terms left out",
                    f"This is the part from Z_{{n+1}} alone. {_GATHER}",
                    {_GATHERED: "weight_1**2"},
                ),
                ("square of the sum", _GATHER, {_GATHERED: "(weight_1 + weight_2 + 1) ** 2"}),
                (
                    "standard errors added",
                    f"That would hold if the errors moved as one. {_GATHER}",
                    {_GATHERED: "np.sqrt(np.cumsum(psi[:3] ** 2)).sum() ** 2"},
                ),
                (
                    "factor left out",
                    "In the variance of a sum, each covariance counts twice.",
                    {_GATHERED: f"({_GATHERED} + np.cumsum(psi[:3] ** 2).sum()) / 2"},
                ),
                (
                    "past left out",
                    "This is the variance of the total, before anything is forecast.",
                    {"sigma2 * squares": "process.acvf(2) @ [3, 4, 2]"},
                ),
                (
                    "news counted",
                    "This is the error after the news. The one before it is asked.",
                    {"weight_1**2 + ": ""},
                ),
                *_OTHER_WEIGHTS,
                ("square left out", _GATHER, {"**2": ""}),
                (
                    "index off by one",
                    "The errors start from ψ_0 = 1, and end with ψ_2.",
                    {_GATHERED: "np.sum(np.cumsum(psi[1:]) ** 2)"},
                ),
            ),
        ),
    ],
    hints=[
        "With a long past the innovations are the Z_t. Write X_{n+1}, X_{n+2} and X_{n+3} each as "
        "its forecast plus terms in Z_{n+1}, Z_{n+2} and Z_{n+3}.",
        "The new value reveals Z_{n+1}. For the total, gather the terms in each Z, then square.",
    ],
)

QUESTIONS = [BY_HAND, SIMULATE, AUTOCOVARIANCE, ONE_STEP, EXPERIMENT, NEWS, AUTOCOVARIANCE_2]
