"""The marker's rooms are steps: none uses a later one."""

from tests.course import ROOT
from tests.test_project import imports_of

ROOMS = ["intake", "running", "grades", "reports"]
MARKING = ROOT / "tsedu" / "classroom" / "marking"


def test_no_room_imports_a_later_one():
    for path in set(MARKING.rglob("*.py")) - {MARKING / "command.py"}:
        room = path.parent.name
        later = ROOMS[ROOMS.index(room) + 1 :] if room in ROOMS else ROOMS
        forbidden = tuple(f"tsedu.classroom.marking.{each}" for each in later)
        assert not [name for name in imports_of(path) if name.startswith(forbidden)], path
