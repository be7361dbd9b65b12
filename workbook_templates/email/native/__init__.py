"""The Member sheet of a copy for email, kept live by plain formulas on two added sheets."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from kpension import InputError
from kpension.member.run_table import read_run_table
from workbook_templates.book import Area
from workbook_templates.email.calculating import calculate_alone
from workbook_templates.email.mismatches import mismatches
from workbook_templates.email.native import faults
from workbook_templates.email.native.law import LawTables
from workbook_templates.email.native.working import Working
from workbook_templates.email.note import NATIVE, Frozen
from workbook_templates.email.tracking import references
from workbook_templates.projection import layout, member
from workbook_templates.projection.analyses import PROJECTION, RECORD
from workbook_templates.projection.identity import reader_of
from workbook_templates.xlsx import FileBook
from workbook_templates.xlsx.addresses import reference
from workbook_templates.xlsx.formula_sites import formula_sites
from workbook_templates.xlsx.formulas import single_area, tokens
from workbook_templates.xlsx.new_sheets import NewSheet
from workbook_templates.xlsx.sheet import Formula
from workbook_templates.xlsx.tabs import define_name, remove_name, remove_sheet

WORKING_SHEET, LAW_SHEET = "kpension member", "kpension law"
_NAMES = ("kp_native_working", "kp_native_law")


def make_live(book: FileBook, figures: Sequence[member.Figure], frozen: Sequence[Frozen]) -> None:
    """Give plain formulas to these figures, just frozen, and say so in their records.

    They all stay frozen unless the formulas give every number that they hold.
    """
    working = _add_sheets(book, figures) if figures else None
    if working is None:
        return
    twins = {figure.cell: working.cell(figure.measure, figure.ratio) for figure in figures}
    steps = book.workbook.sheet(working.message.sheet).formulas.values()
    # The table by age first, or each sum over it would be begun again for every age.
    calculate_alone(book, sorted(steps, key=lambda f: (f.area.row < working.ages, f.area.column)))
    book.drop_stale_results()
    numbers = [cell for cell in twins if isinstance(book.read(cell)[0][0], float)]
    if any(mismatches(cell, book.read(cell), book.read(twins[cell])) for cell in numbers):
        _remove_sheets(book)
        return
    for record in frozen:
        if record.cells and (twin := twins.get(record.cells)):
            record.kind = NATIVE
            record.tracked = [*record.tracked, *references(reference(twin), "")]
    message = book.names().get(member.MESSAGE_NAME)
    if message and book.read(message) == [[None]]:
        twins[message] = working.message
    results = {cell: book.read(twin) for cell, twin in twins.items() if cell not in numbers}
    for cell, twin in twins.items():
        book.workbook.sheet(cell.sheet).set_formula(Formula(reference(twin), cell, False, ""))
    for cell, result in results.items():
        book.store_results(cell, result)


def _add_sheets(book: FileBook, figures: Sequence[member.Figure]) -> Working | None:
    try:
        reader = reader_of(book)
        setting = read_run_table(book.read(reader.area(layout.RUN_NAME, layout.RUN.sheet)))
        record = reader.locate(RECORD)
    except InputError:
        return None
    if record.lacking(["hash"], [PROJECTION.key]):
        return None
    run = reference(record.cell("hash", PROJECTION.key)), str(record.value("hash", PROJECTION.key))
    sheets = [NewSheet(book.workbook, name) for name in (WORKING_SHEET, LAW_SHEET)]
    law = LawTables(sheets[1], *setting)
    ratios = list(dict.fromkeys(figure.ratio for figure in figures))
    working = Working(sheets[0], law, member.input_cells(book), ratios, faults.of_run(*run))
    for sheet, name, widths in zip(sheets, _NAMES, (working.widths, law.widths), strict=True):
        sheet.add(widths)
        define_name(book.workbook, name, Area(sheet.name, 0, 0))
    return working


def as_frozen(book: FileBook, records: Sequence[Frozen]) -> list[Frozen]:
    """Undo `make_live`. The records that it gives hold the figures that the sheet shows now."""
    if not any(record.kind == NATIVE for record in records):
        return list(records)
    plain = [_frozen_again(book, r) if r.kind == NATIVE else r for r in records]
    names = book.names()
    if message := names.get(member.MESSAGE_NAME):
        formulas = book.workbook.sheet(message.sheet).formulas_in(message)
        working = names.get(_NAMES[0])
        if [f for f in formulas if _points_at(f, working.sheet if working else None)]:
            book.write(message, [[None]])
    _remove_sheets(book)
    return plain


def _points_at(formula: Formula, sheet: str | None) -> bool:
    """Whether a formula is one reference to a sheet, or to that sheet since deleted."""
    area = single_area(formula.text)
    return area.sheet == sheet if area else sheet is None and "#REF!" in formula.text


def _frozen_again(book: FileBook, record: Frozen) -> Frozen:
    places = [token and single_area(str(token)) for token in record.tracked]
    plain = replace(record, kind="value", tracked=record.tracked[:-1])
    cell, twin = (places[0], places[-1]) if places else (None, None)
    if not cell or cell.sheet not in book.workbook.worksheets():
        return plain
    sheet = book.workbook.sheet(cell.sheet)
    formula = sheet.formula_at(cell.row, cell.column)
    if formula and (single_area(formula.text) == twin if twin else _points_at(formula, None)):
        # A message is no result, so the function is left to give its own.
        value = sheet.value(cell.row, cell.column)
        plain.values = [[value if isinstance(value, float) else None]]
        book.write(cell, plain.values)
    return plain


def _remove_sheets(book: FileBook) -> None:
    """They stay if a formula of the recipient's reads them."""
    workbook, names = book.workbook, book.names()
    ours = [names[name].sheet for name in _NAMES if name in names]
    for name in _NAMES:
        remove_name(workbook, name)
    others = (workbook.sheet(name) for name in workbook.worksheets() if name not in ours)
    texts = [formula.text for sheet in others for formula in sheet.formulas.values()]
    texts += (site.text for site in formula_sites(workbook))
    if not any(token.sheet in ours for text in texts if "!" in text for token in tokens(text)):
        for name in ours:
            remove_sheet(workbook, name)
