"""The list of a class: names for identifiers, and who handed in nothing."""

import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from tsedu.checks.authoring.question import canonical
from tsedu.classroom.marking.intake.names import in_order, is_nameless, words
from tsedu.classroom.marking.marks import Mark, Student, Work
from tsedu.classroom.marking.remarks import Flag, State
from tsedu.reading.files import read_table

_NAME = re.compile(r"(full |first |last |given |family |sur)?name|student|nom( .*)?|prenom")
_IDENTIFIER = re.compile(
    r"identifier|identifiant|(.* )?(id|number)|numero.*|username|login|email.*|.*courriel"
)


@dataclass(frozen=True)
class Person:
    name: str
    identifiers: tuple[str, ...]


class Roster:
    def __init__(self, path: Path) -> None:
        header, *rows = read_table(path)
        headings = [" ".join(in_order(heading)) for heading in header]
        names = [at for at, each in enumerate(headings) if _NAME.fullmatch(each)]
        whole = [at for at in names if headings[at] in ("full name", "nom complet")]
        ids = [at for at, each in enumerate(headings) if _IDENTIFIER.fullmatch(each)]
        if not names:
            raise ValueError(f"{path} needs a first row with the headings name and identifier")
        people = (
            Person(
                " ".join(" ".join(row[at] for at in whole or names).split()),
                tuple(row[at].strip() for at in ids if row[at].strip()),
            )
            for row in rows
        )
        self.people = list(dict.fromkeys(person for person in people if person.name))
        self._namesakes = Counter(person.name for person in self.people)
        self._spellings = {person: _spellings(person) for person in self.people}

    def label(self, person: Person) -> str:
        more = self._namesakes[person.name] > 1 and person.identifiers
        return f"{person.name} ({person.identifiers[0]})" if more else person.name

    def by_identifier(self, identifier: str) -> Person | None:
        typed = _bare(identifier)
        found = [each for each in self.people if typed and typed in map(_bare, each.identifiers)]
        return found[0] if len(found) == 1 else None

    def by_name(self, name: str, identifier: str) -> Person | None:
        """By the name or login in the download; between namesakes, the typed identifier decides."""
        spelt = {words(name), "".join(in_order(name))}
        found = [person for person in self.people if spelt & self._spellings[person]]
        if len(found) > 1:
            return typed if (typed := self.by_identifier(identifier)) in found else None
        return found[0] if found else self.by_identifier(name)

    def apply(self, marks: list[Mark]) -> list[Mark]:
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
        return [self._absent(person) for person in self.people if person not in present]

    def _absent(self, person: Person) -> Mark:
        work = Work(identifier="".join(person.identifiers[:1]))
        return Mark(Student(self.label(person)), work=work, refusal=State.ABSENT())


def _spellings(person: Person) -> set[object]:
    """The name in any order, or run together from any of its words on, as Canvas has it."""
    parts = in_order(person.name)
    return {frozenset(parts), *("".join(parts[at:] + parts[:at]) for at in range(len(parts)))}


def _bare(identifier: str) -> str:
    return canonical(identifier).lstrip("0")  # which a spreadsheet drops
