"""The marker's end of a runner: start it, ask it things within limits, and leave nothing of it."""

import contextlib
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import CancelledError
from dataclasses import dataclass
from typing import Any

import psutil

from tsedu.checks.judging.parts import Json
from tsedu.classroom.marking.running.channel import GLANCE, Channel, relay
from tsedu.classroom.marking.running.sandbox import PACKAGE, SCRATCH, Sandbox, environment

# Windows cannot fork, and macOS not safely: there, each runner is a new Python.
FORKING = sys.platform == "linux"
MOST_PROCESSES = 64
STARTUP_SECONDS = 300

_BOOT = (
    "import sys; sys.path.append(sys.argv[1]); "
    "from tsedu.classroom.marking.running.host import main; main(sys.argv[2] == 'True')"
)


@dataclass(frozen=True)
class Limits:
    seconds: float  # for one cell, or one answer
    megabytes: int

    @property
    def total_seconds(self) -> float:
        return max(600, 20 * self.seconds)


class RunnerLost(Exception):
    """The runner died or had to be killed; `statement` of the cell, at `line`, was running."""

    statement: int | None = None
    line: int = 1


class Host:
    """One runner at a time, for one thread. Setting `stop` makes any wait end."""

    def __init__(self, sandbox: Sandbox, limits: Limits, stop: threading.Event) -> None:
        self.sandbox, self.limits, self.stop = sandbox, limits, stop
        self._process: psutil.Popen | None = None
        self._whole = contextlib.ExitStack()
        self._runner = contextlib.ExitStack()
        self._family: set[psutil.Process] = set()

    def start_runner(self, opening: Json) -> None:
        """A fresh runner, in place of any other, with the sheet that `opening` describes."""
        self.end_runner()
        if self._process is None:
            self._launch()
        assert self._process
        ours, theirs = socket.socketpair()
        self._channel = Channel(self._runner.enter_context(ours))
        if FORKING:
            with theirs:
                socket.send_fds(self._control, [b"."], [theirs.fileno()])
        else:
            relay(theirs, self._process.stdin, self._process.stdout)
        self._runner.callback(self._dismiss)
        request = opening | {"do": "open", "memory": self.limits.megabytes * 2**20}
        try:
            self.ask(request, STARTUP_SECONDS)
        except RunnerLost as lost:
            raise OSError(f"Python did not start for marking: {lost}") from None
        self._remember()

    def ask(self, request: Json, seconds: float | None = None) -> Json:
        """The runner's reply. If there is none, or it passes a limit, the runner is ended."""
        seconds = seconds or self.limits.seconds
        started = time.monotonic()
        self._channel.post(request)
        while True:
            try:
                reply, crashed = self._channel.reply(), False
            except Exception:  # whatever is not a reply counts as a crash
                reply, crashed = None, True
            elapsed = time.monotonic() - started
            # Looking takes time too, and nothing that is this quick can have done much.
            fault = self._excess() if elapsed >= GLANCE else None
            if self.stop.is_set():
                raise CancelledError
            if reply is not None and reply.get("out_of_memory"):
                fault = self._too_much_memory()
            elif reply is not None and not fault:
                return reply
            elif crashed:
                fault = fault or "Python crashed"
            elif elapsed > seconds:
                fault = fault or f"it ran for over {seconds:g} s"
            if fault:
                lost = RunnerLost(fault)
                lost.statement, lost.line = self._channel.at
                self.end_runner()
                raise lost

    def end_runner(self) -> None:
        self._runner.close()

    def close(self) -> None:
        self.end_runner()
        self._whole.close()

    def _launch(self) -> None:
        scratch = tempfile.mkdtemp(prefix="tsedu-marking-")
        self._whole.callback(_remove, scratch)
        log = self._whole.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        self._control, theirs = socket.socketpair()
        self._whole.enter_context(self._control)
        python = [sys.executable, "-P", "-c", _BOOT, str(PACKAGE.parent), str(FORKING)]
        with theirs:
            self._process = psutil.Popen(
                [*self.sandbox.command, *python],
                stdin=theirs if FORKING else subprocess.PIPE,
                stdout=subprocess.DEVNULL if FORKING else subprocess.PIPE,
                stderr=log,
                cwd=scratch,
                env=environment(SCRATCH if self.sandbox.command else scratch),
                # Ctrl-C is for the marker: in a runner it would pass for the student's error.
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        self._whole.callback(self._kill)
        if FORKING and not self._is_ready(STARTUP_SECONDS, self.stop):
            log.seek(0)
            complaint = log.read().decode("utf-8", "replace").strip()[-500:]
            self._whole.close()
            if self.stop.is_set():
                raise CancelledError
            raise OSError(f"Python did not start for marking: {complaint}")

    def _is_ready(self, seconds: float, stop: threading.Event | None = None) -> bool:
        self._control.settimeout(0.1)
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline and not (stop and stop.is_set()):
            try:
                return self._control.recv(1) == b"."
            except TimeoutError:
                continue
            except OSError:
                break
        return False

    def _dismiss(self) -> None:
        """Have the host end the runner and all that it started; failing that, end the host."""
        if FORKING:
            self._remember()
            with contextlib.suppress(OSError):
                self._control.sendall(b".")
                if self._is_ready(20):
                    self._family.clear()
                    return
        self._whole.close()

    def _kill(self) -> None:
        assert self._process
        self._look()
        if hasattr(os, "killpg"):
            with contextlib.suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)
        for process in [self._process, *self._family]:
            with contextlib.suppress(psutil.Error):
                for each in [*process.children(recursive=True), process]:
                    with contextlib.suppress(psutil.Error):
                        each.kill()
        self._process.wait()
        self._process = None
        self._family.clear()

    def _remember(self) -> None:
        if not self.sandbox.command:  # in the sandbox, nothing outlives the host
            self._look()

    def _look(self) -> list[psutil.Process]:
        """The processes below the host now; they are remembered, in case it dies first."""
        try:
            below = self._process.children(recursive=True) if self._process else []
        except psutil.Error:
            below = []
        self._family.update(below)
        return below

    def _excess(self) -> str | None:
        below = self._look()
        if len(below) > MOST_PROCESSES:
            return f"it started over {MOST_PROCESSES} processes"
        everyone, most = [self._process, *below], self.limits.megabytes * 2**20
        # What processes share counts for each in the quick measure, and for none in the slow.
        if all(sum(_memory(each, slow) for each in everyone) > most for slow in (False, True)):
            return self._too_much_memory()
        return None

    def _too_much_memory(self) -> str:
        return f"it needed over {self.limits.megabytes} MB of memory"


def _memory(process: Any, slow: bool) -> int:
    try:
        return process.memory_full_info().uss if slow else process.memory_info().rss
    except psutil.AccessDenied:
        return _memory(process, False) if slow else 0
    except psutil.Error:
        return 0


def _remove(scratch: str) -> None:
    with contextlib.suppress(RecursionError):
        shutil.rmtree(scratch, ignore_errors=True)
