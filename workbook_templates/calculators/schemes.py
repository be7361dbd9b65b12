"""The sheets that set other schemes beside the National Pension."""

from __future__ import annotations

from kpension.language import both, noted, pair
from workbook_templates.calculators import published
from workbook_templates.calculators.national import MILLIONS, PENSIONS
from workbook_templates.calculators.page import Page
from workbook_templates.calculators.terms import call, span
from workbook_templates.style import Look

# Kim Yeon-myung (2023): income over A, then the net transfer with the Basic Pension in 10,000 won,
# under today's formula and under one without A.
_NET_TRANSFERS = [
    (0.5, 17_947, 12_512),
    (0.75, 17_724, 15_006),
    (1, 17_499, 17_499),
    (1.5, 9_526, 14_961),
    (1.75, 9_302, 17_455),
    (2, 9_077, 19_948),
]
_TRANSFER_A = 3_631_860  # Its lifetime income at A, over 360 months.


def civil_service(look: Look) -> Page:
    page = Page(
        look,
        "Civil service",
        noted("The civil service and the National Pension"),
        noted("Kim, Choi and Son (2021), Analysis of Equity by Type of Public Pension Plan"),
    )
    page.notes(
        noted(
            "Both pensions for the same career, in won a month. Civil servants paid twice the "
            "rate, so a ratio of 2 is even. As in the paper, the National Pension's A goes into "
            "both formulas."
        ),
    )
    a_value = page.input(noted("A, won a month"), 2_539_734, "whole")
    law = page.input(noted("National Pension law"), 2007)

    note = noted("The paper's own formulas give slightly more than it prints.")
    page.table(noted("Break-even income for entrants of 2021"), 2, note)
    years = page.given(noted("Years of service"), [30, 36])
    ours = [call("GEPS_BREAK_EVEN", each, 2021, a_value, law) for each in years]
    _, gap = page.beside(noted("Income"), ours, [4_950_000, 4_240_000], "whole", "relative")
    page.compare(noted("Kim et al.: break-even income"), [gap], "percent", 0.01)

    entries, lengths, incomes, national, civil = zip(*published.KIM, strict=True)
    note = noted("The paper does not drop amounts under 10 won from the National Pension.")
    page.table(noted("The paper's table"), len(entries), note)
    entry, years = (
        page.given(noted("Entry year"), entries),
        page.given(noted("Years of service"), lengths),
    )
    income = page.given(noted("Income (B)"), incomes, "whole")
    careers = [(*career, a_value) for career in zip(income, years, entry, strict=True)]
    ours = [call("NPS_BENEFIT", *career, 0, law) for career in careers]
    _, gap = page.beside(noted("National Pension"), ours, national, "whole")
    page.compare(noted("Kim et al.: National Pension, won"), [gap], "whole", 10)
    ours = [call("GEPS_BENEFIT", *career) for career in careers]
    _, gap = page.beside(noted("Civil service"), ours, civil, "whole")
    page.compare(noted("Kim et al.: civil service pension, won"), [gap], "whole", 10)
    ratios = [call("GEPS_EQUITY_RATIO", *career, law) for career in careers]
    ratios = page.column(noted("Equity ratio"), ratios, "decimal")
    series = {both("{years} years", years=lengths[i]): ratios[i : i + 4] for i in range(0, 16, 4)}
    title = noted("Civil service over National Pension, 2021 entrants")
    page.chart(title, income[:4], series, MILLIONS | {"min": 1e6}, {"min": 1, "num_format": "0.0"})
    return page


