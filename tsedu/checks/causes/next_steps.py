"""What to do about a wrong answer for which no cause is known."""

import ast
from collections.abc import Sequence
from dataclasses import replace

from tsedu.checks.causes.steps import Steps, statements, targets
from tsedu.checks.judging.verdict import Finding, Verdict, found


def with_next_steps(
    verdicts: Sequence[Verdict], steps: Steps | None, hinted: str | None
) -> list[Verdict]:
    """No step is said twice. `hinted` is the id of the question, if it has hints."""
    told: list[Verdict] = []
    for verdict in verdicts:
        if verdict.status == "wrong" and not verdict.causes:
            step = _next_step(verdict, verdicts, steps) or (
                hinted and found("hint", question=hinted)
            )
            if step and not any(step in each.findings for each in told):
                verdict = replace(verdict, findings=(*verdict.findings, step))
        told.append(verdict)
    return told


def _next_step(
    verdict: Verdict, verdicts: Sequence[Verdict], steps: Steps | None
) -> Finding | None:
    if any(finding.kind == "wrong result" for finding in verdict.findings):
        return found("by hand")
    if steps and (needed := _leading_to(verdict.part, steps)):
        used = {
            name for each in needed if verdict.part not in targets(each) for name in targets(each)
        }
        if earlier := [each for each in verdicts if each.status == "wrong" and each.part in used]:
            return found("mend first", earlier=earlier[0].part)
        # A step may say much, so it is for those who have got something right.
        right = [_leading_to(each.part, steps) for each in verdicts if each.status == "right"]
        done = {steps.comment_on(statement) for some in right for statement in some} | {""}
        left = [step for step in map(steps.comment_on, needed) if step not in done]
        if right and left:
            return found("check from", step=left[0])
    return None


def _leading_to(answer: str, steps: Steps) -> list[ast.stmt]:
    """The statements on which an answer rests, in order."""
    wanted, needed = {answer}, list[ast.stmt]()
    everything = sorted(statements(steps.definition), key=lambda each: each.lineno)
    while len(more := [each for each in everything if wanted & set(targets(each))]) > len(needed):
        needed = more
        # Of a loop, only what it runs over.
        nodes = (node for each in needed for node in ast.walk(getattr(each, "iter", each)))
        names = (node for node in nodes if isinstance(node, ast.Name))
        wanted |= {name.id for name in names if isinstance(name.ctx, ast.Load)}
    return needed
