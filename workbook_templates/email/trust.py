"""What sending, receiving and verifying need to know of a projection workbook."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from kpension import __version__
from kpension.laboratory import Progress
from kpension.language import tr
from udfs.machinery.cells import Cell
from workbook_templates.book import Book
from workbook_templates.email.mismatches import Mismatch, mismatches
from workbook_templates.email.report import shown
from workbook_templates.projection import (
    WorkbookError,
    band_warnings,
    frozen_blocks,
    inputs_changed,
    is_ours,
    run_projection,
    says_the_same,
    write_file,
)
from workbook_templates.projection.analyses import ANALYSES, PROJECTION, RECORD, Analysis
from workbook_templates.projection.bands import CHECKS
from workbook_templates.projection.identity import reader_of
from workbook_templates.projection.laboratory.study import part_of
from workbook_templates.projection.refreshing import STUDIES
from workbook_templates.projection.tables import Write
from workbook_templates.xlsx import FileBook
from workbook_templates.xlsx.sheet import Formula

_NEAR_ZERO, _OF_LARGEST = 1e-6, 1e-12


@dataclass
class Rerun:
    """How a workbook's results compare with fresh runs."""

    checked: int = 0
    mismatches: list[Mismatch] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    """What the workbook's own checks find, other than changed inputs."""
    stale: list[Analysis] = field(default_factory=list)
    """Those whose inputs have changed since they were run."""
    never_run: list[Analysis] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)
    provenance: list[str] = field(default_factory=list)

    def compare(self, book: Book, figures: Iterable[Write]) -> None:
        for area, block in figures:
            self.checked += sum(cell is not None for row in block for cell in row)
            for mismatch in mismatches(area, book.read(area), block):
                column = (row[mismatch.cell.column - area.column] for row in block)
                if not (_is_reworded(mismatch) or _is_near_zero(mismatch, column)):
                    self.mismatches.append(mismatch)


def _is_near_zero(mismatch: Mismatch, column: Iterable[Cell]) -> bool:
    """A fund that is all but used up keeps the last digits' error of its larger years."""
    stored, fresh = mismatch.stored, mismatch.rerun
    if not (isinstance(stored, float) and isinstance(fresh, float)):
        return False
    gap = abs(stored - fresh)
    return gap <= _NEAR_ZERO * abs(fresh) and any(
        isinstance(cell, float) and gap <= _OF_LARGEST * abs(cell) for cell in column
    )


def _is_reworded(mismatch: Mismatch) -> bool:
    stored, fresh = mismatch.stored, mismatch.rerun
    return isinstance(stored, str) and isinstance(fresh, str) and says_the_same(stored, fresh)


def refuse_newer_format(book: Book) -> None:
    """A newer workbook may call functions that this version would not know to freeze."""
    if is_ours(book):
        reader_of(book)


def rerun(book: FileBook, progress: Progress | None) -> Rerun:
    """Run the projection, and each analysis that the workbook does not itself mark as stale."""
    found = Rerun()
    if not is_ours(book):
        return found
    run, record = run_projection(book), reader_of(book).locate(RECORD)
    found.compare(book, run.figures)
    found.faults = band_warnings(book)
    for analysis in (PROJECTION, *(study.analysis for study in STUDIES)):
        if inputs_changed(book, analysis):
            was_run = not record.lacking(["hash"], [analysis.key]) and record.value(
                "hash", analysis.key
            )
            (found.stale if was_run else found.never_run).append(analysis)
    for number, study in enumerate(STUDIES):
        if study.analysis not in found.stale + found.never_run:
            try:
                share = part_of(progress, number / len(STUDIES), (number + 1) / len(STUDIES))
                found.compare(book, study.run(book, share).figures)
            except WorkbookError as error:
                found.unchecked.append(f"{button_of(study.analysis)}: {error}")
    found.provenance = _provenance(
        book, run.result.assumptions.fingerprint(), bool(found.mismatches)
    )
    return found


def member_copy(book: FileBook) -> list[Write]:
    """What lets the bands watch the Member sheet once it is frozen."""
    with contextlib.suppress(WorkbookError):
        return frozen_blocks(book)
    return []


def update_bands(book: FileBook, blocks: Sequence[Write] = ()) -> None:
    """Store what the bands now say. One that cannot be read is left to the spreadsheet."""
    with contextlib.suppress(WorkbookError):
        if is_ours(book):
            write_file(book, blocks)
    book.drop_stale_results()


def own_checks(book: FileBook) -> list[Formula]:
    """The formulas of the bands, whose results `rerun` works out in its own way."""
    names = book.names()
    checks = (CHECKS.name, *(analysis.status_name for analysis in ANALYSES))
    areas = (names[name] for name in checks if name in names)
    return [f for area in areas for f in book.workbook.sheet(area.sheet).formulas_in(area)]


def button_of(analysis: Analysis) -> str:
    return tr(analysis.button)


def _provenance(book: FileBook, fingerprint: str, differs: bool) -> list[str]:
    """What the run record says, and which cause of any difference it points to."""
    record = reader_of(book).locate(RECORD)
    if record.lacking(["version", "time", "hash"], [PROJECTION.key]):
        return [tr("The workbook has no record of a run.")]
    version, time, recorded = (record.value(r, PROJECTION.key) for r in ("version", "time", "hash"))
    notes = [
        tr(
            "It was last run at {time} by kpension {version}.",
            time=shown(time),
            version=shown(version),
        )
    ]
    if recorded != fingerprint:
        notes.append(tr("Its inputs have changed since that run."))
    elif differs and version != __version__:
        notes.append(
            tr(
                "Its inputs are those of that run, but this is kpension {ours}, whose model may "
                "differ. Verify it with {theirs} to rule out edited results.",
                ours=__version__,
                theirs=shown(version),
            )
        )
    elif differs:
        notes.append(tr("Its inputs are those of that run, so the results were edited afterwards."))
    return notes
