"""A remedy, followed to the letter, gives the right result.

The source is searched for messages that hold code. Each must be provoked by a trial, which runs
every piece of code in what the user is told. So a new message needs a new row in `TRIALS`.
"""

import ast
import functools
import inspect
import re
import warnings
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import pandas as pd
import pytest
import scipy

import tsedu
from tests.course import ROOT

# The checker, the command and the widgets speak of a student's code, of a shell and of their boxes.
ELSEWHERE = {"checks", "classroom", "widgets"}
# A call, an attribute, an argument with its value, or a function.
CODE = re.compile(
    r"(?<![\w.,'/-])(?:[a-z][a-z_]*(?:\.\w+)*[(\[](?!…)|[a-z_]+\.(?!csv|toml|xml|data)[a-z_]{3,}"
    r"|[a-zA-Z_]+=[^\s,=]|lambda )"
)


def pieces(message):
    """Each longest stretch of the message that starts like code, and is an argument of a call."""
    at = 0
    while start := CODE.search(message, at):
        at = start.end()
        for end in reversed([*re.finditer(r"[\w)\]'](?![\w(\[])", message[start.start() :])]):
            code = message[start.start() :][: end.end()]
            with suppress(SyntaxError), warnings.catch_warnings(action="ignore"):
                call = ast.parse(f"f({code})", mode="eval").body
                parts = [*call.args, *(keyword.value for keyword in call.keywords)]
                prose = ast.BoolOp | ast.IfExp | ast.Compare | ast.Name
                if not any(isinstance(part, prose) for part in parts) and " not " not in code:
                    yield code
                    at = start.start() + len(code)
                    break


def messages_with_code(source):
    """The line of each, and a pattern for what it prints."""
    done = set()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            done.add(node.value)  # a docstring
        if isinstance(node, ast.Dict):
            done.update(node.keys)
        if isinstance(node, ast.Call) and ast.unparse(node.func).startswith("re."):
            done.update(ast.walk(node))
        parts = node.values if isinstance(node, ast.JoinedStr) else [node]
        texts = [part.value if isinstance(part, ast.Constant) else None for part in parts]
        if node in done or not any(isinstance(text, str) for text in texts):
            continue
        done.update(parts)
        shown = "".join("x" if text is None else text for text in texts)
        if CODE.search(shown) and "\\" not in shown:
            yield node.lineno, ".*".join(re.escape(text or "") for text in texts)


class Trial(NamedTuple):
    """`call` gives a message. An argument in it is added to the call. Any other code gives a new
    value to the name `into`, or is the `result`. Then `sound` must hold of that result."""

    call: str
    sound: str
    given: str = ""
    into: str = "x"


def noise(n, seed=0):
    return np.random.default_rng(seed).normal(size=n)


def names_of(trial):
    months = pd.date_range("2015-01-01", periods=48, freq="MS")
    names = {name: getattr(tsedu, name) for name in tsedu.__all__}
    names |= {"tsedu": tsedu, "pd": pd, "np": np, "scipy": scipy, "noise": noise, "months": months}
    names |= {"near": lambda a, b, by=1e-9: np.abs(np.asarray(a) - np.asarray(b)).max() <= by}
    names |= {"line": (line := pd.Series(np.arange(48.0), months)), "x": line.copy()}
    names |= {"noisy": 50 + pd.Series(noise(48), months)}
    exec(trial.given, names)
    return names


def outcome(code, names):
    """The result or None, and what the user was told."""
    with warnings.catch_warnings(record=True, action="always") as heard:
        try:
            return eval(code, names), [str(warning.message) for warning in heard]
        except (ValueError, TypeError) as error:
            return None, [str(error)]


