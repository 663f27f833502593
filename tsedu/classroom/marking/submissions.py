"""Find what was handed in. Files are only read, and a zip is never unpacked."""

import io
import os
import re
import unicodedata
import zipfile
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO, NoReturn

from tsedu.classroom.marking.marks import Unmarkable

LARGEST_FILE = 50_000_000
MOST_IN_INNER_ZIP = 50

_MOODLE = re.compile(r"(.*?)_(\d+)_assignsubmission_[a-z]+(?:_|$)")


@dataclass(frozen=True)
class Submission:
    student: str
    file: str
    read: Callable[[], bytes]
    participant: str | None = None  # Moodle's number for the student


@dataclass(frozen=True)
class _File:
    parts: tuple[str, ...]
    open: Callable[[], AbstractContextManager[IO[bytes]]]

    def read(self, most: int = LARGEST_FILE + 1) -> bytes:
        try:
            with self.open() as stream:
                content = stream.read(most)
        except Exception as error:  # zipfile and zlib have many ways to fail
            raise Unmarkable(f"the file cannot be read ({error})") from None
        if len(content) > LARGEST_FILE:
            raise Unmarkable(f"the file is over {LARGEST_FILE / 1e6:g} MB; clear its outputs")
        return content

    def is_notebook(self) -> bool:
        if self.parts[-1].lower().endswith(".ipynb"):
            return True
        try:
            return bool(re.match(rb'(?s)[^\w"]*\{.*"(cells|nbformat)"\s*:', self.read(4096)))
        except Unmarkable:
            return False


@contextmanager
def handed_in(source: Path, out: Path) -> Iterator[tuple[list[Submission], list[str]]]:
    """The submissions in a notebook, a folder or a zip; and the files that are nobody's."""
    if source.is_dir():
        files = list(_in_folder(source, out.resolve()))
        # Unzipping often adds a folder. Notebooks that lie directly in it may be one student's.
        inner = {file.parts[1] for file in files if len(file.parts) > 2 and file.is_notebook()}
        yield _by_student(_unwrapped(files) if len(inner) > 1 else files)
    elif not source.is_file():
        raise ValueError(f"there is nothing at {source}; name a notebook, a folder or a zip")
    elif source.suffix.lower() == ".zip" or zipfile.is_zipfile(source):
        try:
            archive = zipfile.ZipFile(source)
        except (zipfile.BadZipFile, NotImplementedError) as error:
            raise ValueError(f"{source} is a broken zip ({error}); download it again") from None
        with archive:
            files = [_File(parts, partial(_member, archive, at)) for parts, at in _listed(archive)]
            yield _by_student(_unwrapped(files))
    else:
        file = _File((source.name,), lambda: source.open("rb"))
        folder = source.absolute().parent.name
        student, participant = _owner((folder,) if _MOODLE.match(folder) else file.parts)
        yield [Submission(student, _text(source.name), file.read, participant)], []


def _by_student(files: list[_File]) -> tuple[list[Submission], list[str]]:
    found: list[Submission] = []
    without_notebook, strays = {}, []
    for file in files:
        student, participant = _owner(file.parts)
        zipped = file.parts[-1].lower().endswith(".zip")
        notebooks = _in_inner_zip(file) if zipped else [file] * file.is_notebook()
        found += [Submission(student, _name(each), each.read, participant) for each in notebooks]
        if not notebooks and (participant or len(file.parts) > 1):
            without_notebook[student, participant] = _name(file)
        elif not notebooks:
            strays.append(_name(file))
    served = {(each.student, each.participant) for each in found}
    found += [
        Submission(student, name, partial(_refuse, "no notebook was handed in"), participant)
        for (student, participant), name in without_notebook.items()
        if (student, participant) not in served
    ]
    return sorted(found, key=lambda each: (each.student.casefold(), each.file)), strays


def _owner(parts: tuple[str, ...]) -> tuple[str, str | None]:
    for part in parts:
        if moodle := _MOODLE.match(part):
            return _text(moodle[1]), moodle[2]
    name = re.sub(r"(?i)(\.(ipynb|zip|json|txt))+$", "", parts[0]) if len(parts) == 1 else parts[0]
    return _text(name), None


