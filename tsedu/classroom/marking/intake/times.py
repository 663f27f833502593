"""Times and delays as platforms write them, in English or French."""

import re
import unicodedata
from datetime import datetime, timedelta

_MONTHS = ["jan", "feb|fev", "mar(?!di)", "apr|avr", "ma[iy]", "jun|juin", "jul|juil", "aug|aou"]
_MONTHS += ["sep", "o[ck]t", "nov", "de[cz]"]
_SECONDS = {"y": 365 * 86400, "a": 365 * 86400, "d": 86400, "j": 86400, "h": 3600, "m": 60, "s": 1}
_CLOCK = r"(?:\D{1,5}(\d\d?)\W?h?\W?(\d\d)(?:[-:._]?(\d\d))?\W?(?:([ap])\.? ?m)?)?"


def moment(text: str) -> datetime | None:
    """`2026-10-03-10-15-00`, `Oct 3, 2026 1015 AM` or `3 octobre 2026, 10:15`; a day's end."""
    text = re.sub(r"[^\x00-\x7f]", "", unicodedata.normalize("NFKD", text)).lower()
    if found := re.search(rf"(\d{{4}})-(\d\d)-(\d\d){_CLOCK}", text):
        year, month, day, *clock = found.groups()
    elif found := re.search(rf"(\d\d?)(\D+)(\d{{4}}){_CLOCK}", text):
        day, _, year, *clock = found.groups()
        named = (n for n, name in enumerate(_MONTHS, 1) if re.search(rf"\b({name})", text))
        month = next(named, 0)
    else:
        return None
    hour, minute, second = map(int, [clock[0] or 23, clock[1] or 59, clock[2] or 0])
    if clock[3]:
        hour = hour % 12 + 12 * (clock[3] == "p")
    try:
        return datetime(int(year), int(month), int(day), hour, minute, second)
    except ValueError:
        return None


def delay(text: str) -> timedelta:
    """`2 days 3 hours`, or `5 min 3 s`."""
    amounts = re.findall(r"(\d{1,5})\s*([yadjhms])", text.lower())
    return timedelta(seconds=sum(int(amount) * _SECONDS[unit] for amount, unit in amounts))


def deadline(text: str) -> datetime:
    """The time that `--due` gives."""
    if not (due := moment(text)):
        raise ValueError(f'--due is {text!r}; write it as "2026-10-03 23:59"')
    return due