def pillars(look: Look) -> Page:
    page = Page(
        look,
        "Pillars",
        noted("Several pillars"),
        noted("Kim and Seok (2023); Moon and Hong (2023); Kim Yeon-myung (2023)"),
    )
    page.notes(
        noted(
            "Pensions in won a month under a stylised formula whose weights you can move. The "
            "annuity rate is the one that the paper's annuities imply."
        ),
    )
    a_value = page.input(noted("A, won a month"), 3_000_000, "whole")
    rate = page.input(noted("Replacement rate for 40 years"), 0.4, "percent")
    share = page.input(noted("Weight on A"), 0.375, "percent")
    annuity = page.input(noted("Annuity for a year of service"), 0.00377, "0.000%")

    page.table(noted("Five people"), 5)
    income = page.given(
        noted("Income"), [750_000, 1_500_000, 3_000_000, 4_500_000, 6_000_000], "whole"
    )
    years = page.given(noted("Years of service"), [10, 20, 30, 30, 30])
    basic = page.given(noted("Basic Pension"), [450_000, 300_000, 0, 0, 0], "whole")
    table = call(
        "PILLAR_TABLE", span(income), span(years), a_value, rate, share, span(basic), annuity
    )
    page.table(noted("Their pensions"), 6)
    labels = [
        noted("Income"),
        noted("Years of service"),
        noted("A part"),
        noted("B part"),
        noted("National Pension"),
    ]
    labels += [noted("Basic Pension"), noted("Annuity"), noted("Total"), noted("Over income")]
    columns = page.array(table, labels, ["whole"] * 8 + ["percent"])
    series = dict(zip(map(both, labels[4:7]), columns[4:7], strict=True))
    page.chart(
        noted("Pensions by pillar"),
        columns[0],
        series,
        MILLIONS | {"num_format": "0.00,,"},
        PENSIONS,
        "stacked",
    )

    page.table(
        noted("Against the paper"),
        5,
        noted("The paper rounds to 10,000 won."),
    )
    page.column(noted("Income"), income, "whole")
    printed = [10_000 * each for each in (16, 41, 90, 118, 146)]
    _, gap = page.beside(noted("National Pension"), columns[4], printed, "whole")
    page.compare(noted("Kim and Seok: National Pension, won"), [gap], "whole", 5_000)

    note = noted("The 2007 law, with the A, the ceiling and the average wage of 2020.")
    page.table(noted("The OECD's replacement rate"), 3, note)
    ratio = page.given(noted("Times the average"), [0.5, 1, 2])
    wage = page.given(noted("Average, won a year"), [46_020_316] * 3, "whole")
    ours = [
        call("OECD_REPLACEMENT_RATE", *each, 2020, None, 2007)
        for each in zip(ratio, wage, strict=True)
    ]
    _, gap = page.beside(noted("Replacement"), ours, [0.431, 0.312, 0.186], "percent")
    page.compare(noted("OECD: replacement rate, points"), [gap], "percent", 0.01)

    note = noted("The same earners, with all service at one rate.")
    page.table(noted("The same under a reform"), 3, note)
    ratio = page.column(noted("Times the average"), ratio)
    for reform in (0.43, 0.5):
        ours = [
            call("OECD_REPLACEMENT_RATE", *each, 2020, None, None, None, None, reform)
            for each in zip(ratio, wage, strict=True)
        ]
        page.column(pair("Replacing {rate:.0%}", rate=reform), ours, "percent")
    _net_transfers(page)
    return page


def _net_transfers(page: Page) -> None:
    note = noted(
        "30 years at 9% and 40%, then 20 years of pension. The Basic Pension is inferred from"
        " the paper's transfers."
    )
    ratios, *printed = zip(*_NET_TRANSFERS, strict=True)
    page.table(noted("Kim Yeon-myung's net transfers, won"), len(ratios), note)
    incomes = page.given(noted("Income"), [_TRANSFER_A * each for each in ratios], "whole")
    basics = page.given(noted("Basic Pension"), [376_000 * (each <= 1) for each in ratios], "whole")
    gaps = []
    formulas = {noted("Half on A"): 0.5, noted("All on B"): 0}
    for (label, share), totals in zip(formulas.items(), printed, strict=True):
        ours = [
            call("PILLAR_NET_TRANSFER", income, 30, basic, _TRANSFER_A, 0.4, share, 0.09)
            for income, basic in zip(incomes, basics, strict=True)
        ]
        gaps.append(
            page.beside(label, ours, [1e4 * each for each in totals], "whole", "relative")[1]
        )
    page.compare(noted("Kim Yeon-myung: net transfer"), gaps, "percent", 0.015)
