"""Values on their way into cells and out of them."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kpension.language import both, tr
from kpension.law import Schedule
from kpension.projection.inputs.declaration import Input
from udfs.machinery.cells import Cell, CellError
from workbook_templates.xlsx import UNCALCULATED

NEVER = both("none")
"""In place of the year of an event that does not come within the horizon."""


def numbers(array: ArrayLike) -> list[Cell]:
    """A column of results, blank where there is no figure."""
    floats = np.asarray(array, dtype=float).tolist()
    return [number if math.isfinite(number) else None for number in floats]


def figure(value: float | None, unit: str) -> Cell:
    """One result, which may not exist."""
    if value is None or not math.isfinite(value):
        return NEVER if unit == "year" else "–"
    return float(value)


def input_number(number: float) -> float:
    """To the digits of the inputs' hash, so that no program changes the hash by saving a file."""
    return float(f"{number:.12g}")


def input_cell_value(described: Input, value: Any) -> Cell:
    """A single input as a person would type it."""
    if isinstance(value, Schedule):
        as_percent = described.unit == "fraction"
        steps = (
            f"{step.year}:{step.value * 100:.12g}%"
            if as_percent
            else f"{step.year}:{step.value:.12g}"
            for step in value.steps
        )
        return ", ".join(steps) or None
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value if isinstance(value, str) else input_number(value)


def input_in_words(described: Input, value: Any) -> str:
    """An input in a sentence."""
    if described.kind in ("yearly", "profile", "grid"):
        return "…"
    if described.kind == "number":
        return described.show(value)
    return str(value if described.kind == "whole" else input_cell_value(described, value) or "")


def bounds(described: Input) -> dict[str, str]:
    """The `low` and `high` ends of an input's numbers, as they are typed."""

    def show(number: float) -> str:
        if described.unit == "year":
            return f"{number:.0f}"
        return f"{number / 1e12:,.0f}조" if number >= 1e12 else described.show(number)

    return {"low": show(described.low), "high": show(described.high)}


def why_unreadable(cell: Cell) -> str | None:
    """What is wrong with a cell that holds no value at all, and the cure."""
    if cell == UNCALCULATED:
        return tr(
            "is a formula that was never calculated, or that depends on a cell just changed; "
            "open the file in Excel or LibreOffice and save it, or type the value"
        )
    if isinstance(cell, CellError):
        return tr("shows {error}; mend its formula or type a value", error=cell.code)
    if isinstance(cell, str) and cell.startswith("="):
        return tr("holds a formula as text; give the cell the General format and enter it again")
    return None
