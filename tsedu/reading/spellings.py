"""Labels that only a table can make into dates: years, seasons and parts of a year."""

import re
from collections.abc import Sequence

from tsedu._support.spellings import CLOCK, FOOTNOTE, ROMAN, Spelling, folded, spell_out, tokens

__all__ = ["CLOCK", "ROMAN", "Spelling", "spell_out"]
__all__ += ["is_a_period", "numbered_periods", "part_of_year", "season_start", "year_of"]

_NUMBERED = re.compile(r"([12]\d{3})(?:[-:/._ ]?(?!0)|:0)(\d\d?)")
_PERIOD = re.compile(
    r"(p|per|periode?|d|day|jour|h|hour|heure|month|mois|term)?[ ._]?\d\d?|winter|spring|summer"
    r"|autumn|fall|hiver|printemps|ete|automne"
    r"|(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?"
    r"|(lun|mar|mer(cre)?|jeu|ven(dre)?|same?)(di)?"
)


def year_of(cell: str) -> int | None:
    if cell[4:5] == "-":  # most cells asked about are dates
        return None
    match = re.fullmatch(r"(1\d{3}|2[0-2]\d\d)(\.0+)?", FOOTNOTE.sub("", cell))
    return int(match[1]) if match else None


def season_start(label: str) -> int | None:
    """1985 for "1985-86" or "1985/1986"."""
    match = re.fullmatch(r"(\d{4})[-–/](\d\d)?(\d\d)", label)
    return int(match[1]) if match and (int(match[1]) + 1) % 100 == int(match[3]) else None


def numbered_periods(labels: Sequence[str]) -> list[str]:
    """Quarters, if times like "1990:4" never go further; months, if ones like "1990.4" reach 12."""
    matches = [match for label in labels if (match := _NUMBERED.fullmatch(label))]
    numbers = {int(match[2]) for match in matches}
    if not matches or len(matches) < len(labels) or numbers != set(range(1, len(numbers) + 1)):
        return []
    colon, point = ":" in labels[0], "." in labels[0]
    letter = {2: "S" * colon, 4: "Q", 12: "M" * point}.get(len(numbers))
    sure = letter and (colon or len(set(labels)) > len(numbers))
    return [f"{match[1]} {letter}{int(match[2])}" for match in matches] if sure else []


def part_of_year(label: str) -> str | None:
    """ "M3" for March, "Q2" for a second quarter, "S1" for a first half: what follows a year."""
    form, numbers = tokens(FOOTNOTE.sub("", folded(label)))
    if form in ("M", "Pn"):
        return f"M{int(numbers[0])}"
    return form.strip("n") + numbers[0] if form in ("Qn", "nQ", "Sn", "Wn") else None


def is_a_period(heading: str) -> bool:
    """Whether it may name a part of a year, a week or a day: "P1", "Jan/Feb", "Winter" or "Mon"."""
    return bool(_PERIOD.fullmatch(folded(heading)) or part_of_year(re.split("[-/]", heading)[0]))
