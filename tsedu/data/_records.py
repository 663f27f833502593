"""From a table to one value and one time label per observation."""

import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise, takewhile
from typing import Any, NamedTuple

from tsedu.data._cells import Kind, counts_steps, kind_of, role_of
from tsedu.data._layout import Table, has_number, is_timed, is_total
from tsedu.data._sheet import Notes, Row, brief, folded, listed
from tsedu.data._spellings import part_of_year, year_of
from tsedu.data._times import not_a_date

_LARGEST = {"quarter": 4, "month": 13, "week": 53, "day": 31, "hour": 24, "minute": 59}


class Records(NamedTuple):
    table: Table
    rows: list[Row]
    cells: list[str]
    labels: list[str] | None
    name: str | None
    padded: bool = False  # empty cells at either end only fill out a rectangle


def records_of(table: Table, column: str | None, where: Mapping[str, Any], notes: Notes) -> Records:
    table = _data_rows(table, notes)
    labels, used = _labels(table) if table.time is not None else (None, set())
    if where:
        kept = _matching(table, where)
        table = replace(table, body=[table.body[i] for i in kept])
        labels = labels and [labels[i] for i in kept]
        used |= {table.find(str(name), "where") for name in where}

    if column is None and labels and (parts := _parts_across(table, used, labels, notes)):
        _account_for_the_rest(table, list(parts), notes)
        rows = [row for row in table.body for _ in parts]
        cells = [row.at(k) for row in table.body for k in parts]
        labels = [
            f"{year_of(label) or label} {part}" for label in labels for part in parts.values()
        ]
        return Records(table, rows, cells, labels, None, padded=True)

    k = _value_column(table, used) if column is None else table.find(column, "column")
    if k in used:
        raise ValueError(
            f"column = {column!r} holds times or keys; choose among {table.choices(table.numeric)}"
        )
    _account_for_the_rest(table, [k], notes)
    if labels is None:
        table = _with_blank_lines(table)
        if unread := [
            c for c in table.body[0].cells if kind_of(c) is not Kind.NUMBER and re.search(r"\d", c)
        ]:
            notes.warn(
                f"No dates were recognised ({brief(unread[0])} is not one), so the values are "
                "numbered in the order of the file."
            )
    name = table.name(k) if table.header and table.header.at(k) else None
    return Records(
        table, table.body, table.cells(k), labels, name, table.sheet.row_word == "column"
    )


def _data_rows(table: Table, notes: Notes) -> Table:
    """Leave out comments, totals and repeated headings among the data; refuse any other stray."""
    sheet, kept, left = table.sheet, [], []
    for row in table.body:
        timed = table.time is not None and is_timed(row, table.time)
        label = row.at(table.time or 0)
        heading = table.header is not None and row.cells == table.header.cells
        subtitle = (
            table.width > 1
            and row.text == label
            and not re.match(r"\d", label)
            and kind_of(label) is Kind.TEXT
        )
        if not timed and (
            heading or subtitle or is_total(row) or re.match("#(?![A-Z])", row.at(0))
        ):
            left.append(row)
        elif timed or table.time is None:
            kept.append(row)
        elif label or has_number(row.cells):
            raise not_a_date(label, sheet.place(row))
        else:
            left.append(row)
    if left:
        notes.warn(f"Left out, as no observation: {sheet.quote(left)}.")
    table = replace(table, body=kept)
    _check_widths(table)
    return table


def _check_widths(table: Table) -> None:
    """A cell too many or too few would put another column's number in the value's place."""
    sheet = table.sheet
    if sheet.separator is None or sheet.row_word == "column":
        return
    widths = [len(row.cells) for row in table.body]
    expected = max(sorted(set(widths), reverse=True), key=widths.count)
    if table.header and len(table.header.cells) > 1:
        expected = len(table.header.cells)
    for row in table.body:
        short = (
            sheet.separator == " " and 1 < len(row.cells) < expected and row is not table.body[-1]
        )
        if short or has_number(row.cells[expected:]):
            raise ValueError(
                f"{sheet.quote([row])} has {len(row.cells)} cells where {expected} are expected; "
                "put quotes round any value that holds the separator, write NA for a missing one, "
                "or pass the right separator"
            )


def _labels(table: Table) -> tuple[list[str], set[int]]:
    """The times, put together from year, month, day and hour columns, and the columns used."""
    time = table.time or 0
    labels, used = table.cells(time), {time}
    for i in range(1, len(labels)):
        labels[i] = labels[i] or labels[i - 1]

    def take(wanted: str | Kind) -> list[str] | None:
        """The column of that kind or with that heading; or, with no headings, the next one."""
        unfinished = table.header is None and len(set(labels)) < len(labels) / 2
        for k in sorted(set(range(table.width)) - used):
            if isinstance(wanted, Kind):
                fits = [kind_of(cell) is wanted for cell in table.cells(k)]
            elif role_of(table.name(k)) == wanted or (
                unfinished and k == max(used) + 1 < table.width - 1
            ):
                fits = [c.isdecimal() and int(c) <= _LARGEST[wanted] for c in table.cells(k)]
            else:
                continue
            if _mostly(fits):
                used.add(k)
                return table.cells(k)
        return None

    def joined(joint: str, cells: list[str]) -> list[str]:
        return [f"{label}{joint}{cell}" for label, cell in zip(labels, cells, strict=True)]

    if _mostly([bool(year_of(label)) for label in labels]):
        labels = [str(year_of(label) or label) for label in labels]
        if parts := take(Kind.PART):
            labels = joined(" ", [part_of_year(cell) or cell for cell in parts])
        elif numbers := take("month"):
            quarters = table.header is None and set(numbers) == set("1234") and len(set(labels)) > 1
            labels = joined(" Q" if quarters else " M", numbers)
        elif numbers := take("quarter"):
            labels = joined(" Q", numbers)
        elif numbers := take("week"):
            labels = joined(" W", numbers)
        if " M" in labels[0] and (days := take("day")):
            labels = [label.replace(" M", "-") for label in joined("-", days)]
    if len(set(labels)) < len(labels):
        if clocks := take(Kind.CLOCK):
            labels = joined(" ", clocks)
        elif hours := take("hour"):
            labels = joined(" ", hours)
            labels = joined(":", [m.zfill(2) for m in take("minute") or ["0"] * len(hours)])
    return labels, used


