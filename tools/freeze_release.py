"""Record what a release offers and stores, for tests/release to hold later versions to.

In a checkout of the release: python -m tools.freeze_release tests/release/COMMIT.zip
"""

import importlib
import inspect
import json
import pkgutil
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import typer

import tsedu
from tests.classroom.marking.classes import enter
from tsedu.classroom.cli import app
from tsedu.classroom.files import read_notebook, write_notebook

# Names that the docs give, in modules that are otherwise private.
DOCUMENTED = {
    "tsedu.classroom.start": ["before_saving"],
    "tsedu.checks.edits": ["edits", "two_faults"],
    "tsedu.checks.fairness": ["main"],
    "tsedu.checks.questions": ["questions_of"],
    "tsedu.checks.sheet": ["Sheet", "open_sheet"],
    "tsedu.checks.steps": ["on_paper"],
    "tsedu.checks.study": ["Study"],
}
# What a teacher enters in marks.xlsx: a mark by hand, and a last word on an automatic mark.
BY_HAND = [
    ("e1", "explain", "your mark", 2.5),
    ("e1", "explain", "your comment", "Say what the band is."),
    ("e1", "ar1", "your mark", 3),
]


def arguments(thing):
    try:
        return list(inspect.signature(thing).parameters)
    except (TypeError, ValueError):
        return []


def public_names(path):
    module = importlib.import_module(path)
    package = importlib.import_module(path.rpartition(".")[0] or path)
    if "__all__" in vars(module):
        return module.__all__
    if "classroom" in path or (package is not tsedu and "__all__" in vars(package)):
        return DOCUMENTED.get(path, [])
    if hasattr(module, "__all__"):  # what `import *` gives of a module that was split
        return module.__all__
    own = [name for name, value in vars(module).items() if getattr(value, "__module__", "") == path]
    return [name for name in own if name[0] != "_"]


def surface():
    """The arguments of each public name, by module, and the flags of each command."""
    paths = [module.name for module in pkgutil.walk_packages(tsedu.__path__, "tsedu.")]
    modules = {path: {} for path in ["tsedu", *paths] if "._" not in path}
    for path, names in modules.items():
        for name in public_names(path):
            thing = getattr(sys.modules[path], name)
            names[name] = arguments(thing)
            for member in vars(thing) if inspect.isclass(thing) else ():
                if member[0] != "_":
                    names[f"{name}.{member}"] = arguments(getattr(thing, member))
    commands = typer.main.get_command(app).commands
    flags = {
        name: [flag for each in command.params for flag in each.opts + each.secondary_opts]
        for name, command in commands.items()
    }
    return {"modules": modules, "commands": flags}


def hand_in(master, folder, opening=None):
    """The answers of a master sheet, as a student with an identifier would hand them in."""
    sheet = read_notebook(master)
    for cell in sheet.cells:
        cell.source = re.sub(r" *### (BEGIN|END) SOLUTION\n?", "", cell.source)
        cell.source = cell.source.replace('IDENTIFIER = ""', f'IDENTIFIER = "{folder.name}"')
        if cell.cell_type == "code":
            cell.outputs = []
    if opening:  # a hand-out opens in its own way, up to the first question
        first = next(k for k, cell in enumerate(sheet.cells) if "open_sheet(" in cell.source)
        blank = read_notebook(opening)
        last = next(k for k, cell in enumerate(blank.cells) if "open_sheet(" in cell.source)
        for cell in blank.cells:
            cell.source = cell.source.replace('IDENTIFIER = ""', f'IDENTIFIER = "{folder.name}"')
        sheet.cells[: first + 1], sheet.metadata = blank.cells[: last + 1], blank.metadata
    write_notebook(sheet, folder / master.name)


def store(root):
    def run(*words):
        subprocess.run([sys.executable, "-m", "tsedu", *map(str, words)], check=True)

    run("start", root / "course", "--copy-only", "--no-solutions")
    shutil.rmtree(root / "course" / "notebooks")  # heavy, and the record lists them
    shutil.copytree("docs/exam", root / "exam", ignore=shutil.ignore_patterns("__pycache__"))
    run("sheets", root / "exam" / "mock_exam.ipynb", "--out", root / "handout")
    for number, master in enumerate(sorted(Path("solutions").glob("*.ipynb"))):
        hand_in(master, root / "class" / f"s{number}")
    handout = root / "handout" / "mock_exam.ipynb"
    hand_in(root / "exam" / "mock_exam.ipynb", root / "class" / "e1", handout)
    questions = root / "exam" / "mock_exam.py"
    grade = "grade", root / "class", "--out", root / "results", "--questions", questions
    run(*grade)
    for entry in BY_HAND:
        enter(root / "results", *entry)
    run(*grade)
    shutil.rmtree(root / "exam" / "__pycache__", ignore_errors=True)
    (root / "surface.json").write_text(json.dumps(surface(), indent=1), "utf-8")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        store(Path(scratch))
        shutil.make_archive(sys.argv[1].removesuffix(".zip"), "zip", scratch)
