"""The workbook being drawn: its sheets, its defined names, and the usual shapes of table."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from kpension import bases
from kpension.language import both
from kpension.projection import Assumptions
from kpension.projection.results.series import Series
from workbook_templates import style
from workbook_templates.book import Area
from workbook_templates.projection.analyses import Analysis
from workbook_templates.projection.bands import BETWEEN, BROKEN, UP_TO_DATE, said
from workbook_templates.projection.drawing.units import HEADLINE_UNITS, YEARLY_UNITS, Unit
from workbook_templates.projection.layout import FUND_PATH, Output
from workbook_templates.projection.tables import Key, Table
from workbook_templates.xlsx.addresses import reference

UNSEEN = ";;;"
"""The number format of keys that only the program needs."""
STATUS_ROW = 2


@dataclass(frozen=True)
class Placed:
    """Where a table's rows and columns were drawn, for charts and formulas to point at."""

    sheet: str
    rows: Mapping[Key, int]
    columns: Mapping[Key, int]

    def down(self, column: Key, start: int = 0, stop: int | None = None) -> list[object]:
        """A column, or a slice of it, as XlsxWriter's charts take a range."""
        rows = list(self.rows.values())[start:stop]
        return [self.sheet, rows[0], self.columns[column], rows[-1], self.columns[column]]

    def labels(self, column: Key, start: int = 0) -> dict[str, object]:
        """A column of text as categories; XlsxWriter would take its empty cells for numbers."""
        return {"categories": self.down(column, start), "categories_data": ["text"]}

    def at(self, row: Key, column: Key) -> Area:
        return Area(self.sheet, self.rows[row], self.columns[column])

    @property
    def bottom(self) -> int:
        return max(self.rows.values())

    @property
    def right(self) -> int:
        return max(self.columns.values())


def labelled(series: Series, between: str = "  ") -> str:
    """A label in English and Korean."""
    return between.join(dict.fromkeys((series.label, series.label_ko)))


def height_for(*texts: tuple[str, float]) -> float:
    """The points that a row needs for some wrapped texts, each with its column's width."""

    def lines(text: str, width: float) -> int:
        wide = sum(unicodedata.east_asian_width(letter) == "W" for letter in text)
        return max(math.ceil((len(text) + wide) / width), 1)

    most = max(sum(lines(part, width) for part in text.split("\n")) for text, width in texts)
    return 4.5 + 13.5 * most


