"""From a file to its sheets: text, a workbook, or an archive of text files."""

import gzip
import io
import os
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd

from tsedu.reading import workbooks
from tsedu.reading.grid import MAX_BYTES, Doubt, Grid, Job, Row, check_size
from tsedu.reading.text import text_grid

MOST_TITLE_ROWS = 50


def content_of(source: Any) -> bytes | pd.DataFrame:
    if isinstance(source, pd.DataFrame | pd.Series):
        return pd.DataFrame(source)
    if isinstance(source, bytes | bytearray | memoryview):
        source = io.BytesIO(source)
    if hasattr(source, "read"):
        # An upload is often read twice, the second time with the argument that an error asked for.
        if hasattr(source, "seekable") and source.seekable():
            source.seek(0)
        return _within_limit(source)
    if not isinstance(source, str | os.PathLike):
        raise TypeError(f"path is a {type(source).__name__}; pass a file's name or a DataFrame")
    if (path := Path(source).expanduser()).is_dir():
        raise ValueError(f"'{path}' is a folder; name a file in it")
    if not path.exists():
        remedy = "put it in the current folder (downloaded, if on the web), or give its full path"
        raise FileNotFoundError(f"there is no file '{source}'; {remedy}")
    with path.open("rb") as file:
        return _within_limit(file)


def open_grids(data: bytes | pd.DataFrame, job: Job) -> dict[str, Grid]:
    """The sheets by name. The content says what the file is: its extension often lies."""
    if isinstance(data, pd.DataFrame):
        return workbooks.grids(workbooks.frame_values(data), job)
    try:
        if data.startswith(b"\x1f\x8b"):
            data = _within_limit(gzip.GzipFile(fileobj=io.BytesIO(data)))
        if data.startswith(b"PK\x03\x04"):
            return _archive(data, job)
    except (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError) as error:
        raise Doubt(f"the file cannot be unpacked ({error}); download it again") from None
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return workbooks.grids(workbooks.xls_values(data), job)
    return {"": text_grid(data, job)}


def read_table(path: Path, merit: Callable[[list[str]], int] = lambda _: 0) -> list[list[str]]:
    """A file's table as it is written: at least one row, and none shorter than the first.

    It starts at the first row with the most `merit` as headings, on any sheet and with any
    separator. So titles and cover sheets are passed over.
    """
    try:
        content = content_of(path)
        jobs = (Job({"encoding": None, "separator": s}, verbatim=True) for s in (None, *",;\t|"))
        sheets = [sheet.rows for job in jobs for sheet in open_grids(content, job).values()]
    except Doubt as doubt:
        raise ValueError(f"{path} is not a table that can be read: {doubt}") from None
    tables = (rows[at:] for rows in sheets for at in range(min(len(rows), MOST_TITLE_ROWS + 1)))
    rows = max(tables, key=lambda rows: merit(rows[0].cells), default=[Row(1, [])])
    return [row.cells + [""] * (len(rows[0].cells) - len(row.cells)) for row in rows]


def _within_limit(file: Any) -> bytes:
    check_size(size=len(data := file.read(MAX_BYTES + 1)))
    return data.encode("utf-8-sig") if isinstance(data, str) else data


def _archive(data: bytes, job: Job) -> dict[str, Grid]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_size(size=sum(member.file_size for member in archive.infolist()))
        names = [name for name in archive.namelist() if not name.startswith("__MACOSX")]
        if "[Content_Types].xml" in names:
            return workbooks.grids(workbooks.xlsx_values(data), job)
        if "content.xml" in names:
            return workbooks.grids(workbooks.ods_values(archive), job)
        if texts := [n for n in names if n.lower().endswith((".csv", ".tsv", ".txt", ".dat"))]:
            return {name: text_grid(archive.read(name), job) for name in texts}
    raise Doubt("the file is neither a workbook nor a zip of text files; unpack it")
