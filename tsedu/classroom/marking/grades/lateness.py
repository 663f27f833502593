"""Who was late, and what it costs."""

import math
from datetime import datetime, timedelta

from tsedu.classroom.marking.marks import Mark
from tsedu.classroom.marking.remarks import Flag, Notice, Remark


def apply_lateness(marks: list[Mark], due: datetime | None, percent: float | None) -> list[Remark]:
    """Each day begun costs `percent` of the sheet's points. Says what could not be told."""
    for mark in marks:
        arrival, most = mark.arrival, mark.work.max_score
        if arrival.late is None and due and arrival.time:
            # Whoever is in by 23:59:30 has met a deadline of 23:59.
            late = arrival.time.replace(second=0) - due
            arrival.late = late if late > timedelta(0) else None
        days = 0 if arrival.late is None else max(1, math.ceil(arrival.late / timedelta(days=1)))
        if days:
            mark.flags.append(Flag.LATE(delay=arrival.late))
        if percent and most and (days or arrival.source):
            mark.penalty = round(most * min(1, days * percent / 100), 2)
    if percent and not due and all(mark.arrival.late is None for mark in marks):
        return [Notice.NOBODY_LATE()]
    untimed = [mark for mark in marks if not mark.arrival.time]
    if (due or percent) and (added := [m.student.label for m in untimed if m.arrival.source]):
        return [Notice.ADDED_WITHOUT_TIME(students=added)]
    count = sum(mark.arrival.late is None for mark in untimed)
    return [Notice.WITHOUT_TIME(count=count)] if due and count else []
