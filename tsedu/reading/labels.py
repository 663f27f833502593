"""Putting together the time of each value, from several columns or from a row and a heading."""

import re
from calendar import monthrange
from itertools import accumulate, islice, pairwise, product

from tsedu.reading.cells import Kind, counts_steps, kind_of, mostly, role_of
from tsedu.reading.grid import Doubt, Job, Row, folded
from tsedu.reading.layout import Table, is_total
from tsedu.reading.spellings import ROMAN, part_of_year, season_start, year_of
from tsedu.reading.times import as_weeks

_LARGEST = {"quarter": 4, "month": 13, "week": 53, "day": 31, "hour": 24, "minute": 59}
_YEAR_OF = {4: "quarter", 12: "month", 52: "week", 53: "week", 365: "day", 366: "day"}


def row_labels(table: Table, spared: set[int], job: Job) -> tuple[list[str], set[int]]:
    """The times, put together from year, month, day and hour columns, and the columns used."""
    time = table.time or 0
    labels, used = table.cells(time), {time}
    for i in range(1, len(labels)):  # a year or a date that is written once holds for the next rows
        part = not labels[i][:2].isdecimal() and kind_of(labels[i]) is Kind.PART
        if part and (year := re.search(r"\d{4}", labels[i - 1])):
            labels[i] = f"{year[0]} {part_of_year(labels[i])}"
        labels[i] = labels[i] or labels[i - 1]

    def take(wanted: str | Kind) -> list[str] | None:
        """The column of that kind or with that heading; or, with no heading, the next one."""
        for k in sorted(set(range(table.width)) - used):
            roman = ROMAN if role_of(table.name(k)) == "quarter" else {}
            column = (roman.get(c := row.at(k), c).removesuffix(".0") for row in table.body)
            cells = [*islice(column, 5000)]
            if isinstance(wanted, Kind):
                fits = [kind_of(cell) is wanted for cell in cells]
            elif role_of(table.name(k)) == wanted or (k == max(used) + 1 and may_be(wanted, k)):
                largest = 366 if (wanted, len(used)) == ("day", 1) else _LARGEST[wanted]
                fits = [c.isdecimal() and int(c) <= largest for c in cells]
            else:
                continue
            if mostly(fits):
                used.add(k)
                return [*cells, *column]
        return None

    def may_be(role: str, k: int) -> bool:
        """Whether its numbers tell the role of a column that its heading does not."""
        if k in spared or k == table.width - 1 or len(set(labels)) >= len(labels) / 2:
            return False
        numbers = [int(cell) for cell in table.cells(k) if cell.isdecimal()]
        top = max(numbers, default=0)
        if not table.heading(k):
            if set(numbers) == {1, 2, 3, 4} and len(used) == 1 < len(set(labels)):
                return role == "quarter"
            return role != "week" or 31 < top <= 53
        counting = mostly([abs(b - a) == 1 or {a, b} == {1, top} for a, b in pairwise(numbers)])
        if not (counting and len(used) == 1 and _YEAR_OF.get(top) == role):
            return False
        job.warn(f"{table.name(k)!r} goes up to {top}, and was taken as the {role} of the year.")
        return True

    def joined(joint: str, cells: list[str]) -> list[str]:
        return [f"{label}{joint}{cell}" for label, cell in zip(labels, cells, strict=True)]

    if role_of(table.name(time)) == "week":
        labels = as_weeks(labels, job, named=True)
    if mostly([bool(year_of(label)) for label in labels]):
        labels = [str(year_of(label) or label) for label in labels]
        if parts := take(Kind.PART):
            labels = joined(" ", [part_of_year(cell) or cell for cell in parts])
        for role, joint in {"month": " M", "quarter": " Q", "week": " W", "day": " doy "}.items():
            if len(used) == 1 and (numbers := take(role)):
                labels = joined(joint, numbers)
        if " M" in labels[0] and (days := take("day")):
            labels = [label.replace(" M", "-") for label in joined("-", days)]
    if len(set(labels)) < len(labels):
        if clocks := take(Kind.CLOCK):
            labels = joined(" ", clocks)
        elif hours := take("hour"):
            labels = joined(" ", hours)
            labels = joined(":", [m.zfill(2) for m in take("minute") or ["0"] * len(hours)])
    return labels, used


