"""Small files in the shapes that publishers and spreadsheets give them; the figures are made up."""

import datetime as dt
import gzip
import io
import sys
import warnings
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tsedu as ts

FILES = Path(__file__).parent / "files"
NAN = np.nan
VALUES = [1.5, 2.25, 4.5]


def short_id(value):
    # A workbook holds the time of its making, and both test processes must find the same names.
    return "bytes" if isinstance(value, bytes) else str(value)[:20]


def read(content, *arguments, **options):
    """The series, and its warnings as one text."""
    data = content.encode() if isinstance(content, str) else content
    with warnings.catch_warnings(record=True, action="always") as caught:
        x = ts.read_series(io.BytesIO(data), *arguments, **options)
    assert all(w.category is UserWarning and w.filename == __file__ for w in caught)
    return x, " ".join(str(w.message) for w in caught)


def check(x, start, step, values):
    np.testing.assert_array_equal(x, np.array(values, dtype=float), strict=True)
    assert list(x.index) == list(pd.date_range(start, periods=len(values), freq=step))
    assert x.index.freq is not None


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def zipped(files):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return file.getvalue()


def monthly(cells, separator=";"):
    return "\n".join(f"2020-{i:02}{separator}{cell}" for i, cell in enumerate(cells, 1))


@pytest.mark.parametrize("separator", [";", "   "])
@pytest.mark.parametrize(
    ("labels", "start", "step"),
    [
        ("1999|2000|2001", "1999", "YS"),
        ("2019|2020 (r)|2021p", "2019", "YS"),
        ("1990|1995|2000", "1990", "5YS"),
        ("2018-2019|2019-2020|2020-2021", "2018", "YS"),
        ("2018/19|2019/20|2020/21", "2018", "YS"),
        ("2019-S2|2020-S1|2020-S2", "2019-07", "6MS"),
        ("2019 Q4|2020 Q1|2020 Q2", "2019-10", "QS"),
        ("T4 2019|T1 2020|T2 2020", "2019-10", "QS"),
        ("4e trimestre 2019|1er trimestre 2020|2ème trimestre 2020", "2019-10", "QS"),
        ("4Q19|1Q20|2Q20", "2019-10", "QS"),
        ("2019-12-31|2020-03-31|2020-06-30", "2019-12-31", "QE"),
        ("2019M12|2020M01|2020M02", "2019-12", "MS"),
        ("201912|202001|202002", "2019-12", "MS"),
        ("12/2019|1/2020|2/2020", "2019-12", "MS"),
        ("2019.917|2020|2020.083", "2019-12", "MS"),
        ("1871.09|1871.1|1871.11", "1871-09", "MS"),
        ("déc.-99|janv.-00|févr.-00", "1999-12", "MS"),
        ("Juin 2020|Juillet 2020|AOÛT 2020", "2020-06", "MS"),
        ("Dec-59|Jan-60|Feb-60", "1959-12", "MS"),
        ("März 2020|April 2020|Mai 2020", "2020-03", "MS"),
        ("diciembre de 2019|enero de 2020|febrero de 2020", "2019-12", "MS"),
        ("2019 DEC|2020 JAN|2020 FEB", "2019-12", "MS"),
        ("31/01/2020|29/02/2020|31/03/2020", "2020-01-31", "ME"),
        ("1/15/2020|2/15/2020|3/15/2020", "2020-01-15", pd.DateOffset(months=1)),
        ("43831|43862|43891", "2020", "MS"),
        ("2020-W52|2020-W53|2021-W01", "2020-12-21", "7D"),
        ("2020-S09|2020-S10|2020-S11", "2020-02-24", "7D"),
        ("20200228|20200229|20200301", "2020-02-28", "D"),
        ("30.01.2020|31.01.2020|01.02.2020", "2020-01-30", "D"),
        ("30/01/20|31/01/20|01/02/20", "2020-01-30", "D"),
        ("30-Jan-20|31-Jan-20|1-Feb-20", "2020-01-30", "D"),
        ("Jan 30, 2020|Jan 31, 2020|February 1st, 2020", "2020-01-30", "D"),
        ("lundi 1er mars 2021|mar. 2 mars 2021|mer. 3 mars 2021", "2021-03-01", "D"),
        ("Mar 1 2021|Tue, Mar 2 2021|Wednesday, March 3, 2021", "2021-03-01", "D"),
        ("2021-03-04|2021-03-05|2021-03-08", "2021-03-04", "B"),
        ("3/13/2021 11:00 PM|3/14/2021 12:00 AM|3/14/2021 1:00 AM", "2021-03-13 23:00", "h"),
        ("13/03/2021 23h30|13/03/2021 24h00|14/03/2021 0h30", "2021-03-13 23:30", "30min"),
        ("2021-03-01T00:00:00Z|2021-03-01T00:00:10Z|2021-03-01T00:00:20Z", "2021-03", "10s"),
        ("2021-10-31T02:00+02:00|2021-10-31T02:00+01:00|2021-10-31T03:00+01:00", "2021-10-31", "h"),
        ("2021-03-11 00:00-05:00|2021-03-12 00:00-05:00|2021-03-15 00:00-04:00", "2021-03-11", "B"),
        ("1609459200|1609462800|1609466400", "2021", "h"),
        ("1659-01|1659-02|1659-03", np.datetime64("1659-01-01", "us"), "MS"),
    ],
)
def test_spellings_of_dates(labels, start, step, separator):
    rows = zip(["Date", *labels.split("|")], ["Value", *VALUES], strict=True)
    x, _ = read("\n".join(f"{label}{separator}{value}" for label, value in rows))
    if isinstance(start, np.datetime64):
        assert x.index[0] == start
    else:
        check(x, start, step, VALUES)


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1\u202f234,5", "1\xa0000", "−3,25"], [1234.5, 1000, -3.25]),
        (["1.234,5", "2.000", "12"], [1234.5, 2000, 12]),
        (["1,234.5", "2,000", "-.5"], [1234.5, 2000, -0.5]),
        (["1,234,567", "2,000", "1,00,000"], [1234567, 2000, 100000]),
        (["0,125", "1,234", "2,345"], [0.125, 1.234, 2.345]),
        (["1'234.5", "+2", "1.5E-3"], [1234.5, 2, 0.0015]),
        (["$1,200.50", "($30.00)", "-$4.00"], [1200.5, -30, -4]),
        (["1 200,50 €", "-30,00 €", "4 €"], [1200.5, -30, 4]),
        (["2,5 %", "3%", "-1,0 %"], [2.5, 3, -1]),
        (["12 kWh", "13 kWh", "14.5 kWh"], [12, 13, 14.5]),
        (["1.5 p", "2.5 (r)", "3*"], [1.5, 2.5, 3]),
        (["1", ".", "NA", ": c", "n.d.", "#N/A", "", "..", "-", "2"], [1, *[NAN] * 8, 2]),
        (["315.7", "-99.99", "316.2", "317"], [315.7, NAN, 316.2, 317]),
        (["-120", "-99", "40", "-75"], [-120, -99, 40, -75]),
    ],
)
def test_spellings_of_numbers(cells, values):
    check(read(monthly(cells))[0], "2020", "MS", values)


