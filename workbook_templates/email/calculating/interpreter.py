"""The result of one formula, from the values of the cells that it reads."""

from __future__ import annotations

import functools
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, NamedTuple

from udfs.machinery.cells import Cell, CellError
from workbook_templates.book import Area, Block
from workbook_templates.email.calculating import lookups, totals, values
from workbook_templates.email.calculating.batching import Calls, QueuedError
from workbook_templates.email.calculating.functions import FUNCTIONS, OF_DATES, READERS, Function
from workbook_templates.email.calculating.grid import (
    Array,
    Grid,
    Range,
    Table,
    Value,
    as_table,
    single,
)
from workbook_templates.email.calculating.references import References
from workbook_templates.email.calculating.syntax import Node, parse
from workbook_templates.email.calculating.values import FormulaError, UncheckableError
from workbook_templates.xlsx.formulas import Digits, Shape, shape_of
from workbook_templates.xlsx.sheet import Formula
from workbook_templates.xlsx.stored_values import storable
from workbook_templates.xlsx.workbook import Workbook

_MOST_NAMES = 2_000
_EFFORT = 10
_ROUNDING = 1e-13
_SUMS = {"+", "-", *totals.ADDING}


class Scope(NamedTuple):
    """Where a piece of a formula stands."""

    shape: Shape
    digits: Digits
    home: Area
    is_array: bool
    """If not, a range that stands for one value gives the cell in line with the formula's."""
    variables: Mapping[str, Value]
    asked: dict[int, Hashable]
    """By their places, the calls to our functions whose arguments are worked out."""


