"""Classes as platforms deliver them: one row each, under a plain name, for the latest attempt."""

import zipfile
from datetime import datetime

import pytest

from tests.classroom.marking.classes import ESSAY, essay, grade, tsedu, write_class
from tests.classroom.marking.intake.test_submissions import zipped
from tests.course import ROOT
from tsedu.classroom.marking.intake.times import moment

SPACE = "12-678 - Li Wei - Oct {}, 2026 {}"
# A path, and whose it is. An attempt that must not count has a - in front of its student.
LAYOUTS = {
    "wrappers": {"a/b/c/Li/q.ipynb": "Li", "a/b/c/Zoé/old/q.ipynb": "Zoé", "a/read me.txt": None},
    "flat in a wrapper": {"a/Li.ipynb": "Li", "a/Zoé.ipynb": "Zoé"},
    "groups, one of one": {
        "Monday/Li/q.ipynb": "Li",
        "Monday/Zoé/q.ipynb": "Zoé",
        "Friday/Al/q.ipynb": "Al",
    },
    "flat groups": {"A/Li.ipynb": "Li", "A/Zoé.ipynb": "Zoé", "group B/Al.ipynb": "Al"},
    "namesakes in groups": {
        "TD 1/Li/q.ipynb": "Li (TD 1)",
        "TD 1/Al/q.ipynb": "Al",
        "TD 2/Li/q.ipynb": "Li (TD 2)",
    },
    "a folder of latecomers": {
        **{f"{name}/q.ipynb": name for name in ("Al", "Bo", "Cy")},
        **{f"late/{name}/q.ipynb": name for name in ("Li", "Zoé")},
    },
    "like ILIAS": {"ts_exam_fall_2026/Li.ipynb": "Li", "ts_exam_fall_2026/Al.ipynb": "Al"},
    "like Canvas": {f"hw_3_2026_{name}.ipynb": f"hw_3_2026_{name}" for name in ("Li", "Al")},
    "Canvas": {
        "liwei_41_9001_q.ipynb": "-liwei (41)",
        "liwei_41_10002_q-1.ipynb": "liwei (41)",
        "liwei_LATE_42_9003_my_06_2026_q.ipynb": "liwei (42)",
        "darc_zoé_late_43_9004_q.ipynb": "darc zoé",
    },
    "Canvas, anonymous": {
        "anon_aB3d5_91_q.ipynb": "anon aB3d5",
        "LATE_anon_12345_92_q.ipynb": "anon 12345",
    },
    "Blackboard": {
        "HW_1_li_wei_attempt_2026-10-03-09-00-00_q.ipynb": "-li_wei",
        "HW_1_li_wei_attempt_2026-10-03-21-00-00_q.ipynb": "li_wei",
        "HW_1_li_wei_attempt_2026-10-03-21-00-00.txt": None,
        "HW_1_na_wei_Tentative_2026-10-03-21-00-00_q_2.ipynb": "na_wei",
    },
    "Brightspace": {
        SPACE.format(9, "1159 PM/q.ipynb"): "-Li Wei",
        SPACE.format(10, "1205 AM/q.ipynb"): "-Li Wei",
        SPACE.format(10, "905 AM - q - copy.ipynb"): "Li Wei",
        "13-678 - Anne-Zoé d'Arc- 3 déc. 2026 10h15/q.ipynb": "Anne-Zoé d'Arc",
    },
    "ILIAS": {"Quiz/Abgaben/Li_Wei_wli_41/q.ipynb": "Li Wei"},
    "ILIAS, teams": {
        "Quiz/Abgaben/Team 7/Li_Wei_wli_41/q.ipynb": "Team 7",
        "Quiz/Abgaben/Team 8/Arc_Zoe_za_42/q.ipynb": "Team 8",
    },
    "Teams": {
        "Student Work/Submitted files/Li/Quiz/Version 9/q.ipynb": "-Li",
        "Student Work/Submitted files/Li/Quiz/Version 10/q.ipynb": "Li",
        "Student Work/Working files/Al/Quiz/q.ipynb": None,
    },
    "Teams, from inside": {
        "Li/Quiz/Version 1/q.ipynb": "-Li",
        "Li/Quiz/Version 2/q.ipynb": "Li",
        "Al/Quiz/Version 1/q.ipynb": "Al",
    },
}

pytestmark = pytest.mark.usefixtures("unrun")


def marked(folder, files, *options):
    source = write_class(folder, {"class.zip": zipped(files)}) / "class.zip"
    return grade(source, folder / "out", *options, questions=ESSAY)


