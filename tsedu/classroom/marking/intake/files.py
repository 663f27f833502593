"""The files of a folder or a zip. They are only read, and a zip is never unpacked."""

import io
import os
import re
import unicodedata
import zipfile
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import IO, NoReturn

from tsedu.classroom.marking.remarks import Refusal, Remark, Unmarkable
from tsedu.classroom.marking.tables import printable

LARGEST_FILE = 50_000_000
MOST_IN_INNER_ZIP = 50
# Those of Windows in western Europe, Russia, China, Japan, Korea and central Europe.
CODE_PAGES = ["cp850", "cp866", "cp1252", "gbk", "cp932", "cp949", "cp852", "cp1251"]

_LITTER = ("__MACOSX", "__pycache__", "Thumbs.db", "desktop.ini")


@dataclass(frozen=True)
class File:
    parts: tuple[str, ...]
    open: Callable[[], AbstractContextManager[IO[bytes]]]
    guessed: str | None = None  # the code page of its name, if the zip does not tell
    notebook: bool | None = None  # whether it is to be taken for one, without looking into it

    @property
    def name(self) -> str:
        return "/".join(self.parts)

    def read(self, most: int | None = None) -> bytes:
        try:
            with self.open() as stream:
                content = stream.read(most or LARGEST_FILE + 1)
        except Unmarkable:
            raise
        except Exception as error:  # zipfile and zlib have many ways to fail
            raise Unmarkable(Refusal.UNREADABLE(error=str(error))) from None
        if len(content) > LARGEST_FILE:
            raise Unmarkable(Refusal.TOO_LARGE(megabytes=LARGEST_FILE / 1e6))
        return content

    @cached_property
    def is_zip(self) -> bool:
        return self.parts[-1].lower().endswith(".zip")

    @cached_property
    def is_notebook(self) -> bool:
        if self.notebook or self.parts[-1].lower().endswith(".ipynb"):
            return True
        with suppress(Unmarkable):
            start = b"" if self.is_zip or self.notebook is False else self.read(4096)
            return bool(re.match(rb'(?s)[^\w"]*\{.*"(cells|nbformat)"\s*:', start))
        return False

    @cached_property
    def members(self) -> list["File"]:
        """What is in a zip that one student handed in; of any other file, itself."""
        if not self.is_zip:
            return [self]

        def member(position: int) -> IO[bytes]:
            return _member(zipfile.ZipFile(io.BytesIO(self.read())), position)

        try:
            listed = _listed(zipfile.ZipFile(io.BytesIO(self.read())), None)
            files = [
                File(self.parts + parts, partial(member, at), notebook=False)
                for parts, at, _ in listed
            ]
            if sum(file.is_notebook for file in files) > MOST_IN_INNER_ZIP:
                raise Unmarkable(Refusal.CROWDED_ZIP(most=MOST_IN_INNER_ZIP))
        except Unmarkable as error:
            return [refused(self.parts, error.refusal)]
        except Exception as error:
            return [refused(self.parts, Refusal.BROKEN_ZIP(error=str(error)))]
        return files


def in_folder(folder: Path, out: Path) -> Iterator[File]:
    def unreadable(error: OSError) -> None:
        closed.append(Path(error.filename))

    def parts(path: Path) -> tuple[str, ...]:
        return tuple(map(legible, path.relative_to(folder).parts))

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
        if here != folder and not folders and not names:
            yield File((*parts(here), ""), io.BytesIO)
        for path in (here / name for name in names if not _is_litter(name)):
            yield File(parts(path), partial(_regular_file, path))
    for path in closed:
        yield refused((*parts(path), "*.ipynb"), Refusal.CLOSED_FOLDER())


def in_zip(archive: zipfile.ZipFile, encoding: str | None) -> list[File]:
    return [
        File(parts, partial(_member, archive, position), guessed)
        for parts, position, guessed in _listed(archive, encoding)
    ]


def refused(parts: tuple[str, ...], refusal: Remark) -> File:
    """A stand-in for a notebook, so that its student gets a row which says what is wrong."""

    def refuse() -> NoReturn:
        raise Unmarkable(refusal)

    return File(parts, refuse, notebook=True)


def legible(name: str) -> str:
    """A file name as printable text, whatever the locale and the system that wrote it."""
    raw = name.encode("utf-8", "surrogateescape")
    name = raw.decode("utf-8" if _is_utf8(raw) else _likeliest_code_page([raw]), "replace")
    return printable(unicodedata.normalize("NFC", name))


def _regular_file(path: Path) -> IO[bytes]:
    # A link could lead to another student's work, and a pipe would never end.
    if path.is_symlink() or not path.is_file():
        raise OSError("it is a link or a special file")
    return path.open("rb")


def _listed(
    archive: zipfile.ZipFile, encoding: str | None
) -> Iterator[tuple[tuple[str, ...], int, str | None]]:
    raw = {at: _raw_name(entry) for at, entry in enumerate(archive.infolist())}
    # Many tools write UTF-8 names without saying so.
    legacy = [name for name in raw.values() if not _is_utf8(name)]
    code_page = encoding or _likeliest_code_page(legacy)
    for position, content in raw.items():
        is_legacy = not _is_utf8(content)
        name = content.decode(code_page if is_legacy else "utf-8", "replace")
        parts = [legible(part) for part in re.split(r"[/\\]", name) if part not in ("", ".", "..")]
        if parts and not name.endswith(("/", "\\")) and not any(map(_is_litter, parts)):
            yield tuple(parts), position, code_page if is_legacy and not encoding else None


def _raw_name(entry: zipfile.ZipInfo) -> bytes:
    # From Python 3.12 on, `filename` comes from a second, Unicode name where there is one.
    decoded = entry.flag_bits & 0x800 or entry.filename != entry.orig_filename.replace(os.sep, "/")
    return entry.filename.encode() if decoded else entry.orig_filename.encode("cp437")


def _is_utf8(raw: bytes) -> bool:
    return raw.decode("utf-8", "ignore").encode() == raw


def _likeliest_code_page(names: list[bytes]) -> str:
    """The first in which the fewest words have signs, mixed scripts or capitals inside."""

    def is_odd(word: str) -> bool:
        if not word.isalpha() or re.search("[\uff61-\uff9fªº]", word):
            return True
        if all(sign >= "\u3040" for sign in word):
            return False
        scripts = {unicodedata.name(sign, "?").split()[0] for sign in word}
        accents = scripts == {"LATIN"} and bool(re.search("[^A-Za-z]{3}", word))
        return len(scripts) > 1 or accents or not (word.isupper() or word[1:] == word[1:].lower())

    def oddness(code_page: str) -> int:
        text = b" ".join(names).decode(code_page, "replace")
        words = re.findall("[A-Za-z\x80-\U0010ffff]+", text)
        return sum(len(word.encode(code_page, "replace")) for word in words if is_odd(word))

    return min(CODE_PAGES, key=oddness)


def _member(archive: zipfile.ZipFile, position: int) -> IO[bytes]:
    entry = archive.infolist()[position]
    # zipfile puts no bound on what the other methods expand to in one step.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise OSError("it has an unusual compression")
    return archive.open(entry)


def _is_litter(name: str) -> bool:
    hidden = name.startswith(".") and not re.search(r"_assignsubmission_|\.ipynb$", name)
    return hidden or name.startswith("._") or name in _LITTER
