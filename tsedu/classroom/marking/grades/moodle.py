"""Moodle's grading worksheet: what it says of each student, and the grades to put in it."""

import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import product
from pathlib import Path
from statistics import multimode

from tsedu.checks.authoring.question import canonical
from tsedu.classroom.marking.grades.lateness import IN_TIME, lateness
from tsedu.classroom.marking.grades.selection import usual_sheets
from tsedu.classroom.marking.grouping import grouped
from tsedu.classroom.marking.intake.names import ANONYMOUS, in_order, words
from tsedu.classroom.marking.intake.times import delay, moment
from tsedu.classroom.marking.marks import Mark, Student
from tsedu.classroom.marking.remarks import Flag, Notice, Remark
from tsedu.classroom.marking.tables import as_text, csv_bytes
from tsedu.reading.files import read_table

_HEADINGS = {
    "id": ("identifier", "identifiant"),
    "grade": ("grade", "note"),
    "maximum": ("maximum grade", "note maximale"),
    "name": ("full name", "nom complet"),  # absent where marking is anonymous
    "group": ("group", "groupe"),  # present where students submit in groups
    "status": ("status", "statut"),
    "open": ("grade can be changed", "la note peut être modifiée"),
    "time": ("last modified (submission)", "dernière modification (travail remis)"),
    "due": ("due date", "date limite"),  # present where someone has an override
}
_EXTENSION = re.compile(r"(?is)(?:extension|prolongation)(.*)")
_LATE = re.compile(r"(?i)((?:\d+\s*[a-z]+\s*){1,2})\blate|retard de((?:\s*\d+\s*[a-z]+){1,2})")


