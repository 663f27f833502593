"""How a wrong answer can stand to the right one, whatever the question."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from tsedu._support.inputs import Array, counted
from tsedu.checks.judging.compare import Tolerance, agree
from tsedu.checks.judging.verdict import Cause

MOST_CHANCE = 0.08  # of fitting by luck, beyond which a cause is not worth the risk

Guess: TypeAlias = tuple[Cause, Array]  # a cause, and the answer that it would give


@dataclass(frozen=True)
class Pair:
    """An answer and the right one, with the `inputs` that they come from."""

    got: Array
    want: Array
    inputs: Mapping[str, Any]


def relations(pairs: Sequence[Pair], tolerance: Tolerance) -> list[Cause]:
    """Those that hold for every pair: a function has one pair for each input."""
    with np.errstate(all="ignore"):
        if len(pairs) == 1:
            (pair,) = pairs
            found = [
                *fitting(pair.got, list(guesses(pair)), tolerance),
                *_patterns(pair, tolerance),
            ]
            return found or _constant(pairs, tolerance)
        return shared_relations(pairs, tolerance) or _constant(pairs, tolerance)


def shared_relations(pairs: Sequence[Pair], tolerance: Tolerance) -> list[Cause]:
    wrong = [pair for pair in pairs if not agree(pair.got, pair.want, tolerance)]
    fits = []
    for pair in pairs:
        fit = [cause for cause, value in guesses(pair) if agree(pair.got, value, tolerance)]
        fit += _patterns(pair, tolerance)
        # Too short an input cannot show a shift or an exchange, so it has no say on them.
        if pair.want.size > 2 or any(pair is each for each in wrong):
            fits.append(fit)
        elif pair.want.any():
            fits.append([*fit, _SHIFTED])
    shared = [cause for cause in fits[0] if all(cause in each for each in fits)]
    return list(dict.fromkeys(shared))


def rounding(pairs: Sequence[Pair], tolerance: Tolerance, due: int | None) -> Cause | None:
    """Whether these are the right numbers, cut to too few decimals."""
    if any(pair.got.shape != pair.want.shape or not pair.got.size for pair in pairs):
        return None
    got = np.concatenate([pair.got.ravel() for pair in pairs])
    want = np.concatenate([pair.want.ravel() for pair in pairs])
    kept = decimals(got)
    if kept is None or not np.isfinite(want).all():
        return None
    error, scale = np.abs(got - want).max(), np.abs(want).max()
    cut = np.allclose(np.trunc(want * 10**kept), got * 10**kept, rtol=0, atol=1e-6)
    # 0.3 for 0.33 may be another number altogether; 0.46 for 0.455 is not.
    digits = np.abs(got).max() * 10**kept >= 10 or got.size > 1
    if (error > 0.5001 * 10.0**-kept and not cut) or error > 0.1 * scale or not digits:
        return None
    if len(pairs) > 1:
        return Cause("rounded too early", "The values are right, but rounded. Return them whole.")
    due = due or math.ceil(-math.log10(2 * max(tolerance.width(want), 1e-12)))
    advice = f"It is right as far as it goes: give {counted(due, 'decimal')}."
    return Cause("rounded too early", advice) if kept < due else None


def shortened(pair: Pair, due: int | None) -> list[Cause]:
    """Right to the few decimals that are typed: too few to rule out another cause."""
    kept = decimals(pair.got)
    if not kept or not due or kept >= due or pair.got.shape != pair.want.shape:
        return []
    advice = f"If you rounded it, give {counted(due, 'decimal')}."
    fits = np.abs(pair.got - pair.want).max() <= 0.5001 * 10.0**-kept
    return [Cause("too few decimals", advice)] * bool(fits)


def typed_width(got: Array, tolerance: Tolerance) -> float:
    """How far a value may be from `got`, and still give it to its last decimal."""
    kept = decimals(got)
    return 0 if kept is None else min(0.6 * 10.0**-kept, tolerance.width(got))


def fitting(got: Array, candidates: Sequence[Guess], tolerance: Tolerance) -> list[Cause]:
    """The causes that give `got` to its last decimal, unless one was bound to by luck."""
    if not got.size or not np.isfinite(got).all():
        return []
    typed, scale = typed_width(got, tolerance), np.abs(got).max()
    # A large answer may be made from a rounded one, as a square is from its root.
    width = max(typed, min(2e-4 * scale, 100 * tolerance.width(got)))
    gaps = [
        (np.abs(value.ravel() - got.ravel()).max(), cause)
        for cause, value in candidates
        if value.size == got.size and np.isfinite(value).all()
    ]
    # Among many candidates near the answer, one may well fall on it.
    near = 1 + len({round(gap / width) for gap, _ in gaps if width < gap < 0.4 * scale})
    if not scale or near * min(1, width / (0.4 * scale)) ** min(got.size, 3) > MOST_CHANCE:
        return []
    return list(dict.fromkeys(cause for gap, cause in gaps if gap <= width))


def decimals(values: Array) -> int | None:
    """How many were typed; None if the numbers are as a computer leaves them."""
    exact = (d for d in range(8) if np.allclose(values, values.round(d), rtol=1e-13, atol=1e-13))
    return next(exact, None) if np.isfinite(values).all() else None


def guesses(pair: Pair) -> Iterator[Guess]:
    want = pair.want
    for name, advice, value in [
        ("flipped sign", "The size is right and the sign is not.", -want),
        ("root left out", "This is the square of what is asked.", want**2),
        ("root too many", "This is the square root of what is asked.", np.sqrt(want)),
        ("factor of 100", "This is 100 times too large: no percentage is asked.", want * 100),
        ("factor of 100", "This is 100 times too small: is it asked in per cent?", want / 100),
        ("factor of 2", "This is twice what is asked.", want * 2),
        ("factor of 2", "This is half of what is asked.", want / 2),
        ("log left in", "This is the logarithm of what is asked.", np.log(want)),
        ("log left out", "This is the exponential of what is asked.", np.exp(want)),
        ("ratio upside down", "This is 1 over what is asked.", 1 / want),
        ("complement", "This is 1 minus what is asked.", 1 - want),
    ]:
        yield Cause(name, advice), value
    if (want < 0).any() and (want > 0).any():
        yield Cause("signs lost", "The sizes are right, but some are negative."), np.abs(want)
    if want.ndim == 1:
        order = "The values are right, in the opposite order."
        yield Cause("reversed order", order), want[::-1]
        yield Cause("running sum", "These are the running sums of what is asked."), want.cumsum()
        steps = "These are the steps from one value to the next: add them up."
        yield Cause("running sum left out", steps), np.diff(want, prepend=0)
        for end, rest in ("first", want[1:]), ("last", want[:-1]):
            advice = f"The values are right, but the {end} one is missing."
            yield Cause("index off by one", advice), rest
    if want.ndim == 2:
        yield Cause("transposed", "Rows and columns are exchanged."), want.T
    for name, value in pair.inputs.items():
        yield from _with_input(want, name, value)


def _with_input(want: Array, name: str, value: Any) -> Iterator[Guess]:
    try:
        numbers = np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        return
    if name.startswith("_") or numbers.ndim > 1:
        return
    is_series = numbers.size > 2 and name in ("x", "y", "values", "series")
    if is_series or name == "n":
        n = numbers.size if is_series else float(numbers.sum())
        for factor, words in (
            (n / max(n - 1, 1), "n / (n − 1)"),
            ((n - 1) / max(n, 1), "(n − 1) / n"),
        ):
            advice = f"This is {words} times what is asked: count what you divide by."
            yield Cause("wrong divisor", advice), want * factor
        yield Cause("sum for mean", "This is n times what is asked."), want * n
        yield Cause("mean for sum", "This is what is asked, divided by n."), want / n
        advice = "This is what is asked, divided by √n, as for the error of a mean."
        yield Cause("√n too many", advice), want / np.sqrt(n)
    if is_series or (name in ("mean", "mu") and not numbers.ndim):
        mean = numbers.mean()
        yield Cause("mean left out", "This is too low by the mean: add it back."), want - mean
        yield Cause("mean left in", "This is too high by the mean."), want + mean
    if name in ("sigma2", "variance") and not numbers.ndim:
        for factor, words in (float(numbers), "σ²"), (float(np.sqrt(numbers)), "σ"):
            yield Cause(f"{words} left out", f"A factor {words} is missing."), want / factor
            yield Cause(f"{words} too many", f"There is a factor {words} too many."), want * factor


_SHIFTED = Cause("index off by one", "The values are right, but shifted by one place.")


def _patterns(pair: Pair, tolerance: Tolerance) -> Iterator[Cause]:
    """Relations that leave some entries free."""
    got, want = pair.got.ravel(), pair.want.ravel()
    if pair.want.ndim > 1 or pair.got.ndim > 1 or not want.size:
        return
    if pair.want.ndim and got.size == want.size + 1:
        for end, rest in ("start", got[1:]), ("end", got[:-1]):
            if agree(rest, want, tolerance):
                yield Cause("index off by one", f"There is one value too many, at the {end}.")
    if got.size != want.size or want.size < 3:
        return
    early, late = slice(None, -1), slice(1, None)
    for mine, theirs in (early, late), (late, early):
        if np.ptp(want[theirs]) > 10 * tolerance.width(want):
            yield from [_SHIFTED] * agree(got[mine], want[theirs], tolerance)
    wrong = np.flatnonzero(~tolerance.holds(got, want))
    exchanged = wrong.size == 2 and agree(got[wrong[::-1]], want[wrong], tolerance)
    if exchanged and not agree(got[::-1], want, tolerance):
        yield Cause("entries swapped", "Two of the values are in each other's place.")
    if want.size >= 20 and wrong.size and wrong[0] < 3 and wrong[-1] < want.size / 4:
        yield Cause("wrong start", "Only early values are wrong: look at how the recursion starts.")
    if want.size >= 500 and _another_sample(got, want):
        advice = (
            "It has the right kind of memory, but is unrelated to the data that you were given."
        )
        yield Cause("other random numbers", f"{advice} Did you simulate new ones?")


def _another_sample(got: Array, want: Array) -> bool:
    """The same memory, but no link at any short lag."""
    links = [np.corrcoef(np.roll(got, lag), want)[0, 1] for lag in range(-10, 11)]
    mine, theirs = (np.corrcoef(x[1:], x[:-1])[0, 1] for x in (got, want))
    return bool(abs(mine - theirs) < 0.1 and np.abs(links).max() < 0.4)


def _constant(pairs: Sequence[Pair], tolerance: Tolerance) -> list[Cause]:
    """One offset, or one factor, for all the entries of each answer."""
    if any(pair.got.shape != pair.want.shape or not pair.want.size for pair in pairs):
        return []
    if all(pair.want.size == 1 for pair in pairs):
        got, want = (np.array([getattr(p, side).item() for p in pairs]) for side in ("got", "want"))
        pairs = [Pair(got, want, {})]
    if not any(p.want.size > 2 and np.ptp(p.want) > 30 * tolerance.width(p.want) for p in pairs):
        return []
    if all(agree(p.got - np.mean(p.got - p.want), p.want, tolerance) for p in pairs):
        advice = "Every value is off by the same amount: a term is missing, or is one too many."
        return [Cause("constant offset", advice)]
    factors = [np.vdot(p.got, p.want) / np.vdot(p.want, p.want) for p in pairs]
    if all(agree(p.got / f, p.want, tolerance) for p, f in zip(pairs, factors, strict=True)):
        advice = "Every value is off by the same factor: look at what you multiply or divide by."
        return [Cause("constant factor", advice)]
    return []
