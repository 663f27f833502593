"""What an error says: only the remedies that were seen to work, and the way out."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice

import pandas as pd

from tsedu.reading.aligned import is_data
from tsedu.reading.grid import Doubt, Grid, Job

WAY_OUT = (
    "To name the values yourself, give block (their first and last cells, in the form B2:M9) and "
    "direction (across or down); to date them, start (the first date) and step (such as month). "
    "The file was split so, which separator can change:"
)


def explained(doubt: Doubt, read: Callable[[Job], pd.Series], job: Job) -> str:
    text, failures = str(doubt), list[str]()

    def working(remedies: Sequence[dict], tried: dict) -> Iterator[str]:
        """Each remedy that gives a series, with whatever else it turns out to need."""
        for trial in (tried | remedy for remedy in remedies if not remedy.keys() & tried.keys()):
            try:
                series = read(Job(job.given | trial))
            except Doubt as further:
                failures.append(str(further.with_traceback(None)))
                yield from working(further.remedies, trial)
            else:
                if 2 * series.count() >= len(series):
                    yield ", ".join(f"{name}={value!r}" for name, value in trial.items())

    forced = ("separator", "decimal", "date_order", "encoding")
    undoing = [{name: None} for name in forced if job.given[name] is not None]
    if calls := " or ".join(islice(working([*doubt.remedies, *undoing], {}), 4)):
        text += f", or pass {calls}" if "; " in text else f"; pass {calls}"
    elif failures and doubt.remedies and failures[0] != text:
        choice = f"; choose with {' and '.join(doubt.remedies[0])}" * ("; " not in text)
        text += f"{choice}; besides, {failures[0]}"
    elif "; " not in text:
        text += (
            "; correct the file, or name its values as below" if job.grid else "; check the file"
        )
    return "\n".join([f"{text}.", WAY_OUT, *job.shown]) if job.shown else text


def picture(grid: Grid) -> str:
    """The rows where the numbers start, and the last rows, under the names that `block` takes."""
    data = (i for i, row in enumerate(grid.rows) if is_data(row))
    rows = grid.rows[max(next(data, 0) - 2, 0) :]
    rows = rows[:7] + rows[7:][-6:]  # one more than is shown, so that pandas marks the cut
    return "\n".join(grid.show(rows))