class Worksheet:
    """What "Download grading worksheet" gives, in English or French."""

    def __init__(self, path: Path) -> None:
        self._header, *self._rows = read_table(path, _merit)
        self._at = {
            key: position
            for key, spellings in _HEADINGS.items()
            for position, heading in enumerate(self._header)
            if heading.strip().casefold() in spellings
        }
        if not {"id", "grade", "maximum"} <= self._at.keys():
            raise ValueError(
                f"{path} lacks the columns Identifier, Grade and Maximum grade (or Identifiant, "
                "Note and Note maximale); download the grading worksheet of an assignment that is "
                "graded in points, in English or French"
            )
        for row in self._rows:
            if not re.fullmatch(r"\d+([.,]\d+)?", row[self._at["maximum"]].strip()):
                raise ValueError(
                    f"in {path}, {row[self._at['id']]} has no maximum grade; download it again"
                )
        self._by_number = {re.sub(r"\D", "", row[self._at["id"]]): row for row in self._rows}
        self._names = {number: words(self._field(number, "name")) for number in self._by_number}
        self._groups = grouped(self._by_number, lambda n: in_order(self._field(n, "group")))
        self._groups.pop((), None)  # those who are in none
        dues = (moment(self._field(number, "due")) for number in self._by_number)
        self._usual_due = min(multimode(filter(None, dues)), default=datetime.max)

    @property
    def has_groups(self) -> bool:
        return bool(self._groups)

    def participants(self, student: Student) -> list[str]:
        """Whose rows a submission belongs to: a group's members, or one student."""
        name, number = student.name or student.label, student.participant
        # A group's folder carries the group's number, which may be some participant's too.
        if members := self._groups.get(in_order(name)):
            is_one = len({self._field(each, "group") for each in members}) == 1
            return members if is_one else []
        if not number:
            found = [
                each for each, theirs in self._names.items() if theirs and theirs == words(name)
            ]
        elif number in self._by_number:
            theirs, group = self._names[number], in_order(self._field(number, "group"))
            # In older versions, a group's files came under each member's name, after the group's.
            mine = " ".join(in_order(name)).removeprefix(" ".join(group) + " ")
            agrees = bool(theirs) and (theirs <= words(mine) or words(mine) <= theirs)
            is_for_groups = bool(group) and mine == " ".join(in_order(name))
            agrees = theirs == words(mine) if is_for_groups else agrees
            found = [number] * (agrees or bool(ANONYMOUS.fullmatch(mine.capitalize())))
        else:
            found = []
        return found if len(found) == 1 else []

    def annotate(self, marks: list[Mark]) -> None:
        """Tell each mark what its rows say: members, lateness, drafts and locks."""
        for mark in marks:
            numbers, arrival = self.participants(mark.student), mark.arrival
            statuses = [self._field(number, "status") for number in numbers]
            if in_order(mark.student.name) in self._groups:
                mark.student.members = list(map(self._name, numbers))
            if any(map(self._is_locked, numbers)):
                mark.flags.append(Flag.LOCKED())
            if arrival.source or not numbers:  # the rows tell of what came through Moodle
                continue
            if any(re.search("(?i)draft|brouillon", status) for status in statuses):
                mark.flags.append(Flag.DRAFT())
            arrival.time = arrival.time or moment(self._field(numbers[0], "time"))
            granted = [moment(found[1]) for each in statuses if (found := _EXTENSION.search(each))]
            arrival.late = self._delay(numbers, arrival.time, granted) or arrival.late
            if granted and not (arrival.time and all(granted)):
                mark.flags.append(Flag.EXTENSION())

    def fill(self, marks: list[Mark], named: Sequence[str] = ()) -> list[Remark]:
        """Enter the final grades, on the worksheet's scale. Says what is left to do by hand."""
        handed, rowless = self._by_row(marks)
        notices = [Notice.NO_ROW(student=mark.student.label) for mark in rowless]
        sheets, share = (tuple(sorted(set(named))), 1) if named else usual_sheets(marks)
        if len(sheets) > 1 and not named:
            is_agreed = share >= 0.75
            kind = Notice.SHEETS_ADD_UP if is_agreed else Notice.SHEETS_DIFFER
            notices.append(kind(sheets=sheets))
            handed = handed if is_agreed else {}
        for number, mine in handed.items():
            notices += self._enter(number, mine, sheets)
        if waiting := sum(not all(mark.is_final for mark in mine) for mine in handed.values()):
            notices.append(Notice.HELD_BACK(count=waiting))
        # Moodle's newest import converts the grade to a float, and takes 0.0 for no grade.
        if zeros := [self._name(n) for n in handed if self._field(n, "grade") in ("0.00", "0,00")]:
            notices.append(Notice.ZEROS(students=zeros))
        seen = {number for mark in marks for number in self.participants(mark.student)}
        return notices + [
            Notice.NO_FILE(student=self._name(number))
            for number in sorted(self._by_number.keys() - seen)
            if re.match("(?i)submitted|remis", self._field(number, "status"))
        ]

    def to_csv(self) -> bytes:
        # Moodle reads the comments back, so they must stay as they are.
        comments = [bool(re.search("(?i)feedback|comment", heading)) for heading in self._header]
        rows = [
            [
                field if verbatim or field == "-" else as_text(field)
                for field, verbatim in zip(row, comments, strict=False)
            ]
            for row in self._rows
        ]
        return b"\xef\xbb\xbf" + csv_bytes([self._header, *rows])

    def _by_row(self, marks: list[Mark]) -> tuple[dict[str, list[Mark]], list[Mark]]:
        """The marks that bear on each participant's row, and those that have no row."""
        handed, rowless = defaultdict(list), []
        for mark in (mark for mark in marks if mark.questions or mark.score is not None):
            rowless += [mark] * (not (numbers := self.participants(mark.student)))
            for number in numbers:
                handed[number].append(mark)
        # One without a row may be meant to replace the sheet of a student who has one.
        for mark, mine in product(rowless, handed.values()):
            mine += [mark] * any(_may_replace(mark, other) for other in mine)
        return handed, rowless

    def _delay(
        self, numbers: list[str], time: datetime | None, granted: list[datetime | None]
    ) -> timedelta | None:
        """None if the rows leave it to --due. An extension `granted` to one holds for the group."""
        overrides = filter(None, (moment(self._field(number, "due")) for number in numbers))
        ends = [*filter(None, granted)]
        ends = ends or [due for due in overrides if due > self._usual_due]
        # Old versions count the status's delay from the class's deadline, whatever the extension.
        if ends and time:
            return lateness(time, max(ends))
        if all(late := [_LATE.search(self._field(number, "status")) for number in numbers]):
            return min(delay(each[1] or each[2]) for each in late if each)
        return IN_TIME if granted else None

    def _name(self, number: str) -> str:
        return self._field(number, "name") or f"Participant {number}"

    def _field(self, number: str, column: str) -> str:
        return self._by_number[number][self._at[column]].strip() if column in self._at else ""

    def _is_locked(self, number: str) -> bool:
        return self._field(number, "open").casefold() in ("no", "non")

    def _enter(self, number: str, mine: list[Mark], sheets: tuple[str, ...]) -> list[Remark]:
        """Fill in a row, if it has one final score for each of the `sheets`."""
        counting, student = [m for m in mine if m.work.sheet in sheets], mine[0].student.label
        if not all(mark.is_final for mark in counting) or self._is_locked(number):
            return []
        scores = {(m.work.sheet, m.score or 0, m.work.max_score or 0) for m in counting}
        if tuple(sorted(sheet for sheet, _, _ in scores)) != sheets:
            found = sorted((mark.work.sheet, mark.score or 0) for mark in mine)
            listed = [Notice.SCORE(score=score, sheet=sheet) for sheet, score in found]
            return [Notice.LEFT_TO_YOU(student=student, scores=listed, sheets=sheets)]
        _, points, totals = zip(*scores, strict=True)
        maximum, old = self._field(number, "maximum"), self._field(number, "grade")
        grade = f"{sum(points) / sum(totals) * float(maximum.replace(',', '.')):.2f}"
        grade = grade.replace(".", ",") if "," in maximum else grade
        self._by_number[number][self._at["grade"]] = grade
        return [] if old in ("", grade) else [Notice.REGRADED(student=student, old=old, new=grade)]


def _merit(row: list[str]) -> int:
    """How much it looks like the headings."""
    return sum(cell.strip().casefold() in each for cell in row for each in _HEADINGS.values())


def _may_replace(mark: Mark, other: Mark) -> bool:
    same_identifier = "" != canonical(mark.work.identifier) == canonical(other.work.identifier)
    is_theirs = same_identifier or mark.student.label == other.student.label
    is_later = mark.arrival.source > other.arrival.source
    return is_theirs and is_later and mark.work.sheet == other.work.sheet
