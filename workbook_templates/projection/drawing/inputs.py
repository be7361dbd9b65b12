"""The sheets of assumptions."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from typing import Any

from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from kpension.language import both, korean, noted, pair
from kpension.projection import GROUPS, INPUTS
from kpension.projection.axes import Floats
from kpension.projection.inputs.declaration import EARLIEST_YEAR, LATEST_YEAR, Input
from workbook_templates import style
from workbook_templates.book import Area, column_letters
from workbook_templates.projection import layout
from workbook_templates.projection.cells import (
    bounds,
    input_cell_value,
    input_in_words,
    input_number,
)
from workbook_templates.projection.drawing.canvas import Canvas, height_for
from workbook_templates.projection.drawing.checks import mark
from workbook_templates.projection.drawing.units import input_unit
from workbook_templates.projection.tables import Key, Table

STATUSES = {
    "published": both("published"),
    "derived": both("derived"),
    "fitted": both("fitted"),
    "assumed": both("assumed"),
    "setting": both("setting"),
}
OWN_STATUS = noted("yours")
_LONGEST_TOOLTIP = 255
_KOREAN_SEXES = {"male": korean("M"), "female": korean("F")}
_AGE = '[=100]"100+";0'


def validate(sheet: Worksheet, area: Area, key: str, described: Input, also: str = "") -> None:
    """Have the spreadsheet check what is typed in an area, and say what it expects.

    `also` is a word that stands for no steps.
    """
    rule: dict[str, Any]
    if described.kind == "choice" and not described.options:
        rule, expected = {"validate": "any"}, ""
    elif described.kind in ("choice", "flag"):
        options = list(described.options or ("yes", "no"))
        rule, expected = {"validate": "list", "source": options}, both("Choose from the list.")
    elif described.kind == "steps":
        cell = area.cell(0, 0).address
        # Only a length of time may stand alone, for all years: a lone rate or age is a slip.
        alone = f",ISNUMBER(-{cell})" if described.unit == "years" else ""
        accepted = f'=OR(ISNUMBER(FIND(":",{cell})),{cell}="{also}"{alone})'
        rule = {"validate": "custom", "value": accepted}
        expected = both(
            "Steps written year:value, with values {low} to {high}. Blank keeps the base's steps, "
            "and {word} clears them."
            if also
            else "Steps written year:value, with values {low} to {high}. Blank for no change.",
            word=also,
            **bounds(described),
        )
    else:
        kind = "integer" if described.kind == "whole" else "decimal"
        rule = {"validate": kind, "criteria": "between"}
        rule |= {"minimum": described.low, "maximum": described.high}
        expected = both("A number from {low} to {high}.", **bounds(described))
    # A warning, not a stop: the run also reads text such as 1,458조, and checks everything itself.
    rule |= {"error_type": "warning", "error_title": key[:32], "error_message": expected}
    if described.kind not in ("yearly", "profile", "grid"):
        rule |= {"input_title": key[:32], "input_message": _tooltip(described.help, expected)}
    sheet.data_validation(area.address, rule)


def _tooltip(meaning: str, expected: str) -> str:
    """As much as Excel has room for, the meaning first and in both languages."""
    whole = f"{both(meaning)}\n{expected}".strip()
    if len(whole) <= _LONGEST_TOOLTIP:
        return whole
    in_korean = textwrap.shorten(korean(meaning), _LONGEST_TOOLTIP // 2, placeholder="…")
    english = textwrap.shorten(meaning, _LONGEST_TOOLTIP - 1 - len(in_korean), placeholder="…")
    return "\n".join(dict.fromkeys((english, in_korean)))


def write_input(
    canvas: Canvas, cell: Area, key: str, described: Input, value: Any, also: str = ""
) -> None:
    """One input cell, blank if `value` is `None`."""
    sheet = canvas.sheet(cell.sheet)
    look = canvas.look("input", "right", number=input_unit(described).number, shrink=True)
    shown = None if value is None else input_cell_value(described, value)
    sheet.write(cell.row, cell.column, shown, look)
    validate(sheet, cell, key, described, also)


def draw_singles(canvas: Canvas) -> None:
    widths = (42, 29, 21, 22, 19, 14, 66)
    look, sheet = canvas.look, canvas.sheet(layout.SINGLES.sheet, *widths)
    labels = [*pair("Assumption"), both("Key"), both("Value"), both("Unit"), both("Status")]
    canvas.header(sheet, 3, 1, [*labels, both("Note and source")], texts=7)
    sheet.write_url(
        2,
        1,
        f"internal:{layout.LEVERS.name}",
        look("link", font_size=9),
        both("The main levers are on the Summary sheet", "  "),
    )
    rows: dict[Key, int] = {}
    row = 5
    for group, title in GROUPS.items():
        keys = [
            key
            for key in layout.SINGLE_KEYS
            if INPUTS[key].group == group and key not in layout.MAIN_LEVERS
        ]
        if keys:
            look.section(sheet, row, 1, len(widths), "  ".join(title))
            sheet.set_row(row, 26)
            rows |= {key: below for below, key in enumerate(keys, row + 1)}
            row += len(keys) + 1
    for name, row in rows.items():
        key = str(name)
        described, source = INPUTS[key], canvas.basis.sources[key]
        value = getattr(canvas.assumptions, key)
        meaning = both(described.help)
        credit = source.text and f"{both('Source')}: {both(source.text)}"
        note = "\n".join(filter(None, (meaning, credit)))
        plain = both(
            "Your own value; the basis has {value}.", value=input_in_words(described, value) or "–"
        )
        sheet.write_row(row, 1, [described.label, described.label_ko], look("cell", "wrap"))
        write_input(canvas, Area(sheet.name, row, 4), key, described, value)
        sheet.write(row, 5, input_unit(described).label, look("cell", "note", indent=1))
        mark_status(canvas, Area(sheet.name, row, 6), key, "cell")
        own = f"{meaning}\n{plain}".strip()
        mark(canvas, Area(sheet.name, row, 7), key, note, own, look("cell", "note", "wrap"))
        texts = (
            (described.label, widths[0]),
            (described.label_ko, widths[1]),
            (note, widths[6] * 1.1),
            (own, widths[6] * 1.1),
        )
        sheet.set_row(row, height_for(*texts))
    canvas.place(layout.SINGLES, 4, 3, rows, {"value": 4}, row_keys=look("cell", "key"))
    sheet.freeze_panes(4, 0)
    sheet.repeat_rows(3)


def mark_status(canvas: Canvas, cell: Area, key: str, *roles: str) -> None:
    """The status that an input has in the basis, until the user changes it."""
    status = canvas.basis.sources[key].status
    fitted: dict[str, Any] = {"bold": True, "font_color": style.RED} if status == "fitted" else {}
    mark_own(canvas, cell, key, STATUSES[status], "", canvas.look(*roles, "note", **fitted))


def mark_own(canvas: Canvas, cell: Area, key: str, plain: str, before: str, look: Format) -> None:
    """A cell that shows `plain`, or else, after `before`, that an input is the user's own."""
    own = both(OWN_STATUS)
    mark(canvas, cell, key, plain, before + own, look)
    canvas.highlight(cell, f'RIGHT({cell.address},{len(own)})="{own}"', style.OWN)


