"""Calls to our functions, gathered so that a column of like formulas takes one call."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Sequence

from udfs.catalogue import FUNCTIONS
from udfs.machinery.evaluation import evaluate
from udfs.machinery.kinds import Coded, Number
from workbook_templates.book import Block
from workbook_templates.email.calculating.grid import Array, Grid, Table, Value
from workbook_templates.xlsx.sheet import MOST_CELLS
from workbook_templates.xlsx.stored_values import storable

_VARIES = object()
_EFFORT = 8
_TAKES_NUMBER = {
    name: [isinstance(argument.kind, Number | Coded) for argument in function.arguments]
    for name, function in FUNCTIONS.items()
    if not function.returns_table
}


class QueuedError(Exception):
    """A call has joined the queue; ask again once `answer` has run."""


class Calls:
    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self._queued: dict[Hashable, tuple[str, Sequence[Value], list[Block | None]]] = {}
        self._answers: dict[Hashable, Value] = {}
        self._older: dict[Hashable, Value] = {}

    def ask(self, name: str, given: Sequence[Value]) -> Hashable:
        """Queue a call, unless its answer is known, and give the key to its result."""
        arguments = [a.at(0, 0) if isinstance(a, Table) and a.shape == (1, 1) else a for a in given]
        key = (name, *[each if type(each) is float else _key(each) for each in arguments])
        if key in self._older:
            self._answers[key] = self._older.pop(key)
        elif key not in self._answers and key not in self._queued:
            self._queued[key] = name, arguments, self._blocks(arguments)
        return key

    def result(self, key: Hashable) -> Value:
        if key in self._queued:
            raise QueuedError
        return self._answers[key]

    def answer(self) -> None:
        """Make the calls that are queued."""
        queued, self._queued = self._queued, {}
        alike: defaultdict[tuple[Hashable, ...], list[Hashable]] = defaultdict(list)
        for key, (name, arguments, _) in queued.items():
            kinds = zip(arguments, _TAKES_NUMBER.get(name, ()), strict=False)
            varying = [_VARIES if takes and type(a) is float else _key(a) for a, takes in kinds]
            alike[(name, *varying) if len(varying) == len(arguments) else (key,)].append(key)
        for (_, *pattern), keys in alike.items():
            # One number for an answer shows that no range would be lined up with the others' rows.
            while keys:
                name, _, blocks = queued[key := keys.pop()]
                self._answers[key] = self._called(name, blocks)
                if isinstance(self._answers[key], float) and len(keys) > 1:
                    columns = [
                        [[queued[each][1][place]] for each in keys] if mark is _VARIES else block
                        for place, (mark, block) in enumerate(zip(pattern, blocks, strict=True))
                    ]
                    cells = evaluate(name, columns).cells  # type: ignore[arg-type]
                    if len(cells) == len(keys):
                        self._answers.update(zip(keys, [row[0] for row in cells], strict=True))
                        break

    def forget(self) -> None:
        """Drop the answers that have not been asked for since the last time."""
        self._older, self._answers = self._answers, {}

    def _blocks(self, arguments: Sequence[Value]) -> list[Block | None]:
        blocks: list[Block | None] = []
        height = width = 1
        for argument in arguments:
            if isinstance(argument, Table):
                blocks.append(rows := argument.trimmed().rows())
                height, width = max(height, len(rows)), max(width, len(rows[0]))
            else:
                blocks.append(None if argument is None else [[argument]])
        # A row and a column give a result for each pair, and too many give one error.
        self._grid.spend(min(height * width, MOST_CELLS), _EFFORT)
        return blocks

    def _called(self, name: str, blocks: list[Block | None]) -> Value:
        cells = evaluate(name, blocks).cells
        if len(cells) == len(cells[0]) == 1:
            return storable(cells[0][0])
        return Array([["" if cell is None else storable(cell) for cell in row] for row in cells])


def _key(argument: Value) -> Hashable:
    """Python takes TRUE for 1, which the functions do not."""
    if isinstance(argument, Array):
        return repr(argument.cells)
    return (argument,) if isinstance(argument, bool) else argument