def with_arguments(call, code, names):
    """The arguments go to the first function of the call that takes them."""
    tree, added = (
        ast.parse(call),
        {k.arg: k for k in ast.parse(f"f({code})").body[0].value.keywords},
    )
    for node in ast.walk(tree):
        function = isinstance(node, ast.Call) and names.get(ast.unparse(node.func))
        if function and added.keys() <= inspect.signature(function).parameters.keys():
            node.keywords = [*({k.arg: k for k in node.keywords} | added).values()]
            return ast.unparse(tree)
    raise AssertionError(f"nothing in {call} takes {code}")


NEXT = "fit_drift(x).forecast(1).mean"
GOES_ON = "near(result, 48) and result.index[0] == pd.Timestamp('2019')"
UNEVEN = """days = 7 * np.arange(48) + np.random.default_rng(0).integers(-1, 2, 48)
x.index = pd.Timestamp('2024-02-01') + pd.to_timedelta(days, 'D')"""
AS_TEXT = UNEVEN + "\nx.index = x.index.strftime('%d/%m/%Y')"
WEEKLY = "result.tolist() == line.tolist() and set(np.diff(result.index.day_of_week)) == {0}"
SEASON = "x = 50 + pd.Series(np.resize([-90.0, 30, 20, 40], 48) + noise(48) / 99, months)"
SEASONAL = "near(result.forecast(4).mean, [-40, 80, 70, 90], 0.1)"
PRICE = """regressors = pd.DataFrame({'price': noise(48, 1)}, months)
x = noisy - 8 * regressors['price']"""
BY_PRICE = "near(result.beta, -8, 0.5)"
PRICED = "near(result.forecast(2, regressors=[1, -1]).mean, [42, 58], 1.5)"
WEEK = """days = pd.date_range('2024-01-01', periods=70)
x = pd.Series(days.day_of_week + 0.0, days)[days.day_of_week < 6]"""
LOCAL = """hours = pd.date_range('2024-03-30', periods=48, freq='h', tz='CET')
file = pd.Series(hours.hour, hours).to_csv().encode()"""


def of_a_file(text, sound, arguments=""):
    return Trial(f"read_series({text.encode()!r}, {arguments})", sound, into="result")


def monthly(*cells):
    return "".join(f"2020-{month:02};{cell}\n" for month, cell in enumerate(cells, 1))


