"""An open study: a series whose sequel is held back, and the scores of a forecaster on it."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from tsedu._support.dates import dated, future_index, index_of, position_of
from tsedu._support.inputs import Array, as_count, as_series, counted
from tsedu.automatic.preparation import Prepared, prepare
from tsedu.basics.naive import fit_drift, fit_naive, fit_seasonal_naive
from tsedu.checks.feedback import Note
from tsedu.checks.judging.collect import collect
from tsedu.smoothing import fit_holt, fit_holt_winters

LEVEL = 0.8
MOST_ORIGINS = 8
MOST_VALUES = 20_000


@dataclass(frozen=True)
class Scores:
    """Each holds one number for each origin. The coverage is a share, not a percentage."""

    mae: Array
    interval_score: Array
    coverage: Array


class Entered(dict[str, Any]):
    """What the check reads, which remembers the `study` and the `forecaster` that made it."""

    study: "Study"
    forecaster: Callable[[Any, int], Any]

    def is_outdated(self, namespace: dict[str, Any]) -> bool:
        """Whether they would now give another forecast, as when a name that they use has moved."""
        study = now if isinstance(now := namespace.get("study"), Study) else self.study
        named = namespace.get(getattr(self.forecaster, "__qualname__", ""))
        forecaster = named if callable(named) else self.forecaster
        # It is called as an answer is: in silence, and for a few seconds at most.
        again = {"again": lambda: study._forecast(forecaster, study.origins[-1])}
        probe: dict[str, Any] = {"name": "again", "calls": [[]], "may_use": None}
        outcome = collect(again, probe, timed=namespace)
        if not (results := outcome.get("results")):
            return outcome.get("error", {}).get("type") != "TooSlow"
        last = self["rows"][-1]
        if np.shape(results[0]) == last.shape and np.allclose(results[0], last):
            return False
        # A method that draws at random never gives the same twice.
        is_random = collect(again, probe, timed=namespace).get("results") != results
        return not is_random or forecaster is not self.forecaster


class Study:
    """Work on `x`, and on nothing else. `enter` tries your method on the values held back.

    For a series that is drawn, these are hundreds of the futures that it could have had. For one
    of your own, they are its last values, forecast from several origins. Gaps and gross outliers
    are filled in where a method sees them, and are never scored.
    """

    def __init__(
        self, series: Any, period: int, horizon: int, futures: Array | None = None
    ) -> None:
        self.period, self.horizon = as_count(period, "period"), as_count(horizon, "horizon")
        least = max(30, 4 * self.period, 6 * self.horizon)
        purpose = f"a study with period {self.period} and horizon {self.horizon}"
        with warnings.catch_warnings(action="ignore"):  # of skipped dates, which are gaps here
            values = as_series(series, "the series", at_least=least, purpose=purpose, gaps=True)
        if (n := len(values)) > MOST_VALUES:
            raise ValueError(f"the series has {n} values; pass its last {MOST_VALUES}, or fewer")
        self.is_own, self._season = futures is None, "additive"
        self._prepared = Prepared(dated(values, index_of(series)), (), False, 0, ())
        if futures is None:
            self._series, self._prepared = _screened(series, self.period)
        self._values, self._index = np.asarray(self._prepared.x), index_of(self._prepared.x)
        if futures is None:
            self.origins: list[int] = self._origins(least, purpose)
            futures = np.array([self._values[t : t + self.horizon] for t in self.origins])
            self._futures = futures[:, None]  # by origin, future and horizon
        else:
            self.origins, self._futures = [n], futures[None]
        self.x = self._past(self.origins[0])
        if not np.ptp(np.asarray(self.x)):
            raise ValueError("the series starts with a long constant stretch; cut it off")

    @classmethod
    def drawn(cls, given: Any) -> "Study":
        """The study of the series that a sheet draws."""
        study = cls(given.x, given.period, given.horizon, given._futures)
        study._season = "multiplicative" if given._multiplied else "additive"
        return study

    def enter(self, forecaster: Callable[[Any, int], Any]) -> Any:
        """Call `forecaster(past, horizon)` at each origin, and give what the check reads."""
        try:
            rows = [self._forecast(forecaster, t) for t in self.origins]
        except NotImplementedError:
            return ...
        entry = Entered(rows=np.array(rows))
        entry.study, entry.forecaster = self, forecaster
        if self.is_own:
            entry.update(series=self._series, period=self.period, horizon=self.horizon)
        return entry

    def report(self, entry: Any) -> Any:
        """Draw the last forecast over what was held back, and give the table of scores."""
        from tsedu import plots
        from tsedu.plots.basic import times
        from tsedu.plots.style import GREY, RED

        if entry is ...:
            return Note("Write your forecaster above, and run that cell.")
        t, (mean, lower, upper) = self.origins[-1], entry["rows"][-1]
        past = self._past(t)
        recent = slice(-max(4 * self.horizon, 3 * self.period), None)
        ahead = times(dated(mean, future_index(index_of(past), self.horizon)), t + 1)
        ax = plots.panels()
        ax.plot(times(past)[recent], np.asarray(past)[recent], label="seen")
        lines = ax.plot(ahead, self._futures[-1, :20].T, color=GREY, linewidth=0.8)
        lines[0].set_label("held back" if self.is_own else "20 of the futures held back")
        ax.plot(ahead, mean, color=RED, label="forecast")
        ax.fill_between(ahead, lower, upper, color=RED, alpha=0.25, label="80 % interval", zorder=3)
        ax.set(xlabel="time", ylabel="value")
        plots.legend_above(ax)
        everyone = {"yours": self.scores(entry["rows"])} | self.benchmarks
        table = [
            (each.mae.mean(), each.interval_score.mean(), 100 * each.coverage.mean())
            for each in everyone.values()
        ]
        return pd.DataFrame(table, list(everyone), ["MAE", "interval score", "coverage"]).round(2)

    def scores(self, rows: Array) -> Scores:
        """Of the forecasts, lower bounds and upper bounds in `rows`, by origin."""
        mean, lower, upper = (rows[:, None, k] for k in range(3))
        miss = np.maximum(lower - self._futures, 0) + np.maximum(self._futures - upper, 0)
        each = np.abs(self._futures - mean), upper - lower + 2 / (1 - LEVEL) * miss, miss == 0
        return Scores(*(values.mean(axis=(1, 2), where=~np.isnan(miss)) for values in each))

    @property
    def least_interval_score(self) -> float:
        """That of the quantiles of the futures themselves, which no interval can better."""
        orders = [0.5, (1 - LEVEL) / 2, (1 + LEVEL) / 2]
        rows = np.quantile(self._futures, orders, axis=1).swapaxes(0, 1)
        return float(self.scores(rows).interval_score.mean())

    @cached_property
    def benchmarks(self) -> dict[str, Scores]:
        fits: dict[str, Callable[[Array], Any]] = {"naive": fit_naive, "drift": fit_drift}
        if self.period > 1:
            fits["seasonal naive"] = lambda past: fit_seasonal_naive(past, self.period)
        return {name: self._scores_of(fit) for name, fit in fits.items()}

    @cached_property
    def smoothing(self) -> Scores:
        """What a plain, sound method makes of this very past, with its good or bad luck."""
        s = self.period
        recent = slice(-max(200, 4 * s), None)  # so that a check stays quick
        return self._scores_of(
            lambda past: (
                fit_holt_winters(past[recent], s, self._season) if s > 1 else fit_holt(past[recent])
            )
        )

    def __repr__(self) -> str:
        held = (
            f"The next {len(self._values) - len(self.x)} are held back, and forecast from "
            f"{len(self.origins)} origins."
            if self.is_own
            else f"{self._futures.shape[1]} futures of it are held back."
        )
        if len(aside := np.flatnonzero(np.isnan(self._values))):
            places = ", ".join(position_of(self._prepared.x, int(at)) for at in aside[:5])
            held += (
                f" Missing or far out, and so filled in and not scored: "
                f"{counted(len(aside), 'value')}, at {places}{', …' * (len(aside) > 5)}."
            )
        return f"x has {len(self.x)} values; period {self.period}, horizon {self.horizon}. {held}"

    def _origins(self, least: int, purpose: str) -> list[int]:
        """Evenly spread; but each comes right after a value, and has one to forecast."""
        n, seen = len(self._values), np.flatnonzero(~np.isnan(self._values))
        first = n - min(n // 3, MOST_ORIGINS * max(self.horizon, self.period))
        spread = np.linspace(first, n - self.horizon, MOST_ORIGINS).round()
        moved = np.unique(seen[np.searchsorted(seen, spread) - 1] + 1).tolist()
        origins = [t for t in moved if not np.isnan(self._values[t : t + self.horizon]).all()]
        if len(origins) < 3 or origins[0] < least / 2 or len(seen) < n / 2:
            raise ValueError(
                f"the series has too many gaps for {purpose}; pass a stretch of it that has fewer"
            )
        return origins

    def _past(self, t: int) -> Any:
        """Its gaps are filled from itself alone, so that nothing held back shows."""
        values = replace(self._prepared, x=self._values[:t].copy()).filled
        return dated(values, None if self._index is None else self._index[t - len(values) : t])

    def _forecast(self, forecaster: Callable[[Any, int], Any], t: int) -> Array:
        return self._rows(forecaster(self._past(t), self.horizon))

    def _scores_of(self, fit: Callable[[Array], Any]) -> Scores:
        forecasts = (fit(np.asarray(self._past(t))).forecast(self.horizon) for t in self.origins)
        return self.scores(np.array([self._rows(forecast) for forecast in forecasts]))

    def _rows(self, result: Any) -> Array:
        if hasattr(result, "interval"):
            result = result.mean, *result.interval(LEVEL)
        if not isinstance(result, tuple | list) or len(result) != 3:
            raise TypeError(
                f"the forecaster returned {type(result).__name__}; end it with `return "
                "model.forecast(horizon)`, or with `return forecasts, lower, upper`"
            )
        names = "the forecast", "the lower bound", "the upper bound"
        rows = [as_series(row, name) for row, name in zip(result, names, strict=True)]
        if any(len(row) != self.horizon for row in rows):
            raise ValueError(f"the forecaster must give `horizon` values, here {self.horizon}")
        if (rows[1] > rows[2]).any():
            raise ValueError("a lower bound is above its upper one; return forecasts, lower, upper")
        return np.array(rows)


def _screened(series: Any, period: int) -> tuple[Array, Prepared]:
    """The values, one for each step; and the same without those that no method could foresee.

    One of these would swell every method's errors alike, and let the worst pass with the best.
    """
    with warnings.catch_warnings(action="ignore"):
        whole = prepare(series, period, keep_outliers=True).x
        seen = np.flatnonzero(~np.isnan(np.asarray(whole)))
        stretch = slice(seen[0], seen[-1] + 1)
        values, index = np.asarray(whole)[stretch], index_of(whole)
        # The marker has the values alone, so the dates must play no further part.
        prepared = prepare(values, period)
    kept = np.array(prepared.x)
    kept[len(kept) - prepared.broken :] = np.nan
    return values, replace(prepared, x=dated(kept, None if index is None else index[stretch]))
