"""Where the modules of earlier releases went. Their old paths keep working."""

import importlib
import importlib.util
import re
import sys
from collections.abc import Callable
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

# The old path is gone: importing it gives the new module itself.
MOVED = {
    "accuracy": "basics.accuracy",
    "arma_prediction": "arma.prediction",
    "banded": "arma.banded",
    "basics.screening": "automatic.screening",
    "boxjenkins.climbing": "boxjenkins.optimiser.climbing",
    "boxjenkins.preparation": "automatic.preparation",
    "boxjenkins.search": "boxjenkins.optimiser.search",
    "boxjenkins.starts": "boxjenkins.optimiser.starts",
    "checks.collect": "checks.judging.collect",
    "checks.compare": "checks.judging.compare",
    "checks.diagnosis": "checks.causes.diagnosis",
    "checks.edits": "checks.authoring.edits",
    "checks.entry": "checks.judging.entry",
    "checks.forms": "checks.judging.forms",
    "checks.models": "checks.judging.models",
    "checks.own": "checks.authoring.loading",
    "checks.parts": "checks.judging.parts",
    "checks.question": "checks.authoring.question",
    "checks.relations": "checks.causes.relations",
    "checks.sheets": "checks.questions",
    "checks.slips": "checks.causes.slips",
    "checks.steps": "checks.causes.steps",
    "classroom.export": "classroom.site.export",
    "classroom.marking.kernel": "classroom.marking.running.runner",
    "classroom.sheets": "classroom.blanks",
    "combination": "automatic.combination",
    "contest.combination": "automatic.combination",
    "contest.lineup": "automatic.lineup",
    "contest.members": "automatic.members",
    "contest.seasons": "automatic.seasons",
    "correlation": "basics.correlation",
    "data.reader": "reading.reader",
    "decomposition": "basics.decomposition",
    "difference_equations": "arma.difference_equations",
    "evaluation": "contest.evaluation",
    "forecast": "basics.forecast",
    "innovations": "prediction.innovations",
    "kernel_tuning": "kernel.tuning",
    "levinson": "prediction.levinson",
    "naive": "basics.naive",
    "reading.spacing": "reading.times",
    "simulation": "arma.simulation",
}
# The old path is still in use, and takes the names that it lacks from the new one.
SPLIT = {
    "arma": "arma.process",
    "boxjenkins": "automatic.order_search",
    "boxjenkins.selection": "automatic.order_search",
    "checks.sheet": "checks.opening",
    "contest": "automatic.lineup",
    "kernel": "kernel.predictor",
    "prediction": "prediction.projection",
}


def old_names(module: str) -> Callable[[str], Any]:
    """A `__getattr__` for `module`: its submodules, old or new, and the names that left it."""
    home = SPLIT.get(module.removeprefix("tsedu."))

    def find(name: str) -> Any:
        if name == "__all__" and home:  # asked for by `import *`
            names = vars(importlib.import_module(f"tsedu.{home}")) | vars(sys.modules[module])
            moved = (f"tsedu.{old}".rpartition(".") for old in MOVED)
            submodules = [child for parent, _, child in moved if parent == module]
            return [name for name in [*names, *submodules] if not name.startswith("_")]
        if not name.startswith("__"):
            try:
                return importlib.import_module(f"{module}.{name}")
            except ModuleNotFoundError as error:
                if error.name != f"{module}.{name}":
                    raise
            if home:
                return getattr(importlib.import_module(f"tsedu.{home}"), name)
        raise AttributeError(f"module {module!r} has no attribute {name!r}")

    return find


class _OldPaths:
    """An import hook. It comes before Python's own, which would load a moved file twice."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        # The questions of a sheet were a module, and are now a package beside its master.
        if sheet := re.fullmatch(r"tsedu\.checks\.(?:questions|sheets)\.s(\w+)", name):
            loading = importlib.import_module("tsedu.checks.authoring.loading")
            if sheet[1] not in loading.sheet_names():
                return None
            target = loading.course_module(sheet[1]).__name__
            return ModuleSpec(name, self, loader_state=target)  # type: ignore[arg-type]
        for old, new in MOVED.items():
            if f"{name}.".startswith(f"tsedu.{old}."):
                target = name.replace(f"tsedu.{old}", f"tsedu.{new}", 1)
                found = importlib.util.find_spec(target)
                return found and ModuleSpec(name, self, loader_state=target)  # type: ignore[arg-type]
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__
        sys.modules[module.__name__] = importlib.import_module(module.__spec__.loader_state)


sys.meta_path.insert(0, _OldPaths())
