"""Finding the notebooks in folders and zips, and reading what they say of themselves."""

import io
import os
import zipfile

import pytest

from tests.classroom.marking.classes import notebook, write_class
from tsedu.classroom.marking.intake import files as reading
from tsedu.classroom.marking.intake import submissions
from tsedu.classroom.marking.intake.notebook import parse
from tsedu.classroom.marking.remarks import Unmarkable

SHEET = notebook(["x = 1"])


def zipped(files, method=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


def found_in(source):
    """(student, Moodle's number, the content or the reason why there is none)"""

    def content(submission):
        try:
            return submission.file.read()
        except Unmarkable as reason:
            return str(reason)

    with submissions.handed_in([source], source.parent / "out") as (found, _):
        return [(each.student, each.origin.participant, content(each)) for each in found]


def found_in_zip(tmp_path, content):
    return found_in(write_class(tmp_path, {"class.zip": content}) / "class.zip")


@pytest.mark.parametrize(
    ("name", "student", "participant"),
    [
        ("Zoé Li.ipynb", "Zoé Li", None),
        ("Zoé Li/sheet.ipynb", "Zoé Li", None),
        ("a.b/work/Copy of sheet.IPYNB", "a.b", None),
        ("zoe.ipynb.txt", "zoe", None),
        ("Zoé Li_12_assignsubmission_file/sheet.ipynb", "Zoé Li", "12"),
        ("Zoé Li_12_assignsubmission_file_/sheet.ipynb", "Zoé Li", "12"),
        ("Zoé Li_12_assignsubmission_file_06_smoothing.ipynb", "Zoé Li", "12"),
        ("Course-Sheet 6/Participant_12_assignsubmission_file/sheet", "Participant 12", "12"),
    ],
)
def test_layouts(tmp_path, name, student, participant):
    litter = {".ipynb_checkpoints/a.ipynb": SHEET, "__MACOSX/._a.ipynb": b"", "README.txt": b""}
    files, expected = {name: SHEET} | litter, [(student, participant, SHEET)]
    assert found_in(write_class(tmp_path / "in", files)) == expected
    assert found_in_zip(tmp_path, zipped(files)) == expected


def test_a_zipped_folder_and_a_students_own_zip(tmp_path):
    files = {"class/a.ipynb": SHEET, "class/b/work.zip": zipped({"w/s.ipynb": SHEET, "x": b""})}
    assert found_in_zip(tmp_path, zipped(files)) == [("a", None, SHEET), ("b", None, SHEET)]


def test_the_folder_that_unzipping_adds_is_not_a_student(tmp_path):
    write_class(tmp_path / "two", {"class/a/s.ipynb": SHEET, "class/b/s.ipynb": SHEET})
    assert found_in(tmp_path / "two") == [("a", None, SHEET), ("b", None, SHEET)]
    write_class(tmp_path / "one", {"a/1.ipynb": SHEET, "a/old/2.ipynb": SHEET})
    assert found_in(tmp_path / "one") == [("a", None, SHEET)] * 2


def test_one_notebook_out_of_moodles_folders(tmp_path):
    name = "Li_12_assignsubmission_file/sheet.ipynb"
    assert found_in(write_class(tmp_path, {name: SHEET}) / name) == [("Li", "12", SHEET)]


def test_entries_cannot_leave_their_folder(tmp_path):
    names = ["../a.ipynb", f"{tmp_path}/b.ipynb", "c\\..\\..\\c.ipynb"]
    found = found_in_zip(tmp_path / "in", zipped(dict.fromkeys(names, SHEET)))
    assert [content for _, _, content in found] == [SHEET] * 3
    assert [path.name for path in tmp_path.rglob("*.*")] == ["class.zip"]


def test_a_broken_or_huge_entry_spares_the_others(tmp_path, monkeypatch):
    monkeypatch.setattr(reading, "LARGEST_FILE", 10**6)
    files = {"a.ipynb": b"damaged", "b.ipynb": b" " * 2 * 10**6, "c.zip": b"PK", "d.ipynb": SHEET}
    content = zipped(files, zipfile.ZIP_STORED).replace(b"damaged", b"DAMAGED")
    a, b, c, d = (content for _, _, content in found_in_zip(tmp_path, content))
    assert ("CRC" in a, "over 1 MB" in b, "not a zip" in c, d) == (True, True, True, SHEET)


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such files")
def test_links_and_pipes_are_not_followed_and_an_empty_folder_has_its_row(tmp_path):
    write_class(tmp_path, {"a/sheet.ipynb": SHEET})
    (tmp_path / "b.ipynb").symlink_to(tmp_path / "a" / "sheet.ipynb")
    (tmp_path / "c").symlink_to(tmp_path / "a")
    os.mkfifo(tmp_path / "d.ipynb")
    (tmp_path / "e").mkdir()
    a, *refused, e = (content for _, _, content in found_in(tmp_path))
    assert (a, e) == (SHEET, "no notebook was handed in")
    assert ["link" in reason for reason in refused] == [True] * 3


@pytest.mark.parametrize(
    ("cells", "typed"),
    [
        (['IDENTIFIER = "Zoé #7"  # "yours"'], "Zoé #7"),
        (["IDENTIFIER=2026", "IDENTIFIER = ''"], "2026"),
        (["IDENTIFIER = 'a'", "open_sheet('s', IDENTIFIER)", "IDENTIFIER = 'b'"], "a"),
        (["IDENTIFIER = ''", "open_sheet('s', IDENTIFIER)", "IDENTIFIER = 'b'"], "b"),
        (["IDENTIFIER = 'a'", "sheet = open_sheet('s', 'b')"], "b"),
        (["IDENTIFIER = 'a'\nthis is not Python"], "a"),
        (["# IDENTIFIER = 'a'", "IDENTIFIER = ..."], ""),
        (["IDENTIFIER = name.upper()"], None),
    ],
)
def test_the_identifier(cells, typed):
    assert parse(notebook(cells)).identifier() == typed


def test_the_metadata_names_the_sheet_when_no_code_does():
    assert parse(notebook([], tsedu={"sheet": "b"})).sheet(["a", "b"], None) == "b"
