"""A member's contributions and benefits, year by year (Ahn and Lee, 2023).

Income is a fixed multiple of A. Each year's flow falls at its start. Arrays are [member, age]
over `LIFE`, so that a batch of members is worked out at once.
"""

from __future__ import annotations

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import ArrayLike, NDArray

from kpension.law import FIRST_YEAR, LAW_IN_FORCE, Law, parameter
from kpension.member import amounts, measures, survival
from kpension.member.amounts import FULL_SERVICE_MONTHS, Amounts
from kpension.member.claim import FIRST_BIRTH_WITHOUT_SPECIAL, REFUND_AGE
from kpension.member.outlook import AGES, YEARS, Outlook, accumulated

LIFE = AGES[int(parameter("first_contribution_age").value) :]
REFORM_YEAR = int(LAW_IN_FORCE)
_SURVIVOR_FIRST_YEARS = 3  # Art. 76 then stops a working spouse's pension,
_SURVIVOR_RESUMES_EARLY = 5  # until this long before the pension age.


@dataclass(frozen=True)
class Members:
    """One entry a member. Make it with `of`, which takes numbers or arrays."""

    birth_year: Amounts
    income_ratio: Amounts
    years: Amounts
    entry_age: Amounts
    sex: Amounts
    benefit_years: Amounts
    """Years of pension certain, or NaN to weight every flow by the cohort's survival."""
    contribution_rate: Amounts
    """The rate from 2026, or NaN for the scheme's."""
    survivor: Amounts
    """Whether a spouse of the same age and the other sex draws a survivor pension."""
    claim_shift: Amounts
    """Years that the pension starts early (-) or late (+)."""

    @classmethod
    def of(cls, birth_year: ArrayLike, income_ratio: ArrayLike, **others: ArrayLike) -> Members:
        """Men who pay from 20 for 40 years, unless other fields say otherwise."""
        usual = {"years": 40, "entry_age": 20, "sex": 0, "survivor": 0, "claim_shift": 0}
        given = {"birth_year": birth_year, "income_ratio": income_ratio, **usual, **others}
        given = {field.name: np.nan for field in fields(cls)} | given
        arrays = np.broadcast_arrays(*(np.array(v, float, ndmin=1) for v in given.values()))
        return cls(**dict(zip(given, (array.ravel() for array in arrays), strict=True)))


@dataclass(frozen=True, eq=False)
class Scheme:
    """A law, and what a reform may lay over it. Arrays run over `YEARS` and `AGES`."""

    law: Law
    contribution_rates: Amounts | None = None
    """[year, age], in place of the law's rate."""
    constants: Amounts | None = None
    """[year of service, age], in place of the law's constant. A cohort is a diagonal."""
    benefit_factor: Amounts | None = None
    """[year]: the share of scheduled pensions that is paid."""
    a_part_factor: Amounts | None = None
    """[year]: the share of the A part of pensions that the fund still pays."""
    account_rates: Amounts | None = None
    """[year]: the part of the contribution rate that goes to the member's account."""
    account_growth: Amounts | None = None
    """[year]: what the account earns. Given with `account_rates`."""
    minimum_service: Amounts | None = None
    """[year of the pension age]: the years that earn a pension, in place of ten."""


@dataclass(frozen=True)
class CashFlows:
    """Expected nominal won a year, [member, age]. Contributions include the employer's half."""

    year_index: NDArray[np.intp]
    """Each flow's place in the outlook's `YEARS`."""
    alive: Amounts
    contributions: Amounts
    benefits: Amounts
    first_payment: Amounts
    """Each member's place in `LIFE` when the old-age pension or the refund is first paid."""

    def discounted(self, outlook: Outlook, discount: str | float) -> tuple[Amounts, Amounts]:
        """Contributions and benefits as present values, ready for `measures`."""
        factors = outlook.discount_factors(discount)[self.year_index]
        return self.contributions * factors, self.benefits * factors

    def rate_of_return(self, outlook: Outlook, real: ArrayLike = False) -> Amounts:
        net = self.benefits - self.contributions
        if np.any(real):
            net = np.where(np.reshape(real, (-1, 1)), net / outlook.prices[self.year_index], net)
        return measures.internal_rate_of_return(net)


