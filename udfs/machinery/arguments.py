"""The arguments that several functions share: what each accepts, and its help."""

from functools import cache
from typing import Annotated, Any

import numpy as np

from kpension import InputError, values
from kpension.language import noted, tr
from kpension.law import FIRST_YEAR, LAWS, law_of
from kpension.law.monthly import month_number
from kpension.member.amounts import Amounts, latest_a_value, latest_year
from udfs.machinery.faults import refuse
from udfs.machinery.kinds import Choice, Coded, Number, one_of, rate

LAST_YEAR = 2120
MOST_INCOME_OVER_A = 5.5  # The ceiling was 5.3 times A in 1988, and has been lower since.
_MOST_GROWTH_OF_A = 1.045  # A year. Over a career and the wait for its pension, that is 9 times.

_IN_FULL = noted("enter won a month in full, not thousands, 만원 or a ratio")
_USUAL_BIRTH_MONTH = 6


def _year_of(cell: object) -> float:
    """A number that is no date is left as it is, to be told that it is out of range."""
    if isinstance(cell, int | float) and 1900 <= cell <= 2100 and cell % 1 == 0:
        return float(cell)
    try:
        return float(values.date(cell).year)
    except InputError:
        if isinstance(cell, str):
            raise
        number = values.number(cell)
        # Whether 1970.1 is January or October, its year is clear.
        return number // 1 if round(number % 1, 9) == 0.1 and number > 1900 else number


def dated_year(low: int, high: int, if_low: str = noted("enter a four-digit year")) -> Number:
    """A year, or a date of which only the year matters."""
    if_high = noted("enter a year, or a date such as 1970-03-15")
    return Number(low, high, True, if_low=if_low, if_high=if_high, reader=_year_of, unit="year")


def _birth_date(cell: object) -> float:
    """The year, with any month as hundredths."""
    year = _BIRTH_YEAR.one(cell)
    return year if cell == year else year + (values.date(cell).month or 0) / 100


def born(birth_date: Any, birth_month: Any) -> tuple[Any, Any]:
    """The year and month from a `BirthDate` and a `MONTH` that may be left out, or from arrays."""
    year, given = np.floor(birth_date), np.asarray(birth_month, dtype=float)
    dated = np.round(100 * (birth_date - year))
    message = tr("is not the month of the birth date; correct one, or leave this out")
    refuse(np.atleast_1d((dated > 0) & (given > 0) & (given != dated)), "birth_month", message)
    month = np.where(dated > 0, dated, given_or(given, _USUAL_BIRTH_MONTH))
    return (year, month) if np.ndim(birth_date) else (int(year), int(month))


def dated_month(first_year: int, bare_month: int) -> Coded:
    """A date as its `month_number`. A year alone stands for its `bare_month`."""

    def read(cell: object) -> float:
        year, month, _ = values.date(cell)
        if not first_year <= year <= LAST_YEAR:
            raise InputError(
                tr(
                    "{cell!s:.40} is no date from {first_year} to {last_year}; write it like "
                    "2026-07",
                    cell=cell,
                    first_year=first_year,
                    last_year=LAST_YEAR,
                )
            )
        return month_number(year, month or bare_month)

    return Coded(read)


def _monthly_earnings(cell: object) -> float:
    """Pay has no ceiling, so a high figure counts if it says that it is monthly or yearly."""
    won = MONTHLY_WON_OR_ZERO.one(cell)
    typed, monthly = values.quantity(values.text(cell)), won / 12
    if won > MOST_INCOME_OVER_A * latest_a_value() and not (typed and typed.per):
        raise InputError(
            tr(
                "{won:,.0f} looks like a yearly amount; enter it per month ({monthly:,.0f}), "
                'or if it is monthly, as the text "월 {won:,.0f}원"',
                won=won,
                monthly=monthly,
            )
        )
    return won


