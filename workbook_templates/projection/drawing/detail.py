"""The Detail sheet: a year to choose, why benefits grow, and people and amounts by sex and age."""

from __future__ import annotations

from xlsxwriter.chart import Chart
from xlsxwriter.utility import xl_rowcol_to_cell

from kpension.language import both
from kpension.projection.inputs.declaration import EARLIEST_YEAR, LATEST_YEAR
from kpension.projection.results.causes import CAUSES
from kpension.values import SEXES
from workbook_templates import style
from workbook_templates.book import Area
from workbook_templates.projection import layout
from workbook_templates.projection.analyses import PROJECTION
from workbook_templates.projection.bands import BETWEEN
from workbook_templates.projection.drawing import charts
from workbook_templates.projection.drawing.canvas import STATUS_ROW, Canvas, Placed, labelled
from workbook_templates.projection.drawing.units import UNITS, YEARLY_UNITS

_WIDTH = 12.5
_SIZE = (455, 290)
_ACROSS = 3
_CHARTED = (
    "members",
    "cohort_service",
    "mean_income",
    "old_age_pensioners",
    "mean_old_age_pension",
)


def draw_detail(canvas: Canvas) -> None:
    last = len(layout.DETAIL_AGES.columns)
    sheet = canvas.sheet(layout.DETAIL_YEAR.sheet, *[_WIDTH] * last)
    top = _draw_year(canvas, last)
    canvas.status(sheet, PROJECTION, last)

    def table(output: layout.Output, title: str, row: int) -> Placed:
        canvas.look.section(sheet, row, 1, last, title)
        sheet.set_row(row, 28)
        placed = canvas.listing(output, row + 1, [_WIDTH] * len(output.columns))
        for key, series in output.columns.items():
            if series.unit == "won":
                unit, column = YEARLY_UNITS["won"], placed.columns[key]
                label = canvas.look("subheader", "right", font_size=8, text_wrap=False, shrink=True)
                sheet.write(row + 2, column, unit.label, label)
                cell = canvas.look("right", number=unit.number)
                sheet.write_column(row + 4, column, [None] * output.length, cell)
        return placed

    rows_of_charts = 2 * (_SIZE[1] + charts.GAP) // style.ROW_PIXELS + 2
    growth = table(layout.DETAIL_GROWTH, both("Why benefits grow", "  "), top)
    under_charts = growth.bottom + 1 + rows_of_charts
    title = both("Old-age pensioners by size of pension", "  ")
    amounts = table(layout.DETAIL_AMOUNTS, title, under_charts)
    ages = table(layout.DETAIL_AGES, both("People and amounts", "  "), amounts.bottom + 1)
    drawn = [*(_by_age(canvas, ages, key) for key in _CHARTED), _sizes(canvas, amounts)]
    charts.arrange(sheet, growth.bottom + 2, drawn, _ACROSS)
    sheet.insert_chart(top + 1, growth.right + 1, _causes(canvas, growth), {"x_offset": charts.GAP})
    sheet.set_h_pagebreaks([under_charts, amounts.bottom + 1])


def _draw_year(canvas: Canvas, last: int) -> int:
    """Gives the next row. The band says that the year has changed, before any other fault."""
    table, row, look = layout.DETAIL_YEAR, STATUS_ROW + 2, canvas.look
    sheet = canvas.sheet(table.sheet)
    canvas.place(table, row - 1, 0, {1: row}, {"chosen": 2, "shown": 3})
    sheet.write(row, 1, labelled(layout.YEAR), look("bold"))
    sheet.write_blank(row, 2, None, look("input", "bold", "right", number="year"))
    years = {"criteria": "between", "minimum": EARLIEST_YEAR, "maximum": LATEST_YEAR}
    sheet.data_validation(row, 2, row, 2, {"validate": "integer", **years})
    sheet.write_blank(row, 3, None, look(number=";;;"))
    sheet.write(row, 4, both("Type a year, and click Run projection.", "  "), look("note"))
    chosen, shown = (xl_rowcol_to_cell(row, column, True, True) for column in (2, 3))
    changed = both("The year has changed: click Run projection", BETWEEN)
    band, red = Area(sheet.name, STATUS_ROW, 1, 1, last), {"num_format": f';;;"{changed}"'}
    canvas.highlight(band, f"{chosen}<>{shown}", style.BAD | red, alone=True)
    return row + 1


def _by_age(canvas: Canvas, placed: Placed, key: str) -> Chart:
    series, ages = layout.DETAIL_MEASURES[key], {"min": 10, "max": 100, "major_unit": 10}
    unit = UNITS[series.unit]
    chart = canvas.look.chart(
        "scatter",
        labelled(series),
        subtype="straight",
        x={**ages, "name": UNITS["age"].label},
        y={"min": 0, "name": unit.label, "num_format": "#,##0"},
        size=_SIZE,
    )
    for index, sex in enumerate(SEXES):
        ranges = {"categories": placed.down("age"), "values": placed.down(f"{key}.{sex}")}
        name = canvas.legend(labelled(layout.PEOPLE[sex], " "))
        chart.add_series({"name": name, **ranges, **style.line(index)})
    return chart


def _stacked(canvas: Canvas, chart: Chart, placed: Placed, names: dict[str, str]) -> Chart:
    first = next(iter(placed.columns))
    for (key, name), colour in zip(names.items(), style.SERIES_COLOURS, strict=False):
        ranges = {**placed.labels(first), "values": placed.down(key)}
        chart.add_series({"name": canvas.legend(name), **ranges, **style.solid(colour), "gap": 30})
    return chart


def _sizes(canvas: Canvas, placed: Placed) -> Chart:
    chart = canvas.look.chart(
        "column",
        both("Sizes of pensions", "  "),
        subtype="stacked",
        x={"name": labelled(layout.DETAIL_AMOUNTS.columns["band"])},
        y={"name": UNITS["persons"].label, "num_format": "#,##0"},
        size=_SIZE,
    )
    return _stacked(
        canvas, chart, placed, {sex: labelled(layout.PEOPLE[sex], " ") for sex in SEXES}
    )


def _causes(canvas: Canvas, placed: Placed) -> Chart:
    title = both("Growth of benefits, by cause", "  ")
    chart = canvas.look.chart(
        "column", title, subtype="stacked", y={"num_format": "0%"}, size=(545, 315)
    )
    names = {cause: both(text) for cause, text in CAUSES.items()}
    return _stacked(canvas, chart, placed, names)
