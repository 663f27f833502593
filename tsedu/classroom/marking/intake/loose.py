"""Whether a file that is no notebook stands in place of one, or only lies beside them.

In doubt it is somebody's work: a needless row is seen, whereas a false absence counts as 0.
"""

import html
import re
from collections.abc import Iterable
from contextlib import suppress

from tsedu.classroom.marking.intake.files import File
from tsedu.classroom.marking.intake.names import words
from tsedu.classroom.marking.intake.notebook import Notebook, parse
from tsedu.classroom.marking.remarks import Unmarkable

_DOCUMENT = r"py|r|[rq]?md|tex|x?html?|mht(ml)?|pdf|docx?|odt|rtf|pages|url|webloc|rar|7z|tar|t?gz"
_OTHER = r"ipynb|zip|json|txt|bak|csv|xlsx?|ods|pptx?|png|jpe?g|heic"
_ENDINGS = re.compile(rf"(?i)(\.({_DOCUMENT}|{_OTHER}))+$")
# What files and folders are called that are named after their content, and not after a student.
_COMMON_WORD = re.compile(
    r"(index|read|me|readme|lisez|moi|init|setup|requirement|util|utilitie|helper|tool|outil|my|lib"
    r"|module|function|fonction|src|code|data|dataset|donnee|fig|figure|image|img|plot|output|file"
    r"|report|rapport|final|copy|copie|note|grade|roster|class|classe|liste?|receipt|instruction"
    r"|statement|enonce|sujet|question|solution|corrige|moodle|worksheet"
    r"|exam|examen|quiz|sheet|handout|doc|feedback)s?\d*"
)


def owner_of(file: File) -> str:
    """The name of the student whom a file would be called after."""
    return _ENDINGS.sub("", file.parts[-1])


def is_document(file: File) -> bool:
    """Whether work could be in it, as in a script or an export."""
    return not file.is_notebook and bool(re.search(rf"(?i)\.({_DOCUMENT})$", file.name))


def is_common(name: str) -> bool:
    """Whether it is a name such as `helpers`, `data 2` or `sheet_files`."""
    rest = _proper(name)
    return name.endswith("_files") or (rest != words(name) and all(map(str.isdecimal, rest)))


def is_personal(name: str) -> bool:
    """Whether it looks like a person's name, as `Zoé Li` and `LI_Zoe` do."""
    name = _ENDINGS.sub("", name)
    capitals = [word for word in re.findall(r"[^\W\d_]+", name) if not word[0].islower()]
    return len(capitals) > 1 and _proper(name) == words(name)


def stand_ins(files: list[File]) -> set[File]:
    """Those that may have been handed in for a notebook, to judge by their names."""
    work = [file for file in files if file.is_notebook or file.is_zip]
    taken = {(file.parts[:-1], _proper(owner_of(file))) for file in work}
    taken |= {(f.parts[:at], _proper(f.parts[at])) for f in work for at in range(len(f.parts) - 1)}
    possible = [
        file
        for file in files
        if not (file.is_notebook or file.is_zip or is_common(name := owner_of(file)))
        and (is_document(file) or is_personal(name))
        and (file.parts[:-1], _proper(name)) not in taken
    ]
    return set(not_used(possible, work))


def not_used(files: list[File], notebooks: Iterable[File]) -> list[File]:
    """Without those that one of the notebooks imports, opens as its sheet, or names."""
    for notebook in notebooks if files else ():
        with suppress(Unmarkable):
            read = parse(notebook.read())
            code = read.code
            modules = {*re.findall(r"\b(?:import|from) +(\w+)", code), *read.opened}
            files = [f for f in files if owner_of(f) not in modules and f.parts[-1] not in code]
    return files


def identifier_in(file: File) -> str:
    """That which is typed in a script, or in a notebook's export as a web page."""
    with suppress(Unmarkable):
        text = file.read().decode("utf-8", "replace")
        code = html.unescape(re.sub(r"<[^<>]*>", "", text)) if text.lstrip()[:1] == "<" else text
        return Notebook({1: code}, None).identifier() or ""
    return ""


def _proper(name: str) -> frozenset[str]:
    return frozenset(word for word in words(name) if not _COMMON_WORD.fullmatch(word))
