"""The folder of results. What the user put or changed in it is never lost."""

import contextlib
import hashlib
import itertools
import json
import secrets
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path

from tsedu.classroom.files import write_whole
from tsedu.classroom.marking.marks import Assessment, Entry, Mark
from tsedu.classroom.marking.remarks import status_line
from tsedu.classroom.marking.tables import printable

FORMAT = 2  # 1 had no marks by hand, and opens as it is


class ResultsFolder:
    """Its `.marking` holds the secret seed, the findings so far, what the teacher has entered,
    what each status stands for, and a digest of each file written."""

    def __init__(self, path: Path, seed: str | None = None) -> None:
        if path.exists() and not path.is_dir():
            raise ValueError(f"{path} is a file; name a folder with --out")
        self.path, self._private = path, path / ".marking"
        self.set_aside: list[Path] = []
        self.seed: str = secrets.token_hex(16)
        self._written: dict[str, str] = {}
        self._rows: list[str] = []
        self._flags: list[str] = []
        self._statuses: dict[str, list[str]] = {}
        self._read_state()
        self.seed = self.seed if seed is None else seed
        path.mkdir(parents=True, exist_ok=True)
        self._private.mkdir(mode=0o700, exist_ok=True)
        self.save()

    def recall(self, key: str) -> Assessment | None:
        """A key covers tsedu's own code, so what another version stored is never asked for."""
        with contextlib.suppress(OSError, ValueError, KeyError, TypeError):
            stored = json.loads((self._private / f"{key}.json").read_bytes())
            if stored["format"] == FORMAT:
                return Assessment.from_json(stored["found"])
        return None

    def remember(self, key: str, found: Assessment) -> None:
        stored = {"format": FORMAT, "found": found.to_json()}
        write_whole(self._private / f"{key}.json", json.dumps(stored).encode())

    def entries(self) -> dict[tuple[str, str], Entry]:
        """What the teacher entered, by submission and question."""
        if not (file := self._private / "entered.json").exists():
            return {}
        try:
            stored = json.loads(file.read_bytes())["entries"]
            return {(key, item): Entry(**entry) for key, item, entry in stored}
        except (ValueError, KeyError, TypeError):
            raise ValueError(f"{file} is damaged; delete it, and keep marks.xlsx") from None

    def keep_entries(self, entries: dict[tuple[str, str], Entry]) -> None:
        listed = [[*key, asdict(entry)] for key, entry in entries.items()]
        content = json.dumps({"format": FORMAT, "entries": listed}, indent=1)
        write_whole(self._private / "entered.json", content.encode())

    def dropped(self, flags: list[str]) -> list[str]:
        """The options of the last run that are not among those of this one."""
        missing, self._flags = [flag for flag in self._flags if flag not in flags], flags
        return missing

    def write(self, files: Iterable[tuple[str, bytes]], marks: list[Mark]) -> None:
        """Put the results of `marks` in place of the old ones."""
        rows = [f"{mark.student.label}/{mark.work.sheet}" for mark in marks if mark.work.sheet]
        # Marking one late sheet into the folder of a class must not wipe out the class's table.
        loses_rows, self._rows = not set(self._rows) <= set(rows), rows
        statuses = [mark.status for mark in marks]
        self._statuses = {printable(status_line(s)): [r.kind.name for r in s] for s in statuses}
        for name, content in files:
            self._write(name, content, keep_old=loses_rows and "/" not in name)

    def save(self) -> None:
        state = {
            "format": FORMAT,
            "seed": self.seed,
            "rows": self._rows,
            "written": self._written,
            "flags": self._flags,
            "statuses": self._statuses,
        }
        write_whole(self._private / "state.json", json.dumps(state, indent=1).encode())

    def _write(self, name: str, content: bytes, *, keep_old: bool) -> None:
        """A file that is not as this command left it gets another name first."""
        target, digest = self.path / name, _digest(content)
        if target.exists() or target.is_symlink():
            present = _digest(target.read_bytes()) if target.is_file() else ""
            if present != digest and (keep_old or present != self._written.get(name)):
                self.set_aside.append(set_aside(target))
        self._written[name] = digest
        write_whole(target, content)

    def _read_state(self) -> None:
        file = self._private / "state.json"
        if not file.exists():
            return
        try:
            state = json.loads(file.read_bytes())
            if not (newer := state["format"] > FORMAT):
                self.seed, self._written = str(state["seed"]), dict(state["written"])
                self._rows, self._flags = list(state["rows"]), list(state.get("flags", []))
                self._statuses = dict(state.get("statuses", {}))
        except (ValueError, KeyError, TypeError):
            raise ValueError(f"{file} is damaged; delete it, and all is marked anew") from None
        if newer:
            raise ValueError(f"{self.path} was made by a newer tsedu; upgrade, or change --out")


def statuses_in(folder: Path) -> dict[str, list[str]]:
    """For each status in a folder's table of grades, the kinds of remark that it was made from."""
    with contextlib.suppress(OSError, ValueError, KeyError, TypeError):
        return dict(json.loads((folder / ".marking" / "state.json").read_bytes())["statuses"])
    return {}


def set_aside(file: Path) -> Path:
    names = (f"{file.stem} (kept {n}){file.suffix}" for n in itertools.count(1))
    return file.rename(next(path for path in map(file.with_name, names) if not path.exists()))


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
