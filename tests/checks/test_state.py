"""A notebook that was not run once from top to bottom, on every sheet."""

import contextlib
import io
import json
import warnings

import matplotlib.pyplot as plt
import numpy as np
import pytest
from IPython.core.formatters import DisplayFormatter

from tests.checks.test_checks import sheet_after
from tests.course import BLANKS, MASTERS, each
from tsedu.checks import Choice, Function, Unsolved, progress
from tsedu.checks import sheet as sheet_module
from tsedu.checks.authoring.loading import questions_of
from tsedu.checks.cells import cells_of
from tsedu.checks.sheet import Sheet
from tsedu.classroom.files import read_notebook

OTHER, CHANGED = "numbers of another identifier", "a given that has changed"
FIRST, STUDY = MASTERS[0], "study_your_series"


class Kernel:
    """Runs the cells of a master, but for its checks, in any order."""

    def __init__(self, path, identifier):
        self.cells = [c.source for c in read_notebook(path).cells if c.cell_type == "code"]
        self.questions = [q for q in questions_of(path.stem) if not q.by_hand]
        self.names = {"__name__": "__main__"}
        self.open(identifier)

    def run(self, *cells):
        with contextlib.redirect_stdout(io.StringIO()), plt.rc_context():
            for code in cells:
                with warnings.catch_warnings(action="ignore"):
                    exec(code, self.names)
        plt.close("all")
        return self

    def open(self, identifier):
        return self.run(f"IDENTIFIER = {identifier!r}", self.cells[1])

    def solve(self):
        return self.run(*(code for code in self.cells[2:] if not code.startswith("sheet.")))

    def wrong(self, question):
        """The cause of each wrong answer."""
        verdicts = self.names["sheet"].check(question).verdicts
        return {each.part: each.mistake for each in verdicts if each.status == "wrong"}


@each(MASTERS)
@pytest.mark.parametrize("before", ["", "2026123"])
def test_answers_for_the_identifier_before_are_told_so_and_nothing_else(path, before):
    kernel = Kernel(path, before).solve().open("20261234")
    # Run All renews the givens, and leaves typed answers as they are.
    for question in kernel.questions:
        kernel.names["sheet"].given(question.id)
    causes = [cause for q in kernel.questions for cause in kernel.wrong(q.id).values()]
    assert set(causes) == {OTHER}
    assert not any(kernel.solve().wrong(q.id) for q in kernel.questions[:1])


def test_answers_from_a_cell_of_givens_that_was_not_run_again():
    kernel = Kernel(FIRST, "old").run('x = sheet.given("study_your_series").x').open("new")
    assert kernel.run("mae_seasonal = x.mean()").wrong(STUDY) == {"mae_seasonal": OTHER}
    assert "identifier was 'old'" in repr(kernel.names["sheet"].check(STUDY))


@pytest.mark.parametrize("name", [path.stem for path in MASTERS[:-1]])
def test_after_a_restart_answers_for_no_identifier_speak_for_themselves(name):
    told = []
    for question in questions_of(name):
        parts = [part for part in question.parts if not isinstance(part, Function)]
        answers = {part.name: part.right(question.given("")) for part in parts}
        result = Sheet([question], "20261234", answers).check(question.id)
        told.append("with no identifier" in repr(result))
        if all(isinstance(part, Choice) for part in parts):
            assert not told[-1]  # a guess would fit too often
    assert sum(told) >= 2


def test_a_wrong_choice_that_fits_an_earlier_identifier_by_luck_is_not_put_down_to_it():
    kernel = Kernel(FIRST, "").run('sheet.given("name_the_acf")').open("20261234")
    question = kernel.questions[1]
    kernel.run('sheet.given("name_the_acf")')
    kernel.names |= {part.name: part.right(question.given("")) for part in question.parts}
    assert (causes := kernel.wrong(question.id)) and OTHER not in causes.values()


SERIES = [
    (0, STUDY, "x"),
    (1, "forecast_your_river", "x"),
    (2, "forecast_and_margin", "x"),
    (3, "the_gauge", "lake.readings"),
    (4, "filter_the_noise", "lab.noise"),
    (4, "exact_autocovariance", "sample"),
    (4, "mend_kappa", "start"),
    (4, "the_experiment", "paths"),
    (5, "identify_your_series", "x"),
    (6, "your_own_study", "x"),
    (7, "hold_out_a_year", "x"),
    (8, "tune_and_look_ahead", "x"),
    (10, "measure_your_event", "sales"),
    (10, "forecast_your_weeks", "x"),
]
SPOILING = ["{0} = {0}[: -len({0}) // 7]", "{0} = {0}[1:]", "{0} = {0} * 2"]
SPOILING += ["{0} *= 2", "{0}[-3:] *= 1.5"]


@pytest.mark.parametrize(("number", "question", "name"), SERIES)
def test_a_given_that_was_overwritten_shortened_or_changed_in_place(number, question, name):
    kernel = Kernel(MASTERS[number], "20261234").solve()
    at = next(at for at, code in enumerate(kernel.cells) if f'given("{question}")' in code)
    answers = kernel.cells[at + 1 : kernel.cells.index(f'sheet.check("{question}")')]
    told = []
    for spoiling in SPOILING:
        with contextlib.suppress(ValueError, IndexError, KeyError, TypeError):  # theirs to read
            kernel.run(kernel.cells[at], spoiling.format(name), *answers)
            if causes := kernel.wrong(question).values():
                assert "has changed since" in repr(kernel.names["sheet"].check(question)), spoiling
                told += causes
    assert CHANGED in told
    assert not kernel.run(kernel.cells[at], *answers).wrong(question)