def draw_by_year(canvas: Canvas) -> None:
    years = layout.timeline(canvas.assumptions.opening_year)
    _columns(canvas, layout.BY_YEAR, years, layout.keys_of("yearly"))


def draw_by_age(canvas: Canvas) -> None:
    keys = layout.keys_of("profile")
    everyone = max((layout.people(INPUTS[key]) for key in keys), key=len)
    _columns(canvas, layout.BY_AGE, everyone, keys)


def _columns(canvas: Canvas, table: Table, row_keys: Sequence[Key], keys: Sequence[str]) -> None:
    """A sheet with one input in each column."""
    width, left = 17, 1 + len(table.keyed_by)
    look, sheet = canvas.look, canvas.sheet(table.sheet, *[10] * (left - 1), *[width] * len(keys))
    labels = [f"{INPUTS[key].label}\n{INPUTS[key].label_ko}" for key in keys]
    corner = {"year": both("Year", "\n"), "sex": both("Sex", "\n"), "age": both("Age", "\n")}
    for column, label in enumerate([*(corner[key] for key in table.keyed_by), *labels], 1):
        sheet.write(3, column, label, look("header", "right", font_size=9))
    sheet.set_row(2, 6)
    sheet.set_row(3, height_for(*((label, width) for label in labels)))
    sheet.write_row(4, 1, [None] * (left - 1), look("subheader"))
    rows = {key: row for row, key in enumerate(row_keys, 7)}
    for column, key in enumerate(keys, left):
        sheet.write(
            4, column, input_unit(INPUTS[key]).label, look("subheader", "right", font_size=8)
        )
        mark_status(canvas, Area(sheet.name, 5, column), key, "right")
        figures = getattr(canvas.assumptions, key)
        top = rows.get(layout.people(INPUTS[key])[0], 7)
        _write_column(canvas, Area(sheet.name, top, column), key, figures)
        validate(sheet, Area(sheet.name, top, column, figures.size), key, INPUTS[key])
    columns: dict[Key, int] = {key: column for column, key in enumerate(keys, left)}
    canvas.place(
        table,
        *(6, 1, rows, columns),
        row_keys=look("cell", "right", number=_AGE),
        column_keys=look("key", "right", shrink=True),
    )
    _name_sexes(canvas, table)
    sheet.freeze_panes(7, left)
    sheet.repeat_rows(3, 4)


