"""Plot the series and describe it. Marked by hand."""

from tsedu.checks import Question

LOOK = Question(
    "look_at_the_series",
    "Look at it",
    points=3,
    rubric=[
        "1: a labelled plot of the series, and one more figure that bears on a choice.",
        "1: trend, season and anything unusual are described as the figures show them.",
        "1: it is said, with a reason, whether to take logs, and which methods are ruled out.",
    ],
    hints=["Does the swing follow the level? What is left once trend and season are taken out?"],
)
