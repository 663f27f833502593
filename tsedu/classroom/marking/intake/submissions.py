"""Find what was handed in: each notebook, whose it is, and the files that came with it."""

import re
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field, replace
from datetime import timedelta
from pathlib import Path

from tsedu.classroom.marking.grouping import grouped
from tsedu.classroom.marking.intake.files import File, in_folder, in_zip, legible, refused
from tsedu.classroom.marking.intake.layouts import Origin, identifiers_in, origins
from tsedu.classroom.marking.intake.loose import identifier_in, is_document, not_used
from tsedu.classroom.marking.intake.names import ANONYMOUS, words
from tsedu.classroom.marking.marks import Arrival, Mark, Student, Work
from tsedu.classroom.marking.remarks import Flag, Refusal, Unmarkable

MOST_BESIDE, MOST_BYTES_BESIDE = 100, 20_000_000

_NOT_FOR_CODE = re.compile(r"(?i)\.(pdf|html?|docx?|odt|pptx?|png|jpe?g|zip)$|/$")
_FILE_BY_FILE = ("Canvas", "ILIAS")  # their names give the order of files, and not of attempts

Owner = tuple[str, str]  # a name, and what keeps namesakes apart


@dataclass
class Submission:
    file: File
    origin: Origin
    source: int  # its place among the sources: a later one holds later attempts
    student: str = ""  # the origin's, made distinct
    beside: dict[str, File] = field(default_factory=dict)
    documents: list[File] = field(default_factory=list)  # the student's scripts and exports
    identifier: str = ""  # typed in one of those, if there is no notebook

    @property
    def arrival(self) -> Arrival:
        origin = self.origin
        return Arrival(
            self.source, origin.attempt, origin.time, timedelta(0) if origin.late else None
        )

    def unmarked(self) -> Mark:
        origin = self.origin
        student = Student(
            self.student, origin.student, f"{origin.student}/{origin.id}", origin.participant
        )
        mark = Mark(student, self.arrival, Work(self.file.name, identifier=self.identifier))
        if self.file.guessed and not origin.student.isascii():
            mark.flags.append(Flag.GUESSED_ENCODING(encoding=self.file.guessed))
        if self.documents:  # `select` drops this once the notebook is known to hold work
            mark.flags.append(Flag.WORK_ELSEWHERE(files=[f.parts[-1] for f in self.documents]))
        return mark

    def read_beside(self) -> dict[str, bytes]:
        """The student's modules and data, as far as the limits allow, and the modules first."""
        contents, room = {}, MOST_BYTES_BESIDE
        for name in sorted(self.beside, key=lambda name: not name.endswith(".py"))[:MOST_BESIDE]:
            with suppress(Unmarkable):
                if len(content := self.beside[name].read(room + 1)) <= room:
                    contents[name], room = content, room - len(content)
        return contents


@contextmanager
def handed_in(
    sources: Sequence[Path],
    out: Path,
    pattern: re.Pattern[str] | None = None,
    encoding: str | None = None,
) -> Iterator[tuple[list[Submission], list[str]]]:
    """The submissions in notebooks, folders and zips; and the files that are nobody's."""
    owned: list[Submission] = []
    strays = []
    with ExitStack() as archives:
        for number, source in enumerate(sources):
            files = _files(source, out, encoding, archives)
            found = origins(files, pattern, zipped=not source.is_dir())
            if pattern and not number and all(each.layout is None for each in found.values()):
                example = "".join(f", such as {file.name}" for file in files[:1])
                raise ValueError(f"--pattern fits no path in {source}{example}; mend it")
            owned += [Submission(file, origin, number) for file, origin in found.items()]
            strays += [file.name for file in files if file not in found]
        yield _by_student(owned), sorted(strays)


def _files(source: Path, out: Path, encoding: str | None, archives: ExitStack) -> list[File]:
    if source.is_dir():
        files = list(in_folder(source, out.resolve()))
    elif not source.is_file():
        raise ValueError(f"there is nothing at {source}; name a notebook, a folder or a zip")
    elif source.suffix.lower() == ".zip" or zipfile.is_zipfile(source):
        try:
            return in_zip(archives.enter_context(zipfile.ZipFile(source)), encoding)
        except (zipfile.BadZipFile, NotImplementedError, UnicodeError) as error:
            raise ValueError(f"{source} is a broken zip ({error}); download it again") from None
    else:
        files = [File((legible(source.name),), lambda: source.open("rb"), notebook=True)]
    around = legible((source if source.is_dir() else source.parent).absolute().name)
    if re.search("_assignsubmission_|^Submitted files$", around):  # it tells whose they are
        return [replace(file, parts=(around, *file.parts)) for file in files]
    return files


