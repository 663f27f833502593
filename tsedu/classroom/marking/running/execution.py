"""Run a notebook's cells so that a bad one costs only what depends on it."""

import contextlib
import time
from dataclasses import dataclass, field
from typing import Any

from tsedu.checks.judging.parts import Json
from tsedu.classroom.marking.remarks import Refusal, Unmarkable
from tsedu.classroom.marking.running.processes import Host, RunnerLost

MOST_ERRORS = 5

Error = tuple[int, str, str]  # a line of a cell, the class of its exception, and the message


@dataclass(frozen=True)
class Ran:
    """What a cell did. `stub` says that it stopped at a `raise NotImplementedError`."""

    changed: set[str] = field(default_factory=set)
    errors: list[Error] = field(default_factory=list)
    waits_for: set[str] = field(default_factory=set)  # names that may mend it, if it stopped
    stub: bool = False


class Execution:
    """A namespace that outlives its runners: a lost one is replaced, and what it ran is rerun."""

    def __init__(self, host: Host, opening: Json) -> None:
        self._host, self._opening = host, opening
        self._history: list[Json] = []
        self._alive = False
        self.losses: list[str] = []  # why runners were lost
        self._deadline = time.monotonic() + host.limits.total_seconds

    def run(self, code: str) -> Ran:
        """Run a cell; if a statement of it is fatal, keep what the earlier ones did."""
        request: Json = {"do": "run", "code": code}
        fatal: list[Error] = []
        while True:
            try:
                reply = self._ask(request)
                break
            except RunnerLost as lost:
                fatal = fatal or [(lost.line, "", str(lost))]
                if not lost.statement or not 0 < lost.statement < request.get("until", 1e9):
                    return Ran(errors=fatal)
                request["until"] = lost.statement
        self._history.append(request)
        changed = set(_texts(reply.get("changed")))
        errors = _errors(reply.get("errors"))[:MOST_ERRORS]
        reads = set(_texts(reply.get("reads"))) - changed if reply.get("stopped") else set()
        return Ran(changed, errors + fatal, reads, bool(reply.get("stub")))

    def undo(self, names: set[str]) -> None:
        """Give `names` back the values that they had before the last cell."""
        if names:
            request = {"do": "undo", "names": sorted(names)}
            with contextlib.suppress(RunnerLost):  # then the next runner does it
                self._ask(request)
            self._history.append(request)

    def collect(self, probe: Json) -> Json:
        """What an answer gives; under `lost`, why it took the runner with it."""
        try:
            return self._ask({"do": "collect", "probe": probe})
        except RunnerLost as lost:
            return {"lost": str(lost)}

    def _ask(self, request: Json) -> Json:
        while not self._alive:
            self._restart()
        self._check_clock()
        try:
            return self._host.ask(request)
        except RunnerLost as lost:
            self._alive = False
            self.losses.append(str(lost))
            raise

    def _restart(self) -> None:
        self._host.start_runner(self._opening)
        for position, request in enumerate(self._history):
            self._check_clock()
            try:
                # A cell that only just finished in time must not fail now by bad luck.
                self._host.ask(request, 2 * self._host.limits.seconds)
            except RunnerLost as lost:
                self.losses.append(str(lost))
                del self._history[position]
                return
        self._alive = True

    def _check_clock(self) -> None:
        if time.monotonic() > self._deadline:
            raise Unmarkable(Refusal.TOO_SLOW(seconds=self._host.limits.total_seconds))


def _texts(untrusted: Any) -> list[str]:
    items = untrusted if isinstance(untrusted, list) else []
    return [item for item in items if isinstance(item, str)]


def _errors(untrusted: Any) -> list[Error]:
    try:
        return [(int(line), str(kind)[:100], str(text)[:300]) for line, kind, text in untrusted]
    except (TypeError, ValueError, OverflowError, RecursionError):
        return []
