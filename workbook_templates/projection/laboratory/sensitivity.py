"""The tornado of the base, and the attribution of a change between two scenarios."""

from __future__ import annotations

import contextlib
import functools
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from kpension import InputError, values
from kpension.errors import Problem
from kpension.laboratory import PRESETS, Effect, Progress, Scenario, Swing, attribution, tornado
from kpension.laboratory.valuation import TRADE_OFFS
from kpension.language import both, korean, tr
from kpension.projection import Assumptions, project
from udfs.machinery.cells import Cell
from workbook_templates.projection import analyses
from workbook_templates.projection.cells import figure
from workbook_templates.projection.laboratory import layout
from workbook_templates.projection.laboratory.comparison import Named, scenario_in
from workbook_templates.projection.laboratory.study import Study, Typed, Work, part_of
from workbook_templates.projection.tables import Reader, Write


@dataclass(frozen=True)
class Sensitivity:
    base: Effect
    swings: Sequence[Swing]
    before: str
    after: str
    steps: Sequence[Effect]
    reconciles: bool

    def to_dict(self) -> dict[str, Any]:
        def figures(effect: Effect, *others: Effect) -> dict[str, Any]:
            left_out = ("key", "label", "label_ko", "shares")
            found = {k: v for k, v in vars(effect).items() if k not in left_out}
            return found | (effect.against(*others) if others else {})

        return {
            "base": figures(self.base),
            "tornado": [
                {
                    "key": s.up.key,
                    "label": s.up.label,
                    "down": figures(s.down, self.base),
                    "up": figures(s.up, self.base),
                }
                for s in self.swings
            ],
            "attribution": {
                "before": self.before,
                "after": self.after,
                "start": figures(self.steps[0]),
                "steps": [
                    {"key": step.key, **figures(step, former, self.steps[0])}
                    for former, step in pairwise(self.steps)
                ],
            },
        }

    def blocks(self, reader: Reader) -> list[Write]:
        swings = [self._swing(swing) for swing in (Swing(self.base, self.base), *self.swings)]
        first, last = self.steps[0], self.steps[-1]
        steps = [
            _step(f"From {korean('Start')}: {self.before}", first, None, first),
            *(_step(_label(step), step, former, first) for former, step in pairwise(self.steps)),
            _step(f"{both('In all')}: {self.after}", last, first, first),
        ]
        return layout.TORNADO.row_blocks(reader, swings) + layout.ATTRIBUTION.row_blocks(
            reader, steps
        )

    def _swing(self, swing: Swing) -> list[Cell]:
        ends = (swing.down, swing.up)
        return [
            _label(swing.up),
            *(figure(end.depletion_year, "year") for end in ends),
            *(end.actuarial_balance for end in ends),
            *(end.actuarial_balance - self.base.actuarial_balance for end in ends),
            *(end.against(self.base)["state_extra"] for end in ends),
        ]


def _label(effect: Effect) -> str:
    return f"{effect.label}  {effect.label_ko}"


def _step(label: str, effect: Effect, former: Effect | None, start: Effect) -> list[Cell]:
    def change(key: str) -> Cell:
        if former is None:
            return None
        now, then = getattr(effect, key), getattr(former, key)
        return figure(None if now is None or then is None else now - then, "")

    return [
        label,
        figure(effect.deficit_year, "year"),
        figure(effect.depletion_year, "year"),
        change("depletion_time"),
        effect.final_payg_rate,
        effect.actuarial_balance,
        change("actuarial_balance"),
        *(effect.against(former, start).values() if former else [None] * len(TRADE_OFFS)),
    ]


def _chosen(key: str, base: Assumptions, typed: Typed) -> Named:
    """The scenario that a setting names."""
    word = values.text(typed.get(key))
    if word in (layout.BASE.lower(), "기준"):
        return Named(layout.BASE, base)
    for number, slot in enumerate(layout.SLOTS, 1):
        name = typed.get(f"{slot}.name")
        if word in (str(number), slot) or (name is not None and word == values.text(name)):
            if scenario := scenario_in(slot, base, typed):
                return scenario
            raise InputError(
                tr("scenario {number} is empty; fill it in or choose another", number=number), key
            )
    titles = {values.text(t): k for k, p in PRESETS.items() for t in (p.title, p.former_title) if t}
    preset = titles.get(word)
    with contextlib.suppress(InputError):
        preset = values.choice(word, PRESETS)
    if preset is None:
        options = ", ".join(layout.ATTRIBUTION_INPUTS[key].options)
        raise InputError(
            tr("names no scenario; use a scenario's name, or one of: {options}", options=options),
            key,
        )
    try:
        return Named(PRESETS[preset].title, Scenario(preset, preset=preset).on(base))
    except InputError as error:
        raise InputError(
            tr("{preset} does not fit these assumptions: {error}", preset=preset, error=error), key
        ) from None


def _prepare(base: Assumptions, typed: Typed) -> Work[Sensitivity]:
    ends, problems = [], list[Problem]()
    for key in layout.ATTRIBUTION_INPUTS:
        try:
            ends.append(_chosen(key, base, typed))
        except InputError as error:
            problems += [Problem(problem.message, problem.key or key) for problem in error.problems]
    if problems:
        raise InputError(problems)
    return functools.partial(_measure, base, ends[0], ends[1])


def _measure(
    base: Assumptions, before: Named, after: Named, progress: Progress | None
) -> Sensitivity:
    plain, swings = tornado(base, part_of(progress, 0, 0.8))
    steps = attribution(before.assumptions, after.assumptions, part_of(progress, 0.8, 1))
    return Sensitivity(plain, swings, before.name, after.name, steps, project(base).reconciles)


def _defaults(_: Assumptions) -> Typed:
    return {"before": layout.BASE, "after": "rate-15-age-68"}


SENSITIVITY = Study(analyses.SENSITIVITY, _defaults, _prepare)
