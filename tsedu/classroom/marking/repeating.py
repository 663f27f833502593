"""The arguments of a marking, as they are stored for `tsedu regrade`."""

import os
import shlex
import subprocess
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any


def stored(value: Any, out: Path) -> Any:
    """A path is kept as seen from the results, should all move together, and in full too."""
    if isinstance(value, list | tuple):
        return [stored(each, out) for each in value]
    if not isinstance(value, Path):
        return value
    # A link keeps its own name, which may be that of a sheet or a student.
    full = near = os.path.normpath(value.parent.resolve() / value.name)
    with suppress(ValueError):  # on Windows, there is no way from one drive to another
        near = os.path.relpath(full, out.resolve())
    return {"near": Path(near).as_posix(), "full": full}


def restored(value: Any, out: Path, missing: list[Path]) -> Any:
    """The inverse of `stored`. A path that leads nowhere is added to `missing`."""
    if isinstance(value, list):
        return [restored(each, out, missing) for each in value]
    if not isinstance(value, dict):
        return value
    places = Path(os.path.normpath(out.resolve() / value["near"])), Path(value["full"])
    if not (found := [place for place in places if place.exists()]):
        missing.append(places[0])
    return (found or places)[0]


def grade_line(arguments: Mapping[str, Any], out: Path) -> str:
    """The command, as one would type it."""
    words = ["tsedu", "grade", *map(str, arguments["sources"]), f"--out={out}"]
    for name, value in arguments.items():
        for each in value if isinstance(value, list) else [value]:
            if name != "sources" and each is not None and each is not False:
                words.append(f"--{name.replace('_', '-')}" + f"={each}" * (each is not True))
    return typed(*words)


def typed(*words: str) -> str:
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)
