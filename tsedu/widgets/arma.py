"""The widgets of lesson 04."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from scipy.linalg import toeplitz

import tsedu as ts
from tsedu import plots
from tsedu.plots.recursions import decimal
from tsedu.plots.style import BLUE, GREY, INK, RED
from tsedu.widgets.controls import menu, slider
from tsedu.widgets.explorer import Explorer

LAB = ts.ARMA.from_roots(ar=[-3, -2, 7], ma=[5, 3])


def _title_for_legend(ax: Axes, title: str) -> None:
    """Name the marks in the title: a legend takes as long to draw as a whole panel."""
    if legend := ax.get_legend():
        legend.remove()
    ax.set_title(title)


def arma_roots() -> Explorer:
    """The roots of an ARMA(2,1), with the path, the ψ weights and the ACF that they give."""
    noise = np.random.default_rng(4).normal(size=100)

    def draw(axes: list[Axes], modulus: float, angle: int, ma_root: float) -> str:
        if abs(ma_root) < 1e-9:
            raise ValueError("θ(0) is 1, so 0 cannot be a root; move the MA root to either side")
        root = modulus * np.exp(1j * np.radians(angle))
        model = ts.ARMA.from_roots(ar=[root, root.conjugate()], ma=[ma_root])
        plane, path, correlations, weights = axes
        plots.roots(model, reach=3, ax=plane)
        _title_for_legend(plane, "unit disc, AR roots ×, MA root ○")
        # The two axes of the plane, long enough for the disc to keep its size as the roots move.
        plane.plot([-3.3, 3.3, np.nan, 0, 0], [0, 0, np.nan, -2.4, 2.4], color=GREY, lw=0.6)
        plane.set_axis_off()
        path.plot(1 + np.arange(100), model.filter(noise), color=INK, linewidth=1.4)
        path.set(title="path X, from rest, against time", xticks=[1, 100])
        plots.stems(model.psi(20), ax=weights, title="ψ weights, by lag", xlabel="")
        verdict = repr(model).splitlines()[-1]
        if model.is_causal:
            rho = model.acf(20)
            plots.stems(rho, ax=correlations, xlabel="")
            verdict += f" ρ(1) = {decimal(rho[1], 3)}."
        else:
            correlations.text(10, 0, "not causal", color=RED, ha="center", size=14)
        correlations.set(title="ACF, by lag", xlim=(-0.5, 20.5), ylim=(-1.1, 1.1), yticks=[-1, 1])
        for ax in path, weights:
            ax.yaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10]))
        for ax in weights, correlations:
            ax.set_xticks([0, 10, 20])
        for ax in path, weights, correlations:
            for axis in ax.xaxis, ax.yaxis:
                axis.set_label_coords(0, 0)  # or even an empty label is placed at each redraw
        phi_1, phi_2, theta_1 = (decimal(value, 3) for value in np.r_[model.ar, model.ma])
        return f"φ₁ = {phi_1}, φ₂ = {phi_2}, θ₁ = {theta_1}. {verdict}"

    controls = {
        "modulus": slider("AR modulus", 0.95, 2, 1.5, 0.05),
        "angle": slider("AR angle (°)", 0, 180, 45, 5),
        "ma_root": slider("MA root", -3, 3, -2, 0.25),
    }
    return Explorer("the roots of an ARMA process", draw, controls, mosaic="AB;CD", height=4)


def arma_forecast() -> Explorer:
    """The forecast of one path from any origin, and its mean squared error by horizon."""
    models = {
        "the lab's": LAB,
        "AR(1), φ = 0.95": ts.ARMA(ar=[0.95]),
        "MA(2)": ts.ARMA(ma=[0.9, 0.8]),
    }

    def draw(axes: list[Axes], name: str, origin: int, horizon: int) -> str:
        left, right = axes
        model = models[name]
        x, variance = model.simulate(60, rng=4), model.acvf(0)[0]
        ahead = model.forecast(x[:origin], horizon)
        plots.forecast(x[:origin], ahead, actual=x[origin:], ax=left, ylabel="X")
        _title_for_legend(left, "forecast, its 95 % interval, and what happened (red)")
        left.plot(origin, x[origin - 1], "o", color=INK, ms=4)
        reach = round(4 * np.sqrt(variance))
        left.set(xlim=(0, 61), xticks=[0, 20, 40, 60], ylim=(-reach, reach))
        left.set_yticks([-reach, 0, reach])
        mse = np.asarray(ahead.std_error) ** 2
        right.plot(1 + np.arange(horizon), mse, "o-", color=BLUE, ms=4)
        right.axhline(variance, color=GREY, linestyle="--")
        right.text(0.5, 1.02 * variance, "γ(0)", va="bottom")
        right.set(xlabel="horizon h", ylabel="mean squared error")
        right.set(xlim=(0, 21), xticks=[1, 10, 20], ylim=(0, 1.15 * variance))
        right.yaxis.set_major_locator(MaxNLocator(3, integer=True))
        return (
            f"Mean squared error one step ahead: {mse[0]:.3f}. At h = {horizon}: {mse[-1]:.3f}, "
            f"which is {100 * mse[-1] / variance:.0f} % of γ(0)."
        )

    controls = {
        "name": menu("process", list(models)),
        "origin": slider("origin n", 1, 40, 30),
        "horizon": slider("horizon h", 1, 20, 12),
    }
    return Explorer(
        "origin and horizon",
        draw,
        controls,
        mosaic="AB",
        width_ratios=[2, 1],
        rebuild_on=["name"],
    )


def arma_repetitions() -> Explorer:
    """The split-sample experiment on the lab's process, repeated more and more often."""
    n, horizon, counts = 30, 12, [1, 10, 100, 1000, 10000]
    gamma = LAB.acvf(n + horizon - 1)
    predictors = [ts.best_linear_predictor(gamma, n, h) for h in range(1, horizon + 1)]
    weights = np.array([predictor.coefficients[::-1] for predictor in predictors])
    theory = np.array([predictor.mse for predictor in predictors])
    factor = np.linalg.cholesky(toeplitz(gamma))

    def draw(axes: list[Axes], repetitions: int, trial: int) -> str:
        paths = np.random.default_rng(trial).normal(size=(repetitions, n + horizon)) @ factor.T
        errors = paths[:, n:] - paths[:, :n] @ weights.T
        plots.mse_experiment(errors, theory, gamma[0], ax=axes[0])
        measured = np.mean(errors**2, axis=0)
        axes[0].set_ylim(0, max(8, 1.05 * measured.max()))
        axes[0].yaxis.set_major_locator(MaxNLocator(4, integer=True))
        gap = np.sqrt(np.mean((measured / theory - 1) ** 2))
        return (
            f"The points are off the curve by {100 * gap:.1f} % (root mean square). "
            f"Expect about √(2/R) = {100 * np.sqrt(2 / repetitions):.1f} %."
        )

    controls = {
        "repetitions": menu("repetitions R", counts, 10),
        "trial": slider("trial", 1, 20, 1),
    }
    return Explorer("repeating the experiment", draw, controls)
