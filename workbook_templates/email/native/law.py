"""The sheet of law tables: a run's law and outlook, laid out for plain formulas to look up."""

from __future__ import annotations

import numpy as np

from kpension.language import both, noted
from kpension.law import parameter
from kpension.member import amounts, career
from kpension.member.amounts import Amounts
from kpension.member.claim import FIRST_BIRTH_WITHOUT_SPECIAL, REFUND_AGE
from kpension.member.lifetime import LIFE, Scheme
from kpension.member.outlook import YEARS, Outlook, accumulated
from workbook_templates.book import Area
from workbook_templates.xlsx.addresses import reference
from workbook_templates.xlsx.new_sheets import NewSheet

BIRTH_YEARS = YEARS - 70
_TOP = 5
_PARAMETERS = {
    "minimum_service": noted("Years that earn a pension"),
    "special_minimum_service": noted("Years that earn the special pension"),
    "early_reduction": noted("Reduction for each year early"),
    "deferral_increase": noted("Increase for each year late"),
    "earlier_deferral_increase": noted("The same, before it was raised"),
    "payment_unit": noted("Pensions are multiples of, won"),
}


def _single() -> dict[str, tuple[str, float]]:
    return {
        **{key: (label, parameter(key).value) for key, label in _PARAMETERS.items()},
        "deferral_raised": (noted("When it was raised, year"), amounts.DEFERRAL_RAISED / 12),
        "special_before": (
            noted("Special pension: born before"),
            FIRST_BIRTH_WITHOUT_SPECIAL // 12,
        ),
        "refund_age": (noted("Age of the refund"), REFUND_AGE),
        "full_months": (noted("Months of full service"), amounts.FULL_SERVICE_MONTHS),
        "ceiling_now": (noted("Today's ceiling over A"), career.bounds_over_a()[1][-1]),
    }


def _by_year(scheme: Scheme, outlook: Outlook) -> dict[str, tuple[str, Amounts]]:
    """Figures over `YEARS`, or over `YEARS` and ages."""

    def given(figure: Amounts | None, otherwise: Amounts | float) -> Amounts:
        return np.zeros(len(YEARS)) + otherwise if figure is None else figure

    law, deaths = scheme.law, outlook.death_probabilities
    lowest, highest = (np.interp(YEARS, career.SERVICE_YEARS, b) for b in career.bounds_over_a())
    return {
        "year": (noted("Year"), YEARS.astype(float)),
        "a_value": (noted("A, won a month"), outlook.a_value),
        "floor": (noted("Income floor"), outlook.floor),
        "ceiling": (noted("Income ceiling"), outlook.ceiling),
        "lowest": (noted("Lowest B over A"), lowest),
        "highest": (noted("Highest B over A"), highest),
        "constant": (noted("The law's constant"), law.constant.at(YEARS)),
        "a_weight": (noted("Weight on A"), law.a_weight.at(YEARS)),
        "b_weight": (noted("Weight on B"), law.b_weight.at(YEARS)),
        "index": (noted("Index of pensions"), outlook.pension_index),
        "interest": (noted("Interest on refunds"), outlook.interest),
        "paid": (noted("Share of pensions paid"), given(scheme.benefit_factor, 1)),
        "a_paid": (noted("Share of A parts paid"), given(scheme.a_part_factor, 1)),
        "account_rate": (noted("Rate paid to accounts"), given(scheme.account_rates, 0)),
        "account_index": (noted("Index of accounts"), accumulated(given(scheme.account_growth, 0))),
        "minimum": (
            _PARAMETERS["minimum_service"],
            given(scheme.minimum_service, parameter("minimum_service").value),
        ),
        "birth_year": (noted("Year of birth"), BIRTH_YEARS.astype(float)),
        "pension_age": (noted("Pension age"), law.pension_age.at(BIRTH_YEARS)),
        "rates": (
            noted("Contribution rate"),
            given(scheme.contribution_rates, law.contribution_rate.at(YEARS)),
        ),
        "constants": (noted("Constant as earned"), given(scheme.constants, law.constant.at(YEARS))),
        "male": (noted("Men's chance of dying"), deaths[:, 0]),
        "female": (noted("Women's chance of dying"), deaths[:, 1]),
    }


def _without_repeats(table: Amounts) -> Amounts:
    """Up to the last row that differs from the one above it."""
    return table[: 1 + np.flatnonzero(np.diff(table, axis=0, prepend=np.nan).any(axis=1))[-1]]


class LawTables:
    """Fills a sheet with the tables, and spells the look-ups in them."""

    def __init__(self, sheet: NewSheet, scheme: Scheme, outlook: Outlook) -> None:
        self._areas: dict[str, Area] = {}
        sheet.heading(0, 0, both("Law tables of the last run", "  "), 11)
        note = noted(
            "Money is in nominal won. A table by age has its ages across; its last row and column "
            "hold for all later years and ages."
        )
        sheet.write(1, 0, [[both(note, "  ")]])
        for row, (key, (label, value)) in enumerate(_single().items(), _TOP):
            sheet.write(row, 0, [[both(label, "  "), float(value)]])
            self._areas[key] = Area(sheet.name, row, 1)
        left = 3
        for key, (label, figure) in _by_year(scheme, outlook).items():
            for row, text in enumerate(both(label, "\n").split("\n"), _TOP - 3):
                sheet.heading(row, left, text)
            table = figure[:, None]
            if figure.ndim == 2:
                table = _without_repeats(_without_repeats(figure[:, LIFE]).T).T
                sheet.write(_TOP - 1, left, [LIFE[: table.shape[1]].astype(float).tolist()])
            sheet.write(_TOP, left, table.tolist())
            self._areas[key] = Area(sheet.name, _TOP, left, *table.shape)
            left += table.shape[1]
        self.widths = [52, 12, 3, *[21] * (left - 3)]

    def __getitem__(self, key: str) -> str:
        return reference(self._areas[key])

    def at(self, key: str, row: str, age: str = "") -> str:
        """The figure in a row of the years, counted from 1, and at an age if it differs by age."""
        area = self._areas[key]
        if area.height < len(YEARS):
            row = f"MIN({row},{area.height})"
        column = f"MIN({age}-{LIFE[0] - 1},{area.width})" if area.width > 1 else 1
        return f"INDEX({self[key]},{row},{column})"
