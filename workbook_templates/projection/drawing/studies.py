"""The sheets Solve, Sensitivity and Uncertainty."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from xlsxwriter.chart import Chart
from xlsxwriter.worksheet import Worksheet

from kpension.laboratory import ASSETS, MEASURES, OFFICIAL_TARGETS
from kpension.language import both, korean, pair
from kpension.projection.inputs.declaration import Input
from workbook_templates import style
from workbook_templates.book import Area
from workbook_templates.projection.drawing import charts
from workbook_templates.projection.drawing.canvas import Canvas, height_for, labelled
from workbook_templates.projection.drawing.checks import status_of
from workbook_templates.projection.drawing.inputs import write_input
from workbook_templates.projection.drawing.units import HEADLINE_UNITS, Unit, input_unit
from workbook_templates.projection.laboratory import layout
from workbook_templates.projection.laboratory.sensitivity import SENSITIVITY
from workbook_templates.projection.laboratory.simulation import SIMULATE
from workbook_templates.projection.laboratory.solving import SOLVE, target_label
from workbook_templates.projection.laboratory.study import Study
from workbook_templates.projection.layout import Output
from workbook_templates.projection.tables import Key


class _Page:
    """A study's sheet, filled from the top down; `row` is the next free one."""

    def __init__(
        self, canvas: Canvas, study: Study[Any], name: str, widths: Sequence[float]
    ) -> None:
        self.canvas, self.look, self.widths = canvas, canvas.look, widths
        self.sheet: Worksheet = canvas.sheet(name, *widths)
        self.typed = study.defaults(canvas.assumptions)
        self.last, self.row = len(widths), 3
        canvas.status(self.sheet, study.analysis, self.last, status_of(canvas, study.analysis))
        self.sheet.set_portrait()

    def section(self, title: str, note: str = "") -> None:
        self.look.section(self.sheet, self.row, 1, self.last, title)
        self.sheet.set_row(self.row, 28)
        self.row += 1
        if note:
            self.canvas.paragraph(self.sheet, self.row, self.last, note, sum(self.widths))
            self.row += 1

    def settings(self, table: layout.Settings, inputs: Mapping[str, Input]) -> None:
        look, sheet = self.look, self.sheet
        rows: dict[Key, int] = {key: row for row, key in enumerate(inputs, self.row + 1)}
        for (key, described), row in zip(inputs.items(), rows.values(), strict=True):
            label = f"{described.label}\n{described.label_ko}"
            sheet.write(row, 1, label, look("cell", "wrap", font_size=9))
            write_input(self.canvas, Area(sheet.name, row, 3), key, described, self.typed.get(key))
            unit = input_unit(described).label if described.unit in ("children", "years") else ""
            meaning = "  ·  ".join(filter(None, (unit, both(described.help, "\n"))))
            sheet.merge_range(
                row, 4, row, self.last, meaning, look("cell", "note", "wrap", indent=1)
            )
            sheet.set_row(row, max(28.5, height_for((meaning, sum(self.widths[3:])))))
        keys = look("cell", "key", shrink=True)
        self.row = (
            self.canvas.place(table, self.row, 2, rows, {"value": 3}, row_keys=keys).bottom + 1
        )

    def listing(self, table: Output) -> None:
        self.row = (
            self.canvas.listing(table, self.row, self.widths[: len(table.columns)]).bottom + 1
        )

    def charts(self, *drawn: Chart) -> None:
        charts.arrange(self.sheet, self.row + 1, drawn)
        self.row += 2 + drawn[0].height // style.ROW_PIXELS


