"""The band under each title: its native formulas, and what they give for a file.

A check on the Notes sheet is 1 if its table differs from the last run's copy, and else 0. A band
is green if its analysis's checks are all 0. The projection's also covers the results of the other
analyses and the Member sheet, so that it vouches for the whole workbook.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property

from kpension.language import both, korean, noted, tr
from workbook_templates.projection import layout
from workbook_templates.projection.analyses import (
    ANALYSES,
    PROJECTION,
    RECONCILED,
    UNRECONCILED,
    Analysis,
)
from workbook_templates.projection.copies import Copy, as_array
from workbook_templates.projection.freshness import (
    ASSUMPTIONS,
    CHECKS,
    FROZEN_MEMBER,
    INPUT_COPIES,
    RESULT_COPIES,
    RESULTS_WATCHED_SINCE,
    Freshness,
    input_copies,
)
from workbook_templates.projection.identity import reader_of
from workbook_templates.projection.reading import HEADINGS_SEARCHED
from workbook_templates.projection.tables import Table, Write
from workbook_templates.xlsx import FileBook
from workbook_templates.xlsx.addresses import positions

UP_TO_DATE = "OK"
BETWEEN = "  ·  "

# Format 1 workbooks have the first four in their formulas, in both languages.
_GOOD = noted("results match the inputs")
_ALL_GOOD = noted("results match the inputs; people and money add up")
_STALE = noted("Inputs have changed since the run: click {button}")
_UNBALANCED = noted("People or money do not add up: do not use these results")
_ALTERED = noted("Results were typed over, moved or half written: click {button}")
_MEMBER = noted("A figure on the Member sheet no longer follows from its inputs: undo that change")
BROKEN = noted("A check was typed over or deleted: undo that, or start a new workbook")
_DELETED_RANGE = 4
"""ERROR.TYPE of #REF!."""


def said(message: str, analysis: Analysis = PROJECTION) -> str:
    """A message as a band shows it."""
    if message in (_GOOD, _ALL_GOOD):
        return f"{UP_TO_DATE}: {both(message, BETWEEN)}"
    english = message.format(button=analysis.button)
    return BETWEEN.join((english, korean(message, button=korean(analysis.button))))


def _faults(analysis: Analysis) -> Iterator[tuple[str, Analysis, Copy]]:
    """What a band says of the figures of each copy that it covers, if they have changed."""
    for each in ANALYSES if analysis is PROJECTION else (analysis,):
        yield _ALTERED, each, RESULT_COPIES[each.key]
    if analysis is PROJECTION:
        yield _MEMBER, analysis, FROZEN_MEMBER


def _good(analysis: Analysis) -> str:
    return said(_ALL_GOOD if analysis is PROJECTION else _GOOD)


def input_check(copy: Copy, table: Table, headings: str = "") -> str:
    """The array formula of a table of inputs. A grid gives the whole row of its `headings`."""
    changes = copy.differs_formula(table)
    if headings:
        searched = f"INDEX({headings},1,1):INDEX({headings},1,{HEADINGS_SEARCHED})"
        years = "SUM(--ISNUMBER(-LEFT({},1)))".format
        changes += f"+ABS({years(searched)}-{years(f'INDEX({table.name},1,0)')})"
    return "=" + as_array(f"IFERROR(SIGN({changes}),1)")


def result_check(copy: Copy, table: Table) -> str:
    """The array formula of a table of results. One that was deleted shows no wrong figure."""
    changed = f"IFERROR(SIGN({copy.differs_formula(table)}),1)"
    if table is layout.RESULTS:
        return "=" + as_array(changed)
    if table is layout.MEMBER:
        figures = layout.MEMBER_FIGURES_NAME
        typed = f"SUM(ISNUMBER({figures})*(1-_xlfn.ISFORMULA({figures})))"
        changed = f"IF(IFERROR({typed},0)=0,0,{changed})"
    deleted = f"IFERROR(ERROR.TYPE(ROWS({table.name})),0)={_DELETED_RANGE}"
    return "=" + as_array(f"IF({deleted},0,{changed})")


