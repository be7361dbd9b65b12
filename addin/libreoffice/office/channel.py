"""Calls in both directions between two processes, as lines of JSON.

Calls nest: a button asks LibreOffice to calculate, which calls cell functions, which the worker
answers while its button waits. So each side serves calls for as long as it awaits an answer.
"""

from __future__ import annotations

import json
import os
import select
import time
from collections.abc import Callable
from typing import IO, Any

_AWAKE_SECONDS = 0.002


class Refused(Exception):
    """The other side failed to carry out a call."""


class Channel:
    """Raises `EOFError` or `OSError` once the other side has gone."""

    def __init__(
        self,
        incoming: IO[bytes],
        outgoing: IO[bytes],
        serve: Callable[..., Any],
        stays_awake: bool = False,
    ) -> None:
        """Calls from filled-down cells follow each other sooner than a sleeping processor wakes."""
        self._incoming = incoming
        self._outgoing = outgoing
        self._serve = serve
        self._stays_awake = stays_awake and hasattr(os, "sched_yield")

    def call(self, *request: Any) -> Any:
        self._send({"call": request})
        return self.listen()

    def listen(self) -> Any:
        """Serve calls until an answer comes."""
        for line in iter(self._next_line, b""):
            message = json.loads(line)
            if "answer" in message:
                return message["answer"]
            if "refusal" in message:
                raise Refused(message["refusal"])
            try:
                reply = {"answer": self._serve(*message["call"])}
            except Exception as error:
                reply = {"refusal": str(error) or repr(error)}
            self._send(reply)
        raise EOFError

    def _next_line(self) -> bytes:
        if self._stays_awake:
            until = time.perf_counter() + _AWAKE_SECONDS
            while time.perf_counter() < until and not select.select([self._incoming], [], [], 0)[0]:
                os.sched_yield()
        return self._incoming.readline()

    def _send(self, message: dict[str, Any]) -> None:
        self._outgoing.write(json.dumps(message).encode() + b"\n")
        self._outgoing.flush()