def draw_solve(canvas: Canvas) -> None:
    page = _Page(canvas, SOLVE, "Solve", (36, 29, 20, 15, 17, 80))
    look, sheet = canvas.look, page.sheet
    page.section(both("What to solve for", "  "))
    page.settings(layout.SOLVE_SETTINGS, layout.SOLVE_INPUTS)
    page.section(both("The level needed for each target", "  "))
    page.listing(layout.SOLUTIONS)
    solutions = canvas.placed[layout.SOLUTIONS.name]
    for row in solutions.rows.values():
        sheet.write_blank(
            row, solutions.columns["value"], None, look("bold", "right", number="0.00%")
        )
        sheet.write_blank(row, solutions.columns["note"], None, look("note", "wrap", indent=1))
        sheet.set_row(row, 40)
    page.section(
        both("Premiums and liabilities", "  "),
        both(
            "Under the assumptions as they stand, discounted at the fund's return to the end of "
            "the opening year.",
            "  ",
        ),
    )
    rows: dict[Key, int] = {key: row for row, key in enumerate(MEASURES, page.row + 1)}
    for (key, series), row in zip(layout.VALUATION.figures.items(), rows.values(), strict=True):
        unit, definition = (
            HEADLINE_UNITS[series.unit],
            both(MEASURES[key].definition, "\n"),
        )
        sheet.write_row(row, 1, [series.label, series.label_ko], look("cell", shrink=True))
        sheet.write_blank(row, 3, None, look("cell", "bold", number=unit.number))
        sheet.write(row, 4, unit.label, look("cell", "note", indent=1, shrink=True))
        sheet.merge_range(row, 5, row, 6, definition, look("cell", "note", "wrap"))
        sheet.set_row(row, height_for((definition, 106)))
    page.row = canvas.place(layout.VALUATION, page.row, 0, rows, {"value": 3}).bottom + 1
    names = {str(target): target_label(target) for target in OFFICIAL_TARGETS}
    title, unit = (
        both("Fund ratio at each level", "  "),
        Unit(both("years of outgo"), "0"),
    )
    page.charts(charts.lines(canvas, layout.SOLVED_PATHS, title, unit, names, (860, 360)))
    sheet.fit_to_pages(1, 1)


def draw_sensitivity(canvas: Canvas) -> None:
    page = _Page(canvas, SENSITIVITY, "Sensitivity", (52, *[14] * 10))
    page.section(
        both("One assumption at a time", "  "),
        both(
            "Balance is the actuarial balance, a share of contributory income, which the Solve "
            "sheet defines.",
            "  ",
        ),
    )
    page.listing(layout.TORNADO)
    page.charts(_tornado(canvas))
    page.section(
        both("From one scenario to another", "  "),
        both(
            "The inputs that differ are changed one after another. They interact, so the size of "
            "each step depends on the order.",
            "  ",
        ),
    )
    page.settings(layout.ATTRIBUTION_SETTINGS, layout.ATTRIBUTION_INPUTS)
    page.row += 1
    page.listing(layout.ATTRIBUTION)
    page.sheet.fit_to_pages(1, 1)


def _tornado(canvas: Canvas) -> Chart:
    placed = canvas.placed[layout.TORNADO.name]
    chart = canvas.look.chart(
        "bar",
        both("Change in the actuarial balance", "  "),
        x={
            "name": both("points of contributory income"),
            "num_format": "+0.0%;-0.0%;0",
            "label_position": "high",
        },
        y={"reverse": True, "major_tick_mark": "none"},
        size=(1110, 350),
    )
    for key, name, colour in (
        ("change_down", both("Lower"), style.AMBER),
        ("change_up", both("Higher"), style.NAVY),
    ):
        ranges = {**placed.labels("input", 1), "values": placed.down(key, 1)}
        chart.add_series(
            {
                "name": canvas.legend(name),
                **ranges,
                **style.solid(colour),
                "overlap": 100,
                "gap": 45,
            }
        )
    return chart


def draw_uncertainty(canvas: Canvas) -> None:
    page = _Page(canvas, SIMULATE, "Uncertainty", (42, *[20] * 6))
    page.section(both("When the fund runs out", "  "))
    page.listing(layout.DEPLETION)
    page.listing(layout.HIGHEST_RATE)
    page.charts(_fan(canvas), _histogram(canvas))
    page.section(
        both("Settings", "  "),
        both("The deviations are assumed, not estimated; put in your own.", "  "),
    )
    page.settings(layout.SIMULATION_SETTINGS, layout.SIMULATION_INPUTS)
    page.section(
        both("Asset mix", "  "),
        both(
            "Returns and correlations are those of Bae, Chung and Kang (2023); the equal weights "
            "are only an example.",
            "  ",
        ),
    )
    _market(page)
    _mixes(page)
    page.sheet.set_h_pagebreaks([page.row])
    page.section(
        both("The fund by year, in constant prices", "  "),
        both("Below zero it is the accumulated shortfall.", "  "),
    )
    page.listing(layout.FAN)
    page.sheet.print_area(0, 1, page.row - 1, page.last)


