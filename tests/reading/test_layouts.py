"""Files made from a known series in many layouts: each is read rightly, or its advice works."""

import ast
import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.reading.test_reader import read


def wrap(cells, width, joint=""):
    return [joint.join(cells[i : i + width]) for i in range(0, len(cells), width)]


def stepped(first, step, form, heading=()):
    def layout(cells, width):
        times = pd.date_range(first, periods=len(cells), freq=step)
        return [*heading, *map(form, times, cells)], times

    return layout


def wrapped(cells, width):
    return ["Flow of a river, 1962 to 1978", *wrap([f"{c:>7}" for c in cells], width)], None


def typed(cells, width):
    return wrap(cells, width, " "), None


def r_vector(cells, width):
    lines = wrap([f"{c:>6}" for c in cells], width)
    head = ["Time Series:", "Start = 1921 ", f"End = {1920 + len(cells)} ", "Frequency = 1 "]
    lines = [f"{f'[{1 + i * width}]':>4}{line}" for i, line in enumerate(lines)]
    return head + lines, pd.date_range("1921", periods=len(cells), freq="YS")


def r_table(cells, width):
    """It starts in the month `width`, and is printed in two blocks."""
    times = pd.date_range(f"1990-{width}", periods=len(cells), freq="MS")
    table = pd.Series(cells, [times.year, times.month]).unstack(fill_value="")
    lines = []
    for months in (range(1, 9), range(9, 13)):
        lines.append("    " + "".join(f"{pd.Timestamp(1990, m, 1):%b}".rjust(7) for m in months))
        for year, row in table.iterrows():
            lines.append(f"{year}" + "".join(f"{row[m]:>7}" for m in months))
    return lines, times


def seasons(cells, width):
    head = "Season;Oct;Nov;Dec;Jan;Feb;Mar;Apr;May;Jun;Jul;Aug;Sep"
    lines = [f"{1998 + i}/{(99 + i) % 100:02};{x}" for i, x in enumerate(wrap(cells, 12, ";"))]
    return [head, *lines], pd.date_range("1998-10", periods=len(cells), freq="MS")


def stacked(cells, width):
    years = pd.date_range("1950", periods=len(cells), freq="YS")
    keys = [("N", 1), ("N", 2), ("S", 1)]
    rows = [f"{z},{s},{t.year},{c}" for z, s in keys for t, c in zip(years, cells, strict=True)]
    return ["zone,sex,year,v", *rows], years


def across(cells, width):
    years = pd.date_range("1950", periods=len(cells), freq="YS")
    rows = [f"{zone},{flow},{','.join(cells)}" for zone in "NS" for flow in ("in", "out")]
    return [f"Zone,Flow,{','.join(map(str, years.year))}", *rows], years


def year_once(t, cell):
    return f"{t.year if t.month == 1 else '':4}  {t:%b}  {cell:>6}"


def marked(t, cell):
    return f"{t.year} {t.month:3} {cell:>6}" + ("#  Provisional" if t.month > 9 else "")


LAYOUTS = [
    *(wrapped, typed, r_vector, r_table, seasons, stacked, across),
    stepped("1990", "MS", year_once, ["Year  Month  Sales"]),
    stepped("1990", "MS", lambda t, c: f"{t.year},\n" * (t.month == 1) + f"{t:%B},{c}", ["Period"]),
    stepped("1990", "MS", marked, ["# A station", "#            sun", "#          hours"]),
    stepped("1990-03", "MS", lambda t, c: f"{t.year};{t.month};{c}", ["Rok;Miesiac;Suma"]),
    stepped("1990-07", "QS", lambda t, c: f"{t.year}:{t.quarter} {c}"),
    stepped("1990-07", "QS", lambda t, c: f"{t.year}.{t.quarter},{c}", ["obs,v"]),
    stepped("1999-12-20", "D", lambda t, c: f"{t.year} {t:%j} {c}"),
    stepped("1999-12-20", "D", lambda t, c: f"{t:%d/%m/%Y};{c};{c}", ["Date;Open;Close"]),
]


def proposals(message):
    """The calls that the first line of an error proposes."""
    calls = re.search(r"\bpass (.*?)\.?$", message.splitlines()[0])
    for call in calls[1].split(" or ") if calls else []:
        keywords = ast.parse(f"f({call})").body[0].value.keywords
        yield {keyword.arg: ast.literal_eval(keyword.value) for keyword in keywords}


def walk(seed, length, level, decimals):
    noise = np.random.default_rng(seed).normal(size=length + 3)
    values = level + level / 20 * np.convolve(noise, np.ones(4), "valid")
    return [f"{value:.{decimals}f}" for value in values]


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: layout.__name__)
@settings(max_examples=8)
@given(
    st.builds(
        walk,
        st.integers(0, 999),
        st.integers(30, 70),
        st.sampled_from([40, 100, 600]),
        st.integers(0, 1),
    ),
    st.integers(5, 12),
)
def test_a_file_is_read_rightly_at_once_or_with_each_remedy_proposed(layout, cells, width):
    lines, times = layout(cells, width)
    text = "\n".join(lines)
    try:
        readings = [read(text)[0]]
    except ValueError as error:
        readings = [read(text, **remedy)[0] for remedy in proposals(str(error))]
        assert readings, error
    for x in readings:
        assert x.tolist() == list(map(float, cells))
        assert list(x.index) == list(range(1, len(x) + 1) if times is None else times)


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: layout.__name__)
@settings(max_examples=8)
@given(st.data())
def test_what_is_proposed_for_a_damaged_file_can_be_followed(layout, data):
    text = "\n".join(layout(walk(0, 31, 100, 1), 8)[0])
    at = data.draw(st.integers(0, len(text)))
    slip = data.draw(st.text('019,;.-/:" \n\tQ#*[]<', max_size=3))
    text = text[:at] + slip + text[at + data.draw(st.integers(0, 9)) :]
    try:
        read(text)
    except ValueError as error:
        assert "; " in str(error).splitlines()[0]
        for remedy in proposals(str(error)):
            x, _ = read(text, **remedy)
            assert x.count() >= len(x) / 2


