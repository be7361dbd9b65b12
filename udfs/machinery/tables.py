"""Ranges with several columns, as arguments and as results."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from kpension import InputError, values
from kpension.language import korean, tr
from kpension.member.amounts import Amounts
from udfs.machinery.cells import Cell
from udfs.machinery.headings import (
    COUNTS,
    MONTHLY,
    UNIT_LINE,
    UNITS_OF,
    YEARLY,
    at_row,
    basis_in,
    column_headings,
    figure,
    is_figure,
    is_total,
    plain,
    quoted,
    says_period,
    unit_power,
    wrong_total,
)
from udfs.machinery.kinds import Coded, Number, Rows, as_array

_OTHER_PERIOD = {("won a month", YEARLY): 1 / 12, ("won a year", MONTHLY): 12}


@dataclass(frozen=True)
class Column:
    """A column of a table.

    A heading names it if it holds one of `words`, the earlier the better.
    """

    name: str
    kind: Number | Coded
    words: tuple[str, ...]
    blank: float | None = None
    """What an empty cell stands for, if it is allowed."""
    needed: bool = True
    unlike: str = ""
    """A pattern for headings of figures that could be mistaken for this column's."""

    @property
    def unit(self) -> str:
        return self.kind.unit if isinstance(self.kind, Number) else ""


def read_columns(rows: Rows, columns: Sequence[Column], in_own_unit: bool = False) -> list[Amounts]:
    """The columns in the order given, or as their headings say, in the units that those name.

    Empty rows and totals are left out. With `in_own_unit`, amounts stay in the table's least unit.
    """
    headers, notes, body, totals = _parts(rows)
    needed = [column.name for column in columns if column.needed]
    if not body or len(rows[0]) < len(needed):
        raise InputError(
            tr("needs rows of numbers in the columns {names}", names=", ".join(needed))
        )
    headings = [" ".join(each) for each in column_headings(headers, len(rows[0]))]
    found, powers = [], []
    for column, place in zip(columns, _places(headings, columns), strict=True):
        heading = "" if place is None else headings[place]
        if column.unlike and re.search(column.unlike, heading):
            raise InputError(
                tr(
                    "the column {heading!r:.40} is not {name}; give a column of {name}",
                    heading=heading,
                    name=column.name,
                )
            )
        power = unit_power(UNITS_OF.get(column.unit, ()), [heading], notes) or 0
        factor = _OTHER_PERIOD.get((column.unit, basis_in(heading) or basis_in(" ".join(notes))), 1)
        found.append(_numbers(body, place, column, power, factor))
        if UNITS_OF.get(column.unit) == COUNTS and place is not None:
            powers.append(power)
            _check_totals(totals, place, column, power, found[-1].sum() / factor)
    scale = 10.0 ** min(powers, default=0) if in_own_unit else 1
    return [
        numbers / scale if UNITS_OF.get(column.unit) == COUNTS else numbers
        for column, numbers in zip(columns, found, strict=True)
    ]


Numbered = dict[int, list[Cell]]


def _parts(rows: Rows) -> tuple[list[list[str]], list[str], Numbered, Numbered]:
    """Rows of headings; titles and footnotes; and by their numbers, rows of figures and totals."""
    headers: list[list[str]] = []
    notes: list[str] = []
    body: Numbered = {}
    totals: Numbered = {}
    for number, row in enumerate(rows, 1):
        # A row that starts with a number, or with a code such as H001, is no heading or total.
        first = row[0]
        if type(first) in (float, int) or (body and type(first) is str and _is_coded(row, first)):
            body[number] = row
            continue
        texts = [plain(cell) for cell in row]
        filled = [text for text in texts if text]
        has_figures = any(is_figure(text) or re.match(r"[-+₩.]*\d\S*$", text) for text in filled)
        if has_figures:
            (totals if is_total(filled[0]) else body)[number] = row
        elif filled and (re.match(UNIT_LINE, filled[0]) or (texts[0] and not filled[1:])):
            notes.append(" ".join(filled))
        elif filled and body:
            body[number] = row
        elif filled:
            headers.append(texts)
    return headers, notes, body, totals


def _is_coded(row: list[Cell], first: str) -> bool:
    return first[-1:].isdigit() and not {float, int}.isdisjoint(map(type, row))


