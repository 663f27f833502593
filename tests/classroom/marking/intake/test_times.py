"""A deadline is understood whole or refused, and a platform's times are read rightly."""

from datetime import datetime

import pytest

from tsedu.classroom.marking.intake.times import deadline, moment

SIX = ["18h", "18 h", "18H00", "18:00", "18.00", "6pm", "6 PM", "6:00 p.m.", "at 6pm", "à 18h"]
DAYS = ["2026-10-03", "2026/10/3", "3 Oct 2026", "October 3rd, 2026", "samedi 3 octobre 2026,"]


@pytest.mark.parametrize("day", DAYS)
def test_six_in_the_evening(day):
    assert {deadline(f"{day} {hour}") for hour in SIX} == {datetime(2026, 10, 3, 18)}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2026-10-03", (10, 3, 23, 59)),
        ("2026-10-03 18h30", (10, 3, 18, 30)),
        ("2026-10-03 9 h 05", (10, 3, 9, 5)),
        ("2026-10-03T23:59:59", (10, 3, 23, 59, 59)),
        ("2026-10-03 12am", (10, 3, 0, 0)),
        ("2026-10-03 12pm", (10, 3, 12, 0)),
        ("mar. 3 nov. 2026, 10:15", (11, 3, 10, 15)),
        ("mar. 3 mars 2026 10h15", (3, 3, 10, 15)),
        ("Tue, Mar 3, 2026 905\u202fPM", (3, 3, 21, 5)),
        ("le 1er août 2026 à 8h", (8, 1, 8, 0)),
    ],
)
def test_understood(text, expected):
    assert deadline(text) == moment(text) == datetime(2026, *expected)


ENDINGS = ["6", "18h5", "noon", "midnight", "18:00 UTC", "18:00Z", "18:00+02:00", "18:00-05:00"]
ENDINGS += ["+0200", "-0500", "18h-20h", "25:00", "18:60", "18am", "18:00 sharp", "pm 6:00", "6:3"]


@pytest.mark.parametrize(
    "text",
    [
        *(f"2026-10-03 {ending}" for ending in ENDINGS),
        *["", "03/10/2026 18:00", "3 oct 18h", "2026-02-30", "6pm 2026-10-03", "2026-10-031"],
        "Friday 3 October 2026",  # a Saturday
    ],
)
def test_refused_with_a_remedy(text):
    with pytest.raises(ValueError, match='write it as "2026-10-03 23:59"'):
        deadline(text)
