"""Refuse a hand-out that gives an answer away: read it, then mark it as it stands."""

import ast
import difflib
import json
import re
import threading
from collections.abc import Iterator, Sequence

import nbformat
from nbformat import NotebookNode

from tsedu._support.course import course_folder
from tsedu.checks.authoring.question import Question, public
from tsedu.checks.authoring.variants import OwnQuestion
from tsedu.checks.judging.verdict import Result
from tsedu.classroom.blanks import CHECK, assigned, label_cells, parsed
from tsedu.classroom.files import read_notebook
from tsedu.classroom.marking.intake.notebook import parse
from tsedu.classroom.marking.remarks import Unmarkable
from tsedu.classroom.marking.running.attempt import mark_notebook
from tsedu.classroom.marking.running.papers import Paper
from tsedu.classroom.marking.running.processes import Host, Limits
from tsedu.classroom.marking.running.sandbox import Sandbox
from tsedu.classroom.regions import HIDDEN_TESTS, KINDS, SOLUTION

MOST_TRIALS = 12

_REMEDY = "put it between the lines ### BEGIN SOLUTION and ### END SOLUTION, or take it out"
_COMMENT = re.compile(r"(?:#|<!--)([^\n#>]{4,40})(?:>|#*$)", re.MULTILINE)
_MARKS = [f"{end} {kind}" for end in ("BEGIN", "START", "END", "DÉBUT", "FIN") for kind in KINDS]
_OTTER = re.compile(r"#\s*(SOLUTION( NO PROMPT)?|HIDDEN)\s*$", re.MULTILINE)
_AS_AN_ANSWER = re.compile(r"(?i)[#*_\s]*(solution|answer|why|corrigé|réponse)[*_ ]*[.:\n][\W_]*\w")
_PLACEHOLDER = re.compile(r"(\.\.\.|= None|\bpass|NotImplementedError(\(.*\))?)$")


def refuse_leaks(
    master: NotebookNode, blank: NotebookNode, questions: Sequence[Question]
) -> list[str]:
    """Raise unless the blank is fit to hand out, and give the doubts that marking it leaves."""
    doubted: list[str] = []
    label_cells(master, questions)
    name = blank.metadata["tsedu"]["sheet"]
    shipped = course_folder() / "exercises" / f"{name}.ipynb"
    if shipped.is_file() and read_notebook(shipped) == blank:
        return doubted
    answers = {part.name for question in questions for part in question.parts}
    paper = Paper(name, questions, "", edition=blank.metadata["tsedu"].get("edition", 1))
    for leaks in (
        _misspelt_marks(blank),
        _unmarked_answers(master, answers),
        _copies(master, blank, answers),
        _points_for_nothing(blank, paper, doubted),
    ):
        if leak := next(leaks, None):
            raise ValueError(f"nothing is handed out, since {leak}")
    return list(dict.fromkeys(doubted))


def doubts(master: NotebookNode, questions: Sequence[Question]) -> Iterator[str]:
    """What may well be meant, and so stops nothing."""
    by_hand = {question.id for question in questions if question.by_hand}
    waiting: list[int] = []
    for number, cell in enumerate([*master.cells, nbformat.v4.new_code_cell()], 1):
        if cell.cell_type == "markdown" and SOLUTION.search(cell.source):
            waiting.append(number)
        elif "BEGIN SOLUTION" not in cell.source:
            if cell.cell_type == "markdown" and (start := _AS_AN_ANSWER.match(cell.source)):
                yield f"cell {number} starts with {start[1]!r}, and is handed out"
            if waiting and not by_hand & set(CHECK.findall(cell.source)):
                yield (
                    f"cell {waiting[0]} asks for prose, which earns no points unless a question "
                    "with a rubric is checked directly below it"
                )
            waiting = []
    for question in (each for each in questions if isinstance(each, OwnQuestion) and each.draw):
        givens = [question.variant(number) for number in range(min(question.variants, 10))]
        for part in question.parts:
            right = [repr(part.answer(part.right, given)) for given in givens]
            for name in public(givens[0]):
                if right == [repr(vars(given).get(name)) for given in givens]:
                    yield (
                        f"students are given `{name}`, which is the answer `{part.name}`; "
                        f"to keep it from them, call it `_{name}`"
                    )


