"""State the forecast in plain words, and defend it. Marked by hand."""

from tsedu.checks import Question

DEFEND = Question(
    "defend_the_forecast",
    "Defend it",
    points=4,
    rubric=[
        "1: a forecast and its interval are stated in plain words, with the date and the level.",
        "2: the scores on what was held back are set against the benchmark, the promised 80 % "
        "and the backtest, and any gap is explained.",
        "1: an assumption is named that would ruin this forecast, with how one would notice.",
    ],
    hints=["Write for someone who must act on the forecast, and has not taken this course."],
)
