"""Read a student's answers as plain data, which can be judged anywhere.

A probe says what to read: a name, with attributes to look up or inputs to call it on. Probes and
outcomes are JSON. This module imports nothing from tsedu, so that the marker can send its text to
a process in which tsedu may have been altered.
"""

import contextlib
import io
import itertools
import linecache
import numbers
import operator
import sys
import threading
import time
import traceback
import warnings
import weakref
from collections.abc import Iterator, Mapping, Sequence, Set
from functools import partial
from types import FrameType
from typing import Any

import numpy as np

MOST_VALUES = 200_000
BLANK = "blank (...)"  # the kind of a `...` inside an answer
# Seconds that a check waits for one call of a function, and for all of them.
PATIENCE = 4, 25


class TooSlow(BaseException):
    """Stops a function. It is no `Exception`, since the function may catch those."""


def collect(
    namespace: dict[str, Any], probe: dict[str, Any], *, timed: dict[str, Any] | None = None
) -> dict[str, Any]:
    """What `namespace` answers: `blank`, a `value`, or the `results` of calls up to a failure.

    Code from the namespace `timed` fails if it outlasts our `PATIENCE`. The marker gives none.
    """
    answer = namespace.get(probe["name"], ...)
    if answer is ...:
        return {"blank": True}
    outcome: dict[str, Any] = {}
    limit: Any = contextlib.nullcontext if timed is None else partial(_stopping, timed)
    # Prints and warnings would repeat for every input, and nbgrader takes a warning for a failure.
    with (
        contextlib.redirect_stdout(_Sink()),
        contextlib.redirect_stderr(_Sink()),
        warnings.catch_warnings(),
    ):
        warnings.simplefilter("ignore")
        try:
            if "calls" in probe and callable(answer):
                _call(answer, probe, outcome, limit)
            elif "attributes" in probe:
                outcome["value"] = _attributes(answer, probe["attributes"])
            else:
                outcome["value"] = plain(answer)
        except NotImplementedError as error:
            if not outcome.get("results"):
                return {"blank": True}
            outcome["error"] = _located(error, namespace)
        except (Exception, SystemExit, TooSlow) as error:
            outcome["error"] = _located(error, namespace)
        is_stuck = outcome.get("error", {}).get("type") == TooSlow.__name__
        if "results" in outcome and probe.get("spare") and not is_stuck:
            # In the marker too, where one that never ends would cost the marks of the others.
            with contextlib.suppress(TooSlow), _stopping(timed or namespace, PATIENCE[0]):
                outcome["spare"] = [_tried(answer, packed) for packed in probe["spare"]]
    return outcome


def plain(value: Any, depth: int = 0) -> Any:
    """`value` as numbers, text, lists and dicts; anything else as `{"object": its kind}`."""
    if value is None or isinstance(value, str):
        return value and str(value)[:1000]
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, complex | np.complexfloating):
        z = complex(value)
        return z.real if abs(z.imag) <= 1e-9 * max(1, abs(z)) else {"object": "complex number"}
    if isinstance(value, numbers.Number):
        return float(value)  # type: ignore[arg-type]
    if depth < 6 and not isinstance(value, type):
        if hasattr(value, "__array__"):
            array = np.asarray(value)
            if array.size > MOST_VALUES:
                return {"object": "very large array"}
            return plain(array.tolist(), depth + 1)
        if isinstance(value, Mapping):
            items = itertools.islice(value.items(), MOST_VALUES)
            return {str(key): plain(item, depth + 1) for key, item in items}
        if isinstance(value, Sequence | Iterator | Set):
            return [plain(item, depth + 1) for item in itertools.islice(value, MOST_VALUES)]
        with contextlib.suppress(Exception):
            return float(value)
    return {"object": BLANK if value is ... else type(value).__name__}


def pack(argument: Any) -> Any:
    """An argument as JSON that `unpack` turns back into the same kind of thing."""
    if isinstance(argument, np.ndarray):
        return {"array": argument.tolist(), "dtype": argument.dtype.name}
    if isinstance(argument, tuple):
        return {"tuple": [pack(item) for item in argument]}
    if isinstance(argument, list):
        return [pack(item) for item in argument]
    if isinstance(argument, np.generic):
        return argument.item()
    if argument is None or isinstance(argument, int | float | str):
        return argument
    raise TypeError(
        f"a case holds a {type(argument).__name__}; use numbers, text, lists, tuples and arrays"
    )


def unpack(packed: Any) -> Any:
    if isinstance(packed, list):
        return [unpack(item) for item in packed]
    if isinstance(packed, dict) and "tuple" in packed:
        return tuple(unpack(packed["tuple"]))
    return np.array(packed["array"], packed["dtype"]) if isinstance(packed, dict) else packed