YEAR = ",".join(map(str, range(11, 23)))
MONTHS = "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec"
# fmt: off
LAYOUTS = {
    "no header": ("2020-01,1.5\n2020-02,2.25\n2020-03,4.5", {}),
    "values first": ("v,when\n1.5,2020-01\n2.25,2020-02\n4.5,2020-03", {}),
    "declared separator": ("sep=;\nd;v\n2020-01;1,5\n2020-02;2,25\n2020-03;4,5", {}),
    "quoted decimal commas": ('d,v\n2020-01,"1,5"\n2020-02,"2,25"\n2020-03,"4,5"', {}),
    "whole lines quoted": ('"d,v"\n"2020-01,1.5"\n"2020-02,2.25"\n"2020-03,4.5"', {}),
    "stray quote in the title": ('"Sales\nd,v\n2020-01,1.5\n2020-02,2.25\n2020-03,4.5', {}),
    "old Mac line ends": ("d,v\r2020-01,1.5\r2020-02,2.25\r2020-03,4.5\r", {}),
    "bars": ("| d | v |\n|---|---|\n| 2020-01 | 1.5 |\n| 2020-02 | 2.25 |\n| 2020-03 | 4.5 |", {}),
    "margins": (";;;\n;Titre;;\n;d;v;\n;2020-01;1,5;\n;;;\n;2020-02;2,25;\n;2020-03;4,5;", {}),
    "row names": ('"","d","v"\n"1","2020-01",1.5\n"2","2020-02",2.25\n"3","2020-03",4.5', {}),
    "row names, spaces": ('"d" "v"\n"1" "2020-01" 1.5\n"2" "2020-02" 2.25\n"3" "2020-03" 4.5', {}),
    "typed with spaces": ("My sales\n1 Jan 2020 1,5\n1 Feb 2020 2,25\n1 Mar 2020 4,5", {}),
    "spaces within the dates": (
        "d a b\n1 Jan 2020 7 1.5\n1 Feb 2020 8 2.25\n1 Mar 2020 9 4.5", {"column": "b"}),
    "two date columns": (
        '"DATE","TIME PERIOD","Rate (A.B)"\n"2020-01-01","2020Jan","1.5"\n'
        '"2020-02-01","2020Feb","2.25"\n"2020-03-01","2020Mar","4.5"', {}),
    "three header rows": (
        "Price,Close,Volume\nTicker,ABC,ABC\nDate,,\n"
        "2020-01-01,1.5,7\n2020-02-01,2.25,8\n2020-03-01,4.5,9", {"column": "close"}),
    "year and month columns": (
        "# Made 2024-01-05, see notes\n#\nyear,month,decimal date,average,ndays\n"
        "2020,1,2020.04,1.5,-1\n2020,2,2020.12,2.25,-1\n2020,3,2020.21,4.5,9",
        {"column": "average"}),
    "header in a comment": (
        "# A gas, in ppm\n# year month value\n 2020   1   1.5\n 2020   2  2.25\n 2020   3   4.5",
        {"column": "value"}),
    "year and month, no header": ("2020 1 1.5\n2020 2 2.25\n2020 3 4.5", {}),
    "month before year": ("Mois;Année;Ventes\njanv.;2020;1,5\nfévr.;2020;2,25\nmars;2020;4,5", {}),
    "year written once": ("Année;Mois;Ventes\n2020;Janvier;1,5\n;Février;2,25\n;Mars;4,5", {}),
    "year written once, numbered months": ("Year,Month,v\n2020,1,1.5\n,2,2.25\n,3,4.5", {}),
    "year written once, no cell for it": (
        "Year\tM\tv\n2020\tJan\t1.5\nFeb\t2.25\nMar\t4.5", {}),
    "lined up, decimal commas": (
        "Year  Mon  v\n2020  Jan  1,5\n      Feb  2,25\n      Mar  4,5", {}),
    "whole numbers with a point": (
        "year,month,v\n2020.0,1.0,1.5\n2020.0,2.0,2.25\n2020.0,3.0,4.5", {}),
    "printed by R in a report": ("##       Jan  Feb  Mar\n## 2020 1.50 2.25 4.50", {}),
    "year, month, day": ("YEAR,MO,DY,T2M\n2020,1,1,1.5\n2020,2,1,2.25\n2020,3,1,4.5", {}),
    "coded periods": ("Id,Year,Period,Value\nX,2020,M01,1.5\nX,2020,M02,2.25\nX,2020,M03,4.5", {}),
    "observation per row": (
        "DATAFLOW,LAST UPDATE,geo,TIME_PERIOD,OBS_VALUE,UNIT_MULT\n" + "".join(
            f"A:B(1.0),14/03/24 23:00:00,{geo},2020-0{i},{value * k},0\n"
            for geo, k in [("DE", 2), ("FR", 1)] for i, value in enumerate(VALUES, 1)),
        {"where": {"geo": "FR"}}),
    "series per row, with keys": (
        "freq,geo\\TIME_PERIOD\t2019-12 \t2020-01 \t2020-02 \t2020-03 \n"
        "M,DE\t7 \t8 \t9 \t: \nM,FR\t: \t1.5 \t2.25 \t4.5 \n", {"column": "FR"}),
    "series per row, with titles": (
        '"Source","A bank",\n\n"Updated","2024-06-28",\n\n"Name","Code","2020M01","2020M02",'
        '"2020M03",\n"Chad","TCD","7","8","",\n"Korea, Rep.","KOR","1.5","2.25","4.5",',
        {"column": "Korea, Rep."}),
    "one year across the top": ("Mois;2020\njanv;1,5\nfévr;2,25\nmars;4,5", {}),
    "decimal years, no header": ("2020.000 1.5\n2020.083 2.25\n2020.167 4.5", {}),
    "unnamed series from pandas": (",0\n2020-01-01,1.5\n2020-02-01,2.25\n2020-03-01,4.5", {}),
    "dates across": ("2020-01,2020-02,2020-03\n1.5,2.25,4.5", {}),
    "dated title and footer": (
        "Updated;05/03/2024\nMarch 2024\n\nd;v\n2020-01;1,5\n2020-02;2,25\n2020-03;4,5\n\n"
        "Source : a survey of 2021;\nRead on 5 March 2024", {}),
}
# fmt: on