def test_a_number_that_was_changed_under_the_students_own_name():
    kernel = Kernel(FIRST, "20261234").run(
        'g = sheet.given("the_price_of_a_difference")',
        "g.phi = 0.123",
        "variance_d, rho_d = 2 * g.sigma2 / (1 + g.phi), (g.phi - 1) / 2",
    )
    assert "`g.phi` has changed" in repr(kernel.names["sheet"].check("the_price_of_a_difference"))


@pytest.mark.parametrize(
    "reuse",
    ["x = 3", "x = np.linspace(0, 1, 84)", "x = 'a'", "del x", "x = None", "g = line = np.cos"],
)
def test_a_name_that_is_only_reused_is_not_blamed(reuse):
    kernel = Kernel(FIRST, "20261234").solve().run(reuse)
    assert not any(kernel.wrong(question.id) for question in kernel.questions)
    kernel.run("mae_seasonal = rmse_drift = rho_left = variance_d = 12.345")
    for question in STUDY, "the_price_of_a_difference":
        assert (causes := kernel.wrong(question)) and CHANGED not in causes.values()


@each(MASTERS[:-1])
def test_givens_that_are_untouched_are_not_blamed(path):
    kernel = Kernel(path, "20261234").solve()
    for question in kernel.questions:
        kernel.names |= {part.name: 12.345 for part in question.parts}
        kernel.names |= {p.name: np.full(3, 1.234) for p in question.parts[1:]}
        assert not {OTHER, CHANGED} & set(kernel.wrong(question.id).values())


def test_a_series_that_was_changed_after_its_use_is_not_blamed():
    kernel = Kernel(FIRST, "20261234").solve().run("x = np.log(x)")
    assert not kernel.wrong(STUDY)
    assert kernel.run("rmse_drift += 1.2345").wrong(STUDY)["rmse_drift"] != CHANGED


def test_a_given_that_was_changed_on_purpose_is_mentioned_and_not_blamed():
    kernel = Kernel(MASTERS[10], "20261234").solve()
    kernel.run("price = np.log(price)", "effect, interval, missing = 1.234, [0.123, 4.321], 9.87")
    assert CHANGED not in kernel.wrong("measure_your_event").values()
    assert "If an answer uses it" in repr(kernel.names["sheet"].check("measure_your_event"))


def test_an_answer_whose_cell_was_not_run_erases_no_saved_check(monkeypatch):
    sheet, shown = Kernel(FIRST, "kim").names["sheet"], []
    assert f'sheet.restore("{STUDY}")' in repr(sheet.check(STUDY))
    assert sheet.restore(questions_of(FIRST.stem)[0].title) == sheet.restore(
        "autocorrelate_by_hand"
    )
    monkeypatch.setattr(
        sheet_module, "display", lambda note, metadata: shown.extend([note, metadata])
    )
    with pytest.raises(Unsolved):
        sheet.score()
    assert "run all cells" in repr(shown[0]) and shown[1] == {"tsedu": {"checks": []}}


def test_stop_during_a_check_is_one_line():
    sheet = sheet_after("def sums(x): raise KeyboardInterrupt")
    for call in lambda: sheet.check("sums"), sheet.score:
        with pytest.raises(KeyboardInterrupt) as stop:
            call()
        assert stop.value._render_traceback_() == [
            "The check of sums was stopped; nothing is lost."
        ]


@each(BLANKS)
def test_restored_cells_run_as_the_blank_does_and_undo_no_answer(path):
    def restore(kernel, question):
        kernel.names["display"] = repr
        return kernel.run("\n".join(kernel.names["sheet"].restore(question.id).lines))

    blank, solved = Kernel(path, "kim"), Kernel(MASTERS[BLANKS.index(path)], "kim").solve()
    found = [cell.source for q in questions_of(path.stem) for cell in cells_of(path.stem, q)]
    assert set(blank.cells[2:-1]) <= set(found)
    for question in blank.questions:
        assert {part.name for part in question.parts} <= set(restore(blank, question).names)
        assert restore(solved, question).names["sheet"].check(question.id).status == "right"


def test_score_and_progress_agree_and_mention_an_empty_identifier(tmp_path, monkeypatch):
    kernel, notebook = Kernel(FIRST, "").solve(), json.loads(BLANKS[0].read_bytes())
    cells = {"".join(cell["source"]): cell for cell in notebook["cells"]}

    def show(source, shown, metadata=None):
        data, own = DisplayFormatter().format(shown)
        cells[source]["outputs"] = [{"data": data, "metadata": metadata or own}]
        (tmp_path / FIRST.name).write_text(json.dumps(notebook))
        return data["text/plain"]

    def check():
        show(f'sheet.check("{STUDY}")', kernel.names["sheet"].check(STUDY))

    check()
    assert "3 of 20" in repr(progress(tmp_path))
    scores = []
    monkeypatch.setattr(
        sheet_module, "display", lambda *note, **m: scores.append(show("sheet.score()", *note, **m))
    )
    with pytest.raises(Unsolved):
        kernel.run("right, rho_left = rho_left, 5", "sheet.score()")
    for said in scores[0], repr(progress(tmp_path)):
        assert "19 of 20 points" in said and "identifier is empty" in said
    kernel.run("rho_left = right")
    check()
    assert "20 of 20 points" in repr(progress(tmp_path))
    notebook["cells"][0]["source"] = 'IDENTIFIER = "kim"  # typed, and nothing run since'
    check()
    assert "0 of 20 points" in (said := repr(progress(tmp_path))).replace("20 of", "")
    assert "identifier is empty" not in said
