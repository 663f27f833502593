"""The list of a class: names for identifiers, and who handed in nothing."""

import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from tsedu.checks.authoring.question import canonical
from tsedu.classroom.marking.intake.names import in_order, is_nameless, words
from tsedu.classroom.marking.marks import Mark
from tsedu.classroom.marking.tables import read_table

ABSENT = "did not hand in"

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
        present = {self.by_name(name, "") for mark in marks for name in mark.members}
        alone = [mark for mark in marks if not mark.members]
        named = {m.owner: person for m in alone if (person := self.by_name(m.name, m.identifier))}
        typed = {
            mark.owner: person
            for mark in alone
            if mark.owner not in named and (person := self.by_identifier(mark.identifier))
        }
        claims = Counter([*named.values(), *typed.values()])
        for mark in alone:
            person = named.get(mark.owner) or typed.get(mark.owner)
            if not person or (mark.owner in typed and claims[person] > 1):
                mark.flags.append("not on the roster")
                continue
            if mark.owner in typed and not is_nameless(mark.name):
                mark.flags.append(f"named by the identifier alone: handed in as {mark.student}")
            elif person.identifiers and mark.identifier.strip():
                mine = self.by_identifier(mark.identifier) == person
                mark.flags += [f"the roster's identifier is {person.identifiers[0]}"] * (not mine)
            mark.student = self.label(person)
            # A number of Moodle's is checked against the name that came with it.
            mark.name = mark.name if mark.participant else person.name
            present.add(person)
        return [
            Mark(student=self.label(each), identifier="".join(each.identifiers[:1]), reason=ABSENT)
            for each in self.people
            if each not in present
        ]


def _spellings(person: Person) -> set[object]:
    """The name in any order, or run together from any of its words on, as Canvas has it."""
    parts = in_order(person.name)
    return {frozenset(parts), *("".join(parts[at:] + parts[:at]) for at in range(len(parts)))}


def _bare(identifier: str) -> str:
    return canonical(identifier).lstrip("0")  # which a spreadsheet drops
