"""Whose a file is: by a platform's way of naming it, or else by its folders."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime

from tsedu.checks.authoring.question import canonical
from tsedu.classroom.marking.grouping import grouped
from tsedu.classroom.marking.intake.files import File
from tsedu.classroom.marking.intake.loose import (
    is_common,
    is_document,
    is_personal,
    owner_of,
    stand_ins,
)
from tsedu.classroom.marking.intake.notebook import parse
from tsedu.classroom.marking.intake.times import moment
from tsedu.classroom.marking.remarks import Unmarkable

# ILIAS puts these words, in the teacher's language, before the name of a file that came late.
_ILIAS_LATE = r"(?P<late>(?i:late.submission|versp\w+.abgabe|soumission.tardive).-.)?"
# Each is looked for in a file's path, from the start of a name on. What follows the match is the
# file's own name. The groups are those that docs/marking-reference.md gives for --pattern.
LAYOUTS = {
    "Moodle": r"(?P<student>[^/]*?)(_(?P<participant>\d+))?_assignsubmission_[a-z]+(_/?|/|$)",
    "Blackboard": r"(?P<student>[^/]+_[^/]+)_[^\W\d_]+_(?P<time>\d{4}(-\d\d){5})(_|/|\b)",
    "Brightspace": r"(?P<id>\d+)-\d+ - (?P<student>[^/]+?) ?- "
    r"(?P<time>(\d{4}-\d\d-\d\d|[^-/]*\d\d?\D+\d{4})[^-/]*?)(/| - )",
    "Teams": r"(Submitted files|Fichiers envoyés)/(?P<student>[^/]+)/([^/]+/)?"
    r"(Version (?P<attempt>\d+)/)?",
    "Canvas, anonymous": r"(?P<late>LATE_)?(?P<student>anon_[^\W_]{5})_(?P<attempt>\d+)_",
    "Canvas": r"(?P<student>[^/ ]+?)(?P<late>_LATE|_late)?_(?P<id>[1-9]\d*)_"
    r"((?P<attempt>[1-9]\d{2,})_|(?=text\.html|link\.html))(?=[^/]+$)",
    "ILIAS, teams": r"(?P<student>(Team|[EÉ]quipe) \d+)/([^/]+_){3}\d+/" + _ILIAS_LATE,
    "ILIAS": r"(?P<student>[^/]+_[^/]+)_[^/_]+_(?P<id>\d+)/(?=[^/]*$)" + _ILIAS_LATE,
}
_FIELDS = {"student", "id", "participant", "time", "attempt", "late"}
_LOOSE = ("Canvas", "ILIAS")  # any name could look like these by chance

_ATTEMPT = re.compile(r"(?i)(?:version|attempt|tentative|essai|v)[ _-]?(\d{1,9})")
_GROUP = re.compile(r"(?i)(groupe?|gruppe|section|class|classe|td|tp)([ _-]+\w{1,3}|\d+)")


@dataclass(frozen=True)
class Origin:
    """`id` keeps namesakes apart; `inside` is the file's path as its student knows it."""

    student: str
    inside: tuple[str, ...]
    id: str = ""
    participant: str | None = None  # Moodle's number; a group's, for a group
    attempt: float | None = None
    time: datetime | None = None
    late: bool = False
    layout: str | None = None


def own_pattern(text: str) -> re.Pattern[str]:
    try:
        pattern = re.compile(text)
    except re.error as error:
        raise ValueError(f"--pattern is no regular expression ({error}); mend it") from None
    if "student" not in pattern.groupindex or not pattern.groupindex.keys() <= _FIELDS:
        raise ValueError(
            "--pattern must have a group (?P<student>...), and may have id, time, attempt and late"
        )
    return pattern


