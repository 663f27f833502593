"""The solutions are never inside what is published."""

import os
from pathlib import Path

import pytest

from tests.classroom.marking.classes import notebook, tsedu, write_class
from tsedu.classroom.site import export


@pytest.fixture(autouse=True)
def course(tmp_path, monkeypatch):
    files = dict.fromkeys(["notebooks/a.ipynb", "solutions/a.ipynb"], notebook(["1"]))
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(export, "_copy_assets", lambda _: None)
    return write_class(tmp_path / "www" / "deep" / "course", files)


def is_refused(site, *options):
    before = sorted(Path().rglob("*"))
    ran = tsedu("export", site, *options)
    unchanged = sorted(Path().rglob("*")) == before
    return ran.exit_code == 1 and "its solutions" in ran.output and unchanged


@pytest.mark.parametrize("place", [".", "..", "../..", "solutions", "new/..", "solutions/site"])
def test_the_course_what_holds_it_and_its_solutions(course, place):
    assert is_refused(course / place, "--course", course)


@pytest.mark.parametrize("place", [".", "../..", "solutions"])
def test_a_copy_of_the_course_that_is_not_named(course, place):
    assert is_refused(course / place)


@pytest.mark.skipif(os.name == "nt", reason="links need a privilege")
@pytest.mark.parametrize("link", ["site", "site/more/link"])
@pytest.mark.parametrize("target", [".", "..", "solutions"])
def test_a_link_to_them(course, link, target):
    Path(link).parent.mkdir(parents=True, exist_ok=True)
    Path(link).symlink_to(course / target)
    assert is_refused("site", "--course", course)


@pytest.mark.skipif(os.name == "nt", reason="links need a privilege")
def test_solutions_that_are_kept_in_the_site(course):
    Path("site").mkdir()
    (course / "solutions").symlink_to((course / "solutions").rename("site/masters").resolve())
    assert is_refused("site", "--course", course)


def test_a_site_inside_the_course_is_written_again_and_again(course, monkeypatch):
    monkeypatch.chdir(course)
    for _ in range(2):
        assert tsedu("export", "site", "--course", ".").exit_code == 0
    assert Path("site/a.html").is_file()
