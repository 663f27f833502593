"""Still figures of results: `from tsedu import plots`."""

from tsedu.plots.arma import covariance_table, mse_experiment, noise_and_path
from tsedu.plots.basic import forecast, legend_above, panels, series, stems
from tsedu.plots.box_jenkins import acf_and_pacf, diagnostics, valley
from tsedu.plots.kernel import conditional_distribution, cross_validation, kernel_panels
from tsedu.plots.recursions import mirrored_weights, number_grid, triangle
from tsedu.plots.first_steps import gallery, many_paths, sample_acf, trend_and_season
from tsedu.plots.projection import cloud, right_angle
from tsedu.plots.smoothing import components, one_step
from tsedu.plots.style import use_style
from tsedu.plots.unit_circle import roots

__all__ = [
    "acf_and_pacf",
    "cloud",
    "components",
    "covariance_table",
    "conditional_distribution",
    "cross_validation",
    "diagnostics",
    "forecast",
    "kernel_panels",
    "legend_above",
    "mse_experiment",
    "noise_and_path",
    "mirrored_weights",
    "number_grid",
    "gallery",
    "legend_above",
    "many_paths",
    "one_step",
    "panels",
    "right_angle",
    "roots",
    "sample_acf",
    "series",
    "stems",
    "triangle",
    "trend_and_season",
    "use_style",
    "valley",
]
