"""A user's file with new sheets of ours in place of the old, and all that is theirs still in it."""

from __future__ import annotations

import itertools
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace

from kpension.language import both
from kpension.projection import INPUTS
from workbook_templates.book import Area
from workbook_templates.january import grafting
from workbook_templates.january.moves import Moves
from workbook_templates.january.outline import Outline, Survey
from workbook_templates.projection import layout
from workbook_templates.projection.analyses import ANALYSES
from workbook_templates.projection.tables import Located
from workbook_templates.xlsx import FileBook
from workbook_templates.xlsx.addresses import Position, positions, sheet_prefix
from workbook_templates.xlsx.formula_sites import rewrite_formulas
from workbook_templates.xlsx.formulas import Token, rewritten, tokens
from workbook_templates.xlsx.sheet import Formula
from workbook_templates.xlsx.tabs import remove_name, remove_sheet

TYPED_IN = (*layout.INPUT_TABLES, *(table for each in ANALYSES for table in each.settings))
_GRID_KEYS = {table.name: key for key, table in layout.GRIDS.items()}
_LONGEST_SHEET_NAME = 31
_MOVABLE_PARTS = ("drawing", "printerSettings", "hyperlink")
_BY_POSITION = {"INDEX", "VLOOKUP", "HLOOKUP"}


@dataclass
class Carried:
    """The file, and what its user must be told."""

    book: FileBook
    template_sheets: list[str]
    new_sheets: list[str]
    input_formulas: list[Formula]
    own_formulas: list[Formula]
    """The user's others that were on our sheets. Each is at its new place."""
    kept_sheets: list[str] = field(default_factory=list)
    displaced: list[Area] = field(default_factory=list)
    """The user's cells that are now on those sheets."""
    replaced: list[Area] = field(default_factory=list)
    """Old inputs whose formulas are gone."""
    frozen: list[Area] = field(default_factory=list)
    """Old figures that are referred to and have no successor."""
    unsure: list[str] = field(default_factory=list)
    """Formulas that find cells in a way that cannot be followed."""


def carried(old: Survey, outline: Outline, new: FileBook, dropped: Collection[str]) -> Carried:
    """`new` is a workbook that has been run. The inputs `dropped` lose their formulas."""
    return _Carrying(old, outline, new).run(dropped)