def _by_student(owned: list[Submission]) -> list[Submission]:
    by_owner = grouped(owned, lambda each: (each.origin.student, each.origin.id))
    enrolled = {
        key: files for key, files in by_owner.items() if any(f.origin.layout for f in files)
    }
    for key in [key for key in by_owner if key not in enrolled]:
        if sender := _sender(by_owner[key], enrolled):
            participant = enrolled[sender][0].origin.participant
            by_owner[sender] = by_owner[sender] + [
                replace(each, origin=Origin(sender[0], each.origin.inside, sender[1], participant))
                for each in by_owner.pop(key)
            ]
    names = [name for name, _ in by_owner]
    found = []
    for (name, id), files in by_owner.items():
        student = f"{name} ({id})" if id and names.count(name) > 1 else name
        student = f"{name} {id}".strip() if ANONYMOUS.fullmatch(name) else student
        found += [replace(each, student=student) for each in _notebooks(files)]
    return sorted(found, key=lambda each: (each.student.casefold(), each.file.name))


def _sender(mailed: list[Submission], enrolled: dict[Owner, list[Submission]]) -> Owner | None:
    """The student of the platform who sent these by mail: of that name, and no other identifier."""
    name = mailed[0].origin.student
    spellings = words(name), words(re.sub(r"\(.*\)$", "", name))  # as the results name a namesake
    namesakes = {
        key: identifiers_in(each.file for each in files)
        for key, files in enrolled.items()
        if words(key[0]) in spellings
    }
    mine = identifiers_in(each.file for each in mailed) if namesakes else set()
    found = [key for key, theirs in namesakes.items() if mine & theirs]
    if len(namesakes) == 1 and not found:
        found = [k for k in namesakes if words(k[0]) == words(name) and not (mine and namesakes[k])]
    return found[0] if len(found) == 1 else None


def _notebooks(owned: list[Submission]) -> Iterator[Submission]:
    """One student's notebooks, each with the files in and below its folder."""
    inside = [
        (each, member, each.origin.inside + member.parts[len(each.file.parts) :])
        for each in sorted(owned, key=lambda each: (each.source, each.origin.attempt or 0))
        for member in each.file.members
    ]
    notebooks = [(each, member, path) for each, member, path in inside if member.is_notebook]
    documents = [member for _, member, _ in inside if is_document(member)]
    for each, notebook, place in notebooks:
        beside = {}
        for other, member, path in inside:
            if member.is_notebook or _NOT_FOR_CODE.search(member.name):
                continue
            if path[: len(place) - 1] == place[:-1]:
                beside[name := "/".join(path[len(place) - 1 :])] = member
                if other.origin.layout == "Canvas":  # it numbers a file that comes again
                    beside[re.sub(r"-\d+(?=\.\w+$)", "", name)] = member
            elif path[-1].endswith(".py"):
                beside.setdefault(path[-1], member)
        file = replace(notebook, guessed=each.file.guessed)
        yield replace(each, file=file, beside=beside, documents=documents)
    # A last attempt without a notebook has its say too, since an earlier one then counts.
    last = inside[-1][0] if inside else owned[-1]
    latest = [(each, file) for each, file, _ in inside if not last.arrival.is_after(each.arrival)]
    written = [(each, file) for each, file in latest if is_document(file)]
    if notebooks:
        if any(file.is_notebook for _, file in latest) or (last.origin.layout or "").startswith(
            _FILE_BY_FILE
        ):
            return
        needless = not_used([file for _, file in written], (file for _, file, _ in notebooks))
        if not (last.origin.time or needless):  # a module or data, sent afterwards
            return
    last = written[-1][0] if written else last
    nothing = replace(refused(last.file.parts, Refusal.NO_NOTEBOOK()), guessed=last.file.guessed)
    identifier = next(filter(None, (identifier_in(file) for _, file in written)), "")
    yield replace(last, file=nothing, identifier=identifier)
