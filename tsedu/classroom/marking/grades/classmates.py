"""Flag what shows only when a submission is set beside the others."""

from collections import Counter

from tsedu.checks.authoring.question import canonical
from tsedu.classroom.marking.grades.copied_code import same_code
from tsedu.classroom.marking.grades.copied_numbers import same_numbers
from tsedu.classroom.marking.grouping import grouped
from tsedu.classroom.marking.marks import Mark
from tsedu.classroom.marking.remarks import Flag


def compare_classmates(marks: list[Mark]) -> None:
    for same_sheet in grouped((m for m in marks if m.work.sheet), lambda m: m.work.sheet).values():
        _flag_identifiers(same_sheet)
        _flag_several_files(same_sheet)
        _flag_copies([mark for mark in same_sheet if not mark.refusal])


def _flag_identifiers(marks: list[Mark]) -> None:
    for identifier, users in grouped(marks, lambda mark: canonical(mark.work.identifier)).items():
        for mark in users:
            if not identifier:
                mark.flags.append(Flag.NO_IDENTIFIER())
            elif others := {each.student.label for each in users} - {mark.student.label}:
                mark.flags.append(Flag.SHARED_IDENTIFIER(others=sorted(others)))


def _flag_several_files(marks: list[Mark]) -> None:
    files = Counter(mark.student.label for mark in marks)
    for mark in marks:
        if files[mark.student.label] > 1:
            mark.flags.append(Flag.SEVERAL_FILES(file=mark.work.file))


def _flag_copies(marks: list[Mark]) -> None:
    """Each flag carries its `evidence`, for the page on copying."""
    for numbers in same_numbers(marks):
        facts = {"questions": [each.id for each in numbers.questions], "evidence": numbers}
        others = [each.student.label for each in numbers.others]
        numbers.mark.flags.append(Flag.CLASSMATES_NUMBERS(other=" or ".join(others[:3]), **facts))
    for code in same_code(marks):
        labels = [each.mark.student.label for each in code.copies]
        for mark in (each.mark for each in code.copies):
            if others := [label for label in labels if label != mark.student.label]:
                mark.flags.append(Flag.SAME_CODE(others=others, name=code.name, evidence=code))