class Interpreter:
    def __init__(self, workbook: Workbook, grid: Grid, calls: Calls) -> None:
        self._grid, self._calls, self._references = grid, calls, References(workbook, grid)
        self._refused = OF_DATES if workbook.counts_from_1904 else ()
        self._remembered = functools.lru_cache(maxsize=4096, typed=True)(_outcome)
        self._names_used = 0
        self._waiting: dict[int, Scope] = {}
        self._forms: dict[str, Callable[[Sequence[Node], Scope], Value]] = {
            "IF": self._if,
            "IFS": self._first_that_holds,
            "CHOOSE": self._choose,
            "SWITCH": self._switch,
            "IFERROR": functools.partial(self._unless, lambda cell: isinstance(cell, CellError)),
            "IFNA": functools.partial(self._unless, lambda cell: cell == values.NOT_AVAILABLE),
            "LET": self._let,
            "ROW": functools.partial(self._position, 0),
            "COLUMN": functools.partial(self._position, 1),
            "INDIRECT": self._indirect,
            "SEQUENCE": self._sequence,
            "SINGLE": lambda parts, scope: self._in_line(self._value(parts[0], scope), scope),
        }

    def result(self, formula: Formula) -> Block:
        """The values of all the cells that a formula fills."""
        area, self._names_used = formula.area, 0
        if not formula.text:
            raise UncheckableError(values.UNREADABLE)
        scope = self._waiting.pop(id(formula), None) or _scope(formula.text, area, formula.is_array)
        try:
            value = self._plain(self._value(parse(scope.shape), scope), scope)
        except QueuedError:
            self._waiting[id(formula)] = scope
            raise
        except RecursionError:
            raise UncheckableError(values.TOO_MUCH) from None
        if not formula.is_array and not isinstance(value, Table):
            return [[0.0 if value is None else value]]
        table = as_table(value)
        if formula.spill_mark and table.shape != (area.height, area.width):
            raise UncheckableError(values.SPILL)
        cells = _stretched(table, area.height, area.width)
        return [[0.0 if cell is None else cell for cell in row] for row in cells]

    def rounding_error(self, formula: Formula) -> float:
        """How far a sum may be off because a file keeps only 15 digits of its terms."""
        scope = _scope(formula.text, formula.area, formula.is_array)
        node = parse(scope.shape)
        while node.name in ("ABS", "negative"):
            node = node.parts[0]
        if (node.signs or [node.name])[0] not in _SUMS:
            return 0.0
        terms = [
            self._cells(place, scope).totals()
            for place, token in enumerate(scope.shape.sample)
            if token.kind == "cells" and token.prefix != "#REF!"
        ]
        return _ROUNDING * max([0.0, *(max(-each.least, each.greatest) for each in terms)])

    def _value(self, node: Node, scope: Scope) -> Value:
        try:
            match node.kind:
                case "token":
                    return self._token(node.place, scope)
                case "ours":
                    if node.place not in scope.asked:
                        given = [self._value(part, scope) for part in node.parts]
                        scope.asked[node.place] = self._calls.ask(node.name, given)
                    return self._calls.result(scope.asked[node.place])
                case "call":
                    return self._call(node, scope)
                case "chain":
                    value = self._value(node.parts[0], scope)
                    for sign, part in zip(node.signs, node.parts[1:], strict=True):
                        value = self._apply(
                            FUNCTIONS[sign], [value, self._value(part, scope)], scope
                        )
                    return value
                case "array":
                    rows = [
                        [single(self._value(p, scope)) for p in row.parts] for row in node.parts
                    ]
                    return Array(rows) if len(set(map(len, rows))) == 1 else values.WRONG_TYPE
        except FormulaError as failure:
            return failure.error
        return None

    def _cells(self, place: int, scope: Scope) -> Range:
        bounds = scope.shape.bounds(place, scope.digits)
        return self._references.cells(scope.shape.sample[place], bounds, scope.home)

    def _token(self, place: int, scope: Scope) -> Value:
        token = scope.shape.sample[place]
        match token.kind:
            case "cells":
                return self._cells(place, scope)
            case "number":
                return storable(float(scope.shape.text(place, scope.digits)))
            case "string":
                return scope.shape.text(place, scope.digits)[1:-1].replace('""', '"')
            case "error":
                return CellError(token.text)
        word = token.text.upper()
        if word in ("TRUE", "FALSE"):
            return word == "TRUE"
        if word in scope.variables:
            return scope.variables[word]
        if named := self._named(token.text, token.sheet, scope):
            return self._value(*named)
        return self._references.table(token, scope.home)

    def _named(self, name: str, sheet: str, scope: Scope) -> tuple[Node, Scope] | None:
        meaning = self._references.meaning(name, sheet, scope.home)
        if not meaning:
            return None
        self._names_used += 1
        if self._names_used > _MOST_NAMES:
            raise UncheckableError(values.TOO_MUCH)
        inner = _scope(meaning, scope.home, True)
        return parse(inner.shape), inner

    def _call(self, node: Node, scope: Scope) -> Value:
        name, parts = node.name, node.parts
        if function := FUNCTIONS.get(name):
            if function.fewest <= len(parts) <= len(function.letters) and name not in self._refused:
                given = [
                    self._value(part, scope._replace(is_array=True) if letter == "a" else scope)
                    for letter, part in zip(function.letters, parts, strict=False)
                ]
                return self._apply(function, given, scope)
        elif name in self._forms:
            if parts or name in ("ROW", "COLUMN"):
                return self._forms[name](parts, scope)
        elif (named := self._named(name, "", scope)) and named[0].name == "LAMBDA":
            definition, inner = named
            if len(definition.parts) == len(parts) + 1:
                words = (_variable(parameter, inner) for parameter in definition.parts)
                bound = dict(zip(words, [self._value(p, scope) for p in parts], strict=False))
                return self._value(definition.parts[-1], inner._replace(variables=bound))
        raise UncheckableError(values.UNKNOWN_USE, name=name)

    def _apply(self, function: Function, given: list[Value], scope: Scope) -> Value:
        """Call a function once, or for each cell of the arrays given in place of single values."""
        spread, has_ranges = [], False
        for place, value in enumerate(given):
            if function.letters[place] not in READERS:
                has_ranges = True
            elif isinstance(value, Table):
                given[place] = value = self._plain(value, scope)
                spread += [place] if isinstance(value, Table) else []
        if not spread:
            is_reusable = has_ranges and not any(isinstance(value, Array) for value in given)
            return (self._remembered if is_reusable else _outcome)(function, *given)

        def at(*cells: Cell) -> Cell:
            for place, cell in zip(spread, cells, strict=True):
                given[place] = cell
            return single(_outcome(function, *given))

        return self._each(at, [given[place] for place in spread])

    def _each(self, job: Callable[..., Cell], given: Sequence[Value]) -> Array:
        tables = [as_table(value) for value in given]
        height, width = (max(sizes) for sizes in zip(*(t.shape for t in tables), strict=True))
        self._grid.spend(height * width, _EFFORT)
        rows = zip(*(_stretched(table, height, width) for table in tables), strict=True)
        return Array([list(map(job, *cells)) for cells in rows])

    def _plain(self, value: Value, scope: Scope) -> Value:
        """What stands for a single value: one, or in an array formula perhaps several."""
        if not isinstance(value, Table):
            return value
        if value.shape == (1, 1):
            return value.at(0, 0)
        return value if scope.is_array or isinstance(value, Array) else self._in_line(value, scope)

    def _in_line(self, value: Value, scope: Scope) -> Cell:
        if not isinstance(value, Range):
            return single(value)
        row = scope.home.row - value.area.row if value.area.height > 1 else 0
        column = scope.home.column - value.area.column if value.area.width > 1 else 0
        is_inside = 0 <= row < value.area.height and 0 <= column < value.area.width
        return value.at(row, column) if is_inside else values.WRONG_TYPE

    def _one(self, node: Node, scope: Scope) -> Cell:
        value = self._plain(self._value(node, scope), scope)
        if isinstance(value, Table):
            raise UncheckableError(values.UNUSUAL_ARGUMENT)
        return value

    def _pick(
        self, key: Node, choices: Sequence[Node], which: Callable[[Cell], int], scope: Scope
    ) -> Value:
        """The choice that a key's value selects; the others are not worked out."""

        def choice(place: int) -> Value:
            if place == len(choices):
                return False
            return 0.0 if choices[place].kind == "omitted" else self._value(choices[place], scope)

        def at(cell: Cell, *options: Cell) -> Cell:
            try:
                return options[which(cell)]
            except FormulaError as failure:
                return failure.error

        keys = self._plain(self._value(key, scope), scope)
        if isinstance(keys, Table):
            return self._each(at, [keys, *map(choice, range(len(choices) + 1))])
        return choice(which(keys))

    def _if(self, parts: Sequence[Node], scope: Scope) -> Value:
        if len(parts) not in (2, 3):
            return values.WRONG_TYPE
        return self._pick(parts[0], parts[1:], lambda cell: not values.truth(cell), scope)

    def _choose(self, parts: Sequence[Node], scope: Scope) -> Value:
        def which(cell: Cell) -> int:
            if not 0 < values.whole(cell) < len(parts):
                raise FormulaError(values.WRONG_TYPE)
            return values.whole(cell) - 1

        return self._pick(parts[0], parts[1:], which, scope)

    def _first_that_holds(self, parts: Sequence[Node], scope: Scope) -> Value:
        for test, then in zip(parts[::2], parts[1::2], strict=False):
            if values.truth(self._one(test, scope)):
                return self._value(then, scope)
        return values.NOT_AVAILABLE

    def _switch(self, parts: Sequence[Node], scope: Scope) -> Value:
        key = values.sound(self._one(parts[0], scope))
        for case, then in zip(parts[1::2], parts[2::2], strict=False):
            if not values.order(key, values.sound(self._one(case, scope)), of_text=False):
                return self._value(then, scope)
        return values.NOT_AVAILABLE if len(parts) % 2 else self._value(parts[-1], scope)

    def _unless(self, fails: Callable[[Cell], bool], parts: Sequence[Node], scope: Scope) -> Value:
        value = self._plain(self._value(parts[0], scope), scope)
        if isinstance(value, Table):
            otherwise = self._value(parts[-1], scope)
            return self._each(
                lambda cell, other: other if fails(cell) else cell, [value, otherwise]
            )
        return self._value(parts[-1], scope) if fails(value) else value

    def _let(self, parts: Sequence[Node], scope: Scope) -> Value:
        for word, part in zip(parts[::2], parts[1::2], strict=False):
            bound = {_variable(word, scope): self._value(part, scope)}
            scope = scope._replace(variables={**scope.variables, **bound})
        return self._value(parts[-1], scope)

    def _position(self, axis: int, parts: Sequence[Node], scope: Scope) -> Value:
        area = lookups.reference(self._value(parts[0], scope)).area if parts else scope.home
        first, count = ((area.row, area.height), (area.column, area.width))[axis]
        if count == 1 or not scope.is_array:
            return first + 1.0
        return self._counting(*((1, count) if axis else (count, 1)), first + 1.0, 1.0)

    def _sequence(self, parts: Sequence[Node], scope: Scope) -> Value:
        given = [1.0 if p.kind == "omitted" else values.number(self._one(p, scope)) for p in parts]
        height, width, start, step, *_ = *given, 1.0, 1.0, 1.0
        if min(height, width) < 1:
            return values.WRONG_TYPE
        return self._counting(int(height), int(width), start, step)

    def _counting(self, height: int, width: int, start: float, step: float) -> Array:
        self._grid.spend(height * width, _EFFORT)
        rows = (range(row * width, (row + 1) * width) for row in range(height))
        return Array([[storable(start + step * place) for place in row] for row in rows])

    def _indirect(self, parts: Sequence[Node], scope: Scope) -> Value:
        inner = _scope(values.text(self._one(parts[0], scope)), scope.home, scope.is_array)
        found = inner.shape.sample
        if len(parts) > 1 or len(found) != 1 or found[0].kind not in ("cells", "name"):
            raise UncheckableError(values.UNUSUAL_ARGUMENT)
        return lookups.reference(self._token(0, inner))


