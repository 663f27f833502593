"""marks.xlsx, in which the teacher has the last word.

It is updated in place, so that rows may be sorted and columns added. A hidden column holds what
each row said when it was written: only what differs from that is news. All entries are also kept
in the folder's own store, so an older copy that is saved over the file loses nothing. A change
that is undone in a window left open looks just like such a copy, so the teacher decides.
"""

import datetime
import io
import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from openpyxl import Workbook, load_workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils.datetime import to_excel

from tsedu.classroom.files import explained
from tsedu.classroom.marking.folder import ResultsFolder
from tsedu.classroom.marking.marks import PENALTY, WHOLE, Entry, Mark
from tsedu.classroom.marking.remarks import Notice, Remark
from tsedu.classroom.marking.replacing import NewFile
from tsedu.classroom.marking.tables import number, printable

NAME = "marks.xlsx"
WIDTHS = {"student": 26, "sheet": 16, "question": 20, "automatic": 12, "out of": 9}
WIDTHS |= {"your mark": 12, "your comment": 50, "note": 60, "key": 0}
CHANGED = "The submission has changed. Enter a new mark, or clear this cell to keep yours."
RIVAL = "Another copy of this file had {}. Make the row as you want it, then clear this cell."
GONE = "No such submission or question in the last run."

MOST_FAULTS = 20

_FIXED = ["student", "sheet", "question", "automatic", "out of"]

Key = tuple[str, str]  # the submission, and the question


@dataclass
class _Row:
    number: int
    key: Key
    written: dict[str, Any]


