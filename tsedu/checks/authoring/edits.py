"""Earlier ways to write a mistake, which teachers' files may still use. New ones use a table."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

from tsedu.checks.causes.steps import following, steps_of
from tsedu.checks.judging.parts import Mistake

# The mistake's name, its message, and the pieces of text to replace.
Edit: TypeAlias = tuple[str, str, Mapping[str, str]]


def edited(
    function: Callable[..., Any], changes: Mapping[str, str], answer: str | None = None
) -> Callable[..., Any]:
    """`function` with pieces of its text replaced, wherever they stand.

    With `answer`, `function` is a question's `worked`, and the result computes that one answer
    from what is given.
    """
    original = steps_of(function, answer is not None)
    if original is None:
        raise TypeError(f"{function!r} cannot be edited; write it with `def`, in a file")
    source = original.source
    for old, new in changes.items():
        if old not in source:
            raise ValueError(f"{function.__name__} has no {old!r}; copy the text to replace")
        source = source.replace(old, new)
    return following(original, source, answer, {})


def edits(solution: Callable[..., Any], answer: str | None, *rows: Edit) -> list[Mistake]:
    """`answer` names a variable of a question's `worked`; for a function's `right`, it is None."""
    return [Mistake(name, words, edited(solution, change, answer)) for name, words, change in rows]


def two_faults(
    right: Callable[..., Any], hint: str, first: Sequence[Edit], second: Sequence[Edit]
) -> list[Mistake]:
    """Every state of some code to mend. With either fault gone, it earns half of the points.

    Each list starts with its fault as the sheet gives it, and goes on with wrong ways to mend it.
    """
    found = [Mistake(n, words, edited(right, each), 0.5) for n, words, each in (*first, *second)]
    for one in first:
        for other in second:
            name, words = f"{one[0]} and {other[0]}", f"{one[1]} {other[1]}"
            if one is first[0] and other is second[0]:
                name, words = "both faults remain", hint
            found.append(Mistake(name, words, edited(right, {**one[2], **other[2]})))
    return found
