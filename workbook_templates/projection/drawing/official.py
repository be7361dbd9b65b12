"""The Official sheet: this run beside the published results that go with its basis."""

from __future__ import annotations

from collections.abc import Sequence

from xlsxwriter.chart import Chart

from kpension import bases
from kpension.language import both
from kpension.projection import HEADLINES, SERIES, project
from udfs.machinery.cells import Cell
from workbook_templates import style
from workbook_templates.projection import layout
from workbook_templates.projection.analyses import PROJECTION
from workbook_templates.projection.cells import figure
from workbook_templates.projection.drawing import charts
from workbook_templates.projection.drawing.canvas import Canvas, Placed, labelled
from workbook_templates.projection.drawing.units import HEADLINE_UNITS, YEARLY_UNITS
from workbook_templates.projection.results import gap
from workbook_templates.projection.tables import Key

_SHEET = layout.OFFICIAL_SERIES.sheet
_LEFT, _CHART_ROWS, _NOTE_WIDTH = 4, 15, 185
_FIFTH = "fifth-2023"
_CHARTED = {
    "benefits": charts.TRILLION_WON,
    "benefits_constant": charts.CONSTANT_TRILLION_WON,
    "contributions": charts.TRILLION_WON,
    "contributions_constant": charts.CONSTANT_TRILLION_WON,
    "members": charts.MILLIONS,
    "old_age_pensioners": charts.MILLIONS,
    "population": charts.MILLIONS,
    "population_65_plus": charts.MILLIONS,
}


def draw_official(canvas: Canvas) -> None:
    published = bases.official(canvas.basis.name)
    first_year = canvas.assumptions.first_year
    years = sorted({year for series in published.values() for year in series if year >= first_year})
    last = _LEFT + max(len(years), 8) - 1
    sheet = canvas.sheet(_SHEET, 34, 24, 17, *[12.5] * (last - _LEFT + 1))
    canvas.status(sheet, PROJECTION, last)
    note = _credit(canvas.basis.name) + both(
        "Inputs marked fitted were fitted to published figures, so agreement here is not an "
        "independent test."
    )
    canvas.paragraph(sheet, 3, _LEFT + 7, note, _NOTE_WIDTH)
    row = _outlooks(canvas, _headlines(canvas, 4))
    sheet.set_h_pagebreaks([row + _CHART_ROWS + 1])
    placed = _series(canvas, row + _CHART_ROWS + 1, years)
    charted = [key for key in _CHARTED if key in published][:2]
    charts.arrange(sheet, row + 1, [_chart(canvas, placed, key) for key in charted])
    if canvas.basis.name == bases.DEFAULT:
        _fifth_calculation(canvas, placed.bottom + 2)


def _credit(table: str) -> str:
    return f"{both('Source')}: {both(bases.credit(table))}\n"


def _section(canvas: Canvas, row: int, title: str, labels: Sequence[str | int], texts: int) -> None:
    sheet = canvas.sheet(_SHEET)
    canvas.look.section(sheet, row, 1, len(labels), title)
    sheet.set_row(row, 30)
    canvas.header(sheet, row + 1, 1, labels, texts)
    sheet.set_row(row + 1, 5 + 13.5 * max(str(label).count("\n") + 1 for label in labels))


def _headlines(canvas: Canvas, top: int) -> int:
    look, sheet = canvas.look, canvas.sheet(_SHEET)
    if not (published := bases.official_summary(canvas.basis.name)):
        return top
    labels = ["", "", "", both("Published", "\n"), both("This run", "\n")]
    _section(canvas, top, both("Headlines", "  "), labels, 3)
    rows: dict[Key, int] = {key: row for row, key in enumerate(published, top + 3)}
    for (key, value), row in zip(published.items(), rows.values(), strict=True):
        series, unit = HEADLINES[key], HEADLINE_UNITS[HEADLINES[key].unit]
        sheet.write_row(row, 1, [series.label, series.label_ko], look("cell"))
        sheet.write(row, 3, unit.label, look("cell", "note"))
        sheet.write_row(row, _LEFT, [value, None], look("cell", "right", number=unit.number))
    placed = canvas.place(layout.OFFICIAL_HEADLINES, top + 2, 0, rows, {"projected": _LEFT + 1})
    return placed.bottom + 1


