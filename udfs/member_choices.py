"""The questions that a real member asks: when to claim, what it is worth, whether to pay more."""

from dataclasses import asdict, astuple, fields
from typing import Annotated, Any

import numpy as np

from kpension import InputError
from kpension.language import noted, tr
from kpension.law import LAW_IN_FORCE
from kpension.law.monthly import month_number
from kpension.member import choices, contributions, measures, worth
from kpension.member.amounts import Amounts, latest_year
from kpension.member.choices import ClaimAge, Valuation
from kpension.member.history import History
from kpension.member.lifetime import CashFlows
from kpension.member.outlook import standard_outlook
from udfs.lifetime import BenefitYears, Discount, Real
from udfs.machinery.arguments import DATE, BirthDate, ClaimShift, LawName, Sex
from udfs.machinery.definition import Example, cell_function
from udfs.machinery.history import read_spells
from udfs.machinery.kinds import Number, Rows, Table, rate
from udfs.machinery.tables import steps_table
from udfs.record_arguments import (
    Children,
    MilitaryEnd,
    MilitaryMonths,
    Record,
    Regional,
    Spouse,
    claim_of,
    history_of,
)

CATEGORY = "A member's choices"
RealDiscount = Annotated[Any, rate(-0.05, 0.15), "Discount rate a year above prices. Default 0."]
RealWageGrowth = Annotated[
    Any, rate(-0.05, 0.1), "Growth of A a year above prices until the award. Default 0."
]
ToAge = Annotated[
    Any,
    Number(71, 110, unit="age"),
    "An age to which the member is taken to live. Default: by the cohort's survival.",
]
Spells = Annotated[Any, Table(read_spells), "The record as it is: see NPS_HISTORY_BENEFIT."]

_TOP_UP = {
    "months_added": (noted("Months added"), "arts. 13, 78, 92"),
    "cost": (noted("Amount paid in"), "arts. 78, 88, 92"),
    "refund_given_up": (noted("Refund given up"), "art. 77"),
    "pension_before": (noted("Monthly pension before"), "art. 63"),
    "pension_after": (noted("Monthly pension after"), "art. 63"),
    "gain": (noted("Monthly gain"), ""),
    "payback_years": (noted("Years to pay back"), ""),
    "break_even_age": (noted("Break-even age"), ""),
    "net_value": (noted("Expected net gain"), ""),
}
_TEN_YEARS = [[year, 3_000_000] for year in range(2026, 2036)]
_CLAIMED: Rows = [
    ["claim_shift", "age", "start_year", "pension", "lifetime_value", "break_even_age"],
    [-5, 60, 2045, 233_030, 69_909_000, 76.67],
    [-4, 61, 2046, 253_000, 72_864_000, 77.67],
    [-3, 62, 2047, 272_970, 75_339_720, 78.66],
    [-2, 63, 2048, 292_950, 77_338_800, 79.67],
    [-1, 64, 2049, 312_920, 78_855_840, 80.66],
    [0, 65, 2050, 332_900, 79_896_000, ""],
    [1, 66, 2051, 356_870, 81_366_360, 79.89],
    [2, 67, 2052, 380_830, 82_259_280, 80.89],
    [3, 68, 2053, 404_800, 82_579_200, 81.89],
    [4, 69, 2054, 428_770, 82_323_840, 82.89],
    [5, 70, 2055, 452_740, 81_493_200, 83.89],
]
_NEVER = "never"
_WORKED = noted("worked out separately, year by year")


def _flows(given: dict[str, Any]) -> CashFlows:
    claim, law = claim_of(given)
    member = int(given["sex"]), given["benefit_years"], bool(given["regional"])
    return worth.cash_flows(given["history"], claim, *member, law, standard_outlook())


def _valuation(given: dict[str, Any]) -> Valuation:
    rates = given["discount"], given["wage_growth"]
    return Valuation(int(given["sex"]), given["to_age"], *rates, standard_outlook())


@cell_function(
    CATEGORY, Example((_TEN_YEARS, "1980-12", None, 20), 1.6334, 1e-4, _WORKED), one_at_a_time=True
)
def NPS_HISTORY_MONEYS_WORTH(
    history: Record,
    birth_year: BirthDate,
    sex: Sex = "male",
    benefit_years: BenefitYears = None,
    discount: Discount = "wage",
    claim_shift: ClaimShift = 0,
    spouse: Spouse = False,
    children: Children = None,
    military_months: MilitaryMonths = None,
    military_end_year: MilitaryEnd = None,
    regional: Regional = False,
    law: LawName = LAW_IN_FORCE,
) -> float:
    """Money's worth of an earnings history: benefits over contributions, in present value.

    The pension is that of NPS_HISTORY_BENEFIT, or the refund if there is none. The member is alive
    today, and the outlook is that of NPS_MONEYS_WORTH.
    """
    return measures.moneys_worth(*_flows(locals()).discounted(standard_outlook(), discount))[0]


