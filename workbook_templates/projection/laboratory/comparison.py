"""Scenarios side by side, and who gains under each."""

from __future__ import annotations

import functools
from collections.abc import Container, Iterator, Mapping
from dataclasses import asdict, dataclass
from typing import Any

from kpension import InputError, values
from kpension.errors import Problem
from kpension.laboratory import (
    PRESETS,
    Progress,
    Scenario,
    representative_members,
    valuation,
    who_gains,
)
from kpension.laboratory.generations import BIRTH_YEARS
from kpension.laboratory.progress import reporting
from kpension.laboratory.valuation import trade_offs
from kpension.language import both, korean, noted, tr
from kpension.projection import INPUTS, Assumptions, Projection, project
from udfs.machinery.cells import Cell, CellError
from workbook_templates.projection import analyses
from workbook_templates.projection.cells import figure, input_in_words, numbers
from workbook_templates.projection.laboratory import layout
from workbook_templates.projection.laboratory.brief import brief_blocks
from workbook_templates.projection.laboratory.outcomes import Outcome
from workbook_templates.projection.laboratory.study import Study, Typed, Work
from workbook_templates.projection.results import terms_as_run, to_zero, yearly_cells
from workbook_templates.projection.tables import Reader, Write

LONGEST_NAME = 60
_CHANGED = noted("{title}, changed")
_EXAMPLE = noted("Return +1 point")
NO_STEPS = "none"
"""Clears steps that the base has, as a blank cell would keep them."""


@dataclass(frozen=True)
class Named:
    """A scenario's name and its own assumptions."""

    name: str
    assumptions: Assumptions
    name_ko: str = ""
    """Where the name is not the user's own."""


@dataclass(frozen=True)
class Comparison:
    """The outcome of the base and of each scenario, by its column's key."""

    outcomes: Mapping[str, Outcome]

    @property
    def reconciles(self) -> bool:
        return all(outcome.projection.reconciles for outcome in self.outcomes.values())

    def to_dict(self) -> dict[str, Any]:
        return {
            "scenarios": [
                {
                    "name": outcome.name,
                    "as_run": dict(outcome.as_run),
                    **outcome.projection.to_dict(),
                    "valuation": dict(outcome.valuation),
                    "against_base": dict(outcome.trade_offs),
                    "who_gains": [asdict(gain) for gain in outcome.gains],
                    "representative_members": [asdict(gain) for gain in outcome.representative],
                    "who_gains_women": [asdict(gain) for gain in outcome.womens_gains],
                    "representative_women": [asdict(gain) for gain in outcome.representative_women],
                }
                for outcome in self.outcomes.values()
            ]
        }

    def blocks(self, reader: Reader) -> list[Write]:
        outcomes = self.outcomes.items()
        return [
            *layout.COMPARISON.blocks(reader, {key: _figures(each) for key, each in outcomes}),
            *layout.GAINS.blocks(reader, {key: _gains(each) for key, each in outcomes}),
            *layout.OVERLAYS.blocks(reader, self._overlays()),
            *layout.SCENARIO_RESULTS.blocks(reader, self._yearly()),
            *layout.GAINS_BY_SEX.row_blocks(reader, self._gains_by_sex()),
            *brief_blocks(reader, self.outcomes),
        ]

    def _gains_by_sex(self) -> list[list[Cell]]:
        return [
            row
            for member in layout.MEMBERS
            for outcome in self.outcomes.values()
            for row in _cohorts(outcome, member)
        ]

    def _overlays(self) -> dict[str, list[Cell]]:
        years = max((outcome.projection.years for outcome in self.outcomes.values()), key=len)
        names = (self.outcomes.get(key) for key in layout.COLUMNS)
        # A series named by an empty cell would be called "Series 8" in the legend.
        cells: dict[str, list[Cell]] = {"name": [each.name if each else "–" for each in names]}
        for column, outcome in self.outcomes.items():
            cells |= {
                f"{key}.{column}": to_zero(outcome.projection[key]) for key in layout.OVERLAID
            }
        return {"year": numbers(years), **cells}

    def _yearly(self) -> dict[str, list[Cell]]:
        stacked: dict[str, list[Cell]] = {key: [] for key in layout.SCENARIO_RESULTS.columns}
        for outcome in self.outcomes.values():
            stacked["scenario"] += [outcome.name] * len(outcome.projection.years)
            for key, cells in yearly_cells(outcome.projection).items():
                stacked[key] += cells
        return stacked


def _figures(outcome: Outcome) -> list[Cell]:
    figures = outcome.figures
    return [
        outcome.name,
        outcome.name_ko or "–",
        *(outcome.as_run[key.removeprefix("as_run.")] for key in layout.AS_RUN),
        *(figure(figures[key], series.unit) for key, series in layout.COMPARED.items()),
    ]


def _as_run(projection: Projection, base: Assumptions) -> dict[str, Cell]:
    a, terms = projection.assumptions, terms_as_run(projection)
    others = (
        f"{key} = {input_in_words(INPUTS[key], getattr(a, key)) or NO_STEPS}"
        for key in base.differences(a)
        if key not in terms
    )
    return {**terms, "others": "; ".join(others) or "–"}


def _gains(outcome: Outcome) -> list[Cell]:
    men, rows = outcome.members(values.MALE), layout.GAIN_ROWS.values()
    return [outcome.name, *(figure(getattr(men[i, born], key), "") for key, i, born in rows)]


