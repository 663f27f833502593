"""How often the marker sees copied numbers: python benchmarks/copying.py [CLASSES [STUDENTS]]

Classes are drawn from 400 students, on each sheet with two questions or more that are answered in
numbers. No notebook runs: answers are judged as a sheet judges them, with their causes.

An honest student gets each such question wrong with a probability of their own, from 0 to 0.7. A
wrong answer is a declared mistake (5 in 10), a random factor (3), a round guess (1), or right for
other numbers, as after misreading one (1). Then one student copies two questions from a classmate
who has them right.
"""

import timing  # noqa: F401

# isort: split
import sys
import warnings
from dataclasses import replace

import numpy as np

from tsedu.checks import Value
from tsedu.checks.authoring.loading import questions_of, sheet_names
from tsedu.checks.judging.collect import plain
from tsedu.classroom.marking.grades.copied_numbers import same_numbers
from tsedu.classroom.marking.marks import Assessment, Mark, Student, Work
from tsedu.classroom.marking.running.answers import numbers_of

POOL = 400


def in_numbers(question):
    return replace(question, parts=[part for part in question.parts if isinstance(part, Value)])


def honest(question, who, weakness, rng):
    given = question.given(who)
    answers = {part.name: part.right(given) for part in question.parts}
    if rng.random() < weakness:
        part = question.parts[rng.integers(len(question.parts))]
        mistakes, kind = [*part.mistakes, *part.sometimes], rng.random()
        if kind < 0.5 and mistakes:
            mistake = mistakes[rng.integers(len(mistakes))]
            for each in question.parts:  # it spoils every answer that declares it
                for twin in (*each.mistakes, *each.sometimes):
                    if twin.cause == mistake.cause:
                        answers[each.name] = twin.wrong(given)
        elif kind < 0.8:
            answers[part.name] = np.multiply(answers[part.name], rng.uniform(0.5, 1.5))
        elif kind < 0.9:
            answers[part.name] = np.round(answers[part.name]) * 0 + rng.choice([0, 0.5, 1, 2])
        else:
            other = question.given(f"{who} misread")
            answers = {each.name: each.right(other) for each in question.parts}
    return {p.name: np.round(answers[p.name], p.decimals or 6) for p in question.parts}


def enter(found, question, answers):
    given, probes = question.given(found.identifier), question.probes("")
    outcomes = [{"value": plain(answers[part.name])} for part in question.parts]
    found.results.append(question.judge(outcomes, probes, found.identifier))
    found.typed[question.id] = {name: numbers_of(plain(each)) for name, each in answers.items()}
    found.right[question.id] = {p.name: numbers_of(plain(p.right(given))) for p in question.parts}


def student(who, questions, rng, copied=None):
    found, weakness = Assessment(who), rng.uniform(0, 0.7)
    for question in questions:
        answers = (copied or {}).get(question.id) or honest(question, who, weakness, rng)
        enter(found, question, answers)
    return Mark(Student(who), work=Work(questions={q.id: q for q in questions}), found=found)


def trial(pool, questions, size, rng):
    """Whether an honest class has a flag, and whether a copier in it is flagged."""
    marks = [pool[k] for k in rng.choice(POOL, size, replace=False)]
    pair = [questions[k].id for k in rng.choice(len(questions), 2, replace=False)]
    solved = (
        m for m in marks if all(r.status == "right" for r in m.found.results if r.question in pair)
    )
    source = next(solved)
    copier = student(
        f"copier {rng.random()}", questions, rng, {i: source.found.typed[i] for i in pair}
    )
    seen = (each.others for each in same_numbers([*marks, copier]) if each.mark is copier)
    return any(same_numbers(marks)), any(source is mark for others in seen for mark in others)


if __name__ == "__main__":
    classes = int(sys.argv[1]) if sys.argv[1:] else 40
    size = int(sys.argv[2]) if sys.argv[2:] else 200
    rng, rates = np.random.default_rng(0), []
    warnings.simplefilter("ignore")
    for sheet in sheet_names():
        drawn = (q for q in questions_of(sheet) if q.draw)
        questions = [in_numbers(q) for q in drawn if any(isinstance(p, Value) for p in q.parts)]
        if len(questions) > 1:
            pool = [student(f"student {k}", questions, rng) for k in range(POOL)]
            rates.append(
                np.mean([trial(pool, questions, size, rng) for _ in range(classes)], axis=0)
            )
            print(
                f"{sheet:30} honest classes flagged {rates[-1][0]:.0%}, copiers {rates[-1][1]:.0%}"
            )
    print(
        "{:30} honest classes flagged {:.1%}, copiers {:.1%}".format("all", *np.mean(rates, axis=0))
    )
