"""The economy and mortality that members live through, past and future."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, cached_property
from typing import TYPE_CHECKING

import numpy as np

from kpension import figures
from kpension.law import FIRST_YEAR, notified
from kpension.member.amounts import Amounts, latest_year

if TYPE_CHECKING:
    from kpension.projection import Assumptions

YEARS = np.arange(FIRST_YEAR, 2241)
AGES = np.arange(111)
"""Nobody is followed past the last of these."""
DISCOUNTS = ("wage", "interest", "fund")


@dataclass(frozen=True, eq=False)
class Outlook:
    """Each array runs over `YEARS`. Amounts are nominal won a month, and rates are nominal."""

    a_value: Amounts
    floor: Amounts
    ceiling: Amounts
    inflation: Amounts
    indexation: Amounts
    """Each January's rise of pensions in payment."""
    interest: Amounts
    fund_return: Amounts
    death_probabilities: Amounts
    """[year, sex, age], over `AGES`."""

    @classmethod
    def of(cls, assumptions: Assumptions) -> Outlook:
        """What has been observed or notified, then these assumptions, whose last year holds on."""
        from kpension.projection.axes import LONGEST_HORIZON
        from kpension.projection.inputs.economy import economy_of
        from kpension.projection.inputs.mortality import death_probabilities

        longest = assumptions.changed(horizon=LONGEST_HORIZON)
        economy, opening = economy_of(longest), longest.opening_year
        wages = np.cumprod(1 + over_years(economy.wage_growth, opening))
        growth = np.where(latest_year() < YEARS, wages / wages[latest_year() - FIRST_YEAR], 1)

        def observed_then(past: Amounts, future: Amounts) -> Amounts:
            return np.concatenate((past, over_years(future, opening)[len(past) :]))

        deaths = observed_then(past_death_probabilities(), death_probabilities(longest))
        deaths = deaths[:, :, np.minimum(AGES, deaths.shape[-1] - 1)]
        deaths[:, :, -1] = 1
        return cls(
            a_value=notified("a_value").at(YEARS) * growth,
            floor=notified("floor").at(YEARS) * growth,
            ceiling=notified("ceiling").at(YEARS) * growth,
            inflation=observed_then(past_rates("inflation"), economy.inflation),
            indexation=observed_then(np.append(0, past_rates("inflation")), economy.indexation),
            interest=observed_then(past_rates("interest"), economy.interest),
            fund_return=observed_then(past_rates("fund_return"), economy.fund_return),
            death_probabilities=deaths,
        )

    @cached_property
    def prices(self) -> Amounts:
        """The price level at the start of each year."""
        return accumulated(self.inflation)

    @cached_property
    def pension_index(self) -> Amounts:
        """The level of pensions in payment."""
        return np.cumprod(1 + self.indexation, dtype=np.float64)

    def discount_factors(self, discount: str | float) -> Amounts:
        """What a won of each year is worth in the latest year with a notified A."""
        if discount == "wage":
            index = self.a_value
        elif isinstance(discount, str):
            index = accumulated({"interest": self.interest, "fund": self.fund_return}[discount])
        else:
            index = accumulated(np.full(len(YEARS), discount))
        return index[latest_year() - FIRST_YEAR] / index


@cache
def standard_outlook() -> Outlook:
    """The cell functions' outlook: that of the 5th fiscal calculation, after what is known."""
    from kpension import bases

    return Outlook.of(bases.load("fifth-2023"))


def over_years(by_year: Amounts, first_year: int, before: float | None = None) -> Amounts:
    """A series that starts in `first_year`, laid over `YEARS` with its ends held."""
    laid = by_year[np.clip(YEARS - first_year, 0, len(by_year) - 1)]
    if before is not None:
        laid[first_year > YEARS] = before
    return laid


def accumulated(rates: Amounts) -> Amounts:
    """What one won at the start of the first year has become at the start of each."""
    return np.cumprod(1 + rates) / (1 + rates)


@cache
def past_rates(name: str) -> Amounts:
    """Observed inflation, interest or fund_return, from 1988."""
    return np.array([float(r[name]) for r in figures.rows("member/data/past_economy.csv")]) / 100


def past_death_probabilities() -> Amounts:
    """Statistics Korea's life tables from 1988: [year, sex, age]."""
    tables = [row["deaths"].split() for row in figures.rows("member/data/past_mortality.csv")]
    return np.array(tables, dtype=float).reshape(len(tables) // 2, 2, -1) / 100_000
