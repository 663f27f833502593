"""From bytes to rows of cells: the encoding and the separator."""

import csv
import io
import re
from collections import Counter
from contextlib import suppress
from itertools import pairwise

from tsedu.reading.aligned import PHRASE, WORD, is_data, line_up, mend_r_table
from tsedu.reading.cells import (
    WRITTEN_WITH,
    Kind,
    counts_steps,
    has_number,
    kind_of,
    mostly,
    steady_years,
)
from tsedu.reading.grid import Doubt, Grid, Job, Row, brief, check_size, clean, folded, listed

_MARKED = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_CODE_PAGES = ("cp1252", "mac_roman", "cp850")
_DECLARED = re.compile(r'"?sep=(.)"?\W*', re.IGNORECASE)
_SPACED_DATE = re.compile(r"^(\d\d? [^\W\d]{3,9}\.?|[^\W\d]{3,9}\.? \d\d?,) [12]\d{3}(?= +\S)")
_SPACED_NUMBER = re.compile(r"(?<!\S)(-?[1-9]\d{0,2}) (\d{3})((?: \d{3})*(?:[.,]\d+)?)(?!\S)")
_GROUPED_YEAR = re.compile(r"(1(?=.[6-9])|2(?=.0))[,. ](\d{3})(E\+03)?")
_REMARK = re.compile(r"(.*?\d)(\s*[,;|#]\s*|\s+)((?=.*[^\W\d]{4})\D.*)")
_GLUE = re.compile(r"\xa0(?<=[\d$€£]\xa0)")  # a no-break space within a number
_SPACED_OUT = re.compile(r"(?!.*(\D,|,\D|,$)).*(\S  +\S|,\d+ -?\d+,)")
_SPACINGS = {
    "wide gaps": re.compile(r"\s{2,}"),
    "last gap": re.compile(r"(?<=\S)\s+(?=\S+$)"),  # "5 March 2021 12.5"
    " ": re.compile(r"(?<!^#)\s+|(?<=\d)(?=-\d+\.\d)"),  # "-9.5-10.2"
}
# In order of preference, each with the share of the best score that is enough for it to win.
_SEPARATORS = {"\t": 0.5, ";": 0.5, "|": 0.5, ",": 0.7, "wide gaps": 0.98, "last gap": 0.98, " ": 0}


def text_grid(data: bytes | str, job: Job) -> Grid:
    text, separator = data if isinstance(data, str) else _decode(data, job), job.given["separator"]
    if job.verbatim:
        return _as_written(text, separator)
    if re.match(r"\s*(%PDF|\{\s*[\"\\]|\[\s*[\[{]|<[!?a-zA-Z].*>)", text[:1000]) or "\0" in text:
        raise Doubt("the file is not a table but a web page, JSON, PDF or the like; save it as CSV")
    text = re.sub(r"\r+\n|\r", "\n", text).rstrip("\x1a")
    check_size(text.count("\n"), max(map(text.count, "\t;|,")))
    if not re.search(r"(?m)^(?!#[#>] ).", text):  # printed by R in a report
        text = re.sub("(?m)^...", "", text)
    lines = mend_r_table(text.split("\n"))
    if declared := _DECLARED.fullmatch(lines[0]):
        separator, lines[0] = separator or declared[1], ""
    # A spreadsheet that did not see the separator saves each whole line in quotes.
    if all(re.fullmatch(r'"([^"]|"")*"', line) for line in lines if '"' in line):
        lines = [line[1:-1].replace('""', '"') if '"' in line else line for line in lines]
    separator = _separator(lines, job) if separator is None else separator
    if separator == " ":  # "5 March 2021" is one cell
        lines = [_SPACED_DATE.sub(lambda date: date[0].replace(" ", "-"), line) for line in lines]
        if job.given["separator"] is None and _spaces_in_numbers(lines[:500], job):
            lines = [_SPACED_NUMBER.sub(lambda n: n[0].replace(" ", ""), line) for line in lines]
    rows = _split(lines, separator)
    if job.given["block"] is None:
        _ungroup_years(rows, job)
    if separator == "" and job.given["separator"] is None:
        _set_remarks_apart(rows, job)
    if separator in (" ", "wide gaps"):
        line_up(rows, lines, WORD if separator == " " else PHRASE)
    _split_headings_again(rows, lines)
    return Grid(rows, " " if separator in _SPACINGS else separator)


def _as_written(text: str, separator: str | None) -> Grid:
    """With no numbers to go by, the first line tells the separator. A cell may be a whole essay."""
    first, _, rest = text.partition("\n")
    if declared := _DECLARED.fullmatch(first):
        separator, text = separator or declared[1], rest
    separator = separator or max(",;\t", key=first.count)
    csv.field_size_limit(max(len(text), csv.field_size_limit()))
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator)
    return Grid([Row(reader.line_num, cells) for cells in reader if any(cells)], separator)


