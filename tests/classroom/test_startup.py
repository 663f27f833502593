"""What a kernel says of a name that is missing."""

import subprocess
import sys

import pytest

from tsedu.classroom import startup

SHELL = """
import runpy, sys
from IPython import InteractiveShell
shell = InteractiveShell.instance()
runpy.run_path(sys.argv[1])
shell.run_cell(sys.argv[2])
"""


@pytest.mark.parametrize(
    ("cell", "advice"),
    [
        ('sheet.check("a")', "The sheet is not open yet"),
        ("IDENTIFIER = ab123", "between quotes"),
        ("y = x + 1", "or see whether it is mistyped"),
    ],
)
def test_a_missing_name_gets_a_sentence_and_no_traceback(cell, advice, tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    command = [sys.executable, "-c", SHELL, startup.__file__, cell]
    said = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert advice in said and "Traceback" not in said
