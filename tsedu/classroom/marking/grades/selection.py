"""Of all that each student handed in, what counts."""

from collections import Counter
from collections.abc import Iterable, Sequence
from operator import attrgetter

from tsedu.classroom.marking.grouping import grouped
from tsedu.classroom.marking.marks import Mark, Work
from tsedu.classroom.marking.remarks import Flag, Notice, Remark


def select(marks: list[Mark], named: Sequence[str]) -> tuple[list[Mark], list[Remark]]:
    """The marks that get a row, and why the others do not."""
    sheets = named or usual_sheets([mark for mark in marks if not mark.work.untouched])[0]
    kept, left_out = [], []
    for mine in _by_student(marks):
        for mark in mine:
            if reason := _reason_to_drop(mark, mine, sheets, bool(named)):
                left_out.append(reason(file=mark.work.file, sheet=mark.work.sheet))
                continue
            kept.append(mark)
            if not mark.work.untouched:
                mark.flags = [flag for flag in mark.flags if flag.kind is not Flag.WORK_ELSEWHERE]
            later = _later(mark, mine)
            counts = any(each.sheet in sheets and _is_worked(each) for each in later)
            if later and not counts and not mark.refusal:
                mark.flags.append(Flag.EMPTY_ATTEMPT(file=later[0].file))
    return kept, left_out


def usual_sheets(marks: list[Mark]) -> tuple[tuple[str, ...], float]:
    """The sheets that most students handed in, and the share of them who did just that."""
    marked = [mark for mark in marks if mark.score is not None or mark.questions]
    sets = Counter(tuple(sorted({m.work.sheet for m in mine})) for mine in _by_student(marked))
    usual = max(sets, key=lambda sheets: (sets[sheets], -len(sheets)), default=())
    return usual, sets[usual] / max(1, sets.total())


def _reason_to_drop(
    mark: Mark, mine: list[Mark], sheets: Sequence[str], named: bool
) -> Notice | None:
    sheet, untouched = mark.work.sheet, mark.work.untouched
    if named and sheet and sheet not in sheets:
        has_more = any(not each.work.sheet or each.work.sheet in sheets for each in mine)
        return Notice.OTHER_SHEET if has_more else None
    worked = {each.work.sheet for each in mine if _is_worked(each.work)}
    if untouched and (sheet in worked or (worked and sheet not in sheets)):
        return Notice.UNTOUCHED
    for later in _later(mark, mine):
        replaces = _is_worked(later) and sheet in ("", later.sheet)
        if replaces or (untouched and later.sheet == sheet):
            return Notice.SUPERSEDED
    return None


def _is_worked(work: Work) -> bool:
    return bool(work.sheet) and not work.untouched


def _later(mark: Mark, mine: list[Mark]) -> list[Work]:
    return [each.work for each in mine if each.arrival.is_after(mark.arrival)]


def _by_student(marks: list[Mark]) -> Iterable[list[Mark]]:
    who = attrgetter("student.key", "student.label", "student.participant")
    return grouped(marks, who).values()