def _cohorts(outcome: Outcome, member: object) -> Iterator[list[Cell]]:
    """The rows of one kind of member under one scenario."""
    sexes = outcome.members(values.MALE), outcome.members(values.FEMALE)
    kind = (
        both("Representative", "\n")
        if member == layout.REPRESENTATIVE
        else both("Income {ratio:g} × A", "\n", ratio=member)
    )
    names: list[Cell] = [kind, f"{outcome.name}\n{outcome.name_ko}".strip()]
    costs: list[Cell] = [outcome.trade_offs[key] for key in layout.BESIDE_GAINS]
    for born in BIRTH_YEARS:
        man, woman = (members[member, born] for members in sexes)
        measures = layout.GAIN_MEASURES | layout.WITH_STATE
        gains = (figure(getattr(gain, key), "") for key in measures for gain in (man, woman))
        career = (figure(getattr(man, key), "") for key in layout.CAREER)
        yield [*names, float(born), *gains, *costs, *career]
        names, costs = [None] * len(names), [None] * len(costs)


def scenario_in(slot: str, base: Assumptions, typed: Typed) -> Named | None:
    """The scenario of one column, if it has any. Problems are keyed as `typed` is."""
    prefix = f"{slot}."
    cells = {
        key.removeprefix(prefix): cell
        for key, cell in typed.items()
        if key.startswith(prefix) and not (cell is None or str(cell).strip() == "")
    }
    if not cells:
        return None
    name, preset = cells.pop("name", None), cells.pop("preset", None)
    changes = {key: "" if _clears(key, cell) else cell for key, cell in cells.items()}
    problems = []
    if isinstance(name, CellError) or len(str(name)) > LONGEST_NAME:
        problems.append(
            Problem(tr("shorten it to {most} characters", most=LONGEST_NAME), f"{prefix}name")
        )
    try:
        assumptions = Scenario("", changes, None if preset is None else str(preset)).on(base)
    except InputError as error:
        typed_in: Container[str] = layout.OVERRIDES if preset is None else changes
        problems += [_in_column(prefix, problem, typed_in) for problem in error.problems]
    if problems:
        raise InputError(problems)
    if name is not None:
        name = f"{name:g}" if isinstance(name, float) else str(name).strip()
        return Named(name, assumptions, korean(name) if name == _EXAMPLE else "")
    if preset is None:
        number = layout.SLOTS.index(slot) + 1
        return Named(f"Scenario {number}", assumptions, f"{korean('Scenario')} {number}")
    chosen, title = PRESETS[values.choice(preset, PRESETS)], _CHANGED if changes else "{title}"
    name_ko = korean(title, title=chosen.title_ko)
    return Named(title.format(title=chosen.title), assumptions, name_ko)


def _clears(key: str, cell: Cell) -> bool:
    return layout.OVERRIDES[key].kind == "steps" and str(cell).strip().lower() in (NO_STEPS, "없음")


def _in_column(prefix: str, problem: Problem, rows: Container[str]) -> Problem:
    """A problem in its own row, if that is one of `rows`, or else laid at the preset's door."""
    if problem.key == "preset" or problem.key in rows:
        return Problem(problem.message, prefix + problem.key)
    return Problem(str(problem), f"{prefix}preset")


def _prepare(base: Assumptions, typed: Typed) -> Work[Comparison]:
    scenarios, problems = {"base": Named(layout.BASE, base, korean(layout.BASE))}, list[Problem]()
    for slot in layout.SLOTS:
        try:
            scenario = scenario_in(slot, base, typed)
        except InputError as error:
            problems += error.problems
            continue
        if scenario and values.text(scenario.name) in (
            values.text(s.name) for s in scenarios.values()
        ):
            message = tr(
                "another scenario is called {name!r}; give this one its own name",
                name=scenario.name,
            )
            problems.append(Problem(message, f"{slot}.name"))
        elif scenario:
            scenarios[slot] = scenario
    if problems:
        raise InputError(problems)
    return functools.partial(_compare, scenarios)


def _compare(scenarios: Mapping[str, Named], progress: Progress | None) -> Comparison:
    outcomes: dict[str, Outcome] = {}
    for column, scenario in reporting(list(scenarios.items()), progress):
        projection = project(scenario.assumptions)
        base = outcomes["base"].projection if outcomes else projection
        outcomes[column] = Outcome(
            name=scenario.name,
            name_ko=scenario.name_ko,
            projection=projection,
            valuation=valuation(projection),
            trade_offs=trade_offs(base, projection),
            gains=who_gains(projection),
            representative=representative_members(projection),
            womens_gains=who_gains(projection, sex=values.FEMALE),
            representative_women=representative_members(projection, sex=values.FEMALE),
            as_run=_as_run(projection, base.assumptions),
        )
    return Comparison(outcomes)


def _defaults(base: Assumptions) -> Typed:
    other_law = "law-2026" if base.law == "2007" else "law-2007"
    presets = (other_law, "rate-15-age-68", "plan-ga", "plan-na", "age-graded", "slide")
    *ready_made, own = layout.SLOTS
    return {
        **{f"{slot}.preset": preset for slot, preset in zip(ready_made, presets, strict=True)},
        f"{own}.name": _EXAMPLE,
        f"{own}.fund_return_shift": 0.01,
    }


COMPARE = Study(analyses.COMPARISON, _defaults, _prepare)
