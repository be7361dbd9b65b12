"""Rules that every National Pension benefit shares."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from kpension.law import Law, notified, parameter
from kpension.law.monthly import month_number

Amounts = NDArray[np.float64]
FULL_SERVICE_MONTHS = 240
DEFERRAL_RAISED = month_number(2012, 7)  # Act 11143.
FLOAT_SLACK = 1e-6  # Keeps 224,999.99999999997, which stands for 225,000, from losing 10 won.


def latest_year() -> int:
    """The last year for which A has been notified."""
    return notified("a_value").steps[-1].year


def latest_a_value() -> float:
    return notified("a_value").steps[-1].value


def payable(amount: Any) -> Any:
    """An amount with what is under 10 won dropped (art. 117)."""
    unit = parameter("payment_unit").value
    return np.floor((amount + FLOAT_SLACK) / unit) * unit


def has_minimum_service(years: Any) -> Any:
    return years + 1e-9 >= parameter("minimum_service").value


def revaluation_factor(income_year: Any, a_value: Any) -> Any:
    """A now over the A that belongs to a year's income, to three decimals (decree art. 36)."""
    return np.floor(a_value / notified("a_value").at(income_year + 1) * 1000 + 0.5) / 1000


def statutory_replacement_rate(law: Law, year: Any) -> Any:
    """What forty years under one year's formula give someone whose income is A."""
    weight = (law.a_weight.at(year) + law.b_weight.at(year)) / 2
    return law.replacement_rate.at(year) * weight


def early_factor(claim_shift: Any) -> Any:
    """What is left of a pension claimed early (art. 63(2))."""
    return 1 + parameter("early_reduction").value * np.minimum(claim_shift, 0)


def deferral_increase(claim_shift: Any, first_month: Any = DEFERRAL_RAISED) -> Any:
    """The share added to a late pension: each month at its time's rate, simply (art. 62(2))."""
    years = np.maximum(claim_shift, 0)
    if not np.count_nonzero(years):
        return years
    earlier = np.minimum(np.maximum(DEFERRAL_RAISED - first_month, 0) / 12, years)
    rate, earlier_rate = parameter("deferral_increase"), parameter("earlier_deferral_increase")
    return rate.value * (years - earlier) + earlier_rate.value * earlier


def survivor_rate(years: Any) -> Any:
    """The share of the basic amount that a survivor gets (art. 74)."""
    rates = [parameter(f"survivor_{n}_service").value for n in ("short", "middle", "long")]
    limits = [parameter("minimum_service").value, parameter("full_service").value]
    return np.array(rates)[np.searchsorted(limits, years + 1e-9)]


def disability_rate(grade: Any) -> Any:
    """A month's pension, or grade 4's single payment, over the monthly basic amount (art. 68)."""
    rates = np.array([parameter(f"disability_grade_{n}").value for n in (1, 2, 3, 4)])
    return (rates * [1, 1, 1, 12])[np.asarray(grade, dtype=int) - 1]


def basic_amount(earned: Any, years: Any) -> Any:
    """The monthly basic amount (art. 51), from the old-age pension `earned` by `years` of service.

    Service under 20 years scales the old-age pension down, but not the basic amount.
    """
    return earned * np.maximum(parameter("full_service").value / years, 1)
