"""The files that a run leaves, and what it says of them."""

from collections import defaultdict
from collections.abc import Sequence

from tsedu._support.inputs import counted
from tsedu.classroom.marking import tables
from tsedu.classroom.marking.folder import ResultsFolder
from tsedu.classroom.marking.grades import moodle
from tsedu.classroom.marking.marks import Mark
from tsedu.classroom.marking.reports import pages, report
from tsedu.classroom.marking.running.papers import Papers

MOST_NOTES = 30


class Results:
    def __init__(
        self, marks: list[Mark], absent: list[Mark], folder: ResultsFolder, papers: Papers
    ) -> None:
        self._marks, self._absent, self._folder, self._papers = marks, absent, folder, papers
        self._files: dict[str, bytes] = {}

    def for_moodle(self, worksheet: moodle.Worksheet | None, named: Sequence[str]) -> list[str]:
        notes: list[str] = []
        if worksheet:
            self._files["moodle-worksheet.csv"], notes = worksheet.fill(self._marks, named)
        if moodle.may_be_groups(self._marks, worksheet):
            notes.append("For groups there is no zip of feedback: give each its page in feedback/.")
        elif feedback := moodle.feedback_zip(self._marks, worksheet):
            self._files["moodle-feedback.zip"] = feedback
        for name in "moodle-worksheet.csv", "moodle-feedback.zip":
            if name not in self._files and (self._folder.path / name).exists():
                notes.append(f"{name} is from an earlier run, and is not up to date.")
        return notes

    def write(
        self, cells: dict[tuple[int, str], str], notes: list[str], warning: str | None
    ) -> None:
        marks, everyone = self._marks, self._marks + self._absent
        feedback = pages.file_names("feedback", (mark.student for mark in marks))
        answers, questions = defaultdict(list), {}
        for place, mark in enumerate(marks):
            asked = self._papers.get(mark.sheet, mark.edition).questions if mark.results else []
            for question in asked:
                questions[mark.sheet, question.id] = question
                answers[mark.sheet, question.id].append((place, mark, cells[place, question.id]))
        names = pages.file_names("answers", map(" ".join, answers))
        links, rows = dict(zip(answers, names, strict=True)), tables.grade_rows(everyone)
        self._files["grades.csv"] = tables.grades_csv(rows)
        self._files["grades.xlsx"] = tables.grades_xlsx(rows)
        self._files["report.html"] = report.class_report(everyone, feedback, links, notes, warning)
        # Marking one late sheet into the folder of a class must not wipe out the class's table.
        keep_old = self._folder.loses_rows([f"{m.student}/{m.sheet}" for m in marks if m.sheet])
        for name, content in self._files.items():
            self._folder.write(name, content, keep_old=keep_old)
        for name, mark in zip(feedback, marks, strict=True):
            self._folder.write(name, pages.feedback_page(mark))
        for key, name in links.items():
            self._folder.write(name, pages.answers_page(questions[key], answers[key]))

    def summary(self, notes: list[str], recalled: set[str], with_worksheet: bool) -> list[str]:
        marks, out = self._marks, self._folder.path
        unmarked = [mark for mark in marks if mark.reason and mark.score is None]
        earlier = sum(mark.file in recalled for mark in marks)
        before = f" ({earlier} in an earlier run)" * bool(earlier)
        more = [f"… and {len(notes) - MOST_NOTES} more notes, in the report."]
        details = [
            *(f"{mark.file} {mark.status}" for mark in unmarked),
            *(f"{mark.student}: {mark.status}" for mark in marks if mark.stale),
            *(f"{mark.student} {mark.status}." for mark in self._absent),
            *notes[:MOST_NOTES],
            *more * (len(notes) > MOST_NOTES),
            *(f"What was there before is kept as {path}." for path in self._folder.set_aside),
        ]
        lines = [
            f"Marked {len(marks) - len(unmarked)} of {counted(len(marks), 'submission')}{before}."
        ]
        lines += [f"  {line}" for line in details]
        if flagged := sum(mark.needs_a_look for mark in marks + self._absent):
            lines += [f"{counted(flagged, 'row')} to look at: see the column status."]
        if waiting := sum(len(mark.unmarked) for mark in marks):
            lines += [
                f"{counted(waiting, 'answer')} to mark by hand: read them from the report, fill in "
                f"{out / 'marks.xlsx'}, and run this command again."
            ]
        if with_worksheet and not (waiting or any(mark.stale for mark in marks)):
            files = [str(out / name) for name in self._files if name.startswith("moodle-")]
            lines += [f"Upload {' and '.join(files)} to Moodle."]
        grades, page = out / "grades.csv", out / "report.html"
        return [*lines, f"The grades are in {grades}, and the class report in {page}."]
