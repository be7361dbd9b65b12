"""Ranges and arrays, and the cells that they read."""

from __future__ import annotations

import bisect
import functools
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from udfs.machinery.cells import Cell, CellError
from workbook_templates.book import Area, Block
from workbook_templates.email.calculating import values
from workbook_templates.email.calculating.values import NO_CELL, FormulaError, UncheckableError
from workbook_templates.xlsx import UNCALCULATED
from workbook_templates.xlsx.addresses import COLUMNS, ROWS, positions
from workbook_templates.xlsx.folding import Fold
from workbook_templates.xlsx.sheet import MOST_CELLS, Formula, Sheet
from workbook_templates.xlsx.workbook import Workbook

ALLOWANCE = 40_000_000
"""The work allowed on large ranges that have no short cut, in cells read."""

Derived = TypeVar("Derived")

_SMALL, _FOR_EACH_RESULT = 1_000, 50


class Totals(NamedTuple):
    filled: int
    numbers: int
    total: float
    least: float
    greatest: float
    error: CellError | None


def totals_of(cells: Sequence[Cell]) -> Totals:
    numbers = [value for value in cells if isinstance(value, float)]
    others = [] if len(numbers) == len(cells) else cells
    errors = [value for value in others if isinstance(value, CellError)]
    if UNCALCULATED in errors:
        raise UncheckableError(values.NO_RESULT)
    least, greatest = (min(numbers), max(numbers)) if numbers else (math.inf, -math.inf)
    filled = len(cells) - others.count(None)
    return Totals(
        filled, len(numbers), sum(numbers, 0.0), least, greatest, next(iter(errors), None)
    )


def joined(one: Totals, other: Totals) -> Totals:
    return Totals(
        one.filled + other.filled,
        one.numbers + other.numbers,
        one.total + other.total,
        min(one.least, other.least),
        max(one.greatest, other.greatest),
        one.error or other.error,
    )


class Grid:
    """A workbook's values. `meet` hears of each formula whose cell is read, until it returns."""

    def __init__(self, workbook: Workbook, meet: Callable[[Formula], None]) -> None:
        self._sheets = {name.casefold(): workbook.sheet(name) for name in workbook.worksheets()}
        self._meet, self._allowance = meet, ALLOWANCE
        self._unmet = functools.cache(_Unmet)
        self._totals = Fold(totals_of, joined)
        self.derived = functools.lru_cache(maxsize=64)(lambda job, cells: job(cells))

    def sheet(self, name: str) -> Sheet:
        sheet = self._sheets.get(name.casefold())
        if sheet is None:
            raise UncheckableError(values.ELSEWHERE)
        return sheet

    @functools.cached_property
    def rows_in_use(self) -> int:
        return 1 + max(max(sheet.row_numbers(), default=0) for sheet in self._sheets.values())

    def allow_for(self, cells: int) -> None:
        """Large array formulas have more to show for their work, and may do more."""
        self._allowance += cells * _FOR_EACH_RESULT

    def spend(self, cells: int, effort: int = 1) -> None:
        """Keeps the work in step with the workbook's size, whatever its formulas ask for."""
        if cells > MOST_CELLS or (cells > _SMALL and cells * effort > self._allowance):
            raise UncheckableError(values.TOO_MUCH)
        self._allowance -= cells * effort if cells > _SMALL else 0

    def value(self, sheet: Sheet, row: int, column: int) -> Cell:
        if formula := sheet.formula_at(row, column):
            self._meet(formula)
        value = sheet.value(row, column)
        if value is UNCALCULATED:
            raise UncheckableError(values.NO_RESULT)
        return value

    def totals(self, sheet: Sheet, area: Area) -> Totals:
        self._unmet(sheet).meet_in(area, self._meet)
        return self._totals.of(sheet, area)

    def rows(self, sheet: Sheet, area: Area) -> Block:
        self.totals(sheet, area)  # meets its formulas, and refuses one without a result
        self.spend(area.height * area.width)
        return sheet.block(area)


