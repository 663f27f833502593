"""The ways of writing a date, in a file or in an index, taken apart."""

import datetime as dt
import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple
from unicodedata import combining, normalize

import numpy as np

_MONTHS = """january janvier januar enero gennaio janeiro januari,
    february fevrier februar febrero febbraio fevereiro februari,
    march mars marz mrz marzo marco maart mrt, april avril abril aprile,
    may mai mayo maggio maio mei, june juin juni junio giugno junho,
    july juillet juli julio luglio julho, august aout agosto augustus,
    september septembre septiembre settembre setembro, october octobre oktober octubre ottobre
    outubro, november novembre noviembre novembro,
    december decembre dezember diciembre dicembre dezembro"""
_MONTH_OF = {
    name[:length]: month
    for month, names in enumerate(_MONTHS.split(","), 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"
}
_WEEKDAY = re.compile(
    r"^((mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?"
    r"|(lun|mer(cre)?|jeu|ven(dre)?|same?)(di)?|mardi|dim(anche)?"
    r"|mar(?=\.? \d\d?(er)?( [a-z]|/)))\b[., ]*"  # "mar." is mardi only before a whole date
)
_LETTERS = {"Q": "q t qtr quarter trim trimestre", "S": "s h semestre", "W": "w wk week semaine"}
_LETTER_OF = {w: k for k, words in _LETTERS.items() for w in words.split()} | {"m": "P", "doy": "D"}
ROMAN = {"I": "1", "II": "2", "III": "3", "IV": "4"}
_FILLERS = {"st", "nd", "rd", "th", "er", "e", "eme", "nde", "of", "de"}
_PACKED = re.compile(r"(\d{4})(\d\d)(\d\d)?(?:t?(\d\d)(\d\d)?(\d\d)?)?")
_WEEK = re.compile(r"([12]\d{3})[-:/._ ]?([wW]?)(5[0-3]|[0-4]?\d)")
_RESPELT = {
    r"(\d{4})(\d\d)(\d\d)": r"\1-\2-\3",
    r"(\d{4})-(\d{3})": r"\1 doy \2",
    r"(\d{4})k(\d)": r"\1 q\2",
    r"f?y ?(\d{4})": r"\1/\1",
}
FOOTNOTE = re.compile(r" ?(\([^()]*\)|\[[^][]*\]|\*+|(?<=\d) ?[pre])$")
CLOCK = re.compile(
    r"(?P<hour>\d\d?)"
    r"(?:(?::| ?h ?)(?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?|h|(?= ?[ap]m))"
    r" ?(?P<half>[ap]m)? ?(?P<zone>z|utc|gmt|[+-]\d\d(?::?\d\d)?)?"
    r"(?: - .*)?"  # a span is dated by its start
)
_DATE_AND_CLOCK = re.compile(rf"(?P<date>.{{6,}}?)(?:t|,? (?:a |at |- )?){CLOCK.pattern}")

# Y is four digits, n one or two, M a month's name; Q, S, W, P announce a quarter, a half-year, a
# week, a month, and D a day of the year. Each form gives the meaning of its numbers in turn; a and
# b are day and month in an order that only the whole column can tell.
_FORMS = {
    "Y": "y", "Yn": "ym", "nY": "my", "YM": "ym", "MY": "my", "Mn": "my", "nM": "ym", "YPn": "ym",
    "Ynn": "ymd", "nnY": "aby", "nnn": "aby", "nMY": "dmy", "MnY": "mdy", "YMn": "ymd",
    "nMn": "dmy", "Mnn": "mdy", "YQn": "yq", "QnY": "qy", "nQY": "qy", "YnQ": "yq", "Qnn": "qy",
    "nQn": "qy", "YSn": "ys", "SnY": "sy", "nSY": "sy", "YWn": "yw", "WnY": "wy", "YDn": "yj",
}  # fmt: skip


class Spelling(NamedTuple):
    fields: dict[str, int]
    short_year: bool
    seconds: float = 0
    zone: int = 0  # seconds ahead of UTC


def folded(text: str) -> str:
    """Lower case without accents, to compare names."""
    if not text.isascii():
        text = "".join(c for c in normalize("NFKD", text) if not combining(c))
    return " ".join(text.lower().split())


def spell_out(label: str) -> Spelling | None:
    text = FOOTNOTE.sub("", folded(label)).replace("–", "-")
    if packed := _PACKED.fullmatch(text):
        text = ("{}-{}-{} {}:{}:{}" if packed[3] else "{}-{}").format(*packed.groups("00"))
    clock = _DATE_AND_CLOCK.fullmatch(text)
    date = _date_fields(clock["date"] if clock else text)
    if date is None or clock is None:
        return date
    hour, minute = int(clock["hour"]), int(clock["minute"] or 0)
    if clock["half"]:
        hour = hour % 12 + 12 * (clock["half"] == "pm")
    seconds = 3600 * hour + 60 * minute + float((clock["second"] or "0").replace(",", "."))
    if seconds > 86400 or minute > 59:
        return None
    zone = re.sub(r"\D", "", clock["zone"]).ljust(4, "0") if clock["zone"] else ""
    ahead = 3600 * int(zone[:2]) + 60 * int(zone[2:]) if zone else 0
    return Spelling(*date[:2], seconds, -ahead if ahead and clock["zone"][0] == "-" else ahead)


def readings(spellings: list[Spelling], orders: Sequence[str]) -> dict[str, np.ndarray]:
    """The dates in each of these orders of day, month and year, if the order matters."""
    matters = any("a" in spelling.fields for spelling in spellings)
    return {order: _dates(spellings, order) for order in (orders if matters else orders[:1])}


def iso_weeks(labels: Sequence[str], *, named: bool = False) -> list[str]:
    """Labels like "202353" or "2018-1" as ISO weeks, if they are `named` weeks or count past 13.

    Calendars differ on which years have a week 53 or a week 0. So a year has those that the labels
    show, and weeks are counted on from the first. With a W, it has its ISO week 53 too.

    >>> iso_weeks(["202352", "202353", "202401"])
    ['2023 W52', '2024 W1', '2024 W2']
    """
    if not labels or not all(map(_WEEK.fullmatch, labels)):
        return []
    parts = _WEEK.findall(" ".join(labels))
    weeks, lettered = [(int(y), int(w)) for y, _, w in parts], any(part[1] for part in parts)
    seen = set(weeks)
    running = sum(b == (y, w + 1) for (y, w), b in pairwise(sorted(seen))) >= len(seen) // 2
    too_high = len({w for _, w in seen if w > 12}) > 1 or min(seen)[1] >= 52  # a typo is neither
    if not (named or lettered or (running and too_high)):
        return []
    (first, _), calendar = min(seen), list[tuple[int, int]]()
    for year in range(first, max(seen)[0] + 1):
        long = (year, 53) in seen or (lettered and dt.date(year, 12, 28).isocalendar().week == 53)
        calendar += [(year, week) for week in range((year, 0) not in seen, 53 + long)]
    start = dt.date.fromisocalendar(first, 1, 1)
    mondays = {week: start + dt.timedelta(7 * k) for k, week in enumerate(calendar)}
    return ["{} W{}".format(*mondays[week].isocalendar()) for week in weeks]


@lru_cache(maxsize=1024)
def _date_fields(text: str) -> Spelling | None:
    text = text.removeprefix("x")  # which R puts before a heading that starts with a digit
    for spelt, plainly in _RESPELT.items() if len(text) < 9 else ():
        text = re.sub(f"^{spelt}$", plainly, text)
    if (span := re.fullmatch(r"(\d{4})[-/](\d{4})", text)) and 0 <= int(span[2]) - int(span[1]) < 2:
        return Spelling({"y": int(span[1]), "m": 1}, False)
    form, numbers = tokens(_WEEKDAY.sub("", text))
    joints = set(re.findall(r"(?<=\d)\D+(?=\d)", text))  # "2020 1.5" is a year and a value
    if not (meanings := _FORMS.get(form)) or (len(joints) > 1 and not form.strip("Yn")):
        return None
    if form == "nQn" and len(numbers[0]) == 2:
        meanings = "yq"
    if "s" in meanings and len(numbers[meanings.index("s")]) == 2:
        meanings = meanings.replace("s", "w")  # S05 is a French week
    fields = dict(zip(meanings, map(int, numbers), strict=True))
    year = numbers[meanings.index("y")]
    return Spelling(fields, len(year) == 2) if len(year) > 1 else None


def tokens(text: str) -> tuple[str, list[str]]:
    """The form of the text, such as "nMY", and its numbers."""
    form, numbers = "", []
    if not re.fullmatch(r"[a-z\d][-a-z\d/. ,':_]*", text) or re.search(r"\d,\d", text):
        return "?", []
    for token in re.findall(r"\d+|[a-z]+", text):
        if token.isdecimal():
            form += {1: "n", 2: "n", 3: "n" if form == "YD" else "?", 4: "Y"}.get(len(token), "?")
            numbers.append(token)
        elif token in _MONTH_OF:
            form += "M"
            numbers.append(str(_MONTH_OF[token]))
        elif token.upper() in ROMAN and form == "Y":
            form, numbers = "YQn", [*numbers, ROMAN[token.upper()]]
        elif token not in _FILLERS:
            form += _LETTER_OF.get(token, "?")
    return form, numbers


def _dates(spellings: list[Spelling], order: str) -> np.ndarray:
    """NaT where there is no such date."""
    fields = (dict(zip(order, f.values(), strict=True)) if "a" in f else f for f, *_ in spellings)
    years = np.array([f["a" if order == "ymd" and "a" in f else "y"] for f, *_ in spellings])
    short = np.array([s.short_year for s in spellings])
    if short.any():
        # 99 runs on to 00, and the series is taken to end no more than ten years from now.
        running = np.unwrap(years[short], period=100).astype(int)
        years[short] = running + (dt.date.today().year + 10 - running.max()) // 100 * 100
    days = np.fromiter(map(_day, map(int, years), fields), "datetime64[us]")
    return days + np.array([round(s.seconds * 1e6) for s in spellings], "timedelta64[us]")


def _day(year: int, fields: dict[str, int]) -> str:
    month = fields.get("m", 3 * fields.get("q", 1) + 6 * fields.get("s", 1) - 8)
    try:
        if "w" in fields:
            return dt.date.fromisocalendar(year, fields["w"], 1).isoformat()
        if "j" in fields:
            day = dt.date(year, 1, 1) + dt.timedelta(fields["j"] - 1)
            return day.isoformat() if day.year == year else "NaT"
        return dt.date(year, month, fields.get("d", 1)).isoformat()
    except ValueError:
        return "NaT"
