"""Figures of the Box-Jenkins loop: identification, estimation and validation."""

from collections.abc import Callable, Sequence
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike
from scipy.special import ndtri, stdtrit

from tsedu.basics.correlation import acf, bartlett_band, observed, pacf, white_noise_band
from tsedu.boxjenkins import ARIMAFit, Validation, validate
from tsedu.boxjenkins.hypotheses import LEVEL
from tsedu.boxjenkins.model import require_fit
from tsedu.boxjenkins.validation import Fit
from tsedu.plots.basic import panels, series, stems
from tsedu.plots.style import BLUE, GREY, INK, RED, WIDTH

_ROOT_MARKS: dict[str, dict[str, Any]] = {
    "AR": {"marker": "x", "color": BLUE, "label": "AR"},
    "MA": {"marker": "o", "color": RED, "label": "MA"},
    "seasonal AR": {"marker": "+", "color": BLUE, "label": "sAR"},
    "seasonal MA": {"marker": "s", "color": RED, "label": "sMA"},
}


def acf_and_pacf(
    x: ArrayLike, max_lag: int | None = None, *, axes: Sequence[Axes] | None = None, name: str = ""
) -> Sequence[Axes]:
    """The sample ACF and PACF from lag 1, inside ±1.96/√n; Bartlett's band is dashed."""
    axes = panels(1, 2, height=3.2) if axes is None else axes
    band, of = white_noise_band(observed(x)), f" of {name}" if name else ""
    for ax, estimate, title in zip(axes, (acf, pacf), ("ACF", "PACF"), strict=True):
        stems(estimate(x, max_lag)[1:], first=1, band=band, ax=ax, title=title + of)
        ax.set(ylim=(-1.05, 1.05), yticks=[-1, 0, 1])
    wider = bartlett_band(x, max_lag)[1:]
    for edge in wider, -wider:
        axes[0].plot(1 + np.arange(len(edge)), edge, "--", color=RED, linewidth=1.2)
    return axes


def valley(
    across: ArrayLike,
    up: ArrayLike,
    heights: ArrayLike,
    levels: Sequence[float],
    *,
    ax: Axes | None = None,
    scale: str | None = None,
    **labels: Any,
) -> Axes:
    """A criterion to be minimised, dark where it is low: `heights[i, j]` is at (across[j], up[i]).

    `scale` names a colour bar, if one is wanted. `labels` go to `Axes.set`.
    """
    ax = ax or panels()
    colors = colormaps["Blues_r"](np.linspace(0.25, 0.95, len(levels) - 1))
    filled = ax.contourf(across, up, heights, levels, colors=colors)
    if scale is not None:
        ax.figure.colorbar(filled, ax=ax, label=scale)
    ax.set(**labels)
    return ax


def diagnostics(model: Fit, *, lags: int | None = None) -> Sequence[Axes]:
    """The checks of `validate` as one figure; each title carries ✓ or ✗ from its table."""
    report = validate(model, lags=lags)
    figure = plt.figure(figsize=(WIDTH, 6), layout="constrained")
    layout, shown, on_logs = "AAA;BCD;EF.", list(_PANELS)[1:-1], False
    if isinstance(model, ARIMAFit):  # a smoothing has no roots and no t-tests
        layout, shown, on_logs = "AAB;CDE;FGH", list(_PANELS), model.specification.log
    axes = list(figure.subplot_mosaic(layout).values())
    figure.suptitle(model.name, x=0.01, ha="left", size=13, weight="bold")
    title = "Residuals of the logs" if on_logs else "Residuals"
    series(report.residuals, ax=axes[0], title=title, ylabel="", lw=1).set_xlabel("")
    axes[0].axhline(0, color=GREY, linewidth=1)
    for ax, title in zip(axes[1:], shown, strict=True):
        check_panel(title, report, ax)
    for ax in axes:
        ax.tick_params(labelsize=10)
        for label in ax.xaxis.label, ax.yaxis.label:
            label.set_fontsize(11)
    return axes


def check_panel(title: str, report: Validation, ax: Axes) -> None:
    """One panel of `diagnostics`, whose title is marked with the outcome of its checks."""
    checks, draw = _PANELS[title]
    draw(report, ax)
    passed = [ok for name, ok in report.table["passed"].items() if checks in name]
    mark = ": none" if not passed else " ✓" if all(passed) else " ✗"
    ax.set_title(title + mark, color=INK if all(passed) else RED)


