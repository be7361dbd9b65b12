"""The sheet on the Basic Pension, and on what the elderly have to live on."""

from __future__ import annotations

from kpension.language import both, noted
from workbook_templates.calculators.page import Page
from workbook_templates.calculators.terms import call, span
from workbook_templates.style import Look

# Nam (2023), in 10,000 won: all pensions, and per cent of the minimum and of the adequate cost.
_ADEQUACY = [
    (87.5, 70.4, 49.3),
    (101.0, 81.2, 57.0),
    (92.5, 74.5, 52.2),
    (106.0, 85.3, 60.0),
    (97.7, 78.6, 55.1),
    (111.1, 89.4, 62.7),
    (95.2, 76.6, 53.7),
    (125.2, 100.8, 70.6),
]
# Invented: income in 10,000 won a month, size, elderly, weight, Basic Pension.
_HOUSEHOLDS = [
    (70, 1, 1, 900, 35),
    (180, 1, 1, 700, 35),
    (190, 2, 2, 800, 56),
    (230, 2, 2, 600, 56),
    (380, 2, 1, 1900, 35),
    (520, 3, 1, 1100, 35),
    (330, 1, 0, 2500, 0),
    (260, 3, 0, 900, 0),
    (700, 4, 0, 2000, 0),
]


def basic_pension(look: Look) -> Page:
    page = Page(
        look,
        "Basic Pension",
        noted("The Basic Pension, adequacy and poverty"),
        noted(
            "The Basic Pension Act; Nam (2023); Kim Yeon-myung (2023); Jeon, Choi and Lee (2023)"
        ),
    )
    page.notes(
        noted(
            "One person's Basic Pension in 2026, from their income and assets. Incomes are won a "
            "month. The people and the households on this sheet are invented."
        ),
    )
    page.widen({"B": 19, "G": 25})
    wages = page.input(noted("Wages"), 2_000_000, "whole")
    pension = page.input(noted("National Pension"), 300_000, "whole")
    a_part = page.input(noted("Its A part, for a larger pension"), None, "whole")
    home = page.input(noted("Home and land"), 500_000_000, "whole")
    deposits = page.input(noted("Financial assets"), 50_000_000, "whole")
    debts = page.input(noted("Debts"), 0, "whole")
    area = page.input(noted("Area: large-city, city or county"), "대도시")
    assessed = call("BASIC_ASSESSED_INCOME", wages, pension, home, deposits, debts, area)
    assessed = page.input(noted("Assessed income"), assessed, "whole", "ours")
    paid = call("BASIC_PENSION", pension, a_part, assessed)
    page.input(noted("Basic Pension, living alone"), paid, "whole", "ours")
    for table in (_by_pension, _linked_and_split, _adequacy, _poverty, _logit):
        table(page)
    return page


def _by_pension(page: Page) -> None:
    note = noted("The spouse has no National Pension.")
    page.table(noted("By size of the National Pension"), 7, note)
    amounts = [0, 500_000, 600_000, 700_000, 900_000, 1_200_000, 1_500_000]
    pension = page.given(noted("National Pension"), amounts, "whole")
    a_part = page.given(noted("Its A part"), [0.55 * each for each in amounts], "whole")
    assessed = page.given(noted("Assessed income"), [each + 500_000 for each in amounts], "whole")
    series = {}
    for household, label in (
        ("single", noted("Single")),
        ("couple", noted("In a couple")),
    ):
        people = zip(pension, a_part, assessed, strict=True)
        ours = [call("BASIC_PENSION", *each, household) for each in people]
        series[both(label)] = page.column(label, ours, "whole")
    won = {"num_format": "#,##0", "min": 0}
    along = won | {"name": both("National Pension, won a month", "  "), "max": amounts[-1]}
    page.chart(noted("Basic Pension, won a month"), pension, series, along, won)


def _linked_and_split(page: Page) -> None:
    page.table(noted("With a linked or a split pension"), 2)
    pensions = page.given(noted("All these pensions"), [800_000, 700_000], "whole")
    columns = (
        page.given(noted("Own A part"), [100_000, 150_000], "whole"),
        page.given(noted("Occupational"), [600_000, 0], "whole"),
        page.given(noted("Former spouse's"), [0, 700_000], "whole"),
        page.given(noted("Years married"), [None, 20]),
        page.given(noted("Their service"), [None, 30]),
    )
    parts = [call("BASIC_A_PART", *row) for row in zip(*columns, strict=True)]
    parts = page.column(noted("A part"), parts, "whole")
    ours = [call("BASIC_PENSION", *row) for row in zip(pensions, parts, strict=True)]
    page.column(noted("Basic Pension"), ours, "whole")


def _adequacy(page: Page) -> None:
    totals, *printed = zip(*_ADEQUACY, strict=True)
    page.table(noted("Nam's adequacy, in 2021"), len(totals))
    pensions = page.given(noted("All pensions"), [round(1e4 * each) for each in totals], "whole")
    gaps = []
    labels = {"minimum": noted("Of minimum"), "adequate": noted("Of adequate")}
    for (cost, label), shares in zip(labels.items(), printed, strict=True):
        ours = [call("PENSION_ADEQUACY", each, 2021, cost) for each in pensions]
        gaps.append(page.beside(label, ours, [each / 100 for each in shares], "percent")[1])
    page.compare(noted("Nam: adequacy, points"), gaps, "fine percent", 0.0025)


def _poverty(page: Page) -> None:
    note = noted("Give POVERTY_TABLE your own survey. Incomes here are in 10,000 won a month.")
    page.table(noted("Households"), len(_HOUSEHOLDS), note)
    labels = [
        noted("Disposable income"),
        noted("Household size"),
        noted("Elderly"),
        noted("Weight"),
        noted("Benefit"),
    ]
    columns = zip(labels, zip(*_HOUSEHOLDS, strict=True), strict=True)
    survey = span(*(page.given(label, column, "whole") for label, column in columns))
    page.table(noted("Their poverty, with and without the benefit"), 4)
    labels = [
        noted("Case"),
        noted("Poverty line"),
        noted("Elderly poverty"),
        noted("Overall poverty"),
        noted("Effect"),
        noted("In Korean"),
    ]
    page.array(call("POVERTY_TABLE", survey), labels, ["words", "0.0", *["percent"] * 3, "words"])


def _logit(page: Page) -> None:
    note = noted(
        "Among holders of a housing pension. The first row is the paper's reference person."
    )
    page.table(noted("The wish to borrow against a life policy"), 3, note)
    columns = (
        page.given(noted("Main income"), ["housing-pension", "public-pension", "work"]),
        page.given(noted("Policies"), [2, 1, 1]),
        page.given(noted("Education"), ["university", "middle-school", "high-school"]),
        page.given(noted("Income a month"), [3_000_000, 1_500_000, 2_500_000], "whole"),
    )
    ours = [call("REVERSE_MORTGAGE_LOGIT", *row) for row in zip(*columns, strict=True)]
    page.column(noted("Chance"), ours, "fine percent")
