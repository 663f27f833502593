"""Fill in Moodle's grading worksheet, and zip the feedback as Moodle reads it."""

import io
import re
import zipfile
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path

from tsedu.checks.authoring.question import canonical
from tsedu.classroom.marking.grades.selection import usual_sheets
from tsedu.classroom.marking.intake.names import ANONYMOUS, in_order, words
from tsedu.classroom.marking.intake.times import delay, moment
from tsedu.classroom.marking.marks import Mark
from tsedu.classroom.marking.reports.pages import feedback_page
from tsedu.classroom.marking.tables import as_text, csv_bytes, read_table

_HEADINGS = {
    "id": ("identifier", "identifiant"),
    "grade": ("grade", "note"),
    "maximum": ("maximum grade", "note maximale"),
    "name": ("full name", "nom complet"),  # absent where marking is anonymous
    "group": ("group", "groupe"),  # present where students submit in groups
    "status": ("status", "statut"),
    "open": ("grade can be changed", "la note peut être modifiée"),
    "time": ("last modified (submission)", "dernière modification (travail remis)"),
}
_LATE = re.compile(r"(?i)((?:\d+\s*[a-z]+\s*){1,2})\blate|retard de((?:\s*\d+\s*[a-z]+){1,2})")
_GROUP = re.compile(r"(?i)\b(group|grupp?[eo]|groep|team|[ée]quipe|bin[ôo]me|trin[ôo]me)")


class Worksheet:
    """What "Download grading worksheet" gives, in English or French."""

    def __init__(self, path: Path) -> None:
        self._header, *self._rows = read_table(path)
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
        self._groups: dict[tuple[str, ...], list[str]] = defaultdict(list)
        for number in self._by_number:
            if group := in_order(self._field(number, "group")):
                self._groups[group].append(number)

    @property
    def has_groups(self) -> bool:
        return bool(self._groups)

    def participants(self, mark: Mark) -> list[str]:
        """Whose rows a submission belongs to: a group's members, or one student."""
        name, number = mark.name or mark.student, mark.participant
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
            numbers = self.participants(mark)
            statuses = [self._field(number, "status") for number in numbers]
            if in_order(mark.name) in self._groups:
                mark.members = [self._field(n, "name") or f"Participant {n}" for n in numbers]
            if any(map(self._is_locked, numbers)):
                mark.flags.append("the grade is locked in Moodle")
            if mark.attempt[0] or not numbers:  # the rows tell of what came through Moodle
                continue
            if any(re.search("(?i)draft|brouillon", status) for status in statuses):
                mark.flags.append("a draft, not submitted in Moodle")
            # An extension that is granted to one member holds for their group.
            if all(late := [_LATE.search(status) for status in statuses]):
                mark.late = min(delay(each[1] or each[2]) for each in late if each)
            mark.time = mark.time or moment(self._field(numbers[0], "time"))

    def fill(self, marks: list[Mark], named: Sequence[str] = ()) -> tuple[bytes, list[str]]:
        """The worksheet with the final grades on its own scale, and what is left to do by hand."""
        handed, notes = defaultdict(list), []
        rowless = []
        for mark in (mark for mark in marks if mark.results or mark.score is not None):
            rowless += [mark] * (not (numbers := self.participants(mark)))
            for number in numbers:
                handed[number].append(mark)
        for mark in rowless:
            notes.append(f"{mark.student} has no row in the worksheet that is surely theirs.")
            # It may be meant to replace the sheet of a student who has a row.
            for mine in handed.values():
                mine += [mark] * any(_may_replace(mark, other) for other in mine)
        sheets, share = (tuple(sorted(set(named))), 1) if named else usual_sheets(marks)
        listed = " and ".join(sheets)
        if len(sheets) > 1 and not named:
            is_agreed = share >= 0.75
            verdict = "The grades add up" if is_agreed else "No grade is entered: some handed in"
            notes.append(f"{verdict} {listed}. Name each sheet that counts with --sheet.")
            handed = handed if is_agreed else defaultdict(list)
        for number, mine in handed.items():
            counting = [mark for mark in mine if mark.sheet in sheets]
            scores = {(mark.sheet, mark.score or 0, mark.max_score or 0) for mark in counting}
            if not all(mark.is_final for mark in counting) or self._is_locked(number):
                continue
            if tuple(sorted(sheet for sheet, _, _ in scores)) != sheets:
                found = sorted((mark.sheet, mark.score or 0) for mark in mine)
                notes.append(
                    f"{mine[0].student} is left to you in the worksheet, with "
                    f"{', and '.join(f'{score:g} for {name}' for name, score in found)}. "
                    f"Most have one score for {listed}."
                )
                continue
            _, points, totals = zip(*scores, strict=True)
            notes += self._enter(number, sum(points) / sum(totals), mine[0].student)
        if waiting := sum(not all(m.is_final for m in mine) for mine in handed.values()):
            notes.append(f"Grades held back from the worksheet until you mark them: {waiting}.")
        notes += [
            f"{self._field(number, 'name') or f'Participant {number}'} has submitted, says the "
            "worksheet, but has no file here."
            for number in sorted(self._by_number.keys() - self._seen(marks))
            if re.match("(?i)submitted|remis", self._field(number, "status"))
        ]
        # Moodle reads the comments back, so they must stay as they are.
        comments = [bool(re.search("(?i)feedback|comment", heading)) for heading in self._header]
        rows = [
            [
                field if verbatim or field == "-" else as_text(field)
                for field, verbatim in zip(row, comments, strict=False)
            ]
            for row in self._rows
        ]
        return b"\xef\xbb\xbf" + csv_bytes([self._header, *rows]), list(dict.fromkeys(notes))

    def _seen(self, marks: list[Mark]) -> set[str]:
        return {number for mark in marks for number in self.participants(mark)}

    def _field(self, number: str, column: str) -> str:
        return self._by_number[number][self._at[column]].strip() if column in self._at else ""

    def _is_locked(self, number: str) -> bool:
        return self._field(number, "open").casefold() in ("no", "non")

    def _enter(self, number: str, share: float, student: str) -> list[str]:
        maximum, old = self._field(number, "maximum"), self._field(number, "grade")
        grade = f"{share * float(maximum.replace(',', '.')):.2f}"
        grade = grade.replace(".", ",") if "," in maximum else grade
        self._by_number[number][self._at["grade"]] = grade
        return [f"{student} had {old} in the worksheet, and now {grade}."] * (
            old not in ("", grade)
        )