TRIALS = {
    "newest first": Trial(NEXT, GOES_ON, "x = x[::-1]"),
    "text, newest first": Trial(NEXT, GOES_ON, "x = x.set_axis(months.strftime('%b %Y'))[::-1]"),
    "shuffled text": Trial(
        NEXT, GOES_ON, "x = x.set_axis(months.strftime('%b %Y')).sample(48, random_state=0)"
    ),
    "a value without a date": Trial(
        NEXT, GOES_ON, "x[pd.NaT] = 99; x.index = pd.to_datetime(x.index)"
    ),
    "labels that are no dates": Trial(
        NEXT, "near(result, 48)", "x.index = [f'r{i}' for i in range(48)]"
    ),
    "labels with no step": Trial(
        "regular(x)", "near(result, line)", "x.index = [f'r{i}' for i in range(48)]"
    ),
    "past the last date": Trial(
        "fit_drift(x).forecast(4000).mean",
        "near(result[-1], 4047)",
        "x.index = months.as_unit('ns')",
    ),
    "days, not months": Trial(
        NEXT,
        "result.index[0] == pd.Timestamp('2024-01-10')",
        "x = x[:9].set_axis([f'0{day}/01/2024' for day in range(1, 10)])",
    ),
    "uneven dates": Trial(NEXT, "near(result, 48) and result.index.year == 2025", UNEVEN),
    "uneven dates and a season": Trial(
        "difference(x, 4)", "near(result, 4) and len(result) == 44", AS_TEXT
    ),
    "uneven text": Trial("regular(x)", WEEKLY, AS_TEXT),
    "uneven periods": Trial("regular(x)", WEEKLY, UNEVEN + "\nx = x.to_period('D')"),
    "an unknown step": Trial("regular(x, step='weekly')", WEEKLY, UNEVEN),
    "a skipped month": Trial(
        "difference(x, 12)", "near(result.dropna(), 12)", "x = x.drop(months[20])"
    ),
    "a skipped row": Trial(
        "difference(x, 12)", "near(result.dropna(), 12)", "x = x.reset_index(drop=True).drop(20)"
    ),
    "a date twice": Trial(NEXT, GOES_ON, "x = x.iloc[np.r_[:20, 19:48]]"),
    "every date twice": Trial(NEXT, GOES_ON, "x = x.repeat(2)"),
    "a week of six days": Trial(
        "fit_seasonal_naive(x, period=7).forecast(6).mean", "near(result, range(6))", WEEK
    ),
    "closed every August": Trial(
        "fit_seasonal_naive(x, period=11).forecast(11).mean",
        "near(result, [1, 2, 3, 4, 5, 6, 7, 9, 10, 11, 12])",
        "x = pd.Series(months.month, months)[months.month != 8]",
    ),
    "gaps at the ends": Trial(NEXT, GOES_ON, "x.iloc[0] = np.nan"),
    "a gap": Trial(
        NEXT, "near(result, 48, 0.01)", "x += noise(48) / 999; x.iloc[9] = np.nan; order = 0, 1, 0"
    ),
    "gaps in an array": Trial(
        NEXT,
        "near(result, 48, 0.1)",
        "x = np.array(x) + noise(48) / 999; x[[0, 9]] = np.nan; order = 0, 1, 0",
    ),
    "gaps in a test": Trial(
        "jarque_bera(x)", "not result.rejected", "x = noisy; x.iloc[9] = np.nan"
    ),
    "an outlier": Trial("fit_auto(x).x", "result.max() == 5000", "x = noisy; x.iloc[9] = 5000"),
    "no such outlier": Trial(
        "fit_auto(x, keep_outliers=['2015']).x",
        "result.max() == 5000",
        "x = noisy; x.iloc[9] = 5000",
    ),
    "a pay day": Trial(
        "fit_auto(x) and x",
        "near(result.mean, 100 + 150 * (result.mean.index.day == 25), 3)",
        "days = pd.date_range('2023-01-01', periods=130)\n"
        "x = pd.Series(100 + 150 * (days.day == 25) + noise(130), days)",
        "result",
    ),
    "steady growth": Trial(
        "auto_arima(x).forecast(10).mean",
        "near(result / 1.08 ** np.arange(48, 58), 1, 0.05)",
        "x = 1.08**x * np.exp(noise(48) / 99)",
    ),
    "other dates": Trial("mae(x[1:], forecast)", "result == 1", "forecast = x[:-1]", "forecast"),
    "a whole forecast": Trial(
        "mae([48], forecast)", "result == 0", "forecast = fit_drift(x).forecast(1)", "forecast"
    ),
    "a whole forecast for bounds": Trial(
        "interval_score([47], *bounds)",
        "near(result, 3.92, 0.01)",
        "forecast, level = fit_naive(x).forecast(1), 0.95; bounds = forecast, forecast",
        "bounds",
    ),
    "bounds exchanged": Trial(
        "interval_score([47], *bounds)",
        "near(result, 3.92, 0.01)",
        "forecast, level = fit_naive(x).forecast(1), 0.95; bounds = forecast.interval()[::-1]",
        "bounds",
    ),
    "negative values, decomposed": Trial(
        "decompose(x, 4, seasonal='multiplicative')",
        "near(result.effects, [-90, 30, 20, 40], 0.1)",
        SEASON,
    ),
    "negative values, smoothed": Trial("fit_holt_winters(x, 4)", SEASONAL, SEASON),
    "a level of 0": Trial(
        "fit_holt_winters(x, 2, alpha=0, beta=0, gamma=0.5, initial_level=4, initial_slope=-1)",
        "near(result.level, 4 - np.arange(47))",
        "x = noisy",
    ),
    "negative values on logs": Trial(
        "fit_arima(x, (0, 0, 0), (0, 1, 0, 4), log=True)", SEASONAL, SEASON
    ),
    "gaps by least squares": Trial(
        "fit_arima(x, (1, 0, 0), method='css')",
        "near(result.mean, 50, 0.5)",
        "x = noisy; x.iloc[9] = np.nan",
    ),
    "zeros by moments": Trial(
        "fit_arima(noisy, (2, 0, 0), method='moments', zero=['ar1'])", "result.ar[0] == 0"
    ),
    "an explosive series": Trial(
        "fit_arima(x, (1, 0, 0), method='css')",
        "0.9 < result.ar[0] < 1",
        "x = 1.1**x + noise(48) / 9",
    ),
    "moments with no solution": Trial(
        "fit_arima(x + noise(48), (0, 0, 1), method='moments')", "result.ma[0] > 0.5"
    ),
    "a season with no period": Trial(
        "choose_differences(x.to_numpy() + noise(48), D=1)", "result.D == 1"
    ),
    "a mean held at zero": Trial(
        "fit_arima(noisy - 50, (1, 0, 0), zero=['mean'])", "result.mean == 0"
    ),
    "a constant regressor": Trial(
        "fit_arima(noisy, (0, 0, 0), regressors=np.ones(48))", "near(result.beta, noisy.mean())"
    ),
    "regressors in rows": Trial(
        "fit_arima(x, (0, 0, 0), regressors=regressors)",
        BY_PRICE,
        PRICE + "\nregressors = regressors.to_numpy().T",
        "regressors",
    ),
    "regressors on other dates": Trial(
        "fit_arima(x, (0, 0, 0), regressors=regressors)",
        BY_PRICE,
        PRICE + "\nregressors = regressors.shift(1, 'D')",
        "regressors",
    ),
    "regressors inside a calibrated method": Trial(
        "calibrate(x, lambda y: fit_arima(y, (1, 0, 0), regressors=regressors[: len(y)]))"
        ".forecast(2)",
        PRICED,
        PRICE,
        "result",
    ),
    "regressors that no origin can use": Trial(
        "calibrate(x, lambda y: fit_arima(y, (1, 0, 0), regressors=regressors))",
        PRICED,
        PRICE,
        "result",
    ),
    "regressors that no method takes": Trial(
        "calibrate(x, method, regressors=regressors)",
        PRICED,
        PRICE + "\nmethod = fit_naive",
        "method",
    ),
    "a model to calibrate": Trial(
        "calibrate(noisy, method).forecast(1).mean",
        "near(result, 50, 1.5)",
        "method = fit_naive(x)",
        "method",
    ),
    "a model to backtest": Trial(
        "backtest(noisy, method, 1).by_method['MAE']",
        "near(result, 0.8, 0.4)",
        "method = fit_naive(x)",
        "method",
    ),
    "autocovariances for a matrix": Trial(
        "project(matrix, [0.5, 0.25], 1).coefficients",
        "near(result, [0.5, 0])",
        "matrix = gamma = [1, 0.5]",
        "matrix",
    ),
    "two columns": of_a_file(
        "m;a;b\n2020-01;1;5\n2020-02;2;6", "result.tolist() in ([1, 2], [5, 6])"
    ),
    "a doubtful comma": of_a_file(monthly("1,085", "1,091"), "result.tolist() == [1085, 1091]"),
    "a real -99": of_a_file(
        monthly(5, 6, 7, -99), "result.tolist() in ([5, 6, 7, -99], [5, 6, 7])"
    ),
    "a missing 999": of_a_file(monthly(1, 2, 3, 999, 4, 5, 6), "result.max() == 6"),
    "one series on several lines": of_a_file(
        "1.1 1.2 1.3 1.4\n1.5 1.6 1.7 1.8\n1.9", "len(result) < 4"
    ),
    "a space in a number": of_a_file(
        "199 456\n221 600\n207 704", "result.tolist() in ([199, 221, 207], [456, 600, 704])"
    ),
    "numbers left out": of_a_file(monthly(1, 2, 3) + "2020-04,4", "'2020-04,4' in outcome[1][0]"),
    "a space in a table": of_a_file(
        "A B\n1 928,0 2 326,4\n2 003,5 2 410,0\n1 990,1 2 388,2", "len(result) == 3", "column='B'"
    ),
    "a holiday in a file": of_a_file(
        "2020-12-23;1\n2020-12-24;2\n2020-12-28;3\n2020-12-29;4", "result.isna().sum() == 1"
    ),
    "uneven dates in a file": Trial("read_series(x.to_csv().encode())", WEEKLY, UNEVEN, "result"),
    "a Sunday in a file": Trial(
        "read_series(x.to_csv().encode())",
        "len(result) == 60",
        WEEK + "\nx[days[13]] = 9; x = x.sort_index()",
        "result",
    ),
    "offsets in an index": Trial(
        "fit_seasonal_naive(x, 24).forecast(9).mean",
        "near(result, result.index.hour)",
        LOCAL + "\nx = pd.Series(hours.hour, hours.astype(str))",
    ),
    "offsets in a file": Trial(
        "read_series(file)", "near(result, result.index.hour)", LOCAL, "result"
    ),
}