class _Unmet:
    """The formula cells of a sheet, each passed over for good once it has been met."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self._rows: defaultdict[int, list[int]] = defaultdict(list)
        for formula in sheet.formulas.values():
            for row, column in positions(formula.area):
                self._rows[column].append(row)
        for rows in self._rows.values():
            rows.sort()
        self._columns = sorted(self._rows)
        self._skips: defaultdict[int, dict[int, int]] = defaultdict(dict)

    def meet_in(self, area: Area, meet: Callable[[Formula], None]) -> None:
        left = bisect.bisect_left(self._columns, area.column)
        right = bisect.bisect_left(self._columns, area.column + area.width)
        for column in self._columns[left:right]:
            rows, skips = self._rows[column], self._skips[column]
            place = bisect.bisect_left(rows, area.row)
            end = bisect.bisect_left(rows, area.row + area.height)
            while (place := _beyond(skips, place)) < end:
                formula = self._sheet.formula_at(rows[place], column)
                assert formula
                meet(formula)
                skips[place] = place + 1


def _beyond(skips: dict[int, int], place: int) -> int:
    """Follow skips to their end, and shorten them for the next time."""
    passed = []
    while place in skips:
        passed.append(place)
        place = skips[place]
    skips.update(dict.fromkeys(passed, place))
    return place


class Range(NamedTuple):
    grid: Grid
    sheet: Sheet
    area: Area

    @property
    def shape(self) -> tuple[int, int]:
        return self.area.height, self.area.width

    def at(self, row: int, column: int) -> Cell:
        return self.grid.value(self.sheet, self.area.row + row, self.area.column + column)

    def rows(self) -> Block:
        return self.grid.rows(self.sheet, self.area)

    def totals(self) -> Totals:
        return self.grid.totals(self.sheet, self.area)

    def spend(self, cells: int, effort: int = 1) -> None:
        self.grid.spend(cells, effort)

    def part(self, row: int, column: int, height: int, width: int) -> Range:
        """Some cells counted from the first; they may lie outside."""
        top, left = self.area.row + row, self.area.column + column
        if not (0 <= top < top + height <= ROWS and 0 <= left < left + width <= COLUMNS):
            raise FormulaError(NO_CELL)
        return Range(self.grid, self.sheet, Area(self.area.sheet, top, left, height, width))

    def trimmed(self) -> Range:
        """Whole columns without all but one of the empty rows below the workbook's last."""
        if self.area.height < ROWS // 2:
            return self
        height = max(self.grid.rows_in_use - self.area.row, 0) + 1
        return self.part(0, 0, min(height, self.area.height), self.area.width)


@dataclass(frozen=True, eq=False)
class Array:
    cells: Block

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.cells), len(self.cells[0])

    def at(self, row: int, column: int) -> Cell:
        return self.cells[row][column]

    def rows(self) -> Block:
        return self.cells

    def totals(self) -> Totals:
        return totals_of(flat(self.cells))

    def spend(self, cells: int, effort: int = 1) -> None:
        """An array was paid for when it was made."""

    def part(self, row: int, column: int, height: int, width: int) -> Array:
        return Array([cells[column : column + width] for cells in self.cells[row : row + height]])

    def trimmed(self) -> Array:
        return self


Table = Range | Array
Value = Cell | Table


def remembered(job: Callable[[Table], Derived]) -> Callable[[Table], Derived]:
    """Keep what is derived from a range, for the next formula that reads the same one."""
    return lambda table: table.grid.derived(job, table) if isinstance(table, Range) else job(table)


def flat(rows: Iterable[Sequence[Cell]]) -> list[Cell]:
    return [cell for row in rows for cell in row]


def as_table(value: Value) -> Table:
    return value if isinstance(value, Table) else Array([[value]])


def single(value: Value) -> Cell:
    """The first cell."""
    return value.at(0, 0) if isinstance(value, Table) else value
