from .authoring.audit import audit
from .authoring.edits import edited
from .authoring.question import Given, Question
from .causes.steps import on_paper
from .judging.parts import DIRECT_SOLVE, Choice, Function, Mistake, Model, Value
from .opening import open_sheet
from .sheet import Unsolved
from .standing import progress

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
