"""The course as web pages and slide decks that need no network."""

import json
import os
import re
import shutil
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import quote, unquote

from jinja2 import Environment, FileSystemLoader
from nbformat import NotebookNode
from pygments.formatters import HtmlFormatter

from tsedu._support.progress import progress
from tsedu.classroom.blanks import is_blank, write_sheet
from tsedu.classroom.files import notebooks_in, read_notebook, write_whole
from tsedu.classroom.site.chapters import WEB, Chapter, Section, chapter_of, sections_of, title_of
from tsedu.classroom.site.live import LIVE, OPEN_LIVE, SIGNATURE, check_live, write_live
from tsedu.classroom.site.reference import reference

ASSETS = "tsedu-assets"
# Named so that no lesson of a teacher's takes their place.
LIBRARY, SEARCH = "tsedu-library.html", "tsedu-search.html"
UNUSED_IN_MATHJAX = shutil.ignore_patterns("a11y", "localization", "SVG")


@dataclass(frozen=True)
class Unit:
    """A row of the contents: a lesson, a sheet, or both under one name."""

    name: str
    title: str
    chapter: Chapter | None
    has_sheet: bool


def export(course: Path, folder: Path, *, live: bool = False, pyodide: Path | None = None) -> None:
    """Write the contents, the reference, and a page, a deck and the blank sheet of each lesson.

    With `live`, they also run in the browser, on the Pyodide of its makers or a copy of `pyodide`.
    """
    if exposed := _solutions_in(folder, course):
        raise ValueError(
            f"publishing {folder} would publish the course or its solutions, through {exposed}; "
            "name another folder that holds only the site, such as a new one called site"
        )
    if live:
        check_live(folder / LIVE, pyodide)
    elif pyodide:
        raise ValueError("--pyodide serves the notebooks that run in the browser; add --live")
    sheet_paths = sorted((course / "exercises").glob("*.ipynb"))
    sheets = {path.stem: read_notebook(path) for path in sheet_paths}
    if worked_in := [name for name, sheet in sheets.items() if not is_blank(sheet)]:
        raise ValueError(
            f"{course / 'exercises' / worked_in[0]}.ipynb has been worked in, and may hold "
            "answers; move it away, and make a blank one with `tsedu sheets` or `tsedu start`"
        )
    lesson_paths = notebooks_in([course / "notebooks"])
    lessons = {path.stem: read_notebook(path) for path in lesson_paths}
    attached = _files_named(lessons.values(), course / "notebooks")
    pages = _pages(_units(lessons, sheets, live), attached, live)

    for target in (folder / name for name in pages if name.endswith(".html")):
        if target.exists() and SIGNATURE.encode() not in target.read_bytes():
            raise ValueError(f"{target} was not made by tsedu, and is kept; choose another folder")
    for name, sheet in sheets.items():
        write_sheet(sheet, folder / "sheets" / f"{name}.ipynb")
    if live:
        files = [*lesson_paths, *sheet_paths, *(course / "notebooks" / name for name in attached)]
        write_live(folder / LIVE, course, files, pyodide)
        (folder / ".nojekyll").touch()  # or GitHub Pages leaves out names that start with _
    _copy_assets(folder / ASSETS)
    for name in attached:
        write_whole(folder / ASSETS / "files" / name, (course / "notebooks" / name).read_bytes())
    for name, page in pages.items():
        write_whole(folder / name, page.encode("utf-8"))


def next_steps(folder: Path, live: bool) -> str:
    if live:
        return (
            f"Publish {folder} on any static host, and always at the same address. To try it, run\n"
            f'python -m http.server --bind 127.0.0.1 --directory "{folder}"\n'
            "and open http://127.0.0.1:8000 in a browser."
        )
    note = (
        f"\n{folder / LIVE} is left as it was, and the pages no longer link to it. "
        "Add --live to bring it up to date."
    )
    return f"Open {folder / 'index.html'} in a browser." + note * (folder / LIVE / "lab").is_dir()


def _solutions_in(folder: Path, course: Path) -> Path | None:
    """What in `folder`, or the folder itself, leads to this course or to any course's solutions."""
    site, solutions = folder.resolve(), course / "solutions"
    secrets = [course, solutions, *solutions.rglob("*")]
    around = {path for each in secrets for path in (each.resolve(), *each.resolve().parents)}
    forbidden = set(map(_identity, around)) - {None}
    if site.is_relative_to(solutions.resolve()):
        return folder
    for path in _reached_from(site):
        # Without --course, the folder may well be a teacher's copy of tsedu's.
        real = path.resolve()
        places = {each.parent for each in (path, real) if each.name == "solutions"}
        is_of_a_course = any((place / "notebooks").is_dir() for place in places)
        if _identity(path) in forbidden or is_of_a_course:
            return path
    return None


