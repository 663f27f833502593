"""In the class report, one mistake is one row."""

from tsedu.checks import Question, Value
from tsedu.checks.judging.parts import Mistake
from tsedu.checks.judging.verdict import Cause, Result, Verdict, together
from tsedu.classroom.marking.marks import Assessment, Mark, Student, Work
from tsedu.classroom.marking.reports.pages import class_report
from tsedu.classroom.marking.reports.tallies import tallies

NAMES = ["a", "b", "c", "a and b", "a and c", "p and q swapped", "p and q swapped and a"]
DECLARED = [Mistake(name, f"On {name}.", lambda g: 0) for name in NAMES]
A, B, C, AB, AC, SWAP, SWAP_A = (mistake.cause for mistake in DECLARED)
QUESTION = Question("q", "Title", points=1, parts=[Value("x", lambda g: 1, mistakes=DECLARED)])


def student(*verdicts):
    result = Result("q", 0, 1, tuple(Verdict("x", "wrong", (), tuple(each)) for each in verdicts))
    work = Work(sheet="s", max_score=1, questions={"q": QUESTION})
    return Mark(Student("Ada"), work=work, found=Assessment(results=[result]))


def rows(*marks):
    return [(m.name, m.students, m.unsure, m.advice) for m in tallies(list(marks))[0].mistakes]


def test_alternatives_are_counted_under_each_as_unsure():
    found = rows(student([A]), student([A, B]), student([B, A]), student([]))
    assert found == [("a", 3, 2, "On a."), ("b", 2, 2, "On b.")]


def test_a_student_counts_once_and_one_sure_part_settles_it():
    assert rows(student([A, B], [A], [A, A])) == [("a", 1, 0, "On a."), ("b", 1, 1, "On b.")]


def test_two_faults_are_two_mistakes():
    found = rows(student([AB]), student([AB, AC]))
    assert found == [("a", 2, 0, "On a."), ("b", 2, 1, "On b."), ("c", 1, 1, "On c.")]


def test_a_name_with_an_and_stays_whole():
    assert [row[:2] for row in rows(student([SWAP]), student([SWAP_A]))] == [
        ("p and q swapped", 2),
        ("a", 1),
    ]


def test_choices_that_are_all_wrong():
    trend, season = Cause("trend", "Add one."), Cause("season", "Drop it.")
    found = rows(*[student([together([trend, season])])] * 2, student([trend]))
    assert found == [("trend", 3, 0, "Add one."), ("season", 2, 0, "Drop it.")]


def test_the_report_says_who_is_unsure():
    marks = [student([A]), student([A, B])]
    facts = {"feedback": [], "pages": {("s", "q"): ""}, "notices": [], "warning": None}
    page = class_report(marks, tallies(marks), **facts).decode()
    assert page.count("<td>a</td>") == 1 and '2 <span class="whole">(1 unsure)' in page
