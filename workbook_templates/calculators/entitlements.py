"""The sheet for one civil servant, and for someone who moved between the two schemes."""

from __future__ import annotations

from kpension.language import both, noted
from workbook_templates.calculators.national import PENSIONS
from workbook_templates.calculators.page import Page
from workbook_templates.calculators.terms import Term, call, span
from workbook_templates.style import Look

_STEP_LABELS = [noted("Step"), noted("Amount"), noted("In Korean"), noted("Article")]


def _steps(page: Page, table: Term, numbers: dict[str, str]) -> dict[str, Term]:
    """The amounts by their keys. They are shown as won unless a key holds a word of `numbers`."""
    keys, amounts, *_ = page.array(table, _STEP_LABELS, ["words", "whole", "words", "words"])
    for key, amount in zip(keys, amounts, strict=True):
        for word, number in numbers.items():
            if word in key.value:
                page.reformat(amount, number)
    return {key.value: amount for key, amount in zip(keys, amounts, strict=True)}


def civil_servant(look: Look) -> Page:
    page = Page(
        look,
        "Civil servant",
        noted("A civil servant's pension"),
        noted("The Government Employees Pension Act; the Act on linking public pensions"),
    )
    page.notes(
        noted(
            "One career's pension as the Act pays it, in won a month at the level of the year of "
            "retirement. Take B and the old pay from the Service's statement. The case is "
            "invented."
        ),
    )
    page.widen({"B": 23, "D": 25, "E": 27})
    income = page.input(noted("Mean income since 2010 (B)"), 6_000_000, "whole")
    first = page.input(noted("Month of appointment"), "1996-01", "@")
    last = page.input(noted("Last month of service"), "2025-12", "@")
    old_pay = page.input(noted("Old average pay, revalued"), 4_000_000, "whole")
    a_value = page.input(noted("A, or blank for the Act's"), None, "whole")
    shift = page.input(noted("Years early (-)"), 0)
    limit = page.input(noted("Earlier rule stops at 33 years"), None)
    born = page.input(noted("Date of birth"), "1965-09-15", "@")
    claim = income, first, last, old_pay, a_value, shift, None, None, None, limit
    pension = page.input(
        noted("Pension, won a month"), call("GEPS_PENSION", *claim), "whole", "ours"
    )

    breakdown = call("GEPS_BREAKDOWN", *claim)
    page.table(noted("Step by step"), len(breakdown.cells))
    amounts = _steps(page, breakdown, {"years": "decimal", "rate": "fine percent"})
    title = noted("The pension by period of service")
    page.table(title, 3)
    periods = page.column(noted("Service"), ["~2009", "2010~2015", "2016~"])
    parts = [amounts[key] for key in ("before_2010", "from_2010_to_2015")]
    limited = [amounts["from_2016"], amounts["earlier_rule_limit"]]
    parts.append(Term(f"SUM({span(limited).text})", [[sum(each.value for each in limited)]]))
    series = {both("Retirement pension"): page.column(noted("Retirement pension"), parts, "whole")}
    page.chart(title, periods, series, {}, PENSIONS, "clustered")

    note = noted(
        "The allowance rests on the last pay, not the mean. Enter the mean pension that the "
        "Service announced."
    )
    page.table(noted("What goes with it"), 1, note)
    page.column(noted("Payable from age"), [call("GEPS_PENSION_AGE", first, last, born)])
    page.column(noted("Survivor"), [call("GEPS_SURVIVOR", pension)], "whole")
    (last_income,) = page.given(noted("Last income"), [7_000_000], "whole")
    (last_pay,) = page.given(noted("Old pay, revalued"), [4_200_000], "whole")
    allowance = call("GEPS_ALLOWANCE", last_income, first, last, last_pay)
    page.column(noted("Allowance"), [allowance], "whole")
    (earnings,) = page.given(noted("Earnings"), [4_000_000], "whole")
    (mean,) = page.given(noted("Mean pension"), [2_500_000], "whole")
    page.column(noted("Withheld"), [call("GEPS_SUSPENSION", pension, earnings, mean)], "whole")

    _linked(page)
    return page


def _linked(page: Page) -> None:
    note = noted("Another person, with too few years for either pension alone.")
    page.table(noted("A linked pension: the two careers"), 6, note)
    years = page.given(noted("National Pension year"), range(2026, 2032))
    incomes = page.given(noted("Income"), [3_000_000] * 6, "whole")
    (born,) = page.given(noted("Born"), [1990])
    (first,) = page.given(noted("Civil servant from"), [2032])
    (last,) = page.given(noted("Last year of service"), [2039])
    (income,) = page.given(noted("Its income"), [4_000_000], "whole")
    served = Term(f"{last.text}-{first.text}+1", [[last.value - first.value + 1]])
    (served,) = page.column(noted("Its years"), [served])
    count = Term(f"COUNT({span(years).text})", [[len(years)]])
    own = call("GEPS_PENSION", income, first, last, None, None, None, count)
    (occupational,) = page.column(noted("Its pension"), [own], "whole")
    page.column(noted("Or lump sum"), [call("GEPS_LUMP_SUM", income, first, last)], "whole")
    linked = call("LINKED_PENSION", span(years, incomes), born, served, occupational)
    page.table(noted("The linked pension"), len(linked.cells))
    _steps(page, linked, {"years": "decimal"})
