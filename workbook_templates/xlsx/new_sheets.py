"""Adding a sheet of plain cells, which takes nothing from the workbook's table of styles."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from udfs.machinery.cells import Cell
from workbook_templates.book import Block, column_letters
from workbook_templates.style import FONT
from workbook_templates.xlsx.stored_values import cell_xml, escaped, to_xml
from workbook_templates.xlsx.tabs import add_tab, free_name
from workbook_templates.xlsx.workbook import Workbook


def bold_xml(text: str, size: int) -> str:
    """The inside of an inline string, which holds its own format."""
    return f'<r><rPr><rFont val="{FONT}"/><b/><sz val="{size}"/></rPr><t>{to_xml(text)}</t></r>'


class NewSheet:
    """A protected sheet, under `name` or a free one like it. Fill each cell once, then `add` it."""

    def __init__(self, workbook: Workbook, name: str) -> None:
        self._workbook = workbook
        self.name = free_name(workbook, name)
        self._rows: defaultdict[int, dict[int, str]] = defaultdict(dict)

    def heading(self, row: int, column: int, text: str, size: int = 9) -> None:
        inside = f"<is>{bold_xml(text, size)}</is>"
        self._rows[row][column] = f'<c {_place(row, column)} t="inlineStr">{inside}</c>'

    def write(self, top: int, left: int, block: Block) -> None:
        for row, values in enumerate(block, top):
            cells = self._rows[row]
            for column, value in enumerate(values, left):
                if value is not None:
                    cells[column] = cell_xml(_place(row, column), value)

    def formula(self, row: int, column: int, text: str, result: Cell = None) -> None:
        self._formula(row, column, "", text, result)

    def array_formula(self, row: int, column: int, text: str, result: Cell) -> None:
        self._formula(
            row, column, f' t="array" ref="{column_letters(column)}{row + 1}"', text, result
        )

    def add(self, widths: Sequence[float] = (), *, is_hidden: bool = False) -> None:
        add_tab(self._workbook, self.name, self._xml(widths))
        if is_hidden:
            self._workbook.tabs()[-1].set("state", "hidden")

    def _formula(self, row: int, column: int, settings: str, text: str, result: Cell) -> None:
        element = f"<f{settings}>{to_xml(escaped(text))}</f>"
        self._rows[row][column] = cell_xml(_place(row, column), result, element)

    def _xml(self, widths: Sequence[float]) -> Iterator[str]:
        columns = "".join(
            f'<col min="{number}" max="{number}" width="{width}" customWidth="1"/>'
            for number, width in enumerate(widths, 1)
        )
        yield f"<cols>{columns}</cols><sheetData>" if columns else "<sheetData>"
        for row in sorted(self._rows):
            cells = self._rows.pop(row)
            yield f'<row r="{row + 1}">{"".join(cells[column] for column in sorted(cells))}</row>'
        yield '</sheetData><sheetProtection sheet="1" formatCells="0" formatColumns="0"/>'


def _place(row: int, column: int) -> str:
    return f'r="{column_letters(column)}{row + 1}"'
