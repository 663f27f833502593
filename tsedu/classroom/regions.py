"""The stretches of a master that students must not get, and the lines that mark them."""

import re
from typing import Any

PLACE_FOR_PROSE = "*Your answer here: double-click this cell to write it.*"
KINDS = ("SOLUTION", "HIDDEN TESTS", "MARK SCHEME")
SOLUTION, HIDDEN_TESTS, MARK_SCHEME = (
    re.compile(rf"^([ \t]*).*BEGIN {kind}.*\n((?:.*\n)*?).*END {kind}.*$", re.MULTILINE)
    for kind in KINDS
)


def mark_plainly(cell: dict[str, Any]) -> None:
    """Spell the marks as nbgrader needs them, and mark a cell that is a solution as a whole."""
    for kind in KINDS:
        words = "[ _-]*".join(kind.removesuffix("S").split())
        cell["source"] = re.sub(
            rf"(?im)^([^\w\n]*)(BEGIN|END)[ \t\xa0_-]*{words}S?(?=[^\w\n]*$)",
            lambda mark, kind=kind: f"{mark[1]}{mark[2].upper()} {kind}",  # type: ignore[misc]
            cell["source"],
        )
    tagged = "solution" in map(str.lower, cell["metadata"].get("tags", []))
    labelled = cell["metadata"].get("nbgrader", {}).get("solution")
    if (tagged or labelled) and not re.search("(BEGIN|END) (SOLUTION|MARK SCHEME)", cell["source"]):
        line = "### {} SOLUTION" if cell["cell_type"] == "code" else "<!-- {} SOLUTION -->"
        cell["source"] = "\n".join([line.format("BEGIN"), cell["source"], line.format("END")])


def require_pairs(source: str) -> None:
    """A mark that is missing would hand out all that lies between two regions, or within one."""
    marks = re.findall(f"(BEGIN|END) ({'|'.join(KINDS)})", source)
    for kind in KINDS:
        ends = [end for end, each in marks if each == kind]
        if ends != ["BEGIN", "END"] * (len(ends) // 2):
            raise unpaired(source, kind)


def unpaired(source: str, kind: str) -> ValueError:
    return ValueError(
        f"the marks of the cell {source[:40]!r} do not pair up; "
        f"follow each BEGIN {kind} line with one END {kind} line"
    )