class Canvas:
    """The workbook of one basis."""

    def __init__(self, assumptions: Assumptions, basis: bases.Basis | None = None) -> None:
        self.assumptions = assumptions
        self.basis = basis or bases.describe(assumptions.basis)
        self.look = style.Look("National Pension projection")
        self.placed: dict[str, Placed] = {}
        self._texts: dict[str, dict[str, Area]] = {}

    def sheet(self, name: str, *widths: float) -> Worksheet:
        """A sheet already added, given the widths of its columns from B on."""
        sheet = self.look.workbook.get_worksheet_by_name(name)
        for column, width in enumerate(widths, 1):
            sheet.set_column(column, column, width)
        return sheet

    def define(self, name: str, area: Area) -> None:
        self.look.workbook.define_name(name, f"={reference(area)}")

    def text_cell(self, sheet: str, column: int, text: str) -> Area:
        """A cell that holds a text, in a list down a column of a hidden sheet."""
        texts = self._texts.setdefault(sheet, {})
        if text not in texts:
            cell = texts[text] = Area(sheet, 4 + len(texts), column)
            # A formula would show an empty cell as 0.
            self.sheet(sheet).write_string(cell.row, column, text or " ")
        return texts[text]

    def legend(self, text: str) -> str:
        """A series' name, kept in a cell: LibreOffice loses any other when a sheet is inserted."""
        return f"={reference(self.text_cell(FUND_PATH.sheet, 0, text))}"

    def place(
        self,
        table: Table,
        key_row: int,
        key_column: int,
        rows: Mapping[Key, int],
        columns: Mapping[Key, int],
        *,
        row_keys: Format | None = None,
        column_keys: Format | None = None,
    ) -> Placed:
        """Write a table's keys, unseen unless given a format, and define its name."""
        sheet, unseen = self.sheet(table.sheet), self.look(number=UNSEEN)
        headers: dict[Key, int] = {
            key: key_column + offset for offset, key in enumerate(table.keyed_by)
        }
        for key, column in {**headers, **columns}.items():
            unseen_corner = key in headers and not row_keys
            sheet.write(key_row, column, key, unseen if unseen_corner else column_keys or unseen)
        if not column_keys:
            sheet.set_row(key_row, 2.25)
        for key, row in rows.items():
            parts = key if isinstance(key, tuple) else [key]
            sheet.write_row(row, key_column, parts, row_keys or unseen)
        placed = self.placed[table.name] = Placed(table.sheet, rows, columns)
        height, width = placed.bottom - key_row + 1, placed.right - key_column + 1
        self.define(table.name, Area(table.sheet, key_row, key_column, height, width))
        return placed

    def listing(self, table: Output, top: int, widths: Sequence[float]) -> Placed:
        """A short table with numbered rows, in columns that have these `widths`."""
        placed = self._headed(table, top, widths, HEADLINE_UNITS)
        for series, column in zip(table.columns.values(), placed.columns.values(), strict=True):
            align = "right" if series.unit else "left"
            cell = self.look(align, number=HEADLINE_UNITS[series.unit].number, shrink=True)
            self.sheet(table.sheet).write_column(top + 3, column, [None] * table.length, cell)
        body = Area(table.sheet, top + 3, 1, table.length, len(table.columns))
        self.highlight(body, f'$B{body.row + 1}<>""', {"bottom": 1, "bottom_color": style.RULE})
        return placed

    def long_listing(self, table: Output, top: int) -> Placed:
        """A table that fills its sheet, with its keys on show and formats by whole columns."""
        widths = [
            {"year": 9, "": 30}.get(series.unit)
            or max(14, len(key) * 0.8, len(series.label) * 0.55)
            for key, series in table.columns.items()
        ]
        keys = self.look("key", "right", "cell", shrink=True)
        placed = self._headed(table, top, widths, YEARLY_UNITS, keys)
        for column, (series, width) in enumerate(
            zip(table.columns.values(), widths, strict=True), 1
        ):
            cell = self.look(number=YEARLY_UNITS[series.unit].number, bold=series.unit == "year")
            self.sheet(table.sheet).set_column(column, column, width, cell)
        return placed

    def chart_data(self, table: Output) -> Placed:
        """A table on the hidden sheet, to the right of those already there."""
        taken = [placed.right for placed in self.placed.values() if placed.sheet == table.sheet]
        left = max(taken, default=0) + 2
        rows = {key: row for row, key in enumerate(table.rows, 4)}
        columns: dict[Key, int] = {key: c for c, key in enumerate(table.columns, left + 1)}
        keys = self.look("key")
        return self.place(table, 3, left, rows, columns, row_keys=keys, column_keys=keys)

    def figures(self, table: Output, top: int, left: int = 1, **properties: Any) -> Placed:
        """A table with a labelled row for each figure. Its key row is `top`, with no header."""
        sheet, look = self.sheet(table.sheet), self.look
        rows = {key: row for row, key in enumerate(table.rows, top + 1)}
        columns: dict[Key, int] = {key: c for c, key in enumerate(table.columns, left + 3)}
        for series, row in zip(table.figures.values(), rows.values(), strict=True):
            unit = HEADLINE_UNITS[series.unit]
            sheet.write_row(row, left, [series.label, series.label_ko], look("cell"))
            sheet.write(row, left + 2, unit.label, look("cell", "note"))
            cell = look("cell", "right", number=unit.number, **properties)
            sheet.write_row(row, left + 3, [None] * len(columns), cell)
        return self.place(table, top, left - 1, rows, columns)

    def header(
        self,
        sheet: Worksheet,
        row: int,
        left: int,
        labels: Sequence[str | int],
        texts: int = 1,
        **properties: Any,
    ) -> None:
        """A row of headings: the first `texts` over text, and the rest over numbers."""
        for offset, label in enumerate(labels):
            align = "left" if offset < texts else "right"
            sheet.write(row, left + offset, label, self.look("header", align, **properties))

    def paragraph(self, sheet: Worksheet, row: int, last: int, text: str, width: float) -> None:
        """A note across the columns from B to `last`, which are `width` wide together."""
        sheet.merge_range(row, 1, row, last, text, self.look("note", "wrap"))
        sheet.set_row(row, height_for((text, width)))

    def status(self, sheet: Worksheet, analysis: Analysis, last: int, formula: str = "") -> None:
        """A band under the title that says whether the sheet's results are up to date.

        The sheet that is given the `formula` holds the status, and any other repeats it.
        """
        band = self.look("bold", "left", indent=1)
        # After loading, LibreOffice passes no change on from an array formula that it has not yet
        # had to show, as with the checks; but it calculates any array formula that it does show.
        text = formula or f"={analysis.status_name}"
        sheet.write_array_formula(STATUS_ROW, 1, STATUS_ROW, 1, text, band, "not run")
        sheet.set_row(STATUS_ROW, 22)
        if formula:
            self.define(analysis.status_name, Area(sheet.name, STATUS_ROW, 1))
        # A cell cannot tell that it was typed over, or is not being calculated; a format can.
        # While calculation is manual, LibreOffice finds every rule with a relative row false.
        cell = f"$B{STATUS_ROW + 1}"
        is_good = f'IFERROR(LEFT({cell},{len(UP_TO_DATE)})="{UP_TO_DATE}",FALSE)'
        is_manual = 'IFERROR(OR(INFO("recalc")="Manual",INFO("recalc")="수동"),FALSE)'
        manual = both("Calculation is manual, so this check is off: set it to automatic", BETWEEN)
        area = Area(sheet.name, STATUS_ROW, 1, 1, last)
        for condition, look in (
            (f"NOT(_xlfn.ISFORMULA({cell}))", style.BAD | {"num_format": f';;;"{said(BROKEN)}"'}),
            (f"NOT({is_good})", style.BAD),
            (f"AND({is_good},NOT({is_manual}))", style.GOOD),
            ("TRUE", style.UNSURE | {"num_format": f';;;"{manual}"'}),
        ):
            self.highlight(area, condition, look, alone=True)

    def highlight(
        self, area: Area, condition: str, look: Mapping[str, Any], *, alone: bool = False
    ) -> None:
        """Format the cells of an area for which a formula, written for its first cell, is true.

        If it is to hold `alone`, no later rule is tried on those cells.
        """
        cell = self.look.workbook.add_format(dict(look))
        rule = {
            "type": "formula",
            "criteria": f"={condition}",
            "format": cell,
            "stop_if_true": alone,
        }
        self.sheet(area.sheet).conditional_format(area.address, rule)

    def _headed(
        self,
        table: Output,
        top: int,
        widths: Sequence[float],
        units: Mapping[str, Unit],
        column_keys: Format | None = None,
    ) -> Placed:
        sheet, left = self.sheet(table.sheet), 1
        labels = [labelled(series, "\n") for series in table.columns.values()]
        unit_labels = [
            "" if s.unit == "year" else units[s.unit].label for s in table.columns.values()
        ]
        for offset, series in enumerate(table.columns.values()):
            align = "right" if series.unit else "left"
            follows_number = offset > 0 and bool(unit_labels[offset - 1])
            sheet.write(
                top,
                left + offset,
                labels[offset],
                self.look(
                    "header", align, font_size=9, indent=int(follows_number and not series.unit)
                ),
            )
            unit = self.look("subheader", align, font_size=8, text_wrap=False, shrink=True)
            sheet.write(top + 1, left + offset, unit_labels[offset], unit)
        sheet.set_row(top, height_for(*zip(labels, widths, strict=True)))
        if not any(unit_labels):
            sheet.set_row(top + 1, 2.25)
        rows = {key: row for row, key in enumerate(table.rows, top + 3)}
        columns: dict[Key, int] = {key: column for column, key in enumerate(table.columns, left)}
        return self.place(table, top + 2, left - 1, rows, columns, column_keys=column_keys)
