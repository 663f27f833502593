"""The teacher's marks: entered in marks.xlsx, and never lost."""

import datetime
import json
import os
import shutil
import subprocess
import zipfile

import openpyxl
import pytest

from tests.classroom.marking.classes import ESSAY, enter, essay, grade, rows_of, tsedu, write_class
from tsedu.classroom.marking.running import batch

WORKSHEET = b"Identifier,Full name,Grade,Maximum Grade\n" + b"".join(
    b"Participant %d,%s,,20.00\n" % pair for pair in enumerate([b"Ada", b"Ben", b"Cy"], 1)
)
ADA, BEN, CY = (
    f"{name}_{number}_assignsubmission_file/a.ipynb"
    for number, name in enumerate(["Ada", "Ben", "Cy"], 1)
)


class Round:
    def __init__(self, folder):
        self.source = write_class(folder / "in", {ADA: essay("1"), BEN: essay("2", "no")})
        self.out, self.file = folder / "out", folder / "out" / "marks.xlsx"
        self.options = ["--worksheet", write_class(folder, {"w.csv": WORKSHEET}) / "w.csv"]
        self.scores()

    def scores(self, *more):
        self.said, self.rows = grade(self.source, self.out, *self.options, *more, questions=ESSAY)
        return [row["score"] for row in self.rows.values()]

    def refusal(self):
        before = self.file.read_bytes()
        ran = tsedu("grade", self.source, "--out", self.out, "--questions", ESSAY)
        assert ran.exit_code == 1 and self.file.read_bytes() == before
        return ran.output

    def enter(self, student, question, value, column="your mark"):
        return enter(self.out, student, question, column, value)

    def sent(self):
        """The grades in the worksheet, and how many get feedback."""
        with zipfile.ZipFile(self.out / "moodle-feedback.zip") as archive:
            pages = len(archive.namelist())
        return [row["Grade"] for row in rows_of(self.out / "moodle-worksheet.csv")], pages

    def page(self, name):
        return (self.out / f"{name}.html").read_text("utf-8")


@pytest.fixture
def marking(unrun, tmp_path):
    return Round(tmp_path)


def test_no_grade_is_final_before_its_prose_is_marked(marking):
    assert marking.rows["Ada"]["status"] == "to mark by hand: why"
    assert marking.sent() == (["", "", ""], 0) and "Upload" not in marking.said
    assert "not finished" in marking.page("feedback/Ada")
    marking.enter("Ada", "why", "4,5")
    marking.enter("Ada", "why", "=Good <b>", "your comment")
    assert marking.scores() == ["8.5", ""]
    assert marking.sent() == (["17.00", "", ""], 1)
    assert "Comment: =Good &lt;b&gt;" in marking.page("feedback/Ada")
    assert "names the moon" not in marking.page("feedback/Ada")


def test_an_override_and_its_withdrawal(marking):
    for student, question, mark in ("Ada", "why", 0), ("Ben", "why", 6), ("Ben", "days", 3):
        marking.enter(student, question, mark)
    assert marking.scores() == marking.scores("--timeout", 9) == ["4", "9"]
    assert "The automatic check gave 0." in marking.page("feedback/Ben")
    marking.enter("Ben", "days", None)
    assert marking.scores() == ["4", "6"]


def test_a_mark_on_work_that_has_changed_is_kept_flagged_and_held_back(marking):
    marking.enter("Ada", "why", 5)  # and the new version comes before the next run
    write_class(marking.source, {ADA: essay("1", text="The sun.")})
    for _ in range(2):
        assert marking.scores() == ["9", ""] and marking.sent() == (["", "", ""], 0)
        assert marking.rows["Ada"]["status"] == "marked; changed since you marked why"
    marking.enter("Ada", "why", None, "note")
    marking.scores()
    assert marking.rows["Ada"]["status"] == "marked" and marking.sent()[0][0] == "18.00"


