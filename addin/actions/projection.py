"""New workbook, Run projection and the buttons of the reform laboratory."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import Any

from addin.actions.writing import Blocks, bind_formulas, write_all
from addin.host import Host, OpenBook
from kpension import InputError
from kpension.language import tr
from workbook_templates import projection
from workbook_templates.book import Area, Book
from workbook_templates.projection.laboratory import brief_layout
from workbook_templates.projection.laboratory.study import Study
from workbook_templates.projection.refreshing import stale_blocks

Progress = Callable[[float], None]

# Each report of progress is a call across to the program.
_SECONDS_BETWEEN_REPORTS = 0.2


def new(host: Host) -> None:
    with host.scratch() as folder:
        projection.new_workbook(folder / "projection.xlsx")
        bind_formulas(host, host.open_untitled(folder / "projection.xlsx"))


def run(host: Host) -> None:
    project(host, host.book)


def project(host: Host, book: OpenBook) -> None:
    _calculate(host, book, tr("Projecting"), lambda book, _: projection.result_blocks(book))


def refresh(host: Host) -> None:
    if not _calculate(host, host.book, tr("Refreshing"), stale_blocks):
        host.tell(tr("Every result is up to date already."))


def compare(host: Host) -> None:
    _study(host, tr("Comparing scenarios"), projection.COMPARE)


def solve(host: Host) -> None:
    _study(host, tr("Solving"), projection.SOLVE)


def sensitivity(host: Host) -> None:
    _study(host, tr("Measuring sensitivity"), projection.SENSITIVITY)


def simulate(host: Host) -> None:
    _study(host, tr("Simulating"), projection.SIMULATE)


def _study(host: Host, task: str, study: Study[Any]) -> None:
    blocks = _calculate(host, host.book, task, study.blocks)
    if not _is_on_brief(host.book, blocks):
        host.book.select(Area(blocks[0][0].sheet, 0, 0))
    if left_out := study.left_out(host.book):
        host.tell("\n".join(left_out))


def _is_on_brief(book: OpenBook, blocks: Blocks) -> bool:
    """Whether the user is looking at the Brief, and it has just been written."""
    brief = book.names().get(brief_layout.CHOICES.name)
    if not brief or all(area.sheet != brief.sheet for area, _ in blocks):
        return False
    selected = book.selection()
    return selected is not None and selected.sheet == brief.sheet


def _calculate(
    host: Host, book: OpenBook, task: str, blocks_of: Callable[[Book, Progress], Blocks]
) -> Blocks:
    reported = time.monotonic()

    def progress(fraction: float) -> None:
        nonlocal reported
        if time.monotonic() - reported > _SECONDS_BETWEEN_REPORTS:
            host.progress(task, fraction)
            reported = time.monotonic()

    if not projection.is_ours(book):
        raise InputError(
            tr(
                "This is not a kpension projection workbook, so nothing was changed. Switch to "
                "one, or press New workbook."
            )
        )
    host.progress(task, 0)
    book.calculate()  # an input may be the user's own formula
    blocks = blocks_of(book, progress)
    host.progress(task, 1)
    write_all(book, blocks)
    return blocks
