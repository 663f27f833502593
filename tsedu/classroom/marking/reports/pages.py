"""The kinds of page, from the files in templates/. All that goes into them is escaped."""

import statistics
from collections import Counter
from collections.abc import Iterator
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from tsedu._support.inputs import counted
from tsedu.checks.feedback import COLOURS, SIGNS, Note, as_html
from tsedu.classroom.marking.marks import PENALTY, WHOLE, Mark
from tsedu.classroom.marking.remarks import Flag, in_words, status_line
from tsedu.classroom.marking.reports.model_answers import model_answer
from tsedu.classroom.marking.reports.prose import rendered
from tsedu.classroom.marking.reports.tallies import Reply, Tally

SORTS = {
    "right": {"label": "Right", "colour": COLOURS["right"]},
    "partly": {"label": "Partly right", "colour": "#e69f00"},
    "wrong": {"label": "Wrong", "colour": COLOURS["wrong"]},
    "blank": {"label": "Not answered", "colour": COLOURS["blank"]},
    "open": {"label": "To mark", "colour": COLOURS["note"]},
}

_TEMPLATES = Environment(
    loader=PackageLoader(__package__),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters |= {
    "g": "{:g}".format,
    # These two do their own escaping.
    "box": lambda note: Markup(note._repr_html_()),
    "code": lambda line: Markup(as_html(line)),
}
_TEMPLATES.globals |= {"Counter": Counter, "Note": Note, "counted": counted, "rendered": rendered}
_TEMPLATES.globals |= {"mean": statistics.mean, "median": statistics.median}
_TEMPLATES.globals |= {"PENALTY": PENALTY, "SORTS": SORTS, "status_line": status_line}


def feedback_page(mark: Mark) -> bytes:
    return _render("feedback.j2", title=mark.student.label, mark=mark, notes=_notes(mark))


def answers_page(replies: list[Reply], addresses: dict[tuple[int, str], str]) -> bytes:
    """`addresses` has the cell of marks.xlsx for each mark's place and question."""
    work, question = replies[-1].mark.work, replies[-1].question
    facts = {"sheet": work.sheet, "question": question, "replies": replies, "addresses": addresses}
    facts |= {"work": work, "model": model_answer(work.master, question)}
    return _render("answers.j2", title=question.title, note_on=_note_on, **facts)


def class_report(marks: list[Mark], sheets: list[Tally], **facts: Any) -> bytes:
    """The other facts are `feedback` and `pages` to link to, the `notices` and a `warning`."""
    by_urgency = sorted(enumerate(marks), key=lambda m: (not m[1].needs_a_look, m[1].is_final))
    kinds = dict.fromkeys(remark.kind for _, mark in by_urgency for remark in mark.status)
    facts |= {"by_urgency": by_urgency, "explained": [kind for kind in kinds if kind.advice]}
    facts["is_alike"] = Flag.CLASSMATES_NUMBERS in kinds or Flag.SAME_CODE in kinds
    return _render("report.j2", title="Class report", marks=marks, sheets=sheets, **facts)


def copying_page(marks: list[Mark]) -> bytes:
    flags = [flag for mark in marks for flag in mark.flags]
    numbers, code = (
        {id(flag.facts["evidence"]): flag.facts["evidence"] for flag in flags if flag.kind is kind}
        for kind in (Flag.CLASSMATES_NUMBERS, Flag.SAME_CODE)
    )
    facts = {"numbers": list(numbers.values()), "code": list(code.values()), "how_rare": _rare}
    return _render("copying.j2", title="Work that is alike", **facts)


def _rare(chance: float) -> str:
    """To one digit, and no further than such an estimate can be trusted."""
    if chance < 1e-4:
        return "fewer than one in 10,000"
    return f"about one in {float(f'{1 / chance:.1g}'):,.0f}"


def _render(template: str, **facts: Any) -> bytes:
    return _TEMPLATES.get_template(template).render(facts).encode("utf-8", "replace")


def _notes(mark: Mark) -> Iterator[Note]:
    """The boxes of a student's feedback."""
    if mark.is_refused:
        lines = (f"Why: {mark.refusal}.", *_comment(mark, WHOLE))
        yield Note("This file could not be marked, which is not a 0.", lines)
        return
    yield from (_note_on(Reply(mark, result)) for result in mark.found.results)
    if mark.refusal:
        yield Note("✎ Marked by hand", _comment(mark, WHOLE))
    if penalty := mark.points(PENALTY):
        delay = mark.arrival.late
        late = f" by {in_words(delay)}" if delay and delay.days >= 0 else ""
        yield Note(f"Late{late}: −{penalty:g}", _comment(mark, PENALTY))
    if problems := mark.found.problems:
        lines = tuple(f"Cell {p.cell} (`{p.start}`), line {p.line}: {p.error}" for p in problems)
        yield Note("Lines that failed when the sheet ran", lines)


def _note_on(reply: Reply) -> Note:
    mark, result, points, sort = reply.mark, reply.result, reply.points, reply.sort
    title, comment = reply.question.title, _comment(mark, result.question)
    if points is None:
        return Note(f"✎ {title}: not marked yet, out of {result.max_points:g}", comment)
    lines = result.note().lines if result.verdicts else ()
    if result.verdicts and result.status == "blank":
        names = ", ".join(f"`{verdict.part}`" for verdict in result.verdicts)
        cause = " If you gave one, see the lines that failed, below." * bool(mark.found.problems)
        lines = (f"No answer was found for {names}.{cause}",)
    if (automatic := mark.automatic(result.question)) not in (None, points):
        lines = (f"Marked by hand. The automatic check gave {automatic:g}.", *lines)
    sign = "◐" if sort == "partly" else SIGNS[sort]
    headline = f"{sign} {title}: {points:g} of {result.max_points:g}"
    return Note(headline, (*comment, *lines), "wrong" if sort == "partly" else sort)


def _comment(mark: Mark, item: str) -> tuple[str, ...]:
    comment = mark.entries[item].comment if item in mark.entries else ""
    return tuple(f"Comment: {comment}".splitlines()) if comment else ()
