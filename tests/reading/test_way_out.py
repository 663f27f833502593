"""Naming the values by hand, the account of what is left out, and damaged workbooks."""

import struct
import sys
from calendar import monthrange

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tsedu as ts
from tests.reading.test_layouts import LAYOUTS, proposals, walk
from tests.reading.test_reader import FILES, NAN, check, read, workbook
from tests.reading.test_reader_files import EXPECTED

DAYS = ", ".join(f"{k}2:{k}{monthrange(2013, m)[1] + 1}" for m, k in enumerate("CDEFGHIJKLMN", 1))
# The block of each file's series, its step, and any other argument.
NAMED = {
    "clean.csv": ("B2:B", "month"),
    "columns_one_space_apart.txt": ("B2:B", None, {"separator": " "}),
    "comment_headings.txt": ("D6:D", "month"),
    "dates_across_two_keys.csv": ("D6:Q6", "year"),
    "dates_after_a_letter.csv": ("B2:B", "month"),
    "day_of_year.dat": ("C2:C", "day"),
    "days_by_months.csv": (DAYS, "day"),
    "footer.csv": ("B2:B27", "month"),
    "french_excel.csv": ("B4:B", "month"),
    "grid_operator.xls": ("D2:D", "30 minutes"),
    "headings_with_spaces_inside.txt": ("B2:B", None),
    "july_to_june.csv": ("B2:M5", "month"),
    "minus_one_is_missing.csv": ("E1:E", "day", {"missing": [-1]}),
    "months_in_pairs.csv": ("B2:G6", "2 months"),
    "nines_are_missing.csv": ("B2:B", "day"),
    "numbered_periods_across.csv": ("B2:M", "month"),
    "old_workbook.xls": ("B4:B", "month"),
    "one_column_decimal_comma.txt": ("A1:A", None),
    "open_document.ods": ("B2:B", "month"),
    "quarters_after_a_colon.csv": ("B2:B", "quarter"),
    "quarters_thousands.csv": ("B2:B", "quarter"),
    "r_monthly_print.txt": ("B2:M5", "month"),
    "r_vector_print.txt": ("B1:M3", None),
    "r_yearly_print.txt": ("B5:O7", "year"),
    "remarks_in_an_unheaded_column.txt": ("A2:A", None),
    "stars_touch_numbers.txt": ("B4:M7, B8:G8", "month"),
    "station_marks.txt": ("D5:D", "month"),
    "statistics_office.csv": ("B30:B5", "month"),
    "tabs_over_spaces.txt": ("B2:B", "year"),
    "thirteen_periods_a_year.csv": ("B2:N5", None),
    "trading_days.csv": ("C2:C", "working day"),
    "weeks_without_padding.csv": ("B2:B", "week"),
    "workbook.xlsx": ("B4:B", "month"),
    "wrapped_full_lines.dat": ("A1:F", None),
    "wrapped_three_digits.dat": ("A1:L", None),
    "wrapped_values.dat": ("A2:H", None),
    "year_month_in_spanish.csv": ("C2:C", "month"),
    "year_once_in_the_last_column.txt": ("B2:B", "month"),
    "year_written_once.txt": ("C2:C", "month"),
    "years_across.tsv": ("B2:D13", "month", {"direction": "down"}),
}
UNEVEN = ["month_skipped.csv", "trading_days_one_saturday.csv"]  # no step describes their dates


@pytest.mark.parametrize("name", [name for name in EXPECTED if "values" in EXPECTED[name]])
def test_each_file_with_one_series_is_read_by_naming_its_cells(name):
    content, expected = (FILES / name).read_bytes(), EXPECTED[name]
    if name in UNEVEN:
        present = [value for value in expected["values"] if value is not None]
        assert read(content, block="B2:B")[0].tolist() == present
        return
    block, step, *more = NAMED[name]
    x, _ = read(content, block=block, start=expected.get("start"), step=step, **dict(*more))
    np.testing.assert_array_equal(x, np.array(expected["values"], float), strict=True)
    assert x.index[0] == (pd.Timestamp(expected["start"]) if step else 1)


@pytest.mark.parametrize(
    ("start", "step", "freq"),
    [
        (1921, "year", "YS"),
        ("1650", "5 years", "5YS"),
        ("2020-04", "Quarter", "QS"),
        ("2020-01-31", "month", "ME"),
        ("2020-01-15", "2 months", pd.DateOffset(months=2)),
        (pd.Timestamp("2021-03-04"), "working day", "B"),
        ("2016-01-03", "4 weeks", "28D"),
        ("2021-03-27 22:00", "hour", "h"),
    ],
)
def test_first_date_and_step(start, step, freq):
    x, warned = read("5\n" * 40, block="A1:A", start=start, step=step)
    assert list(x.index) == list(pd.date_range(str(start), periods=40, freq=freq, unit="us"))
    assert x.index.freq is not None and not warned


def test_start_and_step_also_date_a_file_without_dates():
    check(read("v\n4\n2\n7", start="2020-11", step="month")[0], "2020-11", "MS", [4, 2, 7])


def test_gaps_in_a_block_keep_their_place_and_an_empty_opening_is_mentioned():
    x, warned = read("a,b,c\n,1,2\n3,,5\n6,,", block="A2:C", start="2020-02", step="month")
    check(x, "2020-02", "MS", [1, 2, 3, NAN, 5, 6])
    assert "start at B2" in warned
    np.testing.assert_array_equal(read("1\n2\n\n4", block="A1:A")[0], [1, 2, NAN, 4])


