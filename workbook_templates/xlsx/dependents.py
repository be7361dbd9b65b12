"""Which formulas depend, directly or not, on cells that have changed."""

from __future__ import annotations

import functools
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from workbook_templates.book import Area
from workbook_templates.xlsx.addresses import COLUMNS, ROWS, area_of, covers, positions
from workbook_templates.xlsx.formulas import Shape, shape_of, shifted, tokens
from workbook_templates.xlsx.sheet import Formula
from workbook_templates.xlsx.workbook import Workbook

Place = tuple[str, int, int]
"""A cell: its sheet's name, case-folded, its row and its column."""

_COMPUTED_REFERENCES = {"indirect", "offset"}
ANYWHERE = Area("", 0, 0, ROWS, COLUMNS)
"""Stands for cells that cannot be told from a formula's text."""


def places(area: Area) -> Iterator[Place]:
    sheet = area.sheet.casefold()
    return ((sheet, row, column) for row, column in positions(area))


def dependents(
    workbook: Workbook, changed: Iterable[Place], among: Iterable[Formula]
) -> list[Formula]:
    """Those of some formulas that may give another result once these cells have changed."""
    precedents = Precedents(workbook)
    readers: defaultdict[Area, list[Formula]] = defaultdict(list)
    for formula in among:
        # A what-if data table has no text, and reruns the whole model.
        for area in precedents.of(formula.text, formula.area.sheet) if formula.text else [ANYWHERE]:
            readers[area].append(formula)

    queue = list(changed) if readers else []
    found = {id(formula): formula for formula in readers.pop(ANYWHERE, ()) if queue}
    queue += (place for formula in found.values() for place in places(formula.area))
    waiting = _Areas(readers)
    while queue:
        for area in waiting.take(queue.pop()):
            for formula in readers.pop(area, ()):
                if id(formula) not in found:
                    found[id(formula)] = formula
                    queue.extend(places(formula.area))
    return list(found.values())


class _Areas:
    """Areas, to be taken out by a cell inside them, in time that hardly grows with their number.

    An area is filed under blocks of 2**n columns that make up its width, and there under the
    smallest block of 2**m rows that holds it. All those in one block of rows cross its middle, so
    a cell above the middle is in those that start early enough, and one below in those that end
    late enough.
    """

    def __init__(self, areas: Iterable[Area]) -> None:
        self._sizes: defaultdict[str, set[int]] = defaultdict(set)
        self._blocks: dict[tuple[str, int, int], dict[int, dict[int, list[Area]]]] = {}
        for area in areas:
            height = (area.row ^ (area.row + area.height - 1)).bit_length()
            for width, number in _column_blocks(area):
                self._sizes[area.sheet].add(width)
                halves = self._blocks.setdefault((area.sheet, width, number), {})
                half = max(height - 1, 0)
                for end in {area.row, area.row + area.height - 1}:
                    halves.setdefault(height, {}).setdefault(end >> half, []).append(area)
        for by_height in self._blocks.values():
            for halves_of_height in by_height.values():
                for number, inside in halves_of_height.items():
                    inside.sort(key=_last_row if number % 2 else _first_row_negated)

    def take(self, place: Place) -> Iterator[Area]:
        """The areas that hold a cell; one that was taken before may come a few more times."""
        sheet, row, column = place
        for width in self._sizes.get(sheet, ()):
            for height, halves in self._blocks.get((sheet, width, column >> width), {}).items():
                inside = halves.get(row >> max(height - 1, 0))
                while inside and covers(inside[-1], row, column):
                    yield inside.pop()


def _last_row(area: Area) -> int:
    return area.row + area.height


def _first_row_negated(area: Area) -> int:
    return -area.row


def _column_blocks(area: Area) -> Iterator[tuple[int, int]]:
    """The n of each block of 2**n columns, and its number among those of its size."""
    left, right, size = area.column, area.column + area.width, 0
    while left < right:
        if left % 2:
            yield size, left
        if right % 2:
            yield size, right - 1
        left, right, size = (left + 1) // 2, right // 2, size + 1


class Precedents:
    """The areas that a formula reads, with sheet names case-folded."""

    def __init__(self, workbook: Workbook) -> None:
        self._names: defaultdict[str, list[str]] = defaultdict(list)
        for name in workbook.defined_names():
            self._names[name.name.casefold()].append(name.formula)
        self._tables = {
            name: replace(area, sheet=area.sheet.casefold())
            for name, (area, _) in workbook.tables().items()
        }
        self._plan = functools.lru_cache(maxsize=1024)(self._planned)

    def of(self, formula: str, sheet: str) -> list[Area]:
        shape, digits = shape_of(formula)
        return [
            area if place is None else Area(area.sheet, *shape.bounds(place, digits))
            for place, area in self._plan(shape, sheet)
        ]

    def _planned(self, shape: Shape, sheet: str) -> list[tuple[int | None, Area]]:
        """The areas of a shape's sample, with the place of each that it spells out itself."""
        areas: list[tuple[int | None, Area]] = []
        waiting, seen = [shape.sample], set()
        while waiting:
            found = waiting.pop()
            is_own = found is shape.sample
            for place, token in enumerate(found):
                word = token.text.casefold()
                if token.kind == "cells":
                    # A relative reference in a name moves with the cell that uses the name.
                    moves = not is_own and shifted(token.text, 1, 1) != token.text
                    owner = token.sheet if token.prefix else sheet
                    area = None if moves or ":" in owner else area_of(token.text, owner.casefold())
                    areas.append((place if area and is_own else None, area or ANYWHERE))
                elif token.kind == "call" and word in _COMPUTED_REFERENCES:
                    areas.append((None, ANYWHERE))
                elif token.kind == "table" or word in self._tables:
                    areas.append((None, self._tables.get(word.partition("[")[0], ANYWHERE)))
                elif token.kind in ("name", "call") and word not in seen:
                    seen.add(word)
                    waiting.extend(map(tokens, self._names.get(word, ())))
        return areas