@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts_read_without_a_warning(name):
    text, options = LAYOUTS[name]
    x, warned = read(text, **options)
    check(x, "2020", "MS", VALUES)
    assert warned == ""


@pytest.mark.parametrize(
    "text",
    [
        f"Anomalies\nYear,{MONTHS},J-D\n2019,{YEAR},16.5\n2020,1,2{',***' * 11}",
        f"Year,{MONTHS}\n2020,1,2\n2019,{YEAR}\nAverage,{YEAR}",
        f"Year,{','.join(map(str, range(1, 13)))}\n2019,{YEAR}\n2020,1,2",
        f"     {MONTHS}\n2019 {YEAR}\n2020 1 2".replace(",", " "),
        f"2019 2020\n2019 {YEAR}\n2020 1 2{' -99.99' * 10}\n-99.99\nAn index".replace(",", "  "),
        f"Year {MONTHS.replace(',', ' ')} J-D D-N\n2019  {YEAR.replace(',', '  ')}  16****\n"
        f"2020   1   2{'****' * 12}\n2021{' ***' * 14}",
        "Month,2019,2020\n1,11,1\n2,12,2\n" + "".join(f"{m},{m + 10},\n" for m in range(3, 13)),
        "Sales\n,2019,2020\nJan,11,1\nFeb,12,2\n"
        + "".join(f"{month},{v},\n" for v, month in enumerate(MONTHS.split(",")[2:], 13))
        + "Total,198,3",
    ],
)
def test_year_by_month_tables(text):
    check(read(text)[0], "2019", "MS", [*range(11, 23), 1, 2])


