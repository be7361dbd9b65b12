"""A hidden copy of what frozen cells read, and plain formulas that tell when it has changed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from kpension.language import both, noted
from udfs.machinery.cells import CellError
from workbook_templates.book import Area
from workbook_templates.projection.copies import as_array, differing
from workbook_templates.projection.tables import UNWATCHED
from workbook_templates.xlsx.addresses import Bounds, positions, reference
from workbook_templates.xlsx.new_sheets import NewSheet
from workbook_templates.xlsx.workbook import Workbook

WATCH_SHEET = "kpension inputs"
MOST_CELLS, MOST_AREAS = 1_000_000, 10_000
_FEW = 200
"""So many areas are watched one by one, and rows can be inserted between them unnoticed."""
_TILE = 1000

_BySheet = Mapping[str, Sequence[Area]]


def _box(area: Area) -> Bounds:
    return area.row, area.column, area.height, area.width


def _joined_down(boxes: Iterable[Bounds]) -> list[Bounds]:
    """Those of the same columns that meet, as one; each with rows and columns exchanged."""
    joined: list[Bounds] = []
    for left, width, top, height in sorted((b[1], b[3], b[0], b[2]) for b in boxes):
        if joined and (last := joined[-1])[::2] == (left, width) and top <= last[1] + last[3]:
            joined[-1] = left, last[1], width, max(last[3], top + height - last[1])
        else:
            joined.append((left, top, width, height))
    return joined


def _merged(sheet: str, boxes: Iterable[Bounds]) -> list[Area]:
    return [Area(sheet, *box) for box in _joined_down(_joined_down(boxes))]


def merged(areas: Sequence[Area]) -> list[Area]:
    """The same cells of one sheet, in fewer areas."""
    return _merged(areas[0].sheet, map(_box, areas))


class Watch:
    """`flags` has for each sheet a cell that is above 0 once its frozen cells are outdated.

    A sheet whose frozen cells read more than the limits allow has none.
    """

    def __init__(self, workbook: Workbook, frozen: _BySheet, precedents: _BySheet) -> None:
        self._workbook = workbook
        self._spelled = {name.casefold(): name for name in workbook.worksheets()}
        self._extents: dict[str, tuple[int, int]] = {}
        self._cells_left, self._areas_left = MOST_CELLS, MOST_AREAS
        self.sheet = NewSheet(workbook, WATCH_SHEET)
        purpose = noted("A copy of what the frozen cells read, to tell when it changes.")
        self.sheet.write(0, 0, [[both(purpose, "  ")]])
        self._top = 2 + len(frozen)

        read = {name: self._fewer(precedents[name]) for name in frozen}
        checks = {name: rows for name in frozen if (rows := self._copy(read[name]))}
        feeders = {name: self._feeders(read[name], frozen) for name in checks}
        self.flags = {name: Area(self.sheet.name, row, 1) for row, name in enumerate(checks, 1)}
        for name, flag in self.flags.items():
            sources = (checks[each].address for each in _reached(name, feeders))
            self.sheet.write(flag.row, 0, [[name]])
            self.sheet.array_formula(flag.row, 1, "+".join(f"SUM({s})" for s in sources), 0.0)
        self.sheet.add(is_hidden=True)

    def _fewer(self, areas: Iterable[Area]) -> list[Area]:
        boxes: defaultdict[str, set[Bounds]] = defaultdict(set)
        for area in areas:
            boxes[area.sheet].add(_box(area))
        known = {self._spelled[key]: each for key, each in boxes.items() if key in self._spelled}
        if sum(map(len, known.values())) <= _FEW:
            return [Area(sheet, *box) for sheet, each in known.items() for box in sorted(each)]
        return [area for sheet, each in known.items() for area in _merged(sheet, each)]

    def _feeders(self, read: Sequence[Area], frozen: _BySheet) -> set[str]:
        """The sheets whose frozen cells, or formulas that may read those, lie in some areas."""
        found = set()
        for name in {area.sheet for area in read} & frozen.keys():
            sheet = self._workbook.sheet(name)
            cells = sheet.formulas.keys() | {(a.row, a.column) for a in frozen[name]}
            tiles = (t for area in read if area.sheet == name for t in self._tiles(area))
            if any(not cells.isdisjoint(positions(tile)) for tile in tiles):
                found.add(name)
        return found

    def _extent(self, name: str) -> tuple[int, int]:
        if name not in self._extents:
            sheet = self._workbook.sheet(name)
            filled = [(row, max(cells)) for row in sheet.row_numbers() if (cells := sheet.row(row))]
            self._extents[name] = (
                (filled[-1][0] + 1, max(column for _, column in filled) + 1) if filled else (0, 0)
            )
        return self._extents[name]

    def _inside(self, area: Area) -> tuple[int, int]:
        """The height and width of the part of an area in which its sheet holds anything."""
        rows, columns = self._extent(area.sheet)
        height, width = min(area.height, rows - area.row), min(area.width, columns - area.column)
        return (height, width) if min(height, width) > 0 else (0, 0)

    def _tiles(self, area: Area) -> Iterator[Area]:
        height, width = self._inside(area)
        for down in range(0, height, _TILE):
            for across in range(0, width, _TILE):
                size = min(_TILE, height - down), min(_TILE, width - across)
                yield Area(area.sheet, area.row + down, area.column + across, *size)

    def _copy(self, read: Sequence[Area]) -> Area | None:
        """Copy some areas side by side, and give the cells in column A that check them."""
        cells = sum(height * width for height, width in map(self._inside, read))
        if cells > self._cells_left or len(read) > self._areas_left:
            return None
        self._cells_left, self._areas_left = self._cells_left - cells, self._areas_left - len(read)
        checks, top, left, bottom = [], self._top, 1, self._top
        for area in read:
            for tile in self._tiles(area):
                if left > _TILE:
                    top, left = bottom, 1
                copy = Area(self.sheet.name, top, left, tile.height, tile.width)
                checks.append(self._checked_copy(tile, copy))
                left, bottom = left + tile.width, max(bottom, top + tile.height)
            height, width = self._inside(area)
            if (height, width) != (area.height, area.width):
                inside = Area(area.sheet, area.row, area.column, height, width)
                known = f"-COUNTA({reference(inside)})" if height else ""
                checks.append(f"COUNTA({reference(area)}){known}")
        column = Area(self.sheet.name, self._top, 0, max(len(checks), 1))
        for row, check in enumerate(checks, column.row):
            self.sheet.array_formula(row, 0, as_array(f"IFERROR({check},1)"), 0.0)
        self._top = max(bottom, column.row + column.height)
        return column

    def _checked_copy(self, tile: Area, copy: Area) -> str:
        rows = self._workbook.sheet(tile.sheet).block(tile)
        watched = [[UNWATCHED if isinstance(v, CellError) else v for v in row] for row in rows]
        self.sheet.write(copy.row, copy.column, watched)
        now = reference(tile)
        resized = f"ABS(ROWS({now})*COLUMNS({now})-{tile.height * tile.width})"
        return f"{resized}+{differing(now, copy.address)}"


def _reached(first: str, feeders: Mapping[str, Collection[str]]) -> list[str]:
    reached = [first]
    for name in reached:
        reached += sorted(n for n in feeders[name] if n in feeders and n not in reached)
    return reached
