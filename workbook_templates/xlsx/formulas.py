"""The text of a formula as a file stores it: its tokens and the cells it refers to."""

from __future__ import annotations

import functools
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from workbook_templates.book import Area, column_letters
from workbook_templates.xlsx.addresses import (
    COLUMNS,
    ROWS,
    Bounds,
    Position,
    area_of,
    bounds_of,
    column_index,
)

_COLUMN, _ROW = r"\$?[A-Za-z]{1,3}", r"\$?[0-9]{1,7}"
_NAME = r"(?:[^\W\d]|\\)[\w.\\?]*"
_SHEETS = r"[\w.]{0,255}(?::[\w.]{1,255})?"
_TOKEN = re.compile(
    rf"""
      (?P<string>"[^"]*(?:""[^"]*)*")
    | (?P<prefix>(?:'(?:[^']|'')+'|[A-Za-z]:\\[^!"(),]*|(?:\[[^\[\]]+\])?{_SHEETS}|\#REF)!)?
      (?: (?P<call>{_NAME})(?=\()
        | (?P<cells>{_COLUMN}{_ROW}(?::{_COLUMN}{_ROW})?|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW})
          (?![\w.(\[!])
        | (?P<table>(?:{_NAME})?\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*\])*\])
        | (?P<name>{_NAME})
        | (?P<error>\#(?:N/A|[A-Z_/0]+[!?])) )
    | (?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)
    | (?P<other>.)
    """,
    re.VERBOSE | re.DOTALL,
)
_ROW_OR_CONSTANT = re.compile(
    r"""([0-9](?:(?<=[A-Z$][1-9])[0-9]{0,5}(?![\w.(\[!'"])"""
    r"""|(?<=[(,+\-*/^&<>=.][0-9])[0-9]*(?![^,)+\-*/^&<>=%.])))"""
)
_SOME_DIGITS = "987654"
_PIECE = re.compile(r"\$?[A-Za-z]+|\$?[0-9]+|:")


class Token(NamedTuple):
    kind: str
    """string, call, cells, table, name, error, number or other."""
    prefix: str
    """The sheet or file before it, with its `!`."""
    text: str

    def __str__(self) -> str:
        return self.prefix + self.text

    @property
    def sheet(self) -> str:
        """The prefix without its quotes and `!`."""
        name = self.prefix[:-1]
        return name[1:-1].replace("''", "'") if name.startswith("'") else name


Digits = Sequence[str]
"""The row numbers and constants that make a `Shape` one formula."""


class Shape:
    """What formulas have in common that differ only in their row numbers and constants.

    What can be told from `sample` needs working out only once for a whole filled-down column.
    """

    def __init__(self, sample: Iterable[Token], varies: bool) -> None:
        self.sample = tuple(sample)
        self.slots = 0
        """How many runs of digits vary."""
        self._spellings: dict[int, Callable[..., str]] = {}
        self._rows: dict[int, tuple[int, int, int, int]] = {}
        """Of a reference, the slots of its two rows, its left and its width."""
        for place, token in enumerate(self.sample if varies else ()):
            first, *rest = token.text.replace("{", "{{").replace("}", "}}").split(_SOME_DIGITS)
            if rest and token.kind in ("cells", "number", "string"):
                slots = range(self.slots, self.slots + len(rest))
                spelling = "".join(f"{{{n}}}{text}" for n, text in zip(slots, rest, strict=True))
                self._spellings[place], self.slots = (first + spelling).format, slots.stop
                bounds = bounds_of(token.text) if token.kind == "cells" else None
                if bounds and len(slots) > token.text.count(":"):
                    self._rows[place] = slots[0], slots[-1], bounds[1], bounds[3]

    def text(self, place: int, digits: Digits) -> str:
        spell = self._spellings.get(place)
        return spell(*digits) if spell else self.sample[place].text

    def token(self, place: int, digits: Digits) -> Token:
        token, spell = self.sample[place], self._spellings.get(place)
        return Token(token.kind, token.prefix, spell(*digits)) if spell else token

    def bounds(self, place: int, digits: Digits) -> Bounds:
        """Of a token of the kind `cells`."""
        if place not in self._rows:
            bounds = bounds_of(self.text(place, digits))
            assert bounds
            return bounds
        first, last, left, width = self._rows[place]
        top = int(digits[first])
        bottom = top if first == last else int(digits[last])
        return (top if top < bottom else bottom) - 1, left, abs(bottom - top) + 1, width


@functools.lru_cache(maxsize=4096)
def shape_of(formula: str) -> tuple[Shape, Digits]:
    pieces = _ROW_OR_CONSTANT.split(formula)
    shape = _shared_shape(*pieces[::2])
    return (shape, pieces[1::2]) if shape else (Shape(_scanned(formula), False), ())


@functools.lru_cache(maxsize=1024)
def _shared_shape(*between_digits: str) -> Shape | None:
    """None if something taken for a row's number or a constant is not one."""
    shape = Shape(_scanned(_SOME_DIGITS.join(between_digits)), True)
    is_exact = shape.slots == len(between_digits) - 1
    return shape if is_exact and _SOME_DIGITS not in " ".join(between_digits) else None


@functools.lru_cache(maxsize=4096)
def tokens(formula: str) -> tuple[Token, ...]:
    """A formula in pieces which, joined, give it back."""
    shape, digits = shape_of(formula)
    return tuple([shape.token(place, digits) for place in range(len(shape.sample))])


def _scanned(formula: str) -> Iterator[Token]:
    for found in _TOKEN.finditer(formula):
        kind, prefix = str(found.lastgroup), found["prefix"] or ""
        text = found[kind]
        # The grammar cannot tell TAX2026, a cell, from ZZZ2026, a name, nor A1:Sheet!B2 from a
        # span of sheets.
        first, colon, rest = prefix.partition(":")
        if colon and bounds_of(first):
            yield from (Token("cells", "", first), Token("other", "", ":"))
            prefix = rest
        yield Token("name" if kind == "cells" and not bounds_of(text) else kind, prefix, text)


def rewritten(formula: str, change: Callable[[Token], Token | str]) -> str:
    """A formula with each token passed through `change`."""
    return "".join(str(change(token)) for token in tokens(formula))


def single_area(formula: str) -> Area | None:
    """The area, if a formula is nothing but one reference that names its sheet."""
    found = tokens(formula.strip().removeprefix("="))
    if len(found) != 1 or found[0].kind != "cells" or not found[0].prefix:
        return None
    return area_of(found[0].text, found[0].sheet)


def shifted(formula: str, down: int, right: int) -> str:
    """A formula as it reads when copied some rows down and columns right."""
    pieces, columns, rows = _movable(formula)
    moved = list(pieces)
    for place, column in columns:
        moved[place] = column_letters((column + right) % COLUMNS)
    for place, row in rows:
        moved[place] = str((row + down) % ROWS + 1)
    return "".join(moved)


@functools.lru_cache(maxsize=256)
def _movable(formula: str) -> tuple[list[str], list[Position], list[Position]]:
    """A formula in pieces, and the place and index of each relative column and relative row."""
    pieces: list[str] = []
    columns, rows = [], []
    for token in tokens(formula):
        pieces.append(token.prefix)
        for piece in _PIECE.findall(token.text) if token.kind == "cells" else [token.text]:
            if token.kind == "cells" and piece.isalpha():
                columns.append((len(pieces), column_index(piece)))
            elif token.kind == "cells" and piece.isdecimal():
                rows.append((len(pieces), int(piece) - 1))
            pieces.append(piece)
    return pieces, columns, rows
