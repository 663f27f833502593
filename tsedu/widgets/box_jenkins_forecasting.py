"""The widgets of lesson 05b."""

import warnings
from functools import cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from scipy.signal import lfilter

import tsedu as ts
from tsedu._support.display import p_value
from tsedu._support.inputs import Array
from tsedu.boxjenkins import Validation
from tsedu.plots.box_jenkins import check_panel
from tsedu.plots.style import BLUE, GREY, INK, RED
from tsedu.widgets.canvas import pin_labels
from tsedu.widgets.controls import menu, slider
from tsedu.widgets.explorer import Explorer

_HIDDEN = 10


def arima_workbench() -> Explorer:
    """Choose (p, d, q); see every verdict, and the forecast of ten hidden years."""
    shown = {
        "log lynx": np.log(ts.load("lynx")),
        "Lake Huron": ts.load("lake_huron"),
        "Nile": ts.load("nile"),
        "sunspots": ts.load("sunspots"),
    }
    units = {name: x.attrs["unit"] for name, x in shown.items()} | {"log lynx": "log of the catch"}
    # Years as plain numbers draw faster than dates.
    shown = {name: x.set_axis(x.index.year) for name, x in shown.items()}

    @cache
    def study(name: str, order: tuple[int, int, int]) -> tuple[Validation, Array, str]:
        """The checks; the forecast and its two bounds; the caption."""
        past, future = np.split(shown[name].to_numpy(), [-_HIDDEN])
        # A model's cautions are among the verdicts already.
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            model = ts.fit_arima(past, order)
        report, ahead = ts.validate(model), model.forecast(_HIDDEN)
        failed = ", ".join(report.table.index[~report.table["passed"]])
        verdict = f"fails: {failed}" if failed else "passes every check"
        whiteness = p_value(report.ljung_box_pvalues.iloc[-1])
        caption = (
            f"{model.name} {verdict}.\nLjung-Box p-value {whiteness}. "
            f"AIC {model.aic:.1f}, BIC {model.bic:.1f} (compare at equal d only).\n"
            f"RMSE on the hidden years: {ts.rmse(future, ahead.mean):.4g}."
        )
        return report, np.array([ahead.mean, *ahead.interval()]), caption

    def draw(axes: list[Axes], name: str, p: int, d: int, q: int) -> str:
        report, (middle, lower, upper), caption = study(name, (p, d, q))
        years, x = shown[name].index.to_numpy()[-60:], shown[name].to_numpy()[-60:]
        seen, hidden = slice(-_HIDDEN), slice(-_HIDDEN, None)
        top, left, right = axes
        # Not plots.forecast: its legend would take a fifth of the redraw.
        top.plot(years[seen], x[seen], color=INK, linewidth=1.4)
        top.fill_between(years[hidden], lower, upper, color=BLUE, alpha=0.2, linewidth=0)
        top.plot(years[hidden], middle, color=BLUE)
        top.plot(years[hidden], x[hidden], "o", color=RED, ms=4)
        top.set(title="Forecast, and hidden years (dots)", ylabel=units[name])
        top.xaxis.set_major_locator(MaxNLocator(3, steps=[1, 2.5, 5]))
        top.yaxis.set_major_locator(MaxNLocator(3))
        check_panel("ACF", report, left)
        left.set(title=f"Residual {left.get_title('left')}", xticks=[1, 10])
        left.set(ylim=(-1.05, 1.05), yticks=[-1, 0, 1])
        check_panel("Jarque-Bera", report, right)
        right.set(xticks=[-2, 2], yticks=[-2, 2], ylabel="")
        # The same room for every series, so that the layout is made once.
        for ax, room in zip(axes, (52, 28, 28), strict=True):
            pin_labels(ax, room)
        return caption

    controls = {
        "p": slider("p", 0, 2, 1),
        "d": slider("d", 0, 2, 0),
        "q": slider("q", 0, 2, 0),
        "name": menu("series", list(shown)),
    }
    return Explorer("the ARIMA workbench", draw, controls, mosaic="AA;BC", height=4.8)


def interval_width() -> Explorer:
    """The interval of an AR(1) against φ and the horizon, with futures that it should hold."""
    noise, last = np.random.default_rng(5).normal(size=(1000, 40)), 4.0

    def draw(axes: list[Axes], phi: float, horizon: int) -> str:
        left, right = axes
        h, process = np.arange(41), ts.ARMA([phi])
        mean = last * phi**h
        half = 1.96 * np.sqrt(np.r_[0, np.cumsum(process.psi(39) ** 2)])
        futures = mean + np.pad(lfilter([1], [1, -phi], noise), [(0, 0), (1, 0)])
        seen = slice(horizon + 1)
        left.plot(h[seen], futures[:12, seen].T, color=GREY, linewidth=0.7)
        left.fill_between(h[seen], (mean - half)[seen], (mean + half)[seen], color=BLUE, alpha=0.2)
        left.plot(h[seen], mean[seen], color=BLUE)
        left.set(
            title="The forecast from X = 4, and 12 futures", xlabel="horizon h", ylabel="value"
        )
        left.set(xlim=(0, 40), ylim=(-12, 18), xticks=[0, 20, 40])
        right.plot(h[1:], half[1:], color=BLUE)
        right.plot(horizon, half[horizon], "o", color=BLUE, ms=9, clip_on=False)
        right.set(title="Half-width of the 95 % interval", xlabel="horizon h")
        right.set(xlim=(0, 40), ylim=(0, 15), xticks=[0, 20, 40], yticks=[0, 5, 10, 15])
        pin_labels(left, 36)
        pin_labels(right)
        limit = "It grows for ever."
        if process.is_causal:
            ceiling = 1.96 * np.sqrt(process.acvf(0)[0])
            right.axhline(ceiling, color=INK, linestyle=":")
            limit = f"The limit (dotted) is ± {ceiling:.2f}."
        inside = np.mean(np.abs(futures - mean)[:, horizon] < half[horizon])
        return (
            f"At h = {horizon} the interval is {mean[horizon].round(2) + 0:.2f} ± "
            f"{half[horizon]:.2f}, and holds {100 * inside:.1f} % of 1,000 futures.\n{limit}"
        )

    controls = {"phi": slider("φ", -0.95, 1, 0.8, 0.05), "horizon": slider("horizon h", 1, 40, 20)}
    return Explorer("the width of an interval", draw, controls, mosaic="AB")
