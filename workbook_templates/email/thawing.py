"""Putting frozen formulas back where their cells are now."""

from __future__ import annotations

import re
from collections.abc import Container, Sequence
from dataclasses import dataclass, field

from kpension.language import noted, tr
from workbook_templates.book import Area
from workbook_templates.email.fingerprints import Fingerprints
from workbook_templates.email.marks import unmark
from workbook_templates.email.mismatches import same_value
from workbook_templates.email.native import as_frozen
from workbook_templates.email.note import Frozen, Note
from workbook_templates.email.opening import say_live
from workbook_templates.email.report import shown
from workbook_templates.email.spills import spill_mark, unpin_references
from workbook_templates.email.tracking import followed, references
from workbook_templates.xlsx import FileBook
from workbook_templates.xlsx.addresses import area_of, positions
from workbook_templates.xlsx.formula_sites import NAME, Site, rewrite_sites
from workbook_templates.xlsx.formulas import Token, tokens
from workbook_templates.xlsx.sheet import Formula
from workbook_templates.xlsx.workbook import Workbook

_OVERWRITTEN = noted("{cell} was overwritten (from {old} to {new}) and is kept")
_PARTLY_OVERWRITTEN = noted(
    "{cell} was overwritten (from {old} to {new}) and is kept, with the rest of {cells}"
)
_SAVED_DIGITS = 1e-13
# LibreOffice saves a logical or error constant as a formula.
_CONSTANT = re.compile(r"(?:TRUE|FALSE|NA)\(\)|#[A-Z/0]+[!?]?")


class _KeptError(Exception):
    """Why a formula is not put back."""


class _OverwrittenError(_KeptError):
    pass


@dataclass
class Thawed:
    restored: int = 0
    fingerprints: list[tuple[Formula, int]] = field(default_factory=list)
    """The formulas put back in cells, each with the fingerprint of what it read when frozen."""
    overwritten: list[str] = field(default_factory=list)
    """A sentence on each frozen cell that was typed over."""
    lost: list[str] = field(default_factory=list)
    """One on each other formula that cannot be put back."""

    @property
    def warnings(self) -> list[str]:
        return self.lost + self.overwritten

    def edited_inputs(self, workbook: Workbook, among: Container[Area] | None = None) -> list[Area]:
        """Restored cells whose frozen values no longer follow from what they read."""
        now = Fingerprints(workbook)
        return [
            formula.area
            for formula, then in self.fingerprints
            if (among is None or formula.area in among)
            and now.of(formula.text, formula.area.sheet) != then
        ]


def thaw(book: FileBook, note: Note) -> Thawed:
    workbook = book.workbook
    thawed = Thawed(lost=list(note.unreadable))
    if note.formulas:
        unmark(book)
        say_live(book)
    records = as_frozen(book, note.formulas)
    _thaw_outside_cells(book, [frozen for frozen in records if frozen.stand_in], thawed)

    sheets = set(workbook.worksheets())
    in_cells = [frozen for frozen in records if not frozen.stand_in]
    mark = spill_mark(workbook) if any(frozen.kind == "spill" for frozen in in_cells) else ""
    formulas = []
    for frozen in in_cells:
        try:
            area = _untouched_cells(book, frozen, sheets)
            text, tracked = frozen.formula, frozen.tracked[1:]
            if tracked != references(text, area.sheet):
                text = followed(text, area.sheet, _moved(frozen, tracked))
        except _KeptError as reason:
            told = thawed.overwritten if isinstance(reason, _OverwrittenError) else thawed.lost
            told.append(_with_formula(str(reason), frozen))
            continue
        formulas.append(
            Formula(text, area, frozen.kind != "value", mark if frozen.kind == "spill" else "")
        )
        thawed.fingerprints.append((formulas[-1], frozen.inputs))

    for formula in formulas:
        sheet = workbook.sheet(formula.area.sheet)
        sheet.remove_formulas(formula.area)
        sheet.set_formula(formula)
    unpin_references(workbook, [formula.area for formula in formulas if formula.spill_mark])
    thawed.restored += len(formulas)
    if note.stopped_link_updates and "updateLinks" in workbook.section("workbookPr").attrib:
        del workbook.section("workbookPr").attrib["updateLinks"]
    return thawed


def _untouched_cells(book: FileBook, frozen: Frozen, sheets: set[str]) -> Area:
    own = frozen.tracked[0] if frozen.tracked else None
    area = area_of(own.text, name) if own and (name := own.sheet) in sheets else None
    if area is None:
        raise _KeptError(tr("The cell that was {cell} has been deleted", cell=frozen.where))
    if [len(row) for row in frozen.values] != [area.width] * area.height:
        raise _KeptError(
            tr("{cells} had rows or columns inserted or deleted, and is kept as values", cells=area)
        )

    sheet = book.workbook.sheet(area.sheet)
    former = (value for row in frozen.values for value in row)
    for (row, column), value in zip(positions(area), former, strict=True):
        formula, now = sheet.formula_at(row, column), sheet.value(row, column)
        is_typed = formula and (formula.is_array or not _CONSTANT.fullmatch(formula.text))
        if is_typed or not same_value(value, now, _SAVED_DIGITS):
            message = _OVERWRITTEN if area.height == area.width == 1 else _PARTLY_OVERWRITTEN
            cell = Area(area.sheet, row, column)
            typed = f"={formula.text}" if formula else shown(now)
            raise _OverwrittenError(
                tr(message, cell=cell, old=shown(value), new=typed, cells=area.address)
            )
    return area


def _moved(frozen: Frozen, tracked: Sequence[Token | None]) -> list[Token]:
    moved = [token for token in tracked if token]
    if not len(moved) == len(tracked) == len(references(frozen.formula, "")):
        raise _KeptError(
            tr("Cells that {place} read have been deleted, so it stays frozen", place=frozen.where)
        )
    return moved


def _thaw_outside_cells(book: FileBook, formulas: list[Frozen], thawed: Thawed) -> None:
    by_mark = {frozen.stand_in: frozen for frozen in formulas}
    reasons = {
        mark: tr("There is no longer {place} as it was sent", place=frozen.where)
        for mark, frozen in by_mark.items()
    }

    def original(site: Site) -> str:
        marks = [token.text for token in tokens(site.text) if token.text in by_mark]
        if not marks:
            return site.text
        frozen = by_mark[marks[0]]
        try:
            moved = _moved(frozen, frozen.tracked)
        except _KeptError as reason:
            reasons[marks[0]] = str(reason)
            return site.text
        reasons.pop(marks[0], None)
        return followed(frozen.formula, site.sheet, moved, is_name=site.kind == NAME)

    rewrite_sites(book.workbook, original)
    thawed.restored += len(formulas) - len(reasons)
    thawed.lost += (_with_formula(reason, by_mark[mark]) for mark, reason in reasons.items())


def _with_formula(reason: str, frozen: Frozen) -> str:
    return tr("{reason}. The formula was ={formula}", reason=reason, formula=frozen.formula)
