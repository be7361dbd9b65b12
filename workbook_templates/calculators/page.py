"""One calculator sheet: notes and inputs beside a chart, then tables down the page."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from kpension.language import both, korean, noted
from workbook_templates.book import Area
from workbook_templates.calculators.terms import Term, area_of, fixed
from workbook_templates.style import GREY, SERIES_COLOURS, TEAL, Look, line, solid

Cells = list[Term]
Label = str | tuple[str, str]
"""`noted` English, or two lines that are ready to show."""
WIDTH = 13
"""Columns B to N."""
_FIRST_TABLE_ROW = 20


@dataclass(frozen=True)
class Comparison:
    """Columns of differences from a published table, and how large they should be at most."""

    table: str
    differences: list[Cells]
    number: str
    allowed: float | None
    """None for a table whose recipe is not published in full, so that it is only shown."""

    @property
    def count(self) -> int:
        return sum(map(len, self.differences))

    @property
    def largest(self) -> float:
        return max(abs(cell.value) for column in self.differences for cell in column)


class Page:
    left, right = 1, WIDTH
    """The first and last columns of its tables."""
    chart_at = 3, 7, 30
    """Row, column, and pixels into that column."""

    def __init__(self, look: Look, name: str, title: str, source: str) -> None:
        self.look, self.name, self.title = look, name, both(title, "  ")
        self.sheet = look.sheet(
            name, self.title, both(source, "  "), widths=[13.5] * WIDTH, tab=TEAL, landscape=False
        )
        self.sheet.fit_to_pages(1, 1)
        self.comparisons: list[Comparison] = []
        self._input_row = 9
        self._arrays: list[Cells] = []
        self._spare_column = WIDTH + 3
        self._row = self._column = 0
        self._bottom = _FIRST_TABLE_ROW - 1

    def notes(self, english: str, in_korean: str = "") -> None:
        """What the sheet shows, at its top."""
        look = self.look("wrap", valign="top")
        self.sheet.merge_range(3, 1, 5, 6, english, look)
        self.sheet.merge_range(6, 1, 8, 6, in_korean or korean(english), look)

    def input(self, label: str, value: object, number: str = "", role: str = "input") -> Term:
        """A labelled input under the notes, or with the role "ours" a headline figure."""
        labels = [label, None, None, korean(label), None]
        self.sheet.write_row(self._input_row, 1, labels, self.look("cell"))
        cell = self._put(self._input_row, 6, value, role, number)
        self._input_row += 1
        return Term(fixed(area_of([cell])), cell.cells, cell.area)

    def table(self, title: str, rows: int, note: str = "") -> None:
        """Start a table of so many rows, to which columns are then added from left to right."""
        top = self._bottom + 1
        lines = [note, korean(note)] if note else []
        self._row, self._column = top + 1 + len(lines), self.left
        self._bottom = self._row + rows + 1
        self.look.section(self.sheet, top, self.left, self.right, both(title, "  "))
        self.sheet.write_column(top + 1, self.left, lines, self.look("note"))
        self.sheet.set_row(self._row, 44)

    def column(
        self, label: Label, values: Sequence[Any], number: str = "", role: str = "cell"
    ) -> Cells:
        header = self.look("header", font_size=9, **_aligned(number))
        text = both(label, "\n") if isinstance(label, str) else "\n".join(label)
        self.sheet.write_string(self._row, self._column, text, header)
        cells = [
            self._put(row, self._column, value, role, number)
            for row, value in enumerate(values, self._row + 1)
        ]
        self._column += 1
        return cells

    def skip(self) -> None:
        """Leave a column empty."""
        self._column += 1

    def reformat(self, cell: Term, number: str) -> None:
        """Give one value of a table a number format of its own."""
        area = area_of([cell])
        self._put(area.row, area.column, cell.value, "cell", number)

    def widen(self, widths: Mapping[str, float]) -> None:
        for letter, width in widths.items():
            self.sheet.set_column(f"{letter}:{letter}", width)

    def given(self, label: Label, values: Sequence[Any], number: str = "") -> Cells:
        return self.column(label, values, number, "input")

    def beside(
        self, label: Label, ours: Cells, published: Sequence[float], number: str, gap: str = ""
    ) -> tuple[Cells, Cells]:
        """Our figures, the published ones, and their differences, which may be "relative"."""
        ours = self.column(label, ours, number, "ours")
        theirs = self.column(noted("Published"), published, number, "published")
        pairs = zip(ours, theirs, strict=True)
        gaps = [a / b - 1 if gap == "relative" else a - b for a, b in pairs]
        shown = "percent" if gap == "relative" else gap or number
        return ours, self.column(noted("Difference"), gaps, shown, "published")

    def compare(self, table: str, gaps: list[Cells], number: str, allowed: float | None) -> None:
        self.comparisons.append(Comparison(table, gaps, number, allowed))

    def array(self, table: Term, labels: Sequence[str], numbers: Sequence[str]) -> list[Cells]:
        """A function's table as one array formula, with its keys under our labels; its columns."""
        top, left = self._row + 1, self._column
        last = top + len(table.cells) - 1, left + len(labels) - 1
        keys = [self.look("subheader", font_size=8, **_aligned(n)) for n in numbers]
        self.sheet.write_array_formula(top, left, *last, f"{{={table.text}}}", keys[0], table.value)
        columns = []
        for label, number, (key, *values) in zip(
            labels, numbers, zip(*table.cells, strict=True), strict=True
        ):
            place = self._column
            self.column(label, [], number)
            if place > left:
                self.sheet.write_string(top, place, key, keys[place - left])
            rows = enumerate(values, top + 1)
            columns.append([self._put(row, place, v, "cell", number) for row, v in rows])
        self._arrays += columns
        return columns

    def _put(self, row: int, column: int, value: Any, role: str, number: str) -> Term:
        roles = {"ours": ("cell", "bold"), "published": ("cell",)}.get(role, (role,))
        properties = _aligned(number) | ({"font_color": GREY} if role == "published" else {})
        look = self.look(*roles, number="" if number == "words" else number, **properties)
        if isinstance(value, Term):
            self.sheet.write_formula(row, column, f"={value.text}", look, value.value)
            value = value.value
        else:
            self.sheet.write(row, column, value, look)
        area = Area(self.name, row, column)
        return Term(area.address, [[value]], area)

    def chart(
        self,
        title: str,
        along: Cells,
        series: Mapping[str, Cells],
        x: Mapping[str, Any],
        y: Mapping[str, Any],
        bars: str = "",
    ) -> None:
        """The sheet's chart: lines, or columns if `bars` is "clustered" or "stacked"."""
        kind, subtype = ("column", bars) if bars else ("scatter", "straight")
        title = both(title, "  ")
        chart = self.look.chart(
            kind, title, subtype=subtype, x=x, y=y, size=(660, 356), legend=len(series) > 1
        )
        chart.show_hidden_data()
        along = self._plain(along)
        for number, (name, cells) in enumerate(series.items()):
            drawn = solid(SERIES_COLOURS[number]) | {"gap": 60} if bars else line(number)
            references = {
                "categories": self._cells(along),
                "values": self._cells(self._plain(cells)),
            }
            stored = {
                "categories_data": [cell.value for cell in along],
                "values_data": [cell.value for cell in cells],
            }
            chart.add_series({"name": name, **references, **stored, **drawn})
        row, column, offset = self.chart_at
        self.sheet.insert_chart(row, column, chart, {"x_offset": offset, "description": title})

    def _plain(self, cells: Cells) -> Cells:
        """The cells, or a hidden copy of them if they are part of an array formula.

        LibreOffice calculates a charted array while it loads the file, before the add-in can
        answer, and keeps the error.
        """
        if cells not in self._arrays:
            return cells
        column, self._spare_column = self._spare_column, self._spare_column + 1
        self.sheet.set_column(column, column, None, None, {"hidden": True})
        return [self._put(row, column, cell, "cell", "") for row, cell in enumerate(cells)]

    def _cells(self, cells: Cells) -> str:
        return f"='{self.name}'!{fixed(area_of(cells))}"


def _aligned(number: str) -> dict[str, Any]:
    return {"align": "left", "indent": 1} if number == "words" else {"align": "right"}