@cell_function(
    CATEGORY, Example((_TEN_YEARS, "1980-12", None, 20), 0.06008, 1e-5, _WORKED), one_at_a_time=True
)
def NPS_HISTORY_IRR(
    history: Record,
    birth_year: BirthDate,
    sex: Sex = "male",
    benefit_years: BenefitYears = None,
    real: Real = False,
    claim_shift: ClaimShift = 0,
    spouse: Spouse = False,
    children: Children = None,
    military_months: MilitaryMonths = None,
    military_end_year: MilitaryEnd = None,
    regional: Regional = False,
    law: LawName = LAW_IN_FORCE,
) -> float:
    """Internal rate of return on the contributions of an earnings history, the employer's too."""
    return _flows(locals()).rate_of_return(standard_outlook(), real)[0]


@cell_function(
    CATEGORY,
    Example(
        (_TEN_YEARS, 1985, None, None, None, 85),
        _CLAIMED,
        0.01,
        noted("each pension times its months"),
    ),
)
def NPS_HISTORY_CLAIM_AGES(
    history: Record,
    birth_year: BirthDate,
    sex: Sex = "male",
    discount: RealDiscount = 0,
    wage_growth: RealWageGrowth = 0,
    to_age: ToAge = None,
    spouse: Spouse = False,
    children: Children = None,
    military_months: MilitaryMonths = None,
    military_end_year: MilitaryEnd = None,
    law: LawName = LAW_IN_FORCE,
) -> Rows:
    """A table of claiming early, on time or late: pension, lifetime value and break-even age.

    It has a row for each year from 5 early to 5 late, in today's won. The lifetime value is that
    expected by someone alive at the earliest age. From the break-even age on, the later of that
    claim and the normal one has paid more. A row is empty if the record rules the claim out.
    """
    claim, enacted = claim_of(locals())
    found = choices.claim_ages(history, claim, _valuation(locals()), enacted)
    headings = [field.name for field in fields(ClaimAge)]
    rows: Rows = [["claim_shift", *headings]]
    for shift, claimed in found.items():
        figures = astuple(claimed) if claimed else [None] * len(headings)
        rows.append([float(shift), *("" if n is None else float(n) for n in figures)])
        if claimed and shift and claimed.break_even_age is None:
            rows[-1][-1] = _NEVER
    return rows


@cell_function(
    CATEGORY,
    Example(
        (_TEN_YEARS, 1980, [[2026, 1_000_000, 119, 12, "buy-back"]], None, None, None, None, 85),
        steps_table(
            _TOP_UP, [119, 11_305_000, 0, 332_900, 556_420, 223_520, 4.21, 69.21, 42_339_800]
        ),
        0.01,
        noted("1.29 x (A + 1,000,000) x 119 / 2,880 more a month"),
    ),
)
def NPS_HISTORY_TOP_UP(
    history: Spells,
    birth_year: BirthDate,
    added: Annotated[
        Spells,
        "The rows to add, like those of history: a buy-back, months paid after 60, or the months "
        "that repaying a refund restores.",
    ],
    cost: Annotated[
        Any,
        Number(10_000, 1e10, if_low=noted("enter won in full"), unit="won"),
        "Won paid at once, as from NPS_REPAYMENT_COST. Default: the added rows' contributions.",
    ] = None,
    sex: Sex = "male",
    discount: RealDiscount = 0,
    wage_growth: RealWageGrowth = 0,
    to_age: ToAge = None,
    children: Children = None,
    military_months: MilitaryMonths = None,
    military_end_year: MilitaryEnd = None,
    law: LawName = LAW_IN_FORCE,
    year: Annotated[Any, DATE, "Year or month in which cost is paid. Default 2026."] = None,
) -> Rows:
    """A table of what a buy-back, a repayment or paying on after 60 costs, gains and pays back.

    Amounts are in today's won, before tax. The payback counts from the first payment, and also
    makes good a refund given up and any pension missed by paying past the pension age.
    """
    given = locals()
    before, extra = history_of(history), history_of(added)
    try:
        after = history_of([*history, *added])
    except InputError as error:
        raise InputError(str(error), "added") from None
    claim, enacted = claim_of(given | {"history": after})
    paid = _payments(before, extra, cost, year, contributions.contributions(extra, enacted))
    found = asdict(choices.top_up(before, after, paid, claim, _valuation(given), enacted))
    rows = steps_table(_TOP_UP, [figure or 0 for figure in found.values()])
    for row, figure in zip(rows[1:], found.values(), strict=True):
        row[1] = _NEVER if figure is None else row[1]
    return rows


def _payments(
    before: History, extra: History, cost: float | None, year: float | None, usual: Amounts
) -> tuple[np.ndarray, Amounts]:
    """The months in which the added rows are paid for, and the amounts."""
    if cost:
        return np.array([int(year or month_number(latest_year(), 12))]), np.array([cost])
    if year:
        raise InputError(tr("applies only with cost; date the added rows themselves"), "year")
    if (~extra.is_bought & (extra.year < min(latest_year(), before.year[-1]))).any():
        raise InputError(
            tr(
                "is needed for months of the past, which repaying a refund restores; take it "
                "from NPS_REPAYMENT_COST, or enter a buy-back under the year of its payment"
            ),
            "cost",
        )
    return extra.month, usual
