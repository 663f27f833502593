"""The figures of periodograms, gaps and t-ratios."""

import numpy as np
from scipy.stats import norm

import tsedu as ts
from tests.plots.drawn import Z95, close, line, uprights
from tsedu import plots


def test_a_wave_of_amplitude_a_has_the_power_n_a2_over_4_at_its_period():
    t = np.arange(12)
    ax = plots.periodogram(3 * np.cos(2 * np.pi * t / 6) + np.sin(2 * np.pi * t / 3), peaks=2)
    close(ax.lines[0].get_xydata().T, [12 / np.arange(1, 7), [0, 27, 0, 3, 0, 0]])
    assert [text.get_text() for text in ax.texts] == ["6", "3"]
    close([text.xy for text in ax.texts], [(6, 27), (3, 3)])


def test_a_gap_in_a_random_walk_is_filled_halfway_with_half_the_variance():
    x = [1, 2, np.nan, 6, 5]
    ax = plots.gaps(ts.fit_arima(x, (0, 1, 0)))
    sigma2 = (1**2 + 4**2 / 2 + 1**2) / 3  # the middle step is two steps long
    half = Z95 * np.sqrt(sigma2 / 2)
    close(line(ax, "observed"), [np.arange(1, 6), x])
    close(line(ax, "estimate"), [[3], [4]])
    close(uprights(ax), [[3], [4 - half], [4 + half]])


def test_t_ratios_make_a_density_beside_the_gaussian_one():
    ax, width = plots.t_ratios([-1, 1, 1, 3]), 8 / 30
    bars = np.array([(bar.get_center()[0], bar.get_height()) for bar in ax.patches])
    centres, heights = bars[bars[:, 1] > 0].T
    close(centres, [-1, 1, 3], atol=width / 2)
    close(heights * width, [0.25, 0.5, 0.25])
    z, density = line(ax, "N(0, 1)")
    close(density, norm.pdf(z))
