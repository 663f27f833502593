"""Questions in prose or plots, as a student meets them."""

import pytest

from tsedu.checks import Question, Value
from tsedu.checks.authoring.variants import OwnQuestion
from tsedu.checks.handout import Handout, hand_out
from tsedu.checks.sheet import Sheet

DAYS = Question("days", "Count", points=1, parts=[Value("days", lambda g: 7)])
WHY = Question("why", "Explain", points=3, rubric=["2: names the moon", "1: is brief"])


def test_a_course_sheet_shows_the_rubric_and_scores_the_rest(capsys):
    sheet = Sheet([DAYS, WHY], "zoe", {"days": 7})
    assert "names the moon" in repr(sheet.check("why"))
    sheet.score()
    said = capsys.readouterr().out
    assert "Score: 1 of 1" in said and "Explain: 3 points, marked by hand" in said


def test_a_handout_withholds_the_rubric(capsys):
    text = hand_out([OwnQuestion(**vars(each), variants=1, secret="") for each in (DAYS, WHY)])
    sheet = Handout(text, "zoe", {"days": 7})
    assert "marked by hand" in repr(sheet.check("why")) and "moon" not in repr(vars(sheet))
    sheet.score()
    assert "Filled in: 1 of 1" in capsys.readouterr().out


def test_a_question_has_parts_or_a_rubric():
    for kinds in {}, {"parts": DAYS.parts, "rubric": WHY.rubric}:
        with pytest.raises(ValueError, match="rubric"):
            Question("q", "Q", points=1, **kinds)
