"""The first screen: headline years, the fund, the main levers and the master check."""

from __future__ import annotations

import re
from typing import Any

from kpension import language
from kpension.language import both, korean
from kpension.projection import INPUTS
from workbook_templates import style
from workbook_templates.book import Area
from workbook_templates.projection import layout
from workbook_templates.projection.analyses import PROJECTION
from workbook_templates.projection.drawing.canvas import Canvas, labelled
from workbook_templates.projection.drawing.charts import fund_chart
from workbook_templates.projection.drawing.checks import mark, status_of
from workbook_templates.projection.drawing.inputs import mark_own, write_input
from workbook_templates.projection.drawing.units import HEADLINE_UNITS, input_unit
from workbook_templates.projection.own_inputs import ANY
from workbook_templates.projection.tables import Key

_GAP, _LABEL, _KEY, _VALUE, _UNIT, _AS_RUN = range(4, 10)
_TILE, _LEVER_HEIGHT = 22, 28.5
_SECTION, _KEY_ROW, _FIRST = 3, 4, 5


def draw_summary(canvas: Canvas) -> None:
    sheet = canvas.sheet("Summary", _TILE, _TILE, _TILE, 2, 25, 20, 22, 16, 28)
    sheet.write_blank(1, 1, None, canvas.look("subtitle"))
    canvas.define(layout.CAPTION.name, Area(sheet.name, 1, 1))
    canvas.status(sheet, PROJECTION, _AS_RUN, status_of(canvas, PROJECTION))
    notice = both("No longer the plain basis: some inputs are yours", "  ")
    emphatic = canvas.look("right", **style.OWN)
    mark(canvas, Area(sheet.name, 0, _AS_RUN), ANY, "", notice, emphatic)
    sheet.set_row(_SECTION, 26)
    _tiles(canvas)
    bottom = _figures(canvas, _levers(canvas) + 1)
    top = _FIRST + 2
    pixels = (len(layout.MAIN_LEVERS) - 2) * 38 + 35 + 3 + len(layout.HEADLINE_FIGURES.rows) * 22
    chart = fund_chart(canvas, (3 * (7 * _TILE + 5), pixels - 8))
    sheet.insert_chart(top, 1, chart, {"y_offset": 8})
    advice = language.noted(
        "No Run projection button? Then the kpension add-in is not installed, and the results stay "
        "as they are. Add it with kpension install, or run the saved file with kpension run."
    )
    sheet.write_column(bottom + 2, 1, [advice, language.korean(advice)], canvas.look("note"))
    sheet.print_area(0, 0, bottom + 1, _AS_RUN)
    sheet.fit_to_pages(1, 1)


def _tiles(canvas: Canvas) -> None:
    look, sheet, table = canvas.look, canvas.sheet("Summary"), layout.HEADLINE_YEARS
    look.section(sheet, _SECTION, 1, 3, both("Headline years", "  "))
    parted: dict[str, Any] = {"left": 5, "right": 5, "border_color": style.WHITE}
    columns: dict[Key, int] = {key: column for column, key in enumerate(table.columns, 1)}
    for series, column in zip(table.columns.values(), columns.values(), strict=True):
        sheet.write(_FIRST, column, labelled(series, "\n"), look("subheader", "centre", **parted))
        sheet.write_blank(
            _FIRST + 1, column, None, look("figure", "centre", number="year", **parted)
        )
    canvas.place(table, _KEY_ROW, 0, {1: _FIRST + 1}, columns)


def _levers(canvas: Canvas) -> int:
    look, sheet = canvas.look, canvas.sheet("Summary")
    look.section(sheet, _SECTION, _LABEL, _AS_RUN, both("Main levers", "  "))
    small = look("section", font_size=9, bold=False)
    change = f"Change {korean('Your change')}"
    sheet.write(_SECTION, _VALUE, change, look("section", "right", font_size=9, bold=False))
    sheet.write(_SECTION, _AS_RUN, labelled(layout.LEVERS_AS_RUN.columns["as_run"], " "), small)
    rows: dict[Key, int] = {key: row for row, key in enumerate(layout.MAIN_LEVERS, _FIRST)}
    for key, row in zip(layout.MAIN_LEVERS, rows.values(), strict=True):
        described, cell = INPUTS[key], Area(sheet.name, row, _VALUE)
        sheet.set_row(row, _LEVER_HEIGHT)
        label = f"{described.label}\n{described.label_ko}"
        sheet.write(row, _LABEL, label, look("cell", "wrap", font_size=9))
        write_input(canvas, cell, key, described, getattr(canvas.assumptions, key))
        example = described.kind == "steps" and re.search(r"\d{4}:[\d%]+", described.help)
        hint = f"{both('e.g.')} {example[0]}" if example else input_unit(described).label
        before = f"{hint}\n" if described.kind == "number" else ""
        note = look("cell", "note", "wrap", indent=1)
        mark_own(canvas, Area(sheet.name, row, _UNIT), key, hint, before, note)
        sheet.write_blank(row, _AS_RUN, None, look("cell", font_size=9, shrink=True))
    canvas.place(layout.LEVERS_AS_RUN, _KEY_ROW, _KEY, rows, {"as_run": _AS_RUN})
    levers = canvas.place(
        layout.LEVERS, _KEY_ROW, _KEY, rows, {"value": _VALUE}, row_keys=look("cell", "key")
    )
    return levers.bottom


def _figures(canvas: Canvas, top: int) -> int:
    look, sheet, table = canvas.look, canvas.sheet("Summary"), layout.HEADLINE_FIGURES
    look.section(sheet, top, _LABEL, _AS_RUN, both("Headline figures", "  "))
    sheet.set_row(top, 26)
    rows = {key: row for row, key in enumerate(table.rows, top + 2)}
    for series, row in zip(table.figures.values(), rows.values(), strict=True):
        unit = HEADLINE_UNITS[series.unit]
        sheet.merge_range(
            row, _LABEL, row, _KEY, labelled(series), look("cell", font_size=9, shrink=True)
        )
        sheet.write_blank(row, _VALUE, None, look("cell", "bold", "right", number=unit.number))
        sheet.merge_range(row, _UNIT, row, _AS_RUN, unit.label, look("cell", "note", indent=1))
    return canvas.place(table, top + 1, _GAP, rows, {"value": _VALUE}).bottom
