"""A pension from service in both the National Pension and an occupational scheme."""

from typing import Annotated, Any

import numpy as np

from kpension import InputError
from kpension.language import noted, tr
from kpension.law import LAW_IN_FORCE
from kpension.member import basic_pension, civil_award, linked
from udfs.civil_award import refuse_yearly_pay
from udfs.civil_service import CATEGORY
from udfs.machinery.arguments import FLAG, MONTHLY_WON_OR_ZERO, BirthDate, LawName
from udfs.machinery.definition import Example, cell_function
from udfs.machinery.kinds import Number, Rows
from udfs.machinery.tables import steps_table
from udfs.record_arguments import AwardA, PaymentYear, Record, claim_of, month_of, own_a

_STEPS = {
    "linked_years": (noted("Linked years"), "arts. 7, 10"),
    "pension_age": (noted("Age of the linked pensions"), "art. 10; Act 9431 add. art. 3"),
    "national_pension": (noted("Linked old-age pension"), "art. 11"),
    "occupational_pension": (noted("Linked retirement pension"), "art. 12"),
    "total": (noted("Total"), "arts. 11, 12"),
    "national_survivor": (noted("Linked old-age survivor pension"), "art. 14"),
    "occupational_survivor": (noted("Linked retirement survivor pension"), "art. 15"),
    "basic_a_part": (noted("A part for the Basic Pension"), "Basic Pension Act art. 5(6)"),
}


@cell_function(
    CATEGORY,
    Example(
        ([[year, 3_000_000] for year in range(2026, 2032)], 1990, 8, 500_000),
        steps_table(_STEPS, [14, 65, 199_740, 500_000, 699_740, 159_790, 300_000, 352_991]),
        0.5,
        noted("worked from the Act: six twentieths of a basic amount of 665,802"),
    ),
)
def LINKED_PENSION(
    history: Record,
    birth_year: BirthDate,
    occupational_years: Annotated[
        Any,
        Number(1 / 12, 52, if_high=noted("enter years, not months"), unit="years"),
        "Years of service in the civil service, a private school, the post or the forces.",
    ],
    occupational_pension: Annotated[
        Any,
        MONTHLY_WON_OR_ZERO,
        "That scheme's pension on those years, in won a month: for a civil servant, GEPS_PENSION "
        "with nps_years. It is 0 for under a year.",
    ],
    military: Annotated[
        Any,
        FLAG,
        "TRUE if that scheme is the Military Pension, which needs 20 years. Default FALSE.",
    ] = False,
    year: PaymentYear = None,
    a_value: AwardA = None,
    law: LawName = LAW_IN_FORCE,
) -> Rows:
    """A table of a linked pension: each scheme's part, the survivor's parts, and the A part.

    The articles are those of the Linkage Act. The occupational part waits for its own scheme's age
    if that is later. Credits and the dependants' allowance are left out: with 10 years or more in
    the National Pension, NPS_HISTORY_BENEFIT gives its part in full.
    """
    claim, enacted = claim_of(locals())
    occupational = np.array([occupational_pension])
    refuse_yearly_pay(occupational_pension=occupational)
    if occupational_pension and round(12 * occupational_years) < 12:
        message = tr("is not paid for under a year, which earns a lump sum; enter 0")
        raise InputError(message, "occupational_pension")
    a_value, paid_in = own_a(a_value, history), month_of(year)
    own = linked.linked_pension(
        history, claim, occupational_years, bool(military), a_value, enacted, paid_in
    )
    figures = (
        own.years,
        own.age,
        own.pension,
        occupational_pension,
        own.pension + occupational_pension,
        own.survivor_pension,
        round(civil_award.survivor_pension(occupational)[0]),
        basic_pension.whole_a_part(own.a_part, occupational_pension),
    )
    return steps_table(_STEPS, figures)