def _spaces_in_numbers(lines: list[str], job: Job) -> bool:
    """Whether "2 026,4" is one number. Unlike a month or a day, its thousands seldom change."""
    found = [*filter(None, map(_SPACED_NUMBER.search, lines))]
    steps = [(int(b[1]) - int(a[1]), a[3] or int(b[2]) - int(a[2])) for a, b in pairwise(found)]
    counting = any(mostly([step[k] == 1 for step in steps]) for k in (0, 1))  # as days do
    padded = [n for line in lines for n in _SPACED_NUMBER.finditer(line) if n[2][0] == "0"]
    moving = not padded and mostly([thousands != 0 for thousands, _ in steps])
    if counting or moving or len(found) < max(2, len(lines) / 4):
        return False
    sure = 0 < len(padded) < len(lines)  # nothing else puts a zero before 26,4
    how = "one; else pass separator=' '" if sure else "several; else put ';' between the columns"
    job.warn(f"{found[0][0]!r} may be one number or several, and was read as {how}.")
    return sure


def _set_remarks_apart(rows: list[Row], job: Job) -> None:
    """In a single column, a few values may be followed by words, too long to be their unit."""
    plain = [row.number for row in rows if kind_of(row.cells[0]) is Kind.NUMBER] or [0]
    found = [(row, match) for row in rows if (match := _REMARK.fullmatch(row.cells[0]))]
    for row, match in found * (2 * len(found) < len(rows)):
        sentence = match[2] in (" ", ", ") and not plain[0] < row.number < plain[-1]  # "2020 data"
        if kind_of(match[1]) is Kind.NUMBER and not sentence:
            row.cells[:] = match[1], match[3]
    if remarks := [row.cells[1] for row in rows if row.cells[1:]]:
        job.warn(f"Taken as remarks, after a value: {listed(remarks)}.")


def _split_headings_again(rows: list[Row], lines: list[str]) -> None:
    """Headings are often typed in later, with another separator than the rows below them."""
    first = next((i for i, row in enumerate(rows[:200]) if is_data(row)), 0)
    if first and len((head := rows[first - 1]).cells) != (width := len(rows[first].cells)) > 1:
        line = lines[head.number - 1].lstrip("#%/ ")
        ways = (_split_line(line, s) for s in _SEPARATORS if s != "last gap")
        head.cells[:] = next((w for w in ways if len(w) == width and not has_number(w)), head.cells)


def _ungroup_years(rows: list[Row], job: Job) -> None:
    """A spreadsheet may write years like any number, "2,014": down the side, or across the top."""
    top = next((row.cells for row in rows[:9] if sum(c[:1].isdecimal() for c in row.cells) > 2), [])
    side = [row.cells for row in rows if row.cells[0][:1].isdecimal() and row.cells[1:]]
    for lists, stop in ((side, 1), ([top], None)):
        numbers = [cell for cells in lists for cell in cells[:stop] if cell[:1].isdecimal()]
        if len(numbers) > 2 and all(map(_GROUPED_YEAR.fullmatch, numbers)):
            years = {cell: _GROUPED_YEAR.sub(r"\1\2", cell) for cell in numbers}
            if steady_years([*years.values()]) or (lists is side and len(years) == 1):
                job.warn(f"Numbers like {numbers[0]!r} were read as years.")
                for cells in lists:
                    cells[:stop] = [years.get(cell, cell) for cell in cells[:stop]]


def _decode(data: bytes, job: Job) -> str:
    marked = (name for name in _MARKED if data.startswith("\ufeff".encode(name)))
    encoding = job.given["encoding"] or next(marked, None)
    if encoding is None and data[:200].count(0) > len(data[:200]) / 3:
        encoding = "utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8").lstrip("\ufeff")
    except (UnicodeError, LookupError) as error:
        if encoding is not None:
            raise Doubt(f"the file is not in {encoding} ({error})") from None

    if job.verbatim:  # the guesses below suit French headings, and would garble names like Šimon
        return data.decode("cp1252", "replace")
    patched = data.decode("utf-8-sig", "replace")
    if len(re.findall("[^\0-\x7f\ufffd]", patched)) > patched.count("\ufffd"):
        job.notes.append("Some bytes are not UTF-8, unlike the rest, and were replaced.")
        return patched
    # Digits are the same in all of these: a wrong choice can only garble a word.
    texts = {name: data[:100_000].decode(name, "replace") for name in _CODE_PAGES}
    encoding = max(texts, key=lambda name: len(re.findall("[éèêàâçîôûùÉ€°\xa0]", texts[name])))
    job.notes.append(f"The file was read as {encoding}; if names look wrong, pass encoding.")
    return data.decode(encoding, "replace")


