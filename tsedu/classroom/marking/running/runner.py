"""Run a student's cells as IPython would, and read their answers, but draw and judge nothing.

Requests and replies are lines of JSON. Nothing that is sent from here is trusted by the marker.
"""

import ast
import asyncio
import base64
import contextlib
import importlib
import importlib.util
import inspect
import os
import re
import sys
import warnings
from collections.abc import Iterator
from functools import partial
from json import dumps, loads
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import psutil
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

import tsedu.checks.sheet
from tsedu.checks.authoring.loading import questions_of, sheet_names
from tsedu.checks.handout import Handout
from tsedu.checks.practice import Practice
from tsedu.classroom.marking.running.channel import LARGEST_REPLY

LARGEST_WRITTEN_FILE = 100_000_000

_USUAL_IMPORTS = """
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import tsedu as ts
from tsedu import plots
from tsedu.checks import open_sheet
"""
# IPython takes a cell magic on the first line only, where a blank has its comment.
_COMMENTS_ABOVE_MAGIC = re.compile(r"\A([ \t]*(#.*)?\n)+(?=%%)")
_IGNORED_MAGICS = {
    "line": "pip conda mamba micromamba uv matplotlib sx system config load_ext autoreload",
    "cell": "bash sh script cmd sx system !",
}


class _QuietShell(InteractiveShell):
    """It runs no `!command`, and spends no time on what `display` would show."""

    def system(self, *_: Any, **__: Any) -> None:
        return None

    def getoutput(self, *_: Any, **__: Any) -> Any:
        return []

    def init_display_formatter(self) -> None:
        super().init_display_formatter()
        vars(self.display_formatter)["format"] = lambda *_, **__: ({}, {})


class Runner:
    """Made once, before any student's code is known; `serve` then runs one notebook."""

    def __init__(self) -> None:
        config = Config({"HistoryManager": {"enabled": False}})
        self.shell: Any = _QuietShell.instance(config=config)
        for kind, names in _IGNORED_MAGICS.items():
            self.shell.magics_manager.magics[kind].update(dict.fromkeys(names.split(), _ignore))
        self.namespace: dict[str, Any] = self.shell.user_ns
        self.namespace |= {"exit": sys.exit, "quit": sys.exit}
        self.outputs = [self.namespace.get(name) for name in ("_", "__", "___")]
        self.before: dict[str, Any] = {}
        self.absent: set[str] = set()  # names that only the student's own machine could define
        self.collector = _private_copy("tsedu.checks.judging.collect")

    def serve(self, incoming: int, outgoing: int) -> None:
        nothing = os.open(os.devnull, os.O_RDWR)
        for stream in 0, 1, 2:
            os.dup2(nothing, stream)
        # A child of the student's must neither answer for this runner nor hide its death.
        for channel in incoming, outgoing:
            os.set_inheritable(channel, False)
            if hasattr(os, "register_at_fork"):
                os.register_at_fork(after_in_child=partial(os.dup2, nothing, channel))
        with open(incoming, "rb") as requests, open(outgoing, "wb") as self.replies:
            for line in requests:
                request = loads(line)
                self.send(getattr(self, request.pop("do"))(**request))

    def send(self, reply: dict[str, Any]) -> None:
        line = dumps(reply).encode()
        if len(line) >= LARGEST_REPLY:
            line = dumps({"error": {"text": "the answer is far too large"}, "results": []}).encode()
        self.replies.write(line + b"\n")
        self.replies.flush()

    def open(
        self,
        sheet: str,
        edition: int | None,
        identifier: str,
        handout: str | None,
        files: dict[str, str],
        memory: int,
    ) -> dict[str, Any]:
        """Do what the sheet's first cells do, so that they may be moved or deleted."""
        opened: Any = (
            Handout(handout, identifier, self.namespace)
            if handout
            else tsedu.checks.sheet.Sheet(questions_of(sheet, edition), identifier, self.namespace)
        )
        opened.check = opened.score = opened.hint = opened.solution = opened.restore = _ignore
        for name in "check", "solution":
            setattr(Practice, name, _ignore)
        tsedu.checks.open_sheet = tsedu.checks.opening.open_sheet = lambda *_, **__: opened
        exec(_USUAL_IMPORTS, self.namespace)
        self.namespace |= {"sheet": opened, "IDENTIFIER": identifier, "HANDOUT": handout}
        _lay_out(files)
        sys.path.insert(0, "")
        _limit_resources(memory)
        return {}

    def run(self, code: str, until: int | None = None) -> dict[str, Any]:
        """Run a cell, or only its first `until` statements; each is announced before it starts."""
        self.before = before = dict(self.namespace)
        reply: dict[str, Any] = {"errors": [], "reads": [], "stopped": False, "stub": False}
        line = 1
        try:
            python = self.shell.transform_cell(_COMMENTS_ABOVE_MAGIC.sub("", code))
            file = self.shell.compile.cache(python, len(code), raw_code=code)
            tree = ast.parse(python, file)
            reply["reads"] = sorted(_names(tree, ast.Load))
            for number, statement in enumerate(tree.body[:until]):
                line = statement.lineno
                self.send({"at": number, "line": line})
                try:
                    value = self._execute(statement, file)
                    if statement is tree.body[-1] and not python.rstrip().endswith(";"):
                        self._keep_output(value)
                except (ImportError, OSError, EOFError, NameError) as error:
                    if isinstance(error, NameError) and error.name not in self.absent:
                        raise
                    self.absent |= _names(statement, ast.Store)
                    reply["errors"].append(_described(error, line))
        except MemoryError:
            return {"out_of_memory": True}
        except BaseException as error:
            reply["errors"].append(_described(error, line))
            reply["reads"] += [error.name] if isinstance(error, NameError) else []
            reply |= {"stopped": True, "stub": isinstance(error, NotImplementedError)}
        with contextlib.suppress(Exception):
            plt.close("all")
        now = self.namespace
        changed = [name for name in [*before, *now] if before.get(name, now) is not now.get(name)]
        return reply | {"changed": [name for name in changed if isinstance(name, str)]}

    def undo(self, names: list[str]) -> dict[str, Any]:
        """Give `names` the values that they had before the last cell."""
        self.namespace |= {name: self.before[name] for name in names if name in self.before}
        return {}

    def collect(self, probe: dict[str, Any]) -> dict[str, Any]:
        outcome = self.collector.collect(self.namespace, probe)
        starved = outcome.get("error", {}).get("type") == "MemoryError"
        return {"out_of_memory": True} if starved else outcome

    def _execute(self, statement: ast.stmt, file: str) -> Any:
        """Gives the value of an expression."""
        with self.shell.compile.extra_flags(ast.PyCF_ALLOW_TOP_LEVEL_AWAIT):
            if isinstance(statement, ast.Expr):
                compiled = self.shell.compile(ast.Expression(statement.value), file, "eval")
            else:
                compiled = self.shell.compile(ast.Module([statement], []), file, "exec")
        with self.shell.builtin_trap:
            value = eval(compiled, self.namespace)
            return asyncio.run(value) if compiled.co_flags & inspect.CO_COROUTINE else value

    def _keep_output(self, value: Any) -> None:
        """As IPython does: in `_`, `__` and `___`, unless the student has taken those names."""
        names = "_", "__", "___"
        held = zip(names, self.outputs, strict=True)
        if value is not None and all(self.namespace.get(name) is kept for name, kept in held):
            self.outputs = [value, *self.outputs[:2]]
            self.namespace.update(zip(names, self.outputs, strict=True))


