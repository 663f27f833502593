"""What student code can reach, with bubblewrap and without, among things that are set up here."""

import os
import signal
import socket
import subprocess
import sys
import time
import uuid

import psutil
import pytest

from tests.classroom.marking.classes import (
    FULL,
    QUIZ,
    grade,
    quiz,
    rows_of,
    running,
    sleepers,
    tsedu,
    write_class,
)
from tsedu.classroom.marking.running import processes, sandbox
from tsedu.classroom.marking.running.sandbox import find_sandbox

linux = pytest.mark.skipif(sys.platform != "linux", reason="bubblewrap and forking need Linux")
SEED = "a-very-secret-seed"


def needs_bubblewrap():
    if lacking := find_sandbox([]).lacking:
        pytest.skip(lacking)


def attempt(code):
    """A paper that earns the 2 points of `colour` only if `code` succeeds."""
    return quiz(colour=f"import os, socket, subprocess\n{code}\ncolour = 'red' if done else 0")


@linux
@pytest.mark.parametrize("sandboxed", [True, False], ids=["bubblewrap", "without"])
def test_what_student_code_can_reach(sandboxed, tmp_path, monkeypatch):
    if sandboxed:
        needs_bubblewrap()
    else:
        monkeypatch.setenv("PATH", str(tmp_path))
    source, out, home, token = (
        tmp_path / "in",
        tmp_path / "out",
        tmp_path / "home",
        uuid.uuid4().hex,
    )
    write_class(tmp_path, {"home/diary.txt": b"private", "out/notes.txt": b"private"})
    monkeypatch.setenv("HOME", str(home))
    monkeypatch.setenv("MARKERS_OWN", "private")
    monkeypatch.setattr("tempfile.tempdir", str(home))
    sent, ask = [], processes.Host.ask
    monkeypatch.setattr(processes.Host, "ask", lambda *a: sent.append(repr(a[1:])) or ask(*a))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        only_without = {
            "network": f"done = socket.create_connection({listener.getsockname()}, 5)",
            "other submission": f"done = open({str(source / 'network.ipynb')!r}).read()",
            "results": f"done = open({str(out / 'notes.txt')!r}).read()",
            "home": f"done = open({str(home / 'diary.txt')!r}).read()",
            "questions": f"done = open({str(QUIZ)!r}).read()",
            "writes outside": f"done = open({str(out / 'planted')!r}, 'w')",
        }
        never = {
            "environment": "done = os.environ['MARKERS_OWN']",
            "scratch 2": "done = os.listdir() or hasattr(np, 'left')",
            "huge file": "with open('big', 'wb') as file: done = file.truncate(10**9)",
            "many processes": "done = [subprocess.Popen(['sleep', '20']) for _ in range(70)]"
            "\nimport time; time.sleep(9)",
            "shell": "!touch made\ndone = os.path.exists('made')",
        }
        always = {
            "scratch 1": "done = np.left = open('mine', 'w').write('x')",
            "kills its parent": f"os.kill(os.getppid(), 9)\n{sleepers(token)}\ndone = True",
            "children": f"{sleepers(token)}\ndone = True",
        }
        cases = only_without | never | always
        write_class(source, {f"{name}.ipynb": attempt(code) for name, code in cases.items()})
        output, rows = grade(source, out, "--jobs", 1, "--seed", SEED)
        listener.setblocking(False)
        if sandboxed:
            with pytest.raises(BlockingIOError):
                listener.accept()
    succeeded = {name for name, row in rows.items() if row["colour"] == "2"}
    assert succeeded == set(always if sandboxed else always | only_without)
    assert {row["score"] for row in rows.values()} == {str(FULL), str(FULL - 2)}
    assert (out / "planted").exists() != sandboxed
    assert output.count("Warning: bubblewrap is not installed") == (not sandboxed)
    assert ("without a sandbox" in (out / "report.html").read_text("utf-8")) != sandboxed
    assert not running(token)
    assert os.listdir(home) == ["diary.txt"]
    assert sent and SEED not in "".join(sent)


@linux
def test_what_is_private_is_hidden_even_inside_a_folder_that_python_needs(tmp_path, monkeypatch):
    needs_bubblewrap()
    write_class(tmp_path, {"library.py": b"seen", "results/grades": b"seen", "exam.py": b"seen"})
    monkeypatch.setattr(sandbox, "_outside_packages", lambda: [str(tmp_path)])
    command = find_sandbox([tmp_path / "results", tmp_path / "exam.py"]).command
    search = subprocess.run([*command, "grep", "-rl", "seen", tmp_path], capture_output=True)
    assert search.stdout.decode().split() == [str(tmp_path / "library.py")]
    subprocess.run([*command, "touch", tmp_path / "new"], capture_output=True)
    assert not (tmp_path / "new").exists()


@linux
def test_a_bubblewrap_that_is_refused_is_not_used(tmp_path, monkeypatch):
    write_class(tmp_path, {"bwrap": b"#!/bin/sh\necho 'No permissions' >&2; exit 1"})
    (tmp_path / "bwrap").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert find_sandbox([]) == sandbox.Sandbox((), "bubblewrap does not work here (No permissions)")
    source = write_class(tmp_path / "in", {"a.ipynb": quiz()})
    ran = tsedu("grade", source, "--out", tmp_path / "out", "--require-sandbox")
    assert ran.exit_code == 1 and "apparmor_parser" in ran.output
    assert not (tmp_path / "out").exists()


def test_marking_without_fork_as_on_windows_and_macos(tmp_path, monkeypatch):
    monkeypatch.setattr(processes, "FORKING", False)
    monkeypatch.setenv("PATH", str(tmp_path))
    token = uuid.uuid4().hex
    paper = quiz(colour="import os; os._exit(1)", after_total=sleepers(token))
    _, rows = grade(write_class(tmp_path / "in", {"a.ipynb": paper}), tmp_path / "out")
    assert rows["a"]["score"] == str(FULL - 2)
    assert not psutil.wait_procs(running(token), timeout=5)[1]


@linux
def test_ctrl_c_leaves_no_process_and_the_next_run_resumes(tmp_path):
    token, out = uuid.uuid4().hex, tmp_path / "out"
    slow = quiz(after_half=f"{sleepers(token)}\nwhile True: pass")
    source = write_class(tmp_path / "in", {"a.ipynb": quiz(), "b.ipynb": slow})
    arguments = ["grade", source, "--out", out, "--questions", QUIZ, "--jobs", "1"]
    with psutil.Popen(
        [sys.executable, "-m", "tsedu", *arguments], stderr=subprocess.PIPE
    ) as marker:
        while len(running(token)) < 2:
            assert marker.poll() is None
            time.sleep(0.1)
        family = marker.children(recursive=True)
        marker.send_signal(signal.SIGINT)
        assert b"Run the same command again" in marker.communicate(timeout=20)[1]
    assert marker.returncode == 130
    assert not psutil.wait_procs(family, timeout=5)[1]
    write_class(source, {"b.ipynb": b""})
    output, _ = grade(source, out)
    assert "Marked 1 of 2 submissions (1 in an earlier run)." in output
    assert rows_of(out / "grades.csv")[0]["score"] == str(FULL)