@functools.cache
def told_by(name):
    return outcome(TRIALS[name].call, names_of(TRIALS[name]))[1]


def remedies(messages, call):
    """A cause may quote the call. Under its first line, the reader's refusal shows the file."""
    found = {code for message in messages for code in pieces(message.partition("\n")[0])}
    return {code for code in found if code not in call}


def comes_right(trial, call, code, turns=2):
    """A remedy may lead to a question of its own, such as which column to read."""
    names = names_of(trial)
    if re.match(r"\w+=", code):
        call = with_arguments(call, code, names)
    elif trial.into == "result":
        if (first := outcome(call, names)[0]) is not None:
            names["x"] = first
        call = code
    else:
        names[trial.into] = outcome(code, names)[0]
    names["result"], told = names["outcome"] = outcome(call, names)
    if names["result"] is not None or "outcome" in trial.sound:
        return eval(trial.sound, names)
    further = remedies(told, call) if turns > 1 and "read_series" in call else []
    return any(comes_right(trial, call, code, turns - 1) for code in further)


@pytest.mark.parametrize("name", TRIALS)
def test_each_piece_of_code_in_a_message_gives_a_sound_result(name):
    trial = TRIALS[name]
    assert (codes := remedies(told_by(name), trial.call)), told_by(name)
    assert not [code for code in codes if not comes_right(trial, trial.call, code)]


def test_every_message_that_holds_code_has_a_trial():
    told = "\n".join(message for name in TRIALS for message in told_by(name))
    untried = [
        f"{path.relative_to(ROOT)}:{line}"
        for path in sorted((ROOT / "tsedu").glob("*/**/*.py"))
        if path.relative_to(ROOT).parts[1] not in ELSEWHERE
        for line, pattern in messages_with_code(path.read_text("utf-8"))
        if not re.search(pattern.removeprefix(".*"), told)
    ]
    assert not untried, "\n".join(untried)


def test_the_search_finds_code_in_messages_and_nowhere_else():
    source = '''"""Use x.dropna()."""
warn(f"{name} is odd; use {name}.round()")
remedy = "pass log=True"
raise ValueError("ARIMA(0,1,1) needs γ(0) > 0; pass a longer series")
'''
    assert sorted(line for line, _ in messages_with_code(source)) == [2, 3]
    assert [*pieces("odd; use x.drop(['a b']) if so, or pass n=2.")] == ["x.drop(['a b'])", "n=2"]
