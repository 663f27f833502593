"""The page of feedback for each student, and the page of all answers to each question."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from tsedu.checks.authoring.question import Question
from tsedu.checks.feedback import HEADLINES, Note, Result
from tsedu.classroom.marking.intake.times import in_words
from tsedu.classroom.marking.marks import PENALTY, WHOLE, Mark
from tsedu.classroom.marking.reports.markup import Html, link, page, tag


def file_names(folder: str, labels: Iterable[str]) -> list[str]:
    """A page's name for each label, which is safe and distinct on every system."""
    names: dict[str, str] = {}
    for label in labels:
        bare = re.sub(r"(?<=[A-Za-z])[\u0300-\u036f]+", "", unicodedata.normalize("NFKD", label))
        signs = unicodedata.normalize("NFC", bare)
        spaced = "".join(
            c if unicodedata.category(c)[0] in "LMN" or c == "_" else " " for c in signs
        )
        stem = "-".join(spaced.split())[:55].strip("-") or "student"
        stem += "-" * bool(re.fullmatch(r"(?i)con|prn|aux|nul|(com|lpt)\d", stem))
        name, number = stem, 1
        while name.casefold() in names:
            name = f"{stem}-{(number := number + 1)}"
        names[name.casefold()] = f"{folder}/{name}.html"
    return list(names.values())


def feedback_page(mark: Mark) -> bytes:
    """For the student: it names nobody else, and gives no answer away."""
    if mark.reason and mark.score is None:
        lines = (f"Why: {mark.reason}.", *_comment(mark, WHOLE))
        note = Note("This file could not be marked, which is not a 0.", lines)
        return page(mark.student, [tag("p", mark.file), note._repr_html_()])
    identifier = f"identifier {mark.identifier}" if mark.identifier else "no identifier"
    edition = f" in its edition {mark.edition}" * bool(mark.edition)
    score = f"Score: {mark.score or 0:g} of {mark.max_score:g} points"
    notes = [_note(result, mark) for result in mark.results]
    if mark.reason:
        notes += [Note("✎ Marked by hand", _comment(mark, WHOLE))]
    if penalty := mark.points(PENALTY):
        late = f" by {in_words(mark.late)}" if mark.late else ""
        notes += [Note(f"Late{late}: −{penalty:g}", _comment(mark, PENALTY))]
    if mark.problems:
        notes += [Note("Lines that failed when the sheet ran", tuple(mark.problems))]
    body = [
        tag("p", f"Sheet {mark.sheet}{edition}, {identifier}."),
        tag("h2", score if mark.is_final else "No score yet: the marking is not finished"),
    ]
    return page(mark.student, [*body, *(note._repr_html_() for note in notes)])


def answers_page(question: Question, answers: list[tuple[int, Mark, str]]) -> bytes:
    """For the teacher: each answer, with its mark's place in the class and its cell to fill in."""
    sheet = answers[0][1].sheet
    about = f"Sheet {sheet}, question {question.id}, out of {question.points:g}. "
    body: list[str] = [tag("p", about, link("../report.html", "Back to the report"))]
    if question.by_hand:
        body += [Note("Rubric", tuple(question.rubric))._repr_html_()]
    for place, mark, cell in answers:
        shown = "\n".join(_answer(question, mark, cell))
        body += [f'<section id="s{place}">{tag("h2", mark.student)}{shown}</section>']
    return page(question.title, body)


def kind(result: Result, mark: Mark) -> str:
    points = mark.points(result.question)
    if points is None:
        return "open"
    if points:
        return "right" if points >= result.max_points else "partly"
    unanswered = result.status == "blank" if result.verdicts else not mark.work.get(result.question)
    return "blank" if unanswered else "wrong"


def _answer(question: Question, mark: Mark, cell: str) -> Iterator[str]:
    result = next(result for result in mark.results if result.question == question.id)
    changed = " It is held back: see the note in its row." * (question.id in mark.stale)
    yield tag("p", f"{mark.file}. Your mark goes in cell ", tag("b", cell), f".{changed}")
    if given := mark.values.get(f"given {question.id}"):
        yield tag("samp", "Given: ", given)
    if not (work := mark.work.get(question.id, [])):
        yield tag("p", tag("i", "Nothing was written at this question."))
    for each in work:
        yield tag("pre" if each.is_code else "blockquote", each.source[:50_000])
        yield from [tag("samp", each.printed)] * bool(each.printed)
        yield from (Html(f'<img alt="A figure as saved" src="{data}">') for data in each.pictures)
    if question.by_hand and any(c.is_code for c in work) and not any(c.pictures for c in work):
        yield tag("p", tag("i", "No figure is saved with this code."))
    for name in (part.name for part in question.parts if part.name in mark.values):
        yield tag("samp", f"Read: {name} = {mark.values[name]}")
    yield _note(result, mark)._repr_html_()


def _note(result: Result, mark: Mark) -> Note:
    id, sort = result.question, kind(result, mark)
    title, points, automatic = mark.titles[id], mark.points(id), mark.automatic(id)
    if points is None:
        headline = f"✎ {title}: not marked yet, out of {result.max_points:g}"
        return Note(headline, _comment(mark, id))
    lines = result.note().lines if result.verdicts else ()
    if result.verdicts and result.status == "blank":
        names = ", ".join(f"`{verdict.part}`" for verdict in result.verdicts)
        cause = " If you gave one, see the lines that failed, below." * bool(mark.problems)
        lines = (f"No answer was found for {names}.{cause}",)
    if automatic is not None and points != automatic:
        lines = (f"Marked by hand. The automatic check gave {automatic:g}.", *lines)
    sign = "◐" if sort == "partly" else HEADLINES[sort][0]
    headline = f"{sign} {title}: {points:g} of {result.max_points:g}"
    return Note(headline, (*_comment(mark, id), *lines), "wrong" if sort == "partly" else sort)


def _comment(mark: Mark, item: str) -> tuple[str, ...]:
    comment = mark.entries[item].comment if item in mark.entries else ""
    return tuple(f"Comment: {comment}".splitlines()) if comment else ()
