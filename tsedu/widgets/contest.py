"""The widgets of lesson 08."""

import warnings
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import ipywidgets
import numpy as np
import pandas as pd
from IPython.display import display
from matplotlib.axes import Axes

import tsedu as ts
from tsedu import plots
from tsedu._support.dates import future_index
from tsedu._support.display import number
from tsedu._support.inputs import Array, as_vector, counted
from tsedu.automatic.lineup import Periods, entrants, main_period, run_contest
from tsedu.automatic.preparation import prepare
from tsedu.basics.calendar import periods_of
from tsedu.contest.evaluation import Backtest, Method
from tsedu.plots.contest import ranking
from tsedu.widgets.controls import menu, number_box, slider, switch, wrapping
from tsedu.widgets.explorer import Explorer, sentence
from tsedu.widgets.files import FileReader, download_link

MOST_VALUES = 2000  # the latest ones; more would make a click take minutes


def series_contest() -> Explorer:
    """All the methods on a chosen series: the winner's forecasts, and the ranking."""
    first = ["nile", "lake_huron", "sunspots", "dax"]
    apart = ["lynx", "approval"]  # the lesson sets the first last, and the second has gaps
    names = [*first, *(name for name in ts.catalogue().index if name not in [*first, *apart])]

    def draw(axes: list[Axes], name: str, horizon: int, origins: int, track: Any) -> str:
        x = ts.load(name)
        period = periods_of(x)
        result = _tracked(x.iloc[-MOST_VALUES:], period, horizon, origins, track, entrants(period))
        winner = _winner(result)
        plots.origins(x.iloc[-MOST_VALUES:], result, winner, ax=axes[0])
        ranking(result, ax=axes[1])
        return _verdict(result, winner)

    controls = {
        "name": menu("series", [*names, "lynx"]),
        "horizon": slider("horizon", 1, 24, 5),
        "origins": slider("origins", 1, 12, 3),
    }
    return Explorer(
        "the contest",
        draw,
        controls,
        mosaic="A;B",
        height=5.4,
        rebuild_on=list(controls),
        run_button="Run the contest",
    )


