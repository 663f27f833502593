"""The points of an open study: half for the forecasts, and half for their intervals."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from tsedu._support.inputs import Array
from tsedu.checks.judging.parts import Json, Part
from tsedu.checks.judging.verdict import Cause, Finding, Verdict, found, together
from tsedu.checks.study import LEVEL, Entered, Scores, Study

BEAT = 0.75  # of the best naive benchmark's score
NEAR_BEST = 2.1  # times the least interval score; one of no width scores about 2.3 times that
MOST_LUCK = 0.5  # of the bar, on a series of the student's own

NO_BETTER = "A method must follow both the trend and the season to leave the naive ones behind."
TOO_NARROW = "Each miss costs ten times its distance: widen the interval, or centre it better."
TOO_WIDE = "The score charges for width: an 80 % interval should miss one value in five."


@dataclass(frozen=True, kw_only=True)
class Entry(Part):
    """What `Study.enter` gives; for a drawn series, `[forecasts, lower, upper]` will do too."""

    def same(self, outcome: Json, other: Json) -> bool:
        return outcome == other

    def outdated(self, namespace: dict[str, Any]) -> str | None:
        if isinstance(entry := namespace.get(self.name), Entered) and entry.is_outdated(namespace):
            return (
                f"`{self.name}` is out of date: your method or your series has changed since. To "
                f"have the new one judged, run `{self.name} = study.enter(forecaster)` again."
            )
        return None

    def fault(self, outcome: Json, probe: Json, right: Json, given: Any) -> Verdict | None:
        try:
            study, rows = _read(outcome["value"], given)
            with warnings.catch_warnings(action="ignore"):
                faults = shortfalls(study, rows)
        except (KeyError, TypeError, ValueError):
            advice = "Run all cells again, and let `study.enter(forecaster)` set it."
            return self.wrong("no entry", Cause("form", advice))
        if not faults:
            return None
        findings = [finding for each, _ in faults.values() for finding in each]
        findings += [found("earned", what=what) for what in _JUDGED if what not in faults]
        cause = together([cause for _, cause in faults.values()])
        return Verdict(self.name, "wrong", tuple(findings), (cause,), 1 - len(faults) / 2)


_JUDGED = ("forecasts", "intervals")


def shortfalls(study: Study, rows: Array) -> dict[str, tuple[list[Finding], Cause]]:
    """What misses its bar, of the forecasts and the intervals."""
    mine, missed = study.scores(rows), {}
    if (mae := mine.mae.mean()) > (bar := _bar(study, mine, "mae")):
        cause = Cause("forecasts too far off", NO_BETTER)
        missed["forecasts"] = [found("MAE", score=mae, bar=bar)], cause
    score, held = mine.interval_score.mean(), mine.coverage.mean()
    bar = _bar(study, mine, "interval_score")
    # Where the bar is high, an interval with hardly any width could pass under it.
    hollow = held < study.smoothing.coverage.mean() / 3
    if score > bar or hollow:
        findings = [found("coverage", percent=100 * held)]
        findings += [found("interval score", score=score, bar=bar)] if score > bar else []
        wide, narrow = Cause("interval too wide", TOO_WIDE), Cause("too many misses", TOO_NARROW)
        missed["intervals"] = findings, wide if held >= LEVEL else narrow
    return missed


def _bar(study: Study, mine: Scores, measure: str) -> float:
    naive = [getattr(each, measure) for each in study.benchmarks.values()]
    benchmark = min(naive, key=np.mean)
    if not study.is_own:
        # A mean over hundreds of futures leaves nothing to the luck of one.
        if measure == "mae":
            return float(BEAT * benchmark.mean())
        # The past has its luck too: one that misleads a sound method raises the bar.
        sound = max(
            NEAR_BEST * study.least_interval_score, 1.05 * study.smoothing.interval_score[0]
        )
        return float(min(sound, 0.99 * benchmark.mean()))
    # A real series may allow no gain over naive, and a few origins may flatter either side.
    bar = max(BEAT * benchmark, getattr(study.smoothing, measure), key=np.mean)
    scores = getattr(mine, measure)
    if any(np.allclose(scores, each, rtol=0.01) for each in naive):
        return float(min(bar.mean(), benchmark.mean()))
    luck = 3 * np.std(scores - bar, ddof=1) / np.sqrt(len(bar))
    return float(bar.mean() + np.clip(luck, MOST_LUCK / 2 * bar.mean(), MOST_LUCK * bar.mean()))


def _read(value: Any, given: Any) -> tuple[Study, Array]:
    entry: Json = value if isinstance(value, dict) else {"rows": [value]}
    own = "series" in entry
    study = (
        Study(entry["series"], int(entry["period"]), int(entry["horizon"]))
        if own
        else Study.drawn(given)
    )
    rows = np.array(entry["rows"], dtype=float)
    shaped = rows.shape == (len(study.origins), 3, study.horizon)
    if not shaped or not np.isfinite(rows).all() or (rows[:, 1] > rows[:, 2]).any():
        raise ValueError("not one forecast and interval for each origin and horizon")
    return study, rows
