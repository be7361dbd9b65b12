"""Checking the formulas that need the add-in, those they read, and those that read them.

Each is worked out from the stored results of the formulas that it reads, which are checked in
their turn; so the order is free, and like calls can be made together. Only a formula without a
usable result has to be worked out before those that read it.
"""

from __future__ import annotations

import contextlib
import itertools
from collections import defaultdict, deque
from collections.abc import Sequence
from dataclasses import dataclass, field

from kpension.laboratory import Progress
from kpension.language import tr
from udfs.machinery.cells import CellError
from workbook_templates.book import Area, Block
from workbook_templates.email.calculating.batching import Calls, QueuedError
from workbook_templates.email.calculating.grid import Grid, flat
from workbook_templates.email.calculating.interpreter import Interpreter
from workbook_templates.email.calculating.values import CIRCLE, UncheckableError
from workbook_templates.email.mismatches import Mismatch, mismatches
from workbook_templates.xlsx import UNCALCULATED, FileBook
from workbook_templates.xlsx.dependents import dependents, places
from workbook_templates.xlsx.sheet import Formula

_AT_ONCE = 1024
# The second is what a computer without the add-in stores.
_NO_RESULT = {UNCALCULATED.code, "#NAME?"}


@dataclass
class Findings:
    checked: int = 0
    """The number of cells that were compared."""
    stale: list[Mismatch] = field(default_factory=list)
    cured: list[Mismatch] = field(default_factory=list)
    """Cells that held an error, and now hold their result."""
    filled: list[Area] = field(default_factory=list)
    """Formulas that had no result, and now have one."""
    unchecked: defaultdict[str, list[Area]] = field(default_factory=lambda: defaultdict(list))
    """The formulas that cannot be worked out, by the sentence that says why."""


def recalculate(
    book: FileBook, ours: Sequence[Formula], apart: Sequence[Formula], progress: Progress | None
) -> Findings:
    """Check formulas against the file, and store the results that it lacks or has as errors.

    Those `apart` are checked in another way, and are not followed.
    """
    if not ours:
        return Findings()
    cells = (place for formula in ours for place in places(formula.area))
    readers = dependents(book.workbook, cells, among=book.workbook.formulas(but=[*ours, *apart]))
    return _Recalculation(book, [*sorted(ours, key=_by_column), *readers]).run(progress)


def calculate_alone(book: FileBook, formulas: Sequence[Formula]) -> None:
    """Store the results that some formulas lack, and leave those that read them."""
    _Recalculation(book, formulas).run(None)


def _has_result(block: Block) -> bool:
    return _NO_RESULT.isdisjoint(_errors(block))


def _errors(block: Block) -> list[str]:
    return [cell.code for row in block for cell in row if isinstance(cell, CellError)]


def _by_column(formula: Formula) -> tuple[int, int]:
    return formula.area.column, formula.area.row


class _FirstError(Exception):
    """Another formula has to be worked out first."""

    def __init__(self, formula: Formula) -> None:
        self.formula = formula


class _Recalculation:
    def __init__(self, book: FileBook, formulas: Sequence[Formula]) -> None:
        self._book, self._findings = book, Findings()
        self._grid = Grid(book.workbook, self._meet)
        self._calls = Calls(self._grid)
        self._interpreter = Interpreter(book.workbook, self._grid, self._calls)
        self._queue: deque[Formula] = deque()
        self._is_readable: dict[int, bool] = {}
        self._done: set[int] = set()
        for formula in formulas:
            self._enrol(formula)

    def run(self, progress: Progress | None) -> Findings:
        while self._queue:
            if progress:
                progress(len(self._done) / len(self._is_readable))
            batch = [self._queue.popleft() for _ in range(min(_AT_ONCE, len(self._queue)))]
            while batch := list(itertools.filterfalse(self._settle, batch)):
                self._calls.answer()
            self._calls.forget()
        return self._findings

    def _enrol(self, formula: Formula) -> None:
        self._is_readable[id(formula)] = not _errors(self._stored(formula))
        self._queue.append(formula)
        self._grid.allow_for(formula.area.height * formula.area.width)

    def _meet(self, formula: Formula) -> None:
        if id(formula) not in self._is_readable:
            self._enrol(formula)
        if not self._is_readable[id(formula)]:
            raise _FirstError(formula)

    def _settle(self, first: Formula) -> bool:
        """Work out a formula and all that it waits for; False if it now waits for a call."""
        chain = {} if id(first) in self._done else {id(first): first}
        waiting = list(chain.values())
        while waiting:
            formula = waiting[-1]
            try:
                self._check(formula)
            except QueuedError:
                if formula is first:
                    return False
                self._calls.answer()
                continue
            except _FirstError as error:
                if id(error.formula) not in chain:
                    chain[id(error.formula)] = error.formula
                    waiting.append(error.formula)
                    continue
                self._give_up(formula, tr(CIRCLE))
            except UncheckableError as error:
                self._give_up(formula, str(error))
            self._done.add(id(waiting.pop()))
            self._is_readable[id(formula)] = True
        return True

    def _check(self, formula: Formula) -> None:
        area, findings = formula.area, self._findings
        fresh, stored = self._interpreter.result(formula), self._stored(formula)
        if fresh == stored:
            findings.checked += area.height * area.width
            return
        if not formula.is_array and stored[0][0] is UNCALCULATED and type(fresh[0][0]) is float:
            self._book.store_results(area, fresh)
            findings.filled.append(area)
            return
        if not _has_result(stored) and _has_result(fresh):
            self._book.store_results(area, fresh)
            # Some programs store no result for a cell that shows nothing.
            pairs = zip(flat(stored), flat(fresh), strict=True)
            if any(new != "" for old, new in pairs if isinstance(old, CellError)):
                findings.filled.append(area)
                return
            stored = [["" if cell is UNCALCULATED else cell for cell in row] for row in stored]
        if differing := mismatches(area, stored, fresh):
            with contextlib.suppress(UncheckableError):
                differing = mismatches(
                    area, stored, fresh, self._interpreter.rounding_error(formula)
                )
        findings.checked += area.height * area.width
        for mismatch in differing:
            if isinstance(mismatch.stored, CellError):
                findings.cured.append(mismatch)
                self._book.store_results(mismatch.cell, [[mismatch.rerun]])
            else:
                findings.stale.append(mismatch)

    def _give_up(self, formula: Formula, reason: str) -> None:
        self._findings.unchecked[reason].append(formula.area)
        if not _has_result(self._stored(formula)):
            self._book.forget_results([formula.area])

    def _stored(self, formula: Formula) -> Block:
        return self._grid.sheet(formula.area.sheet).block(formula.area)
