"""All that the marker remarks on. A remark is a kind and its facts, and is worded only here."""

import re
from dataclasses import dataclass
from datetime import timedelta
from enum import Enum
from string import Formatter
from typing import Any


class Kind(Enum):
    """A row of a table below: its words, and what the report advises. Call it with the facts."""

    def __init__(self, words: str, advice: str = "") -> None:
        self.words, self.advice = words, advice

    def __call__(self, **facts: Any) -> "Remark":
        return Remark(self, facts)

    @property
    def outline(self) -> str:
        """The words without the facts."""
        return re.sub(r"\{.*?\}", "…", self.words)


@dataclass(frozen=True)
class Remark:
    """
    >>> print(Flag.SHARED_IDENTIFIER(others=["Al", "Bo", "Cy", "Di", "Ed"]))
    shared identifier, with Al, Bo, Cy and 2 more
    """

    kind: Kind
    facts: dict[str, Any]

    def __str__(self) -> str:
        return _Wording().format(self.kind.words, **self.facts)


class Unmarkable(Exception):
    """A submission gets no score, which is not a 0."""

    def __init__(self, refusal: Remark) -> None:
        super().__init__(refusal)
        self.refusal = refusal


class State(Kind):
    """How far the marking of a submission has come."""

    MARKED = "marked"
    WAITING = (
        "to mark by hand: {items}",
        "Fill in these rows of marks.xlsx, and give this folder to `tsedu regrade`.",
    )
    REFUSED = (
        "could not be marked: {refusal}",
        "This is not a 0. Ask for another file, or mark this one by hand if marks.xlsx has a row "
        "`whole sheet` for it.",
    )
    BY_HAND = "marked by hand: {refusal}"
    ABSENT = "did not hand in", "No submission matches this student of the roster."
    OUTDATED = (
        "changed since you marked {items}",
        "Your mark is kept, but the grade is held back from Moodle and the gradebook. In "
        "marks.xlsx, enter a new mark, or clear the row's note to keep yours.",
    )
    DISPUTED = (
        "copies of marks.xlsx disagree on {items}",
        "An older copy was saved over the file, or an entry was undone in a window that stayed "
        "open during a run. The grade is held back until you follow the row's note.",
    )


class Flag(Kind):
    """What the teacher should look at. It changes no mark, and the student does not see it."""

    GUESSED_ENCODING = (
        "the name's encoding is a guess, {encoding}",
        "If the name is garbled, give `--encoding`.",
    )
    EARLIER_VALUE = (
        "an earlier value of {name} counted",
        "The student used the name again for something else, or gave two answers.",
    )
    MISSING = (
        "something that it needs is missing: {error:.120}",
        "A module or a file was not handed in, or is not installed here. That may have cost "
        "points.",
    )
    UNFINISHED = (
        "some code did not finish: {why}",
        "Points were lost, and a cell crashed or met a limit. If the code is merely slow or "
        "large, raise `--timeout` or `--memory`.",
    )
    UNSEEN = (
        "{names} may be answered, but could not be read",
        "The notebook sets this name, or its saved check says that the answer is right, and yet "
        "the marker got no such value. A cell may have failed, been skipped or been run out of "
        "order, or a function may lack a module or a file. "
        "Read the work, and enter a mark if it deserves one.",
    )
    DECIMAL_COMMA = (
        "{names} would be right with a decimal point",
        "Python reads `9,84` as two numbers, so the answer earned nothing: you decide.",
    )
    UNSIGNED = (
        "right only for an empty identifier: {questions}",
        "These questions earned less. The student typed the identifier after working them out, "
        "or copied the published numbers: you decide.",
    )
    NO_VALUE = (
        "IDENTIFIER = {code} gives no value",
        "The quotes are missing, or it asks for `input()`. The identifier counts as missing.",
    )
    OTHER_NUMBERS = (
        "the hand-out's numbers are not those that the questions draw now",
        "The file of questions has changed since the sheet was handed out. Restore its ids, "
        "`draw`, `SECRET` and `VARIANTS`.",
    )
    OTHER_SHEETS = (
        "it also opens {sheets:3}, which has no score",
        "Of several sheets in one notebook, only the one that it most resembles is marked.",
    )
    SOLUTIONS = (
        "has cells of the solutions",
        "It holds a master's line `### BEGIN SOLUTION`. The score takes no account of that.",
    )
    EMPTY_ATTEMPT = (
        "a later attempt has no work on this sheet: {file}",
        "The earlier attempt counts.",
    )
    WORK_ELSEWHERE = (
        "the notebook is untouched, but came with {files:3}",
        "The work may be in there. Read it, and enter marks if it deserves them.",
    )
    EXTENSION = (
        "has an extension whose end could not be compared",
        "The worksheet's dates were not understood, so only a delay that Moodle states counts.",
    )
    LOCKED = "the grade is locked in Moodle", "Its row of the worksheet is left as it was."
    DRAFT = "a draft, not submitted in Moodle", "It gets its grade all the same: you decide."
    NOT_ON_ROSTER = (
        "not on the roster",
        "Neither its name nor its identifier leads to one student who has no other submission.",
    )
    NAMED_BY_IDENTIFIER = (
        "named by the identifier alone: handed in as {student}",
        "The roster lacks that name, but has the identifier that is typed in the notebook.",
    )
    OTHER_IDENTIFIER = (
        "the roster's identifier is {identifier}",
        "The student typed another one, and is marked on the numbers that it draws.",
    )
    NO_IDENTIFIER = (
        "missing identifier",
        "The numbers are those of the master sheet, whose solutions may be published.",
    )
    SHARED_IDENTIFIER = (
        "shared identifier, with {others:3}",
        "These students had the same numbers. Case and spacing do not count.",
    )
    CLASSMATES_NUMBERS = (
        "answers to {questions} are right for the numbers of {other}",
        "They are wrong for the student's own numbers. The page on copying sets both side by side, "
        "and says how often that would happen by chance.",
    )
    SAME_CODE = (
        "the same code as {others:3} for {name}",
        "It differs only in names, comments and layout, and is not a usual solution. The page on "
        "copying sets both side by side. It cannot tell who wrote it first.",
    )
    SEVERAL_FILES = (
        "several files under this name: this is {file}",
        "Each has its row and its page. To choose one, put a copy under the student's name in a "
        "folder, and name that folder after the download in the command.",
    )
    LATE = (
        "late by {delay}",
        "With `--late-penalty`, it has a row `late penalty` in marks.xlsx: enter other points to "
        "take off, or 0 to excuse it.",
    )