@pytest.mark.parametrize(
    ("text", "start", "step"),
    [
        ("Année;T1;T2;T3;T4\n2019;;;1;2\n2020;3;4;;", "2019-07", "QS"),
        ("year,quarter,v\n2019,3,1\n2019,4,2\n2020,1,3\n2020,2,4", "2019-07", "QS"),
        ("Day,00:00,12:00\n2020-01-01,1,2\n2020-01-02,3,4", "2020", "12h"),
        (
            "Date;Heure;v\n13/01/2020;22;1\n13/01/2020;23;2\n14/01/2020;0;3\n14/01/2020;1;4",
            "2020-01-13 22:00",
            "h",
        ),
        (
            "2020-01-01 00:00 1\n2020-01-01 00:30 2\n2020-01-01 01:00 3\n2020-01-01 01:30 4",
            "2020",
            "30min",
        ),
        (
            "Updated,TIME,v\n2024-01-05,2001,1\n2024-01-05,2002,2\n2024-03-05,2003,3\n,2004,4",
            "2001",
            "YS",
        ),
        (",2019,,2020,\n,S1,S2,S1,S2\nSales,1,2,3,4", "2019", "6MS"),
        ("week,cases\n202410,1\n202411,2\n202412,3\n202413,4", "2024-03-04", "7D"),
        ('"Out","17-01-2024"\n"Next","14 May 2024"\n2001,1\n2002,2\n2003,3\n2004,4', "2001", "YS"),
        ("2019 3 5 1\n2019 3 6 2\n2019 3 7 3\n2019 3 8 4", "2019-03-05", "D"),
        ("2001,1\n2002,2\n2003,3\n2004,4", "2001", "YS"),
        ("2001 1\n2002 2\n2003 3\n2004 4", "2001", "YS"),
        (
            "Country,1990 [YR1990],1991 [YR1991],1992 [YR1992],1993 [YR1993]\nChad,1,2,3,4",
            "1990",
            "YS",
        ),
    ],
)
def test_other_steps(text, start, step):
    check(read(text)[0], start, step, [1, 2, 3, 4])


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("Ventes, en euros\n315,42\n316\n12,5", [315.42, 316, 12.5]),
        ("1 234\n2 500\n1 100", [1234, 2500, 1100]),
        ("1 112\n2 118\n3 132", [112, 118, 132]),
        ("t,x\n3,7\n2,9\n1,4", [4, 9, 7]),
        ("X1\n4\n2", [4, 2]),
        ("1999\n2000\n2001", [1999, 2000, 2001]),
        ("x\n1.5\n\n2.5\n3.5\n\n", [1.5, NAN, 2.5, 3.5]),
        ("x\nNA\n1.5\n2.5", [NAN, 1.5, 2.5]),
        ("1.5\n\n2.5\n\n3.5", [1.5, 2.5, 3.5]),
        ("3, 1, 4, 1, 5", [3, 1, 4, 1, 5]),
        ("[1] 3 1 4\n[4] NA 5", [3, 1, 4, NAN, 5]),
        ("1 234 567 890 123\n1 334 567 890 123", [1234567890123, 1334567890123]),
        ("Jan;12\nFeb;15\nMar;11", [12, 15, 11]),
    ],
)
def test_files_without_dates(text, values):
    x, _ = read(text)
    np.testing.assert_array_equal(x, values)
    assert list(x.index) == list(range(1, len(values) + 1))