def status_formula(
    analysis: Analysis, checks_of: Callable[[Copy], list[str]], record: Mapping[str, str]
) -> str:
    """The status of an analysis, given the references to the checks and to its record's cells."""

    def any_of(*copies: Copy) -> str:
        return f"SUM({','.join(cell for copy in copies for cell in checks_of(copy))})>0"

    inputs, faults = input_copies(analysis), list(_faults(analysis))
    checks = (cell for copy in (*inputs, *(f[2] for f in faults)) for cell in checks_of(copy))
    other_run = f"IFERROR(NOT(EXACT({record['hash']},INDEX({ASSUMPTIONS.name},1,1))),TRUE)"
    cases = [
        (f"NOT(AND({','.join(f'_xlfn.ISFORMULA({cell})' for cell in checks)}))", said(BROKEN)),
        (f"OR({any_of(*inputs)},{other_run})", said(_STALE, analysis)),
        (f'{record["reconciled"]}<>"{RECONCILED}"', said(_UNBALANCED)),
        *((any_of(copy), said(message, whose)) for message, whose, copy in faults),
    ]
    tests = "".join(f'IF({test},"{text}",' for test, text in cases)
    return f'=IFERROR({tests}"{_good(analysis)}"{")" * len(cases)},"{said(BROKEN)}")'


class Bands:
    """What those formulas give for a file, in which nothing calculates them."""

    def __init__(self, book: FileBook) -> None:
        self._book = book
        self.reader = reader_of(book)
        self._freshness = Freshness(self.reader)
        self._watches_results = self.reader.version >= RESULTS_WATCHED_SINCE
        self._checks = self.reader.locate(CHECKS) if CHECKS.name in self.reader.names else None

    def status(self, analysis: Analysis) -> str:
        if self._watches_results and self._is_broken(analysis):
            return said(BROKEN)
        if self._freshness.is_stale(analysis):
            return said(_STALE, analysis)
        if self._freshness.recorded(analysis, "reconciled") != RECONCILED:
            return said(_UNBALANCED)
        found = (said(text, whose) for text, whose, copy in _faults(analysis) if self._any(copy))
        return next(found, _good(analysis))

    def warnings(self) -> list[str]:
        """Every reason not to trust the figures, other than that inputs have changed."""
        found = [
            tr(message, button=tr(whose.button))
            for message, whose, copy in _faults(PROJECTION)
            if self._any(copy)
        ]
        if any(self._freshness.recorded(each, "reconciled") == UNRECONCILED for each in ANALYSES):
            found.append(tr(_UNBALANCED))
        if self._is_broken(PROJECTION):
            found.append(tr(BROKEN))
        return [f"{sentence}." for sentence in found]

    def check_results(self) -> list[Write]:
        """The value of each check, in its cell."""
        flags = {key: float(flag) for key, flag in self._altered.items()} | {
            copy.check_key(table): float(self._freshness.has_changed(copy, table))
            for copy in INPUT_COPIES.values()
            for table in self._checked(copy)
        }
        checks = self._checks
        return checks.blocks(list(flags), {"changed": list(flags.values())}) if checks else []

    def _checked(self, copy: Copy) -> list[Table]:
        rows = self._checks.rows if self._checks else {}
        return [table for table in copy.tables_in(self.reader) if copy.check_key(table) in rows]

    def _any(self, copy: Copy) -> bool:
        return any(self._altered.get(copy.check_key(table)) for table in copy.tables)

    @cached_property
    def _altered(self) -> dict[str, bool]:
        return {
            copy.check_key(table): self._is_altered(copy, table)
            for copy in (*RESULT_COPIES.values(), FROZEN_MEMBER)
            for table in self._checked(copy)
        }

    def _is_altered(self, copy: Copy, table: Table) -> bool:
        if table.name not in self.reader.names:
            defined = (name.name for name in self._book.workbook.defined_names())
            return table is layout.RESULTS or table.name not in defined
        if table is layout.MEMBER and not has_typed_member_figures(self._book):
            return False
        return copy.differs(self.reader, table)

    def _is_broken(self, analysis: Analysis) -> bool:
        band = self.reader.names.get(analysis.status_name)
        formulas = self._book.workbook.sheet(band.sheet).formulas_in(band) if band else []
        if band and (not formulas or "#REF!" in formulas[0].text):
            return True
        if not self._checks or self._checks.lacking(columns=["changed"]):
            return True
        live = self._book.workbook.sheet(self._checks.area.sheet).formulas
        copies = (*input_copies(analysis), *(copy for *_, copy in _faults(analysis)))
        keys = [copy.check_key(table) for copy in copies for table in self._checked(copy)]
        cells = (self._checks.cell(key, "changed") for key in keys)
        return any((cell.row, cell.column) not in live for cell in cells)


def has_typed_member_figures(book: FileBook) -> bool:
    """Whether the Member sheet has a plain number in the place of a formula."""
    if not (area := book.names().get(layout.MEMBER_FIGURES_NAME)):
        return False
    sheet = book.workbook.sheet(area.sheet)
    live = {place for formula in sheet.formulas_in(area) for place in positions(formula.area)}
    return any(isinstance(sheet.value(*p), float) for p in positions(area) if p not in live)
