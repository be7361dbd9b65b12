"""Where each cell of the old sheets lies in the new ones, so that references can follow.

A figure is followed by its keys: its table, its year or row, and its column. A range whose cells
no longer lie together, and a cell with no place, stay at their address on a *kept* sheet. There a
cell is the user's own, or points at its figure's new place, or else holds its last value.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import cached_property

from udfs.machinery.cells import Cell
from workbook_templates.book import Area, column_letters
from workbook_templates.january.outline import Survey
from workbook_templates.projection.layout import MEMBER
from workbook_templates.projection.tables import Key, Located
from workbook_templates.xlsx.addresses import (
    COLUMNS,
    ROWS,
    Position,
    area_of,
    column_index,
    covers,
    positions,
    sheet_prefix,
)
from workbook_templates.xlsx.formulas import Token

_NAMED = ("member", "scenario")
_IDENTIFYING = (*_NAMED, "birth_year", "year", "input", "step", "target")
"""The columns that say what a numbered row of results is about."""


class Moves:
    """Those of one old sheet. `successor` is its new sheet, or empty if it has none."""

    def __init__(self, old: Survey, new: Survey, name: str, successor: str, kept: str) -> None:
        self.name, self.successor, self.kept = name, successor, kept
        self.sheet = old.workbook.sheet(name)
        self.own: dict[Position, Area] = {}
        """Where each of the user's cells goes."""
        self.mirrored: set[Position] = set()
        """The other cells that the kept sheet must have."""
        self._old, self._new = old, new
        self._named = {
            (area.row, area.column): new.reader.names[key]
            for key, area in old.reader.names.items()
            if area.sheet == name and area.height == area.width == 1 and key in new.reader.names
        }
        self._areas = [area for area in old.reader.names.values() if area.sheet == name]
        self._followed: dict[Area, tuple[str, int, int]] = {}

    @cached_property
    def _tables(self) -> list[_Table]:
        names = (name for name, area in self._old.reader.names.items() if area in self._areas)
        pairs = ((self._old.table(name), self._new.table(name)) for name in names)
        return [_Table(old, new) for old, new in pairs if old and new]

    @cached_property
    def _used(self) -> list[int]:
        filled = self.sheet.filled()
        return [1 + max((place[axis] for place in filled), default=0) for axis in (0, 1)]

    @property
    def is_referred_to(self) -> bool:
        """Whether any reference has been sent to the kept sheet."""
        return (self.kept, 0, 0) in self._followed.values()

    def settle(self, own: Sequence[Position], may_move: bool) -> None:
        """Leave the user's cells beside the same rows if there is room for all of them."""
        self.own = {place: cell for place in own if (cell := self._input_cell(place))}
        rest = [place for place in own if place not in self.own]
        spots = self._beside_their_rows(rest) if may_move and self.successor and rest else None
        self.own |= spots or {place: Area(self.kept, *place) for place in rest}

    def place(self, cell: Position) -> Area | None:
        """The new cell with the same figure or label."""
        if found := self.own.get(cell) or self._named.get(cell):
            return found
        if found := next(filter(None, (table.place(cell) for table in self._tables)), None):
            return found
        if not self.successor:
            return None
        row, column = cell
        below = (t for t in self._tables if row <= t.top and t.sheet == self.successor)
        columns = [t.columns[column] for t in below if column in t.columns]
        for spot in (Area(self.successor, self._row(row), c) for c in (*columns, column)):
            if self._is_alike(cell, spot):
                return spot
        return None

    def followed(self, token: Token, home: str) -> Token:
        """A reference to this sheet, as a formula on the sheet `home` must now spell it."""
        if (area := area_of(token.text, self.name)) is None:
            return token
        sheet, down, right = self.shift(area)

        def moved(piece: re.Match[str]) -> str:
            if piece[0].isdecimal():
                return str(int(piece[0]) + down)
            return column_letters(column_index(piece[0]) + right)

        is_unchanged = sheet == (token.sheet or home)
        prefix = token.prefix if is_unchanged else sheet_prefix(sheet)
        return Token(token.kind, prefix, re.sub(r"[A-Za-z]+|[0-9]+", moved, token.text))

    def shift(self, area: Area) -> tuple[str, int, int]:
        """The sheet that an area is now on, and how far down and right it has moved."""
        if area not in self._followed:
            height, width = self._used[0] - area.row, self._used[1] - area.column
            used = replace(area, height=min(area.height, height), width=min(area.width, width))
            cells = list(positions(used)) or [(area.row, area.column)]
            if not (shift := self._as_one(area, cells)):
                self.mirrored.update(cell for cell in cells if self.sheet.value(*cell) is not None)
            self._followed[area] = shift or (self.kept, 0, 0)
        return self._followed[area]

    def _as_one(self, area: Area, cells: list[Position]) -> tuple[str, int, int] | None:
        def shift_of(cell: Position) -> tuple[str, int, int] | None:
            spot = self.place(cell)
            return (spot.sheet, spot.row - cell[0], spot.column - cell[1]) if spot else None

        blank = {cell for cell in cells if self.sheet.value(*cell) is None}
        shifts = {shift_of(cell) for cell in [c for c in cells if c not in blank] or cells[:1]}
        if len(shifts) > 1 or not (shift := shifts.pop()) or shift[0] == self.kept:
            return None
        sheet, down, right = shift
        fits = 0 <= area.row + down <= ROWS - area.height
        if not fits or not 0 <= area.column + right <= COLUMNS - area.width:
            return None
        target = self._new.workbook.sheet(sheet)
        intruders = (c for c in blank if target.value(c[0] + down, c[1] + right) is not None)
        return shift if all(shift_of(cell) == shift for cell in intruders) else None

    @cached_property
    def _rows(self) -> dict[int, int]:
        """The new row of each old one that has a key, or a label that no other row has."""
        sheets = (self.sheet, self._new.workbook.sheet(self.successor))
        old, new = (
            {r: _gist(s.row(r)[min(s.row(r))]) for r in s.row_numbers() if s.row(r)} for s in sheets
        )
        counts = Counter([*old.values(), *new.values()])
        by_label = {label: row for row, label in new.items() if isinstance(label, str)}
        rows = {r: by_label[k] for r, k in old.items() if counts[k] == 2 and k in by_label}
        for table in self._tables:
            rows |= table.rows if table.sheet == self.successor else {}
        return rows

    def _row(self, row: int) -> int:
        if row in self._rows:
            return self._rows[row]
        above = max((each for each in self._rows if each < row), default=None)
        return row if above is None else self._rows[above] + row - above

    def _is_alike(self, cell: Position, spot: Area) -> bool:
        target = self._new.workbook.sheet(spot.sheet)
        if self.sheet.formula_at(*cell):
            return cell[0] in self._rows and bool(target.formula_at(spot.row, spot.column))
        old, new = self.sheet.value(*cell), target.value(spot.row, spot.column)
        return _gist(old) == _gist(new) or spot == self._input_cell(cell)

    def _input_cell(self, cell: Position) -> Area | None:
        """The same input outside any table, such as the Member sheet's."""
        if not self.successor or cell[0] not in self._rows:
            return None
        spot = Area(self.successor, self._rows[cell[0]], cell[1])
        sheet, member = self._new.workbook.sheet(spot.sheet), self._new.reader.names[MEMBER.name]
        if sheet.formula_at(spot.row, spot.column):
            return None
        if spot.sheet == member.sheet and isinstance(sheet.value(spot.row, spot.column), float):
            return spot
        is_filled = sheet.value(spot.row, spot.column) is not None
        is_keyed = any(table.has(spot) for table in self._tables)
        return spot if is_filled and not is_keyed and self._new.takes_input(spot) else None

    def _beside_their_rows(self, own: Sequence[Position]) -> dict[Position, Area] | None:
        target = self._new.workbook.sheet(self.successor)
        taken = [area for area in self._new.reader.names.values() if area.sheet == self.successor]
        merged = (area_of(e.get("ref", ""), "") for e in target.root.iter("{*}mergeCell"))
        before, after = (
            max((area.column + area.width for area in areas), default=0)
            for areas in (self._areas, taken)
        )
        taken += filter(None, merged)
        spots = {}
        for row, column in own:
            spot = self._row(row), column + (max(after - before, 0) if 0 < before <= column else 0)
            is_in_table = any(covers(area, row, area.column) for area in self._areas)
            is_free = target.value(*spot) is None and not any(covers(a, *spot) for a in taken)
            if not is_free or (is_in_table and row not in self._rows):
                return None
            spots[row, column] = Area(self.successor, *spot)
        arrays = (f.area for f in self.sheet.formulas.values() if f.is_array)
        offsets = (
            {(spots[c].row - c[0], spots[c].column - c[1]) for c in positions(area) if c in spots}
            for area in arrays
        )
        is_whole = all(len(each) <= 1 for each in offsets)
        return spots if is_whole and len(set(spots.values())) == len(spots) else None