class _Carrying:
    def __init__(self, old: Survey, outline: Outline, new: FileBook) -> None:
        self._old, self._outline = old, outline
        self._titles = old.titles(outline)
        self._taken = {tab.get("name", "").casefold() for tab in old.workbook.tabs()}
        present = {title: sheet for sheet, title in self._titles.items()}
        names = {t: present.get(t) or self._unused(t) for t in new.workbook.worksheets()}
        self._new_sheets = [
            names[title]
            for tab in new.workbook.tabs()
            if (title := tab.get("name", "")) not in present and not tab.get("state")
        ]
        if renamed := {title: name for title, name in names.items() if name != title}:
            new = _reopened(new)
            grafting.rename_sheets(new.workbook, renamed)
            new = _reopened(new)
        self._new = Survey(new)
        self._moves: dict[str, Moves] = {}
        for sheet, title in self._titles.items():
            kept = self._unused(sheet, f" ({both('kept')})")
            moves = Moves(old, self._new, sheet, names.get(title, ""), kept)
            moves.settle(old.own_cells(sheet, title, outline), not self._has_attachments(sheet))
            self._moves[sheet.casefold()] = moves
        self._unsure = [*self._what_if_tables(), *self._pivot_sources()]

    def run(self, dropped: Collection[str]) -> Carried:
        host = self._emptied()
        self._unsure += (str(f.area) for f in host.workbook.formulas() if self._is_unsure(f.text))
        rewrite_formulas(host.workbook, lambda text, sheet: self._followed(text, sheet, sheet))
        own = [self._moved(f, m) for m in self._moves.values() for f in _own_formulas(m)]
        inputs, replaced = [], []
        for key, formula, moves in self._input_formulas():
            if key in dropped or not all(map(moves.place, positions(formula.area))):
                replaced.append(formula.area)
            else:
                inputs.append(self._moved(formula, moves))
        host = self._grafted(_reopened(host))
        sheets = list(self._new.workbook.worksheets())
        result = Carried(host, sheets, self._new_sheets, inputs, own)
        result.replaced, result.unsure = replaced, self._unsure
        for moves in self._moves.values():
            self._fill(moves, result)
        for formula in (*own, *inputs):
            host.workbook.sheet(formula.area.sheet).set_formula(formula)
        for sheet in map(host.workbook.sheet, list(host.workbook.worksheets())[1:]):
            # Tabs that are selected together are edited together.
            for view in sheet.root.xpath("*/*[@tabSelected='1' or @tabSelected='true']"):  # type: ignore[union-attr]
                view.set("tabSelected", "0")  # type: ignore[union-attr]
                sheet.mark_edited()
        return result

    def _unused(self, name: str, ending: str = "") -> str:
        endings = itertools.chain([ending], (f"{ending} {n}" for n in itertools.count(2)))
        names = (name[: _LONGEST_SHEET_NAME - len(each)] + each for each in endings)
        free = next(each for each in names if each.casefold() not in self._taken)
        self._taken.add(free.casefold())
        return free

    def _has_attachments(self, sheet: str) -> bool:
        """Comments, tables and controls, which cannot leave their sheet."""
        links = self._old.workbook.package.relationships(self._old.workbook.worksheets()[sheet])
        return any(link.kind not in _MOVABLE_PARTS for link in links)

    def _emptied(self) -> FileBook:
        """The user's file with nothing of ours in it but empty sheets."""
        host = _reopened(self._old.book)
        survey, workbook = Survey(host), host.workbook
        for sheet, title in self._titles.items():
            anchors = survey.template_anchors(sheet, title, self._outline)
            grafting.empty_sheet(workbook.package, workbook.worksheets()[sheet], anchors)
        ours = {*self._outline.homes, *(n.name for n in self._new.workbook.defined_names())}
        for each in workbook.defined_names():
            is_built_in = each.name.startswith("_xlnm.")
            if each.sheet in self._titles if is_built_in else each.name in ours and not each.sheet:
                remove_name(workbook, each.name, each.sheet)
        workbook.drop_calculation_chain()
        return _reopened(host)

    def _followed(self, formula: str, sheet: str, home: str) -> str:
        def follow(token: Token) -> Token:
            moves = self._moves.get((token.sheet or sheet).casefold())
            return moves.followed(token, home) if moves and token.kind == "cells" else token

        return rewritten(formula, follow)

    def _is_unsure(self, formula: str) -> bool:
        found = tokens(formula)
        calls = {token.text.upper() for token in found if token.kind == "call"}
        names = {t.text for t in found if t.kind == "name" and t.text in self._outline.homes}
        sheets = {part.casefold() for token in found for part in token.sheet.split(":")}
        is_ours = bool(names or sheets & self._moves.keys())
        return (
            "INDIRECT" in calls
            or (is_ours and ("OFFSET" in calls or any(":" in token.sheet for token in found)))
            or bool(names and calls & _BY_POSITION and not calls & {"MATCH"})
            or not names <= self._new.reader.names.keys()
        )

    def _what_if_tables(self) -> Iterator[str]:
        """On our sheets they become values, as a data table has no formula to move."""
        for moves in self._moves.values():
            yield from (str(f.area) for f in moves.sheet.formulas.values() if not f.text)

    def _pivot_sources(self) -> Iterator[str]:
        package = self._old.workbook.package
        for part in package.related(self._old.workbook.part, "pivotCacheDefinition"):
            for source in package.xml(part).iter("{*}worksheetSource"):
                if source.get("sheet", "").casefold() in self._moves:
                    yield f"PivotTable {source.get('sheet')}!{source.get('ref', '')}"

    def _moved(self, formula: Formula, moves: Moves) -> Formula:
        first = moves.place((formula.area.row, formula.area.column))
        assert first
        area = replace(first, height=formula.area.height, width=formula.area.width)
        if self._is_unsure(formula.text) or "OFFSET(" in formula.text.upper():
            self._unsure.append(str(area))
        return replace(
            formula, area=area, text=self._followed(formula.text, moves.name, area.sheet)
        )

    def _input_formulas(self) -> Iterator[tuple[str, Formula, Moves]]:
        for name in dict.fromkeys(table.name for table in TYPED_IN):
            table = self._old.table(name)
            if not table or not (moves := self._moves.get(table.area.sheet.casefold())):
                continue
            for formula in moves.sheet.formulas_in(table.area):
                key = _key_at(table, formula.area)
                if key and (formula.area.row, formula.area.column) not in moves.own:
                    yield key, formula, moves

    def _grafted(self, host: FileBook) -> FileBook:
        workbook, package = host.workbook, host.workbook.package
        parts, drawings = workbook.worksheets(), {}
        styles: dict[str, dict[Position, int]] = {}
        heirs = {moves.name: moves.successor or moves.kept for moves in self._moves.values()}
        scopes = {
            n.element: heirs.get(n.sheet, n.sheet) for n in workbook.defined_names() if n.sheet
        }
        for element in scopes:
            del element.attrib["localSheetId"]
        for moves in self._moves.values():
            mirrors = ((place, Area(moves.kept, *place)) for place in moves.mirrored)
            for place, spot in (*moves.own.items(), *mirrors):
                styles.setdefault(spot.sheet, {})[spot.row, spot.column] = moves.sheet.style(*place)
            if moves.successor and not self._has_attachments(moves.name):
                drawings[moves.successor] = grafting.take_drawing(package, parts[moves.name])
            if moves.kept in styles:
                grafting.style_cells(package, parts[moves.name], styles[moves.kept])
        grafting.rename_tabs(workbook, {m.name: m.kept for m in self._moves.values()})
        graft = grafting.Graft(workbook, _reopened(self._new.book).workbook)
        unneeded = [moves.kept for moves in self._moves.values() if not self._is_kept(moves)]
        for name in self._new.workbook.worksheets():
            graft.add(name, styles.get(name, {}), drawings.get(name, ""))
            # As soon as another tab is there, since each removal searches the whole file.
            while unneeded:
                remove_sheet(workbook, unneeded.pop())
        graft.finish(scopes)
        return _reopened(host)

    def _fill(self, moves: Moves, result: Carried) -> None:
        """Write the user's cells, and those that stand in for ours on the kept sheet."""
        workbook = result.book.workbook
        for place, spot in moves.own.items():
            workbook.sheet(spot.sheet).put(spot.row, spot.column, moves.sheet.value(*place))
        if not self._is_kept(moves):
            return
        result.kept_sheets.append(moves.kept)
        result.displaced += (spot for spot in moves.own.values() if spot.sheet == moves.kept)
        kept, frozen = workbook.sheet(moves.kept), dict[int, list[int]]()
        for place in sorted(moves.mirrored):
            value, target = moves.sheet.value(*place), moves.place(place)
            kept.put(*place, value)
            if target is None and isinstance(value, float):
                frozen.setdefault(place[0], []).append(place[1])
            elif target and target.sheet != moves.kept:
                cell = sheet_prefix(target.sheet) + target.address
                kept.set_formula(Formula(f'IF({cell}="","",{cell})', Area(moves.kept, *place)))
        result.frozen += (
            Area(moves.name, row, columns[0], 1, columns[-1] - columns[0] + 1)
            for row, columns in frozen.items()
        )

    def _is_kept(self, moves: Moves) -> bool:
        has_cells = any(spot.sheet == moves.kept for spot in moves.own.values())
        is_needed = has_cells or moves.is_referred_to or not moves.successor
        return is_needed or self._has_attachments(moves.name)


def _own_formulas(moves: Moves) -> list[Formula]:
    return [f for first, f in moves.sheet.formulas.items() if first in moves.own and f.text]


def _key_at(table: Located, cell: Area) -> str:
    """The key of the input or setting that a cell belongs to, or nothing."""
    row, column = (
        next((key for key, at in offsets.items() if at == offset), None)
        for offsets, offset in (
            (table.rows, cell.row - table.area.row),
            (table.columns, cell.column - table.area.column),
        )
    )
    if row is None or column is None:
        return ""
    if table.table.name in (layout.LEVERS.name, layout.SINGLES.name):
        return str(row)
    return _GRID_KEYS.get(table.table.name) or (
        str(column) if column in INPUTS else table.table.name
    )


def _reopened(book: FileBook) -> FileBook:
    return FileBook.from_bytes(book.to_bytes(), book.workbook.package.name)
