"""Statutory figures by date or by year of birth."""

from typing import Annotated, Any

from kpension.language import tr
from kpension.law import LAW_IN_FORCE
from kpension.law.monthly import month_text, notified_by_month
from kpension.member import amounts
from kpension.member.amounts import Amounts
from udfs.machinery.arguments import DATE, BirthYear, LawName, law_named
from udfs.machinery.definition import Example, cell_function
from udfs.machinery.faults import NOT_FOUND, refuse
from udfs.machinery.kinds import one_of

CATEGORY = "Statutory figures"
_BY_LAW = ("contribution_rate", "constant", "replacement_rate", "b_weight")
_NOTIFIED = ("a_value", "floor", "ceiling", "spouse_allowance", "child_allowance", "indexation")
_ITEMS = (*_NOTIFIED, *_BY_LAW, "revaluation")


@cell_function(CATEGORY, Example(("ceiling", "2026-06-30"), 6_370_000, source="ministry notice"))
def NPS_LOOKUP(
    item: Annotated[
        str,
        one_of(*_ITEMS),
        "One of: a_value, floor, ceiling, spouse_allowance, child_allowance, indexation, "
        "contribution_rate, constant, replacement_rate, b_weight, revaluation.",
    ],
    as_of: Annotated[Any, DATE, "A date, or a year, which stands for its last day."],
    law: LawName = LAW_IN_FORCE,
) -> Amounts:
    """A, the income floor or ceiling, a rate or another statutory figure in force on a date.

    Allowances are won a year and other amounts won a month. `revaluation` is today's factor for
    income of that year. A figure that has not been notified, or is not held, is #N/A. The A
    of 2022 is derived from its revaluation factor.
    """
    year = as_of // 12
    if item == "replacement_rate":
        return amounts.statutory_replacement_rate(law_named(law), year)
    if item in _BY_LAW:
        return getattr(law_named(law), item).at(year)
    if item == "revaluation":
        refuse(year > amounts.latest_year(), "as_of", tr("has no factor yet"), NOT_FOUND)
        return amounts.revaluation_factor(year, amounts.latest_a_value())
    schedule = notified_by_month(item)
    first, last = schedule.steps[0].year, schedule.steps[-1].year + 11
    message = tr(
        "{item} is held from {first} to {last}; give a date in that time",
        item=item,
        first=month_text(first),
        last=month_text(last),
    )
    refuse((as_of < first) | (as_of > last), "as_of", message, NOT_FOUND)
    return schedule.at(as_of)


@cell_function(CATEGORY, Example((1968,), 64, source="Act 8541 add. art. 8"))
def NPS_PENSION_AGE(birth_year: BirthYear, law: LawName = LAW_IN_FORCE) -> Amounts:
    """The age at which the old-age pension normally starts."""
    return law_named(law).pension_age.at(birth_year)
