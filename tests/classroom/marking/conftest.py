import pytest

from tsedu.checks.judging.verdict import Result, Verdict
from tsedu.classroom.marking import command
from tsedu.classroom.marking.marks import Assessment
from tsedu.classroom.marking.running import batch
from tsedu.classroom.marking.running.sandbox import Sandbox


@pytest.fixture
def unrun(monkeypatch):
    """No notebook runs: a question is right if a cell says `ID = right`."""

    def mark_notebook(notebook, paper, seed, host, beside):
        found = Assessment(notebook.identifier())
        for each in paper.questions:
            is_right = f"{each.id} = right" in notebook.code
            status = (
                "right" if is_right else "wrong" if f"{each.id} = no" in notebook.code else "blank"
            )
            verdicts = tuple(Verdict(part.name, status) for part in each.parts)
            found.results.append(Result(each.id, each.points * is_right, each.points, verdicts))
        return found

    monkeypatch.setattr(batch, "mark_notebook", mark_notebook)
    monkeypatch.setattr(command, "find_sandbox", lambda _: Sandbox())
