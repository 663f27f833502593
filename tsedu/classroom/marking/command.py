"""`tsedu grade` and `tsedu regrade`, from the submissions to the files of results."""

import codecs
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import psutil

from tsedu._support.inputs import as_option
from tsedu.classroom.marking.folder import ResultsFolder, state_of
from tsedu.classroom.marking.grades.classmates import compare_classmates
from tsedu.classroom.marking.grades.following import follow_through
from tsedu.classroom.marking.grades.lateness import apply_lateness
from tsedu.classroom.marking.grades.moodle import Worksheet
from tsedu.classroom.marking.grades.roster import Roster
from tsedu.classroom.marking.grades.selection import select, usual_sheets
from tsedu.classroom.marking.grades.spreadsheet import Spreadsheet
from tsedu.classroom.marking.intake.layouts import own_pattern
from tsedu.classroom.marking.intake.submissions import handed_in
from tsedu.classroom.marking.intake.times import deadline
from tsedu.classroom.marking.marks import WHOLE, Mark
from tsedu.classroom.marking.remarks import Notice, Remark
from tsedu.classroom.marking.repeating import grade_line, restored, stored
from tsedu.classroom.marking.reports.results import Results
from tsedu.classroom.marking.reports.uploads import for_moodle
from tsedu.classroom.marking.running.batch import Batch
from tsedu.classroom.marking.running.papers import Papers
from tsedu.classroom.marking.running.processes import Limits
from tsedu.classroom.marking.running.sandbox import Sandbox, find_sandbox
from tsedu.classroom.marking.tables import printable


@dataclass(frozen=True, kw_only=True)
class Options:
    """Those of the command line, under the same names."""

    jobs: int | None = None
    questions: Sequence[Path] = ()
    worksheet: Path | None = None
    seed: str | None = None
    sheet: Sequence[str] = ()
    roster: Path | None = None
    due: str | None = None
    late_penalty: float | None = None
    pattern: str | None = None
    encoding: str | None = None
    require_sandbox: bool = False
    follow_through: bool = False

    def __post_init__(self) -> None:
        if self.due is not None:
            deadline(self.due)
        try:
            codecs.lookup(self.encoding or "utf-8")
        except LookupError:
            raise ValueError(f"--encoding is {self.encoding!r}; try cp850, cp866 or gbk") from None

    @property
    def bearing_on_grades(self) -> list[str]:
        names = ["questions", "sheet", "roster", "due", "late_penalty", "pattern", "encoding"]
        names += ["worksheet", "follow_through"]
        return [f"--{name.replace('_', '-')}" for name in names if getattr(self, name)]


def grade(
    sources: Sequence[Path], out: Path, limits: Limits, say: Callable[[str], None], options: Options
) -> None:
    if any(source.is_dir() and source.resolve() == out.resolve() for source in sources):
        raise ValueError("the results would mix with the submissions; name another folder in --out")
    papers = Papers(options.questions)
    named = [as_option(name, "--sheet", papers.names) for name in options.sheet]
    worksheet = Worksheet(options.worksheet) if options.worksheet else None
    roster = Roster(options.roster) if options.roster else None
    pattern = own_pattern(options.pattern) if options.pattern else None

    with handed_in(sources, out, pattern, options.encoding) as (submissions, strays):
        if not submissions:
            raise ValueError(
                f"there is no notebook in {sources[0]}; name a folder or zip that has some"
            )
        sandbox = _sandbox([*sources, out], options, say)
        folder = ResultsFolder(out, options.seed)
        Spreadsheet(folder)  # a typo is told at once; it is read again after the wait
        batch = Batch(papers, folder, sandbox, limits, named)
        marks = batch.mark(submissions, min(options.jobs or _jobs(limits), len(submissions)))

    marks, left_out = select(marks, named)
    notices = [Notice.OPTION_DROPPED(option=o) for o in folder.dropped(options.bearing_on_grades)]
    if worksheet:
        worksheet.annotate(marks)
    absent = roster.apply(marks, strays) if roster else []
    marks.sort(key=lambda mark: mark.student.label.casefold())
    compare_classmates(marks)
    if options.follow_through:
        notices += follow_through(marks)
    spreadsheet = Spreadsheet(folder)
    notices += _last_word(marks, spreadsheet, named, options)

    addresses = spreadsheet.update(marks)
    notices += spreadsheet.notices + (worksheet.fill(marks, named) if worksheet else [])
    uploads, not_uploaded = for_moodle(marks, worksheet, out)
    notices += not_uploaded + [Notice.STRAY(file=name) for name in strays] + left_out
    results = Results(marks, absent, addresses, uploads, notices, sandbox.warning)
    # The seed is not among them: the folder keeps it, and it must never be printed.
    given = vars(options) | {"sources": list(sources), "seed": None}
    given |= {"timeout": limits.seconds, "memory": limits.megabytes}
    folder.write(
        results.files(),
        marks + absent,
        spreadsheet.entries,
        spreadsheet.files(),
        flags=options.bearing_on_grades,
        arguments={name: stored(value, out) for name, value in given.items()},
    )
    for line in results.summary(out, batch.recalled, folder.set_aside):
        say(printable(line))


