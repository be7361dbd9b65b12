"""A workbook on disk as a `Book`."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from kpension import InputError
from kpension.language import tr
from udfs.machinery.cells import Cell
from workbook_templates.book import Area, Block
from workbook_templates.xlsx.addresses import Position, positions
from workbook_templates.xlsx.charts import refresh_charts
from workbook_templates.xlsx.dependents import Place, dependents, places
from workbook_templates.xlsx.disk import read_file, write_atomically
from workbook_templates.xlsx.formulas import single_area
from workbook_templates.xlsx.package import Package
from workbook_templates.xlsx.sheet import MOST_CELLS, Formula, Sheet
from workbook_templates.xlsx.stored_values import UNCALCULATED
from workbook_templates.xlsx.workbook import Workbook

_SPREADSHEET_ENDINGS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".csv")


class FileBook:
    """An .xlsx file in memory. Nothing here calculates a formula.

    A formula reads as its stored result, or as `UNCALCULATED` if it has none. It loses its result
    when a cell that it depends on is changed, unless `store_results` gives it a new one.
    """

    def __init__(self, workbook: Workbook) -> None:
        self.workbook = workbook
        self._changed: set[Place] = set()
        self._unsettled: set[Place] = set()
        self._vouched_for: set[Place] = set()

    @classmethod
    def open(cls, path: Path | str) -> FileBook:
        return cls.from_bytes(read_file(Path(path)), Path(path).name)

    @classmethod
    def from_bytes(cls, data: bytes, name: str = "the workbook") -> FileBook:
        return cls(Workbook(Package(data, name)))

    def names(self) -> Mapping[str, Area]:
        sheets = {name.casefold(): name for name in self.workbook.worksheets()}
        # Copying a sheet copies the names that point at it, as names of the new sheet alone.
        ours = (
            n for n in self.workbook.defined_names() if n.name.startswith("kp_") and not n.sheet
        )
        areas = ((name.name, single_area(name.formula)) for name in ours)
        return {
            name: replace(area, sheet=sheets[area.sheet.casefold()])
            for name, area in areas
            if area and area.sheet.casefold() in sheets
        }

    def read(self, area: Area) -> Block:
        if area.height * area.width > MOST_CELLS:
            raise InputError(
                tr(
                    "{cells} has more than the limit of {limit:,} cells; shrink it",
                    cells=area,
                    limit=MOST_CELLS,
                )
            )
        sheet = self.workbook.sheet(area.sheet)
        if self._unsettled and sheet.formulas_in(area):
            self.drop_stale_results()
        return sheet.block(area)

    def write(self, area: Area, block: Block) -> None:
        cells = _cells(area, block)
        sheet, key = self.workbook.sheet(area.sheet), area.sheet.casefold()
        if sheet.remove_formulas(area):
            self.workbook.drop_calculation_chain()
        for (row, column), value in cells:
            self._put(sheet, (key, row, column), value)

    def store_results(self, area: Area, block: Block) -> None:
        """Set the stored results of the formulas in an area. Its other cells are left alone."""
        sheet, key = self.workbook.sheet(area.sheet), area.sheet.casefold()
        for (row, column), value in _cells(area, block):
            self._vouched_for.add(place := (key, row, column))
            if sheet.formula_at(row, column):
                self._put(sheet, place, value)

    def forget_results(self, areas: Iterable[Area]) -> None:
        """Take the stored results from the formulas in some areas, and from their dependents."""
        for area in areas:
            self.store_results(area, [[UNCALCULATED] * area.width] * area.height)

    def drop_stale_results(self, but: Sequence[Formula] = ()) -> None:
        """Take the stored results from the formulas that depend on changed cells."""
        among = self.workbook.formulas(but)
        for formula in dependents(self.workbook, self._unsettled, among) if self._unsettled else ():
            sheet = self.workbook.sheet(formula.area.sheet)
            for place in set(places(formula.area)) - self._vouched_for:
                sheet.put(place[1], place[2], UNCALCULATED)
                self._changed.add(place)
        self._unsettled.clear()
        self._vouched_for.clear()

    def to_bytes(self) -> bytes:
        if self._changed:
            self.drop_stale_results()
            refresh_charts(self.workbook, self._read_if_changed)
            self.workbook.ask_for_recalculation()
        return self.workbook.to_bytes()

    def save_copy(self, path: Path | str) -> None:
        ending, needed = Path(path).suffix.lower(), self.workbook.file_ending
        if ending in _SPREADSHEET_ENDINGS and ending != needed:
            raise InputError(
                tr(
                    "Excel could not open {path} under that name; end it with {ending}",
                    path=path,
                    ending=needed,
                )
            )
        write_atomically(path, self.to_bytes())

    def _put(self, sheet: Sheet, place: Place, value: Cell) -> None:
        _, row, column = place
        former = sheet.value(row, column)
        if former != value or isinstance(former, bool) != isinstance(value, bool):
            sheet.put(row, column, value)
            self._changed.add(place)
            self._unsettled.add(place)

    def _read_if_changed(self, area: Area) -> Block | None:
        if area.height * area.width > MOST_CELLS or self._changed.isdisjoint(places(area)):
            return None
        return self.read(area)


def _cells(area: Area, block: Block) -> Iterable[tuple[Position, Cell]]:
    if area.height == area.width == len(block) == len(block[0]) == 1:
        return (((area.row, area.column), block[0][0]),)
    if list(map(len, block)) != [area.width] * area.height:
        raise ValueError(f"the block does not have the shape of {area}")
    return zip(positions(area), itertools.chain.from_iterable(block), strict=True)
