"""The questions of the course: module `sNAME` holds the `QUESTIONS` of sheet NAME."""

import importlib
import pkgutil

from tsedu._support.inputs import as_option
from tsedu.checks.authoring.question import Question


def sheet_names() -> list[str]:
    modules = (module.name for module in pkgutil.iter_modules(__path__))
    return sorted(name[1:] for name in modules if name.startswith("s"))


def questions_of(sheet: str, edition: int | None = None) -> list[Question]:
    """Those of one edition; by default, of the latest."""
    latest = latest_edition(sheet)
    if edition is not None and edition not in range(1, latest + 1):
        raise ValueError(
            f"this tsedu has no edition {edition!r} of the sheet {sheet}, only up to {latest}; "
            "upgrade tsedu, or copy the cell with `open_sheet` again from the blank sheet"
        )
    current: list[Question] = []
    for question in sorted(every_question(sheet), key=lambda question: question.edition):
        if question.edition <= (edition or latest):
            ids = [each.id for each in current]
            at = ids.index(question.replaces) if question.replaces else len(ids)
            current[at : at + 1] = [question]
    return current


def latest_edition(sheet: str) -> int:
    return max(question.edition for question in every_question(sheet))


def every_question(sheet: str) -> list[Question]:
    """Those of all editions."""
    name = as_option(sheet, "the sheet", sheet_names())
    return list(importlib.import_module(f"{__name__}.s{name}").QUESTIONS)
