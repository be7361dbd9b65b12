"""The sheets of scenarios: their columns of overrides, the comparison, and who gains."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from itertools import groupby

from xlsxwriter.chart import Chart

from kpension.laboratory import PRESETS
from kpension.laboratory.generations import BIRTH_YEARS
from kpension.language import both, pair
from kpension.projection import GROUPS, SERIES
from kpension.projection.results.series import Series
from kpension.values import SEXES
from workbook_templates import style
from workbook_templates.book import Area, column_letters
from workbook_templates.projection.analyses import COMPARISON
from workbook_templates.projection.drawing import charts
from workbook_templates.projection.drawing.canvas import Canvas, height_for, labelled
from workbook_templates.projection.drawing.checks import status_of
from workbook_templates.projection.drawing.inputs import write_input
from workbook_templates.projection.drawing.units import HEADLINE_UNITS, input_unit
from workbook_templates.projection.laboratory import layout
from workbook_templates.projection.laboratory.comparison import COMPARE, NO_STEPS
from workbook_templates.projection.layout import MAIN_LEVERS
from workbook_templates.projection.tables import Key
from workbook_templates.xlsx.addresses import reference

_SLOT_WIDTH, _RESULT_WIDTH, _NAME_HEIGHT = 17, 15, 52
_GAINS_TOP = 4
_GAINS_WIDTHS = {"member": 13, "scenario": 41, "birth_year": 8}
_NARROW, _WIDE = 8.5, 21


def draw_scenarios(canvas: Canvas) -> None:
    table, look, typed = layout.SCENARIOS, canvas.look, COMPARE.defaults(canvas.assumptions)
    sheet = canvas.sheet(table.sheet, 36, 20, 17, *[_SLOT_WIDTH] * len(layout.SLOTS))
    columns: dict[Key, int] = {slot: column for column, slot in enumerate(layout.SLOTS, 4)}
    last = 3 + len(columns)
    canvas.status(sheet, COMPARISON, last)
    sheet.set_row(3, 6)
    canvas.header(
        sheet, 4, 1, [both("Scenario"), both("Key"), both("Unit"), *range(1, len(columns) + 1)], 3
    )
    rows: dict[Key, int] = {"name": 6, "preset": 7}
    sheet.write_row(6, 1, [both("Name, if not the preset's", "  "), None, None], look("cell"))
    for slot, column in columns.items():
        name = look("input", "bold", "right", number="text", shrink=True)
        sheet.write(6, column, typed.get(f"{slot}.name"), name)
    row, section = 7, ""
    # The main levers come first, so that what a column already holds is seen on the first screen.
    levers = {key: layout.OVERRIDES[key] for key in MAIN_LEVERS}
    for key, described in {"preset": layout.PRESET, **levers, **layout.OVERRIDES}.items():
        group = pair("Main levers") if key in levers else GROUPS.get(described.group, ())
        if "  ".join(group) != section:
            section = "  ".join(group)
            look.section(sheet, row, 1, last, section)
            row += 1
        rows[key] = row
        sheet.set_row(row, 27)
        label = f"{described.label}\n{described.label_ko}"
        sheet.write(row, 1, label, look("cell", "wrap", font_size=9))
        sheet.write(row, 3, input_unit(described).label, look("cell", "note", shrink=True))
        for slot, column in columns.items():
            cell = Area(sheet.name, row, column)
            write_input(canvas, cell, key, described, typed.get(f"{slot}.{key}"), NO_STEPS)
        row += 1
    canvas.place(table, 5, 2, rows, columns, row_keys=look("cell", "key"))
    sheet.freeze_panes(8, 2)
    sheet.set_portrait()
    sheet.fit_to_pages(1, 1)
    _presets(canvas, row + 1, last)


def _presets(canvas: Canvas, top: int, last: int) -> None:
    look, sheet = canvas.look, canvas.sheet(layout.SCENARIOS.sheet)
    look.section(sheet, top, 1, last, both("What the presets change", "  "))
    for row, (key, preset) in enumerate(PRESETS.items(), top + 1):
        changes = preset.changes(canvas.assumptions.first_year)
        text = ";  ".join(f"{name} = {value}" for name, value in changes.items())
        text = f"{text}\n{both('Source')}: {both(preset.source)}"
        sheet.write(row, 1, f"{preset.title}\n{preset.title_ko}", look("cell", "wrap", font_size=9))
        sheet.write(row, 2, key, look("cell", "key"))
        sheet.merge_range(row, 3, row, last, text, look("cell", "note", "wrap"))
        sheet.set_row(row, height_for((text, _SLOT_WIDTH * (last - 2))))


def draw_who_gains(canvas: Canvas) -> None:
    table, look = layout.GAINS_BY_SEX, canvas.look
    widths = [_GAINS_WIDTHS.get(key, _NARROW if "." in key else _WIDE) for key in table.columns]
    sheet = canvas.sheet(table.sheet, *widths)
    columns: dict[Key, int] = {key: column for column, key in enumerate(table.columns, 1)}
    first, last = _GAINS_TOP + 4, len(columns)
    canvas.status(sheet, COMPARISON, last)
    note = both(
        "Members pay from 20 to the last age of contribution; the representative one (Ahn and Lee, "
        "2023) enters at 30 with the cohort's mean service, income and pension. Once the fund is "
        "used up, either benefits are cut to what income meets, or the rate is raised to pay them. "
        "Present values are at wage growth, in today's won. The Basic Pension, or a flat one, is "
        "what a single person can expect; the taxes that pay for it are not counted.",
        "\n",
    )
    canvas.paragraph(sheet, 3, 18, note, 250)
    sheet.set_row(1, 3)
    _headings(canvas)
    for key, series in table.columns.items():
        align = "right" if series.unit else "left"
        rule = {"left": 1, "left_color": style.RULE} if key.endswith(f".{SEXES[0]}") else {}
        fitted = {"shrink": True} if series.unit else {"text_wrap": True, "font_size": 8}
        cell = look(align, number=HEADLINE_UNITS[series.unit].number, **fitted, **rule)
        sheet.write_column(first, columns[key], [None] * table.length, cell)
    canvas.place(
        table, first - 1, 0, {n: first + n - 1 for n in range(1, table.length + 1)}, columns
    )

    for row in range(first, first + table.length, len(BIRTH_YEARS)):
        sheet.set_row(row, 26)
    body = Area(sheet.name, first, 1, table.length, last)
    canvas.highlight(body, f'$B{first + 1}<>""', {"top": 1, "top_color": style.GREY})
    sheet.freeze_panes(first, columns["birth_year"] + 1)
    sheet.repeat_rows(_GAINS_TOP, first - 1)


def _headings(canvas: Canvas) -> None:
    """Three rows: the measure, what is done about the gap, and the sex."""
    table, look = layout.GAINS_BY_SEX, canvas.look
    sheet = canvas.sheet(table.sheet)
    heading = look("header", "centre", font_size=9, left=1, left_color=style.WHITE)
    under = look("subheader", "centre", left=1, left_color=style.WHITE)
    levels = [_levels(key, series) for key, series in table.columns.items()]
    for level, (cell, height) in enumerate(((heading, 28), (under, 28), (under, 26))):
        row, column = _GAINS_TOP + level, 1
        sheet.set_row(row, height)
        for texts, alike in groupby(each[: level + 1] for each in levels):
            width = len(list(alike))
            if width > 1:
                sheet.merge_range(row, column, row, column + width - 1, texts[-1], cell)
            else:
                sheet.write(row, column, texts[-1], cell)
            column += width


def _levels(key: str, series: Series) -> tuple[str, str, str]:
    measure, _, sex = key.partition(".")
    of_sex = {"": "", SEXES[0]: both("Men", "\n"), SEXES[1]: both("Women", "\n")}[sex]
    for prefix, closing in layout.CLOSINGS.items():
        if worth := layout.WORTH.get(measure.removeprefix(prefix)):
            unit = HEADLINE_UNITS[worth.unit].label
            return labelled(worth, "\n") + (unit and f" ({unit})"), labelled(closing, "\n"), of_sex
    unit = "" if series.unit == "year" else HEADLINE_UNITS[series.unit].label
    return labelled(series, "\n"), unit, of_sex


def draw_comparison(canvas: Canvas) -> None:
    """Rules and colours come from conditional formats, so that an unused column shows nothing."""
    table, look = layout.COMPARISON, canvas.look
    sheet = canvas.sheet(table.sheet, 38, 28, 15, *[_RESULT_WIDTH] * len(layout.COLUMNS))
    placed = canvas.figures(table, 3, bottom=0)
    top, left = placed.rows["name"], placed.columns["base"]
    canvas.header(sheet, top, 1, [*pair("Scenario"), ""], 3)
    sheet.write_row(
        top,
        left,
        [None] * len(placed.columns),
        look("right", "bold", "wrap", font_size=9, font_color=style.WHITE),
    )
    sheet.set_row(3, 6)
    sheet.set_row(top, _NAME_HEIGHT)
    for key in ("name_ko", *layout.AS_RUN):
        in_words = look("right", "wrap", font_size=8)
        sheet.write_row(placed.rows[key], left, [None] * len(placed.columns), in_words)
        sheet.set_row(placed.rows[key], {"name_ko": 36, "as_run.others": 58}.get(key, 25))
    canvas.status(sheet, COMPARISON, placed.right, status_of(canvas, COMPARISON))

    def in_use(column: int) -> str:
        return f'{column_letters(column)}${top + 1}<>""'

    for column, colour in zip(placed.columns.values(), style.SERIES_COLOURS, strict=True):
        canvas.highlight(Area(sheet.name, top, column), in_use(column), {"bg_color": colour})
    ruled = {"bottom": 1, "bottom_color": style.RULE}
    stressed = {"bold": True, "bg_color": style.MIST, **ruled}
    for key in ("depletion_year", *layout.BESIDE_GAINS):
        row = placed.rows[key]
        canvas.highlight(Area(sheet.name, row, 1, 1, left - 1), "TRUE", stressed)
        canvas.highlight(
            Area(sheet.name, row, left, 1, len(placed.columns)), in_use(left), stressed
        )
    body = Area(sheet.name, top + 1, left, placed.bottom - top, len(placed.columns))
    canvas.highlight(body, in_use(left), ruled)
    sheet.freeze_panes(placed.rows["name_ko"] + 1, 3)

    note = both(
        "Savings and extra costs are against the base: each is the level share of GDP with the "
        "same present value, at the base's return. The state pays the Basic Pension or a flat one, "
        "A parts that it takes over, and any subsidy. The Solve sheet defines the premiums and "
        "liabilities. Each line below has the colour of its scenario's name.",
        "\n",
    )
    canvas.paragraph(sheet, placed.bottom + 1, placed.right, note, 220)
    canvas.chart_data(layout.GAINS)
    size = (720, 340)
    drawn = [_over_time(canvas, key, size) for key in layout.OVERLAID]
    drawn += [_by_cohort(canvas, f"{prefix}moneys_worth", size) for prefix in layout.CLOSINGS]
    charts.arrange(sheet, placed.bottom + 3, drawn)
    sheet.set_portrait()
    sheet.fit_to_pages(1, 1)


def _overlay(canvas: Canvas, chart: Chart, ranges: Callable[[str], Mapping[str, object]]) -> Chart:
    names = canvas.placed[layout.OVERLAYS.name]
    for index, column in enumerate(layout.COLUMNS):
        look = style.line(index)
        look["line"]["width"] = 1.5 if index else 2.75
        name = f"={reference(names.at(index + 1, 'name'))}"
        chart.add_series({"name": name, **ranges(column), **look})
    return chart


def _over_time(canvas: Canvas, key: str, size: tuple[int, int]) -> Chart:
    placed = canvas.placed[layout.OVERLAYS.name]
    unit = charts.PER_CENT if SERIES[key].unit == "fraction" else charts.CONSTANT_TRILLION_WON
    if key == "state_cost_to_gdp":
        unit = unit._replace(number="0.0%")
    return _overlay(
        canvas,
        charts.over_time(canvas, labelled(SERIES[key], " · "), unit, size, legend=False),
        lambda column: {
            "categories": placed.down("year"),
            "values": placed.down(f"{key}.{column}"),
        },
    )


def _by_cohort(canvas: Canvas, measure: str, size: tuple[int, int]) -> Chart:
    placed = canvas.placed[layout.GAINS.name]
    first, last = (placed.rows[f"{measure}.1.0.{BIRTH_YEARS[end]}"] for end in (0, -1))
    chart = canvas.look.chart(
        "line",
        labelled(layout.GAIN_MEASURES[measure], " · "),
        x={"name": both("year of birth of a man at income A")},
        y={"min": 0, "num_format": "0.0"},
        size=size,
        legend=False,
    )
    born = canvas.placed[layout.GAINS_BY_SEX.name].down("birth_year", 0, len(BIRTH_YEARS))
    return _overlay(
        canvas,
        chart,
        lambda column: {
            "categories": born,
            "values": [placed.sheet, first, placed.columns[column], last, placed.columns[column]],
        },
    )
