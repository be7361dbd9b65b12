"""National Pension benefits from a real earnings history."""

from typing import Annotated, Any

import numpy as np

from kpension import InputError
from kpension.language import noted, tr
from kpension.law import LAW_IN_FORCE
from kpension.law.monthly import month_number
from kpension.member import award, contributions, risks
from kpension.member.amounts import payable
from kpension.member.award import OldAgeAward
from kpension.member.claim import Family
from kpension.member.outlook import YEARS, standard_outlook
from kpension.member.risks import Event
from udfs.benefits import Grade
from udfs.machinery.arguments import DATE, BirthDate, ClaimShift, LawName, law_named
from udfs.machinery.definition import Example, cell_function
from udfs.machinery.kinds import Rows, rate
from udfs.machinery.tables import steps_table
from udfs.record_arguments import (
    CATEGORY,
    AwardA,
    BirthMonth,
    Children,
    DeferredShare,
    Dependants,
    Earnings,
    EventYear,
    MilitaryEnd,
    MilitaryMonths,
    PaymentYear,
    Record,
    Regional,
    Spouse,
    claim_of,
    month_of,
    own_a,
)

PaidIn = Annotated[
    PaymentYear, "A later year or month, for the pension as it has risen by then. Default: at once."
]

_STEPS = {
    "start_year": (noted("First year of the pension"), "arts. 54(1), 61; Act 8541 add. art. 8"),
    "months_paid": (noted("Months paid"), "arts. 17, 19-2, 92"),
    "military_months": (noted("Months credited for military service"), "art. 18"),
    "child_months": (noted("Months credited for children"), "art. 19"),
    "a_value": (noted("A"), "art. 51(1); decree art. 37"),
    "b_value": (noted("B"), "art. 51(1); decree arts. 5, 36"),
    "cap": (noted("Cap on the pension"), "art. 53"),
    "a_part": (noted("A part of the pension"), "arts. 51(1), 63(1)"),
    "b_part": (noted("B part of the pension"), "arts. 51(1), 63(1)"),
    "short_service": (noted("Short of the minimum service"), "art. 61(1); Act 8541 add. art. 9"),
    "early_reduction": (noted("Reduction for an early claim"), "arts. 63(2), 66(3)"),
    "cap_reduction": (noted("Excess over the cap"), "art. 53"),
    "indexation": (noted("Indexation while deferred"), "arts. 51(2), 62(2)"),
    "deferral_increase": (noted("Increase for deferral"), "art. 62"),
    "earnings_reduction": (noted("Reduction for earnings"), "arts. 63-2, 66"),
    "allowance": (noted("Allowance for dependants"), "art. 52"),
    "rounding": (noted("Dropped, under 10 won"), "art. 117"),
    "pension": (noted("Old-age pension"), "art. 63"),
}


def _award(given: dict[str, Any]) -> OldAgeAward:
    """The award for the arguments, by name, that the benefit and its breakdown share."""
    history, (claim, law) = given["history"], claim_of(given)
    a_value = own_a(given["a_value"], history)
    return award.old_age_award(history, claim, a_value, law, month_of(given["year"]))


_TEN_YEARS = [[year, 3_000_000] for year in range(2026, 2036)]
_TABLE = noted("the Service's table for 2026")


@cell_function(CATEGORY, Example((_TEN_YEARS, 1980), 332_900, source=_TABLE), one_at_a_time=True)
def NPS_HISTORY_BENEFIT(
    history: Record,
    birth_year: BirthDate,
    birth_month: BirthMonth = None,
    claim_shift: ClaimShift = 0,
    spouse: Spouse = False,
    dependants: Dependants = 0,
    earnings: Earnings = 0,
    children: Children = None,
    military_months: MilitaryMonths = None,
    military_end_year: MilitaryEnd = None,
    deferred_share: DeferredShare = 1,
    a_value: AwardA = None,
    law: LawName = LAW_IN_FORCE,
    year: PaymentYear = None,
) -> float:
    """Monthly old-age pension from an earnings history: the first, or that of `year`.

    It is in won of the payment's time, or in today's won if that is still to come. It is 0 where
    the Act pays no pension: with under 10 years (5 for the special pension of those born by March
    1949), and while earnings above A stop an early one. NPS_HISTORY_BREAKDOWN shows the steps.
    """
    return _award(locals()).pension