class Spreadsheet:
    """Opening it reads and stores what was entered; a typo stops everything, by its cell."""

    def __init__(self, folder: ResultsFolder) -> None:
        self.path = folder.path / NAME
        self._as_read = self._content()
        self.entries = folder.entries()  # an empty one records that it was cleared
        self._rows: dict[Key, _Row] = {}
        self._changed = False
        self.notices: list[Remark] = []
        if self._as_read is not None:
            self._read(self._as_read)
            folder.keep_entries(self.entries)
        else:
            self._book = _new_book()
            self._table, self._columns = _find_table(self._book)

    def enter(self, marks: list[Mark]) -> None:
        """Give each mark what was entered for it, also under a name that it had before."""
        keys = _keys(marks)
        twins = Counter(m.work.digest for m in marks if not (m.refusal or m.work.untouched))
        orphans = [each for each in self._made() if each[0] not in keys]
        for key, mark in zip(keys, marks, strict=True):
            for old, item in [each for each in orphans if each in self.entries]:
                seen = self.entries[old, item].work
                same_work = seen == mark.work.digest and twins[seen] == 1
                same_owner = "|".join(old.split("|")[:2]) == key
                if (same_work or same_owner) and (key, item) not in self.entries:
                    self.entries[key, item] = self.entries.pop((old, item))
                    if (key, item) not in self._rows and (old, item) in self._rows:
                        self._rows[key, item] = self._rows.pop((old, item))
            items = dict(_items(mark))
            stored = {i: self.entries[key, i] for i in items if (key, i) in self.entries}
            mark.entries = {item: entry for item, entry in stored.items() if not entry.is_empty}
            for item, entry in mark.entries.items():
                if item not in mark.outdated:  # an earlier release noted only the whole work
                    self.entries[key, item] = replace(entry, seen=mark.version(item))
                if (entry.points or 0) > items[item]:  # the question is worth less than it was
                    mark.entries[item] = replace(entry, seen="")

    def update(self, marks: list[Mark]) -> dict[tuple[int, str], str]:
        """Bring the rows up to date. Gives the cell for each mark's place and question."""
        wanted = [
            ((mark.automatic(item) is not None, mark.work.sheet, order), place, key, item, most)
            for place, (key, mark) in enumerate(zip(_keys(marks), marks, strict=True))
            for order, (item, most) in enumerate(_items(mark))
        ]
        cells, last = {}, max([1, *(cell.row for cell in self._filled())])
        left = dict(self._rows)
        for _, place, key, item, most in sorted(wanted):  # what is marked by hand comes first
            number = left.pop((key, item)).number if (key, item) in left else (last := last + 1)
            self._write_row(number, key, marks[place], item, most)
            cells[place, item] = self._cell(number, "your mark").coordinate
        for row in left.values():
            self._put(row.number, "note", GONE)
        present = {(key, item) for _, _, key, item, _ in wanted}
        if idle := [key for key in self._made() if key not in present]:
            whose = {key.split("|")[0].split("/")[0] for key, _ in idle}
            self.notices.append(Notice.IDLE_ENTRIES(students=sorted(whose)))
        locks = f".~lock.{NAME}#", f"~${NAME}"
        if self._changed and any(self.path.with_name(lock).exists() for lock in locks):
            self.notices.append(Notice.MARKS_OPEN())
        return cells

    def files(self) -> Iterator[NewFile]:
        """The file, if it has changed. It is made last, so that no save comes in between."""
        if not self._changed:
            return
        self._table.auto_filter.ref = self._table.dimensions
        self._book.save(file := io.BytesIO())
        if self._content() != self._as_read:
            raise ValueError(
                f"no result is replaced, since {self.path} was saved just now; close it, and run "
                "the same command again"
            )
        yield NewFile(self.path, file.getvalue())

    def _content(self) -> bytes | None:
        with explained(self.path):
            return self.path.read_bytes() if self.path.exists() else None

    def _made(self) -> list[Key]:
        return [key for key, entry in self.entries.items() if not entry.is_empty]

    def _read(self, content: bytes) -> None:
        for other in self.path.parent.glob("marks.*"):
            is_sheet = other.suffix.lower() in (".ods", ".xls", ".csv", ".numbers", ".fods")
            if is_sheet and other.stat().st_mtime > self.path.stat().st_mtime:
                raise ValueError(
                    f"{other} is newer than {NAME}, and is not read; save it as {NAME}, in Excel's "
                    "format, or move it away"
                )
        try:
            self._book = load_workbook(io.BytesIO(content), rich_text=True)
            self._table, self._columns = _find_table(self._book)
            values = load_workbook(io.BytesIO(content), data_only=True)[self._table.title]
        except Exception as error:
            raise ValueError(
                f"{self.path} cannot be read ({error}); mend it, or rename it: the next run writes "
                "a new one, with all that earlier runs have read"
            ) from None
        faults = []
        for cells in values.iter_rows(min_row=2):
            row = {name: cells[column - 1] for name, column in self._columns.items()}
            faults += [f"cell {row[name].coordinate} {fault}" for name, fault in self._take(row)]
        if faults:
            listed = "".join(f"\n  {printable(fault)}" for fault in faults[:MOST_FAULTS])
            listed += f"\n  … and {len(faults) - MOST_FAULTS} more" * (len(faults) > MOST_FAULTS)
            if len(faults) > 3:
                listed += (
                    "\nIf you sorted only some columns, undo that. Or rename the file: the next "
                    "run writes a new one, with all that earlier runs have read."
                )
            raise ValueError(f"mend {self.path}, and run again. Nothing in it is lost.{listed}")

    def _take(self, row: dict[str, Any]) -> Iterator[tuple[str, str]]:
        """Take in what is new in a row; yield its faults, each with its column."""
        text = {name: "" if c.value is None else str(c.value).strip() for name, c in row.items()}
        at = row["key"].row
        try:
            written = json.loads(text["key"])
            key, most = (str(written["submission"]), str(written["item"])), written["out of"]
        except (ValueError, KeyError, TypeError):
            if text["your mark"] or text["your comment"]:
                yield "your mark", "is in a row that tsedu did not write; move what you entered"
            return
        for name in _FIXED:
            if not _same(row[name].value, written[name]):
                old, column = written[name], row["your mark"].column_letter
                back = "must stay empty" if old in (None, "") else f"held {old}; put that back"
                yield name, f"{back}. Marks go in column {column}."
                return
        who = f"({written['student']}, {key[1]})"
        if text["note"] not in ("", GONE) and not _same(text["note"], written["note"]):
            yield "note", f"{who} is for tsedu's notes; move your text to a new column of your own"
            return
        typed = self._cell(at, "your mark")
        if row["your mark"].is_date:
            # A cell in which 1/2 became a date shows as one the number that is typed next.
            serial = round(to_excel(row["your mark"].value or datetime.time()), 6)
            is_mark = serial <= most and serial == round(serial, 2) and text["your mark"]
            text["your mark"] = f"{serial:g}" if is_mark else text["your mark"]
        try:
            points = number(text["your mark"] or str(typed.value or "").strip())
            if points is not None and not 0 <= points <= most and points != written["your mark"]:
                raise ValueError
        except ValueError:
            held = "a date" if row["your mark"].is_date else repr(text["your mark"] or typed.value)
            yield "your mark", f"{who} holds {held}; enter a number from 0 to {most:g}, or clear it"
            return
        if key in self._rows:
            yield "student", f"{who} repeats row {self._rows[key].number}; delete one of the two"
            return
        self._rows[key] = _Row(at, key, written)
        comment = text["your comment"] or str(self._cell(at, "your comment").value or "").strip()
        self._merge(key, written, points, comment, text["note"])

    def _merge(
        self, key: Key, written: dict[str, Any], points: float | None, comment: str, note: str
    ) -> None:
        stored = self.entries.get(key)
        # Rows of release 75775ab lack this field, and tell it only by their note.
        outdated = written.get("outdated", written["note"].startswith("The submission has changed"))
        entry = stored or Entry(points, comment, "" if outdated and note else written["digest"])
        if entry.is_empty:
            entry = replace(entry, seen=written["digest"])
        if points != written["your mark"]:
            entry = replace(entry, points=points, seen=written["digest"], rival="")
        if comment != written["your comment"]:
            entry = replace(entry, comment=comment)
        if written["note"] and not note:
            entry = replace(entry, seen=written["digest"] if outdated else entry.seen, rival="")
        if points != entry.points:
            entry = replace(entry, rival="no mark" if points is None else f"{points:g}")
        elif comment != entry.comment:
            entry = replace(entry, rival=f"the comment {comment!r}" if comment else "no comment")
        if stored or not entry.is_empty:
            self.entries[key] = entry

    def _write_row(self, number: int, key: str, mark: Mark, item: str, most: float) -> None:
        entry = mark.entries.get(item, Entry(None, "", ""))
        shown = {"student": printable(mark.student.label), "sheet": mark.work.sheet}
        row = shown | {"question": item, "automatic": mark.automatic(item), "out of": most}
        row |= {"your mark": entry.points, "your comment": entry.comment}
        outdated = item in mark.outdated and not entry.rival
        note = mark.work.file if key.count("|") > 1 or item == WHOLE else ""
        if item in mark.held_back:
            note = CHANGED if outdated else RIVAL.format(entry.rival[:200])
        row["note"] = printable(note)
        facts = {"submission": key, "item": item, "outdated": outdated}
        facts["digest"] = mark.version(item)
        row["key"] = json.dumps(row | facts)
        for name, value in row.items():
            self._put(number, name, value)
        for name in "your mark", "your comment":
            if mark.automatic(item) is None:
                self._cell(number, name).fill = PatternFill("solid", fgColor="FFF2B3")
                self._cell(number, name).border = Border(*[Side("thin", color="CCCCCC")] * 4)
        self._cell(number, "your mark").number_format = "General"
        self._cell(number, "your comment").number_format = "@"
        self._cell(number, "your comment").alignment = Alignment(wrap_text=True)

    def _put(self, number: int, name: str, value: object) -> None:
        cell, value = self._cell(number, name), None if value == "" else value
        if cell.value != value:
            cell.value, self._changed = value, True
        if isinstance(value, str):
            cell.data_type = "s"  # never a formula

    def _cell(self, number: int, name: str) -> Any:
        return self._table.cell(number, self._columns[name])

    def _filled(self) -> Iterator[Any]:
        return (cell for row in self._table.iter_rows() for cell in row if cell.value is not None)


