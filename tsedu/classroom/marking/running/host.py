"""The process that imports the libraries once, and forks a fresh runner for each submission.

It never reads a submission. Between two of them it ends every process and empties the scratch
folder; if anything is then not as it was at the start, it exits, and the marker starts another.
"""

import contextlib
import ctypes
import gc
import os
import shutil
import signal
import socket
import sys
import time
from pathlib import Path
from typing import Any

import psutil

from tsedu.classroom.marking.running.runner import Runner, warm_up

_SET_DUMPABLE, _SET_CHILD_SUBREAPER = 4, 36


def main(forking: bool) -> None:
    runner = Runner()
    # What a notebook does to tsedu's modules must not reach the code that reads its answers.
    for name in [name for name in sys.modules if name.startswith("tsedu.classroom")]:
        del sys.modules[name]
    del sys.modules["tsedu"].classroom
    if forking:
        warm_up()
        _fork_runners(runner)
    else:
        runner.serve(os.dup(0), os.dup(1))


def _fork_runners(runner: Runner) -> None:
    """Fork on receiving a socket; on the next word from the marker, or its death, clean up."""
    prctl = ctypes.CDLL(None).prctl
    prctl(_SET_DUMPABLE, 0, 0, 0, 0)  # runners cannot read or write this process's memory
    prctl(_SET_CHILD_SUBREAPER, 1, 0, 0, 0)  # a process that detaches itself stays in reach
    control = socket.socket(fileno=0)
    sandboxed = os.getpid() == 1
    folders = [Path.cwd(), *[Path("/dev/shm")] * sandboxed]
    _empty(folders)
    pristine = _state(folders, sandboxed)
    gc.freeze()
    while _state(folders, sandboxed) == pristine:
        child = 0
        try:
            control.sendall(b".")
            _, channels, _, _ = socket.recv_fds(control, 1, 1)
            if not channels:
                break
            if (child := os.fork()) == 0:
                try:
                    control.detach()
                    prctl(_SET_DUMPABLE, 1, 0, 0, 0)
                    os.setsid()
                    runner.serve(channels[0], os.dup(channels[0]))
                finally:
                    os._exit(0)
            os.close(channels[0])
            control.recv(1)
        except OSError:
            break
        finally:
            ended = _end_children(child)
            _empty(folders)
        if not ended:
            break
    with contextlib.suppress(OSError):
        folders[0].rmdir()
    os._exit(0)


def _end_children(runner: int) -> bool:
    if runner:  # usually the only one, which spares the search below
        os.kill(runner, signal.SIGKILL)
        os.waitpid(runner, 0)
    deadline = time.monotonic() + 5
    while time.monotonic() < deadline:
        try:
            while os.waitpid(-1, os.WNOHANG)[0]:
                pass
        except ChildProcessError:
            return True
        for child in psutil.Process().children(recursive=True):
            with contextlib.suppress(psutil.Error):
                child.kill()
        time.sleep(0.005)
    return False


def _empty(folders: list[Path]) -> None:
    with contextlib.suppress(OSError, RecursionError):
        for path in (path for folder in folders for path in folder.iterdir()):
            if path.is_dir() and not path.is_symlink():
                shutil.rmtree(path)
            else:
                path.unlink()


def _state(folders: list[Path], sandboxed: bool) -> list[Any]:
    """All that one runner could leave changed for the next."""
    shared = [Path("/proc/sysvipc", kind) for kind in ("shm", "msg", "sem")] * sandboxed
    return [
        [(folder.stat().st_mode, os.listdir(folder)) for folder in folders],
        [path.read_bytes() for path in [Path("/proc/self/limits"), *shared] if path.exists()],
        os.getpriority(os.PRIO_PROCESS, 0),
        os.sched_getaffinity(0),
        os.sched_getscheduler(0),
    ]
