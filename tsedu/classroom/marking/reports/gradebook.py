"""One table for a term, from the grades.csv of several folders of results."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import mode

from tsedu.checks.authoring.question import canonical
from tsedu.classroom.files import write_whole
from tsedu.classroom.marking import tables
from tsedu.classroom.marking.folder import set_aside, statuses_in
from tsedu.classroom.marking.grades.roster import Roster
from tsedu.classroom.marking.grouping import grouped
from tsedu.classroom.marking.intake.names import is_nameless, words
from tsedu.classroom.marking.remarks import State
from tsedu.reading.files import read_table

_NAMESAKE = re.compile(r"(.*) \([^()]*\)")
# Results of release 75775ab and before keep no record of what a status stands for.
_AS_RELEASED = {
    State.ABSENT: "^did not hand in$",
    State.OUTDATED: "changed since you marked",
    State.DISPUTED: "copies of marks.xlsx disagree on",
}


@dataclass(frozen=True)
class _Grade:
    student: str
    identifier: str
    column: tuple[str, str]  # the folder, and the sheet
    score: float | None
    out_of: float | None
    status: str
    states: set[State]


def write_gradebook(folders: Sequence[Path], out: Path, roster: Path | None) -> list[str]:
    """Write the table, and give the lines to print."""
    if out.suffix.lower() not in (".csv", ".xlsx"):
        raise ValueError(f"name a file that ends in .xlsx or .csv with --out, not {out}")
    distinct = list({folder.resolve(): folder for folder in folders}.values())
    grades = [grade for folder in distinct for grade in _grades(folder)]
    out_of = _assigned(grades)
    sheets = Counter(folder for folder, _ in out_of)
    header = [f"{' '.join(c) if sheets[c[0]] > 1 else c[0]} (of {out_of[c]:g})" for c in out_of]
    rows: list[tables.Row] = [["student", "identifier", *header, "total", "out of", "status"]]
    people = _people(grades, Roster(roster) if roster else None)
    rows += [_row(name, people[name], out_of) for name in sorted(people, key=str.casefold)]
    content = tables.grades_csv(rows) if out.suffix.lower() == ".csv" else tables.grades_xlsx(rows)
    lines = [f"What was there before is kept as {set_aside(out)}."] if out.exists() else []
    write_whole(out, content)
    lines += [tables.printable(f"  {row[0]}: {row[-1]}") for row in rows[1:] if row[-1]]
    return [*lines, f"The gradebook of {len(people)} students is in {out}."]


def _assigned(grades: list[_Grade]) -> dict[tuple[str, str], float]:
    """The columns, each with its usual maximum.

    A sheet that only a few handed in, beside the others of its folder, is a stray.
    """
    columns = grouped((g for g in grades if g.out_of and g.column[1]), lambda g: g.column)
    return {
        column: mode(grade.out_of or 0 for grade in mine)
        for column, mine in columns.items()
        if all(2 * len(mine) >= len(columns[other]) for other in columns if other[0] == column[0])
    }


def _grades(folder: Path) -> list[_Grade]:
    if not (file := folder / "grades.csv").is_file():
        raise ValueError(f"there is no grades.csv in {folder}; name folders made by tsedu grade")
    header, *rows = read_table(file)
    grades, statuses = [], statuses_in(folder)
    for line, fields in enumerate(rows, 2):
        row = dict(zip(header, map(tables.from_text, fields), strict=False))
        try:
            score, out_of = (tables.number(row[name]) for name in ("score", "max_score"))
            column, members = (str(folder), row["sheet"]), row.get("members")
            identifier = "" if members else row["identifier"]
            names = members.split(" | ") if members else [row["student"]]
            status = row["status"], _states(row["status"], statuses)
            grades += [_Grade(name, identifier, column, score, out_of, *status) for name in names]
        except (KeyError, ValueError):
            raise ValueError(
                f"row {line} of {file} is not as tsedu grade wrote it; run that command again"
            ) from None
    return grades


def _states(status: str, statuses: dict[str, list[str]]) -> set[State]:
    if status in statuses:
        return {state for state in State if state.name in statuses[status]}
    return {state for state, phrase in _AS_RELEASED.items() if re.search(phrase, status)}


def _people(grades: list[_Grade], roster: Roster | None) -> dict[str, list[_Grade]]:
    """By name; namesakes and nameless students, whose numbers change each time, by identifier."""
    shared = {words(found[1]) for each in grades if (found := _NAMESAKE.fullmatch(each.student))}
    labels: dict[object, str] = {}
    typed = defaultdict(set)
    people: dict[str, list[_Grade]] = defaultdict(list)
    people |= {roster.label(person): [] for person in roster.people} if roster else {}

    def name_of(grade: _Grade) -> str:
        return match[1] if (match := _NAMESAKE.fullmatch(grade.student)) else grade.student

    def is_unsure(grade: _Grade) -> bool:
        return is_nameless(grade.student) or words(name_of(grade)) in shared

    for grade in sorted(grades, key=is_unsure):
        identifier, name = canonical(grade.identifier), name_of(grade)
        person = roster and roster.by_name(name, identifier)
        if roster and not person and is_nameless(name):
            person = roster.by_identifier(identifier)
        if roster and person:
            label = roster.label(person)
        elif not is_unsure(grade):
            label = labels.setdefault(words(name) or name, grade.student)
            typed[identifier].add(label)
        elif not identifier:
            label = f"{grade.student} in {grade.column[0]}"
        elif is_nameless(name) and len(typed[identifier]) == 1:
            (label,) = typed[identifier]
        else:
            label = identifier if is_nameless(name) else f"{name} ({identifier})"
        people[label].append(grade)
    return people


def _is_held_back(grade: _Grade) -> bool:
    return bool(grade.states & {State.OUTDATED, State.DISPUTED})


def _row(name: str, grades: list[_Grade], out_of: dict[tuple[str, str], float]) -> tables.Row:
    scores: list[float | None] = []
    notes: list[str] = []
    missing: list[str] = []
    grades = [grade for grade in grades if State.ABSENT not in grade.states]
    for column, most in out_of.items():
        mine = [grade for grade in grades if grade.column == column]
        # Failing that, a file that could not be marked, or another sheet, may have been meant.
        others = [each for each in grades if each.column[0] == column[0]]
        doubtful = mine or [each for each in others if each.column not in out_of]
        found = {
            round(each.score * most / each.out_of, 2)
            if each.score is not None and each.out_of and not _is_held_back(each)
            else None
            for each in mine
        }
        scores.append(found.pop() if len(found) == 1 else None)
        if scores[-1] is None:
            why = " and ".join(
                f"{each.column[1]} {each.status}".strip() if not mine else each.status
                for each in doubtful
            )
            notes += [f"{' '.join(column)}: {why}"] * bool(why)
            missing += [] if why else [" ".join(column)]
    total = None if notes else round(sum(filter(None, scores)), 2)
    notes += [f"{State.ABSENT()} {', '.join(missing)}"] * bool(missing)
    identifiers = dict.fromkeys(grade.identifier for grade in grades if grade.identifier)
    return [name, ", ".join(identifiers), *scores, total, sum(out_of.values()), "; ".join(notes)]
