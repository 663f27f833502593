"""How an answer is judged. Students call `open_sheet`; authors declare a `Question`."""

from tsedu._aliases import old_names
from tsedu.checks.authoring.audit import audit
from tsedu.checks.authoring.edits import edited
from tsedu.checks.authoring.question import Given, Question
from tsedu.checks.causes.steps import on_paper
from tsedu.checks.judging.parts import DIRECT_SOLVE, Choice, Function, Mistake, Model, Value
from tsedu.checks.opening import open_sheet
from tsedu.checks.sheet import Unsolved
from tsedu.checks.standing import progress

__all__ = [
    "DIRECT_SOLVE",
    "Choice",
    "Function",
    "Given",
    "Mistake",
    "Model",
    "Question",
    "Unsolved",
    "Value",
    "audit",
    "edited",
    "on_paper",
    "open_sheet",
    "progress",
]
__getattr__ = old_names(__name__)
