"""The Calculator sheet: the questions asked about one real person."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from kpension.language import both, noted
from kpension.member.amounts import latest_year
from workbook_templates.book import Area
from workbook_templates.calculators import CALCULATOR_SHEET
from workbook_templates.calculators.form import Form, once
from workbook_templates.calculators.page import Page
from workbook_templates.calculators.terms import Term, fixed
from workbook_templates.style import Look

_STEP_LABELS = noted("Step"), noted("Amount"), noted("In Korean"), noted("Article")
_RECORD_ROWS = 600
_DATE = "[>99999]General;[>9999]yyyy-mm-dd;General"
_EXAMPLE = [
    ["1998.03~2003.12", 1_300_000],
    ["2004.01~2008.07", 2_400_000],
    ["2014.01~2025.12", 3_300_000],
    ["2026.01~2032.02", 4_000_000],
]
_BUY_BACK = [[2026, 4_000_000, 60, 12, "buy-back"]]


def calculator(look: Look) -> Page:
    title = noted("One person's pensions")
    advice = noted("If a cell shows an error, select it and press Explain.")
    form = Form(look, CALCULATOR_SHEET, title, advice)
    who = _person(form)
    answers = form.reserve(4)
    form.chart_at = form.reserve(17) + 1, form.left, 0
    form.heading(noted("Other facts, if they apply"), has_facts=True)
    dependants = form.fact(noted("Supported children and parents"))
    earnings = form.fact(noted("Monthly earnings while drawing"), None, "whole")
    served = form.fact(noted("Months of military service"))
    discharged = form.fact(noted("Year in which it ended"))
    discount = form.fact(noted("Real discount rate (0 if empty)"), None, "percent")
    credits = form.facts(noted("Each child's year of birth"), 6), served, discharged

    valuation = who.sex, discount, None, None
    pension = fixed(Area(form.name, answers + 1, form.right))
    has_pension = Term(f'IF(N({pension})>0,1,"")', [[1]])
    _claim_ages(form, has_pension, (who.record, who.born, *valuation, who.spouse, *credits))
    _adding_months(form, who, (*valuation, *credits))
    form.heading(noted("The pension, step by step"))
    claim: tuple[Term | None, ...] = (who.record, who.born, None, who.shift, who.spouse)
    claim += dependants, earnings, *credits
    start = once([who.ready], "NPS_HISTORY_BREAKDOWN", *claim, step=1)
    start = form.step(noted("Year in which it starts"), start, "year")
    today = Term(f"MAX({start.text},{latest_year()})", [[max(start.value, latest_year())]])
    claim += None, None, None, today
    amounts = _steps(form, once([who.ready], "NPS_HISTORY_BREAKDOWN", *claim))
    _risks(form, who, dependants)
    _marriage(form, who, amounts)
    _basic_pension(form, who, amounts)
    _civil_service(form, who, amounts["months_paid"], today)
    form.finish()

    form.move_to(form.left, answers)
    life = who.record, who.born, who.sex, None, None, who.shift, who.spouse, *credits
    for label, name, arguments, number in (
        (noted("Pension age"), "NPS_PENSION_AGE", [who.born], "year"),
        (noted("Old-age pension a month, today's won"), "NPS_HISTORY_BENEFIT", claim, "whole"),
        (noted("Money's worth"), "NPS_HISTORY_MONEYS_WORTH", life, "decimal"),
        (noted("Rate of return, nominal"), "NPS_HISTORY_IRR", life, "percent"),
    ):
        form.answer(label, once([who.ready], name, *arguments), number)
    return form


@dataclass(frozen=True)
class _Person:
    born: Term
    sex: Term
    shift: Term
    spouse: Term
    record: Term
    ready: Term


def _person(form: Form) -> _Person:
    form.heading(noted("The person"), has_facts=True)
    born = form.fact(noted("Date of birth"), "1972-03-15", _DATE)
    sex = form.fact(noted("Sex (male if empty)"), "female")
    shift = form.fact(noted("Years early (-) or late (+)"))
    spouse = form.fact(noted("Supported spouse (yes or no)"))
    note = noted("Paste it in the yellow cells, with any headings. Future incomes: today's won.")
    form.heading(noted("The record"), note)
    record = form.record(_EXAMPLE, _RECORD_ROWS)
    form.move_to(Form.left, 2)
    form.heading(noted("Answers"))
    return _Person(born, sex, shift, spouse, record, form.has_rows(record, born))


def _claim_ages(form: Form, has_pension: Term, arguments: Sequence[Term | None]) -> None:
    note = noted(
        "From the break-even age on, the later claim has paid more. An empty row cannot be claimed."
    )
    form.heading(noted("Early, on time or late?"), note)
    table = once([has_pension], "NPS_HISTORY_CLAIM_AGES", *arguments)
    labels = (
        noted("Early or late"),
        noted("Age at the claim"),
        noted("Pension starts"),
        noted("Monthly pension"),
        noted("Lifetime value"),
        noted("Break-even age"),
    )
    _, ages, _, _, worth, _ = form.results(
        table, labels, ["0", "0.0", "0", "whole", "whole", "0.0"]
    )
    form.chart(
        noted("Expected lifetime pension by age at the claim"),
        ages,
        {both(labels[4]): worth},
        {"name": both(labels[1]), "num_format": "0"},
        {"name": both("Million won"), "num_format": "#,##0,,", "min": 0},
        "clustered",
    )


def _adding_months(form: Form, who: _Person, more: Sequence[Term | None]) -> None:
    note = noted(
        "Enter a buy-back under its payment, months after 60, or the months of a refund to repay."
    )
    form.heading(noted("Is it worth adding months?"), note)
    added = form.record(_BUY_BACK, 6)
    is_given = form.has_rows(added, who.ready)
    refund = form.fact(noted("To repay: the refund received"), None, "whole")
    refunded = form.fact(noted("Its month"), None, _DATE)
    cost = form.answer(
        noted("Cost of repaying"), once([refund], "NPS_REPAYMENT_COST", refund, refunded)
    )
    table = once([is_given], "NPS_HISTORY_TOP_UP", who.record, who.born, added, cost, *more)
    form.results(
        table, _STEP_LABELS, ["words", "[>=1000]#,##0;[<=-1000]-#,##0;0.0", "words", "words"]
    )


def _steps(form: Form, table: Term) -> dict[str, Term]:
    keys, amounts, *_ = form.results(table, _STEP_LABELS, ["words", "whole", "words", "words"])
    form.reformat(amounts[0], "year")
    return {key.value: amount for key, amount in zip(keys, amounts, strict=True)}


def _risks(form: Form, who: _Person, dependants: Term) -> None:
    form.heading(noted("Death, disability or leaving, after the record"), has_facts=True)
    year = form.fact(noted("Year or date of the event"), 2033, _DATE)
    survivor = dependants, None, None, year, None, who.born, who.shift
    disability = 2, who.spouse, dependants, None, None, year
    for label, name, arguments in (
        (noted("Survivor pension"), "NPS_HISTORY_SURVIVOR", survivor),
        (noted("Disability pension, grade 2"), "NPS_HISTORY_DISABILITY", disability),
        (noted("Refund, if no pension is due"), "NPS_HISTORY_REFUND", [year]),
    ):
        form.answer(label, once([who.ready, year], name, who.record, *arguments))


def _marriage(form: Form, who: _Person, steps: Mapping[str, Term]) -> None:
    form.heading(noted("Widowed or divorced"), has_facts=True)
    left = form.fact(noted("Survivor pension left by a spouse"), 500_000, "whole")
    better = once([who.ready, left], "NPS_TWO_PENSIONS", steps["pension"], left)
    form.answer(noted("The better choice pays"), better)
    married = form.fact(noted("Years of service while married"), 15)
    whole = steps["pension"] - steps["allowance"] - steps["earnings_reduction"]
    split = once(
        [who.ready, married], "NPS_SPLIT_PENSION", whole, married, steps["months_paid"] / 12
    )
    form.answer(noted("A former spouse's share"), split)


def _basic_pension(form: Form, who: _Person, steps: Mapping[str, Term]) -> None:
    note = noted("For a single person of 65 or over, by today's rules. Enter wages, if only 0.")
    form.heading(noted("Basic Pension"), note, has_facts=True)
    wages = form.fact(noted("Monthly wages"), 1_500_000, "whole")
    home = form.fact(noted("Home and land"), 300_000_000, "whole")
    savings = form.fact(noted("Financial assets"), 50_000_000, "whole")
    debts = form.fact(noted("Debts"), None, "whole")
    area = form.fact(noted("large-city, city or county"), "large-city")
    means = wages, steps["pension"], home, savings, debts, area
    assessed = once([who.ready, wages], "BASIC_ASSESSED_INCOME", *means)
    assessed = form.answer(noted("Assessed income"), assessed)
    own, a_part = steps["pension"] - steps["allowance"], steps["a_part"]
    a_part = Term(f"IF({own.text}>0,{a_part.text},0)", a_part.cells)
    form.answer(noted("Basic Pension"), once([assessed], "BASIC_PENSION", own, a_part, assessed))


def _civil_service(form: Form, who: _Person, months: Term, today: Term) -> None:
    note = noted("It needs no record, unless the two are to be linked.")
    form.heading(noted("Civil-service pension"), note, has_facts=True)
    income = form.fact(noted("Revalued mean income since 2010"), None, "whole")
    first = form.fact(noted("First month of service"), None, _DATE)
    last = form.fact(noted("Last month of service"), None, _DATE)
    old_pay = form.fact(noted("Old average pay, for service to 2009"), None, "whole")
    limit = form.fact(noted("Past 33 years: does the earlier rule stop?"))
    years = form.fact(noted("To link: years as a civil servant"))
    age = once([last], "GEPS_PENSION_AGE", first, last, who.born)
    form.answer(noted("Pension age"), age, "General")
    linked = Term(f'IF({years.text}="","",{months.text}/12)', [[""]])
    career = income, first, last, old_pay, None, None, linked, None, None, limit
    pension = once([income], "GEPS_PENSION", *career)
    pension = form.answer(noted("Monthly pension"), pension)
    both_parts = who.record, who.born, years, pension, None, today
    total = once([who.ready, years], "LINKED_PENSION", *both_parts, step=5)
    form.step(noted("Both linked pensions together"), total, "whole")
