"""The list of a class: names for identifiers, and who handed in nothing."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from tsedu.checks.authoring.question import canonical
from tsedu.classroom.marking.grouping import grouped
from tsedu.classroom.marking.intake.names import in_order, is_nameless, words
from tsedu.classroom.marking.marks import Mark, Student, Work
from tsedu.classroom.marking.remarks import Flag, Refusal, Remark, State
from tsedu.reading.files import read_table

# The first kind that a roster has gives the names.
_NAMES = [
    re.compile(r"full ?name|student name|nom complet|nom (et )?prenom|prenom (et )?nom"),
    re.compile(
        r"((first|last|given|family|sur) ?)?names?"
        r"|noms?( (?!dutilisateur|d[ue] groupe).*)?|prenoms?"
    ),
    re.compile(r"student|etudiante?|eleve"),
]
_IDENTIFIER = re.compile(
    r"(?!.*(group|phone))(identifi(er|ant).*|(.* |student|user)?(id|number)|student no|numero.*"
    r"|(no?|num|code) d?etudiant|matricule|user ?name|nom dutilisateur|login|e? ?mail.*|.*courriel)"
)
_SUMMARY = re.compile(
    r"((grand|sous|sub) ?)?(totals?|count|average|moyenne|effectif|points possible)"
    r"( (general|students|etudiants|\d+))*"
)
_SCIENTIFIC = re.compile(r"(\d)(?:[.,](\d+))?[Ee]\+(\d\d?)")
_GROUPED = re.compile(r"(\d{1,3}(?:([ ,.'’])\d{3})(?:\2\d{3})*|\d+)(?:[.,]0+)?")


@dataclass(frozen=True)
class Person:
    name: str
    identifiers: tuple[str, ...]


class Roster:
    def __init__(self, path: Path) -> None:
        self.people = list(dict.fromkeys(_people(path)))
        if not self.people:
            raise ValueError(f"{path} has no student below its headings; give each a row")
        self._namesakes = Counter(person.name for person in self.people)
        self._holders = grouped(
            {(_bare(each), person) for person in self.people for each in person.identifiers},
            lambda pair: pair[0],
        )
        self._spellings = {person: _spellings(person) for person in self.people}

    def label(self, person: Person) -> str:
        more = self._namesakes[person.name] > 1 and person.identifiers
        return f"{person.name} ({person.identifiers[0]})" if more else person.name

    def by_identifier(self, identifier: str) -> Person | None:
        found = self._holders.get(typed, []) if (typed := _bare(identifier)) else []
        return found[0][1] if len(found) == 1 else None

    def by_name(self, name: str, identifier: str) -> Person | None:
        """By the name or login in the download; between namesakes, the typed identifier decides."""
        spelt = {words(name), "".join(in_order(name))}
        found = [person for person in self.people if spelt & self._spellings[person]]
        if len(found) > 1:
            return typed if (typed := self.by_identifier(identifier)) in found else None
        return found[0] if found else self.by_identifier(name)

    def apply(self, marks: list[Mark], strays: Sequence[str] = ()) -> list[Mark]:
        """Give `marks` the roster's names, and return a row for each student who has none."""
        present = {self.by_name(name, "") for mark in marks for name in mark.student.members}
        alone = [(m.student, m.work.identifier, m.flags) for m in marks if not m.student.members]
        named = {
            student.key: person
            for student, identifier, _ in alone
            if (person := self.by_name(student.name, identifier))
        }
        typed = {
            student.key: person
            for student, identifier, _ in alone
            if student.key not in named and (person := self.by_identifier(identifier))
        }
        claims = Counter([*named.values(), *typed.values()])
        for student, identifier, flags in alone:
            person = named.get(student.key) or typed.get(student.key)
            if not person or (student.key in typed and claims[person] > 1):
                flags.append(Flag.NOT_ON_ROSTER())
                continue
            if student.key in typed and not is_nameless(student.name):
                flags.append(Flag.NAMED_BY_IDENTIFIER(student=student.label))
            elif identifier.strip() and self.by_identifier(identifier) != person:
                flags += [Flag.OTHER_IDENTIFIER(identifier=each) for each in person.identifiers[:1]]
            student.label = self.label(person)
            # A number of Moodle's is checked against the name that came with it.
            student.name = student.name if student.participant else person.name
            present.add(person)
        # If nobody is matched, the roster is at fault, and its students must not get a 0 for that.
        why = State.ABSENT() if present - {None} else Refusal.FOREIGN_ROSTER()
        # Nor must one who has a file under their name, of whatever kind.
        files = {self.by_name(Path(file).stem, ""): Refusal.STRAY(file=file) for file in strays}
        missing = (person for person in self.people if person not in present)
        return [self._absent(person, files.get(person, why)) for person in missing]

    def _absent(self, person: Person, why: Remark) -> Mark:
        work = Work(identifier="".join(person.identifiers[:1]))
        return Mark(Student(self.label(person)), work=work, refusal=why)