def regrade(out: Path, say: Callable[[str], None]) -> None:
    """Repeat the last marking that came to its end in `out`."""
    state = state_of(out)
    if not state.get("written"):
        raise ValueError(
            f"no marking has come to its end in {out}; name the folder that `tsedu grade` had as "
            "--out, or run that command again"
        )
    if "arguments" not in state:
        flags = f" (it had {', '.join(state['flags'])})" if state.get("flags") else ""
        raise ValueError(
            f"{out} was marked by an earlier release, which did not store its command{flags}; run "
            f"`tsedu grade` once more, with the same submissions and options and --out {out}. Your "
            "marks are kept, and `tsedu regrade` works from then on"
        )
    missing: list[Path] = []
    try:
        given = {name: restored(each, out, missing) for name, each in state["arguments"].items()}
        line, sources = printable(grade_line(given, out)), given.pop("sources")
        limits, options = Limits(given.pop("timeout"), given.pop("memory")), Options(**given)
    except (AttributeError, KeyError, TypeError):
        raise ValueError(
            f"the command that is stored in {out} is damaged, or is a newer tsedu's; run "
            "`tsedu grade` with the submissions and options"
        ) from None
    if missing:
        raise ValueError(
            f"the last marking read {' and '.join(map(str, missing))}, where there is nothing "
            f"now; put that back, or run this command with the new place:\n{line}"
        )
    say(f"Repeating: {line}")
    grade(sources, out, limits, say, options)


def _last_word(
    marks: list[Mark], spreadsheet: Spreadsheet, named: Sequence[str], options: Options
) -> list[Remark]:
    """Apply the penalties, then the teacher's marks."""
    sheets = named or usual_sheets(marks)[0]
    usual = next((mark.work for mark in marks if [mark.work.sheet] == list(sheets)), None)
    served = {mark.student.key for mark in marks if not mark.refusal}
    # What could not be marked may be marked by hand, as the sheet that the others handed in.
    standing_in = [m for m in marks if usual and not m.work.sheet and m.student.key not in served]
    for mark in standing_in:
        mark.work.max_score = usual.max_score if usual else None
    due = deadline(options.due) if options.due else None
    notices = apply_lateness(marks, due, options.late_penalty)
    spreadsheet.enter(marks)
    for mark in standing_in:
        mark.work.sheet = sheets[0] if mark.points(WHOLE) is not None else ""
    return notices


def _sandbox(paths: list[Path], options: Options, say: Callable[[str], None]) -> Sandbox:
    lists = filter(None, [options.worksheet, options.roster])
    sandbox = find_sandbox([*paths, *options.questions, *lists])
    if sandbox.warning and options.require_sandbox:
        raise ValueError(f"nothing is marked, since {sandbox.lacking}. {sandbox.remedy}")
    if sandbox.warning:
        say(f"Warning: {sandbox.warning}")
    return sandbox


def _jobs(limits: Limits) -> int:
    """One for each core, as far as the memory allows if each takes all that it may."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return max(1, min(cores or 1, psutil.virtual_memory().total // (limits.megabytes * 2**20)))
