"""What a real record is worth over a lifetime, as flows that the usual measures take."""

from __future__ import annotations

import numpy as np

from kpension.errors import InputError
from kpension.language import tr
from kpension.law import FIRST_YEAR, Law
from kpension.member import contributions, survival
from kpension.member.amounts import Amounts, latest_year
from kpension.member.award import old_age_award
from kpension.member.claim import Claim, refund_month, timing_of
from kpension.member.history import History
from kpension.member.lifetime import CashFlows, share_of_year
from kpension.member.outlook import AGES, YEARS, Outlook


def cash_flows(
    history: History,
    claim: Claim,
    sex: int,
    benefit_years: float | None,
    regional: bool,
    law: Law,
    outlook: Outlook,
) -> CashFlows:
    """Nominal flows by calendar year, for someone who is alive today.

    Amounts to come are given in today's won, and grow with A until they are paid or awarded.
    """
    years = claim.birth_year + AGES
    year_index = np.maximum(years - FIRST_YEAR, 0)
    with_a = outlook.a_value / outlook.a_value[np.minimum(YEARS, latest_year()) - FIRST_YEAR]
    paid = contributions.contributions(history, law, regional) * with_a[history.year - FIRST_YEAR]
    by_age = np.bincount(history.year - claim.birth_year, paid, len(AGES))

    timing, alive = timing_of(history, claim, law), np.ones(len(AGES))
    if timing.stopped:
        raise InputError(
            tr(
                "starts a pension that later contributions stop, whose worth is not covered; "
                "claim after they end"
            ),
            "claim_shift",
        )
    if pension := old_age_award(history, claim, None, law).pension:
        awarded, first = timing.awarded // 12, timing.start / 12 - claim.birth_year
        index = outlook.pension_index
        priced = max(awarded, min(timing.start // 12, latest_year()))
        yearly = 12 * pension * with_a[awarded - FIRST_YEAR] / index[priced - FIRST_YEAR]
        drawn = share_of_year(first, first + (benefit_years or len(AGES)), AGES)
        benefits = drawn * yearly * index[year_index]
        if benefit_years is None:
            in_july = AGES + (6.5 - claim.birth_month) / 12
            chances = survival.of_cohort(outlook, claim.birth_year, sex, in_july)
            today = min(max(latest_year(), history.year[0]) - claim.birth_year, AGES[-1])
            alive = np.minimum(chances / chances[today], 1)
    else:
        event = refund_month(history, claim)
        rates = contributions.refund_rates(outlook.interest)
        first = event // 12 - claim.birth_year
        benefits = (first == AGES) * (paid @ contributions.refund_growth(history, event, rates))
    flows: list[Amounts] = [each[None] for each in (alive, by_age * alive, benefits * alive)]
    return CashFlows(year_index[None], flows[0], flows[1], flows[2], np.array([first]))
