"""The Brief sheet: its switches, and under them one A4 page in type of 9 points or more."""

from __future__ import annotations

from typing import Any

from xlsxwriter.format import Format

from kpension.language import ENGLISH, KOREAN, both
from workbook_templates import style
from workbook_templates.book import Area, column_letters
from workbook_templates.projection.analyses import COMPARISON, RECORD
from workbook_templates.projection.bands import BETWEEN, UP_TO_DATE
from workbook_templates.projection.drawing import charts
from workbook_templates.projection.drawing.canvas import STATUS_ROW, Canvas
from workbook_templates.projection.drawing.units import HEADLINE_UNITS, TRILLIONS
from workbook_templates.projection.laboratory import brief_layout as layout
from workbook_templates.projection.laboratory.layout import SLOTS
from workbook_templates.projection.layout import Output
from workbook_templates.projection.tables import Key
from workbook_templates.xlsx.addresses import reference

_WIDTHS = (26, 8, *(8.3, 7.3) * len(layout.CHOSEN))
_LAST = len(_WIDTHS)
_SWITCHES = STATUS_ROW + 2
_LINE = 13.5
_CHART = (296, 196)
_CHANGES = {
    "year": "+0;-0;0",
    "won": f"+{TRILLIONS};-{TRILLIONS};0",
    "fraction": '+0.0%"p";-0.0%"p";0',
    "ratio": "+0.00;-0.00;0",
    "of GDP": ";;;",
}


class _Page:
    """The printed part, filled from the top down; `row` is the next free one."""

    def __init__(self, canvas: Canvas, top: int) -> None:
        self.canvas, self.row = canvas, top
        self.sheet = canvas.sheet(layout.SHEET)
        self.texts = canvas.chart_data(layout.TEXTS)

    def look(self, *roles: str, **properties: Any) -> Format:
        return self.canvas.look(*roles, **{"font_size": 9, **properties})

    def put(self, formula: str, first: int, last: int, look: Format) -> None:
        if first < last:
            self.sheet.merge_range(self.row, first, self.row, last, "", look)
        self.sheet.write_formula(self.row, first, formula, look, " ")

    def text(self, key: str, first: int, last: int, look: Format) -> None:
        english, korean = (reference(self.texts.at(key, each)) for each in (ENGLISH, KOREAN))
        switch = reference(Area(layout.SHEET, _SWITCHES, 2))
        formula = f'=IF({switch}="{layout.LANGUAGES[ENGLISH]}",{english},{korean})'
        self.put(formula, first, last, look)

    def down(self, height: float = _LINE) -> None:
        self.sheet.set_row(self.row, height)
        self.row += 1

    def line(self, key: str, look: Format, height: float = _LINE) -> None:
        self.text(key, 1, _LAST, look)
        self.down(height)

    def section(self, key: str) -> None:
        self.line(key, self.look("section", font_size=10.5, valign="bottom"), 22)

    def if_shown(self, area: Area, first: int, look: dict[str, Any]) -> None:
        """Format an area while the text in a column of this row is not blank."""
        self.canvas.highlight(area, f'TRIM(${column_letters(first)}${self.row + 1})<>""', look)


def draw_brief(canvas: Canvas) -> None:
    sheet = canvas.sheet(layout.SHEET, *_WIDTHS)
    top = _SWITCHES + 3
    page = _Page(canvas, top)
    _switches(canvas)
    page.line("title", page.look("title", font_size=16), 26)
    stale = both("OUT OF DATE: click Compare scenarios", BETWEEN)
    canvas.highlight(
        Area(sheet.name, page.row, 1),
        f'IFERROR(LEFT($B${STATUS_ROW + 1},{len(UP_TO_DATE)})<>"{UP_TO_DATE}",TRUE)',
        style.BAD | {"num_format": f';;;"{stale}"'},
    )
    page.line("subtitle", page.look("subtitle"))
    page.section("changes")
    for column, colour in zip(layout.SHOWN, style.SERIES_COLOURS, strict=False):
        page.text(f"{column}.name", 1, 1, page.look("bold", "wrap", font_color=colour))
        page.text(f"{column}.words", 2, _LAST, page.look("wrap"))
        ruled = {"bottom": 1, "bottom_color": style.RULE}
        page.if_shown(Area(sheet.name, page.row, 1, 1, _LAST), 1, ruled)
        page.down(38)
    page.section("outlook")
    _figures(page, layout.FIGURES)
    _charts(page)
    page.section("gains")
    _figures(page, layout.GAINS)
    page.section("official")
    for key in layout.OUTLOOKS:
        page.line(key, page.look("wrap"), 25)
    _foot(page)
    sheet.set_portrait()
    sheet.print_area(top, 1, page.row - 1, _LAST)
    sheet.fit_to_pages(1, 1)
    sheet.set_margins(0.45, 0.45, 0.4, 0.4)
    sheet.center_horizontally()
    sheet.set_footer("")


