"""Prepare for email: a copy that opens anywhere, with every number and no need of the add-in."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from kpension import InputError
from kpension.laboratory import Progress
from kpension.language import plural, tr
from workbook_templates.book import Area
from workbook_templates.email.calculating import recalculate
from workbook_templates.email.calculating.values import NOT_AVAILABLE
from workbook_templates.email.copies import place_copy
from workbook_templates.email.doubts import Doubts
from workbook_templates.email.freezing import formulas_needing_addin, freeze
from workbook_templates.email.links import external_links, rebind
from workbook_templates.email.marks import mark
from workbook_templates.email.native import make_live
from workbook_templates.email.note import NOTE_SHEET, Frozen, Note, counts, take_note, write_note
from workbook_templates.email.opening import open_on_summary, say_frozen
from workbook_templates.email.report import Report, indented, listed
from workbook_templates.email.thawing import thaw
from workbook_templates.email.traces import parts_naming_folders, remove_folders, remove_macros
from workbook_templates.email.trust import (
    Rerun,
    member_copy,
    own_checks,
    refuse_newer_format,
    rerun,
    update_bands,
)
from workbook_templates.email.verification import unchecked_formulas
from workbook_templates.projection import WorkbookError
from workbook_templates.projection.member import unchanged_figures
from workbook_templates.xlsx import UNCALCULATED, FileBook, check_target, write_atomically
from workbook_templates.xlsx.disk import check_size
from workbook_templates.xlsx.memory import within_memory
from workbook_templates.xlsx.package import Package
from workbook_templates.xlsx.sheet import Formula
from workbook_templates.xlsx.workbook import Workbook


class _Copy(NamedTuple):
    data: bytes
    done: tuple[str, ...]
    warnings: tuple[str, ...]


@within_memory
def share(source: Path | str, target: Path | str) -> Report:
    """Write a copy of `source` in which the cells that call our functions are values."""
    source, target = Path(source), Path(target)
    check_target(target, source)
    if target.suffix.lower() != ".xlsx":
        raise InputError(
            tr("the copy is a plain workbook, so give {file} the ending .xlsx", file=target.name)
        )
    copy = _inspected(_prepared(source, None))
    write_atomically(target, copy.data)
    return Report(target, copy.done, copy.warnings)


@within_memory
def share_beside(source: Path, original: Path, progress: Progress | None = None) -> Report:
    """Share `source` under the usual name for a copy of `original`."""
    copy = _inspected(_prepared(source, progress))
    placed = place_copy(copy.data, original)
    return Report(placed.target, copy.done + placed.done, placed.warnings + copy.warnings)


def _prepared(source: Path, progress: Progress | None) -> _Copy:
    book = FileBook.open(source)
    workbook = book.workbook
    refuse_newer_format(book)
    try:
        run, is_readable = rerun(book, progress), True
    except WorkbookError as error:
        run, is_readable = Rerun(faults=[str(error)]), False

    private = run.faults + _undo_earlier_sharing(book)
    formulas = formulas_needing_addin(workbook)  # before the slow steps, as it may refuse
    rebind(workbook)
    formulas = [_as_it_is_now(workbook, formula) for formula in formulas]
    found = recalculate(book, formulas, own_checks(book), progress)
    unchecked = run.unchecked + unchecked_formulas(workbook, found)
    unknown = _without_results(workbook, formulas)
    for area in unknown:
        book.store_results(area, [[NOT_AVAILABLE] * area.width] * area.height)
    book.drop_stale_results(but=formulas)
    watched = member_copy(book)
    figures = unchanged_figures(book)
    frozen = freeze(workbook, formulas)
    make_live(book, figures, frozen)
    say_frozen(book)
    update_bands(book, watched)
    open_on_summary(book)

    done = _what_became_of(frozen)
    if remove_macros(workbook):
        done.append(tr("Removed the macros."))
    if shortened := remove_folders(workbook):
        done.append(tr("Removed the folders from links to {files}.", files=listed(shortened)))
    if unchecked:
        done += [tr("Not checked:"), *indented(unchecked)]
    if own := _without_results(workbook, list(workbook.formulas())):
        workbook.ask_for_recalculation()
        private.append(
            tr(
                "Formulas of your own were never calculated: {cells}. A spreadsheet calculates "
                "them on opening, but a preview shows them empty; open the copy and save it to "
                "cure that.",
                cells=listed(own),
            )
        )
    links = [link.file_name for link in external_links(workbook)]
    is_manual = workbook.calculation_setting("calcMode") == "manual"
    doubts = Doubts(run, is_readable, found, unknown, is_manual, links)
    write_note(
        book, Note(frozen, [], bool(links) and _stop_link_updates(workbook)), doubts.stored()
    )
    if unwatched := mark(book, frozen):
        done.append(
            tr(
                "These sheets have too many inputs to warn when one changes: {sheets}.",
                sheets=listed(unwatched),
            )
        )
    return _Copy(book.to_bytes(), tuple(done), (*doubts.warnings(), *private))


def _what_became_of(frozen: list[Frozen]) -> list[str]:
    count, native = counts(frozen)
    froze = plural(
        "Froze {count:,} formula; the sheet '{note}' lists them.",
        "Froze {count:,} formulas; the sheet '{note}' lists them.",
        count,
        note=NOTE_SHEET,
    )
    done = [froze] if count or not native else []
    if native:
        done.append(tr("The Member sheet stays live, with plain formulas."))
    return done


def _inspected(copy: _Copy) -> _Copy:
    """Refuse a copy too large to be restored, and warn of folders that it still names."""
    name = tr("the copy for email")
    check_size(copy.data, name)
    if parts := parts_naming_folders(Package(copy.data, name)):
        warning = tr(
            "Text that looks like a folder remains in {parts}. It is your own content, such as a "
            "cell, a comment or a data connection; remove it if it should not be seen.",
            parts=listed(parts),
        )
        return copy._replace(warnings=(*copy.warnings, warning))
    return copy


def _undo_earlier_sharing(book: FileBook) -> list[str]:
    note = take_note(book)
    if note is None:
        return []
    thawed = thaw(book, note)
    book.forget_results(thawed.edited_inputs(book.workbook))
    book.drop_stale_results()
    return thawed.warnings


def _as_it_is_now(workbook: Workbook, formula: Formula) -> Formula:
    area = formula.area
    return workbook.sheet(area.sheet).formula_at(area.row, area.column) or formula


def _without_results(workbook: Workbook, formulas: list[Formula]) -> list[Area]:
    areas = (formula.area for formula in formulas)
    return [a for a in areas if workbook.sheet(a.sheet).value(a.row, a.column) is UNCALCULATED]


def _stop_link_updates(workbook: Workbook) -> bool:
    """Keep Excel from asking the recipient about links; False if it was set so already."""
    settings = workbook.section("workbookPr")
    was_stopped = settings.get("updateLinks") == "never"
    settings.set("updateLinks", "never")
    return not was_stopped