@pytest.mark.parametrize(
    ("question", "column", "value", "words"),
    [
        ("why", "your mark", "4.o", "holds '4.o'; enter a number from 0 to 6"),
        ("why", "your mark", 45, "holds '45'"),
        ("why", "your mark", -1, "holds '-1'"),
        ("why", "your mark", datetime.date(2026, 5, 4), "holds a date"),
        ("days", "automatic", 2, "held 0; put that back"),
        ("why", "automatic", 2, "must stay empty"),
        ("why", "note", "ask him", "move your text to a new column"),
    ],
)
def test_a_typo_is_named_by_its_cell_and_costs_nothing(marking, question, column, value, words):
    marking.enter("Ada", "why", 5)
    cell, before = marking.enter("Ben", question, value, column)
    assert f"cell {cell} " in (said := marking.refusal()) and words in said
    marking.enter("Ben", question, before, column)
    assert marking.scores() == ["9", ""]


def test_a_number_counts_in_a_cell_that_a_typo_made_a_date(marking):
    marking.enter("Ada", "why", datetime.date(2026, 1, 2))
    marking.enter("Ada", "why", 2.5)
    assert marking.scores() == marking.scores() == ["6.5", ""]


def test_entries_survive_whatever_happens_to_the_file(marking, monkeypatch):
    marking.enter("Ada", "why", 5)
    with monkeypatch.context() as patch:
        patch.setattr(batch.Batch, "mark", lambda *_: (_ for _ in ()).throw(KeyboardInterrupt))
        assert tsedu("grade", marking.source, "--out", marking.out).exit_code == 130
    marking.file.unlink()
    assert marking.scores() == ["9", ""]
    still_open = marking.file.read_bytes()
    marking.enter("Ben", "why", 1)
    write_class(marking.source, {CY: essay("3")})
    assert marking.scores() == ["9", "1", ""]
    marking.file.write_bytes(still_open)
    marking.enter("Ada", "why", 6)
    assert marking.scores() == ["10", "1", ""]
    shutil.rmtree(marking.out / ".marking")
    assert marking.scores() == ["10", "1", ""]
    marking.file.write_bytes(b"PK, cut short")
    assert "rename it" in marking.refusal()


@pytest.mark.parametrize(
    ("column", "first", "second", "other_copy", "kept", "retyped"),
    [
        ("your mark", None, 3, "no mark", "18.00", "12.00"),
        ("your mark", 3, None, "3", "12.00", "18.00"),
        ("your mark", 1, 2, "1", "16.00", "14.00"),
        ("your comment", None, "Harsh", "no comment", "12.00", "12.00"),
    ],
)
@pytest.mark.parametrize(("keeps", "clears_note"), [(True, True), (False, True), (False, False)])
def test_a_change_undone_in_an_open_window_is_left_to_the_teacher(
    marking, column, first, second, other_copy, kept, retyped, keeps, clears_note
):
    marking.enter("Ben", "why", 6)
    marking.enter("Ben", "days", first, column)
    marking.scores()
    window = marking.file.read_bytes()
    marking.enter("Ben", "days", second, column)
    marking.scores()
    marking.file.write_bytes(window)
    for _ in range(2):
        marking.scores()
        assert "Ben: marked; copies of marks.xlsx disagree on days" in marking.said
        assert marking.sent() == (["", "", ""], 0)
    tsedu("gradebook", marking.out, "--out", term := marking.out.with_name("term.csv"))
    assert rows_of(term)[1]["total"] == ""
    if not keeps:
        marking.enter("Ben", "days", first, column)
    if clears_note or column == "your comment":
        assert f"had {other_copy}. " in marking.enter("Ben", "days", None, "note")[1]
    marking.scores()
    assert marking.sent()[0][1] == (kept if keeps else retyped)


def test_a_sort_that_left_the_hidden_column_behind_has_a_way_out(marking):
    marking.enter("Ada", "why", 5)
    marking.scores()
    book = openpyxl.load_workbook(marking.file)
    rows = list(book.active["A2:H5"])
    for row, values in zip(rows, [[c.value for c in row] for row in rows[::-1]], strict=True):
        for cell, value in zip(row, values, strict=True):
            cell.value = value
    book.save(marking.file)
    assert "If you sorted only some columns, undo that. Or rename" in marking.refusal()
    marking.file.rename(marking.file.with_name("sorted.xlsx"))
    assert marking.scores() == ["9", ""]


