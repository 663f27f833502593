"""Of all that each student handed in, what counts."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from tsedu.classroom.marking.marks import Mark


def select(marks: list[Mark], named: Sequence[str]) -> tuple[list[Mark], list[str]]:
    """The marks that get a row, and why the others do not."""
    sheets = named or usual_sheets([mark for mark in marks if not mark.untouched])[0]
    kept, left_out = [], []
    for mine in _by_owner(marks):
        reasons = [_reason_to_drop(mark, mine, sheets, bool(named)) for mark in mine]
        for mark, reason in zip(mine, reasons, strict=True):
            if reason:
                left_out.append(f"{mark.file} is left out: {reason}.")
                continue
            kept.append(mark)
            later = [each for each in mine if _is_later(each, mark)]
            counts = any(each.sheet in sheets and _is_work(each) for each in later)
            if later and not counts and not mark.reason:
                mark.flags.append(f"a later attempt has no work on this sheet: {later[0].file}")
    return kept, left_out


def usual_sheets(marks: list[Mark]) -> tuple[tuple[str, ...], float]:
    """The sheets that most students handed in, and the share of them who did just that."""
    sets = Counter(
        tuple(sorted({mark.sheet for mark in mine}))
        for mine in _by_owner([mark for mark in marks if mark.score is not None or mark.results])
    )
    usual = max(sets, key=lambda sheets: (sets[sheets], -len(sheets)), default=())
    return usual, sets[usual] / max(1, sets.total())


def _reason_to_drop(mark: Mark, mine: list[Mark], sheets: Sequence[str], named: bool) -> str | None:
    worked = [each for each in mine if each is not mark and _is_work(each)]
    same = [each for each in worked if each.sheet == mark.sheet]
    if named and mark.sheet and mark.sheet not in sheets:
        has_more = any(not each.sheet or each.sheet in sheets for each in mine)
        return f"it is the sheet {mark.sheet}" if has_more else None
    if mark.untouched and (same or (worked and mark.sheet not in sheets)):
        return f"it is the sheet {mark.sheet}, untouched"
    if any(_is_later(each, mark) for each in (same if mark.sheet else worked)):
        return "a later attempt counts"
    if mark.untouched and any(each.sheet == mark.sheet and _is_later(each, mark) for each in mine):
        return "a later attempt counts"
    return None


def _is_work(mark: Mark) -> bool:
    return bool(mark.sheet) and not mark.untouched


def _is_later(mark: Mark, other: Mark) -> bool:
    (source, attempt), (other_source, other_attempt) = mark.attempt, other.attempt
    if source != other_source:
        return source > other_source
    return attempt is not None and other_attempt is not None and attempt > other_attempt


def _by_owner(marks: list[Mark]) -> list[list[Mark]]:
    groups = defaultdict(list)
    for mark in marks:
        groups[mark.owner, mark.student, mark.participant].append(mark)
    return list(groups.values())
