"""The frame of every widget: controls, a figure that follows them, and a caption."""

import base64
import re
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from html import escape
from typing import Any

import ipywidgets

from tsedu.plots.style import HEIGHT, RED, WIDTH
from tsedu.widgets.canvas import Canvas


class Explorer(ipywidgets.VBox):
    """Shows `draw(axes, **settings)`, which returns the caption, for the values of `controls`.

    - `draw` raises ValueError for a setting that makes no sense; its message is shown instead.
    - `actions` are buttons: each maps the settings to new values for some controls.
    - `rebuild_on` names the controls that change the kind of an axis (dates or numbers, linear or
      log) or the room that labels need. Axes are otherwise reused, with their labels and scales.
    - With `run_button`, nothing is drawn again until it is pressed, and `draw` also receives
      `track`, which wraps a list to move a progress bar.
    """

    def __init__(
        self,
        title: str,
        draw: Callable[..., str],
        controls: Mapping[str, Any],
        *,
        mosaic: str = "A",
        height: float = HEIGHT,
        actions: Mapping[str, Callable[..., Mapping[str, Any]]] | None = None,
        rebuild_on: Sequence[str] = (),
        run_button: str | None = None,
        **grid: Any,
    ) -> None:
        self.title, self.controls, self.caption = title, dict(controls), ""
        self.problem: str | None = None
        self.is_slow = run_button is not None
        self._draw, self._rebuild_on, self._paused = draw, rebuild_on, False
        self._canvas = Canvas(mosaic, height, **grid)
        width = {"width": "100%", "max_width": f"{100 * WIDTH:.0f}px"}
        self.picture = ipywidgets.Image(format="png", layout=width | {"margin": "0"})
        self._text = ipywidgets.HTML(layout=width | {"margin": "0"})
        self._bar = ipywidgets.FloatProgress(max=1, layout={"visibility": "hidden"})
        self.buttons = {
            label: _button(label, lambda action=action: self.set(**action(**self.settings)))
            for label, action in (actions or {}).items()
        }
        if run_button:
            self.buttons[run_button] = _button(run_button, self.redraw)
        row = [*self.controls.values(), *self.buttons.values(), *[self._bar] * self.is_slow]
        panel = ipywidgets.Box(row, layout=width | {"flex_flow": "row wrap", "margin": "0"})
        super().__init__([panel, self.picture, self._text])
        for name, control in self.controls.items():
            control.observe(lambda _, name=name: self._changed(name), "value")
        self.redraw()

    @property
    def settings(self) -> dict[str, Any]:
        return {name: control.value for name, control in self.controls.items()}

    def set(self, **settings: Any) -> None:
        """Move several controls, and draw once."""
        self._paused = True
        try:
            for name, value in settings.items():
                self.controls[name].value = value
        finally:
            self._paused = False
        self.redraw()

    def redraw(self) -> None:
        settings = self.settings | ({"track": self._track} if self.is_slow else {})
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            try:
                caption = self._canvas.draw(lambda axes: self._draw(axes, **settings))
            except ValueError as error:
                self.problem = caption = sentence(error)
            else:
                self.problem, self.picture.value = None, self._canvas.png()
        cautions = [sentence(each.message) for each in caught if each.category is UserWarning]
        self.caption = "\n".join([caption, *dict.fromkeys(cautions)])
        self.picture.layout.visibility = "hidden" if self.problem else "visible"
        self._say(self.caption, RED if self.problem else "inherit")

    def _changed(self, name: str) -> None:
        if name in self._rebuild_on:
            self._canvas.reset()
        if self.is_slow:
            self._say(f"The settings have changed: press “{list(self.buttons)[-1]}”.", RED)
        elif not self._paused:
            self.redraw()

    def _say(self, text: str, color: str) -> None:
        self._text.value = paragraph(text, color)

    def _track(self, items: Sequence[Any]) -> Iterator[Any]:
        self._bar.layout.visibility = "visible"
        try:
            for done, item in enumerate(items):
                self._bar.value = done / len(items)
                yield item
        finally:
            self._bar.layout.visibility = "hidden"

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        """The live widget, with a still picture for pages that run no Python."""
        settings = ";  ".join(
            f"{control.description} = {_reading(control)}"
            for control in self.controls.values()
            if not isinstance(control.value, tuple) or hasattr(control, "label")
        )
        footer = f"{self.caption}\n▶ Run this cell to move the controls.  {settings}"
        return super()._repr_mimebundle_(**options) | {
            "text/plain": f"<widget: {self.title}>",
            "image/png": base64.b64encode(self._canvas.png(footer)).decode(),
        }


def _button(label: str, action: Callable[..., None]) -> ipywidgets.Button:
    button = ipywidgets.Button(description=label, layout={"width": "auto"})
    button.on_click(lambda _: action())
    return button


def _reading(control: Any) -> str:
    if hasattr(control, "label"):
        return str(control.label)
    if isinstance(control.value, bool):
        return "on" if control.value else "off"
    return f"{control.value:g}" if isinstance(control.value, float) else str(control.value)


def paragraph(text: str, color: str) -> str:
    """HTML that shows `text` as it is."""
    style = f"font-size:1.15em;line-height:1.5;white-space:pre-wrap;color:{color}"
    return f'<div style="{style}">{escape(text)}</div>'


def sentence(message: object) -> str:
    """A library message as a sentence; a symbol that opens it, such as x or φ, keeps its case."""
    text = str(message).rstrip(".") + "."
    return text[0].upper() + text[1:] if re.match(r"(a|[a-z]{2,}) (?!=)", text) else text
