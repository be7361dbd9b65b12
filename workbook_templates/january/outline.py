"""Telling a user's cells and charts from the template's, by an outline of the template.

The outline has a checksum of each label, formula and chart. Tables are told by their keys.
"""

from __future__ import annotations

import contextlib
import difflib
import zlib
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from workbook_templates.book import Area
from workbook_templates.projection import WorkbookError, layout
from workbook_templates.projection.analyses import ANALYSES
from workbook_templates.projection.identity import reader_of
from workbook_templates.projection.tables import LARGEST_TABLE, Located, Table
from workbook_templates.xlsx import FileBook
from workbook_templates.xlsx.addresses import Position, area_of, covers, positions
from workbook_templates.xlsx.formulas import tokens
from workbook_templates.xlsx.package import Element, relationship_id

_KEYED_BY = {table.name: table.keyed_by for table in layout.INPUT_TABLES}
_SHOWN = {table.name for analysis in ANALYSES for table in analysis.shows}
_MOST_ALIGNED = 20_000


@dataclass(frozen=True)
class Outline:
    """A template, by the names that its sheets had when it was made."""

    homes: Mapping[str, str]
    """The sheet of each defined name."""
    keys: Mapping[str, Sequence[str]]
    """The words among each table's keys."""
    cells: Mapping[str, Sequence[int]]
    """For each visible sheet, in reading order."""
    charts: Mapping[str, Sequence[int]]


class Survey:
    """A projection workbook's sheets and tables, as they now lie."""

    def __init__(self, book: FileBook) -> None:
        self.book, self.workbook, self.reader = book, book.workbook, reader_of(book)

    def table(self, name: str) -> Located | None:
        """What a name covers, if it has a column of keys."""
        area = self.reader.names.get(name)
        if area and area.height * area.width <= LARGEST_TABLE:
            with contextlib.suppress(WorkbookError):
                return self.reader.locate(Table(name, area.sheet, _KEYED_BY.get(name, ("key",))))
        return None

    def takes_input(self, cell: Area) -> bool:
        """Whether the template invites typing in a cell, as it does by a rule of validation."""
        rules = self.workbook.sheet(cell.sheet).root.iter("{*}dataValidation")
        areas = (area_of(part, "") for rule in rules for part in rule.get("sqref", "").split())
        return any(area and covers(area, cell.row, cell.column) for area in areas)

    def outline(self) -> Outline:
        """Of a workbook that nobody has changed."""
        keys = {
            name: [key for key in (*table.rows, *table.columns) if isinstance(key, str)]
            for name in self.reader.names
            if (table := self.table(name))
        }
        shown = [tab.get("name", "") for tab in self.workbook.tabs() if not tab.get("state")]
        return Outline(
            homes={name: area.sheet for name, area in self.reader.names.items()},
            keys=keys,
            cells={sheet: list(self._loose_cells(sheet, keys).values()) for sheet in shown},
            charts={s: [mark for _, mark in self._anchors(s)] for s in self.workbook.worksheets()},
        )

    def titles(self, outline: Outline) -> dict[str, str]:
        """The template's name for each sheet that came from it, by the present name."""
        found: dict[str, str] = {}
        homes = [(a.sheet, outline.homes.get(name)) for name, a in self.reader.names.items()]
        unnamed = outline.charts.keys() - outline.homes.values()
        by_title = [(sheet, sheet) for sheet in self.workbook.worksheets() if sheet in unnamed]
        for sheet, title in (*(pair for pair, _ in Counter(homes).most_common()), *by_title):
            if title and title not in found.values():
                found.setdefault(sheet, title)
        return found

    def own_cells(self, sheet: str, title: str, outline: Outline) -> list[Position]:
        """What the user has put on one of the template's sheets, outside its inputs."""
        if title not in outline.cells:
            return []
        known = set(outline.cells[title])
        loose = self._loose_cells(sheet, outline.keys)
        alike = [place for place, mark in loose.items() if mark in known][:_MOST_ALIGNED]
        marks = [loose[place] for place in alike]
        matcher = difflib.SequenceMatcher(None, marks, outline.cells[title], autojunk=False)
        ours = {p for at, _, size in matcher.get_matching_blocks() for p in alike[at : at + size]}
        return [place for place in loose if place not in ours]

    def template_anchors(self, sheet: str, title: str, outline: Outline) -> list[Element]:
        """The charts in a sheet's drawing that came with the template."""
        expected, found = Counter(outline.charts[title]), []
        for anchor, mark in self._anchors(sheet):
            if expected[mark] > 0:
                expected[mark] -= 1
                found.append(anchor)
        return found

    def _anchors(self, sheet: str) -> Iterator[tuple[Element, int]]:
        package = self.workbook.package
        for drawing in package.related(self.workbook.worksheets()[sheet], "drawing"):
            parts = {link.id: link.target for link in package.relationships(drawing)}
            for anchor in package.xml(drawing):
                for chart in anchor.iter("{*}chart"):
                    title = package.xml(parts[relationship_id(chart)]).find("{*}chart/{*}title")
                    texts = () if title is None else title.iter("{*}t")
                    yield anchor, _mark("".join(each.text or "" for each in texts))

    def _loose_cells(self, name: str, keys: Mapping[str, Sequence[str]]) -> dict[Position, int]:
        """The checksum of each filled cell that no table accounts for."""
        sheet, taken = self.workbook.sheet(name), set[Position]()
        for table, area in self.reader.names.items():
            if area.sheet != name:
                continue
            if table in keys and (located := self.table(table)):
                taken.update(_keyed_cells(located, set(keys[table])))
            elif table in _SHOWN:
                taken.update(positions(area))
        loose = {}
        for place in (place for place in sheet.filled() if place not in taken):
            formula, value = sheet.formula_at(*place), sheet.value(*place)
            text = f"{value:.12g}" if isinstance(value, float) else str(value)
            if formula or text.strip():
                loose[place] = _mark(_shape(formula.text) if formula else text)
        return loose


def _keyed_cells(table: Located, words: set[str]) -> Iterator[Position]:
    area: Area = table.area
    rows, columns = (
        [at for key, at in offsets.items() if key in words or not isinstance(key, str)]
        for offsets in (table.rows, table.columns)
    )
    for row in (0, *rows):
        for column in (*table.key_columns, *columns):
            yield area.row + row, area.column + column


def _shape(formula: str) -> str:
    """The functions that a formula calls: what stays as rows move and programs respell it."""
    calls = (t.text.upper().rpartition(".")[2] for t in tokens(formula) if t.kind == "call")
    return "=" + ",".join(call for call in calls if call not in ("TRUE", "FALSE"))


def _mark(text: str) -> int:
    return zlib.crc32("".join(text.split()).encode(errors="replace"))
