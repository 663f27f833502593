"""`--follow-through`: one slip costs the points of one answer, not of all that are built on it."""

from dataclasses import replace

from tsedu.checks.feedback import FOLLOWS
from tsedu.checks.judging.parts import Value
from tsedu.checks.judging.verdict import Verdict, found
from tsedu.classroom.marking.marks import Mark
from tsedu.classroom.marking.remarks import Notice, Remark


def follow_through(marks: list[Mark]) -> list[Remark]:
    """Pay it, and name the questions in which nothing tells what follows from what."""
    for mark in marks:
        pay_follow_through(mark)
    asked = {id: each for mark in marks for id, each in mark.work.questions.items()}
    untold = [
        id
        for id, question in asked.items()
        if sum(isinstance(part, Value) for part in question.parts) > 1
        and not (question.worked or any(getattr(p, "follows", None) for p in question.parts))
    ]
    return [Notice.NOTHING_FOLLOWS(questions=untold)] if untold else []


def pay_follow_through(mark: Mark) -> None:
    """It reads only the verdicts, so no notebook runs again when the policy changes."""
    results = mark.found.results
    for place, result in enumerate(results):
        # An author's table names the cause by the value alone, even if nothing before is wrong.
        # A question's first part can only follow from another question.
        above = [verdict for each in results[:place] for verdict in each.verdicts]
        verdicts = tuple(
            _paid(verdict)
            if any(each.status == "wrong" for each in result.verdicts[:number] or above)
            else verdict
            for number, verdict in enumerate(result.verdicts)
        )
        if verdicts != result.verdicts:
            results[place] = mark.work.questions[result.question].result(verdicts)


def _paid(verdict: Verdict) -> Verdict:
    if not (causes := [cause for cause in verdict.causes if cause.name == FOLLOWS]):
        return verdict
    if any(cause.trivial for cause in causes):
        return replace(verdict, findings=(*verdict.findings, found("nothing followed")))
    findings = found("followed", it=f"`{verdict.part}`"), *verdict.findings
    findings = tuple(each for each in findings if each.kind != "half mended")
    return replace(verdict, findings=findings, causes=(causes[-1],), share=1.0)
