"""Drawing the Member sheet: one person's pension and its worth, as formulas on the last run."""

from __future__ import annotations

from kpension.language import both
from workbook_templates import style
from workbook_templates.book import Area
from workbook_templates.projection import layout, member
from workbook_templates.projection.analyses import PROJECTION
from workbook_templates.projection.bands import BETWEEN
from workbook_templates.projection.drawing import charts
from workbook_templates.projection.drawing.canvas import Canvas
from workbook_templates.projection.drawing.inputs import write_input
from workbook_templates.projection.drawing.units import UNITS, input_unit
from workbook_templates.xlsx.addresses import absolute

_SHEET = layout.MEMBER.sheet
_INCOME_RATIOS = (0.25, 0.5, 0.75, 1, 1.5, 2)
_VALUE, _UNIT = 3, 4
_LAST = _UNIT + len(_INCOME_RATIOS)
_FIRST_INPUT = 4
_MESSAGE = _FIRST_INPUT + len(member.INPUTS) + 1
_HEADER = _MESSAGE + 2
_UNKNOWN_NAME = 5
"""ERROR.TYPE of #NAME?."""


def draw_member(canvas: Canvas) -> None:
    look, sheet = canvas.look, canvas.sheet(_SHEET, 38, 27, 14, 18, *[13] * len(_INCOME_RATIOS))
    canvas.status(sheet, PROJECTION, _LAST)
    look.section(sheet, _FIRST_INPUT - 1, 1, _UNIT, both("The member", "  "))
    sheet.set_row(_FIRST_INPUT - 1, 26)
    inputs = {}
    for row, (key, (described, value)) in enumerate(member.INPUTS.items(), _FIRST_INPUT):
        inputs[key] = Area(_SHEET, row, _VALUE)
        sheet.write_row(row, 1, [described.label, described.label_ko], look("cell"))
        write_input(canvas, inputs[key], key, described, value)
        canvas.define(member.input_name(key), inputs[key])
        sheet.write(row, _UNIT, input_unit(described).label, look("cell", "note", indent=1))
    figures = _figures(canvas, inputs)
    bottom = figures.row + figures.height
    whole = Area(_SHEET, _FIRST_INPUT, _VALUE, bottom - _FIRST_INPUT, figures.width)
    canvas.define(layout.MEMBER.name, whole)
    _messages(canvas, figures)
    note = both(
        "Money's worth and the rate of return follow the whole run, as on Who gains, and count the "
        "employer's half. The pension and its ratios follow the run's benefit formula, but not an "
        "automatic adjustment, a tier, an account, age-graded rates, or a new ceiling or minimum "
        "service. In a copy made by Prepare for email, these figures need no add-in.",
        "\n",
    )
    canvas.paragraph(sheet, bottom + 1, _LAST, note, 175)
    _chart(canvas, _HEADER, figures.row + list(member.MEASURES).index("moneys_worth"))
    sheet.fit_to_pages(1, 1)
    _run_table(canvas)


def _figures(canvas: Canvas, inputs: dict[str, Area]) -> Area:
    """Their results come with the first run."""
    look, sheet = canvas.look, canvas.sheet(_SHEET)
    look.section(sheet, _HEADER - 1, 1, _LAST, both("Pension and its worth", "  "))
    labels = ["", "", both("This member", "\n"), both("Income over A", "\n")]
    canvas.header(sheet, _HEADER, 1, labels, texts=2)
    sheet.set_row(_HEADER, 32)
    sheet.write_row(_HEADER, _UNIT + 1, _INCOME_RATIOS, look("input", "bold", number="decimal"))
    canvas.define(member.INCOMES_NAME, Area(_SHEET, _HEADER, _UNIT + 1, 1, len(_INCOME_RATIOS)))
    ratios = {column: Area(_SHEET, _HEADER, column) for column in range(_UNIT + 1, _LAST + 1)}
    for row, (key, measure) in enumerate(member.MEASURES.items(), _HEADER + 1):
        unit = UNITS[measure.unit]
        sheet.write_row(row, 1, [measure.label, measure.label_ko], look("cell"))
        sheet.write(row, _UNIT, unit.label, look("cell", "note", indent=1))
        for column in (_VALUE, *ratios):
            cell = look("cell", "right", number=unit.number, bold=column == _VALUE, shrink=True)
            formula = member.formulas(inputs, ratios.get(column))[key]
            sheet.write_formula(row, column, f"={formula}", cell)
    figures = Area(_SHEET, _HEADER + 1, _VALUE, len(member.MEASURES), _LAST - _VALUE + 1)
    canvas.define(layout.MEMBER_FIGURES_NAME, figures)
    return figures


def _messages(canvas: Canvas, figures: Area) -> None:
    warning = canvas.look("bold", font_color=style.BAD["font_color"])
    canvas.sheet(_SHEET).write_blank(_MESSAGE, 1, None, warning)
    canvas.define(member.MESSAGE_NAME, Area(_SHEET, _MESSAGE, 1))
    # A format, as a formula that read the figures would be one more that cannot be verified.
    own = (absolute(figures.cell(row, 0)) for row in range(figures.height))
    # Cell by cell, as LibreOffice's ERROR.TYPE takes no range.
    tests = (f"IFERROR(ERROR.TYPE({cell}),0)={_UNKNOWN_NAME}" for cell in own)
    is_missing = f"OR({','.join(tests)})"
    text = both("These figures need the kpension add-in, or a copy from Prepare for email", BETWEEN)
    heading = Area(_SHEET, _HEADER - 1, 1, 1, _LAST)
    canvas.highlight(heading, is_missing, style.BAD | {"num_format": f';;;"{text}"'})


def _run_table(canvas: Canvas) -> None:
    table, placed = layout.RUN, canvas.chart_data(layout.RUN)
    keys = min(placed.rows.values()) - 1, min(placed.columns.values())
    canvas.define(layout.RUN_NAME, Area(table.sheet, *keys, table.length + 1, len(table.columns)))


def _chart(canvas: Canvas, header: int, row: int) -> None:
    first, last = _UNIT + 1, _UNIT + len(_INCOME_RATIOS)
    chart = canvas.look.chart(
        "column",
        both("Money's worth by income", "  "),
        x={"name": both("income over A", "  "), "num_format": "0.00"},
        y={"min": 0, "num_format": "0.0"},
        size=(6 * 96 - charts.GAP, 216),
        legend=False,
    )
    ranges = {
        "categories": [_SHEET, header, first, header, last],
        "values": [_SHEET, row, first, row, last],
    }
    chart.add_series({**ranges, **style.solid(style.BLUE), "gap": 80})
    canvas.sheet(_SHEET).insert_chart(3, first, chart, {"x_offset": charts.GAP, "y_offset": 8})
