"""The limit of the kernel forecast of an AR(1), when the bandwidth never shrinks."""

from typing import Any

from tsedu.checks import Given, Question, Value, on_paper


def _limit(phi: float, b: float) -> Any:
    # The past values X_j have the density N(0, γ(0)).
    gamma_0 = 1 / (1 - phi**2)
    # The kernel multiplies it by a density N(y, b²). Complete the square in the exponent: the
    # product is Gaussian again, with mean k y and variance k b².
    k = gamma_0 / (gamma_0 + b**2)
    spread = k * b**2
    # What came next is φ X_j + Z_{j+1}, and the noise has no part in the weights.
    limit_slope = phi * k
    limit_variance = 1 + phi**2 * spread
    # The truth is N(φ y, 1): the forecast is pulled towards 0, and its region is too wide.
    return limit_slope, limit_variance


def _precision(g: Given) -> float:
    """Of the weighted past values: the process's and the kernel's add up."""
    return float(1 - g.phi**2 + g.b**-2)


MISTAKES = """
[limit_slope]
bias left out: Past values are denser towards 0, so the neighbours of y do not average y.
    => phi
step left out: This is the slope of the weighted X_j. The forecast is of X_{j+1}.
    phi * k => k

[limit_slope: sometimes]
equal weights: That is the limit as b grows. Here, values near y count for more.
    => 0

[limit_variance]
noise left out: X_{j+1} is φ X_j plus a new noise.
    1 + phi**2 * spread => phi**2 * spread
density left out: The weighted X_j do not have variance b²: their own density counts too.
    k * b**2 => b**2
noise alone: This is σ². The weighted X_j are spread around their mean, which adds to it.
    => 1

[limit_variance: sometimes]
kernel added to the noise: The kernel weighs X_j, whose variance then reaches X_{j+1} times φ².
    => 1 + b**2

[limit_slope, limit_variance: sometimes]
σ² for γ(0): The past values have variance γ(0) = σ² / (1 − φ²).
    1 / (1 - phi**2) => 1
square left out: The kernel is a Gaussian density of variance b², not b.
    gamma_0 + b**2 => gamma_0 + b
    k * b**2 => k * b
factor of 2: The kernel exp(−d² / (2 b²)) has variance b².
    gamma_0 + b**2 => gamma_0 + 2 * b**2
    k * b**2 => k * 2 * b**2
wrong variance: The past values have variance γ(0) = σ² / (1 − φ²).
    (1 - phi**2) => (1 - phi)
γ(0) upside down: The past values have variance γ(0) = σ² / (1 − φ²).
    1 / (1 - phi**2) => 1 - phi**2

[limit_slope: sometimes]
shares exchanged: Try b near 0: the neighbours then stand at y itself, so k must tend to 1.
    phi * k => phi * (1 - k)

[limit_variance: sometimes]
step left out: This is the variance of the weighted X_j. What is asked is that of X_{j+1}.
    1 + phi**2 * spread => spread
variance of the series: This is γ(0), the limit for equal weights. The kernel narrows it.
    1 + phi**2 * spread => gamma_0
factor not squared: The variance of φ X_j is φ² times that of X_j.
    phi**2 * spread => phi * spread
"""

TOO_WIDE = Question(
    "a_bandwidth_that_stays",
    "A bandwidth that never shrinks",
    points=4,
    draw=lambda rng: {"phi": int(rng.integers(12, 19)) / 20, "b": int(rng.integers(13, 21)) / 10},
    worked=_limit,
    parts=[
        Value(
            "limit_slope",
            lambda g: g.phi / g.b**2 / _precision(g),
            allowed=[on_paper(_limit, "limit_slope", 3)],
            atol=0.002,
            decimals=3,
        ),
        Value(
            "limit_variance",
            lambda g: 1 + g.phi**2 / _precision(g),
            allowed=[on_paper(_limit, "limit_variance", 3)],
            follows=lambda g, answers: 1 + g.phi * answers.limit_slope * g.b**2,
            atol=0.003,
            decimals=3,
        ),
    ],
    hints=[
        "In the limit, X_j has the density N(0, γ(0)) times the kernel around y, normalised.",
        "A product of two Gaussian densities is Gaussian: complete the square in the exponent.",
        "Having the weighted mean and variance of X_j, use X_{j+1} = φ X_j + Z_{j+1}.",
    ],
    mistakes=MISTAKES,
)
