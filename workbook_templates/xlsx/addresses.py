"""Cells and areas, and their A1 addresses."""

from __future__ import annotations

import functools
import itertools
import re
from collections.abc import Iterable

from workbook_templates.book import Area, column_letters

ROWS, COLUMNS = 1_048_576, 16_384

Position = tuple[int, int]
"""A cell's row and column, from 0."""
Bounds = tuple[int, int, int, int]
"""An area's top, left, height and width."""

_ADDRESS = re.compile(r"\$?([A-Za-z]{0,3})\$?([0-9]{0,7})(?:(:)\$?([A-Za-z]{0,3})\$?([0-9]{0,7}))?")


@functools.cache
def column_index(letters: str) -> int:
    """0 for A, 26 for AA."""
    return functools.reduce(lambda total, c: total * 26 + ord(c) - 64, letters.upper(), 0) - 1


def area_of(address: str, sheet: str) -> Area | None:
    """The area of an address such as `$A$1:B2`, `C:C` or `3:4`, if it is one."""
    bounds = bounds_of(address)
    return Area(sheet, *bounds) if bounds else None


@functools.lru_cache(maxsize=4096)
def bounds_of(address: str) -> Bounds | None:
    found = _ADDRESS.fullmatch(address)
    if not found:
        return None
    letters, digits, colon, last_letters, last_digits = found.groups()
    if not colon:
        if not (letters and digits):
            return None
        top = bottom = int(digits) - 1
        left = right = column_index(letters)
    elif letters or digits:
        top, bottom = sorted((int(digits or 1) - 1, int(last_digits or ROWS) - 1))
        left, right = sorted((column_index(letters or "A"), column_index(last_letters or "XFD")))
    else:
        return None
    if top < 0 or bottom >= ROWS or right >= COLUMNS:
        return None
    return top, left, bottom - top + 1, right - left + 1


def absolute(area: Area) -> str:
    """An area's address with dollar signs."""
    first = f"${column_letters(area.column)}${area.row + 1}"
    if area.height == area.width == 1:
        return first
    return f"{first}:${column_letters(area.column + area.width - 1)}${area.row + area.height}"


@functools.lru_cache(maxsize=256)
def sheet_prefix(sheet: str) -> str:
    return "'" + sheet.replace("'", "''") + "'!"


def reference(area: Area) -> str:
    """An area with its sheet, as any formula can point at it."""
    return sheet_prefix(area.sheet) + absolute(area)


def positions(area: Area) -> Iterable[Position]:
    if area.height == area.width == 1:
        return ((area.row, area.column),)
    columns = range(area.column, area.column + area.width)
    return itertools.product(range(area.row, area.row + area.height), columns)


def covers(area: Area, row: int, column: int) -> bool:
    return 0 <= row - area.row < area.height and 0 <= column - area.column < area.width
