"""How an answer is judged. Students call `open_sheet`; authors declare a `Question`."""

from tsedu.checks.audit import audit
from tsedu.checks.parts import Choice, Function, Mistake, Model, Value
from tsedu.checks.question import Question
from tsedu.checks.sheet import Unsolved, open_sheet

__all__ = [
    "Choice",
    "Function",
    "Mistake",
    "Model",
    "Question",
    "Unsolved",
    "Value",
    "audit",
    "open_sheet",
]
