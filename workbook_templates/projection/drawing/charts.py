"""Charts of results. Years are plotted as numbers, so that the axis fits any horizon."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from xlsxwriter.chart import Chart
from xlsxwriter.worksheet import Worksheet

from kpension.language import both
from kpension.projection import SERIES
from workbook_templates import style
from workbook_templates.projection import layout
from workbook_templates.projection.analyses import PROJECTION
from workbook_templates.projection.drawing.canvas import Canvas, labelled
from workbook_templates.projection.drawing.units import TRILLIONS, Unit
from workbook_templates.xlsx.addresses import reference

SIZE = (580, 340)
GAP = 12
TRILLION_WON = Unit(both("trillion won"), TRILLIONS)
CONSTANT_TRILLION_WON = Unit(both("trillion won, constant prices"), TRILLIONS)
MILLIONS = Unit(both("million persons"), "0,,")
_NARROW = 350
PER_CENT = Unit("", "0%")
FUND_TITLE = f"The fund  {SERIES['fund'].label_ko}"


def over_time(
    canvas: Canvas, title: str, unit: Unit, size: tuple[int, int] = SIZE, *, legend: bool = True
) -> Chart:
    """An empty line chart along the timeline, from zero."""
    years = {"min": canvas.assumptions.first_year // 10 * 10, "num_format": "0"}
    years |= {"major_unit": 20} if size[0] < _NARROW else {}
    amounts = {"min": 0, "name": unit.label, "num_format": unit.number}
    return canvas.look.chart(
        "scatter", title, subtype="straight", x=years, y=amounts, size=size, legend=legend
    )


def lines(
    canvas: Canvas,
    table: layout.Output,
    title: str,
    unit: Unit,
    names: Mapping[str, str],
    size: tuple[int, int] = SIZE,
) -> Chart:
    """A chart of some columns of a table that has a column of years."""
    chart, placed = over_time(canvas, title, unit, size), canvas.placed[table.name]
    for index, (key, name) in enumerate(names.items()):
        ranges = {"categories": placed.down("year"), "values": placed.down(key)}
        chart.add_series({"name": canvas.legend(name), **ranges, **style.line(index)})
    return chart


def arrange(sheet: Worksheet, row: int, charts: Sequence[Chart], across: int = 2) -> None:
    """Lay charts of one size out from column B, in rows of `across`."""
    for index, chart in enumerate(charts):
        down, along = divmod(index, across)
        offsets = {"x_offset": along * (chart.width + GAP), "y_offset": down * (chart.height + GAP)}
        sheet.insert_chart(row, 1, chart, offsets)


def fund_chart(canvas: Canvas, size: tuple[int, int] = SIZE) -> Chart:
    names = {"fund": both("Nominal"), "fund_constant": both("Constant prices")}
    return lines(canvas, layout.FUND_PATH, FUND_TITLE, TRILLION_WON, names, size)


def draw_charts(canvas: Canvas) -> None:
    def of_results(title: str, unit: Unit, *keys: str) -> Chart:
        return lines(
            canvas, layout.RESULTS, title, unit, {key: labelled(SERIES[key], " · ") for key in keys}
        )

    sheet = canvas.sheet("Charts", *[7.3] * 21)
    canvas.status(sheet, PROJECTION, 21)
    charts = [
        fund_chart(canvas),
        of_results(
            both("Income against outgo", "  "),
            CONSTANT_TRILLION_WON,
            *("income_constant", "outgo_constant", "contributions_constant"),
        ),
        of_results(
            both("Cost rate against contribution rate", "  "),
            PER_CENT,
            *("contribution_rate", "payg_rate"),
        ),
        of_results(both("Members and pensioners", "  "), MILLIONS, "members", "old_age_pensioners"),
        _pyramid(canvas),
        of_results(
            both("Against GDP", "  "),
            PER_CENT,
            "contributions_to_gdp",
            "benefits_to_gdp",
            "basic_pension_to_gdp",
            "pensions_to_gdp",
        ),
    ]
    arrange(sheet, 4, charts)
    sheet.set_portrait()
    sheet.fit_to_pages(1, 1)


def _pyramid(canvas: Canvas) -> Chart:
    """The first year in solid bars, and the last in outline over it."""
    placed = canvas.placed[layout.PYRAMID.name]
    chart = canvas.look.chart(
        "bar",
        both("Population pyramid", "  "),
        x={"name": both("thousand persons"), "num_format": "#,##0,;#,##0,"},
        y={"name": both("age"), "interval_unit": 2, "major_tick_mark": "none"},
        size=SIZE,
    )
    looks = {
        "men_first": style.solid("#A9C3E0"),
        "women_first": style.solid("#F0D2A3"),
        "men_last": {"fill": {"none": True}, "border": {"color": style.NAVY, "width": 1}},
        "women_last": {"fill": {"none": True}, "border": {"color": "#A8650B", "width": 1}},
    }
    for key, look in looks.items():
        ranges = {**placed.labels("ages", 1), "values": placed.down(key, 1)}
        name = f"={reference(placed.at(1, key))}"
        chart.add_series({"name": name, **ranges, **look, "overlap": 100, "gap": 15})
    return chart