def _scope(formula: str, home: Area, is_array: bool) -> Scope:
    return Scope(*shape_of(formula), home, is_array, {}, {})


def _outcome(function: Function, *given: Any) -> Value:
    try:
        read = [
            READERS[letter](value) if letter in READERS else value
            for letter, value in zip(function.letters, given, strict=False)
        ]
        result = function.body(*read)
    except FormulaError as failure:
        return failure.error
    except ZeroDivisionError:
        return values.DIVISION_BY_ZERO
    except (ArithmeticError, ValueError):
        return values.NO_NUMBER
    return result if isinstance(result, Table) else storable(result)


def _stretched(table: Table, height: int, width: int) -> Block:
    """A single row or column is repeated to fill a shape, and other gaps are #N/A."""
    if table.shape == (height, width):
        return table.rows()
    rows = table.part(0, 0, min(height, table.shape[0]), min(width, table.shape[1])).rows()
    if table.shape[1] == 1:
        rows = [[row[0]] * width for row in rows]
    rows = [[*row, *[values.NOT_AVAILABLE] * (width - len(row))] for row in rows]
    spare = rows[0] if table.shape[0] == 1 else [values.NOT_AVAILABLE] * width
    return [*rows, *[spare] * (height - len(rows))]


def _variable(node: Node, scope: Scope) -> str:
    return scope.shape.sample[node.place].text.upper()
