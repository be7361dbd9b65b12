"""Where the Basic module comes in. It starts the worker, and passes calls and presses to it.

Basic holds LibreOffice's one lock while it waits here, so calls nest but never interleave.
"""

# not translated
from __future__ import annotations

import os
import subprocess
import tempfile
from collections.abc import Iterator
from typing import Any

import unohelper
from com.sun.star.sheet import XFunctionAccess

from . import dialogs, ranges
from .channel import Channel, Refused
from .operations import SPREADSHEET, Operations, formulas_of, unbound_formulas, wake_charts
from .services import singleton
from .skipped import Formulas, Unclear

_STILL_WORKING = (
    "kpension is still working on an earlier click. Wait for it, or click Cancel, and then try "
    "again.\nkpension이 앞선 작업을 실행 중입니다."
)
_SEE_DOCTOR = "Run `kpension doctor` to find the cause. `kpension doctor`로 원인을 확인하세요."
_UNCLEAR = (
    "LibreOffice passes a skipped argument as 0, and here it cannot be told which of the two "
    'argument {0} is. Write "" in place of the skipped argument, or put the 0 in a cell.\n'
    '{0}번째 인수가 생략인지 0인지 알 수 없습니다. 생략하려면 ""를 쓰고, 0은 셀에 넣어 참조하세요.'
)


class WorkerStopped(Exception):
    """The worker could not start, or ended."""


class Bridge(unohelper.Base, XFunctionAccess):
    """`python` is the interpreter that kpension is installed in."""

    def __init__(self, python: str) -> None:
        self._python = python
        self._worker: Any = None
        self._press: Operations | None = None
        self._formulas = Formulas(_formulas_naming)

    def callFunction(self, function: str, request: tuple[Any, ...]) -> Any:
        """A cell function's result: rows, or one value. `KpensionPass` makes the request."""
        from_cells = int(request[0] or 0)
        given = [
            ((value,),) if from_cells >> position & 1 else _number_as_float(value)
            for position, value in enumerate(request[1:])
        ]
        try:
            try:
                told = self._formulas.without_skipped(function, given)
            except Unclear as unclear:
                cells = self._ask("refuse", function, _UNCLEAR.format(unclear.position + 1))
            else:
                cells = self._ask("call", function, _blocks(told))
        except (WorkerStopped, Refused):
            cells = [[{"error": "#VALUE!"}]]
        self._formulas.keep()
        rows = ranges.result(cells)
        return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows

    def press(self, button: str, document: Any) -> None:
        if self._press is not None:
            if button == "cancel":
                self._press.is_cancelled = True
            elif button != "opened":
                dialogs.tell(_STILL_WORKING, True)
            return
        if button == "cancel":
            return
        self._press = Operations(document)
        try:
            try:
                self._press.accept_typing()
                self._ask("press", button)
            finally:
                press, self._press = self._press, None
                press.finish()
        except (WorkerStopped, Refused) as error:
            dialogs.tell(f"{error}\n\n{_SEE_DOCTOR}", True)

    def opened(self, document: Any) -> None:
        """Rebind a workbook from another machine; any other is not worth starting Python for."""
        if document.supportsService(SPREADSHEET):
            if any(unbound_formulas(document)):
                self.press("opened", document)
            wake_charts(document)

    def _serve(self, operation: str, *arguments: Any) -> Any:
        return getattr(self._press, f"do_{operation}")(*arguments)

    def _start(self) -> None:
        self._log = tempfile.TemporaryFile()  # noqa: SIM115 (it lives as long as the worker)
        # -E and -P: neither LibreOffice's Python settings nor the current folder supply code.
        self._worker = subprocess.Popen(
            [self._python, "-E", "-P", "-m", "addin.libreoffice.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            cwd=os.path.dirname(self._python),
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._channel = Channel(
            self._worker.stdout, self._worker.stdin, self._serve, stays_awake=True
        )

    def _ask(self, *request: Any) -> Any:
        try:
            if self._worker is None or self._worker.poll() is not None:
                self._start()
            return self._channel.call(*request)
        except (EOFError, OSError) as error:
            self._worker = None
            self._log.seek(0)
            detail = self._log.read()[-600:].decode(errors="replace") or str(error)
            raise WorkerStopped(f"kpension's Python ({self._python}) stopped.\n{detail}") from error


def _number_as_float(value: Any) -> Any:
    """Basic sends a whole number as an integer."""
    return float(value) if isinstance(value, int) else value


def _blocks(arguments: list[Any]) -> list[list[list[Any]] | None]:
    """Whole columns are all cut to one height, so that the arguments still line up."""
    while arguments and arguments[-1] is None:
        arguments.pop()
    height = max(map(_height, arguments), default=1)
    return [_block(each, height) for each in arguments]


def _height(argument: Any) -> int:
    if hasattr(argument, "getDataArray"):
        return ranges.rows_in_use(argument)
    return len(argument) if isinstance(argument, tuple) else 1


def _block(argument: Any, height: int) -> list[list[Any]] | None:
    if argument is None:
        return None
    if hasattr(argument, "getDataArray"):
        return ranges.read(ranges.top(argument, height))
    rows = argument if isinstance(argument, tuple) else ((argument,),)
    return [[_number_as_float(v) if v != "" else None for v in row] for row in rows]


def _formulas_naming(function: str) -> Iterator[str]:
    for document in singleton("frame.theGlobalEventBroadcaster"):
        if document.supportsService(SPREADSHEET):
            texts = [text for *_, text in formulas_of(document)]
            for owner in (document, *document.Sheets):
                texts += [name.Content for name in owner.NamedRanges]
            yield from (text for text in texts if function in text.upper())