def cash_flows(members: Members, scheme: Scheme, outlook: Outlook) -> CashFlows:
    """Each member's flows. Service under the minimum earns a refund in place of a pension."""
    cohorts = _Cohorts.of(members.birth_year)
    law = scheme.law
    first_age = np.maximum(members.entry_age, FIRST_YEAR - members.birth_year)
    leaving_age = members.entry_age + members.years
    pension_age = law.pension_age.at(members.birth_year)
    claim_age = pension_age + members.claim_shift
    award_age = np.minimum(pension_age, claim_age)
    service = share_of_year(first_age, leaving_age)
    years = service.sum(axis=1)
    has_pension = years + 1e-9 >= np.where(
        members.birth_year < FIRST_BIRTH_WITHOUT_SPECIAL // 12,
        parameter("special_minimum_service").value,
        usual_minimum(members, scheme),
    )

    # Incomes and pensions are multiples of A until they are put into won.
    insured = service * np.minimum(
        np.maximum(members.income_ratio[:, None], cohorts.along(outlook.floor / outlook.a_value)),
        cohorts.along(outlook.ceiling / outlook.a_value),
    )
    own_average = insured.sum(axis=1) / years
    constant = scheme.constants if scheme.constants is not None else law.constant.at(YEARS)
    accrual = cohorts.along(constant, law.b_weight.at(YEARS)) * own_average[:, None]
    on_a = cohorts.along(constant, law.a_weight.at(YEARS))
    accrual += on_a
    accrual *= service / FULL_SERVICE_MONTHS
    earned = accrual.sum(axis=1)
    pension = np.minimum(earned * amounts.early_factor(members.claim_shift), own_average)
    deferred_from = 12 * (members.birth_year + pension_age)
    pension *= has_pension * (1 + amounts.deferral_increase(members.claim_shift, deferred_from))

    is_certain = ~np.isnan(members.benefit_years) | ~has_pension
    alive = cohorts.alive(outlook, members.sex, first_age)
    alive[is_certain] = 1
    last_age = claim_age + np.fmin(members.benefit_years, len(AGES))
    pension_index = outlook.pension_index
    real_a = 12 * outlook.a_value / pension_index
    award = real_a[_year_index(members.birth_year + award_age)]
    drawing = share_of_year(claim_age, last_age) * alive
    benefits = drawing * (pension * award)[:, None]
    if members.survivor.any():
        living = alive * share_of_year(np.zeros_like(last_age), last_age)
        left = _survivor_pension(accrual, service, own_average)
        left = np.where(
            np.floor(award_age)[:, None] > LIFE,
            left * cohorts.along(real_a),
            np.minimum(left, pension[:, None]) * award[:, None],
        )
        spouse = cohorts.alive(outlook, 1 - members.sex, first_age)
        drawn = _survivor_flows(living, left, pension_age) * spouse
        benefits += drawn * (members.survivor * has_pension)[:, None]
    benefits *= cohorts.along(pension_index, scheme.benefit_factor)
    if scheme.a_part_factor is not None:
        a_share = (on_a * service).sum(axis=1) / FULL_SERVICE_MONTHS / np.maximum(earned, 1e-12)
        benefits *= 1 - a_share[:, None] * cohorts.along(1 - scheme.a_part_factor)

    income = insured * alive * cohorts.along(12 * outlook.a_value)
    if scheme.account_rates is not None and scheme.account_growth is not None:
        # The account buys an indexed annuity at its own rate, on the member's own survival.
        discount = 1 / accumulated(scheme.account_growth)
        saved = (income * cohorts.along(scheme.account_rates, discount)).sum(axis=1) * has_pension
        price = (drawing * cohorts.along(pension_index, discount)).sum(axis=1)
        benefits += drawing * cohorts.along(pension_index) * (saved / price.clip(1e-300))[:, None]

    contributions = income * _rates(members, scheme, cohorts)
    refund_age = np.ceil(np.maximum(leaving_age, REFUND_AGE))
    if not has_pension.all():
        interest = cohorts.along(outlook.interest) * (refund_age[:, None] > LIFE)
        growth = 1 + interest[:, ::-1].cumsum(axis=1)[:, ::-1]  # Simple, by decree art. 50.
        refund = (contributions * growth).sum(axis=1) * ~has_pension
        benefits += (refund_age[:, None] == LIFE) * refund[:, None]
    first_payment = np.where(has_pension, claim_age, refund_age) - LIFE[0]
    return CashFlows(cohorts.year_index[cohorts.row], alive, contributions, benefits, first_payment)


