"""Times and delays as platforms write them, in English or French."""

import re
import unicodedata
from datetime import datetime, timedelta

_MONTHS = ["jan", "feb|fev", "mar(?!di)", "apr|avr", "ma[iy]", "jun|juin", "jul|juil", "aug|aou"]
_MONTHS += ["sep", "o[ck]t", "nov", "de[cz]"]
_WHOLE_MONTHS = (
    " january february march april may june july august september october november december"
    " janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre"
)
_WEEKDAYS = ["mon|lun", "tue|mar", "wed|mer", "thu|jeu", "fri|ven", "sat|sam", "sun|dim"]
_SECONDS = {"y": 365 * 86400, "a": 365 * 86400, "d": 86400, "j": 86400, "h": 3600, "m": 60, "s": 1}

_DAY, _YEAR = r"(?<!\d)(?P<day>\d\d?)(?:st|nd|rd|th|er)?", r"(?P<year>\d{4})"
_MONTH, _AND = rf"(?P<month>(?:{'|'.join(_MONTHS)})[a-z]*)", r"[ ,._-]*(?:de |of )?"
_CLOCK = (
    r"(?:(?P<gap>\D{1,7}?)(?P<hour>\d\d?)(?=\d\d|\W?(?:h|\d\d|[ap]\.? ?m))(?: ?h(?![a-z]))?"
    r"(?:(?P<colon>[\W_]?)(?P<minute>\d\d)(?:(?P=colon)(?P<second>\d\d))?)?(?!\d)"
    r"(?:\W?(?P<half>[ap])\.? ?m\.?)?)?"
)
# A month that follows the day comes first, since "mar. 3 nov." is a Tuesday.
_FORMS = [
    re.compile(date + _CLOCK)
    for date in (
        rf"{_YEAR}[-/](?P<month>\d\d?)[-/](?P<day>\d\d?)",
        _DAY + _AND + _MONTH + _AND + _YEAR,
        rf"(?<![a-z]){_MONTH}{_AND}{_DAY}[ ,_-]+{_YEAR}",
    )
]


def moment(text: str) -> datetime | None:
    """`2026-10-03-10-15-00`, `Oct 3, 2026 1015 AM` or `3 octobre 2026, 10:15`; a day's end."""
    return _time(found) if (found := _find(text)) else None


def deadline(text: str) -> datetime:
    """The time that `--due` gives. Nothing in the text is passed over."""
    found = _find(text)
    if not found or not (due := _time(found)):
        fault = "is no sure date and time"
    elif rest := found.string[found.end() :].strip():
        fault = f"ends in {rest!r}, which is not understood"
    elif (found["gap"], found["colon"]) == ("-", ":"):
        fault = "may end in a time zone"
    elif found["month"].isalpha() and f" {found['month']}" not in _WHOLE_MONTHS:
        fault = f"has {found['month']!r}, which is no month"
    elif not re.fullmatch(r"[t_-]?|,? ?(at |a |- )?", found["gap"] or ""):
        fault = f"has {found['gap'].strip()!r} before the hour, which is not understood"
    elif not re.fullmatch(
        rf"(le )?(({_WEEKDAYS[due.weekday()]})[a-z]*\W*)?", found.string[: found.start()]
    ):
        fault = f"does not start with its date, or with that date's weekday ({due:%A})"
    else:
        return due
    raise ValueError(
        f'--due {text!r} {fault}; write it as "2026-10-03 23:59": year, month, day, and the time '
        "that your platform shows, without a zone"
    )


def delay(text: str) -> timedelta:
    """`2 days 3 hours`, or `5 min 3 s`."""
    amounts = re.findall(r"(\d{1,5})\s*([yadjhms])", text.lower())
    return timedelta(seconds=sum(int(amount) * _SECONDS[unit] for amount, unit in amounts))


def _find(text: str) -> re.Match[str] | None:
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text)).lower()
    return next(filter(None, (form.search(" ".join(bare.split())) for form in _FORMS)), None)


def _time(found: re.Match[str]) -> datetime | None:
    named = (n for n, name in enumerate(_MONTHS, 1) if re.match(name, found["month"]))
    month = next(named, None) or int(found["month"])
    clock = [found["hour"], found["minute"], found["second"]] if found["hour"] else [23, 59, 0]
    hour, minute, second = (int(each or 0) for each in clock)
    if found["half"] and hour <= 12:
        hour = hour % 12 + 12 * (found["half"] == "p")
    elif found["half"] == "a":
        return None
    try:
        return datetime(int(found["year"]), month, int(found["day"]), hour, minute, second)
    except ValueError:
        return None