MONTHLY_WON = Number(50_000, 1e9, if_low=_IN_FULL, unit="won a month")
MONTHLY_WON_OR_ZERO = Number(
    10_000,
    1e9,
    if_low=noted("enter won a month in full, not thousands, 만원 or a ratio, or 0 for none"),
    or_zero=True,
    unit="won a month",
)
MONTHLY_EARNINGS = Coded(_monthly_earnings)
FLAG = Coded(values.flag)
HOUSEHOLD = Choice(values.household, allows_gaps=False)
YEAR = Number(
    FIRST_YEAR,
    LAST_YEAR,
    whole=True,
    if_low=noted("enter a four-digit year in that range"),
    unit="year",
)
MONTH = Number(1, 12, whole=True, unit="month")
DATE = dated_month(FIRST_YEAR, 12)
SERVICE = Number(0, 52, if_high=noted("enter years, not months"), unit="years")
_BIRTH_YEAR = dated_year(1920, 2100)
GROWTH = rate(-0.3, 0.3)

Income = Annotated[Any, MONTHLY_WON, "Revalued career average income (B), in won a month."]
Years = Annotated[
    Any,
    SERVICE,
    "Years of contribution; months count as twelfths.",
]
StartYear = Annotated[Any, YEAR, "First year of contribution. Default 2026."]
AValue = Annotated[
    Any, MONTHLY_WON, "All members' average income (A), in won a month. Default: the latest."
]
ClaimShift = Annotated[
    Any,
    Number(
        -5,
        5,
        if_high=noted("enter years early (-) or late (+), not an age or months"),
        unit="years",
    ),
    "Years that the pension starts early (-) or late (+), up to 5. Default 0.",
]
LawName = Annotated[
    str, one_of(*LAWS), "2026 (in force; the default), 2007 (9% and 40%) or 1998 (9% and 60%)."
]
BirthYear = Annotated[Any, _BIRTH_YEAR, "Year of birth."]
BirthDate = Annotated[Any, Coded(_birth_date), "Year or date of birth."]
Sex = Annotated[
    Any, Coded(values.sex, allows_gaps=False), "male or female (남 or 여). Default male."
]

law_named = cache(law_of)
"""The law that a `LawName` names, without reading the name again on every call."""


def given_or(numbers: Amounts, default: Amounts | float) -> Amounts:
    """An optional argument, with `default` wherever it was left out."""
    return np.where(np.isnan(numbers), default, numbers)


def _highest_a(start_year: Any, latest: float) -> Any:
    """The most that A can reach within the life of someone who starts in that year."""
    return 9 * _MOST_GROWTH_OF_A ** np.maximum(start_year - latest_year(), 0) * latest


def _refuse_as_yearly(rows: Any, a_value: Amounts, key: str) -> None:
    message = noted("{won:,.0f} looks like a yearly amount; enter it per month")
    refuse(rows, key, lambda row: tr(message, won=a_value[row]))


def refuse_yearly_a(a_value: Any, start_year: Any, key: str, latest: float | None = None) -> None:
    """Fail an A that wages cannot reach, where there is no income to compare it with."""
    a_value = np.atleast_1d(a_value)
    _refuse_as_yearly(a_value > _highest_a(start_year, latest or latest_a_value()), a_value, key)


def checked_a_value(
    a_value: Amounts, income: Amounts, start_year: Any, latest: float | None = None
) -> Amounts:
    """A with its default filled in, after refusing amounts that can only be a year's."""
    latest = latest or latest_a_value()
    a_value = given_or(a_value, latest)
    refuse(
        income > MOST_INCOME_OVER_A * a_value,
        "income",
        lambda row: tr(
            "{income:,.0f} is {times:.1f} times A and looks like a yearly income; enter it per "
            "month ({monthly:,.0f}), or the ceiling",
            income=income[row],
            times=income[row] / a_value[row],
            monthly=income[row] / 12,
        ),
    )
    high = MOST_INCOME_OVER_A * latest
    if np.count_nonzero(is_high := a_value > high):
        # An income on the same high scale shows that both are in the won of a distant year.
        is_out_of_reach = (income < high) & (a_value > _highest_a(start_year, latest))
        _refuse_as_yearly(is_out_of_reach | (is_high & (a_value > 9 * income)), a_value, "a_value")
    return a_value
