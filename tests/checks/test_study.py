"""The open study: sound work earns its points, and lazy work does not."""

import json

import numpy as np
import pytest

import tsedu as ts
from tests.classroom.marking.classes import grade, write_class
from tests.course import ROOT
from tsedu.checks.authoring.loading import course_module
from tsedu.checks.sheet import Sheet
from tsedu.checks.study import Study

FORECAST = course_module("10_open_study").FORECAST


def points(entry):
    return Sheet([FORECAST], "kim", {"entry": entry}).check(FORECAST.id).points


def airline(width):
    def forecaster(past, horizon):
        ahead = ts.fit_arima(past, (0, 1, 1), seasonal=(0, 1, 1, 12), log=True).forecast(horizon)
        return [ahead.mean, *(ahead.mean + width * (b - ahead.mean) for b in ahead.interval(0.8))]

    return forecaster


def repeating(past, horizon):
    return ts.fit_seasonal_naive(past, 12).forecast(horizon)


@pytest.mark.parametrize(
    ("forecaster", "earned"), [(airline(1), 6), (airline(0), 3), (airline(6), 3), (repeating, 0)]
)
def test_points_on_a_series_of_ones_own(forecaster, earned):
    assert points(Study(ts.load("airline"), 12, 6).enter(forecaster)) == earned


def test_a_forecaster_sees_only_the_past_and_is_scored_on_what_follows():
    series, seen = ts.load("airline"), []
    study = Study(series, 12, 6)
    entry = study.enter(lambda past, h: seen.append(len(past)) or repeating(past, h))
    assert seen == study.origins and seen[0] == len(study.x) == 96 and seen[-1] == 138
    scores, (mean, lower, upper) = study.scores(entry["rows"]), entry["rows"][0]
    actual = series.iloc[96:102]
    assert scores.mae[0] == pytest.approx(ts.mae(actual, mean))
    assert scores.interval_score[0] == pytest.approx(ts.interval_score(actual, lower, upper, 0.8))


@pytest.mark.parametrize(
    "entry", [3, "good", [[1], [0], [2]], {"series": [1, 2]}, [[np.nan] * 12] * 3]
)
def test_what_is_no_entry_earns_nothing(entry):
    assert points(entry) == 0


def test_a_model_in_place_of_its_forecast_is_told_what_to_return():
    with pytest.raises(TypeError, match=r"return model\.forecast\(horizon\)"):
        Study(ts.load("airline"), 12, 6).enter(lambda past, horizon: ts.fit_naive(past))


@pytest.mark.parametrize("is_spoilt", [False, True])
def test_the_marker_scores_a_file_beside_the_sheet_and_flags_its_lack(tmp_path, is_spoilt):
    series = ts.load("airline").astype(float)
    if is_spoilt:
        series.iloc[[40, 110, 125]] = np.nan, 9999, np.nan
    master = json.loads((ROOT / "solutions" / "10_open_study.ipynb").read_bytes())
    for cell in master["cells"]:
        cell["source"] = "".join(cell["source"]).replace("# study = Study(", "study = Study(")
    forgetful = json.dumps(master).encode()
    for cell in master["cells"]:
        # Without the drawn series to fall back on, the points can only be the file's.
        cell["source"] = cell["source"].replace("study = Study.drawn", "# ")
    files = {
        "Lou/study.ipynb": forgetful,
        "Kim/study.ipynb": json.dumps(master).encode(),
        "Kim/my_file.csv": series.to_csv().encode(),
    }
    write_class(tmp_path / "in", files)
    rows = grade(tmp_path / "in", tmp_path / "out", "--timeout", 120, questions=None)[1]
    assert (float(rows["Kim"][FORECAST.id]), rows["Kim"]["score"]) == (6, "")
    assert "my_file.csv" not in rows["Kim"]["status"]
    assert float(rows["Lou"][FORECAST.id]) == 6
    assert "is missing: FileNotFoundError: there is no file 'my_file.csv'" in rows["Lou"]["status"]


def constant(past, horizon):
    return [np.full(horizon, each) for each in np.quantile(past, [0.5, 0.1, 0.9])]


@pytest.mark.parametrize("at", [0, 60, 95, 96, 120, 140, 143])
@pytest.mark.parametrize("value", [np.nan, 99_999, -99_999, 2_000])
def test_one_gap_or_outlier_moves_no_points(at, value):
    series = ts.load("airline").astype(float)
    series.iloc[at] = value
    study = Study(series, 12, 6)
    assert (points(study.enter(constant)), points(study.enter(airline(1)))) == (0, 6)


def test_a_skipped_date_is_a_gap_and_is_filled_from_the_past_alone():
    series = ts.load("airline").astype(float)
    skipping = series.drop(series.index[[50, 95, 101, 102]])
    study = Study(skipping, 12, 6)
    assert "4 values, at 1953-03" in repr(study) and points(study.enter(airline(1))) == 6
    assert study.x.index.equals(series.index[:95])
    assert study.x.iloc[50] == pytest.approx(series.iloc[50], rel=0.1)
    skipping.iloc[94:] *= 1.05
    assert Study(skipping, 12, 6).x.equals(study.x)
    series.iloc[20:140] = np.nan
    with pytest.raises(ValueError, match="too many gaps"):
        Study(series, 12, 6)


@pytest.mark.parametrize(
    ("change", "is_stale"),
    [
        ("width = 6", True),
        ("def forecaster(past, horizon): return repeating(past, horizon)", True),
        ("def forecaster(past, horizon): return 1 / 0", True),
        ("study = Study(ts.load('airline')[:-12], 12, 6)", True),
        ("def forecaster(past, horizon): return airline(1)(past, horizon)", False),
        ("study = Study(ts.load('airline'), 12, 6); x = 0", False),
    ],
)
@pytest.mark.parametrize("noise", [0, 0.1])
def test_an_entry_is_called_out_of_date_once_its_method_has_changed(change, is_stale, noise):
    names = globals() | {"width": 1, "noise": lambda: noise * np.random.default_rng().random()}
    exec("def forecaster(past, h): return [r + noise() for r in airline(width)(past, h)]", names)
    exec("study = Study(ts.load('airline'), 12, 6); entry = study.enter(forecaster)", names)
    exec(change, names)
    if noise:  # only a new definition can be told from chance
        is_stale = change.startswith("def")
    result = Sheet([FORECAST], "kim", names).check(FORECAST.id)
    assert (result.points, "study.enter" in repr(result)) == (6, is_stale)
