"""What to do about a wrong answer for which no cause is known."""

import ast
from collections.abc import Sequence
from dataclasses import replace

from tsedu.checks.causes.steps import Steps, statements, targets
from tsedu.checks.judging.verdict import Finding, Verdict, found


def with_next_steps(
    verdicts: Sequence[Verdict], steps: Steps | None, hints: Sequence[str]
) -> list[Verdict]:
    """No step is said twice."""
    told: list[Verdict] = []
    for verdict in verdicts:
        if verdict.status == "wrong" and not verdict.causes:
            step = _next_step(verdict, verdicts, steps, hints)
            if step and not any(step in each.findings for each in told):
                verdict = replace(verdict, findings=(*verdict.findings, step))
        told.append(verdict)
    return told


def _next_step(
    verdict: Verdict, verdicts: Sequence[Verdict], steps: Steps | None, hints: Sequence[str]
) -> Finding | None:
    if any(finding.kind == "wrong result" for finding in verdict.findings):
        return found("by hand")
    if steps and (needed := _leading_to(verdict.part, steps)):
        used = {name for statement in needed[:-1] for name in targets(statement)} - {verdict.part}
        if earlier := [each for each in verdicts if each.status == "wrong" and each.part in used]:
            return found("mend first", earlier=earlier[0].part)
        # A step may say much, so it is for those who have got something right.
        right = [_leading_to(each.part, steps) for each in verdicts if each.status == "right"]
        done = {steps.comment_on(statement) for some in right for statement in some} | {""}
        left = [step for step in map(steps.comment_on, needed) if step not in done]
        if right and left:
            return found("check from", step=left[0])
    return found("hint", hint=hints[0]) if hints else None


def _leading_to(answer: str, steps: Steps) -> list[ast.stmt]:
    """The statements on which an answer rests, in order."""
    wanted, needed = {answer}, []
    for top in reversed(steps.body):
        if wanted & {name for statement in statements(top) for name in targets(statement)}:
            names = (node for node in ast.walk(top) if isinstance(node, ast.Name))
            wanted |= {name.id for name in names if isinstance(name.ctx, ast.Load)}
            needed.append(top)
    return needed[::-1]