@pytest.mark.parametrize(
    "encoding",
    ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman", "cp850"],
)
def test_encodings(encoding):
    text = "Période;Quantité\r\ndéc. 2019;1\xa0000\r\njanv. 2020;2\r\nfévr. 2020;3\r\n"
    x, _ = read(text.encode(encoding))
    check(x, "2019-12", "MS", [1000, 2, 3])
    assert x.name == "Quantité"


@pytest.mark.parametrize(
    ("text", "words", "values"),
    [
        (monthly([1, 2]) + "\nTotal;3", "line 3 ('Total 3')", [1, 2]),
        (monthly([1, 2]) + "\n;3", "line 3", [1, 2]),
        (monthly([1, 2, 3]) + "\n2020-04,4", "line 4", [1, 2, 3]),
        ("d;v\n2020-01;1\nd;v\n2020-02;2", "line 3", [1, 2]),
        ("2020-02;2\n2020-01;1\n2020-03;3", "were sorted", [1, 2, 3]),
        ("Title,GDP\n2019,9\n2020,8\n2020 Q1,7\n2020 JAN,1\n2020 FEB,2", "line 2", [1, 2]),
        ("2020-01-01;1\n2020-01-04;2\n2020-01-20;3", "not evenly spaced", [1, 2, 3]),
        ("2020-01-02;1\n2020-02-03;2\n2020-03-02;3", "dated by its month", [1, 2, 3]),
        ("2020-12-23;1\n2020-12-24;2\n2020-12-28;3\n2020-12-29;4", "holidays", [1, 2, 3, 4]),
        ("2020-12-24;1\n2020-12-25;2\n2020-12-27;3", "first at 2020-12-26", [1, 2, NAN, 3]),
        ("Missing: -99\nDate,Value\n202001,-98\n202002,-99\n202003,50", "missing", [-98, NAN, 50]),
        ("Date,v\n1-01,5\n1-02,7", "No dates were recognised", [5, 7]),
        ("d,lat,v\n2020-01,48,1\n2020-02,48,2\n2020-03,48,4", "line 2, column B ('48')", [1, 2, 4]),
        (";NA;2020;2021\nT1;9;1;2\nT2;9;;", "line 2, column B ('9')", [1, NAN, NAN, NAN, 2]),
        ("1.5\n2.5\n\n3.5", "Line 3 is empty", [1.5, 2.5, NAN, 3.5]),
        ("about 1.5\n2.5\n3.5", "Taken as a heading", [2.5, 3.5]),
        ("Jan-20;1\nFeb-20;2", "two digits", [1, 2]),
        (monthly(['"9,007"', '"987"'], ","), "decimal=','", [9007, 987]),
        (monthly(["1,085", "1,091"]), "decimal='.'", [1.085, 1.091]),
        (monthly(["1 p", "2"]), "flag", [1, 2]),
        (monthly(["1#", "2E", "3"]), "'#', 'E'", [1, 2, 3]),
        ("199 456\n221 600\n207 704", "separator=' '", [199456, 221600, 207704]),
        (monthly([5, 6, 9999.9, 7]), "9999.9", [5, 6, NAN, 7]),
        (monthly([0, 6, -1, 7, 9, 30, 2]), "missing=[-1]", [0, 6, -1, 7, 9, 30, 2]),
        (monthly([1, 2, 3, 999, 4, 5, 6]), "missing=[999]", [1, 2, 3, 999, 4, 5, 6]),
        (
            "-9.5-10.2 -9.9 -9.0\n-9.7 -9.1-10.4 -9.8\n-9.6",
            "line after",
            [-9.5, -10.2, -9.9, -9, -9.7, -9.1, -10.4, -9.8, -9.6],
        ),
    ],
)
def test_what_is_decided_or_left_out_is_said(text, words, values):
    x, warned = read(text)
    np.testing.assert_array_equal(x, values)
    assert words in warned
    assert words in " ".join(x.attrs["notes"])


