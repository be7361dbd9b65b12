"""The steps of `career.old_age_pension` and `lifetime.cash_flows`, as plain formulas.

Each has a key, a label and a formula, in which `[key]` is another step. Of a step by age, `[key]`
is the cell at the same age, `[key-]` and `[key+]` its neighbours, and `[key:]` the whole column.
"""

# not translated
from __future__ import annotations

from collections.abc import Iterator, Mapping

from kpension.language import noted
from kpension.law import FIRST_YEAR
from kpension.member.amounts import FLOAT_SLACK
from workbook_templates.book import Area
from workbook_templates.email.native import faults
from workbook_templates.email.native.law import BIRTH_YEARS, LawTables
from workbook_templates.projection.member import INPUTS, MEASURES
from workbook_templates.xlsx.addresses import reference

Step = tuple[str, str, str]
_NEWTON_STEPS = 6
_FAULT = noted("Message, if out of range")


def _row(year: str) -> str:
    return f"MAX(INT({year})-{FIRST_YEAR},0)+1"


def of_inputs(inputs: Mapping[str, Area], run_fault: str) -> Iterator[Step]:
    """A bad input gives way to the example's, so that the working shows no errors."""
    yield "run_fault", _FAULT, run_fault
    for key, (described, example) in INPUTS.items():
        cell = reference(inputs[key])
        good = f'IF({faults.is_sex(cell, 1)},"female","male")' if described.options else cell
        spare = f'"{example}"' if described.options else example
        yield (
            key,
            f"{described.label}  {described.label_ko}",
            f'IF([{key}_fault]="",{good},{spare})',
        )
        yield f"{key}_fault", _FAULT, faults.of_input(described, cell)
    yield "fault", _FAULT, faults.first_among(*(f"[{key}_fault]" for key in ("run", *INPUTS)))


def of_career(law: LawTables) -> Iterator[Step]:
    """What all incomes share."""
    born = f"[birth_year]-{BIRTH_YEARS[0] - 1}"
    yield "pension_age", noted("Pension age"), law.at("pension_age", born)
    yield "claim_age", noted("Age of the claim"), "[pension_age]+[claim_shift]"
    yield "first_age", noted("First age that counts"), f"MAX([entry_age],{FIRST_YEAR}-[birth_year])"
    yield "leaving_age", noted("Age when contributions end"), "[entry_age]+[years]"
    yield "service_years", noted("Years that count"), "SUM([service:])"
    minimum = law.at("minimum", _row("[birth_year]+[pension_age]"))
    yield "minimum", noted("Years that earn a pension"), minimum
    needed = f"IF([birth_year]<{law['special_before']},{law['special_minimum_service']},[minimum])"
    has_pension = f"IF([service_years]+1E-9>={needed},1,0)"
    yield "has_pension", noted("1 for a pension, 0 for a refund"), has_pension
    refund_age = f"ROUNDUP(MAX([leaving_age],{law['refund_age']}),0)"
    yield "refund_age", noted("Age of the refund"), refund_age
    early = f"1+{law['early_reduction']}*MIN([claim_shift],0)"
    yield "early", noted("Share left by an early claim"), early
    late = f"1+{law['deferral_increase']}*MAX([claim_shift],0)"
    yield "late", noted("Factor for a late claim"), late
    before = f"MAX(MIN({law['deferral_raised']}-[birth_year]-[pension_age],[claim_shift]),0)"
    late_then = f"[late]-({law['deferral_increase']}-{law['earlier_deferral_increase']})*{before}"
    yield "late_then", noted("The same, at the rates of its time"), late_then
    row = _row("[birth_year]+MIN([pension_age],[claim_age])")
    award = f"12*{law.at('a_value', row)}/{law.at('index', row)}"
    yield "award", noted("A year of A at the award, over the index of pensions"), award
    yield "career_fault", _FAULT, faults.of_career()


def by_age(law: LawTables) -> Iterator[Step]:
    def met(key: str) -> str:
        return law.at(key, "[row]", "[age]")

    yield "row", noted("Row of the year"), _row("[birth_year]+[age]")
    service = "MAX(MIN([leaving_age],[age]+1)-MAX([first_age],[age]),0)"
    yield "service", noted("Share of the year paid"), service
    yield "death", noted("Chance of dying"), f'IF([sex]="male",{met("male")},{met("female")})'
    alive = "IF(OR([age]<=[first_age],[has_pension]=0),1,[alive-]*(1-[death-]))"
    yield "alive", noted("Alive"), alive
    yield "a", noted("A, won a month"), met("a_value")
    yield "floor", noted("Floor over A"), f"{met('floor')}/[a]"
    yield "ceiling", noted("Ceiling over A"), f"{met('ceiling')}/[a]"
    yield "highest", noted("Highest B over A"), met("highest")
    months = f"[service]/{law['full_months']}"
    yield "constant", noted("Accrual by law"), f"{met('constant')}*{months}"
    yield "accrual", noted("Accrual as earned"), f"{met('constants')}*{months}"
    yield "a_weight", noted("Weight on A"), met("a_weight")
    yield "b_weight", noted("Weight on B"), met("b_weight")
    yield "rate", noted("Contribution rate"), met("rates")
    yield "account_rate", noted("Rate paid to accounts"), met("account_rate")
    yield "account_index", noted("Index of accounts"), met("account_index")
    interest = f"IF([age]<[refund_age],{met('interest')}+[interest+],0)"
    yield "interest", noted("Interest until the refund"), interest
    drawing = f"MAX(MIN([age]+1-[claim_age],1),0)*[alive]*{met('index')}"
    yield "drawing", noted("Index of pensions drawn"), drawing
    yield "share_paid", noted("Share of pensions paid"), met("paid")
    yield "a_paid", noted("Share of A parts paid"), met("a_paid")