def _market(page: _Page) -> None:
    canvas, sheet, table = page.canvas, page.sheet, layout.MARKET
    labels = [f"{each.label}\n{each.label_ko}" for each in layout.ASSET_INPUTS.values()]
    labels += [
        f"With {label.lower()}\n{korean('With {asset}', asset=ko)}" for label, ko in ASSETS[1:]
    ]
    canvas.header(sheet, page.row, 1, [both("Asset", "\n"), *labels], font_size=9)
    sheet.set_row(page.row, 32)
    rows: dict[Key, int] = {key: row for row, key in enumerate(layout.ASSET_KEYS, page.row + 2)}
    keys = (*layout.ASSET_INPUTS, *layout.ASSET_KEYS[1:])
    columns: dict[Key, int] = {key: column for column, key in enumerate(keys, 2)}
    sheet.write_column(page.row + 2, 1, ["  ".join(asset) for asset in ASSETS], page.look("cell"))
    for key, (row, column) in table.places.items():
        cell = Area(sheet.name, rows[row], columns[column])
        write_input(canvas, cell, key, layout.MARKET_INPUTS[key], page.typed[key])
    page.row = canvas.place(table, page.row + 1, 0, rows, columns).bottom + 2


def _mixes(page: _Page) -> None:
    table = layout.MIXES
    labels = [labelled(series, " ") for series in table.columns.values()]
    page.canvas.header(page.sheet, page.row, 1, [*pair("Mix"), "", *labels], 3, font_size=9)
    page.row = page.canvas.figures(table, page.row + 1).bottom + 1


def _fan(canvas: Canvas) -> Chart:
    placed, unit = canvas.placed[layout.FAN_BANDS.name], charts.CONSTANT_TRILLION_WON
    chart = canvas.look.chart(
        "area",
        charts.FUND_TITLE,
        subtype="stacked",
        x={"interval_unit": 10, "major_tick_mark": "none", "position_axis": "on_tick"},
        y={"min": 0, "name": unit.label, "num_format": unit.number},
        size=charts.SIZE,
    )
    bands = {
        "floor": ("5%", {"fill": {"none": True}, "border": {"none": True}}),
        "low": ("5–95%", style.solid("#D3E0EF")),
        "middle": ("25–75%", style.solid("#8FB1D6")),
        "high": ("75–95%", style.solid("#D3E0EF")),
    }
    years = placed.labels("year")
    for key, (name, look) in bands.items():
        chart.add_series({"name": canvas.legend(name), **years, "values": placed.down(key), **look})
    median = canvas.look.workbook.add_chart({"type": "line"})
    ranges = {**years, "values": placed.down("median")}
    median.add_series({"name": canvas.legend(both("Median")), **ranges, **style.line(0)})
    chart.combine(median)
    font = style.chart_font(colour=style.INK)
    chart.set_legend({"position": "bottom", "font": font, "delete_series": [0, 3]})
    return chart


def _histogram(canvas: Canvas) -> Chart:
    placed = canvas.placed[layout.HISTOGRAM.name]
    chart = canvas.look.chart(
        "column",
        both("Year of depletion", "  "),
        x={"num_font": style.chart_font(8) | {"rotation": -45}, "interval_unit": 1},
        y={"min": 0, "name": both("share of paths"), "num_format": "0%"},
        size=charts.SIZE,
        legend=False,
    )
    ranges = {**placed.labels("years"), "values": placed.down("share")}
    chart.add_series({**ranges, **style.solid(style.BLUE), "gap": 20})
    return chart