STACKED = "zone;d;v\nN;2020-01;1\nN;2020-02;2\nS;2020-01;3\nS;2020-02;6"
TWO_SHEETS = workbook(A=[["2020-01", 1], ["2020-02", 2]], B=[["2020-01", 3], ["2020-02", 4]])


@pytest.mark.parametrize(
    ("content", "words", "options", "values"),
    [
        ("d,a,b\n2020-01,1,2\n2020-02,3,4", "column='b'", {"column": "b"}, [2, 4]),
        ("2020-01,1,2\n2020-02,3,4", "column='column 3'", {"column": "column 3"}, [2, 4]),
        ("d,T,mm\n2020-01,1,20\n2020-02,3,4", "'T', 'mm'", {"column": "T"}, [1, 3]),
        ("112 118 132 129", "separator=' '", {"separator": " "}, [112, 118, 132, 129]),
        (STACKED, "where={'zone': 'N'}", {"where": {"zone": "S"}}, [3, 6]),
        (STACKED, "stacked", {"repeated": "mean"}, [2, 4]),
        (
            "3 1 4 1\n5 9 2 6\n5 3 5 8",
            "wrapped=True",
            {"wrapped": True},
            [*map(int, "314159265358")],
        ),
        (TWO_SHEETS, "sheet='A'", {"sheet": "B"}, [3, 4]),
        ("01/02/2020;1\n02/01/2020;2", "date_order='mdy'", {"date_order": "dmy"}, [2, 1]),
        ("20-01-13;1\n20-01-14;2", "date_order='ymd'", {"date_order": "ymd"}, [1, 2]),
        (monthly(["1.234", "2.345"]), "decimal=','", {"decimal": ","}, [1234, 2345]),
        ("1,234\n7,345\n3,456", "decimal='.'", {"decimal": "."}, [1234, 7345, 3456]),
        (monthly([1, "shut", 3]), "missing=['shut']", {"missing": "shut"}, [1, NAN, 3]),
    ],
    ids=short_id,
)
def test_an_ambiguity_names_the_argument_that_settles_it(content, words, options, values):
    with pytest.raises(ValueError) as error:
        read(content)
    assert words in str(error.value)
    np.testing.assert_array_equal(read(content, **options)[0], values)


def test_tables_side_by_side_keep_their_own_dates():
    text = "Date,A,,Date,B\n2020-01,1,,2021-01,5\n2020-02,2,,2021-02,6"
    check(read(text, "A")[0], "2020", "MS", [1, 2])
    with pytest.raises(ValueError, match="time='column 4'"):
        read(text, "B")
    check(read(text, "B", time="column 4")[0], "2021", "MS", [5, 6])


def test_one_stray_byte_spares_the_accents():
    x, _ = read(b"d;v\xff\n" + "déc. 2019;1\njanv. 2020;2\nfévr. 2020;3".encode())
    check(x, "2019-12", "MS", [1, 2, 3])