def _new_book() -> Workbook:
    book = Workbook()
    table = book.active
    table.title, table.freeze_panes = "marks", "B2"
    table.append(list(WIDTHS))
    for cell, width in zip(table[1], WIDTHS.values(), strict=True):
        cell.font, column = Font(bold=True), table.column_dimensions[cell.column_letter]
        column.width, column.hidden = width or 10, not width
    return book


def _find_table(book: Workbook) -> tuple[Any, dict[str, int]]:
    for table in book.worksheets:
        columns = {str(cell.value): cell.column for cell in reversed(table[1])}
        if columns.keys() >= WIDTHS.keys():
            return table, {name: columns[name] for name in WIDTHS}
    raise ValueError(f"its first row needs the headings {', '.join(WIDTHS)}")


def _keys(marks: list[Mark]) -> list[str]:
    """By owner and sheet, so that a new version takes the place of the old; by file, of several."""
    owners = [(m.student.key.replace("|", " "), "" if m.refusal else m.work.sheet) for m in marks]
    counts = Counter(owners)
    return [
        "|".join([*owner, mark.work.file] if counts[owner] > 1 else owner)
        for owner, mark in zip(owners, marks, strict=True)
    ]


def _items(mark: Mark) -> Iterator[tuple[str, float]]:
    """All that a mark can be entered for, each with its maximum."""
    yield from ((result.question, result.max_points) for result in mark.found.results)
    if mark.work.max_score and mark.refusal:
        yield WHOLE, mark.work.max_score
    if mark.work.max_score and mark.penalty is not None:
        yield PENALTY, mark.work.max_score


def _same(value: Any, written: Any) -> bool:
    if isinstance(written, int | float) and isinstance(value, int | float):
        return abs(value - written) < 1e-9
    return (
        str("" if value is None else value).split()
        == str("" if written is None else written).split()
    )