def usual_minimum(members: Members, scheme: Scheme) -> Amounts | float:
    """The years of service that earn a pension, other than the special one."""
    if scheme.minimum_service is None:
        return parameter("minimum_service").value
    awarded = members.birth_year + scheme.law.pension_age.at(members.birth_year)
    return scheme.minimum_service[_year_index(awarded)]


def _year_index(year: Amounts) -> NDArray[np.intp]:
    return np.maximum(year.astype(int) - FIRST_YEAR, 0)


@dataclass(frozen=True)
class _Cohorts:
    """The birth years of a batch, so that what members share is looked up once."""

    year_index: NDArray[np.intp]
    """[cohort, age]"""
    row: NDArray[np.intp]
    """Each member's cohort."""

    @classmethod
    def of(cls, birth_year: Amounts) -> _Cohorts:
        born, row = birth_year.astype(int), np.zeros(1, np.intp)
        if len(born) > 1:
            born, row = np.unique(born, return_inverse=True)
        return cls(np.maximum(born[:, None] + LIFE - FIRST_YEAR, 0), row)

    def along(self, figure: Amounts, factor: Amounts | None = None) -> Amounts:
        """A figure by [year] or [year, age], times a yearly factor, as each member meets it."""
        met = figure[self.year_index] if figure.ndim == 1 else figure[self.year_index, LIFE]
        return (met if factor is None else met * factor[self.year_index])[self.row]

    def alive(self, outlook: Outlook, sex: Amounts, first_age: Amounts) -> Amounts:
        """The chance of being alive, for someone who is alive at `first_age`."""
        deaths = outlook.death_probabilities[self.year_index, :, LIFE].transpose(0, 2, 1)
        chances = survival.alive(deaths)[self.row, sex.astype(int)]
        at_entry = chances[np.arange(len(sex)), first_age.astype(int) - LIFE[0]]
        return np.minimum(chances / at_entry[:, None], 1)


def share_of_year(from_age: ArrayLike, to_age: ArrayLike, ages: np.ndarray = LIFE) -> Amounts:
    """How much of each year of age lies between two ages."""
    share = np.minimum(np.asarray(to_age)[..., None], ages + 1.0)
    share -= np.maximum(np.asarray(from_age)[..., None], ages + 0.0)
    return np.maximum(share, 0, out=share)


def _rates(members: Members, scheme: Scheme, cohorts: _Cohorts) -> Amounts:
    graded = scheme.contribution_rates
    rates = cohorts.along(graded if graded is not None else scheme.law.contribution_rate.at(YEARS))
    is_own = ~np.isnan(members.contribution_rate)
    if not is_own.any():
        return rates
    replaced = is_own[:, None] & (members.birth_year[:, None] + LIFE >= REFORM_YEAR)
    return np.where(replaced, members.contribution_rate[:, None], rates)


def _survivor_pension(accrual: Amounts, service: Amounts, own_average: Amounts) -> Amounts:
    """What a death in each year of age leaves, as a multiple of A (art. 74)."""
    years = np.maximum(service.cumsum(axis=1), 1e-9)
    basic = amounts.basic_amount(accrual.cumsum(axis=1), years)
    return np.minimum(basic * amounts.survivor_rate(years), own_average[:, None])


def _survivor_flows(living: Amounts, left: Amounts, pension_age: Amounts) -> Amounts:
    """The pensions that earlier deaths have left in payment, before the spouse's own mortality."""
    awarded = np.zeros_like(living)
    awarded[:, 1:] = ((living[:, :-1] - living[:, 1:]) * left[:, :-1]).cumsum(axis=1)
    stopped = np.zeros_like(living)
    stopped[:, _SURVIVOR_FIRST_YEARS:] = awarded[:, :-_SURVIVOR_FIRST_YEARS]
    return awarded - stopped * (pension_age[:, None] - _SURVIVOR_RESUMES_EARLY > LIFE)