def _outlooks(canvas: Canvas, top: int) -> int:
    """These are of the basis as shipped, so they are worked out once, here."""
    look, sheet = canvas.look, canvas.sheet(_SHEET)
    if not (outlooks := bases.outlooks(canvas.basis.name)):
        return top
    events = "deficit_year", "depletion_year"
    labels = [
        both("Deficit\npublished", "\n"),
        both("Deficit\nkpension", "\n"),
        both("Depletion\npublished", "\n"),
        both("Depletion\nkpension", "\n"),
    ]
    title = both("Published outlooks, and the unchanged basis on their terms", "  ")
    _section(canvas, top, title, [both("Scenario"), "", both("Publisher"), *labels], 3)
    for row, outlook in enumerate(outlooks, top + 2):
        ours = project(canvas.assumptions.changed(outlook.changes)).summary
        sheet.merge_range(row, 1, row, 2, both(outlook.scenario), look("cell", shrink=True))
        sheet.write(row, 3, both(outlook.publisher), look("cell", "note", shrink=True))
        for offset, key in enumerate(events):
            pair = [getattr(outlook, key) or "–", figure(ours[key], "year")]
            sheet.write_row(row, _LEFT + 2 * offset, pair, look("cell", "right", number="year"))
    note = _credit("outlooks")
    if canvas.basis.name == bases.DEFAULT:
        note += both("Each publisher started from its own, older opening fund.")
    canvas.paragraph(sheet, top + 2 + len(outlooks), _LEFT + 7, note, _NOTE_WIDTH)
    return top + 3 + len(outlooks)


def _series(canvas: Canvas, top: int, years: list[int]) -> Placed:
    published = bases.official(canvas.basis.name)
    _section(canvas, top, both("Year by year", "  "), ["", "", "", *years], 3)
    rows: dict[Key, int] = {}
    for index, key in enumerate(key for key in SERIES if key in published):
        row = top + 3 + 3 * index
        rows |= {f"{key}.published": row, f"{key}.projected": row + 1, f"{key}.gap": row + 2}
        _comparison(canvas, row, key, both("This run"), [published[key].get(y) for y in years])
    columns: dict[Key, int] = {year: column for column, year in enumerate(years, _LEFT)}
    return canvas.place(layout.OFFICIAL_SERIES, top + 2, 0, rows, columns)


def _fifth_calculation(canvas: Canvas, top: int) -> None:
    """No official table has today's law and fund, so show the engine on the latest one."""
    published, ours = bases.official(_FIFTH), project(bases.load(_FIFTH))
    years = [year for year in published["members"] if year in published["benefits"]]
    title = both(
        "The 5th fiscal calculation, and the same engine on its basis ({basis})", "  ", basis=_FIFTH
    )
    _section(canvas, top, title, ["", "", "", *years], 3)
    keys = ("members", "old_age_pensioners", "contributions", "benefits", "fund", "payg_rate")
    for index, key in enumerate(keys):
        theirs = [published[key].get(year) for year in years]
        mine = [ours.value(key, year) if year in published[key] else None for year in years]
        _comparison(canvas, top + 2 + 3 * index, key, both("kpension"), theirs, mine)
    note = _credit(_FIFTH) + both("Your changes do not move this table.")
    canvas.paragraph(canvas.sheet(_SHEET), top + 2 + 3 * len(keys), _LEFT + 7, note, _NOTE_WIDTH)


def _comparison(
    canvas: Canvas,
    row: int,
    key: str,
    whose: str,
    theirs: Sequence[Cell],
    ours: Sequence[Cell] = (),
) -> None:
    """Three rows: a published series, ours and the gap. Without ours, a run fills the last two."""
    look, sheet, unit = canvas.look, canvas.sheet(_SHEET), YEARLY_UNITS[SERIES[key].unit]
    ours = ours or [None] * len(theirs)
    prices = f" ({both('Constant prices')})" if SERIES[key].unit == "constant won" else ""
    sheet.write(row, 1, labelled(SERIES[key]) + prices, look("bold"))
    sheet.write(row + 1, 1, unit.label, look("note"))
    sheet.write_column(row, 3, [both("Published"), whose], look("note"))
    sheet.write_row(row + 2, 1, [None, None, both("Gap")], look("cell", "note"))
    sheet.write_row(row, _LEFT, theirs, look(number=unit.number))
    sheet.write_row(row + 1, _LEFT, ours, look(number=unit.number))
    signed = look("cell", "note", number="+0.0%;-0.0%;0.0%")
    sheet.write_row(row + 2, _LEFT, map(gap, ours, theirs), signed)


def _chart(canvas: Canvas, placed: Placed, key: str) -> Chart:
    """This run as a line, and the published figures as points."""
    chart = charts.over_time(canvas, labelled(SERIES[key]), _CHARTED[key], (560, 290))
    results = canvas.placed[layout.RESULTS.name]
    ranges = {"categories": results.down("year"), "values": results.down(key)}
    chart.add_series({"name": canvas.legend(both("This run")), **ranges, **style.line(0)})
    header, row = min(placed.rows.values()) - 2, placed.rows[f"{key}.published"]
    point = {"type": "circle", "size": 7, **style.solid(style.AMBER)}
    chart.add_series(
        {
            "name": canvas.legend(both("Published")),
            "categories": [_SHEET, header, _LEFT, header, placed.right],
            "values": [_SHEET, row, _LEFT, row, placed.right],
            "line": {"none": True},
            "marker": point,
        }
    )
    return chart
