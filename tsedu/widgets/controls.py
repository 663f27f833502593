"""Sliders and menus, all of one size."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import ipywidgets


def slider(label: str, low: float, high: float, value: float, step: float = 1) -> Any:
    """A slider of whole numbers if `step` is an int, else with as many decimals as `step`."""
    options = {"min": low, "max": high, "value": value, "step": step} | _look(label)
    if isinstance(step, int):
        return ipywidgets.IntSlider(**options)
    decimals = len(f"{step:f}".rstrip("0").partition(".")[2])
    return ipywidgets.FloatSlider(readout_format=f".{decimals}f", **options)


def menu(label: str, options: Sequence[Any] | Mapping[str, Any], value: Any = None) -> Any:
    """A drop-down list of values, or of names for values."""
    choices = list(options.items() if isinstance(options, Mapping) else options)
    control = ipywidgets.Dropdown(options=choices, **_look(label))
    if value is not None:
        control.value = value
    return control


def switch(label: str, value: bool = False) -> Any:
    return ipywidgets.Checkbox(value, indent=False, **_look(label))


def number_box(label: str, low: int, high: int, value: int) -> Any:
    """A whole number to type, where a slider would be too coarse."""
    return ipywidgets.BoundedIntText(value, min=low, max=high, **_look(label))


def text_box(label: str, example: str) -> Any:
    """A line of text, which counts once Enter is pressed or the box is left."""
    return ipywidgets.Text(placeholder=example, continuous_update=False, **_look(label))


def wrapping(controls: Iterable[Any]) -> Any:
    """Controls side by side, on as many lines as they need."""
    return ipywidgets.Box(list(controls), layout={"flex_flow": "row wrap"})


def _look(label: str) -> dict[str, Any]:
    return {
        "description": label,
        "style": {"description_width": "initial"},
        "layout": {"width": "280px", "margin": "2px 16px 2px 0"},
    }
