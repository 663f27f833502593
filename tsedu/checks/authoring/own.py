"""A teacher's own questions, from a Python file outside the package."""

import sys
import traceback
import types
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from tsedu.checks.authoring.question import Given, Question, canonical, digest_of, seeded
from tsedu.checks.questions import questions_of, sheet_names

VARIANTS = 100


@dataclass(frozen=True, kw_only=True)
class OwnQuestion(Question):
    """Its numbers come in so many `variants`, which a hand-out can hold without the code."""

    variants: int
    secret: str

    def variant(self, number: int) -> Given:
        rng = seeded(self.secret, f"variant {number}", self.id)
        return Given(**self.draw(rng)) if self.draw else Given()

    def given(self, identifier: str) -> Given:
        return self.variant(variant_of(identifier, self.id, self.variants))


def variant_of(identifier: str, question: str, variants: int) -> int:
    """Chosen for each question apart, so that two students hardly ever share a whole sheet."""
    return digest_of(canonical(identifier), question) % variants


def find_questions(sheet: str, file: Path | None, edition: int | None = None) -> Sequence[Question]:
    """The questions of a sheet of the course, or those in a teacher's `file`."""
    if file is None:
        return questions_of(sheet, edition)
    if file.stem != sheet:
        raise ValueError(
            f"the sheet {sheet!r} has its questions in {file.name}; give both the same name, "
            "which is how the marker pairs them"
        )
    return own_questions(file)


def own_questions(path: Path) -> list[OwnQuestion]:
    """The `QUESTIONS` of a file, whose name without `.py` is the name of the sheet."""
    if path.stem in sheet_names():
        raise ValueError(f"{path.stem} is the name of a sheet of the course; rename {path}")
    if not path.is_file():
        raise ValueError(f"there is no file of questions at {path}; check its name and folder")
    module = types.ModuleType(f"questions_of_{path.stem}")
    module.__file__ = str(path.resolve())
    sys.modules[module.__name__] = module  # dataclasses look their module up
    try:
        exec(compile(path.read_bytes(), path, "exec"), vars(module))
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [f" at line {frame.lineno}" for frame in frames if frame.filename == str(path)]
        raise ValueError(f"{path} fails{''.join(lines[-1:])} with {error!r}; mend it") from error
    questions, variants = vars(module).get("QUESTIONS"), vars(module).get("VARIANTS", VARIANTS)
    listed = isinstance(questions, list | tuple) and all(isinstance(q, Question) for q in questions)
    if not questions or not listed:
        raise ValueError(f"{path} must define QUESTIONS, a list of tsedu.checks.Question")
    if not isinstance(variants, int) or variants < 1:
        raise ValueError(f"VARIANTS is {variants!r} in {path}; make it a whole number, at least 1")
    secret = str(vars(module).get("SECRET", ""))
    return [OwnQuestion(**vars(each), variants=variants, secret=secret) for each in questions]
