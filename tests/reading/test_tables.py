"""Tables of names, such as a roster: their cells come back as they were written."""

import csv
import io

import openpyxl
import pytest

from tsedu.reading.files import read_table

ROWS = [
    ["name", "identifier", "comment"],
    ["Šimon d’Arc", "0071", "'Tis good – \r\n  see me; 1,5"],
    ["Müller, Jürgen", "2,014", ""],
]


def text(separator):
    csv.writer(file := io.StringIO(), delimiter=separator).writerows(ROWS)
    return file.getvalue()


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_text_is_kept_to_the_letter(tmp_path, separator, encoding):
    (file := tmp_path / "table").write_bytes(text(separator).encode(encoding))
    assert read_table(file) == ROWS


def test_a_declared_separator_and_a_short_row(tmp_path):
    (file := tmp_path / "table").write_bytes(f"sep=|\r\n{text('|')}\r\nAl\r\n".encode())
    assert read_table(file) == [*ROWS, ["Al", "", ""]]


@pytest.mark.parametrize("rows", [[["name"], ["Müller, Jürgen"]], [["d’Arc", 20260.0]]])
def test_the_first_sheet_with_anything_on_it(tmp_path, rows):
    book = openpyxl.Workbook()
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    book.save(file := tmp_path / "table.xlsx")
    assert read_table(file) == [[c if isinstance(c, str) else "20260" for c in r] for r in rows]


def test_a_broken_file_is_named(tmp_path):
    (file := tmp_path / "class.xlsx").write_bytes(b"PK\x03\x04, cut short")
    with pytest.raises(ValueError, match=r"class\.xlsx is not a table.*download it again"):
        read_table(file)
