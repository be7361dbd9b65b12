"""What an assumption is: its label, range and shape, and how a typed value is read into it."""

from __future__ import annotations

import difflib
from collections.abc import Iterable, Sized
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from kpension import values
from kpension.errors import InputError, Problem
from kpension.language import korean, tr
from kpension.law import Schedule
from kpension.projection.axes import AGES, YEARLY_LENGTH, Floats, Grid

Kind = Literal["number", "whole", "choice", "flag", "steps", "yearly", "profile", "grid"]
EARLIEST_YEAR, LATEST_YEAR = 1900, 2200
_USUAL_PENSION_AGE, _TOO_YOUNG_TO_CLAIM = 65, 59


@dataclass(frozen=True)
class Input:
    """The description of one assumption.

    A `steps` input is a `Schedule`, empty for no change; `yearly` has one value a year;
    `profile` is [sex, age]; `grid` is a `Grid`. `low` and `high` bound every element.
    """

    kind: Kind
    group: str
    label: str
    unit: str = ""
    low: float = 0
    high: float = 1
    help: str = ""
    options: tuple[str, ...] = ()
    sexes: tuple[str, ...] = values.SEXES
    since: int = 1
    """The first workbook format that has this input."""
    earlier: Any = None
    """Its value in older workbooks, as typed. One number stands for a whole table."""

    @property
    def typed_unit(self) -> str:
        """The one of `values.UNITS` into which a unit typed beside a figure is converted."""
        if self.unit == "fraction" and (self.kind == "yearly" or self.low >= 0):
            return "rate"
        # A life expectancy is written 83.5세 as often as 83.5년.
        return "age" if "life expectancy" in self.label.lower() else self.unit or "ratio"

    @property
    def label_ko(self) -> str:
        return korean(self.label)

    def earlier_value(self, first_year: int) -> Any:
        """The value with which a workbook that lacks this input keeps its figures."""
        typed = self.earlier
        if self.kind == "profile":
            typed = np.broadcast_to(np.asarray(typed, dtype=float), (len(self.sexes), len(AGES)))
        return self.read(typed, None, first_year)

    def read(self, typed: Any, current: Any, first_year: int) -> Any:
        """The value that `typed` stands for. Problems carry an index, and no key."""
        match self.kind:
            case "number":
                return self._in_range(values.number(typed, self.typed_unit))
            case "whole":
                return int(self._in_range(values.whole_number(typed, self.typed_unit)))
            case "choice":
                return values.choice(typed, self.options)
            case "flag":
                return values.flag(typed)
            case "steps":
                return self._of_the_living(self._steps(self._dated(typed, first_year)), first_year)
            case "yearly":
                return self._yearly(typed, current, first_year)
            case "profile":
                return self._array(typed, (len(self.sexes), len(AGES)))
            case "grid":
                return self._grid(typed)

    def show(self, number: float) -> str:
        """A number as this input is usually written."""
        if self.unit == "fraction":
            return f"{number * 100:.6g}%"
        return f"{number:,.15g}" if abs(number) < 1e15 else f"{number:,.0f}"

    def _in_range(self, number: float) -> float:
        if self.low <= number <= self.high:
            return number
        message = tr(
            "{number:,.12g} is out of range; enter a value from {low} to {high}",
            number=number,
            low=self.show(self.low),
            high=self.show(self.high),
        )
        if self.unit == "fraction" and self.low <= number / 100 <= self.high:
            cure = tr(
                "for {number:g} per cent write {number:g}% or {fraction:g}",
                number=number,
                fraction=number / 100,
            )
            message += f"; {cure}"
        raise InputError(message)

    def _dated(self, typed: object, first_year: int) -> object:
        """A length of time needs no year: alone, it applies from the first."""
        if self.unit != "years" or isinstance(typed, Schedule) or values.is_blank(typed):
            return typed
        undated = not any(mark in values.text(typed) for mark in ":=")
        return f"{first_year}:{values.text(typed)}" if undated else typed

    def _steps(self, typed: object) -> Schedule:
        schedule = typed if isinstance(typed, Schedule) else Schedule.parse(typed, self.typed_unit)
        for step in schedule.steps:
            _check_year(step.year)
            self._in_range(step.value)
            if self.unit in ("age", "years"):
                values.whole_number(step.value)
        return schedule

    def _of_the_living(self, schedule: Schedule, first_year: int) -> Schedule:
        """Steps by birth year that start with the unborn were meant by calendar year."""
        if "birth year" in self.label and schedule and schedule.steps[0].year >= first_year - 1:
            year, age = schedule.steps[0].year, int(schedule.steps[0].value)
            born = max(year - _USUAL_PENSION_AGE, first_year - _TOO_YOUNG_TO_CLAIM)
            raise InputError(
                tr(
                    "the steps go by years of birth, and no one born in {year} retires for "
                    "decades; write {born}:{age} for those born from {born}, who turn 65 "
                    "from {due}",
                    year=year,
                    age=age,
                    born=born,
                    due=born + _USUAL_PENSION_AGE,
                )
            )
        return schedule

    def _yearly(self, typed: object, current: Floats | None, first_year: int) -> Floats:
        if isinstance(typed, str) and (":" in values.text(typed)) and current is not None:
            years = first_year + np.arange(YEARLY_LENGTH)
            steps = self._steps(typed)
            typed = np.where(years >= steps.steps[0].year, steps.at(years), current)
        elif isinstance(typed, str) or not isinstance(typed, Sized):
            typed = np.full(YEARLY_LENGTH, self._in_range(values.number(typed, self.typed_unit)))
        return self._array(typed, (YEARLY_LENGTH,))

    def _grid(self, typed: object) -> Grid:
        if not isinstance(typed, Grid):
            raise InputError(tr("is a table by year, sex and age; change it in the workbook"))
        years = tuple(_check_year(values.whole_number(year, "year")) for year in typed.years)
        if not years or len(set(years)) < len(years):
            raise InputError(tr("needs at least one year, each only once; mend the row of years"))
        table = self._array(typed.values, (len(years), len(self.sexes), len(AGES)))
        return Grid(tuple(sorted(years)), _frozen(table[np.argsort(years)]))

    def _array(self, typed: object, shape: tuple[int, ...]) -> Floats:
        numeric = isinstance(typed, np.ndarray) and typed.dtype.kind in "fiu"
        cells = np.array(typed, dtype=float if numeric else object)
        if cells.shape != shape:
            size = " x ".join(map(str, shape))
            raise InputError(
                tr("needs a table of {size} values; change it in the workbook", size=size)
            )
        plain = cells if numeric else [c if type(c) is float else np.nan for c in cells.flat]
        numbers = np.asarray(plain, dtype=float).reshape(shape)
        problems = []
        for position in np.argwhere(~((numbers >= self.low) & (numbers <= self.high))).tolist():
            index = tuple(position)
            try:
                numbers[index] = self._in_range(values.number(cells[index], self.typed_unit))
            except InputError as error:
                problems.append(Problem(str(error), index=index))
        if problems:
            raise InputError(problems)
        return _frozen(numbers)


def unknown_key(key: str, known: Iterable[str]) -> Problem:
    """The problem with a key that names no assumption."""
    near = difflib.get_close_matches(key, list(known), n=3)
    if near:
        return Problem(
            tr("is not an assumption; did you mean {keys}?", keys=tr(" or ").join(near)), key
        )
    return Problem(tr("is not an assumption; see the keys in the workbook"), key)


def _check_year(year: int) -> int:
    if not EARLIEST_YEAR <= year <= LATEST_YEAR:
        raise InputError(
            tr(
                "{year} is not a year; use {earliest_year} to {latest_year}",
                year=year,
                earliest_year=EARLIEST_YEAR,
                latest_year=LATEST_YEAR,
            )
        )
    return year


def _frozen(array: Floats) -> Floats:
    array.flags.writeable = False
    return array
