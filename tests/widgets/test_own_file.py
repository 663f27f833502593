"""The way from an uploaded file to a saved forecast."""

import base64
import datetime
import io
import re
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import tsedu as ts
from tsedu import widgets

NOISE = np.random.default_rng(0).normal(size=60)


@pytest.fixture(scope="module")
def widget():
    return widgets.own_file()


def upload(widget, name, text):
    content, now = memoryview(text.encode()), datetime.datetime.now(datetime.UTC)
    file = {"name": name, "type": "", "size": len(content), "content": content}
    widget.reader.upload.value = (file | {"last_modified": now},)


def saved(widget, **settings):
    widget.set(**{"horizon": 2, "method": "the combination"} | settings)
    assert widget.problem is None
    data = base64.b64decode(re.search(r'base64,([^"]+)"', widget.link.value)[1])
    return pd.read_csv(io.BytesIO(data), index_col="time")


def test_an_ambiguous_file_is_settled_with_the_controls_and_forecast_with_dates(widget):
    rows = [f"{2000 + t},{t % 3},{50 + 2 * t}" for t in range(20)]
    upload(widget, "<b>two</b>.csv", "\n".join(["year,other,$x^$", *rows]))
    assert "column=" in widget.reader.report
    assert "<b>" not in widget.reader.children[1].value
    widget.buttons["Forecast"].click()
    assert (widget.link.value, widget.problem is None) == ("", False)

    widget.reader.arguments["column"].value = "'$x^$'"
    assert saved(widget)["forecast"].to_dict() == {"2020-01-01": 90, "2021-01-01": 92}
    assert "drift wins" in widget.caption
    widget.controls["horizon"].value = 3
    assert widget.link.value == ""


def test_where_and_missing_are_typed_as_text_and_gaps_are_forecast_through(widget):
    rows = [f"{2000 + t},{k},{'shut' if t == 5 else t}" for k in "AB" for t in range(12)]
    upload(widget, "stacked.csv", "\n".join(["year,shop,sold", *rows]))
    widget.reader.arguments["where"].value = "shop"
    assert "heading=value" in widget.reader.report
    widget.reader.arguments["where"].value = "shop = B"
    widget.reader.arguments["missing"].value = "shut; closed"
    assert widget.reader.series.isna().tolist() == [t == 5 for t in range(12)]
    assert saved(widget)["forecast"].tolist() == pytest.approx([12, 13], abs=0.2)
    assert "1 missing value, at 2005" in widget.caption


def test_trading_days_get_dated_forecasts(widget):
    days = pd.bdate_range("2021-03-01", periods=30).delete(7)
    upload(widget, "days.csv", pd.Series(NOISE[:29], days, name="close").to_csv())
    assert list(saved(widget, period=1, method="the winner").index) == ["2021-04-12", "2021-04-13"]


def test_the_table_is_that_of_fit_auto_and_the_caption_is_about_it(widget):
    hours = pd.date_range("2024-01-01", periods=24 * 7 * 3, freq="h")
    noise = np.random.default_rng(1).normal(size=len(hours))
    x = pd.Series(50 + hours.hour - 20 * (hours.day_of_week > 4) + noise, hours, name="load")
    upload(widget, "hours.csv", x.to_csv())
    np.testing.assert_allclose(saved(widget), ts.fit_auto(x).forecast(2).to_frame(), rtol=1e-6)
    assert "24 and 168" in widget.caption
    [result] = widget._contests.values()
    assert f"held {result.by_method.loc['combination', 'coverage']:.0f} %" in widget.caption


def test_an_upload_in_the_form_of_ipywidgets_7_is_read(widget, monkeypatch):
    old = SimpleNamespace(value={"old.csv": {"metadata": {}, "content": b"1\n5\n2\n"}})
    monkeypatch.setattr(widget.reader, "upload", old)
    widget.reader._uploaded(None)
    assert widget.reader.series.tolist() == [1, 5, 2]


def test_a_constant_without_dates_is_forecast_and_a_short_file_is_refused(widget):
    upload(widget, "flat.txt", "7\n" * 12)
    assert saved(widget)["forecast"].to_dict() == {13: 7, 14: 7}
    assert "No ACF, as the series is constant." in widget.caption
    upload(widget, "short.txt", "1\n5\n2\n")
    widget.redraw()
    assert "only 3 values" in widget.problem


def test_a_refused_file_shows_its_grid_and_is_read_by_naming_its_block(widget):
    rows = [f"<i>shop,{2 * t},{2 * t + 1}" for t in range(8)]
    upload(widget, "odd.csv", "\n".join(["name,early,late", *rows]))
    assert widget.reader.series is None
    assert re.search(r"A +B +C\n1 +name +early +late\n2 +&lt;i&gt;shop", widget.reader.grid.value)
    for name, value in {"block": "B2:C9", "start": "2020-01", "step": "quarter"}.items():
        widget.reader.arguments[name].value = value
    assert saved(widget)["forecast"].to_dict() == {"2024-01-01": 16, "2024-04-01": 17}
    widget.reader.arguments["direction"].value = "down"
    assert widget.reader.series.tolist()[:3] == [0, 2, 4]


def test_one_outlier_is_kept_by_ticking_it(widget):
    x = pd.Series(50 + NOISE, pd.date_range("1960", periods=60, freq="YS"), name="v")
    x.iloc[[14, 40]] = 500, 900
    upload(widget, "spikes.csv", x.to_csv())
    widget.redraw()
    assert list(widget.outliers) == ["1974", "2000"]
    widget.outliers["1974"].value = True
    assert widget.link.value == ""
    expected = ts.fit_auto(x.where(x < 900), keep_outliers=True).forecast(2).to_frame()
    np.testing.assert_allclose(saved(widget), expected, rtol=1e-6)
    assert "a gross outlier: 900 at 2000" in widget.caption and widget.outliers["1974"].value
    upload(widget, "calm.csv", x.clip(upper=52).to_csv())
    assert not widget.outliers


def test_the_still_that_a_notebook_saves_is_that_of_the_last_forecast(monkeypatch):
    stills = []

    def show(bundle, **_):
        stills.append(bundle["image/png"])
        return SimpleNamespace(update=show)

    monkeypatch.setattr("tsedu.widgets.contest.display", show)
    (widget := widgets.own_file())._ipython_display_()
    upload(widget, "line.txt", "\n".join(map(str, range(12))))
    widget.redraw()
    upload(widget, "short.txt", "1\n5\n2\n")
    widget.redraw()
    assert len(stills) == len(set(stills)) == 2
