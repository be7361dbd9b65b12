"""A worksheet's rows as the bytes of their XML, taken apart only when they are needed.

A tree of the same cells takes twenty times the memory.
"""

from __future__ import annotations

import functools
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from typing import NamedTuple

from kpension.language import tr
from workbook_templates.xlsx.addresses import COLUMNS, ROWS, column_index
from workbook_templates.xlsx.archive import Chunks
from workbook_templates.xlsx.package import Package, damaged, serialised
from workbook_templates.xlsx.stored_values import ANY_PREFIX

RawCell = tuple[str, str, str, str, str]
"""A whole `<c>`, its column's letters, its other attributes, and its inner XML; then its number,
if it holds one and is written in the usual way."""
FormulaElement = tuple[int, int, str, str, str]
"""An `<f>`: its row and column, its cell's attributes, its own, and its text."""
RowWriter = Callable[[int, str, dict[int, RawCell]], Mapping[int, str]]
"""From a row's number, its attributes and its cells, the XML of those that change, by column."""

_QUOTED = r"""(?:"[^"]*"|'[^']*')"""
_ATTRIBUTES = rf"(?:\s+[^\s=]+\s*=\s*{_QUOTED})*"
_USUAL_ATTRIBUTES = r'(?: s="[0-9]+"|)(?: t="\w+"|)(?=>)'
_USUAL_NUMBER = r"(?:<f>[^<]*</f>|)<v>(-?[0-9]{1,20}(?:\.[0-9]+|)(?=</v></c>))</v>"
_ATTRIBUTE = re.compile(rf"([^\s=]+)\s*=\s*({_QUOTED})")
_DATA_START = re.compile(rf"<({ANY_PREFIX})sheetData{_ATTRIBUTES}\s*(/?)>".encode())
_USUAL_FORMULA = re.compile(r'<c r="([A-Z]+)([0-9]{1,7})"([^>/]*)><f((?: [^>/]*)?)(?:/>|>([^<]*))')
"""Passes over a row's other cells without taking them apart."""
_SPANS = re.compile(rf"\sspans\s*=\s*{_QUOTED}")
_ROWS_AT_ONCE = 256
_OF_CONTENT = ("r", "t", "vm", "cm")


class _Patterns:
    def __init__(self, prefix: str) -> None:
        self.row_start = re.compile(
            rf"""<{prefix}row(?:(?=\s)[^>]*?\sr\s*=\s*["']([^"']*)|[\s/>])""".encode()
        )
        self.row = re.compile(rf'<{prefix}row( r="[0-9]+"(?=>)|{_ATTRIBUTES})\s*(/?)>')
        self.cell = re.compile(
            rf'(<{prefix}c(?: r="([A-Z]{{1,3}})[0-9]+")?({_USUAL_ATTRIBUTES}|{_ATTRIBUTES})\s*'
            rf"(?:/>|>({_USUAL_NUMBER}|[^<]*(?:<(?!/{prefix}c[\s>])[^<]*)*)</[^>]*>))"
        )
        self.formula_start = re.compile(rf"<{prefix}f[\s/>]".encode())
        self.formula = re.compile(rf"<{prefix}f({_ATTRIBUTES})\s*(?:/>|>([^<]*)</[^>]*>)")


# The first are several times as fast.
_PLAIN, _PREFIXED = _Patterns(""), _Patterns(ANY_PREFIX)


class Described(NamedTuple):
    """What a cell's attributes say."""

    address: str
    kind: str
    style: int
    spill_mark: str
    kept: str
    """The XML of those that stay when its content changes, such as its format."""


