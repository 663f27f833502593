"""Tables whose columns are periods that the reader has no dates for, and the dates of a block."""

import re

import pandas as pd
import pytest

from tsedu import read_series

YEARS = ["2019", "2020", "2021"]
HEADINGS = [
    [f"P{k}" for k in range(1, 13)],
    [f"Period {k}" for k in range(1, 14)],
    ["Jan/Feb", "Mar/Apr", "May/Jun", "Jul/Aug", "Sep/Oct", "Nov/Dec"],
    list("123456"),
    ["Winter", "Spring", "Summer", "Autumn"],
]


def table(headings, times=YEARS):
    """Its values count from 100, in the order of time."""
    n = len(headings)
    rows = [
        [time, *map(str, range(100 + n * i, 100 + n * (i + 1)))] for i, time in enumerate(times)
    ]
    return [["", *headings], *rows]


def file(rows):
    return "\n".join(map(",".join, rows)).encode()


def advice(rows):
    with pytest.raises(ValueError, match="column") as refusal:
        read_series(file(rows))
    return dict(re.findall(r"(\w+)='([^']*)'", str(refusal.value).partition("\n")[0]))


@pytest.mark.parametrize("headings", HEADINGS)
@pytest.mark.parametrize("layout", ["plain", "newest first", "turned", "with totals"])
def test_the_remedy_reads_every_period_in_order(headings, layout):
    head, *body = table(headings)
    rows = {
        "plain": [head, *body],
        "newest first": [head, *body[::-1]],
        "turned": list(zip(head, *body, strict=True)),
        "with totals": [[*head, "Total"], *([*row, f"9{row[1]}"] for row in body)],
    }[layout]
    x = read_series(file(rows), **advice(rows))
    assert x.tolist() == list(range(100, 100 + 3 * len(headings)))


def test_weekdays_beside_weeks_are_periods():
    rows = table(["Mon", "Tue", "Wed", "Thu", "Fri"], ["2023-01-02", "2023-01-09", "2023-01-16"])
    assert advice(rows) == {"block": "B2:F4"}


def test_no_block_is_proposed_over_a_skipped_year_or_a_subtotal():
    assert not advice(table(list("123456"), ["2017", "2018", "2019", "2021"]))
    assert not advice(table(["P1", "P2", "P3", "Sum", "P4", "P5", "P6"]))


@pytest.mark.parametrize("headings", [["M1", "M2", "M3"], ["1", "2", "5", "10"]])
def test_numbered_series_are_still_offered_one_by_one(headings):
    assert list(advice(table(headings, ["2020-01", "2020-02", "2020-03"]))) == ["column"]


def test_packed_weeks_need_no_heading():
    mondays = pd.date_range("2020-06-01", periods=60, freq="7D")
    rows = [["yw", "cases"], *([f"{day:%G%V}", str(day.day)] for day in mondays)]
    assert list(read_series(file(rows)).index) == list(mondays)


def test_a_block_that_starts_at_the_end_of_a_quarter_keeps_to_the_ends():
    x = read_series(b"1,2,3,4", block="A1:D1", start="2020-06-30", step="quarter")
    assert list(x.index.strftime("%m-%d")) == ["06-30", "09-30", "12-31", "03-31"]


def test_every_second_working_day_is_not_taken_for_every_second_day():
    with pytest.raises(ValueError, match="not evenly spaced"):
        read_series(b"1,2,3,4", block="A1:D1", start="2020-01-01", step="2 working days")