def by_income_and_age() -> Iterator[Step]:
    yield "insured", noted("Insured income over A"), "[service]*MIN(MAX([ratio],[floor]),[ceiling])"
    yield "contributions", noted("Contributions"), "[insured]*[alive]*12*[a]*[rate]"
    by_formula = "[first_pension]*[share_paid]*(1-[a_share]*(1-[a_paid]))"
    benefits = f"[drawing]*({by_formula}+[annuity])+IF([age]=[refund_age],[refund],0)"
    yield "benefits", noted("Benefits"), benefits


def by_income(law: LawTables, ratio: Area | None) -> Iterator[Step]:
    """For the member's own income, or for that which a cell gives over A."""
    cell = reference(ratio) if ratio else "([income]/[a_value])"
    yield "ratio", noted("Income over A"), f'IF([ratio_fault]="",{cell},1)'
    yield "ratio_fault", _FAULT, faults.first_among("[fault]", faults.of_input(faults.RATIO, cell))
    yield "own_income", noted("Income, won a month"), "[ratio]*[a_value]" if ratio else "[income]"
    yield from _pension(law)
    yield from _lifetime()
    yield from _rate_of_return()
    yield "pension_fault", _FAULT, faults.first_among("[ratio_fault]", faults.of_pension())
    yield "life_fault", _FAULT, faults.first_among("[ratio_fault]", "[career_fault]")
    musgrave_fault = faults.first_among("[pension_fault]", faults.of_musgrave_ratio())
    yield "musgrave_fault", _FAULT, musgrave_fault
    yield "any_fault", _FAULT, faults.first_among("[life_fault]", "[musgrave_fault]")
    force = f"[force_{_NEWTON_STEPS}]"
    # The error left is about the square of the last step.
    has_settled = f"ABS({force}-[force_{_NEWTON_STEPS - 1}])<1E-7"
    for key, fault, figure in (
        ("pension", "pension", "[paid]"),
        ("replacement_rate", "pension", "[paid]/[own_income]"),
        ("moneys_worth", "life", "SUMPRODUCT([benefits:]/[a:])/SUMPRODUCT([contributions:]/[a:])"),
        ("irr", "life", f"IF({has_settled},EXP({force})-1,NA())"),
        ("musgrave_ratio", "musgrave", "[paid]/[own_income]/(1-[contribution_rate])"),
    ):
        label = f"{MEASURES[key].label}  {MEASURES[key].label_ko}"
        yield key, label, f'IF([{fault}_fault]="",{figure},{faults.NO_FIGURE})'


def _pension(law: LawTables) -> Iterator[Step]:
    floor = f"[a_value]*{law.at('lowest', _row('[birth_year]+[entry_age]'))}"
    ceiling = f"[a_value]*MAX({law['ceiling_now']},SUMPRODUCT([service:],[highest:])/[years])"
    yield "b", noted("B, between floor and ceiling"), f"MIN(MAX([own_income],{floor}),{ceiling})"
    on_a, on_b = (f"SUMPRODUCT([constant:],[{part}_weight:])" for part in "ab")
    yield "earned", noted("Pension by the formula"), f"{on_a}*[a_value]+{on_b}*[b]"
    unit = law["payment_unit"]
    rounded = f"INT((MIN([earned]*[early],[b])*[late]+{FLOAT_SLACK:.0E})/{unit})*{unit}"
    paid = f"IF([years]+1E-9>={law['minimum_service']},{rounded},0)"
    yield "paid", noted("Pension as paid"), paid


def _lifetime() -> Iterator[Step]:
    average = "SUM([insured:])/MAX([service_years],1E-9)"
    yield "average", noted("Mean insured income over A"), average
    on_a, on_b = (f"SUMPRODUCT([accrual:],[{part}_weight:])" for part in "ab")
    yield "accrued", noted("Pension accrued over A"), f"{on_a}+{on_b}*[average]"
    yield "a_share", noted("Share of its A part"), f"{on_a}/MAX([accrued],1E-12)"
    first = "[has_pension]*MIN([accrued]*[early],[average])*[late_then]*[award]"
    yield "first_pension", noted("A year's pension, over the index of pensions"), first
    saved = "12*SUMPRODUCT([insured:]*[alive:]*[a:]*[account_rate:]/[account_index:])"
    annuity = f"[has_pension]*{saved}/SUMPRODUCT([drawing:]/[account_index:])"
    yield "annuity", noted("The same, from the account"), annuity
    refund = "(1-[has_pension])*SUMPRODUCT([contributions:]*(1+[interest:]))"
    yield "refund", noted("Refund with interest"), refund


def _rate_of_return() -> Iterator[Step]:
    """Newton's method, as in `measures`. IRR() is not promised to be precise to a millionth."""
    force = "0.05"
    for step in range(1, _NEWTON_STEPS + 1):
        mean_ages = []
        for flow, label in (
            ("benefits", noted("Present value of benefits")),
            ("contributions", noted("Present value of contributions")),
        ):
            discounted = f"[{flow}:]*EXP(-{force}*[age:])"
            yield f"{flow}_{step}", label, f"SUMPRODUCT({discounted})"
            mean_ages.append(f"SUMPRODUCT({discounted}*[age:])/[{flow}_{step}]")
        gap = f"LN([benefits_{step}]/[contributions_{step}])"
        better = f"{force}+{gap}/({'-'.join(mean_ages)})"
        yield f"force_{step}", noted("Force of interest, a step nearer"), better
        force = f"[force_{step}]"
