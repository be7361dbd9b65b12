"""Benefits of an unbroken career, from its average income. Each array has one entry a member."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from kpension.law import FIRST_YEAR, Law, notified
from kpension.member import amounts
from kpension.member.amounts import FULL_SERVICE_MONTHS, Amounts

SERVICE_YEARS = np.arange(FIRST_YEAR, 2200, dtype=float)


@dataclass(frozen=True)
class Career:
    """`income` is B and `a_value` is A, both in won a month."""

    income: Amounts
    years: Amounts
    start_year: Amounts
    a_value: Amounts


def sum_over_service(by_year: Amounts, start: Amounts, years: Amounts) -> Amounts:
    """The sum over service of a figure by `SERVICE_YEARS`, a part of a year in proportion."""
    return _over_service(by_year.cumsum() - by_year, start, years)


def _over_service(totals: Amounts, start: Amounts, years: Amounts) -> Amounts:
    """The same, from the sum before each year."""
    return np.interp(start + years, SERVICE_YEARS, totals) - np.interp(start, SERVICE_YEARS, totals)


@lru_cache(maxsize=32)
def _constants(law: Law) -> tuple[Amounts, Amounts]:
    """The sums of the constants on A and on B before each year."""
    constant = law.constant.at(SERVICE_YEARS)
    on_a, on_b = (constant * weight.at(SERVICE_YEARS) for weight in (law.a_weight, law.b_weight))
    return on_a.cumsum() - on_a, on_b.cumsum() - on_b


def earned(career: Career, law: Law) -> Amounts:
    """The sum over years of service of constant x (A + weight x B) / 240."""
    on_a, on_b = [_over_service(c, career.start_year, career.years) for c in _constants(law)]
    return (on_a * career.a_value + on_b * career.income) / FULL_SERVICE_MONTHS


@cache
def bounds_over_a() -> tuple[Amounts, Amounts]:
    """By `SERVICE_YEARS`, over A: the lowest revalued floor since, and that year's ceiling."""
    a_value = notified("a_value").at(SERVICE_YEARS + 1)
    floor = notified("floor").at(np.minimum(SERVICE_YEARS, amounts.latest_year()) - 1) / a_value
    ceiling = notified("ceiling").at(SERVICE_YEARS) / a_value
    return np.minimum.accumulate(floor[::-1])[::-1].copy(), ceiling


def insurable(career: Career) -> Career:
    """The career with B held to what the floor and ceiling, which move with A, can have allowed."""
    lowest, ceilings = bounds_over_a()
    floor = career.a_value * np.interp(career.start_year, SERVICE_YEARS, lowest)
    ceiling = career.a_value * ceilings[-1]
    if np.count_nonzero(career.income > ceiling):
        # Revalued, the ceilings of the first twenty years are above today's.
        total = sum_over_service(ceilings, career.start_year, career.years)
        ceiling = np.maximum(ceiling, career.a_value * total / np.maximum(career.years, 1e-9))
    income = np.minimum(np.maximum(career.income, floor), ceiling)
    return Career(income, career.years, career.start_year, career.a_value)


def old_age_pension(career: Career, claim_shift: Amounts | float, law: Law) -> Amounts:
    """The monthly pension before rounding, which is nothing with under ten years of service."""
    capped = np.minimum(earned(career, law) * amounts.early_factor(claim_shift), career.income)
    pension = capped * (1 + amounts.deferral_increase(claim_shift))
    return pension * amounts.has_minimum_service(career.years)


def disability_benefit(career: Career, grade: Amounts, law: Law) -> Amounts:
    """The monthly pension of grades 1 to 3, or the single payment of grade 4, before rounding."""
    basic = amounts.basic_amount(earned(career, law), career.years)
    benefit = basic * amounts.disability_rate(grade)
    return np.where(grade == 4, benefit, np.minimum(benefit, career.income))


def survivor_pension(career: Career, law: Law) -> Amounts:
    """The monthly pension before rounding."""
    basic = amounts.basic_amount(earned(career, law), career.years)
    return np.minimum(basic * amounts.survivor_rate(career.years), career.income)


def mean_revaluation(start_year: Amounts, years: Amounts) -> Amounts:
    """The mean of the latest revaluation factors over the years of service."""
    factors = amounts.revaluation_factor(SERVICE_YEARS, amounts.latest_a_value())
    return sum_over_service(factors, start_year, years) / years
