"""A checksum of the values that a formula reads, blind to where they are.

That of an area is the CRC-32 of its values written as a Python list. The CRC of a long list is put
together from those of its pieces, so ranges that overlap cost little more than one of them.
"""

from __future__ import annotations

import functools
import zlib
from collections.abc import Iterable

from udfs.machinery.cells import Cell
from workbook_templates.book import Area
from workbook_templates.xlsx.dependents import Precedents
from workbook_templates.xlsx.folding import Fold
from workbook_templates.xlsx.workbook import Workbook

_OPENED = zlib.crc32(b"[")
_ONE, _ALL_BITS = 0x80000000, 0xFFFFFFFF
_SHORT = 2048

_Piece = tuple[int, int]
"""The CRC of a list that is still open, and the length of its items' text."""


class Fingerprints:
    def __init__(self, workbook: Workbook) -> None:
        self.precedents, self._pieces = Precedents(workbook), Fold(_piece, _joined)
        self._sheets = {name.casefold(): workbook.sheet(name) for name in workbook.worksheets()}

    def of(self, formula: str, sheet: str) -> int:
        return self.of_areas(self.precedents.of(formula, sheet))

    def of_areas(self, areas: Iterable[Area]) -> int:
        checksums = [
            zlib.crc32(b"]", self._pieces.of(self._sheets[area.sheet], area)[0])
            for area in areas
            if area.sheet in self._sheets
        ]
        return zlib.crc32(repr(checksums).encode())


def _piece(values: list[Cell]) -> _Piece:
    # Programs differ in how many digits they save.
    texts = [f"{v:.10g}" if isinstance(v, float) else str(v) for v in values if v != ""]
    text = ascii(texts)[1:-1].encode()
    return zlib.crc32(text, _OPENED), len(text)


def _joined(one: _Piece, other: _Piece) -> _Piece:
    if not one[1] or not other[1]:
        return one if one[1] else other
    difference = zlib.crc32(b", ", one[0]) ^ _OPENED
    return other[0] ^ _shifted(difference, other[1]), one[1] + len(", ") + other[1]


def _shifted(difference: int, length: int) -> int:
    """What a difference between two CRCs becomes when both take in the same further bytes."""
    if length < _SHORT:
        return zlib.crc32(bytes(length), difference ^ _ALL_BITS) ^ _ALL_BITS
    return _product(_shifted(difference, length % _SHORT), _power(length // _SHORT))


@functools.cache
def _power(steps: int) -> int:
    """The polynomial that a difference is multiplied by in so many times `_SHORT` bytes."""
    if steps == 1:
        return _shifted(_shifted(_ONE, _SHORT - 1), 1)
    return _product(_power(steps // 2), _power(steps - steps // 2))


def _product(one: int, other: int) -> int:
    """Of two polynomials, modulo that of CRC-32, with the lowest power in the highest bit."""
    product = 0
    while one:
        low = one & -one
        product ^= other * low << 1
        one ^= low
    # The low half holds the powers from 32 up, which four bytes of CRC reduce.
    return product >> 32 ^ _shifted(product & _ALL_BITS, 4)
