"""Put the course in a student's folder, and open it."""

import hashlib
import json
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tsedu._support.course import course_folder
from tsedu.classroom.files import keep_stills, write_whole

# Holds the digest of each file as it was delivered, which tells a changed file from an old one.
RECORD = ".tsedu.json"
RECORD_FORMAT = 1
STARTUP = Path(__file__).with_name("startup.py")


@dataclass
class Delivery:
    added: list[str] = field(default_factory=list)
    updated: list[str] = field(default_factory=list)
    kept: list[str] = field(default_factory=list)
    kept_but_outdated: list[str] = field(default_factory=list)

    def report(self, folder: Path) -> list[str]:
        counts = f"{len(self.added)} added, {len(self.updated)} updated"
        lines = [f"The course is in {folder} ({counts})."]
        lines += [f"Kept {name}: you changed it." for name in self.kept]
        lines += [
            f"Kept {name}: you changed it. To get the newer version, rename yours and start again."
            for name in self.kept_but_outdated
        ]
        return lines


def deliver(folder: Path, solutions: bool | None = None, course: Path | None = None) -> Delivery:
    """Copy the course into `folder`, replacing only files that are as they were delivered.

    Without `solutions`, the folder goes on as it began: with them, unless they were left out.
    """
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file; name a folder for the course")
    course = course or course_folder()
    record = _read_record(folder)
    record["solutions"] = record.get("solutions", True) if solutions is None else solutions
    delivery = Delivery()
    for part in ["notebooks", "exercises", *["solutions"] * bool(record["solutions"])]:
        for source in sorted((course / part).glob("*.ipynb")):
            name, content = f"{part}/{source.name}", source.read_bytes()
            target, new, old = folder / name, _digest(content), record["files"].get(name)
            present = _digest(target.read_bytes()) if target.is_file() else None
            if not target.exists() and not target.is_symlink():
                delivery.added.append(name)
            elif present == new:
                record["files"][name] = new
                continue
            elif present and present == old and not target.is_symlink():
                delivery.updated.append(name)
            else:
                (delivery.kept if old in (new, None) else delivery.kept_but_outdated).append(name)
                continue
            write_whole(target, content)
            record["files"][name] = new
    write_whole(folder / RECORD, json.dumps(record, indent=1).encode())
    if not (folder / ".gitignore").exists() and folder.name == "tsedu-course":
        write_whole(folder / ".gitignore", b"*\n")
    return delivery


def open_lab(folder: Path, *, browser: bool, port: int | None) -> None:
    """Serve `folder` with JupyterLab, on its first lesson, until interrupted."""
    from jupyterlab.labapp import LabApp

    first = min((folder / "notebooks").glob("*.ipynb"))
    if (own := os.environ.get("PYTHONSTARTUP", "")) != str(STARTUP):
        os.environ.update(PYTHONSTARTUP=str(STARTUP), TSEDU_PYTHONSTARTUP=own)
    LabApp.launch_instance(
        [
            f"--ServerApp.root_dir={folder.resolve()}",
            f"--LabApp.default_url=/lab/tree/notebooks/{first.name}",
            f"--ContentsManager.pre_save_hook={__name__}.before_saving",
            # In a container, root is often the only user.
            "--allow-root",
            *["--no-browser"] * (not browser),
            *[f"--port={port}"] * (port is not None),
        ]
    )


def before_saving(model: dict[str, Any], **_: Any) -> None:
    if model.get("type") == "notebook" and model.get("content"):
        keep_stills(model["content"])


def _read_record(folder: Path) -> dict[str, Any]:
    try:
        record = json.loads((folder / RECORD).read_text("utf-8"))
        version, record["files"] = int(record["format"]), dict(record["files"])
    except (OSError, ValueError, KeyError, TypeError):
        # With no record, every file that differs counts as changed, which is the safe side.
        return {"format": RECORD_FORMAT, "files": {}}
    if version > RECORD_FORMAT:
        raise ValueError(f"{folder} was made by a newer tsedu; upgrade tsedu to open it")
    return record


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
