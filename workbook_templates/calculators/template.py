"""Putting the workbook together: a guide, a sheet for each family, and the Functions sheet."""

from __future__ import annotations

from itertools import groupby

from xlsxwriter.worksheet import Worksheet

from kpension.language import both, korean, noted
from udfs.catalogue import FUNCTIONS, Function
from udfs.machinery.reference import example_formula
from workbook_templates.calculators import (
    CALCULATOR_SHEET,
    FUNCTIONS_SHEET,
    entitlements,
    financing,
    means,
    national,
    person,
    schemes,
    worth,
)
from workbook_templates.calculators.page import Comparison, Page
from workbook_templates.calculators.terms import area_of, call, fixed
from workbook_templates.style import BAD, GOOD, GREY, Look
from workbook_templates.xlsx import UNCALCULATED, FileBook

_SHEETS = (
    person.calculator,
    national.benefits,
    worth.by_cohort,
    worth.cash_flows,
    entitlements.civil_servant,
    schemes.civil_service,
    means.basic_pension,
    schemes.pillars,
    financing.musgrave,
    financing.funding,
    financing.age_graded,
)
_AGREES, _DIFFERS, _SHOWN = both("agrees"), both("differs"), both("shown only")
_LETTERS_IN_A_LINE = 100


def build() -> tuple[bytes, list[Comparison]]:
    """The workbook, and how close each of its tables comes to the published one."""
    look = Look("kpension calculators")
    subtitle = both("Published tables, rebuilt with kpension's cell functions", "  ")
    title = both("Pension calculators", "  ")
    guide = look.sheet("Guide", title, subtitle, widths=[14, 54, 56, 11, 13, 13, 17])
    pages = [sheet(look) for sheet in _SHEETS]
    _guide(look, guide, pages)
    _functions(look)
    comparisons = [each for page in pages for each in page.comparisons]
    return _with_empty_results(look.to_bytes()), comparisons


def _with_empty_results(workbook: bytes) -> bytes:
    """XlsxWriter stores an empty text as no result at all."""
    book = FileBook.from_bytes(workbook)
    sheet = book.workbook.sheet(CALCULATOR_SHEET)
    for formula in list(sheet.formulas.values()):
        stored = sheet.block(formula.area)
        mended = [["" if cell == UNCALCULATED else cell for cell in row] for row in stored]
        book.store_results(formula.area, mended)
    return book.to_bytes()


def _guide(look: Look, sheet: Worksheet, pages: list[Page]) -> None:
    sheet.write_string(3, 1, both("Input"), look("input", "centre"))
    advice = noted(
        "Change any yellow cell. Formulas need the kpension add-in; without it, do not recalculate."
    )
    sheet.write_column(3, 2, [advice, korean(advice)], look(indent=1))
    words = noted("Sheet"), noted("What it shows"), noted("Published table")
    sheet.write_row(6, 1, [both(word, "\n") for word in words], look("header"))
    numbers = noted("Figures compared"), noted("Largest gap"), noted("Allowed"), noted("Check")
    sheet.write_row(6, 4, [both(word, "\n") for word in numbers], look("header", "right"))
    sheet.set_row(6, 46)
    row = 7
    for page in pages:
        height = max(len(page.comparisons), 1)
        sheet.write_row(row + height - 1, 1, [None] * 7, look("cell"))
        roles = ("cell",) if height == 1 else ()
        sheet.write_url(row, 1, f"internal:'{page.name}'!A1", look(*roles, "link"), page.name)
        sheet.write_string(row, 2, page.title, look(*roles))
        for place, comparison in enumerate(page.comparisons, row):
            _comparison(look, sheet, place, page.name, comparison)
        row += height
    sheet.write_url(row, 1, f"internal:{FUNCTIONS_SHEET}!A1", look("cell", "link"), FUNCTIONS_SHEET)
    sheet.write_row(
        row, 2, [both("Every function, with an example", "  "), *[None] * 5], look("cell")
    )
    note = noted(
        "Tables that are shown only come without their full recipe, so they are not expected to "
        "agree."
    )
    sheet.write_column(row + 2, 1, [note, korean(note)], look("note"))
    for word, colours in ((_AGREES, GOOD), (_DIFFERS, BAD)):
        rule = {"type": "cell", "criteria": "==", "value": f'"{word}"'}
        sheet.conditional_format(7, 7, row, 7, rule | {"format": look.workbook.add_format(colours)})


def _comparison(look: Look, sheet: Worksheet, row: int, name: str, comparison: Comparison) -> None:
    gaps = ",".join(f"'{name}'!{fixed(area_of(column))}" for column in comparison.differences)
    figure = look("cell", "right", number=comparison.number)
    sheet.write_row(row, 3, [both(comparison.table, "  "), comparison.count], look("cell"))
    sheet.write_formula(row, 5, f"=MAX(MAX({gaps}),-MIN({gaps}))", figure, comparison.largest)
    sheet.write(row, 6, comparison.allowed, figure)
    if comparison.allowed is None:
        sheet.write_string(row, 7, _SHOWN, look("cell", "right", font_color=GREY))
        return
    check = f'=IF(F{row + 1}<=G{row + 1},"{_AGREES}","{_DIFFERS}")'
    verdict = _AGREES if comparison.largest <= comparison.allowed else _DIFFERS
    sheet.write_formula(row, 7, check, look("cell", "right"), verdict)


def _functions(look: Look) -> None:
    subtitle = both("Won a month; rates are fractions; arguments in brackets may be left out", "  ")
    sheet = look.sheet(
        FUNCTIONS_SHEET, both("Functions", "  "), subtitle, widths=[34, 100, 16], landscape=False
    )
    row = 3
    for category, family in groupby(FUNCTIONS.values(), lambda function: function.category):
        look.section(sheet, row, 1, 3, both(category, "  "))
        row += 2
        for function in family:
            row = _function(look, sheet, row, function) + 1


def _function(look: Look, sheet: Worksheet, top: int, function: Function) -> int:
    """Write one function's entry, and give the row after it."""
    notes_ko = " ".join(map(korean, function.notes.split("\n\n")))
    lines = [
        (function.name, function.syntax),
        ("", f"{function.summary} {function.notes}".rstrip().replace("`", "")),
        ("", f"{function.summary_ko} {notes_ko}".rstrip().replace("`", "")),
        *((argument.name, both(argument.help, "\n")) for argument in function.arguments),
        (both("Example"), example_formula(function)),
    ]
    for row, (label, text) in enumerate(lines, top):
        if row == top:
            sheet.write_row(row, 1, [label, text, None], look("subheader", "bold", font_size=10))
        else:
            sheet.write(row, 1, label, look("note", valign="top", indent=1))
            sheet.write_string(row, 2, text, look("wrap", valign="top"))
        sheet.set_row(row, 3 + 14 * sum(map(_lines_taken, text.split("\n"))))
    answer = look("bold", "right", valign="top", number="[>=10000]#,##0;0.0###")
    if function.returns_table:
        sheet.write_string(row, 3, both("a table"), look("note", "right", valign="top"))
    else:
        example = call(function.name, *function.example.arguments)
        sheet.write_formula(row, 3, f"={example.text}", answer, example.value)
    return row + 1


def _lines_taken(text: str) -> int:
    letters = len(text) + sum(not letter.isascii() for letter in text)
    return -(-letters // _LETTERS_IN_A_LINE)
