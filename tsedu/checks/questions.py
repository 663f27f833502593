"""Where earlier releases kept the course's questions. `_aliases` serves their modules `sNAME`."""

from tsedu.checks.authoring.loading import every_question, latest_edition, questions_of, sheet_names

__all__ = ["every_question", "latest_edition", "questions_of", "sheet_names"]
__path__: list[str] = []
