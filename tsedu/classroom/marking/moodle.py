"""Fill in Moodle's grading worksheet, and zip the feedback as Moodle reads it."""

import csv
import io
import re
import unicodedata
import zipfile
from collections import Counter, defaultdict
from pathlib import Path

from tsedu.classroom.marking.marks import Mark
from tsedu.classroom.marking.pages import feedback_page
from tsedu.classroom.marking.tables import as_text, csv_bytes

_HEADINGS = {
    "id": ("identifier", "identifiant"),
    "grade": ("grade", "note"),
    "maximum": ("maximum grade", "note maximale"),
    "name": ("full name", "nom complet"),  # absent where marking is anonymous
}


class Worksheet:
    """What "Download grading worksheet" gives, in English or French."""

    def __init__(self, path: Path) -> None:
        text = _decoded(path.read_bytes())
        delimiter = max(",;\t", key=text.partition("\n")[0].count)
        csv.field_size_limit(max(len(text), csv.field_size_limit()))
        lines = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)
        try:
            self._header, *rows = [row for row in lines if any(row)] or [[]]
        except csv.Error:
            self._header, rows = [], []
        self._rows = [row + [""] * (len(self._header) - len(row)) for row in rows]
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

    def participant(self, mark: Mark) -> str | None:
        """Whose row a submission belongs to: by number and name, or by a name that is unique."""
        if "name" not in self._at or mark.student == "Participant":
            return mark.participant if mark.participant in self._by_number else None
        words = _words(mark.student)
        names = {number: _words(row[self._at["name"]]) for number, row in self._by_number.items()}
        if mark.participant:
            # A group's folder carries the group's number, which may be some participant's too.
            name = names.get(mark.participant)
            agrees = name is not None and (name <= words or words <= name)
            return mark.participant if agrees else None
        namesakes = [number for number, name in names.items() if name == words]
        return namesakes[0] if len(namesakes) == 1 else None

    def fill(self, marks: list[Mark]) -> tuple[bytes, list[str]]:
        """The worksheet with the grades on its own scale, and what is left to do by hand."""
        scores: dict[str, set[tuple[str, float, float]]] = defaultdict(set)
        students, notes = {}, []
        for mark in (mark for mark in marks if not mark.reason):
            if number := self.participant(mark):
                scores[number].add((mark.sheet, mark.score or 0, mark.max_score or 0))
                students[number] = mark.student
            else:
                notes.append(f"{mark.student} has no row in the worksheet.")
        sheets = {number: tuple(sorted(s for s, _, _ in each)) for number, each in scores.items()}
        sets = Counter(tuple(sorted(set(each))) for each in sheets.values())
        usual = max(sets, key=sets.__getitem__, default=())
        for number, handed in scores.items():
            if tuple(sheet for sheet in sheets[number] if sheet in usual) != usual:
                found = ", and ".join(f"{score:g} for {name}" for name, score, _ in sorted(handed))
                notes.append(
                    f"{students[number]} is left to you in the worksheet, with {found}. "
                    f"Most have one score for {' and '.join(usual)}."
                )
                continue
            counting = [(score, total) for sheet, score, total in handed if sheet in usual]
            score, total = map(sum, zip(*counting, strict=True))
            notes += self._enter(self._by_number[number], score / total, students[number])
        # Moodle reads the comments back, so they must stay as they are.
        comments = [bool(re.search("(?i)feedback|comment", heading)) for heading in self._header]
        rows = [
            [
                field if verbatim or field == "-" else as_text(field)
                for field, verbatim in zip(row, comments, strict=False)
            ]
            for row in self._rows
        ]
        return b"\xef\xbb\xbf" + csv_bytes([self._header, *rows]), notes

    def _enter(self, row: list[str], share: float, student: str) -> list[str]:
        maximum, old = row[self._at["maximum"]], row[self._at["grade"]].strip()
        grade = f"{share * float(maximum.replace(',', '.')):.2f}"
        row[self._at["grade"]] = grade = grade.replace(".", ",") if "," in maximum else grade
        return [f"{student} had {old} in the worksheet, and now {grade}."] * (
            old not in ("", grade)
        )


def feedback_zip(marks: list[Mark], worksheet: Worksheet | None) -> bytes | None:
    """For "Upload multiple feedback files in a zip"; None if nobody came from Moodle."""
    file = io.BytesIO()
    pages: Counter[str] = Counter()
    with zipfile.ZipFile(file, "w") as archive:
        for mark in marks:
            if number := worksheet.participant(mark) if worksheet else mark.participant:
                pages[number] += 1
                # Moodle splits the name at underscores, and skips one that starts with . or ~.
                student = re.sub(r"[\W_]+", " ", mark.student).strip()[:60] or "Participant"
                suffix = f"-{pages[number]}" * (pages[number] > 1)
                name = f"{student}_{number}_assignsubmission_file_feedback{suffix}.html"
                archive.writestr(zipfile.ZipInfo(name), feedback_page(mark), zipfile.ZIP_DEFLATED)
    return file.getvalue() if pages else None


def _decoded(content: bytes) -> str:
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", "replace")  # saved again by Excel


def _words(name: str) -> set[str]:
    """A name without its order, case, accents and the signs that a file name cannot hold."""
    letters = re.sub(r"[^\w\s-]", "", unicodedata.normalize("NFKD", name).casefold())
    return set(re.split(r"[\s_-]+", letters.strip()))
