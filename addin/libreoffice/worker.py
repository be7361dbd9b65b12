"""The process in kpension's own Python that LibreOffice starts, and that ends with it."""

from __future__ import annotations

import os
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

from addin import calls
from addin.buttons import press
from addin.host import Host, HostError
from addin.libreoffice.office.channel import Channel, Refused
from udfs.machinery.cells import Cell, CellError
from workbook_templates.book import Area, Block


class OfficeLink:
    """The `Link` to LibreOffice."""

    has_cell_functions = True
    argument_separator = ";"
    scratch_folder: Path | None = None

    def __init__(self, channel: Channel) -> None:
        self._channel = channel

    def ask(self, operation: str, *arguments: Any) -> Any:
        try:
            return self._channel.call(operation, *arguments)
        except Refused as error:
            raise HostError(str(error)) from error

    def read(self, book: int, area: Area) -> Block:
        return _arrived(self.ask("read", book, area.sheet, area.address))

    def write(self, book: int, area: Area, block: Block) -> None:
        self.ask("write", book, area.sheet, area.address, _travelling(block))


def _arrived(rows: list[list[Any]]) -> list[list[Cell]]:
    return [[CellError(v["error"]) if isinstance(v, dict) else v for v in row] for row in rows]


def _travelling(block: Block) -> list[list[Any]]:
    return [[{"error": v.code} if isinstance(v, CellError) else v for v in row] for row in block]


def main() -> None:
    def serve(request: str, name: str, detail: Any = None) -> Any:
        if request == "press":
            link = OfficeLink(channel)
            return press(name, Host(link, link.ask("language")))
        if request == "refuse":
            return _travelling(calls.refuse(name, detail))
        return _travelling(calls.answer(name, [rows and _arrived(rows) for rows in detail]))

    # Anything that a library prints must not get into the channel.
    outgoing = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    channel = Channel(sys.stdin.buffer, outgoing, serve, stays_awake=True)
    with suppress(EOFError, BrokenPipeError):
        channel.listen()


if __name__ == "__main__":
    main()