class OwnFile(Explorer):
    """A `reader`, then an Explorer of what it read, then a link to the `table` of forecasts.

    `outliers` holds a box for each gross outlier, to tick if it is real.
    """

    def __init__(self) -> None:
        self.reader, self.link = FileReader(self._file_changed), ipywidgets.HTML()
        self.table: pd.DataFrame | None = None
        self.outliers: dict[str, Any] = {}
        self._outlier_row = wrapping([])
        self._outputs: list[Any] = []
        self._contests: dict[tuple[Any, ...], Backtest] = {}
        controls = {
            "period": number_box("period (0: from the dates)", 0, 1000, 0),
            "horizon": number_box("horizon", 1, 1000, 12),
            "method": menu("forecast with", ["the combination", "the winner"]),
        }
        super().__init__(
            "your own file",
            self._study,
            controls,
            mosaic="AA;BC",
            height=5.6,
            rebuild_on=list(controls),
            run_button="Forecast",
        )
        self.reader.layout.max_width = self.picture.layout.max_width
        self.children: tuple[Any, ...] = (self.reader, *self.children, self._outlier_row, self.link)

    def redraw(self) -> None:
        super().redraw()
        # A saved notebook holds the still that came with the widget, so that is replaced.
        for output in self._outputs if self.problem is None else []:
            output.update(self._repr_mimebundle_(), raw=True, metadata={"own_work": True})

    def _ipython_display_(self, **options: Any) -> None:
        if hasattr(ipywidgets.Widget, "_repr_mimebundle_"):
            self._outputs.append(display(self._repr_mimebundle_(), raw=True, display_id=True))
        else:  # ipywidgets 7 shows no stills
            super()._ipython_display_(**options)

    def _file_changed(self) -> None:
        self._contests.clear()
        self._offer(())
        self.picture.layout.visibility = "hidden"
        self.controls["period"].value = 0
        self._changed("period")

    def _changed(self, name: str) -> None:
        self.table, self.link.value = None, ""
        super()._changed(name)

    def _offer(self, outliers: Sequence[tuple[str, float]]) -> list[str]:
        """Show a box for each outlier, and give the places of those that were ticked."""
        kept = [
            place for place, _ in outliers if place in self.outliers and self.outliers[place].value
        ]
        self.outliers = {
            place: switch(f"keep {number(value)} at {place}", place in kept)
            for place, value in outliers
        }
        for box in self.outliers.values():
            box.observe(lambda _: self._changed("period"), "value")
        label = [ipywidgets.Label("keep_outliers", layout={"width": "8em"})] if outliers else []
        self._outlier_row.children = (*label, *self.outliers.values())
        return kept

    def _study(self, axes: list[Axes], period: int, horizon: int, method: str, track: Any) -> str:
        if (x := self.reader.series) is None:
            raise ValueError("the file has not been read; see the message above")
        as_vector(x.dropna(), "the series", at_least=10, purpose="a contest")
        top, left, right = axes
        with warnings.catch_warnings(action="ignore", category=UserWarning):  # the notes say it all
            kept = self._offer(prepare(x, period or None).outliers)
            prepared = prepare(x, period or None, keep_outliers=kept)
            combination = ts.fit_auto(x, period or None, keep_outliers=kept)
            periods, s = prepared.periods, main_period(prepared.periods)
            latest = pd.Series(prepared.x).iloc[-max(MOST_VALUES, 6 * s) :]
            tested = min(horizon, len(latest) // 4)
            methods = entrants(periods, keep_outliers=bool(kept))  # the others are gaps by now
            if (key := (periods, tested, *kept)) not in self._contests:
                self._contests[key] = _tracked(latest, periods, tested, 4, track, methods)
        result = self._contests[key]
        ranking(result, ax=right).set_title("Contest")
        chosen = "combination" if method == "the combination" else _winner(result)
        diagnosis = _diagnose(prepared.filled, s, left)
        overruled = [f"Kept, as you asked: the value at {place}." for place in kept]
        lines = [
            " ".join(["Diagnosis.", *overruled, *combination.notes, combination.season, diagnosis]),
            _verdict(result, chosen)
            + f" It used the last {len(latest)} values." * (len(latest) < len(x)),
            f"Forecast of {self.reader.name} with {'the ' * (chosen == 'combination')}{chosen}.",
        ]
        model = combination if chosen == "combination" else methods[chosen](latest)
        ahead = model.forecast(horizon)
        plots.forecast(x, ahead, last=max(100, 3 * horizon), ax=top, ylabel=str(x.name or "")[:24])
        top.yaxis.label.set_parse_math(False)
        self.table = ahead.to_frame().set_axis(future_index(x.index, horizon)).rename_axis("time")
        self.link.value = download_link(self.table, "forecast.csv")
        return "\n".join(lines)


def own_file() -> Explorer:
    """Upload a file: it is read, diagnosed, put through the contest and forecast."""
    return OwnFile()


def _tracked(
    x: pd.Series,
    period: Periods,
    horizon: int,
    origins: int,
    track: Callable[..., Any],
    methods: dict[str, Method],
) -> Backtest:
    """The contest, moving the progress bar at each fit."""
    ticks = track(range(origins * len(methods)))

    def ticking(method: Method, past: pd.Series) -> Any:
        next(ticks)
        return method(past)

    try:
        timed = {name: partial(ticking, method) for name, method in methods.items()}
        return run_contest(x, period, horizon, origins=origins, methods=timed)
    finally:
        ticks.close()


def _winner(result: Backtest) -> str:
    if result.by_method["MAE"].isna().all():
        raise ValueError("no forecast of the contest could be scored; choose a longer horizon")
    return str(result.by_method["MAE"].idxmin())


def _verdict(result: Backtest, plotted: str) -> str:
    """A few sentences on the contest, and on the intervals of the method that is `plotted`."""
    scores, horizon, winner = result.by_method, result.forecasts["horizon"].max(), _winner(result)
    best, bar = scores.loc[winner], scores["MAE"].filter(regex="naive|drift").idxmin()
    margin = f"against {scores.loc[bar, 'MAE']:.4g} for {bar}"
    text = (
        f"Contest. Over {counted(int(best['origins']), 'origin')} and horizons up to {horizon}, "
        f"{winner} wins with an MAE of {best['MAE']:.4g}, "
        f"{'so nothing beat the naive methods' if winner == bar else margin}. "
    )
    if plotted != winner:
        text += f"The {plotted} has {scores.loc[plotted, 'MAE']:.4g}. "
    text += f"Its 95 % intervals held {scores.loc[plotted, 'coverage']:.0f} % of the values."
    for name, failures in result.failures.groupby("method", sort=False):
        cause = failures["message"].iloc[0].partition(": ")[2].partition("; ")[0]
        text += f" At {counted(len(failures), 'origin')}, {name} failed: {cause}."
    return text


def _diagnose(x: Array, period: int, ax: Axes) -> str:
    """Draw the ACF of x once it is differenced, and say what differences those are."""
    if not np.ptp(x):
        ax.set_axis_off()
        return "No ACF, as the series is constant."
    try:
        choice = ts.choose_differences(x, period)
        w = np.diff(ts.difference(x, period) if choice.D else x, choice.d)
        rho = ts.acf(w, min(max(20, 2 * period), len(w) // 2))
    except ValueError as error:
        ax.set_axis_off()
        return f"No ACF, as after differencing {sentence(str(error).partition('; ')[0])}"
    title = f"ACF after d = {choice.d}, D = {choice.D}"
    plots.stems(rho[1:], first=1, band=ts.white_noise_band(len(w)), ax=ax, title=title)
    return f"Differences to take: {choice.d} ordinary, {choice.D} seasonal."
