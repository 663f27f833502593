"""Files in and out of a widget: an upload that is read at once, and a link to download."""

import base64
import warnings
from collections.abc import Callable
from html import escape
from typing import Any

import ipywidgets
import pandas as pd

import tsedu as ts
from tsedu._support.dates import date_labels
from tsedu._support.inputs import counted
from tsedu.data import example_file
from tsedu.plots.style import RED
from tsedu.reading.advice import picture
from tsedu.reading.files import open_grids
from tsedu.reading.grid import Job
from tsedu.widgets.controls import menu, text_box, wrapping
from tsedu.widgets.explorer import paragraph, sentence


class FileReader(ipywidgets.VBox):
    """Reads the uploaded file, or the example until there is one, and then calls `on_read`.

    `series` is what `read_series` gave, or None; `report` says what was read, or what is wrong.
    `arguments` holds a control for each argument of `read_series`.
    """

    def __init__(self, on_read: Callable[[], None]) -> None:
        self.upload = ipywidgets.FileUpload(description="Your file", button_style="primary")
        self.arguments = {
            "column": text_box("column", "heading of the values"),
            "time": text_box("time", "heading of the dates"),
            "sheet": text_box("sheet", "name of the sheet"),
            "where": text_box("where", "country=France; sex=F"),
            "missing": text_box("missing", "closed; -1"),
            "encoding": text_box("encoding", "cp1251"),
            "date_order": _choice("date_order", "dmy", "mdy", "ymd"),
            "decimal": _choice("decimal", ".", ","),
            "repeated": _choice("repeated", "mean", "sum", "first", "last"),
            "separator": _choice("separator", ",", ";", "\t", "|", " ", ""),
            "wrapped": _choice("wrapped", True, False),
        }
        named = {
            "block": text_box("block", "first and last cells: B2:M9"),
            "direction": menu("direction", {"across": None, "down": "down"}),
            "start": text_box("start", "first date: 2016-01"),
            "step": text_box("step", "month, working day, 4 weeks"),
        }
        self.grid = ipywidgets.HTML()
        parts = [
            wrapping(self.arguments.values()),
            ipywidgets.HTML(paragraph("Or name the values yourself, on this grid:", "inherit")),
            self.grid,
            wrapping(named.values()),
        ]
        self.arguments |= named
        self._folded = ipywidgets.Accordion([ipywidgets.VBox(parts)], selected_index=None)
        self._folded.set_title(0, "How to read the file")
        self._text = ipywidgets.HTML()
        super().__init__([self.upload, self._text, self._folded])
        self.name, self._content = example_file().name, example_file().read_bytes()
        self._on_read = on_read
        self._read()
        self.upload.observe(self._uploaded, "value")
        for control in self.arguments.values():
            control.observe(self._changed, "value")

    def _uploaded(self, _: Any) -> None:
        files = self.upload.value
        if not isinstance(files, dict):  # as it is in ipywidgets 7
            files = {file["name"]: file for file in files}
        for name, file in files.items():
            if name != self.name:  # the arguments described another file
                for control in self.arguments.values():
                    control.unobserve(self._changed, "value")
                    blank = ("value", "") if isinstance(control, ipywidgets.Text) else ("index", 0)
                    control.set_trait(*blank)
                    control.observe(self._changed, "value")
            self.name, self._content = name, bytes(file["content"])
            self._changed(None)

    def _changed(self, _: Any) -> None:
        self._read()
        self._on_read()

    def _read(self) -> None:
        name, content = self.name, self._content
        self.series: pd.Series | None = None
        try:
            self.grid.value = ""
            self.grid.value = _grids(content, self._options())
            # The report says all that the reader warns of.
            with warnings.catch_warnings(action="ignore", category=UserWarning):
                x = ts.read_series(content, **self._options())
            first, last = date_labels(x.index[[0, -1]])
            lines = [f"{name}: {counted(len(x), 'value')}, {first} to {last}.", *x.attrs["notes"]]
            self.series, self.report = x, "\n".join(lines)
        except ValueError as error:
            self.report = f"{name} cannot be used yet. {sentence(str(error).splitlines()[0])}"
            self._folded.selected_index = 0
        self._text.value = paragraph(self.report, RED if self.series is None else "inherit")

    def _options(self) -> dict[str, Any]:
        options = {name: control.value for name, control in self.arguments.items()}
        for name, control in self.arguments.items():
            if isinstance(control, ipywidgets.Text):
                options[name] = _bare(control.value) or None
        if options["missing"]:
            options["missing"] = [_bare(code) for code in options["missing"].split(";")]
        if options["where"]:
            pairs = [pair.partition("=") for pair in options["where"].split(";") if pair.strip()]
            if not all(sign for _, sign, _ in pairs):
                raise ValueError("where has no = sign; type heading=value, as in country=France")
            options["where"] = {_bare(heading): _bare(value) for heading, _, value in pairs}
        return options


def download_link(table: pd.DataFrame, name: str) -> str:
    """A link that holds `table` as CSV. The browser saves it, and overwrites nothing."""
    data = base64.b64encode(table.to_csv(float_format="%.10g").encode()).decode()
    style = "font-size:1.15em;color:var(--jp-content-link-color);text-decoration:underline"
    return (
        f'<a download="{name}" href="data:text/csv;base64,{data}" style="{style}">Save {name}</a>'
    )


def _grids(content: bytes, options: dict[str, Any]) -> str:
    """Each sheet as the reader splits it, or only the chosen one."""
    try:
        sheets = open_grids(content, Job(options))
    except ValueError:  # the reading itself will say why
        return ""
    shown = [
        name for name, grid in sheets.items() if grid.rows and options["sheet"] in (None, name)
    ]
    text = "\n\n".join(f"{name}\n{picture(sheets[name])}".lstrip("\n") for name in shown)
    return f'<pre style="line-height:1.3;white-space:pre;overflow-x:auto">{escape(text)}</pre>'


def _choice(label: str, *values: str | bool) -> Any:
    return menu(label, {"automatic": None} | {repr(value): value for value in values})


def _bare(text: str) -> str:
    """Typed text without the quotes that the reader's messages put round it."""
    text = text.strip()
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] and text[0] in "'\"" else text