def _in_folder(folder: Path, out: Path) -> Iterator[_File]:
    def unreadable(error: OSError) -> None:
        closed.append(Path(error.filename))

    closed: list[Path] = []
    for parent, folders, names in os.walk(folder, onerror=unreadable):
        here = Path(parent)
        folders[:] = [
            name
            for name in folders
            if not _is_litter(name)
            and (here / name).resolve() != out
            and not (here / name / ".marking").is_dir()
        ]
        closed += [here / name for name in folders if (here / name).is_symlink()]
        if here.parent == folder and not folders and not names:
            yield _File((here.name, ""), io.BytesIO)
        for path in (here / name for name in names if not _is_litter(name)):
            yield _File(path.relative_to(folder).parts, partial(_regular_file, path))
    for path in closed:
        refusal = partial(_refuse, "its folder is a link, or may not be opened")
        yield _File((*path.relative_to(folder).parts, "*.ipynb"), refusal)


def _regular_file(path: Path) -> IO[bytes]:
    # A link could lead to another student's work, and a pipe would never end.
    if path.is_symlink() or not path.is_file():
        raise OSError("it is a link or a special file")
    return path.open("rb")


def _listed(archive: zipfile.ZipFile) -> Iterator[tuple[tuple[str, ...], int]]:
    for position, entry in enumerate(archive.infolist()):
        name = entry.filename
        if not entry.flag_bits & 0x800 and not name.isascii():
            # Many tools write UTF-8 names without saying so.
            decoded = name.encode("cp437", "replace").decode("utf-8", "replace")
            name = name if "\ufffd" in decoded or "?" in decoded else decoded
        parts = tuple(part for part in re.split(r"[/\\]", name) if part not in ("", ".", ".."))
        if parts and not name.endswith(("/", "\\")) and not any(map(_is_litter, parts)):
            yield parts, position


def _member(archive: zipfile.ZipFile, position: int) -> IO[bytes]:
    entry = archive.infolist()[position]
    # zipfile puts no bound on what the other methods expand to in one step.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise OSError("it has an unusual compression")
    return archive.open(entry)


def _in_inner_zip(outer: _File) -> list[_File]:
    """The notebooks in a zip that one student handed in."""

    def member(position: int) -> IO[bytes]:
        return _member(zipfile.ZipFile(io.BytesIO(outer.read())), position)

    try:
        listed = _listed(zipfile.ZipFile(io.BytesIO(outer.read())))
        files = [
            _File(outer.parts + parts, partial(member, position))
            for parts, position in listed
            if parts[-1].lower().endswith(".ipynb")
        ]
    except Exception as error:
        return [_File(outer.parts, partial(_refuse, str(error)))]
    if len(files) > MOST_IN_INNER_ZIP:
        return [_File(outer.parts, partial(_refuse, f"over {MOST_IN_INNER_ZIP} notebooks in it"))]
    return files


def _unwrapped(files: list[_File]) -> list[_File]:
    """Without the one folder that holds everything, when a whole class was zipped."""
    several = sum(file.parts[-1].lower().endswith((".ipynb", ".zip")) for file in files) > 1
    tops = {file.parts[0] if len(file.parts) > 1 else "" for file in files}
    if several and len(tops) == 1 and (top := tops.pop()) and not _MOODLE.match(top):
        return [_File(file.parts[1:], file.open) for file in files]
    return files


def _is_litter(name: str) -> bool:
    hidden = name.startswith(".") and not _MOODLE.match(name) and not name.endswith(".ipynb")
    return hidden or name.startswith("._") or name in ("__MACOSX", "Thumbs.db", "desktop.ini")


def _refuse(reason: str) -> NoReturn:
    raise Unmarkable(reason)


def _name(file: _File) -> str:
    return _text("/".join(file.parts))


def _text(name: str) -> str:
    """A file name as printable text, whatever the locale and the system that wrote it."""
    name = name.encode("utf-8", "surrogateescape").decode("utf-8", "replace")
    return "".join(c if c.isprintable() else " " for c in unicodedata.normalize("NFC", name))
