"""Still figures of results: `from tsedu import plots`."""

from tsedu.plots.basic import forecast, legend_above, panels, series, stems
from tsedu.plots.smoothing import components, one_step
from tsedu.plots.style import use_style

__all__ = [
    "components",
    "forecast",
    "legend_above",
    "one_step",
    "panels",
    "series",
    "stems",
    "use_style",
]