def _misspelt_marks(blank: NotebookNode) -> Iterator[str]:
    for cell in blank.cells:
        lookalikes = [mark[0] for mark in _OTTER.finditer(cell.source) if cell.cell_type == "code"]
        for comment in _COMMENT.finditer(cell.source):
            words = re.findall(r"[^\W_]+", comment[1].upper())
            readings = map(" ".join, [words, words[:2], words[-1:] + words[:-1]])
            if any(difflib.get_close_matches(each, _MARKS, 1, 0.86) for each in readings):
                lookalikes.append(comment[0])
        for text in lookalikes:
            yield (
                f"{text.strip()!r} looks like a mark, and is none; the marks are BEGIN and END, "
                f"followed by {' or '.join(KINDS)}, each on a line of its own"
            )


def _unmarked_answers(master: NotebookNode, answers: set[str]) -> Iterator[str]:
    """Answers that only the open code sets. They may earn nothing yet, for want of earlier ones."""
    cells = [cell.source for cell in master.cells if cell.cell_type == "code"]
    solved = {name for code in cells for name in _solved(code)}
    steps: set[str] = set()  # what students work out for this question, on the way to its answers
    for code in cells:
        steps |= _solved(code) - answers
        tree = parsed(SOLUTION.sub(r"\1pass", HIDDEN_TESTS.sub(r"\1pass", code)), strict=False)
        read = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
        for statement in tree.body if not read & steps else []:
            text = ast.unparse(statement)
            names = {statement.name} if isinstance(statement, ast.FunctionDef) else assigned(text)
            for name in sorted(names & answers - solved) if not _PLACEHOLDER.search(text) else []:
                yield f"the answer `{name}` is worked out where students can read it; {_REMEDY}"
        if CHECK.search(code):
            steps = set()


def _solved(code: str) -> set[str]:
    """The names that are set by the statements which a solution is part of."""
    flagged = SOLUTION.sub(r"\1__solution__\n\2\1__solution__", code)
    names, inside = set(), False
    for statement in parsed(flagged, strict=False).body:
        text = ast.unparse(statement)
        if text == "__solution__":
            inside = not inside
        elif inside or "__solution__" in text:
            names |= {statement.name} if isinstance(statement, ast.FunctionDef) else assigned(text)
    return names


def _copies(master: NotebookNode, blank: NotebookNode, answers: set[str]) -> Iterator[str]:
    """The line that works out an answer, left behind in a comment or in the wording."""
    text = "\n".join(
        "\n".join(re.findall("#.*", cell.source)) if cell.cell_type == "code" else cell.source
        for cell in blank.cells
    ).replace(" ", "")
    for cell in (cell for cell in master.cells if cell.cell_type == "code"):
        for line in "".join(code for _, code in SOLUTION.findall(cell.source)).splitlines():
            name, _, formula = (code := line.partition("#")[0].replace(" ", "")).partition("=")
            # A plain value may stand in the wording as an example of the form.
            if name in answers and re.match(r"""[^"']*[a-z_].*[-+*/(]""", formula) and code in text:
                yield f"the solution `{line.strip()}` also stands in a comment or text; {_REMEDY}"


def _points_for_nothing(blank: NotebookNode, paper: Paper, doubted: list[str]) -> Iterator[str]:
    host = Host(Sandbox(), Limits(60, 4096), threading.Event())
    try:
        for trial in range(MOST_TRIALS):
            signature = {"cell_type": "code", "source": f"IDENTIFIER = 'trial {trial}'"}
            signed = {"cells": [signature, *blank.cells]}
            found = mark_notebook(parse(json.dumps(signed).encode()), paper, "", host, {})
            for result in (result for result in found.results if result.points):
                yield (
                    f"left unfilled it earns {result.points:g} of {result.max_points:g} points for "
                    f"{result.question!r}; find what answers it, and {_REMEDY}"
                )
            doubted += _undeclared_faults(paper.questions, found.results)
            # A starting value that is wrong here may be right for other numbers.
            if not found.values:
                return
    except Unmarkable as reason:
        yield f"it cannot be marked: {reason}"
    finally:
        host.close()


def _undeclared_faults(questions: Sequence[Question], results: Sequence[Result]) -> Iterator[str]:
    for question, result in zip(questions, results, strict=True):
        for part, verdict in zip(question.parts, result.verdicts, strict=True):
            known = any(each.cause in verdict.causes for each in part.mistakes)
            if verdict.status == "wrong" and any(m.earns for m in part.mistakes) and not known:
                yield (
                    f"`{part.name}`, as it is handed out, fits none of its mistakes, so mending "
                    "one fault may earn nothing; give the table the faults that the master has"
                )
