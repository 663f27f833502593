"""The first edition of `name_the_fault`, in which the tests may disagree with the eye."""

from dataclasses import replace
from functools import partial

from ..name_the_fault import READ, draw_three, plain_residuals

FIRST_READ = replace(
    READ,
    id="read_the_residuals",
    draw=partial(draw_three, residuals=plain_residuals),
    edition=1,
    replaces=None,
)