def origins(files: list[File], own: re.Pattern[str] | None, *, zipped: bool) -> dict[File, Origin]:
    """The origin of each file that is somebody's."""
    patterns = {name: re.compile(f"(?:^|(?<=/)){each}") for name, each in LAYOUTS.items()}
    found: dict[File, Origin] = {}
    for layout, pattern in ({"--pattern": own} if own else patterns).items():
        matches = {file: pattern.search(file.name) for file in files if file not in found}
        mine = {f: _origin(m, layout) for f, m in matches.items() if m and m["student"] is not None}
        if layout == "Blackboard":
            mine = _without_assignment(mine)
        if layout not in _LOOSE or _is_credible(mine, files):
            found |= mine
    rest = [file for file in files if file not in found]
    if any(origin.layout == "Teams" for origin in found.values()):
        rest = [
            file for file in rest if not {"Working files", "Fichiers de travail"} & {*file.parts}
        ]
    loose = stand_ins([file for file in files if file not in found or file.is_notebook])
    apart = _apart(loose, rest)
    # What lies around a platform's files is a wrapper, which is nobody.
    depth = _shared([f.parts[:-1] for f in files]) if found else _wrappers(rest, apart, zipped)
    return found | _namesakes_apart(dict(_by_folders(rest, depth, loose, apart)))


def _origin(match: re.Match[str], layout: str) -> Origin:
    fields = dict.fromkeys(_FIELDS, "") | match.groupdict("")
    name, time = fields["student"], moment(fields["time"])
    if layout.startswith(("Canvas", "ILIAS")):
        name = name.replace("_", " ")
    number = float(fields["attempt"]) if fields["attempt"].isdecimal() else None
    if layout.startswith("ILIAS"):  # its only word on the order
        number = float(bool(fields["late"]))
    rest = match.string[match.end() :].lstrip("/") or match.string.rpartition("/")[2]
    return Origin(
        name.strip(),
        tuple(rest.split("/")),
        fields["participant"] or fields["id"],
        fields["participant"] or None,
        (time - datetime.min).total_seconds() if time else number,
        time,
        bool(fields["late"]),
        layout,
    )


def _without_assignment(found: dict[File, Origin]) -> dict[File, Origin]:
    """Blackboard joins the assignment and the user name with _, which either may hold too."""
    shared = _shared([each.student.split("_")[:-1] for each in found.values()])
    return {
        file: replace(each, student=each.student.split("_", shared or 1)[-1])
        for file, each in found.items()
    }


def _is_credible(found: dict[File, Origin], files: list[File]) -> bool:
    """Whether a layout fits half of the work, and makes no crowd into one person."""
    work = [file for file in files if file.is_notebook or file.is_zip]
    owners = grouped((file for file in work if file in found), lambda file: found[file].student)
    crowded = [len(_identifiers(each)) > 1 + (len(owners) > 1) for each in owners.values()]
    numbers = {found[file].id for each in owners.values() for file in each}
    return 2 * sum(map(len, owners.values())) >= len(work) and (
        not any(crowded) or (len(owners) > 1 and len(numbers) > len(owners))
    )


def _apart(loose: set[File], files: list[File]) -> set[File]:
    """The files that seem to be another student's than the notebooks around them.

    They have a folder of their own, or bear a person's name where each notebook bears one too.
    """
    homes = grouped((f for f in files if f.is_notebook or f.is_zip), lambda file: file.parts[:-1])
    above = {home[:at] for home in homes for at in range(len(home))}

    def is_apart(file: File) -> bool:
        if (folder := file.parts[:-1]) in homes:
            return file in loose and all(is_personal(f.parts[-1]) for f in [file, *homes[folder]])
        if folder in above or any(folder[:at] in homes for at in range(len(folder))):
            return False
        return bool(folder) and is_document(file) and not any(map(is_common, folder[-1:]))

    return set(filter(is_apart, files))


def _wrappers(files: list[File], apart: set[File], zipped: bool) -> int:
    """How many folders lie around a whole class, as zipping and unzipping add them."""
    work = [file for file in files if file.is_notebook or file.is_zip or file in apart]
    depth = _shared([file.parts[:-1] for file in work])
    below = {file.parts[depth] for file in work if len(file.parts) > depth + 1}
    if any(map(_ATTEMPT.fullmatch, below)):
        return 0
    # Notebooks that lie directly in one folder may be one student's.
    crowd = len(below) > 1 or ((zipped or apart) and len(work) > 1) or len(_identifiers(work)) > 1
    return depth if crowd else 0


