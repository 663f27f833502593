"""Read back the values that a figure draws, without rendering it."""

import numpy as np
from matplotlib.collections import LineCollection, PolyCollection

Z95 = 1.959963984540054  # the 97.5 % quantile of N(0, 1)


def close(drawn, expected, atol=1e-9):
    assert np.shape(drawn) == np.shape(expected)
    np.testing.assert_allclose(drawn, expected, rtol=1e-7, atol=atol)


def line(ax, label):
    """The x and the y of the one line that has this label."""
    (found,) = (each for each in ax.lines if each.get_label() == label)
    return found.get_xydata().T


def points(ax, marker="o"):
    """The x and the y of everything that is drawn with this marker."""
    return np.vstack([each.get_xydata() for each in ax.lines if each.get_marker() == marker]).T


def band(ax):
    """Each x of the one filled band, with its lower and its upper edge there."""
    (filled,) = (each for each in ax.collections if isinstance(each, PolyCollection))
    x, y = filled.get_paths()[0].vertices.T
    return np.transpose([(at, y[x == at].min(), y[x == at].max()) for at in np.unique(x)])


def uprights(ax):
    """The x, the foot and the top of each upright segment."""
    (segments,) = (each for each in ax.collections if isinstance(each, LineCollection))
    return np.transpose([(x, foot, top) for (x, foot), (_, top) in segments.get_segments()])


def extent(ax, patch):
    """The corners ((left, bottom), (right, top)) of a patch, in the units of the data."""
    return patch.get_window_extent().transformed(ax.transData.inverted()).get_points()


def words(ax):
    return {text.get_position(): text.get_text() for text in ax.texts}


def assert_stems(ax, values, first, half_width):
    """Stems and their heads stand at `values`, inside a band that covers every lag."""
    lags = first + np.arange(len(values))
    close(points(ax), [lags, values])
    close(uprights(ax), [lags, 0 * lags, values])
    edges = np.r_[lags, lags[-1] + 1] - 0.5
    half = np.full(len(edges), half_width)
    close(band(ax), [edges, -half, half], atol=1e-4 * half_width)  # 1.96 is rounded
