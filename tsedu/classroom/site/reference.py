"""The library's reference, from its docstrings."""

import dataclasses
import functools
import importlib
import inspect
import re
from collections import defaultdict
from collections.abc import Iterator
from html import escape
from typing import Any

from nbconvert.filters import markdown2html

from tsedu.classroom.site.chapters import with_anchors

# What a user imports, and the prefix that the lessons give it.
PUBLIC = {"tsedu": "ts.", "tsedu.plots": "plots.", "tsedu.widgets": "widgets.", "tsedu.checks": ""}


def reference() -> str:
    """HTML for each public name and each class that one returns, package by package."""
    packages: dict[str, dict[Any, str]] = defaultdict(dict)
    for path, prefix in PUBLIC.items():
        module = importlib.import_module(path)
        for name in module.__all__:
            if callable(thing := getattr(module, name)):
                packages[_package(thing)][thing] = prefix + name
    waiting = [thing for things in packages.values() for thing in things]
    for thing in waiting:
        for result in _results(thing):
            if result not in (things := packages[_package(result)]):
                things[result] = result.__name__
                waiting.append(result)

    html = []
    for package in sorted(packages, key=lambda name: (name in PUBLIC, "._" in name, name)):
        about = "" if "._" in package else _prose(importlib.import_module(package))
        html += [f"<h2>{package.removeprefix('tsedu.').lstrip('_')}</h2>", about]
        html += [_entry(thing, name) for thing, name in packages[package].items()]
    return with_anchors("\n".join(html))


def _package(thing: Any) -> str:
    return ".".join(thing.__module__.split(".")[:2])


def _results(thing: Any) -> Iterator[type]:
    """The library's own classes that `thing`, or a method of it, is declared to return."""
    for function in _members(thing).values() if inspect.isclass(thing) else [thing]:
        declared = getattr(function, "__annotations__", {}).get("return")
        if isinstance(declared, str):  # as it is wherever annotations are postponed
            declared = inspect.unwrap(function).__globals__.get(declared)
        if inspect.isclass(declared) and declared.__module__.startswith("tsedu."):
            yield declared


def _members(kind: type) -> dict[str, Any]:
    """The public methods and properties of a class, but for those that other libraries gave it."""
    ours = [base for base in reversed(kind.__mro__) if base.__module__.startswith("tsedu.")]
    return {
        name: member
        for base in ours
        for name, member in vars(base).items()
        if not name.startswith("_")
        and (inspect.isfunction(member) or isinstance(member, property | functools.cached_property))
    }


def _entry(thing: Any, name: str) -> str:
    html = [f"<h3><code>{name}</code></h3>"]
    is_result = inspect.isclass(thing) and not any(
        thing.__name__ in importlib.import_module(path).__all__ for path in PUBLIC
    )
    if not is_result:
        html.append(f'<p class="signature">{_call(name, thing)}</p>')
    html.append(_prose(thing))
    members = _members(thing) if inspect.isclass(thing) else {}
    bare = [name for name, each in members.items() if not each.__doc__ and not callable(each)]
    fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
    if held := [*(field.name for field in fields if field.name[0] != "_"), *bare]:
        html.append(f"<p>Holds {', '.join(f'<code>.{name}</code>' for name in held)}.</p>")
    if rows := [
        f"<dt>{_call(f'.{name}', each)}</dt><dd>{_prose(each)}</dd>"
        for name, each in members.items()
        if name not in bare
    ]:
        html.append(f"<dl>{''.join(rows)}</dl>")
    return "\n".join(html)


def _call(name: str, thing: Any) -> str:
    """The call without its annotations, which run to many lines, and a link to what it gives."""
    if not callable(thing) or (inspect.isclass(thing) and issubclass(thing, Exception)):
        return f"<code>{name}</code>"
    bare = [
        each.replace(annotation=each.empty)
        for each in inspect.signature(thing).parameters.values()
        if each.name != "self"
    ]
    call = re.sub(r"<function (\S+) at \w+>", r"\1", f"{name}{inspect.Signature(bare)}")
    results = [] if inspect.isclass(thing) else [result.__name__ for result in _results(thing)]
    anchors = [f"ts.{r}" if r in importlib.import_module("tsedu").__all__ else r for r in results]
    return f"<code>{escape(call)}</code>" + "".join(
        f' → <a href="#{anchor}">{result}</a>'
        for anchor, result in zip(anchors, results, strict=True)
    )


def _prose(thing: Any) -> str:
    """A docstring as HTML. Only `code`, lists and examples are markup: x_1 * y_1 stays as typed."""
    html = []
    text = inspect.cleandoc(thing.__doc__ or "")
    if dataclasses.is_dataclass(thing) and text.startswith(f"{getattr(thing, '__name__', '')}("):
        return ""  # not a docstring, but the signature that stands in for one
    for block in filter(None, re.split(r"\n\s*\n", text)):
        if block.lstrip().startswith(">>>"):
            html.append(markdown2html(f"```pycon\n{block}\n```"))
        elif block.startswith("  "):
            html.append(f"<pre>{escape(block)}</pre>")
        else:
            block = re.sub(r"`([^`]+)`", r"<code>\1</code>", escape(block))
            html.append(
                "<p>" + re.sub(r"\n(?=- )|(?<=\.)\n(?=\w+(, \w+)*: )", "<br>", block) + "</p>"
            )
    return "\n".join(html)