def test_arguments_overrule_what_would_be_chosen():
    text = "from,to,v\n2020-01-01,2020-01-31,1\n2020-02-01,2020-02-29,2"
    check(read(text, time="to")[0], "2020-01-31", "ME", [1, 2])
    assert read(monthly([1, -99, 2, 3]), missing=[])[0].tolist() == [1, -99, 2, 3]
    assert read(monthly(["1", "-1.0", "2"]), missing=-1)[0].isna().tolist() == [False, True, False]
    assert read("112 118\n132 129", wrapped=True)[0].tolist() == [112, 118, 132, 129]
    assert read("5,6\n9,2", "column 2", separator=",")[0].tolist() == [6, 2]
    assert read("d;Цена\n2020-01;1".encode("cp1251"), encoding="cp1251")[0].name == "Цена"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "empty"),
        ("date,value\n", "no column of values"),
        ("d,v\n2020-01,1\n2O20-02,2\n2020-03,3", "line 3: '2O20-02'"),
        ("d,v\n2O20-01,1\n2020-02,2\n2020-03,3", "line 2: '2O20-01'"),
        ("d,v\n2020-01,1\n2020-02,2\n2O20-03,3", "line 4: '2O20-03'"),
        ("d,v\n2020-01,1\n2020-02,2\n2020-03,l.5", "line 4: 'l.5'"),
        ("3O.5\n31.5\n32.5", "line 1: '3O.5'"),
        ("d,v\n2020-01,1\n,2\n2020-03,3", "line 3 has a value but no date"),
        ("2021-02-27;1\n2021-02-28;2\n2021-02-29;3", "'2021-02-29'"),
        ("13/01/2020;1\n14/01/2020;2\n01/15/2020;3", "'01/15/2020'"),
        ("13-Jan;1\n14-Jan;2\n15-Jan;3", "years in full"),
        ("d,v\n2020-01,987\n2020-02,1,234\n2020-03,999", "line 3 .* 3 cells"),
        ("d a b\n2020-01 1 2\n2020-02 3\n2020-03 4 5", "line 3 .* 2 cells"),
        (monthly(["1,5", "2,5", "3.5"]), "line 3: '3.5'"),
        (monthly(["950K", "990K", "1.2M"]), "'1.2M'"),
        (monthly(["310", "31O", "312"]), "'31O'"),
        (monthly(["1", "1e999"]), "'1e999'"),
        ("Mois;2019;2O20;2021\njanv;1;2;3\nfévr;5;6;7", "column 3: '2O20'"),
        ("Year;Jan;Feb;Mar;Apirl\n2019;1;2;3;4", "'Apirl'"),
        ("Year;Nov;Dec;Jan\n2019;1;2;3\n2020;4;5;6", "calendar order"),
        ("year\n2019\n2020\n2021", "no column of values"),
        ("2020,Total", "only a total"),
        ("<!DOCTYPE html>\n<p>1</p>", "web page"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "xlsx"),
        (TWO_SHEETS[:500], "cannot be unpacked"),
    ],
    ids=short_id,
)
def test_faults_are_located(content, words):
    with pytest.raises(ValueError, match=words):
        read(content)


def test_workbooks():
    day = dt.datetime(2020, 1, 1)
    notes = [["About"], ["Updated", day], ["Rows", 3]]
    rows = [["Date", "Heure", "MW"]] + [
        [day, dt.time(h), v] for h, v in enumerate([1.234, "2,5", 3])
    ]
    check(read(workbook(Notes=notes, Data=rows))[0], day, "h", [1.234, 2.5, 3])
    flagged = [
        ["TIME", "2020-01", None, "2020-02", None],
        ["GEO"],
        ["Spain", 1, "p", 2],
        ["Malta", 3, None, 4],
    ]
    check(read(workbook(Data=[*flagged, [], ["p", "provisional"]]), "Spain")[0], day, "MS", [1, 2])
    check(read(workbook(Pasted=[["d,v"], ["2020-01,1.5"], ["2020-02,2"]]))[0], day, "MS", [1.5, 2])


@pytest.mark.parametrize("name", ["meter.xls", "meter.ods"])
def test_other_workbooks(name):
    """Saved by LibreOffice, with a sheet of notes, a comment, empty columns and a #DIV/0!."""
    content = (FILES / name).read_bytes()
    check(read(content, "MW")[0], "2020-01-13", "h", [1.234, 2.5, 3, NAN, 3, 3])
    assert read(content, "Share")[0].iloc[1] == 0.05
    with pytest.raises(ValueError, match="cannot be"):
        read(content[:3000])


def test_without_xlrd_the_remedy_is_another_format(monkeypatch):
    monkeypatch.setitem(sys.modules, "xlrd", None)
    with pytest.raises(ValueError, match="save it as xlsx or CSV"):
        read((FILES / "meter.xls").read_bytes())


def test_frames_get_the_handling_of_dates_order_and_gaps():
    frame = pd.DataFrame({"d": ["avril 2020", "févr. 2020", "janv. 2020"], "v": [4, 2.125, 1]})
    dated = pd.Series([4, 2.125, 1], pd.PeriodIndex(["2020-04", "2020-02", "2020-01"], freq="M"))
    for source in (frame, frame.set_index("d"), frame.set_axis([7, 3, 5]), dated):
        with pytest.warns(UserWarning, match="1 missing value"):
            check(ts.read_series(source), "2020", "MS", [1, 2.125, NAN, 4])
    check(ts.read_series(pd.Series([5, 7], [1991, 1990])), "1990", "YS", [7, 5])
    with pytest.raises(ValueError, match="column='v' or column='w'"):
        ts.read_series(frame.assign(w=[1, 5, 2]))


