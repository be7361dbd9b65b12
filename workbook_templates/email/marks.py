"""Showing which cells of a copy are frozen, and when they are outdated.

Conditional formats do both, so that no cell of the user's changes its content or its own format.
"""

from __future__ import annotations

import functools
from collections import defaultdict
from collections.abc import Sequence

from kpension.language import both
from workbook_templates import style
from workbook_templates.book import Area
from workbook_templates.email.note import NATIVE, Frozen
from workbook_templates.email.watching import Watch, merged
from workbook_templates.projection.bands import BETWEEN
from workbook_templates.xlsx import FileBook
from workbook_templates.xlsx.highlights import add_look, highlight, remove_highlights
from workbook_templates.xlsx.sheet import Sheet
from workbook_templates.xlsx.stored_values import to_xml
from workbook_templates.xlsx.tabs import define_name, remove_name, remove_sheet

_WATCH, _FLAG = "kp_frozen_inputs", "kp_frozen_outdated_"
_ALWAYS = 'ISTEXT("kp_frozen_cell")'
_ICE = "#D6EAF8"
_SEARCHED_ROWS = 30


def _look(font: str, ink: str, fill: str, text_format: str = "") -> str:
    colours = f'<fgColor rgb="FF{fill[1:]}"/><bgColor rgb="FF{fill[1:]}"/>'
    filled = f"<fill><patternFill>{colours}</patternFill></fill>"
    return f'<font>{font}<color rgb="FF{ink[1:]}"/></font>{text_format}{filled}'


def _text_format(code: str) -> str:
    quoted = to_xml(code).replace('"', "&quot;")
    return f'<numFmt formatCode="General;-General;General;{quoted}"/>'  # not translated


def mark(book: FileBook, records: Sequence[Frozen]) -> list[str]:
    """Mark formulas that are now values. Gives the sheets that read too much to be watched."""
    by_sheet: defaultdict[str, list[Area]] = defaultdict(list)
    read: defaultdict[str, list[Area]] = defaultdict(list)
    for record in records:
        if record.cells and record.kind != NATIVE:
            by_sheet[record.cells.sheet].append(record.cells)
            read[record.cells.sheet] += record.read
    if not by_sheet:
        return []
    workbook = book.workbook
    watch = Watch(workbook, by_sheet, read)
    define_name(workbook, _WATCH, Area(watch.sheet.name, 0, 0))
    red = style.BAD["font_color"], style.BAD["bg_color"]
    legend = both("pale blue cells are frozen", BETWEEN)
    warning = both("Inputs changed: frozen cells are outdated", BETWEEN)
    # Of the frozen cells, and of the title.
    always = (_look("<i/>", style.NAVY, _ICE), _text_format(f'@"   ({legend})"'))
    outdated = (_look("<i/><strike/>", *red), _look("<b/>", *red, _text_format(f'"{warning}"')))
    number_of = functools.cache(functools.partial(add_look, workbook))
    for number, (name, cells) in enumerate(by_sheet.items(), 1):
        sheet, rules = workbook.sheet(name), [(_ALWAYS, always)]
        if name in watch.flags:
            # A name, as the rules of the first standard cannot point at another sheet.
            define_name(workbook, f"{_FLAG}{number}", watch.flags[name])
            rules.insert(0, (f"{_FLAG}{number}>0", outdated))
        for part, areas in enumerate((merged(cells), _title(sheet))):
            if areas:
                highlight(sheet, areas, [(test, number_of(looks[part])) for test, looks in rules])
    return [name for name in by_sheet if name not in watch.flags]


def _title(sheet: Sheet) -> list[Area]:
    """A text near the top to carry the legend, if there is one: the first with room to run on."""
    texts = [
        (column + 1 in sheet.row(row), row, column)
        for row in sheet.row_numbers()[:_SEARCHED_ROWS]
        for column, value in sheet.row(row).items()
        if value and isinstance(value, str)
    ]
    return [Area(sheet.name, row, column) for _, row, column in sorted(texts)[:1]]


def unmark(book: FileBook) -> None:
    """Undo `mark`."""
    workbook = book.workbook
    watch = book.names().get(_WATCH)
    for name in workbook.defined_names():
        if name.name.startswith((_WATCH, _FLAG)):
            remove_name(workbook, name.name, name.sheet)
    if watch:
        remove_sheet(workbook, watch.sheet)
    remove_highlights(workbook, lambda formula: formula == _ALWAYS or formula.startswith(_FLAG))
