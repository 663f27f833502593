"""The line to a runner, whose other end may send anything, or nothing."""

import json
import socket
import subprocess
import sys

import pytest

from tsedu.classroom.marking.running import channel
from tsedu.classroom.marking.running.channel import Channel, relay


@pytest.fixture
def ends():
    ours, theirs = socket.socketpair()
    with ours, theirs:
        yield Channel(ours), theirs


def awaited(line):
    return next(reply for _ in range(600) if (reply := line.reply()) is not None)


def test_a_reply_may_come_in_pieces_after_announcements(ends):
    line, runner = ends
    line.post({"do": "run"})
    runner.sendall(b'{"at": 0, "line": 1}\n{"at": 1, "line": 7}\n{"changed"')
    assert line.reply() is None
    assert line.at == (1, 7)
    assert json.loads(runner.recv(100)) == {"do": "run"}
    runner.sendall(b": []}\n")
    assert awaited(line) == {"changed": []}
    line.post({"do": "collect"})
    assert line.at == (None, 1)


def test_a_runner_that_reads_nothing_does_not_hold_the_marker(ends):
    ends[0].post({"files": "x" * 10_000_000})
    assert ends[0].reply() is None


@pytest.mark.parametrize("sent", [b"words\n", b"\n", b"3\n", b'{"at": 1}\n', b"{}" + b" " * 99])
def test_what_is_no_reply_is_an_error(ends, sent, monkeypatch):
    monkeypatch.setattr(channel, "LARGEST_REPLY", 100)
    ends[1].sendall(sent)
    with pytest.raises((ValueError, TypeError, KeyError, EOFError)):
        awaited(ends[0])


def test_a_relay_carries_long_lines_both_ways_and_then_the_end(ends):
    line, theirs = ends
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", "print(input())"], **pipes) as echo:
        relay(theirs, echo.stdin, echo.stdout)
        line.post(request := {"files": "x" * 1_000_000})
        assert awaited(line) == request
        with pytest.raises(EOFError):
            awaited(line)