class Refusal(Kind):
    """Why a submission cannot be marked."""

    NO_NOTEBOOK = "no notebook was handed in"
    FOREIGN_ROSTER = "the roster matches no submission at all; check its names and identifiers"
    STRAY = "{file} is no notebook"
    CLOSED_FOLDER = "its folder is a link, or may not be opened"
    BROKEN_ZIP = "{error}"
    CROWDED_ZIP = "over {most} notebooks in it"
    UNREADABLE = "the file cannot be read ({error})"
    TOO_LARGE = "the file is over {megabytes:g} MB; clear its outputs"
    EMPTY = "the file is empty"
    DAMAGED = "the file is not a notebook, or is cut short"
    TOO_MANY_CELLS = "the notebook has over {most} code cells"
    NO_SHEET = "this notebook is not one of the sheets"
    LESSON = "this is the lesson {lesson}, not its exercise sheet"
    UNKNOWN_SHEET = "the sheet {sheet!r} is unknown; give its file with --questions"
    UNKNOWN_HANDOUT = "this is a teacher's own sheet; give its file with --questions"
    UNKNOWN_EDITION = "this tsedu has no edition {edition} of {sheet}; upgrade it"
    OTHER_SHEET = "this is the sheet {sheet}, not {named: or }"
    TOO_SLOW = "it ran for over {seconds:g} s in all"
    FAULTY_QUESTION = "the question's own code for {name} fails: {error}"
    FAILED = "the marking failed with {error:.276}"


class Notice(Kind):
    """What concerns a run, and no row of its table."""

    OPTION_DROPPED = "The last run had {option}, and this one has not."
    STRAY = "{file} is left out: it is not a notebook."
    OTHER_SHEET = "{file} is left out: it is the sheet {sheet}."
    UNTOUCHED = "{file} is left out: it is the sheet {sheet}, untouched."
    SUPERSEDED = "{file} is left out: a later attempt counts."
    NOBODY_LATE = "Nobody is known to be late: give --worksheet, or --due if the names hold times."
    ADDED_WITHOUT_TIME = "No time is known for {students:5}: enter any penalty in marks.xlsx."
    WITHOUT_TIME = "--due cannot apply to {count}, who have no time."
    NOTHING_FOLLOWS = "--follow-through cannot apply to {questions}: give each a `worked` solution."
    IDLE_ENTRIES = "What you entered for {students:5} is kept, but has no submission now."
    MARKS_OPEN = (
        "marks.xlsx seems to be open: save and close it, then give `tsedu regrade` its folder."
    )
    NO_ROW = "{student} has no row in the worksheet that is surely theirs."
    NO_FILE = "{student} has submitted, says the worksheet, but has no file here."
    SHEETS_ADD_UP = "The grades add up {sheets: and }. Name each sheet that counts with --sheet."
    SHEETS_DIFFER = (
        "No grade is entered: some handed in {sheets: and }. "
        "Name each sheet that counts with --sheet."
    )
    LEFT_TO_YOU = (
        "{student} is left to you in the worksheet, with {scores:, and }. "
        "Most have one score for {sheets: and }."
    )
    SCORE = "{score:g} for {sheet}"
    REGRADED = "{student} had {old} in the worksheet, and now {new}."
    ZEROS = (
        "The newest Moodle skips an uploaded grade of 0. After the upload, type it in there if it "
        "is missing for {students}."
    )
    HELD_BACK = "Grades held back from the worksheet until you mark them: {count}."
    GROUPS = "For groups there is no zip of feedback: give each its page in feedback/."
    OLD_FILE = "{file} is from an earlier run, and is not up to date."


class _Wording(Formatter):
    """A list is joined by commas; `{names: or }` joins by "or", and `{names:3}` stops at three."""

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, timedelta):
            return in_words(value) or "an unknown time"
        if not isinstance(value, list | tuple):
            return format(value, format_spec)
        items = list(map(str, value))
        if not format_spec.isdecimal():
            return (format_spec or ", ").join(items)
        most = int(format_spec)
        return ", ".join(items[:most]) + f" and {len(items) - most} more" * (len(items) > most)


def status_line(status: list[Remark]) -> str:
    return "; ".join(map(str, status))


def in_words(delay: timedelta) -> str:
    minutes = -(-int(delay.total_seconds()) // 60)
    amounts = {"d": minutes // 1440, "h": minutes // 60 % 24, "min": minutes % 60}
    return " ".join(f"{amount} {unit}" for unit, amount in amounts.items() if amount)
