"""A student's round in JupyterLab: cells out of order, a restart, and cells that are lost."""

import os
import re
from pathlib import Path

from playwright.sync_api import expect

from tests.browser import choose, chromium, jupyterlab, open_notebook
from tests.course import MASTERS
from tsedu.checks import progress
from tsedu.checks.authoring.loading import questions_of
from tsedu.classroom.files import WIDGET_VIEW, read_notebook

MASTER, ME = MASTERS[0], "20261234"
FIRST = 'sheet.check("autocorrelate_by_hand")'


class Student:
    """Finds a cell by a piece of its code."""

    def __init__(self, page):
        self.page = page

    def cell(self, code):
        editor = self.page.locator(".cm-content", has_text=code)
        return self.page.locator(".jp-Notebook:visible .jp-CodeCell", has=editor).first

    def run(self, code, new=None):
        """Gives the outputs, after the cell has been given its `new` code and run."""
        cell = self.cell(code).element_handle()
        cell.query_selector(".cm-content").click()
        if new:
            self.page.keyboard.press("Control+a")
            self.page.keyboard.insert_text(new)
        cell.evaluate("cell => cell.querySelector('.jp-InputPrompt').textContent = ''")
        self.page.keyboard.press("Control+Enter")
        # A notebook that is still opening may drop the key, and then shows no [*] either.
        for _ in range(100):
            if cell.query_selector(".jp-InputPrompt").text_content().strip("[]: "):
                break
            self.page.wait_for_timeout(100)
        else:
            cell.query_selector(".cm-content").click()
            self.page.keyboard.press("Control+Enter")
        done = "cell => /\\d/.test(cell.querySelector('.jp-InputPrompt').textContent)"
        self.page.wait_for_function(done, arg=cell)
        said = cell.query_selector(".jp-OutputArea").text_content()
        assert "Traceback" not in said
        return said

    def add(self, code):
        self.page.keyboard.press("Escape")
        self.page.keyboard.press("b")
        self.page.locator(".jp-Cell.jp-mod-active .cm-content:not(:has-text('e'))").click()
        self.page.keyboard.insert_text(code)
        return self.run(code.splitlines()[0])

    def delete(self, code):
        self.cell(code).locator(".cm-content").click()
        choose(self.page, "Edit", "Delete Cell")

    def look(self, name):
        if folder := os.environ.get("SCREENSHOTS"):
            self.page.screenshot(path=Path(folder, f"{name}.png"))


def by_hand(identifier):
    question = questions_of(MASTER.stem)[0]
    given = question.given(identifier)
    return "\n".join(f"{part.name} = {part.right(given):.2f}" for part in question.parts)


def get_stuck(student):
    """What must work in the live edition too. It ends with an identifier, and old answers."""
    assert "Run the cells above" in student.run(FIRST)
    assert "Run the first cell" in student.run("open_sheet(")
    student.look("too_early")
    for code in "IDENTIFIER =", "open_sheet(", "five =":
        student.run(code)
    assert "Not answered" in student.run(FIRST)
    check = student.cell(FIRST)
    for label, words in [
        ("Hint", "Hint 1 of"),
        ("Hint", "Hint 2 of"),
        ("Worked solution", "a worked example"),
        ("Practice", "again.check(gamma_1="),
    ]:
        check.get_by_role("button", name=label).click()
        expect(check).to_contain_text(words, timeout=60_000)
        student.look(label)
    assert "This is practice" in student.add("again.check(gamma_1=1.234)")
    student.delete("again.check(")

    student.run("gamma_1 = ...", by_hand(""))
    assert "Right" in student.run(FIRST)
    student.run("IDENTIFIER =", f'IDENTIFIER = "{ME}"')
    assert "identifier has changed" in student.run(FIRST)
    student.run("open_sheet(")
    assert "with no identifier" in student.run(FIRST)
    student.look("identifier")

    for code in "five =", "gamma_1 =", FIRST:
        student.delete(code)
    student.run("open_sheet(")
    assert "Autocorrelate by hand" in student.add('sheet.restore("autocorrelate_by_hand")')
    assert "values = " in student.run("display(five)")
    student.look("restored")
    student.delete("sheet.restore(")

    endless = "def season_with_drift(x, period, horizon):\n    while True:\n        x = x"
    student.run("def season_with_drift", endless)
    assert "did not finish in time" in student.run('sheet.check("write_a_forecast")')
    student.look("endless")


def test_a_round_out_of_order_ends_with_the_right_score_and_no_traceback(tmp_path):
    with chromium(height=1100) as page, jupyterlab(tmp_path) as address:
        student, path = Student(page), f"exercises/{MASTER.name}"

        def save():
            with page.expect_response(lambda r: r.request.method == "PUT" and path in r.url):
                choose(page, "File", "Save Notebook")
            return (tmp_path / "course" / path).read_text("utf-8")

        open_notebook(page, address, path)
        get_stuck(student)

        slow = student.cell('sheet.check("write_a_forecast")')
        slow.locator(".cm-content").click()
        page.keyboard.press("Control+Enter")
        page.wait_for_timeout(1000)
        page.locator("[data-command='notebook:interrupt-kernel']").click()
        expect(slow).to_contain_text("was stopped; nothing is lost")
        assert "Traceback" not in slow.text_content()

        assert WIDGET_VIEW not in save()
        choose(page, "Kernel", "Restart Kernel…")
        with page.expect_response(lambda response: "/restart" in response.url):
            page.locator(".jp-Dialog-button.jp-mod-accept").click()
        open_notebook(page, address, path)
        restored = student.cell("display(five)")
        expect(restored).to_contain_text("Not yet. 0 of 2 points.")
        expect(restored).to_contain_text("Stuck? Run sheet.hint(")
        restored.scroll_into_view_if_needed()
        student.look("reopened")
        assert "Run the cells above" in student.run("sheet.score()")

        for code in "IDENTIFIER =", "open_sheet(":
            student.run(code)
        solved = [c.source for c in read_notebook(MASTER).cells if "BEGIN SOLUTION" in c.source]
        solved = [re.sub(r".*(BEGIN|END) SOLUTION.*", "", code) for code in solved]
        # From the last question to the first; the second is left out.
        assert "Run the cells above" in student.run("variance_d = ...", solved[5])
        student.run("line = sheet")
        student.run("variance_d")
        student.run("x = sheet")
        student.run("mae_seasonal = ...", f"x = x / 10\n{solved[4]}")
        assert "x has changed" in student.run('sheet.check("study_your_series")')
        student.look("changed")
        student.run("x = sheet")
        student.run("x = x / 10", solved[4])
        student.run("def season_with_drift", solved[3])
        student.run("def centred_trend", solved[2])
        assert "Right" in student.run("display(five)", f"{by_hand(ME)}\n{FIRST}")
        assert "Score: 16 of 20 points." in student.run("sheet.score()")
        student.look("score")
        assert "Traceback" not in save()
        assert f"`{MASTER.stem}`: 16 of 20" in repr(progress(tmp_path / "course"))