def _places(headings: list[str], columns: Sequence[Column]) -> list[int | None]:
    """Where each column is. One whose heading is not known has its usual place, if that is free."""
    claims: defaultdict[str, list[tuple[tuple[bool, bool, int], int]]] = defaultdict(list)
    for place, heading in enumerate(headings):
        words = (
            (len(w), -n, c.name) for c in columns for n, w in enumerate(c.words) if w in heading
        )
        if best := max(words, default=None):
            _, order, name = best
            # Puts `contributions` before `old_contributions`, and that before `contribution_rate`.
            doubt = (heading.split()[0] != name, bool(re.search("rate|율", heading)), -order)
            claims[name].append((doubt, place))
    found = {}
    for name, rivals in claims.items():
        found[name], *others = (place for doubt, place in rivals if doubt == min(rivals)[0])
        if others:
            raise _rivals(name, [headings[place] for place in (found[name], *others)])
    free = [place for place in range(len(headings)) if place not in found.values()]
    unnamed = [column for column in columns if column.needed and column.name not in found]
    if unnamed and len(headed := [headings[p] for p in free if headings[p]]) > len(columns) - len(
        found
    ):
        raise _rivals(unnamed[0].name, headed)
    if len(unnamed) == len(free) == 1:
        found[unnamed[0].name] = free.pop()
    return [
        found.get(column.name, usual if usual in free else None)
        for usual, column in enumerate(columns)
    ]


def _rivals(name: str, headings: list[str]) -> InputError:
    return InputError(
        tr(
            "{names} may each be {name}; select a table with only one of them",
            names=quoted(headings),
            name=name,
        )
    )


def _numbers(
    body: Numbered, place: int | None, column: Column, power: int, factor: float
) -> Amounts:
    cells = [None if place is None else row[place] for row in body.values()]
    if isinstance(column.kind, Number) and set(map(type, cells)) <= {float, int, type(None)}:
        is_blank = np.array([cell is None for cell in cells])
        numbers = as_array([cell or 0 for cell in cells], column.name)
        if numbers.dtype == float and not (is_blank.any() and column.blank is None):
            numbers = numbers * factor * 10 ** max(power, 0) / 10 ** max(-power, 0)
            if (is_blank | column.kind.accepts(numbers)).all():
                return np.where(is_blank, column.blank or 0, numbers)
    return np.array(
        [_number(*each, column, power, factor) for each in zip(body, cells, strict=True)]
    )


def _number(row_number: int, cell: Cell, column: Column, power: int, factor: float) -> float:
    if column.blank is not None and values.is_blank(cell):
        return column.blank
    try:
        if power or factor != 1:
            cell = figure(cell, column.unit, power) * (1 if says_period(cell) else factor)
        return column.kind.one(cell)
    except InputError as error:
        raise InputError(at_row(row_number, column.name, error)) from None


def _check_totals(totals: Numbered, place: int, column: Column, power: int, found: float) -> None:
    stated = {n: row[place] for n, row in totals.items() if is_figure(plain(row[place]))}
    if len(totals) == 1 and stated:
        ((number, cell),) = stated.items()
        if not math.isclose(total := figure(cell, column.unit, power), found, rel_tol=0.01):
            raise InputError(at_row(number, column.name, wrong_total(total, found)))


def as_long_as(other: Amounts, line: Amounts, key: str, other_key: str) -> Amounts:
    """A line of numbers that must match another in length, unless it is one number for all."""
    if len(line) not in (1, len(other)):
        raise InputError(
            tr(
                "has {count} values and {other_key} has {other_count}; give one, or as many",
                count=len(line),
                other_key=other_key,
                other_count=len(other),
            ),
            key,
        )
    return np.broadcast_to(line, len(other))


def table_of(columns: Mapping[str, Any]) -> Rows:
    """A result with a row of headings."""
    numbers = np.column_stack(list(columns.values())).astype(float) + 0.0  # Makes -0.0 plain.
    if not np.isfinite(numbers).all():
        raise InputError(tr("these values give no finite answer; check their sizes"))
    return [list(columns), *numbers.tolist()]


def steps_table(steps: Mapping[str, tuple[str, str]], amounts: Iterable[float]) -> Rows:
    """A result with a row for each step. `steps` gives each key's label and its article."""
    rows = zip(steps.items(), amounts, strict=True)
    body: Rows = [
        [key, float(amount) + 0.0, korean(label), article]
        for (key, (label, article)), amount in rows
    ]
    return [["step", "amount", "step_ko", "article"], *body]
