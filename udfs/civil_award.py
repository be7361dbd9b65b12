"""A real civil servant's pension, as the Government Employees Pension Act pays it."""

from typing import Annotated, Any

import numpy as np

from kpension.language import noted, tr
from kpension.member import amounts, civil_award
from kpension.member.amounts import Amounts
from kpension.member.civil_award import NEW_PAY_FROM, REFORM_YEAR, Service
from udfs.civil_service import CATEGORY
from udfs.machinery.arguments import (
    FLAG,
    LAST_YEAR,
    MONTHLY_WON,
    MONTHLY_WON_OR_ZERO,
    SERVICE,
    BirthDate,
    born,
    checked_a_value,
    dated_month,
    dated_year,
    given_or,
)
from udfs.machinery.definition import Example, cell_function
from udfs.machinery.faults import NO_ANSWER, refuse
from udfs.machinery.kinds import Number, Rows
from udfs.machinery.tables import steps_table
from udfs.other_schemes import refuse_as_yearly

_FIRST_YEAR = 1960  # Of the scheme.
_YOUNGEST = 17
_MOST_PAY_OVER_AVERAGE = 3  # Nearly twice the ceiling.

FirstMonth = Annotated[
    Any, dated_month(_FIRST_YEAR, 1), "Date or month of appointment. A year alone is its January."
]
LastMonth = Annotated[
    Any,
    dated_month(_FIRST_YEAR, 12),
    "Last month of service, 2016 or later: June for retiring on 1 July. A year alone is its "
    "December.",
]
CivilIncome = Annotated[
    Any,
    MONTHLY_WON,
    "Mean income since 2010 (평균기준소득월액, B), revalued to retirement, in won a month.",
]
OldPay = Annotated[
    Any,
    MONTHLY_WON_OR_ZERO,
    "The old average pay (평균보수월액) revalued to retirement, in won a month, from the pension "
    "statement. It is needed for service before 2010.",
]
CivilA = Annotated[
    Any,
    MONTHLY_WON,
    "A in won a month. Default: the Act's for the last year of service, or the latest.",
]
EarlyShift = Annotated[
    Any,
    Number(
        -5,
        0,
        if_high=noted("enter years early as a negative number, as a late claim earns nothing more"),
        unit="years",
    ),
    "Years that the pension starts early, from -5 to 0. Part of a year counts whole. Default 0.",
]
NpsYears = Annotated[
    Any, SERVICE, "Years in the National Pension that are linked to this service. Default 0."
]
MilitaryMonths = Annotated[
    Any,
    Number(0, 60, whole=True, unit="months"),
    "Months of earlier military service that were bought in. Default 0.",
]
MilitaryYear = Annotated[
    Any, dated_year(_FIRST_YEAR, LAST_YEAR), "The year in which those months were added."
]
Limit33 = Annotated[
    Any,
    FLAG,
    "Whether the earlier rule, which limits the pension, stops at 33 years. The Act leaves it "
    "open, so it is needed where it changes the pension.",
]