@pytest.mark.parametrize(
    ("text", "remedies"),
    [
        # Both doubts are settled in one go.
        (
            "d;a;b\n2020-01;1;NA\n2020-02;shut;NA\n2020-03;3;7",
            [{"column": "a", "missing": ["shut"]}],
        ),
        # It is no remedy to drop most values, nor to average times that were not understood.
        ("d,v\n2020-01,<1\n2020-02,<1\n2020-03,4", []),
        ("d,v\n" + "\n".join(f"{y}({q}),{q}.5" for y in (1990, 1991) for q in (1, 2, 3, 4)), []),
        # One month of each year, or one day of each month, is not the series.
        ("Day,Jan,Feb,Mar,Apr\n1,5,6,7,8\n2,6,7,8,5\n3,1,1,2,2", []),
        ("\n".join(f"2020-0{m}," + ",".join(walk(m, 31, 9, 1)) for m in (1, 3, 5)), []),
        ("2020-01-13,1\n2020-01-13,2\n2020-01-14,4", [{"repeated": "mean"}, {"repeated": "sum"}]),
        ("1.5 210 3\n1.7 200 4\n1.6 230 2", [{"column": f"column {k}"} for k in (1, 2, 3)]),
    ],
)
def test_only_sensible_remedies_are_proposed(text, remedies):
    with pytest.raises(ValueError) as error:
        read(text)
    assert list(proposals(str(error.value))) == remedies


def test_a_wrong_argument_is_taken_back():
    with pytest.raises(ValueError, match="pass separator=None"):
        read("d,v\n2020-01,1\n2020-02,2", separator=";")


def test_spaced_thousands_in_columns_one_space_apart_are_joined_or_warned_of():
    x, warned = read("A B\n1 928,0 2 326,4\n2 003,5 2 410,0\n1 990,1 2 388,2", "B")
    assert x.tolist() == [2326.4, 2410.0, 2388.2] and "read as one" in warned
    _, warned = read("A B\n1 928,0 2 326,4\n1 903,5 2 410,0\n1 990,1 2 388,2", "column 4")
    assert "'1 928,0' may be one number or several" in warned


def test_a_month_before_a_value_is_not_its_thousands():
    x, warned = read("\n".join(f"{1990 + i // 12} {i % 12 + 1} {90.5 + i:05}" for i in range(24)))
    assert x.tolist() == [90.5 + i for i in range(24)] and not warned


@pytest.mark.parametrize(
    "form", ["2,0{}", "2.0{}", "2 0{}", "2.0{}E+03", "Y20{}", "\uff12\uff10{}"]
)
@pytest.mark.parametrize("turned", [False, True])
def test_years_are_known_however_a_spreadsheet_wrote_them(form, turned):
    rows = [(form.format(14 + i), cell) for i, cell in enumerate("582974")]
    x, _ = read("\n".join(map(";".join, zip(*rows, strict=True) if turned else rows)))
    assert dict(zip(x.index.year, x, strict=True)) == dict(enumerate([5, 8, 2, 9, 7, 4], 2014))


@pytest.mark.parametrize(
    ("step", "heading", "form"),
    [
        ("D", "date,v", lambda t: f"{t:%Y-%j},"),
        ("QS", "tid,v", lambda t: f"{t.year}K{t.quarter},"),
        ("QS", "Año,Trimestre,v", lambda t: f"{t.year},{['I', 'II', 'III', 'IV'][t.quarter - 1]},"),
        ("MS", "% Year, Month, v", lambda t: f"{t.year} {t.month} "),
    ],
)
def test_other_publishers_dates(step, heading, form):
    times, cells = pd.date_range("1990", periods=30, freq=step), walk(0, 30, 40, 1)
    lines = [form(t) + cell for t, cell in zip(times, cells, strict=True)]
    x, _ = read("\n".join([heading, *lines]), "v")
    assert x.to_dict() == dict(zip(times, map(float, cells), strict=True))


def test_a_table_of_months_by_days():
    cells, days = walk(0, 90, 40, 1), ",".join(map(str, range(1, 32)))
    months = enumerate((cells[:31], cells[31:59] + ["-"] * 3, cells[59:]), 1)
    x, _ = read("\n".join([f"Year,Month,{days}", *(f"2011,{m},{','.join(c)}" for m, c in months)]))
    assert x.to_dict() == dict(
        zip(pd.date_range("2011", periods=90), map(float, cells), strict=True)
    )


def test_rates_that_look_like_years_stay_rates():
    x, warned = read("d,a,b,c\n2020-01,1.601,1.602,1.603\n2020-02,1.701,1.702,1.703", "a")
    assert x.tolist() == [1.601, 1.701] and not warned
