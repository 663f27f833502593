"""Lines of JSON to and from a runner, without ever waiting long for it."""

import contextlib
import json
import socket
import threading
import time
from typing import IO, Any

LARGEST_REPLY = 16_000_000
GLANCE = 0.1  # seconds between two looks at a runner's limits

_CHUNK = 2**16


class Channel:
    """`at` is the last statement that the runner announced, and its line."""

    def __init__(self, connection: socket.socket) -> None:
        connection.settimeout(GLANCE)
        self._connection = connection
        self._unsent, self._heard = memoryview(b""), bytearray()
        self.at: tuple[int | None, int] = None, 1

    def post(self, request: dict[str, Any]) -> None:
        self._unsent = memoryview(json.dumps(request).encode() + b"\n")
        self.at = None, 1

    def reply(self) -> dict[str, Any] | None:
        """None if there is none yet. An error means that none will come."""
        until = time.monotonic() + GLANCE
        with contextlib.suppress(TimeoutError):
            while time.monotonic() < until:
                if self._unsent:
                    self._unsent = self._unsent[self._connection.send(self._unsent) :]
                elif end := self._heard.find(b"\n", 0, LARGEST_REPLY + 1) + 1:
                    message = dict(json.loads(self._heard[:end]))
                    del self._heard[:end]
                    if "at" not in message:
                        return message
                    self.at = int(message["at"]), int(message["line"])
                elif len(self._heard) <= LARGEST_REPLY and (more := self._connection.recv(_CHUNK)):
                    self._heard += more
                else:
                    raise EOFError
        return None


def relay(connection: socket.socket, requests: IO[bytes], replies: IO[bytes]) -> None:
    """Join `connection` to a process's pipes, on which Windows has no wait with a limit."""

    def forward() -> None:
        with contextlib.suppress(OSError), requests:
            while chunk := connection.recv(_CHUNK):
                requests.write(chunk)
                requests.flush()

    def carry_back() -> None:
        with contextlib.suppress(OSError), connection, replies:
            while line := replies.readline(_CHUNK):
                connection.sendall(line)
            connection.shutdown(socket.SHUT_RDWR)

    for direction in forward, carry_back:
        threading.Thread(target=direction, daemon=True).start()
