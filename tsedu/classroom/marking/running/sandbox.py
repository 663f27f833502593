"""What student code can see: its environment variables and, with bubblewrap, its files."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from tsedu.checks.authoring.loading import course_paths

PACKAGE = Path(__file__).resolve().parents[3]
SCRATCH = "/scratch"
SCRATCH_BYTES = 200_000_000

_SYSTEM = ["/usr", "/bin", "/sbin", "/lib", "/lib32", "/lib64", "/nix/store"]
_SETTINGS = ["/etc/ld.so.cache", "/etc/alternatives", "/etc/localtime"]


@dataclass(frozen=True)
class Sandbox:
    """`command` goes in front of Python's; where it is empty, `lacking` says why."""

    command: tuple[str, ...] = ()
    lacking: str | None = None

    @property
    def warning(self) -> str | None:
        risk = "the students' code can use the network, and read and write your files"
        return self.lacking and f"{self.lacking}, so {risk}. {self.remedy}"

    @property
    def remedy(self) -> str:
        if sys.platform != "linux":
            return "It exists on Linux only: mark there, or in a virtual machine."
        if not (program := shutil.which("bwrap")):
            return "Install it, as with `sudo apt install bubblewrap`."
        profile = f"abi <abi/4.0>, profile bwrap {program} flags=(unconfined) {{ userns, }}"
        return (
            f"On Ubuntu 24.04, allow it with `echo '{profile}' | sudo tee /etc/apparmor.d/bwrap && "
            "sudo apparmor_parser -r /etc/apparmor.d/bwrap`. In a container, allow user namespaces."
        )


def find_sandbox(private: Iterable[Path]) -> Sandbox:
    """Bubblewrap, if it really starts Python here, with the `private` paths out of sight."""
    if not (program := shutil.which("bwrap")):
        return Sandbox(lacking="bubblewrap is not installed")
    mounts = _mounts([*private, Path(os.path.expanduser("~")), PACKAGE / "course"])
    # Old versions of bubblewrap cannot limit the size of a folder.
    for size in ["--size", str(SCRATCH_BYTES)], []:
        command = (
            *[program, "--unshare-all", "--cap-drop", "ALL", "--new-session", "--as-pid-1"],
            *["--die-with-parent", *mounts, "--proc", "/proc", "--dev", "/dev"],
            *[*size, "--tmpfs", "/dev/shm", *size, "--tmpfs", SCRATCH, "--chdir", SCRATCH],
            *["--remount-ro", "/dev", "--remount-ro", "/"],
        )
        try:
            trial = subprocess.run(
                [*command, sys.executable, "-c", "import psutil"],
                env=environment(SCRATCH),
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=60,
            )
        except (OSError, subprocess.TimeoutExpired) as error:
            complaint = type(error).__name__
            break
        if trial.returncode == 0:
            return Sandbox(command)
        complaint = trial.stderr.decode("utf-8", "replace").strip().rpartition("\n")[2]
    return Sandbox(lacking=f"bubblewrap does not work here ({complaint})")


def environment(scratch: str) -> dict[str, str]:
    """Nothing of the marker's, but for what Python needs to start."""
    kept = ["SYSTEMROOT", "LD_LIBRARY_PATH", *["PATH"] * (os.name == "nt")]
    homes = ["HOME", "USERPROFILE", "TMPDIR", "TEMP", "TMP", "MPLCONFIGDIR", "IPYTHONDIR"]
    threads = ["OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"]
    return {
        "PATH": os.defpath,
        **{name: os.environ[name] for name in kept if name in os.environ},
        **dict.fromkeys(homes, scratch),
        **dict.fromkeys(threads, "1"),
        **dict.fromkeys(["PIP_NO_INDEX", "PIP_DRY_RUN", "UV_OFFLINE", "PYTHONUTF8"], "1"),
        **dict.fromkeys(["PYTHONHASHSEED", "PYTHONBREAKPOINT", "TSEDU_PROGRESS"], "0"),
        "PYTHONPATH": os.pathsep.join(_outside_packages()),
        "MPLBACKEND": "agg",
    }


def _outside_packages() -> list[str]:
    """The folders of installed packages that lie outside this Python's own, such as a user's."""
    folders = (Path(path) for path in sys.path if path.endswith(("site-packages", "dist-packages")))
    return [str(path) for path in folders if path.is_dir() and not path.is_relative_to(sys.prefix)]


def _mounts(private: list[Path]) -> list[str]:
    """The system, Python, tsedu and its questions, read-only, with what is private covered."""
    python = [sys.prefix, sys.base_prefix, *_outside_packages(), str(PACKAGE)]
    python += map(str, course_paths())  # they draw the numbers; the masters stay hidden
    shown = {Path(path) for path in _SYSTEM + _SETTINGS + python if os.path.exists(path)}
    shown |= {Path(path).resolve() for path in python}
    # An environment's Python is a link, which may pass through other links on its way.
    link = Path(sys.executable)
    while link.is_symlink():
        link = Path(os.path.normpath(link.parent / link.readlink()))
        if not any(link.is_relative_to(folder) for folder in shown):
            shown.add(link.parents[1] if link.parent.name == "bin" else link)
    mounts = {path: ["--ro-bind", str(path), str(path)] for path in shown}
    sealed = []
    for secret in (path.resolve() for path in private if path.exists()):
        for folder in shown:
            if secret.is_relative_to(folder.resolve()) and secret != folder.resolve():
                place = folder / secret.relative_to(folder.resolve())
                cover = ["--tmpfs"] if secret.is_dir() else ["--ro-bind", os.devnull]
                mounts[place] = [*cover, str(place)]
                sealed += ["--remount-ro", str(place)] * secret.is_dir()
    return [word for path in sorted(mounts) for word in mounts[path]] + sealed
