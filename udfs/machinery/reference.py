"""The reference page, docs/functions.md and its Korean, written from the catalogue."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import groupby

from kpension.language import ENGLISH, KOREAN, noted, speaking, spoken, tr
from udfs.catalogue import FUNCTIONS, Function

_STAMP = (  # not translated
    "<!-- Written by `python -m workbook_templates.calculators`. Edit the functions, not this "
    "page. -->"
)
_OPENING = noted(
    "`kpension new --template calculators` gives a workbook in which these rebuild "
    "published tables. [The method](member-method.md) has the formulas and the readings of the law."
)
_RULES = (
    noted("Money is won, and incomes and pensions are monthly. Rates are fractions: 0.09, or 9%."),
    noted(
        "Arguments in brackets may be left out or blank, but a blank among sexes or households "
        "fails its row. Text such as `월 300만원`, `9%`, `20년 6개월` or `여` is "
        "[read whole](inputs.md)."
    ),
    noted(
        "Give a range in place of a value to get a result for each cell; a column and a row give a "
        "grid. In Excel 2016, select the cells first and enter the formula with Ctrl+Shift+Enter."
    ),
    noted(
        "A function that returns a table starts with a row of headings. Enter it likewise, or take "
        "one cell of it with `INDEX`."
    ),
    noted(
        "`#VALUE!` is bad input, `#NUM!` has no answer and `#N/A` was not found. In a range only "
        "the bad rows fail, and the Explain button tells why."
    ),
    noted(
        "One call takes up to 2,000,000 cells. It takes up to 10,000 cases of a function of a "
        "history, and up to 10,000 different choices of law, discount or series."
    ),
)
_IN_PYTHON = noted(
    "In Python, scalars give a float and bad ones raise `kpension.InputError`. Lists and arrays "
    "give an array, with NaN and a warning for bad rows. A table is a list of rows."
)
_CODE = """```python
from udfs import NPS_BENEFIT

NPS_BENEFIT(3_000_000, [20, 40], law="2007")
```"""  # not translated


def literal(value: object) -> str:
    """A value, or rows of them, as it is typed in a formula."""
    if value is None:
        return ""
    if isinstance(value, list):
        return "{" + ";".join(",".join(map(literal, row)) for row in value) + "}"
    if isinstance(value, bool):
        return str(value).upper()
    return f'"{value}"' if isinstance(value, str) else f"{value:.15g}"


def example_formula(function: Function) -> str:
    return f"={function.name}({', '.join(map(literal, function.example.arguments))})"


def markdown_table(rows: Sequence[Iterable[object]]) -> str:
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in rows]
    return "\n".join([lines[0], "|" + "---|" * (lines[0].count("|") - 1), *lines[1:]])


def page(language: str = ENGLISH) -> str:
    with speaking(language):
        families = [
            (tr(name), [*found])
            for name, found in groupby(FUNCTIONS.values(), lambda f: f.category)
        ]
        contents = [
            (name, ", ".join(f"[{f.name}](#{f.name.lower()})" for f in family))
            for name, family in families
        ]
        rules = "\n".join(f"- {tr(rule)}" for rule in _RULES)
        parts = [f"# {tr('Cell functions')}", _STAMP, tr(_OPENING), rules, tr(_IN_PYTHON), _CODE]
        parts.append(markdown_table([(tr("Family"), tr("Functions")), *contents]))
        for name, family in families:
            parts += [f"## {name}", *map(_entry, family)]
    return "\n\n".join(parts) + "\n"


def _entry(function: Function) -> str:
    arguments = [(f"`{each.name}`", tr(each.help)) for each in function.arguments]
    notes = "\n\n".join(map(tr, function.notes.split("\n\n")))
    own, *others = (
        (function.summary_ko,) if spoken() == KOREAN else (function.summary, function.summary_ko)
    )
    parts = [
        f"### {function.name}",
        f"`{function.syntax}`",
        f"{own} {notes}".rstrip(),
        *others,
        markdown_table([(tr("Argument"), tr("Meaning")), *arguments]),
        _example(function),
    ]
    return "\n\n".join(parts)


def _example(function: Function) -> str:
    example, expected = function.example, function.example.expected
    tables = (
        [markdown_table([map(_shown, row) for row in expected])]
        if isinstance(expected, list)
        else []
    )
    said = (
        noted("`{formula}` gives {answer} to within {tolerance}. Source: {source}.")
        if example.tolerance > 1e-9
        else noted("`{formula}` gives {answer}. Source: {source}.")
    )
    sentence = tr(
        said,
        formula=example_formula(function),
        answer=tr("this table") if tables else _shown(expected),
        tolerance=f"{example.tolerance:,.9f}".rstrip("0").rstrip("."),
        source=tr(example.source),
    )
    return "\n\n".join([sentence, *tables])


def _shown(value: object) -> str:
    if not isinstance(value, int | float):
        return str(value)
    return f"{value:,.12g}" if abs(value) >= 10_000 else f"{value:.12g}"