def _ljung_box_pvalues(report: Validation, ax: Axes) -> None:
    pvalues = report.ljung_box_pvalues
    ax.axhspan(0, LEVEL, color=RED, alpha=0.3, linewidth=0)
    ax.plot(pvalues.index, pvalues.to_numpy(), "o", color=BLUE, ms=4)
    ax.xaxis.set_major_locator(MaxNLocator(4, integer=True, min_n_ticks=1))
    ax.set(xlabel="last lag", ylabel="p-value", ylim=(-0.06, 1.06), yticks=[0, 0.5, 1])
    ax.set_xlim(0.5, pvalues.index[-1] + 0.9)


def _normal_quantiles(report: Validation, ax: Axes) -> None:
    z = np.sort(_observed(report))
    gaussian = ndtri((np.arange(len(z)) + 0.5) / len(z))
    ax.plot(gaussian[[0, -1]], gaussian[[0, -1]], color=GREY)
    ax.plot(gaussian, (z - z.mean()) / z.std(), ".", color=BLUE, ms=4)
    ax.set(xlabel="N(0, 1) quantile", ylabel="observed", xticks=[-2, 0, 2])


def _squares_acf(report: Validation, ax: Axes) -> None:
    z = _observed(report)
    _correlations(acf((z / np.abs(z).max()) ** 2, len(report.acf) - 1), report.band, ax)


def _inverse_roots(report: Validation, ax: Axes) -> None:
    circle, found = (
        np.exp(2j * np.pi * np.linspace(0, 1, 100)),
        require_fit(report.fit, "fit").roots,
    )
    ax.plot(circle.real, circle.imag, color=GREY, linewidth=1)
    for part, roots in found.groupby("part", sort=False)["root"]:
        z, look = 1 / roots.to_numpy(complex), _ROOT_MARKS[str(part)]
        ax.plot(z.real, z.imag, linestyle="", mfc="none", mew=2, ms=7, **look)
    if len(found):
        ax.legend(loc="center right", handlelength=1, handletextpad=0.3, borderaxespad=0)
    ax.set(xlim=(-1.2, 2.8), ylim=(-1.2, 1.2), xticks=[-1, 0, 1], yticks=[-1, 0, 1])
    ax.set_aspect("equal", anchor="W")


def _t_ratios(report: Validation, ax: Axes) -> None:
    fit = require_fit(report.fit, "fit")
    t = fit.coefficients["t"].abs()
    limit = stdtrit(fit.n - len(t), 1 - LEVEL / 2)
    ax.axvspan(0, limit, color=RED, alpha=0.3, linewidth=0)
    ax.barh(range(len(t)), t.fillna(0).clip(upper=6).to_numpy(), color=BLUE, height=0.5)
    names = np.array([name[:12] + " (?)" * int(np.isnan(size)) for name, size in t.items()])
    every = -(-len(t) // 8) or 1  # no more names fit
    ax.set_yticks(range(0, len(t), every), names[::every])
    ax.set(xlabel="|t|, cut at 6", xlim=(0, 6), ylim=(max(len(t), 1) - 0.4, -0.6))


def _observed(report: Validation) -> np.ndarray:
    z = np.asarray(report.residuals)
    return z[~np.isnan(z)]


def _correlations(values: np.ndarray, band: float, ax: Axes) -> None:
    reach = 1.25 * max(band, np.abs(values[1:]).max())
    stems(values[1:], first=1, band=band, ax=ax, ylim=(-reach, reach))


# By title: the words that its rows have in the table of checks, and how it is drawn.
_PANELS: dict[str, tuple[str, Callable[[Validation, Axes], None]]] = {
    "Inverse roots": ("roots", _inverse_roots),
    "ACF": ("Residual ACF", lambda report, ax: _correlations(report.acf, report.band, ax)),
    "PACF": ("Residual PACF", lambda report, ax: _correlations(report.pacf, report.band, ax)),
    "Ljung-Box": ("Ljung-Box", _ljung_box_pvalues),
    "ARCH (squares)": ("ARCH", _squares_acf),
    "Jarque-Bera": ("Jarque-Bera", _normal_quantiles),
    "Student tests": ("t-test", _t_ratios),
}
