"""How two projection workbooks differ: in their assumptions, headlines and settings."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any
from unicodedata import east_asian_width

import numpy as np

from kpension import InputError
from kpension.laboratory import Effect, attribution
from kpension.language import noted, plural, tr
from kpension.projection import HEADLINES, INPUTS, Assumptions, Projection, project
from kpension.projection.axes import AGES, YEARLY_LENGTH, Floats, Grid
from kpension.projection.inputs.declaration import Input
from workbook_templates.email.settings import Settings, setting_differences, settings_of
from workbook_templates.projection import inputs_changed, read_assumptions
from workbook_templates.projection.cells import input_cell_value
from workbook_templates.xlsx import FileBook
from workbook_templates.xlsx.memory import within_memory

_TRILLION = 1e12
_MOST_STEPS = 20
STEP_HEADINGS = (
    noted("One change after another"),
    noted("First deficit"),
    noted("Fund depleted"),
    noted("Last cost rate"),
)


@dataclass(frozen=True)
class Comparison:
    """Both workbooks are run afresh, so their stored results play no part."""

    names: tuple[str, str]
    before: Projection
    after: Projection
    stale: tuple[str, ...]
    settings: Mapping[str, str] = field(default_factory=dict)
    """How each cell of the scenarios and of the analyses' settings that differs does so."""

    @property
    def differences(self) -> dict[str, str]:
        """How each assumption that differs does so."""
        a, b = self.before.assumptions, self.after.assumptions
        found = {key: _difference(key, a, b) for key in a.differences(b)}
        if a.opening_year == b.opening_year:
            return found
        opening = {"opening_year": f"{a.opening_year} -> {b.opening_year}"}
        return opening | {key: text for key, text in found.items() if text}

    def lines(self) -> list[str]:
        differences = self.differences
        lines = [
            f"A: {self.names[0]}",
            f"B: {self.names[1]}",
            "",
            plural(
                "Differences, A -> B: {count:,} assumption",
                "Differences, A -> B: {count:,} assumptions",
                len(differences),
            )
            if differences
            else tr("The assumptions are the same."),
            *(f"  {key}: {text}" for key, text in differences.items()),
            "",
            _row(tr("Headlines"), "A", "B", "B - A"),
            *(_row(f"  {label}", *figures) for label, *figures in self.headlines()),
            "",
        ]
        if steps := [_row(f"  {key or 'A'}", *figures) for key, *figures in self.steps()]:
            lines += [_row(*map(tr, STEP_HEADINGS)), *steps, ""]
        if self.settings:
            lines.append(tr("Scenarios and settings that differ, A -> B:"))
            lines += (f"  {key}: {text}" for key, text in self.settings.items())
        else:
            lines.append(tr("The scenarios and settings are the same."))
        return lines + [
            tr(
                "The results stored in {file} are stale; those above follow from its present "
                "inputs.",
                file=name,
            )
            for name in self.stale
        ]

    def headlines(self) -> list[tuple[str, ...]]:
        """Each one's label, its figure before and after, and the change."""
        rows: list[tuple[str, ...]] = []
        for key, series in HEADLINES.items():
            one, other = self.before.summary[key], self.after.summary[key]
            change = "" if one is None or other is None else _change(other - one, series.unit)
            figures = (_headline(value, series.unit) for value in (one, other))
            rows.append((tr(series.label), *figures, change))
        return rows

    def steps(self) -> list[tuple[str, ...]]:
        """Under `STEP_HEADINGS`, what each difference does, where there are a few."""
        return [
            (
                effect.key,
                _headline(effect.deficit_year, "year"),
                _headline(effect.depletion_year, "year"),
                _headline(effect.final_payg_rate, "fraction"),
            )
            for effect in self._effects
        ]

    @cached_property
    def _effects(self) -> Sequence[Effect]:
        a, b = self.before.assumptions, self.after.assumptions
        is_few = a.opening_year == b.opening_year and 1 < len(a.differences(b)) <= _MOST_STEPS
        return attribution(a, b) if is_few else ()