def service_of(
    first_month: Amounts, last_month: Amounts, months: Any = 0, added_in: Any = np.nan
) -> Service:
    """The service between two months, with so many military months added in a year."""
    message = tr("is before first_month; give the month of appointment first")
    refuse(last_month < first_month, "last_month", message)
    message = tr("is before 2016; the rules for earlier retirements are not held")
    refuse(last_month < 12 * REFORM_YEAR, "last_month", message)
    message = tr("is over {most:g} years before last_month; check both", most=SERVICE.high)
    refuse(last_month - first_month >= 12 * SERVICE.high, "first_month", message)
    is_outside = (added_in < first_month // 12) | (added_in > last_month // 12)
    message = tr("is outside the service; give the year when the months were added, not served")
    refuse(is_outside, "military_year", message)
    is_undated = np.isnan(added_in)
    refuse(
        (months > 0) & is_undated, "military_year", tr("is needed with military_months; enter it")
    )
    refuse(
        (months == 0) & ~is_undated, "military_months", tr("is needed with military_year; enter it")
    )
    return Service(first_month / 12, (last_month + 1) / 12, months / 12, given_or(added_in, 0))


def refuse_yearly_pay(**pays: Amounts) -> None:
    refuse_as_yearly(_MOST_PAY_OVER_AVERAGE * civil_award.latest_average_income(), **pays)


def checked_old_pay(old_pay: Amounts, service: Service) -> Amounts:
    message = tr("is needed for service before 2010; enter it from the pension statement")
    refuse((service.before(NEW_PAY_FROM) > 0) & ~(old_pay > 0), "old_pay", message)
    refuse_yearly_pay(old_pay=old_pay)
    return given_or(old_pay, 0)


def _refuse_without_pension(service: Service, nps_years: Amounts, claim_shift: Amounts) -> None:
    message = tr(
        "ends under 10 years of service, which earns no pension; use GEPS_LUMP_SUM, or give "
        "nps_years that bring it to 10"
    )
    is_short = ~amounts.has_minimum_service(service.years + nps_years)
    refuse(is_short, "last_month", message, NO_ANSWER)
    message = tr("ends under a year of service, which earns no linked pension; use GEPS_LUMP_SUM")
    refuse(np.round(12 * service.years) < 12, "last_month", message, NO_ANSWER)
    is_early = claim_shift < 0
    message = tr("cannot bring forward a linked pension for under 10 years; leave it out")
    refuse(is_early & ~amounts.has_minimum_service(service.years), "claim_shift", message)
    message = tr("does not apply, as this service is paid in full on leaving; leave it out")
    refuse(is_early & (civil_award.pension_age(service) == 0), "claim_shift", message)


def _steps(given: dict[str, Any]) -> dict[str, Amounts]:
    """The award for the arguments, by name, that the pension and its breakdown share."""
    dates = ("first_month", "last_month", "military_months", "military_year")
    service = service_of(*(given[key] for key in dates))
    _refuse_without_pension(service, given["nps_years"], given["claim_shift"])
    old_pay = checked_old_pay(given["old_pay"], service)
    # GEPS_BENEFIT takes A in this place.
    is_unused = (old_pay > 0) & (service.before(NEW_PAY_FROM) == 0)
    message = tr("has no service before 2010 to apply to; leave it empty, and put any A after it")
    refuse(is_unused & np.isnan(given["a_value"]), "old_pay", message)
    a_value = given_or(given["a_value"], civil_award.statutory_a_value(service.last_year))
    latest = civil_award.latest_average_income()
    a_value = checked_a_value(a_value, given["income"], service.start, latest)
    refuse_as_yearly(_MOST_PAY_OVER_AVERAGE * np.maximum(a_value, latest), income=given["income"])
    income = civil_award.counted_income(given["income"], a_value, service.last_year)
    early = civil_award.early_factor(given["claim_shift"])

    def earned_if(limit_33: Any) -> civil_award.Earned:
        return civil_award.earned(service, income, a_value, old_pay, limit_33)

    earned = earned_if(given["limit_33"] == 1)
    pension = np.round(earned.pension * early)
    lower = np.round(earned_if(True).pension * early)
    refuse(
        np.isnan(given["limit_33"]) & (lower < pension),
        "limit_33",
        lambda row: tr(
            "is needed, as the Act leaves open whether its limit by the earlier rule stops at 33 "
            "years; enter TRUE for {lower:,.0f} or FALSE for {higher:,.0f}",
            lower=lower[row],
            higher=pension[row],
        ),
    )
    figures = (
        *service.counted(),
        income,
        a_value,
        earned.transition_rate,
        earned.redistribution_rate,
        earned.before_2010,
        earned.from_2010,
        earned.from_2016,
        -earned.over_earlier_rule,
        earned.pension * (early - 1),
        pension,
    )
    return dict(zip(_STEPS, figures, strict=True))


_STEPS = {
    "years_before_2010": (noted("Years of service to 2009"), "art. 25; add. art. 15(12)"),
    "years_2010_to_2015": (
        noted("Years of service from 2010 to 2015"),
        "art. 25; add. art. 15(16)",
    ),
    "years_from_2016": (noted("Years of service from 2016"), "art. 43(4); add. art. 24"),
    "b_value": (noted("Mean income (B)"), "arts. 3(1)5, 30(2)2"),
    "a_value": (noted("Mean of all civil servants (A)"), "art. 30(2)1"),
    "transition_rate": (noted("Transition rate"), "add. art. 8"),
    "redistribution_rate": (noted("Redistribution rate"), "add. art. 13(2)"),
    "before_2010": (noted("Pension for the first period"), "add. art. 15(14)"),
    "from_2010_to_2015": (noted("Pension for the second period"), "add. art. 15(16)"),
    "from_2016": (noted("Pension for the third period"), "art. 43(4); add. art. 13"),
    "earlier_rule_limit": (noted("Excess over the earlier rule"), "add. art. 13(4)"),
    "early_reduction": (noted("Reduction for early retirement"), "art. 43(2)"),
    "pension": (noted("Monthly retirement pension"), "art. 43"),
}
_CASE = (6_000_000, 1996, 2025, 4_000_000, 6_000_000)
_WORKED = noted("worked from the Act: 1,400,000 + 574,218 + 905,149")


@cell_function(CATEGORY, Example(_CASE, 2_879_367, source=_WORKED))
def GEPS_PENSION(
    income: CivilIncome,
    first_month: FirstMonth,
    last_month: LastMonth,
    old_pay: OldPay = None,
    a_value: CivilA = None,
    claim_shift: EarlyShift = 0,
    nps_years: NpsYears = 0,
    military_months: MilitaryMonths = 0,
    military_year: MilitaryYear = None,
    limit_33: Limit33 = None,
) -> Amounts:
    """Monthly civil-service pension as the Act pays it, with service before 2016 and before 2010.

    It is in won of the last year of service, or in today's won if that is still to come.
    GEPS_BREAKDOWN shows the steps.
    """
    return _steps(locals())["pension"]


@cell_function(
    CATEGORY,
    Example(
        _CASE,
        steps_table(
            _STEPS, [14, 6, 10, 6e6, 6e6, 0.8395, 1, 1.4e6, 574_218, 905_148.9, 0, 0, 2_879_367]
        ),
        1e-6,
        _WORKED,
    ),
)
def GEPS_BREAKDOWN(
    income: CivilIncome,
    first_month: FirstMonth,
    last_month: LastMonth,
    old_pay: OldPay = None,
    a_value: CivilA = None,
    claim_shift: EarlyShift = 0,
    nps_years: NpsYears = 0,
    military_months: MilitaryMonths = 0,
    military_year: MilitaryYear = None,
    limit_33: Limit33 = None,
) -> Rows:
    """A table of the steps of GEPS_PENSION, each with its article.

    It always has the same rows. Those from `before_2010` to `early_reduction` add up to `pension`,
    to the won. "Add." is the addenda of Act 15523.
    """
    steps = _steps({key: np.array([value], float) for key, value in locals().items()})
    return steps_table(_STEPS, [figure[0] for figure in steps.values()])


@cell_function(CATEGORY, Example((1996, 2026), 62, source="Act 15523 add. art. 11(1)"))
def GEPS_PENSION_AGE(
    first_month: FirstMonth,
    last_month: LastMonth,
    birth_date: Annotated[
        BirthDate, "Date of birth. It is needed for someone who is paid on leaving, at any age."
    ] = None,
    military_months: MilitaryMonths = 0,
    military_year: MilitaryYear = None,
) -> Amounts:
    """The age from which a civil servant's pension is paid in full, once they have left.

    Entrants before 1996 with long enough service are paid at once; for them it is the age at the
    end of the last month. Those retired by rank, redundancy or disability may be paid sooner.
    """
    service = service_of(first_month, last_month, military_months, military_year)
    year, month = born(birth_date, np.nan)
    message = tr("puts the appointment before age {age}; check it and first_month", age=_YOUNGEST)
    refuse(first_month // 12 - year < _YOUNGEST, "birth_date", message)
    age = civil_award.pension_age(service)
    message = tr("is needed, as this service is paid on leaving at any age; enter it")
    refuse((age == 0) & np.isnan(birth_date), "birth_date", message)
    return np.where(age > 0, age, (last_month - (12 * year + month - 1)) // 12)
