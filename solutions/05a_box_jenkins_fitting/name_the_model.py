"""Read the correlograms."""

from typing import Any

import numpy as np
from numpy.random import Generator

import tsedu as ts
from tsedu.checks import Choice, Given, Question

from .common import MODELS, legible

_OTHER_FAMILY = dict(zip(MODELS, ["MA(1)", "MA(2)", "AR(1)", "AR(2)"], strict=True))


def _draw_three(rng: Generator) -> dict[str, Any]:
    names = rng.permutation(MODELS)[:3].tolist()
    series = {letter: legible(rng, name) for letter, name in zip("abc", names, strict=True)}
    return series | {"_names": names}


def _read(a: np.ndarray, b: np.ndarray, c: np.ndarray) -> Any:
    # A stem inside the grey band could be 0.
    band = 1.96 / np.sqrt(len(a))
    # In each row, find the last lag at which the ACF leaves the band, then the same for the PACF.
    acf_ends = [np.flatnonzero(abs(ts.acf(w, 8)) > band)[-1] for w in (a, b, c)]
    pacf_ends = [np.flatnonzero(abs(ts.pacf(w, 8)) > band)[-1] for w in (a, b, c)]
    # One stops early, while the other fades. A PACF that stops after lag p points to an AR(p),
    # and an ACF that stops after lag q to an MA(q).
    model_a, model_b, model_c = (
        f"AR({p})" if p < q else f"MA({q})" for p, q in zip(pacf_ends, acf_ends, strict=True)
    )
    return model_a, model_b, model_c


def _correlograms(g: Given) -> None:
    from tsedu import plots

    for axes, letter in zip(plots.panels(3, 2, height=7.5), "abc", strict=True):
        plots.acf_and_pacf(getattr(g, letter), 8, axes=axes, name=f"series {letter}")


def _against(option: str, w: np.ndarray) -> str:
    name, values = ("PACF", ts.pacf(w, 8)) if "AR" in option else ("ACF", ts.acf(w, 8))
    order, outside = int(option[3]), np.abs(values) > ts.white_noise_band(len(w))
    claim = f"The {name} of an {option} stops after lag {order}"
    if outside[order + 1 :].any():
        return f"{claim}, and this one leaves the grey band at a later lag."
    return f"{claim}, and this one is inside the grey band there. The first stem is lag 1."


def _model_for(i: int) -> Choice:
    return Choice(
        f"model_{'abc'[i]}",
        lambda g: g._names[i],
        options=MODELS,
        why_not=lambda option, g: _against(option, getattr(g, "abc"[i])),
    )


MISTAKES = """
[model_a, model_b, model_c]
ACF and PACF swapped: A PACF that stops gives p, and an ACF that stops gives q.
    => _OTHER_FAMILY[right]
"""

READ = Question(
    "name_the_model",
    "Read the correlograms",
    points=3,
    draw=_draw_three,
    worked=_read,
    figure=_correlograms,
    parts=[_model_for(i) for i in range(3)],
    hints=[
        "In each row, which of the two figures falls into the band and stays there?",
        "A PACF that stops gives p, and an ACF that stops gives q.",
    ],
    mistakes=MISTAKES,
)
