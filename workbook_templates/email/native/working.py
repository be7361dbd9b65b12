"""The sheet that works out the Member sheet's figures: each step in its cell."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence

from kpension.language import both, noted
from kpension.member.lifetime import LIFE
from workbook_templates.book import Area, column_letters
from workbook_templates.email.native import faults, steps
from workbook_templates.email.native.law import LawTables
from workbook_templates.email.native.steps import Step
from workbook_templates.xlsx.addresses import absolute
from workbook_templates.xlsx.new_sheets import NewSheet

# No sheet's name can hold a square bracket.
_STEP = re.compile(r"\[(\w+)([-+:]?)\]")
_Places = dict[str, Area]


class Working:
    """Fills a sheet with a column of steps for each income, over a table by age."""

    def __init__(
        self,
        sheet: NewSheet,
        law: LawTables,
        inputs: Mapping[str, Area],
        ratios: Sequence[Area | None],
        run_fault: str,
    ) -> None:
        self._sheet = sheet
        self._formulas: list[tuple[Area, str, _Places]] = []
        self._shared: _Places = {}
        self._own: dict[Area | None, _Places] = {ratio: {} for ratio in ratios}
        sheet.heading(0, 0, both("Working of the Member sheet", "  "), 11)
        note = noted("Plain formulas, in place of the add-in's. Restore formulas removes them.")
        sheet.write(1, 0, [[both(note, "  ")]])

        shared = [*steps.of_inputs(inputs, run_fault), *steps.of_career(law)]
        top = bottom = self._down(3, 1, shared, self._shared) + 1
        for column, (ratio, places) in enumerate(self._own.items(), 1):
            bottom = self._down(top, column, steps.by_income(law, ratio), places)
        each = (places["any_fault"].address for places in self._own.values())
        message = ("message", noted("First message"), faults.first_among(*each))
        top = self._down(bottom, 1, [message], self._shared) + 3
        self.message = self._shared["message"]
        self.ages = top
        """The first row of the table by age."""

        self._shared["age"] = Area(sheet.name, top, 1, len(LIFE))
        self._head(top, 1, noted("Age"))
        sheet.write(top, 1, [[float(age)] for age in LIFE])
        left = self._across(top, 2, steps.by_age(law), self._shared)
        for places in self._own.values():
            left = self._across(top, left, steps.by_income_and_age(), places)
        self.widths = [72, *[22] * left]
        for area, formula, places in self._formulas:
            self._fill(area, formula, self._shared | places)

    def cell(self, measure: str, ratio: Area | None) -> Area:
        return self._own[ratio][measure]

    def _down(self, top: int, column: int, listed: Iterable[Step], places: _Places) -> int:
        for key, label, formula in listed:
            if column == 1:
                self._sheet.write(top, 0, [[both(label, "  ")]])
            places[key] = Area(self._sheet.name, top, column)
            self._formulas.append((places[key], formula, places))
            top += 1
        return top

    def _across(self, top: int, left: int, listed: Iterable[Step], places: _Places) -> int:
        for key, label, formula in listed:
            self._head(top, left, label)
            places[key] = Area(self._sheet.name, top, left, len(LIFE))
            self._formulas.append((places[key], formula, places))
            left += 1
        return left

    def _head(self, top: int, column: int, label: str) -> None:
        for row, text in enumerate(both(label, "\n").split("\n"), top - 2):
            self._sheet.heading(row, column, text)

    def _fill(self, area: Area, formula: str, places: _Places) -> None:
        def spelled(found: re.Match[str]) -> str:
            place = places[found[1]]
            if place.height == 1 or found[2] == ":":
                return absolute(place)
            return f"{column_letters(place.column)}{row + 1 + {'-': -1, '': 0, '+': 1}[found[2]]}"

        for row in range(area.row, area.row + area.height):
            self._sheet.formula(row, area.column, _STEP.sub(spelled, formula))