def _people(path: Path) -> Iterator[Person]:
    header, *rows = read_table(path, _merit)
    names = _name_columns(header)
    ids = _columns(header, _IDENTIFIER)
    if not names:
        raise ValueError(
            f"{path} needs a row with the headings name and identifier, each in a column of its own"
        )
    for at in ids:
        _refuse_rounding([row[at].strip() for row in rows], path)
    for row in rows:
        name = " ".join(" ".join(row[at] for at in names).split())
        identifiers = tuple(filter(None, (_unformatted(row[at]) for at in ids)))
        is_note = bool(ids) and not identifiers and re.search(r"[\d:#*]", name)
        is_summary = _SUMMARY.fullmatch(" ".join(in_order(name)))
        if in_order(name) and row != header and not (is_note or is_summary):
            yield Person(name, identifiers)


def _columns(header: list[str], heading: re.Pattern[str]) -> list[int]:
    return [at for at, each in enumerate(header) if heading.fullmatch(" ".join(in_order(each)))]


def _name_columns(header: list[str]) -> list[int]:
    return next(filter(None, (_columns(header, kind) for kind in _NAMES)), [])


def _merit(row: list[str]) -> int:
    """How much it looks like the headings."""
    names = len(_name_columns(row))
    has_labels = any(cell.strip().endswith(":") for cell in row)  # as in "Name:", "Prof. X"
    return names and 2 * (names + len(_columns(row, _IDENTIFIER))) - has_labels


def _refuse_rounding(column: list[str], path: Path) -> None:
    """2.026E+04 is surely 20260 only if another cell shows that a fifth digit would be written."""
    numbers = [*filter(None, map(_SCIENTIFIC.fullmatch, column))]
    decimals = max((len(number[2] or "") for number in numbers), default=0)
    if rounded := [number[0] for number in numbers if int(number[3]) > decimals]:
        raise ValueError(
            f"in {path}, a spreadsheet has put identifiers in scientific notation, as in "
            f"{rounded[0]}, which loses digits; format that column of the original as text, and "
            "save it again"
        )


def _unformatted(identifier: str) -> str:
    """Without what a spreadsheet adds: 20260.0, 20 260, 2.0260E+04, '20260 and ="20260"."""
    text = re.sub(r"""^'(?=\d)|^="(.*)"$""", r"\1", " ".join(identifier.split()))
    if _SCIENTIFIC.fullmatch(text):
        text = f"{Decimal(text.replace(',', '.')):f}"
    return re.sub(r"\D", "", number[1]) if (number := _GROUPED.fullmatch(text)) else text


def _spellings(person: Person) -> set[object]:
    """The name in any order, or run together from any of its words on, as Canvas has it."""
    parts = in_order(person.name)
    return {frozenset(parts), *("".join(parts[at:] + parts[:at]) for at in range(len(parts)))}


def _bare(identifier: str) -> str:
    return canonical(_unformatted(identifier)).lstrip("0")  # which a spreadsheet drops
