"""A user's workbook made anew on other assumptions: drawn, run, and given all that was theirs."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass

from kpension import InputError
from kpension.laboratory import Progress
from kpension.language import both, noted
from kpension.projection import Assumptions
from workbook_templates.book import Area
from workbook_templates.email.calculating import recalculate
from workbook_templates.email.freezing import formulas_needing_addin
from workbook_templates.email.trust import own_checks
from workbook_templates.january.carrying import TYPED_IN, Carried, carried
from workbook_templates.january.editions import Original, Settings, drawn, settings_of
from workbook_templates.january.merging import differing
from workbook_templates.january.outline import Survey
from workbook_templates.january.report import Remark
from workbook_templates.projection import (
    COMPARE,
    WorkbookError,
    input_blocks,
    inputs_changed,
    result_blocks,
    write_file,
)
from workbook_templates.projection.analyses import ANALYSES, COMPARISON
from workbook_templates.projection.identity import reader_of
from workbook_templates.projection.laboratory.layout import SLOTS
from workbook_templates.projection.laboratory.study import part_of
from workbook_templates.projection.layout import Output
from workbook_templates.projection.own_inputs import basis_blocks
from workbook_templates.projection.refreshing import STUDIES
from workbook_templates.xlsx import UNCALCULATED, FileBook
from workbook_templates.xlsx.addresses import positions
from workbook_templates.xlsx.charts import refresh_charts
from workbook_templates.xlsx.formulas import tokens
from workbook_templates.xlsx.sheet import MOST_CELLS, Formula

_REPLACED = noted("Your formulas in these inputs could not be carried: {items}.")
_FROZEN = noted(
    "Your formulas or charts use figures that the new sheets lack, which keep their last values: "
    "{items}."
)
_DISPLACED = noted(
    "These cells of yours have no place on the new sheets, and were set aside: {items}."
)
_UNSURE = noted(
    "Check these formulas, which find cells by their position or by a name that is gone: {items}."
)
_UNCALCULATED = noted(
    "These inputs are formulas that only a spreadsheet can calculate, so their last values were "
    "used; if the band turns red, run again: {items}."
)
_UNREAD = noted("Settings that could not be read were replaced by a new workbook's: {items}.")
_DATED = noted("These scenarios still have a fund typed for the former opening year: {items}.")
_NOT_RUN = noted("These could not be run on the new assumptions; click each to see why: {items}.")
_KEPT_SHEETS = noted(
    "These sheets hold, at the old addresses, what your formulas and notes still need: {items}."
)
_NEW_SHEETS = noted("New sheets: {items}.")


@dataclass(frozen=True)
class Rebuilt:
    book: FileBook
    warnings: list[Remark]
    remarks: list[Remark]


def rebuilt(
    old: Survey,
    original: Original,
    plain: Assumptions,
    wanted: Assumptions,
    dropped: Collection[str],
    progress: Progress | None,
) -> Rebuilt:
    """On the template of `plain`, holding `wanted`. The inputs `dropped` lose their formulas."""
    new = drawn(plain)
    changes = {key: getattr(wanted, key) for key in differing(plain, wanted)}
    for area, block in [*basis_blocks(reader_of(new)), *input_blocks(new, changes)]:
        new.write(area, block)
    unread = _carry_settings(old.book, original, new, plain.basis)
    _carry_choices(old, new)
    failed = _run(new, part_of(progress, 0.1, 0.7))

    result = carried(old, original.outline, new, dropped)
    book, uncalculated = result.book, _recalculate(result)
    if any(inputs_changed(book, each) for each in ANALYSES if both(each.button) not in failed):
        # An input is a formula on figures that have moved.
        failed = _run(book, part_of(progress, 0.7, 1))
        uncalculated = _recalculate(result)
    write_file(book, [])
    refresh_charts(
        book.workbook, lambda a: book.read(a) if a.height * a.width <= MOST_CELLS else None
    )
    book.workbook.ask_for_recalculation()
    is_other_year = plain.opening_year != original.assumptions.opening_year
    warnings = [
        Remark(_REPLACED, result.replaced),
        Remark(_DISPLACED, result.displaced),
        Remark(_UNREAD, unread),
        Remark(_DATED, _with_own_fund(new) if is_other_year else []),
        Remark(_NOT_RUN, failed),
        Remark(_UNCALCULATED, [formula.area for formula in uncalculated]),
        Remark(_UNSURE, result.unsure),
        Remark(_FROZEN, result.frozen),
    ]
    remarks = [Remark(_KEPT_SHEETS, result.kept_sheets), Remark(_NEW_SHEETS, result.new_sheets)]
    return Rebuilt(book, warnings, remarks)


def calculate_inputs(book: FileBook) -> None:
    """Give a result to each input that is a formula without one, as far as that can be done."""
    names = reader_of(book).names
    areas = (names[table.name] for table in TYPED_IN if table.name in names)
    formulas = (f for area in areas for f in book.workbook.sheet(area.sheet).formulas_in(area))
    recalculate(book, [f for f in formulas if _lacks_result(book, f)], own_checks(book), None)


def _lacks_result(book: FileBook, formula: Formula) -> bool:
    sheet = book.workbook.sheet(formula.area.sheet)
    return any(sheet.value(*cell) is UNCALCULATED for cell in positions(formula.area))


def _carry_settings(old: FileBook, original: Original, new: FileBook, basis: str) -> list[str]:
    """Write the user's settings, and give the analyses whose settings cannot be read."""
    typed, fresh = settings_of(old), settings_of(new)
    own = {key: cell for key, cell in typed.items() if cell != original.settings.get(key)}
    scenarios = _of(COMPARISON.key, typed)
    # Scenarios go together: a column means the same before and after.
    if scenarios and (basis == original.assumptions.basis or _of(COMPARISON.key, own)):
        own = {key: cell for key, cell in own.items() if key.split(":")[1] not in scenarios}
        own |= {f"{COMPARISON.key}:{k}": scenarios.get(k) for k in _of(COMPARISON.key, fresh)}
    for study in STUDIES:
        for area, block in study.setting_blocks(new, _of(study.analysis.key, own)):
            new.write(area, block)
    return [
        both(study.analysis.button)
        for study in STUDIES
        if _of(study.analysis.key, original.settings) and not _of(study.analysis.key, typed)
    ]


