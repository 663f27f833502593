"""From a column of text to floats: decimal and thousands marks, units, flags, missing values."""

import re
from collections import Counter
from math import isinf

import numpy as np
import pandas as pd

from tsedu._support.inputs import Array, counted
from tsedu.reading.cells import MISSING, NUMBER, WRITTEN_WITH
from tsedu.reading.grid import Doubt, Job, Stored, brief, listed
from tsedu.reading.layout import Table
from tsedu.reading.records import Records

_BARE = re.compile(r"\d+(?:[.,]\d+)?")
_DECLARED = re.compile(r"(?:missing|manquant)[a-z ]{0,25}[:= ] *(-?9\d*(?:\.\d+)?)", re.IGNORECASE)


def parse_numbers(records: Records, job: Job) -> Array:
    """The values, NaN where missing."""
    cells, missing, unread = records.cells, job.given["missing"] or [], dict[str, None]()
    typed, units, flags = list[str](), Counter[str](), Counter[str]()
    for cell in cells:
        if not missing and type(cell) is str and _BARE.fullmatch(cell):  # the usual case, quickly
            typed.append(cell)
            units[""] += 1
        elif cell not in missing and (match := NUMBER.fullmatch(cell)) and not match["bound"]:
            typed += [] if isinstance(cell, Stored) else [match["digits"]]
            flags[(match["flag"] or "").strip()] += 1
            units[(match["currency"] or "") + (match["unit"] or "")] += 1
        elif cell not in missing and not MISSING.fullmatch(cell):
            unread[cell] = None

    def fault(cell: str, why: str, *remedies: dict) -> Doubt:
        place = records.place(cells.index(cell))
        return Doubt(f"{place}: {brief(cell)} is not a number{why}; correct it", *remedies)

    if unread:
        raise fault(next(iter(unread)), "", *[{"missing": [*missing, *unread]}] * (len(unread) < 6))
    if usual := max(units, key=units.__getitem__, default=""):
        job.notes.append(f"The values are in {usual!r}.")
    if flagged := flags.total() - flags.pop("", 0):
        job.warn(f"{counted(flagged, 'value')} kept without a flag: {listed(sorted(flags))}.")
    mark = job.given["decimal"] or _decimal_mark(typed, records.table, job)
    plain = str.maketrans(mark, ".", " '.,".replace(mark, ""))

    def value(cell: str) -> float:
        if not (usual or missing or cell[99:]) and cell.replace(mark, "", 1).isdecimal():
            return float(cell.replace(mark, "."))  # the usual case, quickly
        if cell in missing or not (match := NUMBER.fullmatch(cell)):
            return np.nan
        if (match["currency"] or "") + (match["unit"] or "") != usual:  # 950K, then 1.2M
            raise fault(cell, f" like the others, which have {repr(usual) if usual else 'no'} unit")
        if not (isinstance(cell, Stored) or WRITTEN_WITH[mark].fullmatch(match["digits"])):
            raise fault(cell, f" with {mark!r} as its decimal mark, as the others are")
        minus = match["sign"] in ("-", "–") or any(match.group("open", "late", "minus"))
        text = "-" * minus + match["digits"].translate(plain) + (match["power"] or "")
        if isinf(number := float(cell if isinstance(cell, Stored) else text)):
            raise fault(cell, " of a possible size")
        return number

    values = np.fromiter(map(value, cells), float)
    around = "\n".join(row.text for row in records.table.above + records.table.below)
    codes = _DECLARED.findall(around) if job.given["missing"] is None else missing
    values[np.isin(values, pd.to_numeric(codes, errors="coerce"))] = np.nan
    if job.given["missing"] is None:
        _blank_out_codes(values, job)
    return values


def _blank_out_codes(values: Array, job: Job) -> None:
    """An extreme like -99 or 9999.9 stands for "no value". One like -1 or 99 only may."""
    for side in (-1, 1):
        while code := side * np.nanmax(side * values, initial=0):
            rest, again = values[side * values < abs(code)], np.sum(values == code) > 1
            if len(rest) < 3:
                break
            gap, text = abs(code) - np.max(side * rest), f"{code:.12g}"
            lone, nines = code < 0 <= rest.min(), re.fullmatch(r"-?9+(\.9+)?|-1", text)
            apart = f"{text} stands apart from the other values"
            if not (nines and (lone or gap > np.ptp(rest)) and re.match("-99|9999", text)):
                far = lone or gap > np.ptp(rest) / (5 if nines and again else 1)
                if far and (nines or again) and len(np.unique(rest)) > 5:
                    job.warn(f"{apart}; if it means 'missing', pass missing=[{text}].")
                break
            values[values == code] = np.nan
            job.warn(f"{apart}, and was taken to mean 'missing'; if it is real, pass missing=[].")


def _decimal_mark(digits: list[str], table: Table, job: Job) -> str:
    marked = [text for text in digits if "." in text or "," in text]
    if mark := _proven_mark(marked) if marked else ".":
        return mark
    separator = table.grid.separator
    neighbours = (row.at(k) for row in table.body for k in table.numeric)
    others = (NUMBER.fullmatch(cell) for cell in neighbours if not isinstance(cell, Stored))
    if mark := _proven_mark([match["digits"] for match in others if match]):
        return mark

    # Every mark is followed by exactly three digits, so only custom can tell what it is.
    example, commas = marked[0], any("," in text for text in marked)
    hundreds = any(len(text) == 3 for text in digits)  # 987 beside 1.023
    doubt = f"{example!r} may have a decimal mark or a thousands mark"
    if not commas and (separator == "," or (separator != ";" and not hundreds)):
        return "."
    if commas and (separator == "," or (separator == ";" and not hundreds)):
        mark, other = ".," if separator == "," else ",."
        reading = example.replace(",", "" if mark == "." else ".")
        job.warn(f"{doubt}, and was read as {reading}; if that is wrong, pass decimal={other!r}.")
        return mark
    raise Doubt(f"{doubt}, and no other value tells", {"decimal": "."}, {"decimal": ","})


def _proven_mark(digits: list[str]) -> str | None:
    fits = {m: sum(map(bool, map(form.fullmatch, digits))) for m, form in WRITTEN_WITH.items()}
    return None if min(fits.values()) == len(digits) else max(fits, key=fits.__getitem__)
