"""The level needed for each target, and the scheme's liabilities."""

from __future__ import annotations

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from kpension import InputError, values
from kpension.errors import Problem
from kpension.laboratory import OFFICIAL_TARGETS, Progress, Solution, Target, solve, valuation
from kpension.laboratory.progress import reporting
from kpension.language import ENGLISH, KOREAN, korean, noted, speaking, spoken
from kpension.projection import INPUTS, Assumptions, Projection, project
from udfs.machinery.cells import Cell
from workbook_templates.projection import analyses
from workbook_templates.projection.cells import figure, numbers
from workbook_templates.projection.laboratory import layout
from workbook_templates.projection.laboratory.study import Study, Typed, Work, read_settings
from workbook_templates.projection.results import to_zero
from workbook_templates.projection.tables import Reader, Write


@dataclass(frozen=True)
class Answer:
    """A target's solution, or else the `note` that says why it has none."""

    target: Target
    solution: Solution | None
    notes: Mapping[str, str]
    """By language."""

    @property
    def note(self) -> str:
        return self.notes[spoken()]

    @property
    def value(self) -> float | None:
        return self.solution.value if self.solution else None


@dataclass(frozen=True)
class Solutions:
    unknown: str
    start: int
    answers: Sequence[Answer]
    projection: Projection
    valuation: Mapping[str, float]

    @property
    def reconciles(self) -> bool:
        return self.projection.reconciles

    def to_dict(self) -> dict[str, Any]:
        targets = [
            {
                "target": str(answer.target),
                self.unknown: answer.value,
                "note": answer.notes[ENGLISH],
            }
            for answer in self.answers
        ]
        return {"from": self.start, "targets": targets, "valuation": dict(self.valuation)}

    def blocks(self, reader: Reader) -> list[Write]:
        solved = {str(a.target): a.solution.projection for a in self.answers if a.solution}
        paths = {target: to_zero(projection["fund_ratio"]) for target, projection in solved.items()}
        rows = [self._row(answer, reader) for answer in self.answers]
        measures: list[Cell] = [self.valuation[key] for key in layout.VALUATION.figures]
        return [
            *layout.SOLUTIONS.row_blocks(reader, rows),
            *layout.VALUATION.blocks(reader, {"value": measures}),
            *layout.SOLVED_PATHS.blocks(reader, {"year": numbers(self.projection.years), **paths}),
        ]

    def _row(self, answer: Answer, reader: Reader) -> list[Cell]:
        ratio = answer.solution.projection.summary["final_fund_ratio"] if answer.solution else None
        unknown = f"{INPUTS[self.unknown].label}  {INPUTS[self.unknown].label_ko}"
        found = [figure(answer.value, "rate"), figure(ratio, "ratio")]
        note = "\n".join(answer.notes[language] for language in layout.languages_of(reader))
        return [target_label(answer.target), unknown, float(self.start), *found, note]


def target_label(target: Target) -> str:
    """A target as it is typed, and in Korean."""
    labels = {"no-deficit": noted("No deficit"), "steady-ratio": noted("A steady fund ratio")}
    label = labels.get(target.kind, noted("A fund ratio of {ratio:g}"))
    return f"{target}  {korean(label, ratio=target.ratio)}"


def _prepare(a: Assumptions, typed: Typed) -> Work[Solutions]:
    problems = list[Problem]()
    required = {key: layout.SOLVE_INPUTS[key] for key in ("unknown", "from")}
    settings, targets = read_settings(required, typed, problems), list(OFFICIAL_TARGETS)
    try:
        if not values.is_blank(typed.get("target")):
            targets.append(Target.parse(typed["target"]))
    except InputError as error:
        problems += [Problem(problem.message, "target") for problem in error.problems]
    if problems:
        raise InputError(problems)
    distinct = list(dict.fromkeys(targets))
    return functools.partial(_solve, a, settings["unknown"], settings["from"], distinct)


def _solve(
    a: Assumptions, unknown: str, start: int, targets: Sequence[Target], progress: Progress | None
) -> Solutions:
    answers = [_answer(a, target, start, unknown) for target in reporting(targets, progress)]
    projection = project(a)
    return Solutions(unknown, start, answers, projection, valuation(projection))


def _answer(a: Assumptions, target: Target, start: int, unknown: str) -> Answer:
    """A workbook holds the note in both languages, so a search that fails is made in each."""
    solution, notes = None, {}
    for language in (spoken(), *({ENGLISH, KOREAN} - {spoken()})):
        with speaking(language):
            try:
                solution = solution or solve(a, target, start, unknown)
                notes[language] = solution.definition
            except InputError as error:
                if error.problems[0].key != "target":
                    raise
                notes[language] = error.problems[0].message
    return Answer(target, solution, notes)


def _defaults(a: Assumptions) -> Typed:
    return {"unknown": "contribution_rate", "from": float(a.first_year)}


SOLVE = Study(analyses.SOLUTION, _defaults, _prepare)