def _lay_out(files: dict[str, str]) -> None:
    """Put what the student handed in beside the notebook into the scratch folder."""
    for name, content in files.items():
        with contextlib.suppress(OSError, ValueError):
            if (path := Path(name).resolve()).is_relative_to(Path.cwd().resolve()):
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(base64.b64decode(content))
    importlib.invalidate_caches()


def _names(tree: ast.AST, context: type) -> set[str]:
    def found() -> Iterator[str]:
        for node in ast.walk(tree):
            if isinstance(node, ast.Name) and isinstance(node.ctx, context):
                yield node.id
            elif isinstance(node, ast.alias) and context is ast.Store:
                yield node.asname or node.name.partition(".")[0]

    return set(found())


def _described(error: BaseException, line: int) -> tuple[int, str, str]:
    """Its line, its class and its message."""
    if isinstance(error, SyntaxError):
        return error.lineno or line, type(error).__name__, str(error.msg)
    if isinstance(error, EOFError):
        return line, "", "nobody can answer input() while a sheet is marked"
    return line, type(error).__name__, str(error)[:300].rstrip(": ")


def _limit_resources(memory: int) -> None:
    """The marker also watches the memory, where the system has no such limits."""
    with contextlib.suppress(ImportError):
        import resource

        for kind, most in [
            (resource.RLIMIT_CORE, 0),
            (resource.RLIMIT_FSIZE, LARGEST_WRITTEN_FILE),
            (resource.RLIMIT_AS, psutil.Process().memory_info().vms + memory),
        ]:
            with contextlib.suppress(ValueError, OSError):
                resource.setrlimit(kind, (most, most))


def _private_copy(name: str) -> Any:
    spec: Any = importlib.util.find_spec(name)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def warm_up() -> None:
    """Pay once for what every sheet imports, and for what a first figure sets up."""
    for module in "tsedu.plots", "tsedu.widgets":
        with contextlib.suppress(Exception):
            importlib.import_module(module)
    for name in sheet_names():
        with contextlib.suppress(Exception):
            questions_of(name)
    for name in tsedu.__all__:
        getattr(tsedu, name)
    plt.subplots()[1].plot([0, 1])
    plt.close("all")
    warnings.filterwarnings("ignore", "FigureCanvasAgg is non-interactive")


def _ignore(*_: Any, **__: Any) -> None:
    return None
