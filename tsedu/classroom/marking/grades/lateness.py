"""Who was late, and what it costs."""

import math
from datetime import datetime, timedelta

from tsedu.classroom.marking.marks import Mark
from tsedu.classroom.marking.remarks import Flag, Notice, Remark

IN_TIME = timedelta.min  # as a delay: known to be none, since 0 stands for an unknown length


def lateness(time: datetime, due: datetime) -> timedelta:
    """Whoever is in by 23:59:30 has met a deadline of 23:59."""
    late = time.replace(second=0) - due
    return late if late > timedelta(0) else IN_TIME


def apply_lateness(marks: list[Mark], due: datetime | None, percent: float | None) -> list[Remark]:
    """Each day begun costs `percent` of the sheet's points. Says what could not be told."""
    for mark in marks:
        arrival, most = mark.arrival, mark.work.max_score
        if arrival.late is None and due and arrival.time:
            arrival.late = lateness(arrival.time, due)
        late = IN_TIME if arrival.late is None else arrival.late
        days = 0 if late == IN_TIME else max(1, math.ceil(late / timedelta(days=1)))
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
