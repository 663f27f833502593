"""Buttons under a check that is not right yet: a hint, the worked solution, practice."""

from collections.abc import Callable, Mapping
from typing import Any

from IPython import get_ipython
from IPython.display import display

from tsedu.checks.feedback import as_html

Ways = Mapping[str, tuple[str, Callable[[], Any]]]  # by label: the call, and what makes it


def offer_below(verdict: object, ways: Ways) -> None:
    """If the running cell shows `verdict`, add the buttons as an output of their own.

    A saved widget may not open again, and must not take the verdict with it.
    """
    if (shell := get_ipython()) is None or not hasattr(shell, "kernel") or not ways:
        return

    def after(cell: Any) -> None:
        shell.events.unregister("post_run_cell", after)
        if cell is not None and cell.result is verdict:
            calls = "Stuck? Run " + " or ".join(f"`{call}`" for call, _ in ways.values()) + "."
            still = {"text/plain": calls, "text/html": f"<small>{as_html(calls)}</small>"}
            display(_buttons(ways) | still, raw=True, metadata={"still": True})

    shell.events.register("post_run_cell", after)


def _buttons(ways: Ways) -> dict[str, Any]:
    import ipywidgets  # here, so that a sheet opens without it

    if not hasattr(ipywidgets.Widget, "_repr_mimebundle_"):  # ipywidgets 7
        return {}
    page, buttons = ipywidgets.HTML(layout={"margin": "0"}), []

    def show(button: Any) -> None:
        shown = ways[button.description][1]()._repr_html_()
        page.value = f'<div style="line-height:1.45;margin-top:0.4em">{shown}</div>'

    for label, (call, _) in ways.items():
        buttons.append(ipywidgets.Button(description=label, tooltip=call, layout={"width": "auto"}))
        buttons[-1].on_click(show)
    return ipywidgets.VBox([ipywidgets.HBox(buttons), page])._repr_mimebundle_()