def _name_sexes(canvas: Canvas, table: Table) -> None:
    """Show the Korean beside each row's sex, leaving the key as it is."""
    for key, row in canvas.placed[table.name].rows.items():
        if isinstance(key, tuple):
            look = canvas.look("cell", "right", number=f'@" {_KOREAN_SEXES[key[0]]}"')
            canvas.sheet(table.sheet).write(row, 1, key[0], look)


def _write_column(canvas: Canvas, top: Area, key: str, numbers: Floats) -> None:
    look = canvas.look("input", number=input_unit(INPUTS[key]).number)
    cells = [input_number(number) for number in numbers.ravel().tolist()]
    canvas.sheet(top.sheet).write_column(top.row, top.column, cells, look)


def draw_grid(canvas: Canvas, key: str) -> None:
    """A table by year, sex and age, whose spare columns become inputs once given a year."""
    table, described, grid = layout.GRIDS[key], INPUTS[key], getattr(canvas.assumptions, key)
    look, sheet, source = canvas.look, canvas.sheet(table.sheet, 10, 7), canvas.basis.sources[key]
    top, left = 4, 3
    spare = look(number=input_unit(described).number, font_color=style.ROLES["input"]["font_color"])
    sheet.set_column(left, left + layout.GRID_YEARS - 1, 10.5, spare)
    origin = f"{key}  ·  {STATUSES[source.status]}  ·  {both(source.text)}"
    mark_own(canvas, Area(sheet.name, 2, 1), key, origin, f"{key}  ·  ", look("note"))
    sheet.set_row(3, 6)
    for column, figures in enumerate(grid.values, left):
        _write_column(canvas, Area(sheet.name, top + 1, column), key, figures)
    rows = {row_key: row for row, row_key in enumerate(layout.people(described), top + 1)}
    # `place` finds the table's extent from its keys, so the last spare column gets a blank one.
    columns: dict[Key, int] = {None: left + layout.GRID_YEARS - 1}
    keys = {"row_keys": look("cell", "right", number=_AGE), "column_keys": look("header", "right")}
    canvas.place(table, top, 1, rows, columns, **keys)
    _name_sexes(canvas, table)
    years = [*grid.years, *[None] * (layout.GRID_YEARS - len(grid.years))]
    sheet.write_row(top, left, years, look("input", "bold", "right", number="year"))
    header = Area(sheet.name, top, left, 1, layout.GRID_YEARS)
    body = Area(sheet.name, top + 1, left, len(rows), layout.GRID_YEARS)
    year = Input(
        "whole", "", "", "year", EARLIEST_YEAR, LATEST_YEAR, help="The year of this column."
    )
    validate(sheet, header, "year", year)
    validate(sheet, body, key, described)
    canvas.highlight(body, f'{column_letters(left)}${top + 1}<>""', {"bg_color": style.CREAM})
    sheet.freeze_panes(top + 1, left)
    sheet.repeat_rows(top)
    sheet.print_area(0, 0, body.row + body.height - 1, left + max(len(grid.years), 13) - 1)
    sheet.set_portrait()
