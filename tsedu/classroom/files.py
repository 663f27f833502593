"""Where the course is, and how its files are read and written."""

from __future__ import annotations

import errno
import os
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

# nbformat takes two seconds to import, and the marker does without it.
if TYPE_CHECKING:
    from nbformat import NotebookNode

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def notebooks_in(paths: Iterable[Path]) -> list[Path]:
    """The notebooks among `paths`, and those directly inside the folders among them."""
    found = []
    for path in paths:
        inside = sorted(path.glob("*.ipynb")) if path.is_dir() else [path] * path.is_file()
        if not inside:
            raise ValueError(f"there is no notebook at {path}; name a notebook or a folder of them")
        found += inside
    return found


def read_notebook(path: Path) -> NotebookNode:
    import nbformat

    try:
        return nbformat.reads(path.read_text("utf-8-sig"), as_version=4)
    except (ValueError, AttributeError, TypeError, nbformat.ValidationError) as error:
        raise ValueError(
            f"{path} is not a notebook ({str(error)[:80]}); save it again from JupyterLab"
        ) from None


def write_notebook(notebook: NotebookNode, path: Path) -> None:
    import nbformat

    write_whole(path, (nbformat.writes(notebook) + "\n").encode("utf-8"))


def write_whole(path: Path, content: bytes) -> None:
    """Write `path` in one step, so that an interruption never leaves half a file."""
    with draft_beside(path) as draft, explained(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(content)
        os.replace(draft, path)


@contextmanager
def draft_beside(path: Path) -> Iterator[Path]:
    """A free name on the same disk. What is left under it is deleted."""
    draft = path.with_name(f".{uuid.uuid4().hex}.part")
    try:
        yield draft
    finally:
        with suppress(OSError):
            draft.unlink()


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Say which file the system refuses, since its own message names a draft, and what to do."""
    try:
        yield
    except OSError as error:
        if isinstance(error, PermissionError):
            remedy = "close it if it is open in Excel or elsewhere, or else allow writing there"
        elif error.errno in (errno.ENOSPC, errno.EDQUOT):
            remedy = "make room on the disk"
        else:
            remedy = "see that its folder can be written in"
        raise type(error)(
            f"{path} cannot be written ({error.strerror or error}), so it is left as it was; "
            f"{remedy}, and run the same command again"
        ) from error


def keep_stills(notebook: dict) -> None:
    """Leave the still of each widget, a picture or words: a saved view would open as an error."""
    for cell in notebook.get("cells", []):
        for output in cell.get("outputs", []):
            if "image/png" in output.get("data", {}) or output.get("metadata", {}).get("still"):
                output["data"].pop(WIDGET_VIEW, None)


def pictures_in(cell: NotebookNode) -> list[NotebookNode]:
    """The outputs of `cell` that are pictures."""
    outputs = cell.get("outputs", [])
    return [each for each in outputs if any(k.startswith("image/") for k in each.get("data", {}))]


def descriptions_of(cell: NotebookNode) -> list[str]:
    """What the cell's metadata `alt` says of its pictures: a text for each, or a lone text."""
    alt = cell.metadata.get("alt") or []
    return [str(text).strip() for text in (alt if isinstance(alt, list) else [alt])]
