"""Hidden copies of tables, by which native formulas tell that a cell has changed since a run.

A copy has its tables side by side, under a row that holds the hash of the run's assumptions and
then each table's place, height and width. Python gives the same answers, to store them in a file.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from kpension.language import tr
from udfs.machinery.cells import Cell
from workbook_templates.book import Area, Block
from workbook_templates.projection import digests
from workbook_templates.projection.tables import (
    UNWATCHED,
    Reader,
    Table,
    WorkbookError,
    Write,
    refuse,
)

ROOM = (2000, 1024)
TOLERANCE = 1e-13
"""Relative. A saved file keeps 15 digits of a number, and a formula recalculated gives 17."""


@dataclass(frozen=True)
class Copy:
    """The room, on a hidden `sheet`, for a copy of some tables."""

    key: str
    sheet: str
    tables: tuple[Table, ...]

    @property
    def name(self) -> str:
        return f"kp_last_{self.key}"

    def check_key(self, table: Table) -> str:
        return f"{self.key}.{table.name}"

    def tables_in(self, reader: Reader) -> list[Table]:
        """Those that a workbook of this format has."""
        return [table for table in self.tables if not reader.predates(table)]

    def write(self, reader: Reader, fingerprint: str, copies: Sequence[Block]) -> Write:
        """The write that keeps a copy of each of `tables_in`."""
        room = reader.area(self.name, self.sheet)
        directory: list[Cell] = [fingerprint]
        copies = [
            digests.digest(table, copy) if digests.is_long(table) and copy[1:] else copy
            for table, copy in zip(self.tables_in(reader), copies, strict=True)
        ]
        rows: list[list[Cell]] = [[] for _ in range(max(map(len, copies)))]
        for copy in copies:
            height, width = len(copy), len(copy[0])
            directory += [len(rows[0]) + 1.0, float(height), float(width)]
            for index, row in enumerate(rows):
                row += copy[index] if index < height else [None] * width
        width = max(len(directory), len(rows[0]))
        if len(rows) >= room.height or width > room.width:
            raise refuse(None, tr("the tables have too many rows or columns added; remove some"))
        block = [[*row, *[None] * (width - len(row))] for row in (directory, *rows)]
        return Area(room.sheet, room.row, room.column, len(block), width), block

    def differs_formula(self, table: Table) -> str:
        """Part of an array formula: above 0, or an error, if a table differs from its copy."""
        name, copy, first = table.name, self.name, 2 + 3 * self.tables.index(table)
        left, height, width = (f"INDEX({copy},1,{first + offset})" for offset in range(3))
        if digests.is_long(table):
            return digests.formula(
                table,
                height,
                lambda at, rows: f"INDEX({copy},2,{left}+{at}):INDEX({copy},1+{rows},{left}+{at})",
            )
        now = f"INDEX({name},1,1):INDEX({name},{height},{width})"
        then = f"INDEX({copy},2,{left}):INDEX({copy},1+{height},{left}+{width}-1)"
        filled = f"ROWS({name})*COLUMNS({name})-COUNTBLANK({name})"
        return f"{differing(now, then)}+{filled}-({height}*{width}-COUNTBLANK({now}))"

    def differs(self, reader: Reader, table: Table) -> bool:
        """What that formula finds."""
        try:
            cells = reader.read(reader.area(table.name, table.sheet))
            first = 1 + 3 * self.tables_in(reader).index(table)
            place = self._read(reader, 0, first, 1, 3)[0]
        except WorkbookError:
            return True
        sizes = [int(cell) for cell in place if isinstance(cell, float) and cell >= 1]
        if len(sizes) < 3 or sizes[1] > len(cells) or sizes[2] > len(cells[0]):
            return True
        left, height, width = sizes
        copied = self._read(reader, 1, left - 1, height, width)
        if digests.is_long(table):
            return height == 1 or digests.differs(table, cells, copied)
        beyond = [row[width:] for row in cells[:height]] + list(cells[height:])
        return any(cell not in (None, "") for row in beyond for cell in row) or not all(
            now == then or _same(now, then)
            for pair in zip(cells, copied, strict=False)
            for now, then in zip(*pair, strict=False)
        )

    def fingerprint(self, reader: Reader) -> Cell:
        """The hash of the assumptions of the run that made the copy."""
        return self._read(reader, 0, 0, 1, 1)[0][0] if self.name in reader.names else None

    def _read(self, reader: Reader, row: int, column: int, height: int, width: int) -> Block:
        room = reader.area(self.name, self.sheet)
        area = Area(room.sheet, room.row + row, room.column + column, height, width)
        return reader.book.read(area)


def as_array(formula: str) -> str:
    """After an Undo, LibreOffice may save an array formula as a plain one, which reads one cell."""
    return f"SUMPRODUCT({formula})"


def differing(now: str, then: str) -> str:
    """Part of an array formula: above 0 if the cells of a range differ from their copy."""
    # A sum of ways to differ, since LibreOffice works through an IF one cell at a time.
    return (
        f'SUM(({then}<>"{UNWATCHED}")*(ABS(ISNUMBER({now})-ISNUMBER({then}))'
        f"+IFERROR(--(ABS({now}-{then})>{TOLERANCE:.0E}*ABS({then})),0)"
        f"+(1-ISNUMBER({then}))*IFERROR(1-EXACT({now},{then}),1)))"
    )


def _same(now: Cell, then: Cell) -> bool:
    if isinstance(now, float) and isinstance(then, float):
        return math.isclose(now, then, rel_tol=TOLERANCE)
    return then == UNWATCHED or {now, then} == {None, ""}
