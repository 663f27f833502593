"""The widgets of lesson 05b."""

import warnings
from functools import cache

import numpy as np
from matplotlib.axes import Axes
from scipy.signal import lfilter

import tsedu as ts
from tsedu import plots
from tsedu.boxjenkins import Validation
from tsedu.plots.box_jenkins import ljung_box_pvalues, normal_quantiles, residual_acf
from tsedu.plots.style import BLUE, GREY, INK, RED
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
    # Years as plain numbers draw faster than dates.
    shown = {name: x.set_axis(x.index.year).rename_axis("year") for name, x in shown.items()}

    @cache
    def study(name: str, order: tuple[int, int, int]) -> Validation:
        # A model's cautions are among the verdicts already.
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            return ts.validate(ts.fit_arima(shown[name].iloc[:-_HIDDEN], order))

    def draw(axes: list[Axes], name: str, p: int, d: int, q: int) -> str:
        report = study(name, (p, d, q))
        past, future = shown[name].iloc[:-_HIDDEN], shown[name].iloc[-_HIDDEN:]
        model, ahead = report.fit, report.fit.forecast(_HIDDEN)
        unit = "log of the catch" if name == "log lynx" else None
        title = "The forecast, and the ten hidden years (dots)"
        # Not plots.forecast: its legend would take a fifth of the redraw.
        plots.series(past.iloc[-50:], ax=axes[0], title=title, ylabel=unit)
        axes[0].fill_between(future.index, *ahead.interval(), color=BLUE, alpha=0.2, linewidth=0)
        axes[0].plot(future.index, np.asarray(ahead.mean), color=BLUE)
        axes[0].plot(future.index, future.to_numpy(), "o", color=RED, ms=4)
        axes[0].locator_params(nbins=4)
        drawings = residual_acf, ljung_box_pvalues, normal_quantiles
        for ax, drawing in zip(axes[1:], drawings, strict=True):
            drawing(report, ax)
        failed = ", ".join(report.table.index[~report.table["passed"]])
        verdict = f"fails: {failed}" if failed else "passes every check"
        return (
            f"{model.name} {verdict}.\nAIC {model.aic:.1f}, BIC {model.bic:.1f} (compare at equal "
            f"d only). RMSE on the hidden years: {ts.rmse(future, ahead.mean):.3g}."
        )

    controls = {
        "p": slider("p", 0, 2, 1),
        "d": slider("d", 0, 2, 0),
        "q": slider("q", 0, 2, 0),
        "name": menu("series", list(shown)),
    }
    return Explorer(
        "the ARIMA workbench", draw, controls, mosaic="AAA;BCD", height=5.2, rebuild_on=["name"]
    )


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
        left.set(title="Forecast from 4, and 12 futures", xlabel="horizon h", ylabel="value")
        left.set(xlim=(0, 40), ylim=(-12, 18), xticks=[0, 20, 40])
        right.plot(h[1:], half[1:], color=BLUE)
        right.plot(horizon, half[horizon], "o", color=BLUE, ms=9, clip_on=False)
        right.set(title="Half-width of the 95 % interval", xlabel="horizon h")
        right.set(xlim=(0, 40), ylim=(0, 15), xticks=[0, 20, 40], yticks=[0, 5, 10, 15])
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
