"""From a file or a pasted block to the writes that put its figures in a workbook."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from kpension import InputError, values
from kpension.language import tr
from udfs.machinery.headings import quoted
from udfs.machinery.history import names_a_history
from workbook_templates import projection
from workbook_templates.book import Area, Block, Book
from workbook_templates.importing.crosstab import Crosstab, crosstab
from workbook_templates.importing.earnings import history_block
from workbook_templates.importing.kinds import EARNINGS, KINDS, READERS, kind_of, narrowed
from workbook_templates.importing.reading import Reading
from workbook_templates.importing.sources import Source, pasted, read_sources
from workbook_templates.projection.identity import reader_of
from workbook_templates.projection.reading import Inputs
from workbook_templates.xlsx import FileBook, check_target
from workbook_templates.xlsx.addresses import COLUMNS, ROWS
from workbook_templates.xlsx.tabs import add_sheet

_EARNINGS_SHEET = (
    '<dimension ref="A1"/><cols><col min="1" max="5" width="34" customWidth="1"/></cols>'
    "<sheetData/>"
)


@dataclass(frozen=True)
class Choices:
    """What to take from a table that holds more than is wanted."""

    years: Collection[int] = ()
    only: Sequence[str] = ()
    """Labels that an entry must have, such as a variant or a region."""
    sheet: str | None = None
    level: str | None = None
    """`table` or `yearly`: which of them sets the level of mortality, fertility or migration."""


_USUAL = Choices()


@dataclass(frozen=True)
class Imported:
    """The writes that bring a table in, none of them made yet, and what to tell the user."""

    kind: str
    blocks: list[tuple[Area, Block]]
    notes: list[str]

    def lines(self) -> list[str]:
        rerun = (
            []
            if self.kind == EARNINGS
            else [tr("Run the projection to bring its results up to date.")]
        )
        return [*self.notes, *rerun]


def import_blocks(
    book: Book,
    path: Path | str,
    kind: str | None = None,
    at: Area | None = None,
    choices: Choices = _USUAL,
) -> Imported:
    """Read a CSV or .xlsx file. An earnings history goes to empty cells from `at` on."""
    return _imported(book, read_sources(Path(path), choices.sheet), kind, at, choices)


def paste_blocks(
    book: Book, area: Area, kind: str | None = None, choices: Choices = _USUAL
) -> Imported:
    """Read a table pasted anywhere in the workbook. An earnings history goes to its right."""
    beside = area.cell(0, area.width + 1)
    return _imported(book, [pasted(book, area)], kind, beside, choices)


def import_file(
    source: Path, kind: str, table: Path, target: Path, choices: Choices = _USUAL
) -> Imported:
    """Write a copy of a workbook with a table in it. An earnings history gets a new sheet."""
    check_target(target, source, table)
    book, at = FileBook.open(source), None
    if values.choice(kind, KINDS) == EARNINGS:
        at = Area(add_sheet(book.workbook, "Earnings", _EARNINGS_SHEET).name, 0, 0)
    imported = import_blocks(book, table, kind, at, choices)
    if at:
        book.write(*imported.blocks[0])
    else:
        projection.write_file(book, imported.blocks)
    book.save_copy(target)
    return imported


def _imported(
    book: Book, sources: list[Source], kind: str | None, at: Area | None, choices: Choices
) -> Imported:
    kind = values.choice(kind, KINDS) if kind else None
    sources = sorted(sources, key=lambda source: -len(source.rows))
    histories = [source for source in sources if names_a_history(source.rows)]
    if kind == EARNINGS:
        filled = [source for source in sources if len(source.rows) > 1]
        return _history(book, _only(histories or filled or sources), at, choices)
    try:
        table = _only_table(sources)
    except InputError:
        if kind or not histories:
            raise
        return _history(book, _only(histories), at, choices)
    for word in choices.only:
        table = narrowed(table, word)
    kind = kind or kind_of(table)
    if kind == EARNINGS:
        return _history(book, table.source, at, choices)
    reading = Reading(table, Inputs(reader_of(book)).readable, choices.years, choices.level)
    changes = READERS[kind](reading)
    return Imported(kind, projection.input_blocks(book, changes), reading.notes)


def _only_table(sources: list[Source]) -> Crosstab:
    tables, faults = {}, []
    for source in sources:
        try:
            tables[source.name] = crosstab(source)
        except InputError as error:
            faults.append(error)
    if faults and not tables:
        raise faults[0]
    dated = [t for t in tables.values() if any(entry.years or entry.ages for entry in t.entries)]
    return tables[_only([table.source for table in dated or tables.values()]).name]


def _only(sources: list[Source]) -> Source:
    if not sources:
        raise InputError(tr("the file has no visible sheet of figures"))
    if sources[1:]:
        sheets = quoted(source.sheet for source in sources)
        raise InputError(
            tr(
                "several sheets hold a table ({sheets}); delete all but one, or name it with "
                "--sheet in `kpension import`",
                sheets=sheets,
            )
        )
    return sources[0]


def _history(book: Book, source: Source, at: Area | None, choices: Choices) -> Imported:
    block, notes = history_block(source, choices.only)
    if at is None:
        raise InputError(tr("select the empty cell where the earnings history should begin"))
    area = Area(at.sheet, at.row, at.column, len(block), len(block[0]))
    fits = area.row + area.height <= ROWS and area.column + area.width <= COLUMNS
    if not fits or not all(values.is_blank(cell) for row in book.read(area) for cell in row):
        raise InputError(
            tr(
                "the earnings history needs {area} to be empty; clear it or choose other cells",
                area=area,
            )
        )
    history = Area(at.sheet, at.row + 1, at.column, area.height - 1, area.width)
    summary = tr(
        "Earnings for {months:.0f} months from {first:.0f} to {last:.0f} are in {cells}. Give that "
        "range to NPS_HISTORY_BENEFIT and its family.",
        months=sum(values.number(row[2]) for row in block[1:] if row[1]),
        first=block[1][0],
        last=block[-1][0],
        cells=history,
    )
    return Imported(EARNINGS, [(area, block)], [summary, *notes])
