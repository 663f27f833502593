"""The two files that go back to Moodle."""

import io
import re
import zipfile
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from tsedu.classroom.marking.grades.moodle import Worksheet
from tsedu.classroom.marking.marks import Mark, Student
from tsedu.classroom.marking.remarks import Notice, Remark
from tsedu.classroom.marking.reports.pages import feedback_page

GRADES, FEEDBACK = "moodle-worksheet.csv", "moodle-feedback.zip"

_GROUP = re.compile(r"(?i)\b(group|grupp?[eo]|groep|team|[ée]quipe|bin[ôo]me|trin[ôo]me)")


def for_moodle(
    marks: list[Mark], worksheet: Worksheet | None, out: Path
) -> tuple[dict[str, bytes], list[Remark]]:
    """The files by name, and what to know of those that are not among them."""
    files, notices = {GRADES: worksheet.to_csv()} if worksheet else {}, []
    if _may_be_groups(marks, worksheet):
        notices.append(Notice.GROUPS())
    elif feedback := _feedback_zip(marks, worksheet):
        files[FEEDBACK] = feedback
    old = [name for name in (GRADES, FEEDBACK) if name not in files and (out / name).exists()]
    return files, notices + [Notice.OLD_FILE(file=name) for name in old]


def _may_be_groups(marks: list[Mark], worksheet: Worksheet | None) -> bool:
    """Then no zip is safe: some Moodles read its numbers as groups', others as participants'."""
    if worksheet:
        return worksheet.has_groups
    return any(mark.student.participant and _GROUP.search(mark.student.name) for mark in marks)


def _feedback_zip(marks: list[Mark], worksheet: Worksheet | None) -> bytes | None:
    """For "Upload multiple feedback files in a zip"; None if nobody came from Moodle."""

    def numbers(student: Student) -> Iterable[str]:
        return worksheet.participants(student) if worksheet else filter(None, [student.participant])

    addressed = [(mark, number) for mark in marks for number in numbers(mark.student)]
    file, pages = io.BytesIO(), Counter[str]()
    with zipfile.ZipFile(file, "w") as archive:
        for mark, number in addressed:
            if mark.unmarked or mark.held_back:
                continue
            pages[number] += 1
            # Moodle splits the name at underscores, and skips one that starts with . or ~.
            student = re.sub(r"[\W_]+", " ", mark.student.label).strip()[:60] or "Participant"
            suffix = f"-{pages[number]}" * (pages[number] > 1)
            name = f"{student}_{number}_assignsubmission_file_feedback{suffix}.html"
            archive.writestr(zipfile.ZipInfo(name), feedback_page(mark), zipfile.ZIP_DEFLATED)
    return file.getvalue() if addressed else None


def how_to_upload(files: list[Path]) -> list[str]:
    """The grades go first: the zip changes each row, and Moodle then skips that row's grade."""
    steps = {
        GRADES: 'Upload {} to Moodle first, with "Upload grading worksheet".',
        FEEDBACK: 'Only then upload {}, with "Upload multiple feedback files in a zip".',
    }
    lines = [words.format(f) for name, words in steps.items() for f in files if f.name == name]
    return [
        *lines,
        "Moodle skips a row that has changed since the worksheet was downloaded, as by an earlier "
        'upload. To replace those too, tick "Allow updating records that have been modified more '
        'recently in Moodle than in the spreadsheet".',
    ]
