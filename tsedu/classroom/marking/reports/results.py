"""The files that a run leaves, and what it says of them."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from tsedu._support.inputs import counted
from tsedu.classroom.marking.marks import PENALTY, Mark
from tsedu.classroom.marking.remarks import Remark, status_line
from tsedu.classroom.marking.repeating import typed
from tsedu.classroom.marking.reports import pages
from tsedu.classroom.marking.reports.tallies import tallies
from tsedu.classroom.marking.reports.uploads import GRADES, how_to_upload
from tsedu.classroom.marking.tables import Row, grades_csv, grades_xlsx, printable

COLUMNS = ["student", "identifier", "sheet", "score", "max_score", "status"]
MOST_NOTICES = 30


@dataclass(frozen=True)
class Results:
    marks: list[Mark]
    absent: list[Mark]  # for those on the roster who handed in nothing
    addresses: dict[tuple[int, str], str]  # the cell of marks.xlsx, by a mark's place and question
    uploads: dict[str, bytes]
    notices: list[Remark]
    warning: str | None  # of the lack of a sandbox

    def files(self) -> Iterator[tuple[str, bytes]]:
        """Each with its name, one at a time: the pages of a large class hold many pictures."""
        everyone, sheets = self.marks + self.absent, tallies(self.marks)
        replies = {(s.name, id): each for s in sheets for id, each in s.by_question.items()}
        answers = dict(zip(replies, _file_names("answers", map(" ".join, replies)), strict=True))
        feedback = _file_names("feedback", (mark.student.label for mark in self.marks))
        facts = {"notices": self._notices(), "warning": self.warning}
        report = pages.class_report(everyone, sheets, feedback=feedback, pages=answers, **facts)
        rows = _grade_rows(everyone)
        yield from self.uploads.items()
        yield "grades.csv", grades_csv(rows)
        yield "grades.xlsx", grades_xlsx(rows)
        yield "report.html", report
        yield "copying.html", pages.copying_page(self.marks)
        yield from zip(feedback, map(pages.feedback_page, self.marks), strict=True)
        for key, name in answers.items():
            yield name, pages.answers_page(replies[key], self.addresses)

    def summary(self, out: Path, recalled: set[str], set_aside: list[Path]) -> Iterator[str]:
        """The command's last lines."""
        marks, notices = self.marks, self._notices()
        refused, held = [m for m in marks if m.is_refused], [m for m in marks if m.held_back]
        earlier = sum(mark.work.file in recalled for mark in marks)
        before = f" ({earlier} in an earlier run)" * bool(earlier)
        yield f"Marked {len(marks) - len(refused)} of {counted(len(marks), 'submission')}{before}."
        yield from (f"  {mark.work.file} {status_line(mark.status)}" for mark in refused)
        yield from (f"  {mark.student.label}: {status_line(mark.status)}" for mark in held)
        yield from (f"  {mark.student.label} {status_line(mark.status)}." for mark in self.absent)
        yield from (f"  {notice}" for notice in notices[:MOST_NOTICES])
        if len(notices) > MOST_NOTICES:
            yield f"  … and {len(notices) - MOST_NOTICES} more notes, in the report."
        yield from (f"  What was there before is kept as {path}." for path in set_aside)
        if flagged := sum(mark.needs_a_look for mark in marks + self.absent):
            yield f"{counted(flagged, 'row')} to look at: the report explains each status."
        again = typed("tsedu", "regrade", str(out))
        if waiting := sum(len(mark.unmarked) for mark in marks):
            yield (
                f"{counted(waiting, 'answer')} to mark by hand: read them from the report, fill in "
                f"{out / 'marks.xlsx'}, and run `{again}`."
            )
        elif flagged:
            yield f"If you change a mark in {out / 'marks.xlsx'}, run `{again}`."
        if GRADES in self.uploads and not (waiting or held):
            yield from how_to_upload([out / name for name in self.uploads])
        grades, page = out / "grades.csv", out / "report.html"
        yield f"The grades are in {grades}, and the class report in {page}."

    def _notices(self) -> list[str]:
        """The members of a group, who each have a row, would repeat them."""
        return list(dict.fromkeys(map(str, self.notices)))


def _grade_rows(marks: list[Mark]) -> list[Row]:
    by_sheet = sorted(marks, key=lambda mark: mark.work.sheet)
    ids = list(dict.fromkeys(id for mark in by_sheet for id in mark.questions))
    ids += [PENALTY] * any(mark.penalty is not None for mark in marks)
    groups = any(mark.student.members for mark in marks)
    header = [f"question {id}" if id in [*COLUMNS, "members"] else id for id in ids]
    rows: list[Row] = [COLUMNS + header + ["members"] * groups]
    for mark in marks:
        work, members = mark.work, [" | ".join(mark.student.members)] * groups
        row = [mark.student.label, work.identifier, work.sheet, mark.score]
        row += [work.max_score if work.sheet else None, status_line(mark.status)]
        row += [*map(mark.points, ids), *members]
        rows.append([printable(each) if isinstance(each, str) else each for each in row])
    return rows


def _file_names(folder: str, labels: Iterable[str]) -> list[str]:
    """A page's name for each label, which is safe and distinct on every system."""
    names: dict[str, str] = {}
    for label in labels:
        bare = re.sub(r"(?<=[A-Za-z])[\u0300-\u036f]+", "", unicodedata.normalize("NFKD", label))
        signs = unicodedata.normalize("NFC", bare)
        spaced = "".join(
            c if unicodedata.category(c)[0] in "LMN" or c == "_" else " " for c in signs
        )
        stem = "-".join(spaced.split())[:55].strip("-") or "student"
        stem += "-" * bool(re.fullmatch(r"(?i)con|prn|aux|nul|(com|lpt)\d", stem))
        name, number = stem, 1
        while name.casefold() in names:
            name = f"{stem}-{(number := number + 1)}"
        names[name.casefold()] = f"{folder}/{name}.html"
    return list(names.values())