@cell_function(
    CATEGORY,
    Example(
        (_TEN_YEARS, 1980),
        steps_table(
            _STEPS,
            [2045, 120, 0, 0, 3_193_511, 3e6, 3e6, 171_651.2, 161_250, *[0] * 7, -1.2, 332_900],
        ),
        0.05,
        _TABLE,
    ),
)
def NPS_HISTORY_BREAKDOWN(
    history: Record,
    birth_year: BirthDate,
    birth_month: BirthMonth = None,
    claim_shift: ClaimShift = 0,
    spouse: Spouse = False,
    dependants: Dependants = 0,
    earnings: Earnings = 0,
    children: Children = None,
    military_months: MilitaryMonths = None,
    military_end_year: MilitaryEnd = None,
    deferred_share: DeferredShare = 1,
    a_value: AwardA = None,
    law: LawName = LAW_IN_FORCE,
    year: PaymentYear = None,
) -> Rows:
    """A table of the steps of NPS_HISTORY_BENEFIT, each with its article.

    It always has the same rows. Those from `a_part` to `rounding` add up to `pension`. With
    `year` they hold every rise since the award, and `a_part` is what BASIC_PENSION takes for that
    year. `a_value` and `b_value` are always those of the award.
    """
    steps = _award(locals())
    return steps_table(_STEPS, [getattr(steps, key) for key in _STEPS])


@cell_function(
    CATEGORY, Example(([[2026, 410_000]], 1), 387_370, source=_TABLE), one_at_a_time=True
)
def NPS_HISTORY_DISABILITY(
    history: Record,
    grade: Grade,
    spouse: Spouse = False,
    dependants: Dependants = 0,
    a_value: AwardA = None,
    law: LawName = LAW_IN_FORCE,
    year: EventYear = None,
    paid_in: PaidIn = None,
) -> float:
    """Disability pension a month, or grade 4's single payment, for a disability settled in `year`.

    Without `year` it starts when the history ends, in won of that time. The member is taken to
    qualify under art. 67.
    """
    event = Event.after(history, month_of(year), month_of(paid_in))
    family, a_value = Family(bool(spouse), dependants), own_a(a_value, history)
    return risks.disability_benefit(history, int(grade), event, family, a_value, law_named(law))


@cell_function(CATEGORY, Example(([[2026, 410_000]],), 154_950, source=_TABLE), one_at_a_time=True)
def NPS_HISTORY_SURVIVOR(
    history: Record,
    dependants: Dependants = 0,
    a_value: AwardA = None,
    law: LawName = LAW_IN_FORCE,
    year: EventYear = None,
    paid_in: PaidIn = None,
    birth_year: Annotated[
        BirthDate, "The member's year or date of birth. Give it for the death of a pensioner."
    ] = None,
    claim_shift: Annotated[ClaimShift, "Years early (-) or late (+) that a pensioner claimed."] = 0,
) -> float:
    """Monthly survivor pension after the death of a member in `year`.

    Without `year` the death ends the history, and the pension is in won of that time. The member
    is taken to qualify under art. 72. A pensioner leaves a share of the basic amount that was
    awarded, as it has risen since, and no more than the pension drawn.
    """
    if claim_shift and birth_year is None:
        raise InputError(tr("is needed with claim_shift; enter it"), "birth_year")
    own = {"history": history, "birth_year": birth_year, "claim_shift": claim_shift, "law": law}
    claim = claim_of(own)[0] if birth_year else None
    event = Event.after(history, month_of(year), month_of(paid_in))
    family, a_value = Family(others=dependants), own_a(a_value, history)
    return risks.survivor_pension(history, claim, event, family, a_value, law_named(law))


@cell_function(
    CATEGORY,
    Example(([[2026, 3_000_000]], 2026, 0), 3_420_000, source="12 times the Service's 285,000"),
    one_at_a_time=True,
)
def NPS_HISTORY_REFUND(
    history: Record,
    year: Annotated[
        Any, DATE, "Interest runs to the end of this year or month. Default: the last year paid."
    ] = None,
    interest: Annotated[
        Any, rate(0, 0.3), "Simple interest a year. Default: deposit rates, then the outlook's."
    ] = None,
    regional: Regional = False,
    law: LawName = LAW_IN_FORCE,
) -> float:
    """Lump-sum refund: all contributions, the employer's too, with simple interest.

    The Act pays it at 60 on under 10 years of service, on emigration, and on death with no
    survivor. The default interest stands in for the Service's three-year deposit rates, of which
    only those of 2022 and 2025 are held.
    """
    if interest is None:
        rates = contributions.refund_rates(standard_outlook().interest)
    else:
        rates = np.full(len(YEARS), interest)
    event = int(year or month_number(history.year[-1], 12))
    return payable(contributions.refund(history, event, rates, bool(regional), law_named(law)))
