"""What the workbook code needs of Excel, LibreOffice or a plain file."""

from __future__ import annotations

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Final, Protocol

from udfs.machinery.cells import Cell

Block = Sequence[Sequence[Cell]]
"""Rows of cell values. `None` is an empty cell, and text is always text, never a formula."""


# Final in place of frozen, which takes five times as long to make.
@dataclass(slots=True, unsafe_hash=True)
class Area:
    """A rectangle of cells; `row` and `column` count from 0."""

    sheet: Final[str]
    row: Final[int]
    column: Final[int]
    height: Final[int] = 1
    width: Final[int] = 1

    def cell(self, row: int, column: int) -> Area:
        """One cell, counted from this area's first."""
        return Area(self.sheet, self.row + row, self.column + column)

    @property
    def address(self) -> str:
        """The A1 address, without the sheet."""
        first = f"{column_letters(self.column)}{self.row + 1}"
        if self.height == self.width == 1:
            return first
        return f"{first}:{column_letters(self.column + self.width - 1)}{self.row + self.height}"

    def __str__(self) -> str:
        return f"{self.sheet}!{self.address}"


@functools.cache
def column_letters(column: int) -> str:
    """A for 0, Z for 25, AA for 26."""
    rest, letter = divmod(column, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + letter)


class Book(Protocol):
    """An open workbook. In a live host each call is slow, so move whole blocks."""

    def names(self) -> Mapping[str, Area]:
        """The workbook's defined names that start with `kp_` and point at one rectangle."""

    def read(self, area: Area) -> Block:
        """The values in an area; of a formula, its result."""

    def write(self, area: Area, block: Block) -> None:
        """Put values in an area of the same shape, keeping the cells' formats."""

    def save_copy(self, path: Path) -> None:
        """Save the workbook as it is now to another file."""
