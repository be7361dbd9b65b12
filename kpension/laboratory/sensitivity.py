"""How much each assumption matters: one at a time, or step by step between two scenarios."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

from kpension.errors import InputError
from kpension.laboratory.progress import Progress, reporting
from kpension.laboratory.solving import with_gap_open
from kpension.laboratory.valuation import Shares, actuarial_balance
from kpension.language import korean, noted, pair, tr
from kpension.law import Schedule
from kpension.projection import INPUTS, Assumptions, Projection, project
from kpension.projection.axes import ratio
from kpension.projection.inputs.rules import law_under

_SWINGS = {
    "fund_return_shift": (noted("Fund return ±0.5 points"), 0.005),
    "wage_growth_shift": (noted("Real wage growth ±0.5 points"), 0.005),
    "inflation_shift": (noted("Inflation ±0.5 points"), 0.005),
    "fertility_shift": (noted("Fertility ±0.2 children"), 0.2),
    "life_expectancy_shift": (noted("Life expectancy ±1 year"), 1),
    "migration_shift": (noted("Net migration ±50,000"), 50_000),
    "contribution_rate": (noted("Contribution rate ±1 point"), 0.01),
    "replacement_rate": (noted("Replacement rate ±2 points"), 0.02),
}
_BASE_NAMES = {
    "payg": noted("Base, before pay-as-you-go"),
    "full-funding": noted("Base, funding plan fixed"),
}

_BASE_KO = korean("Base")


@dataclass(frozen=True)
class Effect:
    """The headlines of one run. `key` is the input that led to it, or empty for the first run."""

    key: str
    label: str
    label_ko: str
    deficit_year: float | None
    depletion_year: float | None
    depletion_time: float | None
    """The depletion year with its fraction, so that small effects show."""
    actuarial_balance: float
    """Defined even when the fund lasts, so it is what effects are ranked by."""
    final_payg_rate: float
    shares: Shares | None = field(default=None, compare=False, repr=False)

    @classmethod
    def of(
        cls, a: Assumptions, key: str = "", label: str = "Base", label_ko: str = _BASE_KO
    ) -> Effect:
        """Run the projection and keep its headlines."""
        p = project(a)
        years = p.summary["deficit_year"], p.summary["depletion_year"], depletion_time(p)
        last_cost = float(p["payg_rate"][-1])
        return cls(key, label, label_ko, *years, actuarial_balance(p), last_cost, Shares.of(p))

    def against(self, former: Effect, start: Effect | None = None) -> dict[str, float]:
        """Every figure of `TRADE_OFFS`, at the return of the run that a series `start`ed from."""
        first = (start or former).shares
        if not (first and former.shares and self.shares):
            return {}
        return first.between(former.shares, self.shares)


@dataclass(frozen=True)
class Swing:
    """One input moved down and up."""

    down: Effect
    up: Effect


def depletion_time(projection: Projection) -> float | None:
    """When the fund runs out, taking the last year's fall as even: 2055.5 is mid-2055."""
    year = projection.summary["depletion_year"]
    if year is None:
        return None
    t = int(year) - projection.assumptions.first_year
    # Pay-as-you-go makes up the rest of that year.
    made_up = projection.details["added_rate"][t] * projection["contributory_income"][t]
    made_up *= projection.assumptions.adjustment == "payg"
    opening = projection["fund"][t] - projection["balance"][t]
    return year + float(ratio(opening, made_up - projection["balance"][t]))


def tornado(a: Assumptions, progress: Progress | None = None) -> tuple[Effect, list[Swing]]:
    """The base, and each main input's swing, the widest first.

    A rule that closes any gap would hide every swing. So pay-as-you-go is set aside, and full
    funding keeps the rates and the subsidy that it set on the base.
    """
    name = _BASE_NAMES.get(a.adjustment, noted("Base"))
    a = with_gap_open(a)
    # Age-graded rates replace the two statutory rates, which then have nothing to move.
    keys = [k for k in _SWINGS if not (a.age_graded_rates and INPUTS[k].kind == "steps")]
    swings = []
    for key in reporting(keys, progress):
        label, size = _SWINGS[key]
        moved = (replace(a, **{key: _moved(a, key, by)}) for by in (-size, size))
        swings.append(Swing(*(Effect.of(each, key, label, korean(label)) for each in moved)))
    swings.sort(key=lambda s: -abs(s.up.actuarial_balance - s.down.actuarial_balance))
    return Effect.of(a, "", name, korean(name)), swings


def attribution(
    before: Assumptions, after: Assumptions, progress: Progress | None = None
) -> list[Effect]:
    """`before`, then a run after each differing input is changed in turn; the last is `after`.

    Inputs interact, so each step's size depends on the order, which is that of `INPUTS`.
    """
    if before.opening_year != after.opening_year:
        raise InputError(
            tr(
                "one starts from {before} and the other from {after}; compare two scenarios of the "
                "same basis",
                before=before.opening_year,
                after=after.opening_year,
            ),
            "basis",
        )
    keys = before.differences(after)
    # The year of constant prices and the start of an adjustment must stay within the horizon.
    step = replace(before, price_year=before.first_year)
    effects = [Effect.of(step, "", *pair("Start"))]
    for key in reporting([key for key in keys if key != "price_year"], progress):
        step = replace(step, **{key: getattr(after, key)})
        start = min(max(step.adjustment_start, step.first_year), step.last_year)
        step = replace(step, adjustment_start=start)
        effects.append(Effect.of(step, key, INPUTS[key].label, INPUTS[key].label_ko))
    return effects


def _moved(a: Assumptions, key: str, by: float) -> Any:
    if INPUTS[key].kind != "steps":
        return getattr(a, key) + by
    law = law_under(replace(a, reform_accrued_rights=False))
    path = law.contribution_rate if key == "contribution_rate" else law.replacement_rate
    steps = (replace(s, value=max(s.value + by, 0)) for s in path.since(a.first_year).steps)
    return Schedule(tuple(steps))
