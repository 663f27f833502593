"""The first cell of a sheet: from its name to the object that checks it."""

import sys
from pathlib import Path

from tsedu.checks.authoring.loading import find_questions
from tsedu.checks.sheet import Sheet


def open_sheet(
    name: str,
    identifier: object = "",
    *,
    questions: str | None = None,
    handout: str | None = None,
    edition: int = 1,
) -> Sheet:
    """The sheet `name`, with the numbers that `identifier` draws, as it stood in `edition`.

    The master of a teacher's own sheet names its file of `questions`; in the students' copy,
    `tsedu sheets` puts a `handout` in its place.
    """
    namespace = sys._getframe(1).f_globals
    if handout is not None:
        from tsedu.checks.handout import Handout

        return Handout(handout, identifier, namespace)
    file = Path(questions) if questions else None
    return Sheet(find_questions(name, file, edition), identifier, namespace, name)
