"""The formulas behind the bands, and the hidden table behind the marks of the user's inputs."""

from __future__ import annotations

from collections.abc import Iterator

from xlsxwriter.format import Format
from xlsxwriter.utility import quote_sheetname

from kpension import bases
from kpension.language import both
from kpension.projection import INPUTS
from workbook_templates import style
from workbook_templates.book import Area
from workbook_templates.projection import bands, freshness, layout
from workbook_templates.projection.analyses import ANALYSES, RECORD, Analysis
from workbook_templates.projection.copies import ROOM, Copy
from workbook_templates.projection.drawing.canvas import Canvas
from workbook_templates.projection.own_inputs import ANY, OWN, own_formula
from workbook_templates.projection.tables import Key, Table
from workbook_templates.xlsx.addresses import reference

_RESULT_COPIES = (*freshness.RESULT_COPIES.values(), freshness.FROZEN_MEMBER)
_CHECK_COLUMN = 4


def draw_checks(canvas: Canvas, top: int) -> int:
    """A row for each table that has a copy, with its formula still to come. Gives the next row."""
    sheet, look, rows = canvas.sheet(freshness.CHECKS.sheet), canvas.look, dict[Key, int]()
    buttons = {a.key: both(a.button) for a in ANALYSES} | {
        freshness.RESULT_COPIES[a.key].key: both(a.button) for a in ANALYSES
    }
    for copy, table in _checked(canvas):
        row = rows[copy.check_key(table)] = top + 1 + len(rows)
        kind = both("results") if copy in _RESULT_COPIES else both("inputs")
        sheet.write(row, 1, f"{table.sheet}  ({table.name})", look("cell", shrink=True))
        sheet.write_row(row, 2, [buttons.get(copy.key), kind], look("cell", "note", shrink=True))
    canvas.place(freshness.CHECKS, top, 0, rows, {"changed": _CHECK_COLUMN})
    flags = Area(sheet.name, top + 1, _CHECK_COLUMN, len(rows))
    canvas.highlight(flags, f"{flags.cell(0, 0).address}=1", style.BAD)
    for copies in (freshness.INPUT_COPIES.values(), _RESULT_COPIES):
        for index, copy in enumerate(copies):
            canvas.define(copy.name, Area(copy.sheet, 3 + index * ROOM[0], 0, *ROOM))
    return top + 1 + len(rows)


def _checked(canvas: Canvas) -> Iterator[tuple[Copy, Table]]:
    for copy in (*freshness.INPUT_COPIES.values(), *_RESULT_COPIES):
        for table in copy.tables:
            if table is not layout.OFFICIAL_HEADLINES or bases.official_summary(canvas.basis.name):
                yield copy, table


def fill_checks(canvas: Canvas) -> None:
    """The checks' formulas, once the tables are drawn."""
    shown = f'"{both("changed")}";;"{both("unchanged")}"'
    sheet, flag = canvas.sheet(freshness.CHECKS.sheet), canvas.look("cell", "right", number=shown)
    for copy, table in _checked(canvas):
        if copy in _RESULT_COPIES:
            formula = bands.result_check(copy, table)
        elif table in layout.GRIDS.values():
            number = min(canvas.placed[table.name].rows.values())
            # A name, as LibreOffice's Undo of a deleted sheet mends no other reference to it.
            headings = f"headings_of_{table.name}"
            whole_row = f"={quote_sheetname(table.sheet)}!${number}:${number}"
            canvas.look.workbook.define_name(headings, whole_row)
            formula = bands.input_check(copy, table, headings)
        else:
            formula = bands.input_check(copy, table)
        row = canvas.placed[freshness.CHECKS.name].rows[copy.check_key(table)]
        sheet.write_array_formula(row, _CHECK_COLUMN, row, _CHECK_COLUMN, formula, flag, 1)


def status_of(canvas: Canvas, analysis: Analysis) -> str:
    """The formula of an analysis's status."""
    checks, record = canvas.placed[freshness.CHECKS.name], canvas.placed[RECORD.name]

    def checks_of(copy: Copy) -> list[str]:
        keys = (key for key in map(copy.check_key, copy.tables) if key in checks.rows)
        return [reference(checks.at(key, "changed")) for key in keys]

    recorded = {key: reference(record.at(key, analysis.key)) for key in RECORD.figures}
    return bands.status_formula(analysis, checks_of, recorded)


def draw_own_inputs(canvas: Canvas) -> None:
    sheet, keys = canvas.sheet(OWN.sheet, 22, 6), canvas.look("key")
    rows: dict[Key, int] = {key: row for row, key in enumerate((*INPUTS, ANY), 4)}
    own = canvas.place(OWN, 3, 0, rows, {"basis": 1, "own": 2}, row_keys=keys, column_keys=keys)
    formulas = {key: own_formula(key, own.at(key, "basis").address) for key in INPUTS}
    formulas[ANY] = f"=SIGN(SUM({Area(sheet.name, 4, 2, len(INPUTS)).address}))"
    for key, formula in formulas.items():
        sheet.write_array_formula(rows[key], 2, rows[key], 2, formula)


def mark(canvas: Canvas, cell: Area, key: str, plain: str, own: str, look: Format) -> None:
    """A cell that shows `plain` while an input is the basis's, and `own` once it is the user's."""
    flag = reference(canvas.placed[OWN.name].at(key, "own"))
    # A text in a formula may have 255 letters at most, so these lie beside the flags.
    texts = (reference(canvas.text_cell(OWN.sheet, 4, text)) for text in (own, plain))
    formula = f"=IF({flag},{','.join(texts)})"
    place = (cell.row, cell.column) * 2
    canvas.sheet(cell.sheet).write_array_formula(*place, formula, look, plain)
