"""What the references in a formula point at: cells, defined names and tables."""

from __future__ import annotations

import functools
import re

from workbook_templates.book import Area
from workbook_templates.email.calculating import values
from workbook_templates.email.calculating.grid import Grid, Range
from workbook_templates.email.calculating.values import (
    NO_CELL,
    WRONG_TYPE,
    FormulaError,
    UncheckableError,
)
from workbook_templates.xlsx.addresses import Bounds
from workbook_templates.xlsx.formulas import Token, shifted
from workbook_templates.xlsx.package import integer
from workbook_templates.xlsx.workbook import Workbook

_ITEM = re.compile(r"\[((?:'.|[^\[\]'])*)\]")


class References:
    def __init__(self, workbook: Workbook, grid: Grid) -> None:
        self._grid, self._tables = grid, workbook.tables()
        self._names = {
            ((name.sheet or "").casefold(), name.name.casefold()): name.formula
            for name in workbook.defined_names()
        }
        self._columns = functools.cache(self._columns_of)

    def cells(self, token: Token, bounds: Bounds, home: Area) -> Range:
        if token.prefix == "#REF!":
            raise FormulaError(NO_CELL)
        sheet = self._grid.sheet(token.sheet if token.prefix else home.sheet)
        return Range(self._grid, sheet, Area(sheet.name, *bounds))

    def meaning(self, name: str, sheet: str, home: Area) -> str | None:
        """A name's formula as it reads in a cell; a file keeps it as it would read in A1."""
        if sheet not in ("", "[0]"):
            self._grid.sheet(sheet)
        key = name.casefold()
        scoped = self._names.get(((sheet or home.sheet).casefold(), key))
        formula = scoped or self._names.get(("", key))
        return formula and shifted(formula, home.row, home.column)

    def table(self, token: Token, home: Area) -> Range:
        """The cells of `Table1`, `Table1[pay]` or `Table1[[#This Row],[pay]:[age]]`."""
        name = token.text.partition("[")[0].casefold()
        if name not in self._tables or token.prefix:
            raise UncheckableError(values.UNKNOWN_USE, name=token)
        area, described = self._tables[name]
        head, foot = integer(described, "headerRowCount", 1), integer(described, "totalsRowCount")
        spans = {
            "#all": (0, area.height),
            "#headers": (0, head),
            "#data": (head, area.height - foot),
            "#totals": (area.height - foot, area.height),
            "#this row": (home.row - area.row, home.row - area.row + 1),
        }
        items = [item.casefold() for item in _ITEM.findall(token.text) if item]
        if "#this row" in items and not head <= home.row - area.row < area.height - foot:
            raise FormulaError(WRONG_TYPE)
        rows = [end for item in items for end in spans.get(item, ())] or spans["#data"]
        headings = [re.sub("'(.)", r"\1", item) for item in items if item not in spans]
        known = self._columns(name)
        if not known.keys() >= set(headings):
            raise UncheckableError(values.UNKNOWN_USE, name=token)
        columns = [known[heading] for heading in headings] or [0, area.width - 1]
        whole = Range(self._grid, self._grid.sheet(area.sheet), area)
        size = max(rows) - min(rows), max(columns) - min(columns) + 1
        return whole.part(min(rows), min(columns), *size)

    def _columns_of(self, name: str) -> dict[str, int]:
        columns = self._tables[name][1].iterfind("{*}tableColumns/{*}tableColumn")
        return {column.get("name", "").casefold(): place for place, column in enumerate(columns)}