def _attributes(answer: Any, names: list[str]) -> Any:
    try:
        return {name: plain(operator.attrgetter(name)(answer)) for name in names}
    except AttributeError:
        return {"object": type(answer).__name__}


def _call(function: Any, probe: dict[str, Any], outcome: dict[str, Any], limit: Any) -> None:
    def watch(frame: FrameType, event: str, _: Any) -> None:
        if event != "call":
            return
        if _in_tsedu(frame) and not _in_tsedu(frame.f_back) and _is_students_call(frame):
            names = frame.f_code.co_qualname.split(".")
            if "self" in frame.f_locals:
                names = [type(frame.f_locals["self"]).__name__, names[-1]]
            if not {"Sheet", "Given", "__getattr__", *probe["may_use"]} & set(names):
                outcome.setdefault("borrowed", names[0])
        elif forbidden:
            module, name = f"{frame.f_globals.get('__name__')}.", frame.f_code.co_name
            for entry, (package, _, last) in forbidden.items():
                named = name == last and module.startswith(f"{package}.")
                if (named or module.startswith(f"{entry}.")) and _is_students_call(frame):
                    outcome.setdefault("forbidden", entry)

    forbidden = {entry: entry.rpartition(".") for entry in probe.get("forbid", [])}
    outcome["results"], end = [], time.monotonic() + PATIENCE[1]
    for packed in probe["calls"]:
        arguments, before = unpack(packed), sys.getprofile()
        with limit(min(PATIENCE[0], end - time.monotonic())):
            sys.setprofile(before if probe["may_use"] is None else watch)
            try:
                outcome["results"].append(plain(function(*arguments)))
            finally:
                sys.setprofile(before)


@contextlib.contextmanager
def _stopping(namespace: dict[str, Any], seconds: float) -> Iterator[None]:
    """Stop the student's code at one of its lines: neither Windows nor a browser has alarms.

    To watch each line slows a tight loop eightfold, so a timer puts that off until time is up.
    """
    before, thread, deadline = sys.gettrace(), threading.get_ident(), time.monotonic() + seconds
    running, watching = True, False

    def trace(frame: FrameType, event: str, _: Any) -> Any:
        if not watching or frame.f_globals is not namespace:
            return None
        if event == "line" and time.monotonic() > deadline:
            raise stop()
        return trace

    def stop() -> TooSlow:
        # Python ends a trace that raises. If a bare `except:` drops the error, it must go on.
        weakref.finalize(error := TooSlow(), watch)
        return error

    def watch() -> None:
        nonlocal watching
        if watching := running:
            sys.settrace(trace)
            for frame, _ in traceback.walk_stack(sys._current_frames()[thread]):
                if frame.f_globals is namespace and frame.f_code.co_name != "<module>":
                    frame.f_trace = trace

    timer = threading.Timer(seconds, watch)
    try:
        timer.start()
    except RuntimeError:  # a browser has no threads either
        watching = True
    sys.settrace(trace)
    try:
        yield
    finally:
        running = False
        sys.settrace(before)
        timer.cancel()


def _tried(function: Any, packed: Any) -> Any:
    """A spare call only tells what is wrong, so its failure is no error."""
    with contextlib.suppress(Exception, SystemExit):
        return plain(function(*unpack(packed)))
    return None


def _is_students_call(frame: FrameType) -> bool:
    """Not one that an import makes, nor a function of tsedu's that the student may use."""
    caller = frame.f_back
    while caller is not None and caller.f_globals is not globals():
        if _in_tsedu(caller) or caller.f_code.co_filename.startswith("<frozen importlib"):
            return False
        caller = caller.f_back
    return True


def _in_tsedu(frame: FrameType | None) -> bool:
    if frame is None or frame.f_globals is globals():
        return False
    # The marker stands in for `display` and its like, which are the student's to call.
    package, *inside = str(frame.f_globals.get("__name__")).split(".")
    return package == "tsedu" and inside[:1] != ["classroom"]


def _located(error: BaseException, namespace: dict[str, Any]) -> dict[str, Any]:
    """The exception, at the last line of the student's own that it passed through."""
    kind = type(error).__name__
    found: dict[str, Any] = {"type": kind, "text": f"{kind}: {error}"[:500]}
    for frame, line in traceback.walk_tb(error.__traceback__):
        if frame.f_globals is namespace:
            code = linecache.getline(frame.f_code.co_filename, line).strip()
            found |= {"line": line, "code": code[:200]}
    return found


class _Sink(io.TextIOBase):
    def write(self, text: str) -> int:
        return len(text)