def _switches(canvas: Canvas) -> None:
    sheet, look, row = canvas.sheet(layout.SHEET), canvas.look, _SWITCHES
    canvas.status(sheet, COMPARISON, _LAST)
    columns: dict[Key, int] = {key: 3 + 2 * n for n, key in enumerate(layout.CHOSEN)}
    canvas.place(layout.CHOICES, row - 1, 0, {1: row}, columns)
    sheet.write(row, 1, both("Language, and scenarios", "  "), look("bold", shrink=True))
    sheet.write(row, 2, layout.LANGUAGES[KOREAN], look("input", "centre"))
    sheet.data_validation(row, 2, row, 2, _one_of(list(layout.LANGUAGES.values())))
    for column in columns.values():
        sheet.write_blank(row, column, None, look("input", "centre"))
        sheet.data_validation(row, column, row, column, _one_of([*range(1, len(SLOTS) + 1)]))
    note = both("Choose up to three columns of Scenarios, and click Compare scenarios.", "\n")
    canvas.paragraph(sheet, row + 1, _LAST, note, sum(_WIDTHS))


def _one_of(options: list[Any]) -> dict[str, Any]:
    return {"validate": "list", "source": options}


def _figures(page: _Page, table: Output) -> None:
    """Rules and colours come from conditional formats, so that an unused column shows nothing."""
    sheet, canvas = page.sheet, page.canvas
    columns: dict[Key, int] = {key: column for column, key in enumerate(table.columns, 2)}
    rows: dict[Key, int] = {key: row for row, key in enumerate(table.rows, page.row + 2)}
    for key, column in columns.items():
        scenario, _, change = str(key).partition(".")
        heading = page.look("bold", "right", font_color=style.WHITE)
        page.text(f"{scenario}.{change or 'label'}", column, column, heading)
        colour = style.SERIES_COLOURS[layout.SHOWN.index(scenario)]
        page.if_shown(Area(sheet.name, page.row, column), column, {"bg_color": colour})
        body = Area(sheet.name, page.row + 2, column, len(rows))
        page.if_shown(body, column, {"bottom": 1, "bottom_color": style.RULE})
    page.down()
    canvas.place(table, page.row, 0, rows, columns)
    page.row += 1
    for key, series in table.figures.items():
        page.text(key, 1, 1, page.look("cell"))
        for name, column in columns.items():
            if str(name).endswith(".change"):
                number, colour = _CHANGES[series.unit], style.GREY
            else:
                number, colour = HEADLINE_UNITS[series.unit].number, style.INK
            cell = page.look("right", number=number, font_color=colour)
            sheet.write_blank(page.row, column, None, cell)
        page.down()


def _charts(page: _Page) -> None:
    """Their titles are cells, which follow the switch, and the colours above are their legend."""
    paths, drawn = page.canvas.chart_data(layout.PATHS), []
    units = (charts.TRILLION_WON._replace(label=""), charts.PER_CENT)
    for key, unit, (first, last) in zip(layout.CHARTED, units, ((1, 3), (4, _LAST)), strict=True):
        page.text(key, first, last, page.look("bold", "centre", valign="bottom"))
        chart = charts.over_time(page.canvas, "", unit, _CHART, legend=False)
        chart.set_title({"none": True})
        chart.set_chartarea({"border": {"none": True}})
        for index, column in enumerate(layout.SHOWN):
            ranges = {"categories": paths.down("year"), "values": paths.down(f"{key}.{column}")}
            chart.add_series(ranges | style.line(index))
        drawn.append(chart)
    page.down(20)
    charts.arrange(page.sheet, page.row, drawn)
    page.down(_CHART[1] * 0.75 + 2)


def _foot(page: _Page) -> None:
    note, record = page.look("note"), page.canvas.placed[RECORD.name]
    page.line("caveat", page.look("note", "wrap", top=1, top_color=style.RULE), 50)
    page.text("calculated", 1, 1, page.look("note", "right"))
    page.put(f"={reference(record.at('time', COMPARISON.key))}", 2, 4, page.look("note", indent=1))
    page.sheet.write(page.row, 5, "kpension", page.look("note", "right"))
    page.put(f"={reference(record.at('version', COMPARISON.key))}", 6, 6, note)
    page.down()
