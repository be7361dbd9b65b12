"""A worksheet as the file has it: its values and its formulas."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Final, NamedTuple

from kpension import InputError
from kpension.language import tr
from udfs.machinery.cells import Cell
from workbook_templates.book import Area
from workbook_templates.xlsx.addresses import Position, area_of, positions
from workbook_templates.xlsx.formulas import shifted
from workbook_templates.xlsx.package import Package, damaged
from workbook_templates.xlsx.rows import FormulaElement, RawCell, Rows, attributes, described
from workbook_templates.xlsx.stored_values import from_xml, stored_value, unescaped

MOST_CELLS = 2_000_000
"""The largest area that is read, or that a sheet's array formulas may fill."""

_LONGEST_FORMULA = 16_384


@dataclass(slots=True, unsafe_hash=True)
class Formula:
    """A formula without its `=`, and the cells that it fills."""

    text: Final[str]
    area: Final[Area]
    is_array: Final[bool] = False
    spill_mark: Final[str] = ""
    """The `cm` attribute by which Excel knows an array formula to be a dynamic one."""


class Formulas(NamedTuple):
    """A sheet's formulas, shared ones written out."""

    by_first_cell: dict[Position, Formula]
    in_arrays: dict[Position, Formula]
    sharers: dict[Position, list[Position]]
    """For each cell of a shared formula, all its cells."""


class StoredSheet:
    """Nothing that is read is kept."""

    def __init__(
        self, package: Package, part: str, name: str, shared_string: Callable[[int], str]
    ) -> None:
        self.package, self.part, self.name = package, part, name
        self._shared_string = shared_string
        try:
            self.rows = Rows(package, part)
        except InputError:
            raise
        except ValueError:
            raise self.malformed() from None

    def malformed(self) -> InputError:
        return damaged(self.package.name, tr("sheet {sheet} has a malformed cell", sheet=self.name))

    def cells(self, row: int) -> dict[int, RawCell]:
        try:
            return self.rows.cells(row)
        except ValueError:
            raise self.malformed() from None

    def values(self, row: int) -> dict[int, Cell]:
        """Those of a row's cells that are not empty, by column."""
        values: dict[int, Cell] = {}
        for column, cell in self.cells(row).items():
            if cell[3] and (value := self.value(row, column, cell)) is not None:
                values[column] = value
        return values

    def formula_in(self, cell: RawCell) -> str | None:
        """A cell's formula as it is written."""
        found = self.rows.find_formula(cell[3])
        return self._text(found[2] or "") if found else None

    def value(self, row: int, column: int, cell: RawCell) -> Cell:
        kind = described(cell[2]).kind
        if cell[4] and kind in ("", "n"):
            return float(cell[4])
        try:
            return stored_value(kind, cell[3], self._shared_string)
        except InputError:
            raise
        except (ValueError, IndexError):
            detail = tr("{cell} has a malformed value", cell=Area(self.name, row, column))
            raise damaged(self.package.name, detail) from None

    def formulas(self) -> Formulas:
        formulas = Formulas({}, {}, {})
        groups: dict[str, list[Position]] = {}
        masters: dict[str, Formula] = {}
        for row, column, of_cell, own, content in self._elements():
            area, text = Area(self.name, row, column), self._text(content)
            settings = attributes(own)
            kind, first = settings.get("t"), (row, column)
            if kind in ("array", "dataTable"):
                whole = self._array(settings.get("ref"), area, formulas)
                formula = Formula(text, whole, True, described(of_cell).spill_mark)
                formulas.by_first_cell[first] = formula
                formulas.in_arrays.update(dict.fromkeys(positions(whole), formula))
            elif kind == "shared":
                formulas.by_first_cell[first] = formula = Formula(text, area)
                formulas.sharers[first] = groups.setdefault(settings.get("si", ""), [])
                formulas.sharers[first].append(first)
                if text:
                    masters[settings.get("si", "")] = formula
            elif text:
                formulas.by_first_cell[first] = Formula(text, area)
        overlaps = formulas.in_arrays.keys() & formulas.by_first_cell.keys()
        if groups.keys() != masters.keys() or any(
            formulas.in_arrays[cell] is not formulas.by_first_cell[cell] for cell in overlaps
        ):
            raise self.malformed()
        for group, master in masters.items():
            for row, column in groups[group]:
                if not (follower := formulas.by_first_cell[row, column]).text:
                    text = shifted(master.text, row - master.area.row, column - master.area.column)
                    formulas.by_first_cell[row, column] = Formula(text, follower.area)
        return formulas

    def _elements(self) -> Iterator[FormulaElement]:
        try:
            yield from self.rows.formulas()
        except ValueError:
            raise self.malformed() from None

    def _text(self, content: str) -> str:
        text = unescaped(from_xml(content))
        if len(text) > _LONGEST_FORMULA:
            raise self.malformed()
        return text

    def _array(self, address: str | None, first: Area, formulas: Formulas) -> Area:
        area = area_of(address, self.name) if address else first
        if (
            area is None
            or area.cell(0, 0) != first
            or area.height * area.width + len(formulas.in_arrays) > MOST_CELLS
            or not formulas.in_arrays.keys().isdisjoint(positions(area))
        ):
            raise self.malformed()
        return area