class _Table:
    """The new row and column of each old one that both tables have."""

    def __init__(self, old: Located, new: Located) -> None:
        self.sheet, self.top, self._new = new.area.sheet, old.area.row, new
        about = [key for key in _IDENTIFYING if key in old.columns and key in new.columns]
        rows = _paired(_identities(old, about), _identities(new, about)) | {0: 0}
        columns = _paired(old.columns, new.columns)
        columns |= zip(old.key_columns, new.key_columns, strict=True)
        self.rows = {old.area.row + a: new.area.row + b for a, b in rows.items()}
        self.columns = {old.area.column + a: new.area.column + b for a, b in columns.items()}

    def has(self, spot: Area) -> bool:
        """Whether a new cell is one of the table's own."""
        rows, columns = self._new.rows.values(), self._new.columns.values()
        row, column = spot.row - self._new.area.row, spot.column - self._new.area.column
        return spot.sheet == self.sheet and row in (0, *rows) and column in columns

    def place(self, cell: Position) -> Area | None:
        if cell[0] in self.rows and cell[1] in self.columns:
            return Area(self.sheet, self.rows[cell[0]], self.columns[cell[1]])
        return None


def _paired(old: dict[Key, int], new: dict[Key, int]) -> dict[int, int]:
    return {at: new[key] for key, at in old.items() if key in new}


def _identities(table: Located, about: Sequence[str]) -> dict[Key, int]:
    """Rows by what they are about. Scenarios count by their order, as they may be renamed."""
    if not about:
        return table.rows
    order: dict[str, dict[Cell, int]] = {column: {None: -1} for column in _NAMED}
    found, seen = dict[Key, int](), Counter[Hashable]()
    for key, at in table.rows.items():
        cells = {column: table.value(key, column) for column in about}
        identity = tuple(
            order[c].setdefault(cell, len(order[c])) if c in order else _gist(cell)
            for c, cell in cells.items()
        )
        seen[identity] += 1
        found[identity, seen[identity]] = at
    return found


def _gist(cell: Cell) -> Cell:
    """A label without the Korean that a later template may have put beside it."""
    if isinstance(cell, str):
        english = re.split(r"[가-힣]", cell)[0]
        return re.sub(r"[^a-z]", "", english.lower()) or cell.strip() or None
    return cell
