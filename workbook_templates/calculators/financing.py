"""The sheets on paying for pensions: Musgrave rules, funding, and age-graded rates."""

from __future__ import annotations

from kpension import bases
from kpension.language import both, korean, noted, pair
from kpension.law import FIRST_YEAR
from kpension.member.outlook import past_rates
from workbook_templates.calculators import published
from workbook_templates.calculators.page import Cells, Page
from workbook_templates.calculators.terms import Term, call, span
from workbook_templates.style import Look

# Kang and Sung's contribution and replacement rates in periods 1 and 2, in per cent.
_RULES = {
    "none": (noted("Change nothing"), 20, 20, 20, 20),
    "fixed-replacement": (noted("Fix the pension"), 20, 20, 40, 20),
    "fixed-contribution": (noted("Fix the contribution"), 20, 20, 20, 10),
    "traditional": (noted("Traditional rule"), 20, 20, 33.3, 16.7),
    "extended": (noted("Extended rule"), 24.3, 24.3, 31.1, 15.6),
}
_PERCENT = {"num_format": "0%"}


def musgrave(look: Look) -> Page:
    page = Page(
        look,
        "Musgrave",
        noted("Musgrave rules"),
        noted("Kang and Sung (2023), Intergenerational fairness and demographic risk sharing"),
    )
    page.notes(
        noted(
            "Who bears a generation of low fertility under each of five rules. A period is a "
            "generation, and fertility is children per person, so 1 keeps the population steady."
        ),
    )
    rate = page.input(noted("Contribution rate in period 0"), 0.2, "percent")
    cost = page.input(noted("Share of a wage that a child costs"), 0.3, "percent")

    page.table(noted("Fertility and wages"), 4)
    periods = page.column(noted("Period"), range(4))
    fertility = span(page.given(noted("Children each"), [1, 0.5, 1, 1], "decimal"))
    growth = span(page.given(noted("Wage growth"), [0] * 4, "percent"))
    labels = [
        noted("Period"),
        noted("Children each"),
        noted("Workers"),
        noted("Contribution"),
        noted("Replacement"),
    ]
    labels += [noted("Balance"), noted("Traditional ratio"), noted("Extended ratio")]
    numbers = ["year", "decimal", "whole", "percent", "percent", "0.0", "percent", "percent"]
    paths = {}
    for rule, (title, *_) in _RULES.items():
        page.table(title, 5)
        paths[title] = page.array(
            call("MUSGRAVE_PATH", rule, fertility, rate, growth, cost), labels, numbers
        )
    series = {both(title): path[3] for title, path in paths.items()}
    page.chart(noted("Contribution rate by period"), periods, series, {}, _PERCENT, "clustered")

    note = noted(
        "The paper prints each replacement rate one period earlier, under the generation that"
        " earns it."
    )
    page.table(noted("Against the paper"), len(_RULES), note)
    page.column(noted("Rule"), [korean(title) for title in paths])
    gaps = []
    headings = [
        pair(label, period=period)
        for period in (1, 2)
        for label in (noted("Contribution {period}"), noted("Replacement {period}"))
    ]
    for place, heading in enumerate(headings):
        ours = [path[3 + place % 2][1 + place // 2] for path in paths.values()]
        printed = [figures[place] / 100 for _, *figures in _RULES.values()]
        gaps.append(page.beside(heading, ours, printed, "percent", "fine percent")[1])
    page.compare(noted("Kang and Sung: rates, points"), gaps, "fine percent", 0.0005)

    page.table(
        noted("One period at a time"),
        2,
        noted("Period 2 of the traditional and of the extended rule."),
    )
    held = page.given(noted("Ratio to hold"), [0.25, 0.4], "percent")
    before = page.given(noted("Earlier fertility"), [0.5, 0.5], "decimal")
    costs = page.given(noted("Child cost"), [0, 0.3], "percent")
    cases = [(*case[:2], 0, case[2]) for case in zip(held, before, costs, strict=True)]
    paid = page.column(
        noted("Contribution"), [call("MUSGRAVE_CONTRIBUTION_RATE", *c) for c in cases], "percent"
    )
    drawn = page.column(
        noted("Replacement"), [call("MUSGRAVE_REPLACEMENT_RATE", *c) for c in cases], "percent"
    )
    ratios = [
        call("MUSGRAVE_RATIO", p, c, 0, a) for p, c, a in zip(drawn, paid, costs, strict=True)
    ]
    page.column(noted("Ratio"), ratios, "percent")
    return page


def funding(look: Look) -> Page:
    page = Page(
        look,
        "Funding",
        noted("Pay-as-you-go against funding"),
        noted(
            "Sung and Choi (2003), A Comparison Study on Macroeconomic and Actuarial Approaches "
            "to State Pension Financing"
        ),
    )
    page.notes(
        noted(
            "People work from 25 to 64 and then draw a share of the current wage. The rate, "
            "lifetime income (in first years' wages) and the rate of return always prefer the "
            "same method."
        ),
    )
    economy = (
        page.input(noted("Pension over the wage"), 0.6, "percent"),
        page.input(noted("Real return"), 0.025, "fine percent"),
        page.input(noted("Real wage growth"), 0.02, "fine percent"),
        page.input(noted("Growth of membership"), -0.0062, "fine percent"),
    )
    limit = page.input(noted("Limiting age"), 85)
    life_table = call("LIFE_TABLE", 25, page.input(noted("Year of the male life table"), 2001))

    page.table(noted("From pay-as-you-go to full funding"), 5)
    shares = page.given(noted("Funded share"), [0, 0.25, 0.5, 0.75, 1], "0%")
    rates: dict[str, Cells] = {}
    for case, mortality in ((noted("No deaths"), ()), (noted("With a life table"), (life_table,))):
        for name, label, number in (
            ("FINANCING_RATE", noted("Contribution rate"), "fine percent"),
            ("FINANCING_INCOME", noted("Lifetime income"), "decimal"),
            ("FINANCING_IRR", noted("IRR"), "fine percent"),
        ):
            ours = [call(name, *economy, share, limit, *mortality) for share in shares]
            cells = page.column((both(label), both(case, "\n")), ours, number)
            rates.setdefault(both(case), cells)
    funded = {"name": both("Funded share", "  "), "max": 1, **_PERCENT}
    page.chart(noted("Balanced contribution rate"), shares, rates, funded, _PERCENT)

    page.table(noted("The funded share that a rate implies"), 1)
    (paid,) = page.given(noted("Rate paid"), [0.3098], "fine percent")
    page.column(
        noted("Funded share"), [call("FINANCING_FUNDED_SHARE", paid, *economy, limit)], "percent"
    )

    periods, *figures = zip(*published.SUNG, strict=True)
    members, wages, interest, printed = ([each / 100 for each in column] for column in figures)
    page.table(
        noted("The paper's net yields"),
        len(periods),
        noted("Below zero, funding is the better."),
    )
    page.column(noted("Period"), [int(each) if each.isdigit() else each for each in periods])
    columns = (
        page.given(noted("Real interest"), interest, "fine percent"),
        page.given(noted("Real wages"), wages, "fine percent"),
        page.given(noted("Population growth"), members, "fine percent"),
    )
    ours = [call("FINANCING_NET_YIELD", *row) for row in zip(*columns, strict=True)]
    _, gap = page.beside(noted("Net yield"), ours, printed, "fine percent")
    page.compare(noted("Sung and Choi: net yield, points"), [gap], "fine percent", 0.0002)
    _back_test(page)
    return page


def _back_test(page: Page) -> None:
    note = noted("The fund and bank deposits stand in for your own assets' yearly returns.")
    years = range(2005, 2025)
    page.table(noted("Past returns and a mix"), len(years), note)
    columns = [page.given(noted("Year"), years)]
    for label, name in ((noted("Fund"), "fund_return"), (noted("Deposits"), "interest")):
        rates = [round(float(past_rates(name)[year - FIRST_YEAR]), 4) for year in years]
        columns.append(page.given(label, rates, "fine percent"))
    page.skip()
    weights = page.given(noted("Weights"), [0.7, 0.3], "0%")
    page.table(noted("The back-test of that mix"), 3)
    labels = [
        noted("Years held"),
        noted("Windows"),
        noted("Highest"),
        noted("Lowest"),
        noted("Mean"),
    ]
    table = call("MIX_BACKTEST", span(*columns), span(weights))
    page.array(table, [*labels, noted("Below zero")], ["whole"] * 2 + ["fine percent"] * 4)


def age_graded(look: Look) -> Page:
    page = Page(
        look,
        "Age-graded",
        noted("Age-graded rates"),
        noted(
            "Park, Kim, Park, Lee and Jun (2018), A New Direction of National Pension System for "
            "Aging"
        ),
    )
    page.notes(
        noted(
            "The paper's shortcut, laid over the 5th fiscal calculation with each plan starting "
            "in 2025. On its own table, which is not available, the paper finds 2031.3 for G, "
            "2031.0 for Ga and 2038.8 for Na. The shortcut also changes pensions in payment."
        ),
    )
    law = page.input(noted("Law of the official table"), 2007)

    page.table(noted("Both schedules by age group"), 4)
    page.column(noted("Ages"), ["18–29", "30–39", "40–49", "50–59"])
    ages = page.given(noted("Mean age"), [23.5, 34.5, 44.5, 54.5])
    gaps = [
        page.beside(label, [call(name, age) for age in ages], printed, "percent")[1]
        for label, name, printed in (
            (noted("Contribution"), "GRADED_CONTRIBUTION_RATE", [0.068, 0.09, 0.11, 0.13]),
            (noted("Replacement"), "GRADED_REPLACEMENT_RATE", [0.399, 0.41, 0.42, 0.43]),
        )
    ]
    page.compare(noted("Park et al.: rates by age group, points"), gaps, "fine percent", 1e-9)
    _shortcut(page, law)
    return page


def _shortcut(page: Page, law: Term) -> None:
    years, *groups = zip(*published.POPULATION, strict=True)
    official = bases.official("fifth-2023")
    note = noted(
        "Trillion won, from the 5th fiscal calculation; thousands of people, from Statistics "
        "Korea's projections of 2023."
    )
    page.table(noted("The official table"), len(years), note)
    projection = [page.given(noted("Year"), years)] + [
        page.given(label, [official[key][year] / 1e12 for year in years], "0.0")
        for key, label in (
            ("contributions", noted("Contributions")),
            ("benefits", noted("Benefits")),
        )
    ]
    people = [
        page.given(pair("Aged {ages}", ages=ages), group, "whole")
        for ages, group in zip(("18–29", "30–39", "40–49", "50–59"), groups, strict=True)
    ]
    by_year = [span(*([cell] for cell in row)) for row in zip(*people, strict=True)]
    ages = page.column(noted("Mean age"), [call("GRADED_MEAN_AGE", row) for row in by_year], "0.0")
    page.skip()
    page.column(
        noted("Crossing year"), [call("GRADED_CROSSING_YEAR", span(*projection))], "0.0", "ours"
    )

    balances: dict[str, Cells] = {}
    for title, role, paid, drawn in (
        (
            noted("G method"),
            "cell",
            [call("GRADED_CONTRIBUTION_RATE", age) for age in ages],
            [call("GRADED_REPLACEMENT_RATE", age) for age in ages],
        ),
        (noted("Plan Ga"), "input", [0.11] * len(years), [0.45] * len(years)),
        (noted("Plan Na"), "input", [0.105, 0.12] + [0.135] * (len(years) - 2), [0.4] * len(years)),
    ):
        page.table(title, len(years) + 1)
        # The empty first cells leave room for the keys of the table beside them.
        rates = [
            span(page.column(label, [None, *values], "percent", role)[1:])
            for label, values in (
                (noted("Contribution"), paid),
                (noted("Replacement"), drawn),
            )
        ]
        labels = [noted("Year"), noted("Contributions"), noted("Benefits"), noted("Balance")]
        table = page.array(
            call("GRADED_SHORTCUT", span(*projection), *rates, law), labels, ["year", *["0.0"] * 3]
        )
        page.skip()
        page.column(
            noted("Crossing year"),
            [call("GRADED_CROSSING_YEAR", span(*table[:3]))],
            "0.0",
            "ours",
        )
        balances[both(title)] = table[3]
    amounts = {"name": both("trillion won", "  "), "num_format": "0"}
    page.chart(
        noted("Contributions less benefits"),
        projection[0],
        balances,
        {"min": years[0], "max": years[-1]},
        amounts,
    )
