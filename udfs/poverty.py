"""Poverty on the user's own survey of households."""

import math
from numbers import Real
from typing import Annotated, Any

import numpy as np

from kpension import InputError, values
from kpension.language import korean, noted, tr
from kpension.member.poverty import Households, poverty
from udfs.machinery.arguments import given_or
from udfs.machinery.definition import Example, cell_function
from udfs.machinery.headings import MONTHLY, YEARLY, basis_in, plain
from udfs.machinery.kinds import Number, Rows, Table, rate
from udfs.machinery.tables import Column, read_columns
from udfs.other_schemes import CATEGORY

_MONEY = Number(-1e13, 1e13, unit="won")
_ORDER = noted("head the columns, or put them in the order income, size, elderly, weight, benefit")
_HEADING_ROWS = 3
_LEAST_SHARE = 0.002  # Of a recipient's income. Below it, the benefit is in a larger unit.
_MOST_UNWEIGHTED = 1 / 3
# The longest word in a heading decides, so words that hold another column's are spelled out.
_ELDERLY = ("elderly", "65", "elderly members", "elderly persons", "members 65", "persons 65")
_AGED = ("members aged", "persons aged", "members over", "persons over")
_ELDERLY_KO = ("노인", "고령", "노인 가구원", "노인가구원", "고령 가구원", "65세 이상", "65세이상")
_WEIGHT = ("weight", "wgt", "wt", "가중치", "가중값")
_BENEFIT = ("benefit", "pension", "transfer", "benefit income", "pension income", "transfer income")
_BENEFIT_KO = ("연금", "급여", "수당", "이전", "연금소득", "연금 소득", "이전소득", "이전 소득")


def _optional(name: str, kind: Number, words: tuple[str, ...], unlike: str = "(?!)") -> Column:
    """A column whose place an unknown heading, such as a region's, must not fill."""
    unknown = f"^(?!.*(?:{'|'.join(words)}))."
    return Column(name, kind, words, math.nan, needed=False, unlike=f"{unknown}|{unlike}")


_COLUMNS = (
    Column("income", _MONEY, ("income", "disposable", "소득"), unlike="equivali|균등화|per capita"),
    Column(
        "size",
        Number(1, 50, whole=True, if_low=_ORDER, if_high=_ORDER, unit="persons"),
        ("size", "members", "persons", "가구원", "가구규모"),
    ),
    Column(
        "elderly",
        Number(0, 50, whole=True, if_high=_ORDER, unit="persons"),
        _ELDERLY + _AGED + _ELDERLY_KO,
        unlike=r"여부|가구주|비율|flag|dummy|head|share|^(is|has)[ _]",
    ),
    _optional("weight", Number(0, 1e9, unit="count"), _WEIGHT, unlike="person|individual|개인"),
    _optional("benefit", _MONEY, _BENEFIT + _BENEFIT_KO),
)
_HEADINGS = ["case", "line", "elderly_rate", "overall_rate", "elderly_effect", "case_ko"]
_CASES = {
    "with_benefit": korean("With the benefit"),
    "without_line_fixed": korean("Without it, at the same line"),
    "without_line_moved": korean("Without it, at its own line"),
}


def _households(rows: Rows) -> Households:
    if isinstance(rows[0][0], Real) and not all(map(values.is_blank, rows[0][len(_COLUMNS) :])):
        raise InputError(tr("has more than five columns and no headings; add a row of headings"))
    income, size, elderly, weight, benefit = read_columns(rows, _COLUMNS)
    periods = {
        basis_in(plain(cell))
        for row in rows[:_HEADING_ROWS]
        for cell in row
        if isinstance(cell, str)
    }
    draws = (benefit > 0) & (income > 0)
    shares = benefit[draws] / income[draws]
    if {MONTHLY, YEARLY} <= periods or (shares.size and not _LEAST_SHARE < np.median(shares) <= 1):
        raise InputError(
            tr("needs income and benefit in one unit and period, and income with the benefit in it")
        )
    if (elderly > size).any():
        place = (elderly > size).argmax() + 1
        message = tr("household {place:,} has more elderly than members", place=place)
        raise InputError(f"{message}; {tr(_ORDER)}")
    if np.isnan(weight).all():
        weight = np.ones(len(income))
    if np.isnan(weight).any():
        place = np.isnan(weight).argmax() + 1
        raise InputError(
            tr("household {place:,} has no weight; enter it, or 0 to leave it out", place=place)
        )
    if (weight == 0).mean() > _MOST_UNWEIGHTED:
        raise InputError(
            tr(
                "over a third of the weights are 0; drop those rows, or check that weight comes "
                "before benefit"
            )
        )
    if not weight @ elderly:
        raise InputError(tr("holds nobody elderly; enter each household's number of 65 or over"))
    return Households(income, size, elderly, weight, given_or(benefit, 0))


@cell_function(
    CATEGORY,
    Example(
        (
            [
                ["income", "size", "elderly", "weight", "benefit"],
                [80, 1, 1, 1, 30],
                [130, 1, 1, 1, 40],
                [200, 1, 1, 2, 40],
                [600, 4, 1, 0.75, 0],
                [150, 1, 0, 1, 0],
            ],
        ),
        [
            [*_HEADINGS],
            ["with_benefit", 100, 1 / 4.75, 0.125, 0, _CASES["with_benefit"]],
            ["without_line_fixed", 100, 2 / 4.75, 0.25, 1 / 4.75, _CASES["without_line_fixed"]],
            ["without_line_moved", 80, 1 / 4.75, 0.125, 0, _CASES["without_line_moved"]],
        ],
        1e-9,
        noted("a count of these five households"),
    ),
)
def POVERTY_TABLE(
    households: Annotated[
        Any,
        Table(_households),
        "A row for each household: disposable income, size, number of elderly, household weight "
        "(default 1), and the benefit within that income. Any one unit and period will do.",
    ],
    line_share: Annotated[
        Any, rate(0.1, 1), "The poverty line as a share of the median. Default 50%."
    ] = 0.5,
) -> Rows:
    """A table of relative poverty with and without a benefit, on your own weighted households.

    Income is divided by the square root of size, and the median is that of persons. Without the
    benefit, one row keeps the line where it was and one draws it again. `elderly_effect` is how
    much higher the elderly's rate then is. With no benefit in the table, only the first row is
    given.
    """
    cases = poverty(households, line_share)
    if min(line for line, *_ in cases) <= 0:
        message = tr(
            "has a median income of 0 or less, with or without the benefit; check both columns"
        )
        raise InputError(message, "households")
    rows: Rows = [
        [name, line, elderly, everyone, elderly - cases[0][1], _CASES[name]]
        for name, (line, elderly, everyone) in zip(_CASES, cases, strict=True)
    ]
    return [[*_HEADINGS], *(rows if households.benefit.any() else rows[:1])]
