"""The gradebook's weights, and the sheets that it drops."""

from pathlib import Path

import pytest

from tests.classroom.marking.classes import rows_of, tsedu, write_class

SCORES = {  # None is not handed in, and "" is not marked yet
    ("a", 10): {"Al": 6, "Bo": 5, "Cy": 10, "Di": 5},
    ("b", 40): {"Al": 20, "Bo": None, "Cy": "", "Di": 20},
    ("exam", 20): {"Al": 4, "Bo": 20, "Cy": 20, "Di": 20},
}


@pytest.fixture(autouse=True)
def term(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for (name, most), scores in SCORES.items():
        lines = ["student,identifier,sheet,score,max_score,status"]
        lines += [f"{who},,s,{n},{most},some" for who, n in scores.items() if n is not None]
        write_class(tmp_path, {f"{name}/grades.csv": "\n".join(lines).encode()})


def table(*options):
    ran = tsedu("gradebook", "a", "b", "exam", "--out=term.csv", *options)
    assert ran.exit_code == 0, ran.output
    columns = "total", "out of", "per cent", "dropped"
    return [[row[c] for c in columns if c in row] for row in rows_of(Path("term.csv"))]


def test_without_a_policy_the_points_add_up():
    assert table() == [["30", "70"], ["25", "70"], ["", "70"], ["45", "70"]]


def test_weights_apply_to_shares():
    al, bo, cy, _ = table("--weights", "20, 30,50.0")
    assert (al, bo, cy) == (["37", "100", "37"], ["60", "100", "60"], ["", "100", ""])
    assert "b (of 40, weight 30)" in rows_of(Path("term.csv"))[0]


def test_the_lowest_share_is_dropped():
    assert table("--drop-lowest=1") == [
        ["26", "50", "52", "exam"],
        ["25", "30", "83.33", "b"],
        ["", "", "", ""],
        ["25", "30", "83.33", "b"],  # of two halves, the weightier
    ]


def test_an_exam_stays_and_a_sheet_without_weight_uses_up_no_drop():
    options = "--drop-lowest=1", "--never-drop=exam"
    assert table(*options, "--weights=1,1,2")[0] == ["1", "3", "33.33", "b"]
    assert table(*options, "--weights=1,0,2")[0] == ["0.4", "2", "20", "a"]


@pytest.mark.parametrize(
    "options",
    [
        *([f"--weights={text}"] for text in ["", "1,2", "1,2,3,", "1,2,3x", "1,-2,3", "1 2 3"]),
        *([f"--weights={text}"] for text in ["0,5,1,1", "0,0,0", "1,nan,1", "1,1e9,1"]),
        ["--drop-lowest=3"],
        ["--drop-lowest=-1"],
        ["--drop-lowest=2", "--never-drop=a", "--never-drop=b"],
        ["--never-drop=final"],
    ],
)
def test_a_bad_option_is_refused_by_name(options):
    ran = tsedu("gradebook", "a", "b", "exam", "--out=term.csv", *options)
    assert ran.exit_code and options[0][2:].split("=")[0].split("-")[0] in ran.output
    assert not Path("term.csv").exists()
