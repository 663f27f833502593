"""A teacher's own sheet as students get it: their numbers, and nothing that could judge them."""

import base64
import hashlib
import json
import re
import zlib
from collections.abc import Sequence
from typing import Any

import numpy as np
from IPython.display import display

from tsedu.checks.authoring.question import Given, Question, public
from tsedu.checks.authoring.variants import OwnQuestion, variant_of
from tsedu.checks.encoding import decoded, encoded
from tsedu.checks.feedback import Note
from tsedu.checks.judging.collect import collect
from tsedu.checks.judging.compare import as_numbers
from tsedu.checks.judging.forms import option_meant
from tsedu.checks.judging.parts import Choice, Function, Json, Model, Part
from tsedu.checks.sheet import Sheet, is_stub, marked_by_hand

FORMAT = 2  # 1 has no questions that are marked by hand, and is written where that will do

_HEAD = re.compile(r"tsedu hand-out (\d+) ([0-9a-f]{16}) ")
_UNJUDGED = "Whether it is right, you learn when the sheet is marked."
_UNSEEN = "Answer above this cell, and save the notebook with its figures. No check can see them."


class Handout(Sheet):
    """A sheet whose `check` tells only whether an answer of the right kind is there."""

    def __init__(self, text: str, identifier: object, namespace: dict[str, Any]) -> None:
        self._data = _read(text)
        questions = [
            Question(
                id,
                each["title"],
                points=each["points"],
                parts=[Part(name, _withheld) for name in each["parts"]],
                hints=each["hints"],
                rubric=() if each["parts"] else ["withheld"],
            )
            for id, each in self._data["questions"].items()
        ]
        super().__init__(questions, identifier, namespace)

    def given(self, question: str) -> Given:
        """Your own numbers and series for a question."""
        variants = self._data["questions"][self._find(question).id]["variants"]
        mine = variants[variant_of(self.identifier, question, len(variants))]
        values = self._data["values"]
        return Given(**{name: decoded(json.loads(values[at])) for name, at in mine.items()})

    def check(self, question: str) -> Note:
        """Say whether you have filled in an answer of the right kind; not whether it is right."""
        if (asked := self._find(question)).by_hand:
            return self._offering(asked, Note(f"✎ {marked_by_hand(asked)}.", (_UNSEEN,)))
        if faults := self._faults(asked.id):
            return self._stale() or self._offering(
                asked, Note("○ Not filled in yet.", faults, "blank")
            )
        return self._stale() or Note("Filled in.", (_UNJUDGED,))

    def solution(self, question: str) -> Note:
        """There is none in a hand-out."""
        return Note("This sheet is marked by your teacher: it has no solutions and no practice.")

    practice = solution

    def score(self) -> None:
        """Show which questions are filled in."""
        faults = {q.title: self._faults(id) for id, q in self._questions.items() if not q.by_hand}
        lines = [f"{title}: {' '.join(each) or 'filled in.'}" for title, each in faults.items()]
        lines += self._by_hand()
        lines += ["Type your identifier in the first cell."] * (not self.identifier)
        done = sum(not each for each in faults.values())
        display(self._stale() or Note(f"Filled in: {done} of {len(faults)}.", (*lines, _UNJUDGED)))

    def __repr__(self) -> str:
        return super().__repr__() if self.identifier else "No identifier yet: type yours above."

    def _faults(self, question: str) -> tuple[str, ...]:
        parts = self._data["questions"][question]["parts"].items()
        faults = ((name, _shape_fault(self._namespace, name, shape)) for name, shape in parts)
        return tuple(f"`{name}` {fault}." for name, fault in faults if fault)


def hand_out(questions: Sequence[OwnQuestion], only_for: str | None = None) -> str:
    """The text that `Handout` opens: with every variant, or with those of one identifier."""
    values: dict[str, int] = {}  # a series that all variants share is stored once
    listed = {}
    for question in questions:
        givens = _variants(question) if only_for is None else [question.given(only_for)]
        listed[question.id] = {
            "title": question.title,
            "points": question.points,
            "hints": list(question.hints),
            "parts": {part.name: _shape(part, givens[0]) for part in question.parts},
            "variants": [
                {name: values.setdefault(text, len(values)) for name, text in _as_json(given)}
                for given in givens
            ],
        }
    packed = zlib.compress(json.dumps({"questions": listed, "values": list(values)}).encode())
    digest = numbers_digest(questions) if only_for is None else "0" * 16
    version = FORMAT if any(question.by_hand for question in questions) else 1
    return f"tsedu hand-out {version} {digest} {base64.b64encode(packed).decode()}"


def numbers_digest(questions: Sequence[OwnQuestion]) -> str:
    """Stands for all the numbers, rounded so that it is the same on every machine."""
    digest = hashlib.sha256()
    for question in sorted(questions, key=lambda question: question.id):
        for _, text in (pair for given in _variants(question) for pair in _as_json(given)):
            rounded = json.loads(text, parse_float=lambda digits: f"{float(digits):.6g}")
            digest.update(json.dumps([question.id, rounded]).encode())
    return digest.hexdigest()[:16]


def numbers_in(code: str) -> str | None:
    """The `numbers_digest` of the hand-out that this code holds."""
    return head[2] if (head := _HEAD.search(code)) else None


def _variants(question: OwnQuestion) -> list[Given]:
    return [question.variant(number) for number in range(question.variants if question.draw else 1)]


def _as_json(given: Given) -> list[tuple[str, str]]:
    return [(name, json.dumps(encoded(value))) for name, value in public(given).items()]


def _shape(part: Part, given: Given) -> Json:
    """The kind of answer. Not its length, which could give away the order of a model."""
    if isinstance(part, Function):
        return {"kind": "function"}
    if isinstance(part, Choice):
        return {"kind": "choice", "options": sorted(map(str, part.options))}
    if isinstance(part, Model):
        return {"kind": "model", "attributes": list(part.attributes)}
    right = part.right(given)
    return {"kind": "text" if isinstance(right, str) else "array" if np.ndim(right) else "number"}


def _shape_fault(namespace: dict[str, Any], name: str, shape: Json) -> str | None:
    answer, kind = namespace.get(name, ...), shape["kind"]
    if answer is ... or (kind == "function" and is_stub(answer)):
        return "is not answered"
    if kind == "function":
        return None if callable(answer) else "must be a function: define it with `def`"
    value = collect(namespace, {"name": name} | shape).get("value")
    if kind == "choice" and option_meant(value, shape["options"]) is None:
        return f"must be one of {', '.join(shape['options'])}"
    if kind == "model" and (not isinstance(value, dict) or "object" in value):
        return "is not the kind of model that is asked for"
    if kind in ("number", "array"):
        numbers = as_numbers(value, np.zeros(() if kind == "number" else 2))
        if numbers is None or (kind == "number" and numbers.size != 1):
            return "must be one number" if kind == "number" else "must be an array of numbers"
    return None


def _read(text: str) -> Json:
    head = _HEAD.match(text)
    if head and int(head[1]) > FORMAT:
        raise ValueError("this sheet was made by a newer tsedu; upgrade tsedu to open it")
    try:
        return json.loads(zlib.decompress(base64.b64decode(text[head.end() if head else 0 :])))
    except (ValueError, zlib.error):
        raise ValueError(
            "the cell that holds HANDOUT has been changed; copy it again from the blank sheet"
        ) from None


def _withheld(given: Given) -> None:
    raise LookupError("a hand-out holds no answers")
