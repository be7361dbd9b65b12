"""One worksheet's cells and formulas, to be read and changed."""

from __future__ import annotations

import functools
from collections.abc import Mapping

from kpension import InputError
from kpension.language import tr
from udfs.machinery.cells import Cell
from workbook_templates.book import Area, column_letters
from workbook_templates.xlsx.addresses import Position, area_of, covers, positions
from workbook_templates.xlsx.archive import Chunks
from workbook_templates.xlsx.package import integer
from workbook_templates.xlsx.rows import RawCell, attributes, described
from workbook_templates.xlsx.stored_sheet import MOST_CELLS, Formula, StoredSheet
from workbook_templates.xlsx.stored_values import UNCALCULATED, cell_xml, escaped, storable, to_xml

__all__ = ["MOST_CELLS", "Formula", "Sheet"]

_MOST_REMEMBERED = 1_500_000


class Sheet:
    def __init__(self, stored: StoredSheet, has_results: bool) -> None:
        """Without `has_results`, every formula reads as never calculated."""
        self.name, self.part = stored.name, stored.part
        self.root = stored.rows.root
        """All but the cells. Call `mark_edited` after changing it."""
        self._stored, self._rows, self._has_results = stored, stored.rows, has_results
        self._values: dict[int, dict[int, Cell]] = {}
        """The rows that may differ from the file's."""
        self._read: dict[int, dict[int, Cell]] = {}
        self._cells_read = 0
        self._edited: dict[int, dict[int, bool]] = {}
        """The cells to be written anew, and whether that goes for their formulas too."""
        self._cells_of = functools.lru_cache(maxsize=1)(stored.cells)
        self._formulas, self._in_arrays, self._sharers = stored.formulas()
        # The cells of an array formula that was never calculated may not be in the file.
        for row, column in self._in_arrays:
            self._own_row(row).setdefault(column, UNCALCULATED)

    @property
    def formulas(self) -> dict[Position, Formula]:
        """Each formula by its first cell, shared ones written out."""
        return dict(self._formulas)

    @property
    def has_formulas(self) -> bool:
        return bool(self._formulas)

    @property
    def is_edited(self) -> bool:
        return bool(self._edited)

    def formula_at(self, row: int, column: int) -> Formula | None:
        """The formula that fills a cell."""
        return self._formulas.get((row, column)) or self._in_arrays.get((row, column))

    def formulas_in(self, area: Area) -> list[Formula]:
        """The formulas that fill any cell of an area."""
        if area.height == area.width == 1:
            return [formula] if (formula := self.formula_at(area.row, area.column)) else []
        if area.height * area.width > len(self._formulas):
            return [formula for formula in self._formulas.values() if _overlap(formula.area, area)]
        found = (self.formula_at(*position) for position in positions(area))
        return list({id(formula): formula for formula in found if formula}.values())

    def row_numbers(self) -> list[int]:
        """In order, the rows that may hold something."""
        return sorted(self._values.keys() | self._rows.numbers())

    def row(self, row: int) -> Mapping[int, Cell]:
        """The values of a row's cells that are not empty, by column, in no order."""
        values = self._values.get(row)
        if values is None:
            values = self._read.get(row)
        if values is None:
            if self._cells_read > _MOST_REMEMBERED:
                self._read, self._cells_read = {}, 0
            values = self._read[row] = self._as_stored(row)
            self._cells_read += len(values) + 1
        return values

    def value(self, row: int, column: int) -> Cell:
        return self.row(row).get(column)

    def block(self, area: Area) -> list[list[Cell]]:
        if area.height == area.width == 1:
            return [[self.row(area.row).get(area.column)]]
        columns = range(area.column, area.column + area.width)
        rows = map(self.row, range(area.row, area.row + area.height))
        return [list(map(values.get, columns)) for values in rows]

    def filled(self) -> list[Position]:
        """The cells that hold a value or a formula, in reading order."""
        return [(row, column) for row in self.row_numbers() for column in sorted(self.row(row))]

    def style(self, row: int, column: int) -> int:
        """The index of a cell's format in the file."""
        cell = self._cells_of(row).get(column)
        return described(cell[2]).style if cell else 0

    def put(self, row: int, column: int, value: Cell) -> None:
        """Store a constant in a cell without a formula, or else the result of its formula."""
        values = self._own_row(row)
        if self.formula_at(row, column):
            values[column] = "" if value is None else storable(value)
        elif value is None or value is UNCALCULATED:
            values.pop(column, None)
        else:
            values[column] = storable(value)
        self._edit(row, column)

    def remove_formulas(self, area: Area) -> list[Formula]:
        """Turn the formulas in an area into their stored values, and return them."""
        inside = self.formulas_in(area)
        for formula in inside:
            if not all(covers(area, *position) for position in positions(formula.area)):
                raise InputError(
                    tr(
                        "{cells} cannot be written, as it holds part of the array formula in "
                        "{array}; move or delete that formula",
                        cells=area,
                        array=formula.area,
                    )
                )
        for formula in inside:
            self.remove_formula(formula)
        return inside

    def remove_formula(self, formula: Formula) -> None:
        """Turn one formula into its stored values."""
        first = formula.area.row, formula.area.column
        # Each cell of a shared formula gets its own text, so that any of them can go.
        sharers = self._sharers.get(first, [])
        while sharers:
            self._edit(*sharers.pop(), with_formula=True)
        for row, column in positions(formula.area):
            values = self._own_row(row)
            if values.get(column) is UNCALCULATED:
                del values[column]
            self._in_arrays.pop((row, column), None)
            self._edit(row, column, with_formula=True)
        del self._formulas[first]

    def set_formula(self, formula: Formula) -> None:
        """Give cells a formula, with their present values as its stored results."""
        first = formula.area.row, formula.area.column
        if first in self._formulas:
            self.remove_formula(self._formulas[first])
        for row, column in positions(formula.area):
            self._own_row(row).setdefault(column, UNCALCULATED)
            self._edit(row, column, with_formula=True)
            if formula.is_array:
                self._in_arrays[row, column] = formula
        self._formulas[first] = formula

    def mark_edited(self) -> None:
        self._stored.package.write_with(self.part, self._written)

    def _edit(self, row: int, column: int, with_formula: bool = False) -> None:
        if not self._edited:
            self.mark_edited()
        edited = self._edited.setdefault(row, {})
        edited[column] = with_formula or edited.get(column, False)

    def _own_row(self, row: int) -> dict[int, Cell]:
        if row not in self._values:
            self._values[row] = self._read.pop(row, {}) or self._as_stored(row)
        return self._values[row]

    def _as_stored(self, row: int) -> dict[int, Cell]:
        values = self._stored.values(row)
        if not self._has_results:
            values |= {column: UNCALCULATED for column in values if self.formula_at(row, column)}
        return values

    def _written(self) -> Chunks:
        for formula in () if self._has_results else self._formulas.values():
            for position in positions(formula.area):
                self._edit(*position)
        self._widen_dimension()
        try:
            yield from self._rows.written(self._edited, self._written_cells)
        except ValueError:
            raise self._stored.malformed() from None

    def _written_cells(self, row: int, tag: str, old: dict[int, RawCell]) -> dict[int, str]:
        values, written = self.row(row), {}
        for column, with_formula in self._edited[row].items():
            cell, formula = old.get(column), self.formula_at(row, column)
            kept = described(cell[2]).kept if cell else self._inherited_style(tag, column)
            element = None if formula is None else ""
            if formula and (formula.area.row, formula.area.column) == (row, column):
                kept += f' cm="{formula.spill_mark}"' if formula.spill_mark else ""
                found = self._rows.find_formula(cell[3]) if cell and not with_formula else None
                element = found[0] if found else _formula_xml(formula, self._rows.prefix)
            own = f'r="{column_letters(column)}{row + 1}"{kept}'
            written[column] = cell_xml(own, values.get(column), element, self._rows.prefix)
        return written

    def _inherited_style(self, row_tag: str, column: int) -> str:
        """The `s` attribute that a new cell takes from its row or its column."""
        row = attributes(row_tag) if "customFormat" in row_tag else {}
        style = row.get("s", "") if row.get("customFormat") in ("1", "true") else None
        if style is None:
            style = next((style for span, style in self._column_styles if column + 1 in span), "")
        return f' s="{style}"' if style.isdecimal() else ""

    @functools.cached_property
    def _column_styles(self) -> list[tuple[range, str]]:
        spans = self.root.iterfind("{*}cols/{*}col")
        return [
            (range(integer(s, "min"), integer(s, "max") + 1), s.get("style", "")) for s in spans
        ]

    def _widen_dimension(self) -> None:
        dimension = self.root.find("{*}dimension")
        used = None if dimension is None else area_of(dimension.get("ref", ""), self.name)
        if dimension is None or used is None or not self._edited:
            return
        rows, columns = self._edited.keys(), set[int]().union(*self._edited.values())
        if not (covers(used, min(rows), min(columns)) and covers(used, max(rows), max(columns))):
            height = max(used.row + used.height, max(rows) + 1)
            width = max(used.column + used.width, max(columns) + 1)
            dimension.set("ref", Area(self.name, 0, 0, height, width).address)


def _formula_xml(formula: Formula, prefix: str) -> str:
    settings = f' t="array" ref="{formula.area.address}"' if formula.is_array else ""
    return f"<{prefix}f{settings}>{to_xml(escaped(formula.text))}</{prefix}f>"


def _overlap(one: Area, other: Area) -> bool:
    corner = max(one.row, other.row), max(one.column, other.column)
    return covers(one, *corner) and covers(other, *corner)