def labels_across(table: Table, used: set[int], labels: list[str], job: Job) -> list[tuple]:
    """The row, column and time of each value, if months, quarters or hours run across the top."""
    numbers = [table.name(k).lower().lstrip("dayjour _0") for k in range(table.width)]
    days = [numbers.index(str(day)) for day in range(1, 32) if str(day) in numbers]
    if len(days) == 31 and all(re.fullmatch(r"\d{4} M(0?[1-9]|1[0-2])", x) for x in labels):
        months = zip(table.body, (label.split(" M") for label in labels), strict=True)
        dated = ((r, y, m, days[: monthrange(int(y), int(m))[1]]) for r, (y, m) in months)
        return [(r, k, f"{y}-{m}-{d}") for r, y, m, ks in dated for d, k in enumerate(ks, 1)]
    seasons = len(set(labels)) > 1 and all(map(season_start, labels))
    yearly = seasons or all(year_of(label.partition(" doy ")[0]) for label in labels)
    counted = [k for k in table.numeric if numbers[k].isdecimal() and k not in used]
    if yearly and len(counted) > 12 and counts_steps([numbers[k] for k in counted]):
        job.warn(f"A year has {len(counted)} periods, so the values were numbered, year by year.")
        rows = sorted(zip(labels, table.body, strict=True))
        return [(row, k, str(i)) for i, ((_, row), k) in enumerate(product(rows, counted), 1)]
    if not (parts := _parts_across(table, used, yearly, job)):
        return []
    ranks = [int(part[1:]) if yearly else 0 for part in parts.values()]
    next_year = [0, *accumulate(b < a for a, b in pairwise(ranks))]
    by_month = next(iter(parts.values()))[0] == "M"
    if next_year[-1] != 1 if seasons else by_month and 0 < next_year[-1] < len(parts) - 1:
        remedy = "put the months in calendar order, or write years that they straddle like 1985-86"
        raise Doubt(f"the year of each column cannot be told; {remedy}")
    cells = []
    for row, label in zip(table.body, labels, strict=True):
        year, _, day = label.partition(" doy ")
        for (k, part), shift in zip(parts.items(), next_year, strict=True):
            when = f"{int(label[:4]) + shift if seasons else year_of(year) or year} {part}"
            if not day or int(day) <= monthrange(int(year), min(int(part[1:]), 12))[1]:
                cells.append((row, k, f"{year}-{part[1:]}-{day}" if day else when))
    return cells


def _parts_across(table: Table, used: set[int], yearly: bool, job: Job) -> dict[int, str]:
    columns = [k for k in range(table.width) if k not in used]
    months = {k: f"M{month}" for month, k in enumerate(columns[:12], 1)}
    for row in table.above[-3:][::-1]:
        wanted = Kind.PART if yearly else Kind.CLOCK
        cells = {k: row.at(k) for k in columns if kind_of(row.at(k)) is wanted}
        parts = {k: part_of_year(cell) or cell for k, cell in cells.items()}
        if yearly and not parts:  # "Jan-Feb" is dated by its first month
            parts = {k: part for k in columns if (part := part_of_year(row.at(k).split("-")[0]))}
        initials = " ".join(folded(row.at(k)).lstrip("0") for k in months)
        if yearly and initials in ("j f m a m j j a s o n d", "1 2 3 4 5 6 7 8 9 10 11 12"):
            parts = months
        if len(set(parts.values())) > 1:
            break
    else:
        if not (yearly and len(columns) == 12 and not all(map(table.heading, columns))):
            return {}
        job.warn("The twelve columns after the year have no heading, and were read as months.")
        parts = months
    others = [k for k in table.numeric if k not in parts and k not in used]
    if len(others) > len(parts) or {table.name(k) for k in parts} <= {"M1", "M2", "M3"}:
        return {}  # ordinary columns that happen to have such names
    unknown = [k for k in others if not is_total(Row(0, [table.name(k)]))]
    if yearly and unknown and len(parts) < {"M": 12, "Q": 4, "S": 2, "W": 52}[parts[min(parts)][0]]:
        raise Doubt(f"{table.choices(unknown[:1])} is not a month or a quarter; correct it")
    if others:
        job.notes.append(f"Not part of the series: {table.choices(others)}.")
    return parts


def check_own_dates(table: Table, column: int, time: int) -> None:
    """Tables set side by side each have their own dates, to their left."""
    for k in range(time + 1 if time < column else 0, column):
        low, high = sorted((k, time))
        dates = [cell for cell in table.cells(k) if cell]
        apart = any(low < j < high for j in table.numeric) and table.cells(k) != table.cells(time)
        if apart and mostly([kind_of(c) is Kind.DATE for c in dates]) and len(set(dates)) > 1:
            raise Doubt("the file has several columns of dates", {"time": table.choice(k)})


def only_labels_rows(table: Table, k: int) -> bool:
    """Row numbers, or a part of the date. A heading is not proof: "T" or "mm" may head values."""
    cells, role = table.cells(k), role_of(table.name(k))
    if role is None:
        pairs = zip(cells, table.cells(table.time or 0), strict=True)
        again = all(year_of(year) and cell.startswith(f"{year}.") for cell, year in pairs)
        return again or (k == 0 and counts_steps(cells))
    if role in _LARGEST:
        return all(cell.isdecimal() and int(cell) <= _LARGEST[role] for cell in cells)
    return counts_steps(cells) or all(year_of(re.split("[.,]", cell)[0]) for cell in cells)
