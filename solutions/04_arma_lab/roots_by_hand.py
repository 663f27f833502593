"""From roots to weights."""

from typing import Any

import numpy as np
from numpy.random import Generator

import tsedu as ts
from tsedu.checks import Choice, Value, on_paper

from .common import LabQuestion, draw_process, process_of


def _draw_rival(rng: Generator) -> dict[str, Any]:
    # The size of the coefficients points to the wrong verdict, whichever is drawn.
    drawn, step = draw_process(rng), int(rng.integers(4))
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


MISTAKES = """
[my_phi]
flipped sign: φ(z) = 1 − φ_1 z − φ_2 z² − …: the coefficients of the polynomial are 1 and −φ_i.
    [phi_1, phi_2, phi_3] => [-phi_1, -phi_2, -phi_3]
flipped sign: A root's factor is 1 − z / root, with a minus.
    u = 1 / => u = -1 /
roots not inverted: The factors are 1 − z / root: neither z − root, nor 1 − root z.
    u = 1 / => u = 1 *
roots not inverted:
    [phi_1, phi_2, phi_3] => np.poly(ar_roots)[1:]
wrong divisor: Scale the polynomial so that its constant term is 1, not its leading one.
    [phi_1, phi_2, phi_3] => np.poly(ar_roots)[-2::-1]
wrong divisor:
    [phi_1, phi_2, phi_3] => -np.poly(ar_roots)[-2::-1]
product not expanded: These are the inverses of the roots. Multiply out the factors 1 − z / root.
    [phi_1, phi_2, phi_3] => u
polynomial for coefficients: φ(z) = 1 − φ_1 z − φ_2 z² − …: the coefficients of the polynomial are 1
    and −φ_i.
    [phi_1, phi_2, phi_3] => [1, -phi_1, -phi_2, -phi_3]
flipped sign: φ_3 is plus the product of the three 1 / root.
    [phi_1, phi_2, phi_3] => [phi_1, phi_2, -phi_3]

[my_phi: sometimes]
flipped sign: A root's factor is 1 − z / root, with a minus. φ(z) = 1 − φ_1 z − φ_2 z² − …: the
    coefficients of the polynomial are 1 and −φ_i.
    [phi_1, phi_2, phi_3] => [phi_1, -phi_2, phi_3]

[my_theta]
flipped sign: θ(z) = 1 + θ_1 z + θ_2 z²: the MA terms carry a plus.
    [theta_1, theta_2] => [-theta_1, -theta_2]
flipped sign: A root's factor is 1 − z / root, with a minus.
    w = 1 / => w = -1 /
roots not inverted:
    w = 1 / => w = 1 *
wrong divisor:
    [theta_1, theta_2] => np.poly(ma_roots)[-2::-1]
product not expanded:
    [theta_1, theta_2] => w
product not expanded:
    [theta_1, theta_2] => -w

[my_psi]
flipped sign: In the recursion for ψ_j, both θ_j and the φ_k ψ_{j−k} are added.
    [phi_1, phi_2, phi_3] => [-phi_1, -phi_2, -phi_3]
flipped sign:
    [theta_1, theta_2] => [-theta_1, -theta_2]
index off by one: Leave out ψ_0.
    [psi_1, psi_2, psi_3] => [1, psi_1, psi_2]
MA part left out: These are the weights of the AR part alone: add θ_j.
    [theta_1, theta_2] => [0, 0]
recursion left out: ψ_j is not θ_j + φ_j: each φ_k multiplies ψ_{j−k}.
    [psi_1, psi_2, psi_3] => [psi_1, theta_2 + phi_2, phi_3]
ratio upside down: This expands φ(z) / θ(z). ψ(z) is θ(z) / φ(z).
    [psi_1, psi_2, psi_3] => ts.ARMA(-np.array(my_theta), -np.array(my_phi)).psi(3)[1:]

[my_psi: sometimes]
ψ_0 left out: The sum runs up to k = j, where φ_j meets ψ_0 = 1.
    psi_1 + my_phi[1] => psi_1
    psi_1 + my_phi[2] => psi_1
sum cut short: Every φ_k counts, and not φ_1 alone.
    [phi_1, phi_2, phi_3] => [phi_1, 0, 0]
lags not reversed: φ_k goes with ψ_{j−k}: φ_1 meets the latest weight.
    psi_2 + my_phi[1] * psi_1 => psi_1 + my_phi[1] * psi_2

[rival_is_causal]
roots misjudged: The size of the coefficients does not decide. Causal means that both roots of 1 −
    φ_1 z − φ_2 z² have a modulus above 1.
    => _yes_or_no(np.abs(rival).max() < 1)
"""

BY_HAND = LabQuestion(
    "roots_by_hand",
    "From roots to weights",
    points=3,
    draw=_draw_rival,
    worked=_expand,
    parts=[
        Value(
            "my_phi",
            lambda g: process_of(g).ar,
            atol=0.001,
            decimals=4,
            allowed=[on_paper(_expand, "my_phi", 4)],
        ),
        Value(
            "my_theta",
            lambda g: process_of(g).ma,
            atol=0.001,
            decimals=4,
            allowed=[on_paper(_expand, "my_theta", 4)],
        ),
        Value(
            "my_psi",
            lambda g: process_of(g).psi(3)[1:],
            atol=0.005,
            decimals=4,
            allowed=[on_paper(_expand, "my_psi", 4)],
        ),
        Choice(
            "rival_is_causal",
            lambda g: _yes_or_no(ts.ARMA(g.rival).is_causal),
            options=["yes", "no"],
        ),
    ],
    hints=[
        "A polynomial with value 1 at z = 0 is the product of the factors 1 − z / root.",
        "ψ_1 = θ_1 + φ_1, and ψ_2 = θ_2 + φ_1 ψ_1 + φ_2. There is no θ_3.",
        "Two complex roots of 1 − φ_1 z − φ_2 z² have the same modulus, and product −1 / φ_2.",
    ],
    mistakes=MISTAKES,
)
