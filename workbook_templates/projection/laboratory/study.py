"""The steps that the laboratory's analyses share: settings in, work, findings out."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, Protocol, TypeVar

from kpension import InputError
from kpension.errors import Problem
from kpension.laboratory import Progress
from kpension.language import spoken, tr
from kpension.projection import Assumptions
from kpension.projection.inputs.declaration import Input
from udfs.machinery.cells import Cell
from workbook_templates.book import Book
from workbook_templates.projection.analyses import Analysis
from workbook_templates.projection.identity import origin_of, reader_of
from workbook_templates.projection.reading import Entry, assumptions_in, faults_of, single
from workbook_templates.projection.running import Run, recorded
from workbook_templates.projection.tables import (
    TOO_OLD,
    Fault,
    Reader,
    WorkbookError,
    Write,
)

Typed = Mapping[str, Cell]
"""Settings as they were typed, by key."""
_REMEMBERED = 2


class Findings(Protocol):
    @property
    def reconciles(self) -> bool:
        """Whether people and money add up in the projections behind them."""

    def to_dict(self) -> dict[str, Any]:
        """As plain values, ready for JSON."""

    def blocks(self, reader: Reader) -> list[Write]:
        """The writes that show them."""


Found = TypeVar("Found", bound=Findings)
Work = Callable[[Progress | None], Found]


@dataclass(frozen=True)
class Study(Generic[Found]):
    """An analysis. `prepare` checks its settings, and gives the work that remains to be done."""

    analysis: Analysis
    defaults: Callable[[Assumptions], Typed]
    prepare: Callable[[Assumptions, Typed], Work[Found]]
    _latest: dict[Hashable, Found] = field(default_factory=dict, compare=False, repr=False)

    def alone(self, assumptions: Assumptions, settings: Typed, progress: Progress | None) -> Found:
        """Without a workbook, with some settings in place of a new workbook's."""
        return self.prepare(assumptions, {**self.defaults(assumptions), **settings})(progress)

    def run(self, book: Book, progress: Progress | None = None) -> Run[Found]:
        """Read a workbook and do the work. Nothing is written."""
        reader = reader_of(book)
        entries, faults = self._entries(reader), list[Fault]()
        try:
            assumptions = assumptions_in(reader)
        except WorkbookError as error:
            # The settings can still be checked, against the basis.
            assumptions, faults = origin_of(reader), list(error.faults)
        try:
            typed = {key: entry.typed for key, entry in entries.items()}
            work = self.prepare(assumptions, self._earlier(reader) | typed)
            found = None if faults else self._found(work, assumptions, typed, progress)
        except InputError as error:
            raise WorkbookError(faults + faults_of(error.problems, entries)) from None
        if found is None:
            raise WorkbookError(faults)
        figures = found.blocks(reader)
        record = recorded(reader, self.analysis, assumptions, figures, reconciles=found.reconciles)
        return Run(found, figures, record)

    def left_out(self, book: Book) -> list[str]:
        """A sentence for each sheet that it would fill, but which the workbook has lost."""
        reader = reader_of(book)
        tables = [table for table in self.analysis.shows if not reader.predates(table)]
        kept = {table.sheet for table in tables if table.name in reader.names}
        return [
            tr("The {sheet} sheet is missing, so its results were left out.", sheet=sheet)
            for sheet in dict.fromkeys(table.sheet for table in tables if table.sheet not in kept)
        ]

    def settings(self, book: Book) -> dict[str, Cell]:
        """Its settings as they are typed in a workbook, by key."""
        reader = reader_of(book)
        return self._earlier(reader) | {
            key: each.typed for key, each in self._entries(reader).items()
        }

    def blocks(self, book: Book, progress: Progress | None = None) -> list[Write]:
        """All that its button writes. `progress` may raise to cancel."""
        return self.run(book, progress).blocks

    def setting_blocks(self, book: Book, settings: Typed) -> list[Write]:
        """The writes that put settings in their cells."""
        reader = reader_of(book)
        entries, earlier = self._entries(reader), self._earlier(reader)
        if lacking := [k for k in settings if k not in entries and settings[k] != earlier[k]]:
            raise WorkbookError(Fault(None, key.rpartition(".")[2], tr(TOO_OLD)) for key in lacking)
        return [(entries[key].place(()), [[settings[key]]]) for key in settings if key in entries]

    def _found(
        self, work: Work[Found], a: Assumptions, typed: Typed, progress: Progress | None
    ) -> Found:
        """Explain, Verify and Prepare for email mostly ask for what has just been worked out."""
        key = a.basis, a.fingerprint(), repr(typed), spoken()
        self._latest[key] = self._latest.pop(key, None) or work(progress)
        while len(self._latest) > _REMEMBERED:
            del self._latest[next(iter(self._latest))]
        return self._latest[key]

    def _earlier(self, reader: Reader) -> dict[str, Cell]:
        """What stands in for the settings that are newer than a workbook."""
        added = (each for table in self.analysis.settings for each in table.added.items())
        return {key: each.earlier for key, each in added if each.since > reader.version}

    def _entries(self, reader: Reader) -> dict[str, Entry]:
        entries: dict[str, Entry] = {}
        newer = self._earlier(reader)
        for table in self.analysis.settings:
            if reader.predates(table):
                continue
            located = reader.locate(table)
            places = {
                key: place
                for key, place in table.places.items()
                if key not in newer or not located.lacking(place[:1], place[1:])
            }
            rows, columns = (dict.fromkeys(keys) for keys in zip(*places.values(), strict=True))
            if faults := located.repeats + located.lacking(rows, columns):
                raise WorkbookError(faults)
            entries |= {key: single(located, *place) for key, place in places.items()}
        return entries


def read_settings(
    described: Mapping[str, Input], typed: Typed, problems: list[Problem]
) -> dict[str, Any]:
    """The settings that can be read. The problems with the rest are added to `problems`."""
    accepted = {}
    for key, setting in described.items():
        try:
            accepted[key] = setting.read(typed.get(key), None, 0)
        except InputError as error:
            problems.append(Problem(str(error), key))
    return accepted


def part_of(progress: Progress | None, start: float, end: float) -> Progress | None:
    """The progress of a stage that takes the whole from `start` to `end`."""
    return progress and (lambda share: progress(start + share * (end - start)))