def _split(lines: list[str], separator: str) -> list[Row]:
    if separator and separator not in _SPACINGS:
        ended = (line + "\n" for line in lines)
        reader = csv.reader(ended, delimiter=separator, skipinitialspace=True, strict=True)
        with suppress(csv.Error):  # a stray quote must not swallow the lines after it
            rows = (Row(reader.line_num, _cleaned(cells)) for cells in reader)
            return [row for row in rows if any(row.cells)]
    rows = (Row(i, _split_line(line, separator)) for i, line in enumerate(lines, 1))
    return [row for row in rows if any(row.cells)]


def _split_line(line: str, separator: str) -> list[str]:
    if not separator or (separator == "last gap" and not re.search("[A-Za-z]", line)):
        return [clean(line)]
    if separator in _SPACINGS and '"' not in line:
        return _cleaned(_SPACINGS[separator].split(_GLUE.sub("", line.strip())))
    if separator in _SPACINGS:
        line, separator = line.strip(), " "
    try:
        reader = csv.reader([line], delimiter=separator, skipinitialspace=True)
        return _cleaned(next(reader, []))
    except csv.Error:
        return [clean(line)]


def _cleaned(cells: list[str]) -> list[str]:
    return [*map(clean, cells)].copy()  # a copy keeps no spare room


def _separator(lines: list[str], job: Job) -> str:
    """The separator that turns most of the text into dates and numbers; "" for a single column."""
    lines = [line for line in lines[:500] + lines[500:][-100:] if line.strip()]
    sample = [line[:2000] for line in lines if re.search(r"\d", line) and line[0] != "#"]
    if any(re.match(r" *\[1\] ", line) for line in sample):  # printed by R
        return " "
    scores = {s: sum(_understood(line, s) for line in sample) for s in _SEPARATORS}
    if scores[","] * 0.98 <= scores[" "] and mostly([*map(bool, map(_SPACED_OUT.match, sample))]):
        scores[","] = 0  # they are decimal marks
    top = max(scores.values())
    best = next(s for s, share in _SEPARATORS.items() if scores[s] >= share * top)
    if best == "wide gaps" and any(re.search(r"  \d+ \d{3}\b", line) for line in sample):
        # In "95 102  98" the narrow gap is no thousands mark: the rows would be of uneven lengths.
        wide, narrow = (Counter(len(_split_line(x, s)) for x in sample) for s in (best, " "))
        best = best if max(wide.values()) >= max(*narrow.values(), 0.7 * len(sample)) else " "
    numbers = [line for line in sample if kind_of(clean(line)) is Kind.NUMBER]
    if top == 0 or len(numbers) < 0.7 * top:
        return best if top else ""
    header = ["", *lines][lines.index(numbers[0])].lstrip("# ")
    return best if _several_numbers(numbers, best, header, job) else ""


def _several_numbers(lines: list[str], separator: str, header: str, job: Job) -> bool:
    """Whether lines like "315,42" and "1 234" hold several numbers each, and not one."""
    rows = [_split_line(line, separator) for line in lines]
    first, widths = [row[0] for row in rows], [len(row) for row in rows]
    digits = (re.sub(r"^\D+|\D+$", "", clean(line)) for line in lines)
    valid = all(any(form.fullmatch(d) for form in WRITTEN_WITH.values()) for d in digits)
    triples = widths[0] > 2 and all(re.fullmatch(r"[1-9]\d\d", c) for row in rows for c in row)
    if widths[0] > 5 or (triples and (widths[0] > 4 or widths[-1] < min(widths[:-1], default=0))):
        return True
    if not any(row[-1] for row in rows):  # each line ends in the separator
        return True
    if min(widths[:-1], default=2) < 2 or (valid and widths[-1] < 2):
        return False
    names = {"column 2", "column 3", *map(folded, _split_line(header, separator))}
    asked = job.given["wrapped"] or folded(job.given["column"] or "?") in names - {folded(header)}
    if asked or counts_steps(first) or steady_years(first) or re.search(r"\S,\S", header):
        return True
    if valid and all(re.fullmatch(r"[ \t]*-?\d+( [1-9]\d\d)+(\.\d+)?\s*", x) for x in lines):
        doubt = f"{brief(lines[0].strip())} may be one number or several"
        if triples:
            raise Doubt(doubt, {"separator": ""}, {"separator": " "})
        job.warn(f"{doubt}, and was read as one; for several, pass separator=' ' and a column.")
    return not valid and all(cell[-1:].isdecimal() for row in rows for cell in row)


def _understood(line: str, separator: str) -> float:
    cells = _split_line(line, separator)
    known = sum(len(cell) for cell in cells if kind_of(cell) is not Kind.TEXT)
    return known / max(1, sum(map(len, cells))) if len(cells) > 1 else 0
