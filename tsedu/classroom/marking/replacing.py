"""Put several files in place together, or none of them."""

import itertools
import os
import shutil
import signal
import threading
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

from tsedu.classroom.files import draft_beside, explained


class NewFile(NamedTuple):
    path: Path
    content: bytes
    keeps_old: bool = False  # whether what is there now stays, under another name


def replace_together(files: Iterable[NewFile]) -> list[Path]:
    """Gives the names under which old files are kept.

    Each file first goes to a draft on the disk, beside a copy of the old one. What is left is to
    rename them, which takes no room, and is undone if one rename fails.
    """
    with ExitStack() as drafts:
        ready = []
        for path, content, keeps_old in files:
            new, old = (drafts.enter_context(draft_beside(path)) for _ in range(2))
            with explained(path):
                path.parent.mkdir(parents=True, exist_ok=True)
                new.write_bytes(content)
                if os.path.lexists(path) and not keeps_old:
                    shutil.copy2(path, old, follow_symlinks=False)
            ready.append((path, new, old, keeps_old))
        kept = []
        with _uninterrupted(), ExitStack() as undo:
            # Tables are what another program may have locked: then there is little to undo.
            for path, new, old, keeps_old in sorted(ready, key=lambda f: f[0].suffix != ".xlsx"):
                with explained(path):
                    if keeps_old and os.path.lexists(path):
                        kept.append(aside := _free_name(path))
                        undo.callback(_move_back, path, aside)
                        os.replace(path, aside)
                    undo.callback(_take_back, path, new, old)
                    os.replace(new, path)
            undo.pop_all()
        return kept


def _move_back(path: Path, aside: Path) -> None:
    if os.path.lexists(aside):
        os.replace(aside, path)


def _take_back(path: Path, new: Path, old: Path) -> None:
    if new.exists():  # it never took the place
        return
    if os.path.lexists(old):
        os.replace(old, path)
    else:
        path.unlink()


def _free_name(file: Path) -> Path:
    names = (f"{file.stem} (kept {n}){file.suffix}" for n in itertools.count(1))
    return next(path for path in map(file.with_name, names) if not os.path.lexists(path))


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Ctrl-C is passed over for this last moment of a command."""
    with ExitStack() as handlers:
        if threading.current_thread() is threading.main_thread():
            for each in signal.SIGINT, signal.SIGTERM:
                handlers.callback(signal.signal, each, signal.signal(each, signal.SIG_IGN))
        yield