def _mostly(tests: list[bool]) -> bool:
    return sum(tests) > 0.7 * len(tests)


def _matching(table: Table, where: Mapping[str, Any]) -> list[int]:
    kept = list(range(len(table.body)))
    for name, wanted in where.items():
        cells = table.cells(table.find(str(name), "where"))
        present = dict.fromkeys(cells[i] for i in kept)
        if str(wanted) not in present:
            raise ValueError(
                f"no row has {name} = {wanted!r}; in where, choose among {listed(present)}"
            )
        kept = [i for i in kept if cells[i] == str(wanted)]
    return kept


def _parts_across(table: Table, used: set[int], labels: list[str], notes: Notes) -> dict[int, str]:
    """The columns of a year-by-month, year-by-quarter or day-by-hour table, with their labels."""
    columns = [k for k in range(table.width) if k not in used]
    yearly, parts = all(map(year_of, labels)), {}
    for row in table.above[-3:][::-1]:
        wanted = Kind.PART if yearly else Kind.CLOCK
        parts = {
            k: part_of_year(row.at(k)) or row.at(k) for k in columns if kind_of(row.at(k)) is wanted
        }
        if yearly and [folded(row.at(k)).lstrip("0") for k in columns[:12]] in (
            [*"jfmamjjasond"],
            [str(m) for m in range(1, 13)],
        ):
            parts = {k: f"M{month}" for month, k in enumerate(columns[:12], 1)}
        if len(parts) > 1:
            break
    else:
        if not (yearly and table.header is None and len(columns) == 12):
            return {}
        notes.warn("The twelve columns after the year have no heading, and were read as months.")
        parts = {k: f"M{month}" for month, k in enumerate(columns, 1)}
    if set(parts.values()) <= {"M1", "M2", "M3"} and not any(len(table.name(k)) > 2 for k in parts):
        return {}  # monetary aggregates
    if others := [k for k in table.numeric if k not in parts and k not in used]:
        notes.tell(f"Not part of the series: {table.choices(others)}.")
    return parts


def _value_column(table: Table, used: set[int]) -> int:
    columns = [k for k in table.numeric if k not in used]
    columns = (
        [k for k in columns if table.name(k) == "OBS_VALUE"]  # the standard of statistical offices
        or [k for k in columns if not _only_labels_rows(table, k)]
        or columns
    )
    if len(columns) == 1:
        return columns[0]
    if not columns:
        raise ValueError("the file holds times but no column of values; check its separator")
    raise ValueError(
        f"the file has several series: {table.choices(columns)}; choose one, e.g. with "
        f"column={table.choices(columns[-1:])}"
    )


def _only_labels_rows(table: Table, k: int) -> bool:
    """Row numbers, or a part of the date. A heading is not proof: "T" or "mm" may head values."""
    cells, role = table.cells(k), role_of(table.name(k))
    if role is None:
        return k == 0 and counts_steps(cells)
    if role in _LARGEST:
        return all(cell.isdecimal() and int(cell) <= _LARGEST[role] for cell in cells)
    return counts_steps(cells) or all(year_of(re.split("[.,]", cell)[0]) for cell in cells)


def _account_for_the_rest(table: Table, columns: list[int], notes: Notes) -> None:
    """Note the titles and footers, and make sure that no observation passes for one."""

    def holds_value(row: Row) -> bool:
        return has_number([row.at(k) for k in columns]) and row is not table.header

    sheet = table.sheet
    touching = list(takewhile(holds_value, table.above[::-1])) if sheet.row_word != "column" else []
    valued = [*touching, *filter(holds_value, table.below)]
    for row in valued:
        label = row.at(table.time or 0)
        if (
            row in (*table.above[-1:], *table.below[:1])
            and re.search(r"\d\d", label)
            and len(label) < 20
            and not is_total(row)
            and sheet.separator != " "
        ):
            raise not_a_date(label, sheet.place(row))
    outside = [row for row in table.above + table.below if row is not table.header]
    doubtful = [row for row in outside if row in valued[:100] or re.match(r"\d\S*\d", row.text)]
    if doubtful:
        notes.warn(f"Left out, as outside the table: {sheet.quote(doubtful)}.")
    for rows, where in ((table.above, "above"), (table.below, "below")):
        if rows := [row for row in rows if row is not table.header]:
            notes.tell(f"Text {where} the table: {sheet.quote(rows)}.")


def _with_blank_lines(table: Table) -> Table:
    """With no dates to go by, an empty line is a missing value, unless all are double-spaced."""
    present = {row.number: row for row in table.body}
    if all(b - a > 1 for a, b in pairwise(present)):
        return table
    taken = {row.number for row in table.sheet.rows} - set(present)
    numbers = [n for n in range(min(present), max(present) + 1) if n not in taken]
    return replace(table, body=[present.get(n) or Row(n, []) for n in numbers])
