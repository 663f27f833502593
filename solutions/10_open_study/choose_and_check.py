"""Choose a method by a backtest, and check it. Marked by hand."""

from tsedu.checks import Question

CHOOSE = Question(
    "choose_and_check",
    "Choose a method, and check it",
    points=4,
    rubric=[
        "2: two methods or more are backtested beside a naive benchmark, on `x` alone, at the "
        "study's horizon.",
        "1: the choice follows from those scores, and a near tie is called one.",
        "1: the chosen method's residuals or coverage are checked, and any fault is admitted.",
    ],
    hints=[
        "`ts.backtest(x, methods, horizon, period=period, level=0.8)` scores intervals too.",
        "`ts.validate` checks an ARIMA fit. For any other, look at the ACF of its residuals.",
    ],
)