class Rows:
    """`root` is the rest of the worksheet, with an empty `<sheetData>`.

    Malformed rows and cells raise `ValueError`.
    """

    def __init__(self, package: Package, part: str) -> None:
        self._data = data = package.plain_xml(part)
        opening = _DATA_START.search(data)
        if opening is None:
            raise damaged(package.name, tr("{part} has no cells", part=part))
        self.prefix = opening[1].decode()
        start = opening.end()
        end = start if opening[2] else data.rindex(b"</" + opening[1] + b"sheetData")
        self.root = package.parse(part, data[:start] + data[end:])
        self._holder = next(self.root.iter("{*}sheetData"), None)
        if self._holder is None:
            raise ValueError(part)
        spaces = self._holder.nsmap
        is_plain = list(spaces.values()).count(spaces.get(None, "")) == 1 and not self.prefix
        self._patterns = _PLAIN if is_plain and data.find(b"xmlns:", start, end) < 0 else _PREFIXED
        self.find_formula = self._patterns.formula.search
        """In a cell's inner XML. The groups are the attributes and the text."""

        self._starts: list[int] = []
        self._places: dict[int, int] = {}
        row = -1
        for found in self._patterns.row_start.finditer(data, start, end):
            # Rows and cells may leave out their address, and then follow the one before.
            row = row + 1 if found[1] is None else int(found[1]) - 1
            if row in self._places or not 0 <= row < ROWS:
                raise ValueError(row)
            self._places[row] = len(self._starts)
            self._starts.append(found.start())
        self._starts.append(end)

    def numbers(self) -> list[int]:
        """The rows that the file has, in its order."""
        return list(self._places)

    def formulas(self) -> Iterator[FormulaElement]:
        numbers = self.numbers()
        for first in range(0, len(numbers), _ROWS_AT_ONCE):
            rows = numbers[first : first + _ROWS_AT_ONCE]
            start, end = self._starts[first], self._starts[first + len(rows)]
            if self._patterns.formula_start.search(self._data, start, end):
                yield from self._usual_formulas(rows, start, end) or self._any_formulas(rows)

    def cells(self, row: int) -> dict[int, RawCell]:
        """A row's cells by column."""
        return self._cells(self._text(row))

    def written(self, edited: Collection[int], write_row: RowWriter) -> Chunks:
        """The whole part, with some rows written anew."""
        assert self._holder is not None
        self._holder.text = "rows"
        frame = serialised(self.root)
        opening = _DATA_START.search(frame)
        assert opening
        chunk, data = bytearray(frame[: opening.end()]), memoryview(self._data)
        for row in sorted({*self._places, *edited}):
            if row in edited:
                chunk += self._rewritten(row, write_row).encode()
            else:
                place = self._places[row]
                chunk += data[self._starts[place] : self._starts[place + 1]]
            if len(chunk) > 2**20:
                yield bytes(chunk)
                chunk.clear()
        yield bytes(chunk) + frame[opening.end() + len("rows") :]

    def _usual_formulas(self, rows: list[int], start: int, end: int) -> list[FormulaElement]:
        """Nothing, unless all those of some rows are written in the usual way."""
        text = self._data[start:end].decode()
        usual = [
            (int(digits) - 1, _column(letters), of_cell, own, formula)
            for letters, digits, of_cell, own, formula in _USUAL_FORMULA.findall(text)
        ]
        is_all = self._patterns is _PLAIN and len(usual) == text.count("<f")
        return usual if is_all and {each[0] for each in usual}.issubset(rows) else []

    def _any_formulas(self, rows: list[int]) -> Iterator[FormulaElement]:
        for row in rows:
            for column, cell in self.cells(row).items():
                if element := self.find_formula(cell[3]):
                    yield row, column, cell[2], element[1], element[2] or ""

    def _text(self, row: int) -> str:
        place = self._places.get(row)
        if place is None:
            return ""
        return self._data[self._starts[place] : self._starts[place + 1]].decode()

    def _cells(self, text: str) -> dict[int, RawCell]:
        cells, column = {}, -1
        for cell in self._patterns.cell.findall(text):
            letters = cell[1] or described(cell[2]).address.rstrip("0123456789")
            column = _column(letters) if letters else column + 1
            if column >= COLUMNS or column in cells:
                raise ValueError(letters)
            cells[column] = cell
        return cells

    def _rewritten(self, row: int, write_row: RowWriter) -> str:
        text = self._text(row) or f'<{self.prefix}row r="{row + 1}"/>'
        opening, old = self._patterns.row.match(text), self._cells(text)
        if opening is None:
            raise ValueError(row)
        new = write_row(row, opening[1], old)
        columns = sorted({*old, *new})
        cells = [new.get(column) or old[column][0] for column in columns]
        tag = text[: opening.end(1)]
        if len(columns) > len(old):
            tag = _SPANS.sub("", tag)
        if opening[2]:
            closing = f"</{text[1 : opening.start(1)]}>"
        else:
            closing = text.rpartition(next(reversed(old.values()))[0] if old else opening[0])[2]
        return f"{tag}>{''.join(cells)}{closing}"


@functools.lru_cache(maxsize=4096)
def attributes(text: str) -> Mapping[str, str]:
    """The attributes in a tag's text, their values still as XML."""
    return {name: value[1:-1] for name, value in _ATTRIBUTE.findall(text)}


@functools.lru_cache(maxsize=4096)
def described(text: str) -> Described:
    address, kind, style, mark = (attributes(text).get(key, "") for key in ("r", "t", "s", "cm"))
    kept = (found[0] for found in _ATTRIBUTE.finditer(text) if found[1] not in _OF_CONTENT)
    index = int(style) if re.fullmatch("[0-9]{1,9}", style) else 0
    return Described(address, kind, index, mark * mark.isdecimal(), "".join(f" {k}" for k in kept))


@functools.lru_cache(maxsize=COLUMNS)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(letters)
    return column_index(letters)
