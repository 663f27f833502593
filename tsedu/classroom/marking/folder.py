"""The folder of results. What the user put or changed in it is never lost."""

import contextlib
import hashlib
import json
import secrets
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

from tsedu.classroom.files import explained, write_whole
from tsedu.classroom.marking.marks import Assessment, Entry, Mark
from tsedu.classroom.marking.remarks import status_line
from tsedu.classroom.marking.replacing import NewFile, replace_together
from tsedu.classroom.marking.tables import printable

FORMAT = 2  # 1 had no marks by hand, and opens as it is
STATE, ENTERED = ".marking/state.json", ".marking/entered.json"


class ResultsFolder:
    """Its `.marking` holds the secret seed, the findings so far, what the teacher has entered,
    what each status stands for, a digest of each file written, and the last arguments."""

    def __init__(self, path: Path, seed: str | None = None) -> None:
        if path.exists() and not path.is_dir():
            raise ValueError(f"{path} is a file; name a folder with --out")
        self.path, self._private = path, path / ".marking"
        self.set_aside: list[Path] = []
        earlier = state_of(path)
        self._state = earlier or {"seed": secrets.token_hex(16), "rows": [], "written": {}}
        self.seed: str = self._state["seed"] if seed is None else seed
        path.mkdir(parents=True, exist_ok=True)
        self._private.mkdir(mode=0o700, exist_ok=True)
        if not earlier:  # a first run that is interrupted must go on with the same seed
            write_whole(path / STATE, self._stored(self._state))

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
        if not (file := self.path / ENTERED).exists():
            return {}
        try:
            stored = json.loads(file.read_bytes())["entries"]
            return {(key, item): Entry(**entry) for key, item, entry in stored}
        except (ValueError, KeyError, TypeError):
            raise ValueError(f"{file} is damaged; delete it, and keep marks.xlsx") from None

    def keep_entries(self, entries: dict[tuple[str, str], Entry]) -> None:
        write_whole(self.path / ENTERED, _listed(entries))

    def dropped(self, flags: list[str]) -> list[str]:
        """The options of the last run that are not among those of this one."""
        return [flag for flag in self._state.get("flags", []) if flag not in flags]

    def write(
        self,
        files: Iterable[tuple[str, bytes]],
        marks: list[Mark],
        entries: dict[tuple[str, str], Entry],
        spreadsheet: Iterable[NewFile],
        **asked: Any,
    ) -> None:
        """Put the results of `marks` in place of the old ones, all together or not at all.

        What was `asked`, as `flags` and `arguments`, is stored with them.
        """
        rows = [f"{mark.student.label}/{mark.work.sheet}" for mark in marks if mark.work.sheet]
        # Marking one late sheet into the folder of a class must not wipe out the class's table.
        loses_rows = not set(self._state["rows"]) <= set(rows)
        statuses = {
            printable(status_line(m.status)): [r.kind.name for r in m.status] for m in marks
        }
        written = dict(self._state["written"])

        def changes() -> Iterator[NewFile]:
            for name, content in files:
                target, before = self.path / name, written.get(name)
                with explained(target):
                    present = _digest(target.read_bytes()) if target.is_file() else ""
                written[name] = _digest(content)
                if present != written[name]:
                    # A file that is not as this command left it gets another name.
                    is_kept = present != before or (loses_rows and "/" not in name)
                    yield NewFile(target, content, is_kept)
            yield from spreadsheet
            yield NewFile(self.path / ENTERED, _listed(entries))
            state = {"rows": rows, "written": written, "statuses": statuses}
            yield NewFile(self.path / STATE, self._stored(state | asked))

        try:
            self.set_aside = replace_together(changes())
        except OSError as error:
            raise ValueError(f"no result is replaced, and no mark is lost: {error}") from None

    def _stored(self, state: dict[str, Any]) -> bytes:
        return json.dumps(state | {"format": FORMAT, "seed": self.seed}, indent=1).encode()


def state_of(folder: Path) -> dict[str, Any]:
    """As the last run that came to its end left it; empty if none has begun."""
    if not (file := folder / STATE).exists():
        return {}
    try:
        state = json.loads(file.read_bytes())
        if state["format"] <= FORMAT:
            kinds = {"seed": str, "written": dict, "rows": list}
            return state | {name: kind(state[name]) for name, kind in kinds.items()}
    except (ValueError, KeyError, TypeError):
        raise ValueError(f"{file} is damaged; delete it, and all is marked anew") from None
    raise ValueError(f"{folder} was made by a newer tsedu; upgrade, or change --out")


def statuses_in(folder: Path) -> dict[str, list[str]]:
    """For each status in a folder's table of grades, the kinds of remark that it was made from."""
    with contextlib.suppress(OSError, ValueError, KeyError, TypeError):
        return dict(json.loads((folder / STATE).read_bytes())["statuses"])
    return {}


def _listed(entries: dict[tuple[str, str], Entry]) -> bytes:
    listed = [[*key, asdict(entry)] for key, entry in entries.items()]
    return json.dumps({"format": FORMAT, "entries": listed}, indent=1).encode()


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
