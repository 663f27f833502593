"""Tables as people type them, and clean files saved again."""

import pytest

from tests.reading.test_reader import MONTHS, check, read


@pytest.mark.parametrize("joint", ["\t", ";", ", ", " ", "   ", " # "])
def test_remarks_beside_a_single_column(joint):
    x, warned = read(f"Sales\n457\n469{joint}strike\n461\n432{joint}new price list\n475\n410")
    assert x.tolist() == [457, 469, 461, 432, 475, 410] and "strike" in warned


def test_a_title_that_opens_with_a_year_is_no_value_with_a_remark():
    assert read("2020, first figures\nSales\n5\n6\n8\n7\n2021 will follow")[0].tolist() == [
        5,
        6,
        8,
        7,
    ]


def test_a_unit_is_no_remark():
    with pytest.raises(ValueError, match=r"'1\.2 M'"):
        read("950\n990\n1.2 M\n980\n970")


@pytest.mark.parametrize("joint", [",", " ", "   "])
@pytest.mark.parametrize(
    "parts", [MONTHS.split(","), [*map(str, range(1, 13))]], ids=["names", "numbers"]
)
def test_a_year_written_once_at_the_end_of_the_row(joint, parts):
    rows = [[parts[i % 12], f"{i}.5", str(2007 + i // 12) * (i % 12 == 0)] for i in range(30)]
    lines = [f"{a:>5}{joint}{b:>6}{joint}{c:>4}" for a, b, c in [["Month", "Sum", "Year"], *rows]]
    check(read("\n".join(lines))[0], "2007", "MS", [i + 0.5 for i in range(30)])


@pytest.mark.parametrize("joint", [",", "\t", " "])
def test_numbered_months_under_an_empty_corner(joint):
    rows = [["", *range(1, 13)], *([2014 + i, *range(12 * i, 12 * i + 12)] for i in range(3))]
    x, warned = read("\n".join(joint.join(map(str, row)) for row in rows))
    check(x, "2014", "MS", range(36))
    assert not warned


@pytest.mark.parametrize(
    "text",
    [
        "Gas Price Oil Price\n     53.3      14.5\n     49.8      13.6",
        "Gas Price Oil Price Rain in mm\n53.3      14.5      7\n49.8      13.6      9",
        "Year\tOil Price\tRain\n1971 14.5 577\n1972 13.6 628",
        "Year;Oil Price;Rain\n1971,14.5,577\n1972,13.6,628",
        "Year  Oil Price  Rain\n1971\t14.5\t577\n1972\t13.6\t628",
    ],
)
def test_headings_that_are_not_split_like_the_rows(text):
    assert read(text, "Oil Price")[0].tolist() == [14.5, 13.6]


@pytest.mark.parametrize("heading", ["Year,1,2,3,4,Total", ",I,II,III,IV,Total"])
def test_numbered_quarters(heading):
    text = f"{heading}\n2019,5,6,7,8,26\n2020,9,10,11,12,42\n2021,13,14,,,27"
    x, warned = read(text)
    check(x, "2019", "QS", range(5, 15))
    assert "read as quarters" in warned and "column F ('26')" in warned
    assert read(text, heading.split(",")[2])[0].tolist() == [6, 10, 14]


def test_a_separator_that_ends_each_line_is_no_decimal_mark():
    assert read("v,\n95.865,\n101.234,\n99.5,")[0].tolist() == [95.865, 101.234, 99.5]
    assert read("v,\n95.865,\n101.234,")[0].tolist() == [95.865, 101.234]


def test_full_width_signs():
    assert read("v\n\uff0d\uff14\uff0e\uff15\n2")[0].tolist() == [-4.5, 2]
