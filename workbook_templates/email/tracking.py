"""Following a frozen formula's references while the recipient edits the workbook.

A formula kept as text stays as it is when rows are inserted or sheets renamed. So its references
are also put in a harmless live formula, which every spreadsheet program adjusts.
"""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterable, Sequence

from workbook_templates.xlsx.addresses import sheet_prefix
from workbook_templates.xlsx.formulas import Shape, Token, rewritten, shape_of

_COMMA = Token("other", "", ",")
_PER_TRACKER = 40
"""Keeps a tracker under Excel's limit on the length of a formula, whatever the sheets' names."""


def references(formula: str, sheet: str) -> list[Token]:
    """The references in a formula that an edit may change, each with its sheet."""
    shape, digits = shape_of(formula)
    return [
        Token(kind, prefix, shape.text(place, digits))
        for place, kind, prefix in _references_in(shape, sheet)
    ]


@functools.lru_cache(maxsize=1024)
def _references_in(shape: Shape, sheet: str) -> list[tuple[int, str, str]]:
    return [
        (place, token.kind, token.prefix or sheet_prefix(sheet))
        for place, token in enumerate(shape.sample)
        if _is_tracked(token)
    ]


def trackers(tracked: Sequence[Token | None]) -> list[str]:
    """Formulas that hold references without ever reading them."""
    texts = [token.prefix + token.text for token in tracked if token]
    starts = range(0, len(texts), _PER_TRACKER)
    return [f"IF(1,0,COUNT({','.join(texts[i : i + _PER_TRACKER])}))" for i in starts]


def tracked_by(formulas: Iterable[str]) -> list[Token | None]:
    """The references that trackers hold now; None for one whose cells were deleted."""
    return [
        None if place is None else shape.token(place, digits)
        for formula in formulas
        for shape, digits in [shape_of(formula.partition("COUNT(")[2][: -len("))")])]
        for place in _arguments(shape)
    ]


@functools.lru_cache(maxsize=1024)
def _arguments(shape: Shape) -> list[int | None]:
    """The place of each argument in a list, if it is one intact reference."""
    runs = itertools.groupby(enumerate(shape.sample), lambda each: each[1] == _COMMA)
    arguments = [list(run) for is_comma, run in runs if not is_comma]
    return [
        place if not rest and _is_intact(token) else None for (place, token), *rest in arguments
    ]


def followed(formula: str, sheet: str, moved: Sequence[Token], *, is_name: bool = False) -> str:
    """A formula on `sheet`, with its references replaced by where they are now."""
    remaining = iter(moved)

    def follow(old: Token) -> Token:
        if not _is_tracked(old):
            return old
        new = next(remaining)
        if new.sheet == (old.sheet or sheet):
            new = Token(new.kind, old.prefix, new.text)
        # In a name, a relative reference is a distance from the cell that uses it.
        return new._replace(text=old.text) if is_name and "$" not in old.text else new

    return rewritten(formula, follow)


def _is_tracked(token: Token) -> bool:
    if token.kind == "cells":
        return token.prefix not in ("#REF!", "'#REF'!")
    return token.kind == "name" and token.sheet.startswith("[")


def _is_intact(token: Token) -> bool:
    return _is_tracked(token) and bool(token.prefix)