def _reached_from(folder: Path) -> Iterator[Path]:
    """All that a web server would find there, following links; each thing once."""
    due = [folder]
    seen: set[object] = {None}
    while due:
        if (identity := _identity(path := due.pop())) not in seen:
            seen.add(identity)
            yield path
            with suppress(OSError):  # a file, or a closed folder
                due += path.iterdir()


def _identity(path: Path) -> tuple[int, int] | Path | None:
    """The same under every name and spelling of a file; None if there is no such file."""
    try:
        found = os.stat(path)
    except OSError:
        return None
    return (found.st_dev, found.st_ino) if found.st_ino else path.resolve()


def _units(
    lessons: dict[str, NotebookNode], sheets: dict[str, NotebookNode], live: bool
) -> list[Unit]:
    to_sheets = f'href="{OPEN_LIVE}exercises/' if live else 'download href="sheets/'
    return [
        Unit(
            name,
            title_of(notebook) or name,
            chapter_of(notebook, to_sheets) if name in lessons else None,
            name in sheets,
        )
        for name, notebook in progress(sorted((sheets | lessons).items()), "Exporting")
    ]


def _files_named(lessons: Iterable[NotebookNode], folder: Path) -> list[str]:
    """The data and pictures in `folder` that a lesson names. Code may hold answers, and stays."""
    text = unquote("\n".join(cell.source for lesson in lessons for cell in lesson.cells))
    paths = (p for p in folder.rglob("*") if p.is_file() and p.suffix not in (".ipynb", ".py"))
    names = sorted(path.relative_to(folder).as_posix() for path in paths)
    return [name for name in names if re.search(rf"""["'(](\./)?{re.escape(name)}["')]""", text)]


def _pages(units: list[Unit], attached: list[str], live: bool) -> dict[str, str]:
    templates = Environment(loader=FileSystemLoader(WEB), autoescape=True)
    lessons = [unit for unit in units if unit.chapter]
    templates.globals |= {
        "units": units,
        "lessons": lessons,
        "assets": ASSETS,
        "library": LIBRARY,
        "search": SEARCH,
        "live": live and OPEN_LIVE,
    }

    def render(template: str, **parts: object) -> str:
        def moved(link: re.Match[str]) -> str:
            return (
                f'{link[1]}{ASSETS}/files/{link[2]}"' if unquote(link[2]) in attached else link[0]
            )

        page = templates.get_template(template).render(parts)
        return re.sub(r'((?:src|href)=")(?!data:)(?:\./)?([^"]*)"', moved, page)

    entries = reference()
    found = {LIBRARY: ("The library", sections_of(entries))}
    pages = {
        "index.html": render("contents.j2"),
        LIBRARY: render("library.j2", entries=entries, sections=found[LIBRARY][1]),
        SEARCH: render("search.j2"),
    }
    for lesson in lessons:
        assert lesson.chapter
        sections = lesson.chapter.sections
        pages[f"{lesson.name}.html"] = render("page.j2", lesson=lesson, sections=sections)
        pages[f"{lesson.name}.slides.html"] = render("deck.j2", lesson=lesson)
        found[f"{lesson.name}.html"] = lesson.title, sections
    return pages | {f"{ASSETS}/sections.js": _search_index(found)}


def _search_index(pages: dict[str, tuple[str, list[Section]]]) -> str:
    """A script, and not JSON, which a page opened from disk may not fetch."""
    rows = [
        {"url": f"{quote(name)}#{quote(s.anchor)}", "page": title, "title": s.title, "text": s.text}
        for name, (title, sections) in pages.items()
        for s in sections
    ]
    return f"const SECTIONS = {json.dumps(rows)};\n"


def _copy_assets(target: Path) -> None:
    spec = find_spec("jupyter_server_mathjax")
    if spec is None or spec.origin is None:
        raise ValueError("MathJax is missing; run `pip install jupyter-server-mathjax`")
    mathjax = Path(spec.origin).parent / "static"
    shutil.copytree(mathjax, target / "mathjax", ignore=UNUSED_IN_MATHJAX, dirs_exist_ok=True)
    for name in "course.css", "book.css", "book.js", "search.js", "deck.css", "deck.js":
        write_whole(target / name, (WEB / name).read_bytes())
    write_whole(target / "code.css", HtmlFormatter().get_style_defs(".highlight").encode())
