"""The class report, from which each mark leads to the work that earned it."""

import statistics
from collections import Counter, defaultdict

from tsedu._support.inputs import counted
from tsedu.checks.feedback import COLOURS, Note, as_html
from tsedu.classroom.marking.marks import PENALTY, Mark
from tsedu.classroom.marking.reports.markup import Html, link, page, table, tag, whole
from tsedu.classroom.marking.reports.pages import kind

MISTAKES_SHOWN = 15

_KINDS = {
    "right": ("Right", COLOURS["right"]),
    "partly": ("Partly right", "#e69f00"),
    "wrong": ("Wrong", COLOURS["wrong"]),
    "blank": ("Not answered", COLOURS["blank"]),
    "open": ("To mark", COLOURS["note"]),
}

Answers = dict[tuple[str, str], str]  # the page of each sheet's question


def class_report(
    marks: list[Mark], feedback: list[str], answers: Answers, notes: list[str], warning: str | None
) -> bytes:
    """`feedback` has a page for each mark, but for the last ones, who handed in nothing."""
    scored = sum(not mark.reason or mark.score is not None for mark in marks)
    summary = f"{scored} of {counted(len(feedback), 'submission')} marked."
    if waiting := sum(bool(mark.unmarked) for mark in marks):
        summary += f" {waiting} to finish by hand, in marks.xlsx."
    if flagged := sum(mark.needs_a_look for mark in marks):
        summary += f' <a href="#students">{flagged} to look at</a>.'
    body: list[str] = [tag("p", Html(summary + " The code ran in a sandbox." * (not warning)))]
    if warning:
        body += [Note("Marked without a sandbox", (warning,), "wrong")._repr_html_()]
    for sheet in sorted({mark.sheet for mark in marks if not mark.reason}):
        body += _sheet_report([m for m in marks if m.sheet == sheet and not m.reason], answers)
    rows = [
        (
            link(feedback[place], mark.student) if mark.file else mark.student,
            mark.sheet + f" (edition {mark.edition})" * bool(mark.edition),
            _points(mark, place, answers),
            "" if mark.score is None else whole(f"{mark.score:g} of {mark.max_score:g}"),
            mark.status,
        )
        for place, mark in sorted(enumerate(marks), key=lambda pair: _urgency(pair[1]))
    ]
    body += [
        '<h2 id="students">Students, those to look at first</h2>',
        tag(
            "p", "A name leads to the feedback, and a question's points to the work. ✎ is by hand."
        ),
        table(["Student", "Sheet", "Questions", "Score", "Status"], rows),
    ]
    if notes:
        body += [tag("h2", "Notes of this run"), tag("ul", *(tag("li", note) for note in notes))]
    return page("Class report", body)


def _urgency(mark: Mark) -> tuple[bool, bool]:
    return not mark.needs_a_look, mark.is_final


def _points(mark: Mark, place: int, answers: Answers) -> Html:
    links = []
    for id in (result.question for result in mark.results):
        points, by_hand = mark.points(id), mark.points(id) != mark.automatic(id)
        shown = "✎" if points is None else f"{points:g}{'✎' * by_hand}"
        links.append(link(f"{answers[mark.sheet, id]}#s{place}", shown, mark.titles[id]))
    penalty = mark.points(PENALTY)
    return whole(*links, f"−{penalty:g}" if penalty else "")


def _sheet_report(marks: list[Mark], answers: Answers) -> list[str]:
    by_question = defaultdict(list)  # editions of a sheet differ in some questions
    for mark in marks:
        for result in mark.results:
            by_question[result.question].append((result, mark))
    kinds = {id: Counter(kind(*pair) for pair in pairs) for id, pairs in by_question.items()}
    shown = [sort for sort in _KINDS if sort != "open" or any(mark.unmarked for mark in marks)]
    rows = []
    for id, pairs in by_question.items():
        (result, first), counts = pairs[0], kinds[id]
        points = [each for _, mark in pairs if (each := mark.points(id)) is not None]
        mean = f"{statistics.mean(points):.2f} of {result.max_points:g}" if points else ""
        title = first.titles[id] + f" (edition {first.edition})" * all(m.edition for _, m in pairs)
        title = link(answers[first.sheet, id], title)
        rows.append([title, whole(mean), *(counts[sort] for sort in shown), _bar(counts)])
    legend = [
        Html(f'<span style="color:{colour}">■</span>&nbsp;{label}')
        for label, colour in map(_KINDS.__getitem__, shown)
    ]
    summary = f"{counted(len(marks), 'submission')}, with no score yet."
    if scores := [mark.score for mark in marks if mark.score is not None]:
        summary = (
            f"{counted(len(scores), 'score')}: mean {statistics.mean(scores):.2f} of "
            f"{marks[0].max_score:g}, median {statistics.median(scores):g}, "
            f"from {min(scores):g} to {max(scores):g}."
        )
    return [
        tag("h2", f"Sheet {marks[0].sheet}"),
        tag("p", summary),
        table(["Question", "Mean", *legend, ""], rows),
        *_commonest_mistakes(marks),
    ]


def _commonest_mistakes(marks: list[Mark]) -> list[str]:
    students: Counter[tuple[str, str]] = Counter()
    advice: dict[tuple[str, str], str] = {}
    for mark in marks:
        for result in mark.results:
            title = mark.titles[result.question]
            made = {(v.mistake, title): v.advice for v in result.verdicts if v.mistake}
            students.update(made.keys())
            advice = made | advice
    rows = [
        (name, title, count, Html(as_html(advice[name, title])))
        for (name, title), count in students.most_common(MISTAKES_SHOWN)
    ]
    header = ["Mistake", "Question", "Students", "Explanation"]
    return [tag("h3", "Commonest mistakes"), table(header, rows)] if rows else []


def _bar(kinds: Counter[str]) -> Html:
    parts = (
        f'<span style="flex:{kinds[sort]};background:{colour}"></span>'
        for sort, (_, colour) in _KINDS.items()
    )
    return Html(f'<div class="bar">{"".join(parts)}</div>')
