"""The Member sheet: its inputs, the formulas of its figures, and where a file has them now."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from kpension.language import noted
from kpension.member.amounts import latest_a_value
from kpension.projection.inputs.declaration import Input
from kpension.values import SEXES
from udfs.machinery.cells import Cell
from workbook_templates.book import Area
from workbook_templates.projection import layout
from workbook_templates.projection.layout import heading
from workbook_templates.xlsx import FileBook
from workbook_templates.xlsx.addresses import absolute
from workbook_templates.xlsx.sheet import Formula

INCOMES_NAME = "kp_member_incomes"
"""The row of incomes over A, each of which heads a column of figures."""
MESSAGE_NAME = "kp_member_message"
"""An empty cell, where a copy for email says why a figure is missing."""


def _number(label: str, unit: str, low: float, high: float) -> Input:
    if unit in ("year", "age"):
        return Input("whole", "", label, unit, low, high)
    return Input("number", "", label, unit, low, high)


INPUTS: Mapping[str, tuple[Input, Cell]] = {
    "birth_year": (_number(noted("Year of birth"), "year", 1950, 2060), 1996),
    "sex": (Input("choice", "", "Sex", options=SEXES), SEXES[0]),
    "entry_age": (_number(noted("Age at the first contribution"), "age", 18, 59), 30),
    "years": (_number(noted("Years of contribution"), "years", 1, 47), 30),
    "income": (
        _number(noted("Career average income (B)"), "won a month", 1e5, 1e8),
        3e6,
    ),
    "a_value": (_number(noted("A"), "won a month", 5e5, 2e7), latest_a_value()),
    "claim_shift": (
        _number(noted("Claim early (-) or late (+)"), "years", -5, 5),
        0,
    ),
    "contribution_rate": (
        _number(
            noted("Contribution rate, for the Musgrave ratio"),
            "fraction",
            0,
            0.5,
        ),
        0.13,
    ),
}
"""Each with its value in a new workbook."""
MEASURES = {
    "pension": heading("Old-age pension", "won a month"),
    "replacement_rate": heading("Replacement rate", "fraction"),
    "moneys_worth": heading("Money's worth", "ratio"),
    "irr": heading("Rate of return, nominal", "rate"),
    "musgrave_ratio": heading("Musgrave ratio", "fraction"),
}


class Figure(NamedTuple):
    cell: Area
    measure: str
    ratio: Area | None
    """The cell of its income over A, or None if it is for the member's own income."""


def input_name(key: str) -> str:
    return f"{layout.MEMBER.name}_{key}"


def formulas(inputs: Mapping[str, Area], ratio: Area | None) -> dict[str, str]:
    """Each of `MEASURES`, for the member's own income or for that which a cell gives over A."""
    at = {key: absolute(cell) for key, cell in inputs.items()}
    income = f"{ratio.address}*{at['a_value']}" if ratio else at["income"]
    over_a = ratio.address if ratio else f"{at['income']}/{at['a_value']}"
    start = f"{at['birth_year']}+{at['entry_age']}"
    career = f"{income},{at['years']},{start},{at['a_value']},{at['claim_shift']},,"
    life = f"{at['birth_year']},{over_a},{at['years']},{at['entry_age']},{at['sex']},,,,,,"
    career, life = career + layout.RUN_NAME, f"{life}{at['claim_shift']},,,{layout.RUN_NAME}"
    replacement = f"NPS_REPLACEMENT_RATE({career})"
    return {
        "pension": f"NPS_BENEFIT({career})",
        "replacement_rate": replacement,
        "moneys_worth": f"NPS_MONEYS_WORTH({life})",
        "irr": f"NPS_IRR({life})",
        "musgrave_ratio": f"MUSGRAVE_RATIO({replacement},{at['contribution_rate']})",
    }


def input_cells(book: FileBook) -> dict[str, Area]:
    """The cell of each input that the workbook still has."""
    names = book.names()
    return {key: names[input_name(key)] for key in INPUTS if input_name(key) in names}


def figure_formulas(book: FileBook) -> list[Formula]:
    area = book.names().get(layout.MEMBER_FIGURES_NAME)
    return book.workbook.sheet(area.sheet).formulas_in(area) if area else []


def unchanged_figures(book: FileBook) -> list[Figure]:
    """The figures whose formulas are still those of a new workbook, wherever they have moved."""
    inputs, incomes = input_cells(book), book.names().get(INCOMES_NAME)
    if not incomes or [cell.sheet for cell in inputs.values()] != [incomes.sheet] * len(INPUTS):
        return []
    return [
        Figure(formula.area, measure, ratio)
        for formula in figure_formulas(book)
        if formula.area.sheet == incomes.sheet and not formula.is_array
        for ratio in (None, replace(incomes.cell(0, 0), column=formula.area.column))
        for measure, text in formulas(inputs, ratio).items()
        if _spelling(text) == _spelling(formula.text)
    ]


def _spelling(formula: str) -> str:
    return formula.replace("$", "").replace(" ", "").casefold()