def test_a_block_of_a_sheet_or_of_a_frame():
    book = workbook(A=[[1, 2], [3, 4]], B=[["x"], [], [None, 5, 6]])
    assert read(book, sheet="B", block="c3:b3")[0].tolist() == [6, 5]
    assert ts.read_series(pd.DataFrame({"a": [1, 2], "b": [3, 4]}), block="B1:B").tolist() == [3, 4]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"block": "?"}, "no block '?'"),
        ({"block": "B2:Z9"}, "no block 'B2:Z9'"),
        ({"block": "B70:B"}, "is empty"),
        ({"block": "B1:B"}, "line 1: 'v' is not a number"),
        ({"block": "B2:B", "column": "v"}, "pass column=None"),
        ({"block": "B2:B", "start": "2020"}, "step is None"),
        ({"block": "B2:B", "start": "01/02/2020", "step": "day"}, "in the form 2020-01-31"),
        ({"block": "B2:B", "start": "2021-03-06", "step": "working day"}, "first working day"),
        ({"start": "2020-02"}, "the file has dates"),
        ({"direction": "down"}, "pass direction=None"),
    ],
)
def test_a_slip_in_naming_is_explained_and_its_remedy_works(options, words):
    text = "d,v\n2020-01,1\n2020-02,2"
    with pytest.raises(ValueError) as error:
        read(text, **options)
    assert words in str(error.value)
    for remedy in proposals(str(error.value)):
        assert read(text, **options | remedy)[0].dropna().tolist() == [1, 2]


def test_a_workbook_none_of_whose_sheets_is_understood_first_asks_for_the_sheet():
    rows = [[f"w{k}" for k in range(20)], [*range(5, 25)], [*range(25, 45)]]
    with pytest.raises(ValueError, match="choose with sheet"):
        read(book := workbook(A=rows, B=rows))
    assert read(book, sheet="A", block="A2:T3")[0].tolist() == [*range(5, 45)]


def test_the_grid_that_is_shown_is_the_one_that_a_block_is_read_from():
    text = "Year;M;a;b\n2020;Jan;1;5\nFeb;2;6\nMar;3;7"
    with pytest.raises(ValueError) as error:
        read(text)
    letters, *_, last = str(error.value).splitlines()[2:]
    assert read(text, block=letters[last.index("7")] + "4")[0].tolist() == [7]


def test_a_refusal_shows_both_ends_of_the_values_under_the_names_that_block_takes():
    rows = [f"item {i};" + ";".join(str(100 * i + k) for k in range(30)) for i in range(1, 41)]
    text = "\n".join(["A title"] * 20 + rows)
    with pytest.raises(ValueError) as error:
        read(text)
    letters, *lines = (line.split() for line in str(error.value).splitlines()[2:])
    assert (letters[:2], letters[-1]) == (["A", "B"], "AE")
    assert (lines[2][:4], lines[-1][0], lines[-1][-1]) == (["21", "item", "1", "100"], "60", "4029")
    assert read(text, block="B21:AE60")[0].iloc[[0, -1]].tolist() == [100, 4029]


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("Year,Q1,Q2,Q3,Q4,Q4b\n2019,1,2,3,4,77\n2020,1,2,3,4,", "line 2, column F ('77')"),
        ("d,v,note\n2020-01,1,ok\n2020-02,2,77\n2020-03,3,ok", "line 3, column C ('77')"),
        ("Year,Day,Jan,Feb\n2021,28,1,2\n2021,29,3,77", "line 3, column D ('77')"),
        ("d,v\n2020-01,1\n# 2020-02,77\n2020-03,3", "line 3 ('# 2020-02 77')"),
        ("77\nnotes\nmore notes\nd,v\n2020-01,1\n2020-02,2", "line 1 ('77')"),
        (",77,78\nCountry,2019,2020\nChad,1,2", "line 1 ('77 78')"),
    ],
)
def test_a_number_that_is_left_out_is_named_wherever_it_stands(text, place):
    x, warned = read(text)
    assert 77 not in x.tolist() and place in warned


def test_what_the_arguments_pass_over_is_noted_without_a_warning():
    for options in ({"column": "a"}, {"block": "B2:B"}):
        x, warned = read("d,a,b\n2020-01,1,77\n2020-02,2,78", **options)
        assert "77" in " ".join(x.attrs["notes"]) and not warned


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: layout.__name__)
@settings(max_examples=10)
@given(st.data())
def test_a_number_added_anywhere_is_read_named_or_refused(layout, data):
    lines = layout(walk(0, 31, 100, 1), 8)[0]
    joint = next((sign for sign in ";," if sign in lines[-1]), "   ")
    at = data.draw(st.integers(len(lines) // 2, len(lines) - 1))
    lines[at] += data.draw(st.sampled_from([joint, "\n", "\n" + joint])) + "777.7"
    try:
        x, warned = read("\n".join(lines))
    except ValueError:
        return
    assert 777.7 in x.tolist() or "777.7" in warned


def test_an_xls_whose_sectors_form_a_ring_is_refused():
    content = bytearray((FILES / "meter.xls").read_bytes())
    (first,) = struct.unpack_from("<i", content, 60)  # where the table of short sectors lies
    struct.pack_into("<i", content, 512 * (1 + first) + 4, 0)  # the second leads back to the first
    tracer = sys.gettrace()
    with pytest.raises(ValueError, match="it is damaged"):
        read(bytes(content))
    assert sys.gettrace() is tracer