def row_count(folder):
    lines = (folder / "out" / "grades.csv").read_text("utf-8").splitlines()
    return len(lines) - 1


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(tmp_path, layout):
    files = {
        path: essay(who.lstrip("-"), "no" if who[0] == "-" else "right") if who else b"Hello"
        for path, who in LAYOUTS[layout].items()
    }
    expected = {who: (who, "4") for who in LAYOUTS[layout].values() if who and who[0] != "-"}
    unzipped = grade(write_class(tmp_path / "in", files), tmp_path / "a", questions=ESSAY)
    for _, rows in marked(tmp_path, files), unzipped:
        assert {name: (row["identifier"], row["days"]) for name, row in rows.items()} == expected
    assert row_count(tmp_path) == len(expected)


def test_a_pattern_of_ones_own(tmp_path):
    files = {"hw-li-10.ipynb": essay("1"), "hw-li-9.ipynb": essay("1", "no")}
    said, rows = marked(tmp_path, files, "--pattern", r"hw-(?P<student>\w+)-(?P<attempt>\d+)")
    assert rows["li"]["days"] == "4" and "hw-li-9.ipynb is left out: a later attempt" in said
    for pattern, words in ("(", "no regular"), ("x", "must have"), ("z(?P<student>.)", "fits no"):
        ran = tsedu("grade", tmp_path / "class.zip", "--out", tmp_path / "o", "--pattern", pattern)
        assert ran.exit_code == 1 and words in ran.output


def test_an_earlier_attempt_counts_with_a_flag_if_the_last_holds_no_work(tmp_path):
    files = {SPACE.format(3, "905 AM/q.ipynb"): essay("1"), SPACE.format(4, "905 AM/q.pdf"): b""}
    marked(tmp_path, files)
    assert "a later attempt has no work" in (tmp_path / "out" / "grades.csv").read_text("utf-8")


def test_a_sheet_that_comes_by_mail_takes_the_place_of_the_platforms(tmp_path):
    late = write_class(tmp_path / "late", {"wei li.ipynb": essay("1")})
    _, rows = marked(tmp_path, {"Li Wei_3_assignsubmission_file/q.ipynb": essay("1", "no")}, late)
    assert rows["Li Wei"]["days"] == "4" and row_count(tmp_path) == 1


def test_strays_are_left_out(tmp_path):
    blank = (ROOT / "exercises" / "00_first_steps.ipynb").read_bytes()
    other = essay("1", sheet="03_innovations", text={"cell_type": "code", "source": "x = 1"})
    files = {"Li/q.ipynb": essay("1"), "Li/blank.ipynb": blank, "Al/blank.ipynb": blank}
    said, rows = marked(tmp_path, files)
    assert (rows["Li"]["sheet"], rows["Al"]["score"], row_count(tmp_path)) == ("essay", "0", 2)
    assert "Li/blank.ipynb is left out: it is the sheet 00_first_steps, untouched." in said
    _, rows = marked(tmp_path, files | {"Li/other.ipynb": other}, "--sheet", "essay")
    assert "this is the sheet 00_first_steps, not essay" in rows["Al"]["status"]
    assert row_count(tmp_path) == 2


@pytest.mark.parametrize(
    ("name", "code_page"),
    [
        ("ÉLÈVE Müller", "cp850"),
        ("Zoé Lefèvre", "cp1252"),
        ("Ученица Восемь", "cp866"),
        ("学生九", "gbk"),
        ("山田はなこ", "cp932"),
    ],
)
def test_names_in_an_old_zip(tmp_path, name, code_page):
    raw = name.encode(code_page)
    content = zipped({f"{'@' * len(raw)}/q.ipynb": essay("1")}, zipfile.ZIP_STORED)
    source = write_class(tmp_path, {"c.zip": content.replace(b"@" * len(raw), raw)}) / "c.zip"
    (guessed,) = grade(source, tmp_path / "out", questions=ESSAY)[1].values()
    assert "encoding is a guess" in guessed["status"]
    assert guessed["student"] == name or code_page == "cp932"  # which passes for Chinese
    _, rows = grade(source, tmp_path / "out", "--encoding", code_page, questions=ESSAY)
    assert "guess" not in rows[name]["status"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Mar 3, 2026 1205 AM", (2026, 3, 3, 0, 5)),
        ("Saturday, 3 October 2026, 12:15 PM", (2026, 10, 3, 12, 15)),
        ("mardi 7 juillet 2026, 21:15", (2026, 7, 7, 21, 15)),
        ("3 August, 2026 915 pm", (2026, 8, 3, 21, 15)),
        ("2026-10-03-10-15-07", (2026, 10, 3, 10, 15, 7)),
        ("2026-10-03", (2026, 10, 3, 23, 59)),
        ("03/10/2026 10:15", None),
        ("-", None),
    ],
)
def test_times(text, expected):
    assert moment(text) == (expected and datetime(*expected))