def test_entries_wait_for_a_submission_and_follow_it_to_another_name(marking):
    marking.enter("Ben", "why", 2)
    shutil.rmtree((marking.source / BEN).parent)
    assert marking.scores() == [""] and "entered for Ben is kept" in marking.said
    write_class(marking.source, {"Benjamin.ipynb": essay("2", "no")})
    assert marking.scores() == marking.scores() == ["", "2"]
    assert "is kept" not in marking.said


def test_the_teachers_own_order_columns_and_tabs_stay(marking):
    book = openpyxl.load_workbook(marking.file)
    table = book.active
    table.move_range("A2:I2", rows=5)
    table.insert_cols(2)
    table["B1"], table["B7"], table["G7"] = "mine", "see her", 3
    book.create_sheet("notes", 0)["A1"] = "be kind"
    book.save(marking.file)
    write_class(marking.source, {CY: essay("3")})
    assert marking.scores() == ["7", "", ""]
    book = openpyxl.load_workbook(marking.file)
    assert (book["marks"]["B7"].value, book["notes"]["A1"].value) == ("see her", "be kind")
    assert "cell <b>G7</b>" in marking.page("answers/essay-why")


def test_a_copy_in_another_format_is_not_passed_over(marking):
    write_class(marking.out, {"marks.ods": b""})
    os.utime(marking.file, (0, 0))
    assert "marks.ods is newer" in marking.refusal()


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_the_file_as_libreoffice_saves_it(marking, tmp_path):
    marking.enter("Ada", "why", "=2+1.5")
    marking.enter("Ben", "why", "Two\nlines, é", "your comment")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", tmp_path]
    subprocess.run([*command, marking.file], check=True, capture_output=True, timeout=200)
    (tmp_path / "marks.xlsx").replace(marking.file)
    assert marking.scores() == marking.scores() == ["7.5", ""]
    assert "lines, é" in marking.page("feedback/Ben")


def test_what_cannot_be_run_can_be_marked_as_a_whole(marking):
    write_class(marking.source, {CY.replace("ipynb", "pdf"): b"%PDF"})
    marking.scores()
    marking.enter("Cy", "whole sheet", 7)
    assert marking.scores() == ["", "", "7"] and marking.sent() == (["", "", "14.00"], 1)
    (marking.source / CY).parent.rename(marking.source / "Di")
    assert marking.scores() == ["", "", ""]  # one file without a notebook is like another


def test_the_work_is_one_click_from_the_report_and_stays_text(marking):
    shown = [{"data": {"image/png": 'AAAA"><script>'}}, {"data": {"image/png": "AAAA"}}]
    plot = {"cell_type": "code", "source": "plot('<script>')", "outputs": shown}
    write_class(marking.source, {BEN: essay("2", "no  # <i>", plot)})
    marking.scores()
    assert 'href="answers/essay-days.html#s1"' in marking.page("report")
    days, why = (marking.page(f"answers/essay-{id}").split('id="s1"') for id in ("days", "why"))
    assert "days = no  # &lt;i&gt;" in days[1] and "plot(" not in days[1]
    assert "names the moon" in why[0] and "The moon." in why[0] and "days =" not in "".join(why)
    assert 'src="data:image/png;base64,AAAA"' in why[1] and "<script>" not in why[1]


def test_a_note_that_an_older_tsedu_wrote_still_confirms_a_mark(marking):
    marking.enter("Ada", "why", 5)
    write_class(marking.source, {ADA: essay("1", text="The sun.")})
    marking.scores()
    key = json.loads(marking.enter("Ada", "why", None, "key")[1])
    assert key.pop("outdated")
    marking.enter("Ada", "why", json.dumps(key), "key")
    marking.enter("Ada", "why", None, "note")
    marking.scores()
    assert marking.rows["Ada"]["status"] == "marked"
