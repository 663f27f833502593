"""What the browser's Python lacks, packed from this installation, with no network."""

import io
import re
import zipfile
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import tsedu
from tsedu._support.course import course_folder
from tsedu.checks.authoring.loading import course_paths, files_of, sheet_names
from tsedu.classroom.start import STARTUP

# Pyodide's own builds.
FROM_PYODIDE = ["numpy", "scipy", "pandas", "matplotlib", "pillow", "packaging", "ipython"]
# What comes with IPython or with the kernel, and what holds only JavaScript.
NOT_PACKED = {*FROM_PYODIDE, "traitlets", "widgetsnbextension", "jupyterlab-widgets"}
IN_BROWSER = {"sys_platform": "emscripten", "platform_system": "Emscripten", "extra": ""}


def wheels() -> dict[str, bytes]:
    """The wheel of tsedu and of all that it requires in a browser, by file name."""
    names = ["tsedu"]
    for name in names:
        for requirement in map(Requirement, metadata.requires(name) or []):
            needed = requirement.marker is None or requirement.marker.evaluate(IN_BROWSER)
            if needed and (new := canonicalize_name(requirement.name)) not in {*names, *NOT_PACKED}:
                names.append(new)
    return dict(_wheel(name) for name in names)


def _wheel(name: str) -> tuple[str, bytes]:
    installed = metadata.distribution(name)
    stem = f"{name.replace('-', '_')}-{installed.version}"
    files = {
        f"{stem}.dist-info/METADATA": (
            f"Metadata-Version: 2.1\nName: {name}\nVersion: {installed.version}\n".encode()
        ),
        f"{stem}.dist-info/WHEEL": b"Wheel-Version: 1.0\nRoot-Is-Purelib: true\n",
    }
    for inside, path in (_own_files(stem) if name == "tsedu" else _files_of(installed)).items():
        if ".dist-info/" in inside:
            if re.match("LICEN[CS]E|COPYING", path.name):
                files[f"{stem}.dist-info/{path.name}"] = path.read_bytes()
        elif not re.search(r"^\.\./|(^|/)(tests|__pycache__)/", inside):
            files[inside] = path.read_bytes()
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as wheel:
        for inside, content in sorted(files.items()):
            # A ZipInfo carries no date, so the same code gives the same bytes.
            wheel.writestr(zipfile.ZipInfo(inside), content, zipfile.ZIP_DEFLATED)
    return f"{stem}-py3-none-any.whl", packed.getvalue()


def _own_files(stem: str) -> dict[str, Path]:
    """The library, the questions and the blank sheets; not the command, nor what holds answers."""
    package = Path(tsedu.__file__).parent
    library = {
        path.relative_to(package.parent).as_posix(): path
        for path in package.rglob("*")
        if path.is_file() and path.relative_to(package).parts[0] not in ("classroom", "course")
    }
    library[f"{stem}.data/data/etc/ipython/startup/tsedu_startup.py"] = STARTUP
    blanks = (course_folder() / "exercises" / f"{name}.ipynb" for name in sheet_names())
    return library | {
        f"tsedu/course/{path.relative_to(course_folder()).as_posix()}": path
        for path in files_of(*course_paths(), *filter(Path.is_file, blanks))
    }


def _files_of(installed: metadata.Distribution) -> dict[str, Path]:
    files = {file.as_posix(): Path(file.locate()) for file in installed.files or []}
    if not files or any(name.endswith((".so", ".pyd")) for name in files):
        raise ValueError(
            f"{installed.name} cannot be packed for the browser, since it is compiled or was "
            "installed with no list of its files; export from an environment made by uv or pip"
        )
    return files
