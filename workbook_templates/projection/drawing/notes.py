"""The Notes sheet: how to use the workbook, the run record, the checks and the sources."""

from __future__ import annotations

from kpension.language import both, pair
from kpension.projection import INPUTS
from workbook_templates.book import Area
from workbook_templates.projection import layout
from workbook_templates.projection.analyses import RECORD
from workbook_templates.projection.drawing.canvas import Canvas, height_for, labelled
from workbook_templates.projection.drawing.checks import draw_checks
from workbook_templates.projection.drawing.inputs import mark_status

_WIDTHS = (40, 27, 14, *[22] * 5)
_LAST = len(_WIDTHS)
_GUIDE = (
    both(
        "Change the cream cells, then click Run projection; without the add-in, use kpension "
        "run. An input may be your own formula. You may add sheets, rows and columns, and "
        "rename sheets.",
        "\n",
    ),
    both(
        "Steps are written year:value, as in 2027:10%, 2028:11%. Each holds from its year until"
        " the next. Blank leaves the law as it is.",
        "\n",
    ),
    both(
        "Result cells hold won, persons and fractions; only their format shows billions or "
        "trillions. After depletion the fund is the accumulated shortfall, without interest; "
        "charts stop at zero.",
        "\n",
    ),
    both(
        "The deficit year is the first in which outgo exceeds all income, and the depletion "
        "year the first that ends below zero. The cost rate is benefits over contributory "
        "income; the fund ratio is the opening fund over the year's outgo.",
        "\n",
    ),
    both(
        "To bring in a table from KOSIS or a file, use Import; or paste it on an empty sheet, "
        "select it and click Import.",
        "\n",
    ),
    both("The hidden sheets serve the charts and the checks: keep them.", "\n"),
)


def draw_notes(canvas: Canvas) -> None:
    sheet = canvas.sheet("Notes", *_WIDTHS)
    row = _section(canvas, 2, both("Using this workbook", "  "))
    for offset, text in enumerate(_GUIDE):
        canvas.paragraph(sheet, row + offset, _LAST, text, sum(_WIDTHS))
    row = _origin(canvas, _section(canvas, row + len(_GUIDE), both("This workbook", "  ")))
    row = _record(canvas, _section(canvas, row, both("Run record", "  ")))
    row = draw_checks(canvas, _section(canvas, row, both("Changes since the last run", "  ")))
    sheet.set_h_pagebreaks([row])
    _sources(canvas, _section(canvas, row, both("Sources of the basis", "  ")))


def _section(canvas: Canvas, row: int, title: str) -> int:
    sheet = canvas.sheet("Notes")
    canvas.look.section(sheet, row, 1, _LAST, title)
    sheet.set_row(row, 30)
    return row + 1


def _line(canvas: Canvas, row: int, label: str, label_ko: str, value: object = None) -> None:
    sheet = canvas.sheet("Notes")
    sheet.write_row(row, 1, [label, label_ko, None], canvas.look("cell"))
    sheet.write(row, 4, value, canvas.look("cell", "right"))


def _origin(canvas: Canvas, top: int) -> int:
    _line(canvas, top + 1, *pair("Basis"), canvas.basis.name)
    _line(canvas, top + 2, *pair("Opening year"), canvas.assumptions.opening_year)
    _line(canvas, top + 3, *pair("Format version"), layout.FORMAT_VERSION)
    _line(
        canvas,
        top + 4,
        *pair("Hash of the plain basis"),
        canvas.assumptions.fingerprint(),
    )
    keys = ("basis", "opening_year", "format", "hash")
    canvas.place(
        layout.ORIGIN, top, 0, {k: row for row, k in enumerate(keys, top + 1)}, {"value": 4}
    )
    canvas.define(layout.FORMAT_NAME, Area("Notes", top + 3, 4))
    return top + 5


def _record(canvas: Canvas, top: int) -> int:
    sheet = canvas.sheet("Notes")
    labels = [labelled(series, "\n") for series in RECORD.columns.values()]
    sheet.write_row(top, 1, [None] * 3 + labels, canvas.look("subheader", "right"))
    sheet.set_row(top, 30)
    return canvas.figures(RECORD, top + 1, font_size=9, shrink=True).bottom + 1


def _sources(canvas: Canvas, top: int) -> None:
    look, sheet = canvas.look, canvas.sheet("Notes")
    meaning = both(
        "published: as its publisher gives it. derived: worked out from published figures. "
        "fitted: chosen so that the model meets published results. assumed: our own judgement. "
        "yours: you have changed it, and the source no longer applies.",
        "\n",
    )
    canvas.paragraph(sheet, top, _LAST, meaning, sum(_WIDTHS))
    sources = {key: s for key, s in canvas.basis.sources.items() if s.status != "setting"}
    for row, (key, source) in enumerate(sources.items(), top + 1):
        label, label_ko = INPUTS[key].label, INPUTS[key].label_ko
        sheet.write_row(row, 1, [label, label_ko], look("cell", "wrap"))
        mark_status(canvas, Area(sheet.name, row, 3), key, "cell")
        credit = both(source.text, "\n")
        sheet.merge_range(row, 4, row, _LAST, credit, look("cell", "note", "wrap"))
        texts = zip((label, label_ko, credit), (*_WIDTHS[:2], sum(_WIDTHS[3:])), strict=True)
        sheet.set_row(row, height_for(*texts))