def test_columns_one_space_apart():
    assert read("Tea Coffee\n161 185\n154 190", "coffee")[0].tolist() == [185, 190]
    assert read("161 185\n154 90\n150 120", "column 1")[0].tolist() == [161, 154, 150]


def test_headings_in_a_comment_go_by_their_place():
    text = "#          decimal   mean   trend\n#           date\n" + "".join(
        f"2020  {m}   2020.{m}   {mean:>5}    7.{m}\n" for m, mean in enumerate([1.5, "", 4.5], 1)
    )
    check(read(text, "mean")[0], "2020", "MS", [1.5, NAN, 4.5])


def test_days_by_months():
    days = pd.date_range("2023", "2024-12-31")
    table = pd.Series(range(len(days)), [days.year, days.day, days.month]).unstack(fill_value=-999)
    check(read(table.to_csv(header=False, sep=" "))[0], "2023", "D", range(len(days)))


@pytest.mark.parametrize("stray", ["2021-03-13", "2021-03-21"])
def test_one_weekend_among_trading_days_makes_no_gaps(stray):
    days = pd.bdate_range("2021-03-01", periods=20).delete(7).union([pd.Timestamp(stray)])
    x, warned = read(pd.Series(range(20), days).to_csv())
    assert list(x.index) == list(days)
    assert f"x.drop(['{stray}'])" in warned
    assert x.drop([stray]).index.day_of_week.max() == 4


def test_sources(tmp_path):
    text = monthly([1, 2])
    (tmp_path / "é.csv").write_text(text, encoding="utf-8")
    upload = io.BytesIO(text.encode())
    archive = zipped({"about.csv": "Id;Name\n0012;Sales", "values.csv": text})
    sources = [tmp_path / "é.csv", upload, upload, io.StringIO(text), memoryview(text.encode())]
    for source in [*sources, gzip.compress(text.encode()), archive]:
        check(ts.read_series(source), "2020", "MS", [1, 2])
    with pytest.raises(FileNotFoundError, match="full path"):
        ts.read_series(tmp_path / "absent.csv")


def test_size_limits():
    large = b"0" * 50_000_001
    with zipfile.ZipFile(FILES / "meter.ods") as book:
        sheet = book.read("content.xml").decode()
    counts = 'table:number-columns-repeated="2000000000" office:value="3"'
    repeated = zipped({"content.xml": sheet.replace('office:value="3"', counts)})
    for content in (large, gzip.compress(large, 1), b"1\n" * 1_000_001, repeated):
        with pytest.raises(ValueError, match="too large: the limit is"):
            read(content)


@pytest.mark.parametrize("name", ["airline", "electricity", "sunspots", "dax"])
def test_the_course_series_come_back_from_pandas(name):
    x = ts.load(name)
    back, warned = read(x[::-1].to_csv(sep=";", decimal=",", date_format="%d/%m/%Y %H:%M"))
    np.testing.assert_array_equal(back, x)
    assert list(back.index) == list(x.index)
    assert warned == ""


def test_forecasts_continue_a_calendar_with_holidays():
    x, _ = read("2020-12-23;1\n2020-12-24;2\n2020-12-28;3\n2020-12-29;4\n2020-12-30;4")
    assert list(ts.fit_kernel(x, 1, 1).forecast(3).mean.index.day) == [31, 1, 4]


@settings(max_examples=80)
@given(st.sampled_from(list(LAYOUTS.values())), st.data())
def test_a_damaged_file_is_read_or_refused_but_never_crashes(layout, data):
    text, options = layout
    at = data.draw(st.integers(0, len(text)))
    slip = data.draw(st.text('0123456789,;.-/:" \n\tQé#', max_size=3))
    try:
        x, _ = read(text[:at] + slip + text[at + data.draw(st.integers(0, 3)) :], **options)
    except ValueError as error:
        assert "; " in str(error)  # a cause, then a remedy
    else:
        assert x.dtype == float and x.index.is_monotonic_increasing and x.index.is_unique