def _may_replace(mark: Mark, other: Mark) -> bool:
    identifier = canonical(mark.identifier)
    is_theirs = mark.student == other.student or "" != identifier == canonical(other.identifier)
    return is_theirs and mark.sheet == other.sheet and mark.attempt[0] > other.attempt[0]


def may_be_groups(marks: list[Mark], worksheet: Worksheet | None) -> bool:
    """Then no zip is safe: some Moodles read its numbers as groups', others as participants'."""
    if worksheet:
        return worksheet.has_groups
    return any(mark.participant and _GROUP.search(mark.name) for mark in marks)


def feedback_zip(marks: list[Mark], worksheet: Worksheet | None) -> bytes | None:
    """For "Upload multiple feedback files in a zip"; None if nobody came from Moodle."""
    file = io.BytesIO()
    pages: Counter[str] = Counter()
    anyone = False
    with zipfile.ZipFile(file, "w") as archive:
        for mark in marks:
            numbers = (
                worksheet.participants(mark) if worksheet else filter(None, [mark.participant])
            )
            for number in numbers:
                anyone = True
                if mark.unmarked or mark.stale:
                    continue
                pages[number] += 1
                # Moodle splits the name at underscores, and skips one that starts with . or ~.
                student = re.sub(r"[\W_]+", " ", mark.student).strip()[:60] or "Participant"
                suffix = f"-{pages[number]}" * (pages[number] > 1)
                name = f"{student}_{number}_assignsubmission_file_feedback{suffix}.html"
                archive.writestr(zipfile.ZipInfo(name), feedback_page(mark), zipfile.ZIP_DEFLATED)
    return file.getvalue() if anyone else None
