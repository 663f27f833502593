"""Mark one notebook: run its cells, follow its answers, and judge them outside its runner."""

import base64
import contextlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tsedu.checks.authoring.question import Question, canonical
from tsedu.checks.causes.diagnosis import explain
from tsedu.checks.causes.judged import Judged
from tsedu.checks.handout import numbers_in
from tsedu.checks.judging.compare import shown
from tsedu.checks.judging.entry import Entry
from tsedu.checks.judging.parts import Choice, Function, Value
from tsedu.checks.judging.verdict import Cause, Result, Verdict
from tsedu.classroom.marking.intake.notebook import CHECK, Notebook
from tsedu.classroom.marking.intake.work import written
from tsedu.classroom.marking.marks import Assessment, Problem
from tsedu.classroom.marking.remarks import Flag, Remark
from tsedu.classroom.marking.running.answers import JUDGING, Answer, numbers_of
from tsedu.classroom.marking.running.doubts import (
    below_saved_checks,
    is_right_but_for_commas,
    unseen,
)
from tsedu.classroom.marking.running.execution import Execution, Ran
from tsedu.classroom.marking.running.papers import Paper
from tsedu.classroom.marking.running.processes import Host

MOST_RUNS_OF_A_CELL = 12
MOST_PROBLEMS = 30

_FOR_WHAT_IS_MISSING = ("ModuleNotFoundError", "FileNotFoundError")


def mark_notebook(
    notebook: Notebook, paper: Paper, seed: str, host: Host, beside: dict[str, bytes]
) -> Assessment:
    """The runner is sent the inputs that are drawn from `seed`, never the seed."""
    typed = notebook.identifier()
    found = Assessment(_computed_identifier(notebook, paper, host) if typed is None else typed)
    with JUDGING:
        opening = paper.opening(found.identifier)
        answers = {}
        for question in paper.questions:
            given, probes = question.given(found.identifier), question.probes(seed)
            pairs = zip(question.parts, probes, strict=True)
            answers[question.id] = [Answer(part, probe, given) for part, probe in pairs]
    files = {name: base64.b64encode(content).decode() for name, content in beside.items()}
    execution = Execution(host, opening | {"files": files})
    if paper.opening_cell:
        execution.run(paper.opening_cell)
    attempt = _Attempt(notebook, paper, answers, execution)
    attempt.run()
    unsigned, judged = [], []
    for question in paper.questions:
        judged += (parts := _judged(question, answers[question.id], found))
        with JUDGING:
            result = _result(question, parts)
        if canonical(found.identifier) and _is_unsigned_work(
            question, answers[question.id], result
        ):
            result = replace(result, verdicts=tuple(map(_blame_identifier, result.verdicts)))
            unsigned.append(question.id)
        found.results.append(result)
    with JUDGING:
        lost = unseen(judged, written(notebook, paper.handed_out), attempt.ran)
        lost += [] if unsigned else below_saved_checks(found.results, notebook.saved)
        found.flags += _doubts(judged, list(dict.fromkeys(lost)))
    found.problems = attempt.problems()[:MOST_PROBLEMS]
    found.flags += _mishaps(found, paper, execution.losses)
    if unsigned:
        found.flags.append(Flag.UNSIGNED(questions=unsigned))
    if typed is None and not found.identifier:
        found.flags.append(Flag.NO_VALUE(code=notebook.identifier_code()))
    found.flags += _oddities(notebook, paper)
    return found


def _judged(question: Question, answers: list[Answer], found: Assessment) -> list[Judged]:
    """Judge a question, and note in `found` the numbers that it was asked and answered with."""
    with JUDGING:
        given = answers[0].given if answers else question.given(found.identifier)
    found.given[question.id] = "; ".join(repr(given).splitlines())[:500]
    judged, typed, right = [], {}, {}
    for answer in answers:
        (verdict, outcome, is_early), name = answer.verdict(), answer.part.name
        judged.append(Judged(answer.part, verdict, outcome, answer.probe, given))
        found.flags += [Flag.EARLIER_VALUE(name=name)] * is_early
        with JUDGING, contextlib.suppress(Exception):  # there may be nothing that can be shown
            if isinstance(answer.part, Value):
                right[name] = numbers_of(judged[-1].right["value"])
                typed[name] = numbers_of(outcome["value"])
            found.values[name] = shown(outcome["value"], 12)[:500]
    found.typed[question.id], found.right[question.id] = typed, right
    return judged


def _result(question: Question, judged: list[Judged]) -> Result:
    if question.by_hand:
        return Result(question.id, 0, question.points, ())
    return question.result(explain(judged, question.steps))


def _doubts(judged: list[Judged], lost: list[str]) -> Iterator[Remark]:
    if lost:
        yield Flag.UNSEEN(names=lost)
    with contextlib.suppress(Exception), np.errstate(all="ignore"):  # an answer can be anything
        if names := [each.part.name for each in judged if is_right_but_for_commas(each)]:
            yield Flag.DECIMAL_COMMA(names=names)


