"""One table for a term, from the grades.csv of several folders of results."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import mode

from tsedu.checks.authoring.question import canonical
from tsedu.classroom.marking import tables
from tsedu.classroom.marking.folder import statuses_in
from tsedu.classroom.marking.grades.roster import Roster
from tsedu.classroom.marking.grouping import grouped
from tsedu.classroom.marking.intake.names import is_nameless, words
from tsedu.classroom.marking.remarks import State
from tsedu.classroom.marking.replacing import NewFile, replace_together
from tsedu.classroom.marking.reports.weighting import Column, Weighting, weighted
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
    column: Column
    score: float | None
    out_of: float | None
    status: str
    states: set[State]


def write_gradebook(
    folders: Sequence[Path],
    out: Path,
    roster: Path | None,
    weights: str | None = None,
    drop_lowest: int = 0,
    never_drop: Sequence[Path] = (),
) -> list[str]:
    """Write the table, and give the lines to print."""
    if out.suffix.lower() not in (".csv", ".xlsx"):
        raise ValueError(f"name a file that ends in .xlsx or .csv with --out, not {out}")
    distinct = {folder.resolve(): str(folder) for folder in folders}
    grades = [grade for folder in distinct.values() for grade in _grades(Path(folder))]
    out_of = _assigned(grades)
    sheets = Counter(folder for folder, _ in out_of)
    has_policy = weights is not None or drop_lowest > 0
    if has_policy and (empty := [name for name in distinct.values() if not sheets[name]]):
        raise ValueError(f"no sheet is marked in {empty[0]}; mark it, or leave it out")
    if unknown := [folder for folder in never_drop if folder.resolve() not in distinct]:
        raise ValueError(f"--never-drop is {unknown[0]}; name one of the folders of results")
    worth = out_of if weights is None else weighted(weights, list(distinct.values()), out_of)
    safe = {distinct[folder.resolve()] for folder in never_drop}
    weighting = Weighting(worth, [c for c in worth if worth[c] and c[0] not in safe], drop_lowest)

    titles = {c: " ".join(c) if sheets[c[0]] > 1 else c[0] for c in out_of}
    weighs = {c: f", weight {worth[c]:g}" * (weights is not None) for c in out_of}
    header = [f"{titles[c]} (of {out_of[c]:g}{weighs[c]})" for c in out_of]
    sums = ["total", "out of", *["per cent"] * has_policy, *["dropped"] * bool(drop_lowest)]
    rows: list[tables.Row] = [["student", "identifier", *header, *sums, "status"]]
    people = _people(grades, Roster(roster) if roster else None)
    for name in sorted(people, key=str.casefold):
        identifiers, scores, is_final, status = _standing(people[name], out_of)
        shares = {c: (score or 0) / out_of[c] for c, score in zip(out_of, scores, strict=True)}
        summed = _sums(weighting, shares if is_final else None, titles)
        rows.append([name, identifiers, *scores, *map(summed.get, sums), status])
    content = tables.grades_csv(rows) if out.suffix.lower() == ".csv" else tables.grades_xlsx(rows)
    kept = replace_together([NewFile(out, content, keeps_old=True)])
    lines = [f"What was there before is kept as {path}." for path in kept]
    lines += [tables.printable(f"  {row[0]}: {row[-1]}") for row in rows[1:] if row[-1]]
    return [*lines, f"The gradebook of {len(people)} students is in {out}."]


def _sums(
    weighting: Weighting, shares: dict[Column, float] | None, titles: dict[Column, str]
) -> dict[str, str | float | None]:
    """Until all is marked, there are no `shares`, and nobody knows which sheets are the lowest."""
    if shares is None:
        return {"out of": None if weighting.drop else round(sum(weighting.worth.values()), 6)}
    total, most, dropped = weighting.add_up(shares)
    return {
        "total": round(total, 2),
        "out of": round(most, 6),
        "per cent": round(100 * total / most, 2) if most else None,
        "dropped": ", ".join(titles[column] for column in dropped),
    }


def _assigned(grades: list[_Grade]) -> dict[Column, float]:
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


def _standing(
    grades: list[_Grade], out_of: dict[Column, float]
) -> tuple[str, list[float | None], bool, str]:
    """Of one student: the identifiers, the scores, whether all is marked, and the status."""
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
    is_final = not notes
    notes += [f"{State.ABSENT()} {', '.join(missing)}"] * bool(missing)
    identifiers = dict.fromkeys(grade.identifier for grade in grades if grade.identifier)
    return ", ".join(identifiers), scores, is_final, "; ".join(notes)