def _carry_choices(old: Survey, book: FileBook) -> None:
    """Copy what is typed among the results, such as a year to show, unless a run refuses it."""
    new, chosen = Survey(book), set[Area]()
    for shown in (table for analysis in ANALYSES for table in analysis.shows):
        is_one_row = isinstance(shown, Output) and shown.length == 1
        if is_one_row and (before := old.table(shown.name)) and (after := new.table(shown.name)):
            for key in after.columns:
                if new.takes_input(cell := after.cell(1, key)) and not before.lacking([1], [key]):
                    chosen.add(cell)
                    book.write(cell, [[before.value(1, key)]])
    try:
        result_blocks(book)
    except WorkbookError as error:
        for cell in chosen.intersection(error.cells):
            book.write(cell, [[None]])


def _with_own_fund(book: FileBook) -> list[str]:
    typed = COMPARE.settings(book)
    return [slot for slot in SLOTS if typed[f"{slot}.opening_fund"] is not None]


def _of(analysis: str, settings: Settings) -> Settings:
    prefix = f"{analysis}:"
    return {k.removeprefix(prefix): cell for k, cell in settings.items() if k.startswith(prefix)}


def _run(book: FileBook, progress: Progress | None) -> list[str]:
    """Run everything, and give the buttons of the analyses that refuse their settings."""
    blocks, failed = result_blocks(book), []
    for number, study in enumerate(STUDIES):
        stage = part_of(progress, number / len(STUDIES), (number + 1) / len(STUDIES))
        try:
            blocks += study.blocks(book, stage)
        except InputError:
            failed.append(both(study.analysis.button))
    write_file(book, blocks)
    return failed


def _recalculate(result: Carried) -> list[Formula]:
    """Work out afresh what may have moved; give the inputs that must keep their last value."""
    book, workbook = result.book, result.book.workbook
    last = {formula: book.read(formula.area) for formula in result.input_formulas}
    formulas = {id(f): f for f in (*formulas_needing_addin(workbook), *_readers_of_ours(result))}
    book.forget_results(formula.area for formula in formulas.values())
    book.drop_stale_results()
    recalculate(book, list(formulas.values()), own_checks(book), None)
    left = [formula for formula in last if _lacks_result(book, formula)]
    for formula in left:
        book.store_results(formula.area, last[formula])
    return left


def _readers_of_ours(result: Carried) -> list[Formula]:
    """The user's formulas that refer to another sheet or to a name, or that lie on our sheets."""
    workbook = result.book.workbook
    placed = {formula.area for formula in (*result.input_formulas, *result.own_formulas)}
    ours = {sheet.casefold() for sheet in result.template_sheets}

    def is_reader(formula: Formula) -> bool:
        if formula.area.sheet.casefold() in ours:
            return formula.area in placed
        return any(t.kind == "name" or t.sheet.casefold() in ours for t in tokens(formula.text))

    return list(filter(is_reader, workbook.formulas()))
