"""How verdicts read: their sentences are made here. Backticks mark code; all else stays text."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any, Literal, TypeAlias

from tsedu._support.inputs import counted

Status: TypeAlias = Literal["right", "wrong", "blank"]
Causes: TypeAlias = Sequence[tuple[Any, ...]]  # of `verdict.Cause`

SIGNS = {"right": "✓", "wrong": "✗", "blank": "○"}
HEADLINES = {"right": "✓ Right.", "wrong": "✗ Not yet.", "blank": "○ Not answered."}
COLOURS = {"right": "#009e73", "wrong": "#d55e00", "blank": "#999999", "note": "#0072b2"}

FOLLOWS = "an earlier answer"  # the cause that a teacher may pay for; an author's table may use it

# The sentence for each kind of finding. `it` is the answer, or what a function gave.
FINDINGS: dict[str, str | Callable[..., str]] = {
    # Of any answer
    "unreadable": "{it} could not be read: {error}",
    "no result": "{it} gave no result: {reason}.",
    "another kind": "{it} is not the kind of answer asked for.",
    "half mended": "One fault is mended, which earns {share:.0%} of the points.",
    "near": "It is within 1 %: either you rounded on the way, or a small detail differs.",
    "followed": "{it} follows rightly from an earlier wrong answer, so it earns its points.",
    "nothing followed": "Following earns no points from a 0, to a 0, or by repeating a number.",
    # Of a value
    "wrong text": "{it} is {got}: not right.",
    "no number": "{it} is {got}, where a number is expected.",
    "no array": "{it} is {got}, where an array of numbers is expected.",
    "wrong size": "{it} has {got} instead of {want}.",
    "wrong number": "{it} is {got}, which is not right.",
    "no entry right": "{it} is {got}, and no entry is right.",
    "some entries right": lambda it, right, size, first, got: (
        f"In {it}, {right} of its {size} entries {'is' if right == 1 else 'are'} right; "
        f"the first wrong one is {first}, where you have {got}."
    ),
    # Of a choice or a model
    "wrong option": "{it} is {got}, which is not the right choice.",
    "no option": "{it} is {got}.",
    "no model": "{it} is {got}, not the kind of model that is asked for.",
    "wrong model": "{it} is not the model that is asked for.",
    # Of a function
    "no function": "{it} must be a function.",
    "borrowed": "{it} calls tsedu's `{called}`.",
    "forbidden": "{it} uses `{called}`, which the question rules out.",
    "crash": lambda call, line, code, error: (
        f"`{call}` stops{f' at line {line} of its cell' if line else ''}"
        f"{f', `{code}`,' if code else ''} with {error.rstrip('.')}."
    ),
    "too slow": lambda call, line, code: (
        f"`{call}` did not finish in time, and was stopped at line {line} of its cell"
        f"{f', `{code}`' if code else ''}."
    ),
    "wrong result": "`{call}` gives `{got}`, where `{want}` is expected.",
    "another form": "{it} has another form.",
    "simpler inputs": lambda right: f"It is right on {counted(right, 'simpler input')}.",
    # After the cause, or in its place
    "wrong too": "Something else is wrong in its `{member}`.",
    "wrong elsewhere": "Something else is wrong on larger inputs: mend this, and check again.",
    "mend first": "Next step: mend `{earlier}` first, since this answer builds on it.",
    "check from": "Next step: go over your work from this step on: “{step}”.",
    "by hand": "Next step: work this call out on paper, and print each step of your function.",
    "hint": 'Next step: take the hints one at a time, with `sheet.hint("{question}")`.',
    # Of the entry of an open study
    "no entry": "{it} is no entry of your study.",
    "MAE": "The MAE is {score:.4g}, and must be at most {bar:.4g}.",
    "coverage": "The intervals hold {percent:.0f} % of the values.",
    "interval score": "Their score is {score:.4g}, and must be at most {bar:.4g}.",
    "earned": "The {what} earn their points.",
}
_AFTER_THE_CAUSE = ("wrong too", "wrong elsewhere")


def message(findings: Sequence[tuple[str, Mapping[str, Any]]], causes: Causes) -> str:
    """What was found, and then its likely cause."""
    before: list[str] = []
    after: list[str] = []
    for kind, facts in findings:
        words = FINDINGS[kind]
        sentence = words.format(**facts) if isinstance(words, str) else words(**facts)
        (after if kind in _AFTER_THE_CAUSE else before).append(sentence[0].upper() + sentence[1:])
    if advice := advice_on(causes):
        where = " on this input" * any(kind == "wrong elsewhere" for kind, _ in findings)
        before.append(f"Likely cause{where}: {names_of(causes)}. {advice}")
    return " ".join([*before, *after])


def names_of(causes: Causes) -> str:
    return ", or ".join(dict.fromkeys(name for name, *_ in causes))


def advice_on(causes: Causes, all_hold: bool = False) -> str:
    told, opening = [], "It seems that" if all_hold else "This is what comes out if"
    for advice, is_slip in dict.fromkeys(cause[1:3] for cause in causes):
        told.append(f"{opening} {advice}." if is_slip else advice)
        opening = "if" if is_slip and not all_hold else opening
    return (" Also: " if all_hold else " Or else: ").join(told)


def note_on(
    status: Status, points: float, most: float, parts: Sequence[tuple[str, Status, str]]
) -> "Note":
    """On a whole question, of which each part has a name, a status and a message."""
    headline = f"{HEADLINES[status]} {points:g} of {most:g} points."
    if status == "right":
        return Note(headline, kind="right")
    if status == "blank":
        names = ", ".join(f"`{name}`" for name, _, _ in parts)
        return Note(headline, (f"Fill in {names} above, and run that cell.",), "blank")
    states = {"right": "right", "blank": "not answered"}
    lines = (
        f"{SIGNS[each]} {words if each == 'wrong' else f'`{name}` is {states[each]}.'}"
        for name, each, words in parts
    )
    return Note(headline, tuple(lines), "wrong")


@dataclass(frozen=True, repr=False)
class Note:
    """A headline and some lines, in a box."""

    headline: str
    lines: tuple[str, ...] = ()
    kind: str = "note"

    def __repr__(self) -> str:
        return "\n".join([self.headline, *self.lines])

    def _repr_html_(self) -> str:
        lines = "".join(
            f'<div style="margin-top:0.3em">{as_html(line)}</div>' for line in self.lines
        )
        colour = COLOURS[self.kind]
        return (
            f'<div class="tex2jax_ignore mathjax_ignore" style="border-left:5px solid {colour};'
            f'background:{colour}18;padding:0.5em 0.9em">'
            f"<b>{as_html(self.headline)}</b>{lines}</div>"
        )


def as_html(line: str) -> str:
    return re.sub(r"`([^`]+)`", r"<code>\1</code>", escape(line))
