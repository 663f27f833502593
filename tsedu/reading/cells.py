"""What a cell, or a column of cells, looks like."""

import re
from collections import Counter
from collections.abc import Sequence
from enum import Enum
from functools import lru_cache
from itertools import pairwise

from tsedu.reading.grid import folded
from tsedu.reading.spellings import CLOCK, part_of_year, spell_out, year_of

MISSING = re.compile(
    r"|[-–—.…*?_/]+|:( ?[a-z]{1,3})?|n[./]? ?[adc]\.?|s\.o\.|nan|null|none|missing|manquant|<na>"
    r"|\[[a-z]\]|\((?:na|nd|o)\)|#(n/a( n/a)?|na|div/[01]!|value!|valeur!|ref!|num!|nombre!)",
    re.IGNORECASE,
)
NUMBER = re.compile(
    r"(?P<bound>[<>≤≥]=? ?)?(?P<open>\()?(?P<sign>[-+–])? ?"
    r"(?P<currency>(?:US|CA|A|C)?[$€£¥]|EUR|USD|CHF|GBP)? ?(?P<late>-)?"
    r"(?P<digits>(?:\d{1,3}(?:[ '.,]\d{2,3})+|\d+)(?:[.,]\d*)?|[.,]\d+)(?P<power>[eE][-+]?\d+)?"
    r"(?P<flag> ?[*#†‡^!?]+| [bdeprsu]{1,3}| ?[EPRaceipr]$| ?\([a-zA-Z]{1,2}\)| ?\[[a-z]\])?"
    r" ?(?P<unit>[%‰$€£¥°A-Za-zµ][€$A-Za-z²³/]{0,7})?(?(open)\)|(?P<minus>-)?)"
)
WRITTEN_WITH = {
    ".": re.compile(r"(\d*|[1-9]\d{0,2}([ ',]\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?"),
    ",": re.compile(r"(\d*|[1-9]\d{0,2}([ '.]\d{3})+)(,\d*)?"),
}
_ONES = bytes.maketrans(b"023456789", b"111111111")
_ROLES = {
    "year": "year years yr yyyy yy annee annees an ano anio anno jahr jaar",
    "quarter": "quarter quarters qtr trimestre trimestres trim quartal kwartaal",
    "month": "month months mon mo mth mm mois mes mese monat maand",
    "week": "week wk semaine semana settimana woche kw",
    "day": "day dy dd jour dia giorno tag dag doy yday jday day_of_year dayofyear julian_day",
    "hour": "hour hr hh heure heures hora ora stunde uur",
    "minute": "minute",
    "time": "date dates datetime timestamp time temps period periode periodes t time_period "
    "observation_date ref_date yyyymm yyyymmdd aaaamm aaaammjj decimal_date decimal",
}
_ROLE_OF = {word: role for role, words in _ROLES.items() for word in words.split()}


class Kind(Enum):
    MISSING, NUMBER, DATE, PART, CLOCK, TEXT = range(6)  # a PART is a month or a quarter, no year


def kind_of(cell: str) -> Kind:
    return _kind_of_shape(cell.encode("utf-8", "replace").translate(_ONES))  # quicker on bytes


@lru_cache(maxsize=4096)
def _kind_of_shape(encoded: bytes) -> Kind:
    if len(shape := encoded.decode()) > 70:
        return Kind.TEXT
    if MISSING.fullmatch(shape):
        return Kind.MISSING
    if CLOCK.fullmatch(folded(shape)):
        return Kind.CLOCK
    if part_of_year(shape):
        return Kind.PART
    number = NUMBER.fullmatch(shape)
    plain = number and not number["unit"] and number["digits"].count(".") < 2  # not 31.01.2020
    if not plain and (date := spell_out(shape)) and list(date.fields) != ["y"]:
        return Kind.DATE
    return Kind.NUMBER if number or year_of(shape) else Kind.TEXT


def has_number(cells: list[str]) -> bool:
    return any(kind_of(cell) is Kind.NUMBER for cell in cells)


def role_of(heading: str) -> str | None:
    """The part of a date that a column's heading announces: "year", "month", …, or any "time"."""
    return _ROLE_OF.get(folded(heading).strip("#.: ").replace(" ", "_"))


def mostly(tests: Sequence[bool]) -> bool:
    return sum(tests) > 0.7 * len(tests)


def counts_steps(cells: Sequence[str]) -> bool:
    """Whether the cells number the rows from 0 or 1, upwards or downwards."""
    if len(cells) < 2 or not all(cell.isdecimal() for cell in cells):
        return False
    numbers = [int(cell) for cell in cells]
    return min(numbers) <= 1 and {b - a for a, b in pairwise(numbers)} in ({1}, {-1})


def steady_years(cells: Sequence[str]) -> bool:
    """Whether the cells are years, to judge by their range and their steps."""
    years = [year for cell in cells if (year := year_of(cell))]
    steps = Counter(b - a for a, b in pairwise(years) if a != b)
    if not steps or len(years) < 0.7 * len(cells):
        return False
    step, times = steps.most_common(1)[0]
    likely = abs(step) == 1 or (abs(step) in (2, 4, 5, 10) and times > 2)
    return likely and times > 0.6 * steps.total()