def _mishaps(found: Assessment, paper: Paper, losses: list[str]) -> Iterator[Remark]:
    """What may have cost points through no fault in the answers."""
    lost_points = any(each.verdicts and each.status != "right" for each in found.results)
    # An open study that lacks its file falls back on the drawn series, and may lose no point.
    is_study = any(isinstance(part, Entry) for each in paper.questions for part in each.parts)
    missing = [each for each in found.problems if each.exception in _FOR_WHAT_IS_MISSING]
    if missing and (lost_points or is_study):
        yield Flag.MISSING(error=missing[0].error.partition("\n")[0])
    if losses and lost_points:  # on a busy machine, a limit may be all that is wrong
        yield Flag.UNFINISHED(why=losses[0])


def _oddities(notebook: Notebook, paper: Paper) -> Iterator[Remark]:
    if paper.numbers and numbers_in(notebook.code) not in (None, paper.numbers):
        yield Flag.OTHER_NUMBERS()
    if others := [name for name in notebook.opened if name != paper.name]:
        yield Flag.OTHER_SHEETS(sheets=others)
    if "### BEGIN SOLUTION" in notebook.code:
        yield Flag.SOLUTIONS()


def _is_unsigned_work(question: Question, answers: list[Answer], result: Result) -> bool:
    """Whether the numbers were worked out before the identifier was typed, or are the solutions'.

    A choice would fit by chance, and a function does not depend on the identifier.
    """
    pairs = zip(answers, result.verdicts, strict=True)
    own = [pair for pair in pairs if not isinstance(pair[0].part, Choice | Function)]
    if not any(verdict.status == "wrong" for _, verdict in own):
        return False
    with JUDGING:
        given = question.given("")
    return all(answer.fits(given) for answer, _ in own)


def _blame_identifier(verdict: Verdict) -> Verdict:
    if verdict.status != "wrong":
        return verdict
    advice = "The identifier draws the numbers: type it first, run all cells, then answer."
    return verdict.blaming(Cause("numbers of an empty identifier", advice))


class _Attempt:
    def __init__(
        self,
        notebook: Notebook,
        paper: Paper,
        answers: dict[str, list[Answer]],
        execution: Execution,
    ) -> None:
        self._blank_cells = {code.strip() for code in paper.blank_cells}
        self._cells, self._by_question, self._execution = notebook.cells, answers, execution
        self._answers = {each.part.name: each for parts in answers.values() for each in parts}
        self.ran: dict[int, Ran] = {}
        self._runs: Counter[int] = Counter()
        self._set_by: dict[str, int] = {}

    def run(self) -> None:
        """From top to bottom; a cell that failed runs again as soon as what it reads changes."""
        for cell, code in self._cells.items():
            due = [cell]
            while due:
                changed = self._run_cell(current := due.pop(0))
                due += [
                    number
                    for number, ran in self.ran.items()
                    if ran.waits_for & changed
                    and number not in (current, *due)
                    and self._runs[number] < MOST_RUNS_OF_A_CELL
                ]
            for question in CHECK.findall(code):
                self._read_again(self._by_question.get(question, []), checked=True)
        self._read_again(list(self._answers.values()), checked=False)

    def problems(self) -> list[Problem]:
        cells = ((number, ran) for number, ran in self.ran.items() if not ran.stub)
        return [
            Problem(number, self._cells[number].strip().splitlines()[0][:50], *error)
            for number, ran in cells
            for error in ran.errors
        ]

    def _run_cell(self, number: int) -> set[str]:
        """Run a cell, take back what it may not replace, and give the names that it set."""
        self._runs[number] += 1
        self.ran[number] = ran = self._execution.run(self._cells[number])
        # A cell that runs late leaves alone what the cells below it have set.
        kept = {
            name
            for name in ran.changed
            if self._set_by.get(name, 0) > number
            and (name not in self._answers or self._answers[name].filled)
        }
        # The cells below need the sheet, whatever this one did with its name.
        kept |= ran.changed & {"sheet"}
        self._execution.undo(kept)
        spoilt = set()
        for name in sorted((ran.changed - kept) & self._answers.keys()):
            answer = self._answers[name]
            answer.touched |= self._cells[number].strip() not in self._blank_cells
            outcome = self._execution.collect(answer.probe)
            blank = answer.is_blank(outcome)
            if answer.filled and (ran.stub or blank or answer.is_relapse(outcome)):
                spoilt.add(name)
            elif not blank:
                answer.record(outcome, checked=False)
        self._execution.undo(spoilt)
        changed = ran.changed - kept - spoilt
        self._set_by |= dict.fromkeys(changed, number)
        return changed

    def _read_again(self, answers: list[Answer], checked: bool) -> None:
        """An array can change under its name, and a function with the names that it uses."""
        for answer in answers:
            if not answer.settled and not answer.fatal:
                outcome = self._execution.collect(answer.probe)
                if not answer.is_blank(outcome):
                    answer.record(outcome, checked)


def _computed_identifier(notebook: Notebook, paper: Paper, host: Host) -> str:
    with JUDGING:
        execution = Execution(host, paper.opening("") | {"files": {}})
    for code in notebook.cells.values():
        if "IDENTIFIER" in execution.run(code).changed:
            execution.run("IDENTIFIER = str(IDENTIFIER)")
            value = execution.collect({"name": "IDENTIFIER"}).get("value")
            if isinstance(value, str) and value.strip():
                return value[:300]
    return ""
