"""When two spellings are one person's name."""

import re
import unicodedata

ANONYMOUS = re.compile(r"Participant|Teilnehmer\W?in|Participante|Deelnemer|Partecipante")


def in_order(name: str) -> tuple[str, ...]:
    """The words of a name, without case, accents and the signs that a file name cannot hold."""
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", name).casefold())
    spaced = re.sub(r"[\s_,-]", " ", bare)
    return tuple("".join(c for c in spaced if unicodedata.category(c)[0] in "LMNZ").split())


def words(name: str) -> frozenset[str]:
    """The same, whichever of the given name and the family name comes first."""
    return frozenset(in_order(name))


def is_nameless(student: str) -> bool:
    """Whether this stands for a student whom the platform hides."""
    return bool(re.fullmatch(rf"({ANONYMOUS.pattern})( \d+)?|anon \w{{5}}", student))
