"""What a sheet is known by: its edition, and digests of its cells as they were handed out."""

import hashlib
import json
import re
from collections.abc import Iterable

_EDITION = re.compile(r"open_sheet\((?:[^()]|\([^()]*\)){0,300}?\bedition\s*=\s*(\d{1,4})")


def edition_in(code: str) -> int:
    """That which the code passes to `open_sheet`."""
    return int(match[1]) if (match := _EDITION.search(code)) else 1


def sheet_digest(sources: Iterable[str]) -> str:
    return hashlib.sha256(json.dumps(list(sources)).encode()).hexdigest()


def cell_digest(source: str) -> str:
    return hashlib.sha256("".join(source.split()).encode("utf-8", "replace")).hexdigest()[:10]
