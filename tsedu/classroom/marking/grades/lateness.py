"""Who was late, and what it costs."""

import math
from datetime import datetime, timedelta

from tsedu.classroom.marking.intake.times import in_words
from tsedu.classroom.marking.marks import Mark


def apply_lateness(marks: list[Mark], due: datetime | None, percent: float | None) -> list[str]:
    """Each day begun costs `percent` of the sheet's points. Says what could not be told."""
    for mark in marks:
        if mark.late is None and due and mark.time:
            # Whoever is in by 23:59:30 has met a deadline of 23:59.
            late = mark.time.replace(second=0) - due
            mark.late = late if late > timedelta(0) else None
        if mark.late is not None:
            mark.flags.append(f"late by {in_words(mark.late) or 'an unknown time'}")
        if percent and mark.max_score and (mark.late is not None or mark.attempt[0]):
            days = 0 if mark.late is None else max(1, math.ceil(mark.late / timedelta(days=1)))
            mark.penalty = round(mark.max_score * min(1, days * percent / 100), 2)
    untimed = [mark.student for mark in marks if mark.late is None and not mark.time]
    if percent and not due and all(mark.late is None for mark in marks):
        return ["Nobody is known to be late: give --worksheet, or --due if the names hold times."]
    if (due or percent) and (added := [m.student for m in marks if m.attempt[0] and not m.time]):
        return [f"No time is known for {', '.join(added[:5])}: enter any penalty in marks.xlsx."]
    return [f"--due cannot apply to {len(untimed)}, who have no time."] * bool(due and untimed)
