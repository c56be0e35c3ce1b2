"""An implementation in a child process, which may hang, crash, flood or lie.

One loop writes the request and drains both of the child's outputs against one deadline, so no pipe
can fill up and block either side.
"""

import json
import os
import select
import signal
import subprocess
import time
from collections.abc import Sequence
from contextlib import suppress
from typing import IO, Self

from kautz_singleton import InputError
from kautz_singleton.basics.errors import shown
from kautz_singleton.protocol.capabilities import Capabilities, capabilities_from_json
from kautz_singleton.protocol.json_values import JsonObject, json_object, parse_json
from kautz_singleton.protocol.requests import MAX_LINE_BYTES, PROTOCOL

from ..cases.case import Case
from .replies import Reply, reply_from_json

TAIL_BYTES = 2000
POLL_SECONDS = 0.1


class Child:
    """Starts a command in a process group of its own, and ends the whole group on leaving."""

    def __init__(self, command: Sequence[str], timeout: float) -> None:
        self.command, self.timeout = command, timeout
        self.keys: list[str] = []  # Those of its capabilities, known or not.
        self._process: subprocess.Popen[bytes] | None = None
        self._output, self._tail, self._sent = bytearray(), b"", 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._kill()

    def start(self) -> Capabilities | Reply:
        self._kill()
        self._output, self._tail, self._sent = bytearray(), b"", 0
        pipe = subprocess.PIPE
        try:
            self._process = subprocess.Popen(
                self.command,
                bufsize=0,
                stdin=pipe,
                stdout=pipe,
                stderr=pipe,
                start_new_session=True,
            )
        except OSError as error:
            raise InputError(f"cannot run {self.command[0]}: {error.strerror}") from None
        for stream in self._streams():
            os.set_blocking(stream.fileno(), False)
        if (reply := self._exchange({"op": "hello", "protocol": PROTOCOL})).trouble:
            return reply
        try:
            body = json_object("the result of hello", reply.result)
            self.keys = list(body)
            return capabilities_from_json(body)
        except InputError as error:
            return Reply(reply.result, "broken", f"its capabilities are wrong: {error}")

    def ask(self, case: Case) -> Reply:
        return self._exchange(case.wire_request())

    def finish(self) -> str | None:
        self._streams()[0].close()
        deadline = time.monotonic() + self.timeout
        while self._status() is None and len(self._output) < TAIL_BYTES:
            if time.monotonic() > deadline:
                return f"it does not exit within {self.timeout:g} s of the end of its input"
            self._pump(b"", 0.01)
        self._pump(b"", 0)
        if self._output.strip():
            return f"it writes more than was asked for: {self._excerpt(self._output)}"
        return f"at the end of its input, {self._ending()}" if self._status() else None

    def errors(self) -> str:
        return self._tail.decode(errors="replace")

    def _exchange(self, request: JsonObject) -> Reply:
        identifier, self._sent = self._sent, self._sent + 1
        unsent = json.dumps({"id": identifier, **request}).encode() + b"\n"
        deadline, searched = time.monotonic() + self.timeout, 0
        while (end := self._output.find(b"\n", searched)) < 0:
            searched, exited = len(self._output), self._status() is not None
            if searched > MAX_LINE_BYTES:
                return Reply(None, "broken", f"its line does not end within {MAX_LINE_BYTES} bytes")
            if time.monotonic() > deadline:
                return Reply(None, "silent", self._silence())
            unsent = self._pump(unsent, 0 if exited else POLL_SECONDS)
            if exited and len(self._output) == searched:
                return Reply(None, "broken", f"before it replied, {self._ending()}")
        line, self._output = bytes(self._output[:end]), self._output[end + 1 :]
        if unsent:
            return Reply(
                None, "broken", f"it writes before it has read the request: {self._excerpt(line)}"
            )
        return self._read(line, identifier)

    def _read(self, line: bytes, identifier: int) -> Reply:
        try:
            body = json_object("a reply", parse_json(line))
        except InputError:
            return Reply(
                None,
                "broken",
                f"its line is not a JSON object: {self._excerpt(line)}. "
                "Banners and logs belong on standard error",
            )
        if isinstance(body.get("id"), bool) or body.get("id") != identifier:
            return Reply(
                body, "broken", f"it replies with the id {shown(body.get('id'))}, not {identifier}"
            )
        return reply_from_json(body)

    def _pump(self, unsent: bytes, wait: float) -> bytes:
        """Move whatever bytes can be moved, and return those still to be sent."""
        stdin, stdout, stderr = self._streams()
        wanted = {
            stdout: select.POLLIN,
            stderr: select.POLLIN,
            stdin: select.POLLOUT if unsent else 0,
        }
        watched = {
            stream.fileno(): stream for stream in wanted if wanted[stream] and not stream.closed
        }
        poll = select.poll()
        for descriptor, stream in watched.items():
            poll.register(descriptor, wanted[stream])
        ready = [
            watched[descriptor] for descriptor, _ in poll.poll(wait * (1000 if watched else 50))
        ]
        if stdin in ready:
            try:
                unsent = unsent[os.write(stdin.fileno(), unsent) :]
            except BrokenPipeError:
                stdin.close()
        for stream in (stdout, stderr):
            if stream in ready:
                if not (chunk := os.read(stream.fileno(), 2**20)):
                    stream.close()
                elif stream is stdout:
                    self._output += chunk
                else:
                    self._tail = (self._tail + chunk)[-TAIL_BYTES:]
        return unsent

    def _silence(self) -> str:
        if self._output:
            return (
                f"its reply has no newline after {self.timeout:g} s: {self._excerpt(self._output)}"
            )
        return (
            f"no reply within {self.timeout:g} s: it hangs, or does not flush its output after "
            "each line, or needs a longer --timeout"
        )

    def _ending(self) -> str:
        status = self._status() or 0
        if status < 0:
            return f"it was killed by signal {-status} ({signal.strsignal(-status)})"
        return f"it exited with status {status}"

    def _status(self) -> int | None:
        return self._process.poll() if self._process else 0

    def _streams(self) -> list[IO[bytes]]:
        process = self._process
        return [*filter(None, [process.stdin, process.stdout, process.stderr])] if process else []

    def _excerpt(self, line: bytes | bytearray) -> str:
        return shown(line[:100].decode(errors="replace"))

    def _kill(self) -> None:
        if self._process is not None:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)
            self._process.wait()
            for stream in self._streams():
                stream.close()
            self._process = None
