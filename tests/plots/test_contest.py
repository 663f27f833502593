import numpy as np
from matplotlib.figure import Figure

import tsedu as ts
from tsedu import plots


def test_the_plot_draws_each_method_by_horizon():
    result = ts.backtest(np.arange(20.0), {"naive": ts.fit_naive, "broken": lambda past: 1 / 0}, 3)
    naive, broken = plots.backtest(result, ax=Figure().subplots()).lines
    assert naive.get_xydata().tolist() == [[1, 1], [2, 2], [3, 3]]
    assert broken.get_label() == "broken (no score)"