def _by_folders(
    files: list[File], depth: int, loose: set[File], apart: set[File]
) -> Iterator[tuple[File, Origin]]:
    """A folder at this depth is a student's, unless it holds several, as a group's does."""
    folders = defaultdict(list)
    for file in files:
        if len(file.parts) > depth + 1:
            folders[file.parts[: depth + 1]].append(file)
        elif file.is_notebook or file.is_zip or file in loose:
            yield file, Origin(owner_of(file), file.parts[-1:], "/".join(file.parts[:-1]))
    crowds = {path: _crowd(inside, depth, apart) for path, inside in folders.items()}
    usual = sum(len(folders[path]) for path in folders if crowds[path] > 1) > len(files) / 2
    reach = {max(len(file.parts) for file in folders[path]) for path in folders if crowds[path] > 1}
    for path, inside in folders.items():
        deepest = max(len(file.parts) for file in inside)
        # Among folders of groups, one may hold a single student.
        is_group = crowds[path] > 1 or deepest > depth + 2 or _GROUP.fullmatch(path[-1])
        if crowds[path] > 2 or (usual and deepest in reach and (is_group or _mixed(inside, apart))):
            yield from _by_folders(inside, depth + 1, loose, apart)
            continue
        if is_common(path[-1]) and not any(file.is_notebook or file.is_zip for file in inside):
            continue
        for file in inside:
            own = file.parts[depth + 1 :]
            numbers = [match[1] for part in own[:-1] if (match := _ATTEMPT.fullmatch(part))]
            attempt = float(numbers[0]) if numbers else None
            yield file, Origin(path[-1], own, "/".join(path[:-1]), attempt=attempt)


def _mixed(files: list[File], apart: set[File]) -> bool:
    """Whether notebooks lie here with what seems to be another student's file."""
    return not apart.isdisjoint(files) and any(file.is_notebook for file in files)


def _crowd(files: list[File], depth: int, apart: set[File]) -> int:
    """Over 2 if a folder is surely no student's; 2 if it may be one's who typed two identifiers."""
    work = [file for file in files if file.is_notebook or file.is_zip]
    below = {file.parts[depth + 1] for file in work if len(file.parts) > depth + 2}
    if below and all(map(_ATTEMPT.fullmatch, below)):
        return 1
    count = len(_identifiers(work))
    if _GROUP.fullmatch(files[0].parts[depth]) and _mixed(files, apart):
        # A "Group A" may hand in together, and then names its files after their content.
        names = {file.parts[depth + 1] for file in files if file in apart or file.is_notebook}
        if all(map(is_personal, names)) or not files[0].parts[depth].lower().startswith("gr"):
            return 3
    if below and _GROUP.fullmatch(files[0].parts[depth]) and (count > 1 or len(work) > 1 > count):
        return 3
    nested = all(len(file.parts) > depth + 2 for file in work)
    return count + (count > 1 and nested)


def _identifiers(files: list[File]) -> set[str]:
    """Those typed in several files; one file is not worth reading."""
    return identifiers_in(files) if len(files) > 1 else set()


def identifiers_in(files: Iterable[File]) -> set[str]:
    return {_identifier(file) for file in files} - {""}


def _identifier(file: File) -> str:
    for member in (member for member in file.members if member.is_notebook):
        with suppress(Unmarkable):
            return canonical(parse(member.read()).identifier())
    return ""


def _namesakes_apart(found: dict[File, Origin]) -> dict[File, Origin]:
    """One name in two groups' folders is two students, if they typed two identifiers."""
    apart = {
        name
        for name, files in grouped(found, lambda file: found[file].student).items()
        if len({found[file].id for file in files}) > 1 and len(_identifiers(files)) > 1
    }
    return {f: each if each.student in apart else replace(each, id="") for f, each in found.items()}


def _shared(paths: Sequence[Sequence[str]]) -> int:
    """How many names they all start with."""
    differ = (len(set(names)) > 1 for names in zip(*paths, strict=False))
    return [*differ, True].index(True)