@within_memory
def compare(first: Path | str, second: Path | str) -> Comparison:
    projections, stale, settings = [], [], list[Settings]()
    for path in (first, second):
        book = FileBook.open(path)
        try:
            projections.append(project(read_assumptions(book)))
            settings.append(settings_of(book))
            if inputs_changed(book):
                stale.append(str(path))
        except InputError as error:
            raise InputError(tr("in {file}:\n{faults}", file=path, faults=error)) from error
    names, (before, after) = (str(first), str(second)), projections
    return Comparison(names, before, after, tuple(stale), setting_differences(*settings))


def _difference(key: str, a: Assumptions, b: Assumptions) -> str:
    described, old, new = INPUTS[key], getattr(a, key), getattr(b, key)
    match described.kind:
        case "yearly":
            years = range(
                max(a.first_year, b.first_year), min(a.first_year, b.first_year) + YEARLY_LENGTH
            )
            old, new = (
                series[years.start - x.first_year :][: len(years)]
                for x, series in ((a, old), (b, new))
            )
            return _cells(described, old, new, lambda t: str(years[t[0]]))
        case "profile":
            return _cells(described, old, new, lambda at: _person(described, at))
        case "grid":
            return _grids(described, old, new)
    return f"{_single(described, old)} -> {_single(described, new)}"


def _single(described: Input, value: Any) -> str:
    if described.kind == "number":
        return described.show(value)
    return str(
        value if described.kind == "whole" else input_cell_value(described, value) or tr("none")
    )


def _grids(described: Input, old: Grid, new: Grid) -> str:
    both = [year for year in old.years if year in new.years]
    a, b = (grid.values[np.isin(grid.years, both)] for grid in (old, new))
    changed = _cells(described, a, b, lambda at: f"{both[at[0]]}, {_person(described, at[1:])}")
    alone = [
        tr(
            "only {book} has {years}",
            book=name,
            years=_years([y for y in grid.years if y not in both]),
        )
        for name, grid in (("A", old), ("B", new))
        if len(grid.years) > len(both)
    ]
    return "; ".join(filter(None, [*alone, changed]))


def _cells(
    described: Input, old: Floats, new: Floats, place: Callable[[Sequence[int]], str]
) -> str:
    differing = np.argwhere(~np.isclose(old, new, rtol=1e-13, atol=0)).tolist()
    if not differing:
        return ""
    first = tuple(differing[0])
    change = f"{place(first)}: {described.show(old[first])} -> {described.show(new[first])}"
    if len(differing) == 1:
        return change
    more, last = len(differing) - 1, place(differing[-1])
    if described.kind == "yearly":
        return plural(
            "{change}, and {count:,} more year up to {last}",
            "{change}, and {count:,} more years up to {last}",
            more,
            change=change,
            last=last,
        )
    return plural(
        "{change}, and {count:,} more cell up to {last}",
        "{change}, and {count:,} more cells up to {last}",
        more,
        change=change,
        last=last,
    )


def _person(described: Input, index: Sequence[int]) -> str:
    return tr("{sex} aged {age}", sex=tr(described.sexes[index[0]]), age=AGES[index[1]])


def _years(years: list[int]) -> str:
    return (
        ", ".join(map(str, years))
        if len(years) < 5
        else tr("{count} years, {first}-{last}", count=len(years), first=years[0], last=years[-1])
    )


def _row(label: str, *figures: str) -> str:
    def gap(text: str, width: int) -> str:
        return " " * (width - sum(1 + (east_asian_width(each) == "W") for each in text))

    return (label + gap(label, 36) + "".join(gap(each, 18) + each for each in figures)).rstrip()


def _headline(value: float | None, unit: str, sign: str = "") -> str:
    if value is None:
        return tr("none")
    if unit.endswith("won"):
        return tr("{amount} tn won", amount=f"{value / _TRILLION:{sign},.1f}")
    return format(value, sign + {"year": ".0f", "fraction": ".2%"}.get(unit, ".2f"))


def _change(change: float, unit: str) -> str:
    points = "p" if unit == "fraction" else ""
    return _headline(change, unit, "+") + points if change else tr("same")
