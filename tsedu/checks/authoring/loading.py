"""Load the questions of a sheet NAME from beside its master: NAME.py, or a package NAME/.

The course's own are listed in `course.toml`, and are loaded from `solutions` as a teacher's are.
"""

import importlib.util
import sys
import tomllib
import traceback
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from types import ModuleType

from tsedu._support.course import course_folder
from tsedu._support.inputs import as_option
from tsedu.checks.authoring.question import Question
from tsedu.checks.authoring.variants import OwnQuestion

VARIANTS = 100


def load(path: Path) -> ModuleType:
    """Run a file or a package of questions afresh. It must define `QUESTIONS`."""
    path = path.resolve()
    file, name = path / "__init__.py" if path.is_dir() else path, f"tsedu.questions_of_{path.stem}"
    spec = importlib.util.spec_from_file_location(name, file) if file.is_file() else None
    if spec is None:
        raise ValueError(
            f"there is no file of questions at {file}; name NAME.py, or a folder NAME that has an "
            "__init__.py"
        )
    for earlier in [each for each in sys.modules if each.startswith(f"{name}.")]:
        del sys.modules[earlier]
    sys.modules[name] = module = importlib.util.module_from_spec(spec)
    try:
        exec(compile(file.read_bytes(), file, "exec"), vars(module))
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        own = [frame for frame in frames if Path(frame.filename).is_relative_to(path)]
        place = f"{own[-1].filename} fails at line {own[-1].lineno}" if own else f"{file} fails"
        said = f": {error}" if type(error) is ValueError else f" with {error!r}; mend it"
        raise ValueError(place + said) from error
    questions = vars(module).get("QUESTIONS")
    listed = isinstance(questions, list | tuple) and all(isinstance(q, Question) for q in questions)
    if not questions or not listed:
        raise ValueError(
            f"{file} must define QUESTIONS, a list of tsedu.checks.Question; if it is one file of "
            "a folder of questions, name that folder"
        )
    return module


def files_of(*paths: Path) -> list[Path]:
    """These files, and the code in these folders."""
    return [file for path in paths for file in sorted(path.rglob("*.py")) or [path]]


def in_edition(questions: Sequence[Question], edition: int) -> list[Question]:
    """Those of one edition. A question stands in the place of the one that it replaces."""
    current: list[Question] = []
    for question in sorted(questions, key=lambda question: question.edition):
        if question.edition <= edition:
            ids = [each.id for each in current]
            at = ids.index(question.replaces) if question.replaces in ids else len(ids)
            current[at : at + 1] = [question]
    return current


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
    """A teacher's questions, whose numbers come in variants that a hand-out can hold."""
    if path.name == "__init__.py":
        raise ValueError(f"{path} is part of a folder of questions; name {path.resolve().parent}")
    if path.stem in sheet_names():
        raise ValueError(f"{path.stem} is the name of a sheet of the course; rename {path}")
    names = vars(load(path))
    variants, secret = names.get("VARIANTS", VARIANTS), str(names.get("SECRET", ""))
    if not isinstance(variants, int) or variants < 1:
        raise ValueError(f"VARIANTS is {variants!r} in {path}; make it a whole number, at least 1")
    return [OwnQuestion(**vars(q), variants=variants, secret=secret) for q in names["QUESTIONS"]]


@cache
def course_sheets() -> dict[str, Path]:
    """Where the questions of each sheet are. Any others there may be secret, and are not ours."""
    names = tomllib.loads((course_folder() / "course.toml").read_text("utf-8"))["lessons"]
    paths = {name: course_folder() / "solutions" / name for name in names}
    return {name: path if path.is_dir() else Path(f"{path}.py") for name, path in paths.items()}


def course_paths() -> list[Path]:
    """All that it takes to open a sheet of the course."""
    return [course_folder() / "course.toml", *course_sheets().values()]


def sheet_names() -> list[str]:
    return list(course_sheets())


@cache
def course_module(sheet: str) -> ModuleType:
    return load(course_sheets()[sheet])


def every_question(sheet: str) -> list[Question]:
    """Those of all editions."""
    return list(course_module(as_option(sheet, "the sheet", sheet_names())).QUESTIONS)


def latest_edition(sheet: str) -> int:
    return max(question.edition for question in every_question(sheet))


def questions_of(sheet: str, edition: int | None = None) -> list[Question]:
    """Those of one edition of a sheet of the course; by default, of the latest."""
    latest = latest_edition(sheet)
    if edition is not None and edition not in range(1, latest + 1):
        raise ValueError(
            f"this tsedu has no edition {edition!r} of the sheet {sheet}, only up to {latest}; "
            "upgrade tsedu, or copy the cell with `open_sheet` again from the blank sheet"
        )
    return in_edition(every_question(sheet), edition or latest)
